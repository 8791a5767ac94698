//! What Snort 3 prints of its rules, groups and automata as it starts.

use crate::shape::BYTE_VALUES;
use crate::{Method, Report};
use std::collections::BTreeMap;
use std::fmt::{Display, Write};

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;

/// What a rule is filed under in the port groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Source,
    Destination,
    Any,
}

#[derive(Debug, Default)]
pub(super) struct Counts {
    pub rules: usize,
    pub duplicates: usize,
    pub builtin: usize,
    pub headers: usize,
    /// For each bit, whether it is set and whether it is checked.
    pub flowbits: Vec<[bool; 2]>,
    /// By side, then by protocol.
    pub port_rules: [[usize; 4]; 3],
    pub both_ports: [usize; 4],
    /// By service, then by direction.
    pub service_rules: BTreeMap<String, [usize; 2]>,
    pub port_groups: [usize; 3],
    pub service_groups: [usize; 2],
    pub truncated: usize,
    pub fast_pattern_only: usize,
}

#[derive(Default)]
struct Log(String);

impl Log {
    fn heading(&mut self, title: &str) {
        let _ = writeln!(self.0, "{}\n{title}", "-".repeat(50));
    }

    fn value(&mut self, name: &str, value: impl Display) {
        let _ = writeln!(self.0, "{name:>25.25}: {value}");
    }

    /// Snort leaves out a count of nothing.
    fn counts<T: Display + Default + PartialEq>(&mut self, counts: impl IntoIterator<Item = (&'static str, T)>) {
        counts
            .into_iter()
            .filter(|(_, count)| *count != T::default())
            .for_each(|(name, count)| self.value(name, count));
    }

    fn row(&mut self, name: &str, [tcp, udp, icmp, ip]: [impl Display; 4]) {
        let _ = writeln!(self.0, "{name:>8}{tcp:>8}{udp:>8}{icmp:>8}{ip:>8}");
    }
}

impl Counts {
    pub fn rules_and_groups(&self) -> String {
        let mut log = Log::default();
        let bits = |uses: [bool; 2]| self.flowbits.iter().filter(|&&bit| bit == uses).count();
        log.heading("rule counts");
        log.counts([
            ("total rules loaded", self.rules),
            ("duplicate rules", self.duplicates),
            ("text rules", self.rules - self.builtin),
            ("builtin rules", self.builtin),
            ("option chains", self.rules),
            ("chain headers", self.headers),
            ("flowbits", self.flowbits.len()),
            ("flowbits not checked", bits([true, false])),
            ("flowbits not set", bits([false, true])),
        ]);

        let [source, destination, any] = self.port_rules;
        let rows = [("any", any), ("src", source), ("dst", destination), ("both", self.both_ports)];
        let total = [0, 1, 2, 3].map(|protocol| rows.iter().map(|(_, row)| row[protocol]).sum::<usize>());
        if total != [0; 4] {
            log.heading("port rule counts");
            log.row("", ["tcp", "udp", "icmp", "ip"]);
            rows.into_iter().filter(|(_, row)| *row != [0; 4]).for_each(|(name, row)| log.row(name, row));
            log.row("total", total);
        }

        if !self.service_rules.is_empty() {
            log.heading("service rule counts          to-srv  to-cli");
            let total = [0, 1].map(|direction| self.service_rules.values().map(|row| row[direction]).sum::<usize>());
            let rows = self.service_rules.iter().map(|(service, row)| (service.as_str(), *row));
            for (service, [to_server, to_client]) in rows.chain([("total", total)]) {
                log.value(service, format!("{to_server:>8}{to_client:>8}"));
            }
        }

        let groups = self.port_groups.into_iter().chain(self.service_groups);
        if groups.clone().any(|count| count > 0) {
            log.heading("fast pattern groups");
            log.counts(["src", "dst", "any", "to_server", "to_client"].into_iter().zip(groups));
        }
        log.0
    }

    pub fn patterns(&self) -> String {
        let mut log = Log::default();
        log.counts([("truncated patterns", self.truncated), ("fast pattern only", self.fast_pattern_only)]);
        log.0
    }
}

/// Six significant digits, without zeros at the end.
fn significant(number: f64) -> String {
    let decimals = (5 - number.log10().floor() as i32).max(0) as usize;
    let text = format!("{number:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

pub(crate) fn search_engine(report: &Report) -> String {
    let (method, total) = (report.plan.config.method(), report.total());
    let mut log = Log::default();
    if total.instances == 0 {
        return log.0;
    }
    log.heading(&format!("search engine ({})", method.name()));
    let patterns =
        [("instances", total.instances), ("patterns", total.patterns), ("pattern chars", total.pattern_chars)];
    let mut memory = vec![
        ("total memory", total.total_bytes()),
        ("pattern memory", total.pattern_bytes),
        ("match list memory", total.match_list_bytes),
    ];
    if method == Method::AcFull {
        log.value("storage format", "full");
        log.value("finite automaton", "DFA");
        log.value("alphabet size", BYTE_VALUES);
        log.counts(patterns);
        let transitions = report.shapes.iter().map(|shape| shape.transitions).sum();
        log.counts([("states", total.states), ("transitions", transitions), ("match states", total.match_states)]);
        log.value("sizeof state", "1, 2, or 4");
        let with = |bytes| report.shapes.iter().filter(|shape| method.entry_bytes(shape.states) == bytes).count();
        log.counts([("1 byte states", with(1)), ("2 byte states", with(2)), ("4 byte states", with(4))]);
    } else {
        log.counts(patterns);
        log.counts([("num states", total.states), ("num match states", total.match_states)]);
        memory.push(("transition memory", total.table_bytes));
    }
    let (unit, scale) = if total.total_bytes() < MIB { ("KB", KIB) } else { ("MB", MIB) };
    log.value("memory scale", unit);
    memory.into_iter().for_each(|(name, bytes)| log.value(name, significant(bytes as f64 / scale as f64)));
    log.0
}

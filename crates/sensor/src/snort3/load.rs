//! Which rules Snort 3 keeps: one for each gid and sid, as its stubs leave them.

use super::summary::Counts;
use crate::header::{Endpoint, HeaderReader, Ports, merged};
use crate::{Config, Plan};
use acscope_input::Dialect;
use acscope_input::rules::snort3::Snort3Rule;
use acscope_input::rules::{Rule, RuleErrorKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A rule that is kept.
pub(super) struct Entry<'a> {
    /// Its place among the rules that were given.
    pub place: usize,
    pub rule: &'a Rule,
    pub loaded: Snort3Rule,
    /// The source's and the destination's.
    pub ports: [Ports; 2],
    pub enabled: bool,
    endpoints: [Endpoint; 2],
}

/// A header of an action alone is one for TCP.
fn protocol(rule: &Rule) -> &str {
    if rule.names_protocol { &rule.header.protocol } else { "tcp" }
}

impl Entry<'_> {
    pub fn protocol(&self) -> &str {
        protocol(self.rule)
    }

    pub fn is_active(&self) -> bool {
        self.enabled && !self.loaded.builtin
    }

    /// The buffer of its fast pattern, if it puts one in automata.
    pub fn buffer(&self) -> Option<&str> {
        self.loaded.searched.first().filter(|_| self.is_active()).map(|pattern| pattern.buffer.as_str())
    }
}

pub(super) fn load<'a>(plan: &mut Plan, rules: &[&'a Rule], config: &'a Config, counts: &mut Counts) -> Vec<Entry<'a>> {
    let mut headers = HeaderReader::new(&config.variables);
    let mut kept = FxHashMap::<String, Entry>::default();
    let mut stubs = Vec::new();
    let mut flowbits = BTreeMap::new();
    for (place, &rule) in rules.iter().enumerate() {
        let loaded =
            if config.dialect() == Dialect::Snort2 { Snort3Rule::converted(rule) } else { Snort3Rule::new(rule) };
        let has_ports = !matches!(protocol(rule), "ip" | "icmp");
        let endpoints = match loaded.refusal.clone().map_or_else(|| headers.endpoints(rule, has_ports), Err) {
            Ok(endpoints) => endpoints,
            Err(error) => {
                plan.refuse(place, error);
                continue;
            }
        };
        if loaded.is_stub {
            stubs.push((place, loaded.enables));
            continue;
        }
        note_flowbits(rule, &mut flowbits);
        let ports = endpoints.each_ref().map(|endpoint| merged(endpoint.ports.iter().cloned()));
        let entry = Entry { place, rule, loaded, ports, enabled: true, endpoints };
        // Snort 2's rules are priced as they stand, even without a sid.
        let id = if rule.sid.is_none() && config.dialect() == Dialect::Snort2 { place.to_string() } else { rule.id() };
        let winner = match kept.remove(&id) {
            Some(earlier) => {
                counts.duplicates += 1;
                settle_duplicate(plan, earlier, entry)
            }
            None => entry,
        };
        kept.insert(id, winner);
    }
    for (place, enables) in stubs {
        let stub = rules[place];
        match kept.get_mut(&stub.id()) {
            Some(entry) => entry.enabled = enables.unwrap_or(entry.enabled),
            None => {
                plan.refuse(place, RuleErrorKind::Skipped.at(stub.line, "it is a stub for a rule that is not loaded"))
            }
        }
    }
    let mut entries: Vec<Entry> = kept.into_values().collect();
    entries.sort_by_key(|entry| entry.place);
    counts.rules = entries.len();
    counts.builtin = entries.iter().filter(|entry| entry.loaded.builtin).count();
    // Snort goes on counting the header of a rule that it has dropped as a duplicate.
    counts.headers = count_headers(&entries) + counts.duplicates;
    counts.flowbits = flowbits.into_values().collect();
    entries
}

/// The later rule is kept, unless its revision is lower or it is of another kind.
fn settle_duplicate<'a>(plan: &mut Plan, earlier: Entry<'a>, later: Entry<'a>) -> Entry<'a> {
    let unlike = earlier.protocol() != later.protocol() || earlier.rule.action != later.rule.action;
    let (winner, loser, cause) = match () {
        () if unlike => (earlier, later, "an earlier rule has its gid and sid, with another protocol or action"),
        () if later.rule.rev.unwrap_or(0) < earlier.rule.rev.unwrap_or(0) => {
            (earlier, later, "an earlier rule has its gid and sid, with a higher rev")
        }
        () => (later, earlier, "a later rule has its gid and sid, and replaces it"),
    };
    plan.refuse(
        loser.place,
        RuleErrorKind::Duplicate.at(loser.rule.line, format!("{cause} (line {})", winner.rule.line)),
    );
    winner
}

/// Notes for each bit whether a rule sets it, and whether one checks it.
fn note_flowbits(rule: &Rule, flowbits: &mut BTreeMap<String, [bool; 2]>) {
    for option in rule.options.iter().filter(|option| option.name == "flowbits") {
        let mut arguments = option.arguments();
        let checks = arguments.next().is_some_and(|operation| operation.starts_with("is"));
        for name in arguments.next().iter().flat_map(|names| names.split(['|', '&'])) {
            flowbits.entry(name.trim().into()).or_default()[usize::from(checks)] = true;
        }
    }
}

/// Rules share a header if all of it is equal, but two port variables are never equal, whatever they hold.
fn count_headers(entries: &[Entry]) -> usize {
    let headers = entries.iter().map(|entry| {
        let header = &entry.rule.header;
        let has_ports = !matches!(entry.protocol(), "ip" | "icmp");
        let variables = [&header.source_ports, &header.destination_ports]
            .map(|text| Some(text).filter(|text| has_ports && (text.starts_with('$') || *text == "any")));
        let addresses = entry.endpoints.each_ref().map(|endpoint| &endpoint.addresses);
        (&entry.rule.action, entry.protocol(), header.both_ways, entry.enabled, addresses, variables, &entry.ports)
    });
    headers.collect::<FxHashSet<_>>().len()
}

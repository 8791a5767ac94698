//! What Suricata logs of its rules and groups as it starts, with `-vvv`.

use super::groups::{Grouping, word};
use super::load::Signature;
use super::{Payload, Target};
use crate::Plan;
use acscope_input::rules::suricata::BufferKind;
use acscope_input::rules::{Direction, Rule, RuleErrorKind};
use std::collections::{BTreeMap, BTreeSet};

/// How many files and rules were read, and what became of the rules.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    files: usize,
    loaded: usize,
    failed: usize,
    skipped: usize,
}

impl Tally {
    pub(super) fn new(plan: &Plan, rules: &[&Rule]) -> Self {
        let files = rules.iter().map(|rule| rule.file).collect::<BTreeSet<_>>().len();
        let skipped = plan.refused.iter().filter(|refused| refused.error.kind == RuleErrorKind::Skipped).count();
        // A rule that a later revision replaces was loaded first.
        let kept: BTreeMap<String, usize> = plan.rules.iter().map(|kept| (rules[kept.rule].id(), kept.rule)).collect();
        let revised = |rule: usize| kept.get(&rules[rule].id()).is_some_and(|&later| later > rule);
        let duplicates = plan.refused.iter().filter(|refused| refused.error.kind == RuleErrorKind::Duplicate);
        let replaced = duplicates.filter(|refused| revised(refused.rule)).count();
        let (loaded, failed) = (plan.rules.len() + replaced, plan.refused.len() - skipped - replaced);
        Self { files, loaded, failed, skipped }
    }

    /// The log's first line.
    pub(crate) fn line(self, unreadable: usize) -> String {
        let Self { files, loaded, failed, skipped } = self;
        format!(
            "Info: detect: {files} rule files processed. {loaded} rules successfully loaded, {} rules failed, \
             {skipped} rules skipped\n",
            failed + unreadable
        )
    }
}

/// The rest of the log. `uses` has a target for each distinct set of signatures that is searched for in it.
pub(super) fn log(signatures: &[Signature], grouping: &Grouping, uses: &[Target]) -> String {
    let info = format!("Info: detect: {}\n", kinds(signatures));
    let groups = grouping.log.iter().cloned().chain([format!("Unique rule groups: {}", grouping.groups.len())]);
    let performance = groups.chain(payload_uses(uses)).chain(buffer_uses(uses));
    [info].into_iter().chain(performance.map(|line| format!("Perf: detect: {line}\n"))).collect()
}

fn kinds(signatures: &[Signature]) -> String {
    let count = |is_kind: fn(&Signature) -> bool| signatures.iter().filter(|one| is_kind(one)).count();
    format!(
        "{} signatures processed. {} are IP-only rules, {} are inspecting packet payload, {} inspect application layer, \
         {} are decoder event only",
        signatures.len(),
        count(|one| one.is_ip_only()),
        count(|one| one.loaded.inspects_payload()),
        count(|one| one.loaded.app_layer && !one.loaded.inspects_payload()),
        count(|one| one.loaded.decoder_events_only),
    )
}

fn payload_uses(uses: &[Target]) -> Vec<String> {
    let count = |payload, direction| {
        uses.iter().filter(|one| one.payload == Some(payload) && one.direction == direction).count()
    };
    let kinds =
        [(Payload::TcpPacket, "TCP packet"), (Payload::TcpStream, "TCP stream"), (Payload::UdpPacket, "UDP packet")];
    let directed = kinds.into_iter().flat_map(|(payload, name)| {
        Direction::BOTH.map(|direction| (format!("{} {name}", word(direction)), count(payload, Some(direction))))
    });
    let all = directed.chain([("other IP packet".into(), count(Payload::OtherIp, None))]);
    all.map(|(name, count)| format!("Builtin MPM \"{name}\": {count}")).collect()
}

/// Suricata counts a buffer's uses over all protocols and directions, and prints that sum for each of them.
fn buffer_uses(uses: &[Target]) -> Vec<String> {
    let mut counts = BTreeMap::<_, BTreeMap<_, usize>>::new();
    for target in uses.iter().filter(|target| matches!(target.buffer.kind, BufferKind::App | BufferKind::Packet)) {
        *counts.entry(target.buffer).or_default().entry((target.transforms, target.owner)).or_default() += 1;
    }
    let mut lines = Vec::new();
    for (buffer, counts) in counts {
        let name = &buffer.name;
        if buffer.kind == BufferKind::Packet {
            lines.extend(counts.values().map(|count| format!("Pkt MPM \"{name}\": {count}")));
        }
        for &(protocol, direction) in &buffer.carriers {
            let (direction, protocol) = (word(direction), if protocol == "http1" { "http" } else { protocol });
            lines.extend(
                counts.values().map(|count| format!("AppLayer MPM \"{direction} {name} ({protocol})\": {count}")),
            );
        }
    }
    lines
}

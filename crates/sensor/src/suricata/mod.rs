//! Suricata's automata: one for each buffer, transform, protocol and direction, shared by all rule groups or not.

mod detection;
mod groups;
mod load;
mod summary;

pub(crate) use summary::Tally;

use crate::{Automaton, Config, LoadedRule, Pattern, Plan, TooLarge};
use acscope_input::rules::suricata::{Buffer, BufferKind, TCP};
use acscope_input::rules::{Direction, Rule};
use groups::{Group, Grouping};
use load::{Entry, Signature};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// What the payload's automata scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Payload {
    TcpPacket,
    TcpStream,
    UdpPacket,
    OtherIp,
}

impl Payload {
    /// Its name in `detect.mpm.….shared`.
    fn setting(self) -> &'static str {
        match self {
            Self::TcpPacket => "tcp-packet",
            Self::TcpStream => "tcp-stream",
            Self::UdpPacket => "udp-packet",
            Self::OtherIp => "other-ip",
        }
    }
}

/// What an automaton scans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Target<'a> {
    buffer: &'a Buffer,
    transforms: &'a [String],
    /// The one signature that has this buffer, if a transform is keyed.
    owner: Option<u32>,
    payload: Option<Payload>,
    /// The application protocol.
    protocol: Option<&'static str>,
    direction: Option<Direction>,
}

impl Target<'_> {
    fn is_shared(&self, config: &Config) -> bool {
        // Suricata shares the automaton of a transformed buffer whatever it is told.
        if self.buffer.kind == BufferKind::App && !self.transforms.is_empty() {
            return true;
        }
        let name = match self.payload {
            Some(payload) => payload.setting(),
            None if self.buffer.kind == BufferKind::Frame => "frame",
            None => &self.buffer.name,
        };
        config.is_on(&format!("detect.mpm.{name}.shared")).unwrap_or(config.get("sgh-mpm-context") == Some("single"))
    }

    /// What its shared automaton scans. Only an application's buffer has one for each transform.
    fn shared(self) -> Self {
        if self.buffer.kind == BufferKind::App { self } else { Self { transforms: &[], owner: None, ..self } }
    }

    fn automaton(&self, group: Option<&Group>, rules: BTreeSet<u32>) -> Automaton {
        let (traffic, buffer) = match self.payload {
            Some(Payload::TcpPacket) => ("tcp", "payload (packet)".into()),
            Some(Payload::TcpStream) => ("tcp", "payload (stream)".into()),
            Some(Payload::UdpPacket) => ("udp", self.buffer.name.clone()),
            _ if self.transforms.is_empty() => (self.protocol.unwrap_or("ip"), self.buffer.name.clone()),
            _ => (self.protocol.unwrap_or("ip"), format!("{} ({})", self.buffer.name, self.transforms.join(", "))),
        };
        let parts = [self.direction.map(Direction::label), group.map(|group| group.name.as_str())];
        let group = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        Automaton::new(
            traffic,
            &buffer,
            if group.is_empty() { "both ways".into() } else { group },
            Vec::from_iter(rules),
        )
    }
}

/// What a signature's fast pattern is searched in, within a group.
fn targets<'a>(place: u32, signature: &Signature<'a>, group: &Group, mut found: impl FnMut(Target<'a>)) {
    let loaded = signature.loaded;
    let Some(prefilter) = &loaded.prefilter else { return };
    let inspection = &loaded.inspections[prefilter.inspection];
    let (buffer, transforms) = (&*inspection.buffer, &inspection.transforms[..]);
    let direction = group.flow.map(|(_, direction)| direction);
    let target = Target {
        buffer,
        transforms,
        owner: inspection.is_keyed().then_some(place),
        payload: None,
        protocol: None,
        direction,
    };
    let in_payload = |payload| Target { payload: Some(payload), ..target };
    match (buffer.kind, group.flow) {
        (BufferKind::Payload, Some((TCP, _))) => {
            let scanned = [(loaded.needs_packet, Payload::TcpPacket), (loaded.needs_stream, Payload::TcpStream)];
            scanned.into_iter().filter(|(needed, _)| *needed).for_each(|(_, payload)| found(in_payload(payload)));
        }
        (BufferKind::Payload, Some(_)) => found(in_payload(Payload::UdpPacket)),
        (BufferKind::Payload, None) => found(in_payload(Payload::OtherIp)),
        (BufferKind::Packet, _) => found(Target { direction: None, ..target }),
        _ => {
            let carriers = buffer.carriers_for(loaded.protocol).filter(|(_, carried)| Some(*carried) == direction);
            carriers.for_each(|(protocol, _)| found(Target { protocol: Some(protocol), ..target }));
        }
    }
}

pub(crate) fn fill(plan: &mut Plan, rules: &[&Rule], config: &Config) -> Result<(), TooLarge> {
    let entries = load::load(plan, rules, config);
    plan.rules = entries.iter().map(|entry| loaded_rule(entry, config)).collect();
    let signatures = load::signatures(&entries);
    let grouping = Grouping::new(&signatures, config, plan)?;

    let mut seen = FxHashSet::default();
    let mut shared = BTreeMap::<Target, BTreeSet<u32>>::new();
    let mut own = Vec::new();
    // One for each distinct set of signatures on a target, which is what Suricata's log counts.
    let mut uses = Vec::new();
    for group in &grouping.groups {
        let mut by_target = BTreeMap::<Target, Vec<u32>>::new();
        for &place in &group.signatures {
            targets(place, &signatures[place as usize], group, |target| {
                by_target.entry(target).or_default().push(place)
            });
        }
        for (target, members) in by_target.into_iter().filter(|one| seen.insert(one.clone())) {
            plan.spend(members.len())?;
            let members = members.iter().map(|&place| &signatures[place as usize]);
            let entered =
                members.filter(|one| one.loaded.prefilter.as_ref().is_some_and(|prefilter| prefilter.in_automaton));
            let rules: BTreeSet<u32> = entered.map(|signature| signature.number).collect();
            let is_used = if target.is_shared(config) {
                let all = shared.entry(target.shared()).or_default();
                all.extend(rules);
                !all.is_empty()
            } else {
                own.push((target, target.automaton(Some(group), rules)));
                own.last().is_some_and(|(_, automaton)| !automaton.rules.is_empty())
            };
            uses.extend(is_used.then_some(target));
        }
    }
    own.sort_by_key(|(target, _)| *target);
    let shared = shared.into_iter().map(|(target, rules)| target.automaton(None, rules));
    let automata = shared.chain(own.into_iter().map(|(_, automaton)| automaton));
    plan.automata =
        automata.filter(|automaton| !automaton.rules.is_empty()).chain(detection::automata(config)).collect();
    plan.tally = Tally::new(plan, rules);
    plan.log[0] = summary::log(&signatures, &grouping, &uses);
    Ok(())
}

fn loaded_rule(entry: &Entry, config: &Config) -> LoadedRule {
    let Some(prefilter) = &entry.loaded.prefilter else {
        let reason = match () {
            () if entry.rule.options.iter().any(|option| option.name == "prefilter") => {
                "prefilter puts another option in its place"
            }
            () if entry.rule.contents.is_empty() => "the rule has no content",
            () => "its contents are in buffers that have no automaton",
        };
        return LoadedRule { rule: entry.place, patterns: Vec::new(), buffer: String::new(), reason, is_active: true };
    };
    let mut keyword = prefilter.pattern.keyword.clone();
    if keyword.nocase {
        keyword.bytes.make_ascii_lowercase();
    }
    if !prefilter.pattern.negated {
        keyword.bytes.truncate(config.longest_pattern());
    }
    LoadedRule {
        rule: entry.place,
        is_active: true,
        patterns: vec![Pattern { keyword, limits: [prefilter.offset, prefilter.depth] }],
        buffer: prefilter.pattern.buffer.clone(),
        reason: prefilter.pattern.reason,
    }
}

//! Suricata's rule groups: by the server's port for TCP and UDP, and by protocol for the rest.

use super::load::{Claim, Signature};
use crate::header::{ANY_PORT, Ports, merged, port_names};
use crate::{Config, Plan, TooLarge};
use acscope_input::rules::Direction;
use acscope_input::rules::suricata::{TCP, UDP};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The signatures that are tried on some traffic.
pub(super) struct Group {
    /// TCP or UDP, with the direction; none for other protocols.
    pub flow: Option<(u8, Direction)>,
    /// Its ports or its protocols.
    pub name: String,
    /// Their places, ascending.
    pub signatures: Vec<u32>,
}

/// The distinct groups, and for each kind Suricata's line on how many it made.
#[derive(Default)]
pub(super) struct Grouping {
    pub groups: Vec<Group>,
    pub log: Vec<String>,
}

/// Ports with the signatures that name them.
#[derive(Clone)]
struct Span {
    ports: RangeInclusive<u16>,
    signatures: Vec<u32>,
    claim: Claim,
}

pub(super) fn word(direction: Direction) -> &'static str {
    if direction == Direction::ToServer { "toserver" } else { "toclient" }
}

impl Grouping {
    pub fn new(signatures: &[Signature], config: &Config, plan: &mut Plan) -> Result<Self, TooLarge> {
        let grouped: Vec<(u32, &Signature)> = (0..).zip(signatures).filter(|(_, one)| !one.is_ip_only()).collect();
        let mut grouping = Self::default();
        for (protocol, name) in [(TCP, "TCP"), (UDP, "UDP")] {
            for direction in Direction::BOTH {
                let priority = config.ports(&format!("{}-priority-ports", name.to_ascii_lowercase()));
                let named = named_spans(&grouped, protocol, direction, &priority);
                let kept = keep_best(cut(&named, plan)?, most_groups(config, direction));
                grouping.add_port_groups(name, (protocol, direction), kept);
            }
        }
        grouping.add_other_protocols(&grouped);
        Ok(grouping)
    }

    fn note(&mut self, what: &str, direction: Direction, kind: &str, count: usize, distinct: usize) {
        let (direction, copies) = (word(direction), count - distinct);
        self.log.push(format!("{what} {direction}: {count} {kind} groups, {distinct} unique SGH's, {copies} copies"));
    }

    fn add_port_groups(&mut self, protocol: &str, flow: (u8, Direction), spans: Vec<Span>) {
        let count = spans.len();
        let mut distinct = Vec::<(Vec<u32>, Ports)>::new();
        for span in spans {
            match distinct.iter_mut().find(|(signatures, _)| *signatures == span.signatures) {
                Some((_, ports)) => ports.push(span.ports),
                None => distinct.push((span.signatures, vec![span.ports])),
            }
        }
        self.note(protocol, flow.1, "port", count, distinct.len());
        for (signatures, ports) in distinct {
            let ports = if ports.contains(&ANY_PORT) { "other ports".into() } else { port_names(&merged(ports)) };
            self.groups.push(Group { flow: Some(flow), name: format!("{protocol} {ports}"), signatures });
        }
    }

    fn add_other_protocols(&mut self, grouped: &[(u32, &Signature)]) {
        let others = || (0..=u8::MAX).filter(|protocol| ![TCP, UDP].contains(protocol));
        let candidates: Vec<_> = grouped
            .iter()
            .filter(|(_, one)| others().any(|protocol| one.loaded.ip_protocols.contains(protocol)))
            .collect();
        for direction in Direction::BOTH {
            let before = self.groups.len();
            let mut count = 0;
            for protocol in others() {
                let fits = |one: &Signature| one.loaded.ip_protocols.contains(protocol) && one.loaded.goes(direction);
                let signatures: Vec<u32> =
                    candidates.iter().filter(|(_, one)| fits(one)).map(|(place, _)| *place).collect();
                count += usize::from(!signatures.is_empty());
                let is_known = self.groups.iter().any(|group| group.flow.is_none() && group.signatures == signatures);
                if !signatures.is_empty() && !is_known {
                    let name = format!("IP protocol {protocol} and those with its rules");
                    self.groups.push(Group { flow: None, name, signatures });
                }
            }
            self.note("OTHER", direction, "proto", count, self.groups.len() - before);
        }
    }
}

/// How many groups of ports are kept apart; 0 for all.
fn most_groups(config: &Config, direction: Direction) -> usize {
    let [to_server, to_client] = match config.get("profile") {
        Some("low") => [25, 15],
        Some("high") => [75, 75],
        Some("custom") => [config.number("toserver-groups"), config.number("toclient-groups")],
        _ => [40, 20],
    };
    if direction == Direction::ToServer { to_server } else { to_client }
}

/// Each range of ports that a signature names, in the order in which they first appear.
fn named_spans(grouped: &[(u32, &Signature)], protocol: u8, direction: Direction, priority: &Ports) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut places = FxHashMap::default();
    for &(place, signature) in grouped {
        let loaded = signature.loaded;
        // A SYN to a named port is taken to go to the server.
        let opens_flow = loaded.syn_only && loaded.direction.is_none() && signature.destination.ports[0] != ANY_PORT;
        if !loaded.ip_protocols.contains(protocol)
            || !loaded.goes(direction)
            || opens_flow && direction == Direction::ToClient
        {
            continue;
        }
        for ports in signature.server(direction).ports.iter() {
            let span = *places.entry(ports).or_insert_with(|| {
                let claim = if priority.contains(ports) { Claim::PriorityPort } else { Claim::None };
                spans.push(Span { ports: ports.clone(), signatures: Vec::new(), claim });
                spans.len() - 1
            });
            spans[span].signatures.push(place);
            spans[span].claim = spans[span].claim.max(signature.claim());
        }
    }
    spans
}

/// The pieces that Suricata cuts the ports into. A port that is named alone, or ends a range, is a piece of its own,
/// and the start of a range starts a piece.
fn pieces(named: &[Span]) -> Ports {
    let mut alone = BTreeMap::<u16, bool>::new();
    for (&low, &high) in named.iter().map(|span| (span.ports.start(), span.ports.end())) {
        let was_alone = *alone.entry(low).or_insert(low == high);
        if let Some(next) = low.checked_add(1).filter(|_| was_alone != (low == high)) {
            alone.entry(next).or_insert(false);
        }
        alone.insert(high, true);
    }
    let mut points = alone.into_iter().peekable();
    let Some((first, first_alone)) = points.next() else { return Ports::new() };
    let mut pieces = Ports::new();
    let mut start = u32::from(first);
    if first_alone {
        pieces.push(first..=first);
        // Between the lowest port and the next, when both stand alone, Suricata makes no piece.
        start = points.peek().filter(|(_, alone)| *alone).map_or(start + 1, |(next, _)| u32::from(*next));
    }
    for (index, (point, alone)) in points.enumerate() {
        let gap = u32::from(point).saturating_sub(start);
        // A range that starts within a port of the last piece's end is joined to what lies between.
        let joins = !alone && gap <= 1 && !(first_alone && index == 0);
        if gap > 0 && !joins {
            pieces.push(start as u16..=point - 1);
        }
        if alone || joins {
            pieces.push(if joins { start as u16 } else { point }..=point);
        }
        start = u32::from(point) + u32::from(alone || joins);
    }
    pieces
}

/// Each piece with the signatures of every range that it overlaps. Neighbours with the same signatures are one.
fn cut(named: &[Span], plan: &mut Plan) -> Result<Vec<Span>, TooLarge> {
    let pieces = pieces(named);
    let mut overlapping = vec![Vec::new(); pieces.len()];
    for span in named {
        let first = pieces.partition_point(|piece| piece.end() < span.ports.start());
        let last = pieces.partition_point(|piece| piece.start() <= span.ports.end());
        plan.spend(last.saturating_sub(first) * span.signatures.len().div_ceil(8))?;
        overlapping[first..last.max(first)].iter_mut().for_each(|spans| spans.push(span));
    }
    let mut spans = Vec::<Span>::new();
    for (ports, overlapping) in pieces.into_iter().zip(overlapping) {
        let Some(claim) = overlapping.iter().map(|span| span.claim).max() else { continue };
        let signatures = union(overlapping);
        match spans.last_mut() {
            Some(last) if last.signatures == signatures && last.ports.end() + 1 == *ports.start() => {
                last.ports = *last.ports.start()..=*ports.end();
            }
            _ => spans.push(Span { ports, signatures, claim }),
        }
    }
    Ok(spans)
}

fn union<'a>(spans: impl IntoIterator<Item = &'a Span>) -> Vec<u32> {
    let mut signatures = Vec::new();
    for span in spans {
        signatures.extend(&span.signatures);
        // Each span is in order already, which a stable sort makes use of.
        if signatures.len() > 1 << 18 {
            signatures.sort();
            signatures.dedup();
        }
    }
    signatures.sort();
    signatures.dedup();
    signatures
}

/// Keeps the spans with the best claims and the most signatures, and joins the rest into one for every other port.
fn keep_best(mut spans: Vec<Span>, most: usize) -> Vec<Span> {
    spans.sort_by_key(|span| Reverse((span.claim, span.signatures.len())));
    if most > 0 && spans.len() > most {
        let signatures = union(&spans.split_off(most));
        spans.push(Span { ports: ANY_PORT, signatures, claim: Claim::None });
    }
    spans
}

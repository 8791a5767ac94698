//! Rule sets: the keywords that share a header, and so are enabled together.

use super::Machine;
use super::filter::Filter;
use super::ranges::Reader;
use crate::header::{PacketHeader, RuleHeader};
use crate::{KeywordId, Keywords, StateId};
use rustc_hash::FxHashMap;
use std::fmt;
use std::ops::Range;

/// The keywords of the rules with one header, and the machines that hold them.
#[derive(Clone, Debug)]
pub struct Set {
    /// None for keywords that every packet is searched for.
    header: Option<(RuleHeader, Filter)>,
    keywords: Vec<KeywordId>,
    pub(super) machines: Range<usize>,
}

impl Set {
    /// Its header, unless every packet enables it.
    pub fn header(&self) -> Option<&RuleHeader> {
        self.header.as_ref().map(|(header, _)| header)
    }

    pub(super) fn filter(&self) -> Filter {
        self.header.as_ref().map_or_else(Filter::any, |(_, filter)| filter.clone())
    }

    /// Its keywords, in sorted order.
    pub fn keywords(&self) -> &[KeywordId] {
        &self.keywords
    }

    /// The places of its machines.
    pub fn machines(&self) -> Range<usize> {
        self.machines.clone()
    }

    /// Whether a packet enables it.
    pub fn fits(&self, packet: &PacketHeader) -> bool {
        self.header.as_ref().is_none_or(|(_, filter)| filter.fits(packet))
    }

    /// Whether one packet can enable both.
    pub fn meets(&self, other: &Self) -> bool {
        self.header.as_ref().zip(other.header.as_ref()).is_none_or(|((_, one), (_, other))| one.meets(other))
    }
}

impl fmt::Display for Set {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(header) = self.header() else { return formatter.write_str("every packet") };
        let RuleHeader { protocol, source, source_ports, destination, destination_ports, .. } = header;
        let arrow = if header.both_ways { "↔" } else { "→" };
        match (protocol.as_str(), &header.icmp_type) {
            ("ip", _) => write!(formatter, "other ip {source} {arrow} {destination}"),
            ("icmp", None) => write!(formatter, "icmp {source} {arrow} {destination}"),
            ("icmp", Some(kind)) => write!(formatter, "icmp type {kind} {source} {arrow} {destination}"),
            _ => write!(formatter, "{protocol} {source} {source_ports} {arrow} {destination} {destination_ports}"),
        }
    }
}

/// All rule sets.
#[derive(Debug)]
pub(super) struct Classifier {
    pub sets: Vec<Set>,
    /// For each keyword, the sets that hold it, ascending; empty if there is only one set.
    holders: Vec<Vec<u32>>,
    /// The parts of headers that were taken as `any`.
    pub unread: Vec<String>,
}

/// The sets that a rule joins, each with only the fields that its protocol has.
fn joined(header: &RuleHeader) -> impl Iterator<Item = RuleHeader> {
    let protocols = if header.protocol == "ip" { vec!["tcp", "udp", "icmp", "ip"] } else { vec![&*header.protocol] };
    protocols.into_iter().map(|protocol| {
        let mut joined = RuleHeader { protocol: protocol.into(), ..header.clone() };
        if matches!(protocol, "icmp" | "ip") {
            joined.source_ports = "any".into();
            joined.destination_ports = "any".into();
        }
        joined.icmp_type = joined.icmp_type.filter(|_| protocol == "icmp");
        joined
    })
}

impl Classifier {
    pub fn new(keywords: &Keywords, by_header: bool) -> Self {
        let written = if by_header { &keywords.rule_sets().sets[..] } else { &[] };
        let mut places = FxHashMap::default();
        let mut headers = Vec::new();
        let mut holders = vec![Vec::new(); if written.is_empty() { 0 } else { keywords.len() }];
        for set in written.iter().filter(|set| !set.keywords.is_empty()) {
            for header in joined(&set.header) {
                let place = *places.entry(header).or_insert_with_key(|header| {
                    headers.push(header.clone());
                    headers.len() as u32 - 1
                });
                set.keywords.iter().for_each(|keyword| holders[keyword.index()].push(place));
            }
        }
        let mut reader = Reader::new(&keywords.rule_sets().variables);
        let filtered = headers.iter().map(|header| Some((header.clone(), Filter::new(header, &mut reader))));
        let mut sets: Vec<Set> =
            filtered.chain([None]).map(|header| Set { header, keywords: Vec::new(), machines: 0..0 }).collect();
        for &keyword in keywords.sorted() {
            let Some(holders) = holders.get_mut(keyword.index()) else {
                sets[0].keywords.push(keyword);
                continue;
            };
            holders.extend(holders.is_empty().then_some(headers.len() as u32));
            holders.sort_unstable();
            holders.dedup();
            holders.iter().for_each(|&set| sets[set as usize].keywords.push(keyword));
        }
        sets.pop_if(|set| set.keywords.is_empty());
        Self { sets, holders, unread: reader.unread.into_iter().collect() }
    }

    /// The keywords that end at a machine's state, less those that an earlier enabled set reports.
    #[inline]
    pub fn reported_by(&self, machine: &Machine, state: StateId, enabled: &[bool]) -> impl Iterator<Item = KeywordId> {
        machine.outputs().at(state).filter(move |keyword| {
            let holders = self.holders.get(keyword.index()).map_or(&[][..], Vec::as_slice);
            // Looking back from this set finds an enabled neighbour soonest.
            let earlier = &holders[..holders.partition_point(|&set| (set as usize) < machine.set())];
            !earlier.iter().rev().any(|&set| enabled[set as usize])
        })
    }
}

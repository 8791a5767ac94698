//! Sorting fast patterns into the groups that a sensor builds an automaton for.

use crate::scope::{Scope, capped, services};
use acscope_engines::keywords::KeywordsBuilder;
use acscope_engines::split_ac::port_ranges;
use acscope_engines::{KeywordId, Keywords};
use acscope_input::ParsedInput;
use acscope_input::rules::Rule;
use std::collections::{BTreeMap, BTreeSet};

/// The places in port groups that all port lists together may take.
const MOST_MEMBERSHIPS: usize = 4_000_000;
const ALL_PORTS: (u16, u16) = (0, u16::MAX);

/// Inclusive ranges, ascending and apart.
type Ports = Vec<(u16, u16)>;
/// The fast patterns of some rules, by buffer.
type Bucket<'a> = BTreeMap<&'a str, Vec<KeywordId>>;

/// The patterns of one automaton.
pub(super) struct Group {
    /// `tcp to port 80` or `http to server`.
    pub traffic: String,
    pub buffer: String,
    /// Places in [`Grouping::lists`]. Any-port rules join every group, so their list is not copied.
    lists: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Grouping {
    pub patterns: Keywords,
    pub groups: Vec<Group>,
    lists: Vec<Vec<KeywordId>>,
}

/// The ports that the same port lists allow, for each such set of lists.
fn partition(lists: &[Ports]) -> Result<BTreeMap<Vec<usize>, Ports>, String> {
    let ranges =
        |list: &[(u16, u16)]| list.iter().map(|&(low, high)| [u32::from(low), u32::from(high) + 1]).collect::<Vec<_>>();
    let cuts = Vec::from_iter(lists.iter().flat_map(|list| ranges(list)).flatten().collect::<BTreeSet<u32>>());
    let mut members = vec![Vec::new(); cuts.len()];
    let mut memberships = 0;
    for (number, list) in lists.iter().enumerate() {
        for [from, to] in ranges(list).into_iter().map(|ends| ends.map(|end| cuts.partition_point(|&cut| cut < end))) {
            memberships += to - from;
            if memberships > MOST_MEMBERSHIPS {
                return Err("the rules' port ranges overlap in too many ways to be grouped".into());
            }
            members[from..to].iter_mut().for_each(|members| members.push(number));
        }
    }
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for (members, ends) in members.into_iter().zip(cuts.windows(2)).filter(|(members, _)| !members.is_empty()) {
        classes.entry(members).or_default().push((ends[0] as u16, (ends[1] - 1) as u16));
    }
    Ok(classes)
}

fn port_names(ranges: &[(u16, u16)]) -> String {
    let name = |&(low, high): &(u16, u16)| if low == high { low.to_string() } else { format!("{low}:{high}") };
    let more = if ranges.len() > 3 { format!(" and {} more", ranges.len() - 3) } else { String::new() };
    ranges.iter().take(3).map(name).collect::<Vec<_>>().join(", ") + &more
}

fn directions(rule: &Rule) -> &'static [&'static str] {
    let flows = |words: [&str; 2]| words.iter().any(|word| rule.flow.contains(word));
    match (flows(["to_server", "from_client"]), flows(["to_client", "from_server"])) {
        (true, false) => &["to server"],
        (false, true) => &["to client"],
        _ => &["to server", "to client"],
    }
}

/// The rules' fast patterns under each heading that they are filed by.
#[derive(Default)]
struct Filed<'a> {
    by_service: BTreeMap<(&'a str, &'a str), Bucket<'a>>,
    any_port: BTreeMap<&'a str, Bucket<'a>>,
    /// By protocol and direction, then by port list.
    by_ports: BTreeMap<(&'a str, &'a str), BTreeMap<Ports, Bucket<'a>>>,
}

impl<'a> Filed<'a> {
    fn add(&mut self, rule: &'a Rule, buffer: &'a str, id: KeywordId, ports: &mut impl FnMut(&'a str) -> Ports) {
        let header = &rule.header;
        let put = |bucket: &mut Bucket<'a>| bucket.entry(buffer).or_default().push(id);
        for service in services(rule) {
            directions(rule).iter().for_each(|direction| put(self.by_service.entry((service, direction)).or_default()));
        }
        let protocols: &[&str] = match header.protocol.as_str() {
            "ip" => &["tcp", "udp", "icmp", "ip"],
            "tcp" => &["tcp"],
            "udp" => &["udp"],
            "icmp" => &["icmp"],
            _ => &[],
        };
        let sides =
            [("to", &header.destination_ports), ("from", &header.source_ports)].map(|(side, text)| (side, ports(text)));
        let named = sides.into_iter().find(|(_, ports)| *ports != [ALL_PORTS]);
        for &protocol in protocols {
            match named.as_ref().filter(|_| matches!(protocol, "tcp" | "udp")) {
                None => put(self.any_port.entry(protocol).or_default()),
                Some((side, ports)) => {
                    for side in ["to", "from"].into_iter().filter(|other| header.both_ways || other == side) {
                        put(self.by_ports.entry((protocol, side)).or_default().entry(ports.clone()).or_default());
                    }
                }
            }
        }
    }
}

impl Grouping {
    pub fn new(parsed: &ParsedInput, scope: &Scope) -> Result<Self, String> {
        let mut patterns = KeywordsBuilder::default();
        let mut filed = Filed::default();
        let mut ports = port_ranges(&parsed.keywords.rule_sets().variables);
        for rule in scope.entries.iter().filter_map(|entry| entry.rule(parsed)) {
            let Some(fast) = &rule.fast_pattern else { continue };
            let buffer = rule.contents[fast.content].buffer.as_deref().unwrap_or("payload");
            if let Some(id) = patterns.add(capped(&fast.keyword, scope.filter.cap)) {
                filed.add(rule, buffer, id, &mut ports);
            }
        }
        let mut grouping = Self { patterns: patterns.finish(Default::default()), ..Self::default() };
        for ((service, direction), bucket) in filed.by_service {
            let bucket = grouping.keep(bucket);
            grouping.add(format!("{service} {direction}"), &bucket);
        }
        let any_port: BTreeMap<_, _> =
            filed.any_port.into_iter().map(|(protocol, bucket)| (protocol, grouping.keep(bucket))).collect();
        any_port.iter().for_each(|(protocol, bucket)| grouping.add(format!("{protocol}, any port"), bucket));
        for ((protocol, side), lists) in filed.by_ports {
            let (lists, buckets): (Vec<_>, Vec<_>) =
                lists.into_iter().map(|(ports, bucket)| (ports, grouping.keep(bucket))).unzip();
            for (members, ports) in partition(&lists)? {
                let joined = members.iter().map(|&member| &buckets[member]).chain(any_port.get(protocol));
                grouping.add(format!("{protocol} {side} port {}", port_names(&ports)), joined.flatten());
            }
        }
        Ok(grouping)
    }

    /// Stores a bucket's lists, and returns their places by buffer.
    fn keep<'a>(&mut self, bucket: Bucket<'a>) -> Vec<(&'a str, usize)> {
        let kept = bucket.into_iter().map(|(buffer, list)| {
            self.lists.push(list);
            (buffer, self.lists.len() - 1)
        });
        kept.collect()
    }

    /// Adds a group for each buffer that these lists have.
    fn add<'a>(&mut self, traffic: String, lists: impl IntoIterator<Item = &'a (&'a str, usize)>) {
        let mut by_buffer = BTreeMap::<&str, Vec<usize>>::new();
        lists.into_iter().for_each(|&(buffer, list)| by_buffer.entry(buffer).or_default().push(list));
        let group = |(buffer, lists): (&str, _)| Group { traffic: traffic.clone(), buffer: buffer.into(), lists };
        self.groups.extend(by_buffer.into_iter().map(group));
    }

    /// A group's distinct patterns, ascending.
    pub fn members(&self, group: &Group) -> Vec<KeywordId> {
        let mut members: Vec<KeywordId> = group.lists.iter().flat_map(|&list| &self.lists[list]).copied().collect();
        members.sort_unstable();
        members.dedup();
        members
    }
}

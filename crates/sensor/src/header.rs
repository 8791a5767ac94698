//! The addresses and ports of a header, with its variables replaced.

use acscope_input::rules::{Rule, RuleError, RuleErrorKind};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Lists and variables may nest this deep, which also ends a variable that names itself.
const DEEPEST: usize = 64;
/// A list may have this many items, however its variables multiply.
const MOST_ITEMS: usize = 1 << 16;

pub(crate) const ANY_PORT: RangeInclusive<u16> = 0..=u16::MAX;

/// Ascending ranges that do not overlap.
pub(crate) type Ports = Vec<RangeInclusive<u16>>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ListError {
    #[error("the variable ${0} is not defined")]
    Undefined(String),
    #[error("a list of addresses or ports nests too deeply, or a variable names itself")]
    TooDeep,
    #[error("a list of addresses or ports is too long")]
    TooLong,
    #[error("the brackets in “{0}” do not match")]
    Brackets(String),
    #[error("“{0}” is not a port or a range of ports")]
    Port(String),
    #[error("“{0}” is not an address or a network")]
    Address(String),
    #[error("“{0}” leaves nothing to match")]
    Empty(String),
}

/// Addresses as written, each with whether it is negated.
pub(crate) type Addresses = BTreeSet<(bool, String)>;

/// Variables by name, without the `$`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variables(pub BTreeMap<String, String>);

impl Variables {
    /// The items of nested lists, each with the number of negations around it.
    fn flatten<'a>(
        &'a self,
        text: &'a str,
        negations: u8,
        depth: usize,
        items: &mut Vec<(u8, &'a str)>,
    ) -> Result<(), ListError> {
        let mut lists = vec![negations];
        let mut bang = false;
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let Some(&outer) = lists.last() else { break };
            let mut length = first.len_utf8();
            match first {
                _ if depth + lists.len() > DEEPEST => return Err(ListError::TooDeep),
                _ if items.len() > MOST_ITEMS => return Err(ListError::TooLong),
                '!' => bang = !bang,
                '[' => lists.push(outer + u8::from(std::mem::take(&mut bang))),
                ']' => drop(lists.pop()),
                _ if first == ',' || first.is_whitespace() => {}
                _ => {
                    length = rest.find(|next: char| "[],".contains(next) || next.is_whitespace()).unwrap_or(rest.len());
                    let negations = outer + u8::from(std::mem::take(&mut bang));
                    match rest[..length].strip_prefix('$').map(|name| name.trim_matches(['(', ')'])) {
                        Some(name) => {
                            let value = self.0.get(name).ok_or_else(|| ListError::Undefined(name.into()))?;
                            let before = items.len();
                            self.flatten(value, negations, depth + lists.len(), items)?;
                            if items.len() == before {
                                return Err(ListError::Empty(format!("${name}")));
                            }
                        }
                        None => items.push((negations, &rest[..length])),
                    }
                }
            }
            rest = &rest[length..];
        }
        if lists.len() == 1 { Ok(()) } else { Err(ListError::Brackets(text.into())) }
    }

    pub fn items<'a>(&'a self, text: &'a str) -> Result<Vec<(u8, &'a str)>, ListError> {
        let mut items = Vec::new();
        self.flatten(text, 0, 0, &mut items).map(|()| items)
    }

    /// The items, each with whether it is negated.
    fn signed_items<'a>(&'a self, text: &'a str) -> Result<Vec<(bool, &'a str)>, ListError> {
        Ok(self.items(text)?.into_iter().map(|(negations, item)| (negations % 2 == 1, item)).collect())
    }

    /// The ports of a list, cut wherever one of its items starts or ends, as Suricata keeps them.
    pub fn port_segments(&self, text: &str) -> Result<Ports, ListError> {
        let items = self.signed_items(text)?;
        // At each cut, the change in how many items include it and how many exclude it.
        let mut cuts = BTreeMap::<u32, [i32; 2]>::new();
        let only_negated = items.iter().all(|(negated, _)| *negated);
        for (negated, item) in items.into_iter().chain(only_negated.then_some((false, "any"))) {
            let range = port_range(item).ok_or_else(|| ListError::Port(item.into()))?;
            cuts.entry(u32::from(*range.start())).or_default()[usize::from(negated)] += 1;
            cuts.entry(u32::from(*range.end()) + 1).or_default()[usize::from(negated)] -= 1;
        }
        let mut segments = Vec::new();
        let mut covering = [0, 0];
        for ((start, change), next) in cuts.iter().zip(cuts.keys().skip(1)) {
            covering = [covering[0] + change[0], covering[1] + change[1]];
            if covering[0] > 0 && covering[1] == 0 {
                segments.push(*start as u16..=(next - 1) as u16);
            }
        }
        if segments.is_empty() { Err(ListError::Empty(text.into())) } else { Ok(segments) }
    }

    fn addresses(&self, text: &str) -> Result<Addresses, ListError> {
        let items = self.signed_items(text)?;
        if let Some((_, item)) = items.iter().find(|(_, item)| !is_address(item)) {
            return Err(ListError::Address((*item).into()));
        }
        let addresses: Addresses =
            items.into_iter().map(|(negated, item)| (negated, item.to_ascii_lowercase())).collect();
        if addresses.is_empty() || addresses.contains(&(true, "any".into())) {
            return Err(ListError::Empty(text.into()));
        }
        Ok(addresses)
    }
}

pub(crate) fn port_range(item: &str) -> Option<RangeInclusive<u16>> {
    if item.eq_ignore_ascii_case("any") {
        return Some(ANY_PORT);
    }
    let (low, high) = item.split_once(':').unwrap_or((item, item));
    let or = |text: &str, default| if text.is_empty() { Some(default) } else { text.parse().ok() };
    Some(or(low, 0)?..=or(high, u16::MAX)?).filter(|range| !range.is_empty())
}

/// `any`, an address, a network with a length or a mask, or a range.
fn is_address(item: &str) -> bool {
    let (first, second) = item.split_once(['/', '-']).unwrap_or((item, "0"));
    let fits =
        |address: IpAddr| second.parse::<u8>().is_ok_and(|length| length <= if address.is_ipv4() { 32 } else { 128 });
    item.eq_ignore_ascii_case("any") || first.parse().is_ok_and(|first| fits(first) || second.parse::<IpAddr>().is_ok())
}

/// Joins the ranges that touch or overlap.
pub(crate) fn merged(ranges: impl IntoIterator<Item = RangeInclusive<u16>>) -> Ports {
    let mut ranges = Vec::from_iter(ranges);
    ranges.sort_by_key(|range| *range.start());
    ranges.dedup_by(|later, earlier| {
        let joins = *later.start() <= earlier.end().saturating_add(1);
        if joins {
            *earlier = *earlier.start()..=*earlier.end().max(later.end());
        }
        joins
    });
    ranges
}

/// Such as `port 80`, or `ports 21, 1024:2047 and 3 more`.
pub(crate) fn port_names(ports: &[RangeInclusive<u16>]) -> String {
    const SHOWN: usize = 3;
    let name = |range: &RangeInclusive<u16>| match (range.start(), range.end()) {
        (low, high) if low == high => low.to_string(),
        (low, high) => format!("{low}:{high}"),
    };
    let names = ports.iter().take(SHOWN).map(name).collect::<Vec<_>>().join(", ");
    match ports {
        [only] if only.len() == 1 => format!("port {names}"),
        _ if ports.len() > SHOWN => format!("ports {names} and {} more", ports.len() - SHOWN),
        _ => format!("ports {names}"),
    }
}

/// One side of a header.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Endpoint {
    pub addresses: Rc<Addresses>,
    pub ports: Rc<Ports>,
}

/// Reads headers, each distinct list once.
pub(crate) struct HeaderReader<'a> {
    variables: &'a Variables,
    addresses: FxHashMap<&'a str, Result<Rc<Addresses>, ListError>>,
    ports: FxHashMap<&'a str, Result<Rc<Ports>, ListError>>,
}

impl<'a> HeaderReader<'a> {
    pub fn new(variables: &'a Variables) -> Self {
        Self { variables, addresses: FxHashMap::default(), ports: FxHashMap::default() }
    }

    /// The source and the destination. Without `has_ports`, the ports are any, whatever is written.
    pub fn endpoints(&mut self, rule: &'a Rule, has_ports: bool) -> Result<[Endpoint; 2], RuleError> {
        let header = &rule.header;
        let mut read = |addresses: &'a str, ports: &'a str| {
            let ports = if has_ports { ports } else { "any" };
            let addresses =
                self.addresses.entry(addresses).or_insert_with(|| self.variables.addresses(addresses).map(Rc::new));
            let ports = self.ports.entry(ports).or_insert_with(|| self.variables.port_segments(ports).map(Rc::new));
            let endpoint = addresses.clone().and_then(|addresses| Ok(Endpoint { addresses, ports: ports.clone()? }));
            endpoint.map_err(|error| RuleErrorKind::Header.at(rule.line, error.to_string()))
        };
        Ok([read(&header.source, &header.source_ports)?, read(&header.destination, &header.destination_ports)?])
    }
}

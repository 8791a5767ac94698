//! Sets of addresses, ports and ICMP types, read from Snort's notation.

use crate::header::STOCK_VARIABLES;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::sync::Arc;

/// Lists and variables may nest this deep, which also ends a variable that names itself.
const DEEPEST: usize = 16;
/// A set may have this many ranges, so that a header costs little however large its variables.
const MOST_RANGES: usize = 512;

/// What Snort's stock configuration gives a variable, beside [`STOCK_VARIABLES`]. Any other `…_NET` is `any`, and any other `…_SERVERS` is
/// `$HOME_NET`.
const DEFAULTS: &[(&str, &str)] = &[
    ("GTP_PORTS", "[2123,2152,3386]"),
    ("SHELLCODE_PORTS", "!80"),
    (
        "AIM_SERVERS",
        "[64.12.24.0/23,64.12.28.0/23,64.12.161.0/24,64.12.163.0/24,64.12.200.0/24,205.188.3.0/24,205.188.5.0/24,\
         205.188.7.0/24,205.188.9.0/24,205.188.153.0/24,205.188.179.0/24,205.188.248.0/24]",
    ),
];

/// What a set is a set of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Field {
    Address,
    Port,
    IcmpType,
}

/// Inclusive ranges, ascending and apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ranges(pub Arc<[(u128, u128)]>);

/// An address as a number; IPv4 lies in its mapped range of IPv6.
pub fn address_value(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().to_bits(),
        IpAddr::V6(address) => address.to_bits(),
    }
}

impl Field {
    fn highest(self) -> u128 {
        match self {
            Self::Address => u128::MAX,
            Self::Port => u16::MAX.into(),
            Self::IcmpType => u8::MAX.into(),
        }
    }

    pub fn any(self) -> Ranges {
        Ranges([(0, self.highest())].into())
    }

    /// One address, network, number or range.
    fn range(self, text: &str) -> Option<(u128, u128)> {
        let number = |text: &str| text.trim().parse::<u128>().ok().filter(|&number| number <= self.highest());
        let or = |text: &str, default| if text.is_empty() { Some(default) } else { number(text) };
        let (low, high) = match self {
            Self::Address => {
                let (address, length) = text.split_once('/').map_or((text, None), |(one, two)| (one, Some(two)));
                let address: IpAddr = address.parse().ok()?;
                let whole = if address.is_ipv4() { 32u32 } else { 128 };
                let free = whole.checked_sub(length.map_or(Ok(whole), str::parse).ok()?)?;
                let mask = u128::MAX.checked_shr(128 - free).unwrap_or(0);
                (address_value(address) & !mask, address_value(address) | mask)
            }
            Self::Port => {
                let (low, high) = text.split_once(':').unwrap_or((text, text));
                (or(low, 0)?, or(high, self.highest())?)
            }
            Self::IcmpType => match (text.split_once("<>"), text.strip_prefix('<'), text.strip_prefix('>')) {
                (Some((low, high)), ..) => (number(low)?, number(high)?),
                (_, Some(rest), _) => (0, rest.strip_prefix('=').map_or_else(|| number(rest)?.checked_sub(1), number)?),
                (.., Some(rest)) => (rest.strip_prefix('=').map_or_else(|| Some(number(rest)? + 1), number)?, 255),
                _ => (number(text)?, number(text)?),
            },
        };
        (low <= high).then_some((low, high))
    }
}

impl Ranges {
    fn union(mut ranges: Vec<(u128, u128)>) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|later, earlier| {
            let joins = later.0 <= earlier.1.saturating_add(1);
            earlier.1 = if joins { earlier.1.max(later.1) } else { earlier.1 };
            joins
        });
        Self(ranges.into())
    }

    fn complement(&self, field: Field) -> Self {
        let mut gaps = Vec::new();
        let mut next = Some(0);
        for &(low, high) in self.0.iter() {
            gaps.extend(next.filter(|&next| next < low).map(|next| (next, low - 1)));
            next = (high < field.highest()).then(|| high + 1);
        }
        gaps.extend(next.map(|next| (next, field.highest())));
        Self(gaps.into())
    }

    fn touches(&self, (low, high): (u128, u128)) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < low)).is_some_and(|range| range.0 <= high)
    }

    pub fn contains(&self, value: impl Into<u128>) -> bool {
        let value = value.into();
        self.touches((value, value))
    }

    pub fn meets(&self, other: &Self) -> bool {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.0.iter().any(|&range| many.touches(range))
    }
}

/// Reads the parts of headers, each distinct text once.
pub(super) struct Reader<'a> {
    variables: &'a BTreeMap<String, String>,
    known: FxHashMap<(Field, &'a str), Option<Ranges>>,
    /// The texts that were taken as `any`.
    pub unread: BTreeSet<String>,
}

impl<'a> Reader<'a> {
    pub fn new(variables: &'a BTreeMap<String, String>) -> Self {
        Self { variables, known: FxHashMap::default(), unread: BTreeSet::new() }
    }

    /// What `text` allows. Where that is in doubt it is everything, so that no match is lost.
    pub fn read(&mut self, field: Field, text: &'a str) -> Ranges {
        self.remembered(field, text, 0).filter(|ranges| !ranges.0.is_empty()).unwrap_or_else(|| {
            self.unread.insert(text.into());
            field.any()
        })
    }

    fn remembered(&mut self, field: Field, text: &'a str, depth: usize) -> Option<Ranges> {
        if let Some(known) = self.known.get(&(field, text)) {
            return known.clone();
        }
        let ranges = if depth < DEEPEST { self.parse(field, text.trim(), depth + 1) } else { None };
        let ranges = ranges.filter(|ranges| ranges.0.len() <= MOST_RANGES);
        self.known.insert((field, text), ranges.clone());
        ranges
    }

    fn parse(&mut self, field: Field, text: &'a str, depth: usize) -> Option<Ranges> {
        let items = if field == Field::IcmpType { vec![text] } else { items(text) };
        let &[item] = &items[..] else { return self.list(field, &items, depth) };
        if let Some(negated) = item.strip_prefix('!') {
            Some(self.remembered(field, negated, depth)?.complement(field))
        } else if let Some(inside) = item.strip_prefix('[') {
            self.remembered(field, inside.strip_suffix(']')?, depth)
        } else if item.eq_ignore_ascii_case("any") {
            Some(field.any())
        } else if let Some(range) = field.range(item) {
            Some(Ranges([range].into()))
        } else {
            let value = self.variable(item.trim_start_matches('$').trim_matches(['(', ')']))?;
            self.remembered(field, value, depth)
        }
    }

    /// The plain items together, or everything if there are none, less the negated ones.
    fn list(&mut self, field: Field, items: &[&'a str], depth: usize) -> Option<Ranges> {
        let mut allowed = Vec::new();
        let mut barred = Vec::new();
        for item in items.iter().copied().collect::<BTreeSet<_>>() {
            let (side, item) = item.strip_prefix('!').map_or((&mut allowed, item), |negated| (&mut barred, negated));
            side.extend_from_slice(&self.remembered(field, item, depth)?.0);
        }
        if !allowed.is_empty() {
            barred.extend_from_slice(&Ranges::union(allowed).complement(field).0);
        }
        Some(Ranges::union(barred).complement(field))
    }

    fn variable(&self, name: &str) -> Option<&'a str> {
        let stock = STOCK_VARIABLES.iter().chain(DEFAULTS).find(|(known, _)| *known == name).map(|&(_, value)| value);
        let by_ending = name.ends_with("_NET").then_some("any").or(name.ends_with("_SERVERS").then_some("$HOME_NET"));
        self.variables.get(name).map(String::as_str).or(stock).or(by_ending)
    }
}

/// Reads the ports that a part of a header allows, as inclusive ranges, ascending and apart. A variable that is
/// not among `variables` takes Snort's stock value, and what cannot be read allows every port.
pub fn port_ranges<'a>(variables: &'a BTreeMap<String, String>) -> impl FnMut(&'a str) -> Vec<(u16, u16)> {
    let mut reader = Reader::new(variables);
    move |text| reader.read(Field::Port, text).0.iter().map(|&(low, high)| (low as u16, high as u16)).collect()
}

/// The items between commas and spaces that are outside all brackets.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let pieces = text.split(|character: char| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        depth == 0 && (character == ',' || character.is_whitespace())
    });
    pieces.filter(|piece| !piece.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn snort_notation_is_read() {
        let variables =
            [("WEB", "80 8080"), ("LOOP", "[$LOOP,$LOOP,1]")].map(|(name, value)| (name.into(), value.into()));
        let variables = BTreeMap::from(variables);
        let mut reader = Reader::new(&variables);
        for (field, text, expected) in [
            (Field::Port, "[1:9,!5,10,$WEB]", &[(1, 4), (6, 10), (80, 80), (8080, 8080)][..]),
            (Field::Port, "!21:23", &[(0, 20), (24, 65_535)]),
            (Field::Port, "[!:1023,![2000:]]", &[(1024, 1999)]),
            (Field::Port, "$SHELLCODE_PORTS", &[(0, 79), (81, 65_535)]),
            (Field::IcmpType, ">30", &[(31, 255)]),
            (Field::IcmpType, "3 <> 5", &[(3, 5)]),
            (Field::Address, "10.0.0.9/30", &[(0xffff_0a00_0008, 0xffff_0a00_000b)]),
            (Field::Address, "[::/0,!::1]", &[(0, 0), (2, u128::MAX)]),
            (Field::Address, "$SQL_SERVERS", &[(0, u128::MAX)]),
        ] {
            assert_eq!(&*reader.read(field, text).0, expected, "{text}");
        }
        assert!(reader.unread.is_empty());
        for doubtful in ["$LOOP", "!$UNDEFINED", "!any", "70000", "9:1", "[80"] {
            assert_eq!(reader.read(Field::Port, doubtful), Field::Port.any());
            assert!(reader.unread.contains(doubtful));
        }
    }
}

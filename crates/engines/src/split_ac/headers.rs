//! The header classifier as tables: lists of ranges, each stored once, and a row for each rule set that names them.

use super::Set;
use crate::ledger::{Kind, Table, bits};
use rustc_hash::FxHashMap;

/// TCP's bit in [`SetRow::protocols`].
pub const TCP: u8 = 1;
/// UDP's bit.
pub const UDP: u8 = 2;
/// ICMP's bit.
pub const ICMP: u8 = 4;
/// The bit of every other protocol.
pub const OTHER: u8 = 8;

/// The ledger's name for the ranges of addresses.
pub const ADDRESS_RANGES: &str = "Address ranges";
/// The ledger's name for the ranges of ports and ICMP types.
pub const PORT_RANGES: &str = "Port ranges";
/// The ledger's name for the rows of the rule sets.
pub const RULE_SETS: &str = "Rule sets";
/// The ledger's name for the flags by which a keyword of several enabled sets is reported once.
pub const REPORTED: &str = "Reported flags";

/// One range of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RangeRow {
    /// The list that it belongs to.
    pub list: usize,
    /// Its first value.
    pub low: u128,
    /// Its last value.
    pub high: u128,
}

/// What enables a rule set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetRow {
    /// Its machines end before this one, and start where the previous row's end.
    pub machines_end: usize,
    /// A bit for each protocol that it takes.
    pub protocols: u8,
    /// Source and destination may be swapped.
    pub both_ways: bool,
    /// Its lists of source and destination addresses, source and destination ports, and ICMP types.
    pub lists: [usize; 5],
}

/// The classifier's tables, all of whose rows are compared at once. They are empty if no set has a header.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Headers {
    /// Ranges of 128 bits; see [`super::address_value`].
    pub addresses: Vec<RangeRow>,
    /// Ranges of 16 bits.
    pub ports: Vec<RangeRow>,
    /// A row for each rule set.
    pub sets: Vec<SetRow>,
    /// How many lists there are in both tables of ranges.
    pub lists: usize,
}

impl Headers {
    pub(super) fn new(sets: &[Set]) -> Self {
        let mut tables = Self::default();
        let mut numbers = FxHashMap::default();
        if sets.iter().all(|set| set.header().is_none()) {
            return tables;
        }
        for set in sets {
            let filter = set.filter();
            let lists = std::array::from_fn(|field| {
                let ranges = filter.lists()[field];
                let is_address = field < 2;
                let list = numbers.len();
                *numbers.entry((is_address, ranges.clone())).or_insert_with(|| {
                    let rows = if is_address { &mut tables.addresses } else { &mut tables.ports };
                    rows.extend(ranges.0.iter().map(|&(low, high)| RangeRow { list, low, high }));
                    list
                })
            });
            let protocols = filter.protocols;
            let both_ways = filter.both_ways;
            tables.sets.push(SetRow { machines_end: set.machines().end, protocols, both_ways, lists });
        }
        Self { lists: numbers.len(), ..tables }
    }

    pub(super) fn ledger_lines(&self, machines: usize, keywords: usize) -> [Table; 4] {
        let list = bits(self.lists);
        let flags = if self.sets.is_empty() { 0 } else { keywords };
        [
            Table::new(ADDRESS_RANGES, Kind::Register, self.addresses.len(), "range", list + 2 * 128),
            Table::new(PORT_RANGES, Kind::Register, self.ports.len(), "range", list + 2 * 16),
            Table::new(RULE_SETS, Kind::Register, self.sets.len(), "set", bits(machines + 1) + 4 + 1 + 5 * list),
            Table::new(REPORTED, Kind::Register, flags, "keyword", 1),
        ]
    }
}

//! The bytes that each search method allocates for an automaton, in a 64-bit build.

use crate::Shape;
use crate::shape::BYTE_VALUES;
use std::iter::Sum;

const POINTER: u64 = 8;
const WORD: u64 = 4;

/// The sizes of `ac_bnfa`'s records: for an automaton, a pattern, and an entry of a match list.
const BNFA_HEAD: u64 = 128;
const BNFA_PATTERN: u64 = 40;
const BNFA_MATCH: u64 = 32;
/// The same for `ac_full`, whose match lists hold copies of the patterns' records.
const FULL_HEAD: u64 = 72;
const FULL_PATTERN: u64 = 64;
/// Suricata's records: for a pattern, and for a state's list of matches.
const SURICATA_PATTERN: u64 = 32;
const SURICATA_MATCH_LIST: u64 = 16;
/// Suricata keeps a bit of each entry to mark a match, so two bytes hold fewer states than this.
const SURICATA_SHORT_STATES: u64 = i16::MAX as u64;

/// How a sensor stores an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Snort's default: the edges that exist, and a failure link a state.
    AcBnfa,
    /// Snort's full table.
    AcFull,
    /// Suricata's full table.
    Ac,
    /// Suricata's table with a column for each byte in use.
    AcKs,
}

impl Method {
    /// Snort's, then Suricata's.
    pub const ALL: [Self; 4] = [Self::AcBnfa, Self::AcFull, Self::Ac, Self::AcKs];

    /// The sensor's own name for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::AcBnfa => "ac_bnfa",
            Self::AcFull => "ac_full",
            Self::Ac => "ac",
            Self::AcKs => "ac-ks",
        }
    }

    /// The bytes of one entry of the table.
    pub(crate) fn entry_bytes(self, states: u64) -> u64 {
        match self {
            Self::AcFull if states < u8::MAX.into() => 1,
            Self::AcFull if states < u16::MAX.into() => 2,
            Self::AcKs if states <= i8::MAX as u64 => 1,
            Self::Ac | Self::AcKs if states < SURICATA_SHORT_STATES => 2,
            _ => WORD,
        }
    }

    /// What the sensor counts for an automaton of this shape.
    pub fn figures(self, shape: &Shape) -> Figures {
        let Shape { patterns, characters, states, matches, match_states, .. } = *shape;
        let entry = self.entry_bytes(states);
        let counts =
            Figures { instances: 1, patterns, pattern_chars: characters, states, match_states, ..Figures::default() };
        match self {
            Self::AcBnfa => Figures {
                // It prints the room that it made for states, which is one more.
                pattern_chars: characters + 1,
                table_bytes: WORD * (2 * states + shape.sparse_entries),
                pattern_bytes: BNFA_PATTERN * patterns + characters,
                match_list_bytes: POINTER * states + BNFA_MATCH * matches,
                other_bytes: BNFA_HEAD,
                ..counts
            },
            Self::AcFull => Figures {
                table_bytes: states * (POINTER + entry * (BYTE_VALUES + 2)),
                pattern_bytes: FULL_PATTERN * patterns + 2 * characters,
                match_list_bytes: POINTER * (characters + 1) + FULL_PATTERN * matches,
                other_bytes: FULL_HEAD,
                ..counts
            },
            Self::Ac | Self::AcKs => {
                let narrow = self == Self::AcKs && entry < WORD;
                let columns =
                    if narrow { (shape.alphabet + 1).next_power_of_two().clamp(8, BYTE_VALUES) } else { BYTE_VALUES };
                Figures {
                    table_bytes: states * entry * columns,
                    pattern_bytes: SURICATA_PATTERN * patterns + shape.exact_characters + WORD * shape.rules,
                    match_list_bytes: SURICATA_MATCH_LIST * states + WORD * matches,
                    ..counts
                }
            }
        }
    }
}

/// The counts and the memory of one automaton, or of several together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figures {
    /// The automata.
    pub instances: u64,
    /// The patterns entered.
    pub patterns: u64,
    /// Their summed length, as the sensor prints it.
    pub pattern_chars: u64,
    /// The states.
    pub states: u64,
    /// The states at which a pattern ends.
    pub match_states: u64,
    /// The transitions.
    pub table_bytes: u64,
    /// The patterns' records and bytes.
    pub pattern_bytes: u64,
    /// Each state's list of the patterns that end there.
    pub match_list_bytes: u64,
    /// The automata's own records.
    pub other_bytes: u64,
}

impl Figures {
    /// All of the memory.
    pub fn total_bytes(&self) -> u64 {
        self.table_bytes + self.pattern_bytes + self.match_list_bytes + self.other_bytes
    }
}

impl Sum for Figures {
    fn sum<I: Iterator<Item = Self>>(figures: I) -> Self {
        figures.fold(Self::default(), |sum, one| Self {
            instances: sum.instances + one.instances,
            patterns: sum.patterns + one.patterns,
            pattern_chars: sum.pattern_chars + one.pattern_chars,
            states: sum.states + one.states,
            match_states: sum.match_states + one.match_states,
            table_bytes: sum.table_bytes + one.table_bytes,
            pattern_bytes: sum.pattern_bytes + one.pattern_bytes,
            match_list_bytes: sum.match_list_bytes + one.match_list_bytes,
            other_bytes: sum.other_bytes + one.other_bytes,
        })
    }
}

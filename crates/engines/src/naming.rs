//! From a hit to a match: where the keyword starts, and whether its letter case is right.

use crate::ledger::{Kind, Table, bits};
use crate::{KeywordId, Keywords, Match};

/// The bit that tells `a` from `A`.
pub const CASE_BIT: u8 = 1 << 5;
/// The ledger's name for the keywords' lengths.
pub const LENGTHS: &str = "Keyword lengths";
/// The ledger's name for where each keyword's case vector starts.
pub const CASE_POINTERS: &str = "Case pointers";
/// The ledger's name for the case vectors, which lie end to end in the keywords' order.
pub const CASE_VECTORS: &str = "Case vectors";
const NO_VECTOR: u32 = u32::MAX;

/// Each keyword's length and, where the text is folded and the keyword's case counts, its case vector.
#[derive(Clone, Debug)]
pub struct Naming {
    folds: bool,
    /// A length, and where the keyword's vector starts.
    records: Vec<(u32, u32)>,
    /// [`CASE_BIT`] of each byte of each keyword that needs checking.
    vectors: Vec<u8>,
}

impl Naming {
    /// The tables for a design that reads its text folded to lower case, or not.
    pub fn new(keywords: &Keywords, folds: bool) -> Self {
        let mut vectors = Vec::new();
        let records = keywords.iter().map(|(_, keyword)| {
            let checked = folds && !keyword.nocase && keyword.bytes.iter().any(u8::is_ascii_alphabetic);
            let start = if checked { vectors.len() as u32 } else { NO_VECTOR };
            if checked {
                vectors.extend(keyword.bytes.iter().map(|byte| byte & CASE_BIT));
            }
            (keyword.bytes.len() as u32, start)
        });
        Self { folds, records: records.collect(), vectors }
    }

    /// A byte of the text as the automata see it.
    #[inline]
    pub fn fold(&self, byte: u8) -> u8 {
        if self.folds { byte.to_ascii_lowercase() } else { byte }
    }

    /// The keyword's length.
    #[inline]
    pub fn length(&self, keyword: KeywordId) -> usize {
        self.records[keyword.index()].0 as usize
    }

    /// [`CASE_BIT`] of each of the keyword's bytes, if a hit must be checked.
    #[inline]
    pub fn case_vector(&self, keyword: KeywordId) -> Option<&[u8]> {
        let (length, start) = self.records[keyword.index()];
        (start != NO_VECTOR).then(|| &self.vectors[start as usize..][..length as usize])
    }

    /// The match for a hit that ends at `end`, unless its case is wrong. A broken engine's hit may be longer than the
    /// text read so far, and then starts at 0.
    #[inline]
    pub fn confirm(&self, keyword: KeywordId, text: &[u8], end: usize) -> Option<Match> {
        let start = end.saturating_sub(self.length(keyword));
        let differences = self.case_vector(keyword).map_or(0, |vector| {
            vector.iter().zip(&text[start..end]).fold(0, |differences, (bit, byte)| differences | (bit ^ byte))
        });
        (differences & CASE_BIT == 0).then_some(Match { keyword, start, end })
    }

    /// The case bits that a flow saves, so that a keyword which began in an earlier packet can be checked.
    pub fn flow_state(&self) -> (u64, &'static str) {
        let checked = self.records.iter().filter(|&&(_, start)| start != NO_VECTOR);
        (checked.map(|&(length, _)| u64::from(length) - 1).max().unwrap_or(0), "the letter case of the last bytes")
    }

    /// The ledger lines for the lengths and the case vectors. A pointer counts from 1, and 0 is no vector.
    pub fn ledger_lines(&self) -> [Table; 3] {
        let longest = self.records.iter().map(|&(length, _)| length as usize).max().unwrap_or(0);
        let pointers = if self.vectors.is_empty() { 0 } else { self.records.len() };
        [
            Table::new(LENGTHS, Kind::Ram, self.records.len(), "keyword", bits(longest + 1)),
            Table::new(CASE_POINTERS, Kind::Ram, pointers, "keyword", bits(self.vectors.len() + 1)),
            Table::new(CASE_VECTORS, Kind::Ram, self.vectors.len(), "byte", 1),
        ]
    }
}

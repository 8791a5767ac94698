//! What [`crate::naming`] does, in fewer bits: only a keyword that mixes letter cases has a vector, of its letters.

use super::{BitWriter, Bits, Numbers, SparseVector};
use crate::ledger::{Kind, Table};
use crate::naming::{CASE_POINTERS, CASE_VECTORS, LENGTHS};
use crate::print::{counted, grouped};
use crate::{KeywordId, Keywords, Match};

/// The ledger's name for whether a keyword takes any letter case, small letters, capitals or a mixture.
pub const CASE_KINDS: &str = "Case kinds";

const LENGTH: usize = 0;
const KIND: usize = 1;

const ANY: usize = 0;
const SMALL: usize = 1;
const CAPITALS: usize = 2;
const MIXED: usize = 3;

/// Each keyword's length and letter case, in an order of the design's choosing.
#[derive(Clone, Debug)]
pub struct Names {
    records: Numbers<2>,
    /// A one for each row that mixes cases. Its rank is a row of `starts`.
    mixed: SparseVector,
    starts: Numbers<1>,
    /// A one for each capital.
    vectors: Bits,
}

impl Names {
    pub(crate) fn new(keywords: &Keywords, order: impl Iterator<Item = KeywordId>) -> Self {
        let mut records = Vec::new();
        let mut mixed = Vec::new();
        let mut starts = Vec::new();
        let mut vectors = BitWriter::default();
        for keyword in order.map(|id| keywords.get(id)) {
            let letters = keyword.bytes.iter().filter(|byte| byte.is_ascii_alphabetic());
            let kind_of = |letter: &u8| if letter.is_ascii_uppercase() { CAPITALS } else { SMALL };
            let is_checked = keywords.folds() && !keyword.nocase;
            let kind = if is_checked { letters.clone().fold(ANY, |kind, letter| kind | kind_of(letter)) } else { ANY };
            if kind == MIXED {
                mixed.push(records.len() as u32);
                starts.push([vectors.len()]);
                letters.for_each(|letter| vectors.push(letter.is_ascii_uppercase().into(), 1));
            }
            records.push([keyword.bytes.len(), kind]);
        }
        Self {
            mixed: SparseVector::new(records.len(), &mixed),
            records: Numbers::new(records.into_iter()),
            starts: Numbers::new(starts.into_iter()),
            vectors: vectors.finish(),
        }
    }

    /// The length of the keyword in a row.
    pub fn length(&self, row: usize) -> usize {
        self.records.get(row, LENGTH)
    }

    /// The match of the keyword in `row` at the end of `read`, unless its case is wrong. A broken engine's hit may be
    /// longer than that, and then starts at 0.
    #[inline]
    pub(crate) fn confirm(&self, row: usize, keyword: KeywordId, read: &[u8]) -> Option<Match> {
        let start = read.len().saturating_sub(self.length(row));
        let found = &read[start..];
        let is_right = match self.records.get(row, KIND) {
            ANY => true,
            SMALL => !found.iter().any(u8::is_ascii_uppercase),
            CAPITALS => !found.iter().any(u8::is_ascii_lowercase),
            _ => {
                let vector = self.starts.get(self.mixed.rank(row).before, 0)..self.vectors.len();
                let letters = found.iter().filter(|byte| byte.is_ascii_alphabetic());
                letters.zip(vector).all(|(letter, bit)| letter.is_ascii_uppercase() == self.vectors.get(bit))
            }
        };
        is_right.then_some(Match { keyword, start, end: read.len() })
    }

    /// See [`crate::naming::Naming::flow_state`].
    pub(crate) fn flow_state(&self) -> (u64, &'static str) {
        let checked = (0..self.records.rows()).filter(|&row| self.records.get(row, KIND) != ANY);
        (checked.map(|row| self.length(row) as u64 - 1).max().unwrap_or(0), "the letter case of the last bytes")
    }

    pub(crate) fn ledger_lines(&self) -> [Table; 4] {
        let starts = self.starts.ledger_line(0, CASE_POINTERS, "keyword of mixed case");
        let marks = self.mixed.bits.len() as u64;
        let arithmetic = format!(
            "{} of mixed case × {} + {} that say which they are",
            counted(starts.rows, "keyword"),
            counted(starts.width, "bit"),
            grouped(marks)
        );
        [
            self.records.ledger_line(LENGTH, LENGTHS, "keyword"),
            self.records.ledger_line(KIND, CASE_KINDS, "keyword"),
            Table { bits: starts.bits + marks, arithmetic, ..starts },
            Table::new(CASE_VECTORS, Kind::Ram, self.vectors.len(), "letter", 1),
        ]
    }
}

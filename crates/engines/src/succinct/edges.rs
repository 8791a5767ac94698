//! The goto function as one bit vector a letter, with a one for each state that has an edge on it.
//!
//! States that end in one letter have numbers in a row, in the order of their parents. So an edge leads to the
//! letter's first state, plus the ones before its own.

use crate::StateId;
use crate::ledger::{Kind, Table};
use crate::packed::{BitWriter, Bits, Numbers, SparseLayout};
use crate::print::{counted, grouped};
use std::ops::Range;

/// The ledger's name for the letters' vectors.
pub const VECTORS: &str = "Goto vectors";
/// The ledger's name for the counts that rank starts from.
pub const INDEX: &str = "Goto index";
/// The ledger's name for each letter's first state, and where its vector is.
pub const LETTERS: &str = "Letter table";

const FIRST: usize = 0;
const START: usize = 1;
const LOW_WIDTH: usize = 2;
/// A copy of the vector's first bit, which is the one that is asked for most.
const FROM_ROOT: usize = 3;

/// The vectors of all letters, end to end.
#[derive(Debug)]
pub struct Edges {
    bits: Bits,
    /// A row for each byte from the lowest letter to the highest, and one that ends the last.
    letters: Numbers<4>,
    lowest: u8,
    states: usize,
}

impl Edges {
    /// `edges` has the letter and the parent of each state but the root, in order.
    pub(super) fn new(edges: &[(u8, u32)]) -> Self {
        let states = edges.len() + 1;
        let [lowest, highest] = [edges.first(), edges.last()].map(|edge| edge.map_or(0, |edge| edge.0));
        let parents: Vec<u32> = edges.iter().map(|edge| edge.1).collect();
        let mut writer = BitWriter::default();
        let mut rows = Vec::new();
        let mut done = 0;
        for letter in lowest..=highest {
            let end = edges.partition_point(|edge| edge.0 <= letter);
            let layout = SparseLayout::write(&mut writer, states, &parents[done..end]);
            rows.push([1 + done, layout.start, layout.low_width, usize::from(parents[done..end].first() == Some(&0))]);
            done = end;
        }
        rows.push([states, writer.len(), 0, 0]);
        Self { bits: writer.finish(), letters: Numbers::new(rows.into_iter()), lowest, states }
    }

    #[inline(always)]
    fn row(&self, letter: u8) -> Option<usize> {
        Some(usize::from(letter.checked_sub(self.lowest)?)).filter(|row| row + 1 < self.letters.rows())
    }

    /// The state of a letter alone, if a keyword starts with it.
    #[inline(always)]
    pub fn child_of_root(&self, letter: u8) -> Option<StateId> {
        let row = self.row(letter).filter(|&row| self.letters.get(row, FROM_ROOT) == 1)?;
        Some(StateId::at(self.letters.get(row, FIRST)))
    }

    /// A letter's first state and its vector, if any keyword has it.
    #[inline(always)]
    pub fn vector(&self, letter: u8) -> Option<(StateId, SparseLayout)> {
        let row = self.row(letter)?;
        let first = self.letters.get(row, FIRST);
        let ones = self.letters.get(row + 1, FIRST) - first;
        let [start, low_width] = [START, LOW_WIDTH].map(|column| self.letters.get(row, column));
        (ones > 0).then_some((StateId::at(first), SparseLayout { start, length: self.states, ones, low_width }))
    }

    /// The bits that the vectors lie in.
    #[inline]
    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    /// How many states there are.
    pub fn states(&self) -> usize {
        self.states
    }

    /// The letters that have vectors, ascending.
    pub fn letters(&self) -> impl Iterator<Item = u8> + '_ {
        (0..=255).filter(|&letter| self.vector(letter).is_some())
    }

    pub(super) fn ledger_lines(&self) -> [Table; 3] {
        let layouts = || self.letters().filter_map(|letter| Some(self.vector(letter)?.1));
        let sum = |part: fn(&SparseLayout) -> Range<usize>| layouts().map(|one| part(&one).len()).sum::<usize>();
        let [index, high, low] = [SparseLayout::index, SparseLayout::high, SparseLayout::low].map(sum);
        let edges = self.states - 1;
        let line = |name, bits: usize| Table {
            bits: bits as u64,
            ..Table::new(name, Kind::Ram, edges, "edge", bits.div_ceil(edges.max(1)) as u64)
        };
        let vectors = format!(
            "{} + {}, for {} on {}",
            counted(high, "high bit"),
            counted(low, "low bit"),
            counted(edges, "edge"),
            counted(layouts().count(), "letter")
        );
        let buckets = grouped(layouts().map(|layout| layout.buckets()).sum::<usize>());
        [
            line(VECTORS, high + low).because(vectors).in_paper(),
            line(INDEX, index).because(format!("running counts of the ones in {buckets} buckets")),
            self.letters.whole_ledger_line(LETTERS, "row"),
        ]
    }
}

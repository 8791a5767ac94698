//! The output function as a tree of the keywords, in which a keyword's parent is its longest suffix among them.
//!
//! The states that end in a keyword have numbers in a row. So each keyword is a pair of parentheses around a stretch of
//! the states, and a state reports those that are open where it stands.

use crate::automaton::Automaton;
use crate::ledger::{Kind, Table};
use crate::packed::{Numbers, Opening, Parentheses, SparseVector};
use crate::print::counted;
use crate::{KeywordId, StateId};
use std::iter::successors;

/// The ledger's name for the keywords' parentheses.
pub const TREE: &str = "Output tree";
/// The ledger's name for their index.
pub const INDEX: &str = "Output index";
/// The ledger's name for where they stand among the states.
pub const PLACES: &str = "Output places";
/// The ledger's name for the keyword of each pair.
pub const NUMBERS: &str = "Keyword numbers";

/// The keywords' tree. Its root is no keyword, so a keyword's row is one less than its node.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reports {
    /// The tree.
    pub tree: Parentheses,
    /// For each parenthesis but the root's, the first state after it.
    pub places: SparseVector,
    keywords: Numbers<1>,
}

impl Reports {
    /// `tour` has each state as the failure tree's parentheses open and close it.
    pub(super) fn new(automaton: &Automaton, tour: &[(StateId, bool)]) -> Self {
        let mut opens = vec![true];
        let mut places = Vec::new();
        let mut keywords = Vec::new();
        let mut opened = 0;
        for &(state, is_open) in tour {
            for keyword in automaton.own_outputs(state).iter().rev() {
                opens.push(is_open);
                places.push(opened);
                keywords.extend(is_open.then_some([keyword.index()]));
            }
            opened += u32::from(is_open);
        }
        Self {
            tree: Parentheses::new(opens.into_iter().chain([false])),
            places: SparseVector::new(automaton.state_count() + 1, &places),
            keywords: Numbers::new(keywords.into_iter()),
        }
    }

    /// Where a state stands among the parentheses.
    #[inline(always)]
    pub fn place(&self, state: StateId) -> Opening {
        self.tree.at(1 + self.places.rank(state.index() + 1).before)
    }

    /// The keywords' parentheses that are open at a place, the longest keyword's first.
    #[inline]
    pub fn around(&self, place: Opening) -> impl Iterator<Item = Opening> + '_ {
        let outer = |inner: &Opening| (inner.depth > 1).then(|| self.tree.enclosing(*inner));
        successors(outer(&place), outer)
    }

    /// The keyword in a row.
    #[inline]
    pub fn keyword(&self, row: usize) -> KeywordId {
        KeywordId::at(self.keywords.get(row, 0))
    }

    pub(super) fn ledger_lines(&self) -> [Table; 4] {
        let [tree, index] = self.tree.ledger_lines([TREE, INDEX], "pair");
        let layout = self.places.layout;
        let bits = self.places.bits.len();
        let places = Table::new(PLACES, Kind::Ram, layout.ones, "place", bits.div_ceil(layout.ones.max(1)) as u64);
        let [high, low] =
            [(layout.high(), "high bit"), (layout.low(), "low bit")].map(|(part, bit)| counted(part.len(), bit));
        let arithmetic =
            format!("{high} + {low} + {} of index, for {}", layout.index().len(), counted(layout.ones, "place"));
        let places = Table { bits: bits as u64, arithmetic, ..places };
        [tree, places.in_paper(), index, self.keywords.ledger_line(0, NUMBERS, "keyword")]
    }
}

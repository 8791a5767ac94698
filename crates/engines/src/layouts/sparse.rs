//! Only the edges that exist, and a failure link a state.

use super::{Place, Storage};
use crate::StateId;
use crate::automaton::Automaton;
use crate::ledger::{Kind, Table, bits};
use crate::print::counted;
use std::ops::Range;

/// All goto edges in one array, sorted by state and then by byte.
#[non_exhaustive]
#[derive(Debug)]
pub struct Sparse {
    /// For each state, where its edges start; they end where the next state's do.
    pub starts: Vec<u32>,
    /// Each edge's byte and target.
    pub edges: Vec<(u8, Place)>,
    /// Each state's failure link.
    pub failures: Vec<Place>,
}

impl Sparse {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let mut starts = Vec::new();
        let mut edges = Vec::new();
        for state in automaton.states() {
            starts.push(edges.len() as u32);
            edges.extend(automaton.edges(state).map(|(byte, child)| (byte, child.0)));
        }
        Self { starts, edges, failures: automaton.states().map(|state| automaton.failure(state).0).collect() }
    }

    /// Where a state's edges are.
    #[inline]
    pub fn edges_of(&self, place: Place) -> Range<usize> {
        let end = self.starts.get(place as usize + 1).map_or(self.edges.len(), |&end| end as usize);
        self.starts[place as usize] as usize..end
    }
}

impl Storage for Sparse {
    #[inline]
    fn goto(&self, place: Place, byte: u8) -> Option<Place> {
        let edges = &self.edges[self.edges_of(place)];
        edges.binary_search_by_key(&byte, |&(byte, _)| byte).ok().map(|index| edges[index].1)
    }

    fn failure(&self, place: Place) -> Place {
        self.failures[place as usize]
    }

    fn state(&self, place: Place) -> StateId {
        StateId(place)
    }

    fn place(&self, state: StateId) -> Place {
        state.0
    }

    fn ledger_lines(&self) -> Vec<Table> {
        let states = self.failures.len();
        let s = bits(self.failures.len());
        let arithmetic = format!("{} × (8 + {s}) bits", counted(self.edges.len(), "edge"));
        vec![
            Table::new("Goto edges", Kind::Ram, self.edges.len(), "edge", 8 + s).because(arithmetic).in_paper(),
            Table::new("Failure links", Kind::Ram, states, "state", s).in_paper(),
            Table::new("Edge starts", Kind::Ram, states, "state", s),
        ]
    }
}

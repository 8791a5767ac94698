//! A 256-bit map a state, with its children side by side so that a population count finds one.

use super::{Numbering, Place, Storage};
use crate::StateId;
use crate::automaton::Automaton;
use crate::ledger::{Kind, Table, bits};

/// The bytes for which a state has edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteMap([u64; 4]);

impl ByteMap {
    pub(super) fn of(automaton: &Automaton, state: StateId) -> Self {
        let mut map = Self::default();
        automaton.edges(state).for_each(|(byte, _)| map.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        map
    }

    /// Whether the byte's bit is set.
    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    /// The bits that are set before the byte's.
    #[inline]
    pub fn rank(&self, byte: u8) -> u32 {
        let (before, rest) = self.0.split_at(usize::from(byte / 64));
        before.iter().map(|word| word.count_ones()).sum::<u32>() + (rest[0] & ((1 << (byte % 64)) - 1)).count_ones()
    }
}

/// A state's record.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// A bit for each byte that has an edge.
    pub map: ByteMap,
    /// Its children lie side by side from here, in the order of their bytes.
    pub first_child: Place,
    /// Its failure link.
    pub failure: Place,
}

/// Nodes in breadth-first order, which puts siblings side by side.
#[derive(Debug)]
pub struct Bitmap {
    /// The memory, by address.
    pub nodes: Vec<Node>,
    numbering: Numbering,
}

impl Bitmap {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let numbering = Numbering::new(automaton.breadth_first().to_vec());
        let nodes = numbering.states.iter().map(|&state| Node {
            map: ByteMap::of(automaton, state),
            first_child: automaton.children(state).first().map_or(0, |&child| numbering.place(child)),
            failure: numbering.place(automaton.failure(state)),
        });
        Self { nodes: nodes.collect(), numbering }
    }
}

impl Storage for Bitmap {
    #[inline]
    fn goto(&self, place: Place, byte: u8) -> Option<Place> {
        let node = &self.nodes[place as usize];
        node.map.has(byte).then(|| node.first_child + node.map.rank(byte))
    }

    fn failure(&self, place: Place) -> Place {
        self.nodes[place as usize].failure
    }

    fn state(&self, place: Place) -> StateId {
        self.numbering.states[place as usize]
    }

    fn place(&self, state: StateId) -> Place {
        self.numbering.place(state)
    }

    fn ledger_lines(&self) -> Vec<Table> {
        let nodes = self.nodes.len();
        let s = bits(self.nodes.len());
        [("Byte maps", 256), ("First children", s), ("Failure links", s)]
            .map(|(name, width)| Table::new(name, Kind::Ram, nodes, "node", width).in_paper())
            .into()
    }
}

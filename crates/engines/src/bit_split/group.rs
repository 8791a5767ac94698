//! The machines that share some keywords, and the AND of their vectors.

use super::machine::{Machine, Slice};
use super::tiles::Plan;
use crate::trie::Trie;
use crate::{KeywordId, Keywords, StateId, Unobserved};
use std::sync::OnceLock;

/// Some keywords, with a machine for each slice of a byte.
#[derive(Debug)]
pub struct Group {
    members: Vec<KeywordId>,
    trie: Trie,
    ends: Vec<StateId>,
    machines: Vec<Machine>,
    longest: usize,
    tile: Option<usize>,
    vector_bits: usize,
    fused: OnceLock<Fused>,
}

/// A group's tables in one array, for bulk scans. A cell's lower half is where the next state's row starts; its upper
/// half is that state's vector folded to 32 bits, so one read serves both.
#[derive(Debug)]
struct Fused {
    cells: Vec<u64>,
    roots: Vec<usize>,
}

impl Group {
    /// `widest` is the size of the largest group.
    pub(super) fn build(keywords: &Keywords, members: Vec<KeywordId>, plan: Plan, widest: usize) -> Self {
        let spellings = members.iter().map(|&id| (id, keywords.pattern(id).iter().copied()));
        let trie = Trie::build(spellings, &mut Unobserved);
        // Keywords enter in sorted order, so their states ascend.
        let ends: Vec<_> = trie.states().flat_map(|state| trie.own_outputs(state).iter().map(move |_| state)).collect();
        let machines: Vec<_> =
            Slice::all(plan.bits).map(|slice| Machine::build(&trie, &ends, slice, &mut Unobserved)).collect();
        let longest = ends.iter().map(|&end| trie.depth(end)).max().unwrap_or(0);
        let states = machines.iter().map(Machine::state_count).max().unwrap_or(0);
        let tile = plan.tile.map(|tile| if states <= tile { tile } else { states.next_power_of_two() });
        let vector_bits = if tile.is_some() { plan.size.unwrap_or(widest) } else { members.len() };
        Self { members, trie, ends, machines, longest, tile, vector_bits, fused: OnceLock::new() }
    }

    /// Its keywords, in the order of the vectors' bits.
    pub fn members(&self) -> &[KeywordId] {
        &self.members
    }

    /// The ordinary trie that its machines were projected from. A scan does not read it.
    pub fn trie(&self) -> &Trie {
        &self.trie
    }

    /// The state of that trie at which each member ends.
    pub fn ends(&self) -> &[StateId] {
        &self.ends
    }

    /// Its machines, the one for the lowest bits first.
    #[inline]
    pub fn machines(&self) -> &[Machine] {
        &self.machines
    }

    /// The length of its longest keyword.
    pub fn longest(&self) -> usize {
        self.longest
    }

    /// The rows of each machine's memory. A pointer has `bits(rows)` bits, and rows past the last state are zero.
    pub fn rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.machines.iter().map(|machine| self.tile.unwrap_or(machine.state_count()))
    }

    /// The width of a stored vector: a fixed tile has room for a full group.
    pub fn vector_bits(&self) -> usize {
        self.vector_bits
    }

    /// Names each keyword in the AND of the vectors of `states`, one for each of the first machines.
    #[inline]
    pub(super) fn agree(&self, states: &[StateId], mut name: impl FnMut(KeywordId)) {
        for (word, members) in self.members.chunks(64).enumerate() {
            let mut agreed = u64::MAX;
            for (machine, &state) in self.machines.iter().zip(states) {
                agreed &= machine.vector(state)[word];
                if agreed == 0 {
                    break;
                }
            }
            while agreed != 0 {
                name(members[agreed.trailing_zeros() as usize]);
                agreed &= agreed - 1;
            }
        }
    }

    /// Gives each keyword that the machines agree on in a folded text, with its end.
    pub(super) fn scan(&self, text: &[u8], hit: &mut impl FnMut(KeywordId, usize)) {
        match self.machines.len() {
            8 => self.scan_with::<8>(text, hit),
            4 => self.scan_with::<4>(text, hit),
            _ => self.scan_with::<2>(text, hit),
        }
    }

    fn scan_with<const MACHINES: usize>(&self, text: &[u8], hit: &mut impl FnMut(KeywordId, usize)) {
        let Fused { cells, roots } = self.fused.get_or_init(|| self.fuse());
        let bits = 8 / MACHINES;
        let mut rows: [usize; MACHINES] = std::array::from_fn(|machine| roots[machine]);
        for (offset, &byte) in text.iter().enumerate() {
            let mut agreed = u64::MAX;
            for (machine, row) in rows.iter_mut().enumerate() {
                let cell = cells[*row + (usize::from(byte) >> (machine * bits) & ((1 << bits) - 1))];
                *row = cell as u32 as usize;
                agreed &= cell;
            }
            if agreed >> 32 != 0 {
                let states: [StateId; MACHINES] = std::array::from_fn(|at| StateId::at((rows[at] - roots[at]) >> bits));
                self.agree(&states, |keyword| hit(keyword, offset + 1));
            }
        }
    }

    fn fuse(&self) -> Fused {
        let mut cells = Vec::new();
        let mut roots = Vec::new();
        for machine in &self.machines {
            let root = cells.len();
            let slice = machine.slice();
            let arrival = |state: StateId| {
                let folded = machine.vector(state).iter().fold(0, |folded, word| folded | word | word << 32);
                folded >> 32 << 32 | (root + (state.index() << slice.bits)) as u64
            };
            let arrivals: Vec<u64> = machine.states().map(arrival).collect();
            for state in machine.states() {
                cells.extend((0..slice.letters()).map(|letter| arrivals[machine.next(state, letter as u8).index()]));
            }
            roots.push(root);
        }
        Fused { cells, roots }
    }
}

//! The stateful Bloom pre-filter, and the tables of first bytes for strings that it cannot hold.

use super::bytes::ByteSet;
use super::graphs::{Edge, Graphs};
use super::tree::Look;
use crate::StateId;

/// Bits in each array for a head, at least.
const BITS_A_HEAD: usize = 16;

/// How the strings of one graph can start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Heads {
    /// It has a head in the Bloom arrays.
    pub hashed: bool,
    /// The first bytes of its strings that are shorter than the window, or hold a class within it.
    pub first_bytes: ByteSet,
    /// It has a string that is tried only at the start of the text.
    pub anchored: bool,
    /// It has something to do before any byte is read, so every offset concerns it.
    pub eager: bool,
}

/// Where the window stands, and what earlier queries ruled out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    /// The offset of its first byte.
    pub start: usize,
    /// Bit j is clear if no string can have the window's last block at its offset j.
    pub master: u32,
}

/// One query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Query {
    /// The window that is asked about.
    pub before: Window,
    /// The bit that is read in each array.
    pub slot: usize,
    /// Bit j is the answer of array j.
    pub answers: u32,
    /// A string may start where the window did.
    pub suspect: bool,
    /// The window once it has moved on.
    pub after: Window,
}

/// The pre-filter of all graphs.
#[derive(Clone, Debug)]
pub struct Filter {
    /// The thesis's m.
    pub window: usize,
    /// The thesis's k.
    pub block: usize,
    /// Bit j of a slot belongs to array j, so that one read asks all arrays. Empty if no head is hashed.
    pub slots: Vec<u16>,
    /// The distinct heads that are hashed, in lower case.
    pub hashed: Vec<Vec<u8>>,
    /// For each graph.
    pub heads: Vec<Heads>,
}

impl Filter {
    pub(super) fn new(graphs: &Graphs, window: usize, block: usize) -> Self {
        let block = block.min(window);
        let mut filter = Self { window, block, slots: Vec::new(), hashed: Vec::new(), heads: Vec::new() };
        for graph in &graphs.graphs {
            let heads = filter.collect(graphs, graph.root());
            filter.heads.push(heads);
        }
        filter.hashed.sort_unstable();
        filter.hashed.dedup();
        if !filter.hashed.is_empty() {
            filter.slots = vec![0; (filter.hashed.len() * BITS_A_HEAD).next_power_of_two().max(32)];
        }
        for (array, block) in filter.hashed.iter().flat_map(|head| head.windows(block).enumerate()) {
            let slot = filter.slot(block);
            filter.slots[slot] |= 1 << array;
        }
        filter
    }

    /// A head ends early at a class, or at a state with a duty, after which the text may go any way.
    fn collect(&mut self, graphs: &Graphs, root: StateId) -> Heads {
        let mut heads = Heads::default();
        let mut stack = vec![(root, Vec::new(), None)];
        while let Some((state, mut head, mut first)) = stack.pop() {
            let mut is_short = graphs.duty(state).is_some();
            match graphs.states[state.index()].edge {
                Edge::Look(Look::Start) if first.is_none() => {
                    heads.anchored = true;
                    continue;
                }
                Edge::Byte(class) => {
                    let class = graphs.class(class);
                    first = first.or(Some(*class));
                    head.extend(class.literal().map(|byte| byte.to_ascii_lowercase()));
                    is_short |= class.literal().is_none();
                }
                _ => {}
            }
            match first {
                _ if head.len() == self.window => {
                    heads.hashed = true;
                    self.hashed.push(head);
                }
                Some(first) if is_short => heads.first_bytes = heads.first_bytes.union(first),
                _ => {
                    heads.eager |= is_short;
                    stack.extend(graphs.children(state).iter().map(|&child| (child, head.clone(), first)));
                }
            }
        }
        heads
    }

    /// The number of arrays: m − k + 1.
    #[inline]
    pub fn arrays(&self) -> usize {
        self.window - self.block + 1
    }

    /// The bit of each array that a block hashes to. Letter case is ignored.
    #[inline]
    pub fn slot(&self, block: &[u8]) -> usize {
        let key = block.iter().fold(0u64, |key, byte| key << 8 | u64::from(byte.to_ascii_lowercase()));
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.slots.len().ilog2())) as usize
    }

    /// The window at the start of a text.
    pub(super) fn start(&self) -> Window {
        Window { start: 0, master: (1 << self.arrays()) - 1 }
    }

    /// Whether a window here has anything to ask.
    #[inline]
    pub fn can_query(&self, start: usize, text: &[u8]) -> bool {
        !self.slots.is_empty() && self.window <= text.len().saturating_sub(start)
    }

    #[inline]
    pub(super) fn query(&self, before: Window, text: &[u8]) -> Query {
        let end = before.start + self.window;
        let last = self.arrays() - 1;
        let slot = self.slot(&text[end - self.block..end]);
        let answers = u32::from(self.slots[slot]);
        let master = before.master & answers;
        let later = master & !(1 << last);
        let advance = later.checked_ilog2().map_or(last + 1, |nearest| last - nearest as usize);
        let after = Window { start: before.start + advance, master: later << advance | ((1 << advance) - 1) };
        Query { before, slot, answers, suspect: master >> last == 1, after }
    }
}

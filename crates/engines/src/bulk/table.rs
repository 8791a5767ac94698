//! The next-move table, laid out for speed, and the lanes that run on it.
//!
//! It is stored column by column, with the states breadth first. The few states that a text keeps visiting then share
//! cache lines, and a lookup needs no multiplication. States with outputs come last, so one comparison finds them.

use super::BLOCK;
use crate::StateId;
use crate::automaton::Automaton;
use crate::next_move::byte_columns;
use std::hint::black_box;
use wide::{i16x8, i32x4};

/// A state's number in the table.
pub trait Id: Copy + Default + Eq {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
    /// A bit for each of the states that is past `last`.
    fn past(states: &[Self; 64], last: Self) -> u64;
}

impl Id for u16 {
    fn at(index: usize) -> Self {
        index as Self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.into()
    }

    #[inline(always)]
    fn past(states: &[Self; 64], last: Self) -> u64 {
        // The comparison is signed, so both sides have their top bits flipped.
        let flip = i16x8::splat(i16::MIN);
        let last = i16x8::splat(last as i16 ^ i16::MIN);
        (0..).step_by(8).zip(states.as_chunks::<8>().0).fold(0, |mask, (shift, some)| {
            mask | u64::from((i16x8::new(some.map(|state| state as i16)) ^ flip).simd_gt(last).to_bitmask()) << shift
        })
    }
}

impl Id for u32 {
    fn at(index: usize) -> Self {
        index as Self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn past(states: &[Self; 64], last: Self) -> u64 {
        let last = i32x4::splat(last as i32);
        (0..).step_by(4).zip(states.as_chunks::<4>().0).fold(0, |mask, (shift, some)| {
            mask | u64::from(i32x4::new(some.map(|state| state as i32)).simd_gt(last).to_bitmask()) << shift
        })
    }
}

#[derive(Debug)]
pub struct Table<I> {
    /// For each byte, where its column starts. Each has room for every state.
    columns: [u32; 256],
    /// Every entry is a state.
    entries: Vec<I>,
    depths: Vec<u32>,
    /// The last state without outputs.
    last_quiet: I,
}

impl<I: Id> Table<I> {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns) + size_of_val(&self.entries[..]) + size_of_val(&self.depths[..])
    }

    /// The table, and the states with outputs in their new order. `I` must be wide enough for the states.
    pub fn new(automaton: &Automaton, folds: bool, budget: u64) -> Option<(Self, Vec<StateId>)> {
        let (classes, width) = byte_columns(automaton);
        // An odd number of cache lines a column spreads the columns' busy heads over the cache.
        let height = (automaton.state_count().div_ceil(32) | 1) * 32;
        ((height as u64 * width as u64) * size_of::<I>() as u64 <= budget.min(1 << 31)).then_some(())?;

        let order = automaton.breadth_first();
        let (quiet, matching): (Vec<StateId>, _) =
            order.iter().partition(|&&state| automaton.outputs(state).next().is_none());
        let mut ids = vec![I::default(); order.len()];
        let mut depths = Vec::with_capacity(order.len());
        for (index, &state) in quiet.iter().chain(&matching).enumerate() {
            ids[state.index()] = I::at(index);
            depths.push(automaton.depth(state) as u32);
        }
        let failures: Vec<(I, I)> =
            order.iter().map(|&state| (ids[state.index()], ids[automaton.failure(state).index()])).collect();
        let mut edges = vec![Vec::new(); width];
        for (turn, &state) in order.iter().enumerate() {
            for (byte, target) in automaton.edges(state) {
                edges[usize::from(classes[usize::from(byte)])].push((turn, ids[target.index()]));
            }
        }
        let mut entries = vec![I::default(); height * width];
        for (column, edges) in entries.chunks_mut(height).zip(edges) {
            let inherit = |column: &mut [I], turns: &[(I, I)]| {
                turns.iter().for_each(|&(state, failure)| column[state.index()] = column[failure.index()]);
            };
            // The states before the first edge all lead to the root.
            let mut done = edges.first().map_or(order.len(), |edge| edge.0);
            for (turn, target) in edges {
                inherit(column, &failures[done..turn]);
                column[failures[turn].0.index()] = target;
                done = turn + 1;
            }
            inherit(column, &failures[done..]);
        }
        let class = |byte: u8| classes[usize::from(if folds { byte.to_ascii_lowercase() } else { byte })];
        let columns = std::array::from_fn(|byte| u32::from(class(byte as u8)) * height as u32);
        Some((Self { columns, entries, depths, last_quiet: I::at(quiet.len() - 1) }, matching))
    }

    #[inline(always)]
    pub fn next(&self, state: I, byte: u8) -> I {
        self.entries[self.columns[usize::from(byte)] as usize + state.index()]
    }

    #[inline(always)]
    pub fn depth(&self, state: I) -> usize {
        self.depths[state.index()] as usize
    }

    /// The first state with outputs.
    #[inline(always)]
    pub fn first_matching(&self) -> usize {
        self.last_quiet.index() + 1
    }

    /// Each byte's column.
    pub fn columns(&self) -> Columns<'_, I> {
        Columns(self.columns.map(|start| &self.entries[start as usize..][..self.depths.len()]))
    }

    /// A bit for each of the states that has outputs.
    #[inline(always)]
    pub fn matching(&self, states: &[I; 64]) -> u64 {
        I::past(states, self.last_quiet)
    }
}

/// For each byte, an entry for every state. Every entry is a state.
pub struct Columns<'a, I>([&'a [I]; 256]);

impl<I: Id> Columns<'_, I> {
    /// Writes the state after each byte of a block that is entered in `entering`.
    #[inline(never)]
    #[allow(unsafe_code, reason = "a bounds check on each byte slows the lanes")]
    pub fn interleave<const LANES: usize>(&self, block: &[u8; BLOCK], entering: I, states: &mut [I; BLOCK]) {
        const UNROLLED: usize = 4;
        let mut lanes = [0; LANES];
        let stretch = BLOCK / LANES;
        for first in (0..stretch).step_by(UNROLLED) {
            // Hiding these two keeps the lanes' offsets as constants, which Wasm's loads and stores add for nothing.
            let bytes = black_box(&block[first..]);
            let written = black_box(&mut states[first..]);
            let bytes = &bytes[..BLOCK - stretch + UNROLLED];
            let written = &mut written[..BLOCK - stretch + UNROLLED];
            for (lane, state) in lanes.iter_mut().enumerate() {
                for offset in (lane * stretch..).take(UNROLLED) {
                    // SAFETY: `state` is the root or an entry, and each column has an entry for every state.
                    *state = unsafe { self.0[usize::from(bytes[offset])].get_unchecked(*state) }.index();
                    written[offset] = I::at(*state);
                }
            }
        }
        // Each lane began at the root. The true state is carried into its stretch until the two agree, which takes no
        // more bytes than a keyword has.
        for start in (0..BLOCK).step_by(stretch) {
            let mut state = if start == 0 { entering } else { states[start - 1] };
            for (&byte, guessed) in block[start..start + stretch].iter().zip(&mut states[start..]) {
                state = self.0[usize::from(byte)][state.index()];
                if std::mem::replace(guessed, state) == state {
                    break;
                }
            }
        }
    }
}

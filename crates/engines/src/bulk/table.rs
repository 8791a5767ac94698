//! The next-move table, laid out for speed, and the lanes that run on it.
//!
//! It is stored column by column, with the states breadth first. The few states that a text keeps visiting then share
//! cache lines, and a lookup needs no multiplication. States with outputs come last, so one comparison finds them.
//! Keywords of one byte do not count as outputs.

use super::{BLOCK, SHORT_BLOCK, hidden_in_wasm};
use crate::StateId;
use crate::automaton::Automaton;
use crate::next_move::byte_columns;
use wide::bytemuck::Pod;
use wide::{i16x8, i32x4};

/// The bytes that a lane reads in its turn. Wasm has too few registers for all lanes, so its turns are longer.
const UNROLLED: usize = if cfg!(target_arch = "wasm32") { 4 } else { 1 };
/// The least that a lane reads of the stretch before its own.
const OVERLAP: usize = 3;

/// A state's number in the table.
pub trait Id: Pod + Default + Eq {
    /// The most states that it can number.
    const COUNT: usize;
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
    /// A bit for each of the states that is past `last`.
    fn past(states: &[Self; 64], last: Self) -> u64;
}

impl Id for u16 {
    const COUNT: usize = 1 << 16;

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
    const COUNT: usize = i32::MAX as usize;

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

    /// The most states that fit in `budget` bytes.
    pub fn capacity(automaton: &Automaton, budget: u64) -> usize {
        let column = budget.min(1 << 31) / (byte_columns(automaton).1 * size_of::<I>()) as u64;
        let lines = (column as usize / 32).checked_sub(1).map_or(0, |lines| lines & !1 | 1);
        (32 * lines).min(I::COUNT)
    }

    /// The table of `order`, which are all states up to some depth, breadth first. Also gives those that need a look
    /// when they are reached, in their new order: those with outputs and, if deeper ones are left out, the deepest.
    pub fn new(automaton: &Automaton, order: &[StateId], folds: bool) -> (Self, Vec<StateId>) {
        let (classes, width) = byte_columns(automaton);
        // An odd number of cache lines a column spreads the columns' busy heads over the cache.
        let height = (order.len().div_ceil(32) | 1) * 32;
        let left_out = automaton.breadth_first().get(order.len());
        let is_deepest = |state| left_out.is_some_and(|&next| automaton.depth(state) + 1 == automaton.depth(next));
        let has_outputs = |state| {
            let longest =
                if automaton.own_outputs(state).is_empty() { automaton.output_link(state) } else { Some(state) };
            longest.is_some_and(|longest| automaton.depth(longest) > 1)
        };
        let (matching, quiet): (Vec<StateId>, Vec<_>) =
            order.iter().partition(|&&state| has_outputs(state) || is_deepest(state));
        let mut ids = vec![I::default(); automaton.state_count()];
        let mut depths = Vec::with_capacity(order.len());
        for (index, &state) in quiet.iter().chain(&matching).enumerate() {
            ids[state.index()] = I::at(index);
            depths.push(automaton.depth(state) as u32);
        }
        let failures: Vec<(I, I)> =
            order.iter().map(|&state| (ids[state.index()], ids[automaton.failure(state).index()])).collect();
        let mut edges = vec![Vec::new(); width];
        for (turn, &state) in order.iter().enumerate().take_while(|&(_, &state)| !is_deepest(state)) {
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
        (Self { columns, entries, depths, last_quiet: I::at(quiet.len() - 1) }, matching)
    }

    #[inline(always)]
    pub fn next(&self, state: I, byte: u8) -> I {
        self.entries[self.columns[usize::from(byte)] as usize + state.index()]
    }

    /// Reads up to the first byte that leads to a state with outputs. Gives the state before it, and the bytes read.
    #[inline(never)]
    pub fn pass_quiet(&self, mut state: I, bytes: &[u8]) -> (I, usize) {
        for (read, &byte) in bytes.iter().enumerate() {
            let next = self.next(state, byte);
            if next.index() > self.last_quiet.index() {
                return (state, read);
            }
            state = next;
        }
        (state, bytes.len())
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

    /// A bit for each of the states that has outputs.
    #[inline(always)]
    pub fn matching(&self, states: &[I; 64]) -> u64 {
        I::past(states, self.last_quiet)
    }
}

impl<I: Id> Table<I> {
    /// Writes the state after each byte of a block that is entered in `entering`, and then the root up to a multiple
    /// of 64. The block has at least 64 bytes.
    #[inline(never)]
    pub fn interleave<const LANES: usize>(&self, block: &[u8], entering: I, states: &mut [I]) {
        // A whole block has code of its own, in which the lanes' offsets are constants.
        let (spacing, stretch) = match block.first_chunk::<BLOCK>() {
            Some(whole) => self.run_lanes::<LANES>(whole, entering, states),
            None => self.run_lanes::<LANES>(block, entering, states),
        };
        self.join_lanes(block, states, (LANES, spacing, stretch));
    }

    /// [`Self::interleave`] with eight lanes, for at most [`SHORT_BLOCK`] bytes. They are padded to a multiple of 64 with
    /// any bytes, and each such length has code of its own.
    #[inline(always)]
    pub fn interleave_short(&self, (block, padded): (&[u8], &mut [u8; SHORT_BLOCK]), entering: I, states: &mut [I]) {
        macro_rules! padded_to {
            ($($chunks:literal)*) => { [$(Self::run_eight_lanes::<{ 64 * $chunks }>),*] };
        }
        let by_chunks: &[_; SHORT_BLOCK / 64] = &padded_to!(1 2 3 4 5 6 7 8 9 10 11 12);
        padded[..block.len()].copy_from_slice(block);
        let (spacing, stretch) = by_chunks[(block.len() - 1) / 64](self, padded, entering, states);
        self.join_lanes(block, states, (8, spacing, stretch));
    }

    #[inline(never)]
    fn run_eight_lanes<const LENGTH: usize>(
        &self,
        bytes: &[u8; SHORT_BLOCK],
        entering: I,
        states: &mut [I],
    ) -> (usize, usize) {
        self.run_lanes::<8>(&bytes[..LENGTH], entering, &mut states[..LENGTH])
    }

    /// Each later lane began at the root, a little before the end of the one before it. The true state is carried on
    /// until the two agree, which they mostly do at once, and surely within a keyword's length.
    #[inline(never)]
    fn join_lanes(&self, block: &[u8], states: &mut [I], (lanes, spacing, stretch): (usize, usize, usize)) {
        let ends = (0..lanes).map(|lane| (lane * spacing + stretch, lane + 1 == lanes));
        for (end, is_last) in ends.take_while(|&(end, _)| end < block.len()) {
            let next_end = if is_last { block.len() } else { block.len().min(end + spacing) };
            let mut state = states[end - 1];
            for (&byte, guessed) in block[end..next_end].iter().zip(&mut states[end..]) {
                state = self.next(state, byte);
                if std::mem::replace(guessed, state) == state && !is_last {
                    break;
                }
            }
        }
        states[block.len()..block.len().next_multiple_of(64)].fill(I::default());
    }

    /// Gives how far apart the lanes start, and how much each reads. A few bytes may be left after the last.
    #[inline(always)]
    #[allow(unsafe_code, reason = "a bounds check on each byte slows the lanes")]
    fn run_lanes<const LANES: usize>(&self, block: &[u8], entering: I, states: &mut [I]) -> (usize, usize) {
        let stretch = (block.len() + (LANES - 1) * OVERLAP).div_ceil(LANES * UNROLLED) * UNROLLED;
        let stretch = stretch.min(block.len() / UNROLLED * UNROLLED);
        let spacing = if LANES > 1 { (block.len() - stretch) / (LANES - 1) } else { stretch };
        let mut lanes = [0; LANES];
        lanes[0] = entering.index();
        assert!(lanes[0] < self.depths.len());
        let entries = &self.entries[..];
        for first in (0..stretch).step_by(UNROLLED) {
            let bytes = hidden_in_wasm(&block[first..]);
            let written = hidden_in_wasm(&mut states[first..]);
            let bytes = &bytes[..(LANES - 1) * spacing + UNROLLED];
            let written = &mut written[..(LANES - 1) * spacing + UNROLLED];
            // The last goes first, so that where two overlap the earlier lane has the last word.
            for (lane, state) in lanes.iter_mut().enumerate().rev() {
                let (bytes, written) =
                    (&bytes[lane * spacing..][..UNROLLED], &mut written[lane * spacing..][..UNROLLED]);
                for (&byte, written) in bytes.iter().zip(written) {
                    let index = self.columns[usize::from(byte)] as usize + *state;
                    // SAFETY: `state` was checked above or is an entry, and each column has an entry for every state.
                    *state = unsafe { entries.get_unchecked(index) }.index();
                    *written = I::at(*state);
                }
            }
        }
        (spacing, stretch)
    }
}

//! The next-move table, laid out for speed, and the lanes that run on it.
//!
//! It is stored column by column, with the states breadth first. The few states that a text keeps visiting then share
//! cache lines, and a lookup needs no multiplication. States with outputs come last, so one comparison finds them.

use super::BLOCK;
use crate::StateId;
use crate::automaton::Automaton;
use crate::next_move::byte_columns;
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
        let (flip, last) = (i16x8::splat(i16::MIN), i16x8::splat(last as i16 ^ i16::MIN));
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
        let (mut ids, mut depths) = (vec![I::default(); order.len()], Vec::with_capacity(order.len()));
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
                (column[failures[turn].0.index()], done) = (target, turn + 1);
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

    /// Which of the states with outputs it is, if it is one.
    #[inline(always)]
    pub fn entry(&self, state: I) -> Option<usize> {
        state.index().checked_sub(self.last_quiet.index() + 1)
    }

    /// Writes the state after each byte of a block that is entered in `entering`.
    #[inline(never)]
    #[allow(unsafe_code, reason = "a bounds check on each byte slows the lanes")]
    pub fn interleave<const LANES: usize>(&self, block: &[u8; BLOCK], entering: I, states: &mut [I; BLOCK]) {
        let (mut lanes, entries, stretch) = ([I::default(); LANES], self.entries.as_slice(), BLOCK / LANES);
        for offset in 0..stretch {
            for (lane, state) in lanes.iter_mut().enumerate() {
                let column = self.columns[usize::from(block[lane * stretch + offset])];
                // SAFETY: `state` is the root or an entry, so it is less than the number of states, and `new` gives
                // every column at least that many entries. Nothing changes the table after `new`.
                *state = unsafe { *entries.get_unchecked(column as usize + state.index()) };
                states[lane * stretch + offset] = *state;
            }
        }
        // Each lane began at the root. The true state is carried into its stretch until the two agree, which takes no
        // more bytes than a keyword has.
        for start in (0..BLOCK).step_by(stretch) {
            let mut state = if start == 0 { entering } else { states[start - 1] };
            for (&byte, guessed) in block[start..start + stretch].iter().zip(&mut states[start..]) {
                state = self.next(state, byte);
                if std::mem::replace(guessed, state) == state {
                    break;
                }
            }
        }
    }

    /// Lists the offset and the [`Self::entry`] of each state that has outputs, and returns how many there are.
    #[inline(never)]
    pub fn matching(&self, states: &[I; BLOCK], hits: &mut [(u32, u32); BLOCK]) -> usize {
        let (mut count, first) = (0, self.last_quiet.index() + 1);
        for (start, some) in (0..).step_by(64).zip(states.as_chunks::<64>().0) {
            let mut mask = I::past(some, self.last_quiet);
            let here = mask.count_ones() as usize;
            // Four at a time, whether or not there are so many, so that the loop's end is easy to predict.
            for four in hits[count..][..here.next_multiple_of(4)].as_chunks_mut::<4>().0 {
                for hit in four {
                    let offset = mask.trailing_zeros() % 64;
                    *hit = (start + offset, some[offset as usize].index().wrapping_sub(first) as u32);
                    mask &= mask.wrapping_sub(1);
                }
            }
            count += here;
        }
        count
    }
}

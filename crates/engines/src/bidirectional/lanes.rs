//! Where the lanes start, and how far they have come.

use crate::{Match, StateId};
use std::ops::Range;

/// The way that a lane runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Rightward, on the keywords' table.
    Forward,
    /// Leftward, on the table of the keywords reversed.
    Reverse,
}

impl Direction {
    /// Both, in the order in which they move.
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Reverse];
}

/// A slice of the text and its two lanes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The bytes in which this pair's matches start.
    pub slice: Range<usize>,
    /// The forward lane starts on its first byte, and the reverse lane on its last.
    pub overlap: Range<usize>,
    /// Each lane's state, by [`Direction`].
    pub states: [StateId; 2],
    /// The bytes that each lane has read, by [`Direction`].
    pub taken: [usize; 2],
}

impl Pair {
    /// Lanes that start `overlap` bytes apart around the middle of `slice`; back to back if it is none.
    pub(super) fn new(slice: Range<usize>, overlap: Option<usize>) -> Self {
        let length = slice.len();
        let (first, last) = overlap.map_or((length / 2, length / 2), |longest| {
            (length.saturating_sub(longest).div_ceil(2).saturating_sub(1), (length + longest).div_ceil(2).min(length))
        });
        Self { overlap: slice.start + first..slice.start + last, slice, states: [StateId::ROOT; 2], taken: [0; 2] }
    }

    /// The bytes that a lane has read.
    #[inline]
    pub fn read(&self, direction: Direction) -> Range<usize> {
        match direction {
            Direction::Forward => self.overlap.start..self.overlap.start + self.taken[0],
            Direction::Reverse => self.overlap.end - self.taken[1]..self.overlap.end,
        }
    }

    /// The bytes of the slice that at least one lane has read.
    pub fn covered(&self) -> usize {
        let forward = self.read(Direction::Forward);
        let reverse = self.read(Direction::Reverse);
        let end = forward.end.min(self.slice.end);
        let twice = end.min(reverse.end).saturating_sub(forward.start.max(reverse.start));
        end - forward.start + reverse.len() - twice
    }

    /// The lane that comes to the end of a match first; the forward one in a tie. It follows from the offsets, so
    /// duplicates are dropped without a list of what was found.
    #[inline]
    pub fn first_to_find(&self, hit: &Match) -> Direction {
        let forward_sees = hit.start >= self.overlap.start;
        let reverse_sees = hit.end <= self.overlap.end;
        match forward_sees && (!reverse_sees || hit.end - self.overlap.start <= self.overlap.end - hit.start) {
            true => Direction::Forward,
            false => Direction::Reverse,
        }
    }
}

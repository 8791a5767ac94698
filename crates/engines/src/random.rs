//! The one seeded generator. A link to an exercise holds only a seed, so what a seed gives must never change.

use oorandom::Rand32;
use std::ops::RangeInclusive;

/// PCG32, which gives the same numbers on every platform.
#[derive(Clone, Debug)]
pub struct Random(Rand32);

impl Random {
    /// The generator of a seed.
    pub fn new(seed: u64) -> Self {
        Self(Rand32::new(seed))
    }

    /// 32 bits.
    #[inline]
    pub fn bits(&mut self) -> u32 {
        self.0.rand_u32()
    }

    /// A number from 0 to less than `bound`, which must fit in 32 bits; 0 if that is 0.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.rand_range(0..bound as u32) as usize
    }

    /// A number of the range.
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() + 1 - range.start())
    }

    /// One of some items, if there are any.
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len())].clone())
    }
}

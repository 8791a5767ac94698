//! Seeded numbers. A link to an exercise holds only a seed, so what a seed gives must never change.

use oorandom::Rand32;
use std::ops::RangeInclusive;

/// The generator for all inputs that are made up: PCG32, which gives the same numbers on every platform.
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

/// SplitMix64, only for constructors. Optimised ledgers and P-AC's exported hashes follow from its numbers, and
/// budgets that scripts check must not shift with the generator.
pub(crate) struct SplitMix(pub u64);

impl SplitMix {
    fn mix(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb)
    }

    pub fn word(&mut self) -> u64 {
        let mixed = self.mix();
        mixed ^ mixed >> 31
    }

    pub fn bits(&mut self) -> u32 {
        (self.mix() >> 32) as u32
    }

    pub fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.bits()) * bound as u64) >> 32) as usize
    }
}

//! Bit vectors with few ones, in Elias-Fano form.
//!
//! The vector is cut into buckets of a power of two of places, about one for each one. The **high** bits have, for each
//! bucket, a 1 for each of its ones and then a 0. The **low** bits have each one's place in its bucket. An index gives
//! the ones before every so many buckets.

use super::{BitWriter, Bits};
use std::ops::Range;

/// The buckets for each entry of the index.
const INDEXED_BUCKETS: usize = 32;

/// Where the parts of a vector lie in a string of bits: the index, the high bits, and the low bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SparseLayout {
    /// Its first bit.
    pub start: usize,
    /// The places of the vector that it stands for.
    pub length: usize,
    /// The ones among them.
    pub ones: usize,
    /// A bucket has 2 to this power of places.
    pub low_width: usize,
}

/// What a look at one place tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rank {
    /// The ones before it.
    pub before: usize,
    /// Whether it is a one.
    pub is_set: bool,
}

impl SparseLayout {
    /// Appends the vector with ones at these ascending places. A place may repeat.
    pub(crate) fn write(writer: &mut BitWriter, length: usize, places: &[u32]) -> Self {
        let low_width = length.checked_div(places.len()).and_then(usize::checked_ilog2).unwrap_or(0) as usize;
        let layout = Self { start: writer.len(), length, ones: places.len(), low_width };
        let bucket = |place: &u32| *place as usize >> low_width;
        for first in (0..layout.buckets()).step_by(INDEXED_BUCKETS).skip(1) {
            writer.push(places.partition_point(|place| bucket(place) < first), layout.index_width());
        }
        let mut rest = places.iter().peekable();
        for number in 0..layout.buckets() {
            while rest.next_if(|place| bucket(place) == number).is_some() {
                writer.push(1, 1);
            }
            writer.push(0, 1);
        }
        places.iter().for_each(|&place| writer.push(place as usize, low_width));
        layout
    }

    /// How many buckets there are; none if there is no one.
    #[inline]
    pub fn buckets(&self) -> usize {
        if self.ones == 0 { 0 } else { ((self.length - 1) >> self.low_width) + 1 }
    }

    #[inline]
    fn index_width(&self) -> usize {
        (self.ones | 1).ilog2() as usize + 1
    }

    /// Where the index is.
    #[inline]
    pub fn index(&self) -> Range<usize> {
        self.start..self.start + self.buckets().saturating_sub(1) / INDEXED_BUCKETS * self.index_width()
    }

    /// Where the high bits are.
    #[inline]
    pub fn high(&self) -> Range<usize> {
        self.index().end..self.index().end + self.buckets() + self.ones
    }

    /// Where the low bits are.
    #[inline]
    pub fn low(&self) -> Range<usize> {
        self.high().end..self.high().end + self.ones * self.low_width
    }

    /// The numbers of the ones in a bucket. It starts after the 0 that ends the last, which select finds.
    #[inline]
    pub fn bucket(&self, bits: &Bits, bucket: usize) -> Range<usize> {
        let (entry, rest) = (bucket / INDEXED_BUCKETS, bucket % INDEXED_BUCKETS);
        let width = self.index_width();
        let indexed = bits.number(self.start + entry.saturating_sub(1) * width, width) as usize;
        let high = self.high().start;
        let mut start = high + entry * INDEXED_BUCKETS + indexed * usize::from(entry > 0);
        if rest > 0 {
            start = bits.select(false, start, rest - 1) + 1;
        }
        let before = start - high - bucket;
        before..before + bits.run(start)
    }

    /// The place in its bucket of the one with this number.
    #[inline]
    pub fn low_part(&self, bits: &Bits, number: usize) -> usize {
        bits.number(self.low().start + number * self.low_width, self.low_width) as usize
    }

    /// Looks at a place, which must be less than the length.
    #[inline(always)]
    pub fn rank(&self, bits: &Bits, place: usize) -> Rank {
        if self.ones == 0 {
            return Rank::default();
        }
        let Range { mut start, mut end } = self.bucket(bits, place >> self.low_width);
        let wanted = place & ((1 << self.low_width) - 1);
        let mut is_set = false;
        while start < end {
            let middle = (start + end) / 2;
            let low = self.low_part(bits, middle);
            is_set |= low == wanted;
            (start, end) = std::hint::select_unpredictable(low < wanted, (middle + 1, end), (start, middle));
        }
        Rank { before: start, is_set }
    }

    /// The place of the one with this number. Only pictures ask, so it has no index.
    pub fn select(&self, bits: &Bits, number: usize) -> usize {
        let high = self.high().start;
        (bits.select(true, high, number) - high - number) << self.low_width | self.low_part(bits, number)
    }
}

/// One vector with bits of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SparseVector {
    /// Where its parts lie.
    pub layout: SparseLayout,
    /// All of its parts.
    pub bits: Bits,
}

impl SparseVector {
    pub(crate) fn new(length: usize, places: &[u32]) -> Self {
        let mut writer = BitWriter::default();
        Self { layout: SparseLayout::write(&mut writer, length, places), bits: writer.finish() }
    }

    /// See [`SparseLayout::rank`].
    #[inline(always)]
    pub fn rank(&self, place: usize) -> Rank {
        self.layout.rank(&self.bits, place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn rank_and_select_agree_with_the_list_however_its_ones_crowd() {
        let mut random = Random::new(1);
        for (length, ones, crowded) in
            [(1, 0, 1), (1, 1, 1), (9, 200, 9), (5000, 1, 5000), (5000, 900, 5000), (40_000, 300, 150)]
        {
            let mut places: Vec<u32> = (0..ones).map(|_| (length - 1 - random.below(crowded)) as u32).collect();
            places.sort_unstable();
            let vector = SparseVector::new(length, &places);
            assert_eq!(vector.layout.low().end, vector.bits.len());
            for place in 0..length as u32 {
                let before = places.partition_point(|&one| one < place);
                assert_eq!(vector.rank(place as usize), Rank { before, is_set: places.get(before) == Some(&place) });
            }
            assert!((0..ones).all(|number| vector.layout.select(&vector.bits, number) == places[number] as usize));
        }
    }
}

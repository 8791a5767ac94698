//! A filter that finds where a keyword could start, reading only a part of the text.
//!
//! A keyword of m bytes has m − 1 pairs of neighbours, so looking up every (m − 1)th pair of the text misses none. Where
//! a pair fits, the head of the keyword that it implies is looked up in a hashed set.

use super::BLOCK;
use crate::Keywords;
use crate::naming::CASE_BIT;

/// The bytes past a block that the filter may read.
pub const MARGIN: usize = 16;
const HEAD_BITS: u32 = 18;

pub struct Filter {
    stride: usize,
    /// For each pair of bytes, bit `7 - j` is set if some keyword has it at offset `j`, below the stride.
    pairs: Box<[u8; 1 << 16]>,
    heads: Box<[u8; 1 << (HEAD_BITS - 3)]>,
    /// Keeps the bytes of a head, less their case where the text is folded.
    head_mask: u64,
}

fn zeros<const N: usize>() -> Box<[u8; N]> {
    vec![0; N].try_into().expect("it has N bytes")
}

impl Filter {
    pub fn bytes(&self) -> usize {
        self.pairs.len() + self.heads.len()
    }

    /// None where a keyword is too short for anything to be skipped.
    pub fn new(keywords: &Keywords) -> Option<Self> {
        let head = keywords.ids().map(|id| keywords.pattern(id).len()).min().filter(|&shortest| shortest > 1)?.min(8);
        let kept = if keywords.folds() { !CASE_BIT } else { u8::MAX };
        let head_mask = u64::from_le_bytes([kept; 8]) >> (64 - 8 * head);
        let mut filter = Self { stride: head - 1, pairs: zeros(), heads: zeros(), head_mask };
        let cases = |byte: u8| [byte, if keywords.folds() { byte.to_ascii_uppercase() } else { byte }];
        for pattern in keywords.ids().map(|id| &keywords.pattern(id)[..head]) {
            for (offset, pair) in pattern.windows(2).enumerate() {
                for (first, second) in
                    cases(pair[0]).into_iter().flat_map(|first| cases(pair[1]).map(|second| (first, second)))
                {
                    filter.pairs[usize::from(u16::from_le_bytes([first, second]))] |= 0x80 >> offset;
                }
            }
            let hash = filter.hash(std::array::from_fn(|offset| pattern.get(offset).copied().unwrap_or(0)));
            filter.heads[hash / 8] |= 1 << (hash % 8);
        }
        Some(filter)
    }

    #[inline(always)]
    fn hash(&self, bytes: [u8; 8]) -> usize {
        ((u64::from_le_bytes(bytes) & self.head_mask).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - HEAD_BITS)) as usize
    }

    /// Lists the offsets of the pairs that some keyword has. Returns the starts that it covered, and the list's length.
    #[inline(always)]
    fn probe<const STRIDE: usize>(&self, block: &[u8; BLOCK + MARGIN], fitting: &mut [u16; 4096]) -> (usize, usize) {
        let (mut count, rounds) = (0, BLOCK / (8 * STRIDE));
        for round in 0..rounds {
            for probe in 1..=8 {
                let offset = (round * 8 + probe) * STRIDE - 1;
                fitting[count % 4096] = offset as u16;
                count += usize::from(self.pair(block, offset) != 0);
            }
        }
        (rounds * 8 * STRIDE, count)
    }

    #[inline(always)]
    fn pair(&self, block: &[u8; BLOCK + MARGIN], offset: usize) -> u8 {
        self.pairs[usize::from(u16::from_le_bytes([block[offset], block[offset + 1]]))]
    }

    /// Gives each suspect start in order. Returns how many starts it covered, and its effort in lanes' bytes.
    #[inline(always)]
    pub fn suspects(&self, block: &[u8; BLOCK + MARGIN], mut suspect: impl FnMut(usize)) -> (usize, usize) {
        let mut fitting = [0; 4096];
        let (covered, count) = match self.stride {
            1 => self.probe::<1>(block, &mut fitting),
            2 => self.probe::<2>(block, &mut fitting),
            3 => self.probe::<3>(block, &mut fitting),
            4 => self.probe::<4>(block, &mut fitting),
            5 => self.probe::<5>(block, &mut fitting),
            6 => self.probe::<6>(block, &mut fitting),
            _ => self.probe::<7>(block, &mut fitting),
        };
        for offset in fitting[..count].iter().map(|&offset| usize::from(offset)) {
            let mut bits = self.pair(block, offset);
            while bits != 0 {
                let start = offset + bits.trailing_zeros() as usize - 7;
                let hash = self.hash(*block[start..].first_chunk().expect("the margin has room"));
                if self.heads[hash / 8] & 1 << (hash % 8) != 0 {
                    suspect(start);
                }
                bits &= bits - 1;
            }
        }
        (covered, covered / self.stride * 2 / 3 + 6 * count)
    }
}

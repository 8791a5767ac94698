//! A filter that finds where a keyword could start, reading only a part of the text.
//!
//! It looks up one pair of neighbouring bytes in every stride. Each keyword enters its pairs at as many offsets in a
//! row as the stride has bytes, so none is missed; a short keyword needs pairs that stick out of it, whose other byte
//! may be any. Where a pair fits, the head of the keyword that it implies is looked up in a hashed set.

use super::BLOCK;
use crate::Keywords;
use crate::naming::CASE_BIT;
use std::hint::black_box;
use wide::i8x16;

/// The bytes past a block that the filter may read.
pub const MARGIN: usize = 16;
const HEAD_BITS: u32 = 18;
const LONGEST_STRIDE: usize = 7;

// Costs, in the bytes that lanes would read meanwhile: 64 lookups, a pair that fits, a suspect, a step from it, and
// what a block may fall behind.
const ROUND: usize = 48;
const FITTING: usize = 6;
const SUSPECT: usize = 20;
const STEP: usize = 4;
const SLACK: usize = 400;

/// For each pair of bytes, bit `7 - j` is set if its second byte can be at offset `j` of a keyword.
type Pairs = [u8; 1 << 16];

#[derive(Debug)]
pub struct Filter {
    stride: usize,
    pairs: Box<Pairs>,
    heads: Box<[u8; 1 << (HEAD_BITS - 3)]>,
    /// Keeps the bytes of a head, less their case where the text is folded.
    head_mask: u64,
}

fn zeros<const N: usize>() -> Box<[u8; N]> {
    vec![0; N].try_into().expect("it has N bytes")
}

/// No keyword may be shorter than the stride less one.
fn pairs(keywords: &Keywords, stride: usize) -> Box<Pairs> {
    let mut pairs = zeros();
    let mut alone = [[0; 256]; 2];
    let cases = |byte: u8| [byte, if keywords.folds() { byte.to_ascii_uppercase() } else { byte }].map(usize::from);
    for pattern in keywords.ids().map(|id| keywords.pattern(id)) {
        for offset in (usize::from(pattern.len() >= stride)..).take(stride) {
            let bit = 0x80 >> offset;
            match (offset.checked_sub(1).map(|before| pattern[before]), pattern.get(offset).copied()) {
                (Some(first), Some(second)) => {
                    for first in cases(first) {
                        cases(second).into_iter().for_each(|second| pairs[first | second << 8] |= bit);
                    }
                }
                (Some(first), None) => _ = cases(first).map(|first| alone[0][first] |= bit),
                (None, second) => second.into_iter().flat_map(cases).for_each(|second| alone[1][second] |= bit),
            }
        }
    }
    pairs.iter_mut().enumerate().for_each(|(pair, bits)| *bits |= alone[0][pair & 255] | alone[1][pair >> 8]);
    pairs
}

/// The expected cost of a byte, on a mixture of random bytes and small letters.
fn cost(stride: usize, pairs: &Pairs) -> f32 {
    let letters = (b'a'..=b'z').flat_map(|first| (b'a'..=b'z').map(move |second| u16::from_le_bytes([first, second])));
    let on_letters = letters.filter(|&pair| pairs[usize::from(pair)] != 0).count() as f32 / 676.0;
    let on_random = pairs.iter().filter(|&&bits| bits != 0).count() as f32 / 65_536.0;
    (1.0 + 20.0 * on_random + 4.0 * on_letters.min(0.3)) / stride as f32
}

impl Filter {
    pub fn bytes(&self) -> usize {
        self.pairs.len() + self.heads.len()
    }

    pub fn new(keywords: &Keywords) -> Self {
        let head = keywords.ids().map(|id| keywords.pattern(id).len()).fold(8, usize::min);
        let strides =
            (2.max(head - 2.min(head))..=LONGEST_STRIDE.min(head + 1)).map(|stride| (stride, pairs(keywords, stride)));
        let (stride, pairs) =
            strides.min_by_key(|(stride, pairs)| cost(*stride, pairs).to_bits()).expect("2 is always a stride");
        let kept = if keywords.folds() { !CASE_BIT } else { u8::MAX };
        let mut filter =
            Self { stride, pairs, heads: zeros(), head_mask: u64::from_le_bytes([kept; 8]) >> (64 - 8 * head) };
        for pattern in keywords.ids().map(|id| keywords.pattern(id)) {
            let hash = filter.hash(std::array::from_fn(|offset| pattern.get(offset).copied().unwrap_or(0)));
            filter.heads[hash / 8] |= 1 << (hash % 8);
        }
        filter
    }

    #[inline(always)]
    fn hash(&self, bytes: [u8; 8]) -> usize {
        ((u64::from_le_bytes(bytes) & self.head_mask).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - HEAD_BITS)) as usize
    }

    /// Looks up the pair at the end of each stride, 64 at a time, and returns how many times that was.
    #[inline(never)]
    fn probe<const STRIDE: usize>(&self, block: &[u8; BLOCK + MARGIN], marks: &mut Marks) -> usize {
        let rounds = BLOCK / (64 * STRIDE);
        let pairs = &*self.pairs;
        for (index, some) in marks.as_flattened_mut().as_chunks_mut::<16>().0.iter_mut().enumerate().take(4 * rounds) {
            // Hidden for the reason that the lanes give.
            let bytes = &black_box(&block[index * 16 * STRIDE..])[..16 * STRIDE + 1];
            let some = black_box(some);
            for (probe, mark) in (1..).zip(some) {
                *mark = pairs[usize::from(u16::from_le_bytes([bytes[probe * STRIDE - 1], bytes[probe * STRIDE]]))];
            }
        }
        rounds
    }

    /// Gives the suspect starts, none before the one before it, to `suspect`, which returns the bytes that it read.
    /// Stops once lanes would have been quicker. Returns how many starts it covered, and whether it came to the end.
    #[inline(always)]
    pub fn suspects(
        &self,
        block: &[u8; BLOCK + MARGIN],
        marks: &mut Marks,
        mut suspect: impl FnMut(usize) -> usize,
    ) -> (usize, bool) {
        let probes = [
            Self::probe::<2>,
            Self::probe::<3>,
            Self::probe::<4>,
            Self::probe::<5>,
            Self::probe::<6>,
            Self::probe::<7>,
        ];
        let rounds = probes[self.stride - 2](self, block, marks);
        // No pair ends on the first byte.
        suspect(0);
        let mut cost = 0;
        for (first, marks) in (1..).step_by(64).zip(&marks[..rounds]) {
            let mut mask = !(0..).step_by(16).zip(marks.as_chunks::<16>().0).fold(0, |mask, (shift, some)| {
                mask | u64::from(i8x16::new(some.map(|mark| mark as i8)).simd_eq(i8x16::ZERO).to_bitmask()) << shift
            });
            while mask != 0 {
                let probe = mask.trailing_zeros() as usize;
                let mut bits = u32::from(marks[probe]);
                let second = (first + probe) * self.stride;
                while bits != 0 {
                    let start = second + bits.trailing_zeros() as usize - 7;
                    let hash = self.hash(*block[start..].first_chunk().expect("the margin has room"));
                    if self.heads[hash / 8] & 1 << (hash % 8) != 0 {
                        cost += SUSPECT + STEP * suspect(start);
                    }
                    bits &= bits - 1;
                    cost += FITTING;
                }
                mask &= mask - 1;
            }
            let covered = (first + 63) * self.stride;
            cost += ROUND;
            if cost > covered + SLACK {
                return (covered, false);
            }
        }
        (rounds * 64 * self.stride, true)
    }
}

/// Room for the answers of a block's lookups.
pub type Marks = [[u8; 64]; BLOCK / 128];

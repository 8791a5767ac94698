//! The keywords of one byte, which need no automaton.
//!
//! In a rule set they make most of the matches, and a suspect of every few starts. So they have a pass of their own,
//! and the table's outputs and the filters leave them out.

use super::filter::has_avx2;
use crate::{KeywordId, Keywords, Match};
use std::ops::Range;
use wide::bytemuck::cast;
use wide::{u8x16, u16x8};

/// The bytes that one mask tells of.
const CHUNK: usize = 64;
/// The masks that are made before any is read.
const MASKS: usize = 9;
/// For each high nibble, its bit in a table of low nibbles.
const HIGH_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

/// Keywords of which no two match the same byte.
#[derive(Debug)]
struct ByteSet {
    keywords: [KeywordId; 256],
    /// For the bytes below 128 and for the others: by low nibble, a bit for each high nibble that is in the set.
    members: [[u8; 16]; 2],
}

impl ByteSet {
    /// Returns false, and adds nothing, if the byte has a keyword.
    fn add(&mut self, byte: u8, keyword: KeywordId) -> bool {
        let byte = usize::from(byte);
        let (members, bit) = (&mut self.members[byte / 128][byte % 16], HIGH_BITS[byte / 16]);
        let is_free = *members & bit == 0;
        if is_free {
            *members |= bit;
            self.keywords[byte] = keyword;
        }
        is_free
    }

    #[inline(never)]
    fn mark_anywhere(&self, bytes: &[u8], masks: &mut [u64; MASKS]) {
        let ([below, above], high_bits) = (self.members.map(u8x16::new), u8x16::new(HIGH_BITS));
        let nibble = u8x16::splat(15);
        mark(bytes, masks, |chunk| {
            !(0..).step_by(16).zip(chunk.as_chunks::<16>().0).fold(0, |mask, (shift, &some)| {
                let some = u8x16::new(some);
                // An index of 128 or more gives zero.
                let low = some & u8x16::splat(0x8F);
                let members = below.shuffle_zeroing(low) | above.shuffle_zeroing(low ^ u8x16::splat(0x80));
                let bit = high_bits.shuffle(cast::<_, u8x16>(cast::<_, u16x8>(some) >> 4_u32) & nibble);
                mask | u64::from((members & bit).simd_eq(u8x16::ZERO).to_bitmask()) << shift
            })
        });
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn mark_with_avx2(&self, bytes: &[u8], masks: &mut [u64; MASKS]) {
        use std::arch::x86_64::*;
        let [below, above, high_bits]: [__m256i; 3] =
            cast([[self.members[0]; 2], [self.members[1]; 2], [HIGH_BITS; 2]]);
        mark(bytes, masks, |chunk| {
            let [first, second] = cast::<_, [__m256i; 2]>(*chunk).map(|some| {
                let flipped = _mm256_xor_si256(some, _mm256_set1_epi8(i8::MIN));
                let members = _mm256_or_si256(_mm256_shuffle_epi8(below, some), _mm256_shuffle_epi8(above, flipped));
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(some), _mm256_set1_epi8(15));
                let bit = _mm256_shuffle_epi8(high_bits, high);
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(members, bit), bit)) as u32
            });
            u64::from(first) | u64::from(second) << 32
        });
    }
}

/// Writes a mask for each chunk of `bytes`, with a bit for each byte that passes the test.
#[inline(always)]
fn mark(bytes: &[u8], masks: &mut [u64; MASKS], test: impl Fn(&[u8; CHUNK]) -> u64) {
    let (chunks, rest) = bytes.as_chunks();
    chunks.iter().zip(&mut *masks).for_each(|(chunk, mask)| *mask = test(chunk));
    if !rest.is_empty() {
        let mut padded = [0; CHUNK];
        let last = bytes.last_chunk().unwrap_or_else(|| {
            padded[CHUNK - rest.len()..].copy_from_slice(rest);
            &padded
        });
        masks[chunks.len()] = test(last) >> (CHUNK - rest.len());
    }
}

#[derive(Debug)]
pub struct SingleBytes {
    /// A byte can match two keywords: an exact one and a case-blind one.
    sets: Vec<ByteSet>,
    /// It is set only where the processor has them.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    uses_avx2: bool,
}

impl SingleBytes {
    pub fn new(keywords: &Keywords) -> Self {
        let mut sets = Vec::<ByteSet>::new();
        for (id, keyword) in keywords.iter() {
            let [written] = keyword.bytes[..] else { continue };
            for byte in
                (0..=255).filter(|byte| *byte == written || keyword.nocase && written.eq_ignore_ascii_case(byte))
            {
                while !sets.iter_mut().any(|set| set.add(byte, id)) {
                    sets.push(ByteSet { keywords: [KeywordId(0); 256], members: [[0; 16]; 2] });
                }
            }
        }
        Self { sets, uses_avx2: has_avx2() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sets[..])
    }

    #[inline(always)]
    fn mark(&self, set: &ByteSet, bytes: &[u8], masks: &mut [u64; MASKS]) {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code, reason = "the instructions are chosen when the program runs")]
        if self.uses_avx2 {
            // SAFETY: the processor was found to have them.
            return unsafe { set.mark_with_avx2(bytes, masks) };
        }
        set.mark_anywhere(bytes, masks);
    }

    /// Reports those that lie in a stretch of the text.
    #[inline(always)]
    pub fn report(&self, text: &[u8], stretch: Range<usize>, found: &mut impl FnMut(Match)) {
        for set in &self.sets {
            let mut masks = [0; MASKS];
            let mut first = stretch.start;
            for bytes in text[stretch.clone()].chunks(MASKS * CHUNK) {
                self.mark(set, bytes, &mut masks);
                for (chunk, &(mut mask)) in bytes.chunks(CHUNK).zip(&masks) {
                    while mask != 0 {
                        let offset = mask.trailing_zeros() as usize;
                        let keyword = set.keywords[usize::from(chunk[offset])];
                        found(Match { keyword, start: first + offset, end: first + offset + 1 });
                        mask &= mask - 1;
                    }
                    first += chunk.len();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::{Keyword, naive};

    #[test]
    fn any_stretch_gives_its_matches_with_and_without_avx2() {
        let mut random = Random::new(1975);
        let mut below = |bound: usize| random.bits() as usize % bound;
        for round in 0..200 {
            let keywords: Keywords =
                (0..1 + 2 * round).map(|_| Keyword::new([below(256) as u8], below(2) == 0)).collect();
            let text: Vec<u8> = (0..below(1500) >> below(6)).map(|_| below(256) as u8).collect();
            let start = below(text.len() + 1);
            let mut expected = naive::matches(&keywords, &text);
            expected.retain(|hit| hit.start >= start);
            for uses_avx2 in [false, has_avx2()] {
                let mut hits = Vec::new();
                SingleBytes { uses_avx2, ..SingleBytes::new(&keywords) }
                    .report(&text, start..text.len(), &mut |hit| hits.push(hit));
                hits.sort();
                assert_eq!(hits, expected);
            }
        }
    }
}

//! The second look at a suspect start: a hashed set of the keywords' first bytes.
//!
//! The first few bytes choose how many are hashed, so that one short keyword does not blunt the test for all.

use super::{MARGIN, Patterns, ROOM, Suspects, zeros};
use crate::naming::CASE_BIT;

const KEY_BITS: u32 = 13;
const HEAD_BITS: u32 = 17;

#[derive(Debug)]
pub struct Heads {
    /// For each hashed key, the bits of a word that lie past the shortest keyword with this key.
    spare_bits: Box<[u8; 1 << KEY_BITS]>,
    set: Box<[u8; 1 << (HEAD_BITS - 3)]>,
    /// The bits of a word that lie past the key.
    past_key: u8,
    /// Drops the letter case where the text is folded.
    kept: u64,
    /// The length of the shortest keyword, or of a word if that is less.
    shortest: usize,
}

/// A hash of a word, less its last bits.
#[inline(always)]
fn hash<const BITS: u32>(word: u64, spare_bits: u8) -> usize {
    ((word & u64::MAX.wrapping_shr(spare_bits.into())).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - BITS)) as usize
}

impl Heads {
    pub fn new(patterns: &Patterns) -> Self {
        let shortest = patterns.shortest(MARGIN);
        let kept = u64::from_le_bytes([if patterns.folds { !CASE_BIT } else { u8::MAX }; 8]);
        let past = |length: usize| 8 * MARGIN.saturating_sub(length) as u8;
        let mut heads = Self { spare_bits: zeros(), set: zeros(), past_key: past(shortest.min(4)), kept, shortest };
        let words = patterns.sorted.iter().map(|pattern| {
            let word = u64::from_le_bytes(std::array::from_fn(|offset| pattern.get(offset).copied().unwrap_or(0)));
            (word & kept, pattern.len())
        });
        let words: Vec<_> = words.collect();
        for &(word, length) in &words {
            let spare_bits = &mut heads.spare_bits[hash::<KEY_BITS>(word, heads.past_key)];
            *spare_bits = past(length).max(*spare_bits);
        }
        for (word, _) in words {
            let place = heads.place(word);
            heads.set[place / 8] |= 1 << (place % 8);
        }
        heads
    }

    pub fn bytes(&self) -> usize {
        self.spare_bits.len() + self.set.len()
    }

    #[inline(always)]
    fn place(&self, word: u64) -> usize {
        hash::<HEAD_BITS>(word, self.spare_bits[hash::<KEY_BITS>(word, self.past_key)])
    }

    #[inline(always)]
    fn has(&self, word: u64) -> u8 {
        let place = self.place(word & self.kept);
        self.set[place / 8] >> (place % 8) & 1
    }

    /// True only if no keyword lies within the text from `start` on.
    #[inline(never)]
    pub fn none_starts_from(&self, text: &[u8], start: usize) -> bool {
        let Some(last) = text.last_chunk().map(|last| u64::from_le_bytes(*last)) else { return false };
        let word = |start: usize| match text[start..].first_chunk() {
            Some(word) => u64::from_le_bytes(*word),
            None => last >> (8 * (start + MARGIN - text.len())),
        };
        (start..=text.len() - self.shortest).fold(0, |any, start| any | self.has(word(start))) == 0
    }

    /// Drops most suspects at which no keyword starts. No branch depends on the text.
    #[inline(always)]
    pub fn sift(&self, bytes: &[u8], suspects: &mut Suspects) {
        let mut kept = 0;
        for index in 0..suspects.count {
            let offset = suspects.offsets[index % ROOM];
            let word = u64::from_le_bytes(*bytes[offset.into()..].first_chunk().expect("the margin has room"));
            suspects.offsets[kept % ROOM] = offset;
            kept += usize::from(self.has(word));
        }
        suspects.count = kept;
    }
}

//! The second look at a suspect start: a hashed set of the keywords' first bytes.
//!
//! The first few bytes choose how many are hashed, so that one short keyword does not blunt the test for all.

use super::{MARGIN, ROOM, Suspects, zeros};
use crate::Keywords;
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
}

/// A hash of a word, less its last bits.
#[inline(always)]
fn hash<const BITS: u32>(word: u64, spare_bits: u8) -> usize {
    ((word & u64::MAX.wrapping_shr(spare_bits.into())).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - BITS)) as usize
}

impl Heads {
    pub fn new(keywords: &Keywords) -> Self {
        let patterns = || keywords.ids().map(|id| keywords.pattern(id));
        let key = patterns().map(<[u8]>::len).fold(4, usize::min).max(2);
        let kept = u64::from_le_bytes([if keywords.folds() { !CASE_BIT } else { u8::MAX }; 8]);
        let past = |length: usize| 8 * MARGIN.saturating_sub(length) as u8;
        let mut heads = Self { spare_bits: zeros(), set: zeros(), past_key: past(key), kept };
        // A keyword of one byte is entered with every second byte.
        let words = patterns().flat_map(|pattern| {
            let word = u64::from_le_bytes(std::array::from_fn(|offset| pattern.get(offset).copied().unwrap_or(0)));
            (0..if pattern.len() < key { 256 } else { 1 }).map(move |next| ((word | next << 8) & kept, pattern.len()))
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

    /// Drops most suspects at which no keyword starts. No branch depends on the text.
    #[inline(always)]
    pub fn sift(&self, bytes: &[u8], suspects: &mut Suspects) {
        let mut kept = 0;
        for index in 0..suspects.count {
            let offset = suspects.offsets[index % ROOM];
            let word = u64::from_le_bytes(*bytes[offset.into()..].first_chunk().expect("the margin has room"));
            let place = self.place(word & self.kept);
            suspects.offsets[kept % ROOM] = offset;
            kept += usize::from(self.set[place / 8] >> (place % 8) & 1);
        }
        suspects.count = kept;
    }
}

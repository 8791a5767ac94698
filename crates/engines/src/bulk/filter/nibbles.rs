//! A filter that tests a vector of starts at once, after Hyperscan's Teddy.
//!
//! The keywords are shared among eight buckets. For each of their first four bytes, two tables of 16 say which buckets
//! allow its low and its high nibble. A vector shuffle looks these up, and a start passes if one bucket allows all.

use super::windows::{Window, in_turn, list_passing};
use super::{Patterns, Progress, Suspects, has_avx2};
use wide::bytemuck::cast;
use wide::{u8x16, u16x8};

const DEPTH: usize = 4;
const BUCKETS: usize = 8;
/// Keywords of one length begin in at most so many groups, which are then merged.
const FIRST_GROUPS: usize = 32;
/// It gives up where more than one start in so many passes.
const RARITY: usize = 16;
/// How common each high nibble is, in a mixture of random bytes and prose.
const COMMONNESS: [f32; 16] = [3., 2., 12., 4., 4., 4., 36., 19., 2., 2., 2., 2., 2., 2., 2., 2.];
const COMMONNESS_IN_PROSE: [f32; 16] = [2., 0., 19., 1., 2., 1., 50., 25., 0., 0., 0., 0., 0., 0., 0., 0.];

/// For each offset, the sets of low and of high nibbles that are allowed.
#[derive(Clone, Copy, Default)]
struct Bucket([[u16; 2]; DEPTH]);

impl Bucket {
    fn of(patterns: &Patterns, pattern: &[u8]) -> Self {
        Self(std::array::from_fn(|offset| match pattern.get(offset).map(|&byte| patterns.cases(byte)) {
            Some([one, other]) => [1 << (one % 16), 1 << (one / 16) | 1 << (other / 16)],
            None => [u16::MAX; 2],
        }))
    }

    fn with(self, other: Self) -> Self {
        Self(std::array::from_fn(|offset| [0, 1].map(|half| self.0[offset][half] | other.0[offset][half])))
    }

    /// The share of starts that pass, where high nibbles are as common as these percentages.
    fn share(self, commonness: &[f32; 16]) -> f32 {
        let high =
            |set: u16| (0..16).filter(|nibble| set >> nibble & 1 == 1).map(|nibble| commonness[nibble]).sum::<f32>();
        self.0.iter().map(|&[lows, highs]| lows.count_ones() as f32 / 16.0 * high(highs) / 100.0).product()
    }
}

/// Starts from groups of like keywords, and merges the two that lose least until few enough are left.
fn buckets(patterns: &Patterns) -> Vec<Bucket> {
    let mut groups = Vec::new();
    for length in 2..=DEPTH {
        let alike = patterns.sorted.iter().filter(|one| one.len().min(DEPTH) == length);
        let alone: Vec<_> = alike.map(|one| Bucket::of(patterns, one)).collect();
        let runs = alone.chunks(alone.len().div_ceil(FIRST_GROUPS).max(1));
        groups.extend(runs.map(|run| run.iter().copied().fold(Bucket::default(), Bucket::with)));
    }
    let loss = |one: Bucket, other: Bucket| {
        one.with(other).share(&COMMONNESS) - one.share(&COMMONNESS) - other.share(&COMMONNESS)
    };
    let mut losses: Vec<Vec<f32>> =
        groups.iter().map(|&one| groups.iter().map(|&two| loss(one, two)).collect()).collect();
    let mut left: Vec<usize> = (0..groups.len()).collect();
    while left.len() > BUCKETS {
        let pairs = left.iter().enumerate().flat_map(|(place, &one)| left[..place].iter().map(move |&two| (one, two)));
        let (gone, kept) =
            pairs.min_by(|a, b| losses[a.0][a.1].total_cmp(&losses[b.0][b.1])).expect("there are several");
        groups[kept] = groups[kept].with(groups[gone]);
        left.retain(|&group| group != gone);
        for &other in &left {
            losses[kept][other] = loss(groups[kept], groups[other]);
            losses[other][kept] = losses[kept][other];
        }
    }
    left.into_iter().map(|group| groups[group]).collect()
}

#[derive(Debug)]
pub struct Nibbles {
    /// For each offset, half and nibble, a bit for each bucket that allows it.
    tables: [[[u8; 16]; 2]; DEPTH],
    /// The share of random starts that pass.
    on_random: f32,
    /// The same in prose.
    on_text: f32,
}

impl Nibbles {
    pub fn new(patterns: &Patterns) -> Self {
        let buckets = buckets(patterns);
        let allowing = |offset: usize, half: usize, nibble: usize| {
            buckets.iter().fold(0, |bits, bucket| bits << 1 | (bucket.0[offset][half] >> nibble & 1) as u8)
        };
        Self {
            tables: std::array::from_fn(|offset| {
                [0, 1].map(|half| std::array::from_fn(|nibble| allowing(offset, half, nibble)))
            }),
            on_random: buckets.iter().map(|bucket| bucket.share(&[100.0 / 16.0; 16])).sum(),
            on_text: buckets.iter().map(|bucket| bucket.share(&COMMONNESS_IN_PROSE)).sum(),
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.tables)
    }

    pub fn is_worth_trying(&self) -> bool {
        let has_shuffle = cfg!(any(target_feature = "ssse3", target_feature = "simd128", target_feature = "neon"));
        (has_shuffle || has_avx2()) && self.on_random * (RARITY as f32) < 1.0
    }

    pub fn suits_text(&self) -> bool {
        self.on_text * (RARITY as f32) < 0.5
    }

    #[inline(always)]
    pub fn list(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        let tables = self.tables.map(|halves| halves.map(u8x16::new));
        let nibble = u8x16::splat(15);
        let test = |window: &Window, first: usize| {
            let mut allowed = u8x16::splat(u8::MAX);
            for (offset, [low, high]) in tables.iter().enumerate() {
                let some = u8x16::new(*window[first + offset..].first_chunk().expect("the window has room"));
                let shifted: u8x16 = cast(cast::<_, u16x8>(some) >> 4_u32);
                allowed &= low.shuffle(some & nibble) & high.shuffle(shifted & nibble);
            }
            allowed.simd_eq(u8x16::ZERO).to_bitmask()
        };
        list_passing::<RARITY>(
            bytes,
            suspects,
            #[inline(always)]
            |window| !(test(window, 0) | test(window, 16) << 16),
            #[inline(always)]
            |windows| in_turn(windows, |window| !(test(window, 0) | test(window, 16) << 16)),
        )
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    #[inline]
    pub fn list_with_avx2(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        use std::arch::x86_64::*;
        let tables: [[__m256i; 2]; DEPTH] = self.tables.map(|halves| halves.map(|table| cast([table; 2])));
        let nibble = _mm256_set1_epi8(15);
        let test = |window: &Window| {
            let mut allowed = _mm256_set1_epi8(-1);
            for (offset, &[low, high]) in tables.iter().enumerate() {
                let some: __m256i = cast(*window[offset..].first_chunk::<32>().expect("the window has room"));
                let low = _mm256_shuffle_epi8(low, _mm256_and_si256(some, nibble));
                let high = _mm256_shuffle_epi8(high, _mm256_and_si256(_mm256_srli_epi16::<4>(some), nibble));
                allowed = _mm256_and_si256(allowed, _mm256_and_si256(low, high));
            }
            !_mm256_movemask_epi8(_mm256_cmpeq_epi8(allowed, _mm256_setzero_si256())) as u32
        };
        list_passing::<RARITY>(bytes, suspects, test, |windows| in_turn(windows, test))
    }
}

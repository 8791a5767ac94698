//! A filter that tests the first eight bytes at every start, after Hyperscan's FDR.
//!
//! The keywords are shared among eight buckets. A pair of bytes has an entry that says which buckets do not have it at
//! each offset. The entries of every second pair of a text are shifted into line and joined, and a start passes if one
//! bucket is left. An entry lies between zeros, so loading it from a little earlier shifts it.

use super::windows::list_passing;
use super::{Patterns, Progress, Suspects, zeros};
use std::hint::black_box;
use wide::bytemuck::cast;
use wide::{u8x16, u16x8, u64x2};

/// The offsets at which pairs are tested.
const DEPTH: usize = 7;
const BUCKETS: usize = 8;
/// A pair is known by the low five bits of its first byte and the low seven of its second. Pairs of letters then lie
/// together; the other way round they would crowd a few sets of the cache.
const PAIRS: usize = 1 << 12;
const ENTRY: usize = 16;
/// Where the first entry's byte for offset 0 lies. Those for later offsets come before it.
const ORIGIN: usize = ENTRY + 8;
/// More keywords than this let too much prose pass.
pub const MOST_KEYWORDS: usize = 300;
/// It gives up where more than one start in so many passes.
const RARITY: usize = 8;

#[derive(Debug)]
pub struct ShiftOr {
    table: Box<[u8; (PAIRS + 2) * ENTRY]>,
    /// The share of random starts that pass.
    on_random: f32,
}

/// A guess at the share of starts in prose that pass a bucket of so many keywords, none shorter than `shortest`.
fn share((count, shortest): (usize, usize)) -> f32 {
    (count as f32 / (count as f32 + 200.0)).powi(shortest as i32 - 1)
}

/// Cuts patterns that are ordered by length into buckets, by merging the neighbours that lose least.
fn buckets(patterns: &[&[u8]]) -> Vec<(usize, usize)> {
    let alike = patterns.chunk_by(|one, other| one.len() == other.len());
    let runs = alike.flat_map(|alike| alike.chunks(alike.len().div_ceil(BUCKETS)));
    let mut runs: Vec<_> = runs.map(|run| (run.len(), run[0].len())).collect();
    while runs.len() > BUCKETS {
        let merged = |first: usize| (runs[first].0 + runs[first + 1].0, runs[first].1);
        let loss = |&first: &usize| share(merged(first)) - share(runs[first]) - share(runs[first + 1]);
        let first = (0..runs.len() - 1).min_by(|a, b| loss(a).total_cmp(&loss(b))).expect("there are several");
        runs[first] = merged(first);
        runs.remove(first + 1);
    }
    runs
}

impl ShiftOr {
    pub fn new(all: &Patterns) -> Self {
        let mut patterns: Vec<&[u8]> =
            all.sorted.iter().map(|pattern| &pattern[..pattern.len().min(DEPTH + 1)]).collect();
        patterns.dedup();
        patterns.sort_by_key(|pattern| pattern.len());
        // For each offset, the buckets that allow each pair, any pair with some first byte, and any pair at all.
        let mut pairs = vec![[0_u8; DEPTH]; PAIRS];
        let mut firsts = [[0_u8; DEPTH]; 32];
        let mut any = [0_u8; DEPTH];
        // For the pair that ends on a start, the buckets that allow its second byte.
        let mut seconds = [0_u8; 128];
        let mut rest = &patterns[..];
        for (bucket, (count, _)) in buckets(&patterns).into_iter().enumerate() {
            for pattern in rest.split_off(..count).expect("the buckets share out the patterns") {
                all.cases(pattern[0]).into_iter().for_each(|one| seconds[one % 128] |= 1 << bucket);
                for offset in 0..DEPTH {
                    match pattern.get(offset..).unwrap_or_default() {
                        [] => any[offset] |= 1 << bucket,
                        &[first] => firsts[usize::from(first % 32)][offset] |= 1 << bucket,
                        &[first, second, ..] => {
                            for second in all.cases(second) {
                                pairs[usize::from(first % 32) + second % 128 * 32][offset] |= 1 << bucket;
                            }
                        }
                    }
                }
            }
        }
        let mut table = zeros();
        let mut allowing = [[0_u16; BUCKETS]; DEPTH];
        for (pair, allowed) in pairs.iter().enumerate() {
            table[ORIGIN + pair * ENTRY + 1] = !seconds[pair / 32];
            for offset in 0..DEPTH {
                let allowed = allowed[offset] | firsts[pair % 32][offset] | any[offset];
                table[ORIGIN + pair * ENTRY - offset] = !allowed;
                (0..).zip(&mut allowing[offset]).for_each(|(bucket, count)| *count += u16::from(allowed >> bucket & 1));
            }
        }
        let passing = |bucket: usize| {
            allowing.iter().step_by(2).map(|counts| f32::from(counts[bucket]) / PAIRS as f32).product::<f32>()
        };
        Self { table, on_random: (0..BUCKETS).map(passing).sum() }
    }

    pub fn bytes(&self) -> usize {
        self.table.len()
    }

    pub fn is_worth_trying(&self) -> bool {
        self.on_random * (RARITY as f32) < 0.5
    }

    #[inline(always)]
    pub fn list(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        list_passing::<RARITY>(
            bytes,
            suspects,
            #[inline(always)]
            |window| self.test::<2>(window) as u32,
            #[inline(always)]
            |windows| self.test::<4>(windows),
        )
    }

    /// A bit for each start that passes, of `VECTORS` times 16.
    #[inline(always)]
    fn test<const VECTORS: usize>(&self, bytes: &[u8]) -> u64 {
        let places_at = |first: usize| {
            let pairs: u16x8 = cast(*bytes[first..].first_chunk::<16>().expect("the window has room"));
            ((pairs & u16x8::splat(0x1F)) << 4_u32 | (pairs << 1_u32) & u16x8::splat(0xFE00)).to_array()
        };
        let places = (places_at(0), std::array::from_fn::<_, VECTORS, _>(|vector| places_at(8 + 16 * vector)));
        // Unless they are hidden, the compiler takes them apart in registers, which is slower.
        let (first, later) = black_box(&places);
        // What the pairs of eight bytes rule out, for the eight starts before them and their own.
        let join = |places: &[u16]| -> u64x2 {
            let entries = (0..).step_by(2).zip(places).map(|(shift, &place)| {
                u8x16::new(*self.table[ENTRY + usize::from(place) - shift..].first_chunk().expect("it is in the table"))
            });
            cast(entries.fold(u8x16::ZERO, |all, one| all | one))
        };
        let mut before = join(&first[..4]);
        let mut passing = 0;
        for (vector, places) in later.iter().enumerate() {
            let (middle, after) = (join(&places[..4]), join(&places[4..]));
            let both = before.unpack_hi(middle) | middle.unpack_lo(after);
            let refused = cast::<_, u8x16>(both).simd_eq(u8x16::splat(u8::MAX)).to_bitmask();
            passing |= u64::from(refused ^ 0xFFFF) << (16 * vector);
            before = after;
        }
        passing
    }
}

//! A filter that reads only a part of the text.
//!
//! It looks up one pair of neighbouring bytes in every stride. Each keyword enters its pairs at as many offsets in a
//! row as the stride has bytes, so none is missed; a short keyword needs pairs that stick out of it, whose other byte
//! may be any.

use super::{MARGIN, MOST_SUSPECTS, Patterns, Progress, ROOM, Suspects, zeros};
use crate::bulk::hidden_in_wasm;
use wide::u8x16;

const LONGEST_STRIDE: usize = 7;
/// It gives up where more than one start in so many passes, after a few.
const RARITY: usize = 14;
const FEW: usize = 8;
/// Lookups that are made before any answer is read.
const ROUND: usize = 256;
/// The first round is shorter, so that less is lost on a block that does not suit the filter.
const FIRST_ROUND: usize = 192;

/// For each pair of bytes, bit `7 - j` is set if its second byte can be at offset `j` of a keyword.
type Table = [u8; 1 << 16];

/// What one round of lookups writes.
pub struct Round {
    /// The answer to each.
    pub marks: [u8; ROUND],
    /// Those that fit, with room for a few that are written in vain.
    pub fitting: [u8; ROUND + 4],
}

#[derive(Debug)]
pub struct Pairs {
    stride: usize,
    table: Box<Table>,
    /// A bit for each pair whose entry is not empty. It stays in the first cache, and is all that a stride of 1 needs.
    bitmap: Box<[u32; 1 << 11]>,
}

/// No keyword may be shorter than the stride less one.
fn table(patterns: &Patterns, stride: usize) -> Box<Table> {
    let mut pairs = zeros();
    let mut alone = [[0; 256]; 2];
    let cases = |byte: u8| patterns.cases(byte);
    for pattern in &patterns.sorted {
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

/// The share of random pairs that fit.
fn on_random(pairs: &Table) -> f32 {
    pairs.iter().filter(|&&bits| bits != 0).count() as f32 / 65_536.0
}

/// The share of pairs of small letters that fit.
fn on_letters(pairs: &Table) -> f32 {
    let letters = (b'a'..=b'z').flat_map(|first| (b'a'..=b'z').map(move |second| u16::from_le_bytes([first, second])));
    letters.filter(|&pair| pairs[usize::from(pair)] != 0).count() as f32 / 676.0
}

/// The expected cost of a byte, on a mixture of random bytes and small letters.
fn cost(stride: usize, pairs: &Table) -> f32 {
    (1.0 + 20.0 * on_random(pairs) + 4.0 * on_letters(pairs).min(0.3)) / stride as f32
}

/// The pair whose second byte is at `second`.
#[inline(always)]
fn pair_at(bytes: &[u8], second: usize) -> usize {
    u16::from_le_bytes(*bytes[second - 1..].first_chunk().expect("the margin has room")).into()
}

impl Pairs {
    pub fn new(patterns: &Patterns) -> Self {
        let head = patterns.shortest(8);
        let each = (1.max(head - 2)..=LONGEST_STRIDE.min(head + 1)).map(|stride| (stride, table(patterns, stride)));
        let (stride, table) =
            each.min_by_key(|(stride, table)| cost(*stride, table).to_bits()).expect("there are strides");
        let word =
            |first: usize| table[32 * first..][..32].iter().rfold(0, |word, &bits| word << 1 | u32::from(bits != 0));
        Self { stride, bitmap: Box::new(std::array::from_fn(word)), table }
    }

    pub fn suits_text(&self) -> bool {
        on_letters(&self.table) * (RARITY as f32) < self.stride as f32 * 0.5
    }

    pub fn bytes(&self) -> usize {
        self.table.len() + size_of_val(&*self.bitmap)
    }

    pub fn is_worth_trying(&self) -> bool {
        on_random(&self.table) * (RARITY as f32) < self.stride as f32 * 0.8
    }

    #[inline(always)]
    pub fn list(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        match self.stride {
            1 => self.run::<1>(bytes, suspects),
            2 => self.run::<2>(bytes, suspects),
            3 => self.run::<3>(bytes, suspects),
            4 => self.run::<4>(bytes, suspects),
            5 => self.run::<5>(bytes, suspects),
            6 => self.run::<6>(bytes, suspects),
            _ => self.run::<LONGEST_STRIDE>(bytes, suspects),
        }
    }

    /// Looks up the pair at the end of each stride. Of a mark from the bitmap, only the lowest bit counts.
    #[inline(always)]
    fn probe<const STRIDE: usize>(&self, bytes: &[u8], marks: &mut [u8]) {
        let (table, bitmap) = (&*self.table, &*self.bitmap);
        let look_up = |bytes: &[u8], second: usize| {
            let pair = pair_at(bytes, second);
            if STRIDE == 1 { (bitmap[pair / 32] >> (pair % 32)) as u8 } else { table[pair] }
        };
        let (whole, rest) = marks.as_chunks_mut::<16>();
        for (index, some) in whole.iter_mut().enumerate() {
            let bytes = &hidden_in_wasm(&bytes[index * 16 * STRIDE..])[..16 * STRIDE + 1];
            for (probe, mark) in (1..).zip(hidden_in_wasm(some)) {
                *mark = look_up(bytes, probe * STRIDE);
            }
        }
        for (probe, mark) in (16 * whole.len() + 1..).zip(rest) {
            *mark = look_up(bytes, probe * STRIDE);
        }
    }

    #[inline(always)]
    fn run<const STRIDE: usize>(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        let probes = (bytes.len() - MARGIN) / STRIDE;
        let Round { marks, fitting } = &mut suspects.round;
        // No pair ends on the first byte.
        suspects.offsets[0] = 0;
        let mut count = 1;
        let mut done = 0;
        while done < probes {
            let round = (probes - done).min(if done == 0 { FIRST_ROUND } else { ROUND });
            self.probe::<STRIDE>(&bytes[done * STRIDE..], &mut marks[..round]);
            let mut fits = 0;
            for (first, marks) in (0..round).step_by(64).zip(marks.as_chunks::<64>().0) {
                let empty = (0..).step_by(16).zip(marks.as_chunks::<16>().0).fold(0, |mask, (shift, &some)| {
                    let some = u8x16::new(some) & u8x16::splat(if STRIDE == 1 { 1 } else { u8::MAX });
                    mask | u64::from(some.simd_eq(u8x16::ZERO).to_bitmask()) << shift
                });
                let mut mask = !empty & u64::MAX >> 64_usize.saturating_sub(round - first);
                let end = fits + mask.count_ones() as usize;
                // Four are written whether they are there or not, which spares most masks a mispredicted branch.
                loop {
                    for _ in 0..4 {
                        fitting[fits] = (first + mask.trailing_zeros() as usize) as u8;
                        fits += 1;
                        mask &= mask.wrapping_sub(1);
                    }
                    if mask == 0 {
                        break;
                    }
                }
                fits = end;
            }
            if count + fits > FEW + (done + round) * STRIDE / RARITY {
                suspects.count = count;
                return Progress { covered: done * STRIDE, gave_up: true };
            }
            for &probe in &fitting[..fits] {
                let second = (done + usize::from(probe) + 1) * STRIDE;
                if count >= MOST_SUSPECTS {
                    suspects.count = count;
                    return Progress { covered: second - STRIDE, gave_up: false };
                }
                if STRIDE == 1 {
                    suspects.offsets[count % ROOM] = second as u16 - 1;
                    count += 1;
                    continue;
                }
                let mut bits = marks[usize::from(probe)];
                loop {
                    for _ in 0..2 {
                        suspects.offsets[count % ROOM] =
                            (second + bits.trailing_zeros() as usize).wrapping_sub(7) as u16;
                        count += usize::from(bits != 0);
                        bits &= bits.wrapping_sub(1);
                    }
                    if bits == 0 {
                        break;
                    }
                }
            }
            done += round;
        }
        suspects.count = count;
        Progress { covered: probes * STRIDE, gave_up: false }
    }
}

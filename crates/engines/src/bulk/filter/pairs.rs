//! A filter that reads only a part of the text.
//!
//! It looks up one pair of neighbouring bytes in every stride. Each keyword enters its pairs at as many offsets in a
//! row as the stride has bytes, so none is missed; a short keyword needs pairs that stick out of it, whose other byte
//! may be any.

use super::{MARGIN, MOST_SUSPECTS, Progress, ROOM, Suspects, cases, zeros};
use crate::Keywords;
use std::hint::black_box;
use wide::u8x16;

const LONGEST_STRIDE: usize = 7;
/// It gives up where more than one start in so many passes, after a few.
const RARITY: usize = 14;
const FEW: usize = 8;
/// Lookups that are made before any answer is read.
const ROUND: usize = 256;
/// The first round is short, so that little is lost on a packet that does not suit the filter.
const FIRST_ROUND: usize = 64;

/// For each pair of bytes, bit `7 - j` is set if its second byte can be at offset `j` of a keyword.
type Table = [u8; 1 << 16];

#[derive(Debug)]
pub struct Pairs {
    stride: usize,
    table: Box<Table>,
}

/// No keyword may be shorter than the stride less one.
fn table(keywords: &Keywords, stride: usize) -> Box<Table> {
    let mut pairs = zeros();
    let mut alone = [[0; 256]; 2];
    let cases = |byte: u8| cases(keywords, byte);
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

/// The share of random pairs that fit.
fn on_random(pairs: &Table) -> f32 {
    pairs.iter().filter(|&&bits| bits != 0).count() as f32 / 65_536.0
}

/// The expected cost of a byte, on a mixture of random bytes and small letters.
fn cost(stride: usize, pairs: &Table) -> f32 {
    let letters = (b'a'..=b'z').flat_map(|first| (b'a'..=b'z').map(move |second| u16::from_le_bytes([first, second])));
    let on_letters = letters.filter(|&pair| pairs[usize::from(pair)] != 0).count() as f32 / 676.0;
    (1.0 + 20.0 * on_random(pairs) + 4.0 * on_letters.min(0.3)) / stride as f32
}

impl Pairs {
    pub fn new(keywords: &Keywords) -> Self {
        let head = keywords.ids().map(|id| keywords.pattern(id).len()).fold(8, usize::min);
        let strides = 2.max(head - 2.min(head))..=LONGEST_STRIDE.min(head + 1);
        let each = strides.map(|stride| Self { stride, table: table(keywords, stride) });
        each.min_by_key(|pairs| cost(pairs.stride, &pairs.table).to_bits()).expect("2 is always a stride")
    }

    pub fn bytes(&self) -> usize {
        self.table.len()
    }

    pub fn is_worth_trying(&self) -> bool {
        on_random(&self.table) * (RARITY as f32) < self.stride as f32 * 0.8
    }

    #[inline(always)]
    pub fn list(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        let by_stride =
            [Self::run::<2>, Self::run::<3>, Self::run::<4>, Self::run::<5>, Self::run::<6>, Self::run::<7>];
        by_stride[self.stride - 2](self, bytes, suspects)
    }

    /// Looks up the pair at the end of each stride.
    #[inline(always)]
    fn probe<const STRIDE: usize>(&self, bytes: &[u8], marks: &mut [u8]) {
        let table = &*self.table;
        let look_up = |bytes: &[u8], second: usize| {
            table[usize::from(u16::from_le_bytes(*bytes[second - 1..].first_chunk().expect("the margin has room")))]
        };
        let (whole, rest) = marks.as_chunks_mut::<16>();
        for (index, some) in whole.iter_mut().enumerate() {
            // Hidden for the reason that the lanes give.
            let bytes = &black_box(&bytes[index * 16 * STRIDE..])[..16 * STRIDE + 1];
            for (probe, mark) in (1..).zip(black_box(some)) {
                *mark = look_up(bytes, probe * STRIDE);
            }
        }
        for (probe, mark) in (16 * whole.len() + 1..).zip(rest) {
            *mark = look_up(bytes, probe * STRIDE);
        }
    }

    #[inline(never)]
    fn run<const STRIDE: usize>(&self, bytes: &[u8], suspects: &mut Suspects) -> Progress {
        let probes = (bytes.len() - MARGIN) / STRIDE;
        let mut marks = [0; ROUND];
        let mut fitting = [0; ROUND];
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
                    mask | u64::from(u8x16::new(some).simd_eq(u8x16::ZERO).to_bitmask()) << shift
                });
                let mut mask = !empty & u64::MAX >> 64_usize.saturating_sub(round - first);
                while mask != 0 {
                    fitting[fits % ROUND] = first as u8 + mask.trailing_zeros() as u8;
                    fits += 1;
                    mask &= mask - 1;
                }
            }
            if count + fits > FEW + (done + round) * STRIDE / RARITY {
                suspects.count = count;
                return Progress { covered: done * STRIDE, gave_up: true };
            }
            for &probe in &fitting[..fits] {
                let mut bits = marks[usize::from(probe)];
                let second = (done + usize::from(probe) + 1) * STRIDE;
                if count >= MOST_SUSPECTS {
                    suspects.count = count;
                    return Progress { covered: second - STRIDE, gave_up: false };
                }
                while bits != 0 {
                    suspects.offsets[count % ROOM] = (second + bits.trailing_zeros() as usize - 7) as u16;
                    count += 1;
                    bits &= bits - 1;
                }
            }
            done += round;
        }
        suspects.count = count;
        Progress { covered: probes * STRIDE, gave_up: false }
    }
}

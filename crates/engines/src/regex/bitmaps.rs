//! One pattern on one text, 64 offsets at a time.
//!
//! A bitmap has a bit for each offset at which what has been read of the pattern can end, as a counter's queue has
//! ranges. A byte of a string is then an AND and a shift, and a gap an addition or a few shifts, whatever its bounds.

use super::bytes::ByteSet;
use super::tree::{Look, Tree};
use wide::u8x16;

/// The longest text that it takes, since each level of a pattern holds a bitmap or two of it.
pub const LONGEST_TEXT: usize = 1 << 24;
/// The pieces that it reads before it gives up. Only a repeated group can need so many.
const MOST_PIECES: u32 = 2000;
/// Up to so many offsets of a word are tested one by one.
const FEW_OFFSETS: u32 = 4;

/// A set of bytes, with its runs for vector comparisons.
#[derive(Debug)]
struct Class {
    set: ByteSet,
    /// Each run's first byte, and the distance to its last.
    runs: Vec<[u8x16; 2]>,
}

impl Class {
    fn new(set: ByteSet) -> Self {
        Self { set, runs: set.runs().iter().map(|&(first, last)| [first, last - first].map(u8x16::splat)).collect() }
    }

    /// A bit for each of the 64 bytes of this word that is in the text and in the class.
    #[inline]
    fn word(&self, text: &Text, word: usize) -> u64 {
        let (bytes, inside) = text.words.get(word).map_or((&text.tail, text.in_tail), |bytes| (bytes, u64::MAX));
        let vectors: [u8x16; 4] = wide::bytemuck::cast(*bytes);
        let mut found = [u8x16::ZERO; 4];
        for &[first, span] in &self.runs {
            for (found, &vector) in found.iter_mut().zip(&vectors) {
                *found |= (vector - first).min(span).simd_eq(vector - first);
            }
        }
        found.iter().rfold(0, |bits, found| bits << 16 | u64::from(found.to_bitmask())) & inside
    }

    /// Those of a word's `offsets` at which a byte of the class stands.
    #[inline]
    fn among(&self, text: &Text, word: usize, offsets: u64) -> u64 {
        if (0..FEW_OFFSETS).fold(offsets, |rest, _| rest & rest.wrapping_sub(1)) != 0 {
            return offsets & self.word(text, word);
        }
        let has = |&bit: &usize| text.bytes.get(64 * word + bit).is_some_and(|&byte| self.set.has(byte));
        ones(offsets).filter(has).fold(0, |kept, bit| kept | 1 << bit)
    }
}

/// The places of a word's ones.
#[inline]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// A [`Tree`] whose classes are ready for use.
#[derive(Debug)]
enum Piece {
    Byte(Class),
    /// With the bytes that it asks about.
    Look(Look, Class),
    Sequence(Vec<Piece>),
    Either(Vec<Piece>),
    /// The fewest copies, and how many more there may be.
    Repeat(Box<Piece>, usize, usize),
}

impl Piece {
    fn new(tree: &Tree) -> Self {
        match tree {
            Tree::Byte(set) => Self::Byte(Class::new(*set)),
            Tree::Look(look @ (Look::Boundary | Look::NoBoundary)) => {
                let in_words = (0..=255).filter(|byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_');
                Self::Look(*look, Class::new(in_words.collect()))
            }
            Tree::Look(look) => Self::Look(*look, Class::new(ByteSet::one(b'\n', false))),
            Tree::Sequence(parts) => Self::Sequence(parts.iter().map(Self::new).collect()),
            Tree::Either(parts) => Self::Either(parts.iter().map(Self::new).collect()),
            Tree::Repeat { inner, min, max } => {
                let more = max.map_or(usize::MAX, |max| (max - min) as usize);
                Self::Repeat(Box::new(Self::new(inner)), *min as usize, more)
            }
        }
    }
}

/// A pattern in the form that [`Bitmaps`] reads.
#[derive(Debug)]
pub struct Pattern(Piece);

impl Pattern {
    pub fn new(tree: &Tree) -> Self {
        Self(Piece::new(&tree.with_least_lead()))
    }
}

/// A text in words of 64 bytes. Its last word is padded, and may be empty, since the text's end is an offset too.
struct Text<'a> {
    bytes: &'a [u8],
    words: &'a [[u8; 64]],
    tail: [u8; 64],
    in_tail: u64,
}

/// Joins each word of a bitmap with the same word of the bitmap as it would be `distance` offsets later.
#[inline]
fn join_with_later(bits: &mut [u64], distance: usize, join: impl Fn(u64, u64) -> u64) {
    for word in (0..bits.len()).rev() {
        let earlier = |back: usize| word.checked_sub(distance / 64 + back).map_or(0, |earlier| bits[earlier]);
        let later = earlier(0) << (distance % 64) | earlier(1) >> 1 >> (63 - distance % 64);
        bits[word] = join(bits[word], later);
    }
}

/// Sets the `reach` bits after each one.
fn spread(bits: &mut [u64], reach: usize) {
    let mut done = 0;
    while done < reach {
        let distance = (done + 1).min(reach - done);
        join_with_later(bits, distance, |own, later| own | later);
        done += distance;
    }
}

fn join(bits: &mut [u64], others: &[u64], join: impl Fn(u64, u64) -> u64) {
    bits.iter_mut().zip(others).for_each(|(own, &other)| *own = join(*own, other));
}

fn is_empty(bits: &[u64]) -> bool {
    bits.iter().all(|&word| word == 0)
}

/// The scans of one text.
pub struct Bitmaps<'a> {
    text: Text<'a>,
    /// Bitmaps that are out of use, which spare an allocation.
    spare: Vec<Vec<u64>>,
    pieces_left: u32,
}

impl<'a> Bitmaps<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let (words, rest) = bytes.as_chunks();
        let mut tail = [0; 64];
        tail[..rest.len()].copy_from_slice(rest);
        Self { text: Text { bytes, words, tail, in_tail: (1 << rest.len()) - 1 }, spare: Vec::new(), pieces_left: 0 }
    }

    /// Tells `found` of every offset at which a match ends. If that is too much work, it tells none and returns false.
    #[inline]
    pub fn scan(&mut self, pattern: &Pattern, mut found: impl FnMut(usize)) -> bool {
        let mut ends = self.copy(&[]);
        ends.resize(self.text.words.len(), u64::MAX);
        ends.push(self.text.in_tail << 1 | 1);
        self.pieces_left = MOST_PIECES;
        let is_done = self.read(&pattern.0, &mut ends).is_some();
        for (word, &bits) in ends.iter().enumerate().filter(|_| is_done) {
            ones(bits).for_each(|bit| found(64 * word + bit));
        }
        self.spare.push(ends);
        is_done
    }

    fn copy(&mut self, bits: &[u64]) -> Vec<u64> {
        let mut copy = self.spare.pop().unwrap_or_default();
        copy.clear();
        copy.extend_from_slice(bits);
        copy
    }

    /// Moves `ends` from where a piece may start to where it then ends.
    fn read(&mut self, piece: &Piece, ends: &mut [u64]) -> Option<()> {
        self.pieces_left = self.pieces_left.checked_sub(1)?;
        match piece {
            Piece::Byte(class) => {
                let mut carry = 0;
                for (word, bits) in ends.iter_mut().enumerate() {
                    let kept = if *bits == 0 { 0 } else { class.among(&self.text, word, *bits) };
                    (*bits, carry) = (kept << 1 | carry, kept >> 63);
                }
            }
            Piece::Look(look, class) => {
                for (word, bits) in ends.iter_mut().enumerate().filter(|(_, bits)| **bits != 0) {
                    *bits = self.look(*look, class, word, *bits);
                }
            }
            Piece::Sequence(parts) => {
                for part in parts {
                    self.read(part, ends)?;
                    if is_empty(ends) {
                        break;
                    }
                }
            }
            Piece::Either(parts) => {
                let starts = self.copy(ends);
                ends.fill(0);
                for part in parts {
                    let mut own = self.copy(&starts);
                    self.read(part, &mut own)?;
                    join(ends, &own, |all, own| all | own);
                    self.spare.push(own);
                }
                self.spare.push(starts);
            }
            Piece::Repeat(inner, least, more) => match &**inner {
                Piece::Byte(class) => {
                    self.pass_exactly(class, *least, ends);
                    self.pass_up_to(class, *more, ends);
                }
                _ => self.repeat(inner, (*least, *more), ends)?,
            },
        }
        Some(())
    }

    /// Those of a word's `offsets` at which a test of the place holds.
    fn look(&self, look: Look, class: &Class, word: usize, offsets: u64) -> u64 {
        let text = &self.text;
        let before = |at: u64| at << 1 | u64::from(word > 0 && class.set.has(text.bytes[64 * word - 1]));
        let only = |offset: usize| u64::from(offset / 64 == word) << (offset % 64);
        let end = text.bytes.len();
        offsets
            & match look {
                Look::Start => only(0),
                Look::End => only(end),
                Look::LastLineEnd => only(end) | only(end - usize::from(text.bytes.ends_with(b"\n"))),
                Look::LineStart => only(0) | before(class.word(text, word)) & !only(end),
                Look::LineEnd => only(end) | class.word(text, word),
                Look::Boundary | Look::NoBoundary => {
                    let at = class.word(text, word);
                    if look == Look::Boundary { at ^ before(at) } else { !(at ^ before(at)) }
                }
            }
    }

    /// Goes past `count` bytes of a class.
    fn pass_exactly(&mut self, class: &Class, count: usize, ends: &mut [u64]) {
        if count == 0 {
            return;
        }
        join_with_later(ends, count, |_, later| later);
        // Only the words that hold an end, or a byte on the way to one, are read.
        let Some(first) = ends.iter().position(|&bits| bits != 0) else { return };
        let words = first.saturating_sub(count.div_ceil(64))..ends.iter().rposition(|&bits| bits != 0).unwrap_or(0) + 1;
        let mut others = self.copy(&[]);
        others.extend(words.clone().map(|word| !class.word(&self.text, word)));
        join_with_later(&mut others, 1, |_, later| later);
        spread(&mut others, count - 1);
        join(&mut ends[words], &others, |ends, others| ends & !others);
        self.spare.push(others);
    }

    /// Adds the ends that lie up to `most` bytes of a class further on.
    fn pass_up_to(&mut self, class: &Class, most: usize, ends: &mut [u64]) {
        if most == 0 {
            return;
        }
        let near = (most < self.text.bytes.len()).then(|| self.copy(ends));
        // Adding a one to a run of ones clears them from there on, and sets the bit after the run.
        let mut carry = false;
        for (word, bits) in ends.iter_mut().enumerate() {
            if *bits != 0 || carry {
                let runs = class.word(&self.text, word);
                let sum = u128::from(*bits & runs) + u128::from(runs) + u128::from(carry);
                (*bits, carry) = (*bits | sum as u64 ^ runs, sum >> 64 == 1);
            }
        }
        if let Some(mut near) = near {
            spread(&mut near, most);
            join(ends, &near, |ends, near| ends & near);
            self.spare.push(near);
        }
    }

    /// Each further copy starts only from the ends that the last one was the first to reach.
    fn repeat(&mut self, inner: &Piece, (least, more): (usize, usize), ends: &mut [u64]) -> Option<()> {
        for _ in 0..least {
            if is_empty(ends) {
                return Some(());
            }
            self.read(inner, ends)?;
        }
        let mut fresh = self.copy(ends);
        for _ in 0..more {
            if is_empty(&fresh) {
                break;
            }
            self.read(inner, &mut fresh)?;
            join(&mut fresh, ends, |fresh, known| fresh & !known);
            join(ends, &fresh, |known, fresh| known | fresh);
        }
        self.spare.push(fresh);
        Some(())
    }
}

//! Wu and Manber's search: a block of bytes at the end of a window says how far the window may move.

use acscope_engines::naming::CASE_BIT;
use acscope_engines::{KeywordId, Keywords, Match};

/// Keywords in numbered buckets.
#[derive(Debug)]
struct Buckets {
    starts: Vec<u32>,
    /// Each keyword, with the first two bytes of its window.
    entries: Vec<(u16, KeywordId)>,
}

impl Buckets {
    fn new(count: usize, mut filed: Vec<(usize, u16, KeywordId)>) -> Self {
        filed.sort_unstable();
        let starts = (0..=count).map(|bucket| filed.partition_point(|entry| entry.0 < bucket) as u32).collect();
        Self { starts, entries: filed.into_iter().map(|(_, prefix, keyword)| (prefix, keyword)).collect() }
    }

    #[inline]
    fn get(&self, bucket: usize) -> &[(u16, KeywordId)] {
        &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.entries[..])
    }
}

/// How bytes become indices.
#[derive(Debug)]
struct Hasher {
    block: usize,
    bits: u32,
    /// Set in every byte where some keyword is `nocase`. It merges a few other bytes too, which costs only speed.
    case: u8,
}

impl Hasher {
    /// The hash of the block that `bytes` end with.
    #[inline]
    fn last_block(&self, bytes: &[u8]) -> usize {
        let back = |by: usize| u32::from(bytes[bytes.len() - by] | self.case);
        let packed = back(1) | back(2) << 8 | if self.block == 3 { back(3) << 16 } else { 0 };
        (packed.wrapping_mul(0x9e37_79b1) >> (32 - self.bits)) as usize
    }

    #[inline]
    fn prefix(&self, window: &[u8]) -> u16 {
        u16::from_le_bytes([window[0] | self.case, window[1] | self.case])
    }
}

/// Wu-Manber, with its shift, hash and prefix tables. The window is the end of each keyword, as long as the shortest.
/// Keywords of one byte would leave no room for a block, so they are found in a pass of their own.
#[derive(Debug)]
pub struct WuManber {
    keywords: Keywords,
    /// None if no keyword has two bytes.
    window: Option<usize>,
    hasher: Hasher,
    shifts: Vec<u8>,
    candidates: Buckets,
    singles: Buckets,
}

impl WuManber {
    /// Builds the tables.
    pub fn new(keywords: &Keywords) -> Self {
        let long = || keywords.iter().map(|(id, keyword)| (id, &keyword.bytes[..])).filter(|one| one.1.len() > 1);
        // A shift fits a byte.
        let window = long().map(|(_, bytes)| bytes.len().min(256)).min();
        let width = window.unwrap_or(2);
        let blocks = long().count() * (width - 1);
        let hasher = Hasher {
            block: if width > 2 && blocks > 400 { 3 } else { 2 },
            bits: (blocks.max(1).ilog2() + 4).clamp(10, 18),
            case: if keywords.folds() { CASE_BIT } else { 0 },
        };
        let mut shifts = vec![(width - hasher.block + 1) as u8; 1 << hasher.bits];
        let mut filed = Vec::new();
        for (id, bytes) in long() {
            let tail = &bytes[bytes.len() - width..];
            for end in hasher.block..=width {
                let shift = &mut shifts[hasher.last_block(&tail[..end])];
                *shift = (*shift).min((width - end) as u8);
            }
            filed.push((hasher.last_block(tail), hasher.prefix(tail), id));
        }
        let singles = keywords.iter().filter(|(_, keyword)| keyword.bytes.len() == 1);
        let singles = singles.map(|(id, keyword)| (usize::from(keyword.bytes[0] | hasher.case), 0, id));
        let candidates = Buckets::new(shifts.len(), filed);
        let singles = Buckets::new(256, singles.collect());
        Self { keywords: keywords.clone(), window, hasher, shifts, candidates, singles }
    }

    /// The bytes of its tables, and of the keywords that it compares.
    pub fn bytes(&self) -> usize {
        self.shifts.len() + self.candidates.bytes() + self.singles.bytes() + self.keywords.characters() as usize
    }

    /// Gives every match to `found`, in any order.
    pub fn scan(&self, text: &[u8], found: &mut dyn FnMut(Match)) {
        if !self.singles.entries.is_empty() {
            for (end, &byte) in (1..).zip(text) {
                for &(_, keyword) in self.singles.get(usize::from(byte | self.hasher.case)) {
                    self.compare(keyword, &text[..end], found);
                }
            }
        }
        let Some(window) = self.window else { return };
        let mut end = window;
        while let Some(read) = text.get(..end) {
            let hash = self.hasher.last_block(read);
            if self.shifts[hash] == 0 {
                let prefix = self.hasher.prefix(&read[end - window..]);
                for &(_, keyword) in self.candidates.get(hash).iter().filter(|entry| entry.0 == prefix) {
                    self.compare(keyword, read, found);
                }
            }
            end += usize::from(self.shifts[hash].max(1));
        }
    }

    /// Reports the keyword if `read` ends with it.
    #[inline]
    fn compare(&self, keyword: KeywordId, read: &[u8], found: &mut dyn FnMut(Match)) {
        let wanted = self.keywords.get(keyword);
        let Some(start) = read.len().checked_sub(wanted.bytes.len()) else { return };
        if if wanted.nocase { read[start..].eq_ignore_ascii_case(&wanted.bytes) } else { read[start..] == wanted.bytes }
        {
            found(Match { keyword, start, end: read.len() });
        }
    }
}

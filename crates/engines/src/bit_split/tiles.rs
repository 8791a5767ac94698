//! Cutting keywords into groups that fit their vectors and tiles.

use super::machine::Slice;
use super::{BITS, GROUP, TILE};
use crate::{KeywordId, Keywords, Settings};

/// The settings that shape a group.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub bits: u8,
    pub size: Option<usize>,
    pub tile: Option<usize>,
}

impl Plan {
    pub fn new(settings: &Settings) -> Self {
        Self {
            bits: settings.count(&BITS).unwrap_or(1) as u8,
            size: settings.count(&GROUP),
            tile: settings.count(&TILE),
        }
    }

    pub fn machines(self) -> usize {
        usize::from(8 / self.bits)
    }

    /// The bytes that a group may allocate, its vectors apart, if its trie has this many states.
    pub fn footprint(self, states: usize) -> u64 {
        let machine = 320 + states as u64 * (8 + (4 << self.bits));
        512 + states as u64 * 32 + self.machines() as u64 * machine
    }

    /// Cuts sorted keywords into runs. A run closes when it is full, or when one more keyword would overflow a tile.
    pub fn cut(self, keywords: &Keywords, sorted: &[KeywordId]) -> Vec<Vec<KeywordId>> {
        let size = self.size.unwrap_or(usize::MAX);
        let Some(tile) = self.tile else { return sorted.chunks(size).map(<[_]>::to_vec).collect() };
        let mut tries: Vec<Projection> = Slice::all(self.bits).map(Projection::new).collect();
        let mut groups = Vec::new();
        let mut open = Vec::new();
        for &id in sorted {
            let enter =
                |tries: &mut [Projection]| tries.iter_mut().all(|trie| trie.enter(keywords.pattern(id)) <= tile);
            let mut fits = open.len() < size && enter(&mut tries);
            if !fits && !open.is_empty() {
                groups.push(std::mem::take(&mut open));
                tries.iter_mut().for_each(Projection::clear);
                fits = enter(&mut tries);
            }
            open.push(id);
            if !fits {
                groups.push(std::mem::take(&mut open));
                tries.iter_mut().for_each(Projection::clear);
            }
        }
        groups.extend((!open.is_empty()).then_some(open));
        groups
    }
}

/// The states of the machine for one slice of some patterns.
pub(super) fn states<'a>(slice: Slice, patterns: impl Iterator<Item = &'a [u8]>) -> usize {
    let mut projection = Projection::new(slice);
    patterns.fold(1, |_, pattern| projection.enter(pattern))
}

/// The goto edges of a machine that is still taking keywords.
struct Projection {
    slice: Slice,
    edges: Vec<u32>,
}

impl Projection {
    fn new(slice: Slice) -> Self {
        Self { slice, edges: vec![0; slice.letters()] }
    }

    fn clear(&mut self) {
        self.edges.clear();
        self.edges.resize(self.slice.letters(), 0);
    }

    /// Adds a keyword, and returns the number of states.
    fn enter(&mut self, pattern: &[u8]) -> usize {
        let mut row = 0;
        for &byte in pattern {
            let edge = row + usize::from(self.slice.of(byte));
            if self.edges[edge] == 0 {
                self.edges[edge] = self.edges.len() as u32;
                self.edges.resize(self.edges.len() + self.slice.letters(), 0);
            }
            row = self.edges[edge] as usize;
        }
        self.edges.len() >> self.slice.bits
    }
}

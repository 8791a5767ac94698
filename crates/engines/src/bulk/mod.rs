//! The bulk scan: the idea of lanes carried as far as one core allows, with no steps to observe.
//!
//! A block of the text is read either by eight interleaved lanes, which hide each other's loads, or by a filter that
//! skips to where a keyword could start. The keywords decide which filters there are, and the text which is used.
//! Keywords of one byte have a pass of their own.
//!
//! All that calls `found` is inlined into the caller, whose counters can then stay in registers.

mod deep;
mod filter;
mod report;
mod scratch;
mod single_bytes;
mod table;

use crate::automaton::Automaton;
use crate::naming::Naming;
use crate::{Keywords, Match, StateId};
use deep::DeepStates;
use filter::{Filters, LEAST_STARTS, MARGIN, MOST_FILTERS, Suspects};
use report::Reporter;
use scratch::Scratch;
use single_bytes::SingleBytes;
use table::{Id, Table};
use wide::bytemuck::cast_slice_mut;
use wide::u8x16;

/// The most that the table takes unless another limit is chosen.
pub const TABLE_BYTES: u64 = 256 << 20;
/// Past this, a narrow table of the shallow states is quicker than a wide one of all, since it misses the cache less.
const WIDE_BYTES: u64 = 96 << 20;
/// In a table of up to this size, stepping through the last few bytes is quicker than hashing them.
const CACHED_BYTES: usize = 1 << 20;
/// The bytes that the lanes share out. It is no power of two, so that they do not meet in the cache.
const BLOCK: usize = 56 * 64;
const SHORT_BLOCK: usize = 12 * 64;
/// The most blocks that go by before a filter that has failed gets another try.
const MOST_PATIENCE: u8 = 16;

// Costs, in the bytes that lanes would read meanwhile: a suspect, a step from it, and what a block may fall behind.
const SUSPECT: usize = 16;
const STEP: usize = 3;
const SLACK: usize = 200;

/// Hiding where a slice starts keeps the offsets into it constants, which Wasm's loads and stores add for nothing.
#[inline(always)]
fn hidden_in_wasm<T>(slice: T) -> T {
    if cfg!(target_arch = "wasm32") { std::hint::black_box(slice) } else { slice }
}

/// The tables of the bulk scan, with ids as narrow as the states allow.
#[derive(Debug)]
pub enum BulkScan {
    Narrow(Scan<u16>),
    Wide(Scan<u32>),
}

impl BulkScan {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Narrow(scan) => scan.bytes(),
            Self::Wide(scan) => scan.bytes(),
        }
    }

    /// Where the whole table would be too large, it holds only the shallow states. None if not even
    /// the root's children fit.
    pub fn new(automaton: &Automaton, keywords: &Keywords, budget: u64) -> Option<Self> {
        let all = automaton.breadth_first();
        let narrow = Table::<u16>::capacity(automaton, budget);
        if (narrow + 1..=Table::<u32>::capacity(automaton, budget.min(WIDE_BYTES))).contains(&all.len()) {
            return Some(Self::Wide(Scan::new(automaton, keywords, all)));
        }
        let too_deep = all.get(narrow).map_or(usize::MAX, |&state| automaton.depth(state));
        let shallow = &all[..all.partition_point(|&state| automaton.depth(state) < too_deep)];
        (too_deep > 1).then(|| Self::Narrow(Scan::new(automaton, keywords, shallow)))
    }

    /// Finds all matches, in any order. With a number of `lanes` it runs that many, and skips nothing.
    #[inline(always)]
    pub fn scan(&self, lanes: Option<usize>, text: &[u8], naming: &Naming, found: &mut impl FnMut(Match)) {
        match self {
            Self::Narrow(scan) => _ = scan.run(Place::default(), (lanes, true), (text, naming), found, |_| false),
            Self::Wide(scan) => _ = scan.run(Place::default(), (lanes, true), (text, naming), found, |_| false),
        }
    }

    /// Goes on from `place` until the text ends or, asked between blocks, `pauses` says so of the position. The text
    /// may have grown since, and may have lost all but the longest keyword's length before `place`.
    #[inline(always)]
    pub fn resume(
        &self,
        place: &mut Place<u32>,
        input: (&[u8], &Naming),
        found: &mut impl FnMut(Match),
        pauses: impl Fn(usize) -> bool,
    ) {
        *place = match self {
            Self::Narrow(scan) => scan.run(place.convert(), (None, false), input, found, pauses).convert(),
            Self::Wide(scan) => scan.run(*place, (None, false), input, found, pauses),
        };
    }
}

/// Every match that ends by `position` has been reported, and `state` covers every start that can still match.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place<I> {
    pub position: usize,
    pub state: I,
    /// The automaton's state while that is too deep for the table, and otherwise the root.
    pub deep: StateId,
}

impl<I: Id> Place<I> {
    #[inline(always)]
    fn convert<J: Id>(self) -> Place<J> {
        Place { position: self.position, state: J::at(self.state.index()), deep: self.deep }
    }

    /// The table can be at its root in the middle of a keyword that is too long for it.
    #[inline(always)]
    fn is_at_root(&self) -> bool {
        self.state == I::default() && self.deep == StateId::ROOT
    }

    /// For when nothing that starts earlier can still match.
    #[inline(always)]
    fn skip_to(&mut self, position: usize) {
        if self.position <= position {
            *self = Self { position, ..Self::default() };
        }
    }
}

/// When a filter gets its next try.
#[derive(Clone, Copy, Debug, Default)]
struct Backoff {
    /// The blocks that are yet to go by.
    waiting: u8,
    /// Those that went by after its last failure.
    patience: u8,
}

/// Traffic changes between text and packed or encrypted bytes, and a filter that fails on one may suit the other. Of
/// those, half have their top bit set. It looks at the middle of a block, since a packet may start with a header.
#[inline(always)]
fn looks_like_text(bytes: &[u8]) -> bool {
    let middle = &bytes[bytes.len().min(BLOCK) / 2 - 16..][..32];
    let top_bits = middle.as_chunks().0.iter().map(|&some| u8x16::new(some).to_bitmask().count_ones());
    top_bits.sum::<u32>() < 8
}

#[derive(Debug)]
pub struct Scan<I> {
    table: Table<I>,
    deep: Option<DeepStates>,
    reporter: Reporter,
    filters: Filters,
    /// For bytes that do not look like text, and for those that do.
    first_backoffs: [[Backoff; MOST_FILTERS]; 2],
    single_bytes: SingleBytes,
}

impl<I: Id> Scan<I> {
    fn bytes(&self) -> usize {
        let deep = self.deep.as_ref().map_or(0, DeepStates::bytes);
        self.table.bytes() + deep + self.reporter.bytes() + self.filters.bytes() + self.single_bytes.bytes()
    }

    /// `states` are those of the table.
    fn new(automaton: &Automaton, keywords: &Keywords, states: &[StateId]) -> Self {
        let (table, matching) = Table::new(automaton, states, keywords.folds());
        let deep = (states.len() < automaton.state_count()).then(|| DeepStates::new(automaton, states));
        let filters = Filters::new(keywords);
        let on_text = |filter| Backoff { waiting: u8::from(!filters.suits_text(filter)), patience: 0 };
        let first_backoffs = [Default::default(), std::array::from_fn(on_text)];
        Self {
            first_backoffs,
            table,
            deep,
            reporter: Reporter::new(automaton, keywords, &matching),
            filters,
            single_bytes: SingleBytes::new(keywords),
        }
    }

    /// If the text `is_whole`, no byte will follow, and the place that it gives may not be resumed.
    #[inline(always)]
    fn run(
        &self,
        mut place: Place<I>,
        (lanes, is_whole): (Option<usize>, bool),
        (text, naming): (&[u8], &Naming),
        found: &mut impl FnMut(Match),
        pauses: impl Fn(usize) -> bool,
    ) -> Place<I> {
        let interleave = match lanes.unwrap_or(8) {
            ..2 => Table::interleave::<1>,
            2..4 => Table::interleave::<2>,
            4..8 => Table::interleave::<4>,
            8..16 => Table::interleave::<8>,
            _ => Table::interleave::<16>,
        };
        let filters = if lanes.is_none() { self.filters.count() } else { 0 };
        let mut backoffs = self.first_backoffs;
        let mut single_bytes_done = place.position;
        let mut scratch = Scratch::take();
        let Scratch { suspects, states, padded, batch } = &mut *scratch;
        let states: &mut [I] = cast_slice_mut(states);
        while text.len() - place.position >= LEAST_STARTS + MARGIN {
            let rest = &text[place.position..];
            if place.position - single_bytes_done >= SHORT_BLOCK {
                self.single_bytes.report(text, single_bytes_done..place.position, found);
                single_bytes_done = place.position;
            }
            if single_bytes_done == place.position && pauses(place.position) {
                scratch.give_back();
                return place;
            }
            let backoffs = &mut backoffs[usize::from(looks_like_text(rest))][..filters];
            let chosen = backoffs.iter().position(|backoff| backoff.waiting == 0);
            if let Some(filter) = chosen {
                let block = &rest[..rest.len().min(BLOCK + MARGIN)];
                let is_cheap = self.skim((filter, block, suspects), (text, naming), &mut place, found);
                let patience = if is_cheap { 0 } else { (2 * backoffs[filter].patience).clamp(1, MOST_PATIENCE) };
                backoffs[filter] = Backoff { waiting: patience, patience };
                if !is_cheap {
                    continue;
                }
            } else if rest.len() >= BLOCK || lanes.is_some() && rest.len() >= 64 {
                let block = &rest[..rest.len().min(BLOCK)];
                interleave(&self.table, block, place.state, states);
                let chunks = &states.as_chunks().0[..block.len().div_ceil(64)];
                self.reporter.report_in_batches((&self.table, chunks), batch, place.position, (text, naming), found);
                self.pass_block((chunks, block.len()), (text, naming), &mut place, found);
            } else {
                // A rest that is too long is cut evenly, so that its last piece is not too short for lanes.
                let block = &rest[..rest.len().div_ceil(rest.len().div_ceil(SHORT_BLOCK))];
                self.table.interleave_short((block, padded), place.state, states);
                let chunks = &states.as_chunks().0[..block.len().div_ceil(64)];
                self.reporter.report_each((&self.table, chunks), place.position, (text, naming), found);
                self.pass_block((chunks, block.len()), (text, naming), &mut place, found);
            }
            backoffs.iter_mut().take(chosen.unwrap_or(MOST_FILTERS)).for_each(|backoff| backoff.waiting -= 1);
        }
        scratch.give_back();
        let misses_cache = self.table.bytes() > CACHED_BYTES;
        if is_whole && misses_cache && place.is_at_root() && self.filters.none_starts_from(text, place.position) {
            place.position = text.len();
        } else if place.deep == StateId::ROOT {
            let (state, read) = self.table.pass_quiet(place.state, &text[place.position..]);
            place = Place { position: place.position + read, state, ..place };
        }
        while place.position < text.len() {
            self.step(&mut place, (text, naming), found);
        }
        self.single_bytes.report(text, single_bytes_done..text.len(), found);
        place
    }

    #[inline(always)]
    fn step(&self, place: &mut Place<I>, (text, naming): (&[u8], &Naming), found: &mut impl FnMut(Match)) {
        place.state = self.table.next(place.state, text[place.position]);
        place.position += 1;
        if let Some(entry) = place.state.index().checked_sub(self.table.first_matching()) {
            self.reporter.report(entry, place.position, (text, naming), found);
        }
        if let Some(deep) = &self.deep {
            place.deep = deep.step((place.deep, place.state.index()), place.position, (text, naming), found);
        }
    }

    /// The length of the longest prefix of a keyword that ends at `place`.
    #[inline(always)]
    fn depth(&self, place: &Place<I>) -> usize {
        match &self.deep {
            Some(deep) if place.deep != StateId::ROOT => deep.depth(place.deep),
            _ => self.table.depth(place.state),
        }
    }

    /// Moves past a block of `length` bytes whose states the lanes have written, and reports its keywords that are too
    /// long for the table.
    #[inline(always)]
    fn pass_block(
        &self,
        (chunks, length): (&[[I; 64]], usize),
        input: (&[u8], &Naming),
        place: &mut Place<I>,
        found: &mut impl FnMut(Match),
    ) {
        let start = place.position;
        if let Some(deep) = &self.deep {
            for (first, chunk) in (0..).step_by(64).zip(chunks) {
                let deepest = I::past(chunk, I::at(deep.first_deepest - 1));
                let mut offset = 0;
                while offset < 64 {
                    if place.deep == StateId::ROOT {
                        offset += (deepest >> offset).trailing_zeros() as usize;
                    }
                    if offset < 64.min(length - first) {
                        let end = start + first + offset + 1;
                        place.deep = deep.step((place.deep, chunk[offset].index()), end, input, found);
                    }
                    offset += 1;
                }
            }
        }
        place.position += length;
        place.state = chunks.as_flattened()[length - 1];
    }

    /// Runs one lane from each suspect start in the block. Returns whether that was cheaper than reading it all.
    #[inline(always)]
    fn skim(
        &self,
        (filter, block, suspects): (usize, &[u8], &mut Suspects),
        (text, naming): (&[u8], &Naming),
        place: &mut Place<I>,
        found: &mut impl FnMut(Match),
    ) -> bool {
        let start = place.position;
        let progress = self.filters.list(filter, block, suspects);
        // What began before the block is followed like a suspect.
        let carried = (!place.is_at_root() && progress.covered > 0).then_some(&0);
        let mut cost = 0;
        for offset in carried.into_iter().chain(suspects.offsets()).map(|&offset| usize::from(offset)) {
            if offset > 0 {
                place.skip_to(start + offset);
            }
            // Reads on until no keyword that starts here, or before, can match.
            while place.position < text.len() && place.position - self.depth(place) <= start + offset {
                self.step(place, (text, naming), found);
                cost += STEP;
            }
            cost += SUSPECT;
            if cost > offset + SLACK {
                return false;
            }
        }
        if progress.covered > 0 {
            place.skip_to(start + progress.covered);
        }
        !progress.gave_up
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Unobserved;

    #[test]
    fn a_table_past_its_budget_is_not_built() {
        let keywords = Keywords::exact(["he", "she"]);
        let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
        assert!(
            BulkScan::new(&automaton, &keywords, 20).is_none() && BulkScan::new(&automaton, &keywords, 4000).is_some()
        );
    }
}

//! The bulk scan: the idea of lanes carried as far as one core allows, with no steps to observe.
//!
//! A block of the text is read either by eight interleaved lanes, which hide each other's loads, or by a filter that
//! skips to where a keyword could start. The keywords decide which filters there are, and the text which is used.
//!
//! All that calls `found` is inlined into the caller, whose counters can then stay in registers.

mod deep;
mod filter;
mod report;
mod table;

use crate::automaton::Automaton;
use crate::naming::Naming;
use crate::{Keywords, Match, StateId};
use deep::DeepStates;
use filter::{Filters, LEAST_STARTS, MARGIN, MOST_FILTERS, Suspects};
use report::{Batch, Gathered, Reporter};
use table::{Id, Table};

/// The most that the table takes unless another limit is chosen.
pub const TABLE_BYTES: u64 = 256 << 20;
/// Past this, a narrow table of the shallow states is quicker than a wide one of all, since it misses the cache less.
const WIDE_BYTES: u64 = 96 << 20;
/// The bytes that the lanes share out. It is no power of two, so that they do not meet in the cache.
const BLOCK: usize = 56 * 64;
const SHORT_BLOCK: usize = 12 * 64;
/// Fewer bytes than this are quicker one by one than in lanes.
const LEAST_FOR_LANES: usize = 64;
/// The most blocks that go by before a filter that has failed gets another try.
const MOST_PATIENCE: usize = 16;

// Costs, in the bytes that lanes would read meanwhile: a suspect, a step from it, and what a block may fall behind.
const SUSPECT: usize = 16;
const STEP: usize = 3;
const SLACK: usize = 200;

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
        self.resume(&mut Place::default(), lanes, (text, naming), found, |_| false);
    }

    /// Goes on from `place` until the text ends or, asked between blocks, `pauses` says so of the position. The text
    /// may have grown since, and may have lost all but the longest keyword's length before `place`.
    #[inline(always)]
    pub fn resume(
        &self,
        place: &mut Place<u32>,
        lanes: Option<usize>,
        input: (&[u8], &Naming),
        found: &mut impl FnMut(Match),
        pauses: impl Fn(usize) -> bool,
    ) {
        *place = match self {
            Self::Narrow(scan) => scan.run(place.convert(), lanes, input, found, pauses).convert(),
            Self::Wide(scan) => scan.run(*place, lanes, input, found, pauses),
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

    /// For when nothing that starts earlier can still match.
    #[inline(always)]
    fn skip_to(&mut self, position: usize) {
        if self.position <= position {
            *self = Self { position, ..Self::default() };
        }
    }
}

/// When a filter gets its next try.
#[derive(Clone, Copy, Default)]
struct Backoff {
    /// The blocks that are yet to go by.
    waiting: usize,
    /// Those that went by after its last failure.
    patience: usize,
}

#[derive(Debug)]
pub struct Scan<I> {
    table: Table<I>,
    deep: Option<DeepStates>,
    reporter: Reporter,
    filters: Filters,
}

impl<I: Id> Scan<I> {
    fn bytes(&self) -> usize {
        let deep = self.deep.as_ref().map_or(0, DeepStates::bytes);
        self.table.bytes() + deep + self.reporter.bytes() + self.filters.bytes()
    }

    /// `states` are those of the table.
    fn new(automaton: &Automaton, keywords: &Keywords, states: &[StateId]) -> Self {
        let (table, matching) = Table::new(automaton, states, keywords.folds());
        let deep = (states.len() < automaton.state_count()).then(|| DeepStates::new(automaton, states));
        Self { table, deep, reporter: Reporter::new(automaton, keywords, &matching), filters: Filters::new(keywords) }
    }

    #[inline(always)]
    fn run(
        &self,
        mut place: Place<I>,
        lanes: Option<usize>,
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
        let mut backoffs = [Backoff::default(); MOST_FILTERS];
        let backoffs = &mut backoffs[..if lanes.is_none() { self.filters.count() } else { 0 }];
        // Clearing these costs as much as a short packet, so each waits for its first use.
        let mut suspects = None;
        let mut few_states = None;
        let mut many_states = None;
        let mut batch = None;
        while text.len() - place.position >= LEAST_STARTS + MARGIN {
            let rest = &text[place.position..];
            if pauses(place.position) {
                return place;
            }
            let chosen = backoffs.iter().position(|backoff| backoff.waiting == 0);
            if let Some(filter) = chosen {
                let block = &rest[..rest.len().min(BLOCK + MARGIN)];
                let suspects = suspects.get_or_insert_with(Suspects::default);
                let is_cheap = self.skim((filter, block, suspects), (text, naming), &mut place, found);
                let patience = if is_cheap { 0 } else { (2 * backoffs[filter].patience).clamp(1, MOST_PATIENCE) };
                backoffs[filter] = Backoff { waiting: patience, patience };
                if !is_cheap {
                    continue;
                }
            } else if rest.len() >= LEAST_FOR_LANES {
                let block = &rest[..rest.len().min(BLOCK)];
                let states: &mut [I] = match block.len() {
                    ..=SHORT_BLOCK => few_states.get_or_insert_with(|| [I::default(); SHORT_BLOCK]),
                    _ => many_states.get_or_insert_with(|| [I::default(); BLOCK]),
                };
                interleave(&self.table, block, place.state, states);
                let batch = batch.get_or_insert_with(Batch::default);
                self.report_block((states, block.len()), batch, (text, naming), &mut place, found);
            } else {
                break;
            }
            backoffs.iter_mut().take(chosen.unwrap_or(MOST_FILTERS)).for_each(|backoff| backoff.waiting -= 1);
        }
        if place.deep == StateId::ROOT {
            let (state, read) = self.table.pass_quiet(place.state, &text[place.position..]);
            place = Place { position: place.position + read, state, ..place };
        }
        while place.position < text.len() && !pauses(place.position) {
            self.step(&mut place, (text, naming), found);
        }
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

    /// Reports the matches of a block of `length` bytes from the states that the lanes have written, and moves past it.
    #[inline(always)]
    fn report_block(
        &self,
        (states, length): (&[I], usize),
        batch: &mut Batch,
        input: (&[u8], &Naming),
        place: &mut Place<I>,
        found: &mut impl FnMut(Match),
    ) {
        let start = place.position;
        let chunks = &states.as_chunks().0[..length.div_ceil(64)];
        let mut gathered = Gathered::default();
        let mut is_done = false;
        while !is_done {
            is_done = self.reporter.gather(&self.table, chunks, &mut gathered, batch);
            self.reporter.deliver(batch, start, input, found);
        }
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
        place.state = states[length - 1];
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
        let carried = (place.state != I::default() && progress.covered > 0).then_some(&0);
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

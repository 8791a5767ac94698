//! The bulk scan: the idea of lanes carried as far as one core allows, with no steps to observe.
//!
//! A block of the text is read either by eight interleaved lanes, which hide each other's loads, or by a filter that
//! skips to where a keyword could start. The filter is used for as long as it is the cheaper.
//!
//! All that calls `found` is inlined into the caller, whose counters can then stay in registers.

mod report;
mod skip;
mod table;

use crate::automaton::Automaton;
use crate::naming::Naming;
use crate::{Keywords, Match};
use report::{Batch, Gathered, Reporter};
use skip::{Filter, Marks};
use table::{Columns, Id, Table};

/// The most that the table takes unless another limit is chosen.
pub const TABLE_BYTES: u64 = 256 << 20;
/// The bytes that the lanes share out. It is no power of two, so that they do not meet in the cache.
const BLOCK: usize = 56 * 64;
/// Blocks that the lanes take at most before the filter gets another try.
const MOST_PATIENCE: usize = 32;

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

    /// None if the table would take more than `budget` bytes.
    pub fn new(automaton: &Automaton, keywords: &Keywords, budget: u64) -> Option<Self> {
        match automaton.state_count() <= 1 << 16 {
            true => Scan::new(automaton, keywords, budget).map(Self::Narrow),
            false => Scan::new(automaton, keywords, budget).map(Self::Wide),
        }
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
}

impl<I: Id> Place<I> {
    #[inline(always)]
    fn convert<J: Id>(self) -> Place<J> {
        Place { position: self.position, state: J::at(self.state.index()) }
    }

    /// For when nothing that starts earlier can still match.
    #[inline(always)]
    fn skip_to(&mut self, position: usize) {
        if self.position <= position {
            *self = Self { position, state: I::default() };
        }
    }
}

#[derive(Debug)]
pub struct Scan<I> {
    table: Table<I>,
    reporter: Reporter,
    filter: Filter,
}

impl<I: Id> Scan<I> {
    fn bytes(&self) -> usize {
        self.table.bytes() + self.reporter.bytes() + self.filter.bytes()
    }

    fn new(automaton: &Automaton, keywords: &Keywords, budget: u64) -> Option<Self> {
        let (table, matching) = Table::new(automaton, keywords.folds(), budget)?;
        Some(Self { table, reporter: Reporter::new(automaton, keywords, &matching), filter: Filter::new(keywords) })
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
            ..2 => Columns::interleave::<1>,
            2..4 => Columns::interleave::<2>,
            4..8 => Columns::interleave::<4>,
            8..16 => Columns::interleave::<8>,
            _ => Columns::interleave::<16>,
        };
        if text.len() - place.position >= BLOCK + skip::MARGIN {
            let mut states = [I::default(); BLOCK];
            let mut marks = [[0; 64]; _];
            let columns = self.table.columns();
            let mut batch = Batch::default();
            let mut waiting = 0;
            let mut patience = 1;
            while let Some(block) = text[place.position..].first_chunk::<{ BLOCK + skip::MARGIN }>() {
                let start = place.position;
                if pauses(start) {
                    return place;
                }
                if waiting == 0 && lanes.is_none() {
                    let is_cheap = self.skim(block, &mut marks, (text, naming), &mut place, found);
                    (waiting, patience) = if is_cheap { (0, 1) } else { (patience, MOST_PATIENCE.min(patience * 2)) };
                    continue;
                }
                interleave(&columns, block.first_chunk().expect("it is longer"), place.state, &mut states);
                place = Place { position: start + BLOCK, state: states[BLOCK - 1] };
                let mut gathered = Gathered::default();
                let mut is_done = false;
                while !is_done {
                    is_done = self.reporter.gather(&self.table, states.as_chunks().0, &mut gathered, &mut batch);
                    self.reporter.deliver(&batch, start, (text, naming), found);
                }
                waiting = waiting.saturating_sub(1);
            }
        }
        while place.position < text.len() && !pauses(place.position) {
            self.step(&mut place, (text, naming), found);
        }
        place
    }

    #[inline(always)]
    fn step(&self, place: &mut Place<I>, (text, naming): (&[u8], &Naming), found: &mut impl FnMut(Match)) {
        *place = Place { state: self.table.next(place.state, text[place.position]), position: place.position + 1 };
        if let Some(entry) = place.state.index().checked_sub(self.table.first_matching()) {
            self.reporter.report(entry, place.position, (text, naming), found);
        }
    }

    /// Runs one lane from each suspect start in the block. Returns whether that was cheaper than reading it all.
    #[inline(always)]
    fn skim(
        &self,
        block: &[u8; BLOCK + skip::MARGIN],
        marks: &mut Marks,
        (text, naming): (&[u8], &Naming),
        place: &mut Place<I>,
        found: &mut impl FnMut(Match),
    ) -> bool {
        let start = place.position;
        let (covered, is_cheap) = self.filter.suspects(
            block,
            marks,
            #[inline(always)]
            |offset| {
                if offset > 0 {
                    place.skip_to(start + offset);
                }
                let from = place.position;
                // Reads on until no keyword that starts here, or before, can match.
                while place.position < text.len() && place.position - self.table.depth(place.state) <= start + offset {
                    self.step(place, (text, naming), found);
                }
                place.position - from
            },
        );
        place.skip_to(start + covered);
        is_cheap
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

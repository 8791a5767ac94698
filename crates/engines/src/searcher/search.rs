//! A search that hands out its matches in order, and reads only a little ahead of them.

use super::{MatchKind, Searcher, Tables};
use crate::Match;
use crate::bulk::Place;
use crate::leftmost::{Leftmost, Preference};
use std::cell::Cell;
use std::collections::VecDeque;
use std::iter::FusedIterator;

/// A scan that has found something pauses once it has read as much again as before, but at most this much.
const MOST_AHEAD: usize = 1 << 16;
/// It also pauses once it holds this many matches.
const MOST_HELD: usize = 1 << 12;

/// All that changes during a search. The text is given anew to each call, since a stream's grows.
#[derive(Debug)]
pub(super) struct Search {
    place: Place<u32>,
    /// The bytes that the text has lost at its start.
    forgotten: usize,
    leftmost: Option<Leftmost>,
    ready: VecDeque<Match>,
}

impl Search {
    /// Without a kind, it gives every occurrence.
    pub fn new(kind: Option<MatchKind>) -> Self {
        let leftmost = kind.map(|kind| match kind {
            MatchKind::LeftmostFirst => Leftmost::new(Preference::First),
            MatchKind::LeftmostLongest => Leftmost::new(Preference::Longest),
        });
        Self { place: Place::default(), forgotten: 0, leftmost, ready: VecDeque::new() }
    }

    /// The next match that no later byte can change. `is_whole` says that no byte will follow.
    #[inline]
    pub fn next(&mut self, tables: &Tables, text: &[u8], is_whole: bool) -> Option<Match> {
        while self.ready.is_empty() && self.place.position < text.len() {
            self.read_on(tables, text);
        }
        if let Some(leftmost) = self.leftmost.as_mut().filter(|_| is_whole && self.ready.is_empty()) {
            leftmost.settle(usize::MAX, |hit| self.ready.push_back(hit));
        }
        self.ready.pop_front().map(|hit| tables.listed(hit))
    }

    /// Drops the bytes that no match can need. It waits until they are half of the text, to keep the copying linear.
    pub fn forget(&mut self, tables: &Tables, text: &mut Vec<u8>) {
        let spent = self.place.position.saturating_sub(tables.longest);
        if spent >= text.len() / 2 {
            text.drain(..spent);
            self.place.position -= spent;
            self.forgotten += spent;
        }
    }

    fn read_on(&mut self, tables: &Tables, text: &[u8]) {
        let shift = self.forgotten;
        let start = self.place.position;
        let far_enough = start + (shift + start).clamp(1, MOST_AHEAD);
        let is_waiting = self.leftmost.as_ref().is_some_and(Leftmost::is_waiting);
        let held = Cell::new(0);
        let mut hits = Vec::from(std::mem::take(&mut self.ready));
        let mut hold = |hit: Match| {
            hits.push(Match { start: hit.start + shift, end: hit.end + shift, ..hit });
            held.set(hits.len());
        };
        let pauses = |position| held.get() >= MOST_HELD || position >= far_enough && (is_waiting || held.get() > 0);
        tables.resume(&mut self.place, text, &mut hold, pauses);
        match &mut self.leftmost {
            Some(leftmost) => {
                hits.drain(..).for_each(|hit| leftmost.offer(hit));
                let complete = (shift + self.place.position + 1).saturating_sub(tables.longest);
                leftmost.settle(complete, |hit| hits.push(hit));
            }
            // They come in the order of their ends, and this sort is quick on long runs.
            None => hits.sort(),
        }
        self.ready = hits.into();
    }
}

/// The iterator of [`Searcher::find_iter`] and [`Searcher::find_overlapping_iter`].
#[derive(Debug)]
#[must_use = "an iterator finds nothing until it is asked"]
pub struct Matches<'a> {
    searcher: &'a Searcher,
    search: Search,
    text: &'a [u8],
}

impl<'a> Matches<'a> {
    pub(super) fn new(searcher: &'a Searcher, search: Search, text: &'a [u8]) -> Self {
        Self { searcher, search, text }
    }
}

impl Iterator for Matches<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.search.next(&self.searcher.tables, self.text, true)
    }
}

impl FusedIterator for Matches<'_> {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_first_match_costs_only_the_start_of_a_long_text() {
        let searcher = Searcher::new(["needle", "needles and pins"]).unwrap();
        let text = [&b"a needle"[..], &[b'-'; 1 << 20]].concat();
        for mut matches in [searcher.find_iter(&text), searcher.find_overlapping_iter(&text)] {
            assert_eq!(matches.next().map(|found| found.range()), Some(2..8));
            assert!(matches.search.place.position < 10_000);
        }
    }
}

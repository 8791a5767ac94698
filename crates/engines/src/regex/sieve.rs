//! The pre-filter applied pattern by pattern, for scans of many patterns that have no steps to show.
//!
//! In one engine for a whole rule set some pattern can start at almost any byte, so nothing is skipped. Here a pattern
//! runs only on a text that holds what its matches must hold: on bitmaps, or on graphs and a Bloom filter of its own.

use super::bitmaps::{self, Bitmaps};
use super::required::{self, Run};
use super::{Regex, place, read_pattern};
use crate::header::RuleSets;
use crate::keywords::KeywordsBuilder;
use crate::{Keyword, KeywordId, Match, Searcher, Settings, Unobserved};
use std::sync::OnceLock;

/// A pattern on its own. Each of its two forms is built when a text first needs it.
#[derive(Debug)]
struct Alone {
    id: KeywordId,
    runs: Option<Vec<Run>>,
    on_bitmaps: OnceLock<Box<bitmaps::Pattern>>,
    on_graphs: OnceLock<Box<Regex>>,
}

#[derive(Debug)]
pub(super) struct Sieve {
    patterns: Vec<Alone>,
    /// For each pattern, a bit for each of its clauses of strings.
    clauses: Vec<u8>,
    strings: Searcher,
    /// For each string, the patterns and the bits of the clauses that it meets.
    meets: Vec<Vec<(usize, u8)>>,
}

impl Sieve {
    pub fn new(whole: &Regex) -> Self {
        let (mut patterns, mut clauses, mut meets) = (Vec::new(), Vec::new(), Vec::new());
        let mut strings = KeywordsBuilder::default();
        for (id, parsed) in whole.running().filter_map(|id| Some((id, read_pattern(&whole.patterns, id).ok()?))) {
            let own = required::clauses(&parsed.tree);
            for (place, clause) in own.iter().enumerate() {
                for string in clause.iter().filter_map(|string| strings.add(Keyword::new(string, true))) {
                    meets.resize(meets.len().max(string.index() + 1), Vec::new());
                    meets[string.index()].push((patterns.len(), 1 << place));
                }
            }
            clauses.push((1 << own.len()) - 1);
            let runs = required::runs(&parsed.tree);
            patterns.push(Alone { id, runs, on_bitmaps: OnceLock::new(), on_graphs: OnceLock::new() });
        }
        Self { patterns, clauses, strings: Searcher::from(&strings.finish(RuleSets::default())), meets }
    }

    /// The patterns whose strings and runs are in the text.
    fn suspects(&self, text: &[u8]) -> impl Iterator<Item = &Alone> {
        let mut is_seen = vec![false; self.meets.len()];
        let mut unmet = self.clauses.clone();
        self.strings.for_each_overlapping(text, |hit| {
            if !std::mem::replace(&mut is_seen[hit.keyword.index()], true) {
                self.meets[hit.keyword.index()].iter().for_each(|&(pattern, clause)| unmet[pattern] &= !clause);
            }
        });
        let met = self.patterns.iter().zip(unmet).filter_map(|(pattern, unmet)| (unmet == 0).then_some(pattern));
        met.filter(|pattern| pattern.runs.as_ref().is_none_or(|runs| runs.iter().any(|run| run.is_in(text))))
    }

    /// Finds all ends on the graphs, and gives the bytes that they read, summed over the patterns.
    pub fn scan_on_graphs(&self, whole: (&Regex, &Settings), text: &[u8], found: &mut dyn FnMut(Match)) -> u64 {
        self.suspects(text).map(|pattern| pattern.graphs(whole).step_through(text, found) as u64).sum()
    }

    /// Finds all ends, on bitmaps wherever that is quicker.
    #[inline]
    pub fn scan(&self, whole: (&Regex, &Settings), text: &[u8], found: &mut impl FnMut(Match)) {
        let mut bitmaps = Bitmaps::new(text);
        for pattern in self.suspects(text) {
            let tell = |end| found(Match { keyword: pattern.id, start: end, end });
            if text.len() > bitmaps::LONGEST_TEXT || !bitmaps.scan(pattern.bitmaps(whole.0), tell) {
                pattern.graphs(whole).step_through(text, found);
            }
        }
    }
}

impl Alone {
    fn bitmaps(&self, whole: &Regex) -> &bitmaps::Pattern {
        let parsed = || read_pattern(&whole.patterns, self.id).expect("it has been read once");
        self.on_bitmaps.get_or_init(|| Box::new(bitmaps::Pattern::new(&parsed().tree)))
    }

    fn graphs(&self, (whole, settings): (&Regex, &Settings)) -> &Regex {
        self.on_graphs.get_or_init(|| {
            let built =
                Regex::placing(place, (whole.patterns.clone(), [self.id].into_iter()), settings, &mut Unobserved);
            Box::new(built.expect("all of them together were built"))
        })
    }
}

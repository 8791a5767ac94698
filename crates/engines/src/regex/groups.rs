//! The pre-filter applied pattern by pattern, for scans of many patterns that have no steps to show.
//!
//! In one engine for a whole rule set some pattern can start at almost any byte, so nothing is skipped. Here each
//! pattern has graphs and a Bloom filter of its own, which run only on a text that holds what its matches must hold.
//! The patterns that need nothing rare share one engine.

use super::required::{self, Run};
use super::{Regex, place, read_pattern};
use crate::header::RuleSets;
use crate::keywords::KeywordsBuilder;
use crate::{Keyword, KeywordId, Match, Searcher, Settings, Unobserved};
use std::sync::OnceLock;

#[derive(Debug)]
struct Group {
    patterns: Vec<KeywordId>,
    /// A bit for each of its clauses of strings.
    clauses: u8,
    runs: Option<Vec<Run>>,
    /// Built when a text first needs it.
    engine: OnceLock<Box<Regex>>,
}

#[derive(Debug)]
pub(super) struct Groups {
    groups: Vec<Group>,
    strings: Searcher,
    /// For each string, the groups and the bits of the clauses that it meets.
    meets: Vec<Vec<(usize, u8)>>,
}

impl Groups {
    pub fn new(whole: &Regex) -> Self {
        let group = |patterns, clauses, runs| Group { patterns, clauses, runs, engine: OnceLock::new() };
        let mut groups = vec![group(Vec::new(), 0, None)];
        let mut strings = KeywordsBuilder::default();
        let mut meets = Vec::new();
        for (id, parsed) in whole.running().filter_map(|id| Some((id, read_pattern(&whole.patterns, id).ok()?))) {
            let (clauses, runs) = (required::clauses(&parsed.tree), required::runs(&parsed.tree));
            if clauses.is_empty() && runs.is_none() {
                groups[0].patterns.push(id);
                continue;
            }
            for (place, clause) in clauses.iter().enumerate() {
                for string in clause.iter().filter_map(|string| strings.add(Keyword::new(string, true))) {
                    meets.resize(meets.len().max(string.index() + 1), Vec::new());
                    meets[string.index()].push((groups.len(), 1 << place));
                }
            }
            groups.push(group(vec![id], (1 << clauses.len()) - 1, runs));
        }
        Self { groups, strings: Searcher::from(&strings.finish(RuleSets::default())), meets }
    }

    /// Finds all ends, and gives the bytes that the patterns' graphs read, summed over the patterns.
    pub fn scan(&self, (whole, settings): (&Regex, &Settings), text: &[u8], found: &mut dyn FnMut(Match)) -> u64 {
        let mut is_seen = vec![false; self.meets.len()];
        let mut met = vec![0; self.groups.len()];
        self.strings.for_each_overlapping(text, |hit| {
            if !std::mem::replace(&mut is_seen[hit.keyword.index()], true) {
                self.meets[hit.keyword.index()].iter().for_each(|&(group, clause)| met[group] |= clause);
            }
        });
        let mut read = 0;
        for (group, _) in self.groups.iter().zip(met).filter(|(group, met)| group.clauses == *met) {
            if group.runs.as_ref().is_none_or(|runs| runs.iter().any(|run| run.is_in(text))) {
                let engine = group.engine.get_or_init(|| {
                    let ids = group.patterns.iter().copied();
                    let built = Regex::placing(place, (whole.patterns.clone(), ids), settings, &mut Unobserved);
                    Box::new(built.expect("all of them together were built"))
                });
                read += group.patterns.len() as u64 * engine.step_through(text, found) as u64;
            }
        }
        read
    }
}

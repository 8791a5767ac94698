//! The matches that a search-and-replace would take.

use crate::settings::Range;
use crate::{Match, Setting};
use std::collections::BTreeMap;

/// The choice of filter, as links and the command line spell it.
pub const MATCHES: Setting = Setting {
    name: "matches",
    label: "Matches to report",
    help: "all reports overlapping matches too; the leftmost kinds report only those that a search-and-replace would take.",
    range: Range::Choice(&["all", "leftmost-first", "leftmost-longest"]),
    default: "all",
};

/// Which of the matches at one start wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// The keyword listed first.
    First,
    /// The longest keyword; of equals, the first listed.
    Longest,
}

impl Preference {
    /// The preference for a value of [`MATCHES`]; none for `all`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "leftmost-first" => Some(Self::First),
            "leftmost-longest" => Some(Self::Longest),
            _ => None,
        }
    }
}

/// Keeps matches that do not overlap, earliest start first. It holds one candidate for each unsettled start.
#[derive(Debug)]
pub struct Leftmost {
    preference: Preference,
    best_by_start: BTreeMap<usize, Match>,
    taken_until: usize,
}

impl Leftmost {
    /// A filter that has seen nothing.
    pub fn new(preference: Preference) -> Self {
        Self { preference, best_by_start: BTreeMap::new(), taken_until: 0 }
    }

    /// Considers a match.
    pub fn offer(&mut self, found: Match) {
        let best = self.best_by_start.entry(found.start).or_insert(found);
        let better = match self.preference {
            Preference::First => found.keyword < best.keyword,
            Preference::Longest => (found.end, best.keyword) > (best.end, found.keyword),
        };
        if better {
            *best = found;
        }
    }

    /// Whether it holds a candidate that is not yet settled.
    pub(crate) fn is_waiting(&self) -> bool {
        !self.best_by_start.is_empty()
    }

    /// Gives out the kept matches that start before `bound`, once every match that starts there has been offered.
    pub fn settle(&mut self, bound: usize, mut keep: impl FnMut(Match)) {
        while let Some(entry) = self.best_by_start.first_entry().filter(|entry| *entry.key() < bound) {
            let best = entry.remove();
            if best.start >= self.taken_until {
                self.taken_until = best.end;
                keep(best);
            }
        }
    }

    /// Filters a whole result.
    pub fn filter(preference: Preference, matches: impl IntoIterator<Item = Match>) -> Vec<Match> {
        let mut filter = Self::new(preference);
        let mut kept = Vec::new();
        matches.into_iter().for_each(|found| filter.offer(found));
        filter.settle(usize::MAX, |found| kept.push(found));
        kept
    }
}

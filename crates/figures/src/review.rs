//! Which matches are false, missing or filtered out.

use acscope_engines::alphabet::Alphabet;
use acscope_engines::print::grouped;
use acscope_engines::regex::Regex;
use acscope_engines::selection::Selection;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Match, Settings, naive};
use serde::{Deserialize, Serialize};

/// Matches that are held in memory to be judged.
const MOST_MATCHES: u64 = 1_000_000;
/// Keywords times bytes of text that the naive search may try.
const MOST_COMPARISONS: u64 = 50_000_000;

/// What is to be said of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// A naive search finds it too, and no filter drops it.
    Right,
    /// A filter leaves it out.
    Dropped,
    /// A broken engine reports it, and a naive search does not.
    False,
    /// A naive search finds it, and a broken engine does not.
    Missing,
}

impl Verdict {
    /// In words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "match",
            Self::Dropped => "dropped",
            Self::False => "false match",
            Self::Missing => "missed",
        }
    }

    /// Whether the engine is at fault.
    pub fn is_wrong(self) -> bool {
        matches!(self, Self::False | Self::Missing)
    }
}

/// The verdicts on a finished scan.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Review {
    /// In order.
    pub missing: Vec<Match>,
    /// Why there are no verdicts though some were asked for.
    pub excuse: Option<String>,
    false_matches: Vec<Match>,
    /// With a filter: the kept matches in order, and the steps that report them, ascending.
    kept: Option<(Vec<Match>, Vec<u64>)>,
    selection: Selection,
}

impl Review {
    pub(crate) fn new(timeline: &Timeline, settings: &Settings, alphabet: &Alphabet) -> Self {
        let mut review = Self::default();
        let keywords = timeline.engine().keywords();
        let selection = Selection::chosen(settings, alphabet);
        if keywords.syntax().is_none() {
            review.selection = selection;
        } else if !selection.keeps_all() {
            let excuse = "Only the ends of patterns' matches are known, so no leftmost or whole-word filter applies.";
            review.excuse = Some(excuse.into());
        }
        if review.selection.keeps_all() && !settings.broken() {
            return review;
        }
        if timeline.match_count() > MOST_MATCHES {
            review.excuse =
                Some(format!("Past {} matches none is marked as dropped, false or missed.", grouped(MOST_MATCHES)));
            return review;
        }
        let reported = timeline.list(0..u64::MAX);
        if !review.selection.keeps_all() {
            let mut kept = reported.iter().map(|found| found.hit).collect();
            review.selection.apply(timeline.text(), &mut kept);
            let steps = reported
                .iter()
                .filter(|found| kept.binary_search(&found.hit).is_ok())
                .map(|found| found.step)
                .collect();
            review.kept = Some((kept, steps));
        }
        let too_long =
            timeline.counted_by_table() || keywords.len() as u64 * timeline.text().len() as u64 > MOST_COMPARISONS;
        if settings.broken() && too_long {
            review.excuse =
                Some("This input is too large for the naive search, so wrong results are not marked.".into());
        } else if settings.broken() {
            let mut reported: Vec<Match> = reported.iter().map(|found| found.hit).collect();
            reported.sort_unstable();
            let search = if keywords.syntax().is_some() { Regex::reference } else { naive::matches };
            let right = search(keywords, timeline.text());
            let without = |these: &[Match], those: &[Match]| {
                these.iter().filter(|hit| those.binary_search(hit).is_err()).copied().collect()
            };
            review.missing = without(&right, &reported);
            review.false_matches = without(&reported, &right);
        }
        review
    }

    /// The verdict on a reported match.
    pub fn verdict(&self, hit: &Match) -> Verdict {
        match &self.kept {
            _ if self.false_matches.binary_search(hit).is_ok() => Verdict::False,
            Some((kept, _)) if kept.binary_search(hit).is_err() => Verdict::Dropped,
            _ => Verdict::Right,
        }
    }

    /// For the end of a sentence on matches that are dropped.
    pub(crate) fn why_dropped(&self) -> &'static str {
        match (&self.selection.whole_words, self.selection.leftmost) {
            (Some(_), None) => ", since only whole words count",
            (Some(_), Some(_)) => ", since only leftmost whole words count",
            (None, _) => ", since only leftmost matches count",
        }
    }

    /// With a filter, how many matches up to `step` it keeps.
    pub fn kept_by(&self, step: u64) -> Option<u64> {
        self.kept.as_ref().map(|(_, steps)| steps.partition_point(|&found| found <= step) as u64)
    }
}

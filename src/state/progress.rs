//! How far a student has come.

use super::learn::LessonPage;
use crate::worker::protocol::ExerciseSheet;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// For each lesson, the pages that are done from the first on, with none skipped.
    pages: BTreeMap<String, usize>,
    /// Pages that are done beyond a skipped one, counted from 0.
    later_pages: BTreeMap<String, BTreeSet<usize>>,
    /// The seeds that were answered rightly, for each kind of exercise.
    solved: BTreeMap<String, BTreeSet<u32>>,
}

impl Progress {
    /// The first page of a lesson that is not done, counted from 0.
    pub fn next_page(&self, lesson: &str) -> usize {
        self.pages.get(lesson).copied().unwrap_or(0)
    }

    pub fn pages_done(&self, lesson: &str) -> usize {
        self.next_page(lesson) + self.later_pages.get(lesson).map_or(0, BTreeSet::len)
    }

    pub fn solved(&self, kind: &str) -> usize {
        self.solved.get(kind).map_or(0, BTreeSet::len)
    }

    fn finish_pages(&mut self, lesson: &str, leading: usize, others: impl IntoIterator<Item = usize>) {
        let next = self.pages.entry(lesson.into()).or_default();
        let later = self.later_pages.entry(lesson.into()).or_default();
        later.extend(others);
        *next = leading.max(*next);
        while later.contains(next) {
            *next += 1;
        }
        later.retain(|page| page > next);
    }

    pub fn record_page(&mut self, page: &LessonPage) {
        self.finish_pages(page.source.id(), 0, [page.index]);
    }

    /// Counts an exercise that is marked and right, if only after corrections.
    pub fn record_exercise(&mut self, ExerciseSheet { attempt, blanks, .. }: &ExerciseSheet) {
        if attempt.marked && blanks.iter().all(|blank| blank.is_right) {
            self.solved.entry(attempt.kind.id.into()).or_default().insert(attempt.seed);
        }
    }

    /// Adds what another tab has recorded.
    pub fn merge(&mut self, mut other: Self) {
        for (lesson, leading) in other.pages {
            self.finish_pages(&lesson, leading, other.later_pages.remove(&lesson).unwrap_or_default());
        }
        for (kind, seeds) in other.solved {
            self.solved.entry(kind).or_default().extend(seeds);
        }
    }
}

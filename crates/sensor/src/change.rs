//! What more rules, or other options, add.

use crate::{Figures, Report};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Figures before and after a change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// All zero for an automaton that is new.
    pub before: Figures,
    /// All zero for one that is gone.
    pub after: Figures,
}

impl Difference {
    /// How much a figure grows.
    pub fn growth(&self, figure: impl Fn(&Figures) -> u64) -> i64 {
        figure(&self.after) as i64 - figure(&self.before) as i64
    }
}

/// How two reports differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Of all automata together.
    pub total: Difference,
    /// Each automaton that differs, by its name, the largest difference in memory first.
    pub automata: Vec<(String, Difference)>,
}

impl Change {
    /// Compares two reports. An automaton whose ports change counts as one gone and one new.
    pub fn between(before: &Report, after: &Report) -> Self {
        let mut by_name = BTreeMap::<String, Difference>::new();
        for (report, is_after) in [(before, false), (after, true)] {
            for (automaton, figures) in report.plan.automata.iter().zip(report.figures(report.plan.config.method())) {
                let difference = by_name.entry(automaton.name()).or_default();
                let side = if is_after { &mut difference.after } else { &mut difference.before };
                *side = [*side, figures].into_iter().sum();
            }
        }
        let mut automata: Vec<_> = by_name.into_iter().filter(|(_, one)| one.before != one.after).collect();
        automata.sort_by_key(|(_, difference)| Reverse(difference.growth(Figures::total_bytes).abs()));
        Self { total: Difference { before: before.total(), after: after.total() }, automata }
    }
}

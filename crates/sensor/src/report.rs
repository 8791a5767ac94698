//! A plan with each of its automata measured.

use crate::shape::fingerprint;
use crate::{Figures, Method, Plan, Shape, ShapeCache, snort3};
use rustc_hash::FxHashSet;

/// What a sensor builds from a rule set.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The rules and the automata.
    pub plan: Plan,
    /// One for each of [`Plan::automata`].
    pub shapes: Vec<Shape>,
}

impl Report {
    /// Measures every automaton that the cache does not know.
    pub fn new(plan: Plan, cache: &mut ShapeCache) -> Self {
        let shapes = plan.automata.iter().map(|automaton| cache.measure(&plan, automaton)).collect();
        Self { plan, shapes }
    }

    /// The figures of each automaton, were it stored by this method.
    pub fn figures(&self, method: Method) -> impl Iterator<Item = Figures> {
        self.shapes.iter().map(move |shape| method.figures(shape))
    }

    /// The figures of all automata, by the sensor's own method.
    pub fn total(&self) -> Figures {
        self.figures(self.plan.config.method()).sum()
    }

    /// The places of the automata that have other patterns than every one before them.
    pub fn distinct(&self) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        let automata = &self.plan.automata;
        (0..automata.len()).filter(|&place| seen.insert(fingerprint(&self.plan.patterns(&automata[place])))).collect()
    }

    /// What the sensor prints as it starts, in its own words. Suricata's lines are those of `-vvv`; it prints no memory.
    pub fn summary(&self) -> String {
        let [before, after] = &self.plan.log;
        if self.plan.config.is_suricata() {
            return self.plan.tally.line(self.plan.unreadable) + before;
        }
        format!("{before}{}{after}", snort3::summary::search_engine(self))
    }
}

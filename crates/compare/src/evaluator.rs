//! Builds engines when they are asked for, a slice of work at a time, and remembers what they cost.
//!
//! Each question is a plain function that asks for all that it needs and shows what it is given. What does not fit in this
//! slice is missing, and the function is simply called again.

use crate::Choices;
use crate::batch::Batch;
use crate::cost::{Cost, Trial};
use crate::scope::{Portion, Scope};
use crate::section::Cell;
use acscope_engines::order::ORDER;
use acscope_engines::{BuildError, Settings};
use acscope_input::ParsedInput;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The work in a slice, in characters that are built on. A slice ends with the build that passes it.
pub(crate) const SLICE: u64 = 20_000;
/// The work of a build, apart from its characters.
const OVERHEAD: u64 = 200;

/// A cost, or why the engine was not built.
pub(crate) type Outcome = Result<Rc<Cost>, BuildError>;

/// The engines that have been built for one scope.
pub(crate) type Costs = FxHashMap<(Portion, &'static str, Settings), Outcome>;

pub(crate) struct Evaluator<'a> {
    pub parsed: &'a ParsedInput,
    pub scope: &'a Scope,
    pub choices: &'a Choices,
    pub costs: &'a mut Costs,
    pub allowance: u64,
    /// If it is there, no engine is built, and those that are missing are noted in it.
    pub batch: Option<&'a mut Batch>,
    /// The pieces of work that were asked for in this slice, and those of them that are not done.
    pub asked: usize,
    pub missing: usize,
}

impl Evaluator<'_> {
    /// Takes the work of a build on this many characters from the slice.
    pub fn spend(&mut self, characters: u64) {
        self.allowance = self.allowance.saturating_sub(characters + OVERHEAD);
    }

    /// None if it must wait for a later slice.
    pub fn cost(&mut self, portion: Portion, trial: &Trial) -> Option<Outcome> {
        let portion = match portion {
            Portion::First(count) if count >= self.scope.entries.len() => Portion::All,
            Portion::Unfiltered if !self.scope.is_narrowed(self.parsed) => Portion::All,
            other => other,
        };
        let key = (portion, trial.design.id, trial.effective());
        self.asked += 1;
        if let Some(known) = self.costs.get(&key) {
            return Some(known.clone());
        }
        if let Some(batch) = &mut self.batch {
            batch.add(portion, trial);
        }
        if self.allowance == 0 || self.batch.is_some() {
            self.missing += 1;
            return None;
        }
        let keywords = self.scope.keywords_of(self.parsed, portion, trial.groups_by_header());
        self.spend(if trial.settings.word(&ORDER) == ORDER.default { keywords.characters() } else { SLICE });
        let outcome = Cost::measure(trial, &keywords).map(Rc::new);
        Some(self.costs.entry(key).or_insert(outcome).clone())
    }

    /// Says that these are likely to be asked for next, so that a batch can build them side by side.
    pub fn foresee(&mut self, portion: Portion, trials: &[Trial]) {
        if self.batch.is_some() {
            trials.iter().for_each(|trial| drop(self.cost(portion, trial)));
        }
    }

    /// The cells that `show` makes of a cost, or one that says why there is none.
    pub fn cells(&mut self, portion: Portion, trial: &Trial, show: impl FnOnce(&Cost) -> Vec<Cell>) -> Vec<Cell> {
        match self.cost(portion, trial) {
            Some(Ok(cost)) => show(&cost),
            Some(Err(refusal)) => vec![Cell::text(refusal)],
            None => vec![Cell::pending()],
        }
    }
}

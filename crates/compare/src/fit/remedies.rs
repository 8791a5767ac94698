//! Where the rules do not fit: the changes after which they would.

use super::budget::Budget;
use super::search::Standing;
use crate::choices::{CAP, POLICY};
use crate::cost::{Cost, Trial};
use crate::evaluator::Evaluator;
use crate::scope::Portion;
use crate::section::{Button, Cell, Deed, Table};
use acscope_engines::order::ORDER;
use acscope_engines::print::counted;
use acscope_input::Select;
use std::rc::Rc;

/// The designs that came nearest, each of which is tried at its best setting.
const CONTENDERS: usize = 3;
const MOST_POLICIES: usize = 8;

type Fitting = (Trial, Rc<Cost>);

/// A change, and the cheapest engine that fits after it.
pub(super) struct Remedy {
    /// It follows “if you”.
    pub change: String,
    deed: Deed,
    pub trial: Trial,
    cost: Rc<Cost>,
}

/// The outer none is for work that must wait.
fn cheapest(evaluator: &mut Evaluator, budget: &Budget, trials: &[Trial], portion: Portion) -> Option<Option<Fitting>> {
    let outcomes: Vec<_> = trials.iter().map(|trial| Some((trial.clone(), evaluator.cost(portion, trial)?))).collect();
    let built = outcomes
        .into_iter()
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .filter_map(|(trial, cost)| Some((trial, cost.ok()?)));
    Some(built.filter(|(_, cost)| cost.keywords > 0 && budget.holds(cost)).min_by_key(|(_, cost)| budget.rank(cost)))
}

/// A cap that fits where one byte more does not.
fn longest_cap(evaluator: &mut Evaluator, budget: &Budget, trials: &[Trial]) -> Option<(usize, Fitting)> {
    let mut low = 0usize;
    let mut high = evaluator.scope.keywords.longest();
    let mut best = None;
    while low + 1 < high {
        // Caps double from below, since small engines are the quick ones to build.
        let cap = low.midpoint(high).min((2 * low).max(4));
        match cheapest(evaluator, budget, trials, Portion::Capped(cap))? {
            Some(fitting) => (low, best) = (cap, Some((cap, fitting))),
            None => high = cap,
        }
    }
    best
}

/// Those that keep every rule come first, then the policies that keep the most.
pub(super) fn find(evaluator: &mut Evaluator, budget: &Budget, standings: &[Standing]) -> Vec<Remedy> {
    let best = |standing: &Standing| {
        standing.tried.iter().find(|(trial, _)| trial.settings.word(&ORDER) == ORDER.default).cloned()
    };
    let trials: Vec<Trial> = standings.iter().filter_map(best).map(|(trial, _)| trial).take(CONTENDERS).collect();
    let mut found = Vec::new();
    let mut add = |change: String, name: String, value: &str, fitting: Option<Fitting>| {
        let deed = Deed::Set { name, value: value.into() };
        found.extend(fitting.map(|(trial, cost)| Remedy { change, deed, trial, cost }));
    };
    if !evaluator.parsed.rules.is_empty() {
        let fitting = cheapest(evaluator, budget, &trials, Portion::Selected(Select::FastPattern)).flatten();
        add("match only fast patterns, as a sensor does".into(), "select".into(), Select::FastPattern.name(), fitting);
    }
    if let Some((cap, fitting)) = longest_cap(evaluator, budget, &trials) {
        add(format!("cut every keyword to {}", counted(cap, "byte")), CAP.parameter(), &cap.to_string(), Some(fitting));
    }
    let mut policies: Vec<_> =
        evaluator.scope.facets[0].iter().enumerate().filter(|_| evaluator.choices.word(&POLICY).is_empty()).collect();
    policies.sort_by_key(|(_, (_, rules))| std::cmp::Reverse(*rules));
    for (place, (name, _)) in policies.into_iter().take(MOST_POLICIES) {
        let fitting = cheapest(evaluator, budget, &trials, Portion::Policy(place)).flatten();
        add(format!("keep only the rules of policy {}", Cell::text(name).text), POLICY.parameter(), name, fitting);
    }
    found
}

pub(super) fn table(budget: &Budget, remedies: Vec<Remedy>) -> Table {
    let mut table = Table::new(
        "remedies",
        "What would make them fit",
        &["if you", "keywords", "design", "settings", if budget.device.is_some() { "blocks" } else { "weighted bits" }],
    );
    for Remedy { change, deed, trial, cost } in remedies {
        let cells = [
            Cell::text(change),
            Cell::count(cost.keywords),
            trial.cell(),
            Cell::code(trial.words()),
            budget
                .device
                .map_or_else(|| Cell::bits(budget.weighted(&cost)), |device| Cell::count(cost.usage(device).blocks)),
        ];
        table.push(cells, Some(Button::new("Apply", deed)));
    }
    table
}

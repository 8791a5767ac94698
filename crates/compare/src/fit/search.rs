//! The best setting of each design, and how many rules fit where not all do.

use super::budget::Budget;
use crate::cost::{Cost, Trial};
use crate::evaluator::Evaluator;
use crate::scope::Portion;
use crate::sweep::grid;
use acscope_engines::order::ORDER;
use acscope_engines::{BuildError, comparable_designs};
use std::rc::Rc;

/// The optimiser takes seconds, so it is tried only on a setting that takes at most this much of the budget.
const WITHIN_REACH: f64 = 1.25;
/// Up to this many entries, every count is tried: in small sets one more keyword often makes the tables smaller.
pub(super) const FEW: usize = 24;

/// What is known of one design.
pub(super) struct Standing {
    /// The settings that were built, the best first.
    pub tried: Vec<(Trial, Rc<Cost>)>,
    /// The design, and why a setting of it was not built.
    pub plain: Trial,
    pub refusal: Option<BuildError>,
    /// Every setting has been tried.
    pub searched: bool,
    /// Where not all fit: the most entries that do, and at what setting.
    pub most: Option<(usize, Trial)>,
}

impl Standing {
    fn attempt(&mut self, evaluator: &mut Evaluator, budget: &Budget, trials: Vec<Trial>) {
        for trial in trials {
            match evaluator.cost(Portion::All, &trial) {
                Some(Ok(cost)) => self.tried.push((trial, cost)),
                Some(Err(refusal)) => self.refusal = Some(refusal),
                None => self.searched = false,
            }
        }
        self.tried.sort_by_cached_key(|(_, cost)| budget.rank(cost));
    }

    pub fn fits(&self, budget: &Budget) -> bool {
        self.tried.first().is_some_and(|(_, cost)| budget.holds(cost))
    }
}

/// The most entries, from the first, that fit at some setting. One more fits at none.
fn most(evaluator: &mut Evaluator, budget: &Budget, trials: &[Trial]) -> Option<(usize, Trial)> {
    let all = evaluator.scope.entries.len();
    let fits = |evaluator: &mut Evaluator, count, trial: &Trial| {
        Some(evaluator.cost(Portion::First(count), trial)?.is_ok_and(|cost| budget.holds(&cost)))
    };
    if all <= FEW {
        for (count, trial) in (1..all).rev().flat_map(|count| trials.iter().map(move |trial| (count, trial))) {
            if fits(evaluator, count, trial)? {
                return Some((count, trial.clone()));
            }
        }
        return Some((0, trials[0].clone()));
    }
    let mut best = (0, &trials[0]);
    let mut beaten = true;
    while std::mem::take(&mut beaten) {
        for (place, trial) in trials.iter().enumerate() {
            let Some(fits_more) = fits(evaluator, best.0 + 1, trial) else {
                // The best settings come first, so past them the count seldom changes.
                evaluator
                    .foresee(Portion::First(best.0 + 1), &trials[place..place + (3 * place).min(trials.len() - place)]);
                return None;
            };
            if !fits_more {
                continue;
            }
            // Strides double from below, since small engines are the quick ones to build.
            let mut low = best.0 + 1;
            let mut high = all;
            let mut stride = 1 + best.0 / 32;
            while low + 1 < high {
                let probe = low.midpoint(high).min(low + stride);
                *(if fits(evaluator, probe, trial)? { &mut low } else { &mut high }) = probe;
                stride = (2 * stride).min(all);
            }
            best = (low, trial);
            beaten = true;
        }
    }
    Some((best.0, best.1.clone()))
}

/// Each design's standing. Work is asked for in the order that decides soonest.
pub(super) fn standings(evaluator: &mut Evaluator, budget: &Budget) -> Vec<Standing> {
    let mut standings: Vec<Standing> = comparable_designs()
        .filter(|design| budget.admits(design))
        .map(|design| Standing {
            tried: Vec::new(),
            plain: Trial::plain(design),
            refusal: None,
            searched: true,
            most: None,
        })
        .collect();
    let grids: Vec<Vec<Trial>> = standings.iter().map(|standing| grid(&standing.plain)).collect();
    let mut order: Vec<usize> = (0..standings.len()).collect();
    order.sort_by_key(|&place| grids[place].len());
    for place in order {
        standings[place].attempt(evaluator, budget, grids[place].clone());
    }
    for standing in standings.iter_mut().filter(|standing| standing.searched && !standing.fits(budget)) {
        let near = standing.tried.first().filter(|(_, cost)| budget.load(cost).0 <= WITHIN_REACH);
        let optimised = near.filter(|(trial, _)| trial.design.settings.contains(&ORDER));
        let optimised = optimised.map(|(trial, _)| trial.with(ORDER.name, "optimised"));
        standing.attempt(evaluator, budget, Vec::from_iter(optimised));
    }
    standings
        .sort_by_cached_key(|standing| standing.tried.first().map_or((u64::MAX, 0), |(_, cost)| budget.rank(cost)));
    standings
}

/// Finds how many entries fit in each design that does not hold them all.
pub(super) fn count_what_fits(evaluator: &mut Evaluator, budget: &Budget, standings: &mut [Standing]) {
    for standing in standings.iter_mut().filter(|standing| !standing.fits(budget)) {
        let mut grid = grid(&standing.plain);
        grid.sort_by_cached_key(|trial| {
            standing.tried.iter().position(|tried| tried.0 == *trial).unwrap_or(usize::MAX)
        });
        standing.most = standing.searched.then(|| most(evaluator, budget, &grid)).flatten();
        // Until it is known, the count stands for about as much work as the settings were.
        if standing.most.is_none() {
            evaluator.asked += grid.len();
            evaluator.missing += grid.len();
        }
    }
}

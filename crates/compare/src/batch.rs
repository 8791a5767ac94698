//! Engines that are wanted together, and so can share work and use several cores.

use crate::cost::{Cost, Trial};
use crate::evaluator::Costs;
use crate::scope::{Portion, Scope};
use acscope_engines::Settings;
use acscope_input::ParsedInput;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Mutex;
use std::thread;

/// Each thread holds an engine, which may be large.
const MOST_THREADS: usize = 4;
/// More wait for the next batch, so that there is progress to tell.
const MOST_RUNS: usize = 24;

/// Trials that differ at most in the series of their design's sweep, and are built one from another where it can.
struct Run {
    portion: Portion,
    /// The design, and the settings that they share.
    shared: Trial,
    each: Vec<Settings>,
}

#[derive(Default)]
pub(crate) struct Batch(Vec<Run>);

impl Batch {
    pub fn add(&mut self, portion: Portion, trial: &Trial) {
        let series = trial.design.sweep.and_then(|sweep| sweep.series);
        let shared = series.map_or_else(|| trial.clone(), |(setting, _)| trial.with(setting.name, ""));
        let settings = trial.effective();
        match self.0.iter().position(|run| run.portion == portion && run.shared == shared) {
            Some(run) if self.0[run].each.contains(&settings) => {}
            Some(run) => self.0[run].each.push(settings),
            None if self.0.len() < MOST_RUNS => self.0.push(Run { portion, shared, each: vec![settings] }),
            None => {}
        }
    }

    pub fn build(self, parsed: &ParsedInput, scope: &Scope, costs: &mut Costs) {
        let mut keywords = FxHashMap::default();
        let runs = self.0.iter().map(|run| {
            let key = (run.portion, run.shared.groups_by_header());
            (run, keywords.entry(key).or_insert_with(|| scope.keywords_of(parsed, key.0, key.1)).clone())
        });
        let mut runs: Vec<_> = runs.collect();
        // The largest are taken first, so that the threads end together.
        runs.sort_by_key(|(run, keywords)| run.each.len() as u64 * keywords.characters());
        let waiting = Mutex::new(runs);
        let work = || {
            let mut built = Vec::new();
            while let Some((run, keywords)) = waiting.lock().ok().and_then(|mut waiting| waiting.pop()) {
                for (settings, profile) in run.each.iter().zip(run.shared.design.profiles(&keywords, &run.each)) {
                    let key = (run.portion, run.shared.design.id, settings.clone());
                    built.push((key, profile.map(|profile| Cost::new(profile, &keywords))));
                }
            }
            built
        };
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(self.0.len());
        thread::scope(|scope| {
            let others: Vec<_> = (1..threads).flat_map(|_| thread::Builder::new().spawn_scoped(scope, work)).collect();
            let own = work();
            let theirs = others
                .into_iter()
                .flat_map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            costs.extend(own.into_iter().chain(theirs).map(|(key, cost)| (key, cost.map(Rc::new))));
        });
    }
}

//! Engines that are wanted together, and so can share work and use several cores.

use crate::cost::{Cost, Trial};
use crate::evaluator::Costs;
use crate::scope::{Portion, Scope};
use acscope_engines::Settings;
use acscope_input::ParsedInput;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::{Mutex, mpsc};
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
pub(crate) struct Batch {
    runs: Vec<Run>,
    /// The pieces of work in the whole answer.
    pub asked: usize,
}

impl Batch {
    pub fn add(&mut self, portion: Portion, trial: &Trial) {
        let series = trial.design.sweep.and_then(|sweep| sweep.series);
        let shared = series.map_or_else(|| trial.clone(), |(setting, _)| trial.with(setting.name, ""));
        let settings = trial.effective();
        match self.runs.iter().position(|run| run.portion == portion && run.shared == shared) {
            Some(run) if self.runs[run].each.contains(&settings) => {}
            Some(run) => self.runs[run].each.push(settings),
            None if self.runs.len() < MOST_RUNS => self.runs.push(Run { portion, shared, each: vec![settings] }),
            None => {}
        }
    }

    /// After each engine, `progress` is told what share of the whole answer the batch has added.
    pub fn build(self, parsed: &ParsedInput, scope: &Scope, costs: &mut Costs, progress: &mut dyn FnMut(f32)) {
        let mut keywords = FxHashMap::default();
        let runs = self.runs.iter().map(|run| {
            let key = (run.portion, run.shared.groups_by_header());
            (run, keywords.entry(key).or_insert_with(|| scope.keywords_of(parsed, key.0, key.1)).clone())
        });
        let mut runs: Vec<_> = runs.collect();
        // The largest are taken first, so that the threads end together.
        runs.sort_by_key(|(run, keywords)| run.each.len() as u64 * keywords.characters());
        let waiting = Mutex::new(runs);
        let (sender, results) = mpsc::channel();
        // Builds one run, if any is left.
        let work = |sender: &mpsc::Sender<_>| {
            let (run, keywords) = waiting.lock().ok()?.pop()?;
            for (settings, profile) in run.each.iter().zip(run.shared.design.profiles(&keywords, &run.each)) {
                let key = (run.portion, run.shared.design.id, settings.clone());
                sender.send((key, profile.map(|profile| Cost::new(profile, &keywords)))).ok()?;
            }
            Some(())
        };
        let mut built = 0;
        let mut keep = |(key, cost): (_, Result<Cost, _>)| {
            costs.insert(key, cost.map(Rc::new));
            built += 1;
            progress(built as f32 / self.asked.max(1) as f32);
        };
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(self.runs.len());
        thread::scope(|scope| {
            for _ in 1..threads {
                let sender = sender.clone();
                // Without it, this thread does all.
                let _ = thread::Builder::new().spawn_scoped(scope, move || while work(&sender).is_some() {});
            }
            while work(&sender).is_some() {
                results.try_iter().for_each(&mut keep);
            }
            drop(sender);
            results.iter().for_each(keep);
        });
    }
}

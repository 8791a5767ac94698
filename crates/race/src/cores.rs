//! The tuned scan on several cores. The caller has the workers: it gives each its [`WorkerTask`] from a
//! [`ParallelScan`], has each run it on a [`Core`] of its own, and brings back the [`TaskResult`]s with the time that
//! the slowest took.

use crate::contestant::Runner;
use crate::timing::{affordable, timed};
use crate::workload::{Tally, Workload};
use crate::{Clock, Contestant, LAPS, Part, Race, RaceError, Standing};
use serde::{Deserialize, Serialize};

/// A lap here is this many of the plan's, so that the messages to and from the workers weigh little.
const STRETCH: f64 = 5.0;
/// Each worker holds the whole input, so memory sets a limit.
pub const MOST_WORKERS: usize = 8;

/// One worker's part of a text: the matches that end in slice `place` of the first `length` bytes, cut in `of`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Share {
    place: usize,
    of: usize,
    length: usize,
}

/// What a worker is asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum WorkerTask {
    /// Warm up, and find the prefix that a lap affords.
    Prepare,
    /// Tally the share's matches.
    Check(Share),
    /// Scan the share so many times.
    Lap(Share, u32),
}

/// A worker's answer to a [`WorkerTask`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TaskResult {
    /// The prefix, and the whole text.
    lengths: (usize, usize),
    /// The scans of the prefix that fill a lap.
    repeats: u32,
    /// The referee's when preparing, and the share's when checking.
    tally: Tally,
}

/// One worker's tables and text.
pub struct Core {
    runner: Runner,
    workload: Workload,
    lap: f64,
}

impl std::fmt::Debug for Core {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Core").field("lap", &self.lap).finish_non_exhaustive()
    }
}

impl Core {
    /// Builds the tuned scan for a race's input.
    pub fn prepare(race: &Race) -> Result<Self, RaceError> {
        let workload = race.workload(Part::Standings, race.rounds(Part::Standings)[0].count);
        let runner = Contestant::Tuned.build(&workload.keywords, &race.plan().settings)?;
        Ok(Self { runner, workload, lap: race.plan().lap * STRETCH })
    }

    /// Does its part of a [`ParallelScan`] of the same input.
    pub fn run(&mut self, task: WorkerTask, clock: Clock) -> TaskResult {
        let text = self.workload.text.clone();
        let mut result = TaskResult::default();
        let count = |text: &[u8]| self.runner.count(Contestant::Tuned, text);
        // A share begins early enough to hold every match that ends in its slice.
        let bounds = |Share { place, of, length }| {
            let [from, to] = [place, place + 1].map(|place| (length as u64 * place as u64 / of as u64) as usize);
            (from.saturating_sub(self.workload.keywords.longest() - 1), from, to)
        };
        match task {
            WorkerTask::Prepare => {
                let length = affordable(&self.workload, self.lap, |from, to| timed(clock, || count(&text[from..to])).1);
                let started = clock();
                while result.repeats == 0 || clock() - started < self.lap {
                    count(&text[..length]);
                    result.repeats += 1;
                }
                result.lengths = (length, text.len());
                result.tally =
                    std::iter::repeat_with(|| self.workload.tally(length)).flatten().next().unwrap_or_default();
            }
            WorkerTask::Check(share) => {
                let (lead, from, to) = bounds(share);
                self.runner.scan(Contestant::Tuned, &text[lead..to], &mut |mut found| {
                    found.end += lead;
                    if found.end > from {
                        result.tally.add(found);
                    }
                });
            }
            WorkerTask::Lap(share, repeats) => {
                let (lead, _, to) = bounds(share);
                (0..repeats).for_each(|_| count(&text[lead..to]));
            }
        }
        result
    }
}

/// The same text on 1, 2, 4 and so on workers, up to one for each core.
#[derive(Debug)]
pub struct ParallelScan {
    pub(crate) standings: Vec<Standing>,
    pub(crate) cores: usize,
    prepared: Option<TaskResult>,
}

impl ParallelScan {
    /// A scan for a machine with so many cores.
    pub fn new(cores: usize) -> Self {
        let most = cores.clamp(1, MOST_WORKERS);
        let counts = (0..).map(|power| 1 << power).take_while(|&count| count < most).chain([most]);
        Self {
            standings: counts.map(|count| Standing::new(Contestant::Workers(count))).collect(),
            cores,
            prepared: None,
        }
    }

    /// The result for each number of workers.
    pub fn standings(&self) -> &[Standing] {
        &self.standings
    }

    pub(crate) fn text_length(&self) -> usize {
        self.prepared.map_or(0, |prepared| prepared.lengths.1)
    }

    fn running(&self) -> Option<usize> {
        self.standings.iter().position(|one| one.laps.len() < LAPS)
    }

    /// What the first workers are to do next, all at once; nothing once all is measured.
    pub fn tasks(&self) -> Vec<WorkerTask> {
        let Some(TaskResult { lengths: (length, _), repeats, .. }) = self.prepared else {
            return vec![WorkerTask::Prepare; self.cores.clamp(1, MOST_WORKERS)];
        };
        let Some(&Standing { contestant: Contestant::Workers(of), agrees, .. }) =
            self.running().map(|index| &self.standings[index])
        else {
            return Vec::new();
        };
        let shares = (0..of).map(|place| Share { place, of, length });
        shares
            .map(
                |share| {
                    if agrees.is_some() {
                        WorkerTask::Lap(share, repeats * of as u32)
                    } else {
                        WorkerTask::Check(share)
                    }
                },
            )
            .collect()
    }

    /// Takes the answers to [`Self::tasks`], in any order, and the milliseconds from the first question to the last.
    pub fn record(&mut self, results: &[TaskResult], took: f64) {
        let Some(TaskResult { lengths: (length, _), repeats, tally: expected }) = self.prepared else {
            self.prepared = results.iter().copied().max_by_key(|result| (result.lengths, result.repeats));
            return;
        };
        let Some(standing) = self.running().map(|index| &mut self.standings[index]) else { return };
        if standing.agrees.is_some() {
            standing.laps.push(length as f64 * f64::from(repeats) * results.len() as f64 / took / 1000.0);
        } else {
            let tally = results.iter().fold(Tally::default(), |all, result| all.merged(result.tally));
            standing.scanned = length;
            standing.matches = tally.count;
            standing.agrees = Some(tally == expected);
        }
    }
}

#[doc(hidden)]
#[deprecated = "renamed to `WorkerTask`"]
pub use WorkerTask as Leg;

#[doc(hidden)]
#[deprecated = "renamed to `TaskResult`"]
pub type Stint = TaskResult;

#[doc(hidden)]
#[deprecated = "renamed to `ParallelScan`"]
pub type Relay = ParallelScan;

impl ParallelScan {
    #[doc(hidden)]
    #[deprecated = "renamed to `tasks`"]
    pub fn legs(&self) -> Vec<WorkerTask> {
        self.tasks()
    }
}

//! One contestant after another on one workload: built, given a prefix, checked and timed.

use crate::contestant::Runner;
use crate::workload::{Tally, Workload};
use crate::{Contestant, Plan, RaceError};

/// The time in milliseconds, from any origin. It must advance.
pub type Clock<'a> = &'a dyn Fn() -> f64;

/// The timed laps of each contestant.
pub const LAPS: usize = 5;

/// The speed of some laps, in millions of bytes a second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed {
    /// The middle lap's.
    pub median: f64,
    /// The slowest lap's.
    pub lowest: f64,
    /// The fastest lap's.
    pub highest: f64,
}

/// All that is known of a contestant so far.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// Whose it is.
    pub contestant: Contestant,
    /// Why it does not run.
    pub refusal: Option<String>,
    /// The milliseconds that building took, with the tables that a first scan fills.
    pub build: Option<f64>,
    /// Its memory: a design's ledger, or else the bytes of its tables.
    pub bytes: u64,
    /// The same in bits, not rounded.
    pub bits: u64,
    /// The length of the prefix of the text that it is checked and timed on.
    pub scanned: usize,
    /// The matches that it found there.
    pub matches: u64,
    /// Whether they are the referee's.
    pub agrees: Option<bool>,
    /// Each lap's speed, in millions of bytes a second.
    pub laps: Vec<f64>,
    /// For a hardware design, the bytes read over the cycles counted.
    pub bytes_a_cycle: Option<f64>,
}

impl Standing {
    pub(crate) fn new(contestant: Contestant) -> Self {
        Self {
            contestant,
            refusal: None,
            build: None,
            bytes: 0,
            bits: 0,
            scanned: 0,
            matches: 0,
            agrees: None,
            laps: Vec::new(),
            bytes_a_cycle: None,
        }
    }

    /// Its speed, once it has run a lap.
    pub fn speed(&self) -> Option<Speed> {
        let mut laps = self.laps.clone();
        laps.sort_by(f64::total_cmp);
        Some(Speed { lowest: *laps.first()?, median: laps[laps.len() / 2], highest: *laps.last()? })
    }

    fn weigh(&mut self, bits: u64) {
        (self.bits, self.bytes) = (bits, bits.div_ceil(8));
    }

    fn is_final(&self) -> bool {
        self.refusal.is_some() || self.laps.len() == LAPS
    }
}

pub fn timed<T>(clock: Clock, work: impl FnOnce() -> T) -> (T, f64) {
    let started = clock();
    (work(), clock() - started)
}

/// Contestants on one workload. Only one has tables at a time.
pub struct Timing {
    pub standings: Vec<Standing>,
    /// The last tables, and the time that they took.
    built: Option<(Runner, f64)>,
}

impl Timing {
    pub fn new(contestants: impl IntoIterator<Item = Contestant>) -> Self {
        Self { standings: contestants.into_iter().map(Standing::new).collect(), built: None }
    }

    /// Whose turn it is; none once all have run.
    pub fn running(&self) -> Option<&Standing> {
        self.standings.iter().find(|one| !one.is_final())
    }

    /// How many have run.
    pub fn finished(&self) -> usize {
        self.standings.iter().filter(|one| one.is_final()).count()
    }

    /// Does one build, or about a lap's worth of scanning.
    pub fn advance(&mut self, workload: &mut Workload, plan: &Plan, clock: Clock) {
        let Some(standing) = self.standings.iter_mut().find(|one| !one.is_final()) else { return };
        let contestant = standing.contestant;
        match &self.built {
            Some((runner, _)) if standing.build.is_some() => run(standing, runner, workload, plan.lap, clock),
            Some((runner @ Runner::Bulk(..), took)) if matches!(contestant, Contestant::Lanes(_)) => {
                standing.build = Some(*took);
                standing.weigh(runner.bits());
            }
            _ => {
                self.built = None;
                match build(contestant, workload, plan, clock) {
                    Ok((runner, took)) => {
                        standing.build = Some(took);
                        standing.weigh(runner.bits());
                        self.built = Some((runner, took));
                    }
                    Err(cause) => standing.refusal = Some(cause.to_string()),
                }
            }
        }
        if self.running().is_none() {
            self.built = None;
        }
    }
}

fn build(contestant: Contestant, workload: &Workload, plan: &Plan, clock: Clock) -> Result<(Runner, f64), RaceError> {
    let (runner, took) = timed(clock, || contestant.build(&workload.keywords, &plan.settings));
    let runner = runner?;
    if contestant == Contestant::NAIVE {
        return Ok((runner, took));
    }
    // Engines fill their tables when a scan first needs them. What a first scan takes more than a second is building.
    let every_byte: Vec<u8> = (0..=255).collect();
    let [first, second] = [(); 2].map(|()| timed(clock, || runner.scan(contestant, &every_byte, &mut drop)).1);
    Ok((runner, took + (first - second).max(0.0)))
}

fn run(standing: &mut Standing, runner: &Runner, workload: &mut Workload, lap: f64, clock: Clock) {
    let contestant = standing.contestant;
    let text = workload.text.clone();
    let scan = |text: &[u8]| runner.count(contestant, text);
    if standing.scanned == 0 {
        standing.scanned = affordable(workload, lap, |from, to| timed(clock, || scan(&text[from..to])).1);
        return;
    }
    let prefix = &text[..standing.scanned];
    if standing.agrees.is_some() {
        let started = clock();
        let mut bytes = 0.0;
        let mut took = 0.0;
        // A prefix that was sized to the lap is scanned once, not twice.
        while took < lap * 0.75 {
            scan(prefix);
            bytes += prefix.len() as f64;
            took = clock() - started;
        }
        standing.laps.push(bytes / took / 1000.0);
    } else if let Some(expected) = workload.tally(prefix.len()) {
        let mut tally = Tally::default();
        runner.scan(contestant, prefix, &mut |found| tally.add(found));
        standing.matches = tally.count;
        standing.agrees = Some(tally == expected);
        standing.bytes_a_cycle = contestant.is_simulated().then(|| runner.bytes_a_cycle(&text)).flatten();
    }
}

/// The prefix that takes about a lap. It is found a stretch at a time, since a text may turn hard anywhere.
pub fn affordable(workload: &Workload, lap: f64, time: impl Fn(usize, usize) -> f64) -> usize {
    // A browser optimises code only once it is hot, so the first try is a warm-up.
    reach(workload, lap, &time);
    reach(workload, lap, &time)
}

fn reach(workload: &Workload, lap: f64, time: impl Fn(usize, usize) -> f64) -> usize {
    let mut mark = 0;
    let mut spent = 0.0;
    while spent < lap && mark < workload.text.len() {
        let next = workload.mark_after(mark);
        let took = time(mark, next);
        // One interruption must not cut the prefix short.
        spent += if took > lap / 4.0 { took.min(time(mark, next)) } else { took };
        mark = next;
    }
    mark
}

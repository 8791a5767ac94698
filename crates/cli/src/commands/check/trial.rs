//! One program through all of its inputs.

use super::Arguments;
use crate::output;
use crate::program::{self, Run};
use acscope_classroom::Staging;
use acscope_classroom::check::growth::{Growth, WorstCase};
use acscope_classroom::check::trial::Case;
use acscope_engines::print::counted;
use anyhow::Result;
use serde_json::{Value, json};
use std::time::{Duration, Instant};

/// Each run that times out costs the whole limit, so shrinking stops after so many.
const MOST_TIME_OUTS: u32 = 4;
/// Processor time that stands well clear of the noise in a program's start.
const ENOUGH_SECONDS: f64 = 0.25;

/// What went wrong on a case.
struct Fault {
    says: String,
    place: Staging,
    /// Shrinking keeps to faults of one kind, so that it does not wander from a wrong answer to a crash.
    kind: &'static str,
}

/// Where a failing input came from.
pub enum Input {
    Small { link: String },
    Large(&'static WorstCase),
}

pub struct Failure {
    pub kind: &'static str,
    pub says: String,
    pub case: Case,
    pub input: Input,
}

#[derive(Default)]
pub struct Outcome {
    /// The small inputs that it got right before any other.
    pub passed: u32,
    pub growth: Vec<(&'static WorstCase, Growth)>,
    pub failure: Option<Failure>,
    /// How long its runs took together.
    pub spent: Duration,
}

impl Outcome {
    pub fn json(&self) -> Value {
        let failure = self.failure.as_ref().map(|Failure { kind, says, case, input }| match input {
            Input::Small { link } => {
                json!({"kind": kind, "keywords": case.keywords, "text": case.text, "says": says, "link": link})
            }
            Input::Large(worst) => json!({"kind": kind, "worst_case": worst.id, "says": says}),
        });
        let growth = self.growth.iter().map(|(worst, growth)| {
            json!({"worst_case": worst.id, "times": growth.times, "exponent": growth.exponent, "linear": growth.is_linear})
        });
        json!({"passed": self.passed, "failure": failure, "growth": growth.collect::<Vec<_>>()})
    }
}

pub struct Trial<'a> {
    arguments: &'a Arguments,
    command: &'a [String],
    /// For all runs together.
    allowance: Option<Duration>,
    spent: Duration,
}

impl<'a> Trial<'a> {
    pub fn new(arguments: &'a Arguments, command: &'a [String], allowance: Option<Duration>) -> Self {
        Self { arguments, command, allowance, spent: Duration::ZERO }
    }

    fn left(&self) -> Duration {
        self.allowance.map_or(Duration::MAX, |allowance| allowance.saturating_sub(self.spent))
    }

    /// The processor time that a case took, or its fault. Only a program that cannot be started is an error.
    fn attempt(&mut self, case: &Case) -> Result<Result<Duration, Fault>> {
        let unplaced = |kind, says| Err(Fault { says, place: Staging::default(), kind });
        let timeout = self.arguments.timeout;
        let limit = timeout.min(self.left());
        let input = case.input();
        let started = Instant::now();
        let run = program::run(self.command, input, limit)?;
        self.spent += started.elapsed();
        Ok(match run {
            Run::TimedOut if limit < timeout => {
                let allowed = self.arguments.time_limit.as_secs_f64();
                unplaced("time", format!("Its runs together passed the limit of {allowed} s."))
            }
            Run::TimedOut => unplaced("time", format!("It did not end within {} s.", timeout.as_secs_f64())),
            Run::Failed(says) => unplaced("crash", says),
            Run::Printed { output, time } => match case.check_as(self.arguments.task, &output) {
                Ok(finding) if finding.agrees => Ok(time),
                Ok(finding) => Err(Fault { says: finding.says, place: finding.place, kind: "wrong" }),
                Err(cause) => unplaced("format", format!("Its output cannot be read: {cause}.")),
            },
        })
    }

    fn shrunk(&mut self, case: Case, first: Fault) -> Failure {
        let kind = first.kind;
        let mut time_outs = 0;
        let (case, fault) = case.shrink(first, |case| {
            let may_run = time_outs < MOST_TIME_OUTS && !self.left().is_zero();
            let found = may_run.then(|| self.attempt(case).ok()?.err())??;
            time_outs += u32::from(found.kind == "time");
            (found.kind == kind).then_some(found)
        });
        let is_telling =
            |&(name, value): &(&str, &str)| matches!((name, value), ("step" | "view.picture", _) | ("phase", "build"));
        let staging =
            fault.place.iter().filter(is_telling).fold(case.staging(), |all, (name, value)| all.with(name, value));
        let link = format!("{}#{}", self.arguments.page, staging.fragment());
        Failure { kind, says: fault.says, case, input: Input::Small { link } }
    }

    /// Measures one worst case. A program that started on the small inputs and no longer does has crashed.
    fn grow(&mut self, worst: &'static WorstCase, outcome: &mut Outcome) {
        let failure = |kind, case: Case, says: &str| {
            let says = format!("On {}, at {}: {says}", worst.shape, counted(case.input().len(), "byte"));
            Box::new(Failure { kind, says, case, input: Input::Large(worst) })
        };
        let measured = worst.measure(ENOUGH_SECONDS, |case| match self.attempt(case) {
            Ok(Ok(time)) => Ok(time.as_secs_f64()),
            Ok(Err(fault)) => Err(failure(fault.kind, case.clone(), &fault.says)),
            Err(error) => Err(failure("crash", case.clone(), &format!("{error:#}"))),
        });
        let too_slow = |growth: &Growth| {
            let [(_, small), (size, large)] = growth.times;
            let says = format!(
                "It takes {large:.2} s, and {small:.3} s on a quarter of that, so it is not linear. {}",
                worst.hint
            );
            failure("growth", worst.case(size), &says)
        };
        let failure = match measured {
            Ok(growth) => {
                let failure = (!growth.is_linear).then(|| too_slow(&growth));
                outcome.growth.push((worst, growth));
                failure
            }
            Err(failure) => Some(failure),
        };
        outcome.failure = failure.map(|failure| *failure);
    }

    /// Runs until the first failure. `doing` names the progress bar.
    pub fn run(mut self, doing: &str) -> Result<Outcome> {
        let arguments = self.arguments;
        let worst_cases: Vec<_> = WorstCase::of(arguments.task).filter(|_| arguments.growth).collect();
        let cases = u64::from(arguments.cases);
        // A worst case takes about as long as the small inputs do together.
        let bar = output::progress(doing, Some(cases * (1 + worst_cases.len() as u64)));
        let mut outcome = Outcome::default();
        for case in Case::generated(arguments.seed).take(arguments.cases as usize) {
            if let Err(fault) = self.attempt(&case)? {
                outcome.failure = Some(self.shrunk(case, fault));
                break;
            }
            outcome.passed += 1;
            bar.inc(1);
        }
        for worst in worst_cases {
            if outcome.failure.is_none() {
                self.grow(worst, &mut outcome);
                bar.inc(cases);
            }
        }
        Ok(Outcome { spent: self.spent, ..outcome })
    }
}

//! Telling a linear program from a slower one, by how its time grows on inputs that are made to hurt.

use super::trial::{Case, Problem};
use crate::small_inputs::SmallInputs;
use acscope_engines::random::Random;
use std::collections::{BTreeMap, BTreeSet};

/// The size, in bytes of keywords and text, of an input that takes no time beyond the program's start.
const TINY: usize = 16;
/// The largest input.
pub const LARGEST: usize = 1 << 19;
/// Times are compared at two sizes that differ by this factor.
const SPAN: usize = 4;
/// The runs at each size that a verdict of “too slow” rests on.
const TRIES: usize = 3;
/// How far toward a slow program's power a time may grow. Cache misses alone take a linear one to about 1.4.
const TOLERANCE: f64 = 0.6;

/// Inputs of one shape, at any size.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WorstCase {
    /// Its name in JSON.
    pub id: &'static str,
    /// What the inputs are.
    pub shape: &'static str,
    /// What usually makes a program slow on them.
    pub hint: &'static str,
    /// The power of the size that such a program's time grows with.
    slow_exponent: f64,
    problems: &'static [Problem],
    make: fn(usize) -> Case,
}

fn run_then_b(length: usize) -> String {
    "a".repeat(length) + "b"
}

fn many_keywords(size: usize) -> Case {
    const LETTERS: &str = "abcd";
    let mut random = Random::new(size as u64);
    // Sorted, they are entered and scanned with few cache misses, which would pass for growth.
    let distinct: BTreeSet<String> = (0..size / 32 + 1).map(|_| random.word(LETTERS, 14..=18)).collect();
    let keywords = Vec::from_iter(distinct);
    let mut text = String::new();
    for keyword in keywords.iter().step_by(8) {
        text += &random.word(LETTERS, 112..=112);
        text += keyword;
    }
    Case { keywords, text }
}

const WORST_CASES: &[WorstCase] = &[
    WorstCase {
        id: "long-keyword",
        shape: "one long keyword, aa…ab, and a short text",
        hint: "Do you try each suffix for each state, or keep each state's string? Start from the parent's link.",
        slow_exponent: 2.0,
        problems: Problem::ALL,
        make: |size| Case { keywords: vec![run_then_b(size), "ab".into()], text: "aab".into() },
    },
    WorstCase {
        id: "near-misses",
        shape: "a long keyword, aa…ab, that nearly matches all over a longer text",
        hint: "Do you start again after a mismatch, or walk all the failure links at each byte? Use output links.",
        slow_exponent: 2.0,
        problems: &[Problem::Matches, Problem::Counts],
        make: |size| Case { keywords: vec![run_then_b(size / 4)], text: run_then_b(size - size / 4) },
    },
    WorstCase {
        id: "many-keywords",
        shape: "many short keywords, and a text as long as all of them",
        hint: "Do you go through all the keywords, or all the states, for each byte or each state?",
        slow_exponent: 2.0,
        problems: Problem::ALL,
        make: many_keywords,
    },
    WorstCase {
        id: "nested-keywords",
        shape: "the keywords a, aa, aaa and so on, in a long run of a",
        hint: "Do you count the matches one by one? Count visits, and add them up the failure tree once.",
        slow_exponent: 1.5,
        problems: &[Problem::Counts],
        make: |size| Case {
            keywords: (1..=size.isqrt()).map(|length| "a".repeat(length)).collect(),
            text: "a".repeat(size / 2),
        },
    },
];

/// How a program's time grew.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Growth {
    /// The two sizes that were compared, each with its time less that of the program's start.
    pub times: [(usize, f64); 2],
    /// The power of the size that fits them; none if even the largest input took too little time to tell.
    pub exponent: Option<f64>,
    /// Whether that stays well under the power of a slow program.
    pub is_linear: bool,
}

impl WorstCase {
    /// Those that bear on a problem.
    pub fn of(problem: Problem) -> impl Iterator<Item = &'static Self> {
        WORST_CASES.iter().filter(move |worst| worst.problems.contains(&problem))
    }

    /// The input of about this many bytes.
    pub fn case(&self, size: usize) -> Case {
        (self.make)(size)
    }

    /// Doubles the input, and compares each run that takes `enough` beyond the program's start with the run on a
    /// quarter of its input. It stops when growth shows, or runs get long. `time` runs the program.
    pub fn measure<Fault>(
        &self,
        enough: f64,
        mut time: impl FnMut(&Case) -> Result<f64, Fault>,
    ) -> Result<Growth, Fault> {
        let mut start = f64::INFINITY;
        for _ in 0..TRIES {
            start = start.min(time(&self.case(TINY))?);
        }
        let enough = enough.max(2.0 * start);
        // A busy machine only adds time, so the least of a size's runs is the truest.
        let mut runs: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        let mut least_of = |tries: usize, size: usize| {
            let times = runs.entry(size).or_default();
            while times.len() < tries {
                times.push((time(&self.case(size))? - start).max(0.0));
            }
            Ok(times.iter().copied().fold(f64::INFINITY, f64::min))
        };
        let mut size = TINY * SPAN;
        loop {
            if least_of(1, size)? >= enough || size == LARGEST {
                let small = (size / SPAN, least_of(TRIES, size / SPAN)?);
                let judged = |large: f64| self.judged([small, (size, large)], start.max(enough / 4.0));
                let mut growth = judged(least_of(1, size)?);
                if !growth.is_linear {
                    growth = judged(least_of(TRIES, size)?);
                }
                // One comparison is too few, since a library may change its method between two sizes. And a run that is
                // shorter than the start is too uncertain to fail a program on, while a longer one can still be had.
                if !growth.is_linear && small.1 >= start || growth.times[1].1 >= 4.0 * enough || size == LARGEST {
                    return Ok(growth);
                }
            }
            size *= 2;
        }
    }

    /// A time under `least` is mostly noise.
    fn judged(&self, times: [(usize, f64); 2], least: f64) -> Growth {
        let [(_, small), (_, large)] = times;
        let exponent = (large >= least).then(|| (large / small.max(large / 256.0)).log(SPAN as f64));
        let limit = 1.0 + TOLERANCE * (self.slow_exponent - 1.0);
        Growth { times, exponent, is_linear: exponent.is_none_or(|exponent| exponent < limit) }
    }
}

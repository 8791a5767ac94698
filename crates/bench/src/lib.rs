//! One contest: every matcher on the same keywords and texts, taking turns. `docs/speed.md` has the method.

mod matchers;
#[cfg(not(target_arch = "wasm32"))]
mod vectorscan;
#[cfg(target_arch = "wasm32")]
mod web;

use anyhow::{Result, ensure};
use matchers::{Matcher, Tally};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::hint::black_box;
#[cfg(target_arch = "wasm32")]
use web::milliseconds;

/// The thread's own time, so that other work on the machine is not counted.
#[cfg(not(target_arch = "wasm32"))]
fn milliseconds() -> f64 {
    cpu_time::ThreadTime::now().as_duration().as_secs_f64() * 1000.0
}

/// A run that is quicker than this is repeated, since a browser's clock is coarse.
const LEAST_MS: f64 = 6.0;

/// The least time of each job, in milliseconds. They take turns, so that a busy moment hits all alike.
fn least_times(jobs: &[&dyn Fn()], rounds: u32) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; jobs.len()];
    for _ in 0..rounds {
        for (job, least) in jobs.iter().zip(&mut least) {
            let start = milliseconds();
            let mut runs = 0.0;
            while runs == 0.0 || milliseconds() - start < LEAST_MS {
                job();
                runs += 1.0;
            }
            *least = least.min((milliseconds() - start) / runs);
        }
    }
    least
}

/// Distinct keywords, in small letters if they are case-blind.
#[derive(Serialize, Deserialize)]
pub struct KeywordSet {
    pub words: Vec<Vec<u8>>,
    pub nocase: bool,
}

/// Every matcher, built on one set of keywords.
pub struct Field {
    set: KeywordSet,
    matchers: Vec<Matcher>,
}

impl Field {
    /// `set` is a [`KeywordSet`] as JSON.
    pub fn new(set: &str) -> Result<Self> {
        let set = serde_json::from_str(set)?;
        Ok(Self { matchers: matchers::all(&set)?, set })
    }

    /// Each matcher's MB/s on a text in pieces of these lengths, at its best configuration. It fails if they find
    /// different matches.
    pub fn scan(&self, text: &[u8], lengths: &[usize], rounds: u32) -> Result<Value> {
        let mut rest = text;
        let pieces: Vec<&[u8]> = lengths.iter().filter_map(|&length| rest.split_off(..length)).collect();
        let tally = |matcher: &Matcher| {
            pieces.iter().map(|piece| (matcher.scan)(black_box(piece))).fold(Tally::default(), Tally::plus)
        };
        let tallies: Vec<_> = self.matchers.iter().map(tally).collect();
        for (matcher, tally) in self.matchers.iter().zip(&tallies) {
            ensure!(*tally == tallies[0], "{} has {tally:?}, and we have {:?}", matcher.name, tallies[0]);
        }
        let jobs: Vec<_> = self.matchers.iter().map(|matcher| move || _ = black_box(tally(matcher))).collect();
        let mut row = json!({"matches": tallies[0].count, "checksum": format!("{:016x}", tallies[0].sum)});
        for (matcher, time) in
            self.matchers.iter().zip(least_times(&jobs.iter().map(|job| job as _).collect::<Vec<_>>(), rounds))
        {
            let speed = (text.len() as f64 / time / 1000.0).round();
            row[matcher.name] = speed.max(row[matcher.name].as_f64().unwrap_or(0.0)).into();
        }
        Ok(row)
    }

    /// The milliseconds that building takes: our classic automaton, our bulk scan, and aho-corasick's two quickest.
    pub fn build(&self, rounds: u32) -> Value {
        let jobs = matchers::BUILDS.map(|(_, build)| move || build(&self.set));
        let times = least_times(&jobs.iter().map(|job| job as _).collect::<Vec<_>>(), rounds);
        matchers::BUILDS.iter().zip(times).map(|((name, _), time)| (*name, time)).collect()
    }
}

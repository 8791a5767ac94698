//! One contest: every matcher on the same keywords and texts, taking turns. `docs/speed.md` has the method.

mod matchers;
#[cfg(not(target_arch = "wasm32"))]
mod vectorscan;
#[cfg(target_arch = "wasm32")]
mod web;

use anyhow::{Result, ensure};
use matchers::Matcher;
use serde_json::{Value, json};
use std::hint::black_box;
#[cfg(target_arch = "wasm32")]
use web::milliseconds;

#[cfg(not(target_arch = "wasm32"))]
fn milliseconds() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64() * 1000.0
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

/// Every matcher, built on one set of keywords.
pub struct Field {
    words: Vec<Vec<u8>>,
    matchers: Vec<Matcher>,
}

impl Field {
    /// `words` is a JSON array of distinct byte strings.
    pub fn new(words: &str) -> Result<Self> {
        let words: Vec<Vec<u8>> = serde_json::from_str(words)?;
        Ok(Self { matchers: matchers::all(&words)?, words })
    }

    /// Each matcher's MB/s on a text, at its best configuration. It fails if they find different matches.
    pub fn scan(&self, text: &[u8], rounds: u32) -> Result<Value> {
        let tallies: Vec<_> = self.matchers.iter().map(|matcher| (matcher.scan)(text)).collect();
        for (matcher, tally) in self.matchers.iter().zip(&tallies) {
            ensure!(*tally == tallies[0], "{} has {tally:?}, and we have {:?}", matcher.name, tallies[0]);
        }
        let jobs: Vec<_> =
            self.matchers.iter().map(|matcher| move || _ = black_box((matcher.scan)(black_box(text)))).collect();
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
        let jobs = matchers::BUILDS.map(|(_, build)| move || build(&self.words));
        let times = least_times(&jobs.iter().map(|job| job as _).collect::<Vec<_>>(), rounds);
        matchers::BUILDS.iter().zip(times).map(|((name, _), time)| (*name, time)).collect()
    }
}

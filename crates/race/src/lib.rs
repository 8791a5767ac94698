//! Times the designs against each other, a naive search, [`WuManber`] and set-wise [`BoyerMoore`], and checks that all
//! find the same matches.
//!
//! A [`Race`] does one short piece of work a call, so a caller can show results as they come and stop at any time.
//! There is no I/O here: the caller passes the clock in.
//!
//! ```
//! use acscope_engines::{Keywords, Settings};
//! use acscope_race::{Part, Plan, Race, plan};
//! use std::{sync::Arc, time::Instant};
//!
//! let plan = Plan::read(&Settings::default().with(plan::LAP.name, 1)).unwrap();
//! let mut race = Race::prepare(plan, &Keywords::exact(["he", "she"]), Arc::new(b"ushers".to_vec())).unwrap();
//! let started = Instant::now();
//! while race.advance(Part::Standings, &|| started.elapsed().as_secs_f64() * 1000.0) {}
//! assert!(race.standings().iter().all(|one| one.agrees == Some(true) && one.speed().is_some()));
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod cores;
pub mod generate;
pub mod plan;

mod boyer_moore;
mod contestant;
mod deprecated;
mod error;
mod heat;
mod race;
mod report;
mod timing;
mod workload;
mod wu_manber;

pub use boyer_moore::BoyerMoore;
pub use contestant::Contestant;
pub use error::RaceError;
pub use heat::Heat;
pub use plan::Plan;
pub use race::{Part, Race};
pub use timing::{Clock, LAPS, Speed, Standing};
pub use wu_manber::WuManber;

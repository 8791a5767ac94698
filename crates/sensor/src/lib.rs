//! The automata that Snort 3 and Suricata build from a rule set, and their memory, with no sensor installed.
//!
//! A [`Plan`] loads the rules and sorts their fast patterns into automata, as the sensor in its [`Config`] does. A
//! [`Report`] builds each automaton's trie and links, and counts the tables that the sensor would allocate from them.
//!
//! ```
//! use acscope_input::{Dialect, Options, Source, read};
//! use acscope_sensor::{Config, Plan, Report, ShapeCache};
//!
//! let rules = br#"
//! alert tcp any any -> any 80 ( content:"Abc"; sid:1; )
//! alert tcp any any -> any 80 ( content:"aBC"; sid:2; )"#;
//! let parsed = read(&[Source { name: "local.rules", bytes: rules }], &Options::default())?;
//! let mut config = Config::new(Dialect::Snort3);
//! config.set("search_method", "ac_full")?;
//! let report = Report::new(Plan::new(&parsed.rules, &config)?, &mut ShapeCache::default());
//!
//! // Both rules are for one port, and a sensor folds case.
//! assert_eq!((report.total().instances, report.total().states), (1, 4));
//! assert!(report.summary().contains("search engine (ac_full)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs, missing_debug_implementations)]

mod change;
mod config;
mod coverage;
mod header;
mod marginal;
mod memory;
mod plan;
mod report;
mod shape;
mod snort3;
mod suricata;

pub use change::{Change, Difference};
pub use config::{Config, ConfigError, SensorOption, dialect_of, options_of};
pub use coverage::Coverage;
pub use marginal::Marginal;
pub use memory::{Figures, Method};
pub use plan::{Automaton, LoadedRule, Pattern, Plan, RefusedRule, TooLarge};
pub use report::Report;
pub use shape::{Shape, ShapeCache};

//! The second half of a sensor: a fast pattern wakes a rule, and then the rule is checked.
//!
//! A verdict has three values. What cannot be told, such as an option that is not evaluated, is [`Undecided`] with its
//! reason, and never guessed. There is no I/O here, and no picture.
//!
//! ```
//! use acscope_alerts::{Inspection, RuleSet, Traffic};
//! use acscope_input::{Dialect, Options, Source, read};
//! use acscope_sensor::Config;
//!
//! let rule = br#"alert tcp any any -> any any (content:"admin"; depth:8; sid:1;)"#;
//! let parsed = read(&[Source { name: "local.rules", bytes: rule }], &Options::default())?;
//! let config = Config::new(Dialect::Suricata);
//! let rules = RuleSet::new(parsed.rules.iter().enumerate(), &config);
//! let traffic = Traffic::of_text(b"login as user admin", &config);
//! assert!(Inspection::new(&rules, &traffic).finish(&rules, &traffic).fires.is_empty());
//!
//! let why = rules.explain(0, &parsed.rules[0], &traffic, 1).unwrap();
//! assert_eq!(why.steps.last().unwrap().says, "“admin” is at 14, but depth 8 ends the search at 8.");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod example;

mod backtracking;
mod check;
mod contradiction;
mod cursor;
mod explain;
mod findings;
mod flowbits;
mod inspection;
mod pcre;
mod prefilter;
mod progress;
mod rule_set;
mod signature;
mod traffic;
mod transform;
mod truth;
mod wake_ups;

pub use backtracking::backtracks_without_end;
pub use cursor::ATTEMPTS;
pub use explain::{Explanation, Step, Verdict};
pub use findings::{Alert, Findings, LISTED_ALERTS, LISTED_UNDECIDED, Tally, Undecided};
pub use inspection::Inspection;
pub use pcre::BACKTRACKS;
pub use rule_set::{Reason, RuleSet, config_for};
pub use traffic::Traffic;
pub use wake_ups::WakeUps;

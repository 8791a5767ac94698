//! What rules cost, which design fits a budget, and what to change. Every figure comes from an engine that was built.
//!
//! A [`Study`] answers each [`Question`] with a [`Section`]: sentences, tables and charts as data. It builds a few engines
//! a call and remembers them, so a caller can show results as they fill in and stop at any time. There is no I/O here.
//!
//! ```
//! use acscope_compare::{Choices, Question, Study, choices::RAM};
//! use acscope_input::{Options, Source, read};
//!
//! let parsed = read(&[Source { name: "words", bytes: b"he\nshe\nhis\nhers" }], &Options::default()).unwrap();
//! let choices = Choices::default().with(&RAM, "1 Kibit");
//! let section = Study::default().answer(&parsed, Question::Fit, &choices, &mut |_| {}).unwrap();
//! assert!(section.verdict().unwrap().fits);
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod choices;
pub mod export;

mod batch;
mod change;
mod cost;
mod costliest;
mod deprecated;
mod designs;
mod error;
mod evaluator;
mod experiment;
mod fit;
mod frontier;
mod groups;
mod papers;
mod question;
mod scope;
mod selection;
mod sensor;
mod study;
mod sweep;

pub use acscope_figures::section::{self, Section};
pub use choices::{Choice, Choices, parse_size};
pub use designs::baseline;
pub use error::CompareError;
pub use experiment::EXPERIMENT_POINTS;
pub use question::Question;
pub use selection::Selection;
pub use sensor::{SENSOR_AUTOMATON, SENSOR_LAYOUTS, SENSOR_SUMMARY};
pub use study::Study;

#[doc(hidden)]
#[expect(deprecated)]
pub use deprecated::{Part, Sweep};

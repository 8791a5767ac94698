//! What rules cost, which design fits a budget, and what to change. Every figure comes from an engine that was built.
//!
//! A [`Study`] answers each [`Part`] with a [`Section`]: sentences, tables and charts as data. It builds a few engines
//! a call and remembers them, so a caller can show results as they fill in and stop at any time. There is no I/O here.
//!
//! ```
//! use acscope_compare::{Choices, Part, Study, choices::RAM};
//! use acscope_input::{Options, Source, read};
//!
//! let parsed = read(&[Source { name: "words", bytes: b"he\nshe\nhis\nhers" }], &Options::default()).unwrap();
//! let choices = Choices::default().with(&RAM, "1 Kibit");
//! let section = Study::default().finish(&parsed, Part::Fit, &choices, &mut |_| {}).unwrap();
//! assert!(section.verdict().unwrap().fits);
//! ```

pub mod choices;
pub mod export;
pub mod section;

mod change;
mod cost;
mod costliest;
mod designs;
mod evaluator;
mod fit;
mod papers;
mod scope;
mod sensor;
mod study;
mod sweep;

pub use choices::{Choice, Choices, parse_size};
pub use designs::baseline;
pub use section::Section;
pub use sensor::SENSOR_LAYOUTS;
pub use study::{Part, Study};
pub use sweep::Sweep;

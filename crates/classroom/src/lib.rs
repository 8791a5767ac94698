//! Teaching on the real engines: lessons, exercises that mark themselves, homework, and checks of a student's own results.
//!
//! ```
//! use acscope_classroom::exercise::Kind;
//! use acscope_figures::DisplayOptions;
//!
//! let exercise = Kind::named("failure-links").unwrap().make(7, &DisplayOptions::default());
//! let blank = &exercise.blanks[0];
//! assert!(blank.mark(&blank.right).is_right);
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod check;
pub mod exercise;
pub mod glossary;
pub mod homework;
pub mod lesson;
pub mod predict;
pub mod slides;
pub mod worksheet;

mod alerts;
mod deprecated;
mod small_inputs;
mod staging;

pub use staging::{Staging, StagingError};

//! What Snort and Suricata rules do on traffic, what is wrong with them, and what a change to them costs.
//!
//! [`Loaded`] is a rule set as its sensor takes it. [`alerts`] runs it on traffic, [`lint`] finds fault with it, and
//! [`diff`] lays it beside another. Each gives data, and sections for people to read. There is no I/O here.
//!
//! ```
//! use acscope_input::{Options, Source, read};
//! use acscope_review::{Loaded, lint};
//!
//! let rule = br#"alert tcp any any -> any 80 (content:"|00|"; sid:1;)"#;
//! let parsed = read(&[Source { name: "local.rules", bytes: rule }], &Options::default())?;
//! let loaded = Loaded::new(&parsed, &acscope_review::config(&parsed, "")?)?;
//! assert_eq!(lint::findings(&parsed, &loaded)[0].code.name, "short-fast-pattern");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod alerts;
pub mod diff;
pub mod lint;
pub mod markdown;
pub mod sarif;

mod cells;
mod error;
mod loaded;

pub use error::ReviewError;
pub use loaded::{Loaded, config, configs};

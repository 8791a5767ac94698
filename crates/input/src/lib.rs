//! What people bring: keyword lists, content strings, Snort and Suricata rules, archives of them, texts and captures.
//!
//! ```
//! use acscope_input::{Options, Source, read};
//!
//! let rule = br#"alert tcp any any -> any 80 (content:"|90 90|sh"; nocase; sid:1;)"#;
//! let parsed = read(&[Source { name: "local.rules", bytes: rule }], &Options::default()).unwrap();
//! assert_eq!(parsed.summary(), "read as Snort 2 rules: 1 keyword from 1 rule");
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod config;
pub mod limits;
pub mod rules;
pub mod text;

mod archive;
mod bare;
mod content;
mod decode;
mod diagnostic;
mod groups;
mod list;
mod options;
mod parsed;
mod reader;
mod sniff;

pub use content::content_string;
#[doc(hidden)]
pub use decode::to_utf8;
pub use diagnostic::{Diagnostic, Severity};
pub use groups::{GroupsError, read_groups};
pub use limits::Refusal;
pub use list::Alternative;
pub use options::{Dialect, Format, Options, Select};
pub use parsed::{Counts, File, Origin, ParsedInput, STRINGS_ONLY, Source};
pub use reader::{read, read_with_progress};
pub use sniff::starts_as_capture;

#[doc(hidden)]
#[deprecated = "renamed to `ParsedInput`"]
pub type Reading = ParsedInput;

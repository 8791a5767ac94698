//! Aho-Corasick and the designs built on it. There is no I/O here and no browser.
//!
//! To find keywords, use a [`Searcher`]:
//!
//! ```
//! use acscope_engines::Searcher;
//!
//! let searcher = Searcher::new(["he", "she", "his", "hers"])?;
//! let spans: Vec<_> = searcher.find_overlapping_iter("ushers").map(|found| found.range()).collect();
//! assert_eq!(spans, [1..4, 2..4, 2..6]);
//! # Ok::<(), acscope_engines::SearcherError>(())
//! ```
//!
//! To study a design, look it up by its id with [`design()`]. Its [`Engine`] scans from its own tables, can be taken
//! step by step, and accounts for its memory in a [`Ledger`]:
//!
//! ```
//! use acscope_engines::{Keywords, Settings, design};
//!
//! let keywords = Keywords::exact(["he", "she", "his", "hers"]);
//! let engine = design("classic").unwrap().build(&keywords, &Settings::default())?;
//! assert_eq!(engine.matches(b"ushers").len(), 3);
//! assert_eq!(engine.ledger().paper_bits(), 10_240);
//! # Ok::<(), acscope_engines::BuildError>(())
//! ```
//!
//! Each design's tables and events are public only so that acscope's other crates can draw and export them. The
//! `internals` feature adds them to this documentation, and changes nothing else.

#![warn(missing_docs, missing_debug_implementations)]

mod annealing;
mod bulk;
mod counters;
mod description;
mod profile;
mod searcher;

pub mod alphabet;
pub mod device;
pub mod engine;
pub mod header;
pub mod keywords;
pub mod ledger;
pub mod settings;
pub mod sweep;

#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod automaton;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod bidirectional;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod bit_split;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod classic;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod double_array;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod ids;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod layouts;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod leftmost;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod naive;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod naming;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod next_move;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod observer;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod one_by_one;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod order;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod outputs;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod p_ac;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod packed;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod print;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod random;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod regex;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod registry;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod selection;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod split_ac;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod stream;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod succinct;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod timeline;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod trie;

pub use counters::Counters;
pub use description::{BuildError, Counting, Design, Example, Input, MEMORY_BUDGET_BYTES, Target};
pub use engine::{Engine, Scanner};
#[doc(inline)]
pub use ids::{KeywordId, StateId};
pub use keywords::{Keyword, Keywords, Match};
pub use ledger::{Ledger, bits};
#[doc(inline)]
pub use observer::{Observer, Unobserved};
pub use profile::{BlockUse, Pace, Profile};
#[doc(inline)]
pub use registry::{DEFAULT_DESIGN, DESIGNS, LAYOUTS, NAIVE, all_designs, comparable_designs, design, keyword_designs};
pub use searcher::{MatchKind, Matches, SearchStream, Searcher, SearcherBuilder, SearcherError};
pub use settings::{Setting, Settings};

#[doc(hidden)]
#[expect(deprecated)]
pub use registry::every_design;

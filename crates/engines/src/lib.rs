//! Aho-Corasick and the designs built on it. Every design scans from its own tables, can be observed step by step,
//! and accounts for its memory in a [`Ledger`]. There is no I/O here and no browser.
//!
//! ```
//! use acscope_engines::{Keywords, Settings, design};
//!
//! let keywords = Keywords::exact(["he", "she", "his", "hers"]);
//! let engine = design("classic").unwrap().build(&keywords, &Settings::default()).unwrap();
//! let spans: Vec<_> = engine.matches(b"ushers").iter().map(|found| (found.start, found.end)).collect();
//! assert_eq!(spans, [(1, 4), (2, 4), (2, 6)]);
//! assert_eq!(engine.ledger().paper_bits(), 10_240);
//! ```

mod annealing;
pub mod automaton;
pub mod engine;
pub mod header;
pub mod ids;
pub mod keywords;
pub mod ledger;
pub mod leftmost;
pub mod naive;
pub mod naming;
pub mod next_move;
pub mod observer;
pub mod one_by_one;
pub mod order;
pub mod outputs;
pub mod print;
pub mod registry;
pub mod settings;
pub mod stream;
pub mod timeline;
pub mod trie;

pub mod bidirectional;
pub mod bit_split;
pub mod classic;
pub mod layouts;
pub mod p_ac;
pub mod regex;
pub mod split_ac;

pub use engine::{Engine, Scanner};
pub use ids::{KeywordId, StateId};
pub use keywords::{Keyword, Keywords, Match};
pub use ledger::{Ledger, bits};
pub use observer::{Observer, Unobserved};
pub use registry::{BuildError, DESIGNS, Design, LAYOUTS, design, every_design, keyword_designs};
pub use settings::{Setting, Settings};

//! Why a student's results cannot be checked.

use acscope_engines::print::{counted, grouped};
use acscope_figures::words::quoted;
use serde::{Deserialize, Serialize};

/// The most matches, and the longest text, that a check takes.
pub(super) const MOST: usize = 1_000_000;

/// Why there is no finding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The line with this number, counted from 1, cannot be read.
    #[error("line {0}: {1}")]
    Line(usize, LineError),
    /// A failure array has another length than the trie.
    #[error("there are {}, but the trie has {states} states; the root's link may be left out", counted(*given, "number"))]
    WrongLength {
        /// The numbers that were pasted.
        given: usize,
        /// The trie's states.
        states: usize,
    },
    /// The text, or the number of matches, is past the limit.
    #[error("a check takes at most {} bytes of text and as many matches", grouped(MOST))]
    TooLarge,
    /// There is not one count for each keyword.
    #[error("it has {}, for {}; give one count for each", counted(*given, "number"), counted(*keywords, "keyword"))]
    WrongCounts {
        /// The numbers that were pasted.
        given: usize,
        /// The distinct keywords.
        keywords: usize,
    },
}

/// What is wrong with a pasted line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum LineError {
    /// This word stands where a state's number should.
    #[error("“{0}” is not a state's number")]
    NotANumber(String),
    /// The first number is past the second, which is the last state's.
    #[error("there is no state {0}; the last is {1}")]
    NoSuchState(usize, usize),
    /// The first number is past the second, which is the last keyword's.
    #[error("there is no keyword {0}; they are numbered from 0 to {1}")]
    NoSuchKeyword(usize, usize),
    /// These words are none of the keywords.
    #[error("{} is not a keyword", quoted(.0.as_bytes()))]
    NotAKeyword(String),
    /// It has too few or too many numbers.
    #[error("a match is a keyword, its start and its end")]
    NotAMatch,
    /// It has position 0, where positions count from 1.
    #[error("positions are set to count from 1, and this is 0")]
    PositionZero,
    /// This word stands where a count should.
    #[error("“{0}” is not a count")]
    NotACount(String),
}

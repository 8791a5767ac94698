//! The limits on a pattern, and why one cannot be run.

use crate::print::{counted, grouped};

/// The longest pattern, as it is written.
pub const MOST_SOURCE_BYTES: usize = 16 << 10;
/// The largest bound of a gap or a repeat, which is PCRE's own.
pub const MOST_BOUND: u32 = 65_535;

/// Why a pattern is not understood.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PatternError {
    /// It is valid PCRE with this construct, which no finite automaton has.
    #[error("it has {0}, which this design cannot run")]
    Unsupported(&'static str),
    /// It breaks its notation's rules, as this says.
    #[error("{0}")]
    Malformed(String),
    /// A repeat's bound is past the limit.
    #[error("a bound passes the limit of {}", grouped(MOST_BOUND))]
    BoundTooLarge,
    /// Its source is past the limit.
    #[error("it is longer than the limit of {}", counted(MOST_SOURCE_BYTES, "byte"))]
    TooLong,
}

pub(super) fn malformed(how: impl Into<String>) -> PatternError {
    PatternError::Malformed(how.into())
}

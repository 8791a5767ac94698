//! How much input is taken. Past a limit the whole input is refused, since a part of it would give wrong answers.

use acscope_engines::print::{byte_size, grouped};

/// Keyword and rule files together, unpacked.
pub const RULE_BYTES: u64 = 64 << 20;
/// An archive unpacked, with the members that are passed over.
pub const ARCHIVE_BYTES: u64 = 1 << 30;
/// Distinct keywords.
pub const KEYWORDS: usize = 200_000;
/// The summed length of the distinct keywords.
pub const KEYWORD_BYTES: u64 = 4 << 20;
/// The length of one keyword.
pub const KEYWORD_LENGTH: usize = 64 << 10;
/// A text or capture that is held in memory.
pub const TEXT_BYTES: u64 = 256 << 20;

/// Tunnels within tunnels, in a packet. Past this and the next two, a capture is read with a warning.
pub const NESTING: usize = 32;
/// Directions of connections whose streams are put together.
pub const FLOWS: usize = 2_000_000;
/// IP fragments that wait for the rest of their datagrams.
pub const HELD_FRAGMENTS: usize = 500_000;

/// Why an input was not read at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    #[error("the keyword and rule files pass the limit of {}, unpacked", byte_size(RULE_BYTES))]
    RuleBytes,
    #[error("{0} unpacks past the limit of {limit} for an archive", limit = byte_size(ARCHIVE_BYTES))]
    ArchiveBytes(String),
    #[error("the input passes the limit of {} keywords", grouped(KEYWORDS))]
    Keywords,
    #[error("the keywords together pass the limit of {}", byte_size(KEYWORD_BYTES))]
    KeywordBytes,
    #[error("{file}, line {line}: a keyword passes the limit of {}", byte_size(KEYWORD_LENGTH as u64))]
    KeywordLength { file: String, line: u32 },
    #[error("the text passes the limit of {}", byte_size(TEXT_BYTES))]
    TextBytes,
    #[error("{name} cannot be read: {cause}")]
    Damaged { name: String, cause: String },
    #[error("the text, line {line}: {cause}")]
    BadText { line: usize, cause: String },
}

impl Refusal {
    pub(crate) fn damaged(name: &str, cause: impl ToString) -> Self {
        Self::Damaged { name: name.into(), cause: cause.to_string() }
    }
}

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
    /// Past [`RULE_BYTES`].
    #[error("the keyword and rule files pass the limit of {}, unpacked", byte_size(RULE_BYTES))]
    RuleBytes,
    /// This archive is past [`ARCHIVE_BYTES`].
    #[error("{0} unpacks past the limit of {limit} for an archive", limit = byte_size(ARCHIVE_BYTES))]
    ArchiveBytes(String),
    /// Past [`KEYWORDS`].
    #[error("the input passes the limit of {} keywords", grouped(KEYWORDS))]
    Keywords,
    /// Past [`KEYWORD_BYTES`].
    #[error("the keywords together pass the limit of {}", byte_size(KEYWORD_BYTES))]
    KeywordBytes,
    /// Past [`KEYWORD_LENGTH`].
    #[error("{file}, line {line}: a keyword passes the limit of {}", byte_size(KEYWORD_LENGTH as u64))]
    KeywordLength {
        /// Its file.
        file: String,
        /// Its line, from 1.
        line: u32,
    },
    /// Past [`TEXT_BYTES`].
    #[error("the text passes the limit of {}", byte_size(TEXT_BYTES))]
    TextBytes,
    /// An archive or a capture is broken.
    #[error("{name} cannot be read: {cause}")]
    Damaged {
        /// The file.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A hex dump or a text with hex runs is broken.
    #[error("the text, line {line}: {cause}")]
    BadText {
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
}

impl Refusal {
    pub(crate) fn damaged(name: &str, cause: impl ToString) -> Self {
        Self::Damaged { name: name.into(), cause: cause.to_string() }
    }
}

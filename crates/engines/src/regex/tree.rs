//! A parsed pattern, whichever way it was written.

use super::bytes::ByteSet;
pub use super::error::{MOST_BOUND, MOST_SOURCE_BYTES};
use super::error::{PatternError, malformed};

/// A test of a place in the text, which reads no byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Look {
    /// The start of the text.
    Start,
    /// The end of the text.
    End,
    /// PCRE's plain `$`: the end, or before a newline that ends the text.
    LastLineEnd,
    /// The start, or after a newline that does not end the text.
    LineStart,
    /// The end, or before a newline.
    LineEnd,
    /// Between a word byte and another byte: `\b`.
    Boundary,
    /// Anywhere else: `\B`.
    NoBoundary,
}

impl Look {
    /// Whether it holds before the byte at `offset`.
    #[inline]
    pub fn holds(self, text: &[u8], offset: usize) -> bool {
        let before = text.get(offset.wrapping_sub(1));
        let after = text.get(offset);
        let is_word = |byte: Option<&u8>| byte.is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match self {
            Self::Start => before.is_none(),
            Self::End => after.is_none(),
            Self::LastLineEnd => matches!(text[offset..], [] | [b'\n']),
            Self::LineStart => before.is_none() || before == Some(&b'\n') && after.is_some(),
            Self::LineEnd => matches!(after, None | Some(b'\n')),
            Self::Boundary => is_word(before) != is_word(after),
            Self::NoBoundary => is_word(before) == is_word(after),
        }
    }
}

/// A regular expression over bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// One byte of a set.
    Byte(ByteSet),
    /// A test of the place.
    Look(Look),
    /// Each in turn.
    Sequence(Vec<Tree>),
    /// Any one of them.
    Either(Vec<Tree>),
    /// With no `max`, any number from `min` on.
    Repeat {
        /// What is repeated.
        inner: Box<Tree>,
        /// The fewest times.
        min: u32,
        /// The most times; none if there is no bound.
        max: Option<u32>,
    },
}

impl Tree {
    /// Exactly these bytes.
    pub fn literal(bytes: &[u8], nocase: bool) -> Self {
        Self::Sequence(bytes.iter().map(|&byte| Self::Byte(ByteSet::one(byte, nocase))).collect())
    }

    /// A repeat, unless its bounds make no sense or are too large.
    pub(super) fn repeat(inner: Self, min: u32, max: Option<u32>) -> Result<Self, PatternError> {
        match max {
            Some(max) if max < min => Err(malformed(format!("the bounds {{{min},{max}}} are out of order"))),
            _ if max.unwrap_or(min) > MOST_BOUND => Err(PatternError::BoundTooLarge),
            _ => Ok(Self::Repeat { inner: Box::new(inner), min, max }),
        }
    }

    /// The same with the fewest copies of a repeat that it starts with. A match may start anywhere, so the same ends.
    pub(super) fn with_least_lead(&self) -> Self {
        match self {
            Self::Repeat { inner, min, .. } => Self::Repeat { inner: inner.clone(), min: *min, max: Some(*min) },
            Self::Either(parts) => Self::Either(parts.iter().map(Self::with_least_lead).collect()),
            Self::Sequence(parts) => Self::Sequence(
                parts.iter().take(1).map(Self::with_least_lead).chain(parts.iter().skip(1).cloned()).collect(),
            ),
            _ => self.clone(),
        }
    }

    /// The states of its NFA, in which every repeat is written out.
    pub fn unrolled_size(&self) -> u64 {
        let sum = |parts: &[Self]| parts.iter().map(Self::unrolled_size).fold(0, u64::saturating_add);
        match self {
            Self::Byte(_) | Self::Look(_) => 1,
            Self::Sequence(parts) => sum(parts).max(1),
            Self::Either(parts) => sum(parts).saturating_add(parts.len() as u64 - 1),
            Self::Repeat { inner, min, max } => {
                let (copies, splits) = max.map_or((min + 1, 1), |max| (max, max - min));
                inner.unrolled_size().saturating_mul(copies.into()).saturating_add(splits.into())
            }
        }
    }
}

/// A pattern that was understood.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parsed {
    /// What it matches.
    pub tree: Tree,
    /// Flags that pick a buffer or a starting point, and that are not acted on.
    pub ignored_flags: String,
}

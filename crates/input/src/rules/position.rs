//! Where in its buffer a content may stand.

use crate::decode::string;

/// The value of `offset`, `depth`, `distance` or `within`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// A number of bytes.
    Number(i64),
    /// A name from `byte_extract` or `byte_math`.
    Variable(String),
}

impl Bound {
    pub(crate) fn parse(value: &[u8]) -> Self {
        let text = string(value);
        integer(&text).map_or(Self::Variable(text), Self::Number)
    }
}

/// The position options of a content, as written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// Where the search starts, from the start of the buffer.
    pub offset: Option<Bound>,
    /// How far it goes from there.
    pub depth: Option<Bound>,
    /// Where the search starts, from the end of the last match.
    pub distance: Option<Bound>,
    /// How far it goes from there.
    pub within: Option<Bound>,
    /// Suricata's `startswith`.
    pub starts_with: bool,
    /// Suricata's `endswith`.
    pub ends_with: bool,
}

/// A whole number as C writes it, which is how both sensors read one: `0x10` and `020` are 16.
pub fn integer(text: &str) -> Option<i64> {
    let text = text.trim();
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', _, ..] => (8, digits),
        _ => (10, digits),
    };
    u32::from_str_radix(digits, radix).ok().map(|number| sign * i64::from(number))
}

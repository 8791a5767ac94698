//! The thesis's notation: strings joined by `*` and `{min,max}`.

use super::bytes::ByteSet;
use super::error::{PatternError, malformed};
use super::tree::Tree;

/// Reads `{n}`, `{min,}` or `{min,max}` from just after its brace: the bounds, and what follows.
pub(super) fn bounds(rest: &[u8]) -> Option<(u32, Option<u32>, &[u8])> {
    let length = rest.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b','))?;
    let inner = std::str::from_utf8(&rest[..length]).ok()?;
    let after = rest[length..].strip_prefix(b"}")?;
    let number =
        |digits: &str| (!digits.is_empty() && !digits.contains(',')).then(|| digits.parse().unwrap_or(u32::MAX));
    match inner.split_once(',').unwrap_or((inner, inner)) {
        (min, "") => Some((number(min)?, None, after)),
        (min, max) => Some((number(min)?, Some(number(max)?), after)),
    }
}

/// A backslash takes the next character as it is, or `xHH` as a byte.
pub(super) fn parse(mut rest: &[u8], nocase: bool) -> Result<Tree, PatternError> {
    let gap = |min, max| Tree::repeat(Tree::Byte(ByteSet::ANY), min, max);
    let byte = |byte| Tree::Byte(ByteSet::one(byte, nocase));
    let mut parts = Vec::new();
    loop {
        let (part, after) = match rest {
            [] => return Ok(Tree::Sequence(parts)),
            [b'*', after @ ..] => (gap(0, None)?, after),
            [b'{', after @ ..] => {
                let (min, max, after) =
                    bounds(after).ok_or_else(|| malformed("a gap is written {min,max}, and a plain brace \\{"))?;
                (gap(min, max)?, after)
            }
            [b'\\', b'x', after @ ..] => {
                let digit = |place: usize| char::from(*after.get(place)?).to_digit(16);
                let (high, low) = digit(0).zip(digit(1)).ok_or_else(|| malformed("\\x needs two hex digits"))?;
                (byte((high * 16 + low) as u8), &after[2..])
            }
            [b'\\'] => return Err(malformed("it ends in a lone backslash")),
            [b'\\', one, after @ ..] | [one, after @ ..] => (byte(*one), after),
        };
        parts.push(part);
        rest = after;
    }
}

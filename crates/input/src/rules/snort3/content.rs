//! A content as Snort 3 reads it.

use crate::content::{hex_digit, split_quoted};
use crate::decode::skip_space;
use crate::diagnostic::excerpt;
use crate::rules::RuleErrorKind::{Conflict, NeverMatches, UnknownOption, Value};
use crate::rules::option::suffixes;
use crate::rules::{Bound, Content, RuleError, RuleOption};

/// The bytes between a content's quotes. Escapes are replaced first, so that `\|` opens a hex run too.
pub(crate) fn decode(quoted: &[u8]) -> Option<Vec<u8>> {
    let text = unescape(quoted);
    if text.contains(&0) {
        return None;
    }
    let mut bytes = Vec::with_capacity(text.len());
    let mut pieces = text.split(|&byte| byte == b'|').enumerate().peekable();
    while let Some((index, piece)) = pieces.next() {
        if index % 2 == 0 {
            bytes.extend(piece);
            continue;
        }
        bytes.extend(hex_bytes(piece)?);
        // A run that is never closed loses the byte that it was in.
        if pieces.peek().is_none() && piece.last().is_some_and(u8::is_ascii_hexdigit) {
            bytes.pop();
        }
    }
    (!bytes.is_empty()).then_some(bytes)
}

/// Pairs of hex digits; one that stands alone is a byte too.
pub(super) fn hex_bytes(run: &[u8]) -> Option<Vec<u8>> {
    let pairs = run.split(u8::is_ascii_whitespace).flat_map(|word| word.chunks(2));
    pairs.map(|pair| pair.iter().try_fold(0, |byte, &digit| Some(byte << 4 | hex_digit(digit)?))).collect()
}

fn unescape(mut quoted: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(quoted.len());
    while let [first, rest @ ..] = quoted {
        let digit = |index: usize| rest.get(index).copied().and_then(hex_digit);
        let (byte, length) = match (first, rest.first()) {
            (b'\\', Some(b'x')) => match (digit(1), digit(2)) {
                (Some(high), Some(low)) => (Some(high << 4 | low), 3),
                (Some(only), None) => (Some(only), 2),
                (None, _) => (None, 1),
            },
            (b'\\', Some(&letter)) => {
                let control = b"abtnvfr".iter().position(|&known| known == letter);
                (Some(control.map_or(letter, |place| 7 + place as u8)), 1)
            }
            _ => (Some(*first), 0),
        };
        text.extend(byte);
        quoted = &rest[length..];
    }
    text
}

/// A content's position as Snort keeps it: `distance` and `within` are an offset and a depth that are relative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Window {
    pub start: Option<Bound>,
    pub length: Option<Bound>,
    pub relative: bool,
}

impl Window {
    /// Whether nothing that is known when the rule is loaded narrows the search.
    pub fn is_open(&self) -> bool {
        !self.relative && ![&self.start, &self.length].iter().any(|bound| matches!(bound, Some(Bound::Number(_))))
    }
}

/// Checks a content and its suffixes, and gives its window. `variables` are those that the rule has defined so far.
pub(super) fn check(option: &RuleOption, content: &Content, variables: &[String]) -> Result<Window, RuleError> {
    let line = option.line;
    let value = skip_space(option.value.strip_prefix(b"!").unwrap_or(&option.value));
    let (quoted, rest) = split_quoted(value).unwrap_or_default();
    let Some(narrow) = decode(quoted) else {
        return Err(Value.at(line, format!("the content {} has a bad hex run, or \\x00", excerpt(quoted))));
    };
    let mut window = Window::default();
    for (name, value) in suffixes(rest) {
        let (relative, is_start) = match (name.as_str(), value.as_str()) {
            ("offset", _) => (false, true),
            ("depth", _) => (false, false),
            ("distance", _) => (true, true),
            ("within", _) => (true, false),
            ("fast_pattern_length", "0") => return Err(Value.at(line, "fast_pattern_length must be at least 1")),
            ("nocase" | "fast_pattern" | "fast_pattern_offset" | "fast_pattern_length", _) => continue,
            ("width", "8" | "16" | "32") | ("endian", "big" | "little") => continue,
            ("width" | "endian", _) => return Err(Value.at(line, format!("{name} cannot be “{value}”"))),
            _ => return Err(UnknownOption.at(line, format!("a content has no suffix {}", excerpt(name.as_bytes())))),
        };
        let own = if is_start { &window.start } else { &window.length };
        let mixed = if relative {
            !window.relative && (window.start.is_some() || window.length.is_some())
        } else {
            window.relative && own.is_some()
        };
        if mixed {
            return Err(Conflict.at(line, "offset and depth cannot be used with distance and within"));
        }
        let bound = Bound::parse(value.as_bytes());
        match &bound {
            Bound::Variable(variable) if !variables.contains(variable) => {
                let cause =
                    format!("{name} needs a number or an extracted variable, not {}", excerpt(value.as_bytes()));
                return Err(Value.at(line, cause));
            }
            Bound::Number(number) if number.abs() > i64::from(u16::MAX) => {
                return Err(Value.at(line, format!("{name} {number} is past the limit of {}", u16::MAX)));
            }
            Bound::Number(number) if !is_start && *number < narrow.len() as i64 => {
                let cause = format!("{name} {number} is shorter than its content, of {} bytes", narrow.len());
                return Err(NeverMatches.at(line, cause));
            }
            _ => {}
        }
        *(if is_start { &mut window.start } else { &mut window.length }) = (bound != Bound::Number(0)).then_some(bound);
        window.relative |= relative;
    }
    if content.cut_offset + content.cut_length.unwrap_or(0) > content.keyword.bytes.len() {
        return Err(Value.at(line, "the fast pattern goes past the end of its content"));
    }
    Ok(window)
}

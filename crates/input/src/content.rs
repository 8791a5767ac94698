//! The quoted strings of `content` options, with their hex runs and escapes.

use crate::Dialect;
use crate::decode::skip_space;
use crate::diagnostic::{Log, excerpt};
use crate::rules::RuleErrorKind::{Syntax, Value};
use crate::rules::{RuleError, snort3, suricata};
use acscope_engines::Keyword;
use std::fmt::Write;

/// Splits text that starts with `"` into what is between the quotes, still escaped, and what follows.
pub fn split_quoted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let inner = text.strip_prefix(b"\"")?;
    let mut index = 0;
    while *inner.get(index)? != b'"' {
        index += if inner[index] == b'\\' { 2 } else { 1 };
    }
    Some((&inner[..index], &inner[index + 1..]))
}

/// A content string at the start of an option's value.
pub struct Quoted<'a> {
    pub bytes: Vec<u8>,
    /// The bytes as Snort 2 reads them, where they differ: it pairs hex digits across spaces.
    pub snort2_bytes: Option<Vec<u8>>,
    pub negated: bool,
    pub rest: &'a [u8],
}

/// Reads `"…"` or `!"…"` as the dialect does. Where that is not known, or would refuse it, every dialect's forms are
/// taken, with a warning.
pub fn read_quoted<'a>(
    line: u32,
    value: &'a [u8],
    dialect: Option<Dialect>,
    log: &mut Log,
) -> Result<Quoted<'a>, RuleError> {
    let value = skip_space(value);
    let (negated, value) = value.strip_prefix(b"!").map_or((false, value), |rest| (true, skip_space(rest)));
    let unquoted = || Syntax.at(line, format!("the content {} must be in double quotes", excerpt(value)));
    let (inner, rest) = split_quoted(value).ok_or_else(unquoted)?;
    let mut warnings = Vec::new();
    let mut read = read_any_dialect(line, inner, &mut |warning| warnings.push(warning));
    let exact = match dialect {
        _ if read.is_ok() && warnings.is_empty() && !inner.contains(&b'\\') => None,
        Some(Dialect::Snort3) => snort3::content::decode(inner),
        Some(Dialect::Suricata) => suricata::content::decode(inner).ok(),
        _ => None,
    };
    if let Some(bytes) = exact {
        if dialect == Some(Dialect::Suricata) {
            warnings.clear();
        } else if !read.as_ref().is_ok_and(|(forgiving, _)| *forgiving == bytes) {
            warnings = vec![format!("Snort 3 reads {} as “{}”", excerpt(inner), with_hex(&bytes, b"|"))];
        }
        read = Ok((bytes, None));
    }
    warnings.into_iter().for_each(|warning| log.warn(line, warning));
    let (bytes, snort2_bytes) = read?;
    Ok(Quoted { bytes, snort2_bytes, negated, rest: skip_space(rest) })
}

/// The bytes, and Snort 2's where they differ.
fn read_any_dialect(
    line: u32,
    mut inner: &[u8],
    warn: &mut impl FnMut(String),
) -> Result<(Vec<u8>, Option<Vec<u8>>), RuleError> {
    let mut bytes = Vec::with_capacity(inner.len());
    let mut split_pairs = Vec::new();
    while let [first, after @ ..] = inner {
        inner = match first {
            b'|' => {
                let unclosed = "a hex run is opened with | and never closed; write |7C| for the character itself";
                let end = after.iter().position(|&byte| byte == b'|').ok_or_else(|| Value.at(line, unclosed))?;
                let mut run = after[..end].to_vec();
                if run.contains(&b',') {
                    warn(format!("the hex run {} has commas, which only Suricata allows", excerpt(&run)));
                    run.retain(|&byte| byte != b',');
                }
                let start = bytes.len();
                if read_hex(&run, &mut bytes).map_err(|cause| Value.at(line, cause))? {
                    let digits: Vec<u8> = run.iter().copied().filter_map(hex_digit).collect();
                    let pairs = digits.chunks_exact(2).map(|pair| pair[0] << 4 | pair[1]);
                    let even = digits.len().is_multiple_of(2);
                    split_pairs.extend(even.then(|| (start..bytes.len(), pairs.collect::<Vec<u8>>())));
                    warn(format!(
                        "the hex run {} has a lone digit, which is read as a byte, as Snort 3 does{}",
                        excerpt(&run),
                        if even {
                            "; in Snort 2 and Suricata rules it is paired with the next digit"
                        } else {
                            "; other dialects refuse it"
                        }
                    ));
                }
                &after[end + 1..]
            }
            b'\\' => read_escape(after, &mut bytes, warn),
            _ => {
                bytes.push(*first);
                after
            }
        };
    }
    if bytes.is_empty() {
        return Err(Value.at(line, "the content is empty"));
    }
    let mut snort2_bytes = None;
    for (span, paired) in split_pairs.into_iter().rev() {
        snort2_bytes.get_or_insert_with(|| bytes.clone()).splice(span, paired);
    }
    Ok((bytes, snort2_bytes))
}

/// A hex run with something else in it.
#[derive(Debug, thiserror::Error)]
#[error("the hex run {0} has a character that is not a hex digit")]
pub struct NotHex(String);

impl From<NotHex> for String {
    fn from(error: NotHex) -> Self {
        error.to_string()
    }
}

pub fn hex_digit(byte: u8) -> Option<u8> {
    char::from(byte).to_digit(16).map(|digit| digit as u8)
}

/// Appends the bytes of a hex run, spaced or not. Returns whether a digit stood alone.
pub fn read_hex(run: &[u8], bytes: &mut Vec<u8>) -> Result<bool, NotHex> {
    let mut rest = skip_space(run);
    let mut lone = false;
    while let [first, after @ ..] = rest {
        let high = hex_digit(*first).ok_or_else(|| NotHex(excerpt(run)))?;
        let low = after.first().copied().and_then(hex_digit);
        lone |= low.is_none();
        bytes.push(low.map_or(high, |low| high << 4 | low));
        rest = skip_space(&after[usize::from(low.is_some())..]);
    }
    Ok(lone)
}

fn read_escape<'a>(after: &'a [u8], bytes: &mut Vec<u8>, warn: &mut impl FnMut(String)) -> &'a [u8] {
    let hex = |index: usize| after.get(index).copied().and_then(hex_digit);
    let (byte, length) = match (after.first(), hex(1), hex(2)) {
        (Some(&plain @ (b'"' | b';' | b'\\' | b':' | b'|')), ..) => {
            bytes.push(plain);
            return &after[1..];
        }
        (Some(b'n'), ..) => (b'\n', 1),
        (Some(b'r'), ..) => (b'\r', 1),
        (Some(b't'), ..) => (b'\t', 1),
        (Some(b'x'), Some(high), Some(low)) => (high << 4 | low, 3),
        _ => {
            warn(format!(
                "the backslash before {} starts no known escape, so it is kept",
                excerpt(&after[..after.len().min(1)])
            ));
            bytes.push(b'\\');
            return after;
        }
    };
    let escape = String::from_utf8_lossy(&after[..length]);
    warn(format!("\\{escape} is read as the byte {byte:02X}, as Snort 3 does; other dialects need |{byte:02X}|"));
    bytes.push(byte);
    &after[length..]
}

/// Whether a character beyond ASCII can be seen, and is read back as it is: curly quotes would end a string.
fn is_legible(character: char) -> bool {
    // After a letter, a combining mark is not escaped.
    !"“”‘’„".contains(character) && format!("a{character}").escape_debug().count() == 2
}

/// Bytes as text, with hex runs for those that do not print and those in `reserved`. Only where all of them are
/// UTF-8 do characters beyond ASCII print, since in binary data they arise by chance.
pub fn with_hex(bytes: &[u8], reserved: &[u8]) -> String {
    let mut is_plain: Vec<bool> =
        bytes.iter().map(|byte| matches!(byte, b' '..=b'~') && !reserved.contains(byte)).collect();
    for (at, character) in str::from_utf8(bytes).unwrap_or_default().char_indices().filter(|(_, one)| !one.is_ascii()) {
        is_plain[at..at + character.len_utf8()].fill(is_legible(character));
    }
    let mut text = String::new();
    let mut rest = bytes;
    for kinds in is_plain.chunk_by(|left, right| left == right) {
        let run = rest.split_off(..kinds.len()).unwrap_or_default();
        if kinds[0] {
            text += &String::from_utf8_lossy(run);
            continue;
        }
        for (index, byte) in run.iter().enumerate() {
            let _ = write!(text, "{}{byte:02X}", if index == 0 { '|' } else { ' ' });
        }
        text.push('|');
    }
    text
}

/// A keyword as a content option that every dialect, and [`crate::read`], reads back the same.
pub fn content_string(keyword: &Keyword) -> String {
    format!("content:\"{}\";{}", with_hex(&keyword.bytes, b"\"\\;|"), if keyword.nocase { " nocase;" } else { "" })
}

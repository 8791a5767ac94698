//! The `pcre` option.

use crate::decode::{skip_space, string};

/// Where Suricata may store what a pattern captures.
const CAPTURE_KINDS: [&[u8]; 3] = [b"flow:", b"pkt:", b"alert:"];

/// One `pcre` option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pcre {
    /// Counted from 1.
    pub line: u32,
    /// The pattern with its delimiters and flags.
    pub source: Vec<u8>,
    /// It must not match.
    pub negated: bool,
    /// Suricata's names for what it captures, such as `flow:agent`.
    pub captures: Vec<String>,
}

impl Pcre {
    pub(super) fn parse(line: u32, value: &[u8]) -> Option<Self> {
        let negated = value.starts_with(b"!");
        let written = match skip_space(&value[usize::from(negated)..]) {
            [b'"', quoted @ .., b'"'] => quoted,
            bare @ [b'/', ..] => bare,
            _ => return None,
        };
        let (source, captures) = written.split_at(start_of_captures(written).unwrap_or(written.len()));
        let captures = super::option::entries(captures).collect();
        Some(Self { line, source: source.to_vec(), negated, captures })
    }

    /// The letters after the closing delimiter.
    pub fn flags(&self) -> String {
        let source = self.source.trim_ascii_end();
        string(&source[source.iter().rposition(|byte| !byte.is_ascii_alphabetic()).map_or(0, |end| end + 1)..])
    }
}

/// The comma that follows `/flags` and comes before a capture's name.
fn start_of_captures(written: &[u8]) -> Option<usize> {
    (0..written.len()).filter(|&index| written[index] == b',').find(|&comma| {
        let after = written[comma + 1..].trim_ascii_start();
        let before_flags = || written[..comma].trim_ascii_end().iter().rfind(|byte| !byte.is_ascii_alphabetic());
        CAPTURE_KINDS.iter().any(|kind| after.starts_with(kind)) && before_flags() == Some(&b'/')
    })
}

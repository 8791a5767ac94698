//! The one content of a rule that a sensor puts in its automata.

use super::Content;
use crate::Dialect;
use acscope_engines::Keyword;
use std::cmp::Reverse;

/// A rule's fast pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FastPattern {
    /// Its place in [`super::Rule::contents`].
    pub content: usize,
    /// The content, cut if the rule says so.
    pub keyword: Keyword,
    /// Why this one.
    pub reason: &'static str,
}

pub fn choose(contents: &[Content], dialect: Dialect) -> Option<FastPattern> {
    if let Some((index, marked)) = contents.iter().enumerate().find(|(_, content)| content.marked) {
        let rest = &marked.keyword.bytes[marked.cut_offset..];
        let bytes = &rest[..marked.cut_length.filter(|&length| length > 0).unwrap_or(usize::MAX).min(rest.len())];
        let whole = bytes.len() == marked.keyword.bytes.len();
        let reason = if whole { "marked fast_pattern" } else { "marked fast_pattern, and cut as the rule says" };
        return Some(FastPattern { content: index, keyword: Keyword::new(bytes, marked.keyword.nocase), reason });
    }
    let rank = |content: &Content| {
        let variety = if dialect == Dialect::Suricata { variety(&content.keyword.bytes) } else { 0 };
        (buffer_rank(content.buffer.as_deref(), dialect), content.keyword.bytes.len(), variety)
    };
    let candidates = contents.iter().enumerate().filter(|(_, content)| !content.negated);
    let mut ranked: Vec<_> = candidates.map(|(index, content)| (Reverse(rank(content)), index)).collect();
    ranked.sort_unstable();
    let &(Reverse(best), index) = ranked.first()?;
    let reason = match ranked.get(1).map(|(Reverse(second), _)| second) {
        None => "the only content that is not negated",
        Some(_) if ranked.iter().any(|(Reverse(other), _)| other.0 < best.0) => match dialect {
            Dialect::Snort2 => "the longest content in an HTTP buffer",
            _ => "the longest content in the buffer that Suricata ranks highest",
        },
        Some(second) if second.1 < best.1 => "the longest content that is not negated",
        Some(second) if second.2 < best.2 => "of the longest contents, the one with the most varied bytes",
        Some(_) => "the first of the longest contents",
    };
    Some(FastPattern { content: index, keyword: contents[index].keyword.clone(), reason })
}

fn buffer_rank(buffer: Option<&str>, dialect: Dialect) -> i8 {
    match (dialect, buffer) {
        (Dialect::Snort2, Some(name)) if name.starts_with("http_") => 1,
        (Dialect::Suricata, Some("http_method")) => -1,
        (Dialect::Suricata, Some(_)) => 1,
        _ => 0,
    }
}

/// Suricata's pattern strength: a repeated byte scores 1, and a new one more the rarer its kind is in traffic.
fn variety(bytes: &[u8]) -> usize {
    let mut seen = [false; 256];
    let score = |&byte: &u8| match byte {
        _ if std::mem::replace(&mut seen[usize::from(byte)], true) => 1,
        b'a'..=b'z' | b'A'..=b'Z' => 3,
        b' '..=b'~' | 0x00 | 0x01 | 0xff => 4,
        _ => 6,
    };
    bytes.iter().map(score).sum()
}

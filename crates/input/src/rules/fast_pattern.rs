//! The one content of a rule that a sensor puts in its automata, and how Snort 2 picks it.

use super::Content;
use acscope_engines::Keyword;
use std::cmp::Reverse;

/// Snort 2's HTTP buffers that have an automaton.
const SNORT2_PREFERRED: &[&str] = &["http_uri", "http_header", "http_client_body"];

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

/// What a sensor's automata search for on behalf of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchedPattern {
    /// The line of the option that it comes from.
    pub line: u32,
    /// Its place in [`super::Rule::contents`]; none if another option gives it.
    pub content: Option<usize>,
    /// The bytes, cut if the rule says so.
    pub keyword: Keyword,
    /// The sensor's own name for the buffer.
    pub buffer: String,
    /// A hit rules the rule out, instead of waking it.
    pub negated: bool,
    /// Why this one.
    pub reason: &'static str,
}

impl SearchedPattern {
    pub(super) fn of_content(contents: &[Content], index: usize, buffer: &str, reason: &'static str) -> Self {
        let content = &contents[index];
        let keyword = Keyword::new(content.cut(), content.keyword.nocase);
        Self {
            line: content.line,
            content: Some(index),
            keyword,
            buffer: buffer.into(),
            negated: content.negated,
            reason,
        }
    }

    pub(super) fn fast_pattern(&self) -> Option<FastPattern> {
        Some(FastPattern { content: self.content?, keyword: self.keyword.clone(), reason: self.reason })
    }
}

impl Content {
    /// The part that the rule offers as a fast pattern.
    pub(super) fn cut(&self) -> &[u8] {
        let rest = &self.keyword.bytes[self.cut_offset..];
        &rest[..self.cut_length.filter(|&length| length > 0).unwrap_or(usize::MAX).min(rest.len())]
    }
}

pub(super) fn marked_reason(is_cut: bool) -> &'static str {
    if is_cut { "marked fast_pattern, and cut as the rule says" } else { "marked fast_pattern" }
}

/// The marked content; else the longest in an HTTP buffer that has an automaton; else the longest in the payload.
pub(super) fn choose_as_snort2(contents: &[Content]) -> Option<SearchedPattern> {
    let pattern = |index: usize, reason| {
        SearchedPattern::of_content(contents, index, contents[index].buffer.as_deref().unwrap_or("pkt_data"), reason)
    };
    if let Some(index) = contents.iter().position(|content| content.marked) {
        return Some(pattern(index, marked_reason(contents[index].cut() != contents[index].keyword.bytes)));
    }
    let preferred = |content: &Content| content.buffer.as_deref().is_some_and(|name| SNORT2_PREFERRED.contains(&name));
    let unsearched = |content: &Content| {
        let buffer = content.buffer.as_deref().unwrap_or_default();
        buffer == "base64_data" || buffer.starts_with("http_") && !preferred(content)
    };
    let candidates = contents.iter().enumerate().filter(|(_, content)| !content.negated && !unsearched(content));
    let mut ranked: Vec<_> = candidates
        .map(|(index, content)| (Reverse((preferred(content), content.keyword.bytes.len())), index))
        .collect();
    ranked.sort_unstable();
    let &(Reverse(best), index) = ranked.first()?;
    let reason = match ranked.get(1).map(|(Reverse(second), _)| second) {
        None => "the only content that can be one",
        Some(_) if ranked.iter().any(|(Reverse(other), _)| other.0 != best.0) => {
            "the longest content in an HTTP buffer"
        }
        Some(second) if second.1 < best.1 => "the longest content that can be one",
        Some(_) => "the first of the longest contents",
    };
    Some(pattern(index, reason))
}

//! How Snort 3 picks a fast pattern.

use super::content::{Window, hex_bytes};
use crate::rules::fast_pattern::marked_reason;
use crate::rules::{Content, Direction, RuleOption, SearchedPattern};
use acscope_engines::Keyword;
use std::cmp::Reverse;

/// An option that could give the fast pattern.
pub(super) struct Candidate {
    /// One pattern, or two where the byte order is not known.
    pub patterns: Vec<SearchedPattern>,
    pub marked: bool,
    /// Before any cut.
    pub length: usize,
    /// A hit proves all that the option tests.
    pub conclusive: bool,
    /// The option's place in the rule.
    pub option: usize,
}

impl Candidate {
    /// None for a negated content that the automaton could not rule out.
    pub fn of_content(
        contents: &[Content],
        index: usize,
        window: &Window,
        buffer: &str,
        option: usize,
    ) -> Option<Self> {
        let content = &contents[index];
        let whole = &content.keyword.bytes;
        let caseless = content.keyword.nocase || !content.cut().iter().any(u8::is_ascii_alphabetic);
        let simple = caseless && window.is_open();
        if content.negated && !simple {
            return None;
        }
        let mut pattern = SearchedPattern::of_content(contents, index, buffer, "");
        if content.negated {
            pattern.keyword.bytes.clone_from(whole);
        }
        let conclusive = simple && !content.negated && pattern.keyword.bytes == *whole;
        Some(Self { patterns: vec![pattern], marked: content.marked, length: whole.len(), conclusive, option })
    }

    /// `dce_iface` searches TCP for the start of a DCE/RPC header, and UDP for the interface in either byte order.
    pub fn of_interface(option: &RuleOption, place: usize, protocol: &str, only: Option<Direction>) -> Option<Self> {
        let spellings = match (protocol, only) {
            ("tcp", Some(Direction::ToServer)) => vec![vec![5, 0, 0]],
            ("tcp", Some(Direction::ToClient)) => vec![vec![5, 0, 2]],
            ("tcp", None) => vec![vec![5, 0]],
            ("udp", _) => {
                let big_endian = interface(option)?;
                let mut little_endian = big_endian.clone();
                [0..4, 4..6, 6..8].into_iter().for_each(|field| little_endian[field].reverse());
                vec![little_endian, big_endian]
            }
            _ => return None,
        };
        let length = spellings[0].len();
        let pattern = |bytes| SearchedPattern {
            line: option.line,
            content: None,
            keyword: Keyword { bytes, nocase: false },
            buffer: option.name.clone(),
            negated: false,
            reason: "",
        };
        let patterns = spellings.into_iter().map(pattern).collect();
        Some(Self { patterns, marked: false, length, conclusive: false, option: place })
    }

    fn rank(&self) -> (bool, bool, usize) {
        if self.marked { (true, true, 0) } else { (false, !self.patterns[0].negated, self.length) }
    }
}

/// The sixteen bytes of `dce_iface`'s UUID, as written.
pub(super) fn interface(option: &RuleOption) -> Option<Vec<u8>> {
    let uuid = option.arguments().find_map(|argument| Some(argument.strip_prefix("uuid")?.trim().replace('-', "")))?;
    hex_bytes(uuid.as_bytes()).filter(|_| uuid.len() == 32)
}

/// The first that is marked; else the first of the longest, with negated ones last. `passed_over` says that the rule
/// has contents that are no candidates.
pub(super) fn choose(mut candidates: Vec<Candidate>, passed_over: bool) -> Option<Candidate> {
    candidates.sort_by_key(|candidate| Reverse(candidate.rank()));
    let runner_up = candidates.get(1).map(Candidate::rank);
    let mut best = candidates.into_iter().next()?;
    let pattern = &best.patterns[0];
    let reason = match runner_up {
        _ if best.marked => marked_reason(pattern.keyword.bytes.len() < best.length),
        _ if pattern.content.is_none() => "dce_iface gives it, and no content is longer",
        _ if pattern.negated => "a negated content serves, since no other can",
        None if passed_over => "the others are negated, or in buffers that have no automaton",
        None => "the only content",
        Some(second) if second == best.rank() => "the first of the longest contents",
        Some(_) if passed_over => "the longest content that is not negated, in a buffer that has an automaton",
        Some(_) => "the longest content that is not negated",
    };
    best.patterns.iter_mut().for_each(|pattern| pattern.reason = reason);
    Some(best)
}

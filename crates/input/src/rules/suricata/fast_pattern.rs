//! How Suricata picks a fast pattern.

use super::content::Pattern;
use super::inspection::{Inspection, Test};
use crate::rules::fast_pattern::marked_reason;
use crate::rules::{Direction, SearchedPattern};
use acscope_engines::Keyword;
use std::cmp::Reverse;

/// A rule's fast pattern, as Suricata hands it to an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prefilter {
    /// The bytes, their buffer and the reason.
    pub pattern: SearchedPattern,
    /// A place in [`super::SuricataRule::inspections`].
    pub inspection: usize,
    /// The content's length before any cut.
    pub whole_length: usize,
    /// The first byte that a hit may start at.
    pub offset: u16,
    /// The byte that a hit must end by; 0 for no limit.
    pub depth: u16,
    /// It enters an automaton. A negated pattern with a position or a cut does not, since a hit would prove nothing.
    pub in_automaton: bool,
}

/// Which content is the fast pattern: its inspection, its place among that one's contents, and the reason.
pub(super) type Choice = (usize, usize, &'static str);

/// `transactional` is the protocol, if any, of a rule that inspects both directions; it prefers the request.
pub(super) fn choose(inspections: &[Inspection], transactional: Option<Option<&str>>) -> Option<Choice> {
    let mut ranked = Vec::new();
    for (place, inspection) in inspections.iter().enumerate() {
        let Some(priority) = inspection.buffer.priority else { continue };
        let before_absent = inspection.tests.iter().take_while(|(_, test)| *test != Test::Absent);
        let contents = before_absent.filter(|(_, test)| matches!(test, Test::Content(_))).count();
        let response = transactional.is_some_and(|protocol| {
            inspection.only == Some(Direction::ToClient)
                || inspection.buffer.carriers_for(protocol).all(|(_, direction)| direction == Direction::ToClient)
        });
        for (index, pattern) in inspection.patterns().take(contents).enumerate() {
            if pattern.marked {
                return Some((place, index, marked_reason(pattern.cut.is_some())));
            }
            let merit = (Reverse(pattern.length()), Reverse(strength(&pattern.keyword)));
            let order = (!inspection.transforms.is_empty(), inspection.buffer.place, place, index);
            ranked.push(((pattern.negated, response, priority), merit, order));
        }
    }
    ranked.sort_unstable();
    let (class, merit, (.., place, index)) = *ranked.first()?;
    let outranks = ranked.iter().any(|(other, longer, _)| !other.0 && other.2 > class.2 && longer.0 <= merit.0);
    let reason = match ranked.get(1).filter(|(other, ..)| !other.0) {
        _ if class.0 => "a negated content serves, since no other can",
        None if inspections.iter().flat_map(Inspection::patterns).count() == 1 => "the only content",
        None => "the others are negated, or in buffers that have no automaton",
        Some(_) if outranks => "the longest content in the buffer that Suricata ranks highest",
        Some((other, second, _)) if *other != class || second.0 != merit.0 => "the longest content that is not negated",
        Some((_, second, _)) if *second != merit => "of the longest contents, the one with the most varied bytes",
        Some(_) => "of the longest and most varied contents, the first in Suricata's order of buffers",
    };
    Some((place, index, reason))
}

/// A repeated byte scores 1, and a new one more the rarer its kind is in traffic.
fn strength(keyword: &Keyword) -> usize {
    let mut seen = [false; 256];
    let held = keyword.bytes.iter().map(|byte| if keyword.nocase { byte.to_ascii_lowercase() } else { *byte });
    let score = |byte: u8| match byte {
        _ if std::mem::replace(&mut seen[usize::from(byte)], true) => 1,
        b'a'..=b'z' | b'A'..=b'Z' => 3,
        b' '..=b'~' | 0x00 | 0x01 | 0xff => 4,
        _ => 6,
    };
    held.map(score).sum()
}

impl Prefilter {
    /// The chosen content, once its limits are known.
    pub(super) fn new(inspections: &[Inspection], (inspection, index, reason): Choice) -> Option<Self> {
        let chosen: &Pattern = inspections[inspection].patterns().nth(index)?;
        let whole_length = chosen.keyword.bytes.len();
        let (start, length) = chosen.cut.unwrap_or((0, whole_length));
        let variable = [chosen.offset, chosen.depth].iter().flatten().any(|amount| amount.variable);
        let (offset, depth) = match (chosen.earliest, chosen.latest) {
            _ if variable => (0, 0),
            (0, 0) => (0, 0),
            (earliest, 0) => (earliest + start as i64, 0),
            (earliest, latest) => (earliest + start as i64, latest - (whole_length - start - length) as i64),
        };
        let pattern = SearchedPattern {
            line: chosen.line,
            content: chosen.content,
            keyword: Keyword::new(&chosen.keyword.bytes[start..start + length], chosen.keyword.nocase),
            buffer: inspections[inspection].buffer.name.clone(),
            negated: chosen.negated,
            reason,
        };
        let in_automaton = length > 0 && !(chosen.negated && (chosen.is_placed() || chosen.cut.is_some()));
        Some(Self { pattern, inspection, whole_length, offset: offset as u16, depth: depth as u16, in_automaton })
    }
}

//! The tests that a rule makes on one buffer, and the limits that they put on each other.

use super::buffers::Buffer;
use super::content::{Amount, Pattern};
use super::keywords::Keyword;
use crate::rules::Direction;
use std::sync::Arc;

/// Suricata holds a position in 16 bits, and stops reckoning where one would not fit.
const LAST_POSITION: i64 = u16::MAX as i64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Test {
    Content(Pattern),
    Pcre {
        relative: bool,
    },
    /// `bsize`, with the most that it allows.
    Size(Option<i64>),
    /// `urilen`, likewise.
    UriLength(Option<i64>),
    Absent,
    /// Another test on the bytes, which a relative one may follow.
    Bytes,
    Other,
}

/// A buffer, as transformed, with the options that test it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inspection {
    /// The buffer.
    pub buffer: Arc<Buffer>,
    /// Each transform with its value, such as `to_lowercase` or `xor:"41"`.
    pub transforms: Vec<String>,
    /// The one direction that the rule asks it for.
    pub only: Option<Direction>,
    /// Each test with its place in the rule's options.
    pub(super) tests: Vec<(usize, Test)>,
    /// No sticky buffer has named it yet.
    pub(super) implied: bool,
}

impl Inspection {
    pub(super) fn new(buffer: Arc<Buffer>) -> Self {
        Self { buffer, transforms: Vec::new(), only: None, tests: Vec::new(), implied: false }
    }

    /// The places in [`crate::rules::Rule::options`] of the options that test it, in order.
    pub fn options(&self) -> impl Iterator<Item = usize> {
        self.tests.iter().map(|(place, _)| *place)
    }

    /// The content that the option at this place seeks in it, with the limits that the other options put on that.
    pub fn content(&self, option: usize) -> Option<&Pattern> {
        self.tests.iter().find_map(|(place, test)| match test {
            Test::Content(pattern) if *place == option => Some(pattern),
            _ => None,
        })
    }

    /// Whether an option such as `http.uri` opened it for those that follow.
    pub fn is_sticky(&self) -> bool {
        !self.implied && self.buffer.kind != super::BufferKind::Payload
    }

    /// Whether a transform of it has a key or an expression. Suricata gives each such rule a buffer of its own, even
    /// where two rules have the same.
    pub fn is_keyed(&self) -> bool {
        let mut names = self.transforms.iter().filter_map(|transform| transform.split(':').next());
        names.any(|name| Keyword::named(name).is_some_and(Keyword::is_keyed))
    }

    pub(super) fn is(&self, buffer: &Buffer) -> bool {
        self.buffer.name == buffer.name && self.transforms.is_empty()
    }

    pub(super) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.tests.iter().filter_map(|(_, test)| if let Test::Content(pattern) = test { Some(pattern) } else { None })
    }

    pub(super) fn patterns_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        self.tests.iter_mut().filter_map(|(_, test)| if let Test::Content(found) = test { Some(found) } else { None })
    }

    /// The fewest bytes that its first content, and those chained to it, fit in; or more than `room`.
    pub(super) fn bytes_needed(&self, room: i64) -> i64 {
        let value = |amount: Option<Amount>| amount.map_or(0, |amount| amount.value);
        let mut total = 0;
        let mut offset = 0;
        for (index, pattern) in self.patterns().enumerate().filter(|(index, one)| *index == 0 || one.is_relative()) {
            if index == 0 || !pattern.negated {
                total += pattern.length() + value(pattern.distance);
                offset = offset.max(value(pattern.offset));
            } else if total + value(pattern.distance) + value(pattern.within) > room {
                return room + 1;
            }
        }
        total + offset
    }

    /// Works out where each content can stand, from the chain of relative contents before it. Suricata gives these
    /// limits to its automata, in which the same bytes with other limits are another pattern.
    pub(super) fn propagate_limits(&mut self) {
        if let Some((_, Test::Content(first))) = self.tests.first_mut() {
            anchor_at_start(first);
        }
        let mut chain = Chain::default();
        let mut bounded = false;
        let mut end_of_buffer: Option<i64> = None;
        for (_, test) in &mut self.tests {
            match test {
                Test::Content(pattern) if !pattern.is_placed() => chain = Chain::after(pattern.length()),
                Test::Content(pattern) if !pattern.negated => {
                    bounded |= pattern.latest > 0;
                    let Some(extended) = chain.extend(pattern) else { return };
                    chain = extended;
                    if pattern.ends_with && pattern.latest > 0 {
                        end_of_buffer = Some(end_of_buffer.map_or(pattern.latest, |end| end.min(pattern.latest)));
                    }
                }
                Test::Pcre { relative: true } => chain = Chain::after(chain.earliest_end),
                _ => chain = Chain::default(),
            }
        }
        if let Some(end) = end_of_buffer.filter(|_| bounded) {
            self.patterns_mut().for_each(|pattern| pattern.limit(end));
        }
    }
}

/// With nothing before it, a relative content counts from the start of the buffer.
fn anchor_at_start(pattern: &mut Pattern) {
    let fits = |amount: Option<Amount>| amount.is_none_or(|amount| (0..=LAST_POSITION).contains(&amount.value));
    if !fits(pattern.distance) || !fits(pattern.within) {
        return;
    }
    if let Some(Amount { value, .. }) = pattern.distance.take() {
        pattern.earliest = value;
        pattern.offset = (value > 0).then_some(Amount { value, variable: false });
    }
    if let Some(Amount { value, .. }) = pattern.within.take() {
        pattern.latest = value + pattern.earliest;
        pattern.depth = Some(Amount { value, variable: false });
    }
}

/// What is known of where the last match ended.
#[derive(Clone, Copy, Default)]
struct Chain {
    earliest_end: i64,
    /// None once a content may stand anywhere further on.
    latest_end: Option<i64>,
}

impl Chain {
    fn after(earliest_end: i64) -> Self {
        Self { earliest_end, latest_end: None }
    }

    /// Narrows a content that has a position, and gives what is known after it; none if a position overflows.
    fn extend(self, pattern: &mut Pattern) -> Option<Self> {
        let fitting = |position: i64| (position <= LAST_POSITION).then_some(position);
        let distance = pattern.distance.map(|distance| distance.value);
        let within = pattern.within.map(|within| within.value);
        let has_end = pattern.depth.is_some() || within.is_some();
        if let Some(distance) = distance {
            pattern.earliest = fitting(self.earliest_end + distance)?.max(0);
        }
        let start = if pattern.offset.is_some() || distance.is_some() { pattern.earliest } else { 0 };
        let end = start + pattern.length();
        let floor = match distance {
            Some(..0) => end,
            Some(_) => self.earliest_end,
            None => 0,
        };
        let chained = has_end && (self.latest_end.is_some() || pattern.latest > 0);
        let ceiling = self.latest_end.unwrap_or(0);
        match within.filter(|_| chained) {
            Some(within) if floor > 0 && ceiling > floor => {
                pattern.latest = fitting(ceiling + within + distance.unwrap_or(0).max(0))?;
            }
            Some(_) if floor > 0 && pattern.distance.is_some_and(|distance| distance.variable) => {}
            Some(within) if floor > 0 => pattern.latest = fitting(start + within)?,
            Some(within @ 1..) if pattern.latest == 0 && ceiling > 0 => pattern.latest = fitting(ceiling + within)?,
            _ => {}
        }
        let advances = pattern.latest > 0 || pattern.offset.is_some() || distance.is_some() && pattern.depth.is_none();
        let latest_end = chained.then_some(if pattern.latest > 0 { pattern.latest } else { ceiling });
        Some(Self { earliest_end: if advances { end } else { floor }, latest_end })
    }
}

//! Runs the tests of one buffer: a cursor that each match moves, and that goes back when a later test fails.

use crate::pcre::NoAnswer;
use crate::signature::test::{Content, Field, Kind, Origin, Test, Value};
use crate::truth::{Doubt, Truth};
use acscope_engines::Keyword;
use std::ops::Range;

/// The tests that are tried on one buffer. Suricata gives up a little later, at 3,000.
pub const ATTEMPTS: usize = 2900;

/// One try of one test.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    /// Its place among the buffer's tests.
    pub test: usize,
    pub cursor: usize,
    pub is_retry: bool,
    /// The bytes that it looks at.
    pub window: Range<usize>,
    pub found: Option<Range<usize>>,
    /// What it read or worked out: a field's value, a size or an offset.
    pub number: Option<i64>,
    pub holds: Truth,
    /// The cursor after it, which may lie outside the buffer if it fails.
    pub next: i64,
}

/// How the tests from one on came out.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Hold,
    Fail,
    /// No earlier match is sought again.
    FailForGood,
    Unknown(Doubt),
}

pub(crate) struct Cursor<'a, Observer> {
    pub tests: &'a [Test],
    pub bytes: &'a [u8],
    pub is_snort: bool,
    pub variables: &'a mut [u64],
    pub observer: Observer,
}

pub(crate) fn find(bytes: &[u8], keyword: &Keyword) -> Option<usize> {
    let wanted = &keyword.bytes[..];
    if !keyword.nocase {
        return memchr::memmem::find(bytes, wanted);
    }
    let starts = bytes.get(..(bytes.len() + 1).checked_sub(wanted.len())?)?;
    let mut starts = memchr::memchr2_iter(wanted[0].to_ascii_lowercase(), wanted[0].to_ascii_uppercase(), starts);
    starts.find(|&start| bytes[start..start + wanted.len()].eq_ignore_ascii_case(wanted))
}

/// The number that a text starts with, as C reads it, and the bytes that it takes.
fn written_number(text: &[u8], radix: u32) -> Option<(u64, usize)> {
    let (radix, digits) = match (radix, text.trim_ascii_start()) {
        (0 | 16, [b'0', b'x' | b'X', digits @ ..]) if digits.first().is_some_and(u8::is_ascii_hexdigit) => (16, digits),
        (0, digits) => (if digits.starts_with(b"0") { 8 } else { 10 }, digits),
        (radix, digits) => (radix, digits),
    };
    let length = digits.iter().take_while(|&&digit| char::from(digit).is_digit(radix)).count();
    let number = u64::from_str_radix(str::from_utf8(&digits[..length]).ok()?, radix).ok()?;
    Some((number, text.len() - digits.len() + length))
}

impl<Observer: FnMut(&Attempt)> Cursor<'_, Observer> {
    /// Whether all hold, and the end of the furthest match.
    pub fn run(&mut self) -> (Truth, usize) {
        let mut end = 0;
        let truth = match self.run_from(0, 0, &mut 0, &mut end) {
            Outcome::Hold => Truth::Yes,
            Outcome::Fail | Outcome::FailForGood => Truth::No,
            Outcome::Unknown(doubt) => Truth::Unknown(doubt),
        };
        (truth, end)
    }

    fn run_from(&mut self, place: usize, cursor: usize, attempts: &mut usize, end: &mut usize) -> Outcome {
        let Some(test) = self.tests.get(place) else { return Outcome::Hold };
        *attempts += 1;
        let mut previous = None;
        loop {
            let mut attempt = self.attempt(place, cursor, previous);
            if *attempts > ATTEMPTS {
                attempt.holds = Truth::Unknown(Doubt::Limit(test.option));
            }
            (self.observer)(&attempt);
            match attempt.holds {
                Truth::Yes => {}
                Truth::No if self.is_final(&test.kind, &attempt) => return Outcome::FailForGood,
                Truth::No => return Outcome::Fail,
                Truth::Unknown(doubt) => return Outcome::Unknown(doubt),
            }
            let found = attempt.found.filter(|_| test.kind.searches());
            let is_content = matches!(test.kind, Kind::Content(Content { negated: false, .. }));
            match self.run_from(place + 1, attempt.next as usize, attempts, end) {
                Outcome::Fail if test.retries && found.is_some() => previous = found,
                Outcome::Fail if is_content && !self.is_snort => return Outcome::FailForGood,
                Outcome::Hold => {
                    *end = (*end).max(found.map_or(0, |found| found.end));
                    return Outcome::Hold;
                }
                other => return other,
            }
        }
    }

    /// Suricata takes these failures for ones that no other position of the cursor could mend.
    fn is_final(&self, kind: &Kind, attempt: &Attempt) -> bool {
        !self.is_snort
            && match kind {
                Kind::Content(content) => !content.is_relative && !content.negated && !attempt.window.is_empty(),
                Kind::DataAt { offset: Value::Number(_), negated, is_relative } => !(*negated && *is_relative),
                _ => false,
            }
    }

    fn value(&self, value: Value) -> i64 {
        match value {
            Value::Number(number) => number,
            Value::Variable(variable) => self.variables[variable].min(u32::MAX.into()) as i64,
        }
    }

    fn clamped(&self, start: i64, end: i64) -> Range<usize> {
        let start = start.clamp(0, self.bytes.len() as i64);
        start as usize..end.clamp(start, self.bytes.len() as i64) as usize
    }

    fn attempt(&mut self, place: usize, cursor: usize, previous: Option<Range<usize>>) -> Attempt {
        let test = &self.tests[place];
        let length = self.bytes.len();
        let base = if test.kind.is_relative() { cursor } else { 0 };
        let is_retry = previous.is_some();
        let mut attempt = Attempt {
            test: place,
            cursor,
            is_retry,
            window: base..length,
            found: None,
            number: None,
            holds: Truth::No,
            next: cursor as i64,
        };
        match &test.kind {
            Kind::Content(content) => {
                attempt.window = self.window(content, base as i64, previous);
                attempt.found = self.seek(content, attempt.window.clone());
                attempt.holds = (attempt.found.is_some() != content.negated).into();
            }
            Kind::Pcre { pattern, negated, .. } => {
                // Snort goes on from the end of the last match, in the whole buffer; Suricata from after its start.
                let (subject, from) = match previous {
                    None => (base, base),
                    Some(found) if self.is_snort => (0, found.end.max(found.start + 1)),
                    Some(found) => (base, found.start + 1),
                };
                attempt.window = self.clamped(from as i64, i64::MAX);
                let found = pattern.find(&self.bytes[subject..], from - subject);
                attempt.holds = match &found {
                    Ok(found) => (found.is_some() != *negated).into(),
                    Err(NoAnswer::Limit) => Truth::Unknown(Doubt::Limit(test.option)),
                    Err(NoAnswer::Unsupported) => Truth::Unknown(Doubt::Option(test.option)),
                };
                attempt.found = found.ok().flatten().map(|found| subject + found.start..subject + found.end);
            }
            Kind::Size { wanted, .. } => {
                attempt.number = Some((length - base) as i64);
                attempt.holds = wanted.holds(length - base).into();
            }
            Kind::DataAt { offset, negated, is_relative } => {
                // Relative to a match, Suricata counts its last byte as 0, and Snort the one after it.
                let wanted = base as i64 + self.value(*offset) - i64::from(*is_relative && !self.is_snort);
                (attempt.window, attempt.number) = (self.clamped(wanted, wanted + 1), Some(wanted));
                attempt.holds = ((wanted < length as i64) != *negated).into();
            }
            Kind::Compare { field, .. } | Kind::Jump { field, .. } | Kind::Extract { field, .. } => {
                let start = base as i64 + self.value(field.offset);
                attempt.window = self.clamped(start, start + self.value(field.size));
                if let Some((number, end)) = self.read(field, start) {
                    (attempt.found, attempt.number) = (Some(start as usize..end), Some(number as i64));
                    self.use_number(&test.kind, number, end, &mut attempt);
                }
            }
        }
        if let Some(found) = attempt.found.as_ref().filter(|_| test.kind.searches() && attempt.holds == Truth::Yes) {
            attempt.next = found.end as i64;
        }
        attempt
    }

    fn window(&self, content: &Content, base: i64, previous: Option<Range<usize>>) -> Range<usize> {
        let start = base + content.start.map_or(0, |start| self.value(start));
        let end = content.length.map_or(i64::MAX, |length| start + self.value(length));
        let latest = if content.latest > 0 { base + content.latest } else { i64::MAX };
        self.clamped(previous.map_or(start.max(content.earliest), |found| found.start as i64 + 1), end.min(latest))
    }

    fn seek(&self, content: &Content, window: Range<usize>) -> Option<Range<usize>> {
        let length = content.keyword.bytes.len();
        let start = match content.ends_with {
            true if window.end < self.bytes.len() => return None,
            true if !content.negated => window.start.max(window.end.saturating_sub(length)),
            _ => window.start,
        };
        let start = start + find(&self.bytes[start..window.end], &content.keyword)?;
        // Of a negated `endswith`, Suricata looks at the first occurrence alone, and measures it against the window.
        Some(start..start + length).filter(|found| !(content.ends_with && content.negated) || found.end == window.len())
    }

    /// A field's value, and its end.
    fn read(&self, field: &Field, start: i64) -> Option<(u64, usize)> {
        let start = usize::try_from(start).ok()?;
        let bytes = self.bytes.get(start..start.checked_add(usize::try_from(self.value(field.size)).ok()?)?)?;
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        let (number, length) = match field.radix {
            Some(radix) if !bytes.is_empty() => written_number(bytes, radix)?,
            _ if bytes.len() > 8 => return None,
            _ if field.is_little_endian => (bytes.iter().rev().fold(0, append), bytes.len()),
            _ => (bytes.iter().fold(0, append), bytes.len()),
        };
        let number = field.mask.map_or(number, |mask| (number & mask) >> mask.trailing_zeros());
        Some((number.checked_mul(field.multiplier)?.checked_next_multiple_of(field.align)?, start + length))
    }

    fn use_number(&mut self, kind: &Kind, number: u64, end: usize, attempt: &mut Attempt) {
        attempt.holds = Truth::Yes;
        match *kind {
            Kind::Compare { operator, negated, value, .. } => {
                let value = if let Value::Variable(variable) = value {
                    self.variables[variable]
                } else {
                    self.value(value) as u64
                };
                let holds = match operator {
                    "<" => number < value,
                    ">" => number > value,
                    "<=" => number <= value,
                    ">=" => number >= value,
                    "&" => number & value != 0,
                    "^" => number != value,
                    _ => number == value,
                };
                attempt.holds = (holds != negated).into();
            }
            Kind::Jump { origin, after, .. } => {
                let from = match origin {
                    Origin::Field => end,
                    Origin::Start => 0,
                    Origin::End => self.bytes.len(),
                };
                let target = (from as i64).saturating_add_unsigned(number).saturating_add(self.value(after));
                attempt.next = if self.is_snort { target } else { target.max(0) };
                attempt.holds = (0..=self.bytes.len() as i64).contains(&attempt.next).into();
            }
            Kind::Extract { variable, .. } => (self.variables[variable], attempt.next) = (number, end as i64),
            _ => {}
        }
    }
}

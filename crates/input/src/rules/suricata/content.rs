//! A content as Suricata reads it, with its modifiers.

use crate::content::hex_digit;
use crate::diagnostic::excerpt;
use crate::rules::RuleErrorKind::{Conflict, NeverMatches, Value};
use crate::rules::position::integer;
use crate::rules::{RuleError, RuleOption};
use acscope_engines::Keyword;

/// The most that `distance` and `within` may be.
const FARTHEST: i64 = 1 << 20;

/// Why Suricata does not take a content's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BadContent {
    #[error("has a hex run with a lone digit")]
    LoneDigit,
    #[error("has a hex run with a character that is not a hex digit")]
    NotHex,
    #[error("has a hex run that is never closed")]
    UnclosedHex,
    #[error("has a backslash before something other than \" ; : or \\")]
    UnknownEscape,
    #[error("has a \" that is not escaped")]
    BareQuote,
    #[error("is empty")]
    Empty,
}

/// The bytes between a content's quotes. In a hex run, spaces and commas are passed over wherever they stand.
pub(crate) fn decode(quoted: &[u8]) -> Result<Vec<u8>, BadContent> {
    let mut bytes = Vec::with_capacity(quoted.len());
    let mut escaped = false;
    let mut pieces = 0;
    for piece in quoted.split(|&byte| byte == b'|') {
        pieces += 1;
        if pieces % 2 == 0 {
            let digits = piece.iter().filter(|byte| !b" ,".contains(byte)).map(|&digit| hex_digit(digit));
            let digits: Vec<u8> = digits.collect::<Option<_>>().ok_or(BadContent::NotHex)?;
            if digits.len() % 2 == 1 {
                return Err(BadContent::LoneDigit);
            }
            bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]));
            continue;
        }
        for &byte in piece {
            match (std::mem::take(&mut escaped), byte) {
                (false, b'\\') => escaped = true,
                (false, b'"') => return Err(BadContent::BareQuote),
                (false, _) | (true, b'"' | b';' | b':' | b'\\') => bytes.push(byte),
                (true, _) => return Err(BadContent::UnknownEscape),
            }
        }
    }
    match () {
        () if pieces % 2 == 0 => Err(BadContent::UnclosedHex),
        () if bytes.is_empty() => Err(BadContent::Empty),
        () => Ok(bytes),
    }
}

/// A position option's value. Suricata keeps a variable's number where the bytes would be, and reckons with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// Bytes, or a variable's place among those that the rule defines.
    pub value: i64,
    /// It is a variable.
    pub variable: bool,
}

/// A content and its modifiers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// Counted from 1.
    pub line: u32,
    /// Its place in the rule's contents; none if it comes from an option such as `filename`.
    pub content: Option<usize>,
    /// Its bytes.
    pub keyword: Keyword,
    /// It must not occur.
    pub negated: bool,
    /// As written, or the `distance` of a content that has nothing before it.
    pub offset: Option<Amount>,
    /// As written, or what other options come to.
    pub depth: Option<Amount>,
    /// As written.
    pub distance: Option<Amount>,
    /// As written.
    pub within: Option<Amount>,
    /// It has `startswith`.
    pub starts_with: bool,
    /// It has `endswith`, or `isdataat:!1,relative` follows it.
    pub ends_with: bool,
    pub(super) raw_bytes: bool,
    /// It is marked `fast_pattern`.
    pub marked: bool,
    /// It is marked `fast_pattern:only`.
    pub only: bool,
    /// The start and length of the part that is the fast pattern.
    pub cut: Option<(usize, usize)>,
    /// The first byte of the buffer that it may start at, by its own options and those around it.
    pub earliest: i64,
    /// The byte that it must end by; 0 for no limit.
    pub latest: i64,
}

impl Pattern {
    pub(super) fn new(line: u32, content: Option<usize>, bytes: Vec<u8>, negated: bool) -> Self {
        Self {
            line,
            content,
            keyword: Keyword { bytes, nocase: false },
            negated,
            offset: None,
            depth: None,
            distance: None,
            within: None,
            starts_with: false,
            ends_with: false,
            raw_bytes: false,
            marked: false,
            only: false,
            cut: None,
            earliest: 0,
            latest: 0,
        }
    }

    pub(super) fn length(&self) -> i64 {
        self.keyword.bytes.len() as i64
    }

    pub(super) fn is_relative(&self) -> bool {
        self.distance.is_some() || self.within.is_some()
    }

    pub(super) fn is_absolute(&self) -> bool {
        self.offset.is_some() || self.depth.is_some()
    }

    pub(super) fn is_placed(&self) -> bool {
        self.is_relative() || self.is_absolute()
    }

    /// Makes it end by this byte, unless it must end sooner already.
    pub(super) fn limit(&mut self, latest: i64) {
        if self.latest == 0 || self.latest > latest {
            self.latest = latest;
        }
        self.depth.get_or_insert(Amount { value: latest, variable: false });
    }

    /// Applies a modifier. `variables` are those that the rule has defined so far.
    pub(super) fn modify(&mut self, option: &RuleOption, variables: &[String]) -> Result<(), RuleError> {
        let (line, name) = (option.line, option.name.as_str());
        let repeated = match name {
            "nocase" => std::mem::replace(&mut self.keyword.nocase, true),
            "rawbytes" => std::mem::replace(&mut self.raw_bytes, true),
            "fast_pattern" => self.mark(option)?,
            "endswith" => {
                self.ends_with = true;
                false
            }
            "startswith" => {
                self.starts_with = true;
                self.latest = self.length();
                self.depth.replace(Amount { value: self.latest, variable: false }).is_some()
            }
            _ => self.place(option, variables)?,
        };
        let conflict = match () {
            () if repeated => format!("the content has {name} already, or an option that sets the same"),
            () if self.is_relative() && self.is_absolute() => {
                "offset, depth and startswith cannot be used with distance and within".into()
            }
            () if self.starts_with && self.offset.is_some() => "offset cannot be used with startswith".into(),
            () if self.marked && self.negated && self.is_placed() => {
                "a negated content cannot have both fast_pattern and a position".into()
            }
            () if self.only && (self.negated || self.is_placed()) => {
                "a content with fast_pattern:only cannot be negated or have a position".into()
            }
            () => return Ok(()),
        };
        Err(Conflict.at(line, conflict))
    }

    /// Returns whether it was plainly marked twice.
    fn mark(&mut self, option: &RuleOption) -> Result<bool, RuleError> {
        let repeated = std::mem::replace(&mut self.marked, true);
        let arguments: Vec<String> = option.arguments().collect();
        let numbers: Option<Vec<usize>> =
            arguments.iter().map(|text| text.parse::<u16>().ok().map(Into::into)).collect();
        match (&arguments[..], numbers.as_deref()) {
            ([], _) => return Ok(repeated),
            ([only], _) if only == "only" => self.only = true,
            (_, Some(&[start, length])) if start + length <= self.keyword.bytes.len() => {
                self.cut = Some((start, length))
            }
            (_, Some([_, _])) => return Err(Value.at(option.line, "the fast pattern goes past the end of its content")),
            _ => return Err(Value.at(option.line, "fast_pattern takes nothing, “only”, or a start and a length")),
        }
        Ok(false)
    }

    /// Returns whether it had this option already.
    fn place(&mut self, option: &RuleOption, variables: &[String]) -> Result<bool, RuleError> {
        let (line, name) = (option.line, option.name.as_str());
        let text = crate::decode::string(&option.value);
        let range = if matches!(name, "offset" | "depth") { 0..=u16::MAX.into() } else { -FARTHEST..=FARTHEST };
        // Suricata reads no further than the number.
        let number = text
            .split(' ')
            .next()
            .and_then(integer)
            .filter(|value| range.contains(value))
            .map(|value| Amount { value, variable: false });
        let variable = variables.iter().position(|known| *known == text);
        let amount =
            number.or(variable.map(|place| Amount { value: place as i64, variable: true })).ok_or_else(|| {
                let (low, high, found) = (range.start(), range.end(), excerpt(&option.value));
                Value.at(
                    line,
                    format!("{name} needs a number from {low} to {high} or an extracted variable, not {found}"),
                )
            })?;
        if matches!(name, "depth" | "within") && !amount.variable && amount.value < self.length() {
            let cause = format!("{name} {} is shorter than its content, of {} bytes", amount.value, self.length());
            return Err(NeverMatches.at(line, cause));
        }
        let slot = match name {
            "offset" => &mut self.offset,
            "depth" => &mut self.depth,
            "distance" => &mut self.distance,
            _ => &mut self.within,
        };
        let repeated = slot.replace(amount).is_some();
        self.earliest = self.offset.map_or(0, |offset| offset.value);
        let from = self.offset.filter(|offset| !offset.variable).map_or(0, |offset| offset.value);
        self.latest = self.depth.map_or(0, |depth| depth.value + if depth.variable { 0 } else { from });
        Ok(repeated)
    }
}

//! A rule's `pcre`, run by fancy-regex.

use acscope_engines::regex::pcre::for_backtracker;
use fancy_regex::{BytesMode, Expr, Regex, RegexBuilder, RegexInput};
use std::cell::{Cell, OnceCell};
use std::ops::Range;

/// The times that one search for a pattern may backtrack.
pub const BACKTRACKS: usize = 250_000;
/// A pattern that has met the limit this often is not run again.
const MOST_OVERRUNS: u8 = 20;

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoAnswer {
    Unsupported,
    Limit,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    translated: String,
    pub is_anchored: bool,
    /// Most patterns are never reached, so each is compiled at its first use.
    compiled: OnceCell<Option<Regex>>,
    overruns: Cell<u8>,
}

impl Pattern {
    pub fn new(source: &[u8], flags: &str) -> Option<Self> {
        let translated = for_backtracker(source).ok()?;
        Expr::parse_tree(&translated).ok()?;
        Some(Self { translated, is_anchored: flags.contains('A'), compiled: OnceCell::new(), overruns: Cell::new(0) })
    }

    /// Whether it can only match at the start of its subject.
    pub fn starts_anchored(&self) -> bool {
        self.is_anchored || self.translated.trim_start_matches("(?i)").trim_start_matches("(?s)").starts_with("\\A")
    }

    fn compile(&self) -> Option<Regex> {
        // The library would run such a pattern on an automaton, and find a match that a sensor gives up on. An empty
        // look-ahead in each group makes it backtrack as PCRE does.
        let backtracks = crate::backtracking::is_exponential(&self.translated);
        let source = if backtracks {
            self.translated.replace(")+", "(?=))+").replace(")*", "(?=))*")
        } else {
            self.translated.clone()
        };
        let mut builder = RegexBuilder::new(&source);
        builder.bytes_mode(BytesMode::Ascii).unicode_mode(false).backtrack_limit(BACKTRACKS).optimize(!backtracks);
        builder.build().ok()
    }

    /// The first match that starts at `from` or later.
    pub fn find(&self, subject: &[u8], from: usize) -> Result<Option<Range<usize>>, NoAnswer> {
        let regex = self.compiled.get_or_init(|| self.compile()).as_ref().ok_or(NoAnswer::Unsupported)?;
        if from > subject.len() {
            return Ok(None);
        }
        if self.overruns.get() >= MOST_OVERRUNS {
            return Err(NoAnswer::Limit);
        }
        let found =
            regex.find_input(RegexInput::new(subject).from_pos(from).anchored(self.is_anchored)).map_err(|_| {
                self.overruns.set(self.overruns.get() + 1);
                NoAnswer::Limit
            })?;
        // To PCRE no line starts after a final newline.
        let is_past_last_line = |found: &Range<usize>| {
            found.start == subject.len() && subject.ends_with(b"\n") && self.translated.contains("(?m:^)")
        };
        Ok(found.map(|found| found.range()).filter(|found| !is_past_last_line(found)))
    }
}

//! Snort 2, Snort 3 and Suricata rules. Only what bears on string matching is kept.

pub(crate) mod body;
pub(crate) mod dialect;
mod fast_pattern;
pub(crate) mod file;
mod header;
mod option;

pub use fast_pattern::FastPattern;

use crate::Select;
use crate::content::with_hex;
use acscope_engines::Keyword;
use acscope_engines::header::RuleHeader;

/// One `content` or `uricontent` option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Content {
    pub line: u32,
    pub keyword: Keyword,
    pub negated: bool,
    /// The buffer that it is sought in, such as `http_uri`, with `_` for Suricata's `.`; none for the payload.
    pub buffer: Option<String>,
    /// It is marked `fast_pattern`.
    pub marked: bool,
    snort2_bytes: Option<Vec<u8>>,
    cut_offset: usize,
    cut_length: Option<usize>,
    /// The buffer named after it, which is its own unless the dialect is Snort 3.
    trailing_buffer: Option<String>,
}

/// One `pcre` option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pcre {
    pub line: u32,
    /// What stands between the quotes, delimiters and flags included.
    pub source: Vec<u8>,
    pub negated: bool,
}

/// A rule that was read whole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Its file's place in [`crate::ParsedInput::files`].
    pub file: u32,
    pub line: u32,
    pub header: RuleHeader,
    pub gid: Option<u64>,
    pub sid: Option<u64>,
    pub message: String,
    pub classtype: String,
    /// The `flow` option, such as `to_server,established`.
    pub flow: String,
    /// The entries of `metadata`, such as `policy balanced-ips drop`.
    pub metadata: Vec<String>,
    /// From the `service` option or from `metadata`.
    pub services: Vec<String>,
    pub contents: Vec<Content>,
    pub pcres: Vec<Pcre>,
    pub fast_pattern: Option<FastPattern>,
    /// The buffer that the next content would be sought in, were buffers sticky.
    sticky_buffer: Option<String>,
    signs: dialect::Signs,
}

impl Rule {
    /// Its fast pattern and the reason for it, in words.
    pub fn describe_fast_pattern(&self) -> String {
        match &self.fast_pattern {
            Some(fast) => format!("fast pattern “{}”: {}", with_hex(&fast.keyword.bytes, b"|"), fast.reason),
            None => "no fast pattern".into(),
        }
    }

    /// The keywords that `select` takes from it, each with its line.
    pub fn selected(&self, select: Select) -> impl Iterator<Item = (u32, &Keyword)> {
        let count = match select {
            Select::All => usize::MAX,
            Select::First => 1,
            Select::FastPattern => 0,
        };
        let fast = self.fast_pattern.iter().filter(move |_| select == Select::FastPattern);
        let contents = self.contents.iter().take(count).map(|content| (content.line, &content.keyword));
        contents.chain(fast.map(|fast| (self.contents[fast.content].line, &fast.keyword)))
    }
}

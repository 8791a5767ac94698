//! Snort 2, Snort 3 and Suricata rules.
//!
//! A [`Rule`] is read forgivingly, so that its strings can be studied whatever else is wrong with it. What a sensor makes
//! of it, and whether it loads it at all, is in [`snort3`] and [`suricata`].

pub mod snort3;
pub mod suricata;

pub(crate) mod body;
pub(crate) mod dialect;
mod error;
mod fast_pattern;
pub(crate) mod file;
pub(crate) mod header;
mod option;
mod pcre;
mod position;
mod write;

pub use error::{RuleError, RuleErrorKind};
pub use fast_pattern::{FastPattern, SearchedPattern};
pub use pcre::Pcre;
pub use position::{Bound, Position, integer};

use crate::content::with_hex;
use crate::{Dialect, Select};
use acscope_engines::Keyword;
use acscope_engines::header::RuleHeader;

/// A fast pattern of fewer bytes occurs by chance in most streams.
pub const SHORT_PATTERN: usize = 4;

/// Which way traffic goes in a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// From the side that opened the flow.
    ToServer,
    /// To it.
    ToClient,
}

impl Direction {
    /// Both, in the order in which sensors list them.
    pub const BOTH: [Self; 2] = [Self::ToServer, Self::ToClient];

    /// The direction that a word of the `flow` option names.
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "to_server" | "from_client" => Some(Self::ToServer),
            "to_client" | "from_server" => Some(Self::ToClient),
            _ => None,
        }
    }

    /// Its name in a sentence.
    pub fn label(self) -> &'static str {
        match self {
            Self::ToServer => "to server",
            Self::ToClient => "to client",
        }
    }
}

/// One `content` or `uricontent` option.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Content {
    /// Counted from 1.
    pub line: u32,
    /// Its bytes, widened if it has a `width`.
    pub keyword: Keyword,
    /// It must not occur.
    pub negated: bool,
    /// The buffer that it is sought in, such as `http_uri`, with `_` for Suricata's `.`; none for the payload.
    pub buffer: Option<String>,
    /// It is marked `fast_pattern`.
    pub marked: bool,
    /// Where in the buffer it may stand.
    pub position: Position,
    snort2_bytes: Option<Vec<u8>>,
    cut_offset: usize,
    cut_length: Option<usize>,
    /// The buffer named after it, which is its own unless the dialect is Snort 3.
    trailing_buffer: Option<String>,
}

/// An option as written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleOption {
    /// Counted from 1.
    pub line: u32,
    /// In lower case.
    pub name: String,
    /// What follows the colon, with its quotes and escapes; empty if there is none.
    pub value: Vec<u8>,
}

impl RuleOption {
    /// The parts of the value between its commas, trimmed.
    pub fn arguments(&self) -> impl Iterator<Item = String> {
        option::entries(&self.value)
    }
}

/// A way of writing that is read here, and that a sensor does not take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Objection {
    /// None for every sensor.
    pub by: Option<Dialect>,
    pub line: u32,
    pub cause: &'static str,
}

/// A rule that was read whole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Its file's place in [`crate::ParsedInput::files`].
    pub file: u32,
    /// The line that it starts on, from 1.
    pub line: u32,
    /// The first word of the header, such as `alert`, in lower case.
    pub action: String,
    /// The rest of the header.
    pub header: RuleHeader,
    /// The header is more than an action. Where it is not, [`Self::header`] fits every packet.
    pub names_protocol: bool,
    /// The arrow is Suricata's `=>`: the rule inspects a request and its response.
    pub transactional: bool,
    /// The generator id.
    pub gid: Option<u64>,
    /// The signature id.
    pub sid: Option<u64>,
    /// The revision.
    pub rev: Option<u64>,
    /// The `msg` option, unescaped.
    pub message: String,
    /// The `classtype` option.
    pub classtype: String,
    /// The `flow` option, such as `to_server,established`.
    pub flow: String,
    /// The entries of `metadata`, such as `policy balanced-ips drop`.
    pub metadata: Vec<String>,
    /// From the `service` option or from `metadata`.
    pub services: Vec<String>,
    /// Every option, in order.
    pub options: Vec<RuleOption>,
    /// One for each `content` and `uricontent` among the options.
    pub contents: Vec<Content>,
    /// One for each `pcre` among the options.
    pub pcres: Vec<Pcre>,
    /// The content that a sensor searches for, if it searches for a content.
    pub fast_pattern: Option<FastPattern>,
    /// All that a sensor searches for: the fast pattern, or what an option such as `dce_iface` gives in its place.
    pub searched: Vec<SearchedPattern>,
    /// The buffer that the next content would be sought in, were buffers sticky.
    sticky_buffer: Option<String>,
    signs: dialect::Signs,
    objections: Vec<Objection>,
}

impl Rule {
    /// Its gid and sid as sensors print them, such as `1:2001`.
    pub fn id(&self) -> String {
        format!("{}:{}", self.gid.unwrap_or(1), self.sid.unwrap_or(0))
    }

    /// Its fast pattern and the reason for it, in words.
    pub fn describe_fast_pattern(&self) -> String {
        match self.searched.first() {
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
        let fast = self.searched.iter().filter(move |_| select == Select::FastPattern);
        let contents = self.contents.iter().take(count).map(|content| (content.line, &content.keyword));
        contents.chain(fast.map(|fast| (fast.line, &fast.keyword)))
    }

    fn object(&mut self, by: Option<Dialect>, line: u32, cause: &'static str) {
        self.objections.push(Objection { by, line, cause });
    }

    /// The first thing in how the rule is written that a sensor does not take.
    fn objection(&self, by: Dialect) -> Option<RuleError> {
        let objection = self.objections.iter().find(|objection| objection.by.is_none_or(|only| only == by))?;
        Some(RuleErrorKind::Syntax.at(objection.line, objection.cause))
    }
}

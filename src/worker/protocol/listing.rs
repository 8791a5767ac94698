//! Lists, which are asked for and sent a page at a time.

use super::{Anchor, PayloadId};
use acscope_engines::KeywordId;
use serde::{Deserialize, Serialize};

pub const PAGE_LINES: u64 = 50;

/// A page of a list; without a number, the page that holds the current line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ListQuery {
    pub kind: ListKind,
    pub page: Option<u64>,
}

impl From<ListKind> for ListQuery {
    fn from(kind: ListKind) -> Self {
        Self { kind, page: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum ListKind {
    #[default]
    Matches,
    /// Matches by keyword.
    Counts,
    /// What the design does in its scan.
    Counters,
    Packets(PacketFilter),
    Keywords {
        search: String,
        sort: Sort,
    },
    /// Everywhere that a keyword stands.
    Places(KeywordId),
    /// One of the engine's tables.
    Table(usize),
    /// The rows that a ledger line counts in one of its memories.
    Memory {
        line: String,
        index: usize,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PacketFilter {
    pub only_matching: bool,
    /// Addresses, ports, a protocol, and a rule or a keyword.
    pub search: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Sort {
    #[default]
    Appearance,
    Bytes,
    Longest,
    Shortest,
    MostRules,
}

/// One page of a list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub columns: Vec<String>,
    pub lines: Vec<Line>,
    pub total: u64,
    pub page: u64,
    /// The names of all the engine's tables, or of a ledger line's memories, when it is one of them.
    pub siblings: Vec<String>,
    pub note: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub cells: Vec<String>,
    pub subjects: String,
    /// More about it, one remark each.
    pub details: Vec<String>,
    pub tone: Tone,
    /// The length of a bar behind it, from 0 to 1.
    pub share: f32,
    pub target: Option<Target>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    #[default]
    Plain,
    /// It takes part in this step.
    Current,
    /// The scan has not come to it yet.
    Ahead,
    Dropped,
    Wrong,
}

/// Where a click on a line leads.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    Step(Anchor),
    Packet(PayloadId),
    Places(KeywordId),
}

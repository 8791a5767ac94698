//! What a design stores, table by table.

use crate::print::{byte_size, counted, grouped};
use serde::{Deserialize, Serialize};

/// The bits needed to tell `n` things apart: ceil(log2 n), at least 1.
pub fn bits(n: usize) -> u64 {
    u64::from(n.max(2).next_power_of_two().ilog2())
}

/// The sort of memory that a table lives in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// Memory that is read by address.
    #[serde(rename = "RAM")]
    Ram,
    /// The part of a content-addressable memory that is compared with the key.
    #[serde(rename = "CAM tag")]
    CamTag,
    /// The part of a content-addressable memory that a hit gives out.
    #[serde(rename = "CAM data")]
    CamData,
    /// Flip-flops, which hold a scan's own state.
    #[serde(rename = "register")]
    Register,
}

impl Kind {
    /// The kind in words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ram => "RAM",
            Self::CamTag => "CAM tag",
            Self::CamData => "CAM data",
            Self::Register => "register",
        }
    }

    /// Whether it is either half of a CAM.
    pub fn is_cam(self) -> bool {
        matches!(self, Self::CamTag | Self::CamData)
    }
}

/// One line of a ledger.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Table {
    /// What the table is called.
    pub name: String,
    /// The sort of memory that holds it.
    pub kind: Kind,
    /// Its rows, over all machines.
    pub rows: u64,
    /// Bits in a row; in the widest row where the line sums several machines.
    pub width: u64,
    /// Its size.
    pub bits: u64,
    /// The design's paper counts this table.
    pub paper: bool,
    /// How the bits come about, in the user's own numbers.
    pub arithmetic: String,
}

impl Table {
    /// `rows` rows of `width` bits, where `row` is the noun for one.
    pub fn new(name: &str, kind: Kind, rows: usize, row: &str, width: u64) -> Self {
        let rows = rows as u64;
        let arithmetic = format!("{} × {}", counted(rows, row), counted(width, "bit"));
        Self { name: name.into(), kind, rows, width, bits: rows * width, paper: false, arithmetic }
    }

    /// One line for the like tables of several machines, each given as (rows, width).
    pub fn summed(name: &str, kind: Kind, row: &str, parts: impl IntoIterator<Item = (u64, u64)>) -> Self {
        let mut table = Self::new(name, kind, 0, row, 0);
        let mut count = 0u64;
        let mut narrowest = u64::MAX;
        for (rows, width) in parts.into_iter().filter(|&(rows, _)| rows > 0) {
            count += 1;
            narrowest = narrowest.min(width);
            table.rows += rows;
            table.width = table.width.max(width);
            table.bits += rows * width;
        }
        let tables = if count > 1 { format!(" (over {} tables)", grouped(count)) } else { String::new() };
        let from = if narrowest < table.width { format!("{narrowest} to ") } else { String::new() };
        let each = if count > 1 { " each" } else { "" };
        table.arithmetic =
            format!("{}{tables} × {from}{}{each}", counted(table.rows, row), counted(table.width, "bit"));
        table
    }

    /// Marks the table as one that the paper counts.
    pub fn in_paper(self) -> Self {
        Self { paper: true, ..self }
    }

    /// Replaces the arithmetic with a fuller one.
    pub fn because(self, arithmetic: String) -> Self {
        Self { arithmetic, ..self }
    }
}

/// What a sensor must save of a scan between two packets of a flow, so that a keyword is found across them. It is
/// worked out from the widths of the tables that were built, and is no part of their total.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FlowState {
    /// For one direction of one connection.
    pub bits: u64,
    /// How the bits come about.
    pub arithmetic: String,
}

impl FlowState {
    /// The bytes for a million flows, each of which takes whole bytes.
    pub fn bytes_for_a_million(&self) -> u64 {
        self.bits.div_ceil(8) * 1_000_000
    }

    /// `A flow saves 4 bits between packets (4 for the state), so a million flows take 977 KiB.`
    pub fn describe(&self) -> String {
        let million = byte_size(self.bytes_for_a_million());
        let bits = counted(self.bits, "bit");
        format!("A flow saves {bits} between packets ({}), so a million flows take {million}.", self.arithmetic)
    }
}

/// The memory of one engine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ledger {
    /// Its lines, none of which is empty.
    pub tables: Vec<Table>,
    /// State machines that run side by side.
    pub machines: u64,
    /// What a reader should know about these figures.
    pub notes: Vec<String>,
    /// What each flow adds. Every registered design gives it.
    #[serde(default)]
    pub flow_state: Option<FlowState>,
    /// The blocks of RAM that its tables take, where it packs rule sets into them.
    #[serde(default)]
    pub block_use: Option<crate::BlockUse>,
}

impl Ledger {
    /// A ledger of those `tables` that hold anything.
    pub fn new(machines: usize, tables: impl IntoIterator<Item = Table>) -> Self {
        let tables = tables.into_iter().filter(|table| table.bits > 0).collect();
        Self { tables, machines: machines as u64, notes: Vec::new(), flow_state: None, block_use: None }
    }

    /// Says what a flow saves: so many bits for each of these things.
    pub fn saving<'a>(self, parts: impl IntoIterator<Item = (u64, &'a str)>) -> Self {
        let parts: Vec<_> = parts.into_iter().filter(|&(bits, _)| bits > 0).collect();
        let each: Vec<String> = parts.iter().map(|&(bits, what)| format!("{} for {what}", grouped(bits))).collect();
        let arithmetic = if each.is_empty() { "nothing".into() } else { each.join(" + ") };
        Self { flow_state: Some(FlowState { bits: parts.iter().map(|part| part.0).sum(), arithmetic }), ..self }
    }

    /// Adds notes.
    pub fn noting(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The tables that the design's paper counts.
    pub fn paper_bits(&self) -> u64 {
        self.sum(|table| table.paper)
    }

    /// All that is needed to name the matches.
    pub fn total_bits(&self) -> u64 {
        self.sum(|_| true)
    }

    /// The part of the total that is CAM.
    pub fn cam_bits(&self) -> u64 {
        self.sum(|table| table.kind.is_cam())
    }

    fn sum(&self, counts: impl Fn(&Table) -> bool) -> u64 {
        self.tables.iter().filter(|table| counts(table)).map(|table| table.bits).sum()
    }
}

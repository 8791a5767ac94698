//! An answer as data. The page, the terminal and every export show the same sections.

use crate::chart::Chart;
use crate::choice::{CLASS, Choice, POLICY, SERVICE};
use acscope_engines::print::{bit_size, grouped};
use serde::{Deserialize, Serialize};

/// What a button does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Deed {
    /// Sets parameters, written as in a link.
    Apply(String),
    /// Sets one parameter of a link.
    Set {
        /// The parameter.
        name: String,
        /// Its new value, not encoded.
        value: String,
    },
    /// Adds these `gid:sid`s, with commas between, to the rules that are switched off.
    SwitchOff(String),
    /// Saves a file.
    Save {
        /// The file's name.
        name: String,
        /// Its text.
        content: String,
    },
}

/// Something to do. Only the page shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Button {
    /// The words on it.
    pub label: String,
    /// What it does.
    pub deed: Deed,
}

impl Button {
    /// A button with these words on it.
    pub fn new(label: impl ToString, deed: Deed) -> Self {
        Self { label: label.to_string(), deed }
    }
}

/// How a cell is set apart. Its words say the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    /// Not set apart.
    #[default]
    Plain,
    /// A saving, or a check that holds.
    Good,
    /// A growth, or a check that fails.
    Bad,
    /// Bytes or settings.
    Code,
}

/// One value of a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// As people read it.
    pub text: String,
    /// For sorting, CSV and JSON. A size is in the unit that its column names.
    pub number: Option<f64>,
    /// How it is set apart.
    pub tone: Tone,
}

impl Cell {
    /// Words.
    pub fn text(text: impl ToString) -> Self {
        Self { text: text.to_string().replace(char::is_control, " "), ..Self::default() }
    }

    /// Bytes or settings.
    pub fn code(text: impl ToString) -> Self {
        Self::text(text).toned(Tone::Code)
    }

    /// A figure that is still being worked out.
    pub fn pending() -> Self {
        Self::text("…")
    }

    /// A number, and how it reads.
    pub fn number(text: impl ToString, number: f64) -> Self {
        Self { number: Some(number), ..Self::text(text) }
    }

    /// A whole number.
    pub fn count(count: impl TryInto<u64>) -> Self {
        let count = count.try_into().unwrap_or(0);
        Self::number(grouped(count), count as f64)
    }

    /// A size.
    pub fn bits(bits: u64) -> Self {
        Self::number(if bits == 0 { "0".into() } else { bit_size(bits) }, bits as f64)
    }

    /// A quotient, to a tenth.
    pub fn ratio(part: u64, whole: u64) -> Self {
        let tenths = (10.0 * part as f64 / whole.max(1) as f64).round() as u64;
        Self::number(format!("{}.{}", grouped(tenths / 10), tenths % 10), tenths as f64 / 10.0)
    }

    /// The change from one size to another.
    pub fn change(before: u64, after: u64) -> Self {
        let change = after as f64 - before as f64;
        let size = bit_size(before.abs_diff(after));
        let share = if before > 0 { format!(" ({:.1}%)", 100.0 * change.abs() / before as f64) } else { String::new() };
        match after.cmp(&before) {
            std::cmp::Ordering::Less => Self::number(format!("−{size}{share}"), change).toned(Tone::Good),
            std::cmp::Ordering::Equal => Self::number("none", 0.0),
            std::cmp::Ordering::Greater => Self::number(format!("+{size}{share}"), change).toned(Tone::Bad),
        }
    }

    /// The same, set apart.
    pub fn toned(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }
}

/// One line of a table. If it is short of cells, its last spans the rest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// Its values, column by column.
    pub cells: Vec<Cell>,
    /// What can be done about the row.
    pub button: Option<Button>,
}

/// Rows under column names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// Its key in JSON.
    pub id: String,
    /// Its heading.
    pub title: String,
    /// The columns' names.
    pub columns: Vec<String>,
    /// Its lines.
    pub rows: Vec<Row>,
    /// Rows past these, which only a report lists.
    pub omitted: usize,
}

impl Table {
    /// A table with no rows yet.
    pub fn new(id: &str, title: impl ToString, columns: &[&str]) -> Self {
        let columns = columns.iter().map(|&column| column.into()).collect();
        Self { id: id.into(), title: title.to_string(), columns, rows: Vec::new(), omitted: 0 }
    }

    /// Adds a row.
    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>, button: Option<Button>) {
        self.rows.push(Row { cells: cells.into_iter().collect(), button });
    }

    /// Whether a column holds numbers, and so is set to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row.cells.get(column).is_some_and(|cell| cell.number.is_some()))
    }
}

/// The decision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether the answer is yes.
    pub fits: bool,
    /// The answer, in one line.
    pub headline: String,
    /// How it fits, or what comes closest.
    pub how: String,
    /// What to do next.
    pub button: Option<Button>,
}

/// One piece of a section.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    /// The answer to a yes-or-no question.
    Verdict(Verdict),
    /// A finding, or what a reader needs first.
    Says(String),
    /// The method, or a caveat.
    Note(String),
    /// A few totals, each with its name.
    Totals(Vec<(String, Cell)>),
    /// Charts that belong side by side, each with its title.
    Charts(Vec<(String, Chart)>),
    /// Rows under column names.
    Table(Table),
    /// Things to do, side by side.
    Buttons(Vec<Button>),
}

/// The values that a filter can take, with the number of rules for each.
pub type Facet = Vec<(String, usize)>;

/// The answer to one question, as far as it is known.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Section {
    /// Its question's name in links, and its key in JSON.
    pub id: String,
    /// Its heading.
    pub title: String,
    /// The rules and keywords that it is about.
    pub scope: String,
    /// For each of [`Section::FILTERS`].
    pub facets: [Facet; 3],
    /// Its pieces, from the top.
    pub blocks: Vec<Block>,
    /// The share of the work that is done; none once all is.
    pub progress: Option<f32>,
}

impl Section {
    /// The choices that keep only some rules.
    pub const FILTERS: [Choice; 3] = [POLICY, SERVICE, CLASS];

    /// Its decision, once there is one.
    pub fn verdict(&self) -> Option<&Verdict> {
        self.blocks.iter().find_map(|block| if let Block::Verdict(verdict) = block { Some(verdict) } else { None })
    }

    /// Its tables.
    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.blocks.iter().filter_map(|block| if let Block::Table(table) = block { Some(table) } else { None })
    }

    /// Cuts every table to at most this many rows.
    pub fn abridge(&mut self, rows: usize) {
        for block in &mut self.blocks {
            if let Block::Table(table) = block {
                table.omitted += table.rows.len().saturating_sub(rows);
                table.rows.truncate(rows);
            }
        }
    }
}

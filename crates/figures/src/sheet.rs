//! An engine's tables as rows and columns, made only as they are read.

use crate::lettering;
use crate::shape::Subject;
use acscope_engines::alphabet::Alphabet;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// One row of a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Its values, column by column.
    pub cells: Vec<String>,
    /// [`Subject::token`]s, with spaces between.
    pub subjects: String,
}

impl Row {
    pub(crate) fn new(cells: impl IntoIterator<Item = String>, subject: Subject) -> Self {
        Self { cells: cells.into_iter().collect(), subjects: subject.token() }
    }
}

/// A table of any size.
pub struct Sheet<'a> {
    /// Its heading.
    pub name: String,
    /// The columns' names.
    pub columns: Vec<String>,
    /// How many rows it has.
    pub row_count: usize,
    /// The row that this step reads.
    pub lit: Option<usize>,
    row: Box<dyn Fn(usize) -> Row + 'a>,
}

impl std::fmt::Debug for Sheet<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Sheet")
            .field("name", &self.name)
            .field("columns", &self.columns)
            .field("row_count", &self.row_count)
            .finish_non_exhaustive()
    }
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(
        name: impl ToString,
        columns: impl IntoIterator<Item = impl ToString>,
        row_count: usize,
        row: impl Fn(usize) -> Row + 'a,
    ) -> Self {
        let columns = columns.into_iter().map(|column| column.to_string()).collect();
        Self { name: name.to_string(), columns, row_count, lit: None, row: Box::new(row) }
    }

    pub(crate) fn lighting(self, lit: Option<usize>) -> Self {
        Self { lit, ..self }
    }

    /// Rows are made later, so they need the alphabet then.
    pub(crate) fn lettered_in(self, alphabet: &'a Alphabet) -> Self {
        let row = self.row;
        let row = Box::new(move |index| {
            let _loan = lettering::lend(alphabet);
            row(index)
        });
        Self { row, ..self }
    }

    /// Those of these rows that exist.
    pub fn rows(&self, range: Range<usize>) -> impl Iterator<Item = Row> + '_ {
        (range.start..range.end.min(self.row_count)).map(&self.row)
    }
}

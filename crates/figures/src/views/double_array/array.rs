//! The array, a column for each cell, and the letters' codes.

use super::DoubleArrayView;
use crate::geometry::Rect;
use crate::palette::Role;
use crate::shape::{Style, Subject};
use crate::sketch::Sketch;
use crate::views::columns::{Columns, Stack};
use crate::words::{glyph, spell};
use acscope_engines::double_array::{BASES, CHECKS, CODES, FAILURES};
use acscope_engines::{Engine, outputs};

/// The height of the array, in rows.
pub(super) const ROWS: f32 = 6.8;
/// The outputs that a cell lists.
const MOST_OUTPUTS: usize = 64;

/// A row of the picture.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Line {
    Cell,
    Base,
    Check,
    Failure,
    Output,
}

impl Line {
    pub const STORED: [Self; 4] = [Self::Base, Self::Check, Self::Failure, Self::Output];
}

/// How a step shows the entries, each given by its line and its cell.
pub(super) struct Shown<'a> {
    pub lit: &'a dyn Fn(Line, usize) -> Option<Style>,
    pub is_written: &'a dyn Fn(Line, usize) -> bool,
}

impl DoubleArrayView {
    pub(super) fn columns(&self, area: Rect, focus: &[usize]) -> Columns {
        Columns::new(area, self.engine.cells(), focus, self.engine.cells().to_string().len() + 1)
    }

    pub(super) fn is_gap(&self, cell: usize) -> bool {
        cell > 0 && self.engine.check(cell).is_none()
    }

    pub(super) fn entry(&self, line: Line, cell: usize) -> Option<String> {
        let engine = &self.engine;
        match line {
            Line::Cell => Some(cell.to_string()),
            _ if self.is_gap(cell) => None,
            Line::Base => Some(engine.base(cell).to_string()),
            Line::Check => engine.check(cell).map(|parent| parent.to_string()),
            Line::Failure => (cell > 0).then(|| engine.failure(cell).to_string()),
            Line::Output => {
                let each =
                    engine.outputs(cell).take(MOST_OUTPUTS).map(|id| spell(&engine.keywords().get(id).bytes, 64));
                each.reduce(|all, word| all + ", " + &word)
            }
        }
    }

    pub(super) fn draw_codes(&self, sketch: &mut Sketch, stack: &mut Stack, byte: Option<u8>) {
        let row = stack.row(1.0);
        stack.row(0.2);
        let lit = byte.and_then(|byte| self.engine.code(byte)).map(|code| code - 1);
        let columns = Columns::new(row, self.letters.len(), lit.as_slice(), 7);
        columns.label(sketch, row, "codes", Some(CODES), false);
        for (index, place) in columns.cells(row) {
            let style = if lit == Some(index) { Role::Active.wash().lit(true) } else { Role::Ram.wash().bare() };
            let letter = self.letters[index];
            sketch
                .cell(place, format!("{}={}", glyph(letter), index + 1), stack.font(), style)
                .about(Subject::Byte(letter));
        }
    }

    /// Returns the lane under CHECK, for an arrow.
    pub(super) fn draw_array(&self, sketch: &mut Sketch, stack: &mut Stack, columns: &Columns, shown: &Shown) -> Rect {
        let [cells, prefixes, bases, checks, lane, failures, ends] =
            [1.0, 0.9, 1.0, 1.0, 0.9, 1.0, 1.0].map(|height| stack.row(height));
        let is_taken = |cell| cell == 0 || !self.is_gap(cell) && (shown.is_written)(Line::Check, cell);
        columns.label(sketch, prefixes, "prefix", None, false);
        for (cell, place) in columns.cells(prefixes).filter(|&(cell, _)| is_taken(cell)) {
            self.states.write_prefix(sketch, place, (cell, false), Role::Plain.outline());
        }
        for (line, row, label, table, usual) in [
            (Line::Cell, cells, "cell", None, Role::Plain.wash().bare()),
            (Line::Base, bases, "BASE", Some(BASES), Role::Ram.wash()),
            (Line::Check, checks, "CHECK", Some(CHECKS), Role::Ram.wash()),
            (Line::Failure, failures, "failure", Some(FAILURES), Role::Failure.wash().bare()),
            (Line::Output, ends, "output", Some(outputs::POINTERS), Role::Match.wash().bare()),
        ] {
            columns.label(sketch, row, label, table, false);
            for (cell, place) in columns.cells(row) {
                let entry = self.entry(line, cell).filter(|_| (shown.is_written)(line, cell));
                let usual = if entry.is_some() { usual } else { Role::Muted.outline().faint() };
                let text = entry.unwrap_or_default();
                let drawn = sketch.cell(place, &text, stack.font(), (shown.lit)(line, cell).unwrap_or(usual));
                if is_taken(cell) {
                    drawn.about(self.states.subject(cell)).tip(if line == Line::Output { &text } else { "" });
                }
            }
        }
        lane
    }
}

//! A memory as a box with a few of its rows in sight.

use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::words::{fitted, text_width};
use std::ops::Range;

/// As much of `0..count` around `wanted` as `room` holds.
pub fn window(count: usize, wanted: usize, room: usize) -> Range<usize> {
    let room = room.max(1).min(count);
    let first = wanted.saturating_sub(room / 2).min(count - room);
    first..first + room
}

/// How a row or a cell takes part in the step.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Idle,
    /// Addressed.
    Near,
    /// Read and used.
    Read,
}

pub struct Grid {
    role: Role,
    /// Where the header row starts.
    body: Rect,
    row: f32,
    font: f32,
}

impl Grid {
    /// Draws the box and its title. `tables` are its lines of the ledger.
    pub fn open(
        sketch: &mut Sketch,
        area: Rect,
        role: Role,
        (title, remark): (&str, &str),
        tables: &[&str],
        lit: bool,
    ) -> Self {
        let (line, body) = area.inset(5.0, 3.0).cut_top(17.0, 0.0);
        let draw = |sketch: &mut Sketch| {
            sketch.rect(area, role.outline().lit(lit));
            sketch.text(line.point(0.0, 0.5), title, 12.0, role.outline().lit(true)).start();
            let room = line.width - text_width(title, 13.0, false) - 6.0;
            if room > 40.0 {
                sketch.text(line.point(1.0, 0.5), fitted(remark, room, 11.0, false), 11.0, Role::Muted).end();
            }
        };
        tables
            .iter()
            .fold(sketch.group(draw), |drawn, table| drawn.about(Subject::Table(table)))
            .tip(format!("{title}: {remark}"));
        let row = (body.height / 8.0).clamp(15.0, 21.0);
        Self { role, body, row, font: (row * 0.72).clamp(11.0, 13.0) }
    }

    /// The rows that fit under the header.
    pub fn capacity(&self) -> usize {
        ((self.body.height / self.row) as usize).saturating_sub(1)
    }

    pub fn body(&self) -> Rect {
        self.body
    }

    fn cells(&self, line: usize, shares: &[f32]) -> Vec<Rect> {
        let unit = self.body.width / shares.iter().sum::<f32>();
        let y = self.body.y + line as f32 * self.row;
        let cell = |x: &mut f32, share: &f32| {
            Some(rect(std::mem::replace(x, *x + share * unit), y, share * unit, self.row).inset(0.5, 0.5))
        };
        shares.iter().scan(self.body.x, cell).collect()
    }

    pub fn header(&self, sketch: &mut Sketch, shares: &[f32], labels: &[(String, bool)]) {
        for (cell, (label, lit)) in self.cells(0, shares).into_iter().zip(labels) {
            let style = if *lit { self.role.outline().lit(true) } else { Role::Muted.outline() };
            sketch.text(cell.centre() + at(0.0, -0.5), fitted(label, cell.width + 4.0, 11.0, false), 11.0, style);
        }
    }

    /// Draws the row at `line`, counted from 0 under the header.
    pub fn row(
        &self,
        sketch: &mut Sketch,
        line: usize,
        shares: &[f32],
        cells: &[(String, Part)],
        subject: Option<Subject>,
    ) {
        let draw = |sketch: &mut Sketch| {
            for (cell, (text, part)) in self.cells(line + 1, shares).into_iter().zip(cells) {
                let style: Style = match part {
                    Part::Idle => Role::Muted.wash().bare(),
                    Part::Near => self.role.wash().bare(),
                    Part::Read => self.role.solid().bare(),
                };
                let drawn = sketch.cell(cell, text, self.font, style);
                if *part == Part::Read {
                    drawn.moving(Motion::Appear(0.3));
                }
            }
        };
        let drawn = sketch.group(draw);
        if let Some(subject) = subject {
            drawn.about(subject);
        }
    }
}

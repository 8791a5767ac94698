//! A table that is drawn on its side, with a column for each index. Of a long one, only the columns near the action.

use crate::geometry::{Path, Point, Rect, at, rect};
use crate::palette::Role;
use crate::shape::Subject;
use crate::sketch::Sketch;
use crate::views::Canvas;
use crate::words::{fitted, text_width};

/// The room of a `…` that stands for columns which are left out.
const GAP: f32 = 14.0;

pub struct Columns {
    /// Each index in sight, with its left edge.
    shown: Vec<(usize, f32)>,
    gaps: Vec<f32>,
    labels: Rect,
    pitch: f32,
}

impl Columns {
    /// The size of captions.
    pub const SMALL: f32 = 11.0;

    /// Lays `count` columns across `area`, each at least as wide as `characters`. Those of `focus` are in sight.
    pub fn new(area: Rect, count: usize, focus: &[usize], characters: usize) -> Self {
        let (labels, room) = area.cut_left(if area.width < 540.0 { 56.0 } else { 84.0 }, 2.0);
        let least = text_width(&"0".repeat(characters.max(3)), Self::SMALL, true) + 6.0;
        let is_whole = count as f32 * least <= room.width;
        let width = room.width - if is_whole { 0.0 } else { GAP * (focus.len() + 1) as f32 };
        let fitting = if is_whole { count } else { ((width / (least + 8.0)) as usize).clamp(1, count) };
        // Windows around the focus widen together until they fill the room.
        let mut indices = Vec::new();
        for reach in 0..count {
            let around = focus.iter().chain(focus.is_empty().then_some(&0)).map(|&middle| middle.min(count - 1));
            for index in around.flat_map(|middle| [middle.wrapping_sub(reach), middle + reach]) {
                if index < count && indices.len() < fitting && !indices.contains(&index) {
                    indices.push(index);
                }
            }
            if indices.len() == fitting {
                break;
            }
        }
        indices.sort_unstable();
        let pitch = (width / fitting.max(1) as f32).min(least.max(104.0));
        let mut columns = Self { shown: Vec::new(), gaps: Vec::new(), labels, pitch };
        let (mut x, mut next) = (room.x, 0);
        for index in indices.into_iter().chain([count]) {
            if index > next {
                columns.gaps.push(x + GAP / 2.0 - 1.0);
                x += GAP;
            }
            columns.shown.extend((index < count).then_some((index, x)));
            (x, next) = (x + pitch, index + 1);
        }
        columns
    }

    /// The cells of a row, by index.
    pub fn cells(&self, row: Rect) -> impl Iterator<Item = (usize, Rect)> + '_ {
        self.shown.iter().map(move |&(index, x)| (index, rect(x, row.y + 1.0, self.pitch - 2.0, row.height - 2.0)))
    }

    /// One cell, if it is in sight.
    pub fn cell(&self, row: Rect, index: usize) -> Option<Rect> {
        self.cells(row).find(|cell| cell.0 == index).map(|cell| cell.1)
    }

    /// The start of a row, at the height of its middle.
    pub fn start(&self, row: Rect) -> Point {
        at(self.labels.right(), row.centre().y)
    }

    /// Names a row. `table` is its line of the ledger, if it is stored.
    pub fn label(&self, sketch: &mut Sketch, row: Rect, label: &str, table: Option<&str>, is_lit: bool) {
        let style = if table.is_some() { Role::Ram.outline().lit(is_lit) } else { Role::Muted.outline() };
        let shown = fitted(label, self.labels.width / 1.08, Self::SMALL, false);
        let drawn = sketch.text(at(self.labels.x, row.centre().y), shown, Self::SMALL, style).start();
        if let Some(table) = table {
            drawn.about(Subject::Table(table));
            for &x in &self.gaps {
                sketch.text(at(x, row.centre().y), "…", Self::SMALL, Role::Muted);
            }
        }
    }

    /// An arrow that dips under a row from one column to another, with a token that runs along it at these times.
    pub fn hop(&self, sketch: &mut Sketch, lane: Rect, [from, to]: [usize; 2], role: Role, [start, end]: [f32; 2]) {
        let (Some(from), Some(to)) = (self.cell(lane, from), self.cell(lane, to)) else { return };
        let side = if from.x <= to.x { 0.15 } else { -0.15 };
        let [from, to] = [from.point(0.5 - side, 0.0), to.point(0.5 + side, 0.0)];
        let dip = at(0.0, lane.height * 1.15);
        let path = Path::cubic(from, from + dip, to + dip, to);
        sketch.arrow(path.clone(), role.outline());
        sketch.token(path, Role::Active, start, end);
    }
}

/// Shares a stage between a graph above and a table of so many rows.
pub struct Stack {
    pub whole: Rect,
    pub graph: Rect,
    /// What is left for rows.
    pub rest: Rect,
    pitch: f32,
}

impl Stack {
    pub fn new(canvas: &Canvas, rows: f32) -> Self {
        let pitch = (canvas.area.height * 0.56 / rows).clamp(18.0, 32.0);
        let whole = Rect { height: canvas.area.height.max(pitch * rows + 170.0), ..canvas.area };
        let area = whole.inset(10.0, 4.0);
        let (graph, rest) = area.cut_top(area.height - pitch * rows - 2.0, 2.0);
        Self { whole, graph, rest, pitch }
    }

    /// The next row, of this many times the usual height.
    pub fn row(&mut self, height: f32) -> Rect {
        let row;
        (row, self.rest) = self.rest.cut_top(self.pitch * height, 0.0);
        row
    }

    /// The size of the figures in a row.
    pub fn font(&self) -> f32 {
        (self.pitch * 0.48).max(12.0)
    }

    /// Writes the step's arithmetic in the next row.
    pub fn caption(&mut self, sketch: &mut Sketch, text: &str) {
        let row = self.row(1.2);
        let shown = fitted(text, row.width, self.font(), false);
        sketch.text(row.point(0.0, 0.5), shown, self.font(), Role::Plain).start().tip(text);
    }
}

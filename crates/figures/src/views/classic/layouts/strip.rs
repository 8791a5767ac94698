//! The two ways that memory is drawn: a window onto an array, and a whole row as a bar of marks.

use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::words::{fitted, text_width};
use acscope_engines::StateId;

const CAPTION: f32 = 10.5;
/// With more marks than this, labels would run together.
const MOST_LABELS: usize = 24;

/// One item of an array, or one field of a record.
#[derive(Clone)]
pub struct Field {
    /// Above it: its address or its name.
    pub caption: String,
    pub text: String,
    pub style: Style,
    /// The state that it names.
    pub state: Option<StateId>,
}

impl Field {
    pub fn new(caption: impl ToString, text: impl ToString, style: Style) -> Self {
        Self { caption: caption.to_string(), text: text.to_string(), style, state: None }
    }

    pub fn naming(self, state: StateId) -> Self {
        Self { state: Some(state), ..self }
    }

    fn width(&self) -> f32 {
        (text_width(&self.text, 12.5, true) + 10.0).max(text_width(&self.caption, CAPTION, true) + 6.0).max(30.0)
    }

    fn draw(&self, sketch: &mut Sketch, x: f32, width: f32, row: Rect) {
        let place = Rect { x, width: width - 2.0, ..body(row) };
        sketch.mono(at(place.centre().x, place.y - 8.0), &self.caption, CAPTION, Role::Muted);
        let mut drawn = sketch.cell(place, &self.text, 12.5, self.style);
        if let Some(state) = self.state {
            drawn = drawn.about(Subject::State("", state));
        }
        if self.style == Role::Active.solid() {
            drawn.moving(Motion::Appear(0.15));
        }
    }
}

/// How an item is drawn that this step reads, that belongs to the state, or neither.
pub fn emphasis(is_read: bool, is_own: bool) -> Style {
    match (is_read, is_own) {
        (true, _) => Role::Active.solid(),
        (false, true) => Role::Ram.wash(),
        (false, false) => Role::Muted.outline().faint(),
    }
}

/// A failure link, lit if the step takes it.
pub fn failure_style(is_taken: bool) -> Style {
    if is_taken { Role::Failure.solid() } else { Role::Failure.wash() }
}

/// The part of a row under the captions.
fn body(row: Rect) -> Rect {
    rect(row.x, row.y + 17.0, row.width, (row.height - 24.0).min(34.0))
}

/// Writes the name of a ledger line at the left of a row, if there is room, and returns the rest.
pub fn titled(sketch: &mut Sketch, row: Rect, table: &str) -> Rect {
    if row.width < 480.0 {
        return row;
    }
    let (label, rest) = row.cut_left(98.0, 2.0);
    let title = fitted(table, label.width, 11.5, false);
    sketch
        .text(body(label).point(0.0, 0.5), title, 11.5, Role::Ram.outline().lit(true))
        .start()
        .about(Subject::Table(table));
    rest
}

/// Draws named fields at the right end of a row, and returns the room to their left.
pub fn record(sketch: &mut Sketch, row: Rect, fields: &[Field]) -> Rect {
    let total: f32 = fields.iter().map(Field::width).sum();
    let mut x = row.right() - total;
    for field in fields {
        field.draw(sketch, x, field.width(), row);
        x += field.width();
    }
    Rect { width: (row.width - total - 8.0).max(0.0), ..row }
}

/// Draws as many of `count` items around `focus` as fit.
pub fn array(sketch: &mut Sketch, row: Rect, (count, focus): (usize, usize), item: impl Fn(usize) -> Field) {
    let room = row.width - 24.0;
    let mut first = focus.min(count);
    let mut end = focus.min(count);
    let mut used = 0.0;
    for turn in 0..128 {
        // Two to the right for each to the left, since a record is read from its start.
        let leftward = first > 0 && (turn % 3 == 2 || end == count);
        let index = if leftward { first - 1 } else { end };
        if index == count || used + item(index).width() > room {
            break;
        }
        used += item(index).width();
        first = first.min(index);
        end = end.max(index + 1);
    }
    let mut x = row.x + if first > 0 { 12.0 } else { 0.0 };
    let stretch = (room / used).min(1.35);
    for field in (first..end).map(item) {
        field.draw(sketch, x, field.width() * stretch, row);
        x += field.width() * stretch;
    }
    for (is_cut, x) in [(first > 0, row.x + 5.0), (end < count, x + 5.0)] {
        if is_cut {
            sketch.text(at(x, body(row).centre().y), "…", 12.0, Role::Muted);
        }
    }
}

/// A row of `slots` in which some are marked, each with its label where there is room.
pub struct Bar {
    pub slots: usize,
    pub marks: Vec<(usize, String)>,
    /// The slot that is read, and its label.
    pub cursor: Option<(usize, String)>,
    /// Whether the slots before the cursor are counted.
    pub counts: bool,
}

impl Bar {
    pub fn draw(&self, sketch: &mut Sketch, row: Rect) {
        let bar = body(row);
        let pitch = row.width / self.slots as f32;
        let slot = |index: usize| {
            Rect::around(at(bar.x + (index as f32 + 0.5) * pitch, bar.centre().y), (pitch - 2.0).max(2.0), bar.height)
        };
        sketch.rect(bar, Role::Ram.outline());
        if let Some((cursor, _)) = self.cursor.as_ref().filter(|_| self.counts) {
            sketch.rect(Rect { width: *cursor as f32 * pitch, ..bar }.inset(1.0, 1.0), Role::Active.wash().bare());
        }
        // A tick for every 16 slots, or for each of a few.
        for index in (0..self.slots).step_by(if self.slots > 64 { 16 } else { 1 }).skip(1) {
            let x = bar.x + index as f32 * pitch;
            sketch.line(Path::through(&[at(x, bar.bottom() - 4.0), at(x, bar.bottom())]), Role::Ram.outline().faint());
        }
        let mut labelled: Vec<Rect> = Vec::new();
        let marks = self.marks.iter().map(|mark| (mark, Role::Ram.solid().bare()));
        for ((index, label), style) in self.cursor.iter().map(|cursor| (cursor, Role::Active.outline())).chain(marks) {
            let is_cursor = style.role == Role::Active;
            match is_cursor {
                true => sketch.rect(slot(*index).inset(-2.0, -2.0), style.lit(true)),
                false => sketch.rect(slot(*index).inset(0.0, 2.0), style).tip(label),
            };
            let width = text_width(label, 11.0, true);
            let centre =
                slot(*index).centre().x.clamp(bar.x + width / 2.0, (bar.right() - width / 2.0).max(bar.x + width));
            let place = Rect::around(at(centre, bar.y - 10.0), width, 10.0);
            let is_free = labelled.iter().all(|other| other.right() + 2.0 < place.x || place.right() + 2.0 < other.x);
            if is_cursor || is_free && self.marks.len() <= MOST_LABELS {
                sketch.mono(place.centre(), label, 11.0, style.role.outline().lit(is_cursor));
                labelled.push(place);
            }
        }
    }
}

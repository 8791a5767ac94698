//! A rule's checks in a row, over the bytes that one of them looks at: its window, the cursor and what it finds.

use crate::geometry::{Path, at, rect};
use crate::palette::Role;
use crate::scene::Scene;
use crate::shape::{Action, Style};
use crate::sketch::Sketch;
use crate::words::{fitted, text_width};
use acscope_engines::print::{counted, grouped};
use serde::{Deserialize, Serialize};
use std::ops::Range;

const CHIP: f32 = 26.0;
const CELL: f32 = 24.0;
const ROW: f32 = 44.0;
/// A buffer of more rows than this shows only those in which something happens.
const MOST_ROWS: usize = 5;

/// One check of a rule.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// As the rule writes it.
    pub label: String,
    /// None until it is made; then whether it holds, if that is known.
    pub holds: Option<Option<bool>>,
    /// It is the one that the bytes are drawn for.
    pub is_current: bool,
    /// What a click does.
    pub action: Option<Action>,
}

impl Check {
    /// One that has not been made.
    pub fn new(label: &str) -> Self {
        Self { label: label.replace(char::is_control, " "), ..Self::default() }
    }

    fn state(&self) -> (&'static str, Role) {
        match self.holds {
            None => ("", Role::Muted),
            Some(None) => ("unknown", Role::Cam),
            Some(Some(true)) => ("holds", Role::Match),
            Some(Some(false)) => ("fails", Role::Wrong),
        }
    }
}

/// One step of checking a rule.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Checking {
    /// In their order.
    pub checks: Vec<Check>,
    buffer: String,
    bytes: Vec<u8>,
    /// The offset that this check counts from.
    pub cursor: Option<usize>,
    /// The bytes that it looks at.
    pub window: Range<usize>,
    /// What it finds.
    pub found: Option<Range<usize>>,
    /// What makes it fail, or what it just misses.
    pub wrong: Option<Range<usize>>,
    /// What earlier checks found.
    pub earlier: Vec<Range<usize>>,
}

impl Checking {
    /// A buffer with no check on it yet.
    pub fn new(buffer: &str, bytes: Vec<u8>) -> Self {
        Self { buffer: buffer.into(), bytes, ..Self::default() }
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let checks = self.checks.iter().map(|check| vec![check.label.clone(), check.state().0.into()]);
        [vec!["check".into(), "so far".into()]].into_iter().chain(checks).collect()
    }

    /// Returns the top of what follows.
    fn draw_checks(&self, sketch: &mut Sketch, width: f32) -> f32 {
        let mut corner = at(2.0, 4.0);
        for check in &self.checks {
            let (word, role) = check.state();
            let after = if word.is_empty() { 0.0 } else { text_width(word, 11.0, false) + 12.0 };
            // Each keeps room for its longest word, so that none moves as the steps go by.
            let spare = text_width("unknown", 11.0, false) + 12.0;
            let label = fitted(&check.label, (width - spare - 22.0).min(520.0), 13.0, true);
            let length = text_width(&label, 13.0, true) + 16.0 + spare;
            if corner.x + length > width - 2.0 {
                corner = at(2.0, corner.y + CHIP + 6.0);
            }
            let style = if word.is_empty() { role.outline().faint() } else { role.wash().lit(check.is_current) };
            let chip = sketch.rect(rect(corner.x, corner.y, length, CHIP), style);
            match &check.action {
                Some(action) => chip.on_click(action.clone(), &check.label),
                None => chip.tip(format!("{} is never reached", check.label)),
            };
            let middle = corner.y + CHIP / 2.0;
            sketch
                .mono(at(corner.x + 8.0, middle), label, 13.0, if word.is_empty() { Role::Muted } else { Role::Plain })
                .start();
            if after > 0.0 {
                sketch.text(at(corner.x + length - 8.0, middle), word, 11.0, role.outline().lit(true)).end();
            }
            corner.x += length + 6.0;
        }
        corner.y + CHIP + 20.0
    }

    /// The rows to draw, ascending.
    fn shown_rows(&self, columns: usize) -> Vec<usize> {
        let last = self.bytes.len().saturating_sub(1) / columns;
        let spans = [&self.wrong, &self.found].into_iter().flatten().chain([&self.window]);
        let edges = spans.flat_map(|span| [span.start, span.end.saturating_sub(1).max(span.start)]).chain(self.cursor);
        let wanted: Vec<usize> = edges.map(|offset| (offset / columns).min(last)).collect();
        let near =
            (1..MOST_ROWS).flat_map(|distance| [wanted[0].saturating_sub(distance), (wanted[0] + distance).min(last)]);
        let mut rows = Vec::new();
        for row in wanted.iter().copied().chain(near) {
            if rows.len() < MOST_ROWS && !rows.contains(&row) {
                rows.push(row);
            }
        }
        rows.sort_unstable();
        rows
    }

    fn style(&self, offset: usize) -> Style {
        let has = |span: &Option<Range<usize>>| span.as_ref().is_some_and(|span| span.contains(&offset));
        match () {
            () if has(&self.wrong) => Role::Wrong.wash().lit(true),
            () if has(&self.found) => Role::Match.wash().lit(true),
            () if self.earlier.iter().any(|span| span.contains(&offset)) => Role::Match.wash(),
            () if self.window.contains(&offset) => Role::Goto.wash().faint(),
            () => Role::Muted.outline().faint(),
        }
    }

    fn draw_row(&self, sketch: &mut Sketch, offsets: Range<usize>, left: f32, top: f32) {
        let x = |offset: usize| left + (offset - offsets.start) as f32 * CELL;
        sketch.mono(at(left - 10.0, top + CELL / 2.0), offsets.start, 12.0, Role::Muted).end();
        for (offset, &byte) in offsets.clone().zip(&self.bytes[offsets.clone()]) {
            let cell = rect(x(offset), top, CELL - 1.0, CELL);
            sketch.rect(cell, self.style(offset));
            match byte {
                b' ' => {}
                b'!'..=b'~' => drop(sketch.mono(cell.centre(), char::from(byte), 15.0, Role::Plain)),
                _ => drop(sketch.mono(cell.centre(), format!("{byte:02x}"), 11.0, Role::Muted)),
            }
        }
        let seen = self.window.start.max(offsets.start)..self.window.end.min(offsets.end);
        if !seen.is_empty() {
            let under = top + CELL + 4.0;
            sketch.line(
                Path::through(&[at(x(seen.start), under), at(x(seen.end) - 1.0, under)]),
                Role::Goto.outline().lit(true),
            );
        }
        if let Some(cursor) = self
            .cursor
            .filter(|&cursor| offsets.contains(&cursor) || cursor == offsets.end && cursor == self.bytes.len())
        {
            let tip = at(x(cursor), top);
            sketch.polygon(&[tip, tip + at(-6.0, -10.0), tip + at(6.0, -10.0)], Role::Active.solid().bare());
            sketch.line(Path::through(&[tip, tip + at(0.0, CELL)]), Role::Active.outline().lit(true));
        }
    }

    /// Draws it at this width.
    pub fn draw(&self, width: f32) -> Scene {
        let mut sketch = Sketch::default();
        let mut top = self.draw_checks(&mut sketch, width);
        let heading = format!("{}, {}", self.buffer, counted(self.bytes.len(), "byte"));
        sketch.text(at(2.0, top), heading, 13.0, Role::Plain.outline().lit(true)).start();
        top += 24.0;
        let left = 16.0 + text_width(&self.bytes.len().to_string(), 12.0, true);
        let fitting = ((width - left - 8.0) / CELL) as usize;
        let columns = (if fitting < 20 { fitting / 2 * 2 } else { fitting / 10 * 10 }).clamp(2, 60);
        let mut next = 0;
        for row in self.shown_rows(columns).into_iter().filter(|_| !self.bytes.is_empty()) {
            if row * columns > next && next > 0 {
                sketch
                    .text(
                        at(left, top - 4.0),
                        format!("… {} …", counted(row * columns - next, "byte")),
                        11.0,
                        Role::Muted,
                    )
                    .start();
                top += 16.0;
            }
            next = self.bytes.len().min((row + 1) * columns);
            self.draw_row(&mut sketch, row * columns..next, left, top);
            top += ROW;
        }
        let span =
            |name: &str, span: &Range<usize>| format!("{name}: {} to {}", grouped(span.start), grouped(span.end));
        let keys = [
            (!self.window.is_empty()).then(|| (Role::Goto, span("window", &self.window))),
            self.cursor.map(|cursor| (Role::Active, format!("cursor: {}", grouped(cursor)))),
            self.found.as_ref().map(|found| (Role::Match, span("found", found))),
            self.wrong.as_ref().map(|wrong| (Role::Wrong, span("does not fit", wrong))),
        ];
        let mut corner = at(2.0, top);
        for (role, words) in keys.into_iter().flatten() {
            let length = text_width(&words, 12.0, false) + 34.0;
            if corner.x + length > width {
                corner = at(2.0, corner.y + 18.0);
            }
            sketch.rect(rect(corner.x, corner.y - 6.0, 12.0, 12.0), role.wash().lit(true));
            sketch.text(corner + at(18.0, 0.0), words, 12.0, Role::Plain).start();
            corner.x += length;
        }
        sketch.into_scene(width, corner.y + 12.0)
    }
}

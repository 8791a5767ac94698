//! One keyword's failure links, as KMP's table or as an automaton. Both have their columns in the same places, so that
//! the one is seen to become the other.

use super::scan::Step;
use super::sliding::{ends_below, path_to};
use crate::geometry::{Path, Point, Rect, at};
use crate::palette::Role;
use crate::shape::{Style, Subject};
use crate::sketch::{BACKING, Sketch};
use crate::words::glyph;
use acscope_engines::StateId;
use acscope_engines::classic::Event;
use std::ops::Range;

/// The room for the rows' names.
const NAMES: f32 = 62.0;
const LEAST_PITCH: f32 = 30.0;
/// The least pitch that leaves room for a letter between two states.
const LEAST_PITCH_OF_STATES: f32 = 48.0;

pub struct Chain<'a> {
    step: &'a Step<'a>,
    /// The keyword's states, by the number of bytes matched.
    path: Vec<StateId>,
    shown: Range<usize>,
    area: Rect,
    pitch: f32,
    size: f32,
}

impl<'a> Chain<'a> {
    /// The chain of a keyword that the scan is in.
    pub fn new(step: &'a Step<'a>, area: Rect) -> Self {
        let automaton = step.automaton;
        let state =
            if matches!(step.events.first(), Some(Event::Failed { .. })) { step.before } else { step.after }.state;
        let path = path_to(automaton, ends_below(automaton, state, 1).first().copied().unwrap_or(state));
        let room = area.width - NAMES;
        let pitch = (room / path.len() as f32).clamp(LEAST_PITCH, 92.0);
        let count = path.len().min((room / pitch + 0.01) as usize);
        let first = automaton.depth(state).saturating_sub(count / 2).min(path.len() - count);
        let area = area.inset((room - pitch * count as f32) / 2.0, 0.0);
        let size = (pitch * 0.5).min(area.height / 4.6).clamp(24.0, 40.0);
        Self { step, path, shown: first..first + count, area, pitch, size }
    }

    pub fn is_whole_automaton(&self) -> bool {
        self.step.keywords.len() == 1 && self.pitch >= LEAST_PITCH_OF_STATES && !self.step.is_tabulated
    }

    /// The middle of a column, in a row that is counted up from the borders'.
    fn centre(&self, matched: usize, row: usize) -> Point {
        let bottom = (self.area.centre().y + self.size * 2.8).min(self.area.bottom() - 4.0);
        let x = self.area.x + NAMES + self.pitch * ((matched - self.shown.start) as f32 + 0.5);
        at(x, bottom - self.size * (0.5 + 1.2 * row as f32))
    }

    fn name_row(&self, sketch: &mut Sketch, row: usize, name: &str) {
        sketch.text(at(self.area.x, self.centre(self.shown.start, row).y), name, 12.5, Role::Muted).start();
    }

    fn cell(&self, matched: usize, row: usize) -> Rect {
        Rect::around(self.centre(matched, row), (self.pitch - 3.0).min(self.size * 1.5), self.size)
    }

    fn border(&self, matched: usize) -> usize {
        self.step.automaton.depth(self.step.automaton.failure(self.path[matched]))
    }

    fn fails_from(&self, matched: usize) -> bool {
        matches!(self.step.events.first(), Some(&Event::Failed { from, .. }) if from == self.path[matched])
    }

    fn state_style(&self, matched: usize) -> Style {
        match self.path[matched] {
            state if state == self.step.after.state => Role::Active.solid(),
            state if state == self.step.before.state => Role::Active.wash(),
            _ => Role::Plain.outline(),
        }
    }

    fn draw_borders(&self, sketch: &mut Sketch) {
        // With several keywords, what stays matched may be the start of another.
        self.name_row(sketch, 0, if self.step.keywords.len() == 1 { "border" } else { "kept" });
        for matched in self.shown.start.max(1)..self.shown.end {
            let style = if self.fails_from(matched) { Role::Failure.solid() } else { Role::Failure.wash() };
            sketch.cell(self.cell(matched, 0), self.border(matched), self.size * 0.5, style);
        }
    }

    pub fn draw_table(&self, sketch: &mut Sketch) {
        self.name_row(sketch, 2, "keyword");
        self.name_row(sketch, 1, "matched");
        for matched in self.shown.clone() {
            let state = self.path[matched];
            if matched > 0 {
                let letter = glyph(self.step.automaton.letter(state));
                sketch.cell(self.cell(matched, 2), letter, self.size * 0.5, Role::Goto.wash().bare());
            }
            sketch
                .cell(self.cell(matched, 1), matched, self.size * 0.5, self.state_style(matched))
                .about(Subject::State("", state));
        }
        self.draw_borders(sketch);
    }

    fn draw_link(&self, sketch: &mut Sketch, matched: usize) {
        let border = self.border(matched);
        let is_taken = self.fails_from(matched);
        let radius = self.size * 0.56;
        let from = self.centre(matched, 1) + at(-0.3, -0.95) * radius;
        let to = self.centre(border, 1) + at(0.3, -0.95) * radius;
        let highest = (from.y - self.area.y - 4.0).clamp(8.0, 110.0) * 1.3;
        let lift = at(0.0, -highest * ((matched - border) as f32 / (self.path.len() - 1) as f32).sqrt());
        let path = Path::cubic(from, from + lift, to + lift, to);
        let style = if border == 0 { Role::Failure.outline().faint() } else { Role::Failure.outline() };
        sketch.arrow(path.clone(), style.lit(is_taken));
        if is_taken {
            sketch.token(path, Role::Active, 0.0, 1.0);
        }
    }

    pub fn draw_automaton(&self, sketch: &mut Sketch) {
        self.name_row(sketch, 1, "state");
        let gap = at(self.size * 0.56, 0.0);
        for matched in 1..self.path.len() {
            self.draw_link(sketch, matched);
            let state = self.path[matched];
            let is_taken = matches!(self.step.events.first(), Some(&Event::Moved { to, .. }) if to == state);
            let edge = Path::through(&[self.centre(matched - 1, 1) + gap, self.centre(matched, 1) - gap]);
            let label = edge.point(0.42) - at(0.0, self.size * 0.34);
            sketch.arrow(edge.clone(), Role::Goto.outline().lit(is_taken));
            sketch.pill(Rect::around(label, self.size * 0.4, self.size * 0.45), BACKING);
            sketch.mono(label, glyph(self.step.automaton.letter(state)), self.size * 0.48, Role::Goto);
            if is_taken {
                sketch.token(edge, Role::Active, 0.0, 1.0);
            }
        }
        for (matched, &state) in self.path.iter().enumerate() {
            let place = Rect::around(self.centre(matched, 1), self.size, self.size);
            let style = self.state_style(matched);
            let node = sketch.group(|sketch| {
                sketch.pill(place, style);
                if matched + 1 == self.path.len() {
                    sketch.pill(place.inset(-3.0, -3.0), Role::Match.outline().clear());
                }
                sketch.mono(place.centre(), matched, self.size * 0.5, style);
            });
            node.about(Subject::State("", state));
        }
        self.draw_borders(sketch);
    }
}

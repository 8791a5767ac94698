//! Depth that rises by one and falls by failure links, under the two counts that the argument for linear time compares.

use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Motion};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{glyph, text_width};
use acscope_engines::Keywords;
use acscope_engines::print::grouped;

const LEAST_PITCH: f32 = 14.0;
/// The room for the depths, left of the plot.
const SCALE: f32 = 38.0;
/// What a narrow picture adds to its height, to stack its parts.
const STACKED_HEIGHT: f32 = 150.0;

/// One step of the plot.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub step: u64,
    pub from: usize,
    pub to: usize,
    /// The byte that it deals with; none for a failure link.
    pub byte: Option<u8>,
}

/// A bar: its name, its length and its role.
pub type Meter<'a> = (&'a str, u64, Role);

/// The parts of a picture with a plot.
pub struct Parts {
    pub whole: Rect,
    pub counts: Rect,
    pub plot: Rect,
    pub graph: Rect,
}

impl Parts {
    /// Draws the legend, and shares out the rest. A graph of few branches is flat, and goes under the plot.
    pub fn new(sketch: &mut Sketch, canvas: &Canvas, keywords: &Keywords) -> Self {
        let extra = if canvas.is_narrow() { STACKED_HEIGHT } else { 0.0 };
        let whole = Rect { height: canvas.area.height + extra, ..canvas.area };
        let keys = [
            (Key::Line(Role::Goto), "a byte: up by 1 at most"),
            (Key::Line(Role::Failure), "a failure link: down by 1 or more"),
        ];
        let (counts, rest) = sketch.legend(whole.inset(10.0, 4.0), &keys).cut_top(62.0, 4.0);
        let (plot, graph) =
            match keywords.len() <= 2 || keywords.len() == 3 && keywords.longest() > 4 || canvas.is_narrow() {
                true => rest.cut_top(rest.height * 0.52, 4.0),
                false => rest.cut_left(rest.width * 0.54, 8.0),
            };
        Self { whole, counts, plot, graph }
    }

    /// How many strokes there is room for.
    pub fn room(&self) -> usize {
        ((self.plot.width - SCALE) / LEAST_PITCH) as usize
    }

    /// Two bars on a scale that ends at `most`.
    pub fn draw_counts(&self, sketch: &mut Sketch, (title, remark): (&str, &str), meters: [Meter; 2], most: u64) {
        let area = sketch.heading(self.counts, title, remark);
        let names = meters.iter().map(|meter| text_width(meter.0, 12.0, false)).fold(0.0, f32::max) + 10.0;
        let room = area.width - names - text_width(&grouped(most), 13.0, true) - 10.0;
        for (row, (name, count, role)) in meters.into_iter().enumerate() {
            let track = rect(area.x + names, area.y + 3.0 + 20.0 * row as f32, room, 14.0);
            let bar = Rect { width: room * count as f32 / most.max(1) as f32, ..track };
            sketch.text(at(area.x, track.centre().y), name, 12.0, role).start();
            sketch.rect(track, Role::Muted.wash().bare());
            if count > 0 {
                sketch.rect(bar, role.solid());
            }
            sketch.mono(track.point(1.0, 0.5) + at(8.0, 0.0), grouped(count), 13.0, role.outline().lit(true)).start();
        }
    }

    /// Plots the strokes up to step `now`; the later ones only keep their room. None is a gap.
    pub fn draw_plot(&self, sketch: &mut Sketch, name: &str, strokes: &[Option<Stroke>], now: u64) {
        sketch.text(self.plot.point(0.0, 0.0) + at(0.0, 8.0), name, 12.0, Role::Muted).start();
        let area =
            rect(self.plot.x + SCALE, self.plot.y + 26.0, self.plot.width - SCALE, (self.plot.height - 48.0).max(8.0));
        let depths = || strokes.iter().flatten().flat_map(|stroke| [stroke.from, stroke.to]);
        // Only a deep stretch is plotted without the root's level.
        let lowest = depths().min().filter(|&lowest| lowest > strokes.len()).unwrap_or(0);
        let highest = depths().max().unwrap_or(0).max(lowest + 2);
        let rise = (area.height / (highest - lowest) as f32).min(120.0);
        let pitch = (area.width / strokes.len().max(1) as f32).min(64.0);
        let point = |slot: usize, depth: usize| {
            at(area.x + pitch * slot as f32, area.bottom() - rise * (depth - lowest) as f32)
        };
        for depth in (lowest..=highest).step_by((15.0 / rise).ceil() as usize) {
            let start = point(0, depth);
            sketch.line(Path::through(&[start, point(strokes.len().max(1), depth)]), Role::Muted.outline().faint());
            sketch.mono(start - at(5.0, 0.0), depth, 11.0, Role::Muted).end();
        }
        let taken = || {
            let each = strokes.iter().enumerate();
            each.filter_map(|(slot, stroke)| Some((slot, stroke.filter(|stroke| stroke.step <= now)?)))
        };
        let role = |stroke: Stroke| if stroke.byte.is_some() { Role::Goto } else { Role::Failure };
        for (slot, stroke) in taken() {
            let corners =
                [point(slot, lowest), point(slot, stroke.from), point(slot + 1, stroke.to), point(slot + 1, lowest)];
            sketch.polygon(&corners, role(stroke).wash().bare());
        }
        for (slot, stroke) in taken() {
            let end = point(slot + 1, stroke.to);
            let is_now = stroke.step == now;
            let drawn = sketch.group(|sketch| {
                sketch.line(Path::through(&[point(slot, stroke.from), end]), role(stroke).outline().lit(true));
                let (size, role) = if is_now { (11.0, Role::Active) } else { (6.0, role(stroke)) };
                sketch.pill(Rect::around(end, size, size), role.solid());
            });
            if is_now {
                drawn.moving(Motion::Appear(0.3));
            }
            let label = Rect::around(point(slot, lowest) + at(pitch / 2.0, 13.0), pitch, 18.0);
            let style = if is_now { Role::Active.wash().bare() } else { role(stroke).outline().clear().bare() };
            let cell = sketch.cell(label, stroke.byte.map_or("↓".into(), glyph), (pitch * 0.6).min(15.0), style);
            if pitch >= 24.0 {
                cell.on_click(Action::Step(stroke.step), format!("Go to step {}", stroke.step));
            }
        }
    }
}

//! The whole text from end to end, with every lane on it and the classic scan's ghost.

use super::{SLICE, events_of};
use crate::DisplayOptions;
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Motion, Subject};
use crate::sketch::{Key, Sketch};
use crate::words::{glyph, spell};
use acscope_engines::bidirectional::{Bidirectional, Direction, Event, Pair};
use acscope_engines::print::counted;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, Match};
use std::ops::Range;

/// Narrower bytes are not written out.
const NARROWEST_BYTE: f32 = 9.0;

/// The byte that a lane read last, or will read first.
pub fn head(pair: &Pair, way: Direction) -> usize {
    match (way, pair.read(way)) {
        (Direction::Forward, read) => read.start.max(read.end.saturating_sub(1)),
        (Direction::Reverse, read) => read.start.min(read.end.saturating_sub(1)),
    }
}

pub fn legend() -> [(Key, &'static str); 5] {
    [
        (Key::Line(Role::Active), "lane"),
        (Key::Line(Role::Muted), "classic scan"),
        (Key::Box(Role::Goto.wash()), "overlap"),
        (Key::Box(Role::Match.solid()), "match"),
        (Key::Box(Role::Output.outline()), "duplicate"),
    ]
}

/// Where offsets lie.
struct Scale {
    strip: Rect,
    pitch: f32,
}

impl Scale {
    fn x(&self, offset: usize) -> f32 {
        self.strip.x + offset as f32 * self.pitch
    }

    fn over(&self, span: &Range<usize>) -> Rect {
        Rect { x: self.x(span.start), width: (span.len() as f32 * self.pitch).max(2.0), ..self.strip }
    }

    /// A line at height `y` between two offsets, with a head that has just moved by `moved` bytes.
    fn run(
        &self,
        sketch: &mut Sketch,
        (from, to, y): (usize, usize, f32),
        (way, moved): (Direction, bool),
        role: Role,
    ) {
        let tip = at(self.x(to), y);
        let sign = if way == Direction::Forward { 1.0 } else { -1.0 };
        let style = role.outline().lit(role == Role::Active);
        if from != to {
            sketch.line(Path::through(&[at(self.x(from), y), tip - at(sign * 2.0, 0.0)]), style);
        }
        // A head that has not moved yet points at its first byte.
        let tip = tip + at(if from == to { sign * 9.0 } else { 0.0 }, 0.0);
        let head = sketch.polygon(&[tip, tip + at(-9.0 * sign, -5.5), tip + at(-9.0 * sign, 5.5)], role.solid());
        if moved {
            head.moving(Motion::Slide(at(-sign * self.pitch, 0.0)));
        }
    }
}

pub fn draw(
    sketch: &mut Sketch,
    engine: &Bidirectional,
    (timeline, moment): (&Timeline, &Moment<Bidirectional>),
    (shown, area): (usize, Rect),
    display: &DisplayOptions,
) {
    let text = timeline.text();
    let unit = area.height / 100.0;
    let (labels, room) = area.cut_left(if area.width < 540.0 { 0.0 } else { 58.0 }, 0.0);
    let pitch = ((room.width - 8.0) / text.len().max(1) as f32).min(64.0 * unit);
    let strip = Rect::around(at(room.centre().x, area.y + 40.0 * unit), pitch * text.len() as f32, 26.0 * unit);
    let scale = Scale { strip, pitch };
    let rows = [strip.y - 11.0 * unit, strip.bottom() + 11.0 * unit, strip.bottom() + 36.0 * unit];
    for (label, y) in ["forward", "reverse", "classic"].into_iter().zip(rows).filter(|_| labels.width > 0.0) {
        sketch.text(at(strip.x - 10.0, y), label, 11.5, Role::Muted).end();
    }

    for (index, pair) in moment.after.iter().enumerate().filter(|(_, pair)| !pair.slice.is_empty()) {
        let slice = scale.over(&pair.slice);
        let is_shown = index == shown && moment.after.len() > 1;
        let drawn = sketch.rect(slice, Role::Muted.wash().bare());
        if moment.after.len() > 1 {
            drawn.on_click(Action::set_display(SLICE, index + 1), format!("Pin slice {}", index + 1));
        }
        if !pair.overlap.is_empty() {
            let tip = format!("Both lanes read these {}", counted(pair.overlap.len(), "byte"));
            sketch.rect(scale.over(&pair.overlap), Role::Goto.wash().bare()).tip(tip);
        }
        sketch.rect(slice, if is_shown { Role::Plain.outline().lit(true) } else { Role::Muted.outline() }.clear());
        for y in [strip.y, strip.bottom() - 4.0] {
            sketch
                .line(Path::through(&[at(slice.centre().x, y), at(slice.centre().x, y + 4.0)]), Role::Goto)
                .tip("The centre");
        }
        for way in Direction::BOTH {
            let read = pair.read(way);
            let moved = events_of(moment, (index, way)).next().is_some();
            let (from, to) = if way == Direction::Forward { (read.start, read.end) } else { (read.end, read.start) };
            scale.run(sketch, (from, to, rows[way as usize]), (way, moved), Role::Active);
        }
    }
    if pitch >= NARROWEST_BYTE {
        for (offset, &byte) in text.iter().enumerate() {
            let shown = glyph(byte);
            let size = (pitch * 0.9).clamp(11.0, 16.0 * unit);
            let shown = if shown.len() == 2 && pitch < size * 1.3 { "·".into() } else { shown };
            sketch
                .mono(scale.over(&(offset..offset + 1)).centre(), shown, size, Role::Plain)
                .about(Subject::Offset(offset));
        }
    }
    if !text.is_empty() {
        let ghost = (moment.step as usize).min(text.len());
        scale.run(sketch, (0, ghost, rows[2]), (Direction::Forward, moment.step > 0), Role::Muted);
    }

    for &((_, way), event) in moment.events.iter().filter(|(_, event)| !matches!(event, Event::Moved { .. })).take(32) {
        let (hit, style, what): (Match, _, _) = match event {
            Event::Found(hit) => (hit, Role::Match.solid(), "Found"),
            Event::Duplicate(hit) => (hit, Role::Output.outline(), "Duplicate"),
            _ => continue,
        };
        let y = rows[way as usize] + if way == Direction::Forward { -11.0 } else { 11.0 } * unit;
        let bar = Rect { y: y - 3.0, height: 6.0, ..scale.over(&(hit.start..hit.end)) };
        let tip =
            format!("{what}: “{}” at {}", spell(&engine.keywords().get(hit.keyword).bytes, 28), display.span(&hit));
        let bar = if bar.width < 6.0 { rect(bar.x - 2.0, bar.y, 6.0, 6.0) } else { bar.inset(1.0, 0.0) };
        sketch.pill(bar, style).about(Subject::Keyword(hit.keyword)).tip(tip).moving(Motion::Appear(0.6));
    }
}

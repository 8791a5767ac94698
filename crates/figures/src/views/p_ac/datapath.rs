//! The stages as a row of registers, with their tables above them and the cycle-by-stage table below.

use super::cycle::Cycle;
use super::{names, table, unit};
use crate::geometry::{Path, Point, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{fitted, glyph, spell, text_width};
use acscope_engines::naming::CASE_BIT;
use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::ledger::STAGE_ENTRIES;
use acscope_engines::p_ac::pipeline::Event;
use acscope_engines::print::counted;
use acscope_engines::timeline::Moment;
use acscope_engines::{Engine, Match, StateId};

const NARROWEST_STAGE: f32 = 41.0;
const WIDEST_STAGE: f32 = 170.0;
/// Bytes of a case check that are shown.
const CASE_BITS: usize = 12;

/// A column for each stage, shared by the registers, the shift buffer and the table.
#[derive(Clone, Copy)]
pub struct Columns {
    /// Where stage 0 starts.
    pub left: f32,
    /// Stage 0 only ever holds the root, so it is narrower.
    pub gutter: f32,
    pub pitch: f32,
    pub k: usize,
    /// How much larger than on a small screen things are.
    pub scale: f32,
}

impl Columns {
    /// A stage's box in a row.
    pub fn cell(&self, stage: usize, top: f32, height: f32) -> Rect {
        let (x, width) = match stage {
            0 => (self.left, self.gutter),
            _ => (self.left + self.gutter + (stage - 1) as f32 * self.pitch, self.pitch),
        };
        rect(x, top, width, height).inset((width * 0.07).clamp(2.0, 9.0), 0.0)
    }

    pub fn right(&self) -> f32 {
        self.left + self.gutter + self.k as f32 * self.pitch
    }
}

/// A wire: faint when idle, and with a token on it when it carries something in this cycle.
pub fn wire(sketch: &mut Sketch, points: &[Point], carries: Option<(Role, f32)>) {
    sketch.arrow(Path::through(points), carries.map_or(Role::Muted.outline().faint(), |(role, _)| role.outline()));
    if let Some((role, start)) = carries {
        sketch.token(Path::through(points), role, start, start + 0.25);
    }
}

/// Writes a name in a box at this size or a little less; what does not fit is cut from its start.
pub fn tail_cell(sketch: &mut Sketch, place: Rect, name: &str, size: f32, style: Style) {
    let least = (size * 0.75).max(11.0);
    let shown = names::ending(name, place.width - 5.0, least);
    let fitting = (place.width - 5.0) / text_width(&shown, 1.0, true).max(0.1);
    sketch.rect(place, style);
    sketch.mono(place.centre(), shown, fitting.clamp(least, size.max(least)), style);
}

/// The thread in a stage at the start of a cycle, if there is one.
pub fn draw_thread(sketch: &mut Sketch, cycle: &Cycle, stage: usize, place: Rect, size: f32) {
    let state = cycle.before.stages[stage];
    let outputs = cycle.engine.outputs();
    if state == StateId::ROOT {
        return;
    }
    let reported = cycle.reported_in(stage);
    let whole = outputs.whole_keywords(state).next();
    let (style, fate) = match () {
        () if reported.is_some() => (Role::Match.solid(), "is a keyword"),
        () if whole.is_some_and(|keyword| cycle.has_wrong_case(keyword)) => (Role::Wrong.wash(), "has the wrong case"),
        () if outputs.is_part[state.index()] => (Role::Goto.wash().lit(true), "is a segment of a long keyword"),
        () if cycle.lookup(stage) == Some(None) => (Role::Wrong.outline(), "dies in this cycle"),
        () => (Role::Active.wash(), "is a thread"),
    };
    let name = names::thread(cycle.plan, state);
    let drawn = sketch.group(|sketch| tail_cell(sketch, place, &name, size, style));
    let drawn = drawn.about(Subject::State(names::TRIE, state)).tip(format!("“{name}” {fate}"));
    if let Some(keyword) = reported.or(whole) {
        drawn.about(Subject::Keyword(keyword));
    }
}

/// Draws the picture, and returns its size.
pub fn draw(
    sketch: &mut Sketch,
    cycle: &Cycle,
    (history, text): (&[Moment<PAc>], &[u8]),
    canvas: &Canvas,
) -> (f32, f32) {
    let k = cycle.k();
    let room = canvas.area;
    let scale = (room.height / 450.0).min(room.width / 700.0).clamp(1.0, 1.5);
    let gutter = if canvas.is_narrow() || k > 8 { 62.0 } else { 86.0 } * scale;
    let pitch =
        ((room.width - 20.0 - gutter) / k as f32).clamp(NARROWEST_STAGE, WIDEST_STAGE.max(480.0 / k as f32) * scale);
    let width = room.width.max(gutter + pitch * k as f32 + 20.0);
    let columns = Columns { left: (width - gutter - pitch * k as f32) / 2.0, gutter, pitch, k, scale };

    let title = if cycle.moment.step == 0 { "Pipeline".into() } else { format!("Cycle {}", cycle.moment.step) };
    let mut top = sketch.heading(rect(10.0, 4.0, width - 20.0, 20.0), &title, &throughput(cycle)).y + 4.0;
    let other = cycle.other().map(|other| {
        let row = top;
        top += 36.0 * scale;
        (other, row)
    });
    let tables = top + 30.0 * scale;
    let registers = top + 76.0 * scale;
    if let Some((other, row)) = &other {
        draw_registers(sketch, other, &columns, (*row, 26.0 * scale), tables);
    }
    draw_tables(sketch, cycle, &columns, top + 12.0 * scale, tables);
    draw_registers(sketch, cycle, &columns, (registers, 34.0 * scale), tables + 28.0 * scale);
    top = registers + 34.0 * scale;
    if cycle.aggregates() {
        top = unit::draw(sketch, cycle, &columns, top, canvas.is_narrow());
    }
    draw_case_check(sketch, cycle, text, rect(columns.left, top + 2.0, columns.right() - columns.left, 14.0));
    top += 14.0;

    let keys = [
        (Key::Box(Role::Active.wash()), "thread"),
        (Key::Box(Role::Wrong.outline()), "× dies"),
        (Key::Box(Role::Match.solid()), "keyword"),
        (Key::Box(Role::Goto.wash().lit(true)), "segment of a long keyword"),
    ];
    let height = room.height.max(top + if canvas.is_narrow() { 190.0 } else { 112.0 });
    let rest = rect(10.0, top + 4.0, width - 20.0, height - top - 8.0);
    let rest = sketch.legend(rest, &keys[..3 + usize::from(cycle.aggregates())]);
    table::draw(sketch, cycle, history, &columns, rest);
    (width, height)
}

pub fn throughput(cycle: &Cycle) -> String {
    let engine = cycle.engine;
    let pipelines = cycle.moment.after.len();
    let stalls: u64 = cycle.moment.after.iter().map(|pipeline| pipeline.stalls).sum();
    let cycles = (cycle.moment.step * pipelines as u64).max(1) as f64;
    let gigabits = engine.gigabits(pipelines as f64 * (1.0 - stalls as f64 / cycles));
    let stalls = if stalls > 0 { format!(", with {}", counted(stalls, "stall")) } else { String::new() };
    format!("{} a cycle at {} MHz: {gigabits:.2} Gbit/s{stalls}", counted(pipelines, "byte"), engine.clock())
}

/// LT_i stands over the gap between stages i and i + 1.
fn table_box(columns: &Columns, stage: usize, top: f32) -> Rect {
    let from = columns.cell(stage, top, 0.0);
    let to = columns.cell(stage + 1, top, 0.0);
    let reach = (to.width * 0.42).min(40.0 * columns.scale);
    let left = from.right() - reach.min(from.width * 0.42);
    rect(left, top, to.x + reach - left, 28.0 * columns.scale)
}

fn draw_tables(sketch: &mut Sketch, cycle: &Cycle, columns: &Columns, bus: f32, top: f32) {
    let scale = columns.scale;
    let byte = cycle.byte();
    let source = rect(columns.left + 2.0, bus - 12.0 * scale, 26.0 * scale, 24.0 * scale);
    let style = if byte.is_some() { Role::Active.solid() } else { Role::Muted.outline().faint() };
    let drawn = sketch.cell(source, byte.map(glyph).unwrap_or_default(), 15.0 * scale, style);
    let drawn = drawn.tip("This cycle's byte, folded to lower case");
    if let Some(byte) = byte {
        drawn.about(Subject::Byte(byte));
    }
    for stage in 0..columns.k {
        let place = table_box(columns, stage, top);
        let tap = [source.point(1.0, 0.5), at(place.centre().x, bus), place.point(0.5, 0.0) - at(0.0, 1.0)];
        let start = stage.checked_sub(1).map_or(tap[0], |before| at(table_box(columns, before, top).centre().x, bus));
        wire(sketch, &[start, tap[1], tap[2]], byte.map(|_| (Role::Active, 0.2)));
        let asked = cycle.lookup(stage).or(cycle.other().and_then(|other| other.lookup(stage))).is_some();
        let name = names::memory(stage, columns.k);
        let size = cycle.engine.dimensions().stages[stage];
        let tip =
            format!("{name}: {} from depth {stage}, in {}", counted(size.entries, "edge"), counted(size.slots, "slot"));
        let style = if asked { Role::Ram.wash().lit(true) } else { Role::Ram.outline() };
        sketch
            .group(|sketch| tail_cell(sketch, place, &name, 13.0 * scale, style))
            .about(Subject::Table(STAGE_ENTRIES))
            .tip(tip);
    }
}

/// A pipeline's registers, wired to the edge of the tables at `tables`.
fn draw_registers(sketch: &mut Sketch, cycle: &Cycle, columns: &Columns, (top, height): (f32, f32), tables: f32) {
    let size = height * 0.46;
    let edge = if tables < top { top } else { top + height };
    let toward = (tables - edge).signum();
    for stage in 0..=columns.k {
        let place = columns.cell(stage, top, height);
        sketch.rect(place, Role::Muted.wash().faint()).tip(format!("Stage {stage} of pipeline {}", cycle.index + 1));
        if stage == columns.k {
            break;
        }
        let table = table_box(columns, stage, 0.0);
        let answer = cycle.lookup(stage);
        let up = (table.x + place.right()) / 2.0;
        let down = (columns.cell(stage + 1, 0.0, 0.0).x + table.right()) / 2.0;
        wire(sketch, &[at(up, edge), at(up, tables - toward)], answer.map(|_| (Role::Active, 0.45)));
        if answer == Some(None) {
            let cross = at(down, tables - toward * 8.0 * columns.scale);
            sketch.text(cross, "×", 19.0 * columns.scale, Role::Wrong.outline().lit(true)).moving(Motion::Appear(0.7));
        } else {
            wire(sketch, &[at(down, tables), at(down, edge + toward)], answer.map(|_| (Role::Active, 0.72)));
        }
    }
    let label = match (cycle.other(), cycle.byte()) {
        (Some(_), Some(byte)) if tables > top => format!("P{}: {}", cycle.index + 1, glyph(byte)),
        (Some(_), _) => format!("P{}", cycle.index + 1),
        (None, _) => "root".into(),
    };
    sketch.mono(columns.cell(0, top, height).centre(), label, 12.5 * columns.scale, Role::Muted);
    for stage in 1..=columns.k {
        let place = columns.cell(stage, top, height);
        let before = columns.cell(stage - 1, top, height);
        let thread = sketch.group(|sketch| draw_thread(sketch, cycle, stage, place, size));
        if !cycle.is_stalled() {
            thread.moving(Motion::Slide(before.centre() - place.centre()));
        }
    }
}

/// Bit 5 of each byte of the keyword beside that of the text, for a hit whose case matters.
fn draw_case_check(sketch: &mut Sketch, cycle: &Cycle, text: &[u8], area: Rect) {
    let keywords = cycle.engine.keywords();
    let naming = cycle.engine.naming();
    let wrong = cycle.events().find_map(|event| if let Event::WrongCase(hit) = event { Some(hit) } else { None });
    let has_capitals = |hit: &&Match| keywords.get(hit.keyword).bytes.iter().any(u8::is_ascii_uppercase);
    let mut checked = cycle.moment.matches.iter().filter(|hit| naming.case_vector(hit.keyword).is_some());
    let Some(hit) = wrong.or(checked.find(has_capitals).copied()) else { return };
    let word = &keywords.get(hit.keyword).bytes[..];
    let seen = &text[hit.start..hit.end];
    let first = word.iter().zip(seen).position(|(one, other)| one != other).unwrap_or(0).saturating_sub(CASE_BITS - 1);
    let [ours, theirs] = [word, seen].map(|bytes| {
        let shown = &bytes[first..bytes.len().min(first + CASE_BITS)];
        let bits: String = shown.iter().map(|byte| if byte & CASE_BIT == 0 { '0' } else { '1' }).collect();
        format!("“{}” {bits}", spell(shown, 3 * CASE_BITS))
    });
    let (sign, role) = if wrong.is_some() { ("≠", Role::Wrong) } else { ("=", Role::Match) };
    let line = format!("Case check, bit 5: {ours} {sign} {theirs}");
    let shown = fitted(&line, area.width, 11.5, false);
    sketch.text(area.centre(), shown, 11.5, role).about(Subject::Keyword(hit.keyword)).tip(line);
}

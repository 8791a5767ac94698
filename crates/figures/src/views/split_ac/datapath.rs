//! One byte through a machine's three stages, with the values on the wires and the multiplexer's choice.

use super::floor::{Floor, Wire};
use super::memories::{self, BINARY_BITS, state_bits};
use super::scan::Step;
use super::{binary, scope};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::words::{fitted, glyph, quoted_tail, spell, text_width};
use acscope_engines::split_ac::Route;
use acscope_engines::{Engine, StateId};

const STAGES: [&str; 3] = ["1  Translate", "2  Look up both", "3  Select"];

/// A wire that carries the step's result has a role and a time for its token; the others are idle.
fn draw_wire(sketch: &mut Sketch, wire: &Wire, value: Option<String>, live: Option<(Role, f32)>) {
    let mut corners = wire.corners.clone();
    corners.dedup_by(|one, other| (*one - *other).length() < 0.5);
    let path = Path::through(&corners);
    sketch.arrow(path.clone(), live.map_or(Role::Muted.outline().faint(), |(role, _)| role.outline().lit(true)));
    if let Some((role, start)) = live {
        sketch.token(path, role, start, start + 0.2);
    }
    if let Some(value) = value {
        let style = live.map_or(Role::Muted.outline().faint(), |(role, _)| role.wash());
        let tag = Rect::around(wire.label, text_width(&value, 11.0, false) + 10.0, 17.0);
        sketch.pill(tag, style);
        sketch.text(tag.centre(), value, 11.0, style);
    }
}

/// A register: a caption over a state's number and, where there is room, its bits or its prefix.
fn draw_register(
    sketch: &mut Sketch,
    step: &Step,
    area: Rect,
    (caption, value): (&str, &str),
    state: StateId,
    style: Style,
) {
    let original = step.original(state);
    let draw = |sketch: &mut Sketch| {
        sketch.rect(area, style);
        sketch.text(area.point(0.5, 0.25), caption, 11.0, style);
        sketch.mono(area.point(0.5, 0.68), fitted(value, area.width - 4.0, 13.5, true), 13.5, style.lit(true));
    };
    let tip = format!("State {state}, after {}", quoted_tail(&step.machine.automaton().prefix(original)));
    sketch.group(draw).about(Subject::State(&scope(step.number), original)).tip(tip);
}

pub fn draw(sketch: &mut Sketch, step: &Step, area: Rect, narrow: bool) {
    let floor = if narrow { Floor::narrow(area) } else { Floor::wide(area) };
    let widths = step.machine.widths();
    let tables = step.machine.tables();
    let codes = step.codes();
    let upper = step.from.0 >> widths.lower_bits();
    let lower = step.from.0 & ((1 << widths.lower_bits()) - 1);
    let entry = step.route.and_then(Route::entry).map(|entry| tables.cam()[entry]);
    let by_table = step.route == Some(Route::Table);
    let by_cam = codes.is_some_and(|codes| codes.cam > 0);
    let chosen = step.route.map(|route| match route {
        Route::Table => (0, Role::Ram),
        Route::Cam { .. } => (2, Role::Cam),
        Route::Unchecked { .. } => (2, Role::Wrong),
        _ => (1, Role::Plain),
    });
    for (place, caption) in floor.stages.iter().zip(STAGES) {
        sketch.text(*place, caption, 11.5, Role::Muted);
    }

    let ram = by_table.then_some((Role::Ram, 0.2));
    let cam = by_cam.then_some((Role::Cam, 0.2));
    let has_cam = widths.cam_entries > 0;
    let mut lookups = [
        (&floor.state_to_table, codes.map(|_| format!("state {}", step.from)), ram),
        (&floor.code_to_table, codes.map(|codes| format!("code {}", codes.table)), ram),
        (&floor.state_to_cam, codes.filter(|_| has_cam).map(|_| state_bits(step, lower, widths.lower_bits())), cam),
        (&floor.code_to_cam, codes.filter(|_| has_cam).map(|codes| format!("code {}", codes.cam)), cam),
    ];
    lookups.sort_by_key(|(.., live)| live.is_some());
    lookups.into_iter().for_each(|(wire, value, live)| draw_wire(sketch, wire, value, live));
    draw_wire(sketch, &floor.byte_in, None, step.byte.map(|_| (Role::Active, 0.0)));
    draw_wire(sketch, &floor.cam_to_check, None, entry.map(|_| (Role::Cam, 0.4)));
    let values = [
        codes.map(|codes| tables.read(step.from, codes.table).to_string()),
        Some("root".into()),
        entry.map(|entry| entry.next.to_string()),
    ];
    for (place, (wire, value)) in floor.inputs.iter().zip(values).enumerate() {
        draw_wire(sketch, wire, value, chosen.filter(|chosen| chosen.0 == place).map(|(_, role)| (role, 0.55)));
    }
    draw_wire(sketch, &floor.output, None, chosen.map(|(_, role)| (role, 0.78)));
    if let Some(wire) = &floor.feedback {
        sketch
            .arrow(Path::through(&wire.corners), Role::Muted.outline().faint())
            .tip("The next state is the state for the next byte");
    }

    sketch
        .polygon(&floor.multiplexer, Role::Plain.wash())
        .tip("The multiplexer: the table for a frequent byte, the CAM after a checked hit, or else the root");
    for (place, wire) in floor.inputs.iter().enumerate() {
        let input = wire.corners[wire.corners.len() - 1];
        let role = chosen.filter(|chosen| chosen.0 == place).map(|chosen| chosen.1);
        if let Some(role) = role {
            sketch
                .line(Path::through(&[input, floor.output.corners[0]]), role.outline().lit(true))
                .moving(Motion::Appear(0.6));
        }
        let inside = input + if narrow { at(0.0, 4.0) } else { at(4.0, 0.0) };
        sketch.pill(Rect::around(inside, 7.0, 7.0), role.map_or(Role::Muted.outline(), Role::solid));
    }

    match step.byte {
        Some(byte) => drop(sketch.cell(floor.byte, glyph(byte), 15.0, Role::Active.solid()).about(Subject::Byte(byte))),
        None => drop(sketch.rect(floor.byte, Role::Muted.outline().faint())),
    }
    sketch.text(floor.byte.point(0.0, 0.5) - at(6.0, 0.0), "byte", 11.0, Role::Muted).end();
    let (caption, value) = match widths.upper_bits() {
        bits @ 1.. if has_cam && widths.state_bits() <= BINARY_BITS => (
            "state: upper·lower",
            format!("{}: {}·{}", step.from, binary(upper, bits), binary(lower, widths.lower_bits())),
        ),
        _ => ("state", step.from.to_string()),
    };
    draw_register(sketch, step, floor.state, (caption, &value), step.from, Role::Active.wash());
    let style = if step.byte.is_some() { Role::Active.solid() } else { Role::Muted.outline().faint() };
    draw_register(
        sketch,
        step,
        floor.next,
        ("next state", &step.byte.map_or("–".into(), |_| step.to.to_string())),
        step.to,
        style,
    );
    memories::draw_translation(sketch, step, floor.translation);
    memories::draw_state_table(sketch, step, floor.table);
    memories::draw_cam(sketch, step, floor.cam);
    draw_check(sketch, step, floor.check, upper, entry.map(|entry| entry.upper));
    draw_finals(sketch, step, floor.finals);
}

/// The comparison of the state's upper bits with those stored in the entry that was hit.
fn draw_check(sketch: &mut Sketch, step: &Step, area: Rect, upper: u32, stored: Option<u32>) {
    let bits = step.machine.widths().upper_bits();
    let compared = |sign: &str| match stored {
        Some(stored) if bits > 0 => {
            format!("{}{sign}{}", state_bits(step, stored, bits), state_bits(step, upper, bits))
        }
        _ => "no bits".into(),
    };
    let (style, value, verdict) = match step.route {
        Some(Route::Cam { .. }) => (Role::Match.wash(), compared("="), "hit"),
        Some(Route::Refused { .. }) => (Role::Wrong.wash(), compared("≠"), "refused"),
        Some(Route::Unchecked { .. }) => (Role::Wrong.solid(), compared("≠"), "skipped"),
        Some(Route::Miss) => (Role::Muted.outline(), "–".into(), "CAM miss"),
        _ => (Role::Muted.outline().faint(), "–".into(), ""),
    };
    let draw = |sketch: &mut Sketch| {
        sketch.rect(area, style);
        sketch.text(area.point(0.5, 0.2), "upper bits", 11.0, style);
        sketch.mono(area.point(0.5, 0.5), fitted(&value, area.width, 12.0, true), 12.0, style);
        sketch.text(area.point(0.5, 0.8), verdict, 11.0, style.lit(true));
    };
    sketch
        .group(draw)
        .tip("A tag has only the state's lower bits, so the entry's upper bits are compared with the state's");
}

/// The keywords of the next state, if it is final.
fn draw_finals(sketch: &mut Sketch, step: &Step, area: Rect) {
    let outputs = step.machine.outputs().at(step.to).take((area.height / 21.0).min(4.0) as usize);
    for (line, id) in outputs.enumerate() {
        let name = spell(&step.engine.keywords().get(id).bytes, 40);
        let matched = step.reports.iter().any(|report| report.keyword == id);
        let chip = rect(area.x, area.y + line as f32 * 21.0, area.width, 19.0);
        sketch
            .cell(
                chip,
                fitted(&name, chip.width - 6.0, 12.0, true),
                12.0,
                if matched { Role::Match.solid() } else { Role::Match.wash() },
            )
            .about(Subject::Keyword(id))
            .tip(if matched { name } else { format!("{name}, in the wrong letter case") })
            .moving(Motion::Appear(0.85));
    }
}

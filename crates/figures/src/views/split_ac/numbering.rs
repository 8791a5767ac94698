//! The strip under the Build phase's graph: the codes being handed out, then the state numbers.

use super::grid::window;
use super::machine_graph::is_cam_state;
use super::memories::BINARY_BITS;
use super::{binary, scope};
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::words::{glyph, spell};
use acscope_engines::StateId;
use acscope_engines::print::counted;
use acscope_engines::split_ac::Machine;

pub const HEIGHT: f32 = 62.0;

/// The bytes that have codes so far, in the state table and in the CAM.
pub fn draw_codes(sketch: &mut Sketch, area: Rect, machine: &Machine, coded: usize, lit: Option<usize>) {
    let used = machine.frequencies();
    let frequent = machine.widths().frequent;
    let (left, right) = area.cut_left(area.width / 2.0 - 8.0, 16.0);
    for (area, title, role, places) in [
        (left, "Table codes", Role::Ram, 0..frequent.min(coded)),
        (right, "CAM codes", Role::Cam, frequent..coded.max(frequent)),
    ] {
        let area = sketch.heading(area, title, "0 means not here");
        for (slot, code) in window(places.len() + 1, places.len(), (area.width / 30.0) as usize).enumerate() {
            let cell = rect(area.x + slot as f32 * 30.0, area.y + 2.0, 27.0, 23.0);
            let place = places.start + code;
            sketch.mono(cell.point(0.5, 1.0) + at(0.0, 9.0), code, 11.0, Role::Muted);
            if code == 0 {
                sketch.cell(cell, "–", 13.0, Role::Muted.outline().faint());
                continue;
            }
            let byte = used[place - 1].byte;
            let is_new = lit == Some(place - 1);
            let drawn = sketch
                .cell(cell, glyph(byte), 13.0, if is_new { role.solid() } else { role.wash() })
                .about(Subject::Byte(byte));
            if is_new {
                drawn.moving(Motion::Slide(at(0.0, -60.0)));
            }
        }
    }
}

/// The numbers in order, each with the state that has taken it. `numbers` has the new number of each original state.
pub fn draw_numbers(
    sketch: &mut Sketch,
    area: Rect,
    machine: &Machine,
    number: usize,
    numbers: &[Option<StateId>],
    newest: Option<StateId>,
) {
    let widths = machine.widths();
    let remark = match (widths.cam_states, widths.upper_bits()) {
        (0, _) => "there is no CAM".into(),
        (states, 0) => format!("{} need all {}", counted(states, "CAM state"), counted(widths.state_bits(), "bit")),
        (states, upper) => format!("{} share {}", counted(states, "CAM state"), counted(upper, "upper bit")),
    };
    let area = sketch.heading(area, "New numbers", &remark);
    let in_binary = widths.state_bits() <= BINARY_BITS;
    let pitch = (if in_binary { widths.state_bits() as f32 } else { 6.0 } * 6.7 + 14.0).max(46.0);
    let count = widths.states.max(widths.first_cam_state() + widths.cam_states);
    let wanted = newest.map_or(0, |original| machine.number(original).index());
    for (slot, state) in window(count, wanted, (area.width / pitch) as usize).map(StateId::at).enumerate() {
        let cell = rect(area.x + slot as f32 * pitch, area.y + 2.0, pitch - 4.0, 23.0);
        let role = if is_cam_state(machine, state) { Role::Cam } else { Role::Plain };
        let label = match in_binary && widths.cam_states > 0 {
            true => format!(
                "{} {}",
                binary(state.0 >> widths.lower_bits(), widths.upper_bits()),
                binary(state.0 & ((1 << widths.lower_bits()) - 1), widths.lower_bits())
            ),
            false => state.to_string(),
        };
        sketch.mono(
            cell.point(0.5, 1.0) + at(0.0, 9.0),
            label.trim(),
            11.0,
            if role == Role::Cam { role } else { Role::Muted },
        );
        let Some(original) = machine.original(state).filter(|original| numbers[original.index()].is_some()) else {
            sketch.rect(cell, if role == Role::Cam { role } else { Role::Muted }.outline().faint());
            continue;
        };
        let prefix = machine.automaton().prefix(original);
        let room = ((cell.width - 7.0) / 6.7) as usize;
        let name = match prefix.len() {
            0 => "root".into(),
            length if length > room => format!("…{}", spell(&prefix[length + 1 - room..], room - 1)),
            _ => spell(&prefix, room),
        };
        let style = if Some(original) == newest { Role::Active.solid() } else { role.wash() };
        let drawn = sketch
            .cell(cell, name, 11.0, style)
            .about(Subject::State(&scope(number), original))
            .tip(format!("State {state}"));
        if Some(original) == newest {
            drawn.moving(Motion::Slide(at(0.0, -60.0)));
        }
    }
}

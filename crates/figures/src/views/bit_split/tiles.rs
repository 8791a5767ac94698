//! A group's memories to scale: the rows that states fill, and those that a fixed tile leaves empty.

use super::scan::Step;
use super::{scope, slice_name};
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Motion, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use acscope_engines::bit_split::{POINTERS, TILE, VECTORS};
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_engines::{StateId, bits};

/// Draws it, and returns its height.
pub fn draw(sketch: &mut Sketch, step: &Step, canvas: &Canvas) -> f32 {
    let group = step.group;
    let rows: Vec<usize> = step.group.rows().collect();
    let columns = if canvas.is_narrow() { rows.len().min(4) } else { rows.len() };
    let whole = Rect { height: canvas.area.height.max(if columns < rows.len() { 560.0 } else { 0.0 }), ..canvas.area };
    let keys = [
        (Key::Box(Role::Ram.wash()), "pointers"),
        (Key::Box(Role::Match.wash()), "vectors"),
        (Key::Box(Role::Muted.wash().faint()), "empty"),
        (Key::Box(Role::Active.solid()), "the current state's row"),
    ];
    let area = sketch.legend(whole.inset(10.0, 6.0), &keys);
    let pointer_bits = |index: usize| group.machines()[index].slice().letters() as u64 * bits(rows[index]);
    let row_bits = |index: usize| pointer_bits(index) + group.vector_bits() as u64;
    let total = (0..rows.len()).map(|index| rows[index] as u64 * row_bits(index)).sum();
    let area = sketch.heading(area, &format!("The memories{}", step.whose()), &bit_size(total));
    let (buttons, area) = area.cut_top(24.0, 6.0);
    for (place, value) in ["exact", "16", "64", "256"].into_iter().enumerate() {
        let chosen = step.engine.tile() == value.parse().ok();
        let label = if place == 0 { "exact".into() } else { format!("{value} rows") };
        let style = if chosen { Role::Active.wash() } else { Role::Muted.outline().faint() };
        sketch
            .cell(rect(buttons.x + place as f32 * 68.0, buttons.y + 2.0, 64.0, 21.0), &label, 11.5, style)
            .only_on_screen()
            .on_click(Action::Set { name: TILE.name.into(), value: value.into() }, format!("Set the tiles to {label}"));
    }

    let pitch = area.width / columns as f32;
    let height = area.height / (rows.len() / columns) as f32;
    let across = (pitch - 12.0).min(220.0) / (0..rows.len()).map(row_bits).max().unwrap_or(1) as f32;
    let down = (height - 56.0) / rows.iter().copied().max().unwrap_or(1) as f32;
    for (place, index) in (0..rows.len()).rev().enumerate() {
        let machine = &group.machines()[index];
        let (from, _, to) = step.moves[index];
        let top =
            at(area.x + ((place % columns) as f32 + 0.5) * pitch, area.y + (place / columns) as f32 * height + 18.0);
        let width = row_bits(index) as f32 * across;
        let tile = rect(top.x - width / 2.0, top.y, width, rows[index] as f32 * down);
        sketch.text(top - at(0.0, 10.0), slice_name(machine.slice()), 11.5, Role::Plain.outline().lit(true));
        sketch.rect(tile, Role::Muted.wash().faint()).tip(counted(rows[index] - machine.state_count(), "empty row"));
        let used = tile.cut_top((machine.state_count() as f32 * down).max(2.0), 0.0).0;
        let (pointers, vectors) = used.cut_left(pointer_bits(index) as f32 * across, 0.0);
        let tip =
            format!("{} of {} each", counted(machine.slice().letters(), "pointer"), counted(bits(rows[index]), "bit"));
        sketch.rect(pointers, Role::Ram.wash()).about(Subject::Table(POINTERS)).tip(tip);
        let vectors = Rect { width: group.members().len() as f32 * across, ..vectors };
        sketch
            .rect(vectors, Role::Match.wash())
            .about(Subject::Table(VECTORS))
            .tip(counted(group.members().len(), "keyword"));
        let level = |state: StateId| (state.index() as f32 + 0.5) * down;
        sketch
            .rect(
                Rect::around(top + at(0.0, level(to)), width + 6.0, (down * 0.8).clamp(3.0, 14.0)),
                Role::Active.solid(),
            )
            .about(Subject::State(&scope(step.number, index), to))
            .tip(format!("State {to}"))
            .moving(Motion::Slide(at(0.0, level(from) - level(to))));
        let under = tile.point(0.5, 1.0);
        sketch.text(under + at(0.0, 12.0), counted(machine.state_count(), "state"), 11.0, Role::Plain);
        sketch
            .text(
                under + at(0.0, 26.0),
                format!("{} × {}", grouped(rows[index]), grouped(row_bits(index))),
                11.0,
                Role::Muted,
            )
            .tip("Rows × bits");
    }
    whole.height
}

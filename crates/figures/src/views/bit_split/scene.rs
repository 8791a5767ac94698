//! The main picture: the byte, a wire from each of its bits to a machine, and the vectors below.

use super::anatomy::Anatomy;
use super::pair::Selection;
use super::scan::Step;
use super::{binary, overview, slice_name, vectors};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::views::Canvas;
use crate::words::{fitted, glyph, text_width};
use acscope_engines::bit_split::Machine;
use acscope_engines::print::counted;

const GAP: f32 = 6.0;
const TITLE: f32 = 18.0;

/// Draws it, and returns its height.
pub fn draw(sketch: &mut Sketch, step: &Step, anatomies: &[Anatomy], canvas: &Canvas) -> f32 {
    let area = canvas.area.inset(8.0, 4.0);
    let count = anatomies.len();
    let columns = if canvas.is_narrow() { 2 } else { count.min(4) };
    let rows = count / columns;
    let strip_height = (area.height * 0.1).clamp(44.0, 64.0);
    let table_height = vectors::height(step, area, canvas.is_narrow());
    let height = ((area.height - table_height - strip_height - GAP) / rows as f32).max(112.0);
    let width = (area.width + GAP) / columns as f32 - GAP;
    // The byte lies between the two halves of the machines, so that wires need not pass any.
    let above = rows / 2;
    let strip = rect(area.x, area.y + above as f32 * height, area.width, strip_height);
    let cells = draw_byte(sketch, step, strip);
    for (place, machine) in (0..count).rev().enumerate() {
        let row = place / columns;
        let column = place % columns;
        let top = area.y + row as f32 * height + if row < above { 0.0 } else { strip_height };
        let spaced = if row + 1 < above {
            (0.0, GAP)
        } else if row > above {
            (GAP, GAP)
        } else {
            (0.0, 0.0)
        };
        let panel = rect(area.x + column as f32 * (width + GAP), top + spaced.0, width, height - spaced.1);
        let chip = draw_machine(sketch, step, anatomies, machine, panel, row < above);
        if row == above || row + 1 == above {
            let (near, far) = if row < above { (0.0, 1.0) } else { (1.0, 0.0) };
            let from = cells[machine].point(0.5, near);
            let to = chip.point(0.5, far);
            let bend = at(0.0, (to.y - from.y) * 0.9);
            let wire = Path::cubic(from, from + bend, to - bend, to);
            sketch.line(
                wire.clone(),
                if step.byte.is_some() { Role::Active.outline() } else { Role::Muted.outline().faint() },
            );
            if step.byte.is_some() {
                sketch.token(wire, Role::Active, 0.0, 0.4);
            }
        }
    }
    let table = rect(area.x, area.y + rows as f32 * height + strip_height + GAP, area.width, table_height);
    vectors::draw(sketch, step, table, canvas.is_narrow());
    (table.bottom() + 4.0).max(canvas.area.height)
}

/// Returns the cell of each machine's bits.
fn draw_byte(sketch: &mut Sketch, step: &Step, strip: Rect) -> Vec<Rect> {
    let machines = step.group.machines();
    let size = (strip.height * 0.42).round();
    let whole = Rect::around(strip.centre(), 8.0 * size, size);
    let byte = Rect::around(whole.point(0.0, 0.5) - at(size + 18.0, 0.0), size + 8.0, size + 2.0);
    sketch.text(at(whole.x - 12.0, whole.centre().y), "=", 13.0, Role::Muted);
    match step.byte {
        Some(value) => {
            sketch.cell(byte, glyph(value), size * 0.78, Role::Active.solid()).about(Subject::Byte(value));
        }
        None => drop(sketch.cell(byte, "", 13.0, Role::Muted.outline().faint()).tip("No byte has been read yet")),
    }
    let width = whole.width / machines.len() as f32;
    let cell = |(index, machine): (usize, &Machine)| {
        let place = rect(whole.right() - (index + 1) as f32 * width, whole.y, width - 1.5, size);
        match step.byte {
            Some(_) => {
                sketch.cell(place, binary(machine.slice(), step.moves[index].1), size * 0.7, Role::Active.wash())
            }
            None => sketch.cell(place, "", 12.0, Role::Muted.outline().faint()),
        }
        .tip(slice_name(machine.slice()));
        place
    };
    machines.iter().enumerate().map(cell).collect()
}

/// Draws a machine with its title on the side of the byte, and returns the chip that its wire ends at.
fn draw_machine(
    sketch: &mut Sketch,
    step: &Step,
    anatomies: &[Anatomy],
    index: usize,
    panel: Rect,
    above: bool,
) -> Rect {
    let machine = &step.group.machines()[index];
    let anatomy = &anatomies[index];
    let (_, letter, _) = step.moves[index];
    let (title, frame) = match above {
        true => (panel.cut_top(panel.height - TITLE, 0.0).1, panel.cut_top(panel.height - TITLE, 0.0).0),
        false => panel.cut_top(TITLE, 0.0),
    };
    let select = Selection { group: step.number, machine: index, state: None }.action();
    sketch.rect(panel, Role::Muted.outline().faint());
    let name = slice_name(machine.slice());
    let letter = binary(machine.slice(), letter);
    let chip = Rect::around(title.centre(), text_width(&letter, 12.0, true) + 10.0, TITLE);
    sketch
        .text(title.point(0.0, 0.5) + at(7.0, 0.0), &name, 11.5, Role::Plain.outline().lit(true))
        .start()
        .on_click(select, format!("Show the machine for {name} beside the trie"));
    let states = fitted(&counted(machine.state_count(), "state"), title.right() - chip.right() - 8.0, 11.0, false);
    sketch
        .text(title.point(1.0, 0.5) - at(6.0, 0.0), states, 11.0, Role::Muted)
        .end()
        .tip(format!("The group's ordinary trie has {}", counted(step.group.trie().state_count(), "state")));
    match step.byte {
        Some(_) => drop(sketch.cell(chip, letter, 12.0, Role::Active.wash()).moving(Motion::Appear(0.2))),
        None => drop(sketch.rect(chip, Role::Muted.outline().faint())),
    }

    overview::draw(sketch, step, anatomy, index, frame.inset(2.0, 2.0));
    chip
}

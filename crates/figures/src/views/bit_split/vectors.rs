//! The partial-match vectors stacked over their AND, one column a keyword.

use super::scan::Step;
use super::{scope, slice_name};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::words::{fitted, spell, text_width};
use acscope_engines::Engine;
use acscope_engines::bit_split::VECTORS;
use acscope_engines::print::grouped;

const MOST_COLUMNS: usize = 16;
const LABELS: f32 = 112.0;
const KEY_ROW: f32 = 15.0;

fn names(step: &Step, members: std::ops::Range<usize>) -> Vec<String> {
    step.group.members()[members].iter().map(|&id| spell(&step.engine.keywords().get(id).bytes, 40)).collect()
}

/// The width of a column that is headed by its keyword, if all fit.
fn named_width(step: &Step, room: f32) -> Option<f32> {
    let count = step.group.members().len();
    let widest =
        names(step, 0..count.min(MOST_COLUMNS)).iter().map(|name| text_width(name, 12.0, true)).fold(30.0, f32::max);
    (count <= MOST_COLUMNS && (widest + 10.0) * count as f32 <= room).then(|| (room / count as f32).min(widest + 30.0))
}

fn row_height(step: &Step, area: Rect) -> f32 {
    (area.height * 0.27 / step.moves.len() as f32).clamp(13.5, 22.0)
}

/// The height that it takes of `area`.
pub fn height(step: &Step, area: Rect, narrow: bool) -> f32 {
    let table = row_height(step, area) * (step.moves.len() + 2) as f32 + 12.0;
    let key = step.group.members().len().min(MOST_COLUMNS).div_ceil(2) as f32 * KEY_ROW + 20.0;
    match named_width(step, area.width - LABELS) {
        Some(_) => table,
        None if narrow => table + key + 6.0,
        None => table.max(key),
    }
}

pub fn draw(sketch: &mut Sketch, step: &Step, area: Rect, narrow: bool) {
    let members = step.group.members();
    let machines = step.group.machines();
    let count = members.len().min(MOST_COLUMNS);
    let named = named_width(step, area.width - LABELS);
    let favourite = step.agreed.first().and_then(|id| members.iter().position(|member| member == id));
    let first = favourite.unwrap_or_else(|| step.favourite()).saturating_sub(count / 2).min(members.len() - count);
    let key_rows = count.div_ceil(2);
    let labels = if narrow && named.is_none() { 54.0 } else { LABELS };
    let room = if narrow { area.width } else { area.width * 0.6 } - labels;
    let column = named.unwrap_or((room / count as f32).min(30.0));
    let table_height = area.height - if narrow && named.is_none() { key_rows as f32 * KEY_ROW + 26.0 } else { 0.0 };
    let row = ((table_height - 12.0) / (machines.len() + 2) as f32).min(24.0);
    let font = (row * 0.76).clamp(11.0, 13.0);
    let left = labels + if named.is_some() { area.centre().x - (labels + column * count as f32) / 2.0 } else { area.x };
    let top = area.y + row + 4.0;
    let right = left + column * count as f32;
    let result = top + row * machines.len() as f32 + 4.0;

    for (line, index) in (0..machines.len()).rev().enumerate() {
        let y = top + (line as f32 + 0.5) * row;
        let state = step.state(index);
        let label = |sketch: &mut Sketch| {
            sketch.text(at(left - labels, y), slice_name(machines[index].slice()), font.min(11.5), Role::Plain).start();
            if labels == LABELS {
                sketch.text(at(left - 6.0, y), format!("state {state}"), font.min(11.5), Role::Active).end();
            }
        };
        sketch.group(label).about(Subject::State(&scope(step.number, index), state));
    }
    sketch
        .text(at(left - labels, area.y + row / 2.0 + 1.0), "Vectors", 11.5, Role::Muted)
        .start()
        .about(Subject::Table(VECTORS));
    sketch.line(Path::through(&[at(left - labels, result - 2.0), at(right, result - 2.0)]), Role::Plain);
    let (word, role) = if step.engine.is_broken() { ("no AND", Role::Wrong) } else { ("AND", Role::Plain) };
    sketch.text(at(left - labels, result + row / 2.0 + 2.0), word, 11.5, role.outline().lit(true)).start();

    for (place, name) in names(step, first..first + count).iter().enumerate() {
        let member = first + place;
        let x = left + place as f32 * column;
        let id = members[member];
        let cell = |y: f32, height: f32| rect(x, y, column, height).inset(1.0, 0.5);
        let agreed = step.agreed.contains(&id);
        let ink = if agreed { Role::Match.outline().lit(true) } else { Role::Plain.outline() };
        let heading = if named.is_some() { name.clone() } else { (place + 1).to_string() };
        let size = if named.is_some() { 12.0 } else { 11.0 };
        sketch.mono(cell(area.y, row + 2.0).centre(), heading, size, ink).about(Subject::Keyword(id)).tip(name);
        for (line, index) in (0..machines.len()).rev().enumerate() {
            let place = cell(top + line as f32 * row, row);
            match step.votes(index, member) {
                true => sketch
                    .cell(place, "1", font, if agreed { Role::Match.wash() } else { Role::Ram.wash() })
                    .moving(Motion::Appear(0.6)),
                false => sketch.cell(place, "0", font, Role::Muted.wash().bare()),
            };
        }
        let unanimous = (0..machines.len()).all(|index| step.votes(index, member));
        let style = match (agreed, unanimous) {
            (true, true) => Role::Match.solid(),
            (true, false) => Role::Wrong.solid(),
            (false, _) => Role::Muted.outline().faint(),
        };
        sketch.cell(cell(result + 1.0, row + 3.0), u8::from(agreed), font, style).about(Subject::Keyword(id)).tip(name);
    }
    if named.is_none() {
        let key = match narrow {
            true => area.cut_top(table_height, 6.0).1,
            false => area.cut_left(right - area.x, 16.0).1,
        };
        draw_key(sketch, step, key, first..first + count);
    }
}

/// The keywords of the numbered columns.
fn draw_key(sketch: &mut Sketch, step: &Step, area: Rect, shown: std::ops::Range<usize>) {
    let members = step.group.members();
    let remark = match shown.len() < members.len() {
        true => format!("{} to {} of {}", grouped(shown.start + 1), grouped(shown.end), grouped(members.len())),
        false => String::new(),
    };
    let area = sketch.heading(area, &format!("Keywords{}", step.whose()), &remark);
    let rows = shown.len().div_ceil(2);
    let width = area.width / 2.0;
    let height = (area.height / rows as f32).min(22.0);
    for (place, (name, &id)) in names(step, shown.clone()).iter().zip(&members[shown]).enumerate() {
        let corner = at(area.x + (place / rows) as f32 * width, area.y + ((place % rows) as f32 + 0.5) * height);
        let ink = if step.agreed.contains(&id) { Role::Match.outline().lit(true) } else { Role::Plain.outline() };
        let entry = |sketch: &mut Sketch| {
            sketch.mono(corner + at(20.0, 0.0), fitted(name, width - 24.0, 11.0, true), 11.0, ink).start();
            sketch.mono(corner + at(14.0, 0.0), place + 1, 11.0, Role::Muted).end();
        };
        sketch.group(entry).about(Subject::Keyword(id)).tip(name);
    }
}

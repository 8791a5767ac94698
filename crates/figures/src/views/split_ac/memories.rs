//! The datapath's three memories, each around the row that the step reads.

use super::grid::{Grid, Part, window};
use super::scan::Step;
use super::{binary, scope};
use crate::geometry::Rect;
use crate::palette::Role;
use crate::shape::Subject;
use crate::sketch::Sketch;
use crate::words::glyph;
use acscope_engines::StateId;
use acscope_engines::print::{counted, grouped};
use acscope_engines::split_ac::{CAM_DATA, CAM_TAGS, Route, STATE_TABLE, TRANSLATION};

/// Up to this many bits, parts of a state are written in binary.
pub const BINARY_BITS: u64 = 8;

/// Some of a state's bits.
pub fn state_bits(step: &Step, value: u32, bits: u64) -> String {
    if step.machine.widths().state_bits() <= BINARY_BITS { binary(value, bits) } else { value.to_string() }
}

fn shape((rows, width): (u64, u64)) -> String {
    format!("{} × {}", grouped(rows), counted(width, "bit"))
}

pub fn draw_translation(sketch: &mut Sketch, step: &Step, area: Rect) {
    let used = step.machine.frequencies();
    let widths = step.machine.widths();
    let codes = step.machine.tables().translation();
    let titles = ("Translation", &*shape(widths.translation()));
    let grid = Grid::open(sketch, area, Role::Ram, titles, &[TRANSLATION], step.byte.is_some());
    let shares = [1.15, 1.0, 1.0];
    grid.header(sketch, &shares, &["byte", "table", "CAM"].map(|label| (label.into(), false)));
    let read = step
        .byte
        .map(|byte| used.iter().position(|used| used.byte == step.engine.naming().fold(byte)).unwrap_or(used.len()));
    for (line, place) in window(used.len() + 1, read.unwrap_or(0), grid.capacity()).enumerate() {
        let byte = used.get(place).map(|used| used.byte);
        let row = byte.map(|byte| codes[usize::from(byte)]).unwrap_or_default();
        let part = |code: u16| match read == Some(place) {
            true if code > 0 => Part::Read,
            true => Part::Near,
            false => Part::Idle,
        };
        let cam = if widths.infrequent > 0 { row.cam.to_string() } else { "–".into() };
        let cells = [
            (byte.map_or("other".into(), glyph), part(0)),
            (row.table.to_string(), part(row.table)),
            (cam, part(row.cam)),
        ];
        grid.row(sketch, line, &shares, &cells, byte.map(Subject::Byte));
    }
}

pub fn draw_state_table(sketch: &mut Sketch, step: &Step, area: Rect) {
    let machine = step.machine;
    let widths = step.machine.widths();
    let code = step.codes().map(|codes| usize::from(codes.table));
    let titles = ("State table", &*shape(widths.state_table()));
    let grid = Grid::open(sketch, area, Role::Ram, titles, &[STATE_TABLE], step.route == Some(Route::Table));
    let least = 12.0 + 7.5 * widths.states.to_string().len().max(3) as f32;
    let columns = window(1 << widths.code_bits(), code.unwrap_or(0), (grid.body().width / least - 1.2) as usize);
    let shares = Vec::from_iter([1.2].into_iter().chain(columns.clone().map(|_| 1.0)));
    let label = |column: usize| match column.checked_sub(1).filter(|&place| place < widths.frequent) {
        Some(place) => format!("{column} {}", glyph(machine.frequencies()[place].byte)),
        None => column.to_string(),
    };
    let labels = columns.clone().map(|column| (label(column), code == Some(column)));
    grid.header(sketch, &shares, &Vec::from_iter([("state".into(), false)].into_iter().chain(labels)));
    for (line, row) in window(1 << widths.state_bits(), step.from.index(), grid.capacity()).enumerate() {
        let state = StateId::at(row);
        let addressed = code.is_some() && row == step.from.index();
        let part = |column: Option<usize>| match addressed {
            true if column == code && step.route == Some(Route::Table) => Part::Read,
            true => Part::Near,
            false => Part::Idle,
        };
        let words =
            columns.clone().map(|column| (machine.tables().read(state, column as u16).to_string(), part(Some(column))));
        let cells = Vec::from_iter([(format!("{state}:"), part(None))].into_iter().chain(words));
        let scope = scope(step.number);
        grid.row(
            sketch,
            line,
            &shares,
            &cells,
            machine.original(state).map(|original| Subject::State(&scope, original)),
        );
    }
}

pub fn draw_cam(sketch: &mut Sketch, step: &Step, area: Rect) {
    let machine = step.machine;
    let widths = step.machine.widths();
    let entries = step.machine.tables().cam();
    let hit = step.route.and_then(Route::entry);
    let code = step.codes().map_or(0, |codes| codes.cam);
    let remark = match entries.len() {
        0 => "empty".into(),
        count => format!("{} × ({} + {}) bits", grouped(count), widths.cam_tags().1, widths.cam_data().1),
    };
    let grid = Grid::open(sketch, area, Role::Cam, ("CAM", &remark), &[CAM_TAGS, CAM_DATA], code > 0);
    if entries.is_empty() {
        sketch.text(grid.body().centre(), "Every byte is frequent.", 11.5, Role::Muted);
        return;
    }
    let shares = [1.5, 1.1, 0.35, 1.0, 1.05];
    grid.header(sketch, &shares, &["lower", "code", "", "upper", "next"].map(|label| (label.into(), false)));
    let lower = step.from.0 & ((1 << widths.lower_bits()) - 1);
    let sought = entries.partition_point(|entry| (entry.lower, entry.code) < (lower, code));
    for (line, place) in window(entries.len(), sought, grid.capacity()).enumerate() {
        let entry = entries[place];
        let is_hit = hit == Some(place);
        let tag = |fits: bool| {
            if is_hit {
                Part::Read
            } else if fits && code > 0 {
                Part::Near
            } else {
                Part::Idle
            }
        };
        let data = if is_hit { Part::Near } else { Part::Idle };
        let byte = machine.frequencies()[widths.frequent + usize::from(entry.code) - 1].byte;
        let upper =
            if widths.upper_bits() == 0 { "–".into() } else { state_bits(step, entry.upper, widths.upper_bits()) };
        let cells = [
            (state_bits(step, entry.lower, widths.lower_bits()), tag(entry.lower == lower)),
            (format!("{} {}", entry.code, glyph(byte)), tag(entry.code == code)),
            ("›".into(), data),
            (upper, data),
            (entry.next.to_string(), data),
        ];
        let scope = scope(step.number);
        let owner = step.original(StateId(entry.upper << widths.lower_bits() | entry.lower));
        grid.row(sketch, line, &shares, &cells, Some(Subject::State(&scope, owner)));
    }
}

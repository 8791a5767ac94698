//! The Bloom arrays, and how the strings' heads fill them.

use super::names;
use crate::geometry::{Rect, rect};
use crate::palette::Role;
use crate::shape::Subject;
use crate::sketch::Sketch;
use crate::words::{fitted, glyph};
use acscope_engines::print::{counted, grouped};
use acscope_engines::regex::Regex;
use acscope_engines::regex::filter::Filter;
use acscope_engines::regex::ledger::{BLOOM_ARRAYS, FIRST_BYTES};

/// The least width of a bit.
const BIT: f32 = 4.5;
/// Lines of heads, and of first bytes.
const MOST_LINES: usize = 4;
const LINE: f32 = 22.0;

/// A row for each array, and of long arrays the stretch that holds `probed`.
pub fn arrays(sketch: &mut Sketch, filter: &Filter, probed: Option<usize>, area: Rect, size: f32) {
    let shown = filter.slots.len().min(1 << ((area.width / BIT) as usize).max(1).ilog2());
    let first = probed.unwrap_or(0) / shown * shown;
    let (title, grid) = area.cut_top(size + 6.0, 1.0);
    let caption = match probed {
        Some(slot) => format!("Bloom arrays: bit {} of {}", grouped(slot), grouped(filter.slots.len())),
        None if shown < filter.slots.len() => {
            format!("Bloom arrays: {shown} of {}", counted(filter.slots.len(), "bit"))
        }
        None => format!("{} Bloom arrays of {}", filter.arrays(), counted(filter.slots.len(), "bit")),
    };
    let drawn = sketch.text(title.point(0.0, 0.5), fitted(&caption, title.width, size, false), size, Role::Muted);
    drawn.start().about(Subject::Table(BLOOM_ARRAYS));
    let across = grid.width / shown as f32;
    let down = (grid.height / filter.arrays() as f32).min(size * 1.6);
    for (column, &bits) in filter.slots[first..].iter().take(shown).enumerate() {
        let x = grid.x + column as f32 * across;
        for array in 0..filter.arrays() {
            let style = if bits >> array & 1 == 1 { Role::Ram.solid() } else { Role::Ram.wash() };
            sketch.rect(rect(x, grid.y + array as f32 * down, across, down).inset(0.5, down * 0.08), style.bare());
        }
    }
    if let Some(slot) = probed {
        let column = rect(grid.x + (slot - first) as f32 * across, grid.y, across, down * filter.arrays() as f32);
        sketch.rect(column.inset(-1.5, -1.0), Role::Active.outline().clear().lit(true));
    }
}

/// Each head cut into its blocks, with the bit that each sets; the arrays; and the tables of first bytes. Returns the
/// room under them.
pub fn draw_heads(sketch: &mut Sketch, engine: &Regex, mut area: Rect) -> Rect {
    let filter = engine.filter();
    let graphs = engine.graphs();
    if !filter.hashed.is_empty() {
        let remark =
            format!("the block at offset j of a head sets a bit in array j; {}", counted(filter.hashed.len(), "head"));
        area = sketch.heading(area, "Heads", &remark);
        for head in filter.hashed.iter().take(MOST_LINES) {
            let (line, rest) = area.cut_top(LINE - 2.0, 2.0);
            let width = (line.width / (filter.arrays() + 1) as f32).min(130.0);
            let text = |bytes: &[u8]| bytes.iter().copied().map(glyph).collect::<String>();
            sketch.cell(rect(line.x, line.y, width - 3.0, line.height), text(head), 12.0, Role::Plain.wash().bare());
            for (array, block) in head.windows(filter.block).enumerate() {
                let place = rect(line.x + (array + 1) as f32 * width, line.y, width - 3.0, line.height);
                let drawn =
                    sketch.cell(place, format!("{}→{}", text(block), filter.slot(block)), 12.0, Role::Ram.wash());
                drawn.tip(format!("Sets bit {} of array {array}", filter.slot(block)));
            }
            area = rest;
        }
        let (place, rest) = area.cut_top((22.0 + 11.0 * filter.arrays() as f32).min(100.0), 8.0);
        arrays(sketch, filter, None, place.inset(0.0, 2.0), 11.5);
        area = rest;
    }
    let has_table = |graph: &usize| filter.heads[*graph].first_bytes.count() > 0;
    let short: Vec<usize> = super::board::in_order(graphs).into_iter().filter(has_table).collect();
    if short.is_empty() {
        return area;
    }
    area = sketch.heading(area, "First bytes", "of strings that are shorter than the window, or hold a class");
    let columns = (area.width / 130.0).max(1.0) as usize;
    for row in short.chunks(columns).take(MOST_LINES / 2) {
        let (mut line, rest) = area.cut_top(LINE - 3.0, 3.0);
        for &graph in row {
            let (place, later) = line.cut_left(area.width / columns as f32 - 8.0, 8.0);
            let (name, table) = place.cut_left(44.0, 2.0);
            let bytes = names::class(&filter.heads[graph].first_bytes);
            sketch.cell(name, graphs.graphs[graph].name, 12.0, Role::Plain.wash().bare());
            sketch.cell(table, &bytes, 12.0, Role::Ram.wash()).about(Subject::Table(FIRST_BYTES)).tip(bytes);
            line = later;
        }
        area = rest;
    }
    area.cut_top(2.0, 2.0).1
}

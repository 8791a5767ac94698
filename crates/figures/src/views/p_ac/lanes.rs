//! All pipelines at once: each one's part of the text and its threads, and the copy of the tables that it reads.

use super::cycle::Cycle;
use super::datapath::{draw_thread, throughput, wire};
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::Subject;
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::glyph;
use acscope_engines::p_ac::ledger::{COPIES, STAGE_ENTRIES};
use acscope_engines::print::grouped;
use std::ops::Range;

/// The least width of a byte that is written in its place.
const BYTE_WIDTH: f32 = 9.0;
const LEAST_STAGE: f32 = 30.0;

/// Draws the picture, and returns its size.
pub fn draw(sketch: &mut Sketch, shown: &Cycle, text: &[u8], canvas: &Canvas) -> (f32, f32) {
    let (count, k, room) = (shown.moment.before.len(), shown.k(), canvas.area);
    let width = room.width.max(150.0 + LEAST_STAGE * k as f32);
    let height = room.height.max(100.0 + 58.0 * count as f32);
    let keys = [
        (Key::Box(Role::Goto.wash()), "its own part"),
        (Key::Box(Role::Muted.wash()), "overlap, read twice"),
        (Key::Box(Role::Active.wash()), "thread"),
        (Key::Box(Role::Match.solid()), "keyword"),
    ];
    let area = sketch.legend(rect(10.0, 4.0, width - 20.0, height - 8.0), &keys);
    let area = sketch.heading(area, "All pipelines", &throughput(shown));
    let pitch = (area.height / count as f32).min(130.0);
    let (tables, rows) = area.cut_left(if canvas.is_narrow() { 52.0 } else { 84.0 }, 24.0);
    for index in 0..count {
        let cycle = Cycle::new(shown.engine, shown.moment, index);
        let row = rect(rows.x, rows.y + index as f32 * pitch, rows.width, pitch).inset(0.0, pitch * 0.09);
        let (part, registers) = row.cut_top(row.height * 0.42, row.height * 0.06);
        draw_part(sketch, &cycle, text, part);
        draw_stages(sketch, &cycle, registers);
        let port = [at(tables.right(), registers.centre().y), registers.point(0.0, 0.5) - at(2.0, 0.0)];
        wire(sketch, &port, cycle.byte().map(|_| (Role::Ram, 0.2)));
        if index % 2 == 0 {
            let place = rect(tables.x, row.y, tables.width, row.height + pitch * (count.min(2) - 1) as f32);
            let (name, line) =
                if index == 0 { ("tables".into(), STAGE_ENTRIES) } else { (format!("copy {}", index / 2), COPIES) };
            sketch
                .cell(place, name, 12.0, Role::Ram.wash())
                .about(Subject::Table(line))
                .tip("A memory has two ports, so it serves two pipelines");
        }
    }
    (width, height)
}

/// The whole text across the row, with what this pipeline reads of it.
fn draw_part(sketch: &mut Sketch, cycle: &Cycle, text: &[u8], row: Rect) {
    let (span, own) = (cycle.after.span.clone(), cycle.after.reports_after);
    let scale = (row.width / text.len().max(1) as f32).min(40.0);
    let place = |bytes: Range<usize>| {
        rect(row.x + bytes.start as f32 * scale, row.y, (bytes.len() as f32 * scale).max(2.0), row.height)
    };
    sketch.rect(place(0..text.len()), Role::Muted.outline().faint());
    if span.is_empty() {
        return;
    }
    let tip = format!(
        "Pipeline {} reports the matches that end after {}, up to {}",
        cycle.index + 1,
        grouped(own),
        grouped(span.end)
    );
    sketch.rect(place(own..span.end), Role::Goto.wash()).tip(tip);
    if own > span.start {
        sketch.rect(place(span.start..own), Role::Muted.wash()).tip("A keyword may start here and end in this part");
    }
    let head = cycle.byte().map(|_| cycle.before.place.offset);
    if let Some(offset) = head {
        sketch.rect(place(offset..offset + 1), Role::Active.solid());
    }
    for offset in span.take_while(|_| scale >= BYTE_WIDTH) {
        let style = if head == Some(offset) { Role::Active.solid() } else { Role::Plain.outline() };
        sketch.mono(
            place(offset..offset + 1).centre(),
            glyph(text[offset]),
            (scale * 0.9).clamp(11.0, row.height.max(16.0) * 0.7),
            style,
        );
    }
}

fn draw_stages(sketch: &mut Sketch, cycle: &Cycle, row: Rect) {
    let (label, stages) = row.cut_left(if row.width > 420.0 { 76.0 } else { 16.0 }, 4.0);
    let name = format!("{}{}", if label.width > 16.0 { "pipeline " } else { "" }, cycle.index + 1);
    sketch.text(label.point(0.0, 0.5), name, 12.0, Role::Muted).start();
    let pitch = (stages.width / cycle.k() as f32).min(170.0);
    for stage in 1..=cycle.k() {
        let place = rect(stages.x + (stage - 1) as f32 * pitch, stages.y, pitch - 4.0, stages.height);
        sketch.rect(place, Role::Muted.wash().faint()).tip(format!("Stage {stage} of pipeline {}", cycle.index + 1));
        draw_thread(sketch, cycle, stage, place, (place.height * 0.5).clamp(11.0, 20.0));
    }
}

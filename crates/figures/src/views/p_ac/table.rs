//! The cycle-by-stage table, in which a thread is a diagonal.

use super::cycle::Cycle;
use super::datapath::{Columns, draw_thread};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Motion};
use crate::sketch::Sketch;
use crate::words::glyph;
use acscope_engines::p_ac::PAc;
use acscope_engines::timeline::Moment;

/// Cycles that are replayed for it.
pub const MOST_ROWS: u64 = 24;

/// Draws as many of the last cycles of `history` as fit, for the pipeline of `now`.
pub fn draw(sketch: &mut Sketch, now: &Cycle, history: &[Moment<PAc>], columns: &Columns, area: Rect) {
    let scale = columns.scale;
    let head = area.y + 8.0;
    let gutter = columns.cell(0, 0.0, 0.0);
    let number_x = gutter.x + gutter.width * 0.24;
    let byte_x = gutter.x + gutter.width * 0.8;
    sketch.text(at(number_x, head), "cycle", 11.0, Role::Muted);
    sketch.text(at(byte_x, head), "byte", 11.0, Role::Muted);
    for stage in 1..=columns.k {
        let title = if columns.pitch > 55.0 { format!("stage {stage}") } else { stage.to_string() };
        sketch.text(at(columns.cell(stage, 0.0, 0.0).centre().x, head), title, 11.0, Role::Muted);
    }
    let top = head + 10.0;
    let rule = Role::Muted.outline().faint();
    sketch.line(Path::through(&[at(columns.left, top - 1.0), at(columns.right(), top - 1.0)]), rule);

    let count = (((area.bottom() - top) / (21.0 * scale)) as usize).clamp(1, MOST_ROWS as usize);
    let height = ((area.bottom() - top) / count as f32).min(26.0 * scale);
    let rows = &history[history.len().saturating_sub(count).max(usize::from(history[0].step == 0))..];
    let place = |row: usize, stage: usize| {
        let cell = columns.cell(stage, top + row as f32 * height, height);
        Rect::around(cell.centre(), cell.width.min((26.0 + stage as f32 * 16.0) * scale), height - 4.0)
    };
    if rows.is_empty() {
        let middle = at((columns.left + columns.right()) / 2.0, top + height);
        sketch.text(middle, "Each cycle adds a row; a thread is a diagonal.", 12.0, Role::Muted);
    }
    let cycles = || rows.iter().map(|moment| Cycle::new(now.engine, moment, now.index)).enumerate();
    for (row, cycle) in cycles() {
        let step = cycle.moment.step;
        let band = rect(columns.left, top + row as f32 * height, columns.right() - columns.left, height);
        let style = if step == now.moment.step { Role::Plain.wash().bare() } else { Role::Plain.outline().bare() };
        sketch.rect(band, style).on_click(Action::Step(step), format!("Go to cycle {step}"));
        // Long numbers keep their last digits, which are the ones that change.
        let number = super::names::ending(&step.to_string(), gutter.width * 0.62, 11.0 * scale);
        sketch.mono(at(number_x, band.centre().y), number, 11.0 * scale, Role::Muted);
        let byte = cycle.byte().map_or(if cycle.is_stalled() { "⋯" } else { "" }.into(), glyph);
        sketch.mono(
            at(byte_x, band.centre().y),
            byte,
            13.0 * scale,
            Role::Plain.outline().lit(step == now.moment.step),
        );
    }
    for (row, cycle) in cycles().take(rows.len().saturating_sub(1)) {
        for stage in (0..columns.k).filter(|&stage| cycle.lookup(stage).flatten().is_some()) {
            let from =
                if stage == 0 { at(byte_x + 8.0, place(row, 0).centre().y) } else { place(row, stage).point(1.0, 0.5) };
            let style = if stage == 0 { Role::Active.outline().faint() } else { Role::Active.outline() };
            sketch.line(Path::through(&[from, place(row + 1, stage + 1).point(0.0, 0.5)]), style);
        }
    }
    for (row, cycle) in cycles() {
        let threads = sketch.group(|sketch| {
            for stage in 1..=columns.k {
                let cell = place(row, stage);
                draw_thread(sketch, &cycle, stage, cell, 12.0 * scale);
                if stage > 0 && cycle.lookup(stage) == Some(None) && columns.pitch > cell.width + 14.0 {
                    sketch.text(cell.point(1.0, 0.5) + at(7.0, 0.0), "×", 14.0, Role::Wrong);
                }
            }
        });
        if row + 1 == rows.len() {
            threads.moving(Motion::Appear(0.2));
        }
    }
}

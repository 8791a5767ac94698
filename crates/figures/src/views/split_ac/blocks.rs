//! The tables packed into 18-Kibit blocks, with one block enlarged to show its two ports.

use super::grid::window;
use super::scan::Step;
use super::{MACHINE, stage};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Style, Subject};
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::fitted;
use acscope_engines::print::{counted, grouped};
use acscope_engines::split_ac::blocks::{Block, DEVICE_BLOCKS, LINE_BITS, LINES, Memory, Piece};
use acscope_engines::split_ac::{STATE_TABLE, TRANSLATION};

/// The display option for the enlarged block.
const BLOCK: &str = "block";
const MOST_BLOCKS: usize = 640;
/// The least height of a piece in the enlarged block, so that its label fits.
const LABEL: f32 = 14.0;

fn percent(block: &Block) -> u64 {
    (block.bits() as f64 * 100.0 / (u64::from(LINES) * LINE_BITS) as f64).round() as u64
}

fn style(step: &Step, piece: &Piece) -> Style {
    match piece.machine {
        machine if machine == step.number => Role::Active.solid(),
        machine if step.runs(machine) => Role::Ram.solid(),
        _ => Role::Ram.wash(),
    }
}

/// The part of a block's width that a piece's words fill.
fn filled(piece: &Piece) -> f32 {
    (piece.words_per_line.min(piece.words) * piece.width) as f32 / LINE_BITS as f32
}

/// Draws it, and returns its height.
pub fn draw(sketch: &mut Sketch, step: &Step, canvas: &Canvas) -> f32 {
    let whole = stage(canvas, 720.0);
    let packing = step.engine.packing();
    let keys = [
        (Key::Box(Role::Active.solid()), "this machine"),
        (Key::Box(Role::Ram.solid()), "enabled"),
        (Key::Box(Role::Ram.wash()), "off"),
        (Key::Box(Role::Muted.outline().faint()), "empty"),
    ];
    let area = sketch.legend(whole.inset(10.0, 4.0), &keys);
    let blocks = packing.blocks();
    let (field, detail) =
        if canvas.is_narrow() { area.cut_top(330.0, 10.0) } else { area.cut_left(area.width * 0.56, 18.0) };
    let holds_machine = |&number: &usize| blocks[number].pieces.iter().any(|piece| piece.machine == step.number);
    let followed = (0..blocks.len()).filter(holds_machine).max_by_key(|&number| blocks[number].pieces.len());
    let pinned = step.display.pinned(BLOCK, blocks.len());
    let chosen = pinned.or(followed).unwrap_or(0);

    let title = format!("{}, {:.0}% full", counted(blocks.len(), "block"), packing.fullness() * 100.0);
    let field = sketch.heading(field, &title, &format!("the paper's device has {DEVICE_BLOCKS}"));
    let shown = window(blocks.len(), chosen, MOST_BLOCKS);
    let (field, foot) = field.cut_top(field.height - if shown.len() < blocks.len() { 18.0 } else { 2.0 }, 0.0);
    if shown.len() < blocks.len() {
        sketch
            .text(
                foot.point(0.0, 0.5),
                format!("Blocks {} to {}", grouped(shown.start + 1), grouped(shown.end)),
                11.0,
                Role::Muted,
            )
            .start();
    }
    let columns = ((shown.len() as f32 * 1.5 * field.width / field.height).sqrt().ceil() as usize).max(3);
    let width = field.width / columns as f32;
    let height = (field.height / shown.len().div_ceil(columns) as f32).min(width * 1.6);
    for (place, number) in shown.enumerate() {
        let gap = (width * 0.12).max(2.5);
        let outline = rect(
            field.x + (place % columns) as f32 * width + 1.0,
            field.y + (place / columns) as f32 * height + 1.0,
            width - gap,
            height - gap,
        );
        let action =
            Action::set_display(BLOCK, if pinned == Some(number) { String::new() } else { (number + 1).to_string() });
        let frame = if number == chosen { Role::Plain.outline().lit(true) } else { Role::Muted.outline().faint() };
        sketch
            .rect(outline, frame)
            .on_click(action.clone(), format!("Block {}, {}% full", number + 1, percent(&blocks[number])));
        // Neighbours that look alike are drawn as one where the lines between them would not be seen.
        let alike = |one: &Piece, other: &Piece| height < 60.0 && style(step, one) == style(step, other);
        for run in blocks[number].pieces.chunk_by(alike).take(if height < 60.0 { 4 } else { usize::MAX }) {
            let inner = outline.inset(gap * 0.3, gap * 0.3);
            let lines = run.iter().map(|piece| piece.lines).sum::<u32>() as f32;
            let share = run.iter().map(|piece| filled(piece) * piece.lines as f32).sum::<f32>() / lines;
            let corner = inner.point(0.0, run[0].first_line as f32 / LINES as f32);
            let band = rect(corner.x, corner.y, inner.width * share, (inner.height * lines / LINES as f32).max(1.5));
            sketch.rect(band, style(step, &run[0]).bare()).on_click(action.clone(), format!("Block {}", number + 1));
        }
    }
    draw_block(sketch, step, detail, chosen, &blocks[chosen]);
    whole.height
}

/// One block, with a label for each table and a wire to the port that reads it.
fn draw_block(sketch: &mut Sketch, step: &Step, area: Rect, number: usize, block: &Block) {
    let area = sketch.heading(
        area,
        &format!("Block {}", number + 1),
        &format!("{LINES} lines × {LINE_BITS} bits, {}% full", percent(block)),
    );
    let (ports, area) = area.cut_top(20.0, 6.0);
    let (area, foot) = area.cut_top(area.height - 34.0, 4.0);
    let body = area.inset(30.0, 0.0);
    sketch.rect(body, Role::Plain);
    let pieces = &block.pieces[..block.pieces.len().min((body.height / LABEL) as usize - 1)];
    // Small tables are stretched to hold their labels, and the rest share what is left.
    let is_small = |lines: u32| body.height * (lines as f32) < LABEL * 1.5 * LINES as f32;
    let small = pieces.iter().filter(|piece| is_small(piece.lines));
    let scale = (body.height - LABEL * small.clone().count() as f32)
        / (LINES - small.map(|piece| piece.lines).sum::<u32>()).max(1) as f32;
    let mut y = body.y;
    let rails = [area.x + 10.0, area.right() - 10.0];
    let mut taps = Vec::new();
    for piece in pieces {
        let height = if is_small(piece.lines) { LABEL } else { piece.lines as f32 * scale };
        let band = rect(body.x, y, body.width * filled(piece), height).inset(1.5, 0.75);
        let style = style(step, piece);
        let (name, table) = if piece.memory == Memory::Translation {
            ("translation", TRANSLATION)
        } else {
            ("state table", STATE_TABLE)
        };
        let set = &step.engine.sets()[step.engine.machines()[piece.machine].set()];
        let tip = format!(
            "Machine {} ({set}): {name}, {} × {}",
            piece.machine + 1,
            grouped(piece.words),
            counted(piece.width, "bit")
        );
        let draw = |sketch: &mut Sketch| {
            sketch.rect(band, style.bare());
            if height >= LABEL - 2.0 {
                let label = fitted(&format!("machine {}, {name}", piece.machine + 1), band.width - 6.0, 11.0, false);
                sketch.text(band.point(0.0, 0.5) + at(4.0, 0.0), label, 11.0, style).start();
            }
            if height > 50.0 && set.header().is_some() {
                sketch
                    .text(
                        band.point(0.0, 0.5) + at(4.0, 14.0),
                        fitted(&set.to_string(), band.width - 6.0, 11.0, false),
                        10.5,
                        style,
                    )
                    .start();
            }
        };
        sketch.group(draw).about(Subject::Table(table)).on_click(Action::set_display(MACHINE, piece.machine + 1), tip);
        taps.push((step.runs(piece.machine), piece.port, band.centre().y));
        y += height;
    }
    if pieces.len() < block.pieces.len() {
        sketch
            .text(
                at(body.x + 6.0, y + 7.0),
                format!("and {} more", block.pieces.len() - pieces.len()),
                10.5,
                Role::Muted,
            )
            .start();
    }
    taps.sort_by_key(|&(runs, ..)| runs);
    for (runs, port, y) in taps {
        let corners = [at([body.x, body.right()][port], y), at(rails[port], y), at(rails[port], ports.bottom() + 1.0)];
        sketch.line(
            Path::through(&corners),
            if runs { Role::Ram.outline().lit(true) } else { Role::Muted.outline().faint() },
        );
    }
    for (name, x) in [("port A", ports.x), ("port B", ports.right() - 54.0)] {
        sketch.cell(rect(x, ports.y, 54.0, ports.height), name, 11.0, Role::Plain.wash());
    }
    for (line, words) in ["A port reads one table a cycle, so tables", "share one only if no packet enables both."]
        .into_iter()
        .enumerate()
    {
        sketch.text(at(foot.centre().x, foot.y + 7.0 + 14.0 * line as f32), words, 11.0, Role::Muted);
    }
}

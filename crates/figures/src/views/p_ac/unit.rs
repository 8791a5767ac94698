//! The aggregation unit under the stages: shift buffer, caches, queue, CMT and the aggregation table.

use super::cycle::Cycle;
use super::datapath::{Columns, tail_cell, wire};
use super::names;
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::words::{fitted, spell};
use acscope_engines::p_ac::ledger::{AGGREGATION_ENTRIES, CMT_ENTRIES, QUEUE};
use acscope_engines::p_ac::plan::Segment;
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Engine, StateId};

const SEGMENT: Option<(Role, f32)> = Some((Role::Goto, 0.3));

fn key(cycle: &Cycle, state: StateId, segment: Segment) -> String {
    format!("{} + {}", names::aggregate(cycle.plan, state), names::thread(cycle.plan, segment))
}

/// One slot of the shift buffer. A state slides in from `pitch` to its left.
pub fn draw_slot(sketch: &mut Sketch, cycle: &Cycle, slot: usize, place: Rect, pitch: f32) {
    let state = cycle.before.buffer[slot];
    let size = (place.height * 0.5).max(11.0);
    sketch.rect(place, Role::Muted.wash().faint());
    if state == StateId::ROOT {
        sketch.mono(place.centre(), format!("B{slot}"), (size * 0.9).max(11.0), Role::Muted);
        return;
    }
    let is_read = cycle.request(slot).is_some() || slot == cycle.k() && cycle.aggregated().is_some();
    let name = names::aggregate(cycle.plan, state);
    let drawn = sketch.group(|sketch| tail_cell(sketch, place, &name, size, Role::Goto.wash().lit(is_read)));
    let drawn = drawn.about(Subject::State(names::AGGREGATION, state)).tip(format!("B{slot} holds “{name}”"));
    if !cycle.is_stalled() {
        drawn.moving(Motion::Slide(at(-pitch, 0.0)));
    }
}

/// Draws under the registers, which end at `top`, and returns the y below it.
pub fn draw(sketch: &mut Sketch, cycle: &Cycle, columns: &Columns, top: f32, is_narrow: bool) -> f32 {
    let k = columns.k;
    let scale = columns.scale;
    let slots = top + 10.0 * scale;
    let caches = top + 44.0 * scale;
    let boxes = top + 74.0 * scale;
    let span = rect(
        columns.left + columns.gutter * 0.3,
        boxes,
        columns.right() - columns.left - columns.gutter * 0.3,
        42.0 * scale,
    );
    // The aggregation table stands under the last stage, and is as wide as it can be without a wire crossing it.
    let last = columns.cell(k, boxes, span.height);
    let joiner = last.union(rect(span.right() - (span.width * 0.4).min(250.0 * scale), boxes, 1.0, span.height));
    let joiner = if k == 1 { last } else { joiner };
    let cmt = rect(span.x, boxes, joiner.x - span.x - 10.0, span.height);

    let slot_box = |stage: usize| {
        let column = columns.cell(stage, slots, 24.0 * scale);
        Rect { width: column.width - (column.width * 0.14).max(5.0), ..column }
    };
    for stage in 1..=k {
        let slot = slot_box(stage);
        let request = cycle.request(stage);
        let x = (slot.right() + columns.cell(stage, 0.0, 0.0).right()) / 2.0 + 1.0;
        let is_used = if stage == k { cycle.aggregated().is_some() } else { request.is_some() };
        let end = if stage == k { boxes } else { caches } - 1.0;
        let carries = SEGMENT.filter(|_| is_used);
        wire(sketch, &[at(x, top), at(x, end)], carries);
        wire(sketch, &[slot.point(0.5, 1.0), at(slot.centre().x, end)], carries);
        draw_slot(sketch, cycle, stage, slot, columns.pitch);
        if stage < k {
            let cache = columns.cell(stage, caches, 18.0 * scale);
            draw_cache(sketch, cycle, stage, cache);
            let from = cache.point(0.5, 1.0);
            let bend = cache.bottom() + 4.0;
            let entry = at(from.x.min(cmt.right() - 12.0), boxes - 1.0);
            let queued = request.filter(|(_, cached)| !cached).map(|_| (Role::Goto, 0.55));
            let route = [from, at(from.x, bend), at(entry.x, bend), entry];
            wire(sketch, &if entry.x < from.x { route.to_vec() } else { vec![from, entry] }, queued);
        }
    }
    let under = span.bottom() + 7.0;
    let side = columns.left + 6.0;
    let first = slot_box(1).point(0.0, 0.5) - at(1.0, 0.0);
    let back = [joiner.point(0.5, 1.0), at(joiner.centre().x, under), at(side, under), at(side, first.y), first];
    wire(sketch, &back, cycle.aggregated().filter(|(.., to)| *to != StateId::ROOT).map(|_| (Role::Goto, 0.7)));
    if k > 1 {
        sketch.text(at(first.x - 5.0, caches + 9.0 * scale), "caches", 11.0, Role::Muted).end();
        draw_cmt(sketch, cycle, cmt, is_narrow);
    }
    sketch.text(first - at(5.0, 10.0), "buffer", 11.0, Role::Muted).end();

    let lookup = cycle.aggregated().map(|(from, segment, to)| {
        (format!("{} → {}", key(cycle, from, segment), names::aggregate(cycle.plan, to)), Role::Goto)
    });
    let sizes = cycle.engine.dimensions();
    let entries = counted(sizes.wildcards.entries + sizes.edges.entries, "entry");
    draw_memory(sketch, joiner, ("Aggregation", &entries, AGGREGATION_ENTRIES), lookup);
    under + 2.0
}

fn draw_cache(sketch: &mut Sketch, cycle: &Cycle, stage: usize, place: Rect) {
    let cache = cycle.after.caches[stage];
    let is_hit = cycle.request(stage).is_some_and(|(_, cached)| cached);
    let text = if cache.state == StateId::ROOT { String::new() } else { key(cycle, cache.state, cache.segment) };
    let style = if is_hit { Role::Match.wash().lit(true) } else { Role::Muted.outline().faint() };
    sketch
        .group(|sketch| tail_cell(sketch, place, &text, place.height * 0.6, style))
        .about(Subject::Table(QUEUE))
        .tip(format!("Stage {stage}'s last request{}", if is_hit { ", which answers this one" } else { "" }));
}

fn draw_cmt(sketch: &mut Sketch, cycle: &Cycle, place: Rect, is_narrow: bool) {
    let pipeline = cycle.after;
    let lookup = cycle.served().map(|(request, answer)| {
        let word = answer.map_or("none".into(), |id| spell(&cycle.engine.keywords().get(id).bytes, 24));
        let role = if answer.is_some() { Role::Match } else { Role::Plain };
        (format!("{} → {word}", key(cycle, request.state, request.segment)), role)
    });
    let hits = grouped(pipeline.cache_hits);
    let asked = grouped(pipeline.requests);
    let remark = match is_narrow {
        true => format!("peak {}, {hits}/{asked} cached", pipeline.queue_peak),
        false => format!("{} waiting, peak {}; {hits} of {asked} cached", pipeline.queue.len(), pipeline.queue_peak),
    };
    draw_memory(sketch, place, ("CMT", &remark, CMT_ENTRIES), lookup);
    let room = ((place.width - 320.0) / 13.0).max(0.0) as usize;
    for (index, request) in pipeline.queue.iter().take(room).enumerate() {
        let chip = rect(place.right() - 17.0 - index as f32 * 13.0, place.y + 5.0, 11.0, 13.0);
        let tip = format!("Stage {} waits with {}", request.stage, key(cycle, request.state, request.segment));
        sketch
            .rect(chip, Role::Goto.wash())
            .about(Subject::Table(QUEUE))
            .tip(tip)
            .moving(Motion::Slide(at(-13.0, 0.0)));
    }
}

/// A memory with its title, a remark and its ledger line, and this cycle's lookup.
fn draw_memory(
    sketch: &mut Sketch,
    place: Rect,
    (title, remark, line): (&str, &str, &str),
    lookup: Option<(String, Role)>,
) {
    sketch
        .rect(place, if lookup.is_some() { Role::Ram.wash().lit(true) } else { Role::Ram.outline() })
        .about(Subject::Table(line));
    sketch.heading(place.inset(7.0, 3.0), title, remark);
    let size = place.height * 0.28;
    let spot = at(place.x + 7.0, place.y + place.height * 0.73);
    match lookup {
        Some((text, role)) => {
            let shown = names::ending(&text, place.width - 14.0, size);
            sketch.mono(spot, shown, size, role).start().tip(text).moving(Motion::Appear(0.55))
        }
        None => sketch.text(spot, fitted("idle", place.width, size, false), size, Role::Muted).start(),
    };
}

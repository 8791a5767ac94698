//! Long keywords: their segments, the shift buffer, the aggregation graph and the CMT.

use super::cycle::Cycle;
use super::datapath::tail_cell;
use super::graphs::{AggregationGraph, Showing, aggregation_legend};
use super::{names, unit};
use crate::geometry::{Rect, at, rect};
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::views::Canvas;
use crate::words::{fitted, spell, text_width};
use acscope_engines::p_ac::pipeline::Request;
use acscope_engines::p_ac::plan::{Condition, Plan};
use acscope_engines::print::counted;
use acscope_engines::{Engine, KeywordId, StateId};

const ROW: f32 = 24.0;

/// A keyword's segments in a row, from one that keeps segment `focus` in sight. They slide apart if `parting`.
pub fn draw_segments(
    sketch: &mut Sketch,
    (plan, keyword): (&Plan, KeywordId),
    (area, focus, parting): (Rect, usize, bool),
    style: impl Fn(usize) -> Style,
) {
    let segments = plan.segments(keyword);
    let size = area.height * 0.58;
    let gap = size * 0.35;
    let width = |index: usize| {
        (text_width(&names::thread(plan, segments[index]), size, true) + size * 0.8).min(area.width - 30.0)
    };
    let mut first = focus.min(segments.len() - 1);
    let mut used = 30.0;
    while first > 0 && used + width(first) + width(first - 1) + gap < area.width {
        used += width(first) + gap;
        first -= 1;
    }
    let mut x = area.x + if first > 0 { 14.0 } else { 0.0 };
    if first > 0 {
        sketch.text(at(area.x + 6.0, area.centre().y), "…", 12.0, Role::Muted);
    }
    for (index, &segment) in segments.iter().enumerate().skip(first) {
        let place = rect(x, area.y, width(index), area.height);
        if place.right() > area.right() - 12.0 {
            sketch.text(at(x + 4.0, area.centre().y), "…", 12.0, Role::Muted);
            break;
        }
        let drawn = sketch.group(|sketch| tail_cell(sketch, place, &names::thread(plan, segment), size, style(index)));
        let drawn = drawn.about(Subject::Keyword(keyword)).about(Subject::State(names::TRIE, segment));
        if parting {
            drawn.moving(Motion::Slide(at(-((index - first) as f32) * (gap + size * 0.8), 0.0)));
        }
        x = place.right() + gap;
    }
}

/// Draws the picture, and returns its size.
pub fn draw(sketch: &mut Sketch, cycle: &Cycle, canvas: &Canvas) -> (f32, f32) {
    let k = cycle.k();
    let room = canvas.area;
    if !cycle.aggregates() {
        sketch.text(room.centre() - at(0.0, 10.0), format!("No keyword is longer than k = {k},"), 14.0, Role::Muted);
        sketch.text(room.centre() + at(0.0, 10.0), "so there is nothing to aggregate.", 14.0, Role::Muted);
        return (room.width, room.height);
    }
    let height = if canvas.is_narrow() { room.height.max(620.0) } else { room.height.max(340.0) };
    let area = sketch.legend(Rect { height, ..room }.inset(10.0, 4.0), &aggregation_legend());
    let (buffer, rest) = area.cut_top(48.0, 4.0);
    let (frame, lists) = rest.cut_top(rest.height - if canvas.is_narrow() { 240.0 } else { 24.0 + 4.0 * ROW }, 4.0);
    let (words, entries) = match canvas.is_narrow() {
        true => lists.cut_top(lists.height / 2.0, 0.0),
        false => lists.cut_left(lists.width * 0.46, 16.0),
    };

    let row =
        sketch.heading(buffer, "Shift buffer", &format!("the aggregation states of the last {}", counted(k, "cycle")));
    let pitch = (row.width / k as f32).min(190.0);
    for slot in 1..=k {
        unit::draw_slot(sketch, cycle, slot, rect(row.x + (slot - 1) as f32 * pitch, row.y, pitch - 2.0, 24.0), pitch);
    }

    let joined = cycle.aggregated();
    let graph = cycle.plan.aggregation();
    let mut held: Vec<StateId> = cycle.before.buffer.iter().copied().filter(|&state| state != StateId::ROOT).collect();
    held.sort_by_key(|&state| std::cmp::Reverse(graph.depth(state)));
    let active = Vec::from_iter(joined.map(|(.., to)| to).or(cycle.served().map(|(request, _)| request.state)));
    let moves = Vec::from_iter(joined.map(|(from, segment, to)| {
        // A wildcard entry is the root's edge, whatever state it is taken from.
        let from = if graph.depth(to) == 1 { StateId::ROOT } else { from };
        let role = if graph.parent(to) == from { Role::Goto } else { Role::Failure };
        Move { from, to, role, label: names::thread(cycle.plan, segment) }
    }));
    let focus: Vec<StateId> = active.iter().chain(&held).copied().take(3).collect();
    let reported: Vec<KeywordId> = cycle.moment.matches.iter().map(|hit| hit.keyword).collect();
    let showing = Showing { involved: &held, reported: &reported, ..Showing::new(cycle.engine, &active) };
    let framing = Framing {
        frame,
        scope: names::AGGREGATION,
        focus: &focus,
        moves: &moves,
        compact: false,
        display: canvas.display,
    };
    let graph = AggregationGraph { showing, has_cross_edges: &|_| true, has_inherited: &|_| true };
    sketch.viewports.push(graph::draw(&graph, &framing));

    let followed = focus.first().copied().unwrap_or_default();
    draw_keywords(sketch, cycle, followed, words);
    draw_entries(sketch, cycle, followed, entries);
    (room.width, height)
}

/// The long keywords that go through `state`, with the segments that have been seen; then the first few others.
fn draw_keywords(sketch: &mut Sketch, cycle: &Cycle, state: StateId, area: Rect) {
    let plan = cycle.plan;
    let area = sketch.heading(area, "Long keywords in segments", "");
    let graph = plan.aggregation();
    let rows = (area.height / ROW) as usize;
    let mut near = Vec::new();
    let mut stack = vec![state];
    while let Some(below) = stack.pop().filter(|_| near.len() < rows) {
        near.extend(graph.own_outputs(below).iter().take(rows));
        stack.extend(graph.children(below).iter().take(rows).rev());
    }
    let others = cycle.engine.keywords().ids().filter(|&id| plan.segments(id).len() > 1 && !near.contains(&id));
    let mut shown: Vec<KeywordId> = near.iter().copied().chain(others).take(rows).collect();
    shown.sort_unstable();
    for (row, keyword) in shown.into_iter().enumerate() {
        let seen = if near.contains(&keyword) { graph.depth(state) } else { 0 };
        let is_found = cycle.moment.matches.iter().any(|hit| hit.keyword == keyword);
        let place = rect(area.x, area.y + row as f32 * ROW, area.width, ROW - 3.0);
        draw_segments(sketch, (plan, keyword), (place, seen, false), |index| match () {
            () if is_found => Role::Match.solid(),
            () if index < seen => Role::Active.wash(),
            () => Role::Plain.outline().faint(),
        });
    }
}

/// The CMT's entries for `state`, the one that answered first; then the first few others.
fn draw_entries(sketch: &mut Sketch, cycle: &Cycle, state: StateId, area: Rect) {
    let plan = cycle.plan;
    let count = counted(cycle.engine.dimensions().cmt.entries, "entry");
    let area = sketch.heading(area, "Conditional match table", &count);
    let served = cycle
        .served()
        .and_then(|(Request { state, segment, .. }, answer)| Some(Condition { state, segment, keyword: answer? }));
    let here = plan.conditions_at(state).map(|one| Condition { state, ..one });
    let others = plan.conditions().iter().copied().filter(|one| one.state != state);
    let listed = served.into_iter().chain(here.chain(others).filter(|&one| Some(one) != served));
    for (row, entry) in listed.take((area.height / ROW) as usize).enumerate() {
        let line = rect(area.x, area.y + row as f32 * ROW, area.width, ROW - 3.0);
        let (first, rest) = line.cut_left(line.width * 0.36, 14.0);
        let is_hit = Some(entry) == served;
        let (second, third) = rest.cut_left(line.width * 0.18, 20.0);
        let style = if entry.state == state { Role::Ram.wash().lit(is_hit) } else { Role::Ram.outline().faint() };
        sketch
            .group(|sketch| tail_cell(sketch, first, &names::aggregate(plan, entry.state), 12.0, style))
            .about(Subject::State(names::AGGREGATION, entry.state));
        sketch.text(first.point(1.0, 0.5) + at(7.0, 0.0), "+", 12.0, Role::Muted);
        tail_cell(sketch, second, &names::thread(plan, entry.segment), 12.0, style);
        sketch.text(second.point(1.0, 0.5) + at(10.0, 0.0), "→", 12.0, Role::Muted);
        let word = fitted(&spell(&cycle.engine.keywords().get(entry.keyword).bytes, 64), third.width - 8.0, 12.0, true);
        let style = if is_hit { Role::Match.solid() } else { Role::Match.wash().bare() };
        sketch.cell(third, word, 12.0, style).about(Subject::Keyword(entry.keyword));
    }
}

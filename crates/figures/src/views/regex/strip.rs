//! The bytes around the scan, with the pre-filter's bitmaps and the counters' ranges under the offsets they stand for.

use super::showing::Showing;
use super::{bloom, names};
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::views::Canvas;
use crate::words::{fitted, glyph, text_width};
use acscope_engines::regex::Regex;
use acscope_engines::regex::cursor::{Event, Queue};
use acscope_engines::regex::filter::{Query, Window};
use acscope_engines::regex::ledger::{FIRST_BYTES, QUEUES};
use acscope_engines::timeline::Moment;
use std::ops::Range;

const LANES: usize = 3;
const ARRAYS_WIDTH: f32 = 190.0;

pub fn query(moment: &Moment<Regex>) -> Option<Query> {
    moment.events.iter().find_map(|event| if let Event::Queried(query) = event { Some(*query) } else { None })
}

/// The window that this step asks with, or else the one that waits further on.
pub fn window(engine: &Regex, moment: &Moment<Regex>, text: &[u8]) -> Option<Window> {
    let window = moment.before.window;
    (engine.filters() && engine.filter().can_query(window.start, text)).then_some(window)
}

struct Strip<'a> {
    sketch: &'a mut Sketch,
    engine: &'a Regex,
    moment: &'a Moment<Regex>,
    text: &'a [u8],
    sight: Range<usize>,
    /// The next row, without its label.
    row: Rect,
    left: f32,
    pitch: f32,
    size: f32,
}

impl Strip<'_> {
    /// The cells of these offsets in the current row, as far as they are in sight.
    fn span(&self, offsets: Range<usize>) -> Option<Rect> {
        let first = offsets.start.max(self.sight.start);
        let end = offsets.end.min(self.sight.end);
        let x = self.row.x + (first - self.sight.start) as f32 * self.pitch;
        (first < end).then(|| rect(x, self.row.y, (end - first) as f32 * self.pitch, self.row.height).inset(1.0, 1.0))
    }

    fn end_row(&mut self, label: &str, role: Role, table: &str) {
        let shown = fitted(label, self.row.x - self.left - 6.0, self.size, false);
        let drawn = self.sketch.text(self.row.point(0.0, 0.5) - at(6.0, 0.0), shown, self.size, role);
        drawn.end().about(Subject::Table(table)).tip(label);
        self.row.y += self.row.height;
    }

    fn bytes(&mut self, window: Option<Window>) {
        let filter = self.engine.filter();
        let read = self.moment.before.offset..self.moment.after.offset;
        let is_skip = self.moment.after.skipped > self.moment.before.skipped;
        let block =
            query(self.moment).map(|query| query.before.start + filter.window).map(|end| end - filter.block..end);
        for offset in self.sight.start..self.sight.end.min(self.text.len()) {
            let style = match () {
                () if read.contains(&offset) && !is_skip => Role::Active.solid(),
                () if block.as_ref().is_some_and(|block| block.contains(&offset)) => Role::Ram.wash().bare(),
                () if offset < read.end => Role::Muted.wash().bare(),
                () => Role::Plain.outline().bare(),
            };
            if let Some(place) = self.span(offset..offset + 1) {
                self.sketch
                    .cell(place, glyph(self.text[offset]), self.size + 2.0, style)
                    .about(Subject::Offset(offset));
            }
        }
        if let Some(place) = window.and_then(|window| self.span(window.start..window.start + filter.window)) {
            let style = Role::Ram.outline().clear().lit(block.is_some());
            self.sketch.rect(place.inset(-1.0, -1.0), style).tip("The window");
        }
        self.row.y += 2.0;
        self.end_row(if window.is_some() { "window" } else { "text" }, Role::Muted, "");
    }

    /// Each bit stands under the offset at which it would let a string start.
    fn bitmap(&mut self, label: &str, bits: Option<(usize, u32)>, is_result: bool, motion: Option<Motion>) {
        let last = self.engine.filter().arrays() - 1;
        for (array, (start, bits)) in (0..=last).filter_map(|array| Some((array, bits?))) {
            let offset = start + last - array;
            let is_set = bits >> array & 1 == 1;
            let style = match is_set {
                true if is_result && array == last => Role::Active.solid(),
                true => Role::Ram.wash(),
                false => Role::Muted.outline().faint(),
            };
            let Some(place) = self.span(offset..offset + 1) else { continue };
            let tip = format!("Array {array}: a string {} start here", if is_set { "may" } else { "cannot" });
            let drawn = self.sketch.cell(place, u8::from(is_set), self.size, style).tip(tip);
            motion.clone().map(|motion| drawn.moving(motion));
        }
        self.end_row(label, Role::Muted, acscope_engines::regex::ledger::BLOOM_ARRAYS);
    }

    fn bitmaps(&mut self, window: Option<Window>) {
        let query = query(self.moment);
        self.bitmap("master", window.map(|window| (window.start, window.master)), false, None);
        let answers = query.map(|query| (query.before.start, query.answers));
        self.bitmap("query", answers, false, Some(Motion::Appear(0.1)));
        let result = query.map(|query| (query.before.start, query.answers & query.before.master));
        if let Some((Query { before, after, .. }, y)) = query.map(|query| (query, self.row.centre().y)) {
            let arrays = self.engine.filter().arrays();
            if let Some(place) = self.span(before.start + arrays..self.sight.end) {
                let remark = format!("window moves {}", after.start - before.start);
                self.sketch
                    .text(
                        at(place.x + 4.0, y),
                        fitted(&remark, place.width - 4.0, self.size, false),
                        self.size,
                        Role::Ram,
                    )
                    .start();
            }
        }
        self.bitmap("AND", result, true, Some(Motion::Slide(at(0.0, -self.row.height))));
    }

    /// Marks the bytes that start a short string of a graph that is active or in range.
    fn first_bytes(&mut self, showing: &Showing, canvas: &Canvas) {
        let graphs = showing.busy().into_iter().filter(|&graph| showing.status(graph, canvas.display).0);
        let tables = graphs.map(|graph| self.engine.filter().heads[graph].first_bytes);
        let table = tables.fold(self.engine.nfa().first_bytes, |all, one| all.union(one));
        for offset in self.moment.before.offset..self.sight.end.min(self.text.len()) {
            let started = |event: &Event| matches!(event, Event::Started(graph) if self.engine.filter().heads[*graph].first_bytes.has(self.text[offset]));
            let is_past = offset < self.moment.after.offset;
            let starts = if is_past { self.moment.events.iter().any(started) } else { table.has(self.text[offset]) };
            if let Some(place) = self.span(offset..offset + 1).filter(|_| starts) {
                let centre = place.centre();
                let style = if is_past { Role::Active.solid() } else { Role::Ram.wash() };
                let corners = [at(-0.4, 0.35), at(0.4, 0.35), at(0.0, -0.4)].map(|way| centre + way * self.size);
                self.sketch.polygon(&corners, style).tip("A short string may start here");
            }
        }
        self.end_row("first byte", Role::Muted, FIRST_BYTES);
    }

    fn lane(&mut self, counter: usize, canvas: &Canvas) {
        let graphs = self.engine.graphs();
        let cursor = &self.moment.after;
        let middle = self.row.centre().y;
        self.sketch.line(
            Path::through(&[at(self.row.x, middle), at(self.row.right(), middle)]),
            Role::Muted.outline().faint(),
        );
        let queue = cursor.queues.iter().find(|queue| queue.counter == counter);
        let mut free_from = self.row.x;
        for &(first, last) in queue.iter().flat_map(|queue| &queue.ranges) {
            let style = if first <= cursor.offset { Showing::FORK.solid() } else { Showing::FORK.wash() };
            let position = |offset| canvas.display.position(offset);
            let label = match last {
                usize::MAX => format!("{}…", position(first)),
                _ if first == last => position(first).to_string(),
                _ => format!("{}–{}", position(first), position(last)),
            };
            let tip = format!("{} may start at {label}", names::counted_graph(graphs, counter));
            let Some(place) = self.span(first..last.saturating_add(1)) else {
                let label = format!("{label} →");
                let width = text_width(&label, self.size, true) + 8.0;
                let place = rect(self.row.right() - width, self.row.y, width, self.row.height).inset(0.0, 1.0);
                if place.x >= free_from {
                    self.sketch.cell(place, label, self.size, style).tip(tip);
                }
                break;
            };
            free_from = place.right();
            let is_new = |event: &Event| matches!(event, Event::Forked { counter: own, reach, .. } if *own == counter && reach.0 == first);
            let drawn = self.sketch.cell(place, label, self.size, style).tip(tip);
            if self.moment.events.iter().any(is_new) {
                drawn.moving(Motion::Slide(at(-self.pitch * graphs.counters[counter].gap.min as f32, 0.0)));
            }
        }
        let label = format!("{} {}", names::counted_graph(graphs, counter), names::counter(graphs, counter));
        self.end_row(&label, if queue.is_some() { Showing::FORK } else { Role::Muted }, QUEUES);
    }

    /// Every counter if there are few, and otherwise running ones, the nearest to their end first.
    fn lanes(&mut self, canvas: &Canvas) {
        let count = self.engine.graphs().counters.len();
        let top = self.row.y;
        let mut running: Vec<&Queue> = self.moment.after.queues.iter().collect();
        running.sort_by_key(|queue| (queue.ranges[0].1, std::cmp::Reverse(queue.ranges[0].0)));
        let shown: Vec<usize> = if count <= LANES {
            (0..count).collect()
        } else {
            running.iter().map(|queue| queue.counter).take(LANES).collect()
        };
        if count > 0 && shown.is_empty() {
            self.sketch.text(self.row.point(0.0, 0.5), "no counter is running", self.size, Role::Muted).start();
        }
        shown.into_iter().for_each(|counter| self.lane(counter, canvas));
        self.row.y = top + count.min(LANES) as f32 * self.row.height;
    }
}

fn remark(engine: &Regex, moment: &Moment<Regex>) -> String {
    let filter = engine.filter();
    let cursor = &moment.after;
    let skipped = format!("{}% of the bytes skipped", cursor.skipped as u64 * 100 / cursor.offset.max(1) as u64);
    match () {
        () if !engine.filters() => "the pre-filter is off, so traversals start at every byte".into(),
        () if filter.slots.is_empty() => format!("{skipped}; no string fills the window of {}", filter.window),
        () => format!("{skipped}; m = {}, k = {}", filter.window, filter.block),
    }
}

/// Draws the strip along the top of `area`, and returns the room under it.
pub fn draw(
    sketch: &mut Sketch,
    showing: &Showing,
    (moment, text): (&Moment<Regex>, &[u8]),
    area: Rect,
    canvas: &Canvas,
) -> Rect {
    let engine = showing.engine;
    let scale = (canvas.area.height / 470.0).min(canvas.area.width / 700.0).clamp(1.0, 1.5);
    let hashes = engine.filters() && !engine.filter().slots.is_empty();
    let filter = engine.filter();
    let title = if showing.graphs.counters.is_empty() { "Pre-filter" } else { "Pre-filter and counters" };
    let below = sketch.heading(area, if canvas.is_narrow() { "Pre-filter" } else { title }, &remark(engine, moment));
    let beside = if hashes && !canvas.is_narrow() { ARRAYS_WIDTH * scale } else { 0.0 };
    let (_, row) = rect(below.x, below.y, below.width - beside, 18.0 * scale)
        .cut_left(scale * if canvas.is_narrow() { 66.0 } else { 92.0 }, 0.0);
    let count = ((row.width / (21.0 * scale)) as usize).max(1);
    let first = moment.before.offset.saturating_sub(count / 5).min((text.len() + 1).saturating_sub(count));
    let pitch = row.width / count as f32;
    let size = 11.0 * scale;
    let mut strip = Strip { sketch, engine, moment, text, sight: first..first + count, row, left: area.x, pitch, size };
    let window = window(engine, moment, text);
    strip.bytes(window);
    if hashes {
        strip.bitmaps(window);
    }
    if engine.filters()
        && (filter.heads.iter().any(|heads| heads.first_bytes.count() > 0) || !engine.nfa().entries.is_empty())
    {
        strip.first_bytes(showing, canvas);
    }
    strip.lanes(canvas);
    let bottom = strip.row.y;
    if beside > 0.0 {
        let place = rect(row.right() + 12.0, row.y, beside - 12.0, (bottom - row.y).min(100.0 * scale));
        bloom::arrays(sketch, filter, query(moment).map(|query| query.slot), place, size);
    }
    area.cut_top(bottom - area.y, 6.0).1
}

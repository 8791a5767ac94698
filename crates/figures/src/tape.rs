//! The text as a row of bytes, with the heads that read it and the matches under it.

use crate::flow::Flow;
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::review::Verdict;
use crate::shape::{Action, Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::words::{glyph, text_width};
use crate::{DisplayOptions, lettering};
use acscope_engines::Match;
use std::ops::Range;

pub const HEIGHT: f32 = 68.0;
const CELL_TOP: f32 = 15.0;
const CELL_HEIGHT: f32 = 28.0;
/// The rows of bars under the text. Matches that need more share the last.
const UNDERLINES: std::ops::RangeInclusive<usize> = 3..=7;

/// A head on a byte.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    pub offset: usize,
    /// Where it stood a step ago, so that it can slide.
    pub was: usize,
    pub role: Role,
}

/// What a view marks on the tape. The tape follows the first head.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub heads: Vec<Head>,
    /// Tinted stretches; of several, the last shows.
    pub spans: Vec<(Range<usize>, Role)>,
    /// The bytes that have been read.
    pub read: Vec<Range<usize>>,
}

impl Marks {
    /// One head that has gone from `before` bytes read to `after`, the last `depth` of which its state stands for.
    pub fn forward(before: usize, after: usize, depth: usize) -> Self {
        let head =
            after.checked_sub(1).map(|offset| Head { offset, was: before.saturating_sub(1), role: Role::Active });
        let spans = vec![(after.saturating_sub(depth)..after, Role::Active)];
        Self { heads: Vec::from_iter(head), spans, read: std::iter::once(0..after).collect() }
    }
}

/// Draws the part of `text` around the first head into `area`, which is [`HEIGHT`] high.
pub fn draw(
    sketch: &mut Sketch,
    area: Rect,
    (text, flow): (&[u8], &Flow),
    marks: &Marks,
    matches: &[(Match, Verdict)],
    display: &DisplayOptions,
) {
    if text.is_empty() {
        sketch.text(area.centre(), "The text is empty. Type one, or make a sample.", 13.0, Role::Muted);
        return;
    }
    let room = area.width - 28.0;
    let pitch = (room / text.len() as f32).clamp(22.0, 34.0);
    let count = ((room / pitch + 0.01) as usize).clamp(1, text.len());
    let first_for = |head: usize| head.saturating_sub(count * 3 / 5).min(text.len() - count);
    let (first, earlier) = marks.heads.first().map_or((0, 0), |head| (first_for(head.offset), first_for(head.was)));
    let window = first..first + count;
    let left = area.centre().x - pitch * count as f32 / 2.0;
    let cell = |offset: usize| {
        rect(left + (offset - first) as f32 * pitch, area.y + CELL_TOP, pitch, CELL_HEIGHT).inset(1.0, 0.0)
    };
    let slide = |cells: f32| Motion::Slide(at(cells * pitch, 0.0));

    let scroll = first as f32 - earlier as f32;
    let row = sketch.group(|sketch| {
        let every = ((text_width(&window.end.to_string(), 11.0, true) + 4.0) / pitch).ceil() as usize;
        let labelled = draw_packets(sketch, flow, &window, &cell);
        for offset in window.clone() {
            let is_fifth = display.position(offset).is_multiple_of(5) && (2..count - 2).contains(&(offset - first));
            let is_free = labelled.iter().all(|label| cell(offset).right() < label.start || label.end < cell(offset).x);
            if (every == 1 || is_fifth) && is_free {
                sketch.mono(cell(offset).point(0.5, 0.0) - at(0.0, 8.0), display.position(offset), 11.0, Role::Muted);
            }
            let shown = glyph(text[offset]);
            let size = if shown.chars().count() == 1 { 16.0 } else { 11.5 };
            let place = cell(offset);
            sketch
                .group(|sketch| {
                    let style = cell_style(marks, offset);
                    sketch.rect(place, style);
                    sketch.mono(place.centre(), shown, size, Role::Plain);
                })
                .about(Subject::Offset(offset))
                .on_click(Action::Position(offset + 1), format!("Go to byte {}", display.position(offset)));
        }
        let bracketed = lettering::character(u8::MAX).is_none() && draw_characters(sketch, text, &window, &cell);
        draw_matches(sketch, matches, &window, if bracketed { 15.0 } else { 5.0 }, &cell);
    });
    if scroll.abs() == 1.0 {
        row.moving(slide(scroll));
    }
    for head in marks.heads.iter().rev().filter(|head| window.contains(&head.offset)) {
        let frame = sketch.rect(cell(head.offset), head.role.outline().clear().lit(true));
        if head.was.abs_diff(head.offset) == 1 && scroll == 0.0 {
            frame.moving(slide(if head.was < head.offset { -1.0 } else { 1.0 }));
        }
    }
    for (hidden, x) in [(window.start > 0, left - 7.0), (window.end < text.len(), left + pitch * count as f32 + 7.0)] {
        if hidden {
            sketch.text(at(x, area.y + CELL_TOP + CELL_HEIGHT / 2.0), "…", 12.0, Role::Muted);
        }
    }
}

/// Marks where each packet starts, and names it where the name fits. Returns the stretches that the names take.
fn draw_packets(
    sketch: &mut Sketch,
    flow: &Flow,
    window: &Range<usize>,
    cell: &dyn Fn(usize) -> Rect,
) -> Vec<Range<f32>> {
    let pieces = &flow.pieces[flow.piece_at(window.start)..];
    let mut labelled = Vec::new();
    for (place, &(start, number)) in pieces.iter().enumerate().take_while(|(_, piece)| piece.0 < window.end) {
        let first = cell(start.max(window.start));
        let x = first.x - 1.0;
        if start >= window.start && start > 0 {
            let seam = Path::through(&[at(x, first.y - CELL_TOP + 1.0), at(x, first.bottom() + 2.0)]);
            sketch.line(seam, Role::Plain.outline().lit(true));
        }
        let end = pieces.get(place + 1).map_or(window.end, |next| next.0.min(window.end));
        let fits = |label: &String| x + 8.0 + text_width(label, 11.0, false) <= cell(end - 1).right();
        if let Some(label) = [format!("packet {number}"), format!("#{number}")].into_iter().find(fits) {
            labelled.push(x + 2.0..x + 4.0 + text_width(&label, 11.0, false));
            sketch.text(at(x + 4.0, first.y - 8.0), label, 11.0, Role::Plain).start();
        }
    }
    labelled
}

fn cell_style(marks: &Marks, offset: usize) -> Style {
    match marks.spans.iter().rev().find(|(span, _)| span.contains(&offset)) {
        Some((_, role)) => role.wash().faint(),
        None if marks.read.iter().any(|span| span.contains(&offset)) => Role::Plain.wash().bare(),
        None => Role::Muted.outline().faint(),
    }
}

/// Brackets the bytes of each character that has several. Returns whether there was one.
fn draw_characters(sketch: &mut Sketch, text: &[u8], window: &Range<usize>, cell: &dyn Fn(usize) -> Rect) -> bool {
    let mut start = window.start;
    let mut any = false;
    for chunk in text[window.clone()].utf8_chunks() {
        for (index, character) in chunk.valid().char_indices().filter(|(_, one)| !one.is_ascii() && !one.is_control()) {
            let span = cell(start + index).union(cell(start + index + character.len_utf8() - 1));
            let y = span.bottom() + 7.0;
            let middle = span.centre().x;
            for (outer, inner) in [(span.x + 2.0, middle - 9.0), (span.right() - 2.0, middle + 9.0)] {
                sketch.line(
                    Path::through(&[at(outer, y - 4.0), at(outer, y), at(inner, y)]),
                    Role::Muted.outline().faint(),
                );
            }
            sketch.text(at(middle, y), character, 11.5, Role::Plain);
            any = true;
        }
        start += chunk.valid().len() + chunk.invalid().len();
    }
    any
}

fn draw_matches(
    sketch: &mut Sketch,
    matches: &[(Match, Verdict)],
    window: &Range<usize>,
    drop: f32,
    cell: &dyn Fn(usize) -> Rect,
) {
    let mut shown: Vec<_> =
        matches.iter().filter(|(hit, _)| hit.end > window.start && hit.start.min(hit.end - 1) < window.end).collect();
    shown.sort_by_key(|(hit, verdict)| (!verdict.is_wrong(), hit.end - hit.start));
    let mut lanes: Vec<Vec<Range<usize>>> = vec![Vec::new(); *UNDERLINES.end()];
    let mut placed = Vec::new();
    for &(hit, verdict) in shown {
        // Of a pattern's match only the end is known, so its last byte is marked.
        let span = hit.start.min(hit.end - 1).max(window.start)..hit.end.min(window.end);
        let is_free =
            |lane: &Vec<Range<usize>>| lane.iter().all(|taken| taken.end <= span.start || span.end <= taken.start);
        let lane = lanes.iter().position(is_free).unwrap_or(lanes.len() - 1);
        lanes[lane].push(span.start..span.end + if verdict.is_wrong() { 3 } else { 0 });
        placed.push((hit, verdict, span, lane));
    }
    let used = lanes.iter().filter(|lane| !lane.is_empty()).count().max(*UNDERLINES.start());
    let pitch = (HEIGHT - CELL_TOP - CELL_HEIGHT - drop - 1.0) / used as f32;
    for (hit, verdict, span, lane) in placed {
        let above = cell(span.start).union(cell(span.end - 1));
        let bar = rect(
            above.x + 1.0,
            above.bottom() + drop + lane as f32 * pitch - 1.0,
            above.width - 2.0,
            (pitch * 0.65).min(4.0),
        );
        let style = match verdict {
            Verdict::Right => Role::Match.solid().bare(),
            Verdict::Dropped => Role::Muted.outline().faint(),
            Verdict::False => Role::Wrong.solid(),
            Verdict::Missing => Role::Wrong.outline(),
        };
        sketch.pill(bar, style).about(Subject::Keyword(hit.keyword)).tip(verdict.name());
        if verdict.is_wrong() && lane == 0 {
            sketch
                .text(bar.point(1.0, 0.5) + at(5.0, 1.0), verdict.name(), 11.0, Role::Wrong.outline().lit(true))
                .start();
        }
    }
}

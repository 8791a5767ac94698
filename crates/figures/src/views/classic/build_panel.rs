//! Above the growing automaton: the keyword that is entering, or the queue and the suffix lined up with a prefix.

use crate::DisplayOptions;
use crate::geometry::{Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::words::{glyph, spell, text_width};
use acscope_engines::automaton::Automaton;
use acscope_engines::print::counted;
use acscope_engines::{KeywordId, StateId};
use std::cmp::Ordering;

pub struct BuildPanel {
    area: Rect,
    /// The pitch of bytes.
    cell: f32,
    is_narrow: bool,
}

impl BuildPanel {
    /// The panel along the top of `area`, and the room under it.
    pub fn cut(area: Rect, is_narrow: bool) -> (Self, Rect) {
        let cell = (area.height / 17.0).min(area.width / 20.0).clamp(24.0, 36.0);
        let (build_panel, rest) = area.cut_top(26.0 + 2.0 * cell + if is_narrow { 24.0 + cell } else { 0.0 }, 2.0);
        (Self { area: build_panel, cell, is_narrow }, rest)
    }

    /// Bytes in cells that end at `right`, as many of the last ones as fit from `left` on.
    fn bytes(
        &self,
        sketch: &mut Sketch,
        (left, right, top): (f32, f32, f32),
        bytes: &[u8],
        style: impl Fn(usize) -> Style,
    ) {
        let shown = bytes.len().min(((right - left) / self.cell + 0.01) as usize);
        for (index, &byte) in bytes.iter().enumerate().skip(bytes.len() - shown) {
            let place = rect(right - (bytes.len() - index) as f32 * self.cell, top, self.cell - 2.0, self.cell - 1.0);
            let cut = index > 0 && index == bytes.len() - shown;
            sketch.cell(place, if cut { "…".into() } else { glyph(byte) }, self.cell * 0.6, style(index));
        }
    }

    /// One of `count` keywords with `depth` bytes entered, and those that wait behind it.
    pub fn draw_entry(
        &self,
        sketch: &mut Sketch,
        (keyword, count): (KeywordId, usize),
        depth: usize,
        spelling: &dyn Fn(KeywordId) -> Vec<u8>,
    ) {
        let remark = format!("number {} of {count}", (keyword.index() + 1).min(count));
        let area = sketch.heading(self.area, "Keyword entering the trie", &remark);
        if count == 0 {
            return;
        }
        let mut bytes = spelling(keyword);
        let room = (area.width / self.cell) as usize;
        bytes.truncate(room.max(depth + room / 3));
        let right = area.x + bytes.len().min(room) as f32 * self.cell;
        let style = |index: usize| match (index + 1).cmp(&depth) {
            Ordering::Less => Role::Active.wash(),
            Ordering::Equal => Role::Active.solid(),
            Ordering::Greater => Role::Plain.outline(),
        };
        sketch
            .group(|sketch| self.bytes(sketch, (area.x, right, area.y + 2.0), &bytes, style))
            .about(Subject::Keyword(keyword));
        let mut x = right + 14.0;
        for waiting in (keyword.index() + 1..count).map(KeywordId::at) {
            let word = spell(&spelling(waiting), 16);
            let place = rect(x, area.y + 2.0, text_width(&word, self.cell * 0.52, true) + 12.0, self.cell - 1.0);
            if place.right() > area.right() {
                break;
            }
            sketch.cell(place, word, self.cell * 0.52, Role::Muted.wash().faint()).about(Subject::Keyword(waiting));
            x = place.right() + 6.0;
        }
    }

    /// The queue with `state` at its head, and its string over that of `other`, which is tried or linked to.
    pub fn draw_linking(
        &self,
        sketch: &mut Sketch,
        automaton: &Automaton,
        (state, other): (StateId, StateId),
        rejected: bool,
        display: &DisplayOptions,
    ) {
        let (queue, alignment) = match self.is_narrow {
            true => self.area.cut_top(22.0 + self.cell, 2.0),
            false => self.area.cut_left(self.area.width * 0.42, 16.0),
        };
        self.draw_queue(sketch, queue, automaton, state, display);

        let area = sketch.heading(alignment, "Suffix over prefix", "");
        let whole = automaton.prefix(state);
        let mut prefix = automaton.prefix(other);
        prefix.extend(rejected.then(|| automaton.letter(state)));
        let left = area.x + 78.0;
        let rows = [area.y + 2.0, area.y + self.cell + 4.0];
        let right = left + whole.len().min(((area.right() - left) / self.cell) as usize) as f32 * self.cell;
        for (top, caption) in rows.into_iter().zip(["this state", if rejected { "not a prefix" } else { "a prefix" }]) {
            sketch.text(at(area.x, top + self.cell / 2.0), caption, 11.5, Role::Muted).start();
        }
        let shared = whole.len() - prefix.len();
        self.bytes(sketch, (left, right, rows[0]), &whole, |index| {
            if index < shared { Role::Plain.outline().faint() } else { Role::Active.wash() }
        });
        let style = |index: usize| {
            if rejected && index + 1 == prefix.len() { Role::Wrong.solid() } else { Role::Failure.wash() }
        };
        sketch
            .group(|sketch| self.bytes(sketch, (left, right, rows[1]), &prefix, style))
            .moving(Motion::Slide(at(-self.cell, 0.0)));
        if prefix.is_empty() {
            sketch.text(at(left, rows[1] + self.cell / 2.0), "only the empty one", 11.5, Role::Failure).start();
        }
    }

    fn draw_queue(
        &self,
        sketch: &mut Sketch,
        area: Rect,
        automaton: &Automaton,
        state: StateId,
        display: &DisplayOptions,
    ) {
        let order = automaton.breadth_first();
        let size = self.cell * 0.52;
        let turn = order.iter().position(|&queued| queued == state).unwrap_or(0);
        let queued = 1 + order[..turn].iter().map(|&done| automaton.children(done).len()).sum::<usize>();
        let area = sketch.heading(area, "Queue", &format!("{} waiting", counted(queued - turn - 1, "state")));
        let mut x = area.x + 1.0;
        for &waiting in &order[turn..queued] {
            let label = display.state_label(automaton, waiting);
            let place = rect(x, area.y + 2.0, (text_width(&label, size, true) + 12.0).max(self.cell), self.cell);
            if place.right() > area.right() - 12.0 {
                sketch.text(at(x + 5.0, place.centre().y), "…", 12.0, Role::Muted);
                break;
            }
            let style = if waiting == state { Role::Active.solid() } else { Role::Plain.outline() };
            let drawn = sketch.group(|sketch| {
                sketch.pill(place, style);
                sketch.mono(place.centre(), label, size, style);
            });
            drawn.about(Subject::State("", waiting));
            x = place.right() + 4.0;
        }
    }
}

//! The naive search: every keyword laid under the text, and tried in turn.

use super::{Canvas, Code, Picture, View, downcast};
use crate::DisplayOptions;
use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::quiz::Question;
use crate::shape::{Motion, Subject};
use crate::sheet::{Row, Sheet};
use crate::sketch::{Key, Sketch};
use crate::tape::{Head, Marks};
use crate::words::{byte_name, glyph, quoted, spell};
use acscope_engines::one_by_one::{Cursor, OneByOne};
use acscope_engines::print::counted;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, KeywordId, Settings};
use std::sync::Arc;

const CODE: &[&str] = &[
    "for each place i in the text:",
    "  for each keyword w:",
    "    compare w with the text at i,",
    "      until a byte differs",
    "    if none does, report w",
];

pub fn open(engine: &Arc<dyn Engine>, _: &Settings) -> Option<Box<dyn View>> {
    Some(Box::new(OneByOneView(downcast(engine)?)))
}

struct OneByOneView(Arc<OneByOne>);

impl OneByOneView {
    /// The comparisons that a keyword has had at this place, up to and including this step; each with its outcome.
    fn outcomes(&self, timeline: &Timeline, moment: &Moment<OneByOne>, keyword: KeywordId) -> Vec<bool> {
        let text = timeline.text();
        let now = moment.before;
        let mut cursor = Cursor { keyword, equal: 0, ..now };
        let mut events = Vec::new();
        while !moment.events.is_empty()
            && cursor.start == now.start
            && cursor.keyword == keyword
            && keyword <= now.keyword
        {
            let is_last = cursor == now;
            acscope_engines::Scanner::step(&*self.0, &mut cursor, text, &mut events, &mut |_| {});
            if is_last {
                break;
            }
        }
        events.iter().map(|event| event.equal).collect()
    }

    fn draw_rows(&self, sketch: &mut Sketch, area: Rect, timeline: &Timeline, moment: &Moment<OneByOne>) {
        let text = timeline.text();
        let keywords = self.0.keywords();
        let now = moment.before;
        let size = (area.width / (text.len() + keywords.longest()) as f32)
            .min(area.height / (keywords.len() as f32 + 1.5) / 1.2);
        let size = size.clamp(24.0, 44.0);
        let columns = (area.width / size) as usize;
        let rows = ((area.height / (size * 1.2) - 1.4) as usize).max(1);
        let first = (now.start + now.equal)
            .saturating_sub(columns / 2)
            .min((text.len() + keywords.longest()).saturating_sub(columns));
        let left = area.x + (area.width - size * columns.min(text.len() + keywords.longest()) as f32) / 2.0;
        let top = area.y + (area.height - size * 1.2 * (rows.min(keywords.len()) as f32 + 1.4)).max(0.0) / 2.0;
        let cell = |offset: usize, row: f32| {
            (first..first + columns)
                .contains(&offset)
                .then(|| rect(left + (offset - first) as f32 * size, top + row * size * 1.2, size - 3.0, size))
        };
        for (offset, &byte) in text.iter().enumerate().skip(first).take(columns) {
            let compared = moment.step > 0 && offset == now.start + now.equal;
            let style = if compared { Role::Active.wash().lit(true) } else { Role::Plain.wash().bare() };
            cell(offset, 0.0)
                .map(|place| sketch.cell(place, glyph(byte), size * 0.5, style).about(Subject::Offset(offset)));
        }
        let has_moved = now.start > 0 && (now.keyword.index(), now.equal) == (0, 0);
        for (row, (id, keyword)) in keywords.iter().skip(now.keyword.index() / rows * rows).take(rows).enumerate() {
            let outcomes = self.outcomes(timeline, moment, id);
            let word = sketch.group(|sketch| {
                for (index, &byte) in
                    keyword.bytes.iter().enumerate().skip(first.saturating_sub(now.start)).take(columns)
                {
                    let Some(place) = cell(now.start + index, row as f32 + 1.4) else { break };
                    let style = match outcomes.get(index) {
                        Some(true) => Role::Match.wash(),
                        Some(false) => Role::Wrong.wash(),
                        None => Role::Muted.outline().faint(),
                    };
                    sketch.cell(
                        place,
                        glyph(byte),
                        size * 0.5,
                        style.lit(moment.step > 0 && (id, index) == (now.keyword, now.equal)),
                    );
                    if outcomes.get(index) == Some(&false) {
                        let stroke = Path::through(&[place.point(0.1, 0.9), place.point(0.9, 0.1)]);
                        sketch.line(stroke, Role::Wrong.outline().faint());
                    }
                }
            });
            let word = word.about(Subject::Keyword(id));
            if has_moved && first == 0 {
                word.moving(Motion::Slide(at(-size, 0.0)));
            }
        }
    }
}

impl View for OneByOneView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        let moment = timeline.moment(&*self.0, step);
        let keywords = self.0.keywords();
        let (Cursor { start, keyword, equal }, Some(event)) = (moment.before, moment.events.first()) else {
            return format!(
                "The naive search will try {} at each of {}.",
                counted(keywords.len(), "keyword"),
                counted(timeline.text().len(), "place")
            );
        };
        let bytes = &keywords.get(keyword).bytes;
        let outcome = match timeline.text().get(start + equal) {
            None => "but the text has ended".into(),
            Some(_) if event.equal => "and finds it".into(),
            Some(&byte) => format!("but finds {}", byte_name(byte)),
        };
        let word = quoted(bytes);
        let place = display.position(start);
        let wanted = byte_name(bytes[equal]);
        format!("At {place}, {word} wants {wanted} {outcome}.")
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let moment = timeline.moment(&*self.0, step);
        let mut sketch = Sketch::default();
        let keys = [
            (Key::Box(Role::Match.wash()), "equal"),
            (Key::Box(Role::Wrong.wash()), "× differs"),
            (Key::Box(Role::Muted.outline().faint()), "not compared"),
        ];
        let area = sketch.legend(canvas.area.inset(10.0, 4.0), &keys);
        let area = sketch.heading(
            area,
            &counted(step, "comparison"),
            &format!("so far, on a text of {}", counted(timeline.text().len(), "byte")),
        );
        self.draw_rows(&mut sketch, area, timeline, &moment);
        let start = moment.before.start;
        let offset = moment.before.start + moment.before.equal;
        let head = (step > 0).then_some(Head { offset, was: offset, role: Role::Active });
        let marks = Marks {
            heads: Vec::from_iter(head),
            spans: vec![(start..offset, Role::Active)],
            read: Vec::from_iter(Some(0..start)),
        };
        let lit = if step == 0 { 0..1 } else { 2..4 + moment.matches.len() };
        Picture {
            scene: sketch.into_scene(canvas.area.width, canvas.area.height),
            marks,
            controls: Vec::new(),
            code: Code::new(CODE, lit),
        }
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        0
    }

    fn draw_build(&self, _: u64, canvas: &Canvas) -> (String, Picture) {
        let says = "The naive search builds nothing.";
        let mut sketch = Sketch::default();
        sketch.text(canvas.area.centre(), says, 14.0, Role::Muted);
        let scene = sketch.into_scene(canvas.area.width, canvas.area.height);
        (says.into(), Picture { scene, code: Code::new(&["keep the keywords as they are"], [0]), ..Picture::default() })
    }

    fn fault(&self) -> &'static str {
        "the search skips past each match"
    }

    fn question(&self, _: &Timeline, _: u64, _: &DisplayOptions) -> Option<Question> {
        None
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, _: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let keywords = self.0.keywords();
        let row = move |index| {
            Row::new([spell(&keywords.get(KeywordId::at(index)).bytes, 80)], Subject::Keyword(KeywordId::at(index)))
        };
        let lit = timeline.moment(&*self.0, step).before.keyword.index();
        vec![Sheet::new("Keywords", ["keyword"], keywords.len(), row).lighting(Some(lit).filter(|_| step > 0))]
    }
}

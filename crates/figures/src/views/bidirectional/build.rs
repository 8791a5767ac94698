//! The reversal: each keyword is turned round, and the classic constructor runs on the result.

use crate::geometry::{Path, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::views::classic::build::Construction;
use crate::views::{Canvas, Code, Picture};
use crate::words::{fitted, glyph, quoted, spell};
use crate::{Control, DisplayOptions};
use acscope_engines::bidirectional::{Bidirectional, BuildEvent, Direction};
use acscope_engines::print::counted;
use acscope_engines::{Engine, KeywordId, Keywords, Settings};

const AUTOMATON: &str = "automaton";
const REVERSE: &str = "reverse every keyword";

pub struct Reversal {
    turned: Vec<KeywordId>,
    /// By direction.
    constructions: [Construction; 2],
}

fn direction(display: &DisplayOptions) -> Direction {
    if display.word(AUTOMATON) == "forward" { Direction::Forward } else { Direction::Reverse }
}

impl Reversal {
    pub fn new(engine: &Bidirectional, settings: &Settings) -> Self {
        let mut events = Vec::new();
        let mut turned = Vec::new();
        let mut parts = [Vec::new(), Vec::new()];
        Bidirectional::build(engine.keywords(), settings, &mut events);
        for event in events {
            match event {
                BuildEvent::Reversed(keyword) => turned.push(keyword),
                BuildEvent::Automaton(way, event) => parts[way as usize].push(event),
            }
        }
        let construction = |way| Construction::new(std::mem::take(&mut parts[way as usize]), engine.automaton(way));
        Self { turned, constructions: Direction::BOTH.map(construction) }
    }

    fn turns(&self, way: Direction) -> u64 {
        if way == Direction::Reverse { self.turned.len() as u64 } else { 0 }
    }

    pub fn steps(&self, display: &DisplayOptions) -> u64 {
        self.turns(direction(display)) + self.constructions[direction(display) as usize].steps()
    }

    pub fn says(&self, engine: &Bidirectional, step: u64, display: &DisplayOptions) -> String {
        let way = direction(display);
        let keywords = engine.keywords();
        let later = step.saturating_sub(self.turns(way));
        let classic = || self.constructions[way as usize].says(engine.automaton(way), keywords, later, display);
        match step.checked_sub(1) {
            _ if way == Direction::Forward => classic(),
            _ if later > 0 => format!("Backward. {}", classic()),
            Some(turn) => {
                let id = self.turned[turn as usize];
                format!("Read from the right, {} is {}.", quoted(keywords.pattern(id)), quoted(&reversed(keywords, id)))
            }
            None => format!(
                "The forward automaton is the classic one. A lane that runs leftward needs another, for the {} turned round.",
                counted(keywords.len(), "keyword"),
            ),
        }
    }

    pub fn draw(&self, engine: &Bidirectional, step: u64, canvas: &Canvas) -> (String, Picture) {
        let way = direction(canvas.display);
        let keywords = engine.keywords();
        let later = step.saturating_sub(self.turns(way));
        let says = self.says(engine, step, canvas.display);
        let mut picture = self.constructions[way as usize].draw(engine.automaton(way), keywords, later, canvas).1;
        picture.controls.insert(0, Control::choice(AUTOMATON, "Automaton", &[("", "reverse"), ("forward", "forward")]));
        if way == Direction::Forward {
            return (says, picture);
        }
        picture.code.lines.insert(0, REVERSE.into());
        picture.code.lit.iter_mut().for_each(|line| *line += 1);
        if later > 0 {
            return (says, picture);
        }
        let mut sketch = Sketch::default();
        let current = step.checked_sub(1).map(|turn| self.turned[turn as usize]);
        draw_turning(&mut sketch, keywords, current, canvas.area.inset(10.0, 4.0));
        let scene = sketch.into_scene(canvas.area.width, canvas.area.height);
        (says, Picture { scene, code: Code { lit: vec![0], ..picture.code }, ..picture })
    }
}

fn reversed(keywords: &Keywords, keyword: KeywordId) -> Vec<u8> {
    keywords.pattern(keyword).iter().rev().copied().collect()
}

/// The current keyword's bytes crossing over, above a list of the keywords around it.
fn draw_turning(sketch: &mut Sketch, keywords: &Keywords, current: Option<KeywordId>, area: Rect) {
    let done = current.map_or(0, |keyword| keyword.index() + 1);
    let area = sketch.heading(area, "Reversal", &format!("{done} of {}", counted(keywords.len(), "keyword")));
    let (panel, list) = area.cut_top((area.height * 0.45).min(230.0), 12.0);
    if let Some(keyword) = current.or(keywords.ids().next()) {
        let bytes = keywords.pattern(keyword);
        let count = bytes.len().min((panel.width / 20.0) as usize);
        let pitch = (panel.width / count as f32).min(48.0);
        let tall = (panel.height * 0.24).min(44.0);
        let cell = |index: usize, y| {
            rect(panel.centre().x + (index as f32 - count as f32 / 2.0) * pitch, y, pitch - 2.0, tall)
        };
        for index in 0..count {
            // A long keyword shows both of its ends.
            let byte = bytes[if index < count / 2 { index } else { bytes.len() - count + index }];
            let text = if count < bytes.len() && index == count / 2 { "…".into() } else { glyph(byte) };
            let from = cell(index, panel.y + 6.0);
            let to = cell(count - 1 - index, panel.bottom() - tall);
            let size = (pitch * 0.5).max(14.0);
            sketch.cell(from, &text, size, Role::Goto.wash()).about(Subject::Keyword(keyword));
            if current.is_some() {
                let start = from.point(0.5, 1.0);
                let end = to.point(0.5, 0.0);
                let bend = at(0.0, (end.y - start.y) / 2.0);
                sketch.line(Path::cubic(start, start + bend, end - bend, end), Role::Muted.outline().faint());
                sketch.cell(to, &text, size, Role::Active.wash()).moving(Motion::Slide(from.centre() - to.centre()));
            }
        }
    }
    let rows = ((list.height / 24.0) as usize).min(keywords.len());
    let first = done.saturating_sub(rows.saturating_sub(1).max(1)).min(keywords.len() - rows);
    for (row, keyword) in (first..first + rows).map(KeywordId::at).enumerate() {
        let middle = at(list.centre().x, list.y + 12.0 + row as f32 * 24.0);
        let is_current = current == Some(keyword);
        let text = |bytes: &[u8]| fitted(&spell(bytes, 80), list.width / 2.0 - 24.0, 14.0, true);
        let forward = text(keywords.pattern(keyword));
        sketch
            .mono(middle - at(20.0, 0.0), forward, 14.0, Role::Goto.outline().lit(is_current))
            .end()
            .about(Subject::Keyword(keyword));
        if keyword.index() < done {
            sketch.text(middle, "→", 13.0, Role::Muted);
            let backward = text(&reversed(keywords, keyword));
            sketch.mono(middle + at(20.0, 0.0), backward, 14.0, Role::Active.outline().lit(is_current)).start();
        }
    }
}

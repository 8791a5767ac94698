//! The regex view: the pre-filter and the counters over the G and T graphs, how patterns are cut, and a DFA's growth.

mod bloom;
mod board;
mod build;
mod card;
mod growth;
mod large;
mod names;
mod patterns;
mod says;
mod sheets;
mod showing;
mod strip;

use super::{Canvas, Code, Picture, View, downcast};
use crate::palette::Role;
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::tape::Marks;
use crate::{Control, DisplayOptions};
use acscope_engines::regex::Regex;
use acscope_engines::regex::cursor::Event;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, KeywordId, Settings};
use build::Construction;
use showing::Showing;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

const PICTURE: &str = "picture";
const GRAPH: &str = "graph";
const PATTERN: &str = "pattern";

const CODE: &[&str] = &[
    "if the window starts here:",
    "  master ← master AND query(block)",
    "  slide it to the next set bit",
    "if a string is suspected here:",
    "  start on each active graph",
    "if nothing is under way: skip",
    "move each traversal on the byte",
    "drop ranges that end or break",
    "in each state that is reached:",
    "  switching: activate its graph",
    "  fork: queue the range of its gap",
    "  output: report the pattern",
];

pub fn open(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
    let (construction, windows, own) = Default::default();
    Some(Box::new(RegexView { engine: downcast(engine)?, settings: settings.clone(), construction, windows, own }))
}

struct RegexView {
    engine: Arc<Regex>,
    settings: Settings,
    construction: OnceCell<Construction>,
    windows: large::Windows,
    own: growth::Own,
}

fn code(moment: &Moment<Regex>) -> Code {
    let lit = moment.events.iter().flat_map(|event| match event {
        Event::Queried(_) => &[0, 1, 2][..],
        Event::Started(_) => &[3, 4],
        Event::Skipped(_) => &[5],
        Event::Moved(_) | Event::Ended(_) | Event::Backdated(_) => &[6],
        Event::Expired(_) | Event::Interrupted(_) => &[7],
        Event::Activated { .. } => &[8, 9],
        Event::Forked { .. } => &[8, 10],
        Event::Accepted(_) => &[8, 11],
    });
    Code::new(CODE, std::collections::BTreeSet::from_iter(lit.copied()))
}

impl RegexView {
    fn construction(&self) -> &Construction {
        self.construction.get_or_init(|| Construction::new(&self.engine, &self.settings))
    }

    fn marks(&self, moment: &Moment<Regex>, text: &[u8]) -> Marks {
        let cursor = &moment.after;
        let graphs = self.engine.graphs();
        let depth = cursor.traversals.iter().take(16).map(|&state| graphs.bytes_to(state)).max().unwrap_or(0);
        let mut marks = Marks::forward(moment.before.offset, cursor.offset, depth);
        // The ranges of many counters would tint the whole tape.
        let few = cursor.queues.iter().filter(|_| cursor.queues.len() <= 3);
        let bounded = few.flat_map(|queue| &queue.ranges).filter(|(_, last)| *last < usize::MAX);
        let ranges =
            bounded.take(64).map(|&(first, last)| (first.max(cursor.offset)..text.len().min(last + 1), Showing::FORK));
        marks.spans.extend(ranges);
        if cursor.skipped > moment.before.skipped {
            marks.heads.iter_mut().for_each(|head| head.role = Role::Muted);
        }
        marks
    }

    /// The pinned pattern, or else the first that runs, with its sizes.
    fn own_curve(&self, display: &DisplayOptions) -> Option<(KeywordId, Rc<growth::Curve>)> {
        let pinned = display.pinned(PATTERN, self.engine.fates().len()).map(KeywordId::at);
        let id = pinned.or_else(|| self.engine.running().next()).filter(|_| display.word(PICTURE) == "growth")?;
        Some((id, self.own.curve(&self.engine, id)))
    }

    fn pattern_control(&self, shown: Option<KeywordId>) -> Option<Control> {
        let count = self.engine.fates().len();
        let shown = shown?.index() + 1;
        (count > 1).then(|| Control::Pin { name: PATTERN.into(), label: "Pattern".into(), count, shown })
    }

    fn graph_control(&self, showing: &Showing) -> Option<Control> {
        let graphs = self.engine.graphs();
        let name = GRAPH.into();
        let label = "Graph".into();
        match graphs.graphs.len() {
            count if count > board::CARD_GRAPHS => {
                Some(Control::Pin { name, label, count, shown: showing.busy()[0] + 1 })
            }
            _ => {
                let each = board::in_order(graphs).into_iter();
                let each = each.map(|graph| ((graph + 1).to_string(), graphs.graphs[graph].name.to_string()));
                Some(Control::Choice {
                    name,
                    label,
                    options: [(String::new(), "all".into())].into_iter().chain(each).collect(),
                })
            }
        }
    }

    /// The list starts at the pinned pattern, or else keeps this step's first match in sight.
    fn draw_patterns(&self, sketch: &mut Sketch, showing: &Showing, canvas: &Canvas) -> (f32, Option<Control>) {
        let engine = &*self.engine;
        let shown = canvas.display.word(patterns::SHOWN);
        let is_shown = |id: &KeywordId| shown.is_empty() || names::place(&engine.fates()[id.index()]) == shown;
        let ids: Vec<KeywordId> = engine.keywords().ids().filter(is_shown).collect();
        let place = |id: KeywordId| ids.partition_point(|&other| other < id).min(ids.len().saturating_sub(1));
        let pinned = canvas.display.pinned(PATTERN, engine.fates().len()).map(KeywordId::at);
        let lit = &showing.reported;
        let first = place(pinned.or(lit.first().copied()).unwrap_or_default());
        let draw = if pinned.is_some() { patterns::draw } else { patterns::draw_up_to };
        (draw(sketch, engine, (&ids, first), lit, canvas), self.pattern_control(ids.get(first).copied()))
    }
}

impl View for RegexView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        says::says(&self.engine, &timeline.moment(&*self.engine, step), timeline.text(), display)
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let moment = timeline.moment(&*self.engine, step);
        let text = timeline.text();
        let showing = Showing::of(&self.engine, &moment);
        let mut sketch = Sketch::default();
        let (height, control) = match canvas.display.word(PICTURE) {
            "patterns" => self.draw_patterns(&mut sketch, &showing, canvas),
            "growth" => {
                let own = self.own_curve(canvas.display);
                let own = own.as_ref().map(|(id, curve)| (*id, &**curve));
                (growth::draw(&mut sketch, &self.engine, own, canvas), self.pattern_control(own.map(|(id, _)| id)))
            }
            _ => {
                let area = strip::draw(&mut sketch, &showing, (&moment, text), canvas.area.inset(10.0, 4.0), canvas);
                (board::draw(&mut sketch, &showing, &self.windows, area, canvas) + 4.0, self.graph_control(&showing))
            }
        };
        let pictures = [("", "graphs"), ("patterns", "patterns"), ("growth", "against a DFA")];
        Picture {
            scene: sketch.into_scene(canvas.area.width, canvas.area.height.max(height)),
            marks: self.marks(&moment, text),
            controls: [Control::choice(PICTURE, "Picture", &pictures)].into_iter().chain(control).collect(),
            code: code(&moment),
        }
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        self.construction().steps()
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        // Choices of the scan's pictures have no controls here.
        let mut display = canvas.display.clone();
        display.set(patterns::SHOWN, "");
        self.construction().draw(
            &self.engine,
            &self.windows,
            step as usize,
            &Canvas { area: canvas.area, display: &display },
        )
    }

    fn says_of_build(&self, step: u64, _: &DisplayOptions) -> Option<String> {
        self.construction().says_of_event(&self.engine, step as usize)
    }

    fn fault(&self) -> &'static str {
        "a graph counts bytes from before it was active"
    }

    fn question(&self, _: &Timeline, _: u64, _: &DisplayOptions) -> Option<Question> {
        None
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        sheets::sheets(&self.engine, &timeline.moment(&*self.engine, step), self.own_curve(display))
    }
}

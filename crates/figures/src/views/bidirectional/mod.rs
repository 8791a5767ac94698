//! The bidirectional view: lanes running outward, a ghost of the classic scan, and the two automata side by side.

mod build;
mod lanes;
mod question;
mod race;
mod says;

use super::classic::automaton_graph::AutomatonGraph;
use super::classic::{scan as classic_scan, sheets};
use super::{Canvas, Code, Picture, View, downcast};
use crate::geometry::Rect;
use crate::graph::{self, Framing};
use crate::palette::Role;
use crate::quiz::Question;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::tape::{Head, Marks};
use crate::{Control, DisplayOptions};
use acscope_engines::bidirectional::{Bidirectional, Direction, Event, Lane, TABLES};
use acscope_engines::print::counted;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, KeywordId, Settings};
use build::Reversal;
use std::cell::OnceCell;
use std::sync::Arc;

const PICTURE: &str = "picture";
const SLICE: &str = "slice";
/// The scopes of the two graphs, by direction.
const SCOPES: [&str; 2] = ["forward", "reverse"];

const CODE: &[&str] = &[
    "in each slice, start two lanes,",
    "  m bytes apart around its centre",
    "while some lane has text left:",
    "  forward lanes read rightward",
    "    and past a cut, if mid-keyword",
    "  reverse lanes read leftward",
    "  for each keyword that ends:",
    "    report it if this lane is first",
    "    or else drop the duplicate",
];

pub fn open(engine: &Arc<dyn Engine>, settings: &Settings) -> Option<Box<dyn View>> {
    let reversal = OnceCell::new();
    let classic_first = OnceCell::new();
    Some(Box::new(BidirectionalView { engine: downcast(engine)?, settings: settings.clone(), reversal, classic_first }))
}

struct BidirectionalView {
    engine: Arc<Bidirectional>,
    settings: Settings,
    reversal: OnceCell<Reversal>,
    /// The classic scan's steps to its first match. A view serves one text, and the search may be long.
    classic_first: OnceCell<Option<usize>>,
}

fn events_of(moment: &Moment<Bidirectional>, lane: Lane) -> impl Iterator<Item = Event> + '_ {
    moment.events.iter().filter(move |(whose, _)| *whose == lane).map(|&(_, event)| event)
}

impl BidirectionalView {
    fn reversal(&self) -> &Reversal {
        self.reversal.get_or_init(|| Reversal::new(&self.engine, &self.settings))
    }

    /// The pair that is pinned; or else one that finds something, or is deepest in a keyword.
    fn shown_pair(&self, moment: &Moment<Bidirectional>, display: &DisplayOptions) -> usize {
        let finds = |pair| moment.events.iter().any(|(lane, event)| lane.0 == pair && matches!(event, Event::Found(_)));
        let depth = |pair: usize, way| self.engine.automaton(way).depth(moment.after[pair].states[way as usize]);
        let interest = |&pair: &usize| (finds(pair), Direction::BOTH.map(|way| depth(pair, way)).into_iter().max());
        let busiest = (0..moment.after.len()).rev().max_by_key(interest);
        display.pinned(SLICE, moment.after.len()).or(busiest).unwrap_or(0)
    }

    fn draw_automaton(
        &self,
        sketch: &mut Sketch,
        moment: &Moment<Bidirectional>,
        lane: Lane,
        area: Rect,
        display: &DisplayOptions,
    ) {
        let (pair, way) = lane;
        let automaton = self.engine.automaton(lane.1);
        let title = ["Forward →", "← Reverse"][way as usize];
        let frame = sketch.heading(area, title, &counted(automaton.state_count(), "state"));
        let mut moves = Vec::new();
        let mut reported = Vec::<KeywordId>::new();
        for event in events_of(moment, lane) {
            match event {
                Event::Moved { from, byte, to, .. } => moves = classic_scan::moves_on_byte(automaton, from, byte, to),
                Event::Found(hit) => reported.push(hit.keyword),
                _ => {}
            }
        }
        let [involved, active] = [&moment.before, &moment.after].map(|pairs| [pairs[pair].states[way as usize]]);
        // A next-move table has no failure links, so only the move that is taken is drawn.
        let mut display = display.clone();
        display.set(super::classic::automaton_graph::LINKS, "none");
        let plain = AutomatonGraph::new(automaton, self.engine.keywords(), &display);
        let graph = AutomatonGraph { active: &active, involved: &involved, reported: &reported, ..plain };
        let scope = SCOPES[way as usize];
        let compact = frame.width < 480.0 || frame.height < 260.0;
        let framing = Framing { frame, scope, focus: &active, moves: &moves, compact, display: &display };
        sketch.viewports.push(graph::draw(&graph, &framing));
    }

    fn marks(&self, moment: &Moment<Bidirectional>, shown: usize, length: usize) -> Marks {
        let mut marks = Marks::default();
        for (index, pair) in moment.after.iter().enumerate().cycle().skip(shown).take(moment.after.len()) {
            marks.spans.insert(0, (pair.overlap.clone(), Role::Goto));
            for way in Direction::BOTH {
                let read = pair.read(way);
                let depth = self.engine.automaton(way).depth(pair.states[way as usize]);
                let offset = lanes::head(pair, way);
                let was = lanes::head(&moment.before[index], way);
                marks.heads.extend((!pair.slice.is_empty()).then_some(Head { offset, was, role: Role::Active }));
                let prefix =
                    if way == Direction::Forward { read.end - depth..read.end } else { read.start..read.start + depth };
                marks.spans.push((prefix, Role::Active));
                marks.read.push(read);
            }
        }
        let ghost = (moment.step as usize).min(length).checked_sub(1);
        marks.heads.extend(ghost.map(|offset| Head { offset, was: offset.saturating_sub(1), role: Role::Muted }));
        marks
    }
}

fn code(moment: &Moment<Bidirectional>) -> Code {
    let lines = moment.events.iter().map(|&((pair, way), event)| match event {
        Event::Moved { .. } if way == Direction::Reverse => 5,
        Event::Moved { offset, .. } => 3 + usize::from(offset >= moment.after[pair].slice.end),
        Event::WrongCase(_) => 6,
        Event::Found(_) => 7,
        Event::Duplicate(_) => 8,
    });
    let start = if moment.step == 0 { 0..2 } else { 0..0 };
    Code::new(CODE, lines.chain(start).collect::<std::collections::BTreeSet<usize>>())
}

impl View for BidirectionalView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        let moment = timeline.moment(&*self.engine, step);
        says::says(&self.engine, &moment, self.shown_pair(&moment, display), display)
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let moment = timeline.moment(&*self.engine, step);
        let display = canvas.display;
        let room = canvas.area;
        let shown = self.shown_pair(&moment, display);
        let mut sketch = Sketch::default();
        let is_race = display.word(PICTURE) == "race";
        let classic_first =
            || *self.classic_first.get_or_init(|| self.engine.classic_steps_to_first_match(timeline.text()));
        let score = race::Score::new(&self.engine, timeline, classic_first);
        let least = match (is_race, canvas.is_narrow()) {
            (true, _) => 270.0 + moment.after.len() as f32 * 19.0,
            (false, true) => 640.0,
            (false, false) => 340.0,
        };
        let height = room.height.max(least);
        let area = sketch.legend(Rect { height, ..room }.inset(10.0, 4.0), &lanes::legend());
        let (map, rest) = area.cut_top(if height > 600.0 && !canvas.is_narrow() { 130.0 } else { 100.0 }, 2.0);
        lanes::draw(&mut sketch, &self.engine, (timeline, &moment), (shown, map), display);
        if is_race {
            race::draw(&mut sketch, &self.engine, (&moment, &score), rest, display);
        } else {
            let rest = race::draw_summary(&mut sketch, &score, rest);
            let (forward, reverse) = match canvas.is_narrow() {
                true => rest.cut_top(rest.height / 2.0, 2.0),
                false => swapped(rest.cut_left(rest.width / 2.0 - 5.0, 10.0)),
            };
            self.draw_automaton(&mut sketch, &moment, (shown, Direction::Forward), forward, display);
            self.draw_automaton(&mut sketch, &moment, (shown, Direction::Reverse), reverse, display);
        }
        let mut controls =
            vec![Control::choice(PICTURE, "Picture", &[("", "automata"), ("race", "lanes and speed-up")])];
        if moment.after.len() > 1 {
            controls.push(Control::Pin {
                name: SLICE.into(),
                label: "Slice".into(),
                count: moment.after.len(),
                shown: shown + 1,
            });
        }
        let marks = self.marks(&moment, shown, timeline.text().len());
        Picture { scene: sketch.into_scene(room.width, height), marks, controls, code: code(&moment) }
    }

    fn build_steps(&self, display: &DisplayOptions) -> u64 {
        self.reversal().steps(display)
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        self.reversal().draw(&self.engine, step, canvas)
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        Some(self.reversal().says(&self.engine, step, display))
    }

    fn fault(&self) -> &'static str {
        "it lies across the centre, where the lanes do not overlap"
    }

    fn question(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
        question::ask(&self.engine, timeline, step, display)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let moment = timeline.moment(&*self.engine, step);
        let pair = &moment.before[self.shown_pair(&moment, display)];
        let table = |way: Direction| {
            let mut sheet = sheets::next_move(self.engine.automaton(way), SCOPES[way as usize], display);
            sheet.name = TABLES[way as usize].into();
            sheet.lighting(Some(pair.states[way as usize].index()))
        };
        Direction::BOTH.map(table).into()
    }
}

/// The reverse automaton stands on the left, the side that its lane runs to.
fn swapped((left, right): (Rect, Rect)) -> (Rect, Rect) {
    (right, left)
}

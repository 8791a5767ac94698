//! A step of the classic scan, in whichever layout it is taken.

use super::automaton_graph::{AutomatonGraph, LINKS};
use crate::geometry::Rect;
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::sketch::{Key, Sketch};
use crate::tape::{Head, Marks};
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, glyph, wrong_case_sentence};
use crate::{Control, DisplayOptions};
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::{Cursor, Event};
use acscope_engines::print::counted;
use acscope_engines::{KeywordId, Keywords, Match, StateId};
use std::iter::successors;

const GOTO_CODE: &[&str] = &[
    "state ← root",
    "for each byte c of the text:",
    "  while no edge for c, not at root:",
    "    state ← failure(state)",
    "  follow the edge for c, if any",
    "  report the state's own keywords",
    "  and those along its output links",
];
const TABLE_CODE: &[&str] = &[
    "state ← root",
    "for each byte c of the text:",
    "  state ← next[state][c]",
    "  report the state's own keywords",
    "  and those along its output links",
];

pub fn legend() -> [(Key, &'static str); 5] {
    [
        (Key::Line(Role::Goto), "goto"),
        (Key::Line(Role::Failure), "failure"),
        (Key::Line(Role::Output), "output link"),
        (Key::Box(Role::Match.wash().bare()), "own output"),
        (Key::Box(Role::Output.outline()), "+inherited"),
    ]
}

pub fn links_control() -> Control {
    Control::choice(LINKS, "Failure links", &[("", "usual"), ("all", "all"), ("none", "when used")])
}

/// The move on a byte, then the output links that are followed from where it leads.
pub fn moves_on_byte(automaton: &Automaton, from: StateId, byte: u8, to: StateId) -> Vec<Move> {
    let chain: Vec<StateId> = successors(Some(to), |&state| automaton.output_link(state)).take(4).collect();
    let outputs =
        chain.windows(2).map(|pair| Move { from: pair[0], to: pair[1], role: Role::Output, label: String::new() });
    [Move { from, to, role: Role::Goto, label: glyph(byte) }].into_iter().chain(outputs).collect()
}

/// One step, in the textbook's state numbers.
pub struct Step<'a> {
    pub automaton: &'a Automaton,
    pub keywords: &'a Keywords,
    pub is_tabulated: bool,
    pub before: Cursor,
    pub after: Cursor,
    pub events: Vec<Event>,
    pub matches: Vec<Match>,
}

impl Step<'_> {
    /// The byte that the step looks up.
    pub fn byte(&self) -> Option<u8> {
        match self.events.first() {
            Some(&(Event::Moved { byte, .. } | Event::Failed { byte, .. })) => Some(byte),
            _ => None,
        }
    }

    pub fn says(&self, display: &DisplayOptions) -> String {
        let name = |state| display.state_name(self.automaton, state);
        let sentence = match self.events.first() {
            Some(&Event::Failed { from, byte, to }) => {
                format!("{} has no edge for {}. Fall back to {}.", capitalised(&name(from)), byte_name(byte), name(to))
            }
            Some(&Event::Moved { from: StateId::ROOT, byte, to: StateId::ROOT }) => {
                format!("No keyword starts with {}, so stay at the root.", byte_name(byte))
            }
            Some(&Event::Moved { from, byte, to }) if self.automaton.goto(from, byte) == Some(to) => {
                format!("Read {} and follow its edge to {}.", byte_name(byte), name(to))
            }
            Some(&Event::Moved { from, byte, to }) => {
                format!("Read {}. The table sends {} straight to {}.", byte_name(byte), name(from), name(to))
            }
            _ => format!(
                "The automaton for {} has {}. The scan starts at the root.",
                counted(self.keywords.len(), "keyword"),
                counted(self.automaton.state_count(), "state"),
            ),
        };
        sentence + &self.wrong_case()
    }

    /// What ends here in another letter case, to follow the step's sentence.
    pub fn wrong_case(&self) -> String {
        let keywords = self.events.iter().filter_map(|event| match *event {
            Event::WrongCase { keyword } => Some(keyword),
            _ => None,
        });
        wrong_case_sentence(self.keywords, &keywords.collect::<Vec<_>>())
    }

    /// The edges that the step takes.
    pub fn moves(&self) -> Vec<Move> {
        match self.events.first() {
            Some(&Event::Moved { from, byte, to }) => moves_on_byte(self.automaton, from, byte, to),
            Some(&Event::Failed { from, to, .. }) => vec![Move { from, to, role: Role::Failure, label: String::new() }],
            _ => Vec::new(),
        }
    }

    /// Draws the automaton. A click on a state sets the display option `selects`.
    pub fn draw_graph(&self, sketch: &mut Sketch, frame: Rect, selects: Option<&str>, display: &DisplayOptions) {
        let automaton = self.automaton;
        let state = self.after.state;
        let reported: Vec<KeywordId> = self.matches.iter().map(|hit| hit.keyword).collect();
        let active = [state];
        let involved = [self.before.state];
        let plain = AutomatonGraph::new(automaton, self.keywords, display);
        let graph = AutomatonGraph { active: &active, involved: &involved, reported: &reported, selects, ..plain };
        let selected = selects.and_then(|name| display.number(name)).map(StateId);
        let focus: Vec<StateId> = [state, automaton.failure(state)].into_iter().chain(selected).collect();
        let framing = Framing { frame, scope: "", focus: &focus, moves: &self.moves(), compact: false, display };
        sketch.viewports.push(graph::draw(&graph, &framing));
    }

    /// The picture around a drawn stage: the marks on the tape, and the code.
    pub fn picture(&self, sketch: Sketch, canvas: &Canvas, controls: Vec<Control>) -> Picture {
        let automaton = self.automaton;
        let Cursor { state, position } = self.after;
        let mut marks = Marks::forward(self.before.position, position, automaton.depth(state));
        let lines = if self.is_tabulated { TABLE_CODE } else { GOTO_CODE };
        let lit = match self.events.first() {
            Some(Event::Moved { .. }) => {
                let reports = [true, !automaton.own_outputs(state).is_empty(), automaton.output_link(state).is_some()];
                (lines.len() - 3..).zip(reports).filter_map(|(line, runs)| runs.then_some(line)).collect()
            }
            Some(Event::Failed { .. }) => {
                marks.heads = vec![Head { offset: position, was: position, role: Role::Failure }];
                vec![2, 3]
            }
            _ => vec![0],
        };
        let scene = sketch.into_scene(canvas.area.width, canvas.area.height);
        Picture { scene, marks, controls, code: Code::new(lines, lit) }
    }
}

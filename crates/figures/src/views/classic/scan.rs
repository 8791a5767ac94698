//! A step of the classic scan.

use super::automaton_graph::{AutomatonGraph, LINKS};
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::sketch::{Key, Sketch};
use crate::tape::{Head, Marks};
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, glyph};
use crate::{Control, Look};
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::{Classic, Event};
use acscope_engines::print::counted;
use acscope_engines::timeline::Moment;
use acscope_engines::{Engine, KeywordId, StateId};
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

pub fn says(engine: &Classic, moment: &Moment<Classic>, look: &Look) -> String {
    let automaton = engine.automaton();
    let name = |state| look.state_name(automaton, state);
    let wrong_case = moment.events.iter().filter_map(|event| match *event {
        Event::WrongCase { keyword } => Some(keyword),
        _ => None,
    });
    let sentence = match moment.events.first() {
        Some(&Event::Failed { from, byte, to }) => {
            format!("{} has no edge for {}. Fall back to {}.", capitalised(&name(from)), byte_name(byte), name(to))
        }
        Some(&Event::Moved { from: StateId::ROOT, byte, to: StateId::ROOT }) => {
            format!("No keyword starts with {}, so stay at the root.", byte_name(byte))
        }
        Some(&Event::Moved { from, byte, to }) if automaton.goto(from, byte) == Some(to) => {
            format!("Read {} and follow its edge to {}.", byte_name(byte), name(to))
        }
        Some(&Event::Moved { from, byte, to }) => {
            format!("Read {}. The table sends {} straight to {}.", byte_name(byte), name(from), name(to))
        }
        _ => format!(
            "The automaton for {} has {}. The scan starts at the root.",
            counted(engine.keywords().len(), "keyword"),
            counted(automaton.state_count(), "state"),
        ),
    };
    sentence + &look.outcome(engine.keywords(), &moment.matches, &wrong_case.collect::<Vec<_>>())
}

/// The move on a byte, then the output links that are followed from where it leads.
pub fn moves_on_byte(automaton: &Automaton, from: StateId, byte: u8, to: StateId) -> Vec<Move> {
    let chain: Vec<StateId> = successors(Some(to), |&state| automaton.output_link(state)).take(4).collect();
    let outputs =
        chain.windows(2).map(|pair| Move { from: pair[0], to: pair[1], role: Role::Output, label: String::new() });
    [Move { from, to, role: Role::Goto, label: glyph(byte) }].into_iter().chain(outputs).collect()
}

pub fn draw(engine: &Classic, moment: &Moment<Classic>, canvas: &Canvas) -> Picture {
    let (automaton, state, look) = (engine.automaton(), moment.after.state, canvas.look);
    let mut marks = Marks::forward(moment.before.position, moment.after.position, automaton.depth(state));
    let lines = if engine.is_tabulated() { TABLE_CODE } else { GOTO_CODE };
    let (moves, lit) = match moment.events.first() {
        Some(&Event::Moved { from, byte, to }) => {
            let reports = [true, !automaton.own_outputs(to).is_empty(), automaton.output_link(to).is_some()];
            let lit = (lines.len() - 3..).zip(reports).filter_map(|(line, runs)| runs.then_some(line));
            (moves_on_byte(automaton, from, byte, to), lit.collect())
        }
        Some(&Event::Failed { from, to, .. }) => {
            marks.heads = vec![Head { offset: moment.after.position, was: moment.after.position, role: Role::Failure }];
            (vec![Move { from, to, role: Role::Failure, label: String::new() }], vec![2, 3])
        }
        _ => (Vec::new(), vec![0]),
    };

    let mut sketch = Sketch::default();
    let frame = sketch.legend(canvas.area.inset(10.0, 4.0), &legend());
    let reported: Vec<KeywordId> = moment.matches.iter().map(|hit| hit.keyword).collect();
    let (active, involved) = ([state], [moment.before.state]);
    let graph = AutomatonGraph {
        active: &active,
        involved: &involved,
        reported: &reported,
        ..AutomatonGraph::new(automaton, engine.keywords(), look)
    };
    let focus = [state, automaton.failure(state)];
    sketch
        .viewports
        .push(graph::draw(&graph, &Framing { frame, scope: "", focus: &focus, moves: &moves, compact: false, look }));
    let scene = sketch.into_scene(canvas.area.width, canvas.area.height);
    Picture { scene, marks, controls: vec![links_control()], code: Code::new(lines, lit) }
}

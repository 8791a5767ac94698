//! A machine's automaton as a graph, with the states under their new numbers.

use super::scan::Step;
use super::scope;
use crate::DisplayOptions;
use crate::geometry::Rect;
use crate::graph::{self, Framing, Graph, Link, Move, Node, Note, Tree};
use crate::palette::Role;
use crate::shape::Style;
use crate::sketch::{Key, Sketch};
use crate::words::{glyph, quoted_tail, spell};
use acscope_engines::split_ac::{Machine, Route};
use acscope_engines::trie::Trie;
use acscope_engines::{Engine, KeywordId, Keywords, StateId};

/// A state, given by its new number, in a sentence.
pub fn state_name(machine: &Machine, state: StateId, display: &DisplayOptions) -> String {
    let original = machine.original(state).unwrap_or_default();
    match display.word(DisplayOptions::LABELS) {
        _ if state == StateId::ROOT => "the root".into(),
        "prefix" => display.state_name(machine.automaton(), original),
        _ => format!("state {state} ({})", quoted_tail(&machine.automaton().prefix(original))),
    }
}

/// Whether the state with this new number has entries in the CAM.
pub fn is_cam_state(machine: &Machine, state: StateId) -> bool {
    let widths = machine.widths();
    state.index().checked_sub(widths.first_cam_state()).is_some_and(|place| place < widths.cam_states)
}

/// Its functions take the automaton's own numbers.
pub struct MachineGraph<'a> {
    pub machine: &'a Machine,
    pub keywords: &'a Keywords,
    pub display: &'a DisplayOptions,
    pub style: &'a dyn Fn(StateId) -> Style,
    /// The number that a state shows, if it has one at present.
    pub number: &'a dyn Fn(StateId) -> Option<StateId>,
    /// A byte whose transitions are all drawn.
    pub traced: Option<u8>,
    pub reported: &'a [KeywordId],
}

impl Graph for MachineGraph<'_> {
    fn tree(&self) -> &dyn Tree {
        self.machine.automaton() as &Trie
    }

    fn node(&self, state: StateId) -> Node {
        let automaton = self.machine.automaton();
        let note = |id: KeywordId| Note {
            text: spell(&self.keywords.get(id).bytes, 24),
            style: if self.reported.contains(&id) { Role::Match.solid() } else { Role::Match.wash().bare() },
            keyword: Some(id),
        };
        Node {
            label: match self.display.word(DisplayOptions::LABELS) {
                "prefix" => self.display.state_label(automaton, state),
                _ => (self.number)(state).map(|number| number.to_string()).unwrap_or_default(),
            },
            style: (self.style)(state),
            is_final: automaton.outputs(state).next().is_some(),
            notes: automaton.outputs(state).take(4).map(note).collect(),
            tip: format!("After {}", quoted_tail(&automaton.prefix(state))),
            action: None,
        }
    }

    fn edge_label(&self, state: StateId) -> String {
        glyph(self.machine.automaton().letter(state))
    }

    fn links(&self, state: StateId) -> Vec<Link> {
        let automaton = self.machine.automaton();
        let crossing = self.traced.filter(|&byte| automaton.goto(state, byte).is_none());
        let to = crossing.map(|byte| automaton.next(state, byte)).filter(|&to| to != StateId::ROOT);
        Vec::from_iter(to.map(|to| Link { to, style: Role::Failure.outline().faint(), label: String::new() }))
    }
}

/// The automaton with the move of this step.
pub fn draw_step(sketch: &mut Sketch, step: &Step, area: Rect) {
    let machine = step.machine;
    let from = step.original(step.from);
    let to = step.original(step.to);
    let frame = sketch.legend(
        area,
        &[
            (Key::Box(Role::Cam.wash()), "has CAM entries"),
            (Key::Line(Role::Ram), "by the table"),
            (Key::Line(Role::Cam), "by the CAM"),
        ],
    );
    let style = |state| match state {
        _ if state == to => Role::Active.solid(),
        _ if is_cam_state(machine, machine.number(state)) => Role::Cam.wash(),
        _ => Role::Plain.outline(),
    };
    let reported = Vec::from_iter(step.reports.iter().map(|report| report.keyword));
    let graph = MachineGraph {
        machine,
        keywords: step.engine.keywords(),
        display: step.display,
        style: &style,
        number: &|state| Some(machine.number(state)),
        traced: None,
        reported: &reported,
    };
    let role = match step.route {
        Some(Route::Table) => Role::Ram,
        _ if to == StateId::ROOT => Role::Muted,
        _ => Role::Cam,
    };
    let moves = Vec::from_iter(step.byte.map(|byte| Move { from, to, role, label: glyph(byte) }));
    let framing = Framing {
        frame,
        scope: &scope(step.number),
        focus: &[to],
        moves: &moves,
        compact: false,
        display: step.display,
    };
    sketch.viewports.push(graph::draw(&graph, &framing));
}

//! The failure links as a tree of their own, with the visits that add up along it to each keyword's count.

use super::scan::Step;
use crate::graph::{self, Framing, Graph, Move, Node, Note, Tree};
use crate::palette::Role;
use crate::sketch::{Key, Sketch};
use crate::views::{Canvas, Code, Picture};
use crate::words::{capitalised, spell};
use crate::{Control, DisplayOptions};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::Event;
use acscope_engines::classic::count::sum_up_failure_tree;
use acscope_engines::print::{counted, grouped};

/// Bytes that are scanned again for one picture.
const MOST_BYTES: usize = 1 << 16;

/// The display option for how far the visits are added up: `none`, down from a depth, or by default all the way.
const SUMMED: &str = "summed";

const CODE: &[&str] = &[
    "for each byte c of the text:",
    "  state ← next(state, c)",
    "  visits[state] += 1",
    "for each state s, deepest first:",
    "  visits[failure(s)] += visits[s]",
    "count(w) ← visits[w's state]",
];

/// Each state's failure, and the states that fail to it.
pub struct FailureTree {
    parents: Vec<StateId>,
    children: Vec<Vec<StateId>>,
    sizes: Vec<u32>,
}

impl FailureTree {
    pub fn new(automaton: &Automaton) -> Self {
        let mut children = vec![Vec::new(); automaton.state_count()];
        let mut sizes = vec![1; automaton.state_count()];
        automaton.states().skip(1).for_each(|state| children[automaton.failure(state).index()].push(state));
        sum_up_failure_tree(automaton, &mut sizes);
        let parents = automaton.states().map(|state| automaton.failure(state)).collect();
        Self { parents, children, sizes: sizes.into_iter().map(|size| size as u32).collect() }
    }

    pub fn draw(&self, step: &Step, text: &[u8], canvas: &Canvas, mut controls: Vec<Control>) -> Picture {
        let mut sketch = Sketch::default();
        let automaton = step.automaton;
        let end = step.after.position;
        let display = canvas.display;
        let start = end.saturating_sub(MOST_BYTES);
        let mut state = StateId::ROOT;
        let mut visits = vec![0; self.parents.len()];
        for &byte in &text[start..end] {
            state = automaton.next(state, if step.keywords.folds() { byte.to_ascii_lowercase() } else { byte });
            visits[state.index()] += 1;
        }
        let mut totals = visits.clone();
        sum_up_failure_tree(automaton, &mut totals);

        let keys = [
            (Key::Line(Role::Failure), "failure"),
            (Key::Box(Role::Active.wash()), "visits to the state"),
            (Key::Box(Role::Match.wash().bare()), "× visits to it and to all that lead to it"),
        ];
        let area = sketch.legend(canvas.area.inset(10.0, 4.0), &keys);
        let summed_to = match display.word(SUMMED) {
            "none" => usize::MAX,
            _ => display.number(SUMMED).unwrap_or(0),
        };
        let remark = match (start > 0, step.keywords.folds()) {
            _ if summed_to == usize::MAX => "each byte is one visit, and nothing is added up yet".into(),
            _ if summed_to > 0 => format!("states of depth {summed_to} and more have their counts"),
            (true, _) => format!("counted over the last {}", counted(MOST_BYTES, "byte")),
            (false, true) => "visits add up toward the root; these counts ignore letter case".into(),
            (false, false) => "visits add up toward the root, and give each keyword's count".into(),
        };
        let frame = sketch.heading(area, "Failure tree", &remark);
        let mut moves = step.moves();
        moves.retain(|edge| edge.role == Role::Failure);
        if summed_to > 0 {
            let passes_up =
                |state: &StateId| totals[state.index()] > 0 && automaton.depth(automaton.failure(*state)) == summed_to;
            let up = |from| Move { from, to: automaton.failure(from), role: Role::Failure, label: String::new() };
            moves = automaton.states().filter(passes_up).take(8).map(up).collect();
        }
        let framing = Framing { frame, scope: "", focus: &[step.after.state], moves: &moves, compact: false, display };
        let counted = Counted { tree: self, step, display, visits, totals, summed_to };
        sketch.viewports.push(graph::draw(&counted, &framing));

        let choices = [("", "all"), ("none", "not yet"), ("3", "to depth 3"), ("2", "to depth 2")];
        controls.push(Control::choice(SUMMED, "Add up", &choices));
        let lit = match step.events.first() {
            _ if (1..usize::MAX).contains(&summed_to) => 3..5,
            Some(Event::Moved { .. }) => 1..3,
            Some(_) => 1..2,
            None => 0..1,
        };
        Picture { code: Code::new(CODE, lit), ..step.picture(sketch, canvas, controls) }
    }
}

impl Tree for FailureTree {
    fn state_count(&self) -> usize {
        self.parents.len()
    }

    fn parent(&self, state: StateId) -> StateId {
        self.parents[state.index()]
    }

    fn children(&self, state: StateId) -> &[StateId] {
        &self.children[state.index()]
    }

    fn sizes(&self, _: usize) -> Vec<u32> {
        self.sizes.clone()
    }
}

struct Counted<'a> {
    tree: &'a FailureTree,
    step: &'a Step<'a>,
    display: &'a DisplayOptions,
    visits: Vec<u64>,
    totals: Vec<u64>,
    /// Shallower states have not got their totals yet.
    summed_to: usize,
}

impl Counted<'_> {
    fn node_with(&self, state: StateId, visits: u64) -> Node {
        let step = self.step;
        let total = self.totals[state.index()];
        let is_summed = step.automaton.depth(state) >= self.summed_to;
        let shown = if is_summed { grouped(total) } else { "?".into() };
        let own = step.automaton.own_outputs(state).iter().take(2).map(|&id| {
            let is_reported = self.summed_to == 0 && step.matches.iter().any(|hit| hit.keyword == id);
            let text = format!("×{shown} {}", spell(&step.keywords.get(id).bytes, 16));
            Note {
                text,
                style: if is_reported { Role::Match.solid() } else { Role::Match.wash().bare() },
                keyword: Some(id),
            }
        });
        let visited =
            (visits > 0).then(|| Note { text: counted(visits, "visit"), style: Role::Active.wash(), keyword: None });
        Node {
            // Neighbours here share their ends, so a state goes by how its bytes start.
            label: if state == StateId::ROOT { "ε".into() } else { spell(&step.automaton.prefix(state), 6) },
            style: if state == step.after.state { Role::Active.solid() } else { Role::Plain.outline() },
            is_final: !step.automaton.own_outputs(state).is_empty(),
            notes: own.chain(visited).collect(),
            tip: format!(
                "{}: visits to its subtree: {shown}",
                capitalised(&self.display.state_name(step.automaton, state))
            ),
            action: None,
        }
    }
}

impl Graph for Counted<'_> {
    fn tree(&self) -> &dyn Tree {
        self.tree
    }

    fn node(&self, state: StateId) -> Node {
        self.node_with(state, self.visits[state.index()])
    }

    fn planned(&self, state: StateId) -> Option<Node> {
        Some(self.node_with(state, self.visits[state.index()].max(2)))
    }

    fn edge_label(&self, _: StateId) -> String {
        String::new()
    }

    fn edge_role(&self) -> Role {
        Role::Failure
    }

    fn moves_at_once(&self) -> bool {
        true
    }

    fn trail(&self) -> Option<StateId> {
        (self.summed_to == 0).then_some(self.step.after.state)
    }
}

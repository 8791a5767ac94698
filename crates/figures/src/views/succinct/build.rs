//! The tables in the order in which they are written: the numbers, the vectors, and the two trees.

use super::{Lookup, SuccinctView};
use crate::DisplayOptions;
use crate::sketch::Sketch;
use crate::views::columns::Stack;
use crate::views::renumbered::Lighting;
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, quoted};
use acscope_engines::print::{bit_size, counted};
use acscope_engines::{Engine, StateId};

const CODE: &[&str] = &[
    "build the classic automaton",
    "sort states by reversed prefix",
    "for each letter c:",
    "  V[c][s] ← 1 if s has an edge on c",
    "for each state, in order:",
    "  open a pair in its failure's pair",
    "put each keyword's pair around",
    "  the states that end in it",
];

/// The last thing that has been written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Built {
    Nothing,
    Number(usize),
    /// By the letter's place among those in use.
    Vector(usize),
    Parenthesis(usize),
    Outputs,
}

impl SuccinctView {
    pub(super) fn last_build_step(&self) -> usize {
        2 * self.engine.edges().states() + self.letters.len() + 1
    }

    pub(super) fn built_by(&self, step: usize) -> Built {
        let numbered = self.engine.edges().states();
        let with_vectors = numbered + self.letters.len();
        match step {
            0 => Built::Nothing,
            _ if step <= numbered => Built::Number(step - 1),
            _ if step <= with_vectors => Built::Vector(step - 1 - numbered),
            _ if step < self.last_build_step() => Built::Parenthesis(step - 1 - with_vectors),
            _ => Built::Outputs,
        }
    }

    fn parent(&self, state: usize) -> usize {
        let tree = self.engine.failures();
        tree.enclosing(tree.opening(state)).node()
    }

    pub(super) fn says_of(&self, built: Built, display: &DisplayOptions) -> String {
        let name = |state| self.states.name(state, display);
        match built {
            Built::Nothing => "Start from the classic automaton, and forget its numbers.".into(),
            Built::Number(0) => {
                "Sort the states by their prefixes read backward. The empty one comes first, so the root is 0.".into()
            }
            Built::Number(state) => {
                let mut prefix = self.states.prefix(state);
                let forward = quoted(&prefix);
                prefix.reverse();
                format!(
                    "{forward} reads {} backward, which comes next in order. It gets number {state}.",
                    quoted(&prefix)
                )
            }
            Built::Vector(place) => {
                let letter = self.letters[place];
                let (first, vector) = self.engine.edges().vector(letter).unwrap_or_default();
                format!(
                    "The vector of {} has {}, for the states with an edge on it. Those edges lead, in order, to the states from {first} on.",
                    byte_name(letter),
                    counted(vector.ones, "one")
                )
            }
            Built::Parenthesis(0) => {
                "The same order walks the failure tree depth first. The root's pair of parentheses holds all others."
                    .into()
            }
            Built::Parenthesis(state) => {
                format!(
                    "{} fails to {}, so its pair opens inside that one's.",
                    capitalised(&name(state)),
                    name(self.parent(state))
                )
            }
            Built::Outputs => format!(
                "Each keyword gets a pair around the states that end in it. The graph can now go: the tables take {}.",
                bit_size(self.engine.ledger().total_bits())
            ),
        }
    }

    pub(super) fn draw_built(&self, built: Built, canvas: &Canvas) -> Picture {
        let edges = self.engine.edges();
        let at = |state| Lookup { from: state, to: state, ..Lookup::default() };
        let (lookup, caption, lit) = match built {
            Built::Nothing => (at(0), "The states have no numbers yet.", 0..1),
            Built::Number(state) => (at(state), "States that end alike come to stand side by side.", 1..2),
            Built::Vector(place) => {
                let letter = self.letters[place];
                let (first, vector) = edges.vector(letter).unwrap_or_default();
                let lookup = Lookup { from: vector.select(edges.bits(), 0), byte: Some(letter), ..at(first.index()) };
                (lookup, "An edge needs no pointer, only a 1.", 2..4)
            }
            Built::Parenthesis(state) => {
                let failed_at = (state > 0).then(|| self.engine.failures().opening(state));
                (Lookup { to: self.parent(state), failed_at, ..at(state) }, "A failure link takes two bits.", 4..6)
            }
            Built::Outputs => (at(0), "A state reports the keywords whose pairs are around it.", 6..8),
        };
        let mut sketch = Sketch::default();
        let mut stack = Stack::new(canvas, self.rows());
        stack.caption(&mut sketch, caption);
        self.draw_bits(&mut sketch, &mut stack, &lookup, Some(built));
        let is_at_work = !matches!(built, Built::Nothing | Built::Outputs);
        let state = |number| Vec::<StateId>::from_iter(is_at_work.then(|| self.states.original(number)));
        let is_given = |state| built >= Built::Number(state);
        let (active, involved) = (&state(lookup.to), &state(lookup.from));
        let lighting = Lighting { active, involved, is_given: Some(&is_given), ..Lighting::default() };
        self.states.draw_graph(&mut sketch, stack.graph, &lighting, canvas.display);
        let scene = sketch.into_scene(stack.whole.width, stack.whole.height);
        Picture { scene, code: Code::new(CODE, lit), ..Picture::default() }
    }
}

//! The succinct tables, decoded.

use super::SuccinctView;
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::words::{glyph, spell};
use acscope_engines::Engine;

/// The outputs that a row lists.
const MOST_OUTPUTS: usize = 64;

impl SuccinctView {
    pub(super) fn states_sheet(&self) -> Sheet<'_> {
        let edges = self.engine.edges();
        let columns = ["State", "Prefix", "Ones, and where they lead", "Parentheses", "Failure", "Output"];
        Sheet::new("States", columns, edges.states(), move |state| {
            let ones = self.letters.iter().filter_map(|&letter| {
                let (first, vector) = edges.vector(letter)?;
                let rank = vector.rank(edges.bits(), state);
                rank.is_set.then(|| format!("{}→{}", glyph(letter), first.index() + rank.before))
            });
            let tree = self.engine.failures();
            let outputs =
                self.outputs(state).take(MOST_OUTPUTS).map(|id| spell(&self.engine.keywords().get(id).bytes, 64));
            let cells = [
                state.to_string(),
                spell(&self.states.prefix(state), 64),
                ones.collect::<Vec<_>>().join("  "),
                self.failure_parentheses(state),
                if state == 0 { String::new() } else { tree.enclosing(tree.opening(state)).node().to_string() },
                outputs.collect::<Vec<_>>().join(", "),
            ];
            Row::new(cells, self.states.subject(state))
        })
    }

    pub(super) fn letters_sheet(&self) -> Sheet<'_> {
        let columns = ["Letter", "First state", "Ones", "Buckets", "High bits", "Low bits", "Index bits"];
        Sheet::new("Letters", columns, self.letters.len(), move |row| {
            let letter = self.letters[row];
            let (first, vector) = self.engine.edges().vector(letter).unwrap_or_default();
            let [high, low, index] = [vector.high(), vector.low(), vector.index()].map(|part| part.len());
            let numbers =
                [first.index(), vector.ones, vector.buckets(), high, low, index].map(|number| number.to_string());
            Row::new([glyph(letter)].into_iter().chain(numbers), Subject::Byte(letter))
        })
    }
}

//! The states that are too deep for a table that holds only the shallow ones.
//!
//! Such a table finds the keywords that are no longer than its deepest states. Where it reaches one of those, the
//! automaton takes over by its links, beside the table, until the text is back among the shallow states.

use crate::automaton::Automaton;
use crate::naming::Naming;
use crate::{Match, StateId};

#[derive(Debug)]
pub struct DeepStates {
    automaton: Automaton,
    /// The depth of the table's deepest states.
    depth: usize,
    /// Those states, which are the table's last.
    deepest: Vec<StateId>,
    /// The table's id of the first of them.
    pub first_deepest: usize,
}

impl DeepStates {
    /// `shallow` are the table's states, breadth first.
    pub fn new(automaton: &Automaton, shallow: &[StateId]) -> Self {
        let depth = automaton.depth(shallow[shallow.len() - 1]);
        let first_deepest = shallow.partition_point(|&state| automaton.depth(state) < depth);
        Self { automaton: automaton.clone(), depth, deepest: shallow[first_deepest..].to_vec(), first_deepest }
    }

    pub fn bytes(&self) -> usize {
        self.automaton.bytes() + size_of_val(&self.deepest[..])
    }

    #[inline]
    pub fn depth(&self, state: StateId) -> usize {
        self.automaton.depth(state)
    }

    /// The state after a byte; the root once the table knows as much.
    #[inline(never)]
    fn next(&self, mut state: StateId, byte: u8) -> StateId {
        while self.automaton.depth(state) >= self.depth {
            match self.automaton.goto(state, byte) {
                Some(next) => return next,
                None => state = self.automaton.failure(state),
            }
        }
        StateId::ROOT
    }

    /// Follows the byte before `end`, which has brought the table to `shallow`, and reports the long keywords.
    #[inline(always)]
    pub fn step(
        &self,
        (state, shallow): (StateId, usize),
        end: usize,
        (text, naming): (&[u8], &Naming),
        found: &mut impl FnMut(Match),
    ) -> StateId {
        let state = if state == StateId::ROOT { state } else { self.next(state, naming.fold(text[end - 1])) };
        if state == StateId::ROOT {
            return shallow.checked_sub(self.first_deepest).map_or(state, |index| self.deepest[index]);
        }
        let mut holder = Some(state);
        while let Some(long) = holder.filter(|&holder| self.automaton.depth(holder) > self.depth) {
            for &keyword in self.automaton.own_outputs(long) {
                if let Some(hit) = naming.confirm(keyword, text, end) {
                    found(hit);
                }
            }
            holder = self.automaton.output_link(long);
        }
        state
    }
}

//! A question about what a step will do, which each view asks in its own design's terms.

use crate::DisplayOptions;
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::print::counted;

/// A prompt with one right choice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// What is asked.
    pub prompt: String,
    /// What might be answered.
    pub choices: Vec<Choice>,
}

/// One thing that might happen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// It, in words.
    pub text: String,
    /// Whether it does happen.
    pub is_right: bool,
    /// Empty where the step's own sentence says it all.
    pub reason: String,
}

pub(crate) fn choice(text: impl ToString, is_right: bool) -> Choice {
    Choice { text: text.to_string(), is_right, reason: String::new() }
}

/// Four numbers in a row, of which one is `right`.
pub(crate) fn counts(right: usize, noun: &str) -> Vec<Choice> {
    (right / 4 * 4..).take(4).map(|count| choice(counted(count, noun), count == right)).collect()
}

/// The right state among those that a student might think of.
pub(crate) fn states(
    automaton: &Automaton,
    (from, byte, to): (StateId, u8, StateId),
    display: &DisplayOptions,
) -> Vec<(StateId, Choice)> {
    let near = [automaton.failure(from), automaton.next(from, byte), StateId::ROOT, automaton.parent(from)];
    let mut states: Vec<StateId> = Vec::new();
    for state in
        [to].iter().chain(&near).chain(automaton.children(from)).chain(automaton.children(StateId::ROOT)).take(12)
    {
        states.extend(Some(state).filter(|state| states.len() < 4 && !states.contains(state)));
    }
    states.sort_unstable();
    states.into_iter().map(|state| (state, choice(display.state_name(automaton, state), state == to))).collect()
}

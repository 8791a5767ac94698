//! An automaton's functions as tables.

use crate::DisplayOptions;
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::words::{glyph, spell};
use acscope_engines::automaton::Automaton;
use acscope_engines::{Keywords, StateId};
use std::collections::BTreeSet;

/// Goto, failure and output, a row for each state. `scope` is that of the automaton's graph.
pub fn links<'a>(
    automaton: &'a Automaton,
    keywords: &'a Keywords,
    scope: &'a str,
    display: &'a DisplayOptions,
) -> Sheet<'a> {
    let columns = ["State", "Prefix", "Goto", "Failure", "Own output", "Output link"];
    Sheet::new("Goto, failure, output", columns, automaton.state_count(), move |row| {
        let state = StateId::at(row);
        let label = |state| display.state_label(automaton, state);
        let edges: Vec<String> =
            automaton.edges(state).map(|(byte, to)| format!("{}→{}", glyph(byte), label(to))).collect();
        let own: Vec<String> =
            automaton.own_outputs(state).iter().map(|&id| spell(&keywords.get(id).bytes, 64)).collect();
        let failure = if state == StateId::ROOT { String::new() } else { label(automaton.failure(state)) };
        let link = automaton.output_link(state).map(label).unwrap_or_default();
        let cells =
            [state.to_string(), spell(&automaton.prefix(state), 64), edges.join("  "), failure, own.join(", "), link];
        Row::new(cells, Subject::State(scope, state))
    })
}

/// The next-move function, with a column for each byte that some keyword has.
pub fn next_move<'a>(automaton: &'a Automaton, scope: &'a str, display: &'a DisplayOptions) -> Sheet<'a> {
    let mut used = [false; 256];
    automaton.states().skip(1).for_each(|state| used[usize::from(automaton.letter(state))] = true);
    let bytes: BTreeSet<u8> = (0..=255).filter(|&byte| used[usize::from(byte)]).collect();
    let columns: Vec<String> =
        ["State".into()].into_iter().chain(bytes.iter().copied().map(glyph)).chain(["other".into()]).collect();
    Sheet::new("Next-move table", columns, automaton.state_count(), move |row| {
        let state = StateId::at(row);
        let states =
            [state].into_iter().chain(bytes.iter().map(|&byte| automaton.next(state, byte))).chain([StateId::ROOT]);
        Row::new(states.map(|state| display.state_label(automaton, state)), Subject::State(scope, state))
    })
}

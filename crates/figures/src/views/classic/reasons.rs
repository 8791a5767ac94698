//! Why a state is or is not the right one, in terms of the strings that states stand for.

use crate::DisplayOptions;
use crate::words::{byte_name, capitalised, quoted_tail};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;

/// Why `guess` is, or is not, the failure link of `state`.
pub fn failure_link(automaton: &Automaton, state: StateId, guess: StateId, display: &DisplayOptions) -> String {
    let prefix = automaton.prefix(state);
    let guessed = automaton.prefix(guess);
    let right = automaton.failure(state);
    let ours = quoted_tail(&prefix);
    let name = |state| display.state_name(automaton, state);
    match () {
        () if guess == right && right == StateId::ROOT => {
            format!("No shorter end of {ours} starts a keyword, so its link goes to the root.")
        }
        () if guess == right => {
            format!("{} is the longest proper suffix of {ours} that starts a keyword.", quoted_tail(&guessed))
        }
        () if guess == state => format!("A link must drop at least one byte of {ours}, or the scan would never move."),
        () if prefix.ends_with(&guessed) => format!(
            "Falling back to {} forgets too much: {ours} ends in {}, which starts a keyword.",
            name(guess),
            quoted_tail(&automaton.prefix(right))
        ),
        () if prefix.starts_with(&guessed) => format!(
            "{} is how {ours} starts, not how it ends. A failure link keeps the end of what was read.",
            quoted_tail(&guessed)
        ),
        () => format!(
            "{ours} does not end in {}, so {} would claim bytes that were not read.",
            quoted_tail(&guessed),
            name(guess)
        ),
    }
}

/// Why `guess` is, or is not, where `byte` takes the scan from `from`, once every failure link has been followed.
pub fn next_state(automaton: &Automaton, from: StateId, byte: u8, guess: StateId, display: &DisplayOptions) -> String {
    let right = automaton.next(from, byte);
    let name = |state| display.state_name(automaton, state);
    let read = [automaton.prefix(from), vec![byte]].concat();
    let guessed = automaton.prefix(guess);
    let ours = quoted_tail(&read);
    let byte_named = byte_name(byte);
    match () {
        () if guess == right && automaton.goto(from, byte).is_some() => {
            format!("{} has an edge for {byte_named}.", capitalised(&name(from)))
        }
        () if guess == right && right == StateId::ROOT => format!("No end of {ours} starts a keyword."),
        () if guess == right => format!(
            "There is no edge for {byte_named}, so the scan falls back to {}, which has one.",
            name(automaton.parent(right))
        ),
        () if read.ends_with(&guessed) => format!(
            "Going to {} forgets too much: the text now ends in {}, which starts a keyword.",
            name(guess),
            quoted_tail(&automaton.prefix(right))
        ),
        () if guess == automaton.failure(from) && guess != from => {
            format!("The failure link does lead to {}, but {byte_named} has still to be read there.", name(guess))
        }
        () => format!("The text now ends in {ours}, and {} is not an end of that.", quoted_tail(&guessed)),
    }
}

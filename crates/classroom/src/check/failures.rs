//! A pasted array of failure links.

use super::{CheckError, Finding, LineError, finding, words};
use crate::Staging;
use acscope_engines::{Keywords, Settings, StateId, Unobserved, classic};
use acscope_figures::reasons;
use acscope_figures::{DisplayOptions, linking_step};

/// Checks the failure link of each state, with or without the root's first. States may be numbered in order of
/// creation, as the page does, or breadth first.
pub fn failure_links(keywords: &Keywords, pasted: &str, display: &DisplayOptions) -> Result<Finding, CheckError> {
    let automaton = classic::automaton(keywords, &Settings::default(), &mut Unobserved);
    let states = automaton.state_count();
    let mut links = Vec::new();
    for (number, line) in (1..).zip(pasted.lines()) {
        for word in words(line) {
            links.push(match word.parse() {
                _ if word == "-1" => StateId::ROOT,
                Ok(state) if state < states => StateId::at(state),
                Ok(state) => return Err(CheckError::Line(number, LineError::NoSuchState(state, states - 1))),
                Err(_) => return Err(CheckError::Line(number, LineError::NotANumber(word.into()))),
            });
        }
    }
    if links.len() + 1 == states {
        links.insert(0, StateId::ROOT);
    } else if links.len() != states {
        return Err(CheckError::WrongLength { given: links.len(), states });
    }

    let order = automaton.breadth_first();
    let agreed = |how: &str| {
        finding(
            true,
            format!("All {} links agree with the engine's{how}.", states - 1),
            Staging::default().with("phase", "build").with("step", "end"),
        )
    };
    let Some(&state) = order[1..].iter().find(|&&state| links[state.index()] != automaton.failure(state)) else {
        return Ok(agreed(""));
    };
    if order.iter().zip(&links).all(|(&state, link)| automaton.failure(state) == order[link.index()]) {
        return Ok(agreed(", with the states numbered breadth first"));
    }
    let guess = links[state.index()];
    let name = |state| display.state_name(&automaton, state);
    let says = format!(
        "The first link that differs is that of {}: yours goes to {}, the engine's to {}. {}",
        name(state),
        name(guess),
        name(automaton.failure(state)),
        reasons::failure_link(&automaton, state, guess, display)
    );
    Ok(finding(false, says, Staging::default().building(linking_step(keywords, state))))
}

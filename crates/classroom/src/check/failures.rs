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
    let created = |state: StateId| links[state.index()];
    let mut ranks = vec![0; states];
    order.iter().enumerate().for_each(|(rank, state)| ranks[state.index()] = rank);
    let breadth_first = |state: StateId| order[links[ranks[state.index()]].index()];
    let wrong = |link: &dyn Fn(StateId) -> StateId| -> Vec<(StateId, StateId)> {
        let each = order.iter().map(|&state| (state, link(state)));
        each.filter(|&(state, guess)| guess != automaton.failure(state)).collect()
    };
    // The student's numbering is taken to be the one in which fewer links are wrong.
    let numberings = [(wrong(&created), ""), (wrong(&breadth_first), ", with the states numbered breadth first")];
    let (wrong, how) = numberings.into_iter().min_by_key(|(wrong, _)| wrong.len()).unwrap_or_default();
    let Some(&(state, guess)) = wrong.first() else { return Ok(agreed(how)) };
    if state == StateId::ROOT {
        let says =
            format!("The root has no failure link, so its entry is 0 or -1, or is left out. Yours is {}.", links[0]);
        return Ok(finding(false, says, Staging::default().building(0)));
    }
    let name = |state| display.state_name(&automaton, state);
    let says = format!(
        "The first link that differs{how}{} is that of {}: yours goes to {}, the engine's to {}. {}",
        if how.is_empty() { "" } else { "," },
        name(state),
        name(guess),
        name(automaton.failure(state)),
        reasons::failure_link(&automaton, state, guess, display)
    );
    Ok(finding(false, says, Staging::default().building(linking_step(keywords, state))))
}

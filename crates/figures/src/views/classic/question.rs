//! The question on a step, for a student to predict it.

use super::reasons;
use crate::DisplayOptions;
use crate::quiz::{Choice, Question, states};
use crate::words::byte_name;
use acscope_engines::StateId;
use acscope_engines::classic::{self, Classic};
use acscope_engines::timeline::Timeline;

pub fn ask(engine: &Classic, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
    let automaton = engine.automaton();
    let event = *timeline.moment(engine, step).events.first()?;
    let (classic::Event::Moved { from, byte, to } | classic::Event::Failed { from, byte, to }) = event else {
        return None;
    };
    let explain = |(state, choice): (StateId, Choice)| {
        let reason = match event {
            classic::Event::Moved { .. } => reasons::next_state(automaton, from, byte, state, display),
            _ if state != to && state == automaton.next(from, byte) => {
                "It gets there later: each failure link is a step of its own.".into()
            }
            _ => reasons::failure_link(automaton, from, state, display),
        };
        Choice { reason, ..choice }
    };
    let prompt = format!("The next byte is {}. Where does the next step go?", byte_name(byte));
    Some(Question { prompt, choices: states(automaton, (from, byte, to), display).into_iter().map(explain).collect() })
}

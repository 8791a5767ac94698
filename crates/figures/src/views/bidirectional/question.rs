//! The question on a step, for a student to predict it.

use crate::DisplayOptions;
use crate::quiz::{Question, states};
use crate::words::{byte_name, capitalised};
use acscope_engines::bidirectional::{self, Bidirectional};
use acscope_engines::timeline::Timeline;

pub fn ask(engine: &Bidirectional, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
    let moves = timeline.moment(engine, step).events.into_iter().filter_map(|((pair, direction), event)| match event {
        bidirectional::Event::Moved { byte, from, to, .. } if pair == 0 => Some((direction, from, byte, to)),
        _ => None,
    });
    let moves: Vec<_> = moves.collect();
    let &(direction, from, byte, to) = moves.get(step as usize % moves.len().max(1))?;
    let automaton = engine.automaton(direction);
    let lane = ["forward", "reverse"][direction as usize];
    let which = if engine.lanes() > 2 { "the first" } else { "the" };
    let prompt = format!("{} {lane} lane reads {} next. Where does it go?", capitalised(which), byte_name(byte));
    Some(Question {
        prompt,
        choices: states(automaton, (from, byte, to), display).into_iter().map(|(_, choice)| choice).collect(),
    })
}

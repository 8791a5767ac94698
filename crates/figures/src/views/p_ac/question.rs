//! The question on a step, for a student to predict it.

use crate::quiz::{Question, counts};
use crate::words::byte_name;
use acscope_engines::StateId;
use acscope_engines::p_ac::{PAc, pipeline};
use acscope_engines::timeline::Timeline;

pub fn ask(engine: &PAc, timeline: &Timeline, step: u64) -> Option<Question> {
    let moment = timeline.moment(engine, step);
    let byte = moment.events.iter().find_map(|event| match *event {
        (0, pipeline::Event::Read { byte, .. }) => Some(byte),
        _ => None,
    })?;
    let alive = moment.after[0].stages.iter().filter(|&&state| state != StateId::ROOT).count();
    let which = if moment.after.len() > 1 { " in the first pipeline" } else { "" };
    Some(Question {
        prompt: format!("The next byte is {}. How many threads are alive{which} after it?", byte_name(byte)),
        choices: counts(alive, "thread"),
    })
}

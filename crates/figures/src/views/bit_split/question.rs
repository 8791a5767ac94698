//! The question on a step, for a student to predict it.

use crate::quiz::{Question, counts};
use crate::words::byte_name;
use acscope_engines::bit_split::{self, BitSplit};
use acscope_engines::timeline::Timeline;

pub fn ask(engine: &BitSplit, timeline: &Timeline, step: u64) -> Option<Question> {
    let moment = timeline.moment(engine, step);
    let byte = byte_name(*timeline.text().get(moment.before.position)?);
    let agreed = moment.events.iter().filter(|event| matches!(event, bit_split::Event::Agreed { .. }));
    Some(Question {
        prompt: format!("The next byte is {byte}. On how many keywords will the machines agree?"),
        choices: counts(agreed.count(), "keyword"),
    })
}

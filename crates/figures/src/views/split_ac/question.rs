//! The question on a step, for a student to predict it.

use crate::quiz::{Question, choice};
use crate::words::byte_name;
use acscope_engines::split_ac::{self, Route, SplitAc};
use acscope_engines::timeline::Timeline;

pub fn ask(engine: &SplitAc, timeline: &Timeline, step: u64) -> Option<Question> {
    let is_alone = engine.machines().len() == 1;
    let split_ac::Event::Moved { byte, route, .. } =
        *timeline.moment(engine, step).events.first().filter(|_| is_alone)?
    else {
        return None;
    };
    let table = route == Route::Table;
    let cam = matches!(route, Route::Cam { .. } | Route::Unchecked { .. });
    let choices = vec![
        choice("the state table", table),
        choice("the CAM", cam),
        choice("neither: it is the root", !table && !cam),
    ];
    Some(Question {
        prompt: format!("The next byte is {}. Where does the next state come from?", byte_name(byte)),
        choices,
    })
}

//! An exercise, made and marked by the engines.

use super::protocol::{BlankForm, ExerciseSheet, MarkedBlank};
use crate::state::learn::Attempt;
use acscope_classroom::exercise::{Blank, Form};
use acscope_figures::DisplayOptions;

pub fn form(blank: &Blank) -> BlankForm {
    match &blank.form {
        Form::One(options) => BlankForm::One(options.clone()),
        Form::Any(words) => BlankForm::Any(words.clone()),
        _ => BlankForm::Number,
    }
}

pub fn sheet(attempt: &Attempt, display: &DisplayOptions) -> ExerciseSheet {
    let exercise = attempt.kind.registered().make(attempt.seed, display);
    let marked = |(index, blank): (usize, &Blank)| {
        let mark = blank.mark(attempt.answer(index));
        MarkedBlank { label: blank.label.clone(), form: form(blank), is_right: mark.is_right, reason: mark.reason }
    };
    ExerciseSheet {
        attempt: attempt.clone(),
        blanks: exercise.blanks.iter().enumerate().map(marked).collect(),
        prompt: exercise.prompt,
        given: exercise.given,
        before: exercise.before,
        after: exercise.after,
    }
}

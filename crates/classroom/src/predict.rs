//! A question about the next step of any scan, answered by taking that step.

use acscope_engines::timeline::Timeline;
use acscope_figures::{DisplayOptions, question_after};
use serde::{Deserialize, Serialize};

pub use acscope_figures::quiz::Choice;

/// A question with one right choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The step that is shown; the question is about the one after it.
    pub step: u64,
    /// What is asked.
    pub prompt: String,
    /// What might be answered.
    pub choices: Vec<Choice>,
}

/// The question on the step after `step`; none at the end of the scan.
pub fn predict(timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Prediction> {
    question_after(timeline, step, display).map(|asked| Prediction {
        step,
        prompt: asked.prompt,
        choices: asked.choices,
    })
}

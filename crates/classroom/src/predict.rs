//! A question about the next step of any scan, answered by taking that step.

use acscope_engines::timeline::Timeline;
use acscope_figures::{DisplayOptions, question_after, quiz};
use serde::{Deserialize, Serialize};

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

/// One thing that might happen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choice {
    /// It, in words.
    pub text: String,
    /// Whether it does happen.
    pub is_right: bool,
    /// Empty where the step's own sentence says it all.
    pub reason: String,
}

impl From<quiz::Choice> for Choice {
    fn from(quiz::Choice { text, is_right, reason, .. }: quiz::Choice) -> Self {
        Self { text, is_right, reason }
    }
}

/// The question on the step after `step`; none at the end of the scan.
pub fn predict(timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Prediction> {
    question_after(timeline, step, display).map(|asked| Prediction {
        step,
        prompt: asked.prompt,
        choices: asked.choices.into_iter().map(Choice::from).collect(),
    })
}

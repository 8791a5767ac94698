//! Exercises, made from a seed and marked by the engines.

mod automaton;
mod hardware;
mod sums;

use crate::Staging;
use acscope_engines::StateId;
use acscope_engines::random::Random;
use acscope_engines::trie::Trie;
use acscope_figures::DisplayOptions;

/// A kind of exercise.
pub struct Kind {
    /// Its name in links.
    pub id: &'static str,
    /// Its heading.
    pub title: &'static str,
    /// What it practises, in a sentence.
    pub summary: &'static str,
    /// Gives none where the random fall on a dull input.
    attempt: fn(&mut Random, &DisplayOptions) -> Option<Exercise>,
}

impl std::fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Kind").field("title", &self.title).finish_non_exhaustive()
    }
}

const fn kind(
    id: &'static str,
    title: &'static str,
    summary: &'static str,
    attempt: fn(&mut Random, &DisplayOptions) -> Option<Exercise>,
) -> Kind {
    Kind { id, title, summary, attempt }
}

/// Every kind.
pub const KINDS: &[Kind] = &[
    kind("failure-links", "Set the failure links", "Finish an automaton from its trie.", automaton::failure_links),
    kind("next-state", "Click the next state", "Follow a mismatch to its end.", automaton::next_state),
    kind("outputs", "Give the outputs", "Find what a state inherits.", automaton::outputs),
    kind("bits", "Work out the bits", "Size the full table and the sparse one.", sums::bits),
    kind("vectors", "AND the vectors", "Count the votes of bit-split's machines.", hardware::vectors),
    kind("ram-or-cam", "RAM or CAM", "Split an alphabet as Split-AC does.", hardware::ram_or_cam),
    kind("pipeline-row", "Fill in a pipeline row", "Clock P-AC once.", hardware::pipeline_row),
    kind("lanes", "Place the lanes", "Start a bidirectional scan.", sums::lanes),
];

impl Kind {
    /// The kind with this id.
    pub fn named(id: &str) -> Option<&'static Self> {
        KINDS.iter().find(|kind| kind.id == id)
    }

    /// The exercise for a seed, in the course's notation. A seed gives the same exercise in every release.
    pub fn make(&self, seed: u32, display: &DisplayOptions) -> Exercise {
        let mut random = Random::new(seed.into());
        std::iter::repeat_with(|| (self.attempt)(&mut random, display))
            .flatten()
            .next()
            .expect("the random never run out")
    }
}

/// One exercise.
#[non_exhaustive]
pub struct Exercise {
    /// What is asked.
    pub prompt: String,
    /// A table that the question needs, its headings first; often empty.
    pub given: Vec<Vec<String>>,
    /// What there is to answer.
    pub blanks: Vec<Blank>,
    /// A picture that does not give the answer away.
    pub before: Staging,
    /// The engine showing the answer.
    pub after: Staging,
}

impl std::fmt::Debug for Exercise {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Exercise")
            .field("prompt", &self.prompt)
            .field("blanks", &self.blanks)
            .finish_non_exhaustive()
    }
}

/// How a blank is filled in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// With the value of one of these (value, label) pairs.
    One(Vec<(String, String)>),
    /// With any of these words, in this order, with spaces between.
    Any(Vec<String>),
    /// With a whole number.
    Number,
}

/// One thing to answer.
pub struct Blank {
    /// The words before it.
    pub label: String,
    /// What kind of answer it takes.
    pub form: Form,
    /// The engine's answer.
    pub right: String,
    /// Why an answer that the form allows is right, or wrong.
    reason: Box<dyn Fn(&str) -> String>,
}

impl std::fmt::Debug for Blank {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Blank").field("label", &self.label).finish_non_exhaustive()
    }
}

/// The verdict on an answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// Whether the answer is right.
    pub is_right: bool,
    /// Why it is, or is not.
    pub reason: String,
}

impl Blank {
    fn new(label: impl ToString, form: Form, right: impl ToString, reason: impl Fn(&str) -> String + 'static) -> Self {
        Self { label: label.to_string(), form, right: right.to_string(), reason: Box::new(reason) }
    }

    fn number(label: impl ToString, right: u64, reason: impl Fn(u64) -> String + 'static) -> Self {
        Self::new(label, Form::Number, right, move |answer| reason(answer.parse().unwrap_or(0)))
    }

    fn state(
        label: impl ToString,
        (trie, display): (&Trie, &DisplayOptions),
        right: StateId,
        reason: impl Fn(StateId) -> String + 'static,
    ) -> Self {
        let states = trie.states().map(|state| (state.to_string(), display.state_name(trie, state))).collect();
        Self::new(label, Form::One(states), right, move |answer| reason(StateId(answer.parse().unwrap_or(0))))
    }

    /// Marks an answer. It may come from a link, so it may be anything.
    pub fn mark(&self, answer: &str) -> Mark {
        let read = match &self.form {
            Form::One(options) => options.iter().find(|option| option.0 == answer).map(|option| option.0.clone()),
            Form::Any(words) => {
                let ticked = words.iter().filter(|&word| answer.split(' ').any(|given| given == word));
                Some(ticked.cloned().collect::<Vec<_>>().join(" "))
            }
            Form::Number => answer.replace([',', ' ', '_'], "").parse::<u64>().ok().map(|number| number.to_string()),
        };
        match read {
            Some(answer) => Mark { is_right: answer == self.right, reason: (self.reason)(&answer) },
            None if answer.trim().is_empty() => {
                Mark { is_right: false, reason: "This one is not answered yet.".into() }
            }
            None => Mark { is_right: false, reason: "Give a whole number, or one of the choices.".into() },
        }
    }

    /// The right answer as it is printed in a key.
    pub fn key(&self) -> String {
        match &self.form {
            Form::One(options) => options.iter().filter(|one| one.0 == self.right).map(|one| one.1.as_str()).collect(),
            Form::Any(_) if self.right.is_empty() => "none".into(),
            _ => self.right.replace(' ', ", "),
        }
    }
}

/// The words in which two answers to a [`Form::Any`] differ: first one that is wrongly there, then one that is not.
fn differences<'a>(answer: &'a str, right: &'a str) -> (Option<&'a str>, Option<&'a str>) {
    let only_in = |these: &'a str, those: &str| {
        these.split_whitespace().find(|&word| !those.split(' ').any(|other| other == word))
    };
    (only_in(answer, right), only_in(right, answer))
}

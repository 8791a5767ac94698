//! Exercises, made from a seed and marked by the engines.

mod automaton;
mod counting;
mod hardware;
mod linear;
mod sums;

use crate::Staging;
use acscope_engines::StateId;
use acscope_engines::random::Random;
use acscope_engines::trie::Trie;
use acscope_figures::DisplayOptions;
use automaton::Small;

/// A kind of exercise.
pub struct Kind {
    /// Its name in links.
    pub id: &'static str,
    /// Its heading.
    pub title: &'static str,
    /// What it practises, in a sentence.
    pub summary: &'static str,
    /// Gives none where the draws make a dull input.
    attempt: fn(&mut Random, &DisplayOptions) -> Option<Exercise>,
    /// The same on a lecturer's own keywords, and what those must have.
    on_own: Option<(OnOwn, &'static str)>,
}

type OnOwn = fn(Small, &mut Random, &DisplayOptions) -> Option<Exercise>;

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
    Kind { id, title, summary, attempt, on_own: None }
}

/// Every kind.
pub const KINDS: &[Kind] = &[
    kind("borders", "Fill in KMP's table", "Find the longest border of each prefix.", linear::borders)
        .or_on_own(linear::borders_on, "a keyword of three bytes or more whose first letter comes again, such as abab"),
    kind("failure-links", "Set the failure links", "Finish an automaton from its trie.", automaton::failure_links)
        .or_on_own(automaton::failure_links_on, "a keyword of two bytes or more"),
    kind("next-state", "Click the next state", "Follow a mismatch to its end.", automaton::next_state)
        .or_on_own(automaton::next_state_on, "a failure link to a state that has an edge"),
    kind("outputs", "Give the outputs", "Find what a state inherits.", automaton::outputs)
        .or_on_own(automaton::outputs_on, "a keyword that lies inside another, after its first byte"),
    kind("falls", "Count the steps", "Follow the depth as it rises and falls.", linear::falls)
        .or_on_own(linear::falls_on, "a failure link that does not lead to the root"),
    kind("counts", "Count on the failure tree", "Add visits up to each keyword's count.", counting::counts)
        .or_on_own(counting::counts_on, "a keyword that lies inside another, after its first byte"),
    kind("avoiding", "Avoid the keywords", "Fill in one more column of the table.", counting::avoiding)
        .or_on_own(counting::avoiding_on, "2 to 12 states that long strings without a keyword can end in"),
    kind("bits", "Work out the bits", "Size the full table and the sparse one.", sums::bits)
        .or_on_own(sums::bits_on, "a keyword of two bytes or more"),
    kind("vectors", "AND the vectors", "Count the votes of bit-split's machines.", hardware::vectors),
    kind("ram-or-cam", "RAM or CAM", "Split an alphabet as Split-AC does.", hardware::ram_or_cam),
    kind("pipeline-row", "Fill in a pipeline row", "Clock P-AC once.", hardware::pipeline_row),
    kind("lanes", "Place the lanes", "Start a bidirectional scan.", sums::lanes)
        .or_on_own(sums::lanes_on, "keywords of at most 10 bytes"),
];

impl Kind {
    const fn or_on_own(self, make: OnOwn, needs: &'static str) -> Self {
        Self { on_own: Some((make, needs)), ..self }
    }

    /// Whether homework can set it on a lecturer's own keywords.
    pub fn takes_own_keywords(&self) -> bool {
        self.on_own.is_some()
    }

    /// What those keywords must have.
    pub(crate) fn needs(&self) -> &'static str {
        self.on_own.map_or("", |(_, needs)| needs)
    }

    /// One try at an exercise: on `own` keywords if there are any and it takes them, and else on generated ones.
    pub(crate) fn draw(&self, own: &[String], random: &mut Random, display: &DisplayOptions) -> Option<Exercise> {
        let Some((make, _)) = self.on_own.filter(|_| !own.is_empty()) else { return (self.attempt)(random, display) };
        let exercise = make(Small::shuffled(own, random), random, display)?;
        // Keywords that are numbers could be taken for another format.
        let [before, after] = [exercise.before, exercise.after].map(|staging| staging.with("format", "list"));
        Some(Exercise { before, after, ..exercise })
    }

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
            .expect("the draws never run out")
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
    /// Counts of the work that it takes. Two of a kind with the same counts are equally hard, and have as many blanks.
    pub(crate) effort: Vec<usize>,
}

impl Exercise {
    /// [`Exercise::before`] in a course's notation.
    pub fn staging_in(&self, display: &DisplayOptions) -> Staging {
        display.iter().fold(self.before.clone(), |staging, (name, value)| staging.with(&format!("view.{name}"), value))
    }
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
    /// What is wrong with such an answer, in words that hold for every variant.
    mistake: Box<dyn Fn(&str) -> &'static str>,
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
    /// For a wrong answer, the kind of mistake in a few words.
    pub mistake: Option<&'static str>,
}

impl Blank {
    fn new(label: impl ToString, form: Form, right: impl ToString, reason: impl Fn(&str) -> String + 'static) -> Self {
        let mistake = Box::new(|_: &str| "Gives a wrong answer");
        Self { label: label.to_string(), form, right: right.to_string(), reason: Box::new(reason), mistake }
    }

    fn mistaken(self, mistake: impl Fn(&str) -> &'static str + 'static) -> Self {
        Self { mistake: Box::new(mistake), ..self }
    }

    /// `judge` gives an answer's mistake, which is ignored for the right one, and its reason.
    fn judged_number(
        label: impl ToString,
        right: u64,
        judge: impl Fn(u64) -> (&'static str, String) + Clone + 'static,
    ) -> Self {
        let mistake = judge.clone();
        Self::number(label, right, move |answer| judge(answer).1)
            .mistaken(move |answer| mistake(answer.parse().unwrap_or(0)).0)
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
        let (mistake, reason) = match read {
            Some(answer) => ((answer != self.right).then(|| (self.mistake)(&answer)), (self.reason)(&answer)),
            None if answer.trim().is_empty() => (Some("Gives no answer"), "This one is not answered yet.".into()),
            None => (Some("Gives an answer that cannot be read"), "Give a whole number, or one of the choices.".into()),
        };
        Mark { is_right: mistake.is_none(), reason, mistake }
    }

    /// The right answer as it is printed in a key.
    pub fn key(&self) -> String {
        self.in_words(&self.right)
    }

    pub(crate) fn in_words(&self, answer: &str) -> String {
        let answer: String = answer.trim().chars().take(200).collect();
        match &self.form {
            Form::One(options) => options.iter().find(|one| one.0 == answer).map_or(answer, |one| one.1.clone()),
            Form::Any(_) if answer.is_empty() => "none".into(),
            _ => answer.replace(' ', ", "),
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

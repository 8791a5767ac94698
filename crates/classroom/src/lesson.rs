//! Lessons, which are TOML files. `docs/teaching.md` gives the format.

use crate::Staging;
use serde::Deserialize;
use std::collections::BTreeMap;

/// The largest lesson file, in bytes.
pub const LONGEST: usize = 64 << 10;

/// The id and the source of each lesson in the folder `lessons`, in order.
pub const SHIPPED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

/// What a page takes over from the one before it, unless it says otherwise.
const CARRIED: [&str; 4] = ["design", "format", "keywords", "text"];

/// Why a file is not a lesson.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LessonError {
    /// It is past [`LONGEST`].
    #[error("a lesson may have at most {} KiB", LONGEST >> 10)]
    TooLong,
    /// It is not TOML, or has a key that lessons do not.
    #[error("line {line}: {cause}")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The question on this page, counted from 1, cannot be answered rightly.
    #[error("page {0}: no answer has right = true")]
    NoRightAnswer(usize),
    /// It has only a heading.
    #[error("it has no [[page]]")]
    NoPage,
}

/// A parameter of a link, as TOML lets it be written.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "a string, a number or a list of lines")]
enum Value {
    Word(String),
    Whole(u64),
    Fraction(f64),
    Lines(Vec<String>),
}

fn staged(base: Staging, values: &BTreeMap<String, Value>) -> Staging {
    values.iter().fold(base, |staging, (name, value)| match value {
        Value::Word(word) => staging.with(name, word),
        Value::Whole(number) => staging.with(name, number),
        Value::Fraction(number) => staging.with(name, number),
        Value::Lines(lines) => staging.with(name, lines.join("\n")),
    })
}

/// A lesson.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lesson {
    /// Its heading.
    pub title: String,
    /// What it teaches, in a sentence.
    pub summary: String,
    /// About how long it takes.
    pub minutes: u32,
    /// The paper that it follows, if any.
    #[serde(default)]
    pub credit: String,
    /// The kind of exercise that follows it.
    #[serde(default)]
    pub exercise: String,
    /// Its pages, in order.
    #[serde(rename = "page")]
    pub pages: Vec<Page>,
}

/// Some text beside the stage, and perhaps a question.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Page {
    /// Its heading.
    pub title: String,
    /// Paragraphs, with `code` and **strong** words.
    pub text: String,
    #[serde(default)]
    show: BTreeMap<String, Value>,
    /// The memory panel is shown too; on a page with a question, once that is answered.
    #[serde(default)]
    pub memory: bool,
    /// The pseudocode is shown too.
    #[serde(default)]
    pub code: bool,
    /// Its question; empty if it has none.
    #[serde(default)]
    pub ask: String,
    /// What might be answered.
    #[serde(default)]
    pub answers: Vec<Answer>,
    #[serde(default)]
    then: BTreeMap<String, Value>,
    /// What its text claims of the stage, which a test checks.
    #[serde(default)]
    pub expect: Facts,
}

/// One answer to a page's question.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Answer {
    /// The answer, in words.
    pub text: String,
    /// Why it is right or wrong.
    pub why: String,
    /// Whether it is the right one.
    #[serde(default)]
    pub right: bool,
}

/// What the text claims of the page's last picture. The tests hold the engines to it.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Facts {
    /// A part of the step's sentence.
    pub says: Option<String>,
    /// The steps of the phase.
    pub steps: Option<u64>,
    /// The matches so far.
    pub matches: Option<u64>,
    /// The ledger's paper bits.
    pub bits: Option<u64>,
}

impl Lesson {
    /// Reads a lesson file.
    pub fn from_toml(source: &str) -> Result<Self, LessonError> {
        if source.len() > LONGEST {
            return Err(LessonError::TooLong);
        }
        // TOML leaves the line ends within a text as they are, and paragraphs are found by them.
        let source = &source.replace("\r\n", "\n");
        let lesson: Self = toml::from_str(source).map_err(|error| {
            let before = &source.as_bytes()[..error.span().map_or(0, |span| span.start)];
            LessonError::Syntax { line: before.split(|&byte| byte == b'\n').count(), cause: error.message().into() }
        })?;
        let has_no_right_answer = |page: &Page| !page.ask.is_empty() && !page.answers.iter().any(|answer| answer.right);
        match lesson.pages.iter().position(has_no_right_answer) {
            Some(index) => Err(LessonError::NoRightAnswer(index + 1)),
            None if lesson.pages.is_empty() => Err(LessonError::NoPage),
            None => Ok(lesson),
        }
    }

    /// What is on the stage on a page, counted from 0, before or after its question is answered.
    pub fn staging(&self, page: usize, answered: bool) -> Staging {
        let mut staging = Staging::default().showing(&acscope_engines::classic::DESIGN);
        for (index, one) in self.pages.iter().enumerate().take(page + 1) {
            let carried =
                CARRIED.iter().fold(Staging::default(), |carried, name| carried.with(name, staging.get(name)));
            staging = staged(carried, &one.show);
            if index < page || answered {
                staging = staged(staging, &one.then);
            }
        }
        staging
    }
}

/// A run of a lesson's text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Run<'a> {
    /// Ordinary words.
    Plain(&'a str),
    /// Words between backticks.
    Code(&'a str),
    /// Words between double asterisks.
    Strong(&'a str),
}

/// Cuts a paragraph at its backticks and double stars.
pub fn runs(paragraph: &str) -> Vec<Run<'_>> {
    let mut runs = Vec::new();
    for (index, part) in paragraph.split('`').enumerate() {
        if index % 2 == 1 {
            runs.push(Run::Code(part));
            continue;
        }
        let words = part.split("**").enumerate().filter(|(_, words)| !words.is_empty());
        runs.extend(words.map(|(index, words)| if index % 2 == 1 { Run::Strong(words) } else { Run::Plain(words) }));
    }
    runs
}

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
    pub title: String,
    pub summary: String,
    pub minutes: u32,
    #[serde(default)]
    pub credit: String,
    /// The kind of exercise that follows it.
    #[serde(default)]
    pub exercise: String,
    #[serde(rename = "page")]
    pub pages: Vec<Page>,
}

/// Some text beside the stage, and perhaps a question.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Page {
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
    #[serde(default)]
    pub ask: String,
    #[serde(default)]
    pub answers: Vec<Answer>,
    #[serde(default)]
    then: BTreeMap<String, Value>,
    #[serde(default)]
    pub expect: Facts,
}

/// One answer to a page's question.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Answer {
    pub text: String,
    pub why: String,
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
    /// Reads a lesson file. The error names the line or the page.
    pub fn parse(source: &str) -> Result<Self, String> {
        if source.len() > LONGEST {
            return Err(format!("a lesson may have at most {} KiB", LONGEST >> 10));
        }
        let lesson: Self = toml::from_str(source).map_err(|error| {
            let before = &source.as_bytes()[..error.span().map_or(0, |span| span.start)];
            format!("line {}: {}", before.split(|&byte| byte == b'\n').count(), error.message())
        })?;
        let has_no_right_answer = |page: &Page| !page.ask.is_empty() && !page.answers.iter().any(|answer| answer.right);
        match lesson.pages.iter().position(has_no_right_answer) {
            Some(index) => Err(format!("page {}: no answer has right = true", index + 1)),
            None if lesson.pages.is_empty() => Err("it has no [[page]]".into()),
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
    Plain(&'a str),
    Code(&'a str),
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

//! Sentences on one try of one test.

use crate::cursor::{Attempt, find};
use crate::signature::Signature;
use crate::signature::test::{Content, Kind, Test, Value};
use crate::traffic::PAYLOAD;
use crate::truth::Truth;
use acscope_engines::Keyword;
use acscope_engines::print::counted;
use acscope_input::rules::Rule;
use std::ops::Range;

/// The options that belong to the content before them.
const MODIFIERS: &[&str] = &["nocase", "offset", "depth", "distance", "within", "startswith", "endswith"];
const QUOTED_BYTES: usize = 32;

pub(crate) fn quoted(bytes: &[u8]) -> String {
    let written = acscope_input::content_string(&Keyword::new(&bytes[..bytes.len().min(QUOTED_BYTES)], false));
    let inner = written
        .split_once('"')
        .and_then(|(_, rest)| rest.rsplit_once('"'))
        .map_or(written.as_str(), |(inner, _)| inner);
    format!("“{inner}{}”", if bytes.len() > QUOTED_BYTES { "…" } else { "" })
}

fn modifiers(rule: &Rule, option: usize) -> impl Iterator<Item = &acscope_input::rules::RuleOption> {
    let is_content = rule.options[option].name.ends_with("content");
    let following =
        rule.options[option + 1..].iter().take_while(move |next| is_content && !next.name.ends_with("content"));
    following.filter(|next| MODIFIERS.contains(&next.name.as_str()))
}

/// A test as it is written, with its buffer and its modifiers.
pub(super) fn label(rule: &Rule, option: usize, buffer: &str) -> String {
    let words = [&rule.options[option]].into_iter().chain(modifiers(rule, option)).map(ToString::to_string);
    let written = words.collect::<Vec<_>>().join("; ");
    if buffer == PAYLOAD { written } else { format!("{buffer}: {written}") }
}

pub(super) struct Telling<'a> {
    pub signature: &'a Signature,
    pub rule: &'a Rule,
    pub test: &'a Test,
    pub buffer: &'a str,
    pub bytes: &'a [u8],
    pub attempt: &'a Attempt,
}

impl Telling<'_> {
    fn value(&self, value: Value) -> String {
        match value {
            Value::Number(number) => number.to_string(),
            Value::Variable(variable) => self.signature.variable_name(variable).into(),
        }
    }

    /// The option that starts the search, and the one that ends it.
    fn limits(&self, content: &Content) -> [String; 2] {
        let is_written = |name: &str| {
            modifiers(self.rule, self.test.option).any(|option| option.name == name)
                || self.signature.is_snort
                    && self.rule.options[self.test.option].arguments().any(|word| word.starts_with(name))
        };
        let named = |names: [&str; 2], value: Option<Value>| {
            Some(format!("{} {}", names.into_iter().find(|name| is_written(name))?, self.value(value?)))
        };
        let start =
            named(["distance", "offset"], content.start).or(content.is_relative.then(|| "the last match".into()));
        let end = named(["within", "depth"], content.length).or(is_written("startswith").then(|| "startswith".into()));
        [start, end].map(|option| option.unwrap_or_else(|| "the rest of the rule".into()))
    }

    fn why_not_found(&self, content: &Content, word: &str) -> (String, Option<Range<usize>>) {
        let (Range { start, end }, length, buffer) =
            (self.attempt.window.clone(), content.keyword.bytes.len(), self.buffer);
        let [starter, ender] = self.limits(content);
        let later = find(&self.bytes[start..], &content.keyword).map(|found| start + found);
        let earlier = || {
            (0..start).rev().find(|&from| {
                self.bytes.get(from..from + length).is_some_and(|bytes| find(bytes, &content.keyword).is_some())
            })
        };
        let other_case =
            || find(&self.bytes[start..end], &Keyword::new(&content.keyword.bytes, true)).map(|found| start + found);
        let (says, at) = match later {
            Some(at) if at + length > end => {
                (format!("{word} is at {at}, but {ender} ends the search at {end}."), Some(at))
            }
            Some(at) => (
                format!(
                    "{word} is at {at}, but the rule wants it at the very end, and {buffer} ends at {}.",
                    self.bytes.len()
                ),
                Some(at),
            ),
            None if self.attempt.is_retry => (format!("There is no other {word} after {}.", start - 1), None),
            None => match (other_case(), earlier()) {
                (Some(at), _) => (
                    format!(
                        "{} is at {at}, but the rule wants {word}, and has no nocase.",
                        quoted(&self.bytes[at..at + length])
                    ),
                    Some(at),
                ),
                (None, Some(at)) => {
                    (format!("{word} is at {at}, but {starter} starts the search at {start}."), Some(at))
                }
                (None, None) => {
                    (format!("{word} is nowhere in the {} of {buffer}.", counted(self.bytes.len(), "byte")), None)
                }
            },
        };
        (says, at.map(|at| at..at + length))
    }

    fn of_search(&self, word: &str, negated: bool) -> String {
        let Attempt { window, found, is_retry, .. } = self.attempt;
        let span = format!("from {} to {}", window.start, window.end);
        match found {
            Some(found) if negated => format!("{word} is at {}, and must not be there.", found.start),
            Some(found) if *is_retry => format!(
                "So the search goes back, and finds the next {word} at {}. The cursor moves to {}.",
                found.start, found.end
            ),
            Some(found) => {
                format!("{word} is sought {span}, and found at {}. The cursor moves to {}.", found.start, found.end)
            }
            None if negated => format!("{word} is not {span}, as the rule wants."),
            None => format!("{word} is not found {span}."),
        }
    }

    /// The sentence, and the occurrence outside the window that it speaks of.
    pub fn sentence(&self) -> (String, Option<Range<usize>>) {
        let Attempt { number, holds, next, window, .. } = self.attempt;
        let (option, buffer, length) = (&self.rule.options[self.test.option], self.buffer, self.bytes.len());
        let outcome = format!("so {option} {}", if *holds == Truth::Yes { "holds" } else { "fails" });
        let says = match (&self.test.kind, *number) {
            (Kind::Content(content), _) => {
                let word = quoted(&content.keyword.bytes);
                if *holds == Truth::No && !content.negated {
                    return self.why_not_found(content, &word);
                }
                self.of_search(&word, content.negated)
            }
            (Kind::Pcre { negated, .. }, _) => self
                .of_search("a match of the pattern", *negated)
                .replacen("next a ", "next ", 1)
                .replacen("a match", "A match", 1),
            (Kind::Size { .. }, Some(size)) => format!("There are {}, {outcome}.", counted(size, "byte")),
            (Kind::DataAt { .. }, Some(at)) => format!(
                "It asks whether there is a byte at {at}, and {buffer} has {}, {outcome}.",
                counted(length, "byte")
            ),
            (_, None) => {
                format!("No number can be read at {} of the {}, {outcome}.", window.start, counted(length, "byte"))
            }
            (Kind::Jump { .. }, Some(number)) if *holds == Truth::Yes => {
                format!("The number at {} gives {number}, so the cursor jumps to {next}.", window.start)
            }
            (Kind::Jump { .. }, Some(number)) => format!(
                "The number at {} gives {number}, and a jump to {next} leaves the {}.",
                window.start,
                counted(length, "byte")
            ),
            (Kind::Extract { variable, .. }, Some(number)) => format!(
                "The number at {} gives {number}, which is kept as {}.",
                window.start,
                self.signature.variable_name(*variable)
            ),
            (_, Some(number)) => format!("The number at {} is {}, {outcome}.", window.start, number as u64),
        };
        (says, None)
    }
}

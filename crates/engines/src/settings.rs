//! Settings, described once: the command line, the links and the controls all come from these.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The values that a setting takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// One of some words.
    Choice(&'static [&'static str]),
    /// A whole number from `min` to `max`, or a word such as `all`.
    Count {
        /// The smallest.
        min: usize,
        /// The largest.
        max: usize,
        /// The word, if there is one.
        or: Option<&'static str>,
    },
    /// A number from 0 to 1.
    Fraction,
}

/// The description of a setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    /// Its name in links and after `--set`.
    pub name: &'static str,
    /// A few words for its control.
    pub label: &'static str,
    /// One sentence on what it does.
    pub help: &'static str,
    /// The values that it takes.
    pub range: Range,
    /// Its value unless another is chosen.
    pub default: &'static str,
}

/// Removes the part of a design that looks optional and is not. Every design has it.
pub const BROKEN: Setting = Setting {
    name: "broken",
    label: "Break it",
    help: "Removes a part that looks optional, to show the wrong result.",
    range: Range::Choice(&["off", "on"]),
    default: "off",
};

/// The clock that throughput is stated for. It only scales a chip's result, and changes no table.
pub const CLOCK: Setting = Setting {
    name: "clock",
    label: "Clock, MHz",
    help: "Turns cycles into throughput; the paper's FPGA runs at 550 MHz.",
    range: Range::Count { min: 1, max: 5000, or: None },
    default: "550",
};

/// A value outside its setting's range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name} must be {expected}, not “{value}”")]
pub struct SettingError {
    /// The setting's name.
    pub name: &'static str,
    /// Its range, in words.
    pub expected: String,
    /// What it was given.
    pub value: String,
}

impl Setting {
    /// The range in words.
    pub fn expected(&self) -> String {
        match self.range {
            Range::Choice(words) => format!("one of {}", words.join(", ")),
            Range::Count { min, max, or: None } => format!("a whole number from {min} to {max}"),
            Range::Count { min, max, or: Some(word) } => format!("a whole number from {min} to {max}, or {word}"),
            Range::Fraction => "a number from 0 to 1".into(),
        }
    }

    /// Whether `value` is in range.
    pub fn check(&self, value: &str) -> Result<(), SettingError> {
        let fits = match self.range {
            Range::Choice(words) => words.contains(&value),
            Range::Count { min, max, or } => or == Some(value) || value.parse().is_ok_and(|n| (min..=max).contains(&n)),
            Range::Fraction => is_fraction(value),
        };
        fits.then_some(()).ok_or_else(|| SettingError {
            name: self.name,
            expected: self.expected(),
            value: value.into(),
        })
    }
}

/// Whether it is a decimal number from 0 to 1. The page checks settings too, and parsing an `f64` would add 12 KB to it.
fn is_fraction(text: &str) -> bool {
    let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = number.strip_prefix(['+', '-']).unwrap_or(number);
    let (whole, part) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, part].concat();
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let Some(exponent) = exponent.parse::<i32>().ok().filter(|_| is_number) else { return false };
    let significant = digits.trim_start_matches('0');
    let before_point = significant.len() as i64 - part.len() as i64 + i64::from(exponent);
    let is_one = before_point == 1 && significant.trim_end_matches('0') == "1";
    significant.is_empty() || !number.starts_with('-') && (before_point < 1 || is_one)
}

/// Chosen values by name, for any number of designs. What is not chosen takes its default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Settings(BTreeMap<String, String>);

impl<Name: ToString, Value: ToString> FromIterator<(Name, Value)> for Settings {
    fn from_iter<I: IntoIterator<Item = (Name, Value)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(name, value)| (name.to_string(), value.to_string())).collect())
    }
}

impl Settings {
    /// Chooses a value. It is checked when a design is built.
    pub fn set(&mut self, name: &str, value: impl ToString) {
        self.0.insert(name.into(), value.to_string());
    }

    /// The same settings with one more choice.
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.set(name, value);
        self
    }

    /// The chosen names and values.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The value as it is written.
    pub fn word(&self, setting: &Setting) -> &str {
        self.0.get(setting.name).map_or(setting.default, |value| value.trim())
    }

    /// The value as a whole number; none if it is a word such as `all`.
    pub fn count(&self, setting: &Setting) -> Option<usize> {
        self.word(setting).parse().ok()
    }

    /// The value of a [`Range::Fraction`].
    pub fn fraction(&self, setting: &Setting) -> f64 {
        self.word(setting).parse().unwrap_or(0.0)
    }

    /// Whether [`BROKEN`] is on.
    pub fn broken(&self) -> bool {
        self.word(&BROKEN) == "on"
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_fraction_is_what_parses_as_one() {
        let texts = "0 1 1.0 1.01 .5 5. +0.25 -0 -0.1 2 10 10e-1 0.1E1 0.2e1 3e-9 1e e1 . 0.5.5 0,5 nan inf --0 +";
        for text in texts.split(' ').chain([""]) {
            let parses = text.parse().is_ok_and(|share: f64| (0.0..=1.0).contains(&share));
            assert_eq!(super::is_fraction(text), parses, "{text}");
        }
    }
}

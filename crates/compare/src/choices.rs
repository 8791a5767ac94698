//! What can be chosen, described once for the command line, the links and the controls.

use crate::{CompareError, Question};
use acscope_engines::layouts::designs::SNORT_AC_BNFA;
use acscope_engines::{Design, Settings, comparable_designs};
use acscope_figures::choice::LINK_PREFIX;
use std::collections::BTreeMap;

pub use acscope_figures::choice::{CLASS, Choice, POLICY, SERVICE};

const fn choice([name, label, default]: [&'static str; 3], help: &'static str) -> Choice {
    Choice { name, label, help, default }
}

/// The [`Question`] that the page shows.
pub const PART: Choice = choice(["part", "Question", "fit"], "The question that is answered");
/// The FPGA that takes the budget's place.
pub const DEVICE: Choice = choice(
    ["device", "Device", ""],
    "An FPGA to fit the circuits in, instead of a budget of bits: ecp5, ice40, artix-7 or virtex-4",
);
/// The budget's RAM.
pub const RAM: Choice = choice(["ram", "RAM", "2 Mibit"], "The RAM that there is, such as 2 Mibit, 256 KiB or 1.5 MB");
/// The budget's CAM.
pub const CAM: Choice = choice(
    ["cam", "CAM", ""],
    "The CAM that there is, or 0; if it is left out, CAM is paid for out of the RAM, at its weight",
);
/// What a CAM bit costs.
pub const CAM_WEIGHT: Choice = choice(
    ["cam-weight", "CAM weight", "4.8"],
    "The RAM bits that one CAM bit is worth; the default was measured on an ECP5",
);
/// The size of a block of RAM.
pub const BLOCK: Choice = choice(["block", "Block size", ""], "The size of a dual-port block of RAM, such as 18 Kibit");
/// The number of blocks.
pub const BLOCKS: Choice =
    choice(["blocks", "Blocks", ""], "The blocks that there are; if it is left out, as many as the RAM makes");
/// Rules that are switched off.
pub const OFF: Choice =
    choice(["off", "Switched off", ""], "Leave out these rules: gid:sid or sid, with commas between");
/// A cap on the length of keywords.
pub const CAP: Choice =
    choice(["cap", "Length cap", ""], "Cut every keyword to this many bytes, as Snort's max_pattern_len does");
/// The design that single savings are measured in.
pub const PRICED_IN: Choice = choice(
    ["priced-in", "Priced in", SNORT_AC_BNFA.id],
    "The design that measures the costliest rules, the sweep of the cap and the sensor's costliest groups",
);
/// Totals to compare with, as [`crate::baseline`] writes them.
pub const BASELINE: Choice = choice(["baseline", "Baseline", ""], "Total bits to show the change from");
/// A sensor's options, beyond those of its configuration files.
pub const SENSOR_OPTIONS: Choice =
    choice(["options", "Options", ""], "The sensor's own options and variables, as NAME=VALUE with ; between");
/// A rule to add to a sensor's.
pub const ADD_RULE: Choice = choice(["add", "One more rule", ""], "A whole rule, to see what it would add");
/// The one protocol or service whose automata the treemap shows.
pub const TRAFFIC: Choice = choice(["traffic", "Traffic", ""], "The one protocol or service that the treemap shows");
/// The automaton whose rules are listed.
pub const AUTOMATON: Choice =
    choice(["automaton", "Automaton", ""], "The name of the automaton whose rules are listed");

/// The settings that an experiment varies.
pub const VARY: Choice = choice(
    ["vary", "Vary", "max-states=16..1024*2; threshold=0.01,0.05,0.5,0.99"],
    "Settings and their values, with ; between: a list such as 1,2,8, or a range such as 1..16, 50..100+10 or \
     16..1024*2. The first runs along the charts",
);
/// The design of an experiment.
pub const DESIGN: Choice = choice(
    ["design", "Design", ""],
    "The design whose settings are varied; if it is left out, the first that has them",
);
/// The figures that an experiment plots.
pub const PLOT: Choice =
    choice(["plot", "Plot", ""], "Figures to plot, such as blocks or cam-tags: any column of the table");
/// The text of a file, as [`acscope_input::read_groups`] takes it.
pub const GROUPS: Choice = choice(["groups", "Grouping", ""], "A file that gives each keyword a group");

/// The values of choices, and the designs' settings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    values: BTreeMap<String, String>,
    /// The designs' settings.
    pub settings: Settings,
}

impl Choices {
    /// The choices among a link's parameters.
    pub fn of_link(parameters: &BTreeMap<String, String>, settings: &Settings) -> Self {
        let own = |(name, value): (&String, &String)| Some((name.strip_prefix(LINK_PREFIX)?.into(), value.clone()));
        Self { values: parameters.iter().filter_map(own).collect(), settings: settings.clone() }
    }

    /// The same with one more value. It is checked when it is used.
    pub fn with(mut self, choice: &Choice, value: impl ToString) -> Self {
        self.values.insert(choice.name.into(), value.to_string());
        self
    }

    /// The value, or the default.
    pub fn word(&self, choice: &Choice) -> &str {
        self.values.get(choice.name).map(|value| value.trim()).filter(|word| !word.is_empty()).unwrap_or(choice.default)
    }

    /// The names and values of those that are not left out.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .filter(|(_, value)| !value.trim().is_empty())
    }

    /// The value as it was given; none if it is left out.
    pub(crate) fn untrimmed(&self, choice: &Choice) -> Option<&str> {
        self.given().find(|(name, _)| *name == choice.name).map(|(_, value)| value)
    }

    /// The chosen [`PART`]; the first if there is no such question.
    pub fn question(&self) -> Question {
        Question::named(self.word(&PART)).unwrap_or_default()
    }

    /// The value as `parse` reads it; none if it is left out. `parse` fails with what it expects.
    pub(crate) fn read<T>(
        &self,
        choice: &Choice,
        parse: impl FnOnce(&str) -> Result<T, &'static str>,
    ) -> Result<Option<T>, CompareError> {
        let word = self.word(choice);
        let refusal =
            |expected| CompareError::Choice { label: choice.label, expected, value: word.chars().take(40).collect() };
        (!word.is_empty()).then(|| parse(word).map_err(refusal)).transpose()
    }

    pub(crate) fn count(&self, choice: &Choice) -> Result<Option<u32>, CompareError> {
        self.read(choice, |word| word.parse().ok().filter(|&count| count > 0).ok_or("a whole number from 1"))
    }

    pub(crate) fn priced_in(&self) -> Result<&'static Design, CompareError> {
        let find = |id: &str| comparable_designs().find(|design| design.id == id).ok_or("a design that takes keywords");
        Ok(self.read(&PRICED_IN, find)?.expect("it has a default"))
    }
}

/// A size as bits: `2097152`, `2 Mibit`, `2Mb`, `256 KiB`, `1.5 MB`. K, M and G are powers of 1,000, and Ki, Mi and Gi
/// of 1,024; `B` is a byte and `b` a bit. The error says what is expected.
pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "a size such as 2 Mibit, 256 KiB or 1500000";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let mut groups = number.trim().split('.').next().unwrap_or_default().split(',').skip(1);
    // `1,5 MB` is not fifteen.
    let number = groups.all(|group| group.len() == 3).then(|| number.trim().replace([',', '_'], ""));
    let number: f64 = number.and_then(|number| number.parse().ok()).ok_or(EXPECTED)?;
    let unit = unit.trim();
    let lower = unit.to_ascii_lowercase();
    let endings = [
        ("bits", 1.0),
        ("bit", 1.0),
        ("bytes", 8.0),
        ("byte", 8.0),
        ("b", if unit.ends_with('B') { 8.0 } else { 1.0 }),
    ];
    let split = endings.into_iter().find_map(|(ending, bits)| Some((lower.strip_suffix(ending)?, bits)));
    let (prefix, bits) = split.or(unit.is_empty().then_some(("", 1.0))).ok_or(EXPECTED)?;
    let (letter, base) = prefix
        .strip_suffix('i')
        .filter(|letter| !letter.is_empty())
        .map_or((prefix, 1000f64), |letter| (letter, 1024.0));
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == letter).ok_or(EXPECTED)?;
    let size = (number * bits * base.powi(power as i32)).round();
    (0.0..9e15).contains(&size).then_some(size as u64).ok_or(EXPECTED)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_mean_what_their_units_say() {
        let sizes = ["2 Mibit", "256KiB", "2,097,152", "2048 kibits", "0.25 MiB", "262144 bytes"];
        assert_eq!(sizes.map(parse_size), [Ok(2 << 20); 6]);
        assert_eq!(["2Mb", "2 MB", "0"].map(parse_size), [Ok(2_000_000), Ok(16_000_000), Ok(0)]);
        for bad in ["", "2M", "-1", "1,5 MB", "lots", "1e9", "2 ibit", "99999 TiB", "é"] {
            assert!(parse_size(bad).is_err(), "{bad}");
        }
    }
}

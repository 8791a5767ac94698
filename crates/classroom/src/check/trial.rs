//! Trying a program on generated inputs, and shrinking one that it fails on. Running it is the caller's job.

use super::{CheckError, Finding, Task, failure_links, reported_matches};
use crate::Staging;
use crate::small_inputs::SmallInputs;
use acscope_engines::Keywords;
use acscope_engines::random::Random;
use acscope_figures::DisplayOptions;

/// What a program is to print for a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// Every match.
    Matches,
    /// The failure link of each state.
    Failures,
    /// The number of matches of each keyword.
    Counts,
}

impl Problem {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Matches, Self::Failures, Self::Counts];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Matches => "matches",
            Self::Failures => "failures",
            Self::Counts => "counts",
        }
    }
}

impl std::str::FromStr for Problem {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|problem| problem.name() == name).ok_or(format!("there is no task “{name}”"))
    }
}

/// Keywords and a text, all of small letters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// What is searched for.
    pub keywords: Vec<String>,
    /// What is searched.
    pub text: String,
}

impl Case {
    /// Cases that grow, from two keywords of two letters to some dozens over a longer text.
    pub fn generated(seed: u32) -> impl Iterator<Item = Self> {
        let mut random = Random::new(seed.into());
        (0..).map(move |number: usize| {
            let size = (2 + number / 8).min(30);
            let alphabet = random.pick(&["ab", "ab", "abc", "a", "abcdefghijklmnopqrstuvwxyz"]).unwrap_or_default();
            let count = random.within(1..=size);
            let length = random.within(1..=6 * size);
            let keywords = random.words(count, alphabet, 1..=2 + size / 2);
            Self { text: random.text(&keywords, alphabet, length), keywords }
        })
    }

    /// What the program reads: the number of keywords, each keyword, and the text, each on a line.
    pub fn input(&self) -> String {
        format!("{}\n{}\n{}\n", self.keywords.len(), self.keywords.join("\n"), self.text)
    }

    /// Checks what the program printed.
    pub fn check(&self, output: &str) -> Result<Finding, CheckError> {
        reported_matches(&Keywords::exact(&self.keywords), self.text.as_bytes(), output, &DisplayOptions::default())
    }

    /// Checks what a program for `problem` printed.
    pub fn check_as(&self, problem: Problem, output: &str) -> Result<Finding, CheckError> {
        let keywords = || Keywords::exact(&self.keywords);
        match problem {
            Problem::Matches => self.check(output),
            Problem::Failures => failure_links(&keywords(), output, &DisplayOptions::default()),
            Problem::Counts => Task::new(&keywords(), self.text.as_bytes()).check_counts(output),
        }
    }

    /// The case in the classic view.
    pub fn staging(&self) -> Staging {
        Staging::of(&self.keywords, &self.text)
    }

    /// Smaller cases, the boldest first.
    fn smaller(&self) -> Vec<Self> {
        let cuts = |length: usize| {
            let sizes = std::iter::successors(Some(length / 2), |size| Some(size / 2)).take_while(|&size| size > 0);
            sizes.flat_map(move |size| (0..length).step_by(size).map(move |start| start..length.min(start + size)))
        };
        let mut cases = Vec::new();
        let mut add = |change: &dyn Fn(&mut Self)| {
            let mut case = self.clone();
            change(&mut case);
            let is_sound = |(index, word): (usize, &String)| !word.is_empty() && !case.keywords[..index].contains(word);
            if !case.text.is_empty() && case.keywords.iter().enumerate().all(is_sound) {
                cases.push(case);
            }
        };
        cuts(self.keywords.len()).for_each(|cut| add(&|case| drop(case.keywords.drain(cut.clone()))));
        cuts(self.text.len()).for_each(|cut| add(&|case| case.text.replace_range(cut.clone(), "")));
        for (index, word) in self.keywords.iter().enumerate() {
            for cut in cuts(word.len()) {
                add(&|case| case.keywords[index].replace_range(cut.clone(), ""));
                add(&|case| {
                    case.keywords[index].replace_range(cut.clone(), "");
                    case.text = case.text.replace(word, &case.keywords[index]);
                });
            }
        }
        cases
    }

    /// A case that still fails and from which nothing more can be taken, with its fault. `fails` runs the program.
    pub fn shrink<Fault>(mut self, mut fault: Fault, mut fails: impl FnMut(&Self) -> Option<Fault>) -> (Self, Fault) {
        while let Some(smaller) = self.smaller().into_iter().find_map(|case| fails(&case).map(|fault| (case, fault))) {
            (self, fault) = smaller;
        }
        (self, fault)
    }
}

//! The questions that a study answers.

use crate::choices::{Choices, GROUPS, VARY};
use acscope_engines::{Design, comparable_designs};

/// One question about the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Question {
    /// Whether they fit a budget, and in which design.
    #[default]
    Fit,
    /// What they cost in each design.
    Designs,
    /// What they cost over a design's [`Design::sweep`]. For a design without one it is [`Question::Designs`].
    Sweep(&'static Design),
    /// What each design costs as their number grows.
    Growth,
    /// What they cost when keywords are cut to a length.
    Cap,
    /// Which of them add the most.
    Costliest,
    /// What they cost as a sensor groups them.
    Sensor,
    /// What filters save, and which rules deserve a second look.
    Change,
    /// Whether the papers' claims hold on them.
    Papers,
    /// What each design costs, against its measured speed. It needs [`crate::Study::with_clock`].
    Frontier,
    /// What they cost over any values of any settings.
    Experiment,
    /// What they cost in a grouping of one's own.
    Groups,
    /// Why Split-AC takes more blocks for them than in its paper.
    Blocks,
}

impl Question {
    /// Every question, in a report's order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let sweeps = comparable_designs().filter(|design| design.sweep.is_some()).map(Self::Sweep);
        let rest = [
            Self::Growth,
            Self::Cap,
            Self::Experiment,
            Self::Groups,
            Self::Costliest,
            Self::Sensor,
            Self::Change,
            Self::Papers,
            Self::Blocks,
        ];
        [Self::Frontier, Self::Fit, Self::Designs].into_iter().chain(sweeps).chain(rest)
    }

    /// Those that a report answers unless it is told which. An experiment and a grouping must have been chosen.
    pub fn reported(choices: &Choices) -> Vec<Self> {
        let is_reported = |question: &Self| match question {
            Self::Experiment => choices.untrimmed(&VARY).is_some(),
            Self::Groups => choices.untrimmed(&GROUPS).is_some(),
            other => *other != Self::Blocks,
        };
        Self::all().filter(is_reported).collect()
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Fit => ("fit", "Fit a budget"),
            Self::Designs => ("designs", "All designs"),
            Self::Sweep(design) => (design.id, design.sweep.map_or(design.name, |sweep| sweep.title)),
            Self::Growth => ("growth", "Every design as the rules grow"),
            Self::Cap => ("cap", "A cap on pattern length"),
            Self::Costliest => ("costliest", "Who costs the most"),
            Self::Sensor => ("sensor", "As a sensor builds it"),
            Self::Change => ("change", "What to change"),
            Self::Papers => ("papers", "The papers, checked"),
            Self::Frontier => ("frontier", "Memory and speed"),
            Self::Experiment => ("experiment", "A sweep of your own"),
            Self::Groups => ("groups", "A grouping of your own"),
            Self::Blocks => ("blocks", "Why Split-AC's blocks differ from its paper's"),
        }
    }

    /// Its name in links and on the command line.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    /// Its heading.
    pub fn title(self) -> &'static str {
        self.names().1
    }

    /// The question with this id.
    pub fn named(id: &str) -> Option<Self> {
        Self::all().find(|question| question.id() == id)
    }

    /// Whether its answer is memory over a range of something.
    pub fn is_sweep(self) -> bool {
        matches!(self, Self::Sweep(_) | Self::Growth | Self::Cap | Self::Experiment)
    }
}

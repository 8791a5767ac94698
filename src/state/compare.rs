//! What is chosen on the Compare tab.

use super::form::{CompareField, FilterField, Form};
use crate::catalog::Design;
use acscope_compare::Question;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CompareTab {
    pub part: Part,
    pub form: Form<CompareField>,
    /// Filters that a link names for this tab alone. They wait until it is opened, so that the figures of the tab
    /// which the link leads to are those that its author saw.
    pub waiting_filters: Vec<(FilterField, String)>,
}

/// A [`Question`] as the page holds it: a sweep names its design by the catalog, which links no engine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Sweep(Design),
    Other(Question),
}

impl Default for Part {
    fn default() -> Self {
        Self::Other(Question::Frontier)
    }
}

impl Part {
    pub fn all() -> impl Iterator<Item = Self> {
        use Question::{
            Blocks, Cap, Change, Costliest, Designs, Experiment, Fit, Frontier, Groups, Growth, Papers, Sensor,
        };
        let sweeps = Design::comparable().filter(|design| design.sweep_title.is_some()).map(Self::Sweep);
        let rest = [Growth, Cap, Experiment, Groups, Costliest, Sensor, Change, Papers, Blocks].map(Self::Other);
        [Frontier, Fit, Designs].map(Self::Other).into_iter().chain(sweeps).chain(rest)
    }

    /// The part with this id, or else the first.
    pub fn named(id: &str) -> Self {
        Self::all().find(|part| part.id() == id).unwrap_or_default()
    }

    pub fn id(self) -> &'static str {
        match self {
            Self::Sweep(design) => design.id,
            Self::Other(question) => question.id(),
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Sweep(design) => design.sweep_title.unwrap_or(design.name),
            Self::Other(question) => question.title(),
        }
    }

    pub fn is_sweep(self) -> bool {
        match self {
            Self::Sweep(_) => true,
            Self::Other(question) => question.is_sweep(),
        }
    }

    /// For a worker.
    pub fn question(self) -> Question {
        match self {
            Self::Sweep(design) => Question::Sweep(design.registered()),
            Self::Other(question) => question,
        }
    }
}

impl Serialize for Part {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.id())
    }
}

impl<'de> Deserialize<'de> for Part {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::named(&String::deserialize(deserializer)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_question_is_a_part() {
        assert!(Part::all().map(Part::question).eq(Question::all()));
    }
}

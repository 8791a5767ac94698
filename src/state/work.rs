//! What the user has put in and chosen: all that a link or a stored workspace holds.

use super::compare::CompareTab;
use super::form::{Form, RaceField};
use super::learn::{CheckForm, LearnPage};
use super::setup::Setup;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    /// The tab of the setup's design.
    #[default]
    Explorer,
    Compare,
    Race,
    Alerts,
    Review,
    Learn,
}

impl Tab {
    /// Those that follow the designs' tabs.
    pub const TOOLS: [Self; 5] = [Self::Compare, Self::Race, Self::Alerts, Self::Review, Self::Learn];

    /// Its name in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::Explorer => "",
            Self::Compare => "compare",
            Self::Race => "race",
            Self::Alerts => "alerts",
            Self::Review => "review",
            Self::Learn => "learn",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RaceTab {
    #[serde(with = "race_part")]
    pub part: acscope_race::Part,
    pub form: Form<RaceField>,
    /// Counts the races on one input.
    pub run: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Work {
    pub setup: Setup,
    pub tab: Tab,
    /// Only the stage and the transport are shown, with a lesson's or an exercise's text.
    pub embed: bool,
    pub compare: CompareTab,
    pub race: RaceTab,
    pub learn: LearnPage,
    pub check: CheckForm,
}

impl Work {
    /// The page of the Learn tab that is in sight.
    pub fn learn_page(&self) -> Option<&LearnPage> {
        (self.tab == Tab::Learn).then_some(&self.learn)
    }

    /// Whether a lesson, an exercise or homework is in sight, with a setup of its own.
    pub fn is_in_course(&self) -> bool {
        matches!(self.learn_page(), Some(LearnPage::Lesson(_) | LearnPage::Exercise(_) | LearnPage::Homework(_)))
    }
}

/// Work, with what storage knows it by.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub id: String,
    /// It changes with every edit of the input, so that a tab can tell that another has written under the same id.
    pub revision: String,
    /// The user has typed or picked some of it, so it is worth keeping.
    pub own: bool,
    pub work: Work,
}

/// A race's part travels by its id.
mod race_part {
    use acscope_race::Part;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(part: &Part, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(part.id())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Part, D::Error> {
        Ok(Part::named(&String::deserialize(deserializer)?))
    }
}

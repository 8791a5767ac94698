//! Text fields, kept as they were typed. The libraries read them, and say what is wrong with one.

use acscope_compare::{Choice, Choices, choices};
use acscope_engines::Setting;
use acscope_race::plan;
use acscope_review::{alerts, lint};
use serde::{Deserialize, Serialize};

/// The fields that are filled in, in order. A map would add its code to the page for each kind of field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Form<Field: Ord>(Vec<(Field, String)>);

impl<Field: Ord> Default for Form<Field> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Field: Ord + Copy> Form<Field> {
    pub fn get(&self, field: Field) -> &str {
        self.iter().find(|filled| filled.0 == field).map_or("", |(_, value)| value)
    }

    pub fn set(&mut self, field: Field, value: String) {
        self.0.retain(|filled| filled.0 != field);
        if !value.is_empty() {
            self.0.insert(self.0.partition_point(|filled| filled.0 < field), (field, value));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Field, &str)> {
        self.0.iter().map(|(field, value)| (*field, value.as_str()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// What narrows the rules, on every tab.
pub type RuleFilter = Form<FilterField>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum FilterField {
    Policy,
    Service,
    Class,
    SwitchedOff,
    LengthCap,
}

impl FilterField {
    pub const ALL: [Self; 5] = [Self::Policy, Self::Service, Self::Class, Self::SwitchedOff, Self::LengthCap];

    pub fn choice(self) -> &'static Choice {
        match self {
            Self::Policy => &choices::POLICY,
            Self::Service => &choices::SERVICE,
            Self::Class => &choices::CLASS,
            Self::SwitchedOff => &choices::OFF,
            Self::LengthCap => &choices::CAP,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|field| field.choice().name == name)
    }
}

impl RuleFilter {
    pub fn choices(&self) -> Choices {
        self.iter().fold(Choices::default(), |choices, (field, value)| choices.with(field.choice(), value))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum CompareField {
    Device,
    Ram,
    Cam,
    CamWeight,
    BlockSize,
    BlockCount,
    PricedIn,
    Baseline,
    SensorOptions,
    AddRule,
    Traffic,
    Automaton,
    Vary,
    Design,
    Plot,
    Groups,
}

impl CompareField {
    pub const ALL: [Self; 16] = [
        Self::Device,
        Self::Ram,
        Self::Cam,
        Self::CamWeight,
        Self::BlockSize,
        Self::BlockCount,
        Self::PricedIn,
        Self::Baseline,
        Self::SensorOptions,
        Self::AddRule,
        Self::Traffic,
        Self::Automaton,
        Self::Vary,
        Self::Design,
        Self::Plot,
        Self::Groups,
    ];

    pub fn choice(self) -> &'static Choice {
        match self {
            Self::Device => &choices::DEVICE,
            Self::Ram => &choices::RAM,
            Self::Cam => &choices::CAM,
            Self::CamWeight => &choices::CAM_WEIGHT,
            Self::BlockSize => &choices::BLOCK,
            Self::BlockCount => &choices::BLOCKS,
            Self::PricedIn => &choices::PRICED_IN,
            Self::Baseline => &choices::BASELINE,
            Self::SensorOptions => &choices::SENSOR_OPTIONS,
            Self::AddRule => &choices::ADD_RULE,
            Self::Traffic => &choices::TRAFFIC,
            Self::Automaton => &choices::AUTOMATON,
            Self::Vary => &choices::VARY,
            Self::Design => &choices::DESIGN,
            Self::Plot => &choices::PLOT,
            Self::Groups => &choices::GROUPS,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|field| field.choice().name == name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RaceField {
    Keywords,
    Text,
    Lap,
}

impl RaceField {
    pub const ALL: [Self; 3] = [Self::Keywords, Self::Text, Self::Lap];

    pub fn setting(self) -> &'static Setting {
        match self {
            Self::Keywords => &plan::KEYWORDS,
            Self::Text => &plan::TEXT,
            Self::Lap => &plan::LAP,
        }
    }
}

/// What is chosen on the Alerts and the Review tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RuleField {
    AlertsPart,
    Rule,
    Packet,
    Traffic,
    ReviewPart,
    Silenced,
}

impl RuleField {
    pub const ALL: [Self; 6] =
        [Self::AlertsPart, Self::Rule, Self::Packet, Self::Traffic, Self::ReviewPart, Self::Silenced];
    /// The value of [`Self::Traffic`] that stands for the example capture.
    pub const EXAMPLE: &str = "example";

    /// Its name in links.
    pub fn name(self) -> &'static str {
        match self {
            Self::AlertsPart => alerts::PART,
            Self::Rule => alerts::RULE,
            Self::Packet => alerts::PACKET,
            Self::Traffic => alerts::TRAFFIC,
            Self::ReviewPart => "review.part",
            Self::Silenced => lint::SILENCED,
        }
    }
}

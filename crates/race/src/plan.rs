//! What can be chosen about a race, described once for the links and the controls.

use crate::generate::Flavour;
use acscope_engines::settings::{CLOCK, Range, SettingError};
use acscope_engines::{DESIGNS, Setting, Settings};

/// Whose keywords are raced.
pub const KEYWORDS: Setting = Setting {
    name: "race.keywords",
    label: "Keywords",
    help: "Your own, or so many random words.",
    range: Range::Choice(&["yours", "10", "100", "1000", "10000", "100000"]),
    default: "yours",
};

/// What is scanned.
pub const TEXT: Setting = Setting {
    name: "race.text",
    label: "Text",
    help: "Your own, or one that is made for the keywords: with no matches, dense with them, or full of near misses.",
    range: Range::Choice(&["yours", "clean", "dense", "worst"]),
    default: "yours",
};

/// The time budget.
pub const LAP: Setting = Setting {
    name: "race.lap",
    label: "Lap, ms",
    help: "Longer laps give steadier figures, and let slow contestants read more of the text.",
    range: Range::Count { min: 1, max: 500, or: None },
    default: "20",
};

/// Any other value makes another race on the same input.
pub const RUN: &str = "race.run";

/// All that decides a race but the user's input. Equal plans need not be run twice.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// How many keywords are generated; none for the user's own.
    pub keywords: Option<usize>,
    /// The text that is generated; none for the user's own.
    pub text: Option<Flavour>,
    /// The time that a lap aims at, in milliseconds.
    pub lap: f64,
    /// The designs' settings.
    pub settings: Settings,
    /// The value of [`RUN`].
    pub run: String,
}

impl Plan {
    /// The plan that these values of [`KEYWORDS`], [`TEXT`], [`LAP`], [`RUN`] and the designs' settings make.
    pub fn read(chosen: &Settings) -> Result<Self, SettingError> {
        for setting in [KEYWORDS, TEXT, LAP] {
            setting.check(chosen.word(&setting)).map_err(|error| SettingError { name: setting.label, ..error })?;
        }
        // The clock only scales a result.
        let settings = DESIGNS.iter().flat_map(|design| design.every_setting()).filter(|&setting| *setting != CLOCK);
        Ok(Self {
            keywords: chosen.count(&KEYWORDS),
            text: match chosen.word(&TEXT) {
                "clean" => Some(Flavour::Clean),
                "dense" => Some(Flavour::Dense),
                "worst" => Some(Flavour::Worst),
                _ => None,
            },
            lap: chosen.fraction(&LAP),
            settings: settings.map(|setting| (setting.name, chosen.word(setting))).collect(),
            run: chosen.iter().find(|(name, _)| *name == RUN).map(|(_, run)| run.into()).unwrap_or_default(),
        })
    }
}

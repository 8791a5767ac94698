//! Every design, by id.

use crate::layouts::designs as layouts;
use crate::settings::{BROKEN, SettingError};
use crate::{Engine, Keywords, Setting, Settings};
use std::sync::Arc;

/// The designs, in the order of their tabs.
pub static DESIGNS: &[&Design] = &[
    // One line a design.
    &crate::classic::DESIGN,
    &crate::bit_split::DESIGN,
    &crate::split_ac::DESIGN,
    &crate::p_ac::DESIGN,
    &crate::bidirectional::DESIGN,
    &crate::regex::DESIGN,
];

/// Other layouts of the classic automaton. They are designs too, but have no tabs.
pub static LAYOUTS: &[&Design] = &[
    &layouts::SPARSE,
    &layouts::BITMAP,
    &layouts::PATH_COMPRESSED,
    &layouts::SNORT_AC_FULL,
    &layouts::SNORT_AC_BNFA,
    &layouts::SURICATA_AC,
    &layouts::SURICATA_AC_KS,
];

/// The designs that find plain keywords, and so can be compared with each other.
pub fn keyword_designs() -> impl Iterator<Item = &'static Design> + Clone {
    DESIGNS.iter().copied().filter(|design| !design.reads_patterns())
}

/// The [`keyword_designs`], then the layouts.
pub fn every_design() -> impl Iterator<Item = &'static Design> + Clone {
    keyword_designs().chain(LAYOUTS.iter().copied())
}

/// The design or layout with this id, or the naive search, which can stand beside them.
pub fn design(id: &str) -> Option<&'static Design> {
    DESIGNS.iter().chain(LAYOUTS).copied().chain([&crate::one_by_one::DESIGN]).find(|design| design.id == id)
}

/// The most that one engine may allocate for its tables.
pub const MEMORY_BUDGET_BYTES: u64 = 512 << 20;

/// Why an engine was not built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// The tables would pass [`MEMORY_BUDGET_BYTES`] or a limit of the design itself.
    #[error("{0}")]
    TooLarge(String),
}

/// A small input that shows something about a design.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Example {
    pub title: &'static str,
    /// One a line.
    pub keywords: &'static str,
    pub text: &'static str,
    pub settings: &'static [(&'static str, &'static str)],
}

pub(crate) type Built = Result<Arc<dyn Engine>, BuildError>;

/// A design: its description and its constructor.
#[derive(Debug)]
pub struct Design {
    pub id: &'static str,
    pub name: &'static str,
    /// The idea, in one sentence.
    pub summary: &'static str,
    /// The paper that it comes from.
    pub credit: &'static str,
    pub settings: &'static [Setting],
    pub examples: &'static [Example],
    /// An input that goes wrong with [`BROKEN`] on. Its title names the part that is removed.
    pub break_it: Example,
    /// Called with settings that are in range.
    pub(crate) construct: fn(&Keywords, &Settings) -> Built,
}

impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Design {
    /// Builds the engine. Settings of other designs are ignored.
    pub fn build(&self, keywords: &Keywords, settings: &Settings) -> Result<Arc<dyn Engine>, BuildError> {
        for setting in self.every_setting() {
            setting.check(settings.word(setting))?;
        }
        (self.construct)(keywords, settings)
    }

    /// Whether it runs [`Keywords::expressions`] where there are any. Its matches and its memory are then of other
    /// input than the rest's, and it needs a text whole, not as a [`crate::stream::Stream`].
    pub fn reads_patterns(&self) -> bool {
        self.id == "regex"
    }

    /// Its own settings and [`BROKEN`].
    pub fn every_setting(&self) -> impl Iterator<Item = &'static Setting> + use<> {
        self.settings.iter().chain([&BROKEN])
    }

    /// The value of each of its settings, defaults filled in: equal results build equal engines.
    pub fn effective(&self, settings: &Settings) -> Settings {
        self.every_setting().map(|setting| (setting.name, settings.word(setting))).collect()
    }
}

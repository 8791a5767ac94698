//! What a design says of itself. Shared code asks a [`Design`] what it can do, and never who it is.

use crate::profile::{Profile, Profiled};
use crate::settings::{BROKEN, SettingError};
use crate::sweep::Sweep;
use crate::{Engine, KeywordId, Keywords, Setting, Settings};
use std::sync::Arc;

/// The most that one engine may allocate for its tables.
pub const MEMORY_BUDGET_BYTES: u64 = 512 << 20;

/// Why an engine was not built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A setting is out of its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// The tables would pass [`MEMORY_BUDGET_BYTES`] or a limit of the design itself.
    #[error("{0}")]
    TooLarge(String),
}

/// A small input that shows something about a design.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Example {
    /// What it shows.
    pub title: &'static str,
    /// One a line.
    pub keywords: &'static str,
    /// The text, in which `|0A|` is a byte in hex.
    pub text: &'static str,
    /// Names and values, as in a link.
    pub settings: &'static [(&'static str, &'static str)],
}

/// What a design is meant to run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A processor, so its speed here is its own.
    Processor,
    /// An FPGA or an ASIC, so its speed here is that of a simulation, whose step is a cycle.
    Chip,
}

/// What a design searches for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Plain keywords.
    Keywords,
    /// [`Keywords::expressions`] where there are any, and else the keywords.
    Patterns,
}

/// The quickest way in which a design counts each keyword's matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counting {
    /// It visits every match.
    EachMatch,
    /// It sums the visits to states up the failure tree, however many matches there are.
    FailureTree,
}

pub(crate) type Built = Result<Arc<dyn Profiled>, BuildError>;

/// A design: its description and its constructor.
#[derive(Debug)]
pub struct Design {
    /// Its name in links and on the command line.
    pub id: &'static str,
    /// Its name in words.
    pub name: &'static str,
    /// The idea, in one sentence.
    pub summary: &'static str,
    /// The paper that it comes from.
    pub credit: &'static str,
    /// What it is meant to run on.
    pub target: Target,
    /// What it searches for.
    pub input: Input,
    /// How it counts matches.
    pub counting: Counting,
    /// What can be chosen about it.
    pub settings: &'static [Setting],
    /// The values that make it scan fastest at no change to its ledger.
    pub fastest: &'static [(&'static str, &'static str)],
    /// The values of its settings that are worth trying against a budget, if they change its memory.
    pub sweep: Option<&'static Sweep>,
    /// Inputs that show it at work.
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
        Ok(self.check_and_construct(keywords, settings)?)
    }

    /// Builds the engine, and keeps only what it costs.
    pub fn profile(&self, keywords: &Keywords, settings: &Settings) -> Result<Profile, BuildError> {
        Ok(self.check_and_construct(keywords, settings)?.profile(settings))
    }

    /// [`Design::profile`] at each of several settings. It is quicker where one engine can be made from the last.
    pub fn profiles<'a>(
        &self,
        keywords: &Keywords,
        each: impl IntoIterator<Item = &'a Settings>,
    ) -> Vec<Result<Profile, BuildError>> {
        let mut last: Option<(Arc<dyn Profiled>, &Settings)> = None;
        let profile = |settings: &'a Settings| {
            self.check(settings)?;
            let adapted = last
                .take()
                .and_then(|(mut engine, old)| Arc::get_mut(&mut engine)?.adapt(old, settings).then_some(engine));
            let engine = adapted.map_or_else(|| (self.construct)(keywords, settings), Ok)?;
            Ok(last.insert((engine, settings)).0.profile(settings))
        };
        each.into_iter().map(profile).collect()
    }

    /// Whether it shares keywords out among machines, and so heeds [`Keywords::with_groups`].
    pub fn takes_groups(&self) -> bool {
        self.settings.contains(&crate::order::ORDER)
    }

    /// Builds the engine, and gives the keywords of each machine or group of machines; none unless it
    /// [takes groups](Design::takes_groups). Where rule sets overlap, a keyword is in several.
    pub fn groups(&self, keywords: &Keywords, settings: &Settings) -> Result<Vec<Vec<KeywordId>>, BuildError> {
        Ok(self.check_and_construct(keywords, settings)?.groups())
    }

    fn check(&self, settings: &Settings) -> Result<(), BuildError> {
        Ok(self.every_setting().try_for_each(|setting| setting.check(settings.word(setting)))?)
    }

    fn check_and_construct(&self, keywords: &Keywords, settings: &Settings) -> Built {
        self.check(settings)?;
        (self.construct)(keywords, settings)
    }

    /// Whether it runs [`Keywords::expressions`] where there are any. Its matches and its memory are then of other
    /// input than the rest's, and it needs a text whole, not in pieces.
    pub fn reads_patterns(&self) -> bool {
        self.input == Input::Patterns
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

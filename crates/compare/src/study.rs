//! The parts of a comparison, and the state that outlasts a slice of work.

use crate::lab::{Lab, Memo, SLICE};
use crate::scope::{Filter, Scope};
use crate::section::{Block, Section};
use crate::{Choices, Sweep, change, culprits, designs, fit, papers, sensor, sweep};
use acscope_input::{Format, Reading};

/// One question about the rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Fit,
    Designs,
    Sweep(Sweep),
    Costliest,
    Sensor,
    Change,
    Papers,
}

impl Part {
    /// Every part, in a report's order.
    pub const ALL: [Self; 11] = [
        Self::Fit,
        Self::Designs,
        Self::Sweep(Sweep::SplitAc),
        Self::Sweep(Sweep::PAc),
        Self::Sweep(Sweep::BitSplit),
        Self::Sweep(Sweep::Growth),
        Self::Sweep(Sweep::Cap),
        Self::Costliest,
        Self::Sensor,
        Self::Change,
        Self::Papers,
    ];

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Fit => ("fit", "Fit a budget"),
            Self::Designs => ("designs", "All designs"),
            Self::Sweep(Sweep::SplitAc) => ("split-ac", "Split-AC over threshold and machine size"),
            Self::Sweep(Sweep::PAc) => ("p-ac", "P-AC over k"),
            Self::Sweep(Sweep::BitSplit) => ("bit-split", "Bit-split over width and group size"),
            Self::Sweep(Sweep::Growth) => ("growth", "Every design as the rules grow"),
            Self::Sweep(Sweep::Cap) => ("cap", "A cap on pattern length"),
            Self::Costliest => ("costliest", "Who costs the most"),
            Self::Sensor => ("sensor", "As a sensor builds it"),
            Self::Change => ("change", "What to change"),
            Self::Papers => ("papers", "The papers, checked"),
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

    /// The part with this id.
    pub fn named(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.id() == id)
    }
}

/// What has been built for one [`Reading`]. Every call must be given the same one.
#[derive(Default)]
pub struct Study(Option<(Scope, Memo)>);

impl Study {
    /// The answer as far as it is known, without building any engine. The error names a choice that makes no sense.
    pub fn peek(&mut self, reading: &Reading, part: Part, choices: &Choices) -> Result<Section, String> {
        self.answer(reading, part, choices, 0)
    }

    /// The answer after one more slice of work: one large engine, or several small ones.
    pub fn advance(&mut self, reading: &Reading, part: Part, choices: &Choices) -> Result<Section, String> {
        self.answer(reading, part, choices, SLICE)
    }

    /// The whole answer, telling `progress` now and then what share is done.
    pub fn finish(
        &mut self,
        reading: &Reading,
        part: Part,
        choices: &Choices,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Section, String> {
        loop {
            let section = self.advance(reading, part, choices)?;
            let Some(share) = section.progress else { return Ok(section) };
            progress(share);
        }
    }

    fn answer(&mut self, reading: &Reading, part: Part, choices: &Choices, allowance: u64) -> Result<Section, String> {
        let filter = Filter::read(choices)?;
        self.0.take_if(|(scope, _)| scope.filter != filter);
        let (scope, memo) = self.0.get_or_insert_with(|| (Scope::new(reading, filter), Memo::default()));
        let mut lab = Lab { reading, scope, choices, memo, allowance, asked: 0, missing: 0 };
        let mut blocks = match part {
            Part::Change => change::blocks(&mut lab)?,
            Part::Sensor => sensor::blocks(&mut lab)?,
            _ if reading.keywords.is_empty() => return Err("there are no keywords to compare".into()),
            _ if scope.keywords.is_empty() => return Err("the filters leave no keywords to compare".into()),
            Part::Fit => fit::blocks(&mut lab)?,
            Part::Designs => designs::blocks(&mut lab)?,
            Part::Sweep(which) => sweep::blocks(&mut lab, which)?,
            Part::Costliest => culprits::blocks(&mut lab)?,
            Part::Papers => papers::blocks(&mut lab),
        };
        if reading
            .files
            .iter()
            .any(|file| file.on && file.keywords > 0 && matches!(file.format, Format::Gaps | Format::Pcre))
        {
            let caveat = "Patterns are taken here as plain keywords, letter for letter. Only the regex design runs them as patterns.";
            blocks.insert(0, Block::Note(caveat.into()));
        }
        Ok(Section {
            id: part.id().into(),
            title: part.title().into(),
            scope: scope.describe(reading),
            facets: scope.facets.clone(),
            blocks,
            progress: (lab.missing > 0).then(|| 1.0 - lab.missing as f32 / lab.asked as f32),
        })
    }
}

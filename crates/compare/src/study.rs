//! The parts of a comparison, and the state that outlasts a slice of work.

use crate::evaluator::{Evaluator, Memo, SLICE};
use crate::scope::{Filter, Scope};
use crate::section::{Block, Section};
use crate::{Choices, Sweep, change, costliest, designs, fit, papers, sensor, sweep};
use acscope_input::{Format, ParsedInput};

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

/// What has been built for one [`ParsedInput`]. Every call must be given the same one.
#[derive(Default)]
pub struct Study(Option<(Scope, Memo)>);

impl Study {
    /// The answer as far as it is known, without building any engine. The error names a choice that makes no sense.
    pub fn peek(&mut self, parsed: &ParsedInput, part: Part, choices: &Choices) -> Result<Section, String> {
        self.answer(parsed, part, choices, 0)
    }

    /// The answer after one more slice of work: one large engine, or several small ones.
    pub fn advance(&mut self, parsed: &ParsedInput, part: Part, choices: &Choices) -> Result<Section, String> {
        self.answer(parsed, part, choices, SLICE)
    }

    /// The whole answer, telling `progress` now and then what share is done.
    pub fn finish(
        &mut self,
        parsed: &ParsedInput,
        part: Part,
        choices: &Choices,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Section, String> {
        loop {
            let section = self.advance(parsed, part, choices)?;
            let Some(share) = section.progress else { return Ok(section) };
            progress(share);
        }
    }

    fn answer(
        &mut self,
        parsed: &ParsedInput,
        part: Part,
        choices: &Choices,
        allowance: u64,
    ) -> Result<Section, String> {
        let filter = Filter::read(choices)?;
        self.0.take_if(|(scope, _)| scope.filter != filter);
        let (scope, memo) = self.0.get_or_insert_with(|| (Scope::new(parsed, filter), Memo::default()));
        let mut evaluator = Evaluator { parsed, scope, choices, memo, allowance, asked: 0, missing: 0 };
        let mut blocks = match part {
            Part::Change => change::blocks(&mut evaluator)?,
            Part::Sensor => sensor::blocks(&mut evaluator)?,
            _ if parsed.keywords.is_empty() => return Err("there are no keywords to compare".into()),
            _ if scope.keywords.is_empty() => return Err("the filters leave no keywords to compare".into()),
            Part::Fit => fit::blocks(&mut evaluator)?,
            Part::Designs => designs::blocks(&mut evaluator)?,
            Part::Sweep(which) => sweep::blocks(&mut evaluator, which)?,
            Part::Costliest => costliest::blocks(&mut evaluator)?,
            Part::Papers => papers::blocks(&mut evaluator),
        };
        if parsed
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
            scope: scope.describe(parsed),
            facets: scope.facets.clone(),
            blocks,
            progress: (evaluator.missing > 0).then(|| 1.0 - evaluator.missing as f32 / evaluator.asked as f32),
        })
    }
}

//! The state that outlasts a slice of work.

use crate::batch::Batch;
use crate::choices::GROUPS;
use crate::evaluator::{Costs, Evaluator, SLICE};
use crate::frontier::{self, Stopwatch};
use crate::scope::{Filter, Portion, Scope};
use crate::section::{Block, Section};
use crate::{
    Choices, CompareError, Question, change, costliest, designs, experiment, fit, groups, papers, sensor, sweep,
};
use acscope_input::{Format, ParsedInput, read_groups};

/// What has been built for one [`ParsedInput`]. Every call must be given the same one.
#[derive(Default)]
pub struct Study {
    known: Option<Known>,
    stopwatch: Option<Stopwatch>,
}

// A study was released with these. Its clock and its engines are only ever read.
impl std::panic::UnwindSafe for Study {}
impl std::panic::RefUnwindSafe for Study {}

/// All that is known about one scope.
struct Known {
    scope: Scope,
    costs: Costs,
    rankings: Option<costliest::Rankings>,
    sensor: Option<sensor::Sensor>,
    timed: Option<frontier::Timed>,
    saved: groups::Saved,
    packings: papers::gap::Packings,
}

impl std::fmt::Debug for Study {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let built = self.known.as_ref().map_or(0, |known| known.costs.len());
        formatter.debug_struct("Study").field("engines_built", &built).finish_non_exhaustive()
    }
}

impl Study {
    /// A study that can measure speed. `clock` gives milliseconds from any origin. The scans are of the first 4 MiB of
    /// `text`, which may come in pieces; a generated text stands in for one of less than 4 KiB.
    pub fn with_clock<'a>(clock: fn() -> f64, text: impl IntoIterator<Item = &'a [u8]>) -> Self {
        Self { known: None, stopwatch: Some(Stopwatch::new(clock, text)) }
    }

    /// The answer as far as it is known, without building any engine.
    pub fn answer_so_far(
        &mut self,
        parsed: &ParsedInput,
        question: Question,
        choices: &Choices,
    ) -> Result<Section, CompareError> {
        self.evaluate(parsed, question, choices, 0, None)
    }

    /// The answer after one more slice of work: one large engine, or several small ones.
    pub fn work_on(
        &mut self,
        parsed: &ParsedInput,
        question: Question,
        choices: &Choices,
    ) -> Result<Section, CompareError> {
        self.evaluate(parsed, question, choices, SLICE, None)
    }

    /// The whole answer, telling `progress` now and then what share is done. It builds on up to four cores.
    pub fn answer(
        &mut self,
        parsed: &ParsedInput,
        question: Question,
        choices: &Choices,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Section, CompareError> {
        let mut told = -1.0;
        let mut tell = |share: f32| {
            if told < share && share < 1.0 {
                told = share;
                progress(share);
            }
        };
        loop {
            let mut batch = Batch::default();
            let section = self.evaluate(parsed, question, choices, SLICE, Some(&mut batch))?;
            let Some(share) = section.progress else { return Ok(section) };
            tell(share);
            if let Some(known) = &mut self.known {
                batch.build(parsed, &known.scope, &mut known.costs, &mut |added| tell(share + added));
            }
        }
    }

    fn evaluate(
        &mut self,
        parsed: &ParsedInput,
        question: Question,
        choices: &Choices,
        allowance: u64,
        batch: Option<&mut Batch>,
    ) -> Result<Section, CompareError> {
        let filter = Filter::read(choices)?;
        self.known.take_if(|known| known.scope.filter != filter);
        let nothing = || Known {
            scope: Scope::new(parsed, filter),
            costs: Costs::default(),
            rankings: None,
            sensor: None,
            timed: None,
            saved: groups::Saved::default(),
            packings: papers::gap::Packings::default(),
        };
        let Known { scope, costs, rankings, sensor, timed, saved, packings } = self.known.get_or_insert_with(nothing);
        let grouping = choices.untrimmed(&GROUPS);
        if question == Question::Groups && scope.grouped.as_ref().map(|given| given.0.as_str()) != grouping {
            costs.retain(|key, _| key.0 != Portion::Grouped);
            scope.grouped = grouping.map(|text| (text.into(), read_groups(text.as_bytes(), &scope.keywords)));
        }
        let mut evaluator = Evaluator { parsed, scope, choices, costs, allowance, batch, asked: 0, missing: 0 };
        let mut blocks = match question {
            Question::Change => change::blocks(&mut evaluator)?,
            Question::Sensor => sensor::blocks(&mut evaluator, sensor)?,
            _ if parsed.keywords.is_empty() => return Err(CompareError::NoKeywords),
            _ if scope.keywords.is_empty() => return Err(CompareError::FilteredOut),
            Question::Fit => fit::blocks(&mut evaluator)?,
            Question::Designs => designs::blocks(&mut evaluator)?,
            Question::Sweep(design) => match design.sweep {
                Some(grid) => sweep::of_settings(&mut evaluator, design, grid),
                None => designs::blocks(&mut evaluator)?,
            },
            Question::Growth => sweep::of_growth(&mut evaluator),
            Question::Cap => sweep::of_cap(&mut evaluator)?,
            Question::Costliest => costliest::blocks(&mut evaluator, rankings)?,
            Question::Papers => papers::blocks(&mut evaluator),
            Question::Frontier => match &self.stopwatch {
                Some(stopwatch) => frontier::blocks(&mut evaluator, stopwatch, timed),
                None => vec![Block::Note("Speed is not measured, since this study was given no clock.".into())],
            },
            Question::Experiment => experiment::blocks(&mut evaluator)?,
            Question::Groups => groups::blocks(&mut evaluator, saved)?,
            Question::Blocks => papers::gap::blocks(&mut evaluator, packings),
        };
        if let Some(batch) = &mut evaluator.batch {
            batch.asked = evaluator.asked;
        }
        if parsed
            .files
            .iter()
            .any(|file| file.on && file.keywords > 0 && matches!(file.format, Format::Gaps | Format::Pcre))
        {
            let caveat = "Patterns are taken here as plain keywords, letter for letter. Only the regex design runs them as patterns.";
            blocks.insert(0, Block::Note(caveat.into()));
        }
        Ok(Section {
            id: question.id().into(),
            title: question.title().into(),
            scope: scope.describe(parsed),
            facets: scope.facets.clone(),
            blocks,
            progress: (evaluator.missing > 0).then(|| 1.0 - evaluator.missing as f32 / evaluator.asked as f32),
        })
    }
}

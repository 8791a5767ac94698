//! Released names that have been replaced. They keep working. A struct or an enum is hidden where it is
//! re-exported: hidden here, it would lose its auto traits in the eyes of the release check.

#![expect(deprecated, missing_docs)]

use crate::{Choices, Question, Section, Study};
use acscope_engines::{bit_split, p_ac, split_ac};
use acscope_input::ParsedInput;

#[deprecated = "use `Question`"]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    SplitAc,
    PAc,
    BitSplit,
    Growth,
    Cap,
}

#[deprecated = "use `Question`"]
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

impl From<Part> for Question {
    fn from(part: Part) -> Self {
        match part {
            Part::Fit => Self::Fit,
            Part::Designs => Self::Designs,
            Part::Sweep(Sweep::SplitAc) => Self::Sweep(&split_ac::DESIGN),
            Part::Sweep(Sweep::PAc) => Self::Sweep(&p_ac::DESIGN),
            Part::Sweep(Sweep::BitSplit) => Self::Sweep(&bit_split::DESIGN),
            Part::Sweep(Sweep::Growth) => Self::Growth,
            Part::Sweep(Sweep::Cap) => Self::Cap,
            Part::Costliest => Self::Costliest,
            Part::Sensor => Self::Sensor,
            Part::Change => Self::Change,
            Part::Papers => Self::Papers,
        }
    }
}

impl Part {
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

    pub fn id(self) -> &'static str {
        Question::from(self).id()
    }

    pub fn title(self) -> &'static str {
        Question::from(self).title()
    }

    pub fn named(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.id() == id)
    }
}

impl Choices {
    #[doc(hidden)]
    #[deprecated = "use `question`"]
    pub fn part(&self) -> Part {
        Part::named(self.question().id()).unwrap_or(Part::Fit)
    }
}

impl Study {
    #[doc(hidden)]
    #[deprecated = "use `answer_so_far`"]
    pub fn peek(&mut self, parsed: &ParsedInput, part: Part, choices: &Choices) -> Result<Section, String> {
        self.answer_so_far(parsed, part.into(), choices).map_err(|error| error.to_string())
    }

    #[doc(hidden)]
    #[deprecated = "use `work_on`"]
    pub fn advance(&mut self, parsed: &ParsedInput, part: Part, choices: &Choices) -> Result<Section, String> {
        self.work_on(parsed, part.into(), choices).map_err(|error| error.to_string())
    }

    #[doc(hidden)]
    #[deprecated = "use `answer`"]
    pub fn finish(
        &mut self,
        parsed: &ParsedInput,
        part: Part,
        choices: &Choices,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Section, String> {
        self.answer(parsed, part.into(), choices, progress).map_err(|error| error.to_string())
    }
}

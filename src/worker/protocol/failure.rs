//! Why a worker could not do something.

use acscope_classroom::StagingError;
use acscope_classroom::check::CheckError;
use acscope_classroom::homework::HomeworkError;
use acscope_classroom::lesson::LessonError;
use acscope_compare::CompareError;
use acscope_engines::BuildError;
use acscope_engines::alphabet::AlphabetError;
use acscope_engines::settings::SettingError;
use acscope_figures::export::ExportError;
use acscope_race::RaceError;
use serde::{Deserialize, Serialize};

/// A library's error crosses to the page as its message, under the variant for its kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Setting(String),
    #[error("{0}")]
    Build(String),
    #[error("{0}")]
    Comparison(String),
    #[error("{0}")]
    Race(String),
    #[error("{0}")]
    Review(String),
    #[error("the old rules cannot be read: {0}")]
    OldRules(String),
    #[error("open the rules before the change first")]
    NoOldRules,
    #[error("{0}")]
    Export(String),
    #[error("{0}")]
    Homework(String),
    #[error(transparent)]
    Check(#[from] CheckError),
    /// The worker has panicked, or sent what the page cannot read.
    #[error("{0}")]
    Crash(String),
    #[error("the lesson cannot be read: {0}")]
    Lesson(String),
    #[error("there is no lesson “{0}”")]
    UnknownLesson(String),
    #[error("there is no exercise “{0}”")]
    UnknownExercise(String),
    #[error("{0} has moved or changed; pick it again")]
    FileGone(String),
    #[error("a sample needs some keywords first")]
    NoKeywords,
    #[error("there is no picture on the stage")]
    NoStage,
    #[error("a report is made on the Compare tab")]
    NoComparison,
    #[error("a memory's rows come with the VHDL, under Hardware")]
    MemoryRows,
    #[error("a circuit reads bytes; choose the alphabet “bytes” first")]
    CircuitOfCharacters,
    #[error("it ran out of memory")]
    OutOfMemory,
    #[error("the browser would not load or start it")]
    NoWorker,
}

macro_rules! from_library {
    ($($error:ty => $variant:ident,)+) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::$variant(error.to_string())
            }
        }
    )+};
}

from_library! {
    acscope_input::Refusal => Input,
    SettingError => Setting,
    AlphabetError => Setting,
    BuildError => Build,
    CompareError => Comparison,
    RaceError => Race,
    acscope_review::ReviewError => Review,
    LessonError => Lesson,
    StagingError => Lesson,
    HomeworkError => Homework,
    ExportError => Export,
    acscope_hardware::Refusal => Export,
}

impl From<&Failure> for Failure {
    fn from(failure: &Failure) -> Self {
        failure.clone()
    }
}

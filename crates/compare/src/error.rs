//! Why a question has no answer.

use acscope_engines::BuildError;
use acscope_input::{GroupsError, Refusal};
use acscope_sensor::{ConfigError, TooLarge};

/// Why a [`crate::Study`] cannot answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CompareError {
    /// A choice has a value that makes no sense.
    #[error("{label} must be {expected}, not “{value}”")]
    Choice {
        /// The choice's label.
        label: &'static str,
        /// What it takes, in words.
        expected: &'static str,
        /// The start of what it was given.
        value: String,
    },
    /// The budget has a number of blocks, and no size for them.
    #[error("a number of blocks needs a block size, such as 18 Kibit")]
    NoBlockSize,
    /// An experiment's settings or figures make no sense, for this reason.
    #[error("{0}")]
    Experiment(String),
    /// The file is no grouping of these keywords.
    #[error("the grouping cannot be used: {0}")]
    Groups(#[from] GroupsError),
    /// The input has no keywords.
    #[error("there are no keywords to compare")]
    NoKeywords,
    /// The input has keywords, and the filters keep none.
    #[error("the filters leave no keywords to compare")]
    FilteredOut,
    /// An engine that the whole answer rests on cannot be built.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// A sensor has no such option, or no such value for it.
    #[error(transparent)]
    SensorOption(#[from] ConfigError),
    /// A sensor's groups are too many to count.
    #[error(transparent)]
    SensorGroups(#[from] TooLarge),
    /// The rule to add is past a limit on input.
    #[error(transparent)]
    AddedRule(#[from] Refusal),
}

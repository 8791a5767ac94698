//! Why a race, or one of its contestants, does not run.

use acscope_engines::BuildError;

/// Why a race or a contestant cannot start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RaceError {
    /// The user has no keywords, and the plan generates none.
    #[error("there are no keywords to race on; type some, or choose generated ones")]
    NoKeywords,
    /// The contestant would search for something else than the rest.
    #[error("It runs the input's patterns, whose matches are not the keywords'.")]
    OtherInput,
    /// The searcher would follow failure links, which is not what its name here says.
    #[error("The table of the tuned scan would be too large.")]
    TableTooLarge,
    /// The contestant's engine cannot be built.
    #[error(transparent)]
    Build(#[from] BuildError),
}

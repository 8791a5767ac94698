//! Comparing a student's results with the engine's, and saying where and why they part.

mod counts;
mod error;
mod failures;
pub mod growth;
mod matches;
mod pasted;
pub mod trial;

pub use error::{CheckError, LineError};
pub use failures::failure_links;
pub use matches::{Task, reported_matches};

#[doc(hidden)]
#[expect(deprecated)]
pub use crate::deprecated::{failure_array, match_list};

use crate::Staging;
use serde::{Deserialize, Serialize};

/// The outcome of a check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// Whether the answer is right.
    pub agrees: bool,
    /// What is right or wrong with it.
    pub says: String,
    /// The phase and the step of the classic view that show it.
    pub place: Staging,
}

fn finding(agrees: bool, says: String, place: Staging) -> Finding {
    Finding {
        agrees,
        says,
        place: place.showing(&acscope_engines::classic::DESIGN).with("form", "goto").with("broken", "off"),
    }
}

/// The words of some output, whether it is plain, or lists and tuples as Python and JSON print them.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_between = |character: char| character.is_whitespace() || ",;:()[]{}–".contains(character);
    text.split(is_between).flat_map(|word| word.split("..")).filter(|word| !word.is_empty())
}

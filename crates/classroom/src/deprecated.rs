//! Released names that have been replaced. They keep working.

use crate::Staging;
use crate::check::trial::Case;
use crate::check::{Finding, failure_links, reported_matches};
use crate::lesson::Lesson;
use acscope_engines::Keywords;
use acscope_figures::{DisplayOptions, Player};

#[doc(hidden)]
#[deprecated = "use `failure_links`"]
pub fn failure_array(keywords: &Keywords, pasted: &str, display: &DisplayOptions) -> Result<Finding, String> {
    failure_links(keywords, pasted, display).map_err(|error| error.to_string())
}

#[doc(hidden)]
#[deprecated = "use `reported_matches`"]
pub fn match_list(keywords: &Keywords, text: &[u8], pasted: &str, display: &DisplayOptions) -> Result<Finding, String> {
    reported_matches(keywords, text, pasted, display).map_err(|error| error.to_string())
}

impl Case {
    #[doc(hidden)]
    #[deprecated = "use `check`"]
    pub fn judge(&self, output: &str) -> Result<Finding, String> {
        self.check(output).map_err(|error| error.to_string())
    }
}

impl Lesson {
    #[doc(hidden)]
    #[deprecated = "use `from_toml`"]
    pub fn parse(source: &str) -> Result<Self, String> {
        Self::from_toml(source).map_err(|error| error.to_string())
    }
}

impl Staging {
    #[doc(hidden)]
    #[deprecated = "use `run`"]
    #[expect(deprecated)]
    pub fn play(&self) -> Result<(Player, acscope_figures::Shot), String> {
        self.run().map(|(player, request)| (player, request.into())).map_err(|error| error.to_string())
    }
}

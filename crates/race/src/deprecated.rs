//! Released names that have been replaced. They keep working.

use crate::cores::Core;
use crate::{Part, Plan, Race};
use acscope_engines::{Keywords, Settings};
use acscope_figures::section::Section;
use std::sync::Arc;

impl Race {
    #[doc(hidden)]
    #[deprecated = "use `prepare`"]
    pub fn new(plan: Plan, keywords: &Keywords, text: Arc<Vec<u8>>) -> Result<Self, String> {
        Self::prepare(plan, keywords, text).map_err(|error| error.to_string())
    }

    #[doc(hidden)]
    #[deprecated = "use `results`"]
    pub fn section(&self, part: Part, settings: &Settings) -> Result<Section, String> {
        self.results(part, settings).map_err(|error| error.to_string())
    }
}

impl Core {
    #[doc(hidden)]
    #[deprecated = "use `prepare`"]
    pub fn new(race: &Race) -> Result<Self, String> {
        Self::prepare(race).map_err(|error| error.to_string())
    }
}

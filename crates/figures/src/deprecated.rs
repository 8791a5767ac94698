//! Released names that have been replaced. They keep working. A struct or an enum is hidden where it is
//! re-exported: hidden here, it would lose its auto traits in the eyes of the release check.

#![expect(deprecated, missing_docs)]

use crate::export::{self, Kind};
use crate::palette::Theme;
use crate::shape::Action;
use crate::{DisplayOptions, Frame, FrameRequest, Phase, Player};
use serde::{Deserialize, Serialize};

#[doc(hidden)]
#[deprecated = "renamed to `DisplayOptions`"]
pub type Look = DisplayOptions;

#[deprecated = "use `FrameRequest`"]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shot {
    pub phase: Phase,
    pub step: u64,
    pub width: f32,
    pub height: f32,
    pub tape_width: f32,
    pub look: Look,
}

impl Shot {
    pub fn new(phase: Phase, step: u64) -> Self {
        FrameRequest::new(phase, step).into()
    }
}

impl From<FrameRequest> for Shot {
    fn from(FrameRequest { phase, step, width, height, tape_width, display }: FrameRequest) -> Self {
        Self { phase, step, width, height, tape_width, look: display }
    }
}

impl From<Shot> for FrameRequest {
    fn from(Shot { phase, step, width, height, tape_width, look }: Shot) -> Self {
        Self { phase, step, width, height, tape_width, display: look }
    }
}

impl Player {
    #[doc(hidden)]
    #[deprecated = "use `draw`"]
    pub fn frame(&self, shot: &Shot) -> Frame {
        self.draw(&shot.clone().into())
    }
}

impl Action {
    #[doc(hidden)]
    #[deprecated = "renamed to `set_display`"]
    pub fn look(name: &str, value: impl ToString) -> Self {
        Self::set_display(name, value)
    }
}

#[doc(hidden)]
#[deprecated = "use `documents`"]
pub fn files(
    player: &Player,
    shot: &Shot,
    kind: Kind,
    theme: Theme,
    stem: &str,
) -> Result<Vec<(String, String)>, String> {
    export::documents(player, &shot.clone().into(), kind, theme, stem).map_err(|error| error.to_string())
}

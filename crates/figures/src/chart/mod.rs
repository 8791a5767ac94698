//! Charts. Like every picture, a chart becomes a [`crate::scene::Scene`], which the page paints and the exports write.

mod axis;
mod bars;

pub use axis::{Axis, Unit};
pub use bars::{Bar, Bars};

use crate::scene::Scene;
use serde::{Deserialize, Serialize};

/// Any chart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Chart {
    Bars(Bars),
}

impl Chart {
    /// Draws it at this width, and as high as it needs.
    pub fn draw(&self, width: f32) -> Scene {
        match self {
            Self::Bars(bars) => bars.draw(width),
        }
    }
}

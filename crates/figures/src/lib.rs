//! Pictures and sentences for each step of each engine. A picture is data: the page draws it and the exports write it.
//!
//! ```
//! use acscope_engines::{Keywords, Settings, design};
//! use acscope_figures::{DisplayOptions, Player};
//!
//! let keywords = Keywords::exact(["he", "she"]);
//! let player = Player::whole(design("classic").unwrap(), &keywords, &Settings::default(), b"she").unwrap();
//! assert!(player.says(1, &DisplayOptions::default()).contains("state 3"));
//! ```

#![warn(missing_docs, missing_debug_implementations)]

pub mod chart;
pub mod choice;
pub mod export;
pub mod font;
pub mod geometry;
pub mod palette;
pub mod player;
pub mod quiz;
pub mod review;
pub mod scene;
pub mod section;
pub mod shape;
pub mod sheet;
pub mod words;

mod deprecated;
mod display;
mod flow;
mod graph;
mod lettering;
mod sketch;
mod tape;
mod views;

pub use display::{Control, DisplayOptions};
#[doc(hidden)]
pub use lettering::lend as lend_alphabet;
pub use player::{Frame, FrameRequest, Phase, Player};
pub use views::{Code, linking_step, question_after, reasons};

#[doc(hidden)]
#[expect(deprecated)]
pub use deprecated::{Look, Shot};

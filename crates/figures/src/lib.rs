//! Pictures and sentences for each step of each engine. A picture is data: the page draws it and the exports write it.
//!
//! ```
//! use acscope_engines::{Keywords, Settings, design};
//! use acscope_figures::{Look, Player};
//!
//! let keywords = Keywords::exact(["he", "she"]);
//! let player = Player::whole(design("classic").unwrap(), &keywords, &Settings::default(), b"she").unwrap();
//! assert!(player.says(1, &Look::default()).contains("state 3"));
//! ```

pub mod chart;
pub mod export;
pub mod geometry;
pub mod palette;
pub mod player;
pub mod review;
pub mod scene;
pub mod shape;
pub mod sheet;
pub mod words;

mod graph;
mod look;
mod sketch;
mod tape;
mod views;

pub use look::{Control, Look};
pub use player::{Frame, Phase, Player, Shot};
pub use views::{Code, linking_step};

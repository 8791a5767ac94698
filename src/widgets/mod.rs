//! Parts of the page that know nothing of its state: they take data, and give events.

pub mod chart;
pub mod controls;
pub mod editor;
pub mod icon;
pub mod ledger;
pub mod menu;
pub mod scene;
pub mod splitter;
pub mod table;
pub mod transport;

mod shapes;
mod viewport;

//! The engines live in a worker. The page says what is in sight, and the worker answers.

pub mod client;
pub mod entry;
pub mod protocol;
pub mod race;

mod answers;
mod compare;
mod lists;
mod match_counts;
mod memories;
mod session;
mod stage;
mod task;

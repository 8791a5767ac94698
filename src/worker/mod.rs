//! The engines live in a worker. The page says what is in sight, and the worker answers.

pub mod client;
pub mod clock;
pub mod entry;
pub mod first_screen;
pub mod outbox;
pub mod protocol;
pub mod session;

mod alerts;
mod commands;
mod compare;
mod exercises;
mod homework;
mod lessons;
mod lists;
mod match_counts;
mod memories;
mod packets;
mod race;
mod review;
mod rule_notes;
mod rule_set;
mod search;
mod stage;
pub mod text;
mod totals;

#[cfg(test)]
mod tests;

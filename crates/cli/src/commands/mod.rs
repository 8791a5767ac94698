//! One module a command.

pub mod check;
pub mod cost;
pub mod export;
pub mod keywords;
pub mod scan;
pub mod trace;

//! One module a command.

pub mod alerts;
pub mod check;
pub mod cost;
pub mod diff;
pub mod export;
pub mod fit;
pub mod groups;
pub mod keywords;
pub mod lint;
pub mod mark;
pub mod report;
pub mod scan;
pub mod sensor;
pub mod slides;
pub mod sweep;
pub mod trace;

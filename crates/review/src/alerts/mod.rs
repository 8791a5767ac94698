//! Rules on traffic, for people to read: the funnel from bytes to alerts, one rule's steps, and better fast patterns.

mod explanation;
mod funnel;
mod suggestions;

pub use explanation::{Explained, Question};
pub use funnel::{json, section};
pub use suggestions::{Suggestion, suggestions, waste};

/// The link parameter that names the part in sight: `funnel`, `explain` or `waste`.
pub const PART: &str = "alerts.part";
/// The one that names the rule to explain.
pub const RULE: &str = "alerts.rule";
/// The one that names the packet to explain it on.
pub const PACKET: &str = "alerts.packet";
/// The one that names the step, from 1.
pub const STEP: &str = "alerts.step";

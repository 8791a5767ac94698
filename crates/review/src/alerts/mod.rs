//! Rules on traffic, for people to read: the funnel from bytes to alerts, one rule's steps, and better fast patterns.

mod explanation;
mod funnel;
mod price;
mod suggestions;

pub use explanation::{Explained, Question};
pub use funnel::{json, section};
pub use price::Price;
pub use suggestions::{Suggestion, suggestions, waste};

use acscope_alerts::Traffic;
use acscope_input::text::read_captures;
use acscope_sensor::Config;

/// The link parameter that names the part in sight: `funnel`, `explain` or `waste`.
pub const PART: &str = "alerts.part";
/// The one that names the rule to explain.
pub const RULE: &str = "alerts.rule";
/// The one that names the packet to explain it on.
pub const PACKET: &str = "alerts.packet";
/// The one that, if it is `example`, puts [`acscope_alerts::example::capture`] in the text's place.
pub const TRAFFIC: &str = "alerts.traffic";

/// The example capture.
pub fn example_traffic(config: &Config) -> Traffic {
    let files = [("the example".into(), acscope_alerts::example::capture())];
    Traffic::of_capture(&read_captures(files).expect("the example is a capture"), config)
}

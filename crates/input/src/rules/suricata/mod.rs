//! What Suricata 8.0 makes of a rule: whether it loads it, its protocol, direction and buffers, and its fast pattern.

mod buffers;
pub(crate) mod content;
mod fast_pattern;
mod inspection;
mod keywords;
mod loader;
mod protocols;
mod requires;
mod validation;

pub use buffers::{Buffer, BufferKind};
pub use content::{Amount, Pattern};
pub use fast_pattern::Prefilter;
pub use inspection::Inspection;
pub use protocols::{IpProtocols, TCP, UDP, covers};

use super::{Direction, Rule, RuleError};
use keywords::{Keyword, Role};

/// A rule as Suricata holds it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SuricataRule {
    /// Why Suricata does not load it. The other fields are then as near as can be told.
    pub refusal: Option<RuleError>,
    /// The application protocol that its header or its keywords name.
    pub protocol: Option<&'static str>,
    /// What that may be carried in.
    pub ip_protocols: IpProtocols,
    /// The only direction that its `flow` or its buffers allow.
    pub direction: Option<Direction>,
    /// It is evaluated on single packets.
    pub needs_packet: bool,
    /// It is evaluated on the reassembled stream.
    pub needs_stream: bool,
    /// It needs a flow whose application protocol is known.
    pub app_layer: bool,
    /// It tests nothing but its header.
    pub header_only: bool,
    /// It tests nothing but the decoder's events.
    pub decoder_events_only: bool,
    /// Its `flags` ask for SYN alone.
    pub syn_only: bool,
    /// The payload first, tested or not, then each other buffer that it tests.
    pub inspections: Vec<Inspection>,
    /// Its fast pattern.
    pub prefilter: Option<Prefilter>,
}

impl SuricataRule {
    /// Reads a rule's options as Suricata does.
    pub fn new(rule: &Rule) -> Self {
        loader::load(rule)
    }

    /// Whether it tests the payload.
    pub fn inspects_payload(&self) -> bool {
        self.inspections.first().is_some_and(|payload| !payload.tests.is_empty())
    }

    /// Whether it applies to traffic in this direction.
    pub fn goes(&self, direction: Direction) -> bool {
        self.direction.is_none_or(|only| only == direction)
    }
}

/// Whether an option tests the packet, the flow or a transaction, and not the bytes of a buffer.
pub fn tests_beside_buffers(option: &str) -> bool {
    let is_test = |keyword: &Keyword| matches!(keyword.role, Role::Packet | Role::App);
    matches!(option, "flow" | "lua") || Keyword::named(option).is_some_and(is_test)
}

/// Every option's name, in no order.
pub fn option_names() -> impl Iterator<Item = &'static str> {
    Keyword::names()
}

/// The rows of a table whose columns are set apart by spaces.
fn rows<const COLUMNS: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; COLUMNS]> {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split(' ').collect::<Vec<_>>().try_into().expect("every row has every column"))
}

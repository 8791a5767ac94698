//! Suricata's buffers, from `buffers.txt`.

use crate::rules::Direction;
use std::sync::{Arc, LazyLock};

/// The priority of the payload. Most buffers come before it.
const PAYLOAD_PRIORITY: u8 = 3;
const FRAME_PRIORITY: u8 = 2;

/// Where a buffer's bytes come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum BufferKind {
    /// A packet's payload, or the reassembled stream.
    Payload,
    /// What `base64_decode` gave.
    Decoded,
    /// A transaction of an application protocol.
    App,
    /// A packet's header.
    Packet,
    /// A frame of an application protocol.
    Frame,
}

/// Something that contents are sought in.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Buffer {
    /// Where its bytes come from.
    pub kind: BufferKind,
    /// Its place in the order in which Suricata prefers and lists buffers.
    pub place: usize,
    /// Suricata's own name, such as `http_uri`.
    pub name: String,
    /// The lowest holds the fast pattern; none if the buffer has no automata.
    pub priority: Option<u8>,
    /// The protocols and directions that have it. Each has its own automata.
    pub carriers: Vec<(&'static str, Direction)>,
    /// A transaction may have several.
    pub multiple: bool,
}

static BUFFERS: LazyLock<Vec<Arc<Buffer>>> = LazyLock::new(|| {
    let carrier = |text: &'static str| {
        let to_server = text.strip_suffix('>').map(|protocol| (protocol, Direction::ToServer));
        to_server.or_else(|| Some((text.strip_suffix('<')?, Direction::ToClient)))
    };
    let builtin = [
        Buffer::new(BufferKind::Payload, 0, "payload", Some(PAYLOAD_PRIORITY)),
        Buffer::new(BufferKind::Decoded, 0, "base64_data", None),
    ];
    let rows =
        super::rows(include_str!("buffers.txt")).zip(1..).map(|([name, priority, kind, carriers], place)| Buffer {
            carriers: carriers.split(',').filter_map(carrier).collect(),
            multiple: kind == "multiple",
            ..Buffer::new(
                if kind == "packet" { BufferKind::Packet } else { BufferKind::App },
                place,
                name,
                priority.parse().ok(),
            )
        });
    builtin.into_iter().chain(rows).map(Arc::new).collect()
});

impl Buffer {
    fn new(kind: BufferKind, place: usize, name: &str, priority: Option<u8>) -> Self {
        Self { kind, place, name: name.into(), priority, carriers: Vec::new(), multiple: false }
    }

    pub(super) fn named(name: &str) -> Option<Arc<Self>> {
        BUFFERS.iter().find(|buffer| buffer.name == name).cloned()
    }

    pub(super) fn payload() -> Arc<Self> {
        BUFFERS[0].clone()
    }

    pub(super) fn decoded() -> Arc<Self> {
        BUFFERS[1].clone()
    }

    pub(super) fn frame(name: &str, protocol: &'static str) -> Arc<Self> {
        let carriers = Direction::BOTH.map(|direction| (protocol, direction)).into();
        Arc::new(Self { carriers, ..Self::new(BufferKind::Frame, BUFFERS.len(), name, Some(FRAME_PRIORITY)) })
    }

    /// Those of its carriers that a rule of this application protocol, or of none, inspects.
    pub fn carriers_for(&self, protocol: Option<&str>) -> impl Iterator<Item = (&'static str, Direction)> {
        let covered = move |carrier| protocol.is_none_or(|protocol| super::protocols::covers(protocol, carrier));
        self.carriers.iter().copied().filter(move |&(carrier, _)| covered(carrier))
    }
}

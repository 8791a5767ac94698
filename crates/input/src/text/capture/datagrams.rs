//! Every IP packet of a capture with its header's fields, for those who follow connections and not only payloads.

use super::network::{Content, Context};
use super::store::Store;
use super::{Capture, Protocol};
use acscope_engines::header::{PacketHeader, Transport};
use std::ops::Range;

/// What a TCP header says beside its ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The number of its first byte.
    pub sequence: u32,
    /// The number of the byte that its sender expects next.
    pub acknowledgement: u32,
    /// From FIN in the lowest bit to CWR in the highest.
    pub flags: u8,
    /// As written, without scaling.
    pub window: u16,
}

impl Segment {
    /// It ends its direction.
    pub const FIN: u8 = 1;
    /// It opens its direction.
    pub const SYN: u8 = 2;
    /// It breaks the connection off.
    pub const RST: u8 = 4;
    /// Its acknowledgement counts.
    pub const ACK: u8 = 16;

    /// Whether any of these flags is set.
    pub fn has(&self, flags: u8) -> bool {
        self.flags & flags != 0
    }
}

/// An IP packet, with or without a payload. A frame has one for each tunnel, and then the innermost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Datagram {
    /// Its place among all packets of the capture, from 1.
    pub number: usize,
    /// Its addresses and ports. Without a [`Self::protocol`] only the addresses count.
    pub header: PacketHeader,
    /// None if what it carries is not decoded.
    pub protocol: Option<Protocol>,
    /// For TCP.
    pub segment: Segment,
    /// For ICMP, its first eight bytes.
    pub icmp: [u8; 8],
    /// Its time to live, or its hop limit.
    pub hops: u8,
    /// IPv4's identification.
    pub id: u16,
    /// Tells VLANs and virtual networks apart.
    pub network: u64,
    payload: Range<usize>,
}

impl Datagram {
    pub(super) fn new(number: usize, content: Option<Content>, payload: Range<usize>, context: &Context) -> Self {
        let Context { source, destination, icmp, hops, id, network, .. } = *context;
        let (header, protocol, segment) = match content {
            Some(Content::Tcp(header, segment)) => (header, Some(Protocol::Tcp), segment),
            Some(Content::Message(header, protocol)) => (header, Some(protocol), Segment::default()),
            _ => {
                (PacketHeader { source, destination, transport: Transport::Icmp { kind: 0 } }, None, Segment::default())
            }
        };
        Self { number, header, protocol, segment, icmp, hops, id, network: network.key(), payload }
    }
}

/// What [`Capture::datagrams`] gives. It shares the files' bytes with its capture.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Datagrams {
    /// In the order of their numbers.
    pub list: Vec<Datagram>,
    store: Store,
}

impl Datagrams {
    /// The payload of one of them.
    pub fn payload(&self, datagram: &Datagram) -> &[u8] {
        self.store.get(datagram.payload.clone())
    }
}

impl Capture {
    /// Reads its files again, and keeps the packets without a payload too.
    pub fn datagrams(&self) -> Datagrams {
        let (again, list) = self.read_again();
        Datagrams { list, store: again.store }
    }
}

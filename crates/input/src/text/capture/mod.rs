//! pcap and pcapng captures as a sensor sees them: out of their tunnels, with fragments and streams put together.

mod account;
mod coverage;
mod datagrams;
mod file;
mod flows;
mod fragments;
mod links;
mod network;
mod reader;
mod seams;
mod store;
mod streams;
mod tunnels;

pub use account::{Account, Skip};
pub use datagrams::{Datagram, Datagrams, Segment};
pub use file::has_magic;
pub use seams::SeamScan;

use acscope_engines::header::{PacketHeader, Transport};
use acscope_engines::print::counted;
use flows::Sequence;
use serde::{Deserialize, Serialize};
use std::net::SocketAddr;
use std::ops::Range;
use store::Store;

/// What carries a payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Protocol {
    /// A segment, or a stream of them.
    Tcp,
    /// A datagram.
    Udp,
    /// A message of either version.
    Icmp,
    /// One DATA chunk, or a message that is put together from several.
    Sctp,
}

/// One text to scan: a packet's payload, a datagram that came in fragments, or a stretch of a stream with no gap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    /// Its place among all packets of the capture, from 1: for a datagram that of the fragment which completed it, and
    /// for a stream that of the packet with its first byte.
    pub number: usize,
    /// The innermost addresses and ports. SCTP's ports stand here as UDP's would.
    pub header: PacketHeader,
    /// What carries it.
    pub protocol: Protocol,
    /// Where it starts in its stream, counting the bytes that gaps hide; otherwise 0.
    pub offset: u64,
    payload: Range<usize>,
    sequence: Option<Sequence>,
    /// The packets of the file that are accounted for by it.
    weight: u32,
}

impl Packet {
    /// The header that chooses rule sets. No rule names SCTP, so its data goes to all of them.
    pub fn rule_header(&self) -> Option<PacketHeader> {
        (self.protocol != Protocol::Sctp).then_some(self.header)
    }

    /// Its protocol and its two ends, such as `TCP 10.0.0.1:4000 → 10.0.0.2:80`.
    pub fn describe(&self) -> String {
        match (self.protocol, self.header.transport) {
            (Protocol::Sctp, Transport::Udp { source, destination }) => format!(
                "SCTP {} → {}",
                SocketAddr::new(self.header.source, source),
                SocketAddr::new(self.header.destination, destination)
            ),
            _ => self.header.to_string(),
        }
    }
}

/// One of the files that were opened together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaptureFile {
    /// Its name, or its path in an archive.
    pub name: String,
    /// The numbers that its packets have in the whole.
    pub numbers: Range<usize>,
    /// Where it lies in the store.
    #[serde(skip)]
    place: Range<usize>,
}

/// One or more captures, read as if they lay end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Capture {
    /// All packets, with a payload or without.
    pub packet_count: usize,
    /// What there is to scan.
    pub packets: Vec<Packet>,
    /// Damage, limits that were met, and whatever else may hide a match.
    pub warnings: Vec<String>,
    /// The files, in order.
    pub files: Vec<CaptureFile>,
    account: Account,
    has_streams: bool,
    store: Store,
    /// For each flow, the position of its first byte if its handshake was seen.
    origins: Vec<Option<i64>>,
}

impl Capture {
    /// The bytes of one of its packets.
    pub fn payload(&self, packet: &Packet) -> &[u8] {
        self.store.get(packet.payload.clone())
    }

    /// The summed length of the payloads.
    pub fn payload_bytes(&self) -> usize {
        self.packets.iter().map(|packet| packet.payload.len()).sum()
    }

    /// The number of the packet that brought the last byte of a match that ends at `end` of this payload.
    pub fn number_at(&self, packet: &Packet, end: usize) -> usize {
        self.store.origin(packet.payload.start + end.saturating_sub(1)).unwrap_or(packet.number)
    }

    /// Where each packet's bytes start in this payload, with that packet's number.
    pub fn pieces(&self, packet: &Packet) -> Vec<(usize, usize)> {
        self.store.pieces(packet.payload.clone(), packet.number)
    }

    /// The place in [`Capture::packets`] of the payload that holds bytes of the packet with this number.
    pub fn find(&self, number: usize) -> Option<usize> {
        let holds = |packet: &Packet| self.pieces(packet).iter().any(|piece| piece.1 == number);
        self.packets.iter().position(|packet| packet.number == number).or_else(|| self.packets.iter().position(holds))
    }

    /// Where several files were opened: the one that has the packet with this number, and its own number there.
    pub fn in_file(&self, number: usize) -> Option<(&str, usize)> {
        let file = self.files.get(self.files.partition_point(|file| file.numbers.end <= number))?;
        (self.files.len() > 1).then(|| (file.name.as_str(), number + 1 - file.numbers.start))
    }

    /// How many packets are scanned, and why the others are not.
    pub fn account(&self) -> &Account {
        &self.account
    }

    /// Whether it comes from [`Capture::with_streams`].
    pub fn has_streams(&self) -> bool {
        self.has_streams
    }

    /// Whether a payload is a stretch of a stream, and not one packet or datagram.
    pub fn is_stream(&self, packet: &Packet) -> bool {
        self.has_streams && matches!(packet.protocol, Protocol::Tcp | Protocol::Sctp)
    }

    /// What it holds, in words.
    pub fn summary(&self) -> String {
        let files = if self.files.len() > 1 { format!(" in {}", counted(self.files.len(), "file")) } else { "".into() };
        let how = if self.has_streams { "with TCP streams put together" } else { "packet by packet" };
        let bytes = counted(self.payload_bytes(), "byte");
        format!("{}{files}, with {bytes} of payload, scanned {how}", counted(self.packet_count, "packet"))
    }
}

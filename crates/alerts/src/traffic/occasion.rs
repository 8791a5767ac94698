//! One time that a sensor checks its rules: on a packet, on a piece of a stream, or on a message.

use super::Service;
use crate::truth::Doubt;
use acscope_engines::header::PacketHeader;
use acscope_input::rules::Direction;
use acscope_input::text::{Datagram, Protocol};
use std::borrow::Cow;
use std::ops::Range;

/// The name of the buffer that a rule searches unless it names another.
pub(crate) const PAYLOAD: &str = "payload";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Medium {
    /// A TCP segment whose bytes join a stream.
    StreamSegment,
    /// One whose bytes do not.
    LoneSegment,
    Udp,
    OtherPacket,
    Stream,
    /// Such as an HTTP request or a DNS query.
    Message,
}

/// A set of media, each in a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub fn of(suits: impl Fn(Medium) -> bool, goes: impl Fn(Direction) -> bool) -> Self {
        let media = [
            Medium::StreamSegment,
            Medium::LoneSegment,
            Medium::Udp,
            Medium::OtherPacket,
            Medium::Stream,
            Medium::Message,
        ];
        let pairs = media
            .into_iter()
            .filter(|&medium| suits(medium))
            .flat_map(|medium| Direction::BOTH.map(|direction| (medium, direction)));
        pairs
            .filter(|&(_, direction)| goes(direction))
            .fold(Self(0), |kinds, (medium, direction)| kinds | Self::one(medium, direction))
    }

    pub fn one(medium: Medium, direction: Direction) -> Self {
        Self(1 << (2 * medium as u16 + direction as u16))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn has_medium(self, medium: Medium) -> bool {
        self.0 >> (2 * medium as u16) & 3 != 0
    }

    pub fn goes(self, direction: Direction) -> bool {
        self.meets(Self::of(|_| true, |one| one == direction))
    }
}

impl std::ops::BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The bytes of a buffer. A sensor may see only a part of them at once, and which part is not always known.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// These are seen together in any case.
    pub certain: Range<usize>,
    /// For a piece of a stream, each offset at which the sensor may cut. The bytes around it belong to other pieces.
    pub cuts: Option<Vec<usize>>,
}

impl<'a> Text<'a> {
    pub fn whole(bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        let bytes = bytes.into();
        Self { certain: 0..bytes.len(), bytes, cuts: None }
    }

    /// The bytes in which a hit counts for this occasion.
    pub fn own(&self) -> Range<usize> {
        if self.cuts.is_some() { self.certain.clone() } else { 0..self.bytes.len() }
    }

    /// The least and the most that a sensor may see, and for tests that count from an end, what each cut leaves.
    pub fn views(&self, is_anchored: impl FnOnce() -> bool) -> impl Iterator<Item = Range<usize>> {
        let (Range { start, end }, length) = (self.certain.clone(), self.bytes.len());
        let cuts = self.cuts.as_deref().filter(|cuts| cuts.len() > 2 && is_anchored()).unwrap_or_default();
        let between = cuts.iter().map(move |&cut| if cut <= start { cut..length } else { start..cut.max(end) });
        let wider = between.chain(std::iter::once(0..length)).filter(move |view| *view != (start..end));
        std::iter::once(start..end).chain(wider)
    }
}

/// The buffers of a message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers<'a> {
    pub present: Vec<(&'static str, Text<'a>)>,
    /// The names that its reader knows. One of these that is neither present nor unknown is absent.
    pub read: &'static [&'static str],
    pub unknown: Vec<&'static str>,
    /// The payload stands for any buffer.
    pub is_stand_in: bool,
    /// The sensor no longer searches the payload.
    pub is_encrypted: bool,
}

impl<'a> Buffers<'a> {
    pub fn put(&mut self, name: &'static str, bytes: impl Into<Cow<'a, [u8]>>) {
        self.present.push((name, Text::whole(bytes)));
    }

    /// None stands for bytes that cannot be told.
    pub fn put_if_known(&mut self, name: &'static str, bytes: Option<Vec<u8>>) {
        match bytes {
            Some(bytes) => self.put(name, bytes),
            None => self.unknown.push(name),
        }
    }
}

pub(crate) enum Lookup<Texts> {
    /// None if the buffer is absent; a message may have several.
    Texts(Texts),
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Occasion<'a> {
    pub kinds: Kinds,
    /// None for typed text, as is the header.
    pub direction: Option<Direction>,
    pub header: Option<PacketHeader>,
    pub protocol: Option<Protocol>,
    pub service: Service,
    pub is_established: bool,
    /// For a packet.
    pub datagram: Option<&'a Datagram>,
    /// The packet with its last byte.
    pub packet: usize,
    /// The earliest and the latest packet at which a sensor gets to it.
    pub times: [usize; 2],
    /// Why a sensor may not get to it at all.
    pub doubt: Option<Doubt>,
    pub payload: Text<'a>,
    /// Where each packet's bytes start in a stream, with its number, and where the payload starts there.
    pub pieces: (&'a [(usize, usize)], usize),
    pub buffers: Buffers<'a>,
}

impl<'a> Occasion<'a> {
    pub fn is_typed(&self) -> bool {
        self.header.is_none()
    }

    pub fn lookup<'s>(&'s self, buffer: &str) -> Lookup<impl Iterator<Item = &'s Text<'a>>> {
        let buffers = &self.buffers;
        let is_payload = buffer == PAYLOAD || buffers.is_stand_in;
        if buffers.unknown.contains(&buffer) || !is_payload && !buffers.read.contains(&buffer) {
            return Lookup::Unknown;
        }
        let present = buffers.present.iter().filter(move |(name, _)| *name == buffer).map(|(_, text)| text);
        Lookup::Texts(present.chain(
            Some(&self.payload).filter(|payload| is_payload && !payload.bytes.is_empty() && !buffers.is_encrypted),
        ))
    }

    /// To Snort the payload of an HTTP message is its body.
    pub fn take_body_for_payload(&mut self) {
        let name = if self.direction == Some(Direction::ToClient) { "file_data" } else { "http_client_body" };
        let Buffers { present, unknown, .. } = &mut self.buffers;
        self.payload = present.iter().find(|(own, _)| *own == name).map(|(_, body)| body.clone()).unwrap_or_default();
        unknown.extend(unknown.contains(&name).then_some(PAYLOAD));
    }

    /// The packet that brought the byte before this offset of the payload.
    pub fn packet_at(&self, end: usize) -> usize {
        let (pieces, start) = self.pieces;
        pieces[..pieces.partition_point(|piece| piece.0 < start + end)].last().map_or(self.packet, |piece| piece.1)
    }

    /// Whether the packet with this number has any of its bytes.
    pub fn holds_packet(&self, number: usize) -> bool {
        let (pieces, start) = self.pieces;
        let own = self.payload.own();
        let [first, last] = [own.start + 1, own.end].map(|end| pieces.partition_point(|piece| piece.0 < start + end));
        number == self.packet
            || pieces.get(first.saturating_sub(1)..last).unwrap_or_default().iter().any(|piece| piece.1 == number)
    }
}

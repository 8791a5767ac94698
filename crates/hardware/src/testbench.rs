//! The bench's script: packets, and the matches that the engine finds in them.

use crate::Refusal;
use acscope_engines::header::{PacketHeader, Transport};
use acscope_engines::split_ac::address_value;
use acscope_engines::split_ac::headers::{ICMP, TCP, UDP};
use acscope_engines::stream::Stream;
use acscope_engines::{Engine, Match};

/// The most text that a bench plays.
pub const MOST_TEXT_BYTES: usize = 1 << 20;
/// The most matches that a bench expects.
pub const MOST_MATCHES: usize = 1_000_000;
/// How much of the keywords stands in for a missing text.
const STAND_IN_BYTES: usize = 2048;
/// `testbench.vhd` reads this many bytes from a line.
const LINE_BYTES: usize = 32;

/// Bytes that are scanned from the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet<'a> {
    /// What the bench calls it.
    pub number: usize,
    /// What chooses Split-AC's rule sets. Without it they are all enabled.
    pub header: Option<PacketHeader>,
    /// The bytes.
    pub payload: &'a [u8],
}

impl<'a> Packet<'a> {
    /// A plain text, as packet 1.
    pub fn text(payload: &'a [u8]) -> Self {
        Self { number: 1, header: None, payload }
    }
}

/// The value of the port `in_header`, in hexadecimal.
fn header_word(header: Option<PacketHeader>) -> String {
    let Some(header) = header else { return "0".repeat(75) };
    let (protocol, from, to, kind) = match header.transport {
        Transport::Tcp { source, destination } => (TCP, source, destination, 0),
        Transport::Udp { source, destination } => (UDP, source, destination, 0),
        Transport::Icmp { kind } => (ICMP, 0, 0, kind),
    };
    let source = address_value(header.source);
    let destination = address_value(header.destination);
    format!("{protocol:X}{source:032X}{destination:032X}{from:04X}{to:04X}{kind:02X}")
}

/// Scans in pieces, so that a text that matches everywhere is refused early.
fn matches(engine: &dyn Engine, packet: &Packet, most: usize) -> Result<Vec<Match>, Refusal> {
    let mut stream = Stream::new(engine, packet.header, None);
    let mut found = Vec::new();
    for piece in packet.payload.chunks(256) {
        stream.feed(piece, &mut |hit| found.push(hit));
        if found.len() > most {
            return Err(Refusal::TooManyMatches);
        }
    }
    stream.finish(&mut |hit| found.push(hit));
    if found.len() > most { Err(Refusal::TooManyMatches) } else { Ok(found) }
}

/// The text of `testbench.txt`. With no bytes to play, it plays the first keywords end to end.
pub(crate) fn script(engine: &dyn Engine, packets: &[Packet]) -> Result<String, Refusal> {
    let keywords = engine.keywords();
    let bytes = packets.iter().map(|packet| packet.payload.len()).sum::<usize>();
    if bytes > MOST_TEXT_BYTES {
        return Err(Refusal::TextTooLong(bytes as u64));
    } else if bytes == 0 {
        let words = keywords.iter().flat_map(|(_, keyword)| &keyword.bytes);
        return script(engine, &[Packet::text(&words.copied().take(STAND_IN_BYTES).collect::<Vec<_>>())]);
    }
    // Clocks that a byte may wait: every keyword could be checked, at each byte that is on its way.
    let patience = (100_000 + 256 * keywords.characters()).min(i32::MAX as u64);
    let mut text = format!("{patience}\n");
    let mut allowed = MOST_MATCHES;
    for packet in packets {
        let found = matches(engine, packet, allowed)?;
        allowed -= found.len();
        text += &format!("{} {} {} {}\n", packet.number, packet.payload.len(), found.len(), header_word(packet.header));
        text.extend(found.iter().map(|hit| format!("{} {} {}\n", hit.keyword, hit.start, hit.end)));
        for line in packet.payload.chunks(LINE_BYTES) {
            text += &line.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ");
            text.push('\n');
        }
    }
    Ok(text)
}

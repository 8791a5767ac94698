//! pcap and pcapng captures, as the payloads of their packets. Streams are not reassembled.

use crate::limits::Refusal;
use acscope_engines::header::{PacketHeader, Transport};
use acscope_engines::print::counted;
use etherparse::{EtherType, LaxNetSlice, LaxSlicedPacket, TransportSlice};
use pcap_parser::{Block, PcapBlockOwned, PcapNGSlice, parse_pcap_frame, parse_pcap_frame_be, parse_pcap_header};
use std::collections::BTreeSet;
use std::net::IpAddr;
use std::ops::Range;

/// A TCP, UDP or ICMP packet that has a payload.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    /// Its place among all packets of the capture, from 1.
    pub number: usize,
    pub header: PacketHeader,
    payload: Range<usize>,
}

/// A capture, read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Capture {
    /// All packets, with a payload or without.
    pub packet_count: usize,
    pub packets: Vec<Packet>,
    pub warnings: Vec<String>,
    bytes: Vec<u8>,
}

const PCAPNG: &[u8] = b"\x0a\x0d\x0d\x0a";

pub fn has_magic(head: &[u8]) -> bool {
    let either_order = |magic: u32, at: usize| {
        head.get(at..at + 4).is_some_and(|word| word == magic.to_le_bytes() || word == magic.to_be_bytes())
    };
    either_order(0xa1b2_c3d4, 0)
        || either_order(0xa1b2_3c4d, 0)
        || head.starts_with(PCAPNG) && either_order(0x1a2b_3c4d, 8)
}

impl Capture {
    pub(super) fn read(bytes: Vec<u8>) -> Result<Self, Refusal> {
        let mut capture = Self::default();
        let mut unknown_links = BTreeSet::new();
        let whole = each_frame(&bytes, &mut |link, frame| {
            capture.packet_count += 1;
            let Some(sliced) = slice(link, frame) else {
                unknown_links.insert(link);
                return;
            };
            if let Some((header, payload)) =
                sliced.as_ref().and_then(payload).filter(|(_, payload)| !payload.is_empty())
            {
                let start = payload.as_ptr().addr() - bytes.as_ptr().addr();
                capture.packets.push(Packet {
                    number: capture.packet_count,
                    header,
                    payload: start..start + payload.len(),
                });
            }
        });
        if !whole.ok_or_else(|| Refusal::damaged("the capture", "it has no pcap or pcapng header"))? {
            capture
                .warnings
                .push(format!("the capture is cut short or damaged after {}", counted(capture.packet_count, "packet")));
        }
        capture
            .warnings
            .extend(unknown_links.iter().map(|link| format!("packets of link type {link} are not understood")));
        Ok(Self { bytes, ..capture })
    }

    /// The payload of one of its packets.
    pub fn payload(&self, packet: &Packet) -> &[u8] {
        &self.bytes[packet.payload.clone()]
    }

    /// The summed length of the payloads.
    pub fn payload_bytes(&self) -> usize {
        self.packets.iter().map(|packet| packet.payload.len()).sum()
    }

    /// What it holds, in words.
    pub fn summary(&self) -> String {
        let all = counted(self.packet_count, "packet");
        let with = self.packets.len();
        let bytes = counted(self.payload_bytes(), "byte");
        format!("{all}, {with} with a payload ({bytes}); each is scanned alone, with no stream reassembly")
    }
}

/// Gives each frame with its link type. Returns whether the file was read to its end; none if it is no capture.
fn each_frame<'a>(bytes: &'a [u8], see: &mut dyn FnMut(i32, &'a [u8])) -> Option<bool> {
    if !bytes.starts_with(PCAPNG) {
        let (mut rest, header) = parse_pcap_header(bytes).ok()?;
        let parse_frame = if header.is_bigendian() { parse_pcap_frame_be } else { parse_pcap_frame };
        while let Ok((later, frame)) = parse_frame(rest) {
            // The upper bits of the link type describe the frame check sequence.
            see(header.network.0 & 0xffff, frame.data);
            rest = later;
        }
        return Some(rest.is_empty());
    }
    let mut links = Vec::new();
    for block in PcapNGSlice::from_slice(bytes).ok()? {
        let (interface, data, length) = match block {
            Err(_) => return Some(false),
            Ok(PcapBlockOwned::NG(Block::EnhancedPacket(frame))) => (frame.if_id, frame.data, frame.caplen),
            Ok(PcapBlockOwned::NG(Block::SimplePacket(frame))) => (0, frame.data, frame.origlen),
            Ok(PcapBlockOwned::NG(Block::InterfaceDescription(interface))) => {
                links.push(interface.linktype.0);
                continue;
            }
            Ok(PcapBlockOwned::NG(Block::SectionHeader(_))) => {
                links.clear();
                continue;
            }
            Ok(_) => continue,
        };
        see(links.get(interface as usize).copied().unwrap_or(-1), &data[..data.len().min(length as usize)]);
    }
    Some(true)
}

/// The layers of a frame, if it has any that parse; none at all for an unknown link type.
fn slice(link: i32, frame: &[u8]) -> Option<Option<LaxSlicedPacket<'_>>> {
    let ip = |skip: usize| LaxSlicedPacket::from_ip(frame.get(skip..)?).ok();
    let cooked = |type_at: usize, skip: usize| {
        let payload = frame.get(skip..)?;
        Some(LaxSlicedPacket::from_ether_type(
            EtherType(u16::from_be_bytes([frame[type_at], frame[type_at + 1]])),
            payload,
        ))
    };
    Some(match link {
        1 => LaxSlicedPacket::from_ethernet(frame).ok(),
        0 | 108 => ip(4),
        12 | 14 | 101 | 228 | 229 => ip(0),
        113 => cooked(14, 16),
        276 => cooked(0, 20),
        _ => return None,
    })
}

fn payload<'a>(packet: &LaxSlicedPacket<'a>) -> Option<(PacketHeader, &'a [u8])> {
    let (source, destination): (IpAddr, IpAddr) = match packet.net.as_ref()? {
        LaxNetSlice::Ipv4(ip) => (ip.header().source_addr().into(), ip.header().destination_addr().into()),
        LaxNetSlice::Ipv6(ip) => (ip.header().source_addr().into(), ip.header().destination_addr().into()),
        _ => return None,
    };
    let (transport, payload) = match packet.transport.as_ref()? {
        TransportSlice::Tcp(tcp) => {
            (Transport::Tcp { source: tcp.source_port(), destination: tcp.destination_port() }, tcp.payload())
        }
        TransportSlice::Udp(udp) => {
            (Transport::Udp { source: udp.source_port(), destination: udp.destination_port() }, udp.payload())
        }
        TransportSlice::Icmpv4(icmp) => (Transport::Icmp { kind: icmp.type_u8() }, icmp.payload()),
        TransportSlice::Icmpv6(icmp) => (Transport::Icmp { kind: icmp.type_u8() }, icmp.payload()),
        _ => return None,
    };
    Some((PacketHeader { source, destination, transport }, payload))
}

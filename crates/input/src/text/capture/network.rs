//! From any layer to the innermost payload, or to a fragment that must wait for the others.

use super::links::{self, Layer, Network, after, be16, be32, byte};
use super::{Protocol, Segment, Skip, tunnels};
use crate::limits::NESTING;
use acscope_engines::header::{PacketHeader, Transport};
use etherparse::{Icmpv4Slice, Ipv4HeaderSlice, Ipv6HeaderSlice, TcpSlice, UdpSlice};
use std::net::{IpAddr, Ipv4Addr};

/// What the outer layers have said.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub source: IpAddr,
    pub destination: IpAddr,
    pub network: Network,
    /// The IP headers that were passed.
    pub depth: usize,
    /// The capture lacks the end of the packet.
    pub is_cut: bool,
    /// The innermost time to live and identification.
    pub hops: u8,
    pub id: u16,
    pub icmp: [u8; 8],
}

impl Default for Context {
    fn default() -> Self {
        let nobody = Ipv4Addr::UNSPECIFIED.into();
        Self {
            source: nobody,
            destination: nobody,
            network: Network::default(),
            depth: 0,
            is_cut: false,
            hops: 0,
            id: 0,
            icmp: [0; 8],
        }
    }
}

/// What tells one datagram's fragments from those of others between the same hosts.
#[derive(Clone, Copy, Debug)]
pub struct Fragment {
    pub id: u32,
    pub protocol: u8,
    pub offset: usize,
    pub is_last: bool,
}

/// What the innermost bytes are.
#[derive(Clone, Copy, Debug)]
pub enum Content {
    Tcp(PacketHeader, Segment),
    /// SCTP's chunks, or a whole payload of UDP or ICMP.
    Message(PacketHeader, Protocol),
    Fragment(Fragment),
}

enum Step {
    Into(Layer),
    Found(Content),
}

/// A packet that carries another, with its UDP payload if it is in one.
pub type Tunnel<'a> = (Option<Content>, &'a [u8], Context);

/// Takes headers off until a payload or a fragment is left. `passed` is told of each tunnel on the way.
pub fn decode<'a>(
    mut layer: Layer,
    mut bytes: &'a [u8],
    context: &mut Context,
    mut passed: impl FnMut(Tunnel<'a>),
) -> Result<(Content, &'a [u8]), Skip> {
    // Any program may use a tunnel's port. If no packet is inside, the UDP payload is scanned as it is.
    let mut outer = None;
    loop {
        if matches!(layer, Layer::Ip) && context.depth > 0 {
            let over_udp = outer.filter(|(_, _, outside): &(_, _, Context)| outside.depth == context.depth);
            passed(over_udp.map_or((None, &[], *context), |(content, rest, outside)| (Some(content), rest, outside)));
        }
        match (step(layer, bytes, context), outer) {
            (Ok((Step::Into(next), rest)), _) => {
                layer = next;
                bytes = rest;
            }
            (Ok((Step::Found(content), rest)), _) => {
                outer = Some((content, rest, *context));
                let Content::Message(
                    PacketHeader { transport: Transport::Udp { source, destination }, .. },
                    Protocol::Udp,
                ) = content
                else {
                    return Ok((content, rest));
                };
                let Some(inner) = tunnels::over_udp(source, destination, rest, &mut context.network) else {
                    return Ok((content, rest));
                };
                (layer, bytes) = inner;
            }
            (Err(Skip::Malformed | Skip::NotIp), Some((content, rest, outside))) => {
                *context = outside;
                return Ok((content, rest));
            }
            (Err(reason), _) => return Err(reason),
        }
    }
}

fn step<'a>(layer: Layer, bytes: &'a [u8], context: &mut Context) -> Result<(Step, &'a [u8]), Skip> {
    let (next, rest) = match layer {
        Layer::Ethernet => links::ethernet(bytes),
        Layer::EtherType(kind) => links::ether_type(kind, bytes, &mut context.network),
        Layer::Llc => links::llc(bytes),
        Layer::Ppp => links::ppp(bytes),
        Layer::Ip => return ip(bytes, context),
        Layer::Protocol(number) => return protocol(number, bytes, context),
    }?;
    Ok((Step::Into(next), rest))
}

/// A fragment, unless it is the whole datagram.
fn unless_whole(fragment: Fragment) -> Step {
    match fragment {
        Fragment { offset: 0, is_last: true, protocol, .. } => Step::Into(Layer::Protocol(protocol)),
        _ => Step::Found(Content::Fragment(fragment)),
    }
}

fn ip<'a>(bytes: &'a [u8], context: &mut Context) -> Result<(Step, &'a [u8]), Skip> {
    context.depth += 1;
    if context.depth > NESTING + 1 {
        return Err(Skip::NestingLimit);
    }
    let (step, rest, length) = if byte(bytes, 0)? >> 4 == 4 {
        let header = Ipv4HeaderSlice::from_slice(bytes).map_err(|_| Skip::Malformed)?;
        context.source = header.source_addr().into();
        context.destination = header.destination_addr().into();
        (context.hops, context.id) = (header.ttl(), header.identification());
        let step = unless_whole(Fragment {
            id: header.identification().into(),
            protocol: header.protocol().0,
            offset: header.fragments_offset().byte_offset().into(),
            is_last: !header.more_fragments(),
        });
        (step, &bytes[header.slice().len()..], header.payload_len().ok())
    } else {
        let header = Ipv6HeaderSlice::from_slice(bytes).map_err(|_| Skip::Malformed)?;
        context.source = header.source_addr().into();
        context.destination = header.destination_addr().into();
        (context.hops, context.id) = (header.hop_limit(), 0);
        let length = Some(header.payload_length()).filter(|&length| length > 0);
        (Step::Into(Layer::Protocol(header.next_header().0)), &bytes[header.slice().len()..], length)
    };
    // A sender that leaves segmentation to its network card writes no length.
    let length = length.map_or(rest.len(), usize::from);
    context.is_cut |= length > rest.len();
    Ok((step, &rest[..length.min(rest.len())]))
}

fn protocol<'a>(number: u8, bytes: &'a [u8], context: &mut Context) -> Result<(Step, &'a [u8]), Skip> {
    let header = |transport| PacketHeader { source: context.source, destination: context.destination, transport };
    let message = |transport, protocol| Step::Found(Content::Message(header(transport), protocol));
    let ports = || Ok(Transport::Udp { source: be16(bytes, 0)?, destination: be16(bytes, 2)? });
    let extension = |length| Ok((Step::Into(Layer::Protocol(bytes[0])), after(bytes, length)?));
    match number {
        6 => {
            let tcp = TcpSlice::from_slice(bytes).map_err(|_| Skip::Malformed)?;
            let header = header(Transport::Tcp { source: tcp.source_port(), destination: tcp.destination_port() });
            let segment = Segment {
                sequence: tcp.sequence_number(),
                acknowledgement: tcp.acknowledgment_number(),
                flags: bytes[13],
                window: tcp.window_size(),
            };
            Ok((Step::Found(Content::Tcp(header, segment)), tcp.payload()))
        }
        17 => {
            let udp = UdpSlice::from_slice_lax(bytes).map_err(|_| Skip::Malformed)?;
            Ok((message(ports()?, Protocol::Udp), udp.payload()))
        }
        // UDP-Lite.
        136 => Ok((message(ports()?, Protocol::Udp), after(bytes, 8)?)),
        132 => Ok((message(ports()?, Protocol::Sctp), after(bytes, 12)?)),
        1 | 58 => {
            // A timestamp message has a longer header.
            let known = Icmpv4Slice::from_slice(bytes).ok().filter(|_| number == 1);
            let payload = known.map_or(after(bytes, 8), |icmp| Ok(icmp.payload()))?;
            let found = message(Transport::Icmp { kind: bytes[0] }, Protocol::Icmp);
            context.icmp = bytes.first_chunk().copied().unwrap_or_default();
            Ok((found, payload))
        }
        // IPv6's hop-by-hop, routing and destination options, and the authentication header.
        0 | 43 | 60 => extension(8 + 8 * usize::from(byte(bytes, 1)?)),
        51 => extension(8 + 4 * usize::from(byte(bytes, 1)?)),
        44 => {
            let place = be16(bytes, 2)?;
            let fragment = Fragment {
                id: be32(bytes, 4)?,
                protocol: bytes[0],
                offset: (place & !7).into(),
                is_last: place & 1 == 0,
            };
            Ok((unless_whole(fragment), &bytes[8..]))
        }
        4 | 41 => Ok((Step::Into(Layer::Ip), bytes)),
        tunnels::GRE => tunnels::gre(bytes, &mut context.network).map(|(layer, rest)| (Step::Into(layer), rest)),
        97 => Ok((Step::Into(Layer::Ethernet), after(bytes, 2)?)),
        143 => Ok((Step::Into(Layer::Ethernet), bytes)),
        137 => Ok((Step::Into(Layer::EtherType(links::MPLS)), bytes)),
        50 | 108 => Err(Skip::Encrypted),
        59 => Err(Skip::NoPayload),
        _ => Err(Skip::OtherProtocol(number)),
    }
}

/// The user's bytes of an SCTP chunk.
pub struct DataChunk<'a> {
    /// Its transmission sequence number.
    pub sequence: u32,
    /// It goes on with the message of the chunk before it.
    pub continues: bool,
    pub bytes: &'a [u8],
}

/// The DATA and I-DATA chunks of an SCTP packet. A damaged length ends them with an error.
pub fn data_chunks(mut bytes: &[u8]) -> impl Iterator<Item = Result<DataChunk<'_>, Skip>> {
    let chunks = std::iter::from_fn(move || {
        let all = std::mem::take(&mut bytes);
        let &[kind, flags, high, low] = all.first_chunk()?;
        let length @ 4.. = usize::from(u16::from_be_bytes([high, low])) else { return Some(Err(Skip::Malformed)) };
        bytes = all.get(length.next_multiple_of(4)..).unwrap_or_default();
        Some(Ok((kind, flags, &all[..length.min(all.len())])))
    });
    chunks.filter(|chunk| matches!(chunk, Ok((0 | 64, ..)) | Err(_))).map(|chunk| {
        let (kind, flags, chunk) = chunk?;
        let bytes = after(chunk, if kind == 0 { 16 } else { 20 })?;
        Ok(DataChunk { sequence: be32(chunk, 4)?, continues: flags & 2 == 0, bytes })
    })
}

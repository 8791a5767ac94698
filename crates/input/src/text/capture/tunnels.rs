//! The tunnels that run over IP and UDP.

use super::Skip;
use super::links::{BRIDGED_ETHERNET, Inner, Layer, MPLS, Network, after, be16, be32, byte};

pub const GRE: u8 = 47;
const GTP_U: u16 = 2152;
const TEREDO: u16 = 3544;

pub fn gre<'a>(bytes: &'a [u8], network: &mut Network) -> Inner<'a> {
    let flags = be16(bytes, 0)?;
    let kind = be16(bytes, 2)?;
    let words = |bits: u16| 4 * usize::from(flags & bits != 0);
    let key_at = 4 + words(0xc000);
    let has_sequence = flags & 0x1000 != 0;
    // Only version 1, which is PPTP's, has an acknowledgement.
    let acknowledgement = if flags & 7 == 1 { words(0x80) } else { 0 };
    let mut rest = after(bytes, key_at + words(0x2000) + words(0x1000) + acknowledgement)?;
    let mut is_routed = flags & 0x4000 != 0;
    while is_routed {
        let length = byte(rest, 3)?;
        is_routed = length > 0;
        rest = after(rest, 4 + usize::from(length))?;
    }
    match kind {
        _ if rest.is_empty() => Err(Skip::NoPayload),
        // ERSPAN of type I has neither a sequence number nor a header.
        0x88be => Ok((Layer::Ethernet, after(rest, if has_sequence { 8 } else { 0 })?)),
        0x22eb => {
            let last = be16(rest, 10)?;
            let layer = if last >> 10 & 0x1f == 2 { Layer::Ip } else { Layer::Ethernet };
            Ok((layer, after(rest, 12 + 8 * usize::from(last & 1))?))
        }
        BRIDGED_ETHERNET if flags & 0x2000 != 0 => {
            network.enter(be32(bytes, key_at)? >> 8);
            Ok((Layer::Ethernet, rest))
        }
        _ => Ok((Layer::EtherType(kind), rest)),
    }
}

/// What a UDP payload holds, if its ports and its first bytes are a tunnel's.
pub fn over_udp<'a>(
    source: u16,
    destination: u16,
    bytes: &'a [u8],
    network: &mut Network,
) -> Option<(Layer, &'a [u8])> {
    match destination {
        // Linux had the second port before the first was assigned.
        4789 | 8472 | 4790 => vxlan(bytes, network),
        6081 => geneve(bytes, network),
        4754 => Ok((Layer::Protocol(GRE), bytes)),
        6635 => Ok((Layer::EtherType(MPLS), bytes)),
        _ if source == GTP_U || destination == GTP_U => gtp(bytes),
        _ if source == TEREDO || destination == TEREDO => teredo(bytes),
        _ => return None,
    }
    .ok()
}

fn vxlan<'a>(bytes: &'a [u8], network: &mut Network) -> Inner<'a> {
    let flags = byte(bytes, 0)?;
    // The generic protocol extension names what follows.
    let layer = match (flags & 0x0c, byte(bytes, 3)?) {
        (0x08, _) | (0x0c, 3) => Layer::Ethernet,
        (0x0c, 1 | 2) => Layer::Ip,
        (0x0c, 5) => Layer::EtherType(MPLS),
        _ => return Err(Skip::Malformed),
    };
    network.enter(be32(bytes, 4)? >> 8);
    Ok((layer, &bytes[8..]))
}

fn geneve<'a>(bytes: &'a [u8], network: &mut Network) -> Inner<'a> {
    let option_words @ ..64 = byte(bytes, 0)? else { return Err(Skip::Malformed) };
    network.enter(be32(bytes, 4)? >> 8);
    Ok((Layer::EtherType(be16(bytes, 2)?), after(bytes, 8 + 4 * usize::from(option_words))?))
}

fn gtp(bytes: &[u8]) -> Inner<'_> {
    // Version 1, and the message that carries a user's packet.
    let &[flags @ 0x30..=0x3f, 0xff, ..] = bytes else { return Err(Skip::Malformed) };
    let mut length = if flags & 7 != 0 { 12 } else { 8 };
    while flags & 4 != 0 && byte(bytes, length - 1)? != 0 {
        let words @ 1.. = byte(bytes, length)? else { return Err(Skip::Malformed) };
        length += 4 * usize::from(words);
    }
    Ok((Layer::Ip, after(bytes, length)?))
}

fn teredo(mut bytes: &[u8]) -> Inner<'_> {
    // An authentication header and an origin indication may come first.
    if let [0, 1, id, value, ..] = *bytes {
        bytes = after(bytes, 13 + usize::from(id) + usize::from(value))?;
    }
    if let [0, 0, ..] = bytes {
        bytes = after(bytes, 8)?;
    }
    if byte(bytes, 0)? >> 4 == 6 { Ok((Layer::Ip, bytes)) } else { Err(Skip::Malformed) }
}

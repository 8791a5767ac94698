//! The layers under IP. Each function takes one header off, and says what follows it.

use super::Skip;

/// What some bytes start with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layer {
    Ethernet,
    /// What this EtherType names.
    EtherType(u16),
    Llc,
    Ppp,
    /// Either version.
    Ip,
    /// What this IP protocol number names.
    Protocol(u8),
}

pub type Inner<'a> = Result<(Layer, &'a [u8]), Skip>;

pub const BRIDGED_ETHERNET: u16 = 0x6558;
pub const MPLS: u16 = 0x8847;
const PPPOE: u16 = 0x8864;
const VLANS: [u16; 4] = [0x8100, 0x88a8, 0x9100, 0x9200];

/// The bytes after a header of this length.
pub fn after(bytes: &[u8], length: usize) -> Result<&[u8], Skip> {
    bytes.get(length..).ok_or(Skip::Malformed)
}

pub fn byte(bytes: &[u8], at: usize) -> Result<u8, Skip> {
    bytes.get(at).copied().ok_or(Skip::Malformed)
}

pub fn be16(bytes: &[u8], at: usize) -> Result<u16, Skip> {
    after(bytes, at)?.first_chunk().copied().map(u16::from_be_bytes).ok_or(Skip::Malformed)
}

pub fn be32(bytes: &[u8], at: usize) -> Result<u32, Skip> {
    after(bytes, at)?.first_chunk().copied().map(u32::from_be_bytes).ok_or(Skip::Malformed)
}

/// The VLANs and virtual networks that a packet lies in. The same addresses in two of them are different hosts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Network(u64);

impl Network {
    pub fn key(self) -> u64 {
        self.0
    }

    pub fn enter(&mut self, id: u32) {
        // VLAN 0 only carries a priority.
        if id != 0 {
            self.0 = (self.0.rotate_left(25) ^ u64::from(id)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }
}

/// What follows an EtherType at `at`, in a header of this length.
fn typed(bytes: &[u8], at: usize, length: usize) -> Inner<'_> {
    Ok((Layer::EtherType(be16(bytes, at)?), after(bytes, length)?))
}

/// The first layer of a frame, by tcpdump's number for its link.
pub fn first(link: i32, frame: &[u8]) -> Inner<'_> {
    let little_endian_length = || Ok(usize::from(be16(frame, 2)?.swap_bytes()));
    match link {
        1 => Ok((Layer::Ethernet, frame)),
        0 | 108 => Ok((Layer::Ip, after(frame, 4)?)),
        12 | 14 | 101 | 228 | 229 => Ok((Layer::Ip, frame)),
        113 => typed(frame, 14, 16),
        276 => typed(frame, 0, 20),
        // Cisco's HDLC is also found under PPP's numbers, and has addresses of its own.
        9 | 50 if matches!(frame, [0x0f | 0x8f, 0, ..]) => typed(frame, 2, 4),
        104 | 112 => typed(frame, 2, 4),
        9 | 50 => Ok((Layer::Ppp, frame)),
        204 => Ok((Layer::Ppp, after(frame, 1)?)),
        51 => Ok((Layer::EtherType(PPPOE), frame)),
        219 => Ok((Layer::EtherType(MPLS), frame)),
        105 => wireless(frame),
        127 => wireless(after(frame, little_endian_length()?)?),
        _ => Err(Skip::UnknownLink(link)),
    }
}

/// An 802.11 frame.
fn wireless(frame: &[u8]) -> Inner<'_> {
    let [kind, flags] = be16(frame, 0)?.to_be_bytes();
    let has_quality_of_service = kind & 0x80 != 0;
    match () {
        () if kind & 0x0c != 0x08 => Err(Skip::NotIp),
        () if kind & 0x40 != 0 => Err(Skip::NoPayload),
        () if flags & 0x40 != 0 => Err(Skip::Encrypted),
        () => {
            let fourth_address = if flags & 3 == 3 { 6 } else { 0 };
            let control = if has_quality_of_service { 2 + 4 * usize::from(flags >> 7) } else { 0 };
            let body = after(frame, 24 + fourth_address + control)?;
            // Some drivers pad the header to a whole word.
            Ok((Layer::Llc, if body.starts_with(b"\xaa\xaa") { body } else { after(body, 2)? }))
        }
    }
}

pub fn ethernet(bytes: &[u8]) -> Inner<'_> {
    typed(bytes, 12, 14)
}

pub fn llc(bytes: &[u8]) -> Inner<'_> {
    match bytes {
        [0xaa, 0xaa, 3, 0, 0, 0 | 0xf8, ..] => typed(bytes, 6, 8),
        [6, 6, 3, rest @ ..] => Ok((Layer::Ip, rest)),
        _ => Err(Skip::NotIp),
    }
}

pub fn ppp(bytes: &[u8]) -> Inner<'_> {
    let bytes = bytes.strip_prefix(b"\xff\x03").unwrap_or(bytes);
    // An odd first byte is a protocol number without its leading zero.
    let (protocol, length) = if byte(bytes, 0)? & 1 == 1 { (bytes[0].into(), 1) } else { (be16(bytes, 0)?, 2) };
    match protocol {
        0x21 | 0x57 => Ok((Layer::Ip, &bytes[length..])),
        0x281 | 0x283 => Ok((Layer::EtherType(MPLS), &bytes[length..])),
        0x2d | 0x2f | 0x3d | 0x53 | 0xfd => Err(Skip::Encrypted),
        _ => Err(Skip::NotIp),
    }
}

pub fn ether_type<'a>(kind: u16, bytes: &'a [u8], network: &mut Network) -> Inner<'a> {
    match kind {
        0x0800 | 0x86dd => Ok((Layer::Ip, bytes)),
        0x0806 | 0x8035 => Err(Skip::Arp),
        // Up to here it is 802.3's length.
        ..=1500 => Ok((Layer::Llc, bytes)),
        _ if VLANS.contains(&kind) => {
            network.enter(u32::from(be16(bytes, 0)? & 0xfff));
            typed(bytes, 2, 4)
        }
        MPLS | 0x8848 => mpls(bytes),
        PPPOE => Ok((Layer::Ppp, after(bytes, 6)?)),
        0x880b => Ok((Layer::Ppp, bytes)),
        BRIDGED_ETHERNET => Ok((Layer::Ethernet, bytes)),
        // Provider backbone bridging, and Cisco's VN-Tag.
        0x88e7 => Ok((Layer::Ethernet, after(bytes, 4)?)),
        0x8926 => typed(bytes, 4, 6),
        0x88e5 => macsec(bytes),
        0x894f => service_header(bytes),
        _ => Err(Skip::NotIp),
    }
}

/// The Network Service Header (RFC 8300).
fn service_header(bytes: &[u8]) -> Inner<'_> {
    let rest = after(bytes, 4 * usize::from(byte(bytes, 1)? & 0x3f).max(2))?;
    match byte(bytes, 3)? {
        1 | 2 => Ok((Layer::Ip, rest)),
        3 => Ok((Layer::Ethernet, rest)),
        5 => Ok((Layer::EtherType(MPLS), rest)),
        _ => Err(Skip::NotIp),
    }
}

fn macsec(bytes: &[u8]) -> Inner<'_> {
    let control = byte(bytes, 0)?;
    let length = if control & 0x20 != 0 { 14 } else { 6 };
    if control & 0x0c != 0 { Err(Skip::Encrypted) } else { typed(bytes, length, length + 2) }
}

/// A label stack does not say what it carries, so that is told from its first bytes, as routers and sensors do.
fn mpls(mut bytes: &[u8]) -> Inner<'_> {
    let mut is_bottom = false;
    while !is_bottom {
        is_bottom = be32(bytes, 0)? & 0x100 != 0;
        bytes = &bytes[4..];
    }
    let is_type = |at| {
        be16(bytes, at).is_ok_and(|kind| [0x0800, 0x86dd, 0x0806, MPLS, PPPOE].contains(&kind) || VLANS.contains(&kind))
    };
    let fits = |at, header: usize| be16(bytes, at).is_ok_and(|length| header + usize::from(length) <= bytes.len());
    match byte(bytes, 0)? {
        0x45..=0x4f if fits(2, 0) => Ok((Layer::Ip, bytes)),
        0x60..=0x6f if fits(4, 40) => Ok((Layer::Ip, bytes)),
        // A pseudowire, with a control word or without.
        ..=0x0f if is_type(16) => Ok((Layer::Ethernet, &bytes[4..])),
        _ if is_type(12) => Ok((Layer::Ethernet, bytes)),
        0x45..=0x4f | 0x60..=0x6f => Ok((Layer::Ip, bytes)),
        _ => Err(Skip::NotIp),
    }
}

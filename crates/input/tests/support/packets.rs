//! Packets and capture files, written byte by byte so that no code is shared with the reader.
#![allow(dead_code, reason = "each test binary uses its own part")]

pub const SYN: u8 = 0x02;
pub const RST: u8 = 0x04;
pub const ACK: u8 = 0x10;

fn be16(number: usize) -> [u8; 2] {
    (number as u16).to_be_bytes()
}

pub fn pcap(link: u32, frames: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Vec<u8> {
    let mut file: Vec<u8> =
        [0xa1b2_c3d4, 0x0004_0002, 0, 0, 262_144, link].into_iter().flat_map(u32::to_le_bytes).collect();
    for frame in frames {
        let length = frame.as_ref().len() as u32;
        file.extend([0, 0, length, length].into_iter().flat_map(u32::to_le_bytes));
        file.extend(frame.as_ref());
    }
    file
}

pub fn udp(destination: u16, payload: &[u8]) -> Vec<u8> {
    [&be16(40_000)[..], &destination.to_be_bytes(), &be16(8 + payload.len()), &[0, 0], payload].concat()
}

pub fn tcp(source: u16, sequence: u32, flags: u8, payload: &[u8]) -> Vec<u8> {
    [
        &source.to_be_bytes()[..],
        &be16(9000),
        &sequence.to_be_bytes(),
        &[0, 0, 0, 1, 0x50, flags, 0xff, 0xff, 0, 0, 0, 0],
        payload,
    ]
    .concat()
}

/// Each chunk has its type, its flags, its sequence number and its data.
pub fn sctp(chunks: &[(u8, u8, u32, &[u8])]) -> Vec<u8> {
    let mut packet = [&be16(40_000)[..], &be16(9000), &[0; 8]].concat();
    for &(kind, flags, sequence, data) in chunks {
        packet.extend([&[kind, flags][..], &be16(16 + data.len()), &sequence.to_be_bytes(), &[0; 8], data].concat());
        packet.resize(packet.len().next_multiple_of(4), 0);
    }
    packet
}

/// `place` is a fragment's offset, with 1 added if more follow.
pub fn ipv4_fragment(protocol: u8, id: u16, place: usize, payload: &[u8]) -> Vec<u8> {
    let place = be16((place / 8) | ((place & 1) << 13));
    [
        &[0x45, 0][..],
        &be16(20 + payload.len()),
        &id.to_be_bytes(),
        &place,
        &[64, protocol, 0, 0, 10, 0, 0, 1, 10, 0, 0, 2],
        payload,
    ]
    .concat()
}

pub fn ipv4(protocol: u8, payload: &[u8]) -> Vec<u8> {
    ipv4_fragment(protocol, 1, 0, payload)
}

pub fn ipv6(protocol: u8, payload: &[u8]) -> Vec<u8> {
    [&[0x60, 0, 0, 0][..], &be16(payload.len()), &[protocol, 64], &[0x20; 16], &[0x21; 16], payload].concat()
}

pub fn ipv6_fragment(protocol: u8, id: u16, place: usize, payload: &[u8]) -> Vec<u8> {
    ipv6(44, &[&[protocol, 0][..], &be16(place), &u32::from(id).to_be_bytes(), payload].concat())
}

pub fn ethernet(kind: u16, payload: &[u8]) -> Vec<u8> {
    [&[2, 0, 0x23, 0x23, 0x23, 1, 2, 0, 0x23, 0x23, 0x23, 2][..], &kind.to_be_bytes(), payload].concat()
}

fn ether_type(ip: &[u8]) -> u16 {
    if ip[0] >> 4 == 4 { 0x0800 } else { 0x86dd }
}

fn ppp(ip: &[u8]) -> Vec<u8> {
    [&[0, if ip[0] >> 4 == 4 { 0x21 } else { 0x57 }][..], ip].concat()
}

/// The ways of [`framed`].
pub const FRAMINGS: usize = 8;

/// An IP packet in an Ethernet frame.
pub fn framed(way: usize, ip: &[u8]) -> Vec<u8> {
    let kind = ether_type(ip).to_be_bytes();
    let labels = [0, 1, 0x00, 64, 0, 2, 0x01, 64];
    match way % FRAMINGS {
        0 => ethernet(ether_type(ip), ip),
        1 => ethernet(0x88a8, &[&[0, 1, 0x91, 0, 0, 2, 0x81, 0, 0, 3, 0x81, 0, 0, 4][..], &kind, ip].concat()),
        2 => ethernet(0x8864, &[&[0x11, 0, 0, 1][..], &be16(ip.len() + 2), &ppp(ip)].concat()),
        3 => ethernet(0x8847, &[&labels, ip].concat()),
        4 => ethernet(0x8847, &[&labels[..], &[0; 4], &framed(0, ip)].concat()),
        5 => ethernet(0x8100, &[&[0, 7][..], &framed(2, ip)[12..]].concat()),
        6 => ethernet(0x894f, &[&[0x0f, 0xc2, 2, 3, 0, 0, 1, 255][..], &framed(0, ip)].concat()),
        _ => ethernet(0x88e7, &[&[0, 0, 0, 9][..], &framed(0, ip)].concat()),
    }
}

/// The ways of [`tunnelled`].
pub const TUNNELS: usize = 13;

/// An IP packet in another. `framing` is for the tunnels that carry Ethernet.
pub fn tunnelled(way: usize, framing: usize, is_v6: bool, ip: &[u8]) -> Vec<u8> {
    let kind = ether_type(ip).to_be_bytes();
    let frame = framed(framing, ip);
    let gtp =
        |flags: u8, more: &[u8]| [&[flags, 0xff][..], &be16(more.len() + ip.len()), &[0, 0, 0, 5], more, ip].concat();
    let (protocol, payload) = match way % TUNNELS {
        0 => (if ip[0] >> 4 == 4 { 4 } else { 41 }, ip.into()),
        1 => (47, [&[0, 0][..], &kind, ip].concat()),
        2 => (47, [&[0xb0, 0][..], &kind, &[0; 12], ip].concat()),
        3 => (47, [&[0x20, 0, 0x65, 0x58, 0, 0, 1, 0][..], &frame].concat()),
        4 => (47, [&[0, 0, 0x88, 0xbe][..], &frame].concat()),
        5 => (47, [&[0x10, 0, 0x88, 0xbe, 0, 0, 0, 1, 0x10, 0, 0, 1, 0, 0, 0, 0][..], &frame].concat()),
        6 => (47, [&[0x10, 0, 0x22, 0xeb, 0, 0, 0, 1, 0x20][..], &[0; 10], &[1], &[0; 8], &frame].concat()),
        7 => (47, [&[0x30, 0x81, 0x88, 0x0b][..], &be16(ip.len() + 2), &[0; 10], &ppp(ip)].concat()),
        8 => (17, udp(4789, &[&[8, 0, 0, 0, 0, 0, 1, 0][..], &frame].concat())),
        9 => (17, udp(6081, &[&[2, 0, 0x65, 0x58, 0, 0, 1, 0, 0xff, 0xff, 1, 1, 0, 0, 0, 0][..], &frame].concat())),
        10 => (17, udp(6081, &[&[0, 0][..], &kind, &[0, 0, 1, 0], ip].concat())),
        11 => (17, udp(2152, &gtp(0x30, &[]))),
        _ => (17, udp(2152, &gtp(0x34, &[0, 0, 0, 0x85, 1, 0x10, 1, 0]))),
    };
    if is_v6 { ipv6(60, &[&[protocol, 0, 1, 4, 0, 0, 0, 0][..], &payload].concat()) } else { ipv4(protocol, &payload) }
}

/// An IP packet on each link but Ethernet, with the link's number.
pub fn on_other_links(ip: &[u8]) -> Vec<(u32, Vec<u8>)> {
    let kind = ether_type(ip).to_be_bytes();
    let wireless = [&[0x88, 1][..], &[0; 24], &[0xaa, 0xaa, 3, 0, 0, 0], &kind, ip].concat();
    vec![
        (9, ppp(ip)),
        (9, ppp(ip)[1..].into()),
        (50, [&[0xff, 3][..], &ppp(ip)].concat()),
        (50, [&[0x0f, 0][..], &kind, ip].concat()),
        (104, [&[0x0f, 0][..], &kind, ip].concat()),
        (101, ip.into()),
        (127, [&[0, 0, 8, 0, 0, 0, 0, 0][..], &wireless].concat()),
        (105, wireless),
    ]
}

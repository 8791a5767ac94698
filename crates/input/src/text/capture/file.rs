//! The frames of a pcap or pcapng file.

use super::Skip;
use pcap_parser::{Block, PcapBlockOwned, PcapNGSlice, parse_pcap_header};
use pcap_parser::{parse_pcap_frame, parse_pcap_frame_be, parse_pcap_frame_modified};

const PCAPNG: &[u8] = b"\x0a\x0d\x0d\x0a";
const OBSOLETE_PACKET_BLOCK: u32 = 2;

/// Whether a file starts as a capture does.
pub fn has_magic(head: &[u8]) -> bool {
    let either_order = |magic: u32, at: usize| {
        head.get(at..at + 4).is_some_and(|word| word == magic.to_le_bytes() || word == magic.to_be_bytes())
    };
    [0xa1b2_c3d4, 0xa1b2_3c4d, 0xa1b2_cd34].into_iter().any(|magic| either_order(magic, 0))
        || head.starts_with(PCAPNG) && either_order(0x1a2b_3c4d, 8)
}

pub struct Frame<'a> {
    pub link: i32,
    pub bytes: &'a [u8],
}

/// Gives each frame. Returns whether the file was read to its end; none if it is no capture.
pub fn each_frame<'a>(bytes: &'a [u8], see: &mut impl FnMut(Result<Frame<'a>, Skip>)) -> Option<bool> {
    if !bytes.starts_with(PCAPNG) {
        let (mut rest, header) = parse_pcap_header(bytes).ok()?;
        let parse_frame = match () {
            () if header.is_modified_format() => parse_pcap_frame_modified,
            () if header.is_bigendian() => parse_pcap_frame_be,
            () => parse_pcap_frame,
        };
        while let Ok((later, frame)) = parse_frame(rest) {
            // The upper bits of the link type describe the frame check sequence.
            see(Ok(Frame { link: header.network.0 & 0xffff, bytes: frame.data }));
            rest = later;
        }
        return Some(rest.is_empty());
    }
    let mut links = Vec::new();
    for block in PcapNGSlice::from_slice(bytes).ok()? {
        let frame = |interface: u32, data: &'a [u8], length: u32| {
            let link = *links.get(interface as usize).ok_or(Skip::Malformed)?;
            Ok(Frame { link, bytes: &data[..data.len().min(length as usize)] })
        };
        let Ok(PcapBlockOwned::NG(block)) = block else { return Some(false) };
        match block {
            Block::EnhancedPacket(packet) => see(frame(packet.if_id, packet.data, packet.caplen)),
            Block::SimplePacket(packet) => see(frame(0, packet.data, packet.origlen)),
            Block::Unknown(other) if other.block_type == OBSOLETE_PACKET_BLOCK => see(Err(Skip::ObsoleteBlock)),
            Block::InterfaceDescription(interface) => links.push(interface.linktype.0),
            Block::SectionHeader(_) => links.clear(),
            _ => {}
        }
    }
    Some(true)
}

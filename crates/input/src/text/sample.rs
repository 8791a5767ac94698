//! A text for someone who has keywords and no text.

use crate::content::with_hex;
use acscope_engines::random::Random;
use acscope_engines::{KeywordId, Keywords, regex};
use etherparse::PacketBuilder;
use std::ops::Range;

const FILLERS: [&str; 6] = [" and ", " then ", " or ", " near ", " with ", " after "];
/// The header of a capture: the magic number, version 2.4, two unused words, the longest packet and the link type.
#[doc(hidden)]
pub const PCAP_OF_RAW_IP: [u32; 6] = [0xA1B2_C3D4, 0x0004_0002, 0, 0, 65_535, 101];
const LONGEST_SEGMENT: usize = 1460;

/// A short text that holds some of the keywords or patterns, and the beginnings of others so that a scan also fails. It is
/// written for [`super::detect_typed`], with `|hex|` where needed. Each `seed` gives another.
pub fn sample(keywords: &Keywords, seed: u32) -> String {
    let (bytes, _) = compose(keywords, seed);
    match String::from_utf8(bytes.clone()) {
        Ok(text) if !text.contains(|character: char| character.is_control() || character == '|') => text,
        _ => with_hex(&bytes, b"|"),
    }
}

/// A pcap file of one TCP flow that carries such a text, with every other keyword cut between two packets.
pub fn sample_capture(keywords: &Keywords, seed: u32) -> Vec<u8> {
    let (bytes, placed) = compose(keywords, seed);
    let cuts = placed.iter().filter(|span| span.len() > 1).step_by(2).map(|span| span.start.midpoint(span.end));
    let bounds: Vec<usize> = [0].into_iter().chain(cuts).chain([bytes.len()]).collect();
    let mut file = PCAP_OF_RAW_IP.map(u32::to_le_bytes).concat();
    let mut sequence = 1;
    for payload in bounds.windows(2).flat_map(|pair| bytes[pair[0]..pair[1]].chunks(LONGEST_SEGMENT)) {
        let headers =
            PacketBuilder::ipv4([192, 0, 2, 1], [192, 0, 2, 2], 64).tcp(49_152, 80, sequence, u16::MAX).ack(1);
        let length = headers.size(payload.len()) as u32;
        file.extend([0, sequence, length, length].map(u32::to_le_bytes).concat());
        headers.write(&mut file, payload).expect("a segment fits its packet");
        sequence += payload.len() as u32;
    }
    file
}

/// The text, and where the keywords were put.
fn compose(keywords: &Keywords, seed: u32) -> (Vec<u8>, Vec<Range<usize>>) {
    let mut random = Random::new(seed.into());
    let mut bytes = Vec::new();
    let mut placed = Vec::new();
    for turn in 0..(keywords.len() * 2).min(6) {
        let id = KeywordId::at(random.below(keywords.len()));
        let mut keyword = if keywords.syntax().is_none() { keywords.get(id).bytes.clone() } else { Vec::new() };
        if let Some(parsed) = keywords.syntax().and_then(|_| regex::read_pattern(keywords, id).ok()) {
            regex::sample::spell(&parsed.tree, &mut |bound| random.below(bound), &mut keyword);
        }
        if turn > 0 {
            bytes.extend(FILLERS[random.below(FILLERS.len())].as_bytes());
        }
        if turn % 3 == 1 {
            bytes.extend(&keyword[..(keyword.len() / 2).min(8)]);
        }
        placed.push(bytes.len()..bytes.len() + keyword.len());
        bytes.extend(keyword);
    }
    (bytes, placed)
}

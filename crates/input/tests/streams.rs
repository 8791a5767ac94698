//! TCP streams, and the count of what they add.

#[path = "support/packets.rs"]
mod packets;
mod support;

use acscope_engines::{DEFAULT_DESIGN, Keywords, Settings, naive};
use acscope_input::text::{Capture, SeamScan, Skip, read_captures};
use packets::*;
use proptest::collection::vec;
use proptest::prelude::*;
use std::collections::BTreeMap;
use support::seeded;

fn read(segments: impl IntoIterator<Item = Vec<u8>>) -> Capture {
    read_captures([("it".into(), pcap(101, segments.into_iter().map(|segment| ipv4(6, &segment))))]).unwrap()
}

fn texts(capture: &Capture) -> Vec<(u64, String)> {
    let streams = capture.with_streams();
    streams.packets.iter().map(|one| (one.offset, streams.payload(one).escape_ascii().to_string())).collect()
}

#[test]
fn ports_that_are_used_again_start_a_new_stream() {
    let first = [tcp(1, 99, SYN, b""), tcp(1, 100, ACK, b"old"), tcp(1, 99, SYN, b""), tcp(1, 103, ACK, b"er")];
    let second = [tcp(1, 100, SYN, b"ne"), tcp(1, 103, ACK, b"w"), tcp(1, 104, RST, b"why")];
    assert_eq!(
        texts(&read(first.into_iter().chain(second))),
        [(0, "older".into()), (0, "new".into()), (0, "why".into())]
    );
}

#[test]
fn a_late_handshake_and_a_keep_alive_add_no_bytes() {
    let capture =
        read([tcp(1, 104, ACK, b"ef"), tcp(1, 99, SYN, b""), tcp(1, 99, ACK, b"\0"), tcp(1, 100, ACK, b"ab")]);
    assert_eq!(texts(&capture), [(4, "ef".into()), (0, "ab".into())]);
    let streams = capture.with_streams();
    assert_eq!(streams.account().skipped[&Skip::Resent], 1);
    assert!(streams.warnings[0].contains("1 gap"));
}

#[test]
fn the_same_addresses_in_two_vlans_are_two_streams() {
    let frame = |vlan, sequence, bytes: &[u8]| {
        ethernet(0x8100, &[&[0, vlan, 8, 0][..], &ipv4(6, &tcp(1, sequence, ACK, bytes))].concat())
    };
    let file = pcap(1, [frame(1, 0, b"a"), frame(2, 0, b"x"), frame(1, 1, b"b"), frame(2, 1, b"y")]);
    assert_eq!(texts(&read_captures([("it".into(), file)]).unwrap()), [(0, "ab".into()), (0, "xy".into())]);
}

#[test]
fn a_stream_goes_on_from_one_file_into_the_next() {
    let file = |sequence, bytes: &[u8]| pcap(101, [ipv4(6, &tcp(1, sequence, ACK, bytes))]);
    let capture = read_captures([("a".into(), file(5, b"/sec")), ("b".into(), file(9, b"ret"))]).unwrap();
    assert_eq!(texts(&capture), [(0, "/secret".into())]);
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Segments of two flows come in any order, overlap with other bytes, leave gaps, and wrap.
    #[test]
    fn a_stream_is_the_first_copy_of_each_byte(
        segments in vec((0..2u16, 0..50u32, "[ab]{1,14}"), 1..24),
        start in prop_oneof![any::<u32>(), u32::MAX - 60..],
        has_handshake: bool,
    ) {
        let handshakes = (0..2).filter(|_| has_handshake).map(|flow| tcp(flow, start.wrapping_sub(1), SYN, b""));
        let data = segments.iter().map(|(flow, at, bytes)| tcp(*flow, start.wrapping_add(*at), ACK, bytes.as_bytes()));
        let streams = read(handshakes.chain(data)).with_streams();
        let mut model = BTreeMap::new();
        for (number, (flow, at, bytes)) in (if has_handshake { 3 } else { 1 }..).zip(&segments) {
            let lowest = segments.iter().filter(|other| other.0 == *flow && !has_handshake).map(|other| other.1).min();
            for (offset, byte) in (u64::from(at - lowest.unwrap_or(0))..).zip(bytes.bytes()) {
                model.entry((format!("TCP 10.0.0.1:{flow} → 10.0.0.2:9000"), offset)).or_insert((byte, number));
            }
        }
        let mut ours = BTreeMap::new();
        for text in &streams.packets {
            prop_assert!(text.offset == 0 || !model.contains_key(&(text.describe(), text.offset - 1)), "a cut with no gap");
            for (at, &byte) in streams.payload(text).iter().enumerate() {
                ours.insert((text.describe(), text.offset + at as u64), (byte, streams.number_at(text, at + 1)));
            }
        }
        prop_assert_eq!(streams.payload_bytes(), model.len());
        prop_assert_eq!(ours, model);
    }

    #[test]
    fn the_seams_give_just_the_matches_that_no_packet_holds(
        text in "[abc]{90}",
        words in vec((0..80usize, 1..11usize), 1..6),
        segments in vec((0..70usize, 1..20usize), 1..20),
    ) {
        let text = text.as_bytes();
        let keywords = Keywords::exact(words.iter().map(|&(at, length)| &text[at..at + length]));
        let capture = read(segments.iter().map(|&(at, length)| tcp(1, at as u32, ACK, &text[at..at + length])));
        let holds = |span: std::ops::Range<usize>| segments.iter().any(|&(at, length)| at <= span.start && span.end <= at + length);
        let all = naive::matches(&keywords, text);
        let added = all.iter().filter(|hit| hit.range().all(|at| holds(at..at + 1)) && !holds(hit.range()));
        let engine = DEFAULT_DESIGN.build(&keywords, &Settings::default()).unwrap();
        let mut seams = SeamScan::new(&capture, &*engine);
        while seams.extend(&capture, &*engine) {}
        prop_assert_eq!(seams.added, added.count() as u64);
    }
}

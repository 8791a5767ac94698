//! Typed texts, hex, hex dumps and captures.

mod support;

use acscope_input::Refusal;
use acscope_input::text::{Capture, Text, TextFormat, detect_file, detect_typed, read_text};
use etherparse::PacketBuilder;

fn typed(text: &str) -> Vec<u8> {
    match read_text(text.into(), detect_typed(text.as_bytes())) {
        Ok(Text::Bytes(bytes)) => bytes,
        other => panic!("{text:?} gave {other:?}"),
    }
}

#[test]
fn hex_is_read_where_it_cannot_be_meant_as_text() {
    assert_eq!(typed("GET|0D 0a|x"), b"GET\r\nx");
    assert_eq!(typed("47 45 54 2f"), b"GET/");
    for plain in ["abccab", "010110", "a | 10 | b", "x|y", "deadbeef"] {
        assert_eq!(typed(plain), plain.as_bytes());
    }
}

#[test]
fn each_tools_hex_dump_gives_the_same_bytes() {
    let dumps = [
        "00000000: 4745 5420 2f61 6263 6465 6620 4854 5450  GET /abcdef HTTP\n00000010: 6162                                     ab\n",
        "00000000  47 45 54 20 2f 61 62 63  64 65 66 20 48 54 54 50  |GET /abcdef HTTP|\n00000010  61 62                                             |ab|\n00000012\n",
        "0000   47 45 54 20 2f 61 62 63 64 65 66 20 48 54 54 50   GET /abcdef HTTP\r\n0010   61 62                                             ab",
    ];
    for dump in dumps {
        assert_eq!(typed(dump), b"GET /abcdef HTTPab", "{dump}");
    }
}

#[test]
fn bad_hex_names_its_line() {
    let refusal = read_text(b"41 42\n4g".into(), TextFormat::Hex).unwrap_err();
    assert!(matches!(refusal, Refusal::BadText { line: 2, .. }), "{refusal}");
}

fn pcap(payloads: &[&[u8]]) -> Vec<u8> {
    let mut file: Vec<u8> =
        [0xa1b2_c3d4u32, 0x0004_0002, 0, 0, 65_535, 1].iter().flat_map(|word| word.to_le_bytes()).collect();
    for payload in payloads {
        let mut frame = Vec::new();
        let builder =
            PacketBuilder::ethernet2([1; 6], [2; 6]).ipv4([10, 0, 0, 1], [10, 0, 0, 2], 64).tcp(4000, 80, 1, 512);
        builder.write(&mut frame, payload).unwrap();
        file.extend([0, 0, frame.len() as u32, frame.len() as u32].iter().flat_map(|word| word.to_le_bytes()));
        file.extend(frame);
    }
    file
}

fn capture(file: Vec<u8>) -> Capture {
    let format = detect_file(&file);
    let Ok(Text::Capture(capture)) = read_text(file, format) else { panic!("it is not read as a capture") };
    capture
}

#[test]
fn a_capture_gives_its_payloads_and_a_cut_one_those_before_the_cut() {
    let mut file = pcap(&[b"first", b"", b"third"]);
    let whole = capture(file.clone());
    let payloads: Vec<_> = whole.packets.iter().map(|packet| (packet.number, whole.payload(packet))).collect();
    assert_eq!(payloads, [(1, &b"first"[..]), (3, b"third")]);
    file.truncate(file.len() - 2);
    let cut = capture(file);
    assert_eq!(
        (cut.packets.len(), &cut.warnings[..]),
        (1, &["the capture is cut short or damaged after 2 packets".to_string()][..])
    );
}

proptest::proptest! {
    #![proptest_config(support::seeded(400))]

    #[test]
    fn no_damage_makes_the_capture_reader_panic(damage in proptest::collection::vec((0..200usize, proptest::num::u8::ANY), 1..6)) {
        let mut file = pcap(&[b"first", b"second", b"third"]);
        damage.iter().for_each(|&(offset, byte)| file[offset] = byte);
        let length = file.len();
        if let Ok(Text::Capture(capture)) = read_text(file, TextFormat::Capture) {
            assert!(capture.packets.iter().all(|packet| capture.payload(packet).len() < length));
        }
    }
}

//! Tunnels, fragments, packing, and the account of every packet.

#[path = "support/packets.rs"]
mod packets;
mod support;

use acscope_engines::random::Random;
use acscope_input::limits::NESTING;
use acscope_input::text::{Capture, Skip, TextFormat, detect_file, packing_caveat, read_captures};
use packets::*;
use proptest::collection::vec;
use proptest::prelude::*;
use std::io::{Cursor, Write};
use std::path::Path;
use std::process::Command;
use support::{corpus, seeded};

const PAYLOAD: &[u8] = b"GET /secret HTTP/1.1\r\nHost: example.org\r\n\r\n";

fn read(file: Vec<u8>) -> Capture {
    let capture = read_captures([("it".into(), file)]).unwrap();
    for account in [capture.account(), capture.with_streams().account()] {
        assert_eq!(account.scanned + account.skipped.values().sum::<usize>(), capture.packet_count);
    }
    capture
}

fn payloads(capture: &Capture) -> Vec<(usize, &[u8])> {
    capture.packets.iter().map(|packet| (packet.number, capture.payload(packet))).collect()
}

fn skipped(capture: &Capture) -> Vec<(Skip, usize)> {
    capture.account().skipped.clone().into_iter().collect()
}

/// Each packet's innermost TCP or UDP payload, as tshark has it.
fn by_tshark(path: &Path) -> Vec<(usize, Vec<u8>)> {
    let options = "-n -Y !icmp&&!icmpv6 -T fields -E occurrence=l -e frame.number -e frame.protocols -e tcp.payload -e udp.payload";
    let printed = Command::new("tshark").args(options.split(' ')).arg("-r").arg(path).output().expect("tshark runs");
    assert!(printed.status.success(), "{}", String::from_utf8_lossy(&printed.stderr));
    let packet = |line: &str| {
        let [number, layers, tcp, udp] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let hex = if layers.contains(":tcp") { tcp } else { udp };
        let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
        (!hex.is_empty()).then(|| (number.parse().unwrap(), bytes.collect()))
    };
    String::from_utf8(printed.stdout).unwrap().lines().filter_map(packet).collect()
}

fn assert_as_tshark(path: &Path) {
    let mut capture = read(std::fs::read(path).unwrap());
    capture.packets.retain(|packet| !packet.describe().starts_with("ICMP"));
    let theirs = by_tshark(path);
    let theirs: Vec<_> = theirs.iter().map(|(number, bytes)| (*number, &bytes[..])).collect();
    let ours = payloads(&capture);
    let first_difference = ours.iter().zip(&theirs).find(|(ours, theirs)| ours != theirs).map(|pair| pair.0.0);
    assert_eq!((first_difference, ours.len()), (None, theirs.len()), "{}", path.display());
    assert!(!ours.is_empty());
}

/// Frames with tunnels nested in every order of two, and in some of up to five.
fn nested_frames() -> Vec<Vec<u8>> {
    let mut random = Random::new(1975);
    let pairs = (0..TUNNELS * TUNNELS).map(|pair| vec![pair / TUNNELS, pair % TUNNELS]);
    let deeper: Vec<Vec<_>> = (0..120).map(|count| (0..count % 6).map(|_| random.below(TUNNELS)).collect()).collect();
    let frame = |(number, ways): (u16, Vec<usize>)| {
        let inner = if number % 2 == 0 {
            ipv4(17, &udp(9000, PAYLOAD))
        } else {
            ipv6(6, &tcp(20_000 + number, 1, ACK, PAYLOAD))
        };
        let packet =
            ways.iter().fold(inner, |ip, &way| tunnelled(way, random.below(FRAMINGS), random.below(2) == 0, &ip));
        framed(random.below(FRAMINGS), &packet)
    };
    (0..).zip(pairs.chain(deeper)).map(frame).collect()
}

#[test]
fn tunnels_nested_in_any_order_give_the_innermost_payload_as_tshark_does() {
    let frames = nested_frames();
    let file = pcap(1, &frames);
    assert_eq!(payloads(&read(file.clone())), (1..=frames.len()).map(|number| (number, PAYLOAD)).collect::<Vec<_>>());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tunnels.pcap");
    std::fs::write(&path, file).unwrap();
    assert_as_tshark(&path);
}

#[test]
fn real_captures_give_the_payloads_that_tshark_does() {
    for folder in ["captures", "traffic"].into_iter().filter_map(corpus) {
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        paths.filter(|path| path.extension().is_some()).for_each(|path| assert_as_tshark(&path));
    }
}

#[test]
fn each_link_gives_the_payload() {
    for ip in [ipv4(17, &udp(9000, PAYLOAD)), ipv6(17, &udp(9000, PAYLOAD))] {
        for (link, frame) in on_other_links(&ip) {
            assert_eq!(payloads(&read(pcap(link, [frame]))), [(1, PAYLOAD)], "link {link}");
        }
    }
}

#[test]
fn each_reported_case_holds_its_keyword_once() {
    for entry in Path::new("tests/cases/captures").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let bytes = std::fs::read(&path).unwrap();
        assert_eq!(detect_file(&bytes), TextFormat::Capture);
        let capture = read(bytes).with_streams();
        let each = payloads(&capture).into_iter().flat_map(|(_, bytes)| bytes.windows(7).enumerate());
        let starts: Vec<usize> = each.filter(|(_, window)| window == b"/secret").map(|(start, _)| start).collect();
        assert_eq!((starts, &capture.warnings[..]), (vec![5], &[][..]), "{}", path.display());
    }
}

#[test]
fn other_traffic_on_a_tunnels_port_is_scanned_as_it_is() {
    let lookalike = [&[8, 0, 0, 0, 0, 0, 1, 0][..], PAYLOAD].concat();
    for (port, payload) in [(4789, PAYLOAD), (4789, &lookalike), (6081, &lookalike), (2152, PAYLOAD), (4754, PAYLOAD)] {
        assert_eq!(payloads(&read(pcap(101, [ipv4(17, &udp(port, payload))]))), [(1, payload)], "port {port}");
    }
}

#[test]
fn every_packet_that_is_not_scanned_has_its_reason() {
    let whole = ipv4(17, &udp(9000, PAYLOAD));
    let nested = |depth| (0..depth).fold(whole.clone(), |ip, _| tunnelled(0, 0, false, &ip));
    let packets = [
        ipv4(6, &tcp(1, 1, SYN, b"")),
        ipv4(50, PAYLOAD),
        ipv4(89, PAYLOAD),
        whole[..24].into(),
        ipv4_fragment(17, 5, 1, &[0; 16]),
        nested(NESTING + 1),
        nested(NESTING),
        whole[..40].into(),
    ];
    let frames = packets.iter().map(|ip| framed(0, ip)).chain([ethernet(0x0806, &[0; 28]), ethernet(0x88cc, &[0; 28])]);
    let capture = read(pcap(1, frames));
    assert_eq!(payloads(&capture), [(7, PAYLOAD), (8, &PAYLOAD[..12])]);
    assert_eq!(
        capture.account().to_string(),
        "10 packets read: 2 scanned, 8 not (no payload: 1; ARP: 1; not IP: 1; IP protocol 89 (OSPFIGP): 1; encrypted or \
         compressed: 1; damaged or cut-off header: 1; fragment of an incomplete datagram: 1; past the limit of nested \
         tunnels: 1)"
    );
    assert_eq!(capture.warnings.len(), 5);
    assert!(
        capture.warnings[3].ends_with("which is 32") && capture.warnings[4].contains("only the start of 1 payload")
    );
    assert_eq!(skipped(&read(pcap(147, [whole]))), [(Skip::UnknownLink(147), 1)]);
}

#[test]
fn sctp_gives_each_data_chunk_and_streams_join_a_message() {
    let first = sctp(&[(3, 0, 0, b""), (0, 3, 7, b"one"), (0, 2, 8, b"/sec")]);
    let last = sctp(&[(0, 1, 9, b"ret")]);
    let capture = read(pcap(101, [&last, &first, &last, &sctp(&[(3, 0, 0, b"")])].map(|packet| ipv4(132, packet))));
    assert_eq!(payloads(&capture), [(1, &b"ret"[..]), (2, b"one"), (2, b"/sec"), (3, b"ret")]);
    assert_eq!(capture.packets[0].describe(), "SCTP 10.0.0.1:40000 → 10.0.0.2:9000");
    let streams = capture.with_streams();
    assert_eq!(payloads(&streams), [(2, &b"one"[..]), (2, b"/secret")]);
    assert_eq!(skipped(&streams), [(Skip::NoPayload, 1), (Skip::Resent, 1)]);
}

#[test]
fn fragments_within_fragments_name_the_packet_of_each_byte() {
    let datagram = udp(9000, PAYLOAD);
    let inner = [ipv4_fragment(17, 1, 1, &datagram[..24]), ipv4_fragment(17, 1, 24, &datagram[24..])];
    let outer = (2..)
        .zip(&inner)
        .flat_map(|(id, ip)| [ipv6_fragment(4, id, 32, &ip[32..]), ipv6_fragment(4, id, 1, &ip[..32])]);
    let capture = read(pcap(101, outer));
    assert_eq!((payloads(&capture), capture.account().scanned), (vec![(4, PAYLOAD)], 4));
    assert_eq!(capture.pieces(&capture.packets[0]), [(0, 2), (4, 1), (16, 4), (28, 3)]);
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn packed_captures_are_opened_and_what_is_left_out_is_named() {
    let file = pcap(101, [ipv4(17, &udp(9000, PAYLOAD))]);
    let mut tar = tar::Builder::new(Vec::new());
    let mut header = tar::Header::new_ustar();
    header.set_size(file.len() as u64);
    tar.append_data(&mut header, "day/a.pcap", &file[..]).unwrap();
    let several = zip(&[("README", b"notes"), ("__MACOSX/._a", b"x"), ("a.cap", &file), ("b.pcap.gz", &gzip(&file))]);
    for (packed, count) in [(gzip(&file), 1), (gzip(&tar.into_inner().unwrap()), 1), (several.clone(), 2)] {
        assert_eq!(detect_file(&packed), TextFormat::Capture);
        assert_eq!(read(packed).payload_bytes(), count * PAYLOAD.len());
    }
    let capture = read(several);
    assert_eq!(capture.warnings, ["1 file with no capture left out: README"]);
    assert_eq!(capture.in_file(2), Some(("b.pcap.gz", 1)));

    let cut = &zip(&[("a.pcap", &file)])[..170];
    assert_eq!(detect_file(cut), TextFormat::Capture);
    let refusal = read_captures([("day.zip".into(), cut.into())]).unwrap_err().to_string();
    assert!(refusal.starts_with("day.zip cannot be read: the archive is damaged"), "{refusal}");
    let no_capture = zip(&[("README", b"notes")]);
    assert_eq!(detect_file(&no_capture), TextFormat::Plain);
    assert!(packing_caveat(&no_capture).is_some() && packing_caveat(PAYLOAD).is_none());
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Two datagrams interleave, and later fragments overlap earlier ones with other bytes.
    #[test]
    fn fragments_in_any_order_give_the_first_copy_of_each_byte(
        cuts in vec((0..2u16, 0..6usize, 1..4usize), 0..8),
        order in Just((0..12usize).collect::<Vec<_>>()).prop_shuffle(),
        is_v6: bool,
    ) {
        let every = order.iter().map(|&place| (place as u16 / 6, place % 6, 1));
        let mut models = [[None; 48]; 2];
        let mut frames = Vec::new();
        let mut expected = Vec::new();
        for (id, first, count) in cuts.into_iter().chain(every) {
            let model = &mut models[usize::from(id)];
            if model.iter().all(Option::is_some) {
                continue;
            }
            let number = frames.len() + 1;
            let span = 8 * first..48.min(8 * (first + count));
            let bytes = &udp(9000, &[number as u8; 40])[span.clone()];
            let place = span.start + usize::from(span.end < 48);
            frames.push(if is_v6 { ipv6_fragment(17, id, place, bytes) } else { ipv4_fragment(17, id, place, bytes) });
            model[span].iter_mut().for_each(|byte| _ = byte.get_or_insert(number as u8));
            expected.extend(model[..].iter().copied().collect::<Option<Vec<u8>>>().map(|whole| (number, whole[8..].to_vec())));
        }
        let capture = read(pcap(101, &frames));
        prop_assert_eq!(payloads(&capture), expected.iter().map(|(number, bytes)| (*number, &bytes[..])).collect::<Vec<_>>());
        for packet in &capture.packets {
            let numbers: Vec<u8> = (1..=40).map(|end| capture.number_at(packet, end) as u8).collect();
            prop_assert_eq!(&numbers, capture.payload(packet));
        }
    }
}

/// Mutates frames of every kind, and checks that each packet is still accounted for and each payload readable.
/// `ACSCOPE_FUZZ_ROUNDS` makes it run longer.
#[test]
fn no_damage_loses_a_packet_or_panics() {
    let mut seeds = nested_frames();
    let datagram = tunnelled(8, 3, false, &ipv4(132, &sctp(&[(0, 2, 1, PAYLOAD), (64, 0, 2, PAYLOAD)])));
    seeds.extend((0..40).map(|place| {
        framed(0, &ipv6_fragment(4, 1, place % 4 * 48 + usize::from(place % 4 < 3), &datagram[place % 4 * 48..][..48]))
    }));
    seeds.extend((0..40).map(|way| framed(way, &datagram)));
    let links = on_other_links(&datagram);
    let mut random = Random::new(2010);
    for round in 0..std::env::var("ACSCOPE_FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap()) {
        let (link, other) = &links[round % links.len()];
        let is_ethernet = round % 4 > 0;
        let frames = (0..30).map(|_| {
            let mut frame = if is_ethernet { random.pick(&seeds).unwrap() } else { other.clone() };
            for _ in 0..random.below(4) {
                let at = random.below(frame.len());
                frame[at] = random.pick(&[0, 1, 4, 6, 17, 44, 47, 0x80, 0xff, frame[at] ^ 1 << (round % 8)]).unwrap();
            }
            frame.truncate(random.below(4 * frame.len()));
            frame
        });
        let capture = read(pcap(if is_ethernet { 1 } else { *link }, frames)).with_streams();
        assert_eq!(capture.packet_count, 30);
        assert!(
            capture
                .packets
                .iter()
                .all(|packet| (1..=30).contains(&capture.number_at(packet, capture.payload(packet).len())))
        );
    }
}

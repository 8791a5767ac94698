//! Real rule sets and captures, against counts made by independent readers.

mod support;

use acscope_engines::header::Transport;
use acscope_input::text::{Text, detect_file, read_text};
use acscope_input::{Dialect, Options, Severity};
use support::{corpus, corpus_rules};

#[test]
fn rule_sets_are_counted_exactly() {
    for (folder, dialect, expected) in [
        ("snort-2005", Dialect::Snort2, [3107, 5919, 93, 1976, 2430, 35_732, 122, 1161]),
        ("snort3-community", Dialect::Snort3, [4004, 7394, 400, 3277, 4759, 75_777, 214, 1073]),
    ] {
        let Some(parsed) = corpus_rules(folder, &Options::default()) else { return };
        let errors: Vec<_> = parsed.diagnostics.iter().filter(|one| one.severity == Severity::Error).collect();
        assert!(errors.is_empty(), "{errors:#?}");
        let counts = parsed.counts();
        let keywords = &parsed.keywords;
        let sizes = [keywords.len(), keywords.characters() as usize, keywords.longest(), counts.pcre];
        assert_eq!(
            [[counts.rules, counts.contents, counts.negated, counts.nocase], sizes].concat(),
            expected,
            "{folder}"
        );
        assert_eq!(parsed.files.iter().max_by_key(|file| file.rules).unwrap().dialect, Some(dialect));
    }
}

#[test]
fn some_community_rules_have_no_fast_pattern() {
    let Some(parsed) = corpus_rules("snort3-community", &Options::default()) else { return };
    assert_eq!(parsed.rules.iter().filter(|rule| rule.searched.is_empty()).count(), 111);
}

#[test]
fn captures_are_counted_as_tshark_counts_them() {
    let Some(folder) = corpus("captures") else { return };
    for (name, expected) in [
        ("ftp-ethernet.pcap", (29, 13, 259)),
        ("ftp-ethernet.pcapng", (29, 13, 259)),
        ("http-loopback.pcap", (14, 3, 638)),
        ("dns-raw-ip.pcap", (2, 2, 230)),
        ("ipv6.pcap", (7, 1, 149)),
        ("smb-linux-cooked.pcap", (22, 11, 1663)),
        ("linux-cooked-v2.pcap", (5, 1, 82)),
        ("nfs-big-endian.pcap", (128, 128, 17_440)),
    ] {
        let bytes = std::fs::read(folder.join(name)).unwrap();
        let format = detect_file(&bytes);
        let Ok(Text::Capture(capture)) = read_text(bytes, format) else { panic!("{name} is not read as a capture") };
        assert!(capture.packets.iter().all(|packet| !matches!(packet.header.transport, Transport::Icmp { .. })));
        assert_eq!((capture.packet_count, capture.packets.len(), capture.payload_bytes()), expected, "{name}");
        assert_eq!(capture.warnings, [""; 0]);
    }
}

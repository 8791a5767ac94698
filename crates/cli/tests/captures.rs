//! Captures on the command line.

#[path = "../../input/tests/support/packets.rs"]
mod packets;
mod support;

use packets::{ACK, SYN, ipv4, pcap, tcp};
use serde_json::{Value, json};
use support::Folder;

/// `she` lies across the second packet and the fourth, which the third has overtaken.
fn folder() -> Folder {
    let folder = Folder::with(&[]);
    let segments = [tcp(1, 9, SYN, b""), tcp(1, 10, ACK, b"us"), tcp(1, 14, ACK, b"rs"), tcp(1, 12, ACK, b"he")];
    let frames = segments.map(|segment| ipv4(6, &segment));
    let path = folder.0.path();
    std::fs::write(path.join("flow.pcap"), pcap(101, &frames)).unwrap();
    std::fs::create_dir_all(path.join("day/later")).unwrap();
    std::fs::write(path.join("day/a.pcap"), pcap(101, &frames[..2])).unwrap();
    std::fs::write(path.join("day/later/b.pcap"), pcap(101, &frames[2..])).unwrap();
    std::fs::write(path.join("day/notes.txt"), "she").unwrap();
    folder
}

fn scan(folder: &Folder, options: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("scan words --json {options}")).out).unwrap()
}

#[test]
fn streams_find_what_the_default_says_they_would() {
    let folder = folder();
    for design in acscope_engines::comparable_designs().map(|design| design.id) {
        let alone = scan(&folder, &format!("--text flow.pcap --design {design}"));
        assert_eq!((&alone["matches"], &alone["streams_would_add"]), (&json!([[0, 0, 2, 4]]), &json!(2)), "{design}");
        assert_eq!(alone["packets"], json!({"read": 4, "scanned": 3, "skipped": {"no payload": 1}}));
        let whole = scan(&folder, &format!("--text flow.pcap --design {design} --streams"));
        assert_eq!(whole["matches"], json!([[1, 1, 4, 4], [0, 2, 4, 4], [3, 2, 6, 3]]), "{design}");
    }
    assert_eq!(scan(&folder, "--text flow.pcap --streams --count")["count"], 3);
    let patterns = scan(&folder, "--text flow.pcap --streams --design regex");
    assert_eq!((&patterns["matches"][2], &patterns["packets"]["read"]), (&json!([3, 6, 3]), &json!(4)));
    let printed = folder.run("scan words --text flow.pcap").out;
    assert!(
        printed.ends_with("would add 2 matches across packets.\n4 packets read: 3 scanned, 1 not (no payload: 1).\n")
    );
}

#[test]
fn several_captures_or_a_folder_are_one_text() {
    let folder = folder();
    let one = scan(&folder, "--text flow.pcap --streams");
    for texts in ["--text day/a.pcap --text day/later/b.pcap", "--text day"] {
        let several = scan(&folder, &format!("{texts} --streams"));
        assert_eq!((&several["matches"], &several["files"][1]["first"]), (&one["matches"], &json!(3)));
    }
    assert!(folder.run("scan words --text day").err.contains("left out: day/notes.txt"));
}

#[test]
fn a_trace_of_a_stream_tells_what_is_saved_between_packets() {
    let said = folder().run("trace words --text flow.pcap --streams").out;
    assert!(said.contains("Packet 2 ends here. The sensor saves only the scan's state, 4 bits, and packet 4 goes on"));
    assert!(said.contains("“she” began in packet 2 and ended in packet 4"), "{said}");
}

//! The automata with which Suricata tells a flow's protocol from its first bytes. It builds them whatever the rules.

use crate::{Automaton, Config, Pattern};
use acscope_engines::Keyword;
use acscope_input::rules::Direction::{self, ToClient, ToServer};

const HTTP_METHODS: &str = "GET PUT POST HEAD TRACE OPTIONS CONNECT DELETE PATCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK \
    UNLOCK CHECKOUT UNCHECKOUT CHECKIN UPDATE LABEL REPORT MKWORKSPACE MKACTIVITY MERGE INVALID VERSION-CONTROL \
    BASELINE-CONTROL";
const SIP_METHODS: &str = "REGISTER INVITE ACK BYE CANCEL REFER PRACK SUBSCRIBE NOTIFY PUBLISH MESSAGE INFO";
const IMAP_REPLIES: &str = "OK NO BAD LIST ESEARCH STATUS FLAGS";
/// The kinds of TLS record that each side may start with, and SSL 2's hello.
const TLS_HANDSHAKE: u8 = 0x16;
const TLS_ALERT: u8 = 0x15;
const TLS_DATA: u8 = 0x17;
const SSL_HELLO: u8 = 0x01;

/// The first bytes of each protocol, for one transport and direction.
fn greetings(transport: &str, direction: Direction) -> Vec<(&'static str, Keyword)> {
    let mut all = Vec::new();
    let mut add = |protocol, nocase, bytes: &[u8]| all.push((protocol, Keyword::new(bytes, nocase)));
    match direction {
        ToServer => SIP_METHODS.split(' ').for_each(|method| add("sip", false, method.as_bytes())),
        ToClient => add("sip", false, b"SIP/2.0"),
    }
    if transport == "udp" {
        add("bittorrent-dht", false, b"d1:ad2:id20:");
        if direction == ToServer {
            add("sip", false, b"UPDATE");
            add("dcerpc", false, b"\x04\0");
        }
        return all;
    }
    add("ssh", true, b"SSH-");
    add("rfb", true, b"RFB ");
    add("dcerpc", false, b"\x05\0");
    [b"\xffSMB", b"\xfeSMB", b"\xfdSMB"].into_iter().for_each(|magic| add("smb", false, magic));
    let records: &[u8] =
        if direction == ToServer { &[SSL_HELLO, TLS_HANDSHAKE] } else { &[TLS_ALERT, TLS_HANDSHAKE, TLS_DATA] };
    for &record in records {
        (0..=3).for_each(|minor| add("tls", false, &[record, 3, minor]));
    }
    if direction == ToServer {
        for method in HTTP_METHODS.split_ascii_whitespace() {
            [' ', '\t'].into_iter().for_each(|space| add("http", true, format!("{method}{space}").as_bytes()));
        }
        add("http2", true, b"PRI * HTTP/2.0\r\n");
        add("tls", false, &[SSL_HELLO, 0, 2]);
        add("imap", true, b" CAPABILITY");
        add("ftp", false, b"USER ");
        ["FEAT", "PASS ", "PORT "].into_iter().for_each(|command| add("ftp", true, command.as_bytes()));
        ["EHLO", "HELO", "QUIT"].into_iter().for_each(|command| add("smtp", true, command.as_bytes()));
    } else {
        ["0.9", "1.0", "1.1"].into_iter().for_each(|version| add("http", true, format!("HTTP/{version}").as_bytes()));
        IMAP_REPLIES.split(' ').for_each(|reply| add("imap", true, format!("* {reply} ").as_bytes()));
        add("ftp", true, b"220 (");
    }
    all
}

pub(super) fn automata(config: &Config) -> impl Iterator<Item = Automaton> {
    let sides =
        ["tcp", "udp"].into_iter().flat_map(|transport| Direction::BOTH.map(|direction| (transport, direction)));
    let automata = sides.map(|(transport, direction)| {
        let detected = greetings(transport, direction).into_iter().filter(|(protocol, _)| config.detects(protocol));
        Automaton {
            own_patterns: detected.map(|(_, keyword)| Pattern { keyword, limits: [0, 0] }).collect(),
            ..Automaton::new(transport, "protocol detection", direction.label().into(), Vec::new())
        }
    });
    automata.filter(|automaton| !automaton.own_patterns.is_empty())
}

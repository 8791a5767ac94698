//! A capture's packets: the one on the tape, and the list with its filter.

use super::lists::page;
use super::match_counts::MatchCounts;
use super::protocol::{Line, ListQuery, Listing, PacketFilter, PacketReport, Target, Tone};
use super::rule_set::RuleSet;
use super::search::Search;
use super::session::Session;
use super::stage::Stage;
use super::text::{Scanned, payload_id};
use acscope_engines::header::Transport;
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_engines::{KeywordId, Keywords};
use acscope_figures::words::spell;
use acscope_input::text::{Capture, Packet, Protocol};
use std::net::{IpAddr, SocketAddr};

/// Its two ends, and where it lies in its stream and its file.
fn header(capture: &Capture, packet: &Packet) -> String {
    let mut words = packet.describe();
    let pieces = capture.pieces(packet).len();
    if pieces > 1 {
        words += &format!(", in {}", counted(pieces, if capture.is_stream(packet) { "packet" } else { "fragment" }));
    }
    if packet.offset > 0 {
        words += &format!(", from byte {} of its stream", grouped(packet.offset));
    }
    if let Some((file, number)) = capture.in_file(packet.number) {
        words += &format!(", number {} in {file}", grouped(number));
    }
    words
}

pub fn report(stage: &Stage, step: u64, capture: &Capture, counts: &MatchCounts) -> Option<PacketReport> {
    let timeline = stage.player.timeline();
    let index = stage.payload?;
    let packet = &capture.packets[index];
    let has_matches = |&other: &usize| counts.by_packet.get(other).is_some_and(|count| count.matches > 0);
    let is_past_last = timeline.is_complete() && timeline.next_match(step).is_none();
    let is_before_first = timeline.previous_match(step).is_none();
    let next = is_past_last.then(|| (index + 1..counts.by_packet.len()).find(has_matches));
    let previous = is_before_first.then(|| (0..index).rfind(has_matches));
    Some(PacketReport {
        name: format!("{}packet {}", if capture.is_stream(packet) { "the stream from " } else { "" }, packet.number),
        header: header(capture, packet),
        next_match_in: next.flatten().map(|index| payload_id(capture, index)),
        previous_match_in: previous.flatten().map(|index| payload_id(capture, index)),
    })
}

/// One word of a filter. A packet is listed if it fits all of them.
enum Term {
    Protocol(Protocol),
    Address(IpAddr),
    Socket(SocketAddr),
    /// A port, or the keywords that are marked: a bare number may be either a port or a sid.
    PortOrKeywords(Option<u16>, Vec<bool>),
}

fn ends(packet: &Packet) -> [(IpAddr, Option<u16>); 2] {
    let header = packet.header;
    match header.transport {
        Transport::Tcp { source, destination } | Transport::Udp { source, destination } => {
            [(header.source, Some(source)), (header.destination, Some(destination))]
        }
        _ => [(header.source, None), (header.destination, None)],
    }
}

impl Term {
    fn fits(&self, packet: &Packet, keywords: &[KeywordId]) -> bool {
        match self {
            Self::Protocol(protocol) => packet.protocol == *protocol,
            Self::Address(address) => ends(packet).iter().any(|end| end.0 == *address),
            Self::Socket(socket) => ends(packet).contains(&(socket.ip(), Some(socket.port()))),
            Self::PortOrKeywords(port, marked) => {
                port.is_some() && ends(packet).iter().any(|end| end.1 == *port)
                    || keywords.iter().any(|id| marked.get(id.index()) == Some(&true))
            }
        }
    }
}

/// The words that are no address, number or protocol together name keywords, as in the keyword list.
fn terms(typed: &str, rules: &RuleSet, set: &Keywords) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut phrase = Vec::new();
    let mut words = typed.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let next_port = words.peek().and_then(|next| next.parse().ok());
        terms.push(match &*word.to_ascii_lowercase() {
            "tcp" => Term::Protocol(Protocol::Tcp),
            "udp" => Term::Protocol(Protocol::Udp),
            "icmp" => Term::Protocol(Protocol::Icmp),
            "sctp" => Term::Protocol(Protocol::Sctp),
            "port" if next_port.is_some() => {
                words.next();
                Term::PortOrKeywords(next_port, Vec::new())
            }
            _ if phrase.is_empty() && word.parse::<u64>().is_ok() => {
                let search = Search::new(word);
                let marked = set.ids().map(|id| search.names_rule_of(rules, set, id));
                Term::PortOrKeywords(word.parse().ok(), marked.collect())
            }
            _ => match word.parse().map(Term::Address).or_else(|_| word.parse().map(Term::Socket)) {
                Ok(term) => term,
                Err(_) => {
                    phrase.push(word);
                    continue;
                }
            },
        });
    }
    if !phrase.is_empty() {
        let phrase = phrase.join(" ");
        let search = Search::new(&phrase);
        terms.push(Term::PortOrKeywords(None, set.ids().map(|id| search.finds(rules, set, id)).collect()));
    }
    terms
}

pub fn list(session: &Session, stage: &Stage, filter: &PacketFilter, query: &ListQuery) -> Option<Listing> {
    let Ok(Scanned::Capture(capture)) = &session.text else { return None };
    let counts = session.match_counts.as_ref()?;
    let terms = terms(&filter.search, session.rules.as_ref().ok()?, stage.player.timeline().engine().keywords());
    let matches = |index: usize| counts.by_packet.get(index).map(|packet| packet.matches);
    let is_listed = |&index: &usize| {
        (!filter.only_matching || matches(index) > Some(0))
            && terms.iter().all(|term| term.fits(&capture.packets[index], counts.keywords_in(index)))
    };
    let listed: Vec<usize> = (0..capture.packets.len()).filter(is_listed).collect();
    let current = stage.payload.and_then(|index| listed.binary_search(&index).ok());
    let columns = [if capture.has_streams() { "from packet" } else { "packet" }, "bytes", "matches"];
    let (mut listing, numbers) = page(&columns, listed.len() as u64, current.map(|line| line as u64), query);
    let most = listed.iter().filter_map(|&index| matches(index)).max().unwrap_or(0).max(1);
    for &index in &listed[numbers.start as usize..numbers.end as usize] {
        let packet = &capture.packets[index];
        let payload = capture.payload(packet);
        listing.lines.push(Line {
            cells: vec![
                format!("{} {}", packet.number, spell(payload, 24)),
                grouped(payload.len()),
                matches(index).map_or("…".into(), grouped),
            ],
            details: vec![format!("{}, {}", header(capture, packet), byte_size(payload.len() as u64))],
            tone: if Some(index) == stage.payload { Tone::Current } else { Tone::Plain },
            share: matches(index).unwrap_or(0) as f32 / most as f32,
            target: Some(Target::Packet(payload_id(capture, index))),
            ..Line::default()
        });
    }
    let found = counted(listed.iter().filter_map(|&index| matches(index)).sum::<u64>(), "match");
    let all = counted(capture.packets.len(), "payload");
    let mut note = format!("{found} in {} of {all}.{}", grouped(listed.len()), counts.caveat());
    if counts.has_forgotten() {
        note += " There are so many matches that a filter by rule or keyword covers only the earlier packets.";
    }
    Some(Listing { note, ..listing })
}

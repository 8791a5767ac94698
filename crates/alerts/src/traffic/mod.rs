//! Traffic as a sensor meets it: connections, and in each the occasions on which it checks its rules.

mod chunks;
mod dns;
mod http;
mod occasion;
mod service;
mod tcp;
mod timeline;
mod tls;

pub(crate) use occasion::{Kinds, Lookup, Medium, Occasion, PAYLOAD, Text};
pub(crate) use service::Service;

use acscope_engines::header::{PacketHeader, Transport};
use acscope_input::Dialect;
use acscope_input::rules::Direction;
use acscope_input::text::{Capture, Datagram, Datagrams, Protocol, Segment};
use acscope_sensor::Config;
use occasion::Buffers;
use rustc_hash::FxHashMap;
use std::net::IpAddr;
use std::ops::Range;

/// A message of an application protocol, and where it lies in its stream.
struct Message<'a> {
    span: Range<usize>,
    /// The first of its buffers can be inspected once this much has come.
    head_end: usize,
    buffers: Buffers<'a>,
    /// A sensor may pass over it.
    is_doubtful: bool,
}

type Endpoint = (IpAddr, u16);

fn endpoints(header: &PacketHeader) -> [Endpoint; 2] {
    let (source, destination) = match header.transport {
        Transport::Tcp { source, destination } | Transport::Udp { source, destination } => (source, destination),
        Transport::Icmp { .. } => (0, 0),
    };
    [(header.source, source), (header.destination, destination)]
}

/// The packets between two ends.
#[derive(Debug)]
struct Connection {
    client: Endpoint,
    /// Places in [`Datagrams::list`].
    places: Vec<u32>,
    /// The sequence number of the client's SYN.
    syn: Option<u32>,
    is_closing: bool,
}

impl Connection {
    fn packets<'a>(&self, datagrams: &'a Datagrams) -> impl Iterator<Item = (Direction, &'a Datagram)> {
        self.places.iter().map(|&place| {
            let datagram = &datagrams.list[place as usize];
            (
                if endpoints(&datagram.header)[0] == self.client { Direction::ToServer } else { Direction::ToClient },
                datagram,
            )
        })
    }
}

/// What rules are checked on: a capture, or one text that stands for a packet.
#[derive(Debug)]
pub struct Traffic {
    datagrams: Datagrams,
    connections: Vec<Connection>,
    /// The capture's frames, those with no IP packet too.
    frames: usize,
    typed: Option<Vec<u8>>,
    is_snort: bool,
    follows_midstream: bool,
}

impl Traffic {
    /// Sorts a capture's packets into connections, as the configured sensor does.
    pub fn of_capture(capture: &Capture, config: &Config) -> Self {
        let mut traffic = Self {
            datagrams: capture.datagrams(),
            frames: capture.packet_count,
            typed: None,
            ..Self::of_text(&[], config)
        };
        let mut open = FxHashMap::<_, usize>::default();
        for (place, datagram) in (0..).zip(&traffic.datagrams.list) {
            let [from, to] = endpoints(&datagram.header);
            let key = (from.min(to), from.max(to), datagram.network, datagram.protocol.map(|protocol| protocol as u8));
            let segment = datagram.segment;
            let syn = (segment.has(Segment::SYN) && !segment.has(Segment::ACK)).then_some(segment.sequence);
            let goes_on =
                |known: &Connection| syn.is_none() || syn == known.syn || known.syn.is_some() && !known.is_closing;
            let number = match open.get(&key) {
                Some(&number) if goes_on(&traffic.connections[number]) => number,
                _ => {
                    let client = if traffic.is_from_server(datagram) { to } else { from };
                    traffic.connections.push(Connection { client, places: Vec::new(), syn, is_closing: false });
                    open.insert(key, traffic.connections.len() - 1);
                    traffic.connections.len() - 1
                }
            };
            traffic.connections[number].places.push(place);
            traffic.connections[number].is_closing |= segment.has(Segment::FIN | Segment::RST);
        }
        traffic
    }

    /// A text that is taken for packet 1, with a header that fits every rule. If it is an HTTP message it has that one's
    /// buffers, and otherwise it stands for any buffer.
    pub fn of_text(text: &[u8], config: &Config) -> Self {
        let (is_snort, follows_midstream) = (config.dialect() == Dialect::Snort3, config.follows_midstream());
        Self {
            datagrams: Datagrams::default(),
            connections: Vec::new(),
            frames: 0,
            typed: Some(text.into()),
            is_snort,
            follows_midstream,
        }
    }

    /// Whether a sensor takes a flow's first packet for an answer.
    fn is_from_server(&self, datagram: &Datagram) -> bool {
        let payload = self.datagrams.payload(datagram);
        match datagram.protocol {
            Some(Protocol::Udp) => {
                endpoints(&datagram.header)[0].1 == 53 && dns::read(payload).is_some_and(|(_, is_response)| is_response)
            }
            Some(Protocol::Tcp) => {
                self.follows_midstream
                    && (datagram.segment.flags == Segment::SYN | Segment::ACK || payload.starts_with(b"HTTP/1."))
            }
            _ => false,
        }
    }

    /// Whether it is one text, and no capture.
    pub fn is_text(&self) -> bool {
        self.typed.is_some()
    }

    /// The summed length of the payloads.
    pub fn bytes(&self) -> u64 {
        let payloads = self.datagrams.list.iter().map(|datagram| self.datagrams.payload(datagram).len() as u64);
        self.typed.as_ref().map_or_else(|| payloads.sum(), |text| text.len() as u64)
    }

    /// The TCP connections that carry data, and that the sensor does not follow because it has not seen them start.
    pub fn unfollowed_connections(&self) -> usize {
        let has_data = |connection: &&Connection| {
            connection
                .packets(&self.datagrams)
                .any(|(_, one)| one.protocol == Some(Protocol::Tcp) && !self.datagrams.payload(one).is_empty())
        };
        self.connections
            .iter()
            .filter(|connection| connection.syn.is_none() && !self.follows_midstream)
            .filter(has_data)
            .count()
    }

    pub(crate) fn connection_count(&self) -> usize {
        self.connections.len() + usize::from(self.is_text())
    }

    /// A measure of the work that a connection takes.
    pub(crate) fn weight(&self, connection: usize) -> u64 {
        let packets =
            self.connections.get(connection).into_iter().flat_map(|connection| connection.packets(&self.datagrams));
        packets.map(|(_, datagram)| 100 + self.datagrams.payload(datagram).len() as u64).sum::<u64>() + 2000
    }

    /// The connections that have the packet with this number: the innermost, then any tunnels.
    pub(crate) fn connections_of(&self, number: usize) -> Vec<usize> {
        if self.is_text() {
            return vec![0];
        }
        let [first, end] = [number, number.saturating_add(1)]
            .map(|number| self.datagrams.list.partition_point(|one| one.number < number) as u32);
        let having =
            |place| self.connections.iter().position(|connection| connection.places.binary_search(&place).is_ok());
        (first..end).rev().filter_map(having).collect()
    }

    /// Whether the frame with this number yields no IP packet: it is damaged, a waiting fragment, or of another protocol.
    pub(crate) fn is_undecoded(&self, number: usize) -> bool {
        (1..=self.frames).contains(&number)
            && self.datagrams.list.binary_search_by_key(&number, |one| one.number).is_err()
    }

    pub(crate) fn first_undecoded(&self) -> Option<usize> {
        (1..=self.frames).find(|&number| self.is_undecoded(number))
    }

    /// The first packet with a payload.
    pub fn first_payload(&self) -> usize {
        self.datagrams
            .list
            .iter()
            .find(|one| !self.datagrams.payload(one).is_empty())
            .map_or(1, |datagram| datagram.number)
    }

    /// Goes through the occasions of one connection.
    pub(crate) fn each_occasion(&self, connection: usize, visit: &mut dyn FnMut(&Occasion)) {
        match &self.typed {
            Some(text) => self.each_of_text(text, visit),
            None => timeline::each_occasion(self, &self.connections[connection], visit),
        }
    }

    fn each_of_text(&self, text: &[u8], visit: &mut dyn FnMut(&Occasion)) {
        let packet = Occasion {
            kinds: Kinds::of(|medium| medium != Medium::Message, |_| true),
            direction: None,
            header: None,
            protocol: None,
            service: Service::Unsure,
            is_established: true,
            datagram: None,
            packet: 1,
            times: [1; 2],
            doubt: None,
            payload: Text::whole(text),
            pieces: (&[], 0),
            buffers: Buffers::default(),
        };
        visit(&packet);
        // People leave out the empty line that ends a head.
        let endings = ["", "\r\n", "\r\n\r\n"].map(|ending| [text, ending.as_bytes()].concat());
        let (buffers, direction, service) =
            match endings.iter().find_map(|whole| http::read_typed(whole, self.is_snort)) {
                Some((buffers, is_request)) => {
                    (buffers, Some(Direction::BOTH[usize::from(!is_request)]), Service::Known("http1"))
                }
                None => (Buffers { is_stand_in: true, ..Buffers::default() }, None, Service::Unsure),
            };
        let kinds = Kinds::of(|medium| medium == Medium::Message, |one| direction.is_none_or(|own| own == one));
        visit(&Occasion { kinds, direction, service, buffers, ..packet });
    }
}

/// Whether the bytes of a buffer are worked out here, for some protocol.
pub(crate) fn is_read(buffer: &str, is_snort: bool) -> bool {
    buffer == PAYLOAD
        || http::buffer_names(is_snort).contains(&buffer)
        || !is_snort && [dns::READ, tls::READ].concat().contains(&buffer)
}

//! The occasions of one connection: its packets, the pieces of its streams, and its messages.

use super::chunks::{Chunks, Prompt};
use super::occasion::Buffers;
use super::tcp::{Opening, SURICATA_DEPTH, Side, Streams};
use super::{Connection, Kinds, Medium, Message, Occasion, Service, Text, Traffic, dns, endpoints, http, tls};
use crate::truth::Doubt;
use acscope_input::rules::Direction;
use acscope_input::text::{Datagram, Protocol};
use std::ops::Range;

const NEVER: usize = usize::MAX;

fn of_packet<'a>(traffic: &'a Traffic, direction: Direction, datagram: &'a Datagram, medium: Medium) -> Occasion<'a> {
    Occasion {
        kinds: Kinds::one(medium, direction),
        direction: Some(direction),
        header: Some(datagram.header),
        protocol: datagram.protocol,
        service: Service::None,
        is_established: false,
        datagram: Some(datagram),
        packet: datagram.number,
        times: [datagram.number; 2],
        doubt: None,
        payload: Text::whole(traffic.datagrams.payload(datagram)),
        pieces: (&[], 0),
        buffers: Buffers::default(),
    }
}

pub(super) fn each_occasion(traffic: &Traffic, connection: &Connection, visit: &mut dyn FnMut(&Occasion)) {
    let Some((_, first)) = connection.packets(&traffic.datagrams).next() else { return };
    if first.protocol == Some(Protocol::Tcp) {
        let depth = if traffic.is_snort { usize::MAX } else { SURICATA_DEPTH };
        let streams = Streams::new(connection, &traffic.datagrams, traffic.follows_midstream, depth);
        return Session::new(traffic, connection, &streams, first).each_occasion(visit);
    }
    let is_udp = first.protocol == Some(Protocol::Udp);
    let server_port = endpoints(&first.header).into_iter().find(|end| *end != connection.client).map_or(0, |end| end.1);
    let service = match () {
        () if !is_udp => Service::None,
        () if server_port == 53 && dns::read(traffic.datagrams.payload(first)).is_some() => Service::Known("dns"),
        () if server_port == 53 || connection.client.1 == 53 => Service::Unsure,
        () => Service::Other,
    };
    let mut seen = [false; 2];
    for (direction, datagram) in connection.packets(&traffic.datagrams) {
        let is_first = !std::mem::replace(&mut seen[direction as usize], true);
        let mut occasion =
            of_packet(traffic, direction, datagram, if is_udp { Medium::Udp } else { Medium::OtherPacket });
        (occasion.service, occasion.is_established) = (service, seen == [true; 2]);
        if !matches!(datagram.protocol, Some(Protocol::Udp | Protocol::Icmp)) {
            occasion.buffers.unknown.push(super::PAYLOAD);
        }
        visit(&occasion);
        let read = dns::read(&occasion.payload.bytes).filter(|_| service == Service::Known("dns") && !traffic.is_snort);
        // A response that comes from the client is one that a sensor may refuse.
        let read = read.filter(|(_, is_response)| *is_response == (direction == Direction::ToClient));
        if is_udp && (is_first || service == Service::Known("dns")) {
            (occasion.kinds, occasion.buffers) = (Kinds::one(Medium::Message, direction), read.unwrap_or_default().0);
            visit(&occasion);
        }
    }
}

/// A TCP connection with what its protocol's reader has made of it.
struct Session<'a> {
    traffic: &'a Traffic,
    connection: &'a Connection,
    streams: &'a Streams,
    service: Service,
    messages: [Vec<Message<'a>>; 2],
    /// For each side, where a sensor's parser completes something.
    ends: [Vec<usize>; 2],
    /// For each side, the position from which its bytes are not read as messages.
    unread: [usize; 2],
    /// From the first of these packets a sensor may know the protocol, and from the last it does.
    detection: Range<usize>,
    /// From this packet on, it may be another protocol.
    changes_at: usize,
    /// From the first of these packets Suricata may take it for encrypted, and from the last it searches no payload.
    encryption: Range<usize>,
}

impl<'a> Session<'a> {
    fn new(traffic: &'a Traffic, connection: &'a Connection, streams: &'a Streams, first: &Datagram) -> Self {
        let [client, server] = &streams.sides;
        let port = endpoints(&first.header).into_iter().find(|end| *end != connection.client).map_or(0, |end| end.1);
        let lacks_start = streams.sides.iter().any(|side| side.runs.first().is_some_and(|run| run.position > 0));
        let service = Some(Service::of_tcp(client.start(), server.start(), port));
        let mut session = Self {
            traffic,
            connection,
            streams,
            service: service
                .filter(|service| !lacks_start || matches!(service, Service::Known(_)))
                .unwrap_or(Service::Unsure),
            messages: Default::default(),
            ends: Default::default(),
            unread: [0; 2],
            detection: client.parsed_at(1).min(server.parsed_at(1))..client.parsed_at(client.start().len().min(8)),
            changes_at: NEVER,
            encryption: NEVER..NEVER,
        };
        session.read();
        session
    }

    fn read(&mut self) {
        let sides = &self.streams.sides;
        let starts = [sides[0].start(), sides[1].start()];
        match self.service {
            Service::Known("http1") => {
                let exchange = http::read(starts, self.traffic.is_snort);
                self.take_messages(exchange.messages);
                if !Service::has_known_method(starts[0]) {
                    // Only the response tells the protocol, and a sensor may or may not go back to the request.
                    self.detection.end = NEVER;
                    self.messages.iter_mut().flatten().for_each(|message| message.is_doubtful = true);
                }
                if exchange.is_upgraded {
                    self.changes_at = sides[1].parsed_at(self.unread[1]);
                }
            }
            Service::Known("dns") if !self.traffic.is_snort => {
                self.take_messages(starts.map(|start| dns::messages(start).collect()))
            }
            Service::Known("tls") => {
                for (own, side) in sides.iter().enumerate() {
                    let records = tls::read(side.start(), side.runs.len() <= 1);
                    let gap = (side.runs.len() > 1).then(|| side.start().len()..NEVER - 1);
                    if let Some(record) = records.encrypted.or(gap) {
                        let [first, last] = [record.start + 1, record.end].map(|position| side.parsed_at(position));
                        self.encryption = self.encryption.start.min(first)..self.encryption.end.min(last);
                    }
                    self.unread[own] = records.handshake.as_ref().map_or(0, |_| NEVER);
                    (self.messages[own], self.ends[own]) = (Vec::from_iter(records.handshake), records.ends);
                }
            }
            Service::Known("ssh") => {
                let times =
                    sides.iter().filter_map(|side| Some(side.parsed_at(tls::ssh_encrypted_from(side.start())? + 1)));
                self.encryption.start = times.min().unwrap_or(NEVER);
            }
            Service::Unsure => {
                self.encryption.start = self.first_record().map_or(NEVER, |position| sides[0].parsed_at(position))
            }
            _ => {}
        }
        // STARTTLS and its kin.
        if let Some(position) =
            self.first_record().filter(|_| matches!(self.service, Service::Known("smtp" | "ftp" | "pop3" | "http1")))
        {
            let is_in_message = position < self.unread[0];
            self.changes_at = self.changes_at.min(if is_in_message { NEVER } else { sides[0].inspected_at(position) });
        }
        self.encryption.start = self.encryption.start.min(self.changes_at);
    }

    /// Where the client first starts a packet as TLS or SSH does.
    fn first_record(&self) -> Option<usize> {
        self.streams.sides[0].runs.iter().find_map(|run| {
            let is_record = |offset: &usize| {
                matches!(run.bytes[*offset..], [0x14..=0x17, 3, 0..=4, ..] | [b'S', b'S', b'H', b'-', ..])
            };
            Some(run.position + run.pieces.iter().map(|piece| piece.0).find(is_record)?)
        })
    }

    fn take_messages(&mut self, messages: [Vec<Message<'a>>; 2]) {
        self.ends = messages.each_ref().map(|messages| messages.iter().map(|message| message.span.end).collect());
        self.unread = self.ends.each_ref().map(|ends| ends.last().copied().unwrap_or(0));
        self.messages = messages;
    }

    fn service_at(&self, [earliest, latest]: [usize; 2]) -> Service {
        match self.service {
            _ if latest >= self.changes_at => Service::Unsure,
            _ if self.traffic.is_snort || earliest >= self.detection.end => self.service,
            _ if latest < self.detection.start => Service::None,
            Service::Known(_) => Service::Unsure,
            other => other,
        }
    }

    /// Settles what depends on the time, and visits it unless it is past searching.
    fn visit(&self, mut occasion: Occasion, visit: &mut dyn FnMut(&Occasion)) {
        let [earliest, latest] = occasion.times;
        if !occasion.kinds.has_medium(Medium::Message) {
            occasion.service = self.service_at(occasion.times);
            if earliest >= self.encryption.end && !self.traffic.is_snort {
                occasion.buffers.is_encrypted = true;
            } else if latest >= self.encryption.start && !occasion.payload.bytes.is_empty() {
                occasion.doubt = Some(Doubt::Encrypted);
            }
        }
        if self.streams.opening == Opening::Odd || occasion.packet > self.streams.broken_at {
            occasion.doubt = Some(Doubt::Connection);
        }
        visit(&occasion);
    }

    fn each_occasion(mut self, visit: &mut dyn FnMut(&Occasion)) {
        let mut templates = [None, None];
        let mut has_strayed = [false; 2];
        for (direction, datagram) in self.connection.packets(&self.traffic.datagrams) {
            let side = &self.streams.sides[direction as usize];
            let is_established = match self.streams.opening {
                Opening::Handshake(number) => datagram.number >= number,
                other => other == Opening::Odd,
            };
            let position = side
                .position(datagram.segment.sequence)
                .filter(|&position| self.traffic.is_snort || position < SURICATA_DEPTH);
            let is_in_stream = is_established
                && position.is_some()
                && datagram.number < self.streams.broken_at
                && self.streams.opening != Opening::Odd;
            let medium = if is_in_stream { Medium::StreamSegment } else { Medium::LoneSegment };
            let occasion = Occasion { is_established, ..of_packet(self.traffic, direction, datagram, medium) };
            templates[direction as usize].get_or_insert_with(|| Occasion {
                datagram: None,
                is_established: true,
                ..occasion.clone()
            });
            let is_astray = self.streams.opening == Opening::Odd || datagram.number > self.streams.broken_at;
            if is_astray
                && self.streams.is_ambiguous
                && !occasion.payload.bytes.is_empty()
                && !std::mem::replace(&mut has_strayed[direction as usize], true)
            {
                // A sensor may put these bytes together otherwise, and find any message in them.
                let buffers = Buffers { unknown: vec![super::PAYLOAD], ..Buffers::default() };
                let kinds = Kinds::one(Medium::Message, direction);
                let service = if self.streams.opening == Opening::Odd { Service::Unsure } else { self.service };
                self.visit(Occasion { kinds, service, buffers, ..occasion.clone() }, visit);
            }
            self.visit(occasion, visit);
        }
        for (direction, template) in Direction::BOTH.into_iter().zip(templates) {
            let Some(template) = template else { continue };
            let side = &self.streams.sides[direction as usize];
            self.each_piece(side, Occasion { kinds: Kinds::one(Medium::Stream, direction), ..template.clone() }, visit);
            let messages = std::mem::take(&mut self.messages[direction as usize]);
            self.each_message(
                side,
                messages,
                Occasion { kinds: Kinds::one(Medium::Message, direction), service: self.service, ..template },
                visit,
            );
        }
    }

    fn each_piece(&self, side: &Side, template: Occasion, visit: &mut dyn FnMut(&Occasion)) {
        let own = usize::from(template.direction == Some(Direction::ToClient));
        let is_snorts_own = self.traffic.is_snort && !matches!(self.service, Service::Other | Service::Known("ftp"));
        // Snort's inspector for the protocol decides what the payload is, and whether it is searched.
        let template = Occasion { doubt: is_snorts_own.then_some(Doubt::Protocol), ..template };
        for run in &side.runs {
            let prompt = match self.service {
                Service::Known("http1" | "dns" | "tls") if self.unread[own] >= run.position + run.bytes.len() => {
                    Prompt::Messages(&self.ends[own])
                }
                Service::Known("smtp" | "ftp" | "pop3") => Prompt::Lines,
                Service::Other => Prompt::Turns,
                _ => Prompt::Anything,
            };
            let chunks = if self.traffic.is_snort {
                Chunks::of_snort(side, run, &prompt)
            } else {
                Chunks::of_suricata(side, run, &prompt)
            };
            for (payload, start, times) in
                chunks.pieces().take_while(|(.., times)| times[0] < self.encryption.end || self.traffic.is_snort)
            {
                let mut occasion = Occasion { payload, times, pieces: (&run.pieces, start), ..template.clone() };
                occasion.packet = occasion.packet_at(occasion.payload.certain.end);
                self.visit(occasion, visit);
            }
        }
    }

    fn each_message(&self, side: &Side, messages: Vec<Message>, template: Occasion, visit: &mut dyn FnMut(&Occasion)) {
        let direction = template.direction.unwrap_or(Direction::ToServer);
        for (Message { span, head_end, buffers, is_doubtful }, run) in
            messages.into_iter().zip(side.runs.first().into_iter().cycle())
        {
            // A rule that also searches the payload sees the piece of the stream that is searched at the same time.
            let certain = if side.inspected_at(head_end) == side.inspected_at(span.end) && span.len() < 2000 {
                span.len()
            } else {
                0
            };
            let payload = Text { bytes: run.bytes[span.clone()].into(), certain: 0..certain, cuts: None };
            let time =
                |position| if self.traffic.is_snort { side.parsed_at(position) } else { side.inspected_at(position) };
            let doubt = is_doubtful.then_some(Doubt::Protocol);
            let mut occasion = Occasion {
                payload,
                buffers,
                doubt,
                times: [head_end, span.end].map(time),
                pieces: (&run.pieces, span.start),
                ..template.clone()
            };
            occasion.packet = occasion.packet_at(head_end - span.start);
            if self.traffic.is_snort {
                occasion.take_body_for_payload();
                self.visit(Occasion { kinds: Kinds::one(Medium::Stream, direction), ..occasion.clone() }, visit);
            }
            self.visit(occasion, visit);
        }
        let unread = self.unread[direction as usize];
        let Some(run) = side.runs.iter().find(|run| run.position + run.bytes.len() > unread) else { return };
        let start = unread.saturating_sub(run.position);
        let buffers = Buffers { unknown: vec![super::PAYLOAD], ..Buffers::default() };
        let service = if self.changes_at == NEVER { self.service } else { Service::Unsure };
        let times = [side.parsed_at(run.position + start + 1), side.end];
        let mut occasion = Occasion {
            payload: Text::whole(&run.bytes[start..]),
            buffers,
            service,
            times,
            pieces: (&run.pieces, start),
            ..template
        };
        occasion.packet = occasion.packet_at(1);
        if self.connection.syn.is_none() && !matches!(service, Service::Known(_)) {
            // Without a handshake it is the protocol that tells a sensor which end is the client.
            (occasion.kinds, occasion.direction) = (Kinds::of(|medium| medium == Medium::Message, |_| true), None);
        }
        if self.traffic.is_snort && self.service == Service::Known("http1") {
            self.visit(Occasion { kinds: Kinds::one(Medium::Stream, direction), ..occasion.clone() }, visit);
        }
        self.visit(occasion, visit);
    }
}

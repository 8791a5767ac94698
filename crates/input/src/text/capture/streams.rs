//! Each flow's payloads in the order of their sequence numbers.

use super::coverage::{Coverage, Piece};
use super::{Capture, Packet, Protocol, Skip};
use acscope_engines::print::counted;

/// A stretch of a stream with no gap, or an SCTP message.
pub struct Run {
    /// The position of its first byte.
    pub position: i64,
    pub pieces: Vec<Piece>,
}

/// One flow, put in order.
pub struct Flow<'a> {
    /// Its payloads, as they came.
    pub packets: Vec<&'a Packet>,
    pub runs: Vec<Run>,
    /// The packets that brought nothing new.
    resent: usize,
}

fn piece(packet: &Packet) -> Piece {
    Piece { bytes: packet.payload.clone(), number: packet.number }
}

pub fn position(packet: &Packet) -> i64 {
    packet.sequence.map_or(0, |sequence| sequence.position)
}

impl<'a> Flow<'a> {
    fn of_tcp(packets: Vec<&'a Packet>, origin: Option<i64>) -> Self {
        let mut coverage = Coverage::default();
        let mut resent = 0;
        for packet in &packets {
            let mut piece = piece(packet);
            // A keep-alive repeats the byte before the next, which at the start of a stream is none of its own.
            let is_early = piece.bytes.len() == 1 && origin == Some(position(packet) + 1);
            piece.bytes.start += usize::from(is_early);
            if !coverage.add(position(packet), piece) {
                resent += packet.weight as usize;
            }
        }
        let mut runs: Vec<Run> = Vec::new();
        let mut end = None;
        for (position, piece) in coverage.into_pieces() {
            let follows = end.replace(position + piece.bytes.len() as i64) == Some(position);
            match runs.last_mut().filter(|_| follows) {
                Some(run) => run.pieces.push(piece),
                None => runs.push(Run { position, pieces: vec![piece] }),
            }
        }
        Self { packets, runs, resent }
    }

    fn of_sctp(packets: Vec<&'a Packet>) -> Self {
        let mut ordered = packets.clone();
        ordered.sort_by_key(|packet| position(packet));
        ordered.dedup_by_key(|packet| position(packet));
        let mut new: Vec<usize> = ordered.iter().map(|packet| packet.number).collect();
        new.sort_unstable();
        let resent = packets.iter().filter(|packet| new.binary_search(&packet.number).is_err());
        let resent = resent.map(|packet| packet.weight as usize).sum();
        let continues = |before: &&Packet, packet: &&Packet| {
            packet.sequence.is_some_and(|sequence| sequence.continues && sequence.position == position(before) + 1)
        };
        let run = |chunks: &[&Packet]| Run { position: 0, pieces: chunks.iter().map(|chunk| piece(chunk)).collect() };
        Self { runs: ordered.chunk_by(continues).map(run).collect(), packets, resent }
    }
}

impl Capture {
    /// The places of the payloads that belong to a flow, flow by flow.
    pub(super) fn by_flow(&self) -> Vec<(u32, u32)> {
        let flows = (0..).zip(&self.packets).filter_map(|(place, packet)| Some((packet.sequence?.flow, place)));
        let mut places: Vec<(u32, u32)> = flows.collect();
        places.sort_by_key(|&(flow, _)| flow);
        places
    }

    /// The flow of some of [`Capture::by_flow`].
    pub(super) fn flow(&self, places: &[(u32, u32)]) -> Flow<'_> {
        let packets: Vec<&Packet> = places.iter().map(|&(_, place)| &self.packets[place as usize]).collect();
        match packets[0].protocol {
            Protocol::Tcp => Flow::of_tcp(packets, self.origins[places[0].0 as usize]),
            _ => Flow::of_sctp(packets),
        }
    }

    /// The same capture with each direction of a TCP connection, and each SCTP message, as one text. A resent byte
    /// counts once, its first copy wins, and after a gap a new text begins.
    pub fn with_streams(&self) -> Self {
        if self.has_streams {
            return self.clone();
        }
        let mut whole = Self {
            packet_count: self.packet_count,
            packets: self.packets.iter().filter(|packet| packet.sequence.is_none()).cloned().collect(),
            warnings: self.warnings.clone(),
            files: self.files.clone(),
            account: self.account.clone(),
            has_streams: true,
            store: self.store.clone(),
            origins: Vec::new(),
        };
        let mut gaps = 0;
        for places in self.by_flow().chunk_by(|one, other| one.0 == other.0) {
            let Flow { packets, runs, resent } = self.flow(places);
            whole.account.scanned -= resent;
            whole.account.skip(Skip::Resent, resent);
            let Some(lowest) = runs.first().map(|run| run.position) else { continue };
            let origin = self.origins[places[0].0 as usize].map_or(lowest, |origin| origin.min(lowest));
            gaps += runs.iter().filter(|run| run.position > origin).count();
            for Run { position, pieces } in runs {
                let number = pieces[0].number;
                let payload = if pieces.len() == 1 { pieces[0].bytes.clone() } else { whole.store.assemble(pieces) };
                let offset = (position - origin) as u64;
                whole.packets.push(Packet { number, payload, offset, sequence: None, ..packets[0].clone() });
            }
        }
        whole.packets.sort_by_key(|packet| packet.number);
        if gaps > 0 {
            let gaps = counted(gaps, "gap");
            whole
                .warnings
                .push(format!("the streams have {gaps} where packets are missing; a scan starts anew after one"));
        }
        whole
    }
}

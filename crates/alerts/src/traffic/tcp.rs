//! The two streams of a TCP connection, and when a sensor learns of their bytes: once the other side acknowledges them.

use super::Connection;
use acscope_input::rules::Direction;
use acscope_input::text::{Datagrams, Segment};

/// Suricata's stock `stream.reassembly.depth`. Later bytes are inspected packet by packet.
pub(super) const SURICATA_DEPTH: usize = 1 << 20;
/// A sequence number this far from all others belongs to no stream.
const FARTHEST: usize = 1 << 30;

/// A stretch of a stream with no gap.
#[derive(Debug, Default)]
pub(super) struct Run {
    pub position: usize,
    pub bytes: Vec<u8>,
    /// The offset at which each packet's bytes start, with its number.
    pub pieces: Vec<(usize, usize)>,
}

/// What one side sends.
#[derive(Debug, Default)]
pub(super) struct Side {
    pub runs: Vec<Run>,
    /// The sequence number of its first byte.
    origin: Option<u32>,
    /// Each position that the other side acknowledges, ascending, with the number of that packet.
    acknowledged: Vec<(usize, usize)>,
    /// The same with this side's next packet, at which Suricata inspects what has been acknowledged.
    pub visits: Vec<(usize, usize)>,
    /// The positions at which the other side has spoken.
    pub turns: Vec<usize>,
    sent: usize,
    /// The time at which what is left is inspected.
    pub end: usize,
}

/// How a connection starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Opening {
    /// It is established by the packet with this number.
    Handshake(usize),
    /// A sensor does not follow it.
    Missing,
    /// A sensor may or may not follow it.
    Odd,
}

pub(super) struct Streams {
    /// The client's, then the server's.
    pub sides: [Side; 2],
    pub opening: Opening,
    /// The packet after which its state is in doubt: a reset, or one that does not fit the streams.
    pub broken_at: usize,
    /// A sensor that follows it may put other streams together than these.
    pub is_ambiguous: bool,
}

impl Side {
    pub fn position(&self, sequence: u32) -> Option<usize> {
        Some(sequence.wrapping_sub(self.origin?) as usize).filter(|&position| position < FARTHEST)
    }

    /// The bytes before the first gap.
    pub fn start(&self) -> &[u8] {
        self.runs.first().filter(|run| run.position == 0).map_or(&[], |run| &run.bytes)
    }

    fn first_reaching(&self, marks: &[(usize, usize)], position: usize) -> usize {
        marks.get(marks.partition_point(|mark| mark.0 < position)).map_or(self.end, |mark| mark.1)
    }

    /// The packet at which the bytes before a position are parsed.
    pub fn parsed_at(&self, position: usize) -> usize {
        self.first_reaching(&self.acknowledged, position)
    }

    /// The packet at which they are inspected.
    pub fn inspected_at(&self, position: usize) -> usize {
        self.first_reaching(&self.visits, position)
    }

    /// Returns the first packet that overlaps earlier bytes with other ones.
    fn assemble(&mut self, mut segments: Vec<(usize, usize, &[u8])>, depth: usize) -> usize {
        segments.sort_by_key(|&(position, ..)| position);
        let mut conflict = usize::MAX;
        for (position, number, bytes) in segments.into_iter().take_while(|&(position, ..)| position < depth) {
            if self.runs.last().is_none_or(|run| run.position + run.bytes.len() < position) {
                self.runs.push(Run { position, ..Run::default() });
            }
            let Some(run) = self.runs.last_mut() else { continue };
            let known = &run.bytes[position - run.position..];
            let (old, new) = bytes[..bytes.len().min(depth - position)].split_at(known.len().min(bytes.len()));
            // A keep-alive's one byte is any.
            if !known.starts_with(old) && bytes.len() > 1 {
                conflict = conflict.min(run.pieces.iter().map(|piece| piece.1).min().unwrap_or(number));
            }
            run.pieces.extend((!new.is_empty()).then_some((run.bytes.len(), number)));
            run.bytes.extend_from_slice(new);
        }
        conflict
    }
}

impl Streams {
    pub fn new(connection: &Connection, datagrams: &Datagrams, follows_midstream: bool, depth: usize) -> Self {
        let mut streams =
            Self { sides: Default::default(), opening: Opening::Missing, broken_at: usize::MAX, is_ambiguous: false };
        let mut segments = [Vec::new(), Vec::new()];
        let mut syns = [false; 2];
        for (direction, datagram) in connection.packets(datagrams) {
            let (own, segment, number, payload) =
                (direction as usize, datagram.segment, datagram.number, datagrams.payload(datagram));
            let is_syn = segment.has(Segment::SYN);
            let is_odd_syn =
                is_syn && (!payload.is_empty() || segment.has(Segment::ACK) != (direction == Direction::ToClient));
            streams.opening = match streams.opening {
                Opening::Missing if is_odd_syn => {
                    if syns[0] || !segment.has(Segment::ACK) {
                        Opening::Odd
                    } else {
                        Opening::Missing
                    }
                }
                Opening::Missing if is_syn || segment.has(Segment::RST) => Opening::Missing,
                Opening::Missing if syns == [true; 2] && direction == Direction::ToServer || follows_midstream => {
                    Opening::Handshake(number)
                }
                Opening::Missing if syns[0] => Opening::Odd,
                settled => settled,
            };
            syns[own] |= is_syn;
            let start = segment.sequence.wrapping_add(is_syn.into());
            let [side, peer] = streams.sides.get_disjoint_mut([own, 1 - own]).expect("the sides differ");
            // A stray acknowledgement or a reset, in answer to a SYN, says nothing of where a stream starts.
            let is_stray = !is_syn && !syns[own] && payload.is_empty() && streams.opening == Opening::Odd;
            if !is_stray && *side.origin.get_or_insert(start) != start && is_syn {
                (streams.opening, streams.is_ambiguous) = (Opening::Odd, true);
            }
            streams.is_ambiguous |= is_odd_syn;
            (side.end, peer.end) = (number + 1 + own, number + 2 - own);
            if let Some(&(position, _)) =
                side.acknowledged.last().filter(|last| side.visits.last().is_none_or(|visit| visit.0 < last.0))
            {
                side.visits.push((position, number));
            }
            let acknowledged =
                peer.position(segment.acknowledgement).filter(|_| segment.has(Segment::ACK) && !is_stray);
            peer.acknowledged.extend(
                acknowledged
                    .filter(|&position| position > peer.acknowledged.last().map_or(0, |last| last.0))
                    .map(|position| (position, number)),
            );
            match side.position(start) {
                _ if segment.has(Segment::RST) => streams.broken_at = streams.broken_at.min(number),
                _ if payload.is_empty() => {}
                Some(position) => {
                    segments[own].push((position, number, payload));
                    side.sent = side.sent.max(position + payload.len());
                    peer.turns.extend(Some(peer.sent).filter(|sent| peer.turns.last() != Some(sent)));
                }
                None if payload.len() == 1 => {}
                None => (streams.broken_at, streams.is_ambiguous) = (streams.broken_at.min(number - 1), true),
            }
        }
        if streams.opening != Opening::Missing {
            for (side, segments) in streams.sides.iter_mut().zip(segments) {
                let conflict = side.assemble(segments, depth);
                streams.broken_at = streams.broken_at.min(conflict.saturating_sub(1));
                streams.is_ambiguous |= conflict != usize::MAX;
            }
        }
        streams
    }
}

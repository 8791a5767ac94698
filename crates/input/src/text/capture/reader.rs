//! From the frames of some files to a [`Capture`].

use super::coverage::Piece;
use super::flows::{Flows, Sequence};
use super::fragments::Fragments;
use super::links::{self, Layer};
use super::network::{Content, Context, data_chunks, decode};
use super::store::Store;
use super::{Capture, CaptureFile, Datagram, Packet, Protocol, Segment, Skip, file};
use crate::limits::{FLOWS, HELD_FRAGMENTS, NESTING, Refusal, TEXT_BYTES};
use acscope_engines::print::{counted, grouped};
use std::ops::Range;
use std::sync::Arc;

struct Reader {
    capture: Capture,
    fragments: Fragments,
    flows: Flows,
    /// The payloads whose ends were not captured.
    cut: usize,
    /// Every IP packet, if they are wanted.
    datagrams: Option<Vec<Datagram>>,
}

/// A frame, or a datagram that has been put together.
struct Unit<'a> {
    bytes: &'a [u8],
    /// Where it starts in the store.
    address: usize,
    /// The packets that it stands for.
    weight: usize,
}

impl Unit<'_> {
    /// Where a part of it lies in the store.
    fn stored(&self, part: &[u8]) -> Range<usize> {
        let start = if part.is_empty() { 0 } else { part.as_ptr().addr() - self.bytes.as_ptr().addr() };
        self.address + start..self.address + start + part.len()
    }
}

impl Reader {
    fn new(files: Arc<Vec<u8>>, datagrams: Option<Vec<Datagram>>) -> Self {
        let capture = Capture { store: Store::new(files), ..Capture::default() };
        Self { capture, fragments: Fragments::new(HELD_FRAGMENTS), flows: Flows::new(FLOWS), cut: 0, datagrams }
    }

    fn take_file(&mut self, name: String, place: Range<usize>) -> Result<(), Refusal> {
        let all = self.capture.store.files();
        let before = self.capture.packet_count;
        let is_whole = file::each_frame(&all[place.clone()], &mut |frame| {
            self.capture.packet_count += 1;
            match frame.and_then(|frame| links::first(frame.link, frame.bytes)) {
                Ok((_, [])) => self.capture.account.skip(Skip::Malformed, 1),
                Ok((layer, bytes)) => {
                    let address = bytes.as_ptr().addr() - all.as_ptr().addr();
                    self.take(layer, Unit { bytes, address, weight: 1 }, Context::default());
                }
                Err(reason) => self.capture.account.skip(reason, 1),
            }
        });
        let after = self.capture.packet_count;
        if !is_whole.ok_or_else(|| Refusal::damaged(&name, "it has no pcap or pcapng header"))? {
            let packets = counted(after - before, "packet");
            self.capture.warnings.push(format!("{name} is cut short or damaged after {packets}"));
        }
        self.capture.files.push(CaptureFile { name, numbers: before + 1..after + 1, place });
        Ok(())
    }

    fn take(&mut self, layer: Layer, unit: Unit, mut context: Context) {
        let decoded = decode(layer, unit.bytes, &mut context, |(content, bytes, outside)| {
            let tunnel = || Datagram::new(self.capture.packet_count, content, unit.stored(bytes), &outside);
            self.datagrams.iter_mut().for_each(|datagrams| datagrams.push(tunnel()));
        });
        let taken = decoded.and_then(|found| self.keep(found, &unit, context));
        if let Err(reason) = taken {
            if let (Some(datagrams), Skip::OtherProtocol(_) | Skip::Encrypted) = (&mut self.datagrams, reason) {
                datagrams.push(Datagram::new(self.capture.packet_count, None, 0..0, &context));
            }
            self.capture.account.skip(reason, unit.weight);
        }
    }

    fn keep(&mut self, (content, bytes): (Content, &[u8]), unit: &Unit, context: Context) -> Result<(), Skip> {
        let number = self.capture.packet_count;
        let packet = |header, protocol, part: &[u8], sequence| Packet {
            number,
            header,
            protocol,
            offset: 0,
            payload: unit.stored(part),
            sequence,
            weight: 0,
        };
        if let Some(datagrams) = self.datagrams.as_mut().filter(|_| !matches!(content, Content::Fragment(_))) {
            datagrams.push(Datagram::new(number, Some(content), unit.stored(bytes), &context));
            return Ok(());
        }
        let first = self.capture.packets.len();
        let mut lack = if context.is_cut { Skip::Malformed } else { Skip::NoPayload };
        match content {
            Content::Fragment(_) if context.is_cut => return Err(Skip::MissingFragments),
            Content::Fragment(fragment) => {
                let piece = Piece { bytes: unit.stored(bytes), number };
                let Some(whole) = self.fragments.add(&context, fragment, piece, unit.weight) else { return Ok(()) };
                // Only fragments within fragments can be copied more than once.
                if self.capture.store.assembled_bytes() as u64 > TEXT_BYTES {
                    self.fragments.given_up += whole.weight;
                    return Ok(());
                }
                let place = self.capture.store.assemble(whole.coverage.into_pieces().map(|(_, piece)| piece));
                let datagram = self.capture.store.get(place.clone())[..whole.length.unwrap_or(0)].to_vec();
                // IPv6 can nest fragments with no IP header between them.
                let context = Context { depth: whole.depth + usize::from(unit.weight > 1), ..context };
                if context.depth > NESTING + 1 {
                    self.capture.account.skip(Skip::NestingLimit, whole.weight);
                    return Ok(());
                }
                let layer = Layer::Protocol(whole.protocol.unwrap_or(fragment.protocol));
                self.take(layer, Unit { bytes: &datagram, address: place.start, weight: whole.weight }, context);
                return Ok(());
            }
            Content::Tcp(header, segment) => {
                if segment.has(Segment::SYN) {
                    self.flows.handshake(&header, context.network, segment);
                }
                if !bytes.is_empty() {
                    // What a reset carries is a remark, and no part of the stream.
                    let start = segment.sequence.wrapping_add(segment.has(Segment::SYN).into());
                    let start = Some(start).filter(|_| !segment.has(Segment::RST));
                    let place = start.and_then(|at| self.flows.place(&header, Protocol::Tcp, context.network, at));
                    self.capture.packets.push(packet(header, Protocol::Tcp, bytes, place));
                }
            }
            Content::Message(header, Protocol::Sctp) => {
                for chunk in data_chunks(bytes) {
                    let Ok(chunk) = chunk.inspect_err(|&reason| lack = reason) else { continue };
                    if !chunk.bytes.is_empty() {
                        let place = self.flows.place(&header, Protocol::Sctp, context.network, chunk.sequence);
                        let place = place.map(|place| Sequence { continues: chunk.continues, ..place });
                        self.capture.packets.push(packet(header, Protocol::Sctp, chunk.bytes, place));
                    }
                }
            }
            Content::Message(header, protocol) => {
                self.capture.packets.extend((!bytes.is_empty()).then(|| packet(header, protocol, bytes, None)));
            }
        }
        self.capture.packets.get_mut(first).ok_or(lack)?.weight = unit.weight as u32;
        self.capture.account.scanned += unit.weight;
        self.cut += usize::from(context.is_cut);
        Ok(())
    }

    fn finish(self) -> Capture {
        let Self { mut capture, fragments, flows, cut, .. } = self;
        capture.account.read = capture.packet_count;
        capture.account.skip(Skip::MissingFragments, fragments.held());
        capture.account.skip(Skip::FragmentLimit, fragments.given_up);
        capture.origins = flows.origins;
        for (&reason, &count) in capture.account.skipped.iter().filter(|(reason, _)| reason.may_hide_matches()) {
            let limit = match reason {
                Skip::NestingLimit => format!(", which is {NESTING}"),
                Skip::FragmentLimit => format!(", which is {}", grouped(HELD_FRAGMENTS)),
                _ => String::new(),
            };
            capture.warnings.push(format!("{} could not be scanned: {reason}{limit}", counted(count, "packet")));
        }
        if cut > 0 {
            let payloads = counted(cut, "payload");
            capture.warnings.push(format!("the capture kept only the start of {payloads}, so the rest is not scanned"));
        }
        if flows.untracked > 0 {
            capture.warnings.push(format!(
                "the limit of {} flows is met, so no stream is put together for {}",
                grouped(FLOWS),
                counted(flows.untracked, "later payload")
            ));
        }
        capture
    }
}

impl Capture {
    /// Reads captures that are not packed, each with its name.
    pub(in crate::text) fn read(files: Vec<(String, Vec<u8>)>) -> Result<Self, Refusal> {
        let mut all = Vec::new();
        let mut places = Vec::new();
        for (name, bytes) in files {
            places.push((name, all.len()..all.len() + bytes.len()));
            if all.is_empty() { all = bytes } else { all.extend(bytes) }
        }
        let mut reader = Reader::new(Arc::new(all), None);
        for (name, place) in places {
            reader.take_file(name, place)?;
        }
        Ok(reader.finish())
    }

    /// A capture with no payloads, whose store holds those of the datagrams.
    pub(super) fn read_again(&self) -> (Self, Vec<Datagram>) {
        let mut reader = Reader::new(self.store.files(), Some(Vec::new()));
        for file in &self.files {
            reader.take_file(file.name.clone(), file.place.clone()).expect("it has been read before");
        }
        (reader.capture, reader.datagrams.unwrap_or_default())
    }
}

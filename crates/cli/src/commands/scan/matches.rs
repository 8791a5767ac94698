//! Running an engine of keywords over a text or a capture.

use crate::output;
use crate::text::OpenText;
use acscope_engines::classic::count::Counter;
use acscope_engines::selection::Selection;
use acscope_engines::stream::Stream;
use acscope_engines::{Engine, Keywords, Match};
use acscope_input::text::{Capture, Packet, Text};
use std::io::{self, Read};

/// Bytes read at a time, and so between looks at the output and the progress bar.
pub const PIECE: usize = 1 << 16;
/// A payload up to this length has few enough matches to be sorted whole.
const SHORT: usize = 1 << 12;

/// Takes a match, and in a capture its packet's number.
pub type Report<'a> = &'a mut dyn FnMut(Match, Option<usize>) -> io::Result<()>;

/// A payload's match, with its offsets in the whole stream, and the packet of its last byte.
pub fn placed(capture: &Capture, packet: &Packet, hit: Match) -> (Match, Option<usize>) {
    let offset = packet.offset as usize;
    (Match { start: offset + hit.start, end: offset + hit.end, ..hit }, Some(capture.number_at(packet, hit.end)))
}

enum Part<'a> {
    /// A text that is no capture. It is read in pieces, and so has no limit.
    Whole(&'a mut dyn Read),
    Payload(&'a Capture, &'a Packet),
}

/// Gives each text in turn, with a progress bar over all.
fn each_part(text: &mut OpenText, scan: &mut dyn FnMut(Part) -> io::Result<()>) -> io::Result<()> {
    let bar = |length| output::progress("Scanning", length);
    match text {
        OpenText::Plain { reader, length } => scan(Part::Whole(&mut bar(*length).wrap_read(reader))),
        OpenText::Whole(Text::Bytes(bytes)) => {
            scan(Part::Whole(&mut bar(Some(bytes.len() as u64)).wrap_read(&bytes[..])))
        }
        OpenText::Whole(Text::Capture(capture)) => {
            let batches = capture.packets.chunks(256);
            let mut packets = bar(Some(batches.len() as u64)).wrap_iter(batches).flatten();
            packets.try_for_each(|packet| scan(Part::Payload(capture, packet)))
        }
    }
}

fn each_piece(reader: &mut dyn Read, take: &mut dyn FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
    let mut piece = vec![0; PIECE];
    while let length @ 1.. = reader.read(&mut piece)? {
        take(&piece[..length])?;
    }
    Ok(())
}

fn run_stream(
    mut stream: Stream,
    reader: &mut dyn Read,
    report: &mut dyn FnMut(Match) -> io::Result<()>,
) -> io::Result<()> {
    let mut tell = |outcome: &mut io::Result<()>, hit| {
        if outcome.is_ok() {
            *outcome = report(hit);
        }
    };
    each_piece(reader, &mut |piece| {
        let mut outcome = Ok(());
        stream.feed(piece, &mut |hit| tell(&mut outcome, hit));
        outcome
    })?;
    let mut outcome = Ok(());
    stream.finish(&mut |hit| tell(&mut outcome, hit));
    outcome
}

pub fn each_match(engine: &dyn Engine, selection: &Selection, text: &mut OpenText, report: Report) -> io::Result<()> {
    let mut hits = Vec::new();
    each_part(text, &mut |part| match part {
        Part::Whole(reader) => {
            run_stream(Stream::selecting(engine, None, selection.clone()), reader, &mut |hit| report(hit, None))
        }
        Part::Payload(capture, packet) => {
            let mut payload = capture.payload(packet);
            let mut tell = |hit| {
                let (hit, number) = placed(capture, packet, hit);
                report(hit, number)
            };
            if payload.len() > SHORT {
                return run_stream(
                    Stream::selecting(engine, packet.rule_header(), selection.clone()),
                    &mut payload,
                    &mut tell,
                );
            }
            engine.scan(payload, packet.rule_header().as_ref(), &mut |hit| hits.push(hit));
            selection.apply(payload, &mut hits);
            hits.drain(..).try_for_each(tell)
        }
    })
}

pub fn count_by_failure_tree(keywords: &Keywords, text: &mut OpenText) -> io::Result<Vec<u64>> {
    let mut counter = Counter::new(keywords);
    each_part(text, &mut |part| {
        counter.restart();
        let mut feed = |piece: &[u8]| {
            counter.feed(piece);
            Ok(())
        };
        match part {
            Part::Whole(reader) => each_piece(reader, &mut feed),
            Part::Payload(capture, packet) => feed(capture.payload(packet)),
        }
    })?;
    Ok(counter.finish())
}

pub fn count_one_by_one(engine: &dyn Engine, selection: &Selection, text: &mut OpenText) -> io::Result<Vec<u64>> {
    let mut counts = vec![0; engine.keywords().len()];
    each_match(engine, selection, text, &mut |hit, _| {
        counts[hit.keyword.index()] += 1;
        Ok(())
    })?;
    Ok(counts)
}

//! The matches that a scan packet by packet misses, counted from the few bytes around each place where packets meet.

use super::streams::{Flow, Run, position};
use super::{Capture, Protocol};
use acscope_engines::Engine;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// A stretch around a seam is widened for as long as each run of so many bytes in it stands in some keyword.
const GRAM: usize = 4;

fn gram(bytes: &[u8]) -> u32 {
    // Setting the case bit of every byte can only let more through.
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) | 0x2020_2020
}

impl Capture {
    /// Whether some flow's bytes lie in several payloads that are scanned apart.
    pub fn has_seams(&self) -> bool {
        let mut is_seen = vec![false; self.origins.len()];
        let mut flows = self.packets.iter().filter_map(|packet| Some(packet.sequence?.flow as usize));
        flows.any(|flow| std::mem::replace(&mut is_seen[flow], true))
    }
}

/// Counts the matches that [`Capture::with_streams`] would add, some flows at a time. It serves designs whose matches
/// are keywords, with a start and an end.
#[derive(Debug)]
pub struct SeamScan {
    grams: FxHashSet<u32>,
    places: Vec<(u32, u32)>,
    done: usize,
    /// The matches so far that lie in no single packet.
    pub added: u64,
}

impl SeamScan {
    /// A count that has yet to start. Every call must be given the same capture and engine.
    pub fn new(capture: &Capture, engine: &dyn Engine) -> Self {
        let places = capture.by_flow();
        let keywords = engine.keywords().iter().filter(|_| !places.is_empty());
        let grams = keywords.flat_map(|(_, keyword)| keyword.bytes.windows(GRAM).map(gram)).collect();
        Self { grams, places, done: 0, added: 0 }
    }

    /// Goes through a few thousand payloads. Returns false once all are done.
    pub fn extend(&mut self, capture: &Capture, engine: &dyn Engine) -> bool {
        let until = self.done + 4096;
        let mut text = Vec::new();
        for places in self.places[self.done..].chunk_by(|one, other| one.0 == other.0) {
            self.done += places.len();
            if places.len() > 1 {
                let flow = capture.flow(places);
                let reach = reach(&flow);
                for run in flow.runs.iter().filter(|run| run.pieces.len() > 1) {
                    text.clear();
                    run.pieces.iter().for_each(|piece| text.extend(capture.store.get(piece.bytes.clone())));
                    self.added += self.count(engine, &flow, (run, &text), &reach);
                }
            }
            if self.done >= until {
                break;
            }
        }
        self.done < self.places.len()
    }

    fn count(&self, engine: &dyn Engine, flow: &Flow, (run, text): (&Run, &[u8]), reach: &[(i64, i64)]) -> u64 {
        let lengths = run.pieces[..run.pieces.len() - 1].iter().map(|piece| piece.bytes.len());
        let seams: Vec<usize> =
            lengths.scan(0, |end, length| Some(*end + length).inspect(|&next| *end = next)).collect();
        let mut added = 0;
        for window in self.windows(text, &seams, engine.keywords().longest()) {
            engine.scan(&text[window.clone()], flow.packets[0].rule_header().as_ref(), &mut |hit| {
                let [start, end] = [hit.start, hit.end].map(|offset| window.start + offset);
                let crosses = seams.get(seams.partition_point(|&seam| seam <= start)).is_some_and(|&seam| seam < end);
                let begun = reach.partition_point(|&(first, _)| first <= run.position + start as i64);
                let is_in_one_packet = begun > 0 && reach[begun - 1].1 >= run.position + end as i64;
                added += u64::from(crosses && !is_in_one_packet);
            });
        }
        added
    }

    /// Stretches, none overlapping, that between them hold every match that crosses a seam.
    fn windows(&self, text: &[u8], seams: &[usize], longest: usize) -> Vec<Range<usize>> {
        let is_known = |start: usize| self.grams.contains(&gram(&text[start..]));
        let mut windows: Vec<Range<usize>> = Vec::new();
        for &seam in seams {
            let covered = windows.last().map_or(0, |last| last.end);
            let mut start = seam.saturating_sub(GRAM - 1);
            while start > 0 && start >= covered && seam - start + 1 < longest && is_known(start - 1) {
                start -= 1;
            }
            let mut end = text.len().min(seam + GRAM - 1).max(covered);
            while end < text.len() && end - seam + 1 < longest && is_known(end + 1 - GRAM) {
                end += 1;
            }
            match windows.last_mut().filter(|last| start < last.end) {
                Some(last) => last.end = end,
                None => windows.push(start..end),
            }
        }
        windows
    }
}

/// Each TCP segment's position, with the furthest end of it and those before it. A resent segment may hold a match
/// that crosses the seam between the first copies.
fn reach(flow: &Flow) -> Vec<(i64, i64)> {
    let segments = flow.packets.iter().filter(|packet| packet.protocol == Protocol::Tcp);
    let mut spans: Vec<_> = segments.map(|one| (position(one), position(one) + one.payload.len() as i64)).collect();
    spans.sort_unstable();
    for index in 1..spans.len() {
        spans[index].1 = spans[index].1.max(spans[index - 1].1);
    }
    spans
}

//! The matches of a whole capture, counted by packet and by keyword.

use acscope_engines::leftmost::{Leftmost, MATCHES, Preference};
use acscope_engines::{Engine, Match, Searcher, Settings};
use acscope_input::text::Capture;
use std::sync::Arc;

/// Table reads in one piece of work.
const PIECE_READS: usize = 1 << 20;
/// Table reads past which a design of many machines is not simulated over a whole capture.
const SIMULATION_READS: u64 = 1 << 29;

pub struct PacketCount {
    pub number: usize,
    pub matches: u64,
}

pub struct MatchCounts {
    engine: Arc<dyn Engine>,
    /// It counts in place of an engine that is too slow.
    stand_in: Option<Searcher>,
    preference: Option<Preference>,
    packets: usize,
    pub by_packet: Vec<PacketCount>,
    pub by_keyword: Vec<u64>,
}

/// Only the ends of patterns' matches are known, so no leftmost filter applies to them.
fn preference(engine: &dyn Engine, settings: &Settings) -> Option<Preference> {
    Preference::named(settings.word(&MATCHES)).filter(|_| engine.keywords().syntax().is_none())
}

impl MatchCounts {
    pub fn new(engine: &Arc<dyn Engine>, settings: &Settings, capture: &Capture) -> Self {
        let bytes: u64 = capture.packets.iter().map(|packet| capture.payload(packet).len() as u64).sum();
        let is_slow = engine.reads_per_step() > 8 && bytes * engine.reads_per_step() as u64 > SIMULATION_READS;
        let keywords = engine.keywords();
        Self {
            engine: engine.clone(),
            stand_in: (is_slow && keywords.syntax().is_none()).then(|| Searcher::from(keywords)),
            preference: preference(&**engine, settings),
            packets: capture.packets.len(),
            by_packet: Vec::new(),
            by_keyword: vec![0; keywords.len()],
        }
    }

    pub fn is_for(&self, engine: &Arc<dyn Engine>, settings: &Settings) -> bool {
        Arc::ptr_eq(&self.engine, engine) && self.preference == preference(&**engine, settings)
    }

    /// What a reader must know of the counts.
    pub fn caveat(&self) -> &'static str {
        match self.stand_in {
            None => "",
            Some(_) => " The capture is too long for this design's many machines, so the classic table counted it.",
        }
    }

    /// How far it has come; none once it is complete.
    pub fn share(&self) -> Option<f32> {
        (self.by_packet.len() < self.packets).then(|| self.by_packet.len() as f32 / self.packets as f32)
    }

    pub fn total(&self) -> u64 {
        self.by_packet.iter().map(|packet| packet.matches).sum()
    }

    /// The numbers of the packets that hold matches.
    pub fn matching_packets(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.by_packet.iter().filter(|packet| packet.matches > 0).map(|packet| packet.number)
    }

    /// Counts some more packets. Returns false once all are counted.
    pub fn extend(&mut self, capture: &Capture) -> bool {
        let reads_per_byte = if self.stand_in.is_some() { 1 } else { self.engine.reads_per_step() };
        let mut reads = 0;
        for packet in &capture.packets[self.by_packet.len()..] {
            let payload = capture.payload(packet);
            let mut matches = 0;
            let mut count = |hit: Match| {
                self.by_keyword[hit.keyword.index()] += 1;
                matches += 1;
            };
            let mut leftmost = self.preference.map(Leftmost::new);
            let mut found = |hit| match &mut leftmost {
                Some(leftmost) => leftmost.offer(hit),
                None => count(hit),
            };
            match &self.stand_in {
                Some(searcher) => searcher.for_each_overlapping(payload, found),
                None => self.engine.scan(payload, Some(&packet.header), &mut found),
            }
            if let Some(mut leftmost) = leftmost {
                leftmost.settle(usize::MAX, count);
            }
            self.by_packet.push(PacketCount { number: packet.number, matches });
            reads += payload.len().saturating_mul(reads_per_byte).min(PIECE_READS);
            if reads >= PIECE_READS {
                break;
            }
        }
        self.share().is_some()
    }
}

//! The matches of a whole capture, counted by packet and by keyword.

use super::protocol::CaptureReport;
use acscope_engines::alphabet::Alphabet;
use acscope_engines::leftmost::Leftmost;
use acscope_engines::selection::Selection;
use acscope_engines::{Engine, KeywordId, Match, Searcher, Settings};
use acscope_input::text::{Capture, SeamScan};
use std::sync::Arc;

/// Table reads in one piece of work.
const PIECE_READS: usize = 1 << 20;
/// Table reads past which a design of many machines is not simulated over a whole capture.
const SIMULATION_READS: u64 = 1 << 29;
/// Pairs of a packet and a keyword in it that are remembered, for the packet list's filter.
const MOST_REMEMBERED: usize = 1 << 25;

pub struct PacketCount {
    pub matches: u64,
    /// Where its keywords end in [`MatchCounts::found`].
    found_end: u32,
}

pub struct MatchCounts {
    engine: Arc<dyn Engine>,
    /// It counts in place of an engine that is too slow.
    stand_in: Option<Searcher>,
    selection: Selection,
    packets: usize,
    /// In the order of [`Capture::packets`].
    pub by_packet: Vec<PacketCount>,
    pub by_keyword: Vec<u64>,
    /// The distinct keywords of each packet, end to end.
    found: Vec<KeywordId>,
    /// For each keyword, the place of the last packet that held it.
    last_found_in: Vec<usize>,
    has_seams: bool,
    seams: Option<SeamScan>,
    are_seams_counted: bool,
}

/// Only the ends of patterns' matches are known, so no filter applies to them.
fn selection(engine: &dyn Engine, settings: &Settings) -> Selection {
    match engine.keywords().syntax() {
        None => Selection::chosen(settings, &Alphabet::Bytes),
        Some(_) => Selection::default(),
    }
}

impl MatchCounts {
    pub fn new(engine: &Arc<dyn Engine>, settings: &Settings, capture: &Capture) -> Self {
        let reads = capture.payload_bytes() as u64 * engine.reads_per_step() as u64;
        let is_slow = engine.reads_per_step() > 8 && reads > SIMULATION_READS;
        let keywords = engine.keywords();
        let selection = selection(&**engine, settings);
        let has_seams = capture.has_seams();
        // What a filter would keep of the added matches is not known without scanning the streams.
        let counts_seams = has_seams && selection.keeps_all() && keywords.syntax().is_none();
        Self {
            engine: engine.clone(),
            stand_in: (is_slow && keywords.syntax().is_none()).then(|| Searcher::from(keywords)),
            selection,
            packets: capture.packets.len(),
            by_packet: Vec::new(),
            by_keyword: vec![0; keywords.len()],
            found: Vec::new(),
            last_found_in: vec![usize::MAX; keywords.len()],
            has_seams,
            seams: counts_seams.then(|| SeamScan::new(capture, &**engine)),
            are_seams_counted: !counts_seams,
        }
    }

    pub fn is_for(&self, engine: &Arc<dyn Engine>, settings: &Settings) -> bool {
        Arc::ptr_eq(&self.engine, engine) && self.selection == selection(&**engine, settings)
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
        let is_complete = self.by_packet.len() == self.packets && self.are_seams_counted;
        (!is_complete).then(|| self.by_packet.len() as f32 / self.packets as f32)
    }

    pub fn report(&self) -> CaptureReport {
        CaptureReport {
            complete: self.share().is_none(),
            matches: self.by_keyword.iter().sum(),
            has_seams: self.has_seams,
            streams_would_add: self.seams.as_ref().filter(|_| self.are_seams_counted).map(|seams| seams.added),
        }
    }

    /// The keywords that occur in the packet at this place.
    pub fn keywords_in(&self, index: usize) -> &[KeywordId] {
        let start = index.checked_sub(1).and_then(|before| self.by_packet.get(before)).map_or(0, |one| one.found_end);
        self.by_packet.get(index).map_or(&[], |packet| &self.found[start as usize..packet.found_end as usize])
    }

    /// Whether [`Self::keywords_in`] is short of some, in the later packets.
    pub fn has_forgotten(&self) -> bool {
        self.found.len() == MOST_REMEMBERED
    }

    /// Counts some more. Returns false once all is counted.
    pub fn extend(&mut self, capture: &Capture) -> bool {
        if self.by_packet.len() < self.packets {
            self.count_packets(capture);
        } else if let Some(seams) = &mut self.seams {
            self.are_seams_counted = !seams.extend(capture, &*self.engine);
        }
        self.share().is_some()
    }

    fn count_packets(&mut self, capture: &Capture) {
        let reads_per_byte = if self.stand_in.is_some() { 1 } else { self.engine.reads_per_step() };
        let mut reads = 0;
        for (index, packet) in capture.packets.iter().enumerate().skip(self.by_packet.len()) {
            let payload = capture.payload(packet);
            let mut matches = 0;
            let mut count = |hit: Match| {
                self.by_keyword[hit.keyword.index()] += 1;
                matches += 1;
                let is_new = std::mem::replace(&mut self.last_found_in[hit.keyword.index()], index) != index;
                if is_new && self.found.len() < MOST_REMEMBERED {
                    self.found.push(hit.keyword);
                }
            };
            let mut leftmost = self.selection.leftmost.map(Leftmost::new);
            let mut found = |hit| match &mut leftmost {
                _ if !self.selection.passes_as_word(payload, &hit) => {}
                Some(leftmost) => leftmost.offer(hit),
                None => count(hit),
            };
            match &self.stand_in {
                Some(searcher) => searcher.for_each_overlapping(payload, found),
                None => self.engine.scan(payload, packet.rule_header().as_ref(), &mut found),
            }
            if let Some(mut leftmost) = leftmost {
                leftmost.settle(usize::MAX, count);
            }
            self.by_packet.push(PacketCount { matches, found_end: self.found.len() as u32 });
            reads += payload.len().saturating_mul(reads_per_byte).min(PIECE_READS);
            if reads >= PIECE_READS {
                break;
            }
        }
    }
}

//! The matches of a whole capture, counted by packet and by keyword.

use acscope_engines::{Engine, Settings, design};
use acscope_input::text::Capture;
use std::sync::{Arc, Weak};

/// Table reads in one piece of work.
const PIECE_READS: usize = 1 << 20;
/// Table reads past which a design of many machines is not simulated over a whole capture.
const SIMULATION_READS: u64 = 1 << 29;

pub struct MatchCounts {
    shown: Weak<dyn Engine>,
    counter: Arc<dyn Engine>,
    packets: usize,
    pub by_packet: Vec<u64>,
    pub by_keyword: Vec<u64>,
}

impl MatchCounts {
    pub fn new(engine: &Arc<dyn Engine>, capture: &Capture) -> Self {
        let bytes: u64 = capture.packets.iter().map(|packet| capture.payload(packet).len() as u64).sum();
        let slow = engine.reads_per_step() > 8 && bytes * engine.reads_per_step() as u64 > SIMULATION_READS;
        let faster = design("bidirectional")
            .filter(|_| slow && engine.keywords().syntax().is_none())
            .and_then(|design| design.build(engine.keywords(), &Settings::default()).ok())
            .filter(|faster| faster.cannot_scan().is_none());
        Self {
            shown: Arc::downgrade(engine),
            counter: faster.unwrap_or_else(|| engine.clone()),
            packets: capture.packets.len(),
            by_packet: Vec::new(),
            by_keyword: vec![0; engine.keywords().len()],
        }
    }

    pub fn is_for(&self, engine: &Arc<dyn Engine>) -> bool {
        self.shown.ptr_eq(&Arc::downgrade(engine))
    }

    /// What a reader must know of the counts.
    pub fn caveat(&self) -> &'static str {
        match self.is_for(&self.counter) {
            true => "",
            false => {
                " The capture is too long for this design's many machines, so the bidirectional engine counted it."
            }
        }
    }

    /// How far it has come; none once it is complete.
    pub fn share(&self) -> Option<f32> {
        (self.by_packet.len() < self.packets).then(|| self.by_packet.len() as f32 / self.packets as f32)
    }

    /// Counts some more packets. Returns false once all are counted.
    pub fn extend(&mut self, capture: &Capture) -> bool {
        let mut reads = 0;
        for packet in &capture.packets[self.by_packet.len()..] {
            let payload = capture.payload(packet);
            let mut count = 0;
            self.counter.scan(payload, Some(&packet.header), &mut |hit| {
                self.by_keyword[hit.keyword.index()] += 1;
                count += 1;
            });
            self.by_packet.push(count);
            reads += payload.len().saturating_mul(self.counter.reads_per_step()).min(PIECE_READS);
            if reads >= PIECE_READS {
                break;
            }
        }
        self.share().is_some()
    }
}

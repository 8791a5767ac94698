//! Scanning a text that arrives in pieces, with any design, in bounded memory.

use crate::header::PacketHeader;
use crate::leftmost::{Leftmost, Preference};
use crate::selection::Selection;
use crate::{Engine, Match};

/// Matches that one window should hold, so that a text that matches everywhere is still sorted in little memory.
const WINDOW_MATCHES: usize = 1 << 19;
const WINDOW_BYTES: std::ops::RangeInclusive<usize> = 256..=1 << 20;

/// Scans window by window, each led by the bytes in which a match could have begun. Matches come out sorted, with
/// offsets into the whole text.
pub struct Stream<'a> {
    engine: &'a dyn Engine,
    packet: Option<PacketHeader>,
    selection: Selection,
    filter: Option<Leftmost>,
    /// The end of the text so far.
    held: Vec<u8>,
    /// Where `held` starts in the text.
    offset: usize,
    /// How much of `held` has been scanned.
    scanned: usize,
    window: usize,
    hits: Vec<Match>,
}

impl std::fmt::Debug for Stream<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Stream")
            .field("offset", &self.offset)
            .field("scanned", &self.scanned)
            .finish_non_exhaustive()
    }
}

impl<'a> Stream<'a> {
    /// A stream at the start of a text, or of a packet's payload.
    pub fn new(engine: &'a dyn Engine, packet: Option<PacketHeader>, preference: Option<Preference>) -> Self {
        Self::selecting(engine, packet, Selection { leftmost: preference, ..Selection::default() })
    }

    /// The same with any filters.
    pub fn selecting(engine: &'a dyn Engine, packet: Option<PacketHeader>, selection: Selection) -> Self {
        let filter = selection.leftmost.map(Leftmost::new);
        let window = *WINDOW_BYTES.start();
        Self { engine, packet, selection, filter, held: Vec::new(), offset: 0, scanned: 0, window, hits: Vec::new() }
    }

    /// Takes the next piece of the text.
    pub fn feed(&mut self, piece: &[u8], found: &mut dyn FnMut(Match)) {
        self.held.extend_from_slice(piece);
        // A whole word is told by the characters around it.
        let margin = if self.selection.whole_words.is_some() { char::MAX.len_utf8() } else { 0 };
        while self.held.len() - self.scanned >= self.window.max(self.lead()) + margin {
            self.scan_until(self.scanned + self.window.max(self.lead()), found);
        }
        let spent = self.scanned.saturating_sub(self.lead() + margin);
        if spent > 0 {
            self.held.drain(..spent);
            self.offset += spent;
            self.scanned -= spent;
        }
    }

    /// Ends the text.
    pub fn finish(mut self, found: &mut dyn FnMut(Match)) {
        self.scan_until(self.held.len(), found);
        if let Some(filter) = &mut self.filter {
            filter.settle(usize::MAX, found);
        }
    }

    fn lead(&self) -> usize {
        self.engine.keywords().longest().saturating_sub(1)
    }

    fn scan_until(&mut self, end: usize, found: &mut dyn FnMut(Match)) {
        let lead = self.lead();
        let start = self.scanned.saturating_sub(lead);
        let shift = self.offset + start;
        let known = self.scanned - start;
        self.engine.scan(&self.held[start..end], self.packet.as_ref(), &mut |hit| {
            let held = Match { start: hit.start + start, end: hit.end + start, ..hit };
            if hit.end > known && self.selection.passes_as_word(&self.held, &held) {
                self.hits.push(Match { start: hit.start + shift, end: hit.end + shift, ..hit });
            }
        });
        self.scanned = end;
        let window = if self.hits.len() > WINDOW_MATCHES { self.window / 2 } else { self.window * 2 };
        self.window = window.clamp(*WINDOW_BYTES.start(), *WINDOW_BYTES.end());
        match &mut self.filter {
            Some(filter) => {
                self.hits.drain(..).for_each(|hit| filter.offer(hit));
                filter.settle((self.offset + end).saturating_sub(lead), found);
            }
            None => {
                self.hits.sort();
                self.hits.drain(..).for_each(found);
            }
        }
    }
}

//! The matches of a long text by keyword, from the bulk scan, which has them long before a design has taken its steps.

use acscope_engines::alphabet::Alphabet;
use acscope_engines::selection::Selection;
use acscope_engines::timeline::Timeline;
use acscope_engines::{Searcher, Settings};

/// A design steps through a shorter text about as soon as the bulk scan's table is built.
const LONG_TEXT: usize = 1 << 20;
/// The bytes in one piece of work. The longest keyword's length before each is read again.
const PIECE: usize = 1 << 15;

pub struct Totals {
    /// It is held only while it counts.
    searcher: Option<Searcher>,
    counted_bytes: usize,
    by_keyword: Vec<u64>,
}

impl Totals {
    /// None where they would come no sooner than the timeline's own, or could differ from those.
    pub fn new(timeline: &Timeline, settings: &Settings) -> Option<Self> {
        let keywords = timeline.engine().keywords();
        let is_slow = timeline.text().len() >= LONG_TEXT && !timeline.counted_by_table();
        let is_plain = keywords.syntax().is_none() && timeline.packet().is_none() && !settings.broken();
        let keeps_all = Selection::chosen(settings, &Alphabet::Bytes).keeps_all();
        (is_slow && is_plain && keeps_all && keywords.longest() <= PIECE).then(|| Self {
            searcher: None,
            counted_bytes: 0,
            by_keyword: vec![0; keywords.len()],
        })
    }

    /// None until all of the text is counted.
    pub fn by_keyword(&self, timeline: &Timeline) -> Option<&[u64]> {
        (self.counted_bytes == timeline.text().len()).then_some(&self.by_keyword)
    }

    /// Counts some more. Returns false once all is counted.
    pub fn extend(&mut self, timeline: &Timeline) -> bool {
        let (keywords, text) = (timeline.engine().keywords(), timeline.text());
        let start = self.counted_bytes;
        let from = start.saturating_sub(keywords.longest());
        self.counted_bytes = text.len().min(start + PIECE);
        let searcher = self.searcher.take().unwrap_or_else(|| keywords.into());
        searcher.for_each_overlapping(&text[from..self.counted_bytes], |hit| {
            self.by_keyword[hit.keyword.index()] += u64::from(from + hit.end > start);
        });
        self.searcher = (self.counted_bytes < text.len()).then_some(searcher);
        self.searcher.is_some()
    }
}

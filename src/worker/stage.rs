//! One design on the stage: its scan, and the frames that a query asks of it.

use super::protocol::{Anchor, Failure, Move, PayloadId, Query, ScanReport};
use super::text::{Scanned, payload_index};
use super::totals::Totals;
use crate::catalog::Design;
use acscope_engines::alphabet::ALPHABET;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::selection::WORDS;
use acscope_engines::{Engine, Settings};
use acscope_figures::{Frame, FrameRequest, Phase, Player};
use std::sync::Arc;

/// Marks on the scrubber.
const MARKS: u64 = 160;
/// A text that is scanned whole before its first frame.
const SHORT_TEXT: usize = 4096;
const GAP: f32 = 12.0;
/// The name above each of two stages.
const CAPTION: f32 = 22.0;

pub struct Stage {
    pub design: Design,
    pub player: Player,
    /// The place in its capture of the payload on the tape, which is the first if the one asked for does not exist.
    pub payload: Option<usize>,
    totals: Option<Totals>,
    settings: Settings,
    asked_payload: Option<PayloadId>,
}

/// The settings that a design's engine depends on. Patterns are always of bytes.
pub fn build_settings(design: Design, query: &Query) -> Settings {
    let own = design.registered().effective(&query.settings);
    if design.reads_patterns { own } else { own.with(ALPHABET.name, query.settings.word(&ALPHABET)) }
}

fn settings_for(design: Design, query: &Query) -> Settings {
    let settings = build_settings(design, query).with(MATCHES.name, query.settings.word(&MATCHES));
    if design.reads_patterns { settings } else { settings.with(WORDS.name, query.settings.word(&WORDS)) }
}

impl Stage {
    pub fn new(design: Design, engine: Arc<dyn Engine>, text: &Scanned, query: &Query) -> Result<Self, Failure> {
        let settings = settings_for(design, query);
        MATCHES.check(settings.word(&MATCHES))?;
        WORDS.check(settings.word(&WORDS))?;
        let mut payload = None;
        let player = match text {
            Scanned::Bytes(bytes) => Player::new(engine, &settings, bytes.clone(), None)?,
            Scanned::Capture(capture) if capture.packets.is_empty() => {
                Player::new(engine, &settings, Arc::default(), None)?
            }
            Scanned::Capture(capture) => {
                let index = query.payload.and_then(|id| payload_index(capture, id)).unwrap_or(0);
                payload = Some(index);
                let packet = &capture.packets[index];
                Player::new(engine, &settings, Arc::new(capture.payload(packet).to_vec()), packet.rule_header())?
                    .in_packets(capture.pieces(packet), capture.is_stream(packet))
            }
        };
        let is_lead = query.designs.first() == Some(&design);
        let totals = Totals::new(player.timeline(), &settings).filter(|_| is_lead);
        Ok(Self { design, player, payload, totals, settings, asked_payload: query.payload })
    }

    /// Whether it is what `query` wants of `design`.
    pub fn shows(&self, design: Design, query: &Query) -> bool {
        self.design == design && self.asked_payload == query.payload && self.settings == settings_for(design, query)
    }

    pub fn is_complete(&self) -> bool {
        self.player.timeline().is_complete()
    }

    /// Scans a little further. Returns false when that has brought the totals or the end, which are then to be shown.
    pub fn extend(&mut self) -> bool {
        let timeline = self.player.timeline();
        match self.totals.as_mut().filter(|totals| totals.by_keyword(timeline).is_none()) {
            // The first frame needs only the first steps.
            Some(totals) if timeline.steps() > 0 => totals.extend(timeline),
            _ => self.player.extend(),
        }
    }

    /// The bulk scan's counts, while the design's own are behind them.
    fn early_counts(&self) -> Option<&[u64]> {
        self.totals.as_ref().filter(|_| !self.is_complete())?.by_keyword(self.player.timeline())
    }

    /// The matches that are known of, for each keyword.
    pub fn counts(&self) -> &[u64] {
        self.early_counts().unwrap_or(self.player.timeline().counts())
    }

    fn bytes_read(&self) -> usize {
        self.player.timeline().furthest()
    }

    /// How much of the text is scanned.
    pub fn share(&self) -> f32 {
        self.bytes_read() as f32 / self.player.timeline().text().len().max(1) as f32
    }

    pub fn report(&self) -> ScanReport {
        let timeline = self.player.timeline();
        let review = self.player.review();
        let borrowed = timeline.counted_by_table().then(|| {
            "This text is too long to run every machine over all of it, so the list and the totals come from the \
             classic table. Each step that is drawn is this design's own."
                .to_string()
        });
        let early = self.early_counts().map(|counts| counts.iter().sum());
        let note = early.map(|_| "The totals come from the bulk scan, until this design has reached the end.".into());
        ScanReport {
            complete: timeline.is_complete(),
            match_count: review.kept_by(u64::MAX).or(early).unwrap_or(timeline.match_count()),
            marks: timeline.match_steps(MARKS),
            packet: None,
            capture: None,
            notes: borrowed.into_iter().chain(note).chain(review.excuse.clone()).collect(),
        }
    }

    /// The step that the query seeks, and whether scanning further could change it.
    fn resolve(&self, query: &Query) -> (u64, bool) {
        let timeline = self.player.timeline();
        let last = self.player.steps(query.phase, &query.display);
        let mut step = match query.seek.anchor {
            Anchor::Step(step) => step.min(last),
            Anchor::Position(position) => timeline.step_at(position).min(last),
            Anchor::LastMatch => timeline.previous_match(last + 1).unwrap_or(0).min(last),
        };
        let mut is_open = step == last || query.seek.anchor == Anchor::LastMatch;
        for &movement in &query.seek.moves {
            step = match movement {
                Move::By(steps) => step.saturating_add_signed(steps.into()).min(last),
                _ if query.phase == Phase::Build => step,
                Move::NextMatch => timeline.next_match(step).unwrap_or(last),
                Move::PreviousMatch => timeline.previous_match(step).unwrap_or(0),
            };
            is_open |= step == last;
        }
        (step, is_open && !self.is_complete())
    }
}

/// Whether the scans have come far enough to draw what `query` asks for.
pub fn can_draw(stages: &[Stage], query: &Query) -> bool {
    let Some(lead) = stages.first().filter(|_| !stages.iter().all(Stage::is_complete)) else { return true };
    if lead.player.timeline().text().len() <= SHORT_TEXT {
        return false;
    }
    let (step, is_open) = lead.resolve(query);
    let passed = |stage: &Stage| stage.is_complete() || stage.bytes_read() > lead.player.timeline().position(step);
    query.phase == Phase::Build || !is_open && stages[1..].iter().all(passed)
}

/// What `query` wants drawn of each stage, but for the step.
pub fn request(stages: &[Stage], query: &Query) -> FrameRequest {
    let size = query.stage_size;
    let is_shared = stages.len() > 1 && !size.stacks();
    let mut request = FrameRequest::new(query.phase, 0);
    request.width = if is_shared { (size.width - GAP) / 2.0 } else { size.width };
    request.height = if is_shared { size.height - CAPTION } else { size.height };
    request.tape_width = size.width;
    request.display = query.display.clone();
    request
}

/// The step of each stage. One that stands beside the first shows the same place in the text.
pub fn steps(stages: &[Stage], query: &Query) -> Vec<u64> {
    let Some((lead, others)) = stages.split_first() else { return Vec::new() };
    let last_of = |stage: &Stage| stage.player.steps(query.phase, &query.display);
    let step = lead.resolve(query).0;
    let beside = others.iter().map(|stage| match query.phase {
        _ if step == 0 => 0,
        _ if step == last_of(lead) => last_of(stage),
        Phase::Build => last_of(stage) * step / last_of(lead),
        Phase::Scan => stage.player.timeline().step_at(lead.player.timeline().position(step)),
    });
    [step].into_iter().chain(beside).collect()
}

pub fn frames(stages: &[Stage], query: &Query) -> Vec<Frame> {
    let mut request = request(stages, query);
    let draw = |(stage, step): (&Stage, u64)| {
        request.step = step;
        stage.player.draw(&request)
    };
    stages.iter().zip(steps(stages, query)).map(draw).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::design;
    use acscope_engines::Keywords;

    #[test]
    fn a_long_text_has_its_totals_before_its_steps() {
        let classic = design("classic");
        let query = Query { designs: vec![classic], ..Query::default() };
        let keywords = Keywords::exact(["he", "she", "hers", "s ush"]);
        let engine = classic.registered().build(&keywords, &query.settings).unwrap();
        let text = Scanned::Bytes(Arc::new("ushers ".repeat(150_000).into()));
        let mut stage = Stage::new(classic, engine, &text, &query).unwrap();
        for is_own in [false, true] {
            while stage.extend() {}
            let report = stage.report();
            assert_eq!((stage.is_complete(), report.notes.is_empty(), report.match_count), (is_own, is_own, 599_999));
            assert_eq!(stage.counts(), [150_000, 150_000, 150_000, 149_999]);
        }
    }
}

//! One design on one text, shown at any step.

use crate::flow::Flow;
use crate::geometry::rect;
use crate::review::{Review, Verdict};
use crate::scene::Scene;
use crate::sheet::Sheet;
use crate::sketch::Sketch;
use crate::views::{self, Canvas, Code, View};
use crate::words::{listed, quoted};
use crate::{Control, DisplayOptions, lettering, tape};
use acscope_engines::alphabet::Alphabet;
use acscope_engines::header::PacketHeader;
use acscope_engines::timeline::Timeline;
use acscope_engines::{BuildError, Design, Engine, Keywords, Match, Settings};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[doc(hidden)]
#[expect(deprecated)]
pub use crate::deprecated::Shot;

/// Recent matches that are considered for the tape.
const TAPE_MATCHES: u64 = 400;

/// Which work of an engine is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    /// Its constructor at work.
    Build,
    /// Its scan of the text.
    #[default]
    Scan,
}

/// What to draw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FrameRequest {
    /// Whether the build or the scan is drawn.
    pub phase: Phase,
    /// A step past the end shows the last.
    pub step: u64,
    /// The room for the stage. A narrow picture may come out higher.
    pub width: f32,
    /// The height of that room.
    pub height: f32,
    /// The room for the tape, which two stages side by side share.
    pub tape_width: f32,
    /// How states, offsets and parts are shown.
    pub display: DisplayOptions,
}

impl FrameRequest {
    /// A step at the proportions of a slide.
    pub fn new(phase: Phase, step: u64) -> Self {
        Self { phase, step, width: 880.0, height: 480.0, tape_width: 880.0, display: DisplayOptions::default() }
    }
}

/// All that is shown of one step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    /// Whether it is of the build or the scan.
    pub phase: Phase,
    /// The step that is shown.
    pub step: u64,
    /// The last step, as far as the scan has come.
    pub steps: u64,
    /// How far the text has been read.
    pub position: usize,
    /// What happens in it, in a sentence or two.
    pub says: String,
    /// Empty while building.
    pub tape: Scene,
    /// The design's picture.
    pub scene: Scene,
    /// What can be chosen about the picture.
    pub controls: Vec<Control>,
    /// The pseudocode that the step runs.
    pub code: Code,
    /// The matches so far, less those that a filter drops.
    pub match_count: u64,
}

/// An engine, its view and its scan of a text.
pub struct Player {
    view: Box<dyn View>,
    settings: Settings,
    timeline: Timeline,
    review: Review,
    flow: Flow,
    alphabet: Alphabet,
}

impl std::fmt::Debug for Player {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Player")
            .field("settings", &self.settings)
            .field("timeline", &self.timeline)
            .finish_non_exhaustive()
    }
}

impl Player {
    /// A player at the start of `text`; [`Player::extend`] runs the scan. `settings` are those that `engine` was built
    /// with, and may name filters. Where its keywords are of Unicode characters, so is every offset.
    pub fn new(
        engine: Arc<dyn Engine>,
        settings: &Settings,
        text: Arc<Vec<u8>>,
        packet: Option<PacketHeader>,
    ) -> Result<Self, BuildError> {
        if let Some(reason) = engine.cannot_scan() {
            return Err(BuildError::TooLarge(reason));
        }
        let view = views::of(&engine, settings);
        let alphabet = engine.keywords().alphabet();
        let encoded = alphabet.encode(&text).map(|(letters, alphabet)| (Arc::new(letters), alphabet));
        let (text, alphabet) = encoded.unwrap_or_else(|| (text, alphabet.clone()));
        let timeline = Timeline::new(engine, text, packet);
        Ok(Self {
            view,
            settings: settings.clone(),
            timeline,
            review: Review::default(),
            flow: Flow::default(),
            alphabet,
        })
    }

    /// The same for a text that came in several packets: `pieces` has the offset at which each starts, with its number.
    /// Between those of a stream, a sensor saves the scan's state; fragments it holds until they are whole.
    pub fn in_packets(mut self, pieces: Vec<(usize, usize)>, is_stream: bool) -> Self {
        if pieces.len() > 1 && !matches!(self.alphabet, Alphabet::Unicode(_)) {
            let saved = is_stream.then(|| self.timeline.engine().ledger().flow_state).flatten();
            self.flow = Flow { pieces, saved_bits: saved.map(|state| state.bits) };
        }
        self
    }

    /// Builds a design and scans all of `text`.
    pub fn whole(design: &Design, keywords: &Keywords, settings: &Settings, text: &[u8]) -> Result<Self, BuildError> {
        let mut player = Self::new(design.build(keywords, settings)?, settings, Arc::new(text.to_vec()), None)?;
        while player.extend() {}
        Ok(player)
    }

    /// Scans a little further. Returns false once the scan is complete.
    pub fn extend(&mut self) -> bool {
        if !self.timeline.is_complete() && !self.timeline.extend() {
            self.review = Review::new(&self.timeline, &self.settings, &self.alphabet);
        }
        !self.timeline.is_complete()
    }

    /// The scan.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// The verdicts, once the scan is complete.
    pub fn review(&self) -> &Review {
        &self.review
    }

    /// The last step of a phase.
    pub fn steps(&self, phase: Phase, display: &DisplayOptions) -> u64 {
        match phase {
            Phase::Build => self.view.build_steps(display),
            Phase::Scan => self.timeline.steps(),
        }
    }

    /// What its text's bytes stand for.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The sentence for a step of the scan.
    pub fn says(&self, step: u64, display: &DisplayOptions) -> String {
        let _loan = lettering::lend(&self.alphabet);
        let doing = self.view.says(&self.timeline, step, display);
        lettering::in_its_terms(doing + &self.outcome(step, display) + &self.flow.says(&self.timeline, step))
    }

    /// The sentence for a step of the build, without the cost of its picture.
    pub fn says_of_build(&self, step: u64, display: &DisplayOptions) -> String {
        let _loan = lettering::lend(&self.alphabet);
        let step = step.min(self.view.build_steps(display));
        let FrameRequest { width, height, .. } = FrameRequest::new(Phase::Build, step);
        let drawn = || self.view.draw_build(step, &Canvas { area: rect(0.0, 0.0, width, height), display }).0;
        lettering::in_its_terms(self.view.says_of_build(step, display).unwrap_or_else(drawn))
    }

    /// The matches of a step, each under its verdict.
    fn outcome(&self, step: u64, display: &DisplayOptions) -> String {
        let Some(before) = step.checked_sub(1) else { return String::new() };
        let keywords = self.timeline.engine().keywords();
        let reported = self.timeline.reported_in(step);
        let judged = |verdict| reported.iter().copied().filter(|hit| self.review.verdict(hit) == verdict).collect();
        let right: Vec<Match> = judged(Verdict::Right);
        let fault = format!(", because {}", self.view.fault());
        let kinds = [
            (if right.len() == 1 { "Match" } else { "Matches" }, right, ""),
            ("Found, but not reported", judged(Verdict::Dropped), self.review.why_dropped()),
            ("False", judged(Verdict::False), &fault),
            ("Missed", self.missing_by(step)[self.missing_by(before).len()..].to_vec(), &fault),
        ];
        let named = |hit: &Match| match quoted(&keywords.get(hit.keyword).bytes) {
            word if hit.start == hit.end => format!("{word} ends at {}", hit.end),
            word => format!("{word} at {}", display.span(hit)),
        };
        let told = kinds.iter().filter(|(_, hits, _)| !hits.is_empty());
        told.map(|(label, hits, why)| format!(" {label}: {}{why}.", listed(hits.iter().map(named)))).collect()
    }

    /// The matches that a broken engine should have reported by `step`.
    pub fn missing_by(&self, step: u64) -> &[Match] {
        let read = if step >= self.timeline.steps() { usize::MAX } else { self.timeline.position(step) };
        &self.review.missing[..self.review.missing.partition_point(|hit| hit.end <= read)]
    }

    /// Draws a step.
    pub fn draw(&self, request: &FrameRequest) -> Frame {
        let _loan = lettering::lend(&self.alphabet);
        let steps = self.steps(request.phase, &request.display);
        let phase = request.phase;
        let step = request.step.min(steps);
        let canvas = Canvas {
            area: rect(0.0, 0.0, request.width.max(280.0), request.height.max(200.0)),
            display: &request.display,
        };
        let (says, picture) = match phase {
            Phase::Build => self.view.draw_build(step, &canvas),
            Phase::Scan => (self.says(step, &request.display), self.view.draw(&self.timeline, step, &canvas)),
        };
        let says = lettering::in_its_terms(says);
        let scene = picture.scene;
        let controls = picture.controls;
        let code = picture.code;
        let mut frame = Frame { phase, step, steps, says, scene, controls, code, ..Frame::default() };
        if phase == Phase::Scan {
            let reported = self.timeline.matches_by(step);
            let recent = self.timeline.list(reported.saturating_sub(TAPE_MATCHES)..reported);
            let missed =
                self.missing_by(step).iter().rev().take(TAPE_MATCHES as usize).map(|&hit| (hit, Verdict::Missing));
            let matches: Vec<_> =
                recent.iter().map(|found| (found.hit, self.review.verdict(&found.hit))).chain(missed).collect();
            let mut sketch = Sketch::default();
            let area = rect(0.0, 0.0, request.tape_width.max(280.0), tape::HEIGHT);
            tape::draw(
                &mut sketch,
                area,
                (self.timeline.text(), &self.flow),
                &picture.marks,
                &matches,
                &request.display,
            );
            frame.tape = sketch.into_scene(area.width, area.height);
            frame.position = self.timeline.position(step);
            frame.match_count = self.review.kept_by(step).unwrap_or(reported);
        }
        frame
    }

    /// The engine's tables, with the rows that `step` of the scan reads.
    pub fn sheets<'a>(&'a self, step: u64, display: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let _loan = lettering::lend(&self.alphabet);
        let sheets = self.view.sheets(&self.timeline, step.min(self.timeline.steps()), display);
        sheets.into_iter().map(|sheet| sheet.lettered_in(&self.alphabet)).collect()
    }
}

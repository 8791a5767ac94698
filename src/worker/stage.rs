//! One design on the stage: its scan, and the frames that an order asks of it.

use super::protocol::{Anchor, Move, Order, ScanReport};
use super::session::Scanned;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::{Design, Engine, Settings};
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
    pub design: &'static Design,
    pub player: Player,
    /// The packet on the tape, which is the first if the one asked for has no payload.
    pub packet: Option<usize>,
    settings: Settings,
    asked_packet: Option<usize>,
}

fn settings_for(design: &Design, order: &Order) -> Settings {
    design.effective(&order.settings).with(MATCHES.name, order.settings.word(&MATCHES))
}

impl Stage {
    pub fn new(
        design: &'static Design,
        engine: Arc<dyn Engine>,
        text: &Scanned,
        order: &Order,
    ) -> Result<Self, String> {
        MATCHES.check(order.settings.word(&MATCHES)).map_err(|error| error.to_string())?;
        let (bytes, packet) = match text {
            Scanned::Bytes(bytes) => (bytes.clone(), None),
            Scanned::Capture(capture) => {
                let asked = capture.packets.iter().find(|packet| Some(packet.number) == order.packet);
                let packet = asked.or(capture.packets.first());
                (Arc::new(packet.map_or(&[][..], |packet| capture.payload(packet)).to_vec()), packet)
            }
        };
        let settings = settings_for(design, order);
        let player = Player::new(engine, &settings, bytes, packet.map(|packet| packet.header));
        let player = player.map_err(|refusal| refusal.to_string())?;
        Ok(Self { design, player, packet: packet.map(|packet| packet.number), settings, asked_packet: order.packet })
    }

    /// Whether it is what `order` wants of `design`.
    pub fn shows(&self, design: &Design, order: &Order) -> bool {
        self.design == design && self.asked_packet == order.packet && self.settings == settings_for(design, order)
    }

    pub fn is_complete(&self) -> bool {
        self.player.timeline().is_complete()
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
        ScanReport {
            complete: timeline.is_complete(),
            match_count: review.kept_by(u64::MAX).unwrap_or(timeline.match_count()),
            marks: timeline.match_steps(MARKS),
            packet: self.packet.zip(timeline.packet()).map(|(number, header)| format!("Packet {number}: {header}")),
            notes: borrowed.into_iter().chain(review.excuse.clone()).collect(),
        }
    }

    /// The step that the order's place comes to, and whether scanning further could change it.
    fn resolve(&self, order: &Order) -> (u64, bool) {
        let timeline = self.player.timeline();
        let last = self.player.steps(order.phase, &order.display);
        let mut step = match order.place.anchor {
            Anchor::Step(step) => step.min(last),
            Anchor::Position(position) => timeline.step_at(position).min(last),
        };
        let mut open = step == last;
        for &movement in &order.place.moves {
            step = match movement {
                Move::By(steps) => step.saturating_add_signed(steps.into()).min(last),
                _ if order.phase == Phase::Build => step,
                Move::NextMatch => timeline.next_match(step).unwrap_or(last),
                Move::PreviousMatch => timeline.previous_match(step).unwrap_or(0),
            };
            open |= step == last;
        }
        (step, open && !self.is_complete())
    }
}

/// Whether the scans have come far enough to draw what `order` asks for.
pub fn reach(stages: &[Stage], order: &Order) -> bool {
    let Some(lead) = stages.first().filter(|_| !stages.iter().all(Stage::is_complete)) else { return true };
    if lead.player.timeline().text().len() <= SHORT_TEXT {
        return false;
    }
    let (step, open) = lead.resolve(order);
    let passed = |stage: &Stage| stage.is_complete() || stage.bytes_read() > lead.player.timeline().position(step);
    order.phase == Phase::Build || !open && stages[1..].iter().all(passed)
}

/// The step of the scan that a frame shows.
pub fn scan_step(frame: &Frame) -> u64 {
    if frame.phase == Phase::Scan { frame.step } else { 0 }
}

/// The shot that `order` wants of the first stage.
pub fn request(stages: &[Stage], order: &Order) -> FrameRequest {
    let mut request = FrameRequest::new(order.phase, stages.first().map_or(0, |lead| lead.resolve(order).0));
    (request.width, request.height, request.tape_width) = (order.room.width, order.room.height, order.room.width);
    request.display = order.display.clone();
    if stages.len() > 1 && !order.room.stacks() {
        (request.width, request.height) = ((request.width - GAP) / 2.0, request.height - CAPTION);
    }
    request
}

/// A frame for each stage. One that stands beside the first shows the same place in the text.
pub fn frames(stages: &[Stage], order: &Order) -> Vec<Frame> {
    let mut request = request(stages, order);
    let mut frames = Vec::<Frame>::new();
    for stage in stages {
        if let Some(lead) = frames.first() {
            let last = stage.player.steps(request.phase, &request.display);
            request.step = match request.phase {
                _ if lead.step == 0 => 0,
                _ if lead.step == lead.steps => last,
                Phase::Build => last * lead.step / lead.steps,
                Phase::Scan => stage.player.timeline().step_at(lead.position),
            };
        }
        frames.push(stage.player.draw(&request));
    }
    frames
}

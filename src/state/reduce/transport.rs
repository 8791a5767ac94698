//! Moving through the steps.

use crate::state::learn::LearnPage;
use crate::state::{App, Navigation, Transport};
use crate::worker::protocol::{Anchor, LAST_STEP, ListKind, Move, PayloadId, Seek};
use acscope_figures::{Frame, Phase};

impl App {
    pub(super) fn drive(&mut self, transport: Transport) {
        match transport {
            Transport::Go(anchor) => self.go(anchor.into()),
            Transport::GoInScan(anchor) => {
                self.setup_mut().phase = Phase::Scan;
                self.go(anchor.into());
            }
            Transport::Move(movement) => match self.match_in_other_packet(movement) {
                Some((payload, seek)) => {
                    self.setup_mut().payload = Some(payload);
                    self.go(seek);
                }
                None => self.go(self.moved(movement)),
            },
            Transport::Click { forward } => match self.work().learn_page() {
                Some(LearnPage::Lesson(page)) => {
                    let index = if forward { page.index.saturating_add(1) } else { page.index.saturating_sub(1) };
                    if index != page.index && self.lesson_text().is_none_or(|text| index < text.pages.len()) {
                        self.navigate(Navigation::Learn(LearnPage::Lesson(page.source.page(index))));
                    }
                }
                _ => self.go(self.moved(Move::By(if forward { 1 } else { -1 }))),
            },
            Transport::TogglePlay if self.playing => self.playing = false,
            Transport::TogglePlay => {
                // Play answers at once, and from the start if the end was reached.
                self.go(if self.is_at_end() { Seek::default() } else { self.moved(Move::By(1)) });
                self.playing = !self.awaits_answer();
            }
            Transport::PlayPacket(payload) => {
                self.setup_mut().phase = Phase::Scan;
                self.setup_mut().payload = Some(payload);
                self.go(Seek::default());
                self.playing = true;
            }
            Transport::Tick if self.playing => self.seek = self.moved(Move::By(1)),
            Transport::Tick => {}
            Transport::Speed(speed) => self.speed = speed,
        }
    }

    fn drawn_frame(&self) -> Option<&Frame> {
        self.results.frame().filter(|_| self.is_drawn()).map(|frame| &**frame)
    }

    pub(super) fn is_at_end(&self) -> bool {
        let is_whole = self.results.scan.complete || self.setup().phase == Phase::Build;
        is_whole && self.drawn_frame().is_some_and(|frame| frame.step == frame.steps)
    }

    /// Past a packet's last match, the next is in another packet; and likewise before its first.
    fn match_in_other_packet(&self, movement: Move) -> Option<(PayloadId, Seek)> {
        self.drawn_frame().filter(|frame| frame.phase == Phase::Scan)?;
        let packet = self.results.scan.packet.as_ref()?;
        match movement {
            Move::NextMatch => Some((packet.next_match_in?, Seek { anchor: Anchor::Step(0), moves: vec![movement] })),
            Move::PreviousMatch => Some((packet.previous_match_in?, Anchor::LastMatch.into())),
            Move::By(_) => None,
        }
    }

    /// Turns the step into a position in the text, which means the same to every design and after an edit.
    pub(super) fn hold_position(&mut self) {
        let is_held =
            matches!(self.seek.anchor, Anchor::Position(_) | Anchor::Step(LAST_STEP)) && self.seek.moves.is_empty();
        self.seek = match self.drawn_frame() {
            Some(frame) if frame.step == 0 => Seek::default(),
            Some(frame) if !is_held => Seek::from(match frame.phase {
                _ if self.is_at_end() => Anchor::Step(LAST_STEP),
                Phase::Build => Anchor::Step(frame.step),
                Phase::Scan => Anchor::Position(frame.position),
            }),
            _ => return,
        };
    }

    fn moved(&self, movement: Move) -> Seek {
        let mut seek = self.drawn_frame().map_or_else(|| self.seek.clone(), |frame| Seek::step(frame.step));
        seek.moves.push(movement);
        seek
    }

    pub(super) fn go(&mut self, seek: Seek) {
        if self.awaits_answer() {
            return;
        }
        self.seek = seek;
        self.playing = false;
        self.stopped = None;
        if self.side_list.kind == ListKind::Matches {
            self.side_list.page = None;
        }
    }
}

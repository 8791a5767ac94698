//! The reducer.

use super::work::{TYPED, Work};
use super::{Action, App, Notice, Opened, Panel, fresh_id, link};
use crate::worker::protocol::{Anchor, Answer, LAST_STEP, Move, Place, Reply, Response, Topic};
use acscope_figures::{DisplayOptions, Phase};
use std::rc::Rc;

const UNDO_DEPTH: usize = 20;

pub fn place_of(work: &Work) -> Place {
    Anchor::Step(work.showing.step.min(LAST_STEP)).into()
}

impl App {
    pub fn reduce(&mut self, action: Action) {
        let work = self.work.clone();
        let order = self.order();
        let halted = self.halted.is_some();
        self.act(action);
        self.follow_course();
        let edited = !self.work.runs_as(&work);
        if edited {
            self.halted = None;
        }
        if edited || self.order() != order || halted && self.halted.is_none() {
            self.serial += 1;
        }
        if edited {
            self.edited = self.serial;
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::TypeKeywords { text, replaced } => {
                self.edit_keywords(replaced);
                self.work.keywords.typed = text;
            }
            Action::TypeText { text, replaced } => {
                self.edit_text(replaced || self.work.text.file.is_some());
                self.work.text.typed = text;
            }
            Action::KeywordDocument { name, text } => {
                self.edit_keywords(true);
                (self.work.keywords.typed, self.work.keywords.name) = (text, name);
                self.work.keywords.files.clear();
            }
            Action::KeywordFiles { files, add } => {
                self.edit_keywords(!add);
                if !add {
                    (self.work.keywords.typed, self.work.keywords.files) = Default::default();
                }
                self.work.keywords.files.extend(files);
            }
            Action::RemoveKeywordFiles => {
                self.edit_keywords(true);
                self.work.keywords.files.clear();
            }
            Action::TextFile(file) => {
                self.edit_text(true);
                (self.work.text.file, self.work.text.typed) = (file, Rc::default());
            }
            Action::Set(name, value) => self.choose(|work| Vec::from_iter(link::set(work, &name, &value).err())),
            Action::Apply(fragment) => self.choose(|work| link::apply(&fragment, work)),
            Action::Learn(fragment) => {
                self.work.showing.choices.retain(|name, _| !name.starts_with("learn."));
                self.act(Action::Apply(format!("tab=learn&{fragment}")));
            }
            Action::Open(mut opened) => {
                self.leave_course();
                if opened.work.has_input_of(&self.work) && !opened.own {
                    (opened.id, opened.own) = (self.id.clone(), self.own);
                } else {
                    self.set_aside();
                }
                if !opened.own {
                    keep_notation(&self.work.showing.display, &mut opened.work.showing.display);
                }
                self.enter(*opened);
            }
            Action::Undo => {
                self.leave_course();
                if let Some(opened) = self.earlier.pop() {
                    self.notice = None;
                    self.enter(opened);
                }
            }
            Action::Loading(loading) => self.loading = loading,
            Action::Recent(recent) => self.recent = recent,
            Action::Go(anchor) => self.go(anchor.into()),
            Action::Move(movement) => self.go(self.moved(movement)),
            Action::TogglePlay => {
                if !self.playing {
                    // Play answers at once, and from the start if the end was reached.
                    self.place = if self.is_at_end() { Place::default() } else { self.moved(Move::By(1)) };
                }
                (self.playing, self.halted) = (!self.playing, None);
            }
            Action::PlayPacket(number) => {
                self.go(Place::default());
                (self.work.showing.packet, self.playing) = (Some(number), true);
            }
            Action::Tick if self.playing => self.place = self.moved(Move::By(1)),
            Action::Tick => {}
            Action::Speed(speed) => self.speed = speed,
            Action::StageSize(room) => self.room = room,
            Action::Side(query) => self.side = query,
            Action::Drawer(query) => {
                self.open.retain(|&panel| panel != Panel::Files);
                self.drawer = query;
            }
            Action::Toggle(panel) if self.is_open(panel) => self.open.retain(|&other| other != panel),
            Action::Toggle(panel) => {
                if panel == Panel::Files {
                    // The drawer stands under a design's stage.
                    self.act(Action::set("tab", ""));
                    self.drawer = None;
                }
                self.open.push(panel);
            }
            Action::ShowLine(line) => self.wanted_line = Some((line, self.wanted_line.map_or(0, |wish| wish.1 + 1))),
            Action::Theme(theme) => self.theme = theme,
            Action::Ask(question) => self.question = Some(question),
            Action::Tell(text) => self.tell(text),
            Action::Dismiss => self.notice = None,
            Action::Cancel => self.halt("Stopped. Your input is kept.".into()),
            Action::Resume => self.halted = None,
            Action::Heard(response) => self.hear(&response),
        }
    }

    pub(super) fn tell(&mut self, text: String) {
        self.notice = Some(Notice { text, offers_undo: false });
    }

    fn halt(&mut self, reason: String) {
        (self.halted, self.playing, self.question, self.results.progress) = (Some(reason), false, None, None);
    }

    /// Keeps the work for Undo, before something replaces it.
    fn set_aside(&mut self) {
        let id = std::mem::replace(&mut self.id, fresh_id());
        self.earlier.push(Opened { id, work: self.work.clone(), own: self.own });
        self.earlier.drain(..self.earlier.len().saturating_sub(UNDO_DEPTH));
        if self.own {
            self.notice = Some(Notice { text: "Your earlier input is kept.".into(), offers_undo: true });
        }
    }

    pub(super) fn enter(&mut self, Opened { id, work, own }: Opened) {
        (self.place, self.playing, self.loading) = (place_of(&work), false, false);
        (self.id, self.work, self.own, self.side.page) = (id, work, own, None);
    }

    fn edit(&mut self, replaces: bool) {
        self.leave_course();
        self.results.finding = None;
        if replaces {
            self.set_aside();
            self.place = Place::default();
        } else {
            self.hold_place();
        }
        (self.own, self.loading, self.side.page) = (true, false, None);
    }

    fn edit_keywords(&mut self, replaces: bool) {
        self.edit(replaces);
        self.work.showing.display.forget_states();
        if replaces {
            self.work.keywords.name = TYPED.into();
            self.work.keywords.options.files_off.clear();
        }
    }

    fn edit_text(&mut self, replaces: bool) {
        self.edit(replaces);
        if replaces {
            (self.work.text.file, self.work.text.format, self.work.showing.packet) = (None, None, None);
        }
    }

    /// Changes parameters, and keeps the place in the text unless they name another.
    fn choose(&mut self, change: impl FnOnce(&mut Work) -> Vec<String>) {
        let before = self.work.clone();
        if let Some(problem) = change(&mut self.work).pop() {
            self.tell(problem);
        }
        let old = &before.showing;
        let new = &self.work.showing;
        if new.step != old.step {
            self.place = place_of(&self.work);
        } else if (new.phase, new.packet) != (old.phase, old.packet)
            || new.phase == Phase::Build && new.design != old.design
        {
            self.go(Place::default());
        } else if !self.work.runs_as(&before) || new.job().is_some() {
            self.hold_place();
        }
        if self.work.showing.design != before.showing.design {
            self.work.showing.display.forget_states();
        }
        if self.work.showing.tab != before.showing.tab {
            (self.playing, self.question) = (false, None);
        }
    }

    fn is_at_end(&self) -> bool {
        let whole = self.results.scan.complete || self.work.showing.phase == Phase::Build;
        self.is_drawn() && whole && self.results.frame().is_some_and(|frame| frame.step == frame.steps)
    }

    /// Turns the step into a place in the text, which means the same to every design and after an edit.
    fn hold_place(&mut self) {
        let held =
            matches!(self.place.anchor, Anchor::Position(_) | Anchor::Step(LAST_STEP)) && self.place.moves.is_empty();
        if let Some(frame) = self.results.frame().filter(|frame| self.is_drawn() && !held && frame.step > 0) {
            self.place = Place::from(match frame.phase {
                _ if self.is_at_end() => Anchor::Step(LAST_STEP),
                Phase::Build => Anchor::Step(frame.step),
                Phase::Scan => Anchor::Position(frame.position),
            });
        } else if self.is_drawn() && self.work.showing.step == 0 {
            self.place = Place::default();
        }
    }

    fn moved(&self, movement: Move) -> Place {
        let drawn = self.results.frame().filter(|_| self.is_drawn());
        let mut place = drawn.map_or_else(|| self.place.clone(), |frame| Anchor::Step(frame.step).into());
        place.moves.push(movement);
        place
    }

    fn go(&mut self, place: Place) {
        if self.awaits_answer() {
            return;
        }
        (self.place, self.playing, self.halted) = (place, false, None);
        if self.side.topic == Topic::Matches {
            self.side.page = None;
        }
    }

    fn hear(&mut self, Response { serial, replies }: &Response) {
        for reply in replies.iter().cloned() {
            match reply {
                Reply::Keywords(report) => {
                    if report.is_err() {
                        self.results.ledgers.clear();
                    }
                    self.results.keywords = report;
                }
                Reply::Text(report) => {
                    let was_capture = self.results.is_capture();
                    self.results.text = report;
                    if self.results.is_capture() != was_capture {
                        self.side = if was_capture { Topic::Matches } else { Topic::Packets }.into();
                    }
                }
                Reply::Ledger(id, ledger) => drop(self.results.ledgers.insert(id, ledger)),
                Reply::Scan(_) | Reply::Frames(_) if *serial < self.edited => {}
                Reply::Scan(report) => self.results.scan = report,
                Reply::Frames(frames) => {
                    self.results.show(frames, *serial);
                    if let Some(frame) = self.results.frame().filter(|_| self.is_drawn()) {
                        self.work.showing.step = frame.step;
                    }
                    self.playing &= !self.is_at_end() && self.trouble().is_none();
                }
                Reply::Prediction(prediction) => self.results.prediction = prediction,
                Reply::Findings(findings) => {
                    (self.results.findings, self.results.findings_serial) = (Some(findings), *serial)
                }
                Reply::Side(listing) => self.results.side = listing,
                Reply::Drawer(listing) => self.results.drawer = listing,
                Reply::Answer(answer) => match (self.question.take(), answer) {
                    (Some(_), Ok(Answer::Sample(text))) => {
                        self.act(Action::TypeText { text: Rc::new(text), replaced: !self.work.text.typed.is_empty() });
                    }
                    (Some(_), Ok(Answer::Finding(finding))) => {
                        if let Ok(finding) = &finding {
                            link::apply(&finding.place.fragment(), &mut self.work);
                            self.go(place_of(&self.work));
                        }
                        self.results.finding = Some(finding);
                    }
                    (Some(_), Err(cause)) => self.tell(format!("That did not work: {cause}.")),
                    _ => {}
                },
                Reply::Progress(progress) => self.results.progress = Some(progress),
                Reply::Settled => (self.results.settled, self.results.progress) = (*serial, None),
                Reply::Died(cause) if self.died_on == Some(self.edited) => {
                    self.halt(format!("The engines stopped twice on this input: {cause}. Your input is kept."));
                }
                Reply::Died(cause) => {
                    (self.died_on, self.question) = (Some(self.edited), None);
                    self.serial += 1;
                    self.tell(format!("The engines stopped ({cause}) and were restarted. Your input is kept."));
                }
            }
        }
    }
}

/// A course's notation outlasts the example that it was chosen on.
pub fn keep_notation(from: &DisplayOptions, to: &mut DisplayOptions) {
    for name in [DisplayOptions::LABELS, DisplayOptions::ORIGIN]
        .into_iter()
        .filter(|name| to.word(name).is_empty())
        .collect::<Vec<_>>()
    {
        to.set(name, from.word(name));
    }
}

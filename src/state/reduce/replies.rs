//! Taking in what the worker says.

use crate::state::learn::LearnPage;
use crate::state::link::Link;
use crate::state::{App, Extent, InputAction, Stop};
use crate::worker::protocol::{Failure, ListKind, Outcome, PacketFilter, Reply, Response, TaskProgress};
use std::rc::Rc;

impl App {
    pub(super) fn receive(&mut self, Response { serial, replies }: &Response) {
        for reply in replies.iter().cloned() {
            self.take_reply(reply, *serial);
        }
    }

    pub(super) fn play_recording(&mut self, response: &Response) {
        for reply in response.replies.iter().cloned() {
            self.take_reply(reply, self.serial);
        }
        self.recorded = self.serial;
        self.results.progress = Some(TaskProgress { doing: "Loading the engines".into(), share: None });
    }

    fn take_reply(&mut self, reply: Reply, serial: u32) {
        let results = &mut self.results;
        match reply {
            Reply::Rules(report) => {
                if !report.as_ref().is_ok_and(|report| report.filtered.is_ok()) {
                    results.ledgers.clear();
                }
                results.rules = report;
            }
            Reply::Text(report) => {
                let was_capture = results.is_capture();
                results.text = report;
                if results.is_capture() != was_capture {
                    self.side_list =
                        if was_capture { ListKind::Matches } else { ListKind::Packets(PacketFilter::default()) }.into();
                }
            }
            Reply::Ledger(design, ledger) => drop(results.ledgers.insert(design, ledger)),
            Reply::Scan(_) | Reply::Frames(_) | Reply::Outcome(_) if serial < self.edited => {}
            Reply::Scan(report) => results.scan = report,
            Reply::Frames(frames) => {
                let answers_edit = results.frames_serial < self.edited;
                results.show(frames, serial);
                results.animated_step.take_if(|_| answers_edit);
                if let Some(step) = self.results.frame().filter(|_| self.is_drawn()).map(|frame| frame.step) {
                    self.setup_mut().step = step;
                }
                self.playing &= !self.is_at_end() && self.error().is_none();
            }
            Reply::Prediction(prediction) => results.prediction = prediction,
            Reply::Exercise(sheet) => {
                self.progress.record_exercise(&sheet);
                results.exercise = Some(sheet);
                if self.attempt().is_some() {
                    self.follow_course(None);
                }
            }
            Reply::Homework(homework, student, sheet) => {
                results.homework = Some((homework, student, sheet));
                if self.sitting().is_some() {
                    self.follow_course(None);
                }
            }
            Reply::Marks(marks) => results.marks = Some(marks),
            Reply::Comparison(section) => {
                results.comparison = Some(section);
                results.section_serial = serial;
            }
            Reply::Race(section) => {
                results.race = Some(section);
                results.section_serial = serial;
            }
            Reply::Review(section, verdict) => {
                (results.review, results.rule_verdict) = (Some(section), verdict);
                results.section_serial = serial;
            }
            Reply::LineFindings(findings) => results.line_findings = findings,
            Reply::Plots(plots) => results.plots = plots,
            Reply::CoreResult(_) => {}
            Reply::LessonCards(cards) => results.lesson_cards = cards,
            Reply::Lesson(source, _) if self.document.work.learn_page().is_none_or(|page| !page.is_of(&source)) => {}
            Reply::Lesson(source, text) => {
                match text {
                    Ok(text) => results.lesson = Some((source, text)),
                    Err(failure) => self.document.work.learn = LearnPage::NotFound(failure),
                }
                self.follow_course(None);
            }
            Reply::SideList(listing) => results.side_list = Some(listing),
            Reply::Drawer(listing) => results.drawer = Some(listing),
            Reply::Outcome(outcome) => {
                if self.command.take().is_some() {
                    self.take_outcome(outcome);
                }
            }
            Reply::Progress(progress) => results.progress = Some(progress),
            Reply::Settled => {
                results.settled = serial;
                results.progress = None;
            }
            Reply::Crashed(cause) if self.crashed_on == Some(self.edited) => self.stop(Stop::Crashed(cause)),
            Reply::Crashed(cause) => {
                self.crashed_on = Some(self.edited);
                self.command = None;
                self.serial += 1;
                self.notify(format!("The engines stopped ({cause}) and were restarted. Your input is kept."));
            }
        }
    }

    fn take_outcome(&mut self, outcome: Result<Outcome, Failure>) {
        match outcome {
            Ok(Outcome::Sample(text)) => {
                let loses_nothing = self.setup().text.typed.is_empty() || self.is_breaking();
                let extent = if loses_nothing { Extent::Part } else { Extent::WholeBeyondUndo };
                self.take_input(InputAction::EditText(Rc::new(text), extent));
            }
            Ok(Outcome::Finding(finding)) => {
                if let Ok(finding) = &finding {
                    self.apply(Link::from_parameters(finding.place.iter()).changes);
                }
                self.results.finding = Some(finding);
            }
            Ok(Outcome::Files { caveat: Some(caveat), .. }) => self.notify(caveat),
            Ok(Outcome::Files { .. } | Outcome::SampleCapture(_)) => {}
            Err(failure) => self.notify(format!("That did not work: {failure}.")),
        }
    }

    /// Whether a response's outcome is of a command that still stands.
    pub fn expects_outcome(&self, response: &Response) -> bool {
        self.command.is_some() && response.serial >= self.edited
    }
}

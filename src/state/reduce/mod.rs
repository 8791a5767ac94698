//! The reducer.

mod input;
mod navigation;
mod replies;
mod transport;

#[cfg(test)]
mod tests;

use super::change::{Change, SetupChange};
use super::learn::LearnPage;
use super::setup::{Setup, Upload};
use super::work::Tab;
use super::{Action, App, Navigation, Notice, Panel, Stop};
use crate::worker::protocol::Seek;
use acscope_figures::{DisplayOptions, Phase};

impl App {
    pub fn reduce(&mut self, action: Action) {
        let setup = self.setup().clone();
        let query = self.query();
        let was_stopped = self.stopped.is_some();
        // A recording is drawn to scale, so it holds at any size.
        let keeps_recording = self.recorded == self.serial && matches!(action, Action::StageSize(_));
        self.act(action);
        let is_edited = !self.setup().runs_as(&setup);
        if is_edited || self.job() != query.job {
            self.stopped = None;
            // A file that was asked for must not come of other input, nor on another tab.
            self.command.take_if(|command| Some(&*command) == query.command.as_ref());
        }
        if !self.setup().has_input_of(&setup) || self.setup().filter != setup.filter {
            self.results.finding = None;
        }
        if is_edited || self.query() != query || was_stopped && self.stopped.is_none() {
            self.serial += 1;
        }
        if is_edited {
            self.edited = self.serial;
        }
        if keeps_recording {
            self.recorded = self.serial;
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Input(action) => self.take_input(action),
            Action::Changes(changes) => self.apply(changes),
            Action::Navigate(navigation) => self.navigate(navigation),
            Action::Transport(transport) => self.drive(transport),
            Action::BreakIt => self.break_it(),
            Action::Mend => self.mend(),
            Action::RaceAgain => self.document.work.race.run += 1,
            Action::AnswerBlank(blank, answer) => self.answer_blank(blank, answer),
            Action::HandIns(files) => self.take_hand_ins(files),
            Action::ExportChoices(choices) => self.export = choices,
            Action::Loading(loading) => self.loading = loading,
            Action::Recent(recent) => self.recent = recent,
            Action::Forked { from, to } => {
                let documents = self.earlier.iter_mut().chain([&mut self.document]);
                documents.filter(|document| document.id == from).for_each(|document| document.id = to.clone());
            }
            Action::StageSize(size) => self.stage_size = size,
            Action::SideList(query) => self.side_list = query,
            Action::Drawer(query) => {
                self.open_panels.retain(|&panel| panel != Panel::Files);
                self.results.drawer.take_if(|_| query.is_none());
                self.drawer = query;
            }
            Action::Toggle(panel) => self.toggle(panel),
            Action::ShowLine(line) => self.wanted_line = Some((line, self.wanted_line.map_or(0, |last| last.1 + 1))),
            Action::Theme(theme) => self.theme = theme,
            Action::SizeUnit(unit) => self.size_unit = unit,
            Action::Run(command) => {
                self.command = Some(command);
                self.stopped = None;
            }
            Action::Notify(text) => self.notify(text),
            Action::Dismiss => self.notice = None,
            Action::Cancel => self.stop(Stop::Cancelled),
            Action::Resume => self.stopped = None,
            Action::Received(response) => self.receive(&response),
            Action::Recording(response) => self.play_recording(&response),
        }
    }

    fn setup_mut(&mut self) -> &mut Setup {
        self.demonstration.as_mut().map_or(&mut self.document.work.setup, |shown| &mut shown.setup)
    }

    fn notify(&mut self, text: String) {
        self.notice = Some(Notice { text, offers_undo: false });
    }

    fn stop(&mut self, reason: Stop) {
        self.stopped = Some(reason);
        self.playing = false;
        self.command = None;
        self.results.progress = None;
    }

    fn toggle(&mut self, panel: Panel) {
        if self.is_open(panel) {
            return self.open_panels.retain(|&other| other != panel);
        }
        if panel == Panel::Files {
            // The drawer stands under a design's stage.
            self.open_tab(Tab::Explorer);
            self.drawer = None;
        }
        self.open_panels.push(panel);
    }

    /// Makes changes, and keeps the place in the text unless they name another.
    fn apply(&mut self, changes: Vec<Change>) {
        let before = self.setup().clone();
        let mut named_step = None;
        for change in changes {
            match change {
                Change::Tab(tab) => self.open_tab(tab),
                Change::Setup(SetupChange::Step(step)) => named_step = Some(step),
                Change::Setup(SetupChange::ViewControl { name, value }) if name == DisplayOptions::PICKED => {
                    self.answer_blank(0, value);
                }
                Change::Setup(change) => {
                    self.awaits_rules &= !matches!(change, SetupChange::Format(_) | SetupChange::Filter(..));
                    self.setup_mut().apply(change);
                }
                Change::CheckKind(_) | Change::CheckOutput(_) => {
                    self.results.finding = None;
                    self.document.work.apply(change);
                }
                change => self.document.work.apply(change),
            }
        }
        let after = self.setup();
        let has_other_states =
            after.design != before.design || after.rules != before.rules || after.filter != before.filter;
        let restarts = (after.phase, after.payload) != (before.phase, before.payload)
            || after.text.streams != before.text.streams
            || after.phase == Phase::Build && after.design != before.design;
        if let Some(step) = named_step {
            self.go(Seek::step(step));
        } else if restarts {
            self.go(Seek::default());
        } else if !after.runs_as(&before) {
            self.hold_position();
        }
        if has_other_states {
            self.setup_mut().view_controls.forget_states();
        }
    }

    fn answer_blank(&mut self, blank: usize, answer: String) {
        match &mut self.document.work.learn {
            LearnPage::Exercise(attempt) => drop(attempt.answers.insert(blank, answer)),
            LearnPage::Homework(sitting) => sitting.set_answer(sitting.index, blank, answer),
            _ => return,
        }
        self.follow_course(None);
    }

    fn take_hand_ins(&mut self, files: Vec<Upload>) {
        let page = match self.work().learn_page() {
            Some(LearnPage::Homework(_)) => return self.notify("That file is for your lecturer to mark.".into()),
            Some(page @ LearnPage::Marking(_)) => page.clone(),
            _ => LearnPage::Marking(String::new()),
        };
        self.hand_ins = files.into();
        self.batch += 1;
        self.results.marks = None;
        self.navigate(Navigation::Learn(page));
    }
}

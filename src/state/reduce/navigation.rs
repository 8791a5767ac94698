//! Moving between tabs, and the demonstrations that lessons, exercises and Break it put over the user's own setup.

use crate::state::arrival::{Arrival, Missing};
use crate::state::change::{Change, SetupChange};
use crate::state::learn::LearnPage;
use crate::state::setup::Setup;
use crate::state::work::{Document, Tab};
use crate::state::{App, Demonstration, Navigation, examples};
use crate::worker::protocol::Seek;
use acscope_classroom::Staging;
use acscope_engines::settings::BROKEN;
use acscope_figures::DisplayOptions;

/// What is on the stage until the worker has read a lesson or made an exercise.
fn blank_stage() -> Staging {
    Staging::default().with("keywords", "").with("text", "")
}

impl App {
    pub(super) fn navigate(&mut self, navigation: Navigation) {
        match navigation {
            Navigation::Design(design) => {
                if design != self.setup().design {
                    self.mend();
                }
                self.open_tab(Tab::Explorer);
                self.apply(vec![SetupChange::Design(design).into()]);
            }
            Navigation::Tab(tab) => self.open_tab(tab),
            Navigation::Learn(page) => {
                self.document.work.learn = page;
                self.open_tab(Tab::Learn);
                self.follow_course(None);
            }
            Navigation::Arrive(arrival) => self.arrive(*arrival),
            Navigation::Restore(arrival) => {
                // The user may have typed while storage took its time.
                if self.document.own && self.document.id != arrival.document.id {
                    self.set_aside();
                }
                self.start_from(*arrival);
            }
        }
    }

    pub(super) fn open_tab(&mut self, tab: Tab) {
        if tab == self.work().tab {
            return;
        }
        self.hold_position();
        self.mend();
        self.playing = false;
        self.document.work.apply(Change::Tab(tab));
        self.follow_course(None);
    }

    /// Back and Forward within one work, and a link to a lesson, move about and leave the user's input as it is.
    fn arrive(&mut self, mut arrival: Arrival) {
        if arrival.document.id == self.document.id || arrival.missing == Some(Missing::LatestSetup) {
            let linked = std::mem::replace(&mut arrival.document, self.document.clone()).work;
            let work = &mut arrival.document.work;
            if linked.tab == Tab::Explorer {
                work.setup.design = linked.setup.design;
            }
            work.setup.notation = work.setup.notation.or(linked.setup.notation);
            work.apply(Change::Tab(linked.tab));
            work.embed = linked.embed;
            work.learn = linked.learn;
            arrival.awaits_rules = self.awaits_rules;
        } else {
            arrival.document = self.make_way_for(arrival.document);
        }
        self.start_from(arrival);
    }

    pub(in crate::state) fn start_from(&mut self, arrival: Arrival) {
        self.enter(arrival.document, arrival.course_step);
        self.awaits_rules = arrival.awaits_rules;
        if let Some(setup) = arrival.broken {
            self.demonstrate(setup, None);
        }
        if !arrival.problems.is_empty() {
            let problems: Vec<String> = arrival.problems.iter().map(ToString::to_string).collect();
            self.notify(format!("Part of this link could not be read: {}.", problems.join("; ")));
        }
    }

    pub(super) fn enter(&mut self, mut document: Document, course_step: Option<u64>) {
        if document.id.is_empty() {
            document.id = self.fresh_id();
        }
        self.seek = Seek::step(document.work.setup.step);
        self.document = document;
        self.demonstration = None;
        self.awaits_rules = false;
        self.playing = false;
        self.loading = false;
        self.side_list.page = None;
        self.follow_course(course_step);
    }

    fn demonstrate(&mut self, setup: Setup, staging: Option<Staging>) {
        self.end_demonstration();
        let own_seek = std::mem::replace(&mut self.seek, Seek::step(setup.step));
        self.demonstration = Some(Demonstration { setup, staging, own_seek });
        self.playing = false;
        self.side_list.page = None;
    }

    pub(super) fn end_demonstration(&mut self) {
        if let Some(demonstration) = self.demonstration.take() {
            self.seek = demonstration.own_seek;
            self.playing = false;
            self.side_list.page = None;
        }
    }

    pub(super) fn break_it(&mut self) {
        self.hold_position();
        let own = self.setup();
        self.demonstrate(Setup { notation: own.notation, ..examples::broken(own.design) }, None);
    }

    /// Ends Break it's example, and mends a design that a link or an edit has left broken.
    pub(super) fn mend(&mut self) {
        if self.is_breaking() {
            self.end_demonstration();
        }
        if self.setup().settings.broken() {
            self.apply(vec![SetupChange::Setting(&BROKEN, BROKEN.default.into()).into()]);
        }
    }

    /// A link may name a page, an answer or an exercise that is not there.
    fn keep_within_course(&mut self) {
        let exercises = self.homework_sheet().and_then(|sheet| Some(sheet.as_ref().ok()?.exercises.len()));
        if let (LearnPage::Homework(sitting), Some(exercises)) = (&mut self.document.work.learn, exercises) {
            sitting.index = sitting.index.min(exercises - 1);
        }
        if let (LearnPage::Lesson(page), Some((source, text))) = (&mut self.document.work.learn, &self.results.lesson)
            && page.source == *source
        {
            page.index = page.index.min(text.pages.len() - 1);
            page.answer = page.answer.filter(|&answer| answer < text.pages[page.index].answers.len());
        }
    }

    /// Puts on the stage what the Learn tab's page calls for, at `step` if the page lets the student move.
    pub(super) fn follow_course(&mut self, step: Option<u64>) {
        if !self.work().is_in_course() {
            return self.end_demonstration();
        }
        self.keep_within_course();
        let staging = self.course_staging().cloned().unwrap_or_else(blank_stage);
        let shown = self.demonstration.as_ref();
        if shown.is_none_or(|shown| shown.staging.as_ref() != Some(&staging)) {
            // A link's step waits on the blank stage.
            let waiting = shown.filter(|shown| shown.staging == Some(blank_stage())).and(self.course_step);
            self.course_step = step.or(waiting);
            self.stage_course(staging);
        }
        let in_homework = self.sitting().map(|sitting| sitting.answer(sitting.index, 0));
        if let Some(answer) = self.attempt().map(|attempt| attempt.answer(0)).or(in_homework).map(String::from) {
            let controls = &mut self.setup_mut().view_controls;
            if !controls.word(DisplayOptions::PICKS).is_empty() {
                controls.set(DisplayOptions::PICKED, &answer);
            }
        }
        if let Some(page) =
            self.lesson_page().filter(|_| self.lesson_text().is_some() && !self.awaits_answer()).cloned()
        {
            self.progress.record_page(&page);
        }
    }

    fn stage_course(&mut self, staging: Staging) {
        let (mut setup, problem) = examples::staged(&staging);
        // Lessons name states and positions in their text, so only exercises take the course's notation.
        if self.attempt().is_some() {
            setup.notation = setup.notation.or(self.work().setup.notation);
        }
        setup.step = self.course_step.filter(|_| !self.awaits_answer()).unwrap_or(setup.step);
        self.demonstrate(setup, Some(staging));
        self.drawer = None;
        if let Some(problem) = problem {
            self.notify(format!("Part of this page of the lesson could not be read: {problem}."));
        }
    }
}

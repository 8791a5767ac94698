//! The page's one state. It knows no browser, so that it can be tested without one.

pub mod arrival;
pub mod change;
pub mod compare;
pub mod examples;
pub mod form;
pub mod homework;
pub mod learn;
pub mod link;
pub mod progress;
pub mod results;
pub mod setup;
pub mod work;

mod action;
mod reduce;
mod store;

pub use action::{Action, Extent, InputAction, Navigation, Transport};
pub use store::Store;

use crate::size_unit::SizeUnit;
use crate::worker::protocol::{
    Command, ExerciseSheet, ExportChoices, Failure, HomeworkSheet, Job, LessonText, ListQuery, Query, Seek, StageSize,
};
use acscope_classroom::Staging;
use acscope_figures::palette::Theme;
use arrival::Arrival;
use form::{CompareField, RuleField};
use homework::Sitting;
use learn::{Attempt, LearnPage, LessonPage};
use progress::Progress;
use results::Results;
use setup::{Setup, Upload};
use std::rc::Rc;
use work::{Document, Tab, Work};

/// Steps a second that Play offers.
pub const SPEEDS: &[f32] = &[0.5, 1.25, 2.5, 5.0, 20.0, 60.0];

/// Parts of the page that open and close.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Panel {
    Inputs,
    Figures,
    Files,
    Presenting,
    PresentedCode,
    Code,
    /// The rules editor takes half the window.
    WideEditor,
    /// Each term and control has its explanation under it.
    Explanations,
    Welcome,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub offers_undo: bool,
}

/// Work that is kept in this browser.
#[derive(Clone, Debug, PartialEq)]
pub struct RecentWork {
    pub id: String,
    pub title: String,
}

/// Why no worker runs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Stop {
    #[error("Stopped. Your input is kept.")]
    Cancelled,
    #[error("The engines stopped twice on this input: {0}. Your input is kept.")]
    Crashed(Failure),
}

/// A setup that is shown in place of the user's, which stays as it is.
#[derive(Clone)]
struct Demonstration {
    setup: Setup,
    /// What a lesson or an exercise asked for; none for Break it.
    staging: Option<Staging>,
    /// Where the user's own scan stood.
    own_seek: Seek,
}

#[derive(Clone)]
pub struct App {
    pub document: Document,
    /// Work that was replaced, the latest last.
    pub earlier: Vec<Document>,
    pub recent: Vec<RecentWork>,
    pub progress: Progress,
    demonstration: Option<Demonstration>,
    /// The step that a link names in the lesson or exercise.
    course_step: Option<u64>,
    /// See [`Arrival::awaits_rules`].
    awaits_rules: bool,
    /// Input is on its way from storage or a file.
    pub loading: bool,
    seek: Seek,
    pub playing: bool,
    /// Steps a second.
    pub speed: f32,
    pub stage_size: StageSize,
    pub side_list: ListQuery,
    pub drawer: Option<ListQuery>,
    pub command: Option<Command>,
    pub export: ExportChoices,
    /// The files to mark, and a count of the times that they were given.
    pub hand_ins: Rc<Vec<Upload>>,
    batch: u32,
    open_panels: Vec<Panel>,
    /// The line of the rules editor to go to, and a count of such requests.
    pub wanted_line: Option<(u32, u32)>,
    pub theme: Theme,
    pub size_unit: SizeUnit,
    pub notice: Option<Notice>,
    pub stopped: Option<Stop>,
    /// Counts changes to what the worker is asked.
    pub serial: u32,
    /// The serial of the last change to the input, the design or the settings.
    pub edited: u32,
    /// The serial up to which a recording stands for the worker's answer.
    recorded: u32,
    /// The value of `edited` when a worker last crashed.
    crashed_on: Option<u32>,
    pub results: Results,
    last_id: u64,
}

impl App {
    /// The ids of new work count up from `random`, which must differ between browser tabs.
    pub fn new(arrival: Arrival, theme: Theme, progress: Progress, random: u64) -> Self {
        let mut app = Self {
            document: arrival.document.clone(),
            earlier: Vec::new(),
            recent: Vec::new(),
            progress,
            demonstration: None,
            course_step: None,
            awaits_rules: false,
            loading: false,
            seek: Seek::default(),
            playing: false,
            speed: SPEEDS[1],
            stage_size: StageSize::default(),
            side_list: ListQuery::default(),
            drawer: None,
            command: None,
            export: ExportChoices::default(),
            hand_ins: Rc::default(),
            batch: 0,
            open_panels: vec![Panel::Inputs, Panel::Figures, Panel::Code, Panel::Welcome],
            wanted_line: None,
            theme,
            size_unit: SizeUnit::default(),
            notice: None,
            stopped: None,
            serial: 1,
            edited: 1,
            recorded: 0,
            crashed_on: None,
            results: Results::default(),
            last_id: random,
        };
        let loading = arrival.missing.is_some();
        app.start_from(arrival);
        app.loading = loading;
        app
    }

    pub fn work(&self) -> &Work {
        &self.document.work
    }

    /// The setup in sight: the user's own, or a lesson's, an exercise's or Break it's.
    pub fn setup(&self) -> &Setup {
        self.demonstration.as_ref().map_or(&self.document.work.setup, |shown| &shown.setup)
    }

    /// The work as others should get it: with the setup in sight.
    pub fn shared_work(&self) -> Work {
        Work { setup: self.setup().clone(), ..self.work().clone() }
    }

    /// The fragment of a link to what is in sight.
    pub fn fragment(&self, embed: bool) -> String {
        let work = Work { embed, ..self.shared_work() };
        match work.is_in_course() {
            true => link::course(&work, (!self.awaits_answer()).then_some(work.setup.step)),
            false => link::public(&work, &self.document.id),
        }
    }

    fn is_breaking(&self) -> bool {
        self.demonstration.as_ref().is_some_and(|shown| shown.staging.is_none())
    }

    /// Whether stepping on would give an answer away.
    pub fn awaits_answer(&self) -> bool {
        match (self.lesson_page(), self.attempt()) {
            (Some(page), _) => {
                page.answer.is_none()
                    && self.lesson_text().is_some_and(|text| !text.pages[page.index].question.is_empty())
            }
            (_, attempt) => attempt.is_some_and(|attempt| !attempt.marked) || self.sitting().is_some(),
        }
    }

    fn lesson_page(&self) -> Option<&LessonPage> {
        if let Some(LearnPage::Lesson(page)) = self.work().learn_page() { Some(page) } else { None }
    }

    /// The lesson in sight, once the worker has read it.
    pub fn lesson_text(&self) -> Option<&LessonText> {
        let (source, text) = self.results.lesson.as_ref()?;
        (*source == self.lesson_page()?.source).then_some(text)
    }

    /// What the lesson or exercise in sight puts on the stage, once that is known.
    fn course_staging(&self) -> Option<&Staging> {
        if let Some(page) = self.lesson_page() {
            let text = &self.lesson_text()?.pages[page.index];
            return Some(if page.answer.is_some() { &text.after } else { &text.before });
        }
        if let Some(sitting) = self.sitting().filter(|sitting| !sitting.student.is_empty()) {
            return Some(&self.homework_sheet()?.as_ref().ok()?.exercises[sitting.index].staging);
        }
        let sheet = self.exercise_sheet()?;
        Some(if self.attempt()?.marked { &sheet.after } else { &sheet.before })
    }

    fn attempt(&self) -> Option<&Attempt> {
        if let Some(LearnPage::Exercise(attempt)) = self.work().learn_page() { Some(attempt) } else { None }
    }

    /// The exercise in sight, once the worker has made it.
    pub fn exercise_sheet(&self) -> Option<&ExerciseSheet> {
        let attempt = self.attempt()?;
        self.results
            .exercise
            .as_deref()
            .filter(|sheet| (sheet.attempt.kind, sheet.attempt.seed) == (attempt.kind, attempt.seed))
    }

    pub fn sitting(&self) -> Option<&Sitting> {
        if let Some(LearnPage::Homework(sitting)) = self.work().learn_page() { Some(sitting) } else { None }
    }

    /// The student's homework, once the worker has made it.
    pub fn homework_sheet(&self) -> Option<&Result<Rc<HomeworkSheet>, Failure>> {
        let sitting = self.sitting()?;
        let (homework, student, sheet) = self.results.homework.as_ref()?;
        (*homework == sitting.homework && *student == sitting.student).then_some(sheet)
    }

    /// Whether it asks for the first example as it is, and has nothing to show yet.
    pub fn awaits_first_screen(&self) -> bool {
        !self.loading
            && self.results.frames_serial == 0
            && self.work().tab == Tab::Explorer
            && *self.setup() == Setup::default()
    }

    /// Whether rules are being checked in sight: on their own tab, or for a lesson.
    pub fn shows_alerts(&self) -> bool {
        self.work().tab == Tab::Alerts
            || self.lesson_page().is_some() && !self.setup().rule_form.get(RuleField::AlertsPart).is_empty()
    }

    /// The work that the tab needs of the worker; none if it shows a stage.
    pub fn job(&self) -> Option<Job> {
        let work = self.work();
        match (work.tab, &work.learn) {
            (Tab::Compare, _) => Some(Job::Compare { part: work.compare.part, form: work.compare.form.clone() }),
            _ if self.shows_alerts() => Some(Job::Alerts(self.setup().rule_form.clone())),
            (Tab::Review, _) => Some(Job::Review(self.setup().rule_form.clone())),
            (Tab::Race, _) => Some(Job::Race(work.race.clone())),
            (Tab::Learn, LearnPage::Setting(_)) => Some(Job::Preview { dark: self.theme == Theme::Dark }),
            (Tab::Learn, LearnPage::Marking(link)) => Some(Job::Marking { link: link.clone(), batch: self.batch }),
            (Tab::Learn, LearnPage::Home | LearnPage::Glossary | LearnPage::NotFound(_)) => {
                Some(Job::LessonCards { dark: self.theme == Theme::Dark })
            }
            (Tab::Explorer | Tab::Alerts | Tab::Learn, _) => None,
        }
    }

    /// What the worker is asked.
    pub fn query(&self) -> Query {
        let setup = self.setup();
        Query {
            filter: setup.filter.clone(),
            sensor_options: if self.work().is_in_course() {
                ""
            } else {
                self.work().compare.form.get(CompareField::SensorOptions)
            }
            .into(),
            silenced: setup.rule_form.get(RuleField::Silenced).into(),
            designs: setup
                .designs()
                .filter(|_| !self.work().is_in_course() || self.course_staging().is_some())
                .collect(),
            settings: setup.settings.clone(),
            payload: setup.payload,
            phase: setup.phase,
            seek: self.seek.clone(),
            display: setup.display(),
            predicts: setup.predicts,
            stage_size: self.stage_size,
            side_list: self.side_list.clone(),
            drawer: self.drawer.clone(),
            lesson: self.lesson_page().map(|page| page.source.clone()),
            exercise: self.attempt().cloned(),
            homework: match self.work().learn_page() {
                Some(LearnPage::Setting(draft)) => Some((draft.homework.clone(), draft.previewed.clone())),
                Some(LearnPage::Homework(sitting)) => Some((sitting.homework.clone(), sitting.student.clone())),
                _ => None,
            },
            export: self.export.clone(),
            command: self.command.clone(),
            job: self.job(),
        }
    }

    pub fn is_open(&self, panel: Panel) -> bool {
        self.open_panels.contains(&panel)
    }

    pub fn is_busy(&self) -> bool {
        self.loading || self.stopped.is_none() && self.results.settled != self.serial && self.recorded != self.serial
    }

    /// Whether the picture is of what was last asked for.
    pub fn is_drawn(&self) -> bool {
        self.results.frames_serial == self.serial
    }

    /// Why there is no picture.
    pub fn error(&self) -> Option<String> {
        let failure = || self.results.frames.as_ref().err().map(Failure::to_string);
        self.stopped.as_ref().map(Stop::to_string).or_else(failure)
    }
}

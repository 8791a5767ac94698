//! The Compare tab's work: one question of a study, or all of them for a report.

use super::clock::now;
use super::outbox::Outbox;
use super::protocol::{Command, Failure, Outcome, Query, Reply, ReportFormat};
use crate::state::form::{CompareField, Form};
use acscope_compare::{Choices, Question, Section, Study, export};
use acscope_input::ParsedInput;
use std::rc::Rc;

/// The page draws a section that is still filling in at most this often.
const UPDATE_MS: f64 = 200.0;
/// The rows of a table that the page is sent.
const ROWS: usize = 500;
/// With fewer keyword bytes a study is done in a moment, and an empty picture before it would only flicker.
const LARGE_CHARACTERS: u64 = 2000;

/// It lives until the rules change or another tab's job comes, so it remembers the engines that it has built.
#[derive(Default)]
pub struct Comparison {
    study: Study,
    /// The section in sight is complete, and the page has it.
    is_shown: bool,
    /// The finished sections of a report.
    report: Vec<Section>,
    last_update: f64,
}

pub fn choices(form: &Form<CompareField>, query: &Query) -> Choices {
    let mut choices =
        form.iter().fold(query.filter.choices(), |choices, (field, value)| choices.with(field.choice(), value));
    choices.settings = query.settings.clone();
    choices
}

impl Comparison {
    /// Does one short piece of work, and takes the command if it is for a report. Returns false once all is done.
    /// `is_new` is true on the first call for a query.
    pub fn advance(
        &mut self,
        parsed: &ParsedInput,
        (question, choices): (Question, &Choices),
        command: &mut Option<Command>,
        is_new: bool,
        outbox: &mut Outbox,
    ) -> bool {
        if is_new {
            self.is_shown = false;
            self.report.clear();
            self.last_update = now();
        }
        if !self.is_shown {
            self.show(parsed, question, choices, is_new, outbox);
            return true;
        }
        let Some(Command::Report(format)) = *command else { return false };
        if let Some(outcome) = self.write(parsed, choices, format, outbox).transpose() {
            outbox.send(Reply::Outcome(outcome));
            *command = None;
        }
        true
    }

    fn is_due(&mut self) -> bool {
        let is_due = now() - self.last_update > UPDATE_MS;
        if is_due {
            self.last_update = now();
        }
        is_due
    }

    fn show(&mut self, parsed: &ParsedInput, question: Question, choices: &Choices, is_new: bool, outbox: &mut Outbox) {
        // What is known is shown before the first build, which may be long.
        let work = if is_new { Study::answer_so_far } else { Study::work_on };
        let mut section = work(&mut self.study, parsed, question, choices);
        let progress = section.as_ref().ok().and_then(|section| section.progress);
        self.is_shown = progress.is_none();
        if self.is_shown || if is_new { parsed.keywords.characters() > LARGE_CHARACTERS } else { self.is_due() } {
            section.iter_mut().for_each(|section| section.abridge(ROWS));
            outbox.send(Reply::Comparison(section.map(Rc::new).map_err(Failure::from)));
            progress.into_iter().for_each(|share| outbox.progress("Building the engines", Some(share)));
        }
    }

    /// The file, once every question is answered.
    fn write(
        &mut self,
        parsed: &ParsedInput,
        choices: &Choices,
        format: ReportFormat,
        outbox: &mut Outbox,
    ) -> Result<Option<Outcome>, Failure> {
        let Some(question) = Question::all().nth(self.report.len()) else {
            let report = export::report_from(&self.report, format.extension(), &export::sources(parsed, choices))
                .expect("the format is one of those listed");
            return Ok(Some(Outcome::file(format!("acscope-report.{}", format.extension()), report)));
        };
        let section = self.study.work_on(parsed, question, choices)?;
        if self.is_due() {
            let share = (self.report.len() as f32 + section.progress.unwrap_or(1.0)) / Question::all().count() as f32;
            outbox.progress(format!("Report: {}", question.title()), Some(share));
        }
        self.report.extend(section.progress.is_none().then_some(section));
        Ok(None)
    }
}

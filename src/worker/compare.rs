//! The Compare tab's work: one part of a study, or all of them for a report.

use super::protocol::{Answer, Findings, Job, Question, Reply};
use super::session::{Outbox, Session};
use super::task::Task;
use acscope_compare::{Choices, Part, Section, Study, export};
use acscope_input::ParsedInput;
use js_sys::Date;
use std::rc::Rc;

/// The page draws findings that are still filling in at most this often.
const TELL_MS: f64 = 200.0;
/// The rows of a table that the page is sent.
const ROWS: usize = 500;

#[derive(Default)]
pub struct Comparison {
    study: Study,
    /// The part in sight is complete, and the page has it.
    shown: bool,
    /// The finished sections of a report.
    report: Vec<Section>,
    told: f64,
}

impl Comparison {
    fn is_due(&mut self) -> bool {
        let due = Date::now() - self.told > TELL_MS;
        self.told = if due { Date::now() } else { self.told };
        due
    }

    fn show(&mut self, parsed: &ParsedInput, part: Part, choices: &Choices, fresh: bool, outbox: &mut Outbox) {
        // What is known is shown before the first build, which may be long.
        let work = if fresh { Study::peek } else { Study::advance };
        let mut section = work(&mut self.study, parsed, part, choices);
        let progress = section.as_ref().ok().and_then(|section| section.progress);
        self.shown = progress.is_none();
        // A small input is done in a moment, and an empty picture before it would only flicker.
        let is_large = parsed.keywords.characters() > 2000;
        if self.shown || if fresh { is_large } else { self.is_due() } {
            section.iter_mut().for_each(|section| section.abridge(ROWS));
            outbox.send(Reply::Findings(Rc::new(Findings::Compare(section))));
            progress.into_iter().for_each(|share| outbox.progress("Building the engines", Some(share)));
        }
    }

    /// The file, once every part is done.
    fn write(
        &mut self,
        parsed: &ParsedInput,
        choices: &Choices,
        format: &str,
        outbox: &mut Outbox,
    ) -> Result<Option<Answer>, String> {
        if !export::FORMATS.contains(&format) {
            return Err("that export is of a design's stage; here, use the Report menu or a chart's own buttons".into());
        }
        let Some(&part) = Part::ALL.get(self.report.len()) else {
            let report = export::report(&self.report, format).expect("the format is one of those listed");
            return Ok(Some(Answer::File { name: format!("acscope-report.{format}"), content: report.into() }));
        };
        let section = self.study.advance(parsed, part, choices)?;
        if self.is_due() {
            let share = (self.report.len() as f32 + section.progress.unwrap_or(1.0)) / Part::ALL.len() as f32;
            outbox.progress(format!("Report: {}", part.title()), Some(share));
        }
        self.report.extend(section.progress.is_none().then_some(section));
        Ok(None)
    }
}

impl Task for Comparison {
    fn advance(&mut self, job: &Job, session: &Session, fresh: bool, outbox: &mut Outbox) -> bool {
        let choices = Choices::of_link(&job.choices, &session.order.settings);
        if fresh {
            (self.shown, self.report, self.told) = (false, Vec::new(), Date::now());
        }
        let answer = match (&session.parsed, &session.order.question) {
            (Ok(parsed), _) if !self.shown => {
                self.show(parsed, choices.part(), &choices, fresh, outbox);
                return true;
            }
            (Ok(parsed), Some(Question::Export { format, .. })) => match self.write(parsed, &choices, format, outbox) {
                Ok(None) => return true,
                written => written.transpose(),
            },
            (Err(cause), question) => question.as_ref().map(|_| Err(cause.clone())),
            _ => None,
        };
        answer.into_iter().for_each(|answer| outbox.send(Reply::Answer(answer)));
        false
    }
}

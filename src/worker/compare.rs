//! The Compare tab's work: one question of a study, or all of them for a report.

use super::clock::{Throttle, now};
use super::outbox::Outbox;
use super::protocol::{Command, Failure, Outcome, Query, Reply, ReportFormat};
use super::rule_set::RuleSet;
use super::text::Scanned;
use crate::state::form::{CompareField, Form};
use acscope_alerts::Traffic;
use acscope_compare::export::{Fingerprint, Provenance};
use acscope_compare::{Choices, Question, Section, Study, export};
use acscope_figures::chart::Chart;
use acscope_figures::section::Block;
use acscope_input::text::Capture;
use acscope_input::{Options, ParsedInput};
use acscope_review::alerts::Price;
use std::rc::Rc;

/// The rows of a table that the page is sent.
pub const ROWS: usize = 500;
/// With fewer keyword bytes a study is done in a moment, and an empty picture before it would only flicker.
const LARGE_CHARACTERS: u64 = 2000;

/// It lives until the rules change or another tab's job comes, so it remembers the engines that it has built.
#[derive(Default)]
pub struct Comparison {
    study: Study,
    /// The files that the rules came from, and how they were read.
    sources: (Vec<Fingerprint>, Options),
    /// The section in sight is complete, and the page has it.
    is_shown: bool,
    /// The finished sections of a report.
    report: Vec<Section>,
    throttle: Throttle,
    /// The finished sweep of the cap, until its price has been added.
    unpriced: Option<Section>,
    price: Option<(Price, Traffic)>,
}

pub fn choices(form: &Form<CompareField>, query: &Query) -> Choices {
    let mut choices =
        form.iter().fold(query.filter.choices(), |choices, (field, value)| choices.with(field.choice(), value));
    choices.settings = query.settings.clone();
    choices
}

impl Comparison {
    /// Speed is measured on `text`.
    pub fn new(rules: &RuleSet, text: Option<&Scanned>) -> Self {
        let pieces = match text {
            Some(Scanned::Bytes(bytes)) => vec![&bytes[..]],
            Some(Scanned::Capture(capture)) => capture.packets.iter().map(|packet| capture.payload(packet)).collect(),
            None => Vec::new(),
        };
        Self { study: Study::with_clock(now, pieces), sources: rules.sources.clone(), ..Self::default() }
    }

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
            self.throttle = Throttle::default();
            (self.unpriced, self.price) = (None, None);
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

    fn show(&mut self, parsed: &ParsedInput, question: Question, choices: &Choices, is_new: bool, outbox: &mut Outbox) {
        // What is known is shown before the first build, which may be long.
        let work = if is_new { Study::answer_so_far } else { Study::work_on };
        let mut section = work(&mut self.study, parsed, question, choices);
        let progress = section.as_ref().ok().and_then(|section| section.progress);
        self.is_shown = progress.is_none();
        self.unpriced = section.as_ref().ok().filter(|_| self.is_shown && question == Question::Cap).cloned();
        if self.is_shown
            || if is_new { parsed.keywords.characters() > LARGE_CHARACTERS } else { self.throttle.is_due() }
        {
            section.iter_mut().for_each(|section| section.abridge(ROWS));
            outbox.send(Reply::Comparison(section.map(Rc::new).map_err(Failure::from)));
            progress.into_iter().for_each(|share| {
                outbox.progress(
                    if question == Question::Frontier { "Timing the engines" } else { "Building the engines" },
                    Some(share),
                )
            });
        }
    }

    /// Counts a little more of what each cap costs in wake-ups. Returns false once that is sent, or if there is no capture.
    pub fn price(&mut self, rules: &RuleSet, capture: Option<&Capture>, query: &Query, outbox: &mut Outbox) -> bool {
        let (Some(section), Some(capture)) = (&mut self.unpriced, capture) else { return false };
        let Some((price, traffic)) = &mut self.price else {
            outbox.progress("Loading the rules", None);
            let memory = section.blocks.iter().find_map(|block| match block {
                Block::Charts(charts) => {
                    if let Chart::Lines(lines) = &charts.first()?.1 {
                        lines.series.first()
                    } else {
                        None
                    }
                }
                _ => None,
            });
            self.price = memory.zip(rules.filtered(query, false).ok()).map(|(memory, loaded)| {
                let traffic = Traffic::of_capture(capture, &loaded.plan.config);
                (Price::new(memory.dots.clone(), loaded.rules(&rules.parsed), &traffic), traffic)
            });
            self.unpriced.take_if(|_| self.price.is_none());
            return true;
        };
        if let Some(share) = price.advance(traffic) {
            self.throttle.progress(outbox, "Counting wake-ups", share);
        } else if let Some((mut section, (price, traffic))) = self.unpriced.take().zip(self.price.take()) {
            section.blocks.splice(..0, price.blocks(&traffic));
            outbox.send(Reply::Comparison(Ok(Rc::new(section))));
        }
        true
    }

    /// The file, once every question is answered.
    fn write(
        &mut self,
        parsed: &ParsedInput,
        choices: &Choices,
        format: ReportFormat,
        outbox: &mut Outbox,
    ) -> Result<Option<Outcome>, Failure> {
        let questions = Question::reported(choices);
        let Some(&question) = questions.get(self.report.len()) else {
            let name = format!("acscope-report.{}", format.extension());
            let provenance = Provenance::of_report(self.sources.0.clone(), &self.sources.1, choices, &name);
            let sources = export::sources(parsed, choices);
            let report = export::repeatable_report(&self.report, format.extension(), &sources, &provenance);
            return Ok(Some(Outcome::file(name, report.expect("the format is one of those listed"))));
        };
        let section = self.study.work_on(parsed, question, choices)?;
        if self.throttle.is_due() {
            let share = (self.report.len() as f32 + section.progress.unwrap_or(1.0)) / questions.len() as f32;
            outbox.progress(format!("Report: {}", question.title()), Some(share));
        }
        self.report.extend(section.progress.is_none().then_some(section));
        Ok(None)
    }
}

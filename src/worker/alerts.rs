//! The Alerts tab's work: the rules on the text, and then one part of what that shows.

use super::clock::Throttle;
use super::compare::ROWS;
use super::outbox::Outbox;
use super::protocol::{Anchor, Failure, Move, Reply, RuleVerdict, ScanReport, Seek};
use super::session::Session;
use super::text::Scanned;
use crate::state::form::{Form, RuleField};
use acscope_alerts::{Findings, Inspection, Traffic};
use acscope_figures::Frame;
use acscope_figures::section::Section;
use acscope_input::ParsedInput;
use acscope_review::Loaded;
use acscope_review::alerts::{self, Explained, Question, Suggestion};
use std::rc::Rc;

/// One sensor on one text.
struct Run {
    loaded: Rc<Loaded>,
    is_example: bool,
    traffic: Traffic,
    /// None once it has given its findings.
    inspection: Option<Inspection>,
    findings: Findings,
    suggestions: Option<Vec<Suggestion>>,
    /// With the rule and the packet as they were asked for.
    explained: Option<([String; 2], Explained)>,
}

/// It lives until the rules or the text change.
#[derive(Default)]
pub struct Alerting {
    run: Option<Run>,
    is_shown: bool,
    throttle: Throttle,
}

/// A step's position is its number, so that an edit keeps the place.
fn step_of(seek: &Seek, last: usize) -> usize {
    let anchor = match seek.anchor {
        Anchor::Step(step) => step.min(last as u64) as usize,
        Anchor::Position(step) => step.min(last),
        Anchor::LastMatch => last,
    };
    seek.moves.iter().fold(anchor, |step, movement| match movement {
        Move::By(steps) => step.saturating_add_signed(*steps as isize).min(last),
        Move::NextMatch | Move::PreviousMatch => step,
    })
}

type Shown = (Section, Option<(RuleVerdict, Frame)>);

impl Run {
    fn explain(&mut self, parsed: &ParsedInput, form: &Form<RuleField>, seek: &Seek) -> Result<Shown, Failure> {
        let (rule, packet) = (form.get(RuleField::Rule), form.get(RuleField::Packet));
        let explained = match self.explained.take().filter(|(asked, _)| *asked == [rule, packet]) {
            Some((_, explained)) => explained,
            None => Explained::new(parsed, &self.loaded, &self.traffic, &self.findings, Question { rule, packet })?,
        };
        let (_, explained) = self.explained.insert(([rule.into(), packet.into()], explained));
        let steps = &explained.explanation.steps;
        let step = step_of(seek, steps.len() - 1);
        let mut frame = Frame::default();
        (frame.step, frame.steps, frame.position, frame.says) =
            (step as u64, steps.len() as u64 - 1, step, steps[step].says.clone());
        let [headline, _] = explained.verdict(parsed);
        let verdict = RuleVerdict {
            rule: parsed.rules[explained.rule].id(),
            packet: explained.packet,
            fires: explained.fires(),
            headline,
        };
        Ok((explained.section(parsed, &self.loaded, &self.traffic, step), Some((verdict, frame))))
    }

    fn waste(&mut self, parsed: &ParsedInput, progress: &mut dyn FnMut(f32)) -> Result<Shown, Failure> {
        let suggestions = match self.suggestions.take() {
            Some(known) => known,
            None => alerts::suggestions(parsed, &self.loaded, &self.traffic, &self.findings, progress)?,
        };
        Ok((
            alerts::waste(parsed, &self.loaded, &self.traffic, &self.findings, self.suggestions.insert(suggestions)),
            None,
        ))
    }
}

impl Alerting {
    /// Does one short piece of work. Returns false once all is done. `is_new` is true on the first call for a query.
    pub fn advance(&mut self, form: &Form<RuleField>, session: &Session, is_new: bool, outbox: &mut Outbox) -> bool {
        self.is_shown &= !is_new;
        if self.is_shown {
            return false;
        }
        let Some(shown) = self.work(form, session, is_new, outbox).transpose() else { return true };
        let (verdict, frame) = shown.as_ref().ok().and_then(|(_, explained)| explained.clone()).unzip();
        let section = shown.map(|(mut section, _)| {
            section.abridge(ROWS);
            Rc::new(section)
        });
        outbox.send(Reply::Scan(ScanReport { complete: true, ..ScanReport::default() }));
        outbox.send(Reply::Frames(Ok(frame.map(Rc::new).into_iter().collect())));
        outbox.send(Reply::Review(section, verdict));
        self.is_shown = true;
        false
    }

    fn start(&mut self, form: &Form<RuleField>, session: &Session, outbox: &mut Outbox) -> Result<(), Failure> {
        let rules = session.rules.as_ref()?;
        if self.run.is_none() && rules.parsed.rules.len() > ROWS {
            outbox.progress("Loading the rules", None);
        }
        let loaded = rules.filtered(&session.query, true)?;
        let is_example = form.get(RuleField::Traffic) == RuleField::EXAMPLE;
        if self.run.take_if(|run| !Rc::ptr_eq(&run.loaded, &loaded) || run.is_example != is_example).is_none()
            && self.run.is_some()
        {
            return Ok(());
        }
        let traffic = match &session.text {
            _ if is_example => alerts::example_traffic(&loaded.plan.config),
            Ok(Scanned::Capture(capture)) => Traffic::of_capture(capture, &loaded.plan.config),
            Ok(Scanned::Bytes(bytes)) => Traffic::of_text(bytes, &loaded.plan.config),
            Err(failure) => return Err(failure.clone()),
        };
        let inspection = Some(Inspection::new(loaded.rules(&rules.parsed), &traffic));
        self.run = Some(Run {
            loaded,
            is_example,
            traffic,
            inspection,
            findings: Findings::default(),
            suggestions: None,
            explained: None,
        });
        Ok(())
    }

    /// None while there is traffic left to inspect.
    fn work(
        &mut self,
        form: &Form<RuleField>,
        session: &Session,
        is_new: bool,
        outbox: &mut Outbox,
    ) -> Result<Option<Shown>, Failure> {
        if is_new {
            self.throttle = Throttle::default();
            self.start(form, session, outbox)?;
        }
        let (parsed, Some(run)) = (&session.rules.as_ref()?.parsed, &mut self.run) else {
            return Err(Failure::NoKeywords);
        };
        let rules = run.loaded.rules(parsed);
        if let Some(inspection) = &mut run.inspection
            && inspection.advance(rules, &run.traffic)
        {
            self.throttle.progress(outbox, "Checking the rules", inspection.share());
            return Ok(None);
        }
        if let Some(inspection) = run.inspection.take() {
            run.findings = inspection.finish(rules, &run.traffic);
        }
        match form.get(RuleField::AlertsPart) {
            "explain" => run.explain(parsed, form, &session.query.seek),
            "waste" => {
                run.waste(parsed, &mut |share| self.throttle.progress(outbox, "Trying other fast patterns", share))
            }
            _ => Ok((alerts::section(parsed, &run.loaded, &run.traffic, &run.findings), None)),
        }
        .map(Some)
    }
}

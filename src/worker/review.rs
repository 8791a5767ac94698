//! The Review tab's work: what lint finds, or how the rules differ from older ones.

use super::clock::Throttle;
use super::compare::ROWS;
use super::outbox::Outbox;
use super::protocol::{Command, Failure, Outcome, Reply, ReviewFormat};
use super::session::Session;
use super::text::Scanned;
use crate::state::form::{Form, RuleField};
use acscope_alerts::{Inspection, Traffic};
use acscope_figures::section::Section;
use acscope_input::{Options, ParsedInput, Source};
use acscope_review::diff::{Diff, Side};
use acscope_review::lint::{self, Finding, Silence};
use acscope_review::{Loaded, markdown, sarif};
use acscope_sensor::ShapeCache;
use serde_json::{Value, json};
use std::rc::Rc;

/// The rules before a change, with what need not be worked out again as the new ones are edited.
pub struct OldRules {
    parsed: ParsedInput,
    loaded: Option<Loaded>,
    shapes: ShapeCache,
}

impl OldRules {
    pub fn read(files: &[(String, Vec<u8>)], options: &Options, outbox: &mut Outbox) -> Result<Self, Failure> {
        if files.is_empty() {
            return Err(Failure::NoOldRules);
        }
        let sources: Vec<Source> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
        let mut progress = |share: f64| outbox.progress("Reading the old rules", Some(share as f32));
        let parsed = acscope_input::read_with_progress(&sources, options, &mut progress)
            .map_err(|refusal| Failure::OldRules(refusal.to_string()))?;
        if parsed.rules.is_empty() && !parsed.keywords.is_empty() {
            return Err(Failure::OldRules("they are keywords, and no Snort or Suricata rules".into()));
        }
        Ok(Self { parsed, loaded: None, shapes: ShapeCache::default() })
    }
}

/// It lives until either side or the text changes.
#[derive(Default)]
pub struct Reviewing {
    /// With the sensor's options that it is for.
    diff: Option<(String, Diff)>,
}

/// A part as people read it, its findings, and all of it for programs.
type Answer = (Section, Vec<Finding>, Box<dyn Fn(&[Finding]) -> Value>);

fn compare(session: &mut Session, outbox: &mut Outbox) -> Result<Diff, Failure> {
    let (old, new) = (session.old_rules.as_mut().map_err(|failure| failure.clone())?, session.rules.as_ref()?);
    let [old_config, new_config] = acscope_review::configs([&old.parsed, &new.parsed], &session.query.sensor_options)?;
    let old_loaded = match old.loaded.take().filter(|loaded| loaded.plan.config == old_config) {
        Some(loaded) => loaded,
        None => Loaded::new(&old.parsed, &old_config)?,
    };
    let new_loaded = new.all_loaded(&new_config)?;
    let sides = [
        Side { parsed: &old.parsed, loaded: old.loaded.insert(old_loaded) },
        Side { parsed: &new.parsed, loaded: &new_loaded },
    ];
    let mut throttle = Throttle::default();
    let mut diff =
        Diff::new(sides, &mut old.shapes, &mut |share| throttle.progress(outbox, "Building the automata", share));
    if let Ok(Scanned::Capture(capture)) = &session.text {
        let traffic = Traffic::of_capture(capture, &new_config);
        let findings =
            [(sides[0], "Checking the old rules"), (sides[1], "Checking the new rules")].map(|(side, doing)| {
                let rules = side.loaded.rules(side.parsed);
                let mut inspection = Inspection::new(rules, &traffic);
                while inspection.advance(rules, &traffic) {
                    throttle.progress(outbox, doing, inspection.share());
                }
                inspection.finish(rules, &traffic)
            });
        diff.add_traffic(sides, findings.each_ref());
    }
    Ok(diff)
}

fn linted(session: &Session) -> Result<Answer, Failure> {
    let (rules, query) = (session.rules.as_ref()?, &session.query);
    let findings = rules.findings(query)?;
    let loaded = rules.all_loaded(&acscope_review::config(&rules.parsed, &query.sensor_options)?)?;
    let section = lint::section(&rules.parsed, &loaded, &findings, &query.silenced);
    Ok((section, findings, Box::new(|findings| json!({"findings": lint::json(findings)}))))
}

fn file(format: ReviewFormat, (section, findings, whole): &Answer) -> Outcome {
    let (ending, content) = match format {
        ReviewFormat::Markdown => ("md", markdown::of(section)),
        ReviewFormat::Sarif => ("sarif", sarif::of(findings).to_string()),
        ReviewFormat::Json => ("json", whole(findings).to_string()),
    };
    Outcome::file(format!("acscope-{}.{ending}", section.id), content)
}

impl Reviewing {
    fn compared(&mut self, session: &mut Session, outbox: &mut Outbox) -> Result<Answer, Failure> {
        let silence = Silence::parse(&session.query.silenced)?;
        let diff = match self.diff.take().filter(|(options, _)| *options == session.query.sensor_options) {
            Some((_, diff)) => diff,
            None => compare(session, outbox)?,
        };
        let diff = self.diff.insert((session.query.sensor_options.clone(), diff)).1.clone().silenced(&silence);
        Ok((diff.section(&session.query.silenced), diff.findings.clone(), Box::new(move |_| diff.json())))
    }

    /// Sends the part in sight, and takes the command if that asks for it as a file.
    pub fn answer(&mut self, form: &Form<RuleField>, session: &mut Session, outbox: &mut Outbox) {
        if session.rules.as_ref().is_ok_and(|rules| rules.parsed.rules.len() > ROWS) {
            outbox.progress("Loading the rules", None);
        }
        let answer =
            if form.get(RuleField::ReviewPart) == "diff" { self.compared(session, outbox) } else { linted(session) };
        if let Some(Command::Review(format)) =
            session.query.command.take_if(|command| matches!(command, Command::Review(_)))
        {
            outbox.send(Reply::Outcome(answer.as_ref().map(|answer| file(format, answer)).map_err(Failure::from)));
        }
        let section = answer.map(|(mut section, ..)| {
            section.abridge(ROWS);
            Rc::new(section)
        });
        outbox.send(Reply::Review(section, None));
    }
}

//! The Race tab's work. A race outlasts a change of the part in sight, and starts anew when its plan changes.

use super::answers;
use super::protocol::{Findings, Job, Question, Reply};
use super::session::{Outbox, Scanned, Session};
use super::task::Task;
use acscope_engines::Settings;
use acscope_race::cores::{Core, TaskResult, WorkerTask};
use acscope_race::{Part, Plan, Race};
use std::rc::Rc;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

/// Drawing takes time from the race where cores are few, so the page is told at most this often.
const TELL_MS: f64 = 120.0;
/// Keyword bytes past which a build may be long, so that the page is told of each contestant at once.
const LARGE_CHARACTERS: u64 = 20_000;

/// The job of a worker that runs one core's legs. No link can ask for it.
pub const CORE: &str = "core";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

#[derive(Default)]
pub struct Racing {
    race: Option<Race>,
    /// When the page was last told, and of whom.
    told: (f64, String),
}

/// A capture's payloads are raced end to end.
fn bytes_of(text: &Scanned) -> Arc<Vec<u8>> {
    match text {
        Scanned::Bytes(bytes) => bytes.clone(),
        Scanned::Capture(capture) => {
            Arc::new(capture.packets.iter().map(|packet| capture.payload(packet)).collect::<Vec<_>>().concat())
        }
    }
}

/// The race that a job asks for, which is the kept one if the plans are the same.
fn enter(kept: Option<Race>, job: &Job, session: &Session) -> Result<Race, String> {
    let choices = job.choices.iter().map(|(name, value)| (name.as_str(), value.as_str()));
    let chosen: Settings = session.order.settings.iter().chain(choices).collect();
    let plan = Plan::read(&chosen).map_err(|error| error.to_string())?;
    if let Some(race) = kept.filter(|race| *race.plan() == plan) {
        return Ok(race);
    }
    let text = if plan.text.is_some() { Arc::default() } else { bytes_of(session.text.as_ref()?) };
    Race::new(plan, &session.parsed.as_ref()?.keywords, text)
}

impl Task for Racing {
    fn advance(&mut self, job: &Job, session: &Session, fresh: bool, outbox: &mut Outbox) -> bool {
        if fresh {
            match &session.order.question {
                Some(sample @ Question::Sample(_)) => outbox.send(Reply::Answer(answers::answer(session, sample))),
                Some(_) => outbox.send(Reply::Answer(Err(
                    "that export is of a design's stage; here, use a chart's own buttons".into(),
                ))),
                None => {}
            }
            match enter(self.race.take(), job, session) {
                Ok(race) => self.race = Some(race),
                Err(cause) => outbox.send(Reply::Findings(Rc::new(Findings::Race(Err(cause))))),
            }
        }
        let Some(race) = &mut self.race else { return false };
        let part = Part::named(job.choices.get(Part::PARAMETER).map_or("", String::as_str));
        if !fresh {
            race.advance(part, &now);
        }
        let progress = race.progress(part);
        let is_large = race.plan().keywords.is_some()
            || session.parsed.as_ref().is_ok_and(|parsed| parsed.keywords.characters() > LARGE_CHARACTERS);
        let is_news =
            |(running, _): &(String, f32)| now() - self.told.0 > TELL_MS || is_large && *running != self.told.1;
        if fresh || progress.as_ref().is_none_or(is_news) {
            outbox.send(Reply::Findings(Rc::new(Findings::Race(race.section(part, &session.order.settings)))));
            if let Some((running, share)) = &progress {
                outbox.progress("Racing", Some(*share));
                self.told = (now(), running.clone());
            }
        }
        progress.is_some()
    }
}

/// The tab's job, turned into one leg of a relay.
pub fn leg_job(mut job: Job, worker_task: WorkerTask) -> Job {
    job.choices.insert(CORE.into(), serde_json::to_string(&worker_task).expect("a leg is plain data"));
    Job { tab: CORE.into(), ..job }
}

/// A leg is run in one piece, since the page ends such a worker instead of interrupting it.
#[derive(Default)]
pub struct Relaying(Option<Core>);

impl Relaying {
    fn run(&mut self, job: &Job, session: &Session) -> Result<TaskResult, String> {
        let worker_task = serde_json::from_str(&job.choices[CORE]).expect("the page sends legs");
        let core = match &mut self.0 {
            Some(core) => core,
            none => none.insert(Core::new(&enter(None, job, session)?)?),
        };
        Ok(core.run(worker_task, &now))
    }
}

impl Task for Relaying {
    fn advance(&mut self, job: &Job, session: &Session, _: bool, outbox: &mut Outbox) -> bool {
        outbox.send(Reply::Findings(Rc::new(Findings::TaskResult(self.run(job, session)))));
        false
    }
}

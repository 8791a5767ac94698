//! The Race tab's work. A race outlasts a change of the part in sight, and starts anew when its plan changes.

use super::clock::now;
use super::outbox::Outbox;
use super::protocol::{Failure, Reply};
use super::session::Session;
use super::text::Scanned;
use crate::state::work::RaceTab;
use acscope_race::cores::{Core, TaskResult, WorkerTask};
use acscope_race::{Plan, Race, plan};
use std::rc::Rc;
use std::sync::Arc;

/// Drawing takes time from the race where cores are few, so the page is told at most this often.
const UPDATE_MS: f64 = 120.0;
/// Keyword bytes past which a build may be long, so that the page is told of each contestant at once.
const LARGE_CHARACTERS: u64 = 20_000;

/// A capture's payloads are raced end to end.
fn bytes_of(text: &Scanned) -> Arc<Vec<u8>> {
    match text {
        Scanned::Bytes(bytes) => bytes.clone(),
        Scanned::Capture(capture) => {
            Arc::new(capture.packets.iter().map(|packet| capture.payload(packet)).collect::<Vec<_>>().concat())
        }
    }
}

/// The race that the tab asks for, which is the kept one if the plans are the same.
fn prepare(kept: Option<Race>, tab: &RaceTab, session: &Session) -> Result<Race, Failure> {
    let settings = session.query.settings.clone().with(plan::RUN, tab.run);
    let chosen = tab.form.iter().fold(settings, |settings, (field, value)| settings.with(field.setting().name, value));
    let plan = Plan::read(&chosen)?;
    if let Some(race) = kept.filter(|race| *race.plan() == plan) {
        return Ok(race);
    }
    let text = if plan.text.is_some() { Arc::default() } else { bytes_of(session.text.as_ref()?) };
    Ok(Race::prepare(plan, session.keywords()?, text)?)
}

#[derive(Default)]
pub struct Racing {
    race: Option<Race>,
    last_update: f64,
    /// Who was running then.
    last_runner: String,
}

impl Racing {
    /// Does one short piece of the race. Returns false once the part in sight is done. `is_new` is true on the first
    /// call for a query.
    pub fn advance(&mut self, tab: &RaceTab, session: &Session, is_new: bool, outbox: &mut Outbox) -> bool {
        if is_new {
            match prepare(self.race.take(), tab, session) {
                Ok(race) => self.race = Some(race),
                Err(failure) => outbox.send(Reply::Race(Err(failure))),
            }
        }
        let Some(race) = &mut self.race else { return false };
        if !is_new {
            race.advance(tab.part, &now);
        }
        let progress = race.progress(tab.part);
        let is_large = race.plan().keywords.is_some()
            || session.keywords().is_ok_and(|keywords| keywords.characters() > LARGE_CHARACTERS);
        let is_news = |(runner, _): &(String, f32)| {
            now() - self.last_update > UPDATE_MS || is_large && *runner != self.last_runner
        };
        if is_new || progress.as_ref().is_none_or(is_news) {
            let section = race.results(tab.part, &session.query.settings);
            outbox.send(Reply::Race(section.map(Rc::new).map_err(Failure::from)));
            if let Some((runner, share)) = &progress {
                outbox.progress("Racing", Some(*share));
                self.last_update = now();
                self.last_runner.clone_from(runner);
            }
        }
        progress.is_some()
    }
}

/// A core's task is run in one piece, since the page ends such a worker instead of interrupting it.
pub fn run_on_core(
    core: &mut Option<Core>,
    tab: &RaceTab,
    task: WorkerTask,
    session: &Session,
) -> Result<TaskResult, Failure> {
    let core = match core {
        Some(core) => core,
        none => none.insert(Core::prepare(&prepare(None, tab, session)?)?),
    };
    Ok(core.run(task, &now))
}

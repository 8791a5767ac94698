//! What an address means on arrival: by a link, a reload, or Back.

use super::App;
use super::link::{self, Link, LinkProblem};
use super::setup::{RuleInput, Setup, TextInput};
use super::work::{Document, Work};
use serde::{Deserialize, Serialize};

/// What a browser tab remembers beside its address: whose work it shows, and the parts of it that are out of sight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HistoryEntry {
    pub fragment: String,
    id: String,
    revision: String,
    own: bool,
    /// A [`link::private`].
    work: String,
    /// The fragment is of Break it's example.
    is_breaking: bool,
}

impl HistoryEntry {
    pub fn of(app: &App) -> Self {
        let Document { id, revision, own, work } = &app.document;
        Self {
            fragment: app.fragment(work.embed),
            id: id.clone(),
            revision: revision.clone(),
            own: *own,
            work: link::private(work, id),
            is_breaking: app.is_breaking(),
        }
    }
}

/// What an address leaves to storage.
#[derive(Clone, Debug, PartialEq)]
pub enum Missing {
    /// The input that is stored under this id.
    Input(String),
    /// The user's latest setup, to come back to after a lesson.
    LatestSetup,
    LatestWork,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arrival {
    /// Its id is empty if storage does not know it.
    pub document: Document,
    pub missing: Option<Missing>,
    /// The step of the lesson or exercise that the address names.
    pub course_step: Option<u64>,
    /// Break it's example, if that was in sight.
    pub broken: Option<Setup>,
    /// The address names no rules, so its options are for those that come next.
    pub awaits_rules: bool,
    pub problems: Vec<LinkProblem>,
}

impl Arrival {
    pub fn new(fragment: &str, entry: Option<HistoryEntry>) -> Self {
        let link = Link::parse(fragment);
        let mut arrival = Self {
            document: Document { id: String::new(), revision: String::new(), own: false, work: link.work() },
            missing: link.stored.clone().map(Missing::Input),
            course_step: link.step(),
            broken: None,
            awaits_rules: !link.names_rules(),
            problems: link.problems.clone(),
        };
        match entry.filter(|entry| entry.fragment == fragment) {
            Some(entry) => arrival.resume(entry),
            None if fragment.is_empty() => arrival.missing = Some(Missing::LatestWork),
            None => arrival.leave_setup_to_course(),
        }
        arrival
    }

    fn resume(&mut self, HistoryEntry { id, revision, own, work, is_breaking, .. }: HistoryEntry) {
        let private = Link::parse(&work);
        let public = std::mem::replace(&mut self.document, Document { id, revision, own, work: private.work() });
        self.broken = is_breaking.then_some(public.work.setup);
        self.missing = private.stored.map(Missing::Input);
        self.awaits_rules &= !own;
    }

    /// A link to a lesson or an exercise may repeat its input, which is not the user's.
    fn leave_setup_to_course(&mut self) {
        let work = &mut self.document.work;
        if work.is_in_course() {
            work.setup = Setup { notation: work.setup.notation, ..Setup::default() };
            self.missing = Some(Missing::LatestSetup);
        }
    }

    /// Fills in what was missing.
    pub fn complete(&mut self, stored: Document) {
        let linked = self.document.work.clone();
        let work = match self.missing.take() {
            Some(Missing::Input(_)) => {
                // Storage gives the contents. How they are read is in the address, which is written sooner.
                let Setup { rules, text, old_rules, .. } = stored.work.setup;
                let mut setup = Setup { old_rules, ..linked.setup };
                setup.rules = RuleInput { options: setup.rules.options, ..rules };
                setup.text = TextInput { typed: text.typed, files: text.files, ..setup.text };
                Work { setup, ..linked }
            }
            Some(Missing::LatestSetup) => {
                Work { setup: Setup { notation: linked.setup.notation, ..stored.work.setup }, ..linked }
            }
            Some(Missing::LatestWork) | None => stored.work,
        };
        self.document = Document { work, ..stored };
        self.awaits_rules = false;
    }
}

//! Keeps the user's own work in storage, one write at a time, and never over what another tab has put there.

use super::storage::{self, Saved};
use crate::state::work::{Document, Tab};
use crate::state::{Action, App};
use gloo::timers::future::TimeoutFuture;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// A write waits this long, so that it does not compete with drawing the edit.
const PAUSE_MS: u32 = 80;

#[derive(Default)]
struct Queue {
    /// The latest of each work that is yet to be written.
    waiting: Vec<Document>,
    is_writing: bool,
    /// For each id, the revision that this tab opened or last wrote.
    known: BTreeMap<String, String>,
    last_written: Option<Document>,
    last_tried_revision: Option<String>,
    is_failing: bool,
}

pub struct Autosave {
    queue: Rc<RefCell<Queue>>,
    seen: Option<Document>,
    dispatch: Callback<Action>,
}

impl Autosave {
    pub fn new(dispatch: Callback<Action>) -> Self {
        Self { queue: Rc::default(), seen: None, dispatch }
    }

    /// Whether the input is still on its way to storage.
    pub fn is_behind(&self, app: &App) -> bool {
        let queue = self.queue.borrow();
        queue.is_writing && app.document.own && queue.last_tried_revision.as_ref() != Some(&app.document.revision)
    }

    /// Whether storage has refused the last write.
    pub fn is_failing(&self) -> bool {
        self.queue.borrow().is_failing
    }

    pub fn follow(&mut self, app: &App) {
        let mut document = app.document.clone();
        // The next visit opens on the user's own setup, and not in the middle of a lesson.
        if document.work.is_in_course() {
            document.work.tab = Tab::Explorer;
        }
        if !document.own || app.playing || document.work.embed || self.seen.as_ref() == Some(&document) {
            return;
        }
        self.seen = Some(document.clone());
        let mut queue = self.queue.borrow_mut();
        queue.known.entry(document.id.clone()).or_insert_with(|| document.revision.clone());
        queue.waiting.retain(|waiting| waiting.id != document.id);
        queue.waiting.push(document);
        if !std::mem::replace(&mut queue.is_writing, true) {
            spawn_local(write_all(self.queue.clone(), self.dispatch.clone()));
        }
    }
}

impl Queue {
    /// Gives a work that has parted from another tab's an id of its own, and queues it again.
    fn fork(&mut self, document: Document) -> Action {
        let from = document.id.clone();
        let to = document.revision.clone();
        if self.waiting.iter().all(|waiting| waiting.id != from) {
            self.waiting.push(document);
        }
        self.waiting.iter_mut().filter(|waiting| waiting.id == from).for_each(|waiting| waiting.id.clone_from(&to));
        self.known.insert(to.clone(), to.clone());
        Action::Forked { from, to }
    }

    /// Notes how a write went, and gives what the page should hear of it.
    fn record(&mut self, document: Document, outcome: Result<Saved, storage::StorageError>) -> Action {
        let was_failing = std::mem::replace(&mut self.is_failing, outcome.is_err());
        let revision = document.revision.clone();
        let action = match outcome {
            Ok(Saved::Superseded(_)) if self.known[&document.id] != revision => return self.fork(document),
            // This tab has changed nothing but its view, which its address holds.
            Ok(Saved::Superseded(recent)) => Action::Recent(recent),
            Ok(Saved::Written(recent)) => {
                self.known.insert(document.id.clone(), revision.clone());
                self.last_written = Some(document);
                Action::Recent(recent)
            }
            Err(_) if was_failing => Action::Recent(Vec::new()),
            Err(error) => Action::Notify(format!(
                "Your input is not being saved: {error}. The link still holds a small one; \
                 save a large one from Share as a workspace file."
            )),
        };
        self.last_tried_revision = Some(revision);
        action
    }
}

async fn write_all(queue: Rc<RefCell<Queue>>, dispatch: Callback<Action>) {
    loop {
        TimeoutFuture::new(PAUSE_MS).await;
        let next = queue.borrow_mut().waiting.remove(0);
        let before = queue.borrow_mut().last_written.take().filter(|written| written.id == next.id);
        let known = queue.borrow().known[&next.id].clone();
        let outcome = storage::save(&next, &known, before.as_ref().map(|before| &before.work)).await;
        let action = queue.borrow_mut().record(next, outcome);
        let has_more = !queue.borrow().waiting.is_empty();
        queue.borrow_mut().is_writing = has_more;
        dispatch.emit(action);
        if !has_more {
            return;
        }
    }
}

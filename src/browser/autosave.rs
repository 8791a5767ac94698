//! Keeps the user's own work in storage, one write at a time.

use crate::state::{Action, App, Opened, storage};
use gloo::timers::future::TimeoutFuture;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// A write waits this long, so that it does not compete with drawing the edit.
const PAUSE_MS: u32 = 80;

#[derive(Default)]
struct Queue {
    /// The latest of each work that is yet to be written.
    waiting: Vec<Opened>,
    writing: bool,
    /// The last that was written, and the last that was tried.
    written: Option<Opened>,
    tried: Option<Opened>,
    failing: bool,
}

pub struct Autosave {
    queue: Rc<RefCell<Queue>>,
    seen: Option<Opened>,
    dispatch: Callback<Action>,
}

impl Autosave {
    pub fn new(dispatch: Callback<Action>) -> Self {
        Self { queue: Rc::default(), seen: None, dispatch }
    }

    /// Whether a reload now could lose input.
    pub fn is_behind(&self, app: &App) -> bool {
        let queue = self.queue.borrow();
        let is_current = |tried: &Opened| tried.id == app.id && tried.work.has_input_of(&app.work);
        queue.writing && app.own && !queue.tried.as_ref().is_some_and(is_current)
    }

    pub fn follow(&mut self, app: &App) {
        let now = Opened { id: app.id.clone(), work: app.work.clone(), own: true };
        if !app.own || app.playing || app.work.showing.embed || self.seen.as_ref() == Some(&now) {
            return;
        }
        self.seen = Some(now.clone());
        let mut queue = self.queue.borrow_mut();
        queue.waiting.retain(|waiting| waiting.id != now.id);
        queue.waiting.push(now);
        if !std::mem::replace(&mut queue.writing, true) {
            spawn_local(write(self.queue.clone(), self.dispatch.clone()));
        }
    }
}

async fn write(queue: Rc<RefCell<Queue>>, dispatch: Callback<Action>) {
    loop {
        TimeoutFuture::new(PAUSE_MS).await;
        let next = queue.borrow_mut().waiting.remove(0);
        let before = queue.borrow_mut().written.take().filter(|written| written.id == next.id);
        let outcome = storage::save(&next.id, &next.work, before.as_ref().map(|before| &before.work)).await;
        let (was_failing, done) = {
            let mut queue = queue.borrow_mut();
            (queue.written, queue.tried) = (outcome.is_ok().then(|| next.clone()), Some(next));
            queue.writing = !queue.waiting.is_empty();
            (std::mem::replace(&mut queue.failing, outcome.is_err()), !queue.writing)
        };
        dispatch.emit(match outcome {
            Ok(recent) => Action::Recent(recent),
            Err(_) if was_failing => Action::Recent(Vec::new()),
            Err(storage::Failure(cause)) => Action::Tell(format!(
                "Your input is not being saved: {cause}. The link still holds a small one; \
                 save a large one from Share as a workspace file."
            )),
        });
        if done {
            return;
        }
    }
}

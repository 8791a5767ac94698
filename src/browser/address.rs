//! The address bar: it is read at the start and when it is changed, and written as the work changes.

use crate::state::work::Work;
use crate::state::{Action, App, Opened, link, storage};
use acscope_figures::palette::Theme;
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use gloo::utils::{history, window};
use js_sys::Date;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// Browsers refuse to rewrite the address more than about ten times a second, over ten seconds.
const BURST: f64 = 40.0;
const WRITE_EVERY_MS: f64 = 200.0;
/// Storage that does not answer must not keep the page from starting.
const STORAGE_WAIT_MS: u32 = 5000;

pub struct Address {
    written: Work,
    /// When the writes so far would have been done, at the steady rate.
    paid_until: f64,
    delayed: Option<Timeout>,
    _changes: EventListener,
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

/// The page's address with this fragment.
pub fn with_fragment(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{fragment}", address.split('#').next().unwrap_or_default())
}

fn read(fragment: &str, dispatch: &Callback<Action>) -> Work {
    let (work, problems) = link::read(fragment);
    if !problems.is_empty() {
        dispatch.emit(Action::Tell(format!("Part of this link could not be read: {}.", problems.join("; "))));
    }
    work
}

/// Opens a stored work, with the fragment's choices in place of its own if there is one.
pub async fn recall(record: Option<&storage::Record>, fragment: &str, dispatch: &Callback<Action>) {
    let loaded = match record {
        Some(record) => storage::load(record).await.map(|work| (record.id.clone(), work)),
        None => Err(storage::Failure("it was too large for the link, and this browser does not have it".into())),
    };
    match loaded {
        Ok((id, mut work)) => {
            if !fragment.is_empty() {
                let linked = link::read(fragment).0;
                (work.showing, work.keywords.options, work.text.format) =
                    (linked.showing, linked.keywords.options, linked.text.format);
            }
            dispatch.emit(Action::Open(Box::new(Opened { id, work, own: true })));
        }
        Err(storage::Failure(cause)) => dispatch.emit(Action::Tell(format!("The input could not be opened: {cause}."))),
    }
}

/// Brings from storage what the fragment leaves to it: a large input, or with no fragment the last work.
async fn consult_storage(fragment: String, dispatch: Callback<Action>) {
    let give_up = dispatch.clone();
    let _deadline = Timeout::new(STORAGE_WAIT_MS, move || give_up.emit(Action::Loading(false)));
    let recent = storage::recent().await.unwrap_or_default();
    match link::parameter(&fragment, link::STORED) {
        Some(id) => recall(recent.iter().find(|record| record.id == id), &fragment, &dispatch).await,
        None if fragment.is_empty() && !recent.is_empty() => recall(recent.first(), "", &dispatch).await,
        None => {}
    }
    dispatch.emit(Action::Recent(recent));
    dispatch.emit(Action::Loading(false));
}

impl Address {
    /// The state that the address describes. What is in storage follows as actions.
    pub fn open(theme: Theme, dispatch: &Callback<Action>) -> (Self, App) {
        let first = fragment();
        let mut app = App::new(read(&first, dispatch), theme);
        app.loading = first.is_empty() || link::parameter(&first, link::STORED).is_some();
        spawn_local(consult_storage(first, dispatch.clone()));
        let dispatch = dispatch.clone();
        let changes = EventListener::new(&window(), "hashchange", move |_| {
            let fragment = fragment();
            if link::parameter(&fragment, link::STORED).is_some() {
                dispatch.emit(Action::Loading(true));
                spawn_local(consult_storage(fragment, dispatch.clone()));
            } else {
                dispatch.emit(Action::open(read(&fragment, &dispatch)));
            }
        });
        (Self { written: app.work.clone(), paid_until: 0.0, delayed: None, _changes: changes }, app)
    }

    pub fn follow(&mut self, app: &App) {
        if self.written == app.work {
            return;
        }
        self.written = app.work.clone();
        let address = with_fragment(&link::write(&app.work, &app.id));
        let now = Date::now();
        let write = move || drop(history().replace_state_with_url(&JsValue::NULL, "", Some(&address)));
        let wait = self.paid_until - now - BURST * WRITE_EVERY_MS;
        self.delayed = None;
        if wait > 0.0 {
            self.delayed = Some(Timeout::new(wait as u32, write));
        } else {
            self.paid_until = self.paid_until.max(now) + WRITE_EVERY_MS;
            write();
        }
    }
}

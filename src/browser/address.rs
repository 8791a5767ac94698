//! The address bar and the history: they are read at the start and on Back, and written as the work changes.

use super::storage::{self, StorageError};
use crate::state::arrival::{Arrival, HistoryEntry, Missing};
use crate::state::learn::LearnPage;
use crate::state::work::{Document, Tab, Work};
use crate::state::{Action, App, Navigation};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use gloo::utils::{history, window};
use js_sys::Date;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

/// Browsers refuse to rewrite the address more than about ten times a second, over ten seconds.
const BURST: f64 = 40.0;
const WRITE_EVERY_MS: f64 = 200.0;
/// A write keeps the browser busy, so after an edit it waits for the save, but no longer than this.
const EDIT_WAIT_MS: f64 = 300.0;
/// While playing, it waits for a pause.
const PLAY_WAIT_MS: f64 = 1500.0;
/// Storage that does not answer must not keep the page from starting.
const STORAGE_WAIT_MS: u32 = 5000;

/// What Back returns from: a tab, or a page of the Learn tab.
type Route = (Tab, Option<LearnPage>);

fn route(work: &Work) -> Route {
    (work.tab, work.learn_page().map(LearnPage::unanswered))
}

#[derive(Default)]
struct Written {
    /// The user's work, and the work with the setup in sight.
    work: Option<(Document, Work)>,
    /// None after an arrival, which has its entry in the history already.
    route: Option<Route>,
    delayed: Option<Timeout>,
    /// The delayed write is to be done as soon as the edit is saved and nothing plays.
    awaits_rest: bool,
}

pub struct Address {
    written: Rc<RefCell<Written>>,
    /// When the writes so far would have been done, at the steady rate.
    paid_until: f64,
    _arrivals: EventListener,
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

/// The page's address with this fragment.
pub fn with_fragment(fragment: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{fragment}", address.split('#').next().unwrap_or_default())
}

fn arrival() -> Arrival {
    let entry = history().state().ok().and_then(|state| serde_json::from_str(&state.as_string()?).ok());
    Arrival::new(&fragment(), entry)
}

/// Brings from storage what the address leaves to it, and then goes there.
async fn complete(mut arrival: Arrival, go: fn(Box<Arrival>) -> Navigation, dispatch: Callback<Action>) {
    let give_up = dispatch.clone();
    let _deadline = Timeout::new(STORAGE_WAIT_MS, move || give_up.emit(Action::Loading(false)));
    let recent = storage::recent().await.unwrap_or_default();
    let id = match &arrival.missing {
        Some(Missing::Input(id)) => Some(id),
        Some(Missing::LatestSetup | Missing::LatestWork) => recent.first().map(|latest| &latest.id),
        None => None,
    };
    if let Some(id) = id {
        match storage::load(id).await {
            Ok(stored) => {
                arrival.complete(stored);
                dispatch.emit(go(Box::new(arrival)).into());
            }
            Err(error) => dispatch.emit(not_opened(&error)),
        }
    }
    dispatch.emit(Action::Recent(recent));
    dispatch.emit(Action::Loading(false));
}

pub fn not_opened(error: &StorageError) -> Action {
    Action::Notify(format!("The input could not be opened: {error}."))
}

impl Address {
    /// What the address says. What it leaves to storage follows as actions.
    pub fn open(dispatch: &Callback<Action>) -> (Self, Arrival) {
        let first = arrival();
        spawn_local(complete(first.clone(), Navigation::Restore, dispatch.clone()));
        let written = Rc::new(RefCell::new(Written::default()));
        let shared = written.clone();
        let dispatch = dispatch.clone();
        let arrivals = EventListener::new(&window(), "popstate", move |_| {
            let arrival = arrival();
            let left = shared.replace(Written::default());
            let is_other_work = left.work.is_none_or(|(document, _)| document.id != arrival.document.id);
            if is_other_work && matches!(arrival.missing, Some(Missing::Input(_))) {
                dispatch.emit(Action::Loading(true));
                spawn_local(complete(arrival, Navigation::Arrive, dispatch.clone()));
            } else {
                dispatch.emit(Navigation::Arrive(Box::new(arrival)).into());
            }
        });
        (Self { written, paid_until: 0.0, _arrivals: arrivals }, first)
    }

    /// `is_saving` is whether an edit is on its way to storage.
    pub fn follow(&mut self, app: &App, is_saving: bool) {
        let mut written = self.written.borrow_mut();
        let work = Some((app.document.clone(), app.shared_work()));
        let least_wait =
            f64::max(if is_saving { EDIT_WAIT_MS } else { 0.0 }, if app.playing { PLAY_WAIT_MS } else { 0.0 });
        if written.work == work && (least_wait > 0.0 || !written.awaits_rest) {
            return;
        }
        let is_first = std::mem::replace(&mut written.work, work).is_none();
        let route = route(app.work());
        // An embed must not take over the Back button of the page around it.
        let has_moved = written.route.replace(route.clone()).is_some_and(|old| old != route) && !app.work().embed;
        let mut entry = HistoryEntry::of(app);
        if is_first && !app.document.own {
            // A link stays as it was written until something changes.
            entry.fragment = fragment();
        }
        let address = (entry.fragment != fragment()).then(|| with_fragment(&entry.fragment));
        let state = serde_json::to_string(&entry).expect("an entry is plain data").into();
        let write = move || match has_moved {
            true => drop(history().push_state_with_url(&state, "", address.as_deref())),
            false => drop(history().replace_state_with_url(&state, "", address.as_deref())),
        };
        let now = Date::now();
        written.awaits_rest = least_wait > 0.0 && !has_moved;
        let wait = (self.paid_until - now - BURST * WRITE_EVERY_MS).max(least_wait);
        written.delayed = None;
        if wait > 0.0 && !has_moved {
            written.delayed = Some(Timeout::new(wait as u32, write));
        } else {
            self.paid_until = self.paid_until.max(now) + WRITE_EVERY_MS;
            write();
        }
    }
}

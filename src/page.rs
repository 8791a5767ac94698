//! The root component: it holds the state, and keeps the worker, the address, the storage and the clock in step with it.

use crate::browser::{self, address::Address, autosave::Autosave};
use crate::state::progress::Progress;
use crate::state::work::Tab;
use crate::state::{Action, App, Extent, InputAction, Panel, Store, Transport, link};
use crate::views::{self, Drawn};
use crate::worker::client::{self, Client};
use crate::worker::protocol::{Outcome, Reply, Response};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::window;
use js_sys::Uint8Array;
use std::rc::Rc;
use yew::prelude::*;

/// How long the page waits for the worker's answer to a key or a step, before it draws without it.
const ANSWER_WAIT_MS: u32 = 100;

pub enum Message {
    Act(Action),
    WaitIsOver,
}

pub struct Page {
    store: Store,
    drawn: Drawn,
    answer_wait: Option<Timeout>,
    engines: Client,
    address: Address,
    autosave: Autosave,
    saved_progress: Progress,
    /// The next step of Play, and the query that it follows.
    clock: Option<(u32, Timeout)>,
    /// It makes the browser ask before leaving, while that would lose input.
    leave_warning: Option<EventListener>,
    _listeners: Vec<EventListener>,
}

impl Page {
    fn follow(&mut self) {
        if let Some(recording) = self.store.awaits_first_screen().then(client::first_screen).flatten() {
            Rc::make_mut(&mut self.store.app).reduce(Action::Recording(Rc::new(recording)));
        }
        let Store { app, dispatch } = &self.store;
        if app.stopped.is_some() {
            self.engines.stop();
        } else if !app.loading {
            self.engines.hand_ins = app.hand_ins.clone();
            self.engines.ask(app.serial, app.setup(), || app.query());
        }
        if !app.loading {
            self.autosave.follow(app);
            self.address.follow(app, self.autosave.is_behind(app));
        }
        if self.saved_progress != app.progress {
            self.saved_progress = app.progress.clone();
            browser::local::save_progress(&app.progress);
        }
        if !app.playing || !app.is_drawn() {
            self.clock = None;
        } else if self.clock.as_ref().is_none_or(|(serial, _)| *serial != app.serial) {
            let dispatch = dispatch.clone();
            let tick = Timeout::new((1000.0 / app.speed) as u32, move || dispatch.emit(Transport::Tick.into()));
            self.clock = Some((app.serial, tick));
        }
        let is_unsaved = self.autosave.is_behind(app) || self.autosave.is_failing();
        let is_at_risk = app.loading || is_unsaved && link::can_hold(&app.work().setup).is_err();
        self.leave_warning = is_at_risk.then(|| {
            let options = EventListenerOptions::enable_prevent_default();
            EventListener::new_with_options(&window(), "beforeunload", options, Event::prevent_default)
        });
    }

    fn receive(&mut self, response: &Response) {
        for reply in &response.replies {
            match reply {
                Reply::Crashed(_) => self.engines.stop(),
                Reply::Outcome(Ok(Outcome::Files { files, .. })) if self.store.expects_outcome(response) => {
                    for file in files {
                        browser::downloads::deliver(
                            &file.name,
                            &Uint8Array::from(&file.content[..]),
                            &self.store.dispatch,
                        );
                    }
                }
                Reply::Outcome(Ok(Outcome::SampleCapture(bytes))) if self.store.expects_outcome(response) => {
                    browser::uploads::open_sample_capture(bytes, &self.store.dispatch);
                }
                _ => {}
            }
        }
    }

    /// Whether all that an action changes in sight comes with the worker's answer. An editor shows its own typing.
    fn awaits_answer(&self, action: &Action) -> bool {
        match action {
            Action::Input(InputAction::EditRules(_, Extent::Part) | InputAction::EditText(_, Extent::Part)) => {
                self.store.work().tab == Tab::Explorer && self.store.stopped.is_none()
            }
            action => matches!(action, Action::Transport(Transport::Tick)),
        }
    }

    /// Does what an action means outside the state.
    fn carry_out(&mut self, action: &Action) {
        match action {
            Action::Received(response) => self.receive(response),
            Action::Theme(theme) => browser::theme::show(*theme),
            Action::SizeUnit(unit) => browser::local::save_size_unit(*unit),
            Action::Toggle(Panel::Presenting) => browser::fill_screen(!self.store.is_open(Panel::Presenting)),
            _ => {}
        }
    }
}

impl Component for Page {
    type Message = Message;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let dispatch = context.link().callback(Message::Act);
        let (address, arrival) = Address::open(&dispatch);
        let progress = browser::local::load_progress();
        browser::fonts::install();
        let mut app = App::new(arrival, browser::theme::install(), progress.clone(), browser::random(1 << 39));
        app.size_unit = browser::local::load_size_unit();
        let mut listeners = Vec::from(browser::keys::listen(&dispatch));
        listeners.extend(browser::pointing::listen().into_iter().chain(browser::theme::listen(&dispatch)));
        listeners.extend(browser::uploads::listen_for_drops(&dispatch));
        let store = Store { app: Rc::new(app), dispatch: dispatch.clone() };
        let mut page = Self {
            engines: Client::new(dispatch.reform(|response| Action::Received(Rc::new(response)))),
            autosave: Autosave::new(dispatch),
            drawn: Drawn::of(&store),
            answer_wait: None,
            store,
            address,
            saved_progress: progress,
            clock: None,
            leave_warning: None,
            _listeners: listeners,
        };
        page.follow();
        page.drawn = Drawn::of(&page.store);
        page
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let Message::Act(action) = message else {
            (self.drawn, self.answer_wait) = (Drawn::of(&self.store), None);
            return true;
        };
        let awaits_answer = self.awaits_answer(&action);
        let is_answer = matches!(action, Action::Received(_));
        self.carry_out(&action);
        let learn_page = self.store.work().learn.clone();
        Rc::make_mut(&mut self.store.app).reduce(action);
        browser::local::keep_edit(&learn_page, &self.store.work().learn);
        self.follow();
        if awaits_answer {
            let link = context.link().clone();
            let wait = || Timeout::new(ANSWER_WAIT_MS, move || link.send_message(Message::WaitIsOver));
            self.answer_wait.get_or_insert_with(wait);
            return true;
        }
        self.drawn.body = self.store.clone();
        // An awaited answer changes nothing that the header shows, so that can wait until the time is up.
        if !(is_answer && self.answer_wait.is_some()) {
            (self.drawn.header, self.answer_wait) = (self.store.clone(), None);
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        views::page(&self.store, &self.drawn, self.autosave.is_behind(&self.store))
    }
}

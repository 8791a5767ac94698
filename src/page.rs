//! The root component: it holds the state, and keeps the worker, the address, the storage and the clock in step with it.

use crate::browser::{self, address::Address, autosave::Autosave};
use crate::state::progress::Progress;
use crate::state::{Action, App, Panel, Store, Transport, link};
use crate::views;
use crate::worker::client::{self, Client};
use crate::worker::protocol::{Outcome, Reply, Response};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::window;
use js_sys::Uint8Array;
use std::rc::Rc;
use yew::prelude::*;

pub struct Page {
    store: Store,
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
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let dispatch = context.link().callback(|action| action);
        let (address, arrival) = Address::open(&dispatch);
        let progress = browser::local::load_progress();
        browser::fonts::install();
        let mut app = App::new(arrival, browser::theme::install(), progress.clone(), browser::random(1 << 39));
        app.size_unit = browser::local::load_size_unit();
        let mut listeners = Vec::from(browser::keys::listen(&dispatch));
        listeners.extend(browser::pointing::listen().into_iter().chain(browser::theme::listen(&dispatch)));
        listeners.extend(browser::uploads::listen_for_drops(&dispatch));
        let mut page = Self {
            engines: Client::new(dispatch.reform(|response| Action::Received(Rc::new(response)))),
            autosave: Autosave::new(dispatch.clone()),
            store: Store { app: Rc::new(app), dispatch },
            address,
            saved_progress: progress,
            clock: None,
            leave_warning: None,
            _listeners: listeners,
        };
        page.follow();
        page
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        self.carry_out(&action);
        let learn_page = self.store.work().learn.clone();
        Rc::make_mut(&mut self.store.app).reduce(action);
        browser::local::keep_edit(&learn_page, &self.store.work().learn);
        self.follow();
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        views::page(&self.store, self.autosave.is_behind(&self.store))
    }
}

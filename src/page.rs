//! The root component: it holds the state, and keeps the worker, the address, the storage and the clock in step with it.

use crate::browser::{self, address::Address, autosave::Autosave};
use crate::state::{Action, App, Panel, Store};
use crate::views;
use crate::worker::client::Client;
use crate::worker::protocol::{Answer, Reply};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::Uint8Array;
use std::rc::Rc;
use yew::prelude::*;

pub struct Page {
    store: Store,
    engines: Client,
    address: Address,
    autosave: Autosave,
    /// The next step of Play, and the request that it follows.
    clock: Option<(u32, Timeout)>,
    _listeners: Vec<EventListener>,
}

impl Page {
    fn follow(&mut self) {
        let Store { app, dispatch } = &self.store;
        if app.halted.is_some() {
            self.engines.stop();
        } else if !app.loading {
            self.engines.order(app.serial, &app.work, || app.order());
        }
        if !app.loading {
            self.address.follow(app);
            self.autosave.follow(app);
        }
        if !app.playing || !app.is_drawn() {
            self.clock = None;
        } else if self.clock.as_ref().is_none_or(|(serial, _)| *serial != app.serial) {
            let dispatch = dispatch.clone();
            self.clock =
                Some((app.serial, Timeout::new((1000.0 / app.speed) as u32, move || dispatch.emit(Action::Tick))));
        }
    }

    /// Does what an action means outside the state.
    fn carry_out(&mut self, action: &Action) {
        match action {
            Action::Heard(response) => {
                for reply in &response.replies {
                    match reply {
                        Reply::Died(_) => self.engines.stop(),
                        Reply::Answer(Ok(Answer::File { name, content })) if self.store.question.is_some() => {
                            browser::files::deliver(name, &Uint8Array::from(&content[..]), &self.store.dispatch);
                        }
                        _ => {}
                    }
                }
            }
            Action::Theme(theme) => browser::theme::show(*theme),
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
        let (address, app): (Address, App) = Address::open(browser::theme::install(), &dispatch);
        let mut listeners = browser::keys::listen(&dispatch);
        listeners.extend(browser::pointing::listen().into_iter().chain(browser::theme::listen(&dispatch)));
        listeners.extend(browser::files::listen_for_drops(&dispatch));
        let mut page = Self {
            engines: Client::new(dispatch.reform(|response| Action::Heard(Rc::new(response)))),
            autosave: Autosave::new(dispatch.clone()),
            store: Store { app: Rc::new(app), dispatch },
            address,
            clock: None,
            _listeners: listeners,
        };
        page.follow();
        page
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        self.carry_out(&action);
        Rc::make_mut(&mut self.store.app).reduce(action);
        self.follow();
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        views::page(&self.store, self.autosave.is_behind(&self.store))
    }
}

//! A worker for each core. The page conducts them, since it alone can wait for them without taking a core itself.

use crate::state::{Action, Store};
use crate::views::compare::blocks;
use crate::views::inputs::refusal;
use crate::worker::client::Client;
use crate::worker::protocol::{Findings, Order, Reply, Response};
use crate::worker::race::{leg_job, now};
use acscope_race::cores::{Leg, Relay, Stint};
use gloo::timers::callback::Timeout;
use gloo::utils::window;
use yew::prelude::*;

/// Each worker reads the input anew, so none is started while the user types.
const QUIET_MS: u32 = 300;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub store: Store,
}

pub enum Message {
    Start,
    Heard(Response),
}

pub struct Cores {
    relay: Result<Relay, String>,
    workers: Vec<Client>,
    serial: u32,
    /// The legs that are out, and when they went.
    asked: (usize, f64),
    stints: Vec<Stint>,
    start: Option<Timeout>,
}

impl Cores {
    /// Sends out the next legs, or ends the workers. Returns whether there is time to draw.
    fn ask(&mut self, context: &Context<Self>) -> bool {
        let store = &context.props().store;
        let legs = self.relay.as_ref().map(Relay::legs).unwrap_or_default();
        let needed = if legs.is_empty() { 0 } else { legs.len().max(self.workers.len()) };
        self.workers.resize_with(needed, || Client::new(context.link().callback(Message::Heard)));
        (self.serial, self.asked, self.stints) = (self.serial + 1, (legs.len(), now()), Vec::new());
        for (worker, &leg) in self.workers.iter_mut().zip(&legs) {
            let job = store.work.showing.job().map(|job| leg_job(job, leg));
            worker.order(self.serial, &store.work, || Order { job, ..Order::default() });
        }
        !matches!(legs.first(), Some(Leg::Lap(..)))
    }

    fn hear(&mut self, reply: &Reply) -> Result<(), String> {
        match reply {
            Reply::Died(cause) => return Err(format!("a worker stopped: {cause}")),
            Reply::Findings(findings) => {
                if let Findings::Stint(stint) = findings.as_ref() {
                    self.stints.push(stint.clone()?);
                }
            }
            _ => {}
        }
        Ok(())
    }
}

impl Component for Cores {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let link = context.link().clone();
        let halted = context.props().store.halted.is_some();
        Self {
            relay: Ok(Relay::new(window().navigator().hardware_concurrency() as usize)),
            workers: Vec::new(),
            serial: 0,
            asked: (0, 0.0),
            stints: Vec::new(),
            start: (!halted).then(|| Timeout::new(QUIET_MS, move || link.send_message(Message::Start))),
        }
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let store = &context.props().store;
        let old = &old.store;
        if store.halted.is_some() {
            (self.workers, self.start) = (Vec::new(), None);
        } else if old.halted.is_some()
            || !store.work.has_input_of(&old.work)
            || store.work.showing.job() != old.work.showing.job()
        {
            *self = <Self as Component>::create(context);
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        if let Message::Heard(response) = message {
            match (response.replies.iter().try_for_each(|reply| self.hear(reply)), &mut self.relay) {
                (Err(cause), relay) => *relay = Err(cause),
                (_, Ok(relay)) if self.stints.len() == self.asked.0 => relay.record(&self.stints, now() - self.asked.1),
                _ => return false,
            }
        }
        self.ask(context)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let section = match &self.relay {
            Ok(relay) => relay.section(),
            Err(cause) => return refusal(cause),
        };
        html! {
            <>
                {blocks::section(store, &section)}
                if section.progress.is_some() && store.halted.is_none() {
                    <div class="buttons"><button onclick={store.does(Action::Cancel)}>{"Stop the workers"}</button></div>
                }
            </>
        }
    }
}

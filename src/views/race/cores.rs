//! A worker for each core. The page conducts them, since it alone can wait for them without taking a core itself.

use crate::state::{Action, Store};
use crate::views::compare::blocks;
use crate::views::inputs::refusal;
use crate::worker::client::Client;
use crate::worker::protocol::{Findings, Order, Reply, Response};
use crate::worker::race::{leg_job, now};
use acscope_race::cores::{ParallelScan, TaskResult, WorkerTask};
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
    parallel_scan: Result<ParallelScan, String>,
    workers: Vec<Client>,
    serial: u32,
    /// The legs that are out, and when they went.
    asked: (usize, f64),
    results: Vec<TaskResult>,
    start: Option<Timeout>,
}

impl Cores {
    /// Sends out the next legs, or ends the workers. Returns whether there is time to draw.
    fn ask(&mut self, context: &Context<Self>) -> bool {
        let store = &context.props().store;
        let tasks = self.parallel_scan.as_ref().map(ParallelScan::tasks).unwrap_or_default();
        let needed = if tasks.is_empty() { 0 } else { tasks.len().max(self.workers.len()) };
        self.workers.resize_with(needed, || Client::new(context.link().callback(Message::Heard)));
        (self.serial, self.asked, self.results) = (self.serial + 1, (tasks.len(), now()), Vec::new());
        for (worker, &task) in self.workers.iter_mut().zip(&tasks) {
            let job = store.work.showing.job().map(|job| leg_job(job, task));
            worker.order(self.serial, &store.work, || Order { job, ..Order::default() });
        }
        !matches!(tasks.first(), Some(WorkerTask::Lap(..)))
    }

    fn hear(&mut self, reply: &Reply) -> Result<(), String> {
        match reply {
            Reply::Died(cause) => return Err(format!("a worker stopped: {cause}")),
            Reply::Findings(findings) => {
                if let Findings::TaskResult(result) = findings.as_ref() {
                    self.results.push(result.clone()?);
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
            parallel_scan: Ok(ParallelScan::new(window().navigator().hardware_concurrency() as usize)),
            workers: Vec::new(),
            serial: 0,
            asked: (0, 0.0),
            results: Vec::new(),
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
            match (response.replies.iter().try_for_each(|reply| self.hear(reply)), &mut self.parallel_scan) {
                (Err(cause), parallel_scan) => *parallel_scan = Err(cause),
                (_, Ok(parallel_scan)) if self.results.len() == self.asked.0 => {
                    parallel_scan.record(&self.results, now() - self.asked.1)
                }
                _ => return false,
            }
        }
        self.ask(context)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let section = match &self.parallel_scan {
            Ok(parallel_scan) => parallel_scan.section(),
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

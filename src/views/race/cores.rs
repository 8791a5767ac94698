//! A worker for each core. The page directs them, since it alone can wait for them without taking a core itself.

use crate::state::{Action, Store};
use crate::views::compare::blocks;
use crate::views::inputs::error;
use crate::worker::client::Client;
use crate::worker::clock::now;
use crate::worker::protocol::{Failure, Job, Query, Reply, Response};
use acscope_race::cores::{ParallelScan, TaskResult, WorkerTask};
use gloo::timers::callback::Timeout;
use gloo::utils::window;
use yew::prelude::*;

/// Each worker reads the input anew, so none is started while the user types.
const QUIET_MS: u32 = 300;

#[derive(Debug, thiserror::Error)]
#[error("a worker stopped: {0}")]
struct WorkerStopped(Failure);

#[derive(Properties, PartialEq)]
pub struct Props {
    pub store: Store,
}

pub enum Message {
    Start,
    Received(Response),
}

pub struct Cores {
    scan: Result<ParallelScan, WorkerStopped>,
    workers: Vec<Client>,
    serial: u32,
    tasks_sent: usize,
    sent_at: f64,
    results: Vec<TaskResult>,
    start: Option<Timeout>,
}

impl Cores {
    /// Sends out the next tasks, or ends the workers. Returns whether there is time to draw.
    fn send_tasks(&mut self, context: &Context<Self>) -> bool {
        let store = &context.props().store;
        let tasks = self.scan.as_ref().map(ParallelScan::tasks).unwrap_or_default();
        let needed = if tasks.is_empty() { 0 } else { tasks.len().max(self.workers.len()) };
        self.workers.resize_with(needed, || Client::new(context.link().callback(Message::Received)));
        self.serial += 1;
        self.tasks_sent = tasks.len();
        self.sent_at = now();
        self.results.clear();
        for (worker, &task) in self.workers.iter_mut().zip(&tasks) {
            let job = Some(Job::Core(store.work().race.clone(), task));
            worker.ask(self.serial, store.setup(), || Query {
                job,
                filter: store.setup().filter.clone(),
                ..Query::default()
            });
        }
        !matches!(tasks.first(), Some(WorkerTask::Lap(..)))
    }

    /// Returns whether every worker has answered, or one has failed.
    fn receive(&mut self, response: Response) -> bool {
        for reply in response.replies {
            match reply {
                Reply::CoreResult(Ok(result)) => self.results.push(result),
                Reply::CoreResult(Err(failure)) | Reply::Crashed(failure) => self.scan = Err(WorkerStopped(failure)),
                _ => {}
            }
        }
        match &mut self.scan {
            Ok(_) if self.results.len() < self.tasks_sent => return false,
            Ok(scan) => scan.record(&self.results, now() - self.sent_at),
            Err(_) => {}
        }
        true
    }
}

impl Component for Cores {
    type Message = Message;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let link = context.link().clone();
        let is_stopped = context.props().store.stopped.is_some();
        Self {
            scan: Ok(ParallelScan::new(window().navigator().hardware_concurrency() as usize)),
            workers: Vec::new(),
            serial: 0,
            tasks_sent: 0,
            sent_at: 0.0,
            results: Vec::new(),
            start: (!is_stopped).then(|| Timeout::new(QUIET_MS, move || link.send_message(Message::Start))),
        }
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        let store = &context.props().store;
        let old = &old.store;
        if store.stopped.is_some() {
            self.workers.clear();
            self.start = None;
        } else if old.stopped.is_some() || store.edited != old.edited || store.work().race != old.work().race {
            *self = <Self as Component>::create(context);
        }
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let is_round_over = match message {
            Message::Start => true,
            Message::Received(response) => self.tasks_sent > 0 && self.receive(response),
        };
        is_round_over && self.send_tasks(context)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let section = match &self.scan {
            Ok(scan) => scan.section(),
            Err(stopped) => return error(stopped),
        };
        html! {
            <>
                {blocks::section(store, &section)}
                if section.progress.is_some() && store.stopped.is_none() {
                    <div class="buttons"><button onclick={store.sends(Action::Cancel)}>{"Stop the workers"}</button></div>
                }
            </>
        }
    }
}

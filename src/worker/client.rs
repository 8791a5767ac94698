//! The page's side of the conversation: it keeps a worker running, and told of what is wanted.

use super::protocol::{Failure, InputFile, Query, Reply, Request, Response, RuleFiles, TextFiles};
use crate::state::setup::{RuleInput, Setup, TextInput, Upload};
use acscope_input::Options;
use gloo::events::{EventListener, EventListenerOptions};
use js_sys::{Date, Promise, Uint8Array};
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, ErrorEvent, MessageEvent, Worker};
use yew::Callback;

/// A worker that has been silent for this long is deep in work that an edit has made useless.
const PATIENCE_MS: f64 = 1200.0;

#[wasm_bindgen]
extern "C" {
    /// Defined in `static/start.js`.
    #[wasm_bindgen(js_name = acscopeStartWorker, catch)]
    fn start_worker() -> Result<Worker, JsValue>;

    #[wasm_bindgen(js_name = acscopeFirstScreen)]
    fn first_screen_bytes() -> Option<Uint8Array>;
}

/// See [`super::first_screen`]; none where the site was built without it.
pub fn first_screen() -> Option<Response> {
    postcard::from_bytes(&first_screen_bytes()?.to_vec()).ok()
}

/// Asks a worker of its own whether an archive holds a capture. The page has no code to open one.
pub async fn holds_capture(archive: &Blob) -> bool {
    let Ok(worker) = start_worker() else { return false };
    let answer = Promise::new(&mut |done, failed| {
        worker.set_onmessage(Some(&done));
        worker.set_onerror(Some(&failed));
    });
    let holds = worker.post_message(archive).is_ok()
        && JsFuture::from(answer).await.is_ok_and(|event| event.unchecked_into::<MessageEvent>().data() == true);
    worker.terminate();
    holds
}

struct Running {
    worker: Worker,
    serial: u32,
    rules: Option<RuleInput>,
    old_rules: (Vec<Upload>, Options),
    text: Option<TextInput>,
    hand_ins: Rc<Vec<Upload>>,
    /// When it last spoke or was first asked; none while it has nothing to do.
    silent_since: Rc<Cell<Option<f64>>>,
    _listeners: [EventListener; 2],
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

fn crash(cause: Failure) -> Response {
    Response { serial: u32::MAX, replies: vec![Reply::Crashed(cause)] }
}

pub fn decode(bytes: &[u8]) -> Response {
    postcard::from_bytes(bytes).unwrap_or_else(|error| crash(Failure::Crash(error.to_string())))
}

impl Running {
    fn start(receive: &Callback<Response>) -> Result<Self, JsValue> {
        let worker = start_worker()?;
        let silent_since = Rc::new(Cell::new(None));
        let on_message = receive.clone();
        let on_error = receive.clone();
        let silence = silent_since.clone();
        let messages = EventListener::new(&worker, "message", move |event| {
            let response =
                decode(&event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec());
            silence.set((!matches!(response.replies.last(), Some(Reply::Settled))).then(Date::now));
            on_message.emit(response);
        });
        let options = EventListenerOptions::enable_prevent_default();
        let errors = EventListener::new_with_options(&worker, "error", options, move |event| {
            event.prevent_default();
            on_error.emit(crash(match event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message) {
                // Running out of memory ends in a trap, with no panic before it.
                Some(message) if message.contains("unreachable") => Failure::OutOfMemory,
                Some(message) => Failure::Crash(message),
                None => Failure::NoWorker,
            }));
        });
        Ok(Self {
            worker,
            serial: 0,
            rules: None,
            old_rules: Default::default(),
            text: None,
            hand_ins: Rc::default(),
            silent_since,
            _listeners: [messages, errors],
        })
    }
}

pub struct Client {
    receive: Callback<Response>,
    running: Option<Running>,
    /// They go with the next query, if the worker lacks them.
    pub hand_ins: Rc<Vec<Upload>>,
}

impl Client {
    pub fn new(receive: Callback<Response>) -> Self {
        Self { receive, running: None, hand_ins: Rc::default() }
    }

    /// Ends the worker, which also frees its memory. The next query starts another.
    pub fn stop(&mut self) {
        self.running = None;
    }

    /// Sends a query, unless it has been sent.
    pub fn ask(&mut self, serial: u32, setup: &Setup, query: impl FnOnce() -> Query) {
        if let Some(running) = &self.running {
            if running.serial == serial {
                return;
            }
            let is_edited = running.rules.as_ref() != Some(&setup.rules) || running.text.as_ref() != Some(&setup.text);
            if is_edited && running.silent_since.get().is_some_and(|since| Date::now() - since > PATIENCE_MS) {
                self.stop();
            }
        }
        if self.send(serial, setup, query()).is_err() {
            self.receive.emit(crash(Failure::NoWorker));
        }
    }

    fn send(&mut self, serial: u32, setup: &Setup, query: Query) -> Result<(), JsValue> {
        let running = match &mut self.running {
            Some(running) => running,
            none => none.insert(Running::start(&self.receive)?),
        };
        let rules = (running.rules.as_ref() != Some(&setup.rules)).then(|| rule_files(&setup.rules));
        let text = (running.text.as_ref() != Some(&setup.text)).then(|| text_files(&setup.text));
        let files = rules.iter().flat_map(|rules| &rules.files).chain(text.iter().flat_map(|text| &text.files));
        let buffers: js_sys::Array =
            files.filter_map(|file| file.content.dyn_ref::<Uint8Array>()).map(Uint8Array::buffer).collect();
        let old = (setup.old_rules.clone(), setup.rules.options.clone());
        let old_rules = (std::mem::replace(&mut running.old_rules, old.clone()) != old)
            .then(|| RuleFiles { files: old.0.iter().map(uploaded).collect(), options: old.1 });
        let has_hand_ins = Rc::ptr_eq(&std::mem::replace(&mut running.hand_ins, self.hand_ins.clone()), &self.hand_ins);
        let hand_ins = (!has_hand_ins).then(|| self.hand_ins.iter().map(uploaded).collect());
        let message = serde_wasm_bindgen::to_value(&Request { serial, rules, old_rules, text, hand_ins, query })?;
        running.serial = serial;
        running.rules = Some(setup.rules.clone());
        running.text = Some(setup.text.clone());
        running.silent_since.set(running.silent_since.get().or(Some(Date::now())));
        running.worker.post_message_with_transfer(&message, &buffers)
    }
}

fn typed(name: &str, text: &str) -> InputFile {
    InputFile { name: name.into(), content: Uint8Array::from(text.as_bytes()).into() }
}

fn uploaded(upload: &Upload) -> InputFile {
    InputFile { name: upload.name.clone(), content: upload.blob.clone().into() }
}

fn rule_files(input: &RuleInput) -> RuleFiles {
    let files = input.files.iter().map(uploaded).chain([typed(&input.name, &input.typed)]).collect();
    RuleFiles { files, options: input.options.clone() }
}

fn text_files(input: &TextInput) -> TextFiles {
    let written = input.files.is_empty().then(|| typed("the text", &input.typed));
    TextFiles { files: input.files.iter().map(uploaded).chain(written).collect(), options: input.options() }
}

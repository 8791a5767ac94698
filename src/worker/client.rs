//! The page's side of the conversation: it keeps a worker running, and told of what is wanted.

use super::protocol::{KeywordParcels, Order, Parcel, Reply, Request, Response, TextParcel};
use crate::state::work::{KeywordInput, TextInput, Upload, Work};
use gloo::events::{EventListener, EventListenerOptions};
use js_sys::{Date, Uint8Array};
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent, Worker};
use yew::Callback;

/// A worker that has been silent for this long is deep in work that an edit has made useless.
const PATIENCE_MS: f64 = 1200.0;

#[wasm_bindgen]
extern "C" {
    /// Defined in `static/start.js`.
    #[wasm_bindgen(js_name = acscopeStartWorker, catch)]
    fn start_worker() -> Result<Worker, JsValue>;
}

struct Running {
    worker: Worker,
    serial: u32,
    keywords: Option<KeywordInput>,
    text: Option<TextInput>,
    /// When it last spoke or was first asked; none while it has nothing to do.
    silent_since: Rc<Cell<Option<f64>>>,
    _listeners: [EventListener; 2],
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

fn died(cause: &str) -> Response {
    Response { serial: u32::MAX, replies: vec![Reply::Died(cause.into())] }
}

impl Running {
    fn start(hear: &Callback<Response>) -> Result<Self, JsValue> {
        let worker = start_worker()?;
        let silent_since = Rc::new(Cell::new(None));
        let on_message = hear.clone();
        let on_error = hear.clone();
        let silence = silent_since.clone();
        let messages = EventListener::new(&worker, "message", move |event| {
            let bytes = event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec();
            let response: Response = postcard::from_bytes(&bytes).unwrap_or_else(|error| died(&error.to_string()));
            silence.set((!matches!(response.replies.last(), Some(Reply::Settled))).then(Date::now));
            on_message.emit(response);
        });
        let options = EventListenerOptions::enable_prevent_default();
        let errors = EventListener::new_with_options(&worker, "error", options, move |event| {
            event.prevent_default();
            let cause =
                event.dyn_ref::<ErrorEvent>().map_or("its script could not be loaded".into(), ErrorEvent::message);
            // Running out of memory ends in a trap, with no panic before it.
            on_error.emit(died(if cause.contains("unreachable") { "it ran out of memory" } else { &cause }));
        });
        Ok(Self { worker, serial: 0, keywords: None, text: None, silent_since, _listeners: [messages, errors] })
    }
}

pub struct Client {
    hear: Callback<Response>,
    running: Option<Running>,
}

impl Client {
    pub fn new(hear: Callback<Response>) -> Self {
        Self { hear, running: None }
    }

    /// Ends the worker, which also frees its memory. The next order starts another.
    pub fn stop(&mut self) {
        self.running = None;
    }

    /// Sends an order, unless it has been sent.
    pub fn order(&mut self, serial: u32, work: &Work, order: impl FnOnce() -> Order) {
        if let Some(running) = &self.running {
            if running.serial == serial {
                return;
            }
            let edited = running.keywords.as_ref() != Some(&work.keywords) || running.text.as_ref() != Some(&work.text);
            if edited && running.silent_since.get().is_some_and(|since| Date::now() - since > PATIENCE_MS) {
                self.stop();
            }
        }
        if self.send(serial, work, order()).is_err() {
            self.hear.emit(died("the browser would not start it"));
        }
    }

    fn send(&mut self, serial: u32, work: &Work, order: Order) -> Result<(), JsValue> {
        let running = match &mut self.running {
            Some(running) => running,
            none => none.insert(Running::start(&self.hear)?),
        };
        let keywords = (running.keywords.as_ref() != Some(&work.keywords)).then(|| keyword_parcels(&work.keywords));
        let text = (running.text.as_ref() != Some(&work.text)).then(|| text_parcel(&work.text));
        let parcels = keywords.iter().flat_map(|input| &input.parcels).chain(text.iter().map(|input| &input.parcel));
        let buffers: js_sys::Array =
            parcels.filter_map(|parcel| parcel.content.dyn_ref::<Uint8Array>()).map(Uint8Array::buffer).collect();
        let message = serde_wasm_bindgen::to_value(&Request { serial, keywords, text, order })?;
        (running.serial, running.keywords, running.text) =
            (serial, Some(work.keywords.clone()), Some(work.text.clone()));
        running.silent_since.set(running.silent_since.get().or(Some(Date::now())));
        running.worker.post_message_with_transfer(&message, &buffers)
    }
}

fn typed(name: &str, text: &str) -> Parcel {
    Parcel { name: name.into(), content: Uint8Array::from(text.as_bytes()).into() }
}

fn uploaded(upload: &Upload) -> Parcel {
    Parcel { name: upload.name.clone(), content: upload.blob.clone().into() }
}

fn keyword_parcels(input: &KeywordInput) -> KeywordParcels {
    let parcels = input.files.iter().map(uploaded).chain([typed(&input.name, &input.typed)]).collect();
    KeywordParcels { parcels, options: input.options.clone() }
}

fn text_parcel(input: &TextInput) -> TextParcel {
    let parcel = input.file.as_ref().map_or_else(|| typed("the text", &input.typed), uploaded);
    TextParcel { parcel, typed: input.file.is_none(), format: input.format }
}

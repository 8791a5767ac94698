//! A worker's side of the conversation: it works in slices, so that a newer request soon replaces an older one.

use super::protocol::{Parcel, Reply, Request, Response};
use super::session::{Outbox, Session};
use acscope_input::{Refusal, limits};
use gloo::timers::callback::Timeout;
use js_sys::{Array, Date, Uint8Array};
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

const SLICE_MS: f64 = 30.0;

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
    static WAITING: RefCell<Option<Request>> = const { RefCell::new(None) };
    static SERIAL: Cell<u32> = const { Cell::new(0) };
    static SCHEDULED: Cell<bool> = const { Cell::new(false) };
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(replies: Vec<Reply>) {
    let response = Response { serial: SERIAL.get(), replies };
    let message = Uint8Array::from(&postcard::to_stdvec(&response).expect("a response is plain data")[..]);
    scope().post_message_with_transfer(&message, &Array::of1(&message.buffer())).expect("bytes can be sent");
}

/// Takes requests from now on.
pub fn serve() {
    std::panic::set_hook(Box::new(|panic| post(vec![Reply::Died(panic.to_string())])));
    let receive = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        let mut request: Request = serde_wasm_bindgen::from_value(event.data()).expect("the page sends requests");
        if let Some(older) = WAITING.take() {
            request.keywords = request.keywords.or(older.keywords);
            request.text = request.text.or(older.text);
        }
        WAITING.set(Some(request));
        schedule();
    });
    scope().set_onmessage(Some(receive.into_js_value().unchecked_ref()));
}

fn schedule() {
    if !SCHEDULED.replace(true) {
        Timeout::new(0, work).forget();
    }
}

fn work() {
    SCHEDULED.set(false);
    let started = Date::now();
    let mut outbox = Outbox::new(post);
    SESSION.with_borrow_mut(|session| {
        if let Some(request) = WAITING.take() {
            SERIAL.set(request.serial);
            take(request, session, &mut outbox);
        }
        while session.advance(&mut outbox) {
            if Date::now() - started > SLICE_MS {
                session.report_progress(&mut outbox);
                schedule();
                break;
            }
        }
    });
    outbox.flush();
}

fn take(request: Request, session: &mut Session, outbox: &mut Outbox) {
    if let Some(input) = request.keywords {
        let files = unpack(&input.parcels, limits::RULE_BYTES, Refusal::RuleBytes, outbox);
        session.read_keywords(files, &input.options, outbox);
    }
    if let Some(input) = request.text {
        session.forget_text();
        let files = unpack(&[input.parcel], limits::TEXT_BYTES, Refusal::TextBytes, outbox);
        session.read_text(files.map(|mut files| files.remove(0).1), input.typed, input.format, outbox);
    }
    session.order(request.order);
}

/// The parcels' names and bytes. Their sizes are checked before any is read.
fn unpack(
    parcels: &[Parcel],
    limit: u64,
    refusal: Refusal,
    outbox: &mut Outbox,
) -> Result<Vec<(String, Vec<u8>)>, String> {
    let size = |parcel: &Parcel| match parcel.content.dyn_ref::<Blob>() {
        Some(blob) => blob.size(),
        None => parcel.content.unchecked_ref::<Uint8Array>().length().into(),
    };
    if parcels.iter().map(size).sum::<f64>() > limit as f64 {
        return Err(refusal.to_string());
    }
    let each = parcels.iter().map(|parcel| {
        let bytes = match parcel.content.dyn_ref::<Blob>() {
            Some(blob) => {
                outbox.progress(format!("Opening {}", parcel.name), None);
                let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(blob));
                Uint8Array::new(
                    &buffer.map_err(|_| format!("{} has moved or changed; pick it again", parcel.name))?.into(),
                )
            }
            None => parcel.content.clone().unchecked_into(),
        };
        Ok((parcel.name.clone(), bytes.to_vec()))
    });
    each.collect()
}

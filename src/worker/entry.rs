//! A worker's side of the conversation: it works in slices, so that a newer request soon replaces an older one.

use super::outbox::Outbox;
use super::protocol::{Failure, InputFile, Reply, Request, Response};
use super::session::Session;
use super::text::file_format;
use acscope_classroom::homework::{LARGEST_FILE, Pile};
use acscope_input::text::TextFormat;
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
    std::panic::set_hook(Box::new(|panic| post(vec![Reply::Crashed(Failure::Crash(panic.to_string()))])));
    let receive = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        if let Some(file) = event.data().dyn_ref::<Blob>() {
            return scope().post_message(&holds_capture(file).into()).expect("a flag can be sent");
        }
        let mut request: Request = serde_wasm_bindgen::from_value(event.data()).expect("the page sends requests");
        if let Some(older) = WAITING.take() {
            request.rules = request.rules.or(older.rules);
            request.old_rules = request.old_rules.or(older.old_rules);
            request.text = request.text.or(older.text);
            request.hand_ins = request.hand_ins.or(older.hand_ins);
        }
        WAITING.set(Some(request));
        schedule();
    });
    scope().set_onmessage(Some(receive.into_js_value().unchecked_ref()));
}

fn start_of(file: &Blob, length: u64) -> Result<Vec<u8>, JsValue> {
    let start = file.slice_with_f64_and_f64(0.0, length as f64)?;
    Ok(Uint8Array::new(&FileReaderSync::new()?.read_as_array_buffer(&start)?.into()).to_vec())
}

/// See [`super::client::holds_capture`].
fn holds_capture(file: &Blob) -> bool {
    start_of(file, limits::TEXT_BYTES).is_ok_and(|bytes| file_format(&bytes) == TextFormat::Capture)
}

fn schedule() {
    if !SCHEDULED.replace(true) {
        Timeout::new(0, work).forget();
    }
}

fn work() {
    SCHEDULED.set(false);
    let started = Date::now();
    let mut post = post;
    let mut outbox = Outbox::new(&mut post);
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
    if let Some(rules) = request.rules {
        let files = |outbox: &mut Outbox| read(&rules.files, limits::RULE_BYTES, Refusal::RuleBytes, outbox);
        session.read_rules(files, &rules.options, outbox);
    }
    if let Some(old) = request.old_rules {
        let files = read(&old.files, limits::RULE_BYTES, Refusal::RuleBytes, outbox);
        session.read_old_rules(files, &old.options, outbox);
    }
    if let Some(text) = request.text {
        let files = |outbox: &mut Outbox| read(&text.files, limits::TEXT_BYTES, Refusal::TextBytes, outbox);
        session.read_text(files, text.options, outbox);
    }
    if let Some(files) = request.hand_ins {
        session.hand_ins = pile(&files);
    }
    session.set_query(request.query, outbox);
}

/// A file that cannot be read is noted, and keeps no other from being marked.
fn pile(files: &[InputFile]) -> Pile {
    let mut pile = Pile::default();
    for InputFile { name, content } in files {
        match start_of(content.unchecked_ref(), LARGEST_FILE + 1) {
            Ok(bytes) => pile.add(name, &bytes),
            Err(_) => pile.refuse(name, "it has moved or changed; drop it again"),
        }
    }
    pile
}

/// The files' names and bytes. Their sizes are checked before any is read.
fn read(
    files: &[InputFile],
    limit: u64,
    refusal: Refusal,
    outbox: &mut Outbox,
) -> Result<Vec<(String, Vec<u8>)>, Failure> {
    let size = |file: &InputFile| match file.content.dyn_ref::<Blob>() {
        Some(blob) => blob.size(),
        None => file.content.unchecked_ref::<Uint8Array>().length().into(),
    };
    if files.iter().map(size).sum::<f64>() > limit as f64 {
        return Err(refusal.into());
    }
    let each = files.iter().map(|file| {
        let bytes = match file.content.dyn_ref::<Blob>() {
            Some(blob) => {
                outbox.progress(format!("Opening {}", file.name), None);
                let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(blob));
                Uint8Array::new(&buffer.map_err(|_| Failure::FileGone(file.name.clone()))?.into())
            }
            None => file.content.clone().unchecked_into(),
        };
        Ok((file.name.clone(), bytes.to_vec()))
    });
    each.collect()
}

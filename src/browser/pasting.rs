//! Text that is pasted or typed, brought over from JavaScript without holding up the page.

use gloo::timers::future::TimeoutFuture;
use js_sys::{JsString, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{ClipboardEvent, Event};

/// The UTF-16 units that cross in one task.
const PIECE: u32 = 2 << 20;

// The usual bindings would copy each string into Wasm first, which is the slow way.
#[wasm_bindgen]
extern "C" {
    type Clipboard;
    #[wasm_bindgen(method, js_name = getData)]
    fn get(this: &Clipboard, format: &str) -> JsString;

    type Input;
    #[wasm_bindgen(method, getter)]
    fn data(this: &Input) -> Option<JsString>;

    type TextEncoder;
    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;
    #[wasm_bindgen(method)]
    fn encode(this: &TextEncoder, text: &JsString) -> Uint8Array;
}

/// What a paste or an input is about to insert.
pub fn incoming(event: &Event) -> Option<JsString> {
    match event.dyn_ref::<ClipboardEvent>().and_then(ClipboardEvent::clipboard_data) {
        Some(data) => Some(data.unchecked_ref::<Clipboard>().get("text/plain")),
        None => event.unchecked_ref::<Input>().data(),
    }
}

/// The text as UTF-8. One of several pieces takes a task for each.
pub async fn encoded(text: JsString) -> String {
    let encoder = TextEncoder::new();
    let length = text.length();
    let mut start = 0;
    let mut whole = String::with_capacity(length as usize);
    while start < length {
        if length > PIECE {
            TimeoutFuture::new(0).await;
        }
        let end = length.min(start + PIECE);
        let splits_a_pair = end < length && (0xD800..0xDC00).contains(&(text.char_code_at(end - 1) as u32));
        let end = end - u32::from(splits_a_pair);
        whole +=
            str::from_utf8(&encoder.encode(&text.substring(start, end)).to_vec()).expect("the encoder gives UTF-8");
        start = end;
    }
    whole
}

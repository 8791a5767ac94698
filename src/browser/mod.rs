//! The page's dealings with the browser outside its own elements.

pub mod address;
pub mod autosave;
pub mod downloads;
pub mod fonts;
pub mod keys;
pub mod local;
pub mod pasting;
pub mod pointing;
pub mod size;
pub mod storage;
pub mod theme;
pub mod uploads;
pub mod workspace;

use crate::state::Action;
use gloo::utils::{document, document_element, head, window};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Element, HtmlElement};
use yew::Callback;

/// A new, empty style sheet.
fn style_sheet() -> Element {
    let sheet = document().create_element("style").expect("style is an element");
    head().append_child(&sheet).expect("the head takes a style");
    sheet
}

/// A whole number below `limit`.
pub fn random(limit: u64) -> u64 {
    (js_sys::Math::random() * limit as f64) as u64
}

pub fn focus_play_button() {
    let play = document().query_selector("[data-testid=play]").ok().flatten();
    let _ = play.map(|play| play.unchecked_into::<HtmlElement>().focus());
}

/// Enters or leaves full screen. Where that is refused the page still fills its window.
pub fn fill_screen(on: bool) {
    if on {
        let _ = document_element().request_fullscreen();
        focus_play_button();
    } else if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    }
}

/// Copies a link, or code that holds one, and says whether that worked.
pub fn copy_link(text: String, what: &'static str, dispatch: Callback<Action>) {
    spawn_local(async move {
        let clipboard = window().navigator().clipboard();
        let is_copied = !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok();
        let caveat = match window().location().protocol().as_deref() {
            Ok("file:") => " It leads to a file on this computer, so send others a workspace file instead.",
            _ => "",
        };
        dispatch.emit(Action::Notify(match is_copied {
            true => format!("{what} is copied.{caveat}"),
            false => format!("The browser keeps its clipboard shut.{caveat} {what}: {text}"),
        }));
    });
}

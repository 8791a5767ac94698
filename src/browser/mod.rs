//! The page's dealings with the browser outside its own elements.

pub mod address;
pub mod autosave;
pub mod files;
pub mod keys;
pub mod pasting;
pub mod pointing;
pub mod size;
pub mod theme;

use crate::state::Action;
use gloo::utils::{document, document_element, head, window};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Element;
use yew::Callback;

/// A new, empty style sheet.
fn style_sheet() -> Element {
    let sheet = document().create_element("style").expect("style is an element");
    head().append_child(&sheet).expect("the head takes a style");
    sheet
}

/// Enters or leaves full screen. Where that is refused the page still fills its window.
pub fn fill_screen(on: bool) {
    if on {
        let _ = document_element().request_fullscreen();
    } else if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    }
}

/// Copies to the clipboard, and says whether that worked.
pub fn copy(text: String, what: &'static str, dispatch: Callback<Action>) {
    spawn_local(async move {
        let clipboard = window().navigator().clipboard();
        let copied = !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok();
        dispatch.emit(Action::Tell(match copied {
            true => format!("{what} is copied."),
            false => format!("The browser keeps its clipboard shut. {what}: {text}"),
        }));
    });
}

//! The transport's keys, which work wherever a key means nothing else.

use crate::state::{Action, Panel};
use crate::worker::protocol::{Anchor, LAST_STEP, Move};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};
use yew::Callback;

fn meaning(event: &KeyboardEvent) -> Option<Action> {
    let target: Element = event.target()?.dyn_into().ok()?;
    let within = |selector: &str| target.closest(selector).is_ok_and(|found| found.is_some());
    let modified = event.ctrl_key() || event.meta_key() || event.alt_key();
    let key = event.key();
    // A clicker's keys work from any control but an editor.
    let taken = if key.starts_with("Page") { "textarea" } else { "textarea, input, select, [data-own-keys]" };
    document().query_selector(".transport").ok()??;
    if modified || event.default_prevented() || within(taken) {
        return None;
    }
    Some(match key.as_str() {
        " " if within("button:not(.transport *, .tabs *), summary, a, [role=button]") => return None,
        // Space presses a button that was reached by keyboard, but plays after a click on one.
        " " if within("button") && !within("[data-clicked]") => return None,
        " " => Action::TogglePlay,
        "ArrowRight" if event.shift_key() => Action::Move(Move::NextMatch),
        "ArrowLeft" if event.shift_key() => Action::Move(Move::PreviousMatch),
        "ArrowRight" | "PageDown" => Action::Move(Move::By(1)),
        "ArrowLeft" | "PageUp" => Action::Move(Move::By(-1)),
        "Home" => Action::Go(Anchor::Step(0)),
        "End" => Action::Go(Anchor::Step(LAST_STEP)),
        _ => return None,
    })
}

pub fn listen(dispatch: &Callback<Action>) -> Vec<EventListener> {
    let is_presenting = || document().query_selector(".presenting").is_ok_and(|found| found.is_some());
    let on_key = dispatch.clone();
    let on_screen = dispatch.clone();
    let options = EventListenerOptions::enable_prevent_default();
    let keys = EventListener::new_with_options(&document(), "keydown", options, move |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
        let leaves = (event.key() == "Escape" && is_presenting()).then_some(Action::Toggle(Panel::Presenting));
        if let Some(action) = leaves.or_else(|| meaning(event)) {
            event.prevent_default();
            on_key.emit(action);
        }
    });
    let clicks = EventListener::new(&document(), "pointerdown", |event| {
        let button = event.target().and_then(|target| target.dyn_into::<Element>().ok()?.closest("button").ok()?);
        if let Some(button) = button.filter(|button| button.toggle_attribute_with_force("data-clicked", true).is_ok()) {
            let clicked = button.clone();
            EventListener::once(&button, "blur", move |_| drop(clicked.remove_attribute("data-clicked"))).forget();
        }
    });
    let screen = EventListener::new(&document(), "fullscreenchange", move |_| {
        if document().fullscreen_element().is_none() && is_presenting() {
            on_screen.emit(Action::Toggle(Panel::Presenting));
        }
    });
    vec![keys, clicks, screen]
}

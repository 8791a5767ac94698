//! The transport's keys, which work wherever a key means nothing else.

use crate::state::{Action, Panel, Transport};
use crate::worker::protocol::{Anchor, LAST_STEP, Move};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::document;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};
use yew::Callback;

fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok()?
}

/// `was_clicked` is whether the focus came by a pointer. Space presses what the keyboard has reached, and else plays.
fn meaning(event: &KeyboardEvent, was_clicked: bool) -> Option<Transport> {
    let target: Element = event.target()?.dyn_into().ok()?;
    let within = |selector: &str| target.closest(selector).is_ok_and(|found| found.is_some());
    if event.ctrl_key() || event.meta_key() || event.alt_key() || event.default_prevented() || within("textarea") {
        return None;
    }
    find(".stage, .stepping")?;
    Some(match event.key().as_str() {
        "PageDown" => Transport::Click { forward: true },
        "PageUp" => Transport::Click { forward: false },
        " " if within("[type=range]") || was_clicked && within("button, summary, [role=button]") => {
            // Some browsers would press the button all the same, when the key comes up.
            let _ = target.dyn_ref::<HtmlElement>().filter(|_| was_clicked).map(HtmlElement::blur);
            Transport::TogglePlay
        }
        _ if within("input, select") => return None,
        " " if within("button, summary, a, [role=button]") => return None,
        " " => Transport::TogglePlay,
        "ArrowRight" if event.shift_key() => Transport::Move(Move::NextMatch),
        "ArrowLeft" if event.shift_key() => Transport::Move(Move::PreviousMatch),
        "ArrowRight" => Transport::Move(Move::By(1)),
        "ArrowLeft" => Transport::Move(Move::By(-1)),
        "Home" => Transport::Go(Anchor::Step(0)),
        "End" => Transport::Go(Anchor::Step(LAST_STEP)),
        _ => return None,
    })
}

pub fn listen(dispatch: &Callback<Action>) -> [EventListener; 4] {
    let was_clicked = Rc::new(Cell::new(false));
    let on_pointer = was_clicked.clone();
    let pointer = EventListener::new(&document(), "pointerdown", move |_| on_pointer.set(true));

    let on_key = dispatch.clone();
    let options = EventListenerOptions::enable_prevent_default();
    let keys = EventListener::new_with_options(&document(), "keydown", options, move |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
        was_clicked.set(was_clicked.get() && event.key() != "Tab");
        if let Some(transport) = meaning(event, was_clicked.get()) {
            event.prevent_default();
            on_key.emit(transport.into());
        }
    });

    // It listens before the menus do, so that it can tell whether Escape is meant for one of them.
    let on_escape = dispatch.clone();
    let options = EventListenerOptions::run_in_capture_phase();
    let escape = EventListener::new_with_options(&document(), "keydown", options, move |event| {
        let is_escape = event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape");
        if is_escape && find(".presenting").is_some() && find(".menu[open]").is_none() {
            on_escape.emit(Action::Toggle(Panel::Presenting));
        }
    });

    // In full screen the browser keeps Escape for itself.
    let on_screen = dispatch.clone();
    let screen = EventListener::new(&document(), "fullscreenchange", move |_| {
        if document().fullscreen_element().is_none() && find(".presenting").is_some() {
            match find(".menu[open]") {
                Some(menu) => drop(menu.remove_attribute("open")),
                None => on_screen.emit(Action::Toggle(Panel::Presenting)),
            }
        }
    });
    [pointer, keys, escape, screen]
}

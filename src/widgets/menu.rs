//! A button that opens a list of things to do.

use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDetailsElement, HtmlElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: AttrValue,
    pub children: Html,
}

/// It closes on Escape, on a click outside it, and on a click on one of its buttons.
#[component]
pub fn Menu(Props { label, children }: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let menu: HtmlDetailsElement = node.cast().expect("the menu is rendered");
        let listeners = ["click", "keydown", "focusin"].map(|kind| {
            let menu = menu.clone();
            EventListener::new(&document(), kind, move |event| {
                let Some(target) = event.target().and_then(|target| target.dyn_into::<Element>().ok()) else { return };
                let inside = menu.contains(Some(&target));
                let closes = match event.dyn_ref::<KeyboardEvent>() {
                    Some(key) => key.key() == "Escape",
                    None => !inside || kind == "click" && target.closest("button").is_ok_and(|found| found.is_some()),
                };
                if closes && menu.open() {
                    menu.set_open(false);
                    if let Some(summary) = menu
                        .first_element_child()
                        .filter(|_| inside && event.unchecked_ref::<web_sys::UiEvent>().detail() == 0)
                    {
                        let _ = summary.unchecked_ref::<HtmlElement>().focus();
                    } else if inside {
                        let _ =
                            document().active_element().map(|element| element.unchecked_ref::<HtmlElement>().blur());
                    }
                }
            })
        });
        move || drop(listeners)
    });
    html! {
        <details class="menu" ref={node}>
            <summary class="button quiet">{label}</summary>
            <div class="items">{children.clone()}</div>
        </details>
    }
}

pub fn item(label: &str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet" {onclick}>{label}</button> }
}

pub fn heading(title: &str) -> Html {
    html! { <p class="heading">{title}</p> }
}

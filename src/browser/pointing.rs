//! Pointing at anything lights all else about the same subjects. One style rule does it, so nothing is drawn again.

use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

/// Subjects of one element that are lit.
const MOST: usize = 12;

fn rule(event: &Event) -> Option<String> {
    let about = event.target()?.dyn_into::<Element>().ok()?.closest("[data-about]").ok()??;
    let subjects = about.get_attribute("data-about")?;
    let each: Vec<String> = subjects.split(' ').take(MOST).map(|token| format!("[data-about~=\"{token}\"]")).collect();
    let any = each.join(",");
    Some(format!(
        "svg :is({any}):not(text){{filter:var(--glow)}} svg text:is({any}){{font-weight:700}} \
         :is({any}):not(svg *){{background-color:var(--active-wash)!important;box-shadow:inset 0 0 0 1px var(--active)}}"
    ))
}

pub fn listen() -> [EventListener; 2] {
    let sheet = super::style_sheet();
    ["pointerover", "focusin"].map(|kind| {
        let sheet = sheet.clone();
        EventListener::new(&document(), kind, move |event| {
            let rule = rule(event).unwrap_or_default();
            if sheet.text_content().as_ref() != Some(&rule) {
                sheet.set_text_content(Some(&rule));
            }
        })
    })
}

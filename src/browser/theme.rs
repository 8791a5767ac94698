//! Light and dark. The colours come from the pictures' palette, so the page has no second set.

use super::local;
use crate::state::Action;
use acscope_figures::palette::{Colour, Theme};
use gloo::events::EventListener;
use gloo::utils::{document_element, window};
use web_sys::MediaQueryList;
use yew::Callback;

const KEY: &str = "acscope.theme";

fn name(theme: Theme) -> &'static str {
    if theme == Theme::Dark { "dark" } else { "light" }
}

fn prefers_dark() -> Option<MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok()?
}

fn of_system() -> Theme {
    if prefers_dark().is_some_and(|query| query.matches()) { Theme::Dark } else { Theme::Light }
}

/// Defines the colours, and shows the theme that was chosen or else the system's.
pub fn install() -> Theme {
    let rules = [Theme::Light, Theme::Dark].map(|theme| {
        let colours: String =
            Colour::all().map(|colour| format!("--{}:{};", colour.name(), colour.css(Some(theme)))).collect();
        format!("[data-theme={0}]{{color-scheme:{0};{colours}}}", name(theme))
    });
    super::style_sheet().set_text_content(Some(&rules.concat()));
    let chosen = local::get(KEY);
    let theme = [Theme::Light, Theme::Dark].into_iter().find(|&theme| chosen.as_deref() == Some(name(theme)));
    let theme = theme.unwrap_or_else(of_system);
    show(theme);
    theme
}

/// Shows a theme. One that differs from the system's is remembered.
pub fn show(theme: Theme) {
    let _ = document_element().set_attribute("data-theme", name(theme));
    local::set(KEY, (theme != of_system()).then(|| name(theme)));
}

pub fn listen(dispatch: &Callback<Action>) -> Option<EventListener> {
    let dispatch = dispatch.clone();
    Some(EventListener::new(prefers_dark()?.as_ref(), "change", move |_| dispatch.emit(Action::Theme(of_system()))))
}

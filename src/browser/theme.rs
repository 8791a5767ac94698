//! Light and dark. The colours come from the pictures' palette, so the page has no second set.

use crate::state::Action;
use acscope_figures::palette::{Colour, Theme};
use gloo::events::EventListener;
use gloo::utils::{document_element, window};
use web_sys::{MediaQueryList, Storage};
use yew::Callback;

const KEY: &str = "acscope.theme";

/// Small things that are remembered; none where storage is blocked.
pub fn local_storage() -> Option<Storage> {
    window().local_storage().ok()?
}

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
    let chosen = local_storage().and_then(|storage| storage.get_item(KEY).ok()?);
    let theme = [Theme::Light, Theme::Dark].into_iter().find(|&theme| chosen.as_deref() == Some(name(theme)));
    let theme = theme.unwrap_or_else(of_system);
    show(theme);
    theme
}

/// Shows a theme. One that differs from the system's is remembered.
pub fn show(theme: Theme) {
    let _ = document_element().set_attribute("data-theme", name(theme));
    if let Some(storage) = local_storage() {
        let _ = if theme == of_system() { storage.remove_item(KEY) } else { storage.set_item(KEY, name(theme)) };
    }
}

pub fn listen(dispatch: &Callback<Action>) -> Option<EventListener> {
    let dispatch = dispatch.clone();
    Some(EventListener::new(prefers_dark()?.as_ref(), "change", move |_| dispatch.emit(Action::Theme(of_system()))))
}

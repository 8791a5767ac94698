//! The open design's settings, made from their descriptions.

use crate::catalog::Design;
use crate::state::change::SetupChange;
use crate::state::{Action, Panel, Store};
use crate::widgets::controls::{field, pick, setting, toggle};
use acscope_engines::Setting;
use acscope_engines::alphabet::ALPHABET;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::selection::WORDS;
use acscope_engines::settings::BROKEN;
use yew::prelude::*;

pub fn control(store: &Store, described: &'static Setting) -> Html {
    let onchange = store.maps(move |value| SetupChange::Setting(described, value));
    setting(described, store.setup().settings.word(described), onchange)
}

pub fn break_button(store: &Store) -> Html {
    let is_broken = store.setup().settings.broken();
    let onclick = store.sends(if is_broken { Action::Mend } else { Action::BreakIt });
    html! { <button class="quiet" data-testid="break-it" aria-pressed={is_broken.to_string()} title={BROKEN.help} {onclick}>{BROKEN.label}</button> }
}

fn layout_label(layout: &Design) -> (&str, &str) {
    (layout.id, if *layout == layout.tab() { "Full table" } else { layout.name })
}

pub fn settings(store: &Store, button: Html) -> Html {
    let design = store.setup().design;
    let layouts = [Design::default()].into_iter().chain(Design::layouts());
    let explain =
        toggle("Explain", store.is_open(Panel::Explanations), store.sends(Action::Toggle(Panel::Explanations)));
    html! {
        <section class="panel settings">
            <div class="title"><h2 title={design.credit}>{design.name}</h2>{explain}{button}</div>
            <p class="remark" title={design.credit}>{design.summary}</p>
            if design.tab() == Design::default() {
                {field("Layout", "How the automaton is stored.", pick("Layout", layouts, layout_label, &design, store.maps(SetupChange::Design)))}
            }
            <>{for design.settings.iter().chain([&MATCHES]).map(|one| control(store, one))}</>
            if !design.reads_patterns {
                {control(store, &WORDS)}
                {control(store, &ALPHABET)}
                if store.results.is_capture() && store.setup().settings.word(&ALPHABET) == "unicode" {
                    <p class="remark">{"Packets are bytes, so a capture is scanned in the alphabet “bytes”."}</p>
                }
            }
        </section>
    }
}

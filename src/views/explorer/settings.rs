//! The open design's settings, made from their descriptions.

use crate::state::{Action, Store, examples};
use crate::views::header::tab_of;
use crate::widgets::controls::{field, select, setting};
use acscope_engines::DESIGNS;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::registry::LAYOUTS;
use acscope_engines::settings::BROKEN;
use yew::prelude::*;

pub fn settings(store: &Store) -> Html {
    let showing = &store.work.showing;
    let design = showing.design;
    let tab = tab_of(showing.design);
    let broken = showing.settings.broken();
    let layouts = [(tab.id, "Full table")].into_iter().chain(LAYOUTS.iter().map(|layout| (layout.id, layout.name)));
    let controls = design
        .settings
        .iter()
        .chain([&MATCHES])
        .map(|one| setting(one, showing.settings.word(one), store.sets(one.name)));
    let onclick = store.dispatch.reform(move |_| match broken {
        true => Action::set(BROKEN.name, "off"),
        false => Action::open(examples::broken(design)),
    });
    html! {
        <section class="panel settings">
            <div class="title">
                <h2 title={design.credit}>{design.name}</h2>
                <button class="quiet" data-testid="break-it" aria-pressed={broken.to_string()} title={BROKEN.help} {onclick}>{BROKEN.label}</button>
            </div>
            <p class="remark" title={design.credit}>{design.summary}</p>
            if tab == DESIGNS[0] { {field("Layout", "How the automaton is stored.", select("Layout", layouts, design.id, store.sets("design")))} }
            <>{for controls}</>
        </section>
    }
}

//! The Race tab: the input on one side, and one view of the results on the other.

mod cores;

use super::compare::board::{Board, board};
use super::compare::controls::design_settings;
use super::inputs;
use crate::state::{Action, Store, fresh_id};
use crate::widgets::controls::{field, one_of, setting, toggle};
use crate::worker::protocol::Findings;
use acscope_engines::p_ac::CLOCK;
use acscope_engines::print::grouped;
use acscope_engines::settings::Range;
use acscope_engines::{Setting, Settings};
use acscope_race::Part;
use acscope_race::plan::{KEYWORDS, LAP, RUN, TEXT};
use yew::prelude::*;

/// The race fixes these itself, or has their control elsewhere.
const NOT_OFFERED: [&str; 3] = ["form", "lanes", "clock"];

fn option_label(word: &str) -> String {
    match (word, word.parse::<u64>()) {
        (_, Ok(count)) => format!("{} random words", grouped(count)),
        ("clean", _) => "clean: no matches".into(),
        ("dense", _) => "dense with matches".into(),
        ("worst", _) => "worst case".into(),
        _ => word.into(),
    }
}

fn control(store: &Store, chosen: &Settings, described: &Setting) -> Html {
    let value = chosen.word(described);
    let onchange = store.sets(described.name);
    let Range::Choice(words) = described.range else { return setting(described, value, onchange) };
    field(described.label, described.help, one_of(described.label, words, option_label, value, onchange))
}

fn navigation(store: &Store, shown: Part) -> Html {
    let parts =
        Part::ALL.map(|part| toggle(part.title(), part == shown, store.does(Action::set(Part::PARAMETER, part.id()))));
    let dispatch = store.dispatch.clone();
    let again = Callback::from(move |_| {
        dispatch.emit(Action::set(RUN, fresh_id()));
        dispatch.emit(Action::Resume);
    });
    html! {
        <>
            <nav aria-label="Results">{for parts}</nav>
            <button class="primary" data-testid="race-again" onclick={again}>{"Race again"}</button>
        </>
    }
}

pub fn race(store: &Store) -> Html {
    let showing = &store.work.showing;
    let part = Part::named(showing.choice(Part::PARAMETER));
    let chosen = Settings::from_iter(&showing.choices);
    let controls = html! {
        <div class="choices">
            {for [KEYWORDS, TEXT, LAP].iter().map(|described| control(store, &chosen, described))}
            if part == Part::Hardware { {control(store, &showing.settings, &CLOCK)} }
        </div>
    };
    let found = match store.results.findings.as_deref() {
        Some(Findings::Race(found)) => Some(found),
        _ => None,
    };
    let navigation = navigation(store, part);
    let more = html! { if part == Part::Cores { <cores::Cores store={store.clone()} /> } };
    html! {
        <>
            <div class="column inputs compared">
                {inputs::keywords(store, Html::default())}
                {inputs::text(store)}
                {design_settings(store, &NOT_OFFERED)}
            </div>
            {board(store, Board { name: "Race", navigation, part: part.id(), title: part.title(), controls, found, more })}
        </>
    }
}

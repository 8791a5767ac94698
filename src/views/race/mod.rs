//! The Race tab: the input on one side, and one view of the results on the other.

mod cores;

use super::compare::controls::design_settings;
use super::compare::panel::SectionPanel;
use super::explorer::settings;
use super::{inputs, text_input};
use crate::state::change::Change;
use crate::state::form::RaceField;
use crate::state::{Action, Store};
use crate::widgets::controls::{field, one_of, setting, toggle};
use acscope_engines::print::grouped;
use acscope_engines::settings::{CLOCK, Range};
use acscope_race::Part;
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

fn control(store: &Store, chosen: RaceField) -> Html {
    let described = chosen.setting();
    let typed = store.work().race.form.get(chosen);
    let onchange = store.maps(move |value| Change::RaceField(chosen, value));
    let value = if typed.is_empty() { described.default } else { typed };
    let Range::Choice(words) = described.range else {
        // A field that has been emptied is not filled in again under the user's fingers.
        return setting(
            described,
            value.trim(),
            onchange.reform(|typed: String| if typed.is_empty() { " ".into() } else { typed }),
        );
    };
    field(described.label, described.help, one_of(described.label, words, option_label, value, onchange))
}

fn navigation(store: &Store, shown: Part) -> Html {
    let parts = Part::ALL.map(|part| toggle(part.title(), part == shown, store.sends(Change::RacePart(part))));
    html! {
        <>
            <nav aria-label="Results">{for parts}</nav>
            <button class="primary" data-testid="race-again" onclick={store.sends(Action::RaceAgain)}>{"Race again"}</button>
        </>
    }
}

pub fn race(store: &Store) -> Html {
    let part = store.work().race.part;
    let controls = html! {
        <div class="choices">
            {for RaceField::ALL.map(|field| control(store, field))}
            if part == Part::Hardware { {settings::control(store, &CLOCK)} }
        </div>
    };
    let panel = SectionPanel {
        name: "Race",
        navigation: navigation(store, part),
        part: part.id(),
        title: part.title(),
        controls,
        section: store.results.race.as_ref(),
        more: html! { if part == Part::Cores { <cores::Cores store={store.clone()} /> } },
    };
    html! {
        <>
            <div class="column inputs compared">
                {inputs::rules(store, Html::default())}
                {text_input::text(store)}
                {design_settings(store, &NOT_OFFERED)}
            </div>
            {panel.view(store)}
        </>
    }
}

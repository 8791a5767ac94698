//! The row above the tape: the phase, the view's own controls, and the panels.

use super::settings::break_button;
use crate::catalog::Design;
use crate::state::change::SetupChange;
use crate::state::{Action, Panel, Store};
use crate::widgets::controls::{checkbox, field, icon_button, pick, pick_or_none, select, toggle, value_of};
use crate::widgets::icon;
use crate::widgets::menu::Menu;
use crate::worker::protocol::ListKind;
use acscope_engines::print::grouped;
use acscope_figures::{Control, Phase};
use yew::prelude::*;

fn control(store: &Store, control: &Control) -> Html {
    let values = &store.setup().view_controls;
    let sets = |name: &str| {
        let name = name.to_string();
        store.maps(move |value| SetupChange::ViewControl { name: name.clone(), value })
    };
    match control {
        Control::Choice { name, label, options } => {
            field(label, "", select(label, options.clone(), values.word(name), sets(name)))
        }
        Control::Pin { name, label, count, shown } => {
            let is_pinned = values.pinned(name, *count).is_some();
            let oninput = sets(name).reform(|event: InputEvent| value_of(&event));
            let input = html! {
                <input type="number" min="1" max={count.to_string()} value={values.word(name).to_string()} placeholder={shown.to_string()} {oninput} />
            };
            let pin = if is_pinned { String::new() } else { shown.to_string() };
            html! {
                <span class="pin">
                    {field(label, "The view follows the one that is deepest in a keyword, unless one is pinned.", input)}
                    <span>{"of "}{grouped(*count)}</span>
                    {toggle("Pin", is_pinned, sets(name).reform(move |_| pin.clone()))}
                </span>
            }
        }
        _ => Html::default(),
    }
}

fn view_menu(store: &Store) -> Html {
    let setup = store.setup();
    let notation =
        |label: &str, words: [(&'static str, &'static str); 2], on: bool, change: fn(bool) -> SetupChange| {
            field(label, "", pick(label, [false, true], |&on| words[usize::from(on)], &on, store.maps(change)))
        };
    let label = "Side by side with";
    let beside = pick_or_none(
        label,
        "nothing",
        Design::all(),
        |one| (one.id, one.name),
        setup.beside,
        store.maps(SetupChange::Beside),
    );
    html! {
        <Menu label="View">
            {field(label, "", beside)}
            {notation("Label states by", [("", "number"), ("prefix", "prefix")], setup.notation.prefix_labels, SetupChange::PrefixLabels)}
            {notation("Count positions from", [("", "0"), ("1", "1")], setup.notation.counts_from_one, SetupChange::CountFromOne)}
            {checkbox("Predict the next step", setup.predicts, store.maps(SetupChange::Predict))}
        </Menu>
    }
}

pub fn tables_button(store: &Store) -> Html {
    let is_open = super::drawer::shows_tables(store);
    toggle("Tables", is_open, store.sends(Action::Drawer((!is_open).then(|| ListKind::Table(0).into()))))
}

pub fn present_button(store: &Store) -> Html {
    let label = if store.is_open(Panel::Presenting) { "Stop presenting" } else { "Present" };
    icon_button(icon::PRESENT, label, store.sends(Action::Toggle(Panel::Presenting)))
}

pub fn toolbar(store: &Store) -> Html {
    let phase = |phase: Phase, id: &'static str, label: &str| {
        let pressed = (store.setup().phase == phase).to_string();
        html! { <button data-testid={id} aria-pressed={pressed} onclick={store.sends(SetupChange::Phase(phase))}>{label}</button> }
    };
    let mut controls: Vec<&Control> = Vec::new();
    for control in store.results.frames.iter().flatten().flat_map(|frame| &frame.controls) {
        controls.extend(Some(control).filter(|control| !controls.contains(control)));
    }
    let toggles = |panel| store.sends(Action::Toggle(panel));
    html! {
        <div class="toolbar">
            <span class="desk">{icon_button(icon::LEFT_PANEL, "Fold or unfold the inputs", toggles(Panel::Inputs))}</span>
            <div class="segments" role="group" aria-label="Phase">
                {phase(Phase::Build, "phase-build", "Build")}{phase(Phase::Scan, "phase-scan", "Scan")}
            </div>
            <div class="own">{for controls.into_iter().map(|one| control(store, one))}</div>
            if store.is_open(Panel::Presenting) {
                {break_button(store)}
                {toggle("Code", store.is_open(Panel::PresentedCode), toggles(Panel::PresentedCode))}
            }
            {tables_button(store)}
            {view_menu(store)}
            {present_button(store)}
            <span class="desk">{icon_button(icon::RIGHT_PANEL, "Fold or unfold the memory and the matches", toggles(Panel::Figures))}</span>
        </div>
    }
}

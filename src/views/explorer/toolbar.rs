//! The row above the tape: the phase, the view's own controls, and the panels.

use crate::state::{Action, Panel, Store};
use crate::widgets::controls::{checkbox, field, icon_button, select, toggle, value_of};
use crate::widgets::icon;
use crate::widgets::menu::Menu;
use crate::worker::protocol::Topic;
use acscope_engines::DESIGNS;
use acscope_engines::print::grouped;
use acscope_engines::registry::LAYOUTS;
use acscope_figures::{Control, DisplayOptions, Phase};
use yew::prelude::*;

pub fn control(store: &Store, control: &Control) -> Html {
    let display = &store.work.showing.display;
    match control {
        Control::Choice { name, label, options } => {
            field(label, "", select(label, options.clone(), display.word(name), store.sets(&format!("view.{name}"))))
        }
        Control::Pin { name, label, count, shown } => {
            let sets = store.sets(&format!("view.{name}"));
            let pinned = display.pinned(name, *count).is_some();
            let oninput = sets.reform(|event: InputEvent| value_of(&event));
            let input = html! {
                <input type="number" min="1" max={count.to_string()} value={display.word(name).to_string()} placeholder={shown.to_string()} {oninput} />
            };
            let pin = if pinned { String::new() } else { shown.to_string() };
            html! {
                <span class="pin">
                    {field(label, "The view follows the one that is deepest in a keyword, unless one is pinned.", input)}
                    <span>{"of "}{grouped(*count)}</span>
                    {toggle("Pin", pinned, sets.reform(move |_| pin.clone()))}
                </span>
            }
        }
        _ => Html::default(),
    }
}

fn view_menu(store: &Store) -> Html {
    let showing = &store.work.showing;
    let notation = |label: &str, name: &str, options: [(&str, &str); 2]| {
        field(label, "", select(label, options, showing.display.word(name), store.sets(&format!("view.{name}"))))
    };
    let designs = DESIGNS.iter().chain(LAYOUTS).copied().chain([&acscope_engines::one_by_one::DESIGN]);
    let others = [("", "nothing")].into_iter().chain(designs.map(|design| (design.id, design.name)));
    let predicts =
        store.sets(&format!("view.{}", DisplayOptions::PREDICT)).reform(|on| if on { "on" } else { "" }.into());
    html! {
        <Menu label="View">
            {field("Side by side with", "", select("Side by side with", others, showing.beside.map_or("", |design| design.id), store.sets("beside")))}
            {notation("Label states by", DisplayOptions::LABELS, [("", "number"), ("prefix", "prefix")])}
            {notation("Count positions from", DisplayOptions::ORIGIN, [("", "0"), ("1", "1")])}
            {checkbox("Predict the next step", !showing.display.word(DisplayOptions::PREDICT).is_empty(), predicts)}
        </Menu>
    }
}

pub fn tables_button(store: &Store) -> Html {
    let open = matches!(store.drawer.as_ref().map(|query| &query.topic), Some(Topic::Sheet(_) | Topic::Memory { .. }));
    toggle("Tables", open, store.does(Action::Drawer((!open).then(|| Topic::Sheet(0).into()))))
}

pub fn present_button(store: &Store) -> Html {
    let label = if store.is_open(Panel::Presenting) { "Stop presenting" } else { "Present" };
    icon_button(icon::PRESENT, label, store.does(Action::Toggle(Panel::Presenting)))
}

pub fn toolbar(store: &Store) -> Html {
    let phase = |phase: Phase, id: &'static str, label: &str| {
        let pressed = (store.work.showing.phase == phase).to_string();
        html! { <button data-testid={format!("phase-{id}")} aria-pressed={pressed} onclick={store.does(Action::set("phase", id))}>{label}</button> }
    };
    let mut controls: Vec<&Control> = Vec::new();
    for control in store.results.frames.iter().flatten().flat_map(|frame| &frame.controls) {
        controls.extend(Some(control).filter(|control| !controls.contains(control)));
    }
    let presenting = store.is_open(Panel::Presenting);
    let toggles = |panel| store.does(Action::Toggle(panel));
    html! {
        <div class="toolbar">
            <span class="desk">{icon_button(icon::LEFT_PANEL, "Fold or unfold the inputs", toggles(Panel::Inputs))}</span>
            <div class="segments" role="group" aria-label="Phase">{phase(Phase::Build, "build", "Build")}{phase(Phase::Scan, "scan", "Scan")}</div>
            <div class="own">{for controls.into_iter().map(|one| control(store, one))}</div>
            if presenting { {toggle("Code", store.is_open(Panel::PresentedCode), toggles(Panel::PresentedCode))} }
            {tables_button(store)}
            {view_menu(store)}
            {present_button(store)}
            <span class="desk">{icon_button(icon::RIGHT_PANEL, "Fold or unfold the memory and the matches", toggles(Panel::Figures))}</span>
        </div>
    }
}

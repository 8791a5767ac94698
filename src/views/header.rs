//! The tabs and the menus along the top.

use super::share;
use crate::browser::address::recall;
use crate::state::work::Tab;
use crate::state::{Action, Store, examples, storage};
use crate::widgets::controls::icon_button;
use crate::widgets::icon;
use crate::widgets::menu::{Menu, heading, item};
use acscope_engines::registry::LAYOUTS;
use acscope_engines::{DESIGNS, Design};
use acscope_figures::palette::Theme;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

/// The design whose tab a design or a layout stands under.
pub fn tab_of(design: &'static Design) -> &'static Design {
    if LAYOUTS.contains(&design) { DESIGNS[0] } else { design }
}

fn tab(store: &Store, id: String, name: &str, current: bool, title: Option<&'static str>, link: String) -> Html {
    let onclick = store.does(Action::Apply(link));
    html! { <button data-testid={id} aria-current={current.then_some("page")} {title} {onclick}>{name}</button> }
}

fn tabs(store: &Store) -> Html {
    let showing = &store.work.showing;
    let designs = DESIGNS.iter().map(|&design| {
        let current = showing.tab == Tab::Explorer && tab_of(showing.design) == design;
        let link = format!("tab=&design={}", design.id);
        tab(store, format!("design-{}", design.id), design.name, current, Some(design.summary), link)
    });
    let others = Tab::OTHERS.iter().map(|&(other, id, name)| {
        tab(store, format!("tab-{id}"), name, showing.tab == other, None, format!("tab={id}"))
    });
    html! { <nav class="tabs" aria-label="Designs and tools">{for designs}<span class="divide" />{for others}</nav> }
}

fn recalls(store: &Store, record: &storage::Record) -> Callback<MouseEvent> {
    let record = record.clone();
    let dispatch = store.dispatch.clone();
    Callback::from(move |_| {
        let record = record.clone();
        let dispatch = dispatch.clone();
        spawn_local(async move { recall(Some(&record), "", &dispatch).await });
    })
}

fn examples_menu(store: &Store) -> Html {
    let example = |design: &'static Design, example| {
        let dispatch = store.dispatch.clone();
        let open = Callback::from(move |_| dispatch.emit(Action::open(examples::work(design, example))));
        item(example.title, open)
    };
    let dispatch = store.dispatch.clone();
    let forget = Callback::from(move |_| {
        let dispatch = dispatch.clone();
        spawn_local(async move { storage::clear().await.map_or((), |()| dispatch.emit(Action::Recent(Vec::new()))) });
    });
    html! {
        <Menu label="Examples">
            <div class="columns">
                <section>
                    {heading("Rules")}
                    {for examples::GENERAL.iter().map(|one| example(store.work.showing.design, one))}
                </section>
                for &design in DESIGNS {
                    <section>{heading(design.name)}{for design.examples.iter().map(|one| example(design, one))}</section>
                }
                if !store.recent.is_empty() {
                    <section>
                        {heading("Your recent work, kept in this browser")}
                        {for store.recent.iter().map(|record| item(&record.title, recalls(store, record)))}
                        {item("Forget all of these", forget)}
                    </section>
                }
            </div>
        </Menu>
    }
}

/// Brings back replaced input: from this visit if there is any, and else from storage.
pub fn undo(store: &Store) -> Option<Callback<MouseEvent>> {
    if !store.earlier.is_empty() {
        return Some(store.does(Action::Undo));
    }
    store.recent.first().filter(|_| !store.own).map(|record| recalls(store, record))
}

pub fn header(store: &Store) -> Html {
    let (other, switch) = match store.theme {
        Theme::Light => (Theme::Dark, "Use the dark theme"),
        Theme::Dark => (Theme::Light, "Use the light theme"),
    };
    html! {
        <header>
            <h1>{"acscope"}</h1>
            {tabs(store)}
            <div class="menus">
                {undo(store).map(|undo| icon_button(icon::UNDO, "Bring back the earlier input", undo))}
                {examples_menu(store)}
                {share::menu(store)}
                {icon_button(icon::THEME, switch, store.does(Action::Theme(other)))}
            </div>
        </header>
    }
}

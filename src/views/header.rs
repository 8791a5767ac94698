//! The tabs and the menus along the top.

use super::share;
use crate::browser::address::not_opened;
use crate::browser::storage;
use crate::catalog::Design;
use crate::state::work::Tab;
use crate::state::{Action, InputAction, Navigation, RecentWork, Store, examples};
use crate::widgets::controls::icon_button;
use crate::widgets::icon;
use crate::widgets::menu::{Menu, heading, item};
use acscope_engines::registry::Example;
use acscope_figures::palette::Theme;
use acscope_figures::words::capitalised;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

fn tabs(store: &Store) -> Html {
    let designs = Design::with_tabs().map(|design| {
        let is_current = store.work().tab == Tab::Explorer && store.setup().design.tab() == design;
        html! {
            <button data-testid={format!("design-{}", design.id)} aria-current={is_current.then_some("page")} title={design.summary}
                onclick={store.sends(Navigation::Design(design))}>{design.name}</button>
        }
    });
    let tools = Tab::TOOLS.map(|tab| {
        html! {
            <button data-testid={format!("tab-{}", tab.id())} aria-current={(store.work().tab == tab).then_some("page")}
                onclick={store.sends(Navigation::Tab(tab))}>{capitalised(tab.id())}</button>
        }
    });
    html! { <nav class="tabs" aria-label="Designs and tools">{for designs}<span class="divide" />{for tools}</nav> }
}

fn reopens(store: &Store, work: &RecentWork) -> Callback<MouseEvent> {
    let id = work.id.clone();
    let dispatch = store.dispatch.clone();
    Callback::from(move |_| {
        let id = id.clone();
        let dispatch = dispatch.clone();
        spawn_local(async move {
            dispatch.emit(match storage::load(&id).await {
                Ok(document) => InputAction::Open(Box::new(document)).into(),
                Err(error) => not_opened(&error),
            });
        });
    })
}

fn examples_menu(store: &Store) -> Html {
    let example =
        |design, example: &'static Example| item(example.title, store.sends(InputAction::OpenExample(design, example)));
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
                    {for examples::GENERAL.iter().map(|one| example(store.setup().design, one))}
                </section>
                for design in Design::with_tabs() {
                    <section>{heading(design.name)}{for design.examples.iter().map(|one| example(design, one))}</section>
                }
                if !store.recent.is_empty() {
                    <section data-testid="recent">
                        {heading("Your recent work, kept in this browser")}
                        {for store.recent.iter().map(|work| item(&work.title, reopens(store, work)))}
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
        return Some(store.sends(InputAction::Undo));
    }
    store.recent.first().filter(|_| !store.document.own).map(|work| reopens(store, work))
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
                {icon_button(icon::THEME, switch, store.sends(Action::Theme(other)))}
            </div>
        </header>
    }
}

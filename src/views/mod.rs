//! The page, as functions of its state. Each design's pictures come from `acscope-figures`, so none has code here.

mod actions;
mod alerts;
mod compare;
mod explorer;
mod header;
mod inputs;
mod learn;
mod margins;
mod race;
mod review;
mod rule_choices;
mod share;
mod status;
mod text_input;

#[cfg(test)]
mod tests;

use crate::state::work::Tab;
use crate::state::{Panel, Store};
use yew::prelude::*;

/// The states that the large parts of the page are drawn from. A part whose state is held back costs nothing.
pub struct Drawn {
    pub header: Store,
    pub body: Store,
}

impl Drawn {
    pub fn of(store: &Store) -> Self {
        Self { header: store.clone(), body: store.clone() }
    }
}

#[derive(Properties)]
struct PartProps {
    store: Store,
    view: fn(&Store) -> Html,
}

impl PartialEq for PartProps {
    fn eq(&self, other: &Self) -> bool {
        self.store == other.store
    }
}

#[component]
fn Part(PartProps { store, view }: &PartProps) -> Html {
    view(store)
}

fn part(store: &Store, view: fn(&Store) -> Html) -> Html {
    html! { <Part store={store.clone()} {view} /> }
}

fn body(store: &Store) -> Html {
    match store.work().tab {
        Tab::Explorer => explorer::explorer(store),
        Tab::Compare => compare::compare(store),
        Tab::Race => race::race(store),
        Tab::Alerts => alerts::alerts(store),
        Tab::Review => review::review(store),
        Tab::Learn => learn::learn(store),
    }
}

/// `saving` is whether the input is still on its way to storage.
pub fn page(store: &Store, drawn: &Drawn, saving: bool) -> Html {
    let class = classes!(
        "page",
        store.work().embed.then_some("embed"),
        store.is_open(Panel::Presenting).then_some("presenting"),
        store.is_open(Panel::PresentedCode).then_some("with-code"),
        store.is_open(Panel::WideEditor).then_some("wide-editor"),
        store.is_open(Panel::Explanations).then_some("explained"),
        (!store.is_open(Panel::Inputs)).then_some("no-inputs"),
        (!store.is_open(Panel::Figures)).then_some("no-figures"),
    );
    html! {
        <div {class}>
            {part(&drawn.header, header::header)}
            {status::welcome(store)}
            <main>{part(&drawn.body, body)}</main>
            {status::status(store, saving)}
        </div>
    }
}

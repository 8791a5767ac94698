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

/// `saving` is whether the input is still on its way to storage.
pub fn page(store: &Store, saving: bool) -> Html {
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
    let body = match store.work().tab {
        Tab::Explorer => explorer::explorer(store),
        Tab::Compare => compare::compare(store),
        Tab::Race => race::race(store),
        Tab::Alerts => alerts::alerts(store),
        Tab::Review => review::review(store),
        Tab::Learn => learn::learn(store),
    };
    html! {
        <div {class}>
            {header::header(store)}
            {status::welcome(store)}
            <main>{body}</main>
            {status::status(store, saving)}
        </div>
    }
}

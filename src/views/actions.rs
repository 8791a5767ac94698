//! What the clicks that pictures and sections describe mean to the page.

use crate::state::change::SetupChange;
use crate::state::link::Link;
use crate::state::{Action, Store, Transport};
use crate::worker::protocol::Anchor;
use acscope_figures::shape;
use yew::Callback;

/// The libraries name changes as a link does.
pub fn of_fragment(fragment: &str) -> Action {
    Action::Changes(Link::parse(fragment).changes)
}

pub fn of_parameter(name: &str, value: &str) -> Action {
    Action::Changes(Link::from_parameters([(name, value)]).changes)
}

pub fn on_shape(store: &Store) -> Callback<shape::Action> {
    let dispatch = store.dispatch.clone();
    Callback::from(move |action| {
        dispatch.emit(match action {
            shape::Action::Look { name, value } => SetupChange::ViewControl { name, value }.into(),
            shape::Action::Set { name, value } => of_parameter(&name, &value),
            shape::Action::Apply(fragment) => of_fragment(&fragment),
            shape::Action::Step(step) => Transport::Go(Anchor::Step(step)).into(),
            shape::Action::Position(position) => Transport::Go(Anchor::Position(position)).into(),
            _ => return,
        });
    })
}

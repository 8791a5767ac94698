//! A design's tab: the inputs, the stage and the figures.

pub mod code;
pub mod drawer;
pub mod memory;
pub mod options;
pub mod settings;
pub mod stage_pane;
pub mod toolbar;

mod list;
mod matches;
mod predictor;

use super::{inputs, text_input};
use crate::state::{Panel, Store};
use yew::prelude::*;

pub fn explorer(store: &Store) -> Html {
    // While presenting, the settings are out of sight and the toolbar has the button.
    let button = html! { if !store.is_open(Panel::Presenting) { {settings::break_button(store)} } };
    html! {
        <>
            <div class="column inputs">
                {inputs::rules(store, drawer::keyword_buttons(store))}
                {text_input::text(store)}
                {settings::settings(store, button)}
                {code::code(store)}
            </div>
            {stage_pane::stage_pane(store, toolbar::toolbar(store), drawer::drawer(store))}
            <div class="column figures">{memory::memory(store)}{matches::matches(store)}</div>
        </>
    }
}

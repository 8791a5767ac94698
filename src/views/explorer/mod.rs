//! A design's tab: the inputs, the stage and the figures.

pub mod code;
pub mod drawer;
pub mod figures;
mod predictor;
mod settings;
pub mod stage_pane;
pub mod toolbar;

use super::inputs;
use crate::state::Store;
use yew::prelude::*;

pub fn explorer(store: &Store) -> Html {
    html! {
        <>
            <div class="column inputs">
                {inputs::keywords(store, drawer::keyword_buttons(store))}
                {inputs::text(store)}
                {settings::settings(store)}
                {code::code(store)}
            </div>
            {stage_pane::stage_pane(store, toolbar::toolbar(store), drawer::drawer(store))}
            <div class="column figures">{figures::memory(store)}{figures::matches(store)}</div>
        </>
    }
}

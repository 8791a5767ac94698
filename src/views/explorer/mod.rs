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
use crate::widgets::splitter::{Pane, Splitter};
use yew::prelude::*;

pub fn explorer(store: &Store) -> Html {
    // While presenting, the settings are out of sight and the toolbar has the button.
    let button = html! { if !store.is_open(Panel::Presenting) { {settings::break_button(store)} } };
    // Tables stand beside the picture that they explain, so that it keeps its height.
    let has_figures =
        store.is_open(Panel::Figures) && !store.is_open(Panel::Presenting) && !store.is_open(Panel::WideEditor);
    let beside_stage = (has_figures && drawer::shows_tables(store)).then(|| drawer::drawer(store));
    let under_stage = html! { if beside_stage.is_none() { {drawer::drawer(store)} } };
    html! {
        <>
            <div class="column inputs">
                {inputs::rules(store, drawer::keyword_buttons(store))}
                {text_input::text(store)}
                {settings::settings(store, button)}
            </div>
            <Splitter pane={Pane::Inputs} />
            {stage_pane::stage_pane(store, toolbar::toolbar(store), under_stage)}
            <Splitter pane={Pane::Figures} />
            <div class={classes!("column", "figures", beside_stage.is_some().then_some("with-tables"))}>
                {memory::memory(store)}{beside_stage}{matches::matches(store)}{code::code(store)}
            </div>
        </>
    }
}

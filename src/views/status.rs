//! What the page is doing, and what it has to say.

use super::header::undo;
use crate::state::setup::Setup;
use crate::state::work::Tab;
use crate::state::{Action, Panel, Store};
use crate::widgets::controls::icon_button;
use crate::widgets::icon;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

/// Work that ends within this time is not announced.
const UNANNOUNCED_MS: u32 = 500;

/// What this is and what to press, for someone who has not yet typed anything here.
pub fn welcome(store: &Store) -> Html {
    let is_new = store.recent.is_empty() && !store.document.own && store.setup().has_input_of(&Setup::default());
    html! {
        if is_new && store.work().tab == Tab::Explorer && store.is_open(Panel::Welcome) {
            <aside class="welcome" aria-label="Welcome" data-testid="welcome">
                <p>{"Aho-Corasick finds many keywords in a text in one pass. Press "}<b>{"Play"}</b>{" to watch it, type keywords or Snort rules of your own, or take a lesson under "}<b>{"Learn"}</b>{"."}</p>
                {icon_button(icon::CLOSE, "Hide this line", store.sends(Action::Toggle(Panel::Welcome)))}
            </aside>
        }
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    store: Store,
    saving: bool,
}

#[component]
fn Status(Props { store, saving }: &Props) -> Html {
    let error = store.error();
    let (state, words) = match (&store.results.progress, error.as_deref()) {
        (Some(progress), _) if store.is_busy() => ("busy", progress.doing.as_str()),
        _ if store.is_busy() => ("busy", "Working"),
        _ if *saving => ("busy", "Saving in this browser"),
        (_, Some(error)) => ("error", error),
        (_, None) => ("ready", "Ready"),
    };
    let share = store.results.progress.as_ref().and_then(|progress| progress.share);
    let is_announced = use_state_eq(|| false);
    let announce = is_announced.setter();
    use_effect_with(state == "busy", move |&is_busy| {
        announce.set(false);
        let wait = is_busy.then(|| Timeout::new(UNANNOUNCED_MS, move || announce.set(true)));
        move || drop(wait)
    });
    html! {
        <div class={classes!("status", is_announced.then_some("announced"))} data-testid="status" data-state={state}>
            <span>{words}</span>
            if store.is_busy() && (*is_announced || store.results.progress.is_some()) {
                <progress key={share.is_some().to_string()} aria-label="Progress" value={share.map(|share| share.to_string())} />
                <button data-testid="cancel" onclick={store.sends(Action::Cancel)}>{"Cancel"}</button>
            }
        </div>
    }
}

pub fn status(store: &Store, saving: bool) -> Html {
    html! {
        <aside class="messages" aria-label="Messages">
            <div role="status">
                if let Some(notice) = &store.notice {
                    <div class="notice" data-testid="notice">
                        <span>{&notice.text}</span>
                        if let Some(undo) = undo(store).filter(|_| notice.offers_undo) { <button onclick={undo}>{"Undo"}</button> }
                        {icon_button(icon::CLOSE, "Dismiss", store.sends(Action::Dismiss))}
                    </div>
                }
            </div>
            <Status store={store.clone()} {saving} />
        </aside>
    }
}

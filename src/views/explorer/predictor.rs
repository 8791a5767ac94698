//! “Predict the next step”: a question above the sentence, whose answer takes the step.

use crate::state::{Action, Store};
use crate::views::learn::verdict;
use crate::worker::protocol::Anchor;
use acscope_classroom::predict::Choice;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub store: Store,
}

#[component]
pub fn Predictor(Props { store }: &Props) -> Html {
    // The last answer, with the step and the edit that it belongs to.
    let last = use_state(|| None::<(u64, u32, Choice)>);
    let score = use_state(|| (0, 0));
    let step = store.results.frame().map_or(0, |frame| frame.step);
    let judged = last.as_ref().filter(|last| (last.0, last.1) == (step, store.edited)).map(|(.., choice)| {
        verdict(choice.is_right, html! { {if choice.reason.is_empty() { format!("You said {}.", choice.text) } else { choice.reason.clone() }} })
    });
    let button = |next: u64, choice: &Choice| {
        let last = last.clone();
        let score = score.clone();
        let chosen = choice.clone();
        let store = store.clone();
        let onclick = move |_| {
            if store.is_drawn() {
                score.set((score.0 + u32::from(chosen.is_right), score.1 + 1));
                last.set(Some((next, store.edited, chosen.clone())));
                store.dispatch.emit(Action::Go(Anchor::Step(next)));
            }
        };
        html! { <button {onclick}>{&choice.text}</button> }
    };
    html! {
        <div class="predictor" data-testid="predictor">
            <div role="status">{judged}</div>
            <div class="choices" role="group" aria-label="Predict the next step">
                if let Some(asked) = &store.results.prediction {
                    <b>{&asked.prompt}</b>
                    <span>{for asked.choices.iter().map(|choice| button(asked.step + 1, choice))}</span>
                } else {
                    <b>{"There is no step left to predict."}</b>
                }
                <span class="remark">{format!("{} of {} right", score.0, score.1)}</span>
            </div>
        </div>
    }
}

//! “Predict the next step”: a question above the sentence, whose answer takes the step.

use crate::state::{Store, Transport};
use crate::views::learn::verdict;
use crate::worker::protocol::Anchor;
use acscope_classroom::predict::{Choice, Prediction};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub store: Store,
}

#[derive(Clone, Default, PartialEq)]
struct Score {
    right: u32,
    asked: u32,
    /// The step that the last answer led to, whether it was right, and why.
    last: Option<(u64, bool, String)>,
}

fn reason(asked: &Prediction, chosen: &Choice) -> String {
    match asked.choices.iter().find(|choice| choice.is_right) {
        _ if !chosen.reason.is_empty() => chosen.reason.clone(),
        Some(right) if !chosen.is_right => {
            format!("You said {}, and the answer is {}. The sentence below says why.", chosen.text, right.text)
        }
        _ => format!("You said {}.", chosen.text),
    }
}

/// Its score is of one input, so it is keyed by the edit.
#[component]
pub fn Predictor(Props { store }: &Props) -> Html {
    let score = use_state(Score::default);
    let step = store.results.frame().map_or(0, |frame| frame.step);
    let judged = score.last.as_ref().filter(|last| last.0 == step).map(|last| verdict(last.1, html! { {&last.2} }));
    let button = |asked: &Prediction, choice: &Choice| {
        let next = asked.step + 1;
        let then = Score {
            right: score.right + u32::from(choice.is_right),
            asked: score.asked + 1,
            last: Some((next, choice.is_right, reason(asked, choice))),
        };
        let score = score.setter();
        let store = store.clone();
        let onclick = move |_| {
            if store.is_drawn() {
                score.set(then.clone());
                store.dispatch.emit(Transport::Go(Anchor::Step(next)).into());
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
                    <span>{for asked.choices.iter().map(|choice| button(asked, choice))}</span>
                } else {
                    <b>{"There is no step left to predict."}</b>
                }
                <span class="remark">{format!("{} of {} right", score.right, score.asked)}</span>
            </div>
        </div>
    }
}

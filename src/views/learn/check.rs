//! “Check my own code”: pasted results against the engine's, on the user's own input.

use super::{Heading, crumb};
use crate::state::{Action, Store};
use crate::views::explorer::{code, drawer, stage_pane, toolbar};
use crate::views::inputs::{self, refusal};
use crate::widgets::controls::{field, select, value_of};
use crate::worker::protocol::Question;
use yew::prelude::*;

pub fn check(store: &Store) -> Html {
    let showing = &store.work.showing;
    let kind = showing.choice("learn.kind");
    let pasted = showing.choice("learn.pasted").to_string();
    let failures = kind == "failures";
    let (help, placeholder) = match (failures, showing.display.position(0)) {
        (true, _) => (
            "One number for each state, with or without the root's. States count in order of creation, or breadth first.",
            "0 0 0 1 2 0 3 0 3",
        ),
        (_, 0) => (
            "One a line, in any order: the keyword or its number from 0, its start, and the offset after its end.",
            "she 1 4\nhe 2 4",
        ),
        _ => (
            "One a line, in any order: the keyword or its number from 0, and the positions of its first and last bytes.",
            "she 2 4\nhe 3 4",
        ),
    };
    let outcome = store.results.finding.as_ref().map(|finding| match finding {
        Ok(finding) => super::verdict(finding.agrees, html! { {&finding.says} }),
        Err(cause) => refusal(cause),
    });
    html! {
        <>
            <div class="column inputs">{inputs::keywords(store, Html::default())}{inputs::text(store)}{code::code(store)}</div>
            {stage_pane::stage_pane(store, toolbar::toolbar(store), drawer::drawer(store))}
            <section class="panel tutor checker" aria-label="Check my own code">
                {crumb(store, "")}
                <div class="prose">
                    <Heading text="Check my own code" />
                    <p>{"Run your program on these keywords and this text, and paste what it gives."}</p>
                    {field("It gives", "", select("It gives", [("", "matches"), ("failures", "a failure array")], kind, store.sets("learn.kind")))}
                    <textarea data-testid="pasted" aria-label="Your program's output" rows="5" spellcheck="false" {placeholder} value={pasted.clone()}
                        oninput={store.sets("learn.pasted").reform(|event: InputEvent| value_of(&event))} />
                    <p class="remark">{help}</p>
                    <button class="primary" data-testid="check" onclick={store.does(Action::Ask(Question::Check { failures, pasted }))}>{"Check"}</button>
                    <div role="status" data-testid="finding">{outcome}</div>
                    <p class="remark">{"To try it on hundreds of inputs, run "}<code>{"acscope check -- YOUR PROGRAM"}</code>{"."}</p>
                </div>
            </section>
        </>
    }
}

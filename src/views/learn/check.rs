//! “Check my own code”: pasted results against the engine's, on the user's own input.

use super::{Heading, crumb};
use crate::state::Store;
use crate::state::change::Change;
use crate::state::learn::OutputKind;
use crate::views::explorer::{code, drawer, stage_pane, toolbar};
use crate::views::inputs::{self, error};
use crate::views::text_input;
use crate::widgets::controls::{field, pick, value_of};
use crate::widgets::splitter::{Pane, Splitter};
use crate::worker::protocol::Command;
use yew::prelude::*;

fn kind_label(kind: &OutputKind) -> (&str, &str) {
    let label = match kind {
        OutputKind::Matches => "matches",
        OutputKind::FailureArray => "a failure array",
        OutputKind::Counts => "counts",
    };
    (kind.id(), label)
}

pub fn check(store: &Store) -> Html {
    let form = &store.work().check;
    let (help, placeholder) = match (form.kind, store.setup().notation.counts_from_one) {
        (OutputKind::FailureArray, _) => (
            "One number for each state, with or without the root's. States count in order of creation, or breadth first.",
            "0 0 0 1 2 0 3 0 3",
        ),
        (OutputKind::Counts, _) => ("How often each keyword occurs, in the order of the list.", "1 1 0 1"),
        (_, false) => (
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
        Err(failure) => error(failure),
    });
    html! {
        <>
            <div class="column inputs">{inputs::rules(store, Html::default())}{text_input::text(store)}{code::code(store)}</div>
            <Splitter pane={Pane::Inputs} />
            {stage_pane::stage_pane(store, toolbar::toolbar(store), drawer::drawer(store))}
            <section class="panel tutor checker" aria-label="Check my own code">
                {crumb(store, "")}
                <div class="prose">
                    <Heading text="Check my own code" />
                    <p>{"Run your program on these keywords and this text, and paste what it gives."}</p>
                    {field("It gives", "", pick("It gives", OutputKind::ALL, kind_label, &form.kind, store.maps(Change::CheckKind)))}
                    <textarea data-testid="pasted" aria-label="Your program's output" rows="5" spellcheck="false" {placeholder} value={form.output.clone()}
                        oninput={store.maps(|event: InputEvent| Change::CheckOutput(value_of(&event)))} />
                    <p class="remark">{help}</p>
                    <button class="primary" data-testid="check" onclick={store.sends(Command::Check(form.clone()))}>{"Check"}</button>
                    <div role="status" data-testid="finding">{outcome}</div>
                    <p class="remark">{"To try it on hundreds of inputs, run "}<code>{"acscope check -- YOUR PROGRAM"}</code>{"."}</p>
                </div>
            </section>
        </>
    }
}

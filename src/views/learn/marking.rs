//! A lecturer marks a class's hand-in files.

use super::{Heading, crumb};
use crate::browser::uploads::{self, Purpose};
use crate::state::learn::LearnPage;
use crate::state::{Action, Store};
use crate::views::compare::blocks::section;
use crate::views::inputs::error;
use crate::widgets::controls::{file_button, text_field};
use yew::prelude::*;

pub fn marking(store: &Store, link: &str) -> Html {
    let dispatch = store.dispatch.clone();
    let picks = Callback::from(move |list| uploads::take(uploads::uploads(list), Purpose::HandIns, dispatch.clone()));
    let is_empty = store.hand_ins.is_empty();
    let report = store.results.marks.as_ref().filter(|_| !is_empty).map(|marks| match marks {
        Ok(marks) => section(store, marks),
        Err(failure) => error(failure),
    });
    html! {
        <section class="panel compare marking" aria-label="Mark hand-ins">
            {crumb(store, "")}
            <div class="answer" tabindex="0" role="group" aria-label="Marks">
                <Heading text="Mark hand-ins" />
                <div class={classes!("drop", is_empty.then_some("empty"))}>
                    <p>{"Drop the folder of hand-in files here, or a zip of it. They stay on this computer."}</p>
                    {file_button("Choose files", "hand-in-files", true, picks)}
                </div>
                {text_field("The students' link", "optional: without it, the homework that most files name is marked", link, store.maps(LearnPage::Marking))}
                if store.stopped.is_some() { <button onclick={store.sends(Action::Resume)}>{"Go on marking"}</button> }
                <div class="findings" data-testid="marks">{report}</div>
            </div>
        </section>
    }
}

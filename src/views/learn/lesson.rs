//! One page of a lesson, beside the stage that it drives.

use super::{Heading, crumb, prose, stage, verdict};
use crate::state::progress::Progress;
use crate::state::{Action, Store};
use crate::views::explorer::{code, figures};
use acscope_classroom::exercise::Kind;
use acscope_classroom::lesson::{Lesson, Page, SHIPPED};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct DoneProps {
    lesson: String,
    pages: usize,
}

/// Records that so many pages of a lesson are done.
#[component]
fn Done(DoneProps { lesson, pages }: &DoneProps) -> Html {
    use_effect_with((lesson.clone(), *pages), |(lesson, pages)| {
        Progress::change(|progress| {
            let done = progress.pages.entry(lesson.clone()).or_default();
            *done = (*done).max(*pages);
        });
    });
    Html::default()
}

fn question(store: &Store, page: &Page, chosen: Option<usize>) -> Html {
    let buttons = page.answers.iter().enumerate().map(|(index, answer)| {
        let class = classes!((chosen.is_some() && answer.right).then_some("right"));
        let pressed = (chosen == Some(index)).to_string();
        let onclick = store.does(Action::set("learn.answer", index + 1));
        html! { <button {class} data-testid="answer" aria-pressed={pressed} {onclick}><span>{prose(&answer.text)}</span></button> }
    });
    html! {
        <div class="question" role="group" aria-label="Predict">
            <p class="ask">{prose(&page.ask)}</p>
            <div class="answers">{for buttons}</div>
            <div role="status">{chosen.map(|index| verdict(page.answers[index].right, prose(&page.answers[index].why)))}</div>
        </div>
    }
}

/// Where a finished lesson leads.
fn onward(store: &Store, id: &str, lesson: &Lesson) -> Html {
    let next = SHIPPED.iter().skip_while(|one| one.0 != id).nth(1);
    let (label, place) =
        next.map_or(("Finish", String::new()), |next| ("Next lesson", format!("learn.lesson={}", next.0)));
    html! {
        <>
            if let Some(kind) = Kind::named(&lesson.exercise) {
                <button onclick={store.does(Action::Learn(format!("learn.exercise={}", kind.id)))}>{"Practise"}</button>
            }
            <button class="primary" data-testid="lesson-finish" onclick={store.does(Action::Learn(place))}>{label}</button>
        </>
    }
}

pub fn lesson(store: &Store, id: &str, lesson: &Lesson, index: usize, answer: Option<usize>) -> Html {
    let page = &lesson.pages[index];
    let count = lesson.pages.len();
    let is_done = !store.awaits_answer();
    let turn = |index: usize| store.does(Action::Apply(format!("learn.page={}&learn.answer=", index + 1)));
    html! {
        <>
            <section class="panel tutor" aria-label="Lesson" data-testid="lesson" data-page={(index + 1).to_string()}>
                {crumb(store, &lesson.title)}
                <div class="prose">
                    <Heading text={page.title.clone()} />
                    <>for paragraph in page.text.split("\n\n") { <p>{prose(paragraph)}</p> }</>
                    if !page.ask.is_empty() { {question(store, page, answer)} }
                    if page.code && is_done { {code::code(store)} }
                    if index + 1 == count && is_done { <p class="remark">{&lesson.credit}</p> }
                </div>
                <div class="turner">
                    <button data-testid="lesson-back" disabled={index == 0} onclick={turn(index.saturating_sub(1))}>{"Back"}</button>
                    <span class="remark">{format!("{} of {count}", index + 1)}</span>
                    if index + 1 < count {
                        <button class={classes!(is_done.then_some("primary"))} data-testid="lesson-next" onclick={turn(index + 1)}>{if is_done { "Next" } else { "Skip" }}</button>
                    } else if is_done {
                        {onward(store, id, lesson)}
                    }
                </div>
                <Done lesson={id.to_string()} pages={index + usize::from(is_done)} />
            </section>
            {stage(store)}
            if page.memory && is_done { <div class="column figures">{figures::memory(store)}</div> }
        </>
    }
}

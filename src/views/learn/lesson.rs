//! One page of a lesson, beside the stage that it drives.

use super::{Heading, crumb, exercise, prose, stage, verdict};
use crate::state::Store;
use crate::state::learn::{LearnPage, LessonPage};
use crate::views::alerts;
use crate::views::explorer::{code, memory};
use crate::worker::protocol::{LessonText, PageText};
use yew::prelude::*;

fn question(store: &Store, lesson: &LessonPage, page: &PageText) -> Html {
    let buttons = page.answers.iter().enumerate().map(|(index, answer)| {
        let class = classes!((lesson.answer.is_some() && answer.is_right).then_some("right"));
        let pressed = (lesson.answer == Some(index)).to_string();
        let onclick = store.sends(LearnPage::Lesson(lesson.answered(index)));
        html! { <button {class} data-testid="answer" aria-pressed={pressed} {onclick}><span>{prose(&answer.text)}</span></button> }
    });
    let judged =
        lesson.answer.map(|index| &page.answers[index]).map(|answer| verdict(answer.is_right, prose(&answer.why)));
    html! {
        <div class="question" role="group" aria-label="Predict">
            <p class="ask">{prose(&page.question)}</p>
            <div class="answers">{for buttons}</div>
            <div role="status">{judged}</div>
        </div>
    }
}

/// Where a finished lesson leads.
fn onward(store: &Store, text: &LessonText) -> Html {
    let onclick = store.sends(text.next.as_ref().map_or(LearnPage::Home, |next| LearnPage::Lesson(next.page(0))));
    html! {
        <>
            if let Some(kind) = text.exercise {
                <button onclick={exercise::starts(store, kind)}>{"Practise"}</button>
            }
            <button class="primary" data-testid="lesson-finish" {onclick}>{if text.next.is_some() { "Next lesson" } else { "Finish" }}</button>
        </>
    }
}

pub fn lesson(store: &Store, lesson: &LessonPage) -> Html {
    let Some(text) = store.lesson_text() else {
        return html! { <><section class="panel tutor" aria-label="Lesson">{crumb(store, "")}</section>{stage(store)}</> };
    };
    let index = lesson.index;
    let page = &text.pages[index];
    let count = text.pages.len();
    let is_done = !store.awaits_answer();
    let turns_to = |index: usize| store.sends(LearnPage::Lesson(lesson.source.page(index)));
    html! {
        <>
            <section class="panel tutor" aria-label="Lesson" data-testid="lesson" data-page={(index + 1).to_string()}>
                {crumb(store, &text.title)}
                <div class="prose">
                    <Heading text={page.title.clone()} />
                    <>for paragraph in page.text.split("\n\n") { <p>{prose(paragraph)}</p> }</>
                    if !page.question.is_empty() { {question(store, lesson, page)} }
                    if page.shows_code && is_done { {code::code(store)} }
                    if index + 1 == count && is_done { <p class="remark">{&text.credit}</p> }
                </div>
                <div class="turner">
                    <button data-testid="lesson-back" disabled={index == 0} onclick={turns_to(index.saturating_sub(1))}>{"Back"}</button>
                    <span class="remark">{format!("{} of {count}", index + 1)}</span>
                    if index + 1 < count {
                        <button class={classes!(is_done.then_some("primary"))} data-testid="lesson-next" onclick={turns_to(index + 1)}>{if is_done { "Next" } else { "Skip" }}</button>
                    } else if is_done {
                        {onward(store, text)}
                    }
                </div>
            </section>
            if store.shows_alerts() { {alerts::in_lesson(store)} } else { {stage(store)} }
            if page.shows_memory && is_done { <div class="column figures">{memory::memory(store)}</div> }
        </>
    }
}

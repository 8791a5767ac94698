//! A student's homework: first the id, then each exercise beside its picture. Nothing is marked here.

use super::exercise::{blank, question};
use super::{Heading, crumb, stage};
use crate::browser::local;
use crate::state::Store;
use crate::state::homework::Sitting;
use crate::state::learn::LearnPage;
use crate::views::inputs::error;
use crate::widgets::controls::field;
use crate::worker::protocol::{Command, HomeworkSheet};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

fn entrance(store: &Store, sitting: &Sitting) -> Html {
    let homework = sitting.homework.clone();
    let onsubmit = store.maps(move |event: SubmitEvent| {
        event.prevent_default();
        let input = event.target_unchecked_into::<Element>().query_selector("input").ok().flatten();
        let id = input.map(|input| input.unchecked_into::<HtmlInputElement>().value()).unwrap_or_default();
        local::recall(LearnPage::Homework(Sitting::new(&homework, id.trim())))
    });
    let sheet = store.homework_sheet();
    let failure = sheet.and_then(|sheet| sheet.as_ref().err());
    let sheet = sheet.and_then(|sheet| sheet.as_ref().ok());
    html! {
        <form class="panel prose entrance" {onsubmit}>
            {crumb(store, "Homework")}
            {failure.map(error)}
            if let Some(sheet) = sheet {
                <Heading text={sheet.title.clone()} />
                <ol>for exercise in &sheet.exercises { <li>{&exercise.title}</li> }</ol>
            }
            if sheet.is_some() || !sitting.student.is_empty() {
                <p>{"Your id picks your own exercises, so type it just as your course has it."}</p>
                {field("Your id", "", html! { <input type="text" data-testid="student" required=true maxlength="80" spellcheck="false" /> })}
                <button class="primary" data-testid="begin">{"Begin"}</button>
                <p class="remark">{"Your answers stay in this browser. At the end you save a small file, and hand that in."}</p>
            }
        </form>
    }
}

fn exercises(store: &Store, sitting: &Sitting, sheet: &HomeworkSheet) -> Html {
    let index = sitting.index;
    let exercise = &sheet.exercises[index];
    let goes_to = |index: usize| store.sends(LearnPage::Homework(Sitting { index, ..sitting.clone() }));
    let mut answered = 0;
    let mut blanks = 0;
    let tabs = sheet.exercises.iter().enumerate().map(|(number, one)| {
        let filled = (0..one.blanks.len()).filter(|&blank| !sitting.answer(number, blank).trim().is_empty()).count();
        answered += filled;
        blanks += one.blanks.len();
        html! {
            <button title={one.title.clone()} aria-pressed={(number == index).to_string()} onclick={goes_to(number)}>
                {number + 1}{if filled == one.blanks.len() { " ✓" } else { "" }}
            </button>
        }
    });
    let tabs: Html = tabs.collect();
    let fields = exercise
        .blanks
        .iter()
        .enumerate()
        .map(|(number, (label, form))| blank(store, number, (label, form), sitting.answer(index, number), None));
    let saved = sitting.clone();
    let saves = store.maps(move |_| {
        let Sitting { homework, student, answers, .. } = saved.clone();
        Command::HandIn { homework, student, answers, saved: js_sys::Date::new_0().to_iso_string().into() }
    });
    let is_last = index + 1 == sheet.exercises.len();
    html! {
        <>
            <section class="panel tutor sitting" aria-label="Homework" data-testid="homework">
                {crumb(store, &sheet.title)}
                <nav class="numbers" aria-label="Exercises">{tabs}</nav>
                <div class="prose" key={index}>
                    <Heading text={exercise.title.clone()} />
                    {question(&exercise.prompt, &exercise.given)}
                    <div>{for fields}</div>
                </div>
                <p class="score" data-testid="answered">
                    <button class="link" title="Change the id" onclick={store.sends(LearnPage::Homework(Sitting::new(&sitting.homework, "")))}>{&sitting.student}</button>
                    {format!(": {answered} of {blanks} answered")}
                </p>
                <div class="turner">
                    <button class={classes!(is_last.then_some("primary"))} data-testid="hand-in" onclick={saves}>{"Save the file to hand in"}</button>
                    <span class="remark" />
                    <button class={classes!((!is_last).then_some("primary"))} data-testid="homework-next" disabled={is_last} onclick={goes_to(index + 1)}>{"Next"}</button>
                </div>
            </section>
            {stage(store)}
        </>
    }
}

pub fn sitting(store: &Store, sitting: &Sitting) -> Html {
    match store.homework_sheet().filter(|_| !sitting.student.is_empty()) {
        Some(Ok(sheet)) => exercises(store, sitting, sheet),
        None if !sitting.student.is_empty() => Html::default(),
        _ => entrance(store, sitting),
    }
}

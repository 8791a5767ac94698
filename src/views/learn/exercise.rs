//! An exercise beside its picture. The answers are in the link, so a reload keeps them.

use super::{Heading, crumb, stage, verdict};
use crate::browser::{self, address::with_fragment};
use crate::state::homework::NONE_OF_THEM;
use crate::state::learn::{Attempt, ExerciseKind, LearnPage};
use crate::state::work::Work;
use crate::state::{Action, Store, link};
use crate::widgets::controls::{checkbox, select, value_of};
use crate::widgets::table;
use crate::worker::protocol::{BlankForm, Command};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// A seed that is easy to read out to a class.
pub fn fresh_seed() -> u32 {
    1 + browser::random(9999) as u32
}

/// Opens a new exercise of this kind.
pub fn starts(store: &Store, kind: ExerciseKind) -> Callback<MouseEvent> {
    store.maps(move |_| LearnPage::Exercise(Attempt::new(kind, fresh_seed())))
}

/// Enter goes on to the next blank, and only in the last does it mark the exercise.
fn to_next_blank(event: KeyboardEvent) {
    let next = || {
        let blank = event.target_unchecked_into::<Element>().closest(".blank").ok()??;
        blank.next_element_sibling()?.query_selector("input, select").ok()?
    };
    if let Some(next) = (event.key() == "Enter").then(next).flatten() {
        event.prevent_default();
        let _ = next.unchecked_into::<HtmlElement>().focus();
    }
}

/// Whether a list of words has one, and the list once that is ticked or unticked.
pub fn switched(words: &str, word: &str) -> (bool, String) {
    let is_ticked = words.split_whitespace().any(|ticked| ticked == word);
    let others = words.split_whitespace().filter(|&other| ![other, word].contains(&NONE_OF_THEM) && other != word);
    (is_ticked, others.chain((!is_ticked).then_some(word)).collect::<Vec<_>>().join(" "))
}

fn control(label: &str, form: &BlankForm, answer: &str, onanswer: Callback<String>) -> Html {
    match form {
        BlankForm::One(options) => {
            select(label, [(String::new(), "choose".to_string())].into_iter().chain(options.clone()), answer, onanswer)
        }
        BlankForm::Any(words) => {
            let tick = |word: &String| {
                let (is_ticked, switched) = switched(answer, word);
                checkbox(word, is_ticked, onanswer.reform(move |_| switched.clone()))
            };
            html! { <span class="ticks">{for words.iter().map(tick)}</span> }
        }
        BlankForm::Number => html! {
            <input type="text" inputmode="numeric" maxlength="40" aria-label={label.to_string()} value={answer.to_string()}
                oninput={onanswer.reform(|event: InputEvent| value_of(&event))} />
        },
    }
}

/// The blank with this number, and any verdict on it.
pub fn blank(
    store: &Store,
    number: usize,
    (label, form): (&str, &BlankForm),
    answer: &str,
    verdict: Option<Html>,
) -> Html {
    html! {
        <div class="blank" role="group" aria-label={label.to_string()} data-testid="blank" onkeydown={to_next_blank}>
            <span>{label}</span>
            {control(label, form, answer, store.maps(move |answer| Action::AnswerBlank(number, answer)))}
            {verdict}
        </div>
    }
}

/// What is asked, and the table that it needs.
pub fn question(prompt: &str, given: &[Vec<String>]) -> Html {
    html! { <><p>{prompt}</p> if !given.is_empty() { <div class="given">{table::plain(given)}</div> }</> }
}

fn copies_link(store: &Store) -> Callback<MouseEvent> {
    let store = store.clone();
    Callback::from(move |_| {
        let work = Work { learn: store.work().learn.unanswered(), embed: false, ..store.shared_work() };
        browser::copy_link(with_fragment(&link::course(&work, None)), "The link", store.dispatch.clone());
    })
}

pub fn exercise(store: &Store, attempt: &Attempt) -> Html {
    let &Attempt { kind, seed, marked, .. } = attempt;
    let sheet = store.exercise_sheet();
    let blanks = sheet.map_or(&[][..], |sheet| &sheet.blanks);
    let right = blanks.iter().filter(|blank| blank.is_right).count();
    let shows_marks = marked && sheet.is_some_and(|sheet| sheet.attempt.marked);
    let fields = blanks.iter().enumerate().map(|(index, one)| {
        let judged = shows_marks.then(|| verdict(one.is_right, html! { {&one.reason} }));
        blank(store, index, (&one.label, &one.form), attempt.answer(index), judged)
    });
    let as_marked = LearnPage::Exercise(Attempt { marked: true, ..attempt.clone() });
    let onsubmit = store.maps(move |event: SubmitEvent| {
        event.prevent_default();
        as_marked.clone()
    });
    html! {
        <>
            <form class="panel tutor" aria-label="Exercise" data-testid="exercise" {onsubmit}>
                {crumb(store, &format!("Exercise {seed}"))}
                <div class="prose">
                    <Heading text={kind.title} />
                    {sheet.map(|sheet| question(&sheet.prompt, &sheet.given))}
                    <div>{for fields}</div>
                </div>
                <p class="score" role="status" data-testid="score">if shows_marks { {format!("{right} of {} right", blanks.len())} }</p>
                // Each button keeps its place, so that a double click on one cannot land on another.
                <div class="turner">
                    <button type="button" class="quiet" title="A link that gives a class this same exercise" onclick={copies_link(store)}>{"Link"}</button>
                    <button type="button" class="quiet" title="A worksheet, and its key as another file"
                        onclick={store.sends(Command::Worksheet { kind, seed })}>{"Print"}</button>
                    <span class="remark" />
                    <button type="button" class={classes!(marked.then_some("primary"))} onclick={starts(store, kind)}>{"Another"}</button>
                    <button class={classes!((!marked).then_some("primary"))} data-testid="mark" disabled={marked}>{"Mark it"}</button>
                </div>
            </form>
            {stage(store)}
        </>
    }
}

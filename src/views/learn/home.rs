//! The Learn tab's first page, and its glossary.

use super::exercise::{self, fresh_seed};
use super::{Heading, crumb};
use crate::browser::uploads::uploads;
use crate::browser::{local, workspace};
use crate::state::Store;
use crate::state::homework::Draft;
use crate::state::learn::{ExerciseKind, LearnPage, LessonSource};
use crate::views::inputs::error;
use crate::widgets::controls::file_button;
use crate::widgets::icon::{self, icon};
use crate::worker::protocol::{Failure, LessonCard};
use acscope_classroom::glossary::GLOSSARY;
use acscope_classroom::lesson::LONGEST;
use wasm_bindgen_futures::spawn_local;
use web_sys::FileList;
use yew::prelude::*;

fn lesson_card(store: &Store, index: usize, card: &LessonCard) -> Html {
    let count = card.pages;
    let done = store.progress.pages_done(&card.id);
    let next = Some(store.progress.next_page(&card.id)).filter(|&next| next < count).unwrap_or(0);
    html! {
        <button class="card" data-testid={format!("lesson-{}", card.id)} data-done={(done >= count).to_string()}
            onclick={store.sends(LearnPage::Lesson(LessonSource::Shipped(card.id.clone()).page(next)))}>
            <span class="thumbnail"><img src={card.thumbnail.clone()} alt="" /></span>
            <b>{format!("{}. {}", index + 1, card.title)}</b>
            <span>{&card.summary}</span>
            <span class="remark">
                {format!("{} minutes", card.minutes)}
                if done >= count { <span class="done">{icon(icon::TICK)}{"done"}</span> } else if done > 0 { <span>{format!("{done} of {count} pages")}</span> }
            </span>
        </button>
    }
}

fn exercise_card(store: &Store, kind: ExerciseKind) -> Html {
    let solved = store.progress.solved(kind.id);
    html! {
        <button class="card" data-testid={format!("exercise-{}", kind.id)} onclick={exercise::starts(store, kind)}>
            <b>{kind.title}</b><span>{kind.summary}</span>
            if solved > 0 { <span class="remark"><span class="done">{icon(icon::TICK)}{format!("{solved} solved")}</span></span> }
        </button>
    }
}

fn opens_lesson(store: &Store) -> Callback<Option<FileList>> {
    let dispatch = store.dispatch.clone();
    Callback::from(move |list| {
        let Some(file) = uploads(list).pop() else { return };
        let dispatch = dispatch.clone();
        spawn_local(async move {
            // One byte past the limit is enough for the reader to refuse it.
            let head = file.blob.slice_with_i32_and_i32(0, LONGEST as i32 + 1).unwrap_or(file.blob);
            let bytes = workspace::bytes_of(&head).await.unwrap_or_default();
            let source = LessonSource::Own(String::from_utf8_lossy(&bytes).into());
            dispatch.emit(LearnPage::Lesson(source.page(0)).into());
        });
    })
}

pub fn home(store: &Store, not_found: Option<&Failure>) -> Html {
    let lessons = store.results.lesson_cards.iter().enumerate().map(|(index, card)| lesson_card(store, index, card));
    let sets_homework = store.maps(|_| local::recall(LearnPage::Setting(Draft::new(fresh_seed()))));
    html! {
        <div class="shelf">
            {not_found.map(error)}
            <div class="title">
                <h2>{"Lessons"}</h2>
                <button class="quiet" onclick={sets_homework}>{"Set homework"}</button>
                <button class="quiet" onclick={store.sends(LearnPage::Marking(String::new()))}>{"Mark hand-ins"}</button>
                <button class="quiet" onclick={store.sends(LearnPage::Check)}>{"Check my own code"}</button>
                <button class="quiet" onclick={store.sends(LearnPage::Glossary)}>{"Glossary"}</button>
                {file_button("Open a lesson file", "lesson-file", false, opens_lesson(store))}
            </div>
            <div class="cards">{for lessons}</div>
            <div class="title"><h2>{"Exercises"}</h2></div>
            <div class="cards">{for ExerciseKind::all().map(|kind| exercise_card(store, kind))}</div>
        </div>
    }
}

pub fn glossary(store: &Store) -> Html {
    html! {
        <div class="shelf">
            {crumb(store, "")}
            <Heading text="Glossary" />
            <dl class="cards">
                for &(word, others, meaning) in GLOSSARY {
                    <div class="card">
                        <dt><b>{word}</b></dt>
                        <dd>{meaning}</dd>
                        if !others.is_empty() { <dd class="remark">{"Also: "}{others}</dd> }
                    </div>
                }
            </dl>
        </div>
    }
}

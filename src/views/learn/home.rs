//! The Learn tab's first page, and its glossary.

use super::exercise::fresh_seed;
use super::{Heading, crumb};
use crate::browser::files::uploads;
use crate::state::learning::OWN;
use crate::state::progress::Progress;
use crate::state::{Action, Store, workspace};
use crate::views::inputs::refusal;
use crate::widgets::controls::file_button;
use crate::widgets::icon::{self, icon};
use crate::worker::protocol::Question;
use acscope_classroom::Staging;
use acscope_classroom::exercise::{KINDS, Kind};
use acscope_classroom::glossary::GLOSSARY;
use acscope_classroom::lesson::{LONGEST, Lesson, SHIPPED};
use acscope_figures::export::svg;
use acscope_figures::palette::Theme;
use base64::prelude::{BASE64_STANDARD, Engine};
use gloo::timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;
use web_sys::FileList;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct ThumbnailProps {
    staging: Staging,
    theme: Theme,
}

fn picture_address(staging: &Staging, theme: Theme) -> Option<String> {
    let (player, mut request) = staging.run().ok()?;
    (request.width, request.height) = (640.0, 340.0);
    Some(format!(
        "data:image/svg+xml;base64,{}",
        BASE64_STANDARD.encode(svg::picture(&player.draw(&request).scene, "", theme))
    ))
}

/// Each is drawn in a task of its own, so that the page answers meanwhile.
#[component]
fn Thumbnail(ThumbnailProps { staging, theme }: &ThumbnailProps) -> Html {
    let address = use_state(|| None);
    let drawn = address.clone();
    use_effect_with((staging.clone(), *theme), |(staging, theme)| {
        let staging = staging.clone();
        let theme = *theme;
        let task = Timeout::new(0, move || drawn.set(picture_address(&staging, theme)));
        move || drop(task)
    });
    html! { <span class="thumbnail">if let Some(address) = &*address { <img src={address.clone()} alt="" /> }</span> }
}

fn lesson_card(store: &Store, progress: &Progress, number: usize, (id, source): (&str, &str)) -> Html {
    let Ok(lesson) = Lesson::parse(source) else { return Html::default() };
    let done = progress.pages.get(id).copied().unwrap_or(0);
    let count = lesson.pages.len();
    let onclick =
        store.does(Action::Learn(format!("learn.lesson={id}&learn.page={}", if done < count { done + 1 } else { 1 })));
    html! {
        <button class="card" data-testid={format!("lesson-{id}")} data-done={(done >= count).to_string()} {onclick}>
            <Thumbnail staging={lesson.staging(1, true)} theme={store.theme} />
            <b>{format!("{number}. {}", lesson.title)}</b>
            <span>{&lesson.summary}</span>
            <span class="remark">
                {format!("{} minutes", lesson.minutes)}
                if done >= count { <span class="done">{icon(icon::TICK)}{"done"}</span> } else if done > 0 { <span>{format!("{done} of {count} pages")}</span> }
            </span>
        </button>
    }
}

fn exercise_card(store: &Store, progress: &Progress, kind: &'static Kind) -> Html {
    let solved = progress.solved.get(kind.id).map_or(0, |seeds| seeds.len());
    let onclick =
        store.dispatch.reform(|_| Action::Learn(format!("learn.exercise={}&learn.seed={}", kind.id, fresh_seed())));
    html! {
        <button class="card" data-testid={format!("exercise-{}", kind.id)} {onclick}>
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
            let source = String::from_utf8_lossy(&workspace::bytes_of(&head).await.unwrap_or_default()).into_owned();
            dispatch.emit(match Lesson::parse(&source) {
                Ok(_) => {
                    Action::Learn(Staging::default().with("learn.lesson", OWN).with("learn.source", source).fragment())
                }
                Err(cause) => Action::Tell(format!("{} cannot be read as a lesson: {cause}.", file.name)),
            });
        });
    })
}

pub fn home(store: &Store, trouble: Option<&str>) -> Html {
    let progress = Progress::load();
    let opens = |part: &str| store.does(Action::Learn(format!("learn.open={part}")));
    let worksheet = store.dispatch.reform(|_| Action::Ask(Question::Worksheet { kind: None, seed: fresh_seed() }));
    html! {
        <div class="shelf">
            {trouble.map(refusal)}
            <div class="title">
                <h2>{"Lessons"}</h2>
                <button class="quiet" onclick={opens("check")}>{"Check my own code"}</button>
                <button class="quiet" onclick={opens("glossary")}>{"Glossary"}</button>
                {file_button("Open a lesson file", "lesson-file", false, opens_lesson(store))}
            </div>
            <div class="cards">{for (1..).zip(SHIPPED).map(|(number, &lesson)| lesson_card(store, &progress, number, lesson))}</div>
            <div class="title"><h2>{"Exercises"}</h2><button class="quiet" onclick={worksheet}>{"Make a worksheet with its key"}</button></div>
            <div class="cards">{for KINDS.iter().map(|kind| exercise_card(store, &progress, kind))}</div>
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

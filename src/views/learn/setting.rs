//! A lecturer sets homework: the choices on one side, and one student's variant on the other.

use super::exercise::{fresh_seed, switched};
use super::{Heading, crumb};
use crate::browser::{self, address::with_fragment};
use crate::state::homework::{Draft, Sitting};
use crate::state::learn::{ExerciseKind, LearnPage};
use crate::state::{Store, link};
use crate::views::inputs::error;
use crate::widgets::controls::{checkbox, text_field, value_of};
use crate::worker::protocol::{Command, HomeworkExercise};
use acscope_classroom::worksheet::Part;
use acscope_engines::print::counted;
use acscope_figures::DisplayOptions;
use yew::prelude::*;

fn edits(store: &Store, draft: &Draft, edit: impl Fn(&mut Draft, String) + 'static) -> Callback<String> {
    let draft = draft.clone();
    store.maps(move |value| {
        let mut draft = draft.clone();
        edit(&mut draft, value);
        LearnPage::Setting(draft)
    })
}

fn card(exercise: &HomeworkExercise) -> Html {
    html! {
        <div class="card" data-testid="variant">
            <b>{&exercise.title}</b>
            <span class="remark">
                <code>{exercise.staging.get("keywords").replace('\n', " ")}</code>{counted(exercise.blanks.len(), "point")}
            </span>
            <span class="thumbnail"><img src={exercise.thumbnail.clone()} alt="" /></span>
            <span>{&exercise.prompt}</span>
            if !exercise.remark.is_empty() { <p class="problem warning">{&exercise.remark}</p> }
        </div>
    }
}

fn choices(store: &Store, draft: &Draft) -> Html {
    let get = |name| draft.homework.get(name);
    let sets = |name: &'static str| {
        edits(store, draft, move |draft, value| draft.homework = draft.homework.clone().with(name, value))
    };
    let tick = |label: &str, name: &'static str, word: &str| {
        let (is_ticked, other) = switched(get(name), word);
        checkbox(label, is_ticked, sets(name).reform(move |_| other.clone()))
    };
    let students = edits(store, draft, |draft, ids| draft.students = ids).reform(|event: InputEvent| value_of(&event));
    html! {
        <>
            {text_field("Title", "optional", get("title"), sets("title"))}
            <div class="kinds" role="group" aria-label="Exercises">{for ExerciseKind::all().map(|kind| tick(kind.title, "kinds", kind.id))}</div>
            {text_field("Keywords", "generated; or yours: he she his", get("keywords"), sets("keywords"))}
            <div class="field">
                {text_field("Seed", "", get("seed"), sets("seed"))}
                <button title="Other variants for everybody" onclick={sets("seed").reform(|_| fresh_seed().to_string())}>{"Shuffle"}</button>
            </div>
            <div class="kinds">
                {tick("Name states by prefix", DisplayOptions::LABELS, "prefix")}{tick("Count positions from 1", DisplayOptions::ORIGIN, "1")}
            </div>
            <textarea rows="2" aria-label="Ids for worksheets" value={draft.students.clone()} oninput={students}
                placeholder="For paper: ids, one a line, to get a worksheet each. With none, all get the same." />
        </>
    }
}

pub fn setting(store: &Store, draft: &Draft) -> Html {
    let sheet = store.results.homework.as_ref().map(|(.., sheet)| sheet);
    let disabled = sheet.is_none_or(|sheet| sheet.is_err());
    let fragment = link::learn(&LearnPage::Homework(Sitting::new(&draft.homework, "")));
    let dispatch = store.dispatch.clone();
    let copied = fragment.clone();
    let copies = move |_| browser::copy_link(with_fragment(&copied), "The students' link", dispatch.clone());
    let saves = |label: &'static str, part| {
        let command =
            Command::HomeworkOnPaper { homework: draft.homework.clone(), students: draft.students.clone(), part };
        html! { <button {disabled} onclick={store.sends(command)}>{label}</button> }
    };
    let tried = LearnPage::Homework(Sitting::new(&draft.homework, draft.previewed.trim()));
    html! {
        <>
            <section class="panel tutor setter" aria-label="Set homework">
                {crumb(store, "")}
                <div class="prose"><Heading text="Set homework" />{choices(store, draft)}</div>
                <div class="turner">
                    <button class="primary" {disabled} onclick={copies}>{"Copy the students' link"}</button>
                    {saves("Worksheet", Part::Questions)}{saves("Key", Part::Key)}
                </div>
            </section>
            <div class="shelf preview">
                <div class="title">
                    {text_field("What a student gets, with the id", "", &draft.previewed, edits(store, draft, |draft, id| draft.previewed = id))}
                    <button class="quiet" {disabled} onclick={store.sends(tried)}>{"Try it"}</button>
                    <button class="quiet" {disabled} onclick={store.maps(move |_| LearnPage::Marking(with_fragment(&fragment)))}>{"Mark its hand-ins"}</button>
                </div>
                <p class="remark">{"Each id gets its own variant, of equal difficulty. There is no server, so a student who looks can find the answers: this is for homework, not for examinations."}</p>
                {sheet.map(|sheet| match sheet {
                    Ok(sheet) => html! { <div class="cards">{for sheet.exercises.iter().map(card)}</div> },
                    Err(failure) => error(failure),
                })}
            </div>
        </>
    }
}

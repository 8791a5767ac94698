//! An exercise beside its picture. The answers are in the link, so a reload keeps them.

use super::{Heading, crumb, stage, verdict};
use crate::browser::{self, address::with_fragment};
use crate::state::progress::Progress;
use crate::state::{Action, Store};
use crate::widgets::controls::{checkbox, select, value_of};
use crate::worker::protocol::Question;
use acscope_classroom::exercise::{Blank, Form, Kind};
use acscope_figures::DisplayOptions;
use yew::prelude::*;

/// A seed that is easy to read out to a class.
pub fn fresh_seed() -> u32 {
    1 + (js_sys::Math::random() * 9999.0) as u32
}

fn control(blank: &Blank, answer: &str, sets: Callback<String>) -> Html {
    match &blank.form {
        Form::One(options) => select(
            &blank.label,
            [(String::new(), "choose".to_string())].into_iter().chain(options.clone()),
            answer,
            sets,
        ),
        Form::Any(words) => {
            let ticked: Vec<String> = answer.split_whitespace().map(String::from).collect();
            let tick = |word: &String| {
                let others = ticked.iter().filter(|&other| other != word).cloned().collect::<Vec<_>>();
                let own = word.clone();
                checkbox(
                    word,
                    ticked.contains(word),
                    sets.reform(move |on| {
                        [others.clone(), Vec::from_iter(Some(own.clone()).filter(|_| on))].concat().join(" ")
                    }),
                )
            };
            html! { <span class="ticks">{for words.iter().map(tick)}</span> }
        }
        _ => html! {
            <input type="text" inputmode="numeric" aria-label={blank.label.clone()} value={answer.to_string()} oninput={sets.reform(|event: InputEvent| value_of(&event))} />
        },
    }
}

fn given(rows: &[Vec<String>]) -> Html {
    let Some((headings, rows)) = rows.split_first() else { return Html::default() };
    html! {
        <table class="given">
            <tr>for heading in headings { <th>{heading}</th> }</tr>
            for row in rows { <tr>for cell in row { <td>{cell}</td> }</tr> }
        </table>
    }
}

pub fn exercise(store: &Store, kind: &'static Kind, seed: u32, marked: bool) -> Html {
    let showing = &store.work.showing;
    let exercise = kind.make(seed, &showing.display);
    let names: Vec<String> = (1..=exercise.blanks.len()).map(|number| format!("learn.a{number}")).collect();
    let marks: Vec<_> =
        exercise.blanks.iter().zip(&names).map(|(blank, name)| blank.mark(showing.choice(name))).collect();
    let right = marks.iter().filter(|mark| mark.is_right).count();
    let count = marks.len();
    let blanks = exercise.blanks.iter().zip(&names).zip(&marks).map(|((blank, name), mark)| {
        let picks = !showing.display.word(DisplayOptions::PICKS).is_empty();
        let sets = store.sets(&if picks { format!("view.{}", DisplayOptions::PICKED) } else { name.clone() });
        html! {
            <div class="blank" role="group" aria-label={blank.label.clone()} data-testid="blank">
                <span>{&blank.label}</span>
                {control(blank, showing.choice(name), sets)}
                if marked { {verdict(mark.is_right, html! { {&mark.reason} })} }
            </div>
        }
    });
    let mark = store.dispatch.reform(move |event: SubmitEvent| {
        event.prevent_default();
        if right == count && !marked {
            Progress::change(|progress| progress.solved.entry(kind.id.into()).or_default().extend([seed]));
        }
        Action::set("learn.marked", 1)
    });
    let notation = [DisplayOptions::LABELS, DisplayOptions::ORIGIN]
        .into_iter()
        .filter(|name| !showing.display.word(name).is_empty());
    let notation: String = notation.map(|name| format!("&view.{name}={}", showing.display.word(name))).collect();
    let address = with_fragment(&format!("tab=learn&learn.exercise={}&learn.seed={seed}{notation}", kind.id));
    let dispatch = store.dispatch.clone();
    let another =
        store.dispatch.reform(|_| Action::Learn(format!("learn.exercise={}&learn.seed={}", kind.id, fresh_seed())));
    html! {
        <>
            <form class="panel tutor" aria-label="Exercise" data-testid="exercise" onsubmit={mark}>
                {crumb(store, &format!("Exercise {seed}"))}
                <div class="prose">
                    <Heading text={kind.title} />
                    <p>{&exercise.prompt}</p>
                    {given(&exercise.given)}
                    <div>{for blanks}</div>
                </div>
                <div class="turner">
                    <button type="button" class="quiet" title="A link that gives a class this same exercise"
                        onclick={move |_| browser::copy(address.clone(), "The link", dispatch.clone())}>{"Link"}</button>
                    <button type="button" class="quiet" title="A worksheet with its key"
                        onclick={store.does(Action::Ask(Question::Worksheet { kind: Some(kind.id.into()), seed }))}>{"Print"}</button>
                    <span class="remark" role="status" data-testid="score">if marked { {format!("{right} of {count} right")} }</span>
                    if marked {
                        <button type="button" class="primary" onclick={another}>{"Another"}</button>
                    } else {
                        <button class="primary" data-testid="mark">{"Mark it"}</button>
                    }
                </div>
            </form>
            {stage(store)}
        </>
    }
}

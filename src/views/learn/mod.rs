//! The Learn tab.

mod check;
mod exercise;
mod home;
mod lesson;
mod marking;
mod setting;
mod sitting;

use super::explorer::{drawer, stage_pane, toolbar};
use crate::state::learn::LearnPage;
use crate::state::{InputAction, Store};
use crate::widgets::icon::{self, icon};
use acscope_classroom::lesson::{Run, runs};
use yew::prelude::*;

pub fn learn(store: &Store) -> Html {
    match &store.work().learn {
        LearnPage::Home => home::home(store, None),
        LearnPage::NotFound(error) => home::home(store, Some(error)),
        LearnPage::Glossary => home::glossary(store),
        LearnPage::Homework(work) => sitting::sitting(store, work),
        LearnPage::Setting(draft) => setting::setting(store, draft),
        LearnPage::Marking(link) => marking::marking(store, link),
        LearnPage::Check => check::check(store),
        LearnPage::Lesson(page) => lesson::lesson(store, page),
        LearnPage::Exercise(attempt) => exercise::exercise(store, attempt),
    }
}

/// A verdict with its reason, in words and a sign as well as colour.
pub fn verdict(is_right: bool, reason: Html) -> Html {
    let (sign, word) = if is_right { (icon::TICK, "Right. ") } else { (icon::CLOSE, "No. ") };
    html! { <p class="mark" data-testid="verdict" data-right={is_right.to_string()}>{icon(sign)}<span><b>{word}</b>{reason}</span></p> }
}

/// A line of a lesson, with its code and its strong words.
fn prose(paragraph: &str) -> Html {
    let each = runs(paragraph).into_iter().map(|run| match run {
        Run::Plain(words) => words.into(),
        Run::Code(words) => html! { <code>{words}</code> },
        Run::Strong(words) => html! { <strong>{words}</strong> },
    });
    each.collect()
}

/// The way back to the tab's first page, and where we are.
fn crumb(store: &Store, here: &str) -> Html {
    html! {
        <div class="crumb">
            <button type="button" class="quiet" data-testid="learn-home" onclick={store.sends(LearnPage::Home)}>{icon(icon::BACK)}{"Learn"}</button>
            <span>{here}</span>
        </div>
    }
}

/// The stage, under its keywords.
fn stage(store: &Store) -> Html {
    let bar = html! {
        <div class="toolbar">
            <div class="own">
                <span class="remark">{"Keywords"}</span>
                <>for word in store.setup().rules.typed.lines().take(12) { <code>{word}</code> }</>
            </div>
            if store.sitting().is_none() {
                <button class="quiet" disabled={store.awaits_answer()} title="Open this input in the design's own tab"
                    onclick={store.sends(InputAction::Explore)}>{"Explore"}</button>
            }
            if !store.awaits_answer() { {toolbar::tables_button(store)} }
            {toolbar::present_button(store)}
        </div>
    };
    stage_pane::stage_pane(store, bar, drawer::drawer(store))
}

#[derive(Properties, PartialEq)]
struct HeadingProps {
    text: AttrValue,
}

/// A page's heading. It takes the focus when the page turns, so that a keyboard and a screen reader start there.
#[component]
fn Heading(HeadingProps { text }: &HeadingProps) -> Html {
    let node = use_node_ref();
    let heading = node.clone();
    use_effect_with(text.clone(), move |_| drop(heading.cast::<web_sys::HtmlElement>().map(|heading| heading.focus())));
    html! { <h2 ref={node} tabindex="-1">{text}</h2> }
}

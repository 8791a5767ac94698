//! The Compare tab: the rules on one side, and one question about them on the other.

pub mod blocks;
pub mod board;
pub mod controls;

mod table;

use super::inputs;
use crate::browser::files::Purpose;
use crate::state::{Action, Store};
use crate::widgets::controls::toggle;
use crate::widgets::menu::{Menu, heading, item};
use crate::worker::protocol::{Findings, Question};
use acscope_compare::choices::PART;
use acscope_compare::{Choices, Part, Sweep, export};
use board::{Board, board};
use yew::prelude::*;

const PARTS: [(Part, &str); 7] = [
    (Part::Fit, "Fit a budget"),
    (Part::Designs, "All designs"),
    (Part::Sweep(Sweep::SplitAc), "Sweeps"),
    (Part::Costliest, "Costliest"),
    (Part::Sensor, "As a sensor"),
    (Part::Change, "What to change"),
    (Part::Papers, "The papers"),
];

fn part_button(store: &Store, part: Part, label: &str, on: bool) -> Html {
    toggle(label, on, store.does(Action::set(&PART.parameter(), part.id())))
}

fn navigation(store: &Store, shown: Part) -> Html {
    let is_shown = |part| part == shown || matches!((part, shown), (Part::Sweep(_), Part::Sweep(_)));
    let saves = export::FORMATS.map(|format| {
        item(&format.to_uppercase(), store.does(Action::Ask(Question::Export { format: format.into(), dark: false })))
    });
    html! {
        <>
            <nav aria-label="Questions">{for PARTS.map(|(part, label)| part_button(store, part, label, is_shown(part)))}</nav>
            <Menu label="Report">{heading("Save all answers as")}{for saves}</Menu>
        </>
    }
}

pub fn compare(store: &Store) -> Html {
    let choices = Choices::of_link(&store.work.showing.choices, &store.work.showing.settings);
    let part = choices.part();
    let found = match store.results.findings.as_deref() {
        Some(Findings::Compare(found)) => Some(found),
        _ => None,
    };
    let controls = html! {
        <>
            {controls::of_part(store, part, &choices)}
            if !store.own {
                <p class="invitation">
                    {"To ask about your own rules, paste them, drop them here or"}
                    {inputs::picker(store, "open rule files", "compare-file", Purpose::Keywords)}
                </p>
            }
        </>
    };
    let navigation = navigation(store, part);
    html! {
        <>
            <div class="column inputs compared">
                {inputs::keywords(store, Html::default())}
                {controls::filters(store, found.and_then(|found| found.as_ref().ok()))}
                {controls::settings(store, part)}
            </div>
            {board(store, Board { name: "Compare", navigation, part: part.id(), title: part.title(), controls, found, more: Html::default() })}
        </>
    }
}

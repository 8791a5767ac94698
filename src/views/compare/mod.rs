//! The Compare tab: the rules on one side, and one question about them on the other.

mod blocks;
mod controls;
mod table;

use super::inputs::{self, refusal};
use crate::browser::files::Purpose;
use crate::state::{Action, Store};
use crate::widgets::controls::toggle;
use crate::widgets::menu::{Menu, heading, item};
use crate::worker::protocol::{Findings, Question};
use acscope_compare::choices::PART;
use acscope_compare::{Choices, Part, Sweep, export};
use acscope_figures::words::capitalised;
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
        <div class="parts">
            <nav aria-label="Questions">{for PARTS.map(|(part, label)| part_button(store, part, label, is_shown(part)))}</nav>
            <Menu label="Report">{heading("Save all answers as")}{for saves}</Menu>
        </div>
    }
}

pub fn compare(store: &Store) -> Html {
    let choices = Choices::of_link(&store.work.showing.choices, &store.work.showing.settings);
    let part = choices.part();
    let found = store.results.findings.as_deref().map(|Findings::Compare(found)| found);
    let section = found.and_then(|found| found.as_ref().ok());
    let body = match (&store.results.keywords, found) {
        (Err(cause), _) | (_, Some(Err(cause))) => refusal(cause),
        (_, Some(Ok(section))) if section.id == part.id() => blocks::section(store, section),
        _ => Html::default(),
    };
    let stale = store.results.findings_serial != store.serial && store.results.keywords.is_ok();
    html! {
        <>
            <div class="column inputs compared">
                {inputs::keywords(store, Html::default())}
                {controls::filters(store, section)}
                {controls::settings(store, part)}
            </div>
            <section class="panel compare" aria-label="Compare">
                {navigation(store, part)}
                <div class="answer" key={part.id()} data-testid="answer" role="group" aria-label={part.title()} tabindex="0">
                    <div class="title">
                        <h2>{part.title()}</h2>
                        <span class="remark" data-testid="scope">{section.map(|section| capitalised(&section.scope))}</span>
                    </div>
                    {controls::of_part(store, part, &choices)}
                    if !store.own {
                        <p class="invitation">
                            {"To ask about your own rules, paste them, drop them here or"}
                            {inputs::picker(store, "open rule files", "compare-file", Purpose::Keywords)}
                        </p>
                    }
                    if let Some(reason) = &store.halted {
                        <p class="problem warning" role="alert">{reason}{" "}<button class="link" onclick={store.does(Action::Resume)}>{"Go on"}</button></p>
                    }
                    <div class={classes!("findings", part.id(), stale.then_some("stale"))}>{body}</div>
                </div>
            </section>
        </>
    }
}

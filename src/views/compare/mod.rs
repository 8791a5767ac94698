//! The Compare tab: the rules on one side, and one question about them on the other.

pub mod blocks;
pub mod controls;
mod experiment;
pub mod panel;

pub mod sensor;
mod table;

use super::inputs;
use crate::browser::uploads::Purpose;
use crate::state::Store;
use crate::state::change::Change;
use crate::state::compare::Part;
use crate::widgets::controls::toggle;
use crate::widgets::menu::{Menu, heading, item};
use crate::worker::protocol::{Command, ReportFormat};
use acscope_compare::Question;
use panel::SectionPanel;
use yew::prelude::*;

fn part_button(store: &Store, part: Part, label: &str, on: bool) -> Html {
    toggle(label, on, store.sends(Change::ComparePart(part)))
}

fn label(part: Part) -> &'static str {
    match part {
        _ if part.is_sweep() => "Sweeps",
        Part::Other(Question::Costliest) => "Costliest",
        Part::Other(Question::Sensor) => "As a sensor",
        Part::Other(Question::Groups) => "Your grouping",
        Part::Other(Question::Papers | Question::Blocks) => "The papers",
        _ => part.title(),
    }
}

fn navigation(store: &Store, shown: Part) -> Html {
    // The sweeps share one button.
    let mut parts: Vec<Part> = Part::all().collect();
    parts.dedup_by_key(|part| label(*part));
    let buttons = parts.into_iter().map(|part| part_button(store, part, label(part), label(part) == label(shown)));
    let saves = ReportFormat::all()
        .map(|format| item(&format.extension().to_ascii_uppercase(), store.sends(Command::Report(format))));
    html! {
        <>
            <nav aria-label="Questions">{for buttons}</nav>
            <Menu label="Report">{heading("Save all answers as")}{for saves}</Menu>
        </>
    }
}

pub fn compare(store: &Store) -> Html {
    let part = store.work().compare.part;
    let section = store.results.comparison.as_ref();
    let controls = html! {
        <>
            {controls::of_part(store, part)}
            if !store.document.own {
                <p class="invitation">
                    {"To ask about your own rules, paste them, drop them here or"}
                    {inputs::picker(store, "open rule files", "compare-file", Purpose::Rules)}
                </p>
            }
        </>
    };
    let navigation = navigation(store, part);
    let panel = SectionPanel {
        name: "Compare",
        navigation,
        part: part.id(),
        title: part.title(),
        controls,
        section,
        more: Html::default(),
    };
    html! {
        <>
            <div class="column inputs compared">
                {inputs::rules(store, Html::default())}
                {controls::filters(store, section.and_then(|section| section.as_deref().ok()))}
                {controls::settings(store, part)}
            </div>
            {panel.view(store)}
        </>
    }
}

//! The Review tab: what is badly written in the rules, and what a change to them costs.

use super::alerts::{Parts, has_rules, invitation, parts, sensor_choices, text_field};
use super::compare::panel::SectionPanel;
use super::inputs::{self, attachment, picker};
use crate::browser::uploads::{Purpose, snapshot};
use crate::state::form::RuleField;
use crate::state::{InputAction, Store};
use crate::widgets::menu::{Menu, heading, item};
use crate::worker::protocol::{Command, ReviewFormat};
use yew::prelude::*;

const PARTS: &Parts = &[["lint", "Lint", "What is badly written"], ["diff", "Diff", "What a change costs"]];
const FORMATS: [(&str, ReviewFormat); 3] =
    [("Markdown", ReviewFormat::Markdown), ("SARIF", ReviewFormat::Sarif), ("JSON", ReviewFormat::Json)];

/// Where the two sides and the traffic are dropped.
fn sides(store: &Store) -> Html {
    let setup = store.setup();
    let rules = setup.rules.clone();
    let keep = store.maps(move |_: MouseEvent| InputAction::OpenOldRules(snapshot(&rules)));
    let summary = store
        .results
        .rules
        .as_ref()
        .ok()
        .filter(|_| has_rules(store))
        .map(|report| acscope_engines::print::counted(report.rules, "rule"));
    html! {
        <div class={classes!("sides", setup.old_rules.is_empty().then_some("empty"))}>
            <div class="old-rules" data-testid="old-rules">
                <b>{"Before"}</b>
                if let Some(files) = attachment(&setup.old_rules, store.sends(InputAction::OpenOldRules(Vec::new()))) {
                    {files}
                } else {
                    <span>{"Drop the old rules here: files, a folder or an archive."}</span>
                    {picker(store, "Open", "old-rules-file", Purpose::OldRules)}
                    if summary.is_some() { <button data-testid="keep-rules" onclick={keep}>{"Use the present rules, and edit them"}</button> }
                }
            </div>
            <div data-testid="new-rules">
                <b>{"After"}</b>
                <span>{summary.map_or("Drop the new rules here.".into(), |rules| format!("The {rules} under Keywords."))}</span>
                {picker(store, "Open", "new-rules-file", Purpose::Rules)}
            </div>
            <div class="text-input">
                <b>{"Traffic"}</b>
                if let Some(files) = attachment(&setup.text.files, store.sends(InputAction::OpenTextFiles(Vec::new()))) {
                    {files}
                } else {
                    <span>{"A capture adds wake-ups and alerts."}</span>
                    {picker(store, "Open", "text-file", Purpose::Text)}
                }
            </div>
        </div>
    }
}

pub fn review(store: &Store) -> Html {
    let ([part, _, title], buttons) = parts(store, PARTS, RuleField::ReviewPart);
    let saves = FORMATS.map(|(label, format)| item(label, store.sends(Command::Review(format))));
    let navigation = html! { <>{buttons}<Menu label="Save">{heading("Save this as")}{for saves}</Menu></> };
    let is_ready = has_rules(store) && (part == "lint" || !store.setup().old_rules.is_empty());
    let about = "Lint finds what a sensor refuses, and what makes rules slow or useless. Diff tells what a change to them costs, rule by rule.";
    let help = "CODE for all rules or CODE@GID:SID for one, with spaces between.";
    let controls = html! {
        <>
            if part == "diff" { {sides(store)} } else if !is_ready { {invitation(store, about, "tab=review")} }
            if is_ready {
                <div class="choices">
                    <div class="whole-line">{text_field(store, RuleField::Silenced, ["Silenced", help], "no code".into())}</div>
                    {sensor_choices(store)}
                </div>
            }
        </>
    };
    let section = store.results.review.as_ref().filter(|_| is_ready);
    let panel = SectionPanel { name: "Review", navigation, part, title, controls, section, more: Html::default() };
    html! { <><div class="column inputs compared of-rules">{inputs::rules(store, Html::default())}</div>{panel.view(store)}</> }
}

//! The Alerts tab: rules and traffic on one side, and on the other which rules fire, and why.

use super::compare::panel::SectionPanel;
use super::compare::{blocks, sensor};
use super::{inputs, text_input};
use crate::browser::uploads::Purpose;
use crate::state::change::SetupChange;
use crate::state::form::RuleField;
use crate::state::link::Link;
use crate::state::work::Document;
use crate::state::{Action, InputAction, Store};
use crate::widgets::controls::{field, toggle, value_of};
use crate::widgets::transport::{Timeline, transport};
use crate::worker::protocol::Command;
use yew::prelude::*;

/// Each part's id, its button and its heading.
pub type Parts = [[&'static str; 3]];

const PARTS: &Parts = &[
    ["funnel", "Funnel", "From match to alert"],
    ["explain", "Explain a rule", "Why a rule fires, or not"],
    ["waste", "Wasted wake-ups", "Wasted wake-ups"],
];

/// The part that a field names, and buttons for all.
pub fn parts(store: &Store, parts: &Parts, field: RuleField) -> ([&'static str; 3], Html) {
    let shown = *parts.iter().find(|part| part[0] == store.setup().rule_form.get(field)).unwrap_or(&parts[0]);
    let buttons = parts
        .iter()
        .map(|part| toggle(part[1], *part == shown, store.sends(SetupChange::RuleField(field, part[0].into()))));
    (shown, html! { <nav aria-label="Questions">{for buttons}</nav> })
}

pub fn text_field(store: &Store, which: RuleField, [label, help]: [&str; 2], placeholder: String) -> Html {
    let oninput = store.maps(move |event: InputEvent| SetupChange::RuleField(which, value_of(&event)));
    let value = store.setup().rule_form.get(which).to_string();
    field(
        label,
        help,
        html! { <input type="text" data-testid={which.name()} {value} {placeholder} autocomplete="off" spellcheck="false" {oninput} /> },
    )
}

pub fn has_rules(store: &Store) -> bool {
    store
        .results
        .rules
        .as_ref()
        .is_ok_and(|report| report.rules > 0 || report.files.iter().any(|file| file.unreadable_rules > 0))
}

/// What a tab on rules says to someone who has none. `fragment` is where the example opens.
pub fn invitation(store: &Store, about: &'static str, fragment: &str) -> Html {
    let mut work = Link::parse(fragment).work();
    work.setup.rules.typed = String::from(include_str!("../../static/examples/alerts.rules")).into();
    let open = InputAction::Open(Box::new(Document { id: String::new(), revision: String::new(), own: false, work }));
    html! {
        <div class="welcome-rules">
            <p>{about}</p>
            <p>{"That needs Snort or Suricata rules. Paste some under Keywords, or:"}</p>
            <div class="buttons">
                <button class="primary" data-testid="rules-example" onclick={store.sends(open)}>{"Try an example"}</button>
                {inputs::picker(store, "Open rule files", "rules-file", Purpose::Rules)}
            </div>
        </div>
    }
}

/// The sensor and its variables, folded away.
pub fn sensor_choices(store: &Store) -> Html {
    html! {
        <details class="whole-line">
            <summary>{"Sensor and variables"}</summary>
            <div class="choices">
                {sensor::dialect_field(store)}
                {inputs::picker(store, "Add its configuration file", "sensor-configuration", Purpose::MoreRules)}
                <div class="whole-line">{sensor::variables_field(store, "HOME_NET=10.0.0.0/8; stream.midstream=true")}</div>
            </div>
        </details>
    }
}

/// The verdict, this step's sentence and the transport.
fn stepping(store: &Store) -> Option<Html> {
    let (verdict, frame) = (store.results.rule_verdict.as_ref()?, store.results.frame()?);
    let (state, sign) =
        verdict.fires.map_or(("undecided", "?"), |fires| if fires { ("fires", "!") } else { ("silent", "✕") });
    let timeline =
        Timeline { step: frame.step, steps: frame.steps, marks: None, playing: store.playing, speed: store.speed };
    Some(html! {
        <div class="stepping">
            if !store.awaits_answer() {
                <p class="rule-verdict" data-testid="rule-verdict" data-verdict={state} role="status"><span aria-hidden="true">{sign}</span>{&verdict.headline}</p>
                {transport(&timeline, &store.maps(Action::Transport))}
            }
            <div class="narration" data-testid="narration" aria-live="polite"><p>{&frame.says}</p></div>
        </div>
    })
}

fn controls(store: &Store, part: &str) -> Html {
    if !has_rules(store) {
        let about = "In a sensor a match is not an alert: a fast pattern only wakes a rule, and then the rule is checked. This tab does both, and tells why each rule fires or not.";
        return invitation(store, about, "tab=alerts&alerts.traffic=example&text=");
    }
    let verdict = store.results.rule_verdict.as_ref();
    let is_example = store.setup().rule_form.get(RuleField::Traffic) == RuleField::EXAMPLE;
    html! {
        <>
            <div class="choices">
                if part == "explain" {
                    {text_field(store, RuleField::Rule, ["Rule", "Its gid:sid, or its sid."], verdict.map(|one| one.rule.clone()).unwrap_or_default())}
                    if is_example || store.results.is_capture() {
                        {text_field(store, RuleField::Packet, ["Packet", "Its number in the capture."], verdict.map(|one| one.packet.to_string()).unwrap_or_default())}
                    }
                }
                {sensor_choices(store)}
            </div>
            if is_example {
                <p class="remark example-traffic">
                    {"The traffic is an example capture, until you type a text or open a capture. "}
                    <button class="link" onclick={store.sends(Command::ExampleCapture)}>{"Save it"}</button>
                </p>
            }
            if part == "explain" { {stepping(store)} }
        </>
    }
}

pub fn alerts(store: &Store) -> Html {
    let ([part, _, title], navigation) = parts(store, PARTS, RuleField::AlertsPart);
    let section = store.results.review.as_ref().filter(|_| has_rules(store));
    let panel = SectionPanel {
        name: "Alerts",
        navigation,
        part,
        title,
        controls: controls(store, part),
        section,
        more: Html::default(),
    };
    html! {
        <>
            <div class="column inputs compared of-rules">{inputs::rules(store, Html::default())}{text_input::text(store)}</div>
            {panel.view(store)}
        </>
    }
}

/// In the stage's place. While a question is open, what would answer it is hidden.
pub fn in_lesson(store: &Store) -> Html {
    let ([part, _, title], _) = parts(store, PARTS, RuleField::AlertsPart);
    let section =
        store.results.review.as_ref().and_then(|section| section.as_ref().ok()).filter(|section| section.id == part);
    html! {
        <section class={classes!("panel", "compare", store.awaits_answer().then_some("unanswered"))} aria-label="Alerts">
            <div class="answer" data-testid="lesson-alerts" role="group" aria-label={title} tabindex="0">
                <div class="title">
                    <h2>{title}</h2>
                    <button class="quiet" disabled={store.awaits_answer()} title="Open these rules in the Alerts tab" onclick={store.sends(InputAction::Explore)}>{"Explore"}</button>
                </div>
                if part == "explain" { {stepping(store)} }
                <div class={classes!("findings", part)}>{section.map(|section| blocks::section(store, section))}</div>
            </div>
        </section>
    }
}

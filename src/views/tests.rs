//! Each view's words and controls, in a few states. `INSTA_UPDATE=always cargo test` rewrites the snapshots.

use super::{alerts, compare, explorer, header, inputs, learn, race, review, status, text_input};
use crate::harness::{Harness, rule};
use crate::state::{Action, InputAction, Panel, Store};
use crate::worker::protocol::{Command, ListKind, Sort};
use std::rc::Rc;
use yew::ServerRenderer;
use yew::prelude::*;

/// Attributes that say what state a control is in.
const STATES: [&str; 5] = ["aria-pressed=\"true\"", "aria-current", "disabled", "checked", "role=\"alert\""];
const BLOCKS: [&str; 12] = ["div", "section", "p", "li", "tr", "h1", "h2", "h3", "label", "nav", "form", "summary"];

#[derive(Properties, PartialEq)]
struct Props {
    view: Html,
}

#[component]
fn Root(Props { view }: &Props) -> Html {
    view.clone()
}

/// The text of some HTML, a line for each block, with its controls in brackets and without its pictures.
fn outline(html: &str) -> String {
    let mut text = String::new();
    let mut pictures = 0;
    for (tag, after) in html.split('<').filter_map(|piece| piece.split_once('>')) {
        let name = tag.split(' ').next().unwrap_or_default();
        let attribute = |name: &str| Some(tag.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0);
        pictures += i32::from(name == "svg") - i32::from(name == "/svg");
        match name {
            _ if pictures > 0 => continue,
            "button" | "select" | "input" | "textarea" => {
                let states = STATES.iter().filter(|state| tag.contains(*state)).map(|state| format!("({state}) "));
                let label = attribute("aria-label").filter(|_| attribute("class") != Some("hotspot"));
                text += &format!(" [{}{} ", states.collect::<String>(), label.unwrap_or_default());
                text += if name == "input" { "] " } else { "" };
            }
            "/button" | "/select" | "/textarea" => text += "] ",
            "option" | "td" | "th" => text += " | ",
            _ if BLOCKS.contains(&name.trim_start_matches('/')) => text += "\n",
            _ => text += " ",
        }
        text += after;
    }
    let lines = text
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ").replace("[ ", "[").replace(" ]", "]"));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// A view of the page that a link opens, once `act` is done with it.
fn render(link: &'static str, act: fn(&mut Harness), view: fn(&Store) -> Html) -> String {
    let renderer = ServerRenderer::<Root>::with_props(move || {
        let mut page = Harness::open(link);
        act(&mut page);
        Props { view: view(&Store { app: Rc::new(page.app), dispatch: Callback::noop() }) }
    });
    outline(&futures::executor::block_on(renderer.hydratable(false).render()))
}

macro_rules! snapshots {
    ($($name:ident: $view:expr, $link:literal $(, $act:expr)?;)+) => {$(
        #[test]
        fn $name() {
            let acts: &[fn(&mut Harness)] = &[$($act,)? |_| {}];
            let outline = render($link, acts[0], $view);
            insta::assert_snapshot!(outline);
        }
    )+};
}

fn rules_panel(store: &Store) -> Html {
    inputs::rules(store, Html::default())
}

fn stage(store: &Store) -> Html {
    explorer::stage_pane::stage_pane(store, explorer::toolbar::toolbar(store), Html::default())
}

fn messages(store: &Store) -> Html {
    status::status(store, false)
}

fn faulty_rules(page: &mut Harness) {
    page.drop_rules("local.rules", &(rule(1, "she", "") + &rule(2, "|4g|", "") + &rule(3, "<b>", "")));
}

snapshots! {
    header_on_a_hardware_design: header::header, "design=p-ac";
    header_on_a_tab_without_a_stage: header::header, "tab=compare";
    rules_with_a_fault_and_filters: rules_panel, "rules.off=1&rules.cap=2&nocase=1", faulty_rules;
    rules_that_are_empty: rules_panel, "keywords=";
    rules_with_another_reading: rules_panel, "keywords=2%0Ahe%0Ashe";
    welcome_on_a_first_visit: status::welcome, "";
    text_that_is_not_hex: text_input::text, "text=4g&text-format=hex";
    explorer_at_first: explorer::explorer, "";
    stage_of_a_broken_design: stage, "step=end", |page| page.send(Action::BreakIt);
    stage_with_a_prediction: stage, "step=4&view.predict=on";
    stage_after_cancel: stage, "", |page| page.send(Action::Cancel);
    drawer_of_keywords: explorer::drawer::drawer, "", |page| {
        page.send(Action::Drawer(Some(ListKind::Keywords { search: "he".into(), sort: Sort::Longest }.into())));
    };
    drawer_of_options: explorer::drawer::drawer, "", |page| {
        faulty_rules(page);
        page.send(Action::Toggle(Panel::Files));
    };
    compare_with_a_bad_budget: compare::compare, "tab=compare&compare.ram=lots";
    compare_without_keywords: compare::compare, "tab=compare&compare.part=cap&keywords=";
    alerts_without_rules: alerts::alerts, "tab=alerts";
    alerts_of_a_rule_that_is_not_there: alerts::alerts, "tab=alerts&alerts.part=explain&alerts.rule=9", faulty_rules;
    review_of_faulty_rules: review::review, "tab=review", faulty_rules;
    race_with_a_bad_lap: race::race, "tab=race&race.lap=0";
    race_without_keywords: race::race, "tab=race&race.part=chip&keywords=";
    learn_with_an_unknown_lesson: learn::learn, "tab=learn&learn.lesson=nope";
    lesson_before_its_answer: learn::learn, "tab=learn&learn.lesson=trie&learn.page=2";
    exercise_when_marked: learn::learn, "tab=learn&learn.exercise=bits&learn.a1=5&learn.marked=1";
    homework_being_set: learn::learn, "tab=learn&learn.open=setting&learn.homework.kinds=bits%20vectors\
        &learn.homework.keywords=he%20she&learn.homework.seed=1&learn.homework.version=1";
    homework_with_a_link_cut_short: learn::learn, "tab=learn&learn.open=homework&learn.homework.kinds=bits";
    check_with_a_finding: learn::learn, "tab=learn&learn.open=check&learn.pasted=she%201%204", |page| {
        page.send(Command::Check(page.app.work().check.clone()));
    };
    messages_of_a_damaged_link: messages, "step=x";
    messages_with_undo: messages, "", |page| {
        page.type_rules("mine");
        page.send(InputAction::RemoveRuleFiles);
    };
}

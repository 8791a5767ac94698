//! The panel of keywords or rules, with how they were read.

use super::margins;
use super::rule_choices::rule_choices;
use crate::browser::uploads::{self, Purpose};
use crate::state::change::SetupChange;
use crate::state::setup::{TYPED, Upload};
use crate::state::{Action, InputAction, Panel, Store};
use crate::widgets::controls::{file_button, icon_button};
use crate::widgets::editor::Editor;
use crate::widgets::icon;
use crate::worker::protocol::RulesReport;
use acscope_engines::print::{byte_size, counted};
use acscope_figures::words::capitalised;
use acscope_input::{Diagnostic, Severity};
use std::fmt::Display;
use yew::prelude::*;

/// Diagnostics under the editor; the Options drawer has the rest.
const FIRST_DIAGNOSTICS: usize = 3;

pub fn picker(store: &Store, label: &str, id: &'static str, purpose: Purpose) -> Html {
    let dispatch = store.dispatch.clone();
    let onpick = Callback::from(move |list| uploads::take(uploads::uploads(list), purpose, dispatch.clone()));
    file_button(label, id, true, onpick)
}

pub fn error(cause: &impl Display) -> Html {
    let cause = cause.to_string();
    html! { <p class="problem error" role="alert">{capitalised(&cause)}{if cause.ends_with('.') { "" } else { "." }}</p> }
}

pub fn diagnostic(store: &Store, diagnostic: &Diagnostic) -> Html {
    let class = classes!("problem", if diagnostic.severity == Severity::Error { "error" } else { "warning" });
    html! {
        <p {class} data-testid="diagnostic">
            if diagnostic.file == store.setup().rules.name {
                <button class="link" onclick={store.sends(Action::ShowLine(diagnostic.line))}>{"Line "}{diagnostic.line}</button>
            } else {
                <b>{format!("{}, line {}", diagnostic.file, diagnostic.line)}</b>
            }
            {": "}{&diagnostic.message}
        </p>
    }
}

/// A button for each other way in which a file may be meant.
fn alternatives(store: &Store, report: &RulesReport) -> Html {
    let Some(file) = report.files.iter().find(|file| !file.alternatives.is_empty()) else { return Html::default() };
    let buttons = file.alternatives.iter().map(|other| {
        let changes = [SetupChange::Format(Some(other.format)), SetupChange::Column(other.column.clone())];
        let onclick = store.sends(Action::Changes(changes.map(Into::into).into()));
        html! { <button {onclick}>{&other.label}</button> }
    });
    html! { <div class="alternatives" data-testid="alternatives" role="group" aria-label="Other ways to read it">{for buttons}</div> }
}

pub fn attachment(files: &[Upload], remove: Callback<MouseEvent>) -> Option<Html> {
    let name = if files.len() > 1 { counted(files.len(), "file") } else { files.first()?.name.clone() };
    let size: f64 = files.iter().map(|file| file.blob.size()).sum();
    Some(html! {
        <div class="attachment">
            <span title={name.clone()}>{name}</span><small>{byte_size(size as u64)}</small>
            {icon_button(icon::CLOSE, "Remove", remove)}
        </div>
    })
}

fn rules_report(store: &Store, report: &RulesReport) -> Html {
    let those = |errors: bool| report.diagnostics.iter().filter(move |one| (one.severity == Severity::Error) == errors);
    let first: Vec<&Diagnostic> = those(true).chain(those(false)).take(FIRST_DIAGNOSTICS).collect();
    let more = report.diagnostic_count.saturating_sub(FIRST_DIAGNOSTICS);
    let name = &store.setup().rules.name;
    let summary = if name == TYPED { capitalised(&report.summary) } else { format!("{name}, {}", report.summary) };
    html! {
        <>
            <p class="remark" data-testid="keywords-summary">{summary}</p>
            if !first.is_empty() {
                <div class="problems" tabindex="0" role="group" aria-label="Messages about the keywords">
                    {for first.iter().map(|one| diagnostic(store, one))}
                    if more > 0 { <button class="link" onclick={store.sends(Action::Toggle(Panel::Files))}>{counted(more, "more message")}</button> }
                </div>
            }
            {alternatives(store, report)}
        </>
    }
}

/// `buttons` are further ones for its heading.
pub fn rules(store: &Store, buttons: Html) -> Html {
    let input = &store.setup().rules;
    let files = attachment(&input.files, store.sends(InputAction::RemoveRuleFiles));
    let placeholder =
        if files.is_some() { "Add keywords or rules to these" } else { "One keyword a line, or Snort rules" };
    let onedit = store.maps(|(text, extent)| InputAction::EditRules(text, extent));
    let label = if store.is_open(Panel::WideEditor) { "Narrow the editor" } else { "Widen the editor" };
    let widen = html! { <span class="desk">{icon_button(icon::WIDEN, label, store.sends(Action::Toggle(Panel::WideEditor)))}</span> };
    html! {
        <section class="panel keyword-input">
            <div class="title"><h2>{"Keywords"}</h2>{buttons}{picker(store, "Open", "keywords-file", Purpose::Rules)}{widen}</div>
            {files}
            <Editor id="keywords" label="Keywords or rules" {placeholder} text={&input.typed} code={margins::code(store)} wanted_line={store.wanted_line} {onedit} />
            {store.results.rules.as_ref().map_or_else(error, |report| rules_report(store, report))}
            if store.is_open(Panel::Explanations) { <p class="remark explanation">{"+3 beside a line: it adds 3 states to the trie of the lines above."}</p> }
            {rule_choices(store)}
        </section>
    }
}

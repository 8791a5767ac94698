//! The two inputs, with how they were read.

use crate::browser::files::{self, Purpose};
use crate::state::{Action, Panel, Store};
use crate::widgets::controls::{file_button, icon_button, select};
use crate::widgets::editor::Editor;
use crate::widgets::icon;
use crate::worker::protocol::{KeywordReport, Question};
use acscope_engines::print::{byte_size, counted};
use acscope_figures::words::capitalised;
use acscope_input::text::TextFormat;
use acscope_input::{Diagnostic, Severity};
use yew::prelude::*;

/// Diagnostics under the editor; the Files drawer has the rest.
const FIRST_DIAGNOSTICS: usize = 3;

pub fn picker(store: &Store, label: &str, id: &'static str, purpose: Purpose) -> Html {
    let dispatch = store.dispatch.clone();
    let onpick = Callback::from(move |list| files::take(files::uploads(list), purpose, dispatch.clone()));
    file_button(label, id, purpose != Purpose::Text, onpick)
}

pub fn refusal(cause: &str) -> Html {
    html! { <p class="problem error" role="alert">{capitalised(cause)}{if cause.ends_with('.') { "" } else { "." }}</p> }
}

pub fn diagnostic(store: &Store, diagnostic: &Diagnostic) -> Html {
    let class = classes!("problem", if diagnostic.severity == Severity::Error { "error" } else { "warning" });
    let place = match diagnostic.file == store.work.keywords.name {
        true => {
            html! { <button class="link" onclick={store.does(Action::ShowLine(diagnostic.line))}>{"Line "}{diagnostic.line}</button> }
        }
        false => html! { <b>{format!("{}, line {}", diagnostic.file, diagnostic.line)}</b> },
    };
    html! { <p {class} data-testid="diagnostic">{place}{": "}{&diagnostic.message}</p> }
}

fn attachment(name: String, size: f64, remove: Callback<MouseEvent>) -> Html {
    html! {
        <div class="attachment">
            <span title={name.clone()}>{name}</span><small>{byte_size(size as u64)}</small>
            {icon_button(icon::CLOSE, "Remove", remove)}
        </div>
    }
}

fn keyword_report(store: &Store, report: &KeywordReport) -> Html {
    let mut first: Vec<&Diagnostic> = report.diagnostics.iter().collect();
    first.sort_by_key(|one| one.severity != Severity::Error);
    let more = report.diagnostic_count.saturating_sub(FIRST_DIAGNOSTICS);
    let open = store.does(Action::Toggle(Panel::Files));
    html! {
        <>
            <p class="remark" data-testid="keywords-summary">{capitalised(&report.summary)}</p>
            if !first.is_empty() {
                <div class="problems">
                    {for first.iter().take(FIRST_DIAGNOSTICS).map(|one| diagnostic(store, one))}
                    if more > 0 { <button class="link" onclick={open}>{counted(more, "more message")}</button> }
                </div>
            }
        </>
    }
}

/// `actions` are further buttons for its heading.
pub fn keywords(store: &Store, actions: Html) -> Html {
    let input = &store.work.keywords;
    let files = input.files.first().map(|first| {
        let name = if input.files.len() == 1 { first.name.clone() } else { counted(input.files.len(), "file") };
        attachment(name, input.files.iter().map(|file| file.blob.size()).sum(), store.does(Action::RemoveKeywordFiles))
    });
    let placeholder =
        if files.is_some() { "Add keywords or rules to these" } else { "One keyword a line, or Snort rules" };
    let onedit = store.dispatch.reform(|(text, replaced)| Action::TypeKeywords { text, replaced });
    html! {
        <section class="panel keyword-input">
            <div class="title"><h2>{"Keywords"}</h2>{actions}{picker(store, "Open", "keywords-file", Purpose::Keywords)}</div>
            {files}
            <Editor id="keywords" label="Keywords or rules" {placeholder} text={&input.typed} wraps=false wanted_line={store.wanted_line} {onedit} />
            {store.results.keywords.as_ref().map_or_else(|cause| refusal(cause), |report| keyword_report(store, report))}
        </section>
    }
}

pub fn text(store: &Store) -> Html {
    let input = &store.work.text;
    let file = input
        .file
        .as_ref()
        .map(|file| attachment(file.name.clone(), file.blob.size(), store.does(Action::TextFile(None))));
    let placeholder = if file.is_some() { "Type here to replace the file" } else { "Text, |hex| or a hex dump" };
    let formats =
        [("", "detect")].into_iter().chain(TextFormat::ALL.iter().map(|format| (format.name(), format.name())));
    let onedit = store.dispatch.reform(|(text, replaced)| Action::TypeText { text, replaced });
    html! {
        <section class="panel text-input">
            <div class="title">
                <h2>{"Text"}</h2>
                <button class="quiet" data-testid="sample" title="Make a text that holds some of the keywords"
                    onclick={store.does(Action::Ask(Question::Sample(store.serial)))}>{"Sample"}</button>
                {picker(store, "Open", "text-file", Purpose::Text)}
            </div>
            {file}
            <Editor id="text" label="Text to scan" {placeholder} text={&input.typed} wraps=true {onedit} />
            <div class="reading">
                {store.results.text.as_ref().map_or_else(|cause| refusal(cause), |report| html! {
                    <p class="remark" data-testid="text-summary">{capitalised(&report.summary)}</p>
                })}
                {select("Format of the text", formats, input.format.map_or("", TextFormat::name), store.sets("text-format"))}
            </div>
            <>for warning in store.results.text.iter().flat_map(|report| &report.warnings) { <p class="problem warning">{capitalised(warning)}</p> }</>
        </section>
    }
}

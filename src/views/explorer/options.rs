//! How the rules are read, their files, and every message about them.

use crate::state::Store;
use crate::state::change::SetupChange;
use crate::views::inputs::diagnostic;
use crate::widgets::controls::{checkbox, field, pick, pick_or_none, select};
use acscope_engines::print::counted;
use acscope_input::{Dialect, File, Format, Select};
use yew::prelude::*;

/// Files and diagnostics that are drawn.
const MOST_LISTED: usize = 300;

fn file(store: &Store, file: &File) -> Html {
    let name = file.name.clone();
    let off = store.setup().rules.options.files_off.clone();
    let is_on = !off.contains(&name);
    let onswitch = store.maps(move |on: bool| {
        let others = off.iter().filter(|&other| *other != name);
        SetupChange::FilesOff(others.chain((!on).then_some(&name)).cloned().collect())
    });
    let about = match file.dialect {
        _ if !file.on => "off".into(),
        Some(dialect) => format!("{}, {}", counted(file.rules, "rule"), dialect.label()),
        None => format!("{}, {}", counted(file.keywords, "keyword"), file.format.label()),
    };
    html! { <li>{checkbox(&file.name, is_on, onswitch)}<span class="remark">{about}</span></li> }
}

/// Which contents of each rule become keywords.
pub fn selection(store: &Store, label: &str) -> Html {
    let chosen = &store.setup().rules.options.select;
    let control = pick(
        label,
        Select::ALL.iter().copied(),
        |one| (one.name(), one.label()),
        chosen,
        store.maps(SetupChange::Select),
    );
    field(label, "Which contents of each rule become keywords.", control)
}

/// Which column of a table holds the keywords.
fn column(store: &Store) -> Option<Html> {
    let report = store.results.rules.as_ref().ok()?;
    let names = &report.files.iter().find(|file| !file.columns.is_empty())?.columns;
    let numbered = (1..).zip(names).map(|(number, name): (usize, _)| (number.to_string(), format!("{number}: {name}")));
    let [first, all] = [("", "detect"), ("all", "all")].map(|(value, label)| (value.to_string(), label.to_string()));
    let chosen = store.setup().rules.options.column.as_deref().unwrap_or_default();
    let onchange = store.maps(|column: String| SetupChange::Column((!column.is_empty()).then_some(column)));
    let control = select("Column", [first].into_iter().chain(numbered).chain([all]), chosen, onchange);
    Some(field("Column", "The column that holds the keywords.", control))
}

fn reading_options(store: &Store) -> Html {
    let options = &store.setup().rules.options;
    let formats = Format::ALL.iter().copied();
    let format = pick_or_none(
        "Read as",
        "detect",
        formats,
        |one| (one.name(), one.label()),
        options.format,
        store.maps(SetupChange::Format),
    );
    let dialects = Dialect::ALL.iter().copied();
    let dialect = pick_or_none(
        "Dialect",
        "detect",
        dialects,
        |one| (one.name(), one.label()),
        options.dialect,
        store.maps(SetupChange::Dialect),
    );
    html! {
        <div class="options">
            {field("Read as", "", format)}
            {column(store)}
            {selection(store, "Take")}
            {field("Dialect", "", dialect)}
            {checkbox("Ignore letter case", options.nocase, store.maps(SetupChange::IgnoreCase))}
            {checkbox("Include # rules", options.include_disabled, store.maps(SetupChange::IncludeDisabled))}
        </div>
    }
}

pub fn options(store: &Store) -> Html {
    let report = store.results.rules.clone().unwrap_or_default();
    let unlisted = report.diagnostic_count.saturating_sub(MOST_LISTED);
    html! {
        <div class="list">
            {reading_options(store)}
            <ul class="files">{for report.files.iter().take(MOST_LISTED).map(|one| file(store, one))}</ul>
            <div>{for report.diagnostics.iter().take(MOST_LISTED).map(|one| diagnostic(store, one))}</div>
            if unlisted > 0 { <p class="remark">{"And "}{counted(unlisted, "more message")}{"."}</p> }
        </div>
    }
}

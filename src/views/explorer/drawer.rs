//! The drawer under the stage: the engine's tables, the keyword list, or the files and how they are read.

use crate::browser::files::Purpose;
use crate::state::{Action, Panel, Store};
use crate::views::inputs::{diagnostic, picker};
use crate::widgets::controls::{checkbox, field, icon_button, select, toggle, value_of};
use crate::widgets::icon;
use crate::widgets::table::Table;
use crate::worker::protocol::{Query, Sort, Topic};
use acscope_engines::print::{counted, grouped};
use acscope_input::{Dialect, File, Format, Select};
use yew::prelude::*;

/// Files, diagnostics and names of memories that are drawn.
const MOST_LISTED: usize = 300;
const SORTS: &[(Sort, &str)] = &[
    (Sort::Appearance, "as they come"),
    (Sort::Bytes, "by bytes"),
    (Sort::Longest, "longest first"),
    (Sort::Shortest, "shortest first"),
    (Sort::MostRules, "most rules first"),
];

/// The buttons that open it from the keywords' panel.
pub fn keyword_buttons(store: &Store) -> Html {
    let listed = matches!(store.drawer.as_ref().map(|query| &query.topic), Some(Topic::Keywords { .. }));
    let list = (!listed).then(|| Topic::Keywords { search: String::new(), sort: Sort::default() }.into());
    html! {
        <>
            {toggle("List", listed, store.does(Action::Drawer(list)))}
            {toggle("Options", store.is_open(Panel::Files), store.does(Action::Toggle(Panel::Files)))}
        </>
    }
}

fn shows<Input>(store: &Store, topic: impl Fn(Input) -> Topic + 'static) -> Callback<Input> {
    store.dispatch.reform(move |input| Action::Drawer(Some(topic(input).into())))
}

fn keyword_controls(store: &Store, search: &str, sort: Sort) -> Html {
    let sorts = SORTS.iter().map(|(_, label)| (label, label));
    let sought = search.to_string();
    let sorted = shows(store, move |label: String| {
        let sort = SORTS.iter().find(|sort| sort.1 == label).map_or(sort, |sort| sort.0);
        Topic::Keywords { search: sought.clone(), sort }
    });
    let oninput = shows(store, move |event: InputEvent| Topic::Keywords { search: value_of(&event), sort });
    html! {
        <>
            <input type="search" data-testid="keyword-search" aria-label="Search the keywords" placeholder="Search bytes, message or sid"
                value={search.to_string()} {oninput} />
            {select("Order", sorts, SORTS.iter().find(|one| one.0 == sort).map_or("", |one| one.1), sorted)}
            <span class="remark">{counted(store.results.drawer.total, "keyword")}</span>
        </>
    }
}

/// The choice of a ledger line, and of one of its memories.
fn memory_controls(store: &Store, line: &str, index: usize) -> Html {
    let design = store.work.showing.design;
    let listing = &store.results.drawer;
    let ledger = store.results.ledgers.get(design.id).and_then(|ledger| ledger.as_ref().ok());
    let ledger = ledger.filter(|_| acscope_hardware::supports(design));
    let mut lines: Vec<&str> = ledger.iter().flat_map(|ledger| &ledger.tables).map(|table| &*table.name).collect();
    if !lines.contains(&line) {
        lines.insert(0, line);
    }
    let names = &listing.sheets;
    let name = line.to_string();
    let index = if index < names.len() { index } else { 0 };
    let last = names.len().saturating_sub(1);
    let chosen = shows(store, move |index: String| Topic::Memory {
        line: name.clone(),
        index: index.parse().unwrap_or(0).min(last),
    });
    html! {
        <>
            {select("Ledger line", lines.iter().map(|line| (line, line)), line, shows(store, |line| Topic::Memory { line, index: 0 }))}
            if names.len() > MOST_LISTED {
                <input type="number" aria-label="Memory" min="0" max={last.to_string()} value={index.to_string()}
                    onchange={chosen.reform(|event: Event| value_of(&event))} />
                <span class="remark">{format!("{} of {}:", names[index], grouped(names.len()))}</span>
            } else if !names.is_empty() {
                {select("Memory", names.iter().enumerate(), &index.to_string(), chosen)}
            }
            <span class="remark" data-testid="memory-size">{&listing.note}</span>
        </>
    }
}

fn file(store: &Store, file: &File) -> Html {
    let name = file.name.clone();
    let off = store.work.keywords.options.files_off.clone();
    let sets = store.sets("files-off");
    let on = !off.contains(&name);
    let switch = sets.reform(move |on: bool| {
        let others = off.iter().filter(|&other| *other != name).map(String::as_str);
        others.chain((!on).then_some(name.as_str())).collect::<Vec<_>>().join("\n")
    });
    let about = match file.dialect {
        _ if !file.on => "off".into(),
        Some(dialect) => format!("{}, {}", counted(file.rules, "rule"), dialect.label()),
        None => format!("{}, {}", counted(file.keywords, "keyword"), file.format.label()),
    };
    html! { <li>{checkbox(&file.name, on, switch)}<span class="remark">{about}</span></li> }
}

/// How the keywords are read.
pub fn reading_options(store: &Store) -> Html {
    let options = &store.work.keywords.options;
    let choice = |label: &str, name: &str, all: Vec<(&str, &str)>, value: &str| {
        field(label, "", select(label, all, value, store.sets(name)))
    };
    let formats = [("", "detect")].into_iter().chain(Format::ALL.iter().map(|one| (one.name(), one.label())));
    let dialects = [("", "detect")].into_iter().chain(Dialect::ALL.iter().map(|one| (one.name(), one.label())));
    let switch =
        |label: &str, name: &str, on: bool| checkbox(label, on, store.sets(name).reform(|on| u8::from(on).to_string()));
    html! {
        <div class="options">
            {choice("Read as", "format", formats.collect(), options.format.map_or("", Format::name))}
            {choice("Take", "select", Select::ALL.iter().map(|one| (one.name(), one.label())).collect(), options.select.name())}
            {choice("Dialect", "dialect", dialects.collect(), options.dialect.map_or("", Dialect::name))}
            {switch("Ignore letter case", "nocase", options.nocase)}
            {switch("Include # rules", "include-disabled", options.include_disabled)}
        </div>
    }
}

pub fn files(store: &Store) -> Html {
    let report = store.results.keywords.clone().unwrap_or_default();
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

pub fn drawer(store: &Store) -> Html {
    let listing = &store.results.drawer;
    let table = |query: &Query, label: &'static str, empty: &'static str| {
        let topic = query.topic.clone();
        let detailed = label == "Keywords";
        let onpage =
            store.dispatch.reform(move |page| Action::Drawer(Some(Query { topic: topic.clone(), page: Some(page) })));
        html! { <Table {listing} {label} {empty} {detailed} {onpage} /> }
    };
    let (title, controls, body) = match &store.drawer {
        Some(query @ Query { topic: Topic::Keywords { search, sort }, .. }) => {
            ("Keywords", keyword_controls(store, search, *sort), table(query, "Keywords", "No keyword fits."))
        }
        Some(query @ Query { topic: Topic::Sheet(index), .. }) => {
            let onchange = shows(store, |index: String| Topic::Sheet(index.parse().unwrap_or(0)));
            let sheets = select("Table", listing.sheets.iter().enumerate(), &index.to_string(), onchange);
            ("Tables", sheets, table(query, "Rows", "This table is empty."))
        }
        Some(query @ Query { topic: Topic::Memory { line, index }, .. }) => {
            ("Tables", memory_controls(store, line, *index), table(query, "Rows", "There are no such rows to show."))
        }
        _ if store.is_open(Panel::Files) => {
            ("Options and files", picker(store, "Add files", "more-files", Purpose::MoreKeywords), files(store))
        }
        _ => return Html::default(),
    };
    let is_memory = matches!(store.drawer, Some(Query { topic: Topic::Memory { .. }, .. }));
    html! {
        <section class={classes!("drawer", is_memory.then_some("rows"))} data-testid="drawer">
            <div class="title"><h2>{title}</h2>{controls}{icon_button(icon::CLOSE, "Close", store.does(Action::Drawer(None)))}</div>
            {body}
        </section>
    }
}

//! The drawer beside the stage: the engine's tables, the keyword list, or the files and how they are read.

use super::list::{List, on_target};
use super::options::options;
use crate::browser::uploads::Purpose;
use crate::state::{Action, Panel, Store};
use crate::views::inputs::picker;
use crate::widgets::controls::{icon_button, pick, select, toggle, value_of};
use crate::widgets::icon;
use crate::widgets::splitter::{Pane, Splitter};
use crate::worker::protocol::{ListKind, ListQuery, Listing, Sort};
use acscope_engines::print::{counted, grouped};
use acscope_figures::Phase;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

/// Memories that are offered by name; more are offered by number.
const MOST_NAMED: usize = 300;
const SORTS: [Sort; 5] = [Sort::Appearance, Sort::Bytes, Sort::Longest, Sort::Shortest, Sort::MostRules];

fn sort_label(sort: &Sort) -> (&str, &str) {
    let label = match sort {
        Sort::Appearance => "as they come",
        Sort::Bytes => "by bytes",
        Sort::Longest => "longest first",
        Sort::Shortest => "shortest first",
        Sort::MostRules => "most rules first",
    };
    (label, label)
}

fn all_keywords() -> ListQuery {
    ListKind::Keywords { search: String::new(), sort: Sort::default() }.into()
}

/// The buttons that open it from the keywords' panel.
pub fn keyword_buttons(store: &Store) -> Html {
    let kind = store.drawer.as_ref().map(|query| &query.kind);
    let is_listed = matches!(kind, Some(ListKind::Keywords { .. } | ListKind::Places(_)));
    html! {
        <>
            {toggle("List", is_listed, store.sends(Action::Drawer((!is_listed).then(all_keywords))))}
            {toggle("Options", store.is_open(Panel::Files), store.sends(Action::Toggle(Panel::Files)))}
        </>
    }
}

pub fn shows_tables(store: &Store) -> bool {
    matches!(store.drawer.as_ref().map(|query| &query.kind), Some(ListKind::Table(_) | ListKind::Memory { .. }))
}

fn shows<Input>(store: &Store, kind: impl Fn(Input) -> ListKind + 'static) -> Callback<Input> {
    store.maps(move |input| Action::Drawer(Some(kind(input).into())))
}

fn keyword_controls(store: &Store, listing: &Listing, search: &str, sort: Sort) -> Html {
    let sought = search.to_string();
    let onsort = shows(store, move |sort| ListKind::Keywords { search: sought.clone(), sort });
    let oninput = shows(store, move |event: InputEvent| ListKind::Keywords { search: value_of(&event), sort });
    html! {
        <>
            <input type="search" data-testid="keyword-search" aria-label="Search the keywords" placeholder="Text, hex, message or gid:sid"
                value={search.to_string()} {oninput} />
            {pick("Order", SORTS, sort_label, &sort, onsort)}
            <span class="remark">{counted(listing.total, "keyword")}</span>
        </>
    }
}

fn table_controls(store: &Store, listing: &Listing, index: usize) -> Html {
    let onchange = shows(store, |index: String| ListKind::Table(index.parse().unwrap_or(0)));
    html! {
        <>
            {select("Table", listing.siblings.iter().enumerate(), &index.to_string(), onchange)}
            if store.setup().phase == Phase::Build { <span class="remark">{"As it is once the build is finished, not at this step."}</span> }
        </>
    }
}

/// The choice of a ledger line, and of one of its memories.
fn memory_controls(store: &Store, listing: &Listing, line: &str, index: usize) -> Html {
    let design = store.setup().design;
    let ledger =
        store.results.ledgers.get(&design).and_then(|ledger| ledger.as_ref().ok()).filter(|_| design.has_circuit);
    let mut lines: Vec<&str> = ledger.iter().flat_map(|ledger| &ledger.tables).map(|table| &*table.name).collect();
    if !lines.contains(&line) {
        lines.insert(0, line);
    }
    let names = &listing.siblings;
    let name = line.to_string();
    let index = if index < names.len() { index } else { 0 };
    let last = names.len().saturating_sub(1);
    let onchoose = shows(store, move |index: String| ListKind::Memory {
        line: name.clone(),
        index: index.parse().unwrap_or(0).min(last),
    });
    html! {
        <>
            {select("Table", lines.iter().map(|line| (line, line)), line, shows(store, |line| ListKind::Memory { line, index: 0 }))}
            if names.len() > MOST_NAMED {
                <input type="number" aria-label="Memory" min="0" max={last.to_string()} value={index.to_string()}
                    onchange={onchoose.reform(|event: Event| value_of(&event))} />
                <span class="remark">{format!("{} of {}:", names[index], grouped(names.len()))}</span>
            } else if !names.is_empty() {
                {select("Memory", names.iter().enumerate(), &index.to_string(), onchoose)}
            }
            <span class="remark" data-testid="memory-size">{&listing.note}</span>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    /// The drawer is scrolled into sight when this changes, since on a phone it opens far from its button.
    subject: String,
    class: Classes,
    children: Html,
}

#[component]
fn Frame(Props { subject, class, children }: &Props) -> Html {
    let node = use_node_ref();
    let drawer = node.clone();
    use_effect_with(subject.clone(), move |_| {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        drawer.cast::<Element>().inspect(|drawer| drawer.scroll_into_view_with_scroll_into_view_options(&options));
    });
    html! {
        <>
            <Splitter pane={Pane::Drawer} />
            <section ref={node} class={classes!("drawer", class.clone())} data-testid="drawer">{children.clone()}</section>
        </>
    }
}

pub fn drawer(store: &Store) -> Html {
    let listing = store.results.drawer.clone().unwrap_or_default();
    let kind = store.drawer.as_ref().map(|query| &query.kind);
    let list = |label: &'static str, empty: &'static str| {
        let kind = kind.cloned().unwrap_or_default();
        let detailed = matches!(kind, ListKind::Keywords { .. });
        let onpage = store.maps(move |page| Action::Drawer(Some(ListQuery { kind: kind.clone(), page: Some(page) })));
        html! { <List listing={store.results.drawer.clone()} {label} {empty} {detailed} {onpage} ontarget={on_target(store)} /> }
    };
    let (title, controls, body) = match kind {
        Some(ListKind::Keywords { search, sort }) => {
            ("Keywords", keyword_controls(store, &listing, search, *sort), list("Keywords", "No keyword fits."))
        }
        Some(ListKind::Places(_)) => {
            let back = html! { <button class="quiet" onclick={store.sends(Action::Drawer(Some(all_keywords())))}>{"All keywords"}</button> };
            ("Keywords", back, list("Places", "This keyword is gone."))
        }
        Some(ListKind::Table(index)) => {
            ("Tables", table_controls(store, &listing, *index), list("Rows", "This table is empty."))
        }
        Some(ListKind::Memory { line, index }) => {
            ("Tables", memory_controls(store, &listing, line, *index), list("Rows", "There are no such rows to show."))
        }
        _ if store.is_open(Panel::Files) => {
            ("Options and files", picker(store, "Add files", "more-files", Purpose::MoreRules), options(store))
        }
        _ => return Html::default(),
    };
    let memory = if let Some(ListKind::Memory { line, .. }) = kind { Some(line.as_str()) } else { None };
    html! {
        <Frame subject={memory.unwrap_or(title).to_string()} class={classes!(memory.map(|_| "rows"))}>
            <div class="title"><h2>{title}</h2>{controls}{icon_button(icon::CLOSE, "Close", store.sends(Action::Drawer(None)))}</div>
            {body}
        </Frame>
    }
}

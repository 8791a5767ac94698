//! A page of a list from the worker, with its current line kept in sight.

use crate::state::{Action, Store, Transport};
use crate::widgets::controls::icon_button;
use crate::widgets::icon;
use crate::widgets::table::{Column, Row, table};
use crate::worker::protocol::{Line, ListKind, Listing, PAGE_LINES, Target, Tone};
use acscope_engines::print::grouped;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties)]
pub struct Props {
    /// None until the worker has sent one.
    pub listing: Option<Rc<Listing>>,
    pub label: &'static str,
    /// What to say when there is no line.
    pub empty: AttrValue,
    /// Every line shows its details, not only the current one.
    #[prop_or_default]
    pub detailed: bool,
    pub onpage: Callback<u64>,
    pub ontarget: Callback<Target>,
}

impl PartialEq for Props {
    /// A list is drawn again only for a new listing.
    fn eq(&self, other: &Self) -> bool {
        self.listing.as_ref().map(Rc::as_ptr) == other.listing.as_ref().map(Rc::as_ptr)
            && (self.label, &self.empty, self.detailed) == (other.label, &other.empty, other.detailed)
    }
}

pub fn on_target(store: &Store) -> Callback<Target> {
    store.maps(|target| match target {
        Target::Step(anchor) => Transport::GoInScan(anchor).into(),
        Target::Packet(number) => Transport::PlayPacket(number).into(),
        Target::Places(keyword) => Action::Drawer(Some(ListKind::Places(keyword).into())),
    })
}

fn row(line: &Line, props: &Props) -> Row {
    Row {
        class: match line.tone {
            Tone::Plain => None,
            Tone::Current => Some("lit"),
            Tone::Ahead => Some("ahead"),
            Tone::Dropped => Some("dropped"),
            Tone::Wrong => Some("wrong"),
        },
        subjects: line.subjects.clone(),
        details: line.details.clone(),
        shows_details: props.detailed || line.tone == Tone::Current,
        share: line.share,
        onclick: line.target.map(|target| props.ontarget.reform(move |_| target)),
        ..Row::of(&line.cells)
    }
}

fn pager(listing: &Listing, onpage: &Callback<u64>) -> Html {
    let page = listing.page;
    let last = (listing.total - 1) / PAGE_LINES;
    let to = |page: u64| onpage.reform(move |_| page);
    html! {
        <div class="pager">
            {icon_button(icon::START, "First page", to(0))}
            {icon_button(icon::BACK, "Previous page", to(page.saturating_sub(1)))}
            <span>{format!("{} of {}", grouped(page * PAGE_LINES + 1), grouped(listing.total))}</span>
            {icon_button(icon::FORWARD, "Next page", to(last.min(page + 1)))}
            {icon_button(icon::END, "Last page", to(last))}
        </div>
    }
}

/// Scrolls the list alone, never the page around it.
fn reveal_current(node: &NodeRef) -> Option<()> {
    let list: HtmlElement = node.cast()?;
    let current: HtmlElement = list.query_selector(".lit").ok()??.unchecked_into();
    let top = current.offset_top();
    let height = current.offset_height();
    if top - height < list.scroll_top() || top + 2 * height > list.scroll_top() + list.client_height() {
        list.set_scroll_top(top - list.client_height() / 3);
    }
    Some(())
}

#[component]
pub fn List(props: &Props) -> Html {
    let node = use_node_ref();
    let list = node.clone();
    use_effect(move || reveal_current(&list).unwrap_or_default());
    let Some(listing) = &props.listing else { return html! { <div class="list" /> } };
    let columns: Vec<Column> = listing.columns.iter().map(|name| Column::named(name)).collect();
    let rows: Vec<Row> = listing.lines.iter().map(|line| row(line, props)).collect();
    html! {
        <>
            <div ref={node} class="list" tabindex="0" role="group" aria-label={props.label}>
                if rows.is_empty() {
                    <p class="remark">{&props.empty}</p>
                } else {
                    {table(&columns, &rows)}
                    if !listing.note.is_empty() { <p class="remark">{&listing.note}</p> }
                }
            </div>
            if listing.total > PAGE_LINES { {pager(listing, &props.onpage)} }
        </>
    }
}

//! A page of a list, with the lit line kept in sight.

use super::controls::icon_button;
use super::icon;
use crate::worker::protocol::{Goal, Line, Listing, PAGE_LINES, Tone};
use acscope_engines::print::grouped;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties)]
pub struct Props {
    pub listing: Rc<Listing>,
    pub label: &'static str,
    /// What to say when there is no line.
    pub empty: &'static str,
    /// Every line shows its details, not only the lit one.
    #[prop_or_default]
    pub detailed: bool,
    pub onpage: Callback<u64>,
    #[prop_or_default]
    pub ongoal: Callback<Goal>,
}

impl PartialEq for Props {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.listing, &other.listing) && (self.label, self.detailed) == (other.label, other.detailed)
    }
}

fn row(line: &Line, props: &Props) -> Html {
    let tone = match line.tone {
        Tone::Plain => None,
        Tone::Lit => Some("lit"),
        Tone::Ahead => Some("ahead"),
        Tone::Dropped => Some("dropped"),
        Tone::Wrong => Some("wrong"),
    };
    let about = (!line.subjects.is_empty()).then(|| AttrValue::from(line.subjects.clone()));
    let cells = line.cells.iter().enumerate().map(|(index, cell)| match line.goal {
        Some(_) if index == 0 => html! { <td><button class="bare">{cell}</button></td> },
        _ => html! { <td>{cell}</td> },
    });
    let shows_details = !line.details.is_empty() && (props.detailed || line.tone == Tone::Lit);
    html! {
        <>
            <tr class={classes!(tone, line.goal.map(|_| "leads"))} data-about={about} title={line.details.join("\n")}
                style={(line.share > 0.0).then(|| format!("--share:{:.1}%", line.share * 100.0))}
                onclick={line.goal.map(|goal| props.ongoal.reform(move |_| goal))}>
                {for cells}
            </tr>
            if shows_details {
                <tr class="details"><td colspan={line.cells.len().to_string()}>
                    for detail in &line.details { <div>{detail}</div> }
                </td></tr>
            }
        </>
    }
}

fn pager(listing: &Listing, onpage: &Callback<u64>) -> Html {
    let page = listing.page;
    let last = (listing.total - 1) / PAGE_LINES;
    let first_line = listing.page * PAGE_LINES;
    let to = |page: u64| onpage.reform(move |_| page);
    html! {
        <div class="pager">
            {icon_button(icon::START, "First page", to(0))}
            {icon_button(icon::BACK, "Previous page", to(page.saturating_sub(1)))}
            <span>{format!("{} of {}", grouped(first_line + 1), grouped(listing.total))}</span>
            {icon_button(icon::FORWARD, "Next page", to(last.min(page + 1)))}
            {icon_button(icon::END, "Last page", to(last))}
        </div>
    }
}

/// Scrolls the list alone, never the page around it.
fn reveal_lit(node: &NodeRef) -> Option<()> {
    let list: HtmlElement = node.cast()?;
    let lit: HtmlElement = list.query_selector(".lit").ok()??.unchecked_into();
    let top = lit.offset_top();
    let height = lit.offset_height();
    if top - height < list.scroll_top() || top + 2 * height > list.scroll_top() + list.client_height() {
        list.set_scroll_top(top - list.client_height() / 3);
    }
    Some(())
}

#[component]
pub fn Table(props: &Props) -> Html {
    let listing = &props.listing;
    let node = use_node_ref();
    let list = node.clone();
    use_effect(move || reveal_lit(&list).unwrap_or_default());
    html! {
        <>
            <div ref={node} class="list" tabindex="0" role="group" aria-label={props.label}>
                if listing.lines.is_empty() {
                    <p class="remark">{props.empty}</p>
                } else {
                    <table>
                        <thead><tr>
                            for column in &listing.columns {
                                if column.is_empty() { <td /> } else { <th scope="col">{column}</th> }
                            }
                        </tr></thead>
                        <tbody>{for listing.lines.iter().map(|line| row(line, props))}</tbody>
                    </table>
                    if !listing.note.is_empty() { <p class="remark">{&listing.note}</p> }
                }
            </div>
            if listing.total > PAGE_LINES { {pager(listing, &props.onpage)} }
        </>
    }
}

//! The panel of matches.

use super::list::{List, on_target};
use crate::state::{Action, Store};
use crate::widgets::controls::toggle;
use crate::worker::protocol::{ListKind, ListQuery, ScanReport};
use acscope_engines::print::{counted, grouped};
use acscope_figures::Phase;
use yew::prelude::*;

/// What an empty list means. The list of a capture's matches is of one packet.
fn nothing_found(kind: &ListKind, noun: &str, scan: &ScanReport) -> String {
    match (kind, &scan.packet) {
        (ListKind::Packets, _) => "No packet has a payload.".into(),
        (ListKind::Matches, Some(packet)) => format!("No {noun} occurs in packet {}.", packet.number),
        _ if !scan.complete => "None so far.".into(),
        (_, Some(_)) => format!("No {noun} occurs in any packet."),
        (_, None) => format!("No {noun} occurs in the text."),
    }
}

pub fn matches(store: &Store) -> Html {
    let results = &store.results;
    let scan = &results.scan;
    let kind = store.side_list.kind.clone();
    let count = results.frame().map_or(0, |frame| frame.match_count);
    let (noun, by_each, counts_label) = match store.setup().design.reads_patterns {
        true => ("pattern", "By pattern", "Matches by pattern"),
        false => ("keyword", "By keyword", "Matches by keyword"),
    };
    let packets = results.is_capture().then_some((ListKind::Packets, "Packets"));
    let kinds = [(ListKind::Matches, "List"), (ListKind::Counts, by_each)].into_iter().chain(packets);
    let kinds = kinds.map(|(one, label)| toggle(label, kind == one, store.sends(Action::SideList(one.into()))));
    let label = match kind {
        ListKind::Packets => "Packets",
        ListKind::Counts => counts_label,
        _ => "Matches",
    };
    let so_far = if store.setup().phase == Phase::Scan { format!("{} of ", grouped(count)) } else { String::new() };
    let paged = kind.clone();
    let onpage = store.maps(move |page| Action::SideList(ListQuery { kind: paged.clone(), page: Some(page) }));
    html! {
        <section class="panel matches">
            <div class="title">
                <h2>{"Matches"}</h2>
                <span class="count" data-testid="match-count" data-count={count.to_string()} data-total={scan.match_count.to_string()}>
                    {so_far}{grouped(scan.match_count)}{if scan.complete { "" } else { "…" }}
                    if let Some(packet) = &scan.packet { {format!(" in packet {}", packet.number)} }
                </span>
            </div>
            if let Some(all) = scan.packet.as_ref().and_then(|packet| packet.capture_matches) {
                <p class="remark" data-testid="capture-matches">{format!("{} in the whole capture", counted(all, "match"))}</p>
            }
            <div class="topics">{for kinds}</div>
            <>for note in &scan.notes { <p class="remark">{note}</p> }</>
            if store.error().is_none() {
                <List listing={results.side_list.clone()} {label} empty={nothing_found(&kind, noun, scan)} {onpage} ontarget={on_target(store)} />
            }
        </section>
    }
}

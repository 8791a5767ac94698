//! The panel of matches.

use super::list::{List, on_target};
use crate::state::change::SetupChange;
use crate::state::{Action, Store};
use crate::widgets::controls::{checkbox, toggle, value_of};
use crate::worker::protocol::{CaptureReport, ListKind, ListQuery, PacketFilter, ScanReport};
use acscope_engines::print::{counted, grouped};
use acscope_figures::Phase;
use std::mem::discriminant;
use yew::prelude::*;

/// What an empty list means. The list of a capture's matches is of one packet.
fn nothing_found(kind: &ListKind, noun: &str, scan: &ScanReport) -> String {
    match (kind, &scan.packet) {
        (ListKind::Packets(_), None) => "No packet has a payload.".into(),
        (ListKind::Packets(_), Some(_)) => "No packet fits the filter.".into(),
        (ListKind::Matches, Some(packet)) => format!("No {noun} occurs in {}.", packet.name),
        _ if !scan.complete => "None so far.".into(),
        (_, Some(_)) => format!("No {noun} occurs in any packet."),
        (_, None) => format!("No {noun} occurs in the text."),
    }
}

fn capture_total(store: &Store, capture: &CaptureReport) -> Html {
    let streams = html! { <button class="link" onclick={store.sends(SetupChange::Streams(true))}>{"Streams"}</button> };
    html! {
        <>
            <p class="total" data-testid="capture-matches">
                <b>{counted(capture.matches, "match")}</b>
                {if capture.complete { " in the capture" } else { " so far" }}
            </p>
            if capture.has_seams && capture.complete {
                <p class="remark" data-testid="streams-would-add">
                    {streams}
                    {match capture.streams_would_add {
                        Some(added) => format!(" would add {} across packets.", counted(added, "match")),
                        None => " also find matches across packets.".into(),
                    }}
                </p>
            }
        </>
    }
}

fn packet_filter(store: &Store, filter: &PacketFilter) -> Html {
    let show = |filter| Action::SideList(ListKind::Packets(filter).into());
    let only_matching = filter.only_matching;
    let search = filter.search.clone();
    let oninput = store.maps(move |event: InputEvent| show(PacketFilter { only_matching, search: value_of(&event) }));
    let onswitch = store.maps(move |only_matching| show(PacketFilter { only_matching, search: search.clone() }));
    html! {
        <div class="packet-filter">
            <input type="search" data-testid="packet-search" aria-label="Filter the packets" placeholder="Address, port, sid"
                title="Such as 10.0.0.1, 10.0.0.1:80, port 80, udp, sid:2001, a keyword or words of a rule's message"
                value={filter.search.clone()} {oninput} />
            {checkbox("Matching", only_matching, onswitch)}
        </div>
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
    let packets = results.is_capture().then(|| (ListKind::Packets(PacketFilter::default()), "Packets"));
    let kinds = [(ListKind::Matches, "List"), (ListKind::Counts, by_each), (ListKind::Counters, "Counters")]
        .into_iter()
        .chain(packets);
    let kinds = kinds.map(|(one, label)| {
        toggle(label, discriminant(&kind) == discriminant(&one), store.sends(Action::SideList(one.into())))
    });
    let label = match kind {
        ListKind::Packets(_) => "Packets",
        ListKind::Counts => counts_label,
        ListKind::Counters => "Counters",
        _ => "Matches",
    };
    let so_far = if store.setup().phase == Phase::Scan { format!("{} of ", grouped(count)) } else { String::new() };
    let on_tape = html! {
        <span class="count" data-testid="match-count" data-count={count.to_string()} data-total={scan.match_count.to_string()}>
            {so_far}{grouped(scan.match_count)}{if scan.complete { "" } else { "…" }}
            if let Some(packet) = &scan.packet { {format!(" in {}", packet.name)} }
        </span>
    };
    let paged = kind.clone();
    let onpage = store.maps(move |page| Action::SideList(ListQuery { kind: paged.clone(), page: Some(page) }));
    html! {
        <section class="panel matches">
            if let Some(capture) = &scan.capture {
                <h2 class="unseen">{"Matches"}</h2>
                {capture_total(store, capture)}
                <p class="remark">{on_tape}</p>
            } else {
                <div class="title"><h2>{"Matches"}</h2>{on_tape}</div>
            }
            <div class="topics">{for kinds}</div>
            if let ListKind::Packets(filter) = &kind { {packet_filter(store, filter)} }
            <>for note in &scan.notes { <p class="remark">{note}</p> }</>
            if store.error().is_none() {
                <List listing={results.side_list.clone()} {label} empty={nothing_found(&kind, noun, scan)} {onpage} ontarget={on_target(store)} />
            }
        </section>
    }
}

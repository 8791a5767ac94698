//! The panels of figures: memory and matches.

use super::stage_pane::acts;
use crate::state::{Action, Store};
use crate::views::header::tab_of;
use crate::views::inputs::refusal;
use crate::widgets::chart::ChartCanvas;
use crate::widgets::controls::toggle;
use crate::widgets::ledger::{Rows, ledger};
use crate::widgets::table::Table;
use crate::worker::protocol::{Goal, Query, Topic};
use acscope_engines::DESIGNS;
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::{Phase, shape};
use acscope_input::{File, Format};
use gloo::timers::callback::Timeout;
use yew::prelude::*;

fn bars(store: &Store) -> Chart {
    let shown = store.work.showing.design;
    // The regex design is built only when it is shown, since it reads other input than the rest.
    let bars = DESIGNS.iter().filter(|design| !design.reads_patterns() || **design == shown).map(|&design| {
        let design = if tab_of(shown) == design { shown } else { design };
        let (total, cam, figure, tip) = match store.results.ledgers.get(design.id) {
            Some(Ok(ledger)) => {
                let total = ledger.total_bits();
                let cam = ledger.cam_bits();
                let part = if cam > 0 { format!(", of which {} are CAM", grouped(cam)) } else { String::new() };
                (total, cam, bit_size(total), counted(total, "bit") + &part)
            }
            Some(Err(cause)) => (0, 0, "not built".into(), cause.clone()),
            None => (0, 0, "…".into(), "not built yet".into()),
        };
        let mut bar = Bar::new(design.name, total as f64, figure);
        (bar.cam, bar.lit, bar.tip) = (cam as f64, design == shown, format!("{}: {tip}", design.name));
        bar.action = Some(shape::Action::Apply(format!("design={}", design.id)));
        bar
    });
    Chart::Bars(Bars::new(Axis::log("bits", Unit::Bits), bars.collect()))
}

fn reveal_drawer() {
    let drawer = gloo::utils::document().query_selector(".drawer").ok().flatten();
    if let Some(drawer) = drawer.filter(|drawer| drawer.get_bounding_client_rect().top() < 0.0) {
        drawer.scroll_into_view();
    }
}

/// A hardware design's ledger leads to its memories.
fn rows(store: &Store) -> Option<Rows<'_>> {
    let open = match store.drawer.as_ref().map(|query| &query.topic) {
        Some(Topic::Memory { line, .. }) => Some(line.as_str()),
        _ => None,
    };
    let onopen = store.dispatch.reform(|line| {
        // On a phone the drawer opens far above the ledger.
        Timeout::new(50, reveal_drawer).forget();
        Action::Drawer(Some(Topic::Memory { line, index: 0 }.into()))
    });
    acscope_hardware::supports(store.work.showing.design).then_some(Rows { onopen, open })
}

pub fn memory(store: &Store) -> Html {
    let report = store.results.keywords.as_ref().ok();
    let reads_patterns = store.work.showing.design.reads_patterns();
    let is_patterns = |file: &File| file.on && matches!(file.format, Format::Gaps | Format::Pcre);
    let of_rules = reads_patterns && report.is_some_and(|report| report.rules > 0);
    let unlike = match report.is_some_and(|report| report.files.iter().any(is_patterns)) {
        _ if of_rules => Some("Regex holds the rules' patterns; the others hold their contents."),
        true => Some("Only Regex runs patterns; the others take each as a plain keyword."),
        false => None,
    };
    let characters = report.filter(|_| !of_rules).map_or(0, |report| report.characters);
    let own = match store.results.ledgers.get(store.work.showing.design.id) {
        Some(Ok(built)) => ledger(built, characters, rows(store)),
        Some(Err(cause)) => refusal(cause),
        None => Html::default(),
    };
    html! {
        <section class={classes!("panel", "memory", (store.results.settled < store.edited).then_some("stale"))}>
            <div class="title"><h2>{"Memory"}</h2><span class="key ram">{"all"}</span><span class="key cam">{"CAM"}</span></div>
            <ChartCanvas chart={bars(store)} label="Memory of each design" theme={store.theme} onaction={acts(store)} />
            if let Some(unlike) = unlike { <p class="remark">{unlike}</p> }
            {own}
        </section>
    }
}

pub fn matches(store: &Store) -> Html {
    let results = &store.results;
    let topic = store.side.topic.clone();
    let count = results.frame().map_or(0, |frame| frame.match_count);
    let scan = &results.scan;
    let packets = results.is_capture().then_some((Topic::Packets, "Packets"));
    let (by_each, counts_label, nothing) = match store.work.showing.design.reads_patterns() {
        true => ("By pattern", "Matches by pattern", "No pattern matches the text."),
        false => ("By keyword", "Matches by keyword", "No keyword occurs in the text."),
    };
    let topics = [(Topic::Matches, "List"), (Topic::Counts, by_each)].into_iter().chain(packets);
    let topics = topics.map(|(one, label)| toggle(label, topic == one, store.does(Action::Side(one.into()))));
    let dispatch = store.dispatch.clone();
    let paged = topic.clone();
    let ongoal = Callback::from(move |goal| {
        dispatch.emit(Action::set("phase", "scan"));
        dispatch.emit(match goal {
            Goal::Place(anchor) => Action::Go(anchor),
            Goal::Packet(number) => Action::PlayPacket(number),
        });
    });
    let (label, empty) = match topic {
        Topic::Packets => ("Packets", "No packet has a payload."),
        Topic::Counts => (counts_label, nothing),
        _ => ("Matches", nothing),
    };
    let so_far =
        if store.work.showing.phase == Phase::Scan { format!("{} of ", grouped(count)) } else { String::new() };
    html! {
        <section class="panel matches">
            <div class="title">
                <h2>{"Matches"}</h2>
                <span class="count" data-testid="match-count" data-count={count.to_string()} data-total={scan.match_count.to_string()}>
                    {so_far}{grouped(scan.match_count)}{if scan.complete { "" } else { "…" }}
                </span>
            </div>
            <div class="topics">{for topics}</div>
            <>for note in &scan.notes { <p class="remark">{note}</p> }</>
            <Table listing={&results.side} {label} {empty} {ongoal}
                onpage={store.dispatch.reform(move |page| Action::Side(Query { topic: paged.clone(), page: Some(page) }))} />
        </section>
    }
}

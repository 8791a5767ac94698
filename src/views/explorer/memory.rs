//! The panel of memory: a bar for each design, and the tables of the open one.

use crate::catalog::Design;
use crate::size_unit::SizeUnit;
use crate::state::{Action, Panel, Store};
use crate::views::actions::on_shape;
use crate::views::inputs::error;
use crate::widgets::chart::ChartCanvas;
use crate::widgets::ledger::{Rows, ledger};
use crate::worker::protocol::ListKind;
use acscope_engines::print::{counted, grouped};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::shape;
use acscope_input::{File, Format};
use yew::prelude::*;

const UNITS: &str = "A Kibit is 1,024 bits, and a KiB 1,024 bytes.";
const CAM: &str = "CAM is memory that is searched by content, all rows at once, and costs more than RAM.";

fn bar(store: &Store, design: Design) -> Bar {
    let unit = store.size_unit;
    let (total, cam, figure, tip) = match store.results.ledgers.get(&design) {
        Some(Ok(ledger)) => {
            let total = ledger.total_bits();
            let cam = ledger.cam_bits();
            let part = if cam > 0 { format!(", of which {} are CAM", grouped(cam)) } else { String::new() };
            (total, cam, unit.size(total), counted(total, "bit") + &part)
        }
        Some(Err(failure)) => (0, 0, "not built".into(), failure.to_string()),
        None => (0, 0, "…".into(), "not built yet".into()),
    };
    let mut bar = Bar::new(design.name, unit.amount(total) as f64, figure);
    bar.cam = unit.amount(cam) as f64;
    bar.lit = design == store.setup().design;
    bar.tip = format!("{}: {tip}", design.name);
    bar.action = Some(shape::Action::Apply(format!("design={}", design.id)));
    bar
}

fn bars(store: &Store) -> Chart {
    let shown = store.setup().design;
    // A design that reads patterns is built only when it is shown, since its input is not the others'.
    let designs = Design::with_tabs().filter(|&design| !design.reads_patterns || design == shown);
    let bars = designs.map(|design| bar(store, if shown.tab() == design { shown } else { design }));
    let unit = if store.size_unit == SizeUnit::Bits { Unit::Bits } else { Unit::Bytes };
    Chart::Bars(Bars::new(Axis::log(store.size_unit.name(), unit), bars.collect()))
}

/// A hardware design's ledger leads to its memories.
fn rows(store: &Store) -> Option<Rows<'_>> {
    let open = match store.drawer.as_ref().map(|query| &query.kind) {
        Some(ListKind::Memory { line, .. }) => Some(line.as_str()),
        _ => None,
    };
    let onopen = store.maps(|line| Action::Drawer(Some(ListKind::Memory { line, index: 0 }.into())));
    store.setup().design.has_circuit.then_some(Rows { onopen, open })
}

pub fn memory(store: &Store) -> Html {
    let design = store.setup().design;
    let report = store.results.rules.as_ref().ok();
    let is_patterns = |file: &File| file.on && matches!(file.format, Format::Gaps | Format::Pcre);
    let is_of_rules = design.reads_patterns && report.is_some_and(|report| report.rules > 0);
    let caveat = match report.is_some_and(|report| report.files.iter().any(is_patterns)) {
        _ if is_of_rules => Some(format!("{} holds the rules' patterns; the others hold their contents.", design.name)),
        true => Design::with_tabs()
            .find(|design| design.reads_patterns)
            .map(|design| format!("Only {} runs patterns; the others take each as a plain keyword.", design.name)),
        false => None,
    };
    let characters = report.filter(|_| !is_of_rules).map_or(0, |report| report.characters);
    let other_unit = store.size_unit.other();
    let own = match store.results.ledgers.get(&design) {
        Some(Ok(built)) => ledger(built, characters, store.size_unit, rows(store)),
        Some(Err(failure)) => error(failure),
        None => Html::default(),
    };
    html! {
        <section class={classes!("panel", "memory", (store.results.settled < store.edited).then_some("stale"))}>
            <div class="title">
                <h2>{"Memory"}</h2>
                <span class="key ram" title="All that a design stores">{"all"}</span><span class="key cam" title={CAM}>{"CAM"}</span>
                <button class="quiet" data-testid="size-unit" onclick={store.sends(Action::SizeUnit(other_unit))}>{"In "}{other_unit.name()}</button>
            </div>
            if store.is_open(Panel::Explanations) { <p class="remark explanation">{UNITS}{" "}{CAM}</p> }
            <ChartCanvas chart={bars(store)} label="Memory of each design" theme={store.theme} onaction={on_shape(store)} />
            if let Some(caveat) = caveat { <p class="remark">{caveat}</p> }
            {own}
        </section>
    }
}

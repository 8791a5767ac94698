//! A design's tables to scale, each with its arithmetic.

use crate::size_unit::SizeUnit;
use acscope_engines::Ledger;
use acscope_engines::ledger::{Kind, Table};
use acscope_engines::print::{counted, grouped};
use acscope_figures::shape::Subject;
use yew::prelude::*;

/// How a line's rows are opened, by its name, and the line whose rows are open.
pub struct Rows<'a> {
    pub onopen: Callback<String>,
    pub open: Option<&'a str>,
}

fn line(table: &Table, largest: u64, unit: SizeUnit, rows: Option<&Rows>) -> Html {
    let name = table.name.clone();
    let is_open = rows.is_some_and(|rows| rows.open == Some(&table.name));
    let onclick = rows.map(|rows| rows.onopen.reform(move |_| name.clone()));
    let class = classes!(
        "line",
        table.kind.is_cam().then_some("cam"),
        table.paper.then_some("paper"),
        rows.map(|_| "opens"),
        is_open.then_some("open")
    );
    html! {
        <li {class} {onclick} data-about={Subject::Table(&table.name).token()} title={format!("{} bits", grouped(table.bits))}>
            <span class="name">
                if rows.is_some() {
                    <button class="bare" aria-pressed={is_open.to_string()} title="Show its rows">{&table.name}</button>
                } else {
                    {&table.name}
                }
                if table.paper { <abbr title="The design's paper counts this table">{"*"}</abbr> }
                if table.kind != Kind::Ram && !table.name.contains(table.kind.name()) { <span class="kind">{table.kind.name()}</span> }
            </span>
            <span class="bits">{unit.size(table.bits)}</span>
            <span class="scale" style={format!("width:{:.2}%", table.bits as f64 * 100.0 / largest as f64)} />
            <span class="arithmetic">{&table.arithmetic}</span>
        </li>
    }
}

/// `characters` is the summed length of the keywords.
pub fn ledger(ledger: &Ledger, characters: u64, unit: SizeUnit, rows: Option<Rows>) -> Html {
    let total = ledger.total_bits();
    let paper = ledger.paper_bits();
    let cam = ledger.cam_bits();
    let largest = ledger.tables.iter().map(|table| table.bits).max().unwrap_or(1);
    let each = (characters > 0)
        .then(|| format!(", or {:.1} bits for each byte of the keywords", paper as f64 / characters as f64));
    let machines = (ledger.machines > 1).then(|| format!(", in {}", counted(ledger.machines, "machine")));
    html! {
        <div class="ledger" tabindex="0" role="group" aria-label="Memory, table by table">
            <p class="total" data-testid="memory-total" data-bits={total.to_string()} data-paper-bits={paper.to_string()}>
                <strong title={format!("{} bits", grouped(total))}>{unit.size(total)}</strong>
                {format!(" or {}", unit.other().size(total))}
                {machines}
                if cam > 0 { <span class="cam">{format!(", {} of it CAM", unit.size(cam))}</span> }
            </p>
            <ul>{for ledger.tables.iter().map(|table| line(table, largest, unit, rows.as_ref()))}</ul>
            <p class="remark">{format!("* The design's paper counts only these tables: {}{}.", counted(paper, "bit"), each.unwrap_or_default())}</p>
            if let Some(flow_state) = &ledger.flow_state { <p class="remark">{flow_state.describe()}</p> }
            <>for note in &ledger.notes { <p class="remark">{note}</p> }</>
        </div>
    }
}

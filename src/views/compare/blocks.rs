//! A section's verdict, sentences, totals and charts.

use super::sensor::{AutomatonRules, summary};
use super::table::{SortedTable, button};
use crate::browser::downloads::deliver;
use crate::state::change::SetupChange;
use crate::state::form::FilterField;
use crate::state::link::Link;
use crate::state::work::Document;
use crate::state::{Action, InputAction, Store};
use crate::views::actions::{of_parameter, on_shape};
use crate::widgets::chart::ChartFigure;
use acscope_compare::{SENSOR_AUTOMATON, SENSOR_SUMMARY};
use acscope_figures::section::{Block, Deed, Section, Verdict};
use yew::prelude::*;

/// A link that brings keywords of its own opens as new work, so that Undo brings the rules back.
fn follow(fragment: &str) -> Action {
    let link = Link::parse(fragment);
    if !link.names_rules() {
        return Action::Changes(link.changes);
    }
    InputAction::Open(Box::new(Document { id: String::new(), revision: String::new(), own: true, work: link.work() }))
        .into()
}

fn on_button(store: &Store) -> Callback<Deed> {
    let dispatch = store.dispatch.clone();
    let off = store.setup().filter.get(FilterField::SwitchedOff).to_string();
    Callback::from(move |effect| match effect {
        Deed::Apply(fragment) => dispatch.emit(follow(&fragment)),
        Deed::Set { name, value } => dispatch.emit(of_parameter(&name, &value)),
        Deed::SwitchOff(ids) => {
            let all = if off.is_empty() { ids } else { format!("{off},{ids}") };
            dispatch.emit(SetupChange::Filter(FilterField::SwitchedOff, all).into());
        }
        Deed::Save { name, content } => deliver(&name, &content.into(), &dispatch),
    })
}

fn verdict(verdict: &Verdict, onpress: &Callback<Deed>) -> Html {
    html! {
        <div class="verdict" data-testid="verdict" data-fits={verdict.fits.to_string()}>
            <span class="sign" aria-hidden="true">{if verdict.fits { "✓" } else { "✕" }}</span>
            <p role="status"><strong>{&verdict.headline}</strong>{" "}{&verdict.how}</p>
            {verdict.button.as_ref().map(|one| button(one, "primary", onpress))}
        </div>
    }
}

fn block(store: &Store, block: &Block, onpress: &Callback<Deed>) -> Html {
    match block {
        Block::Verdict(decision) => verdict(decision, onpress),
        Block::Says(text) => html! { <p class="says">{text}</p> },
        Block::Note(text) => html! { <p class="remark">{text}</p> },
        Block::Totals(totals) => html! {
            <ul class="totals" data-testid="totals">for (name, total) in totals { <li><strong>{&total.text}</strong>{" "}{name}</li> }</ul>
        },
        Block::Charts(charts) => {
            let dispatch = store.dispatch.clone();
            let onsave =
                Callback::from(move |(name, content): (String, String)| deliver(&name, &content.into(), &dispatch));
            let figures = charts.iter().map(|(title, chart)| {
                let plot = store.results.plots.iter().find(|plot| plot.0 == *title).map(|plot| plot.1.clone());
                html! { <ChartFigure chart={chart.clone()} title={title.clone()} {plot} theme={store.theme} onaction={on_shape(store)} onsave={&onsave} /> }
            });
            html! { <div class="charts">{for figures}</div> }
        }
        Block::Table(table) if table.id == SENSOR_SUMMARY => summary(table),
        Block::Table(table) if table.id == SENSOR_AUTOMATON => {
            html! { <AutomatonRules table={table.clone()} {onpress} /> }
        }
        Block::Table(table) => html! { <SortedTable table={table.clone()} {onpress} /> },
        Block::Buttons(buttons) => {
            html! { <div class="buttons">{for buttons.iter().map(|one| button(one, "", onpress))}</div> }
        }
    }
}

pub fn section(store: &Store, section: &Section) -> Html {
    let onpress = on_button(store);
    // An unfinished section's sentences say what is being worked on, and after Cancel nothing is.
    let is_cut_short = store.stopped.is_some() && section.progress.is_some();
    section
        .blocks
        .iter()
        .filter(|one| !(is_cut_short && matches!(one, Block::Says(_))))
        .map(|one| block(store, one, &onpress))
        .collect()
}

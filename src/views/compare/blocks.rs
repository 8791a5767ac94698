//! A section's verdict, sentences, totals and charts.

use super::table::{SortedTable, button};
use crate::browser::files::deliver;
use crate::state::{Action, Store};
use crate::views::explorer::stage_pane::acts;
use crate::widgets::chart::ChartFigure;
use acscope_compare::Section;
use acscope_compare::choices::OFF;
use acscope_compare::section::{Block, Deed, Verdict};
use yew::prelude::*;

fn does(store: &Store) -> Callback<Deed> {
    let dispatch = store.dispatch.clone();
    let off = store.work.showing.choices.get(&OFF.parameter()).cloned();
    Callback::from(move |deed| match deed {
        Deed::Apply(parameters) => dispatch.emit(Action::Apply(parameters)),
        Deed::Set { name, value } => dispatch.emit(Action::Set(name, value)),
        Deed::SwitchOff(ids) => {
            let all: Vec<String> = off.iter().cloned().chain([ids]).collect();
            dispatch.emit(Action::set(&OFF.parameter(), all.join(",")));
        }
        Deed::Save { name, content } => deliver(&name, &content.into(), &dispatch),
    })
}

fn verdict(verdict: &Verdict, ondeed: &Callback<Deed>) -> Html {
    html! {
        <div class="verdict" data-testid="verdict" data-fits={verdict.fits.to_string()}>
            <span class="sign" aria-hidden="true">{if verdict.fits { "✓" } else { "✕" }}</span>
            <p role="status"><strong>{&verdict.headline}</strong>{" "}{&verdict.how}</p>
            {verdict.button.as_ref().map(|one| button(one, "primary", ondeed))}
        </div>
    }
}

fn block(store: &Store, block: &Block, ondeed: &Callback<Deed>) -> Html {
    match block {
        Block::Verdict(decision) => verdict(decision, ondeed),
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
                html! { <ChartFigure chart={chart.clone()} title={title.clone()} theme={store.theme} onaction={acts(store)} onsave={&onsave} /> }
            });
            html! { <div class="charts">{for figures}</div> }
        }
        Block::Table(table) => html! { <SortedTable table={table.clone()} {ondeed} /> },
        Block::Buttons(buttons) => {
            html! { <div class="buttons">{for buttons.iter().map(|one| button(one, "", ondeed))}</div> }
        }
    }
}

pub fn section(store: &Store, section: &Section) -> Html {
    let ondeed = does(store);
    section.blocks.iter().map(|one| block(store, one, &ondeed)).collect()
}

//! A section's table, which sorts by any column and shows its first rows until more are asked for.

use crate::sorting::sorted_by;
use crate::widgets::table::{self as widget, Column};
use acscope_engines::print::grouped;
use acscope_figures::section::{Button, Cell, Deed, Row, Table};
use std::cmp::Ordering;
use yew::prelude::*;

const FIRST_ROWS: usize = 8;
/// A table of at most this many rows is shown whole.
const FEW_ROWS: usize = 24;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub table: Table,
    pub onpress: Callback<Deed>,
}

#[derive(Clone, Copy, PartialEq)]
struct Sorting {
    column: usize,
    descends: bool,
}

pub fn button(button: &Button, class: &'static str, onpress: &Callback<Deed>) -> Html {
    let effect = button.deed.clone();
    html! { <button {class} onclick={onpress.reform(move |_| effect.clone())}>{&button.label}</button> }
}

/// Numbers come before words.
fn order(one: Option<&Cell>, other: Option<&Cell>) -> Ordering {
    let number = |cell: Option<&Cell>| cell.and_then(|cell| cell.number).unwrap_or(f64::INFINITY);
    number(one).total_cmp(&number(other)).then_with(|| one.map(|cell| &cell.text).cmp(&other.map(|cell| &cell.text)))
}

fn column(table: &Table, column: usize, sorting: &UseStateHandle<Option<Sorting>>) -> Column {
    // A column with nothing in it needs no name.
    if table.rows.iter().all(|row| row.cells.get(column).is_some_and(|cell| cell.text.is_empty())) {
        return Column::default();
    }
    let descends = sorting.filter(|sorting| sorting.column == column).map(|sorting| sorting.descends);
    let sorting = sorting.setter();
    Column {
        name: table.columns[column].clone(),
        is_numeric: table.is_numeric(column),
        onsort: Some(Callback::from(move |_| sorting.set(Some(Sorting { column, descends: descends == Some(false) })))),
        direction: descends.map(|descends| if descends { "descending" } else { "ascending" }),
    }
}

#[component]
pub fn SortedTable(Props { table, onpress }: &Props) -> Html {
    let sorting = use_state(|| None::<Sorting>);
    let is_whole = use_state(|| false);
    let mut rows: Vec<&Row> = table.rows.iter().collect();
    if let Some(Sorting { column, descends }) = *sorting {
        rows = sorted_by(rows, |one, other| {
            let ascending = order(one.cells.get(column), other.cells.get(column));
            if descends { ascending.reverse() } else { ascending }
        });
    }
    let is_long = rows.len() > FEW_ROWS;
    rows.truncate(if is_long && !*is_whole { FIRST_ROWS } else { usize::MAX });
    let rows = rows.into_iter().map(|row| widget::Row {
        cells: row.cells.clone(),
        button: row.button.as_ref().map(|one| button(one, "quiet", onpress)),
        ..widget::Row::default()
    });
    let columns: Vec<Column> = (0..table.columns.len()).map(|index| column(table, index, &sorting)).collect();
    let more = if *is_whole { "Show fewer".into() } else { format!("Show {} rows", grouped(table.rows.len())) };
    let unfold = is_whole.clone();
    html! {
        <div class="figures-table" data-testid={format!("table-{}", table.id)}>
            <h3>{&table.title}</h3>
            <div role="group" aria-label={table.title.clone()} tabindex="0">{widget::table(&columns, &rows.collect::<Vec<_>>())}</div>
            if is_long { <button class="quiet" onclick={move |_| unfold.set(!*unfold)}>{more}</button> }
            if table.omitted > 0 { <span class="remark">{format!("A report, or the command line, lists {} more.", grouped(table.omitted))}</span> }
        </div>
    }
}

//! A table that sorts by any column, and shows its first rows until more are asked for.

use acscope_compare::section::{Button, Cell, Deed, Row, Table, Tone};
use acscope_engines::print::{counted, grouped};
use std::cmp::Ordering;
use yew::prelude::*;

const FIRST_ROWS: usize = 8;
/// A table of at most this many rows is shown whole.
const FEW_ROWS: usize = 24;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub table: Table,
    pub ondeed: Callback<Deed>,
}

pub fn button(button: &Button, class: &'static str, ondeed: &Callback<Deed>) -> Html {
    let deed = button.deed.clone();
    html! { <button {class} onclick={ondeed.reform(move |_| deed.clone())}>{&button.label}</button> }
}

/// Numbers come before words.
fn order(one: Option<&Cell>, other: Option<&Cell>) -> Ordering {
    let number = |cell: Option<&Cell>| cell.and_then(|cell| cell.number).unwrap_or(f64::INFINITY);
    number(one).total_cmp(&number(other)).then_with(|| one.map(|cell| &cell.text).cmp(&other.map(|cell| &cell.text)))
}

fn row(row: &Row, numeric: &[bool], has_buttons: bool, ondeed: &Callback<Deed>) -> Html {
    let cells = row.cells.iter().enumerate().map(|(column, cell)| {
        let span = if column + 1 == row.cells.len() { numeric.len() - column } else { 1 };
        let tone = match cell.tone {
            Tone::Plain => None,
            Tone::Good => Some("good"),
            Tone::Bad => Some("bad"),
            Tone::Code => Some("bytes"),
        };
        let exact = cell.number.filter(|number| number.abs() >= 1024.0 && cell.text.contains(' ') && number.fract() == 0.0);
        html! {
            <td class={classes!(tone, (numeric[column] && span == 1).then_some("number"))} colspan={(span > 1).then(|| span.to_string())}
                title={exact.map(|size| counted(size.abs() as u64, if cell.text.contains("bit") { "bit" } else { "byte" }))} data-value={cell.number.map(|number| number.to_string())}>{&cell.text}</td>
        }
    });
    html! { <tr>{for cells}if has_buttons { <td class="number">{row.button.as_ref().map(|one| button(one, "quiet", ondeed))}</td> }</tr> }
}

#[component]
pub fn SortedTable(Props { table, ondeed }: &Props) -> Html {
    let sorted = use_state(|| None::<(usize, bool)>);
    let whole = use_state(|| false);
    let numeric: Vec<bool> = (0..table.columns.len()).map(|column| table.is_numeric(column)).collect();
    let mut rows: Vec<&Row> = table.rows.iter().collect();
    if let Some((column, falling)) = *sorted {
        rows.sort_by(|one, other| {
            let rising = order(one.cells.get(column), other.cells.get(column));
            if falling { rising.reverse() } else { rising }
        });
    }
    let has_buttons = rows.iter().any(|row| row.button.is_some());
    let is_long = rows.len() > FEW_ROWS;
    rows.truncate(if is_long && !*whole { FIRST_ROWS } else { usize::MAX });
    let heads = table.columns.iter().enumerate().map(|(column, name)| {
        // A column with nothing in it needs no name.
        if table.rows.iter().all(|row| row.cells.get(column).is_some_and(|cell| cell.text.is_empty())) {
            return html! { <td /> };
        }
        let falling = sorted.filter(|by| by.0 == column).map(|by| by.1);
        let sorted = sorted.clone();
        let onclick = Callback::from(move |_| sorted.set(Some((column, falling == Some(false)))));
        let direction = falling.map(|falling| if falling { "descending" } else { "ascending" });
        html! { <th scope="col" class={numeric[column].then_some("number")} aria-sort={direction}><button class="bare" {onclick}>{name}</button></th> }
    });
    let more = if *whole { "Show fewer".into() } else { format!("Show {} rows", grouped(table.rows.len())) };
    let unfold = whole.clone();
    html! {
        <div class="figures-table" data-testid={format!("table-{}", table.id)}>
            <h3>{&table.title}</h3>
            <div role="group" aria-label={table.title.clone()} tabindex="0">
                <table>
                    <thead><tr>{for heads}if has_buttons { <td /> }</tr></thead>
                    <tbody>{for rows.iter().map(|one| row(one, &numeric, has_buttons, ondeed))}</tbody>
                </table>
            </div>
            if is_long { <button class="quiet" onclick={move |_| unfold.set(!*unfold)}>{more}</button> }
            if table.omitted > 0 { <span class="remark">{format!("A report lists {} more.", grouped(table.omitted))}</span> }
        </div>
    }
}

//! The one widget that draws tables. Paging and sorting are its callers'.

use acscope_engines::print::counted;
use acscope_figures::section::{Cell, Tone};
use yew::prelude::*;

#[derive(Default)]
pub struct Column {
    pub name: String,
    pub is_numeric: bool,
    /// A click on the name sorts by it.
    pub onsort: Option<Callback<MouseEvent>>,
    /// The value of `aria-sort`, if the rows are sorted by it.
    pub direction: Option<&'static str>,
}

impl Column {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

/// If it is short of cells, its last spans the rest.
#[derive(Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub class: Option<&'static str>,
    /// What it is about, for linked highlighting.
    pub subjects: String,
    /// Remarks that show on pointing, and under the row if it `shows_details`.
    pub details: Vec<String>,
    pub shows_details: bool,
    /// The length of a bar behind it, from 0 to 1.
    pub share: f32,
    pub onclick: Option<Callback<MouseEvent>>,
    /// It stands in a last column of its own.
    pub button: Option<Html>,
}

impl Row {
    pub fn of(cells: &[String]) -> Self {
        Self { cells: cells.iter().map(Cell::text).collect(), ..Self::default() }
    }
}

fn heading(column: &Column) -> Html {
    if column.name.is_empty() {
        return html! { <td /> };
    }
    html! {
        <th scope="col" class={column.is_numeric.then_some("number")} aria-sort={column.direction}>
            if let Some(onclick) = &column.onsort { <button class="bare" {onclick}>{&column.name}</button> } else { {&column.name} }
        </th>
    }
}

/// A rounded size in full.
fn exact_size(cell: &Cell) -> Option<String> {
    let size =
        cell.number.filter(|number| number.abs() >= 1024.0 && cell.text.contains(' ') && number.fract() == 0.0)?;
    Some(counted(size.abs() as u64, if cell.text.contains("bit") { "bit" } else { "byte" }))
}

fn cell(row: &Row, index: usize, columns: &[Column]) -> Html {
    let cell = &row.cells[index];
    let span = if index + 1 == row.cells.len() { columns.len().saturating_sub(index) } else { 1 };
    let tone = match cell.tone {
        Tone::Plain => None,
        Tone::Good => Some("good"),
        Tone::Bad => Some("bad"),
        Tone::Code => Some("bytes"),
    };
    let is_number = span == 1 && columns.get(index).is_some_and(|column| column.is_numeric);
    html! {
        <td class={classes!(tone, is_number.then_some("number"))} colspan={(span > 1).then(|| span.to_string())}
            title={exact_size(cell)} data-value={cell.number.map(|number| number.to_string())}>
            if index == 0 && row.onclick.is_some() { <button class="bare">{&cell.text}</button> } else { {&cell.text} }
        </td>
    }
}

fn row(row: &Row, columns: &[Column], has_buttons: bool) -> Html {
    let filled = |text: String| (!text.is_empty()).then_some(text);
    html! {
        <>
            <tr class={classes!(row.class, row.onclick.is_some().then_some("leads"))} data-about={filled(row.subjects.clone())}
                title={filled(row.details.join("\n"))} style={(row.share > 0.0).then(|| format!("--share:{:.1}%", row.share * 100.0))}
                onclick={row.onclick.clone()}>
                {for (0..row.cells.len()).map(|index| cell(row, index, columns))}
                if has_buttons { <td class="number">{row.button.clone()}</td> }
            </tr>
            if row.shows_details && !row.details.is_empty() {
                <tr class="details" onclick={row.onclick.clone()}><td colspan={row.cells.len().to_string()}>
                    for detail in &row.details { <div>{detail}</div> }
                </td></tr>
            }
        </>
    }
}

pub fn table(columns: &[Column], rows: &[Row]) -> Html {
    let has_buttons = rows.iter().any(|row| row.button.is_some());
    html! {
        <table>
            <thead><tr>{for columns.iter().map(heading)}if has_buttons { <td /> }</tr></thead>
            <tbody>{for rows.iter().map(|one| row(one, columns, has_buttons))}</tbody>
        </table>
    }
}

/// A table of words whose first row names the columns; nothing if there is no row.
pub fn plain(rows: &[Vec<String>]) -> Html {
    let Some((names, rows)) = rows.split_first() else { return Html::default() };
    let columns: Vec<Column> = names.iter().map(|name| Column::named(name)).collect();
    table(&columns, &rows.iter().map(|cells| Row::of(cells)).collect::<Vec<_>>())
}

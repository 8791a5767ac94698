//! A report as one file that loads nothing and runs nothing.

use crate::section::{Block, Section, Table, Tone};
use acscope_figures::export::svg::escape;
use acscope_figures::palette::{Colour, Theme};

/// The width of one chart alone, or of two side by side.
const CHARTS_WIDTH: f32 = 1000.0;
/// A longer table is folded.
const OPEN_ROWS: usize = 16;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>acscope report</title>
<style>
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem; background: var(--paper); color: var(--plain); font: 15px/1.45 system-ui, sans-serif; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid var(--muted); }
nav a { display: inline-block; margin: 0.2rem 1rem 0.2rem 0; color: var(--goto); }
figure { display: inline-block; max-width: 100%; margin: 0.5rem 0; vertical-align: top; }
svg { max-width: 100%; height: auto; }
details { margin: 1rem 0; }
details div { overflow-x: auto; }
summary, figcaption { font-weight: 600; }
table { border-collapse: collapse; font-size: 0.9rem; }
th, td { padding: 2px 8px; border-bottom: 1px solid var(--plain-wash); text-align: left; vertical-align: top; }
th { vertical-align: bottom; }
td.number { white-space: nowrap; }
#provenance ~ details td { overflow-wrap: anywhere; }
td.code:first-child { white-space: pre; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.code { font: 0.8rem/1.6 ui-monospace, monospace; }
.good { color: var(--match); }
.bad { color: var(--wrong); }
.note { color: var(--muted); font-size: 0.9rem; }
.verdict { padding: 0.8rem 1rem; border-left: 5px solid; background: var(--muted-wash); }
.verdict b { display: block; font-size: 1.3rem; }
.totals b { font-size: 1.3rem; }
.totals span { display: inline-block; margin-right: 2rem; }
"#;

fn table(table: &Table) -> String {
    let numeric: Vec<bool> = (0..table.columns.len()).map(|column| table.is_numeric(column)).collect();
    let side = |column: usize| if numeric[column] { "number" } else { "" };
    let heads = table
        .columns
        .iter()
        .enumerate()
        .map(|(column, name)| format!("<th class=\"{}\">{}</th>", side(column), escape(name)));
    let rows = table.rows.iter().map(|row| {
        let cells = row.cells.iter().enumerate().map(|(column, cell)| {
            let span = if column + 1 == row.cells.len() { numeric.len() - column } else { 1 };
            let tone = match cell.tone {
                Tone::Plain => "",
                Tone::Good => " good",
                Tone::Bad => " bad",
                Tone::Code => " code",
            };
            let opening =
                if span > 1 { format!("colspan=\"{span}\"") } else { format!("class=\"{}{tone}\"", side(column)) };
            format!("<td {opening}>{}</td>", escape(&cell.text))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    });
    format!(
        "<details{}><summary>{}</summary><div tabindex=\"0\"><table>\n<tr>{}</tr>\n{}</table></div></details>\n",
        if table.rows.len() <= OPEN_ROWS { " open" } else { "" },
        escape(&table.title),
        heads.collect::<String>(),
        rows.collect::<String>()
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Verdict(verdict) => {
            let tone = if verdict.fits { "good" } else { "bad" };
            let headline = escape(&verdict.headline);
            format!("<p class=\"verdict\"><b class=\"{tone}\">{headline}</b> {}</p>\n", escape(&verdict.how))
        }
        Block::Says(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Note(text) => format!("<p class=\"note\">{}</p>\n", escape(text)),
        Block::Totals(totals) => {
            let each = totals
                .iter()
                .map(|(name, total)| format!("<span><b>{}</b> {}</span> ", escape(&total.text), escape(name)));
            format!("<p class=\"totals\">{}</p>\n", each.collect::<String>())
        }
        Block::Charts(charts) => {
            let each = charts.iter().map(|(title, chart)| {
                format!(
                    "<figure><figcaption>{}</figcaption>{}</figure>\n",
                    escape(title),
                    chart.svg(title, CHARTS_WIDTH / charts.len().min(2) as f32, Theme::Light)
                )
            });
            each.collect()
        }
        Block::Table(rows) => table(rows),
        Block::Buttons(_) => String::new(),
    }
}

/// The sections as a page, with their charts.
pub fn html(sections: &[Section]) -> String {
    page(sections, "")
}

/// The same, with a sentence on where the rules came from.
pub(super) fn page(sections: &[Section], sources: &str) -> String {
    let sources = if sources.is_empty() { String::new() } else { format!(" {}", escape(sources)) };
    let colours: String =
        Colour::all().map(|colour| format!("--{}: {}; ", colour.name(), colour.css(Some(Theme::Light)))).collect();
    let scope = sections.first().map_or(String::new(), |section| escape(&section.scope));
    let mut contents = String::new();
    let mut body = String::new();
    for Section { id, title, blocks, .. } in sections {
        let id = escape(id);
        let title = escape(title);
        contents += &format!("<a href=\"#{id}\">{title}</a>\n");
        body += &format!("<h2 id=\"{id}\">{title}</h2>\n{}", blocks.iter().map(block).collect::<String>());
    }
    format!(
        "{HEAD}:root {{ {colours}}}\n</style>\n<main>\n<h1>What these rules cost</h1>\n<p>{scope}.{sources}</p>\n<nav>\n{contents}</nav>\n{body}</main>\n</html>\n"
    )
}

//! Sections as files. Whatever the rules hold stays text in each format.

mod html;
mod provenance;

pub use html::html;
pub use provenance::{Fingerprint, Provenance};

use crate::Choices;
use crate::choices::{CAP, CLASS, OFF, POLICY, SERVICE};
use crate::section::{Block, Cell, Section, Table};
use acscope_engines::{KeywordId, Keywords};
use acscope_figures::export::{csv::line, file_stem};
use acscope_input::{ParsedInput, content_string};
use serde_json::{Map, Value, json};

/// The formats of a report, by their files' endings.
pub const FORMATS: [&str; 3] = ["html", "csv", "json"];

/// A report in one of [`FORMATS`].
pub fn report(sections: &[Section], format: &str) -> Option<String> {
    report_from(sections, format, "")
}

/// The files that were read and the filters that were set, in words.
pub fn sources(parsed: &ParsedInput, choices: &Choices) -> String {
    let used = parsed.files.iter().filter(|file| file.on && file.rules + file.keywords > 0);
    let names: Vec<&str> = used.map(|file| file.name.as_str()).collect();
    let set = [POLICY, SERVICE, CLASS, OFF, CAP].into_iter().filter(|choice| choices.word(choice) != choice.default);
    let filters: String = set.map(|choice| format!(" {}: {}.", choice.label, choices.word(&choice))).collect();
    format!("Read from {}.{}", names.join(", "), if filters.is_empty() { " No filter is set." } else { &filters })
}

/// A [`report`] that, as HTML, names its [`sources`].
pub fn report_from(sections: &[Section], format: &str, sources: &str) -> Option<String> {
    match format {
        "html" => Some(html::page(sections, sources)),
        "csv" => Some(csv(sections)),
        "json" => Some(format!("{}\n", json_report(sections))),
        _ => None,
    }
}

/// A [`report_from`] that ends with how to repeat it. A CSV of one table stays just that, for programs to read.
pub fn repeatable_report(sections: &[Section], format: &str, sources: &str, provenance: &Provenance) -> Option<String> {
    let is_plain =
        format == "csv" && sections.iter().flat_map(|section| &section.blocks).filter_map(table_of).count() == 1;
    let last = (!is_plain).then(|| provenance.section());
    report_from(&[sections, last.as_slice()].concat(), format, sources)
}

/// Groups of keywords as a file that [`acscope_input::read_groups`] takes.
pub fn groups_csv(keywords: &Keywords, groups: &[Vec<KeywordId>]) -> String {
    let rows = groups.iter().zip(1u32..).flat_map(|(members, group)| {
        members.iter().map(move |&id| line([id.to_string(), group.to_string(), content_string(keywords.get(id))]))
    });
    [line(["number", "group", "keyword"])].into_iter().chain(rows).collect()
}

/// Totals as a table of one row.
fn table_of(block: &Block) -> Option<Table> {
    match block {
        Block::Table(table) => Some(table.clone()),
        Block::Totals(totals) => {
            let mut table =
                Table::new("totals", "Totals", &totals.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
            table.push(totals.iter().map(|(_, total)| total.clone()), None);
            Some(table)
        }
        _ => None,
    }
}

/// Every table, with plain numbers. If there are several, each stands under its title, after an empty line.
pub fn csv(sections: &[Section]) -> String {
    let tables = sections
        .iter()
        .flat_map(|section| section.blocks.iter().filter_map(table_of).map(move |table| (section, table)));
    let tables: Vec<_> = tables.collect();
    let each = tables.iter().map(|(section, table)| {
        let title = (tables.len() > 1).then(|| line([format!("{}: {}", section.title, table.title)]));
        let value = |cell: &Cell| cell.number.map_or_else(|| cell.text.clone(), |number| number.to_string());
        let rows = table.rows.iter().map(|row| line(row.cells.iter().map(value)));
        title.into_iter().chain([line(&table.columns)]).chain(rows).collect::<String>()
    });
    each.collect::<Vec<_>>().join("\r\n")
}

fn json_rows(table: &Table) -> Value {
    let keys: Vec<String> = table.columns.iter().map(|column| file_stem(column).replace('-', "_")).collect();
    let value = |cell: &Cell| match cell.number {
        Some(number) if number.fract() == 0.0 => json!(number as i64),
        Some(number) => json!(number),
        None => json!(cell.text),
    };
    let rows = table.rows.iter().map(|row| {
        // The last cell of a short row says why the rest is missing.
        let cut = if row.cells.len() < keys.len() { row.cells.len() - 1 } else { keys.len() };
        let keys = keys[..cut].iter().cloned().chain(["refused".into()]);
        Value::Object(keys.zip(row.cells.iter().map(value)).collect())
    });
    rows.collect()
}

/// One section: its sentences, and each table under its id as a list of objects.
pub fn json(section: &Section) -> Value {
    let mut object = Map::from_iter([("title".into(), json!(section.title)), ("scope".into(), json!(section.scope))]);
    if let Some(verdict) = section.verdict() {
        object.insert("fits".into(), verdict.fits.into());
        object.insert("verdict".into(), format!("{} {}", verdict.headline, verdict.how).into());
    }
    object.extend(section.blocks.iter().filter_map(table_of).map(|table| (table.id.clone(), json_rows(&table))));
    let notes = section.blocks.iter().filter_map(|block| match block {
        Block::Says(text) | Block::Note(text) => Some(text.as_str()),
        _ => None,
    });
    object.insert("notes".into(), notes.collect());
    object.into()
}

/// Each section's [`json()`] under its id.
pub fn json_report(sections: &[Section]) -> Value {
    Value::Object(sections.iter().map(|section| (section.id.clone(), json(section))).collect())
}

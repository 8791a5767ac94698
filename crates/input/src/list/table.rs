//! CSV, and cells that are copied from a spreadsheet.

use super::Word;
use crate::decode::{lines, string};
use crate::diagnostic::{Log, excerpt};

pub const SEPARATORS: [u8; 3] = [b'\t', b',', b';'];
/// The rows by which a separator is chosen.
const SAMPLE: usize = 200;
/// The value of [`crate::Options::column`] that takes them all.
pub const EVERY_COLUMN: &str = "all";

pub struct Row {
    pub line: u32,
    pub cells: Vec<Vec<u8>>,
}

/// The rows that hold anything.
pub fn rows(text: &[u8], separator: u8) -> impl Iterator<Item = Row> {
    // The reader counts only line feeds, and drops a byte-order mark only at the start.
    let text = lines(text).map(|(_, line)| line).collect::<Vec<_>>().join(&b'\n');
    let blank_lines_at = |at: u64, text: &[u8]| text[at as usize..].iter().take_while(|&&byte| byte == b'\n').count();
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(std::io::Cursor::new(text));
    let mut record = csv::ByteRecord::new();
    let all = std::iter::from_fn(move || {
        reader.read_byte_record(&mut record).ok().filter(|&has_read| has_read)?;
        let place = record.position()?;
        let line = place.line() as u32 + blank_lines_at(place.byte(), reader.get_ref().get_ref()) as u32;
        Some(Row { line, cells: record.iter().map(|cell| cell.trim_ascii().to_vec()).collect() })
    });
    // Excel may name its separator on a line of its own.
    all.filter(|row| {
        row.cells.iter().any(|cell| !cell.is_empty()) && !(row.line == 1 && row.cells[0].starts_with(b"sep="))
    })
}

/// How a text divides into cells.
#[derive(Clone, Copy)]
pub struct Shape {
    pub separator: u8,
    pub columns: usize,
    pub rows: usize,
}

/// The separator that gives most rows the same number of cells, if that is several.
pub fn shape(text: &[u8]) -> Option<Shape> {
    let start = &text[..text.len().min(64 << 10)];
    let shapes = SEPARATORS.into_iter().filter(|separator| start.contains(separator)).filter_map(|separator| {
        let widths: Vec<usize> = rows(start, separator).take(SAMPLE).map(|row| row.cells.len()).collect();
        let rows_of = |width: &usize| widths.iter().filter(|&other| other == width).count();
        let columns = widths.iter().copied().filter(|&width| width > 1).max_by_key(rows_of)?;
        let divided = widths.iter().filter(|&&width| width > 1).count();
        (3 * divided >= 2 * widths.len()).then(|| (rows_of(&columns), Shape { separator, columns, rows: widths.len() }))
    });
    shapes.rev().max_by_key(|(agreeing, _)| *agreeing).map(|(_, shape)| shape)
}

/// The keywords of a table, and the names of its columns.
pub fn words(text: &[u8], has_headings: bool, column: Option<&str>, log: &mut Log) -> (Vec<Word>, Vec<String>) {
    let shape = shape(text);
    let width = shape.map_or(1, |shape| shape.columns);
    let mut rows = rows(text, shape.map_or(b',', |shape| shape.separator));
    let mut names: Vec<String> = (1..=width).map(|number| number.to_string()).collect();
    let is_title = |row: &Row| width > 1 && row.cells[1..].iter().all(Vec::is_empty);
    for row in rows.by_ref().take(if has_headings { usize::MAX } else { 0 }) {
        if !is_title(&row) {
            names = row.cells.iter().map(|cell| string(cell)).collect();
            break;
        }
        log.warn(row.line, format!("{} is taken as a title above the table, and is left out", excerpt(&row.cells[0])));
    }
    let chosen = column.map(str::trim).unwrap_or(if has_headings { "1" } else { EVERY_COLUMN });
    let numbered = chosen.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
    let named = names.iter().position(|name| name.to_lowercase() == chosen.to_lowercase());
    let place = numbered.map(|number| number - 1).or(named);
    if place.is_none() && chosen != EVERY_COLUMN {
        let known: Vec<String> = names.iter().take(20).map(|name| excerpt(name.as_bytes())).collect();
        log.error(1, format!("there is no column {}; there are {}", excerpt(chosen.as_bytes()), known.join(", ")));
        return (Vec::new(), names);
    }
    let mut words = Vec::new();
    for Row { line, cells } in rows {
        let before = words.len();
        let taken =
            cells.iter().enumerate().filter(|(at, cell)| place.is_none_or(|place| place == *at) && !cell.is_empty());
        words.extend(taken.map(|(_, cell)| Word::new(line, cell)));
        if words.len() == before {
            log.warn(line, "this row has nothing in the chosen column");
        }
    }
    (words, names)
}

/// The names of a table's columns, if its first row gives them.
pub fn headings(text: &[u8], shape: Shape) -> Vec<String> {
    let mut rows = rows(&text[..text.len().min(64 << 10)], shape.separator);
    let first = rows.find(|row| row.cells.iter().skip(1).any(|cell| !cell.is_empty()));
    first.map(|row| row.cells.iter().map(|cell| string(cell)).collect()).unwrap_or_default()
}

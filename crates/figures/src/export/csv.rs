//! Tables as CSV.

use crate::sheet::Sheet;

/// One field, quoted where needed. One that a spreadsheet would run as a formula gets a leading `'`.
pub fn field(text: &str) -> String {
    let runs = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    let text = if runs { format!("'{text}") } else { text.into() };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// One line, with its end.
pub fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    cells.into_iter().map(|cell| field(cell.as_ref())).collect::<Vec<_>>().join(",") + "\r\n"
}

/// A whole table, under its column names.
pub fn sheet(sheet: &Sheet) -> String {
    std::iter::once(line(&sheet.columns)).chain(sheet.rows(0..usize::MAX).map(|row| line(&row.cells))).collect()
}

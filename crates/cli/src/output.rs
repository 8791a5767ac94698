//! Tables, JSON and progress, as every command prints them.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;
use std::io::{self, Write};

/// Prints rows in columns. `alignment` has `<` or `>` for each.
pub fn table(out: &mut dyn Write, alignment: &str, rows: &[Vec<String>]) -> io::Result<()> {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0);
    let widths: Vec<usize> = (0..alignment.len()).map(width).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).zip(alignment.chars()).map(|((cell, &width), side)| match side {
            '>' => format!("{cell:>width$}"),
            _ => format!("{cell:width$}"),
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

pub fn json(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    writeln!(out, "{value}")
}

/// A bar on standard error, drawn only on a terminal. Without a `length` it only counts.
pub fn progress(doing: &str, length: Option<u64>) -> ProgressBar {
    let template =
        if length.is_some() { "{msg} {wide_bar} {percent}% (Ctrl-C stops)" } else { "{msg} {bytes} (Ctrl-C stops)" };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_message(doing.to_owned()).with_finish(ProgressFinish::AndClear)
}

/// The command did its job, and what it tested does not hold. The exit status is 1.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unmet(pub String);

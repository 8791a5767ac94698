//! A section as a comment on a pull request.

use acscope_engines::print::grouped;
use acscope_figures::section::{Block, Section, Table};

/// The rows of one table. With them a comment stays under the 65,536 characters that GitHub takes.
const MOST_ROWS: usize = 40;
const LONGEST_CELL: usize = 300;

/// Text that stays text. All punctuation that can start markup, HTML, a link, an emoji or a formula is escaped, and a
/// word joiner keeps `@name`, `#1` and an address from becoming links.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    let mut characters = text.chars().take(LONGEST_CELL).peekable();
    while let Some(character) = characters.next() {
        let next = characters.peek().copied().unwrap_or(' ');
        match character {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '!' => out.extend(['\\', character]),
            '@' | '#' => out += &format!("{character}&#8288;"),
            ':' | '.' if next == '/' || next.is_alphabetic() => out += &format!("&#8288;{character}&#8288;"),
            _ if character.is_control() => out.push(' '),
            _ => out.push(character),
        }
    }
    out + if text.chars().count() > LONGEST_CELL { "…" } else { "" }
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let sides = (0..table.columns.len()).map(|column| if table.is_numeric(column) { "---:" } else { "---" }.into());
    let mut text = format!("**{}**\n\n", escaped(&table.title)) + &line(table.columns.clone()) + &line(sides.collect());
    text.extend(
        table.rows.iter().take(MOST_ROWS).map(|row| line(row.cells.iter().map(|cell| escaped(&cell.text)).collect())),
    );
    match table.omitted + table.rows.len().saturating_sub(MOST_ROWS) {
        0 => text,
        more => text + &format!("\nAnd {} more.\n", grouped(more)),
    }
}

/// Its sentences and its tables.
pub fn of(section: &Section) -> String {
    let blocks = section.blocks.iter().filter_map(|block| match block {
        Block::Verdict(verdict) => Some(format!("**{}** {}\n", escaped(&verdict.headline), escaped(&verdict.how))),
        Block::Says(text) | Block::Note(text) => Some(escaped(text) + "\n"),
        Block::Totals(totals) => Some(
            totals.iter().map(|(name, total)| format!("**{}** {name}", total.text)).collect::<Vec<_>>().join(" · ")
                + "\n",
        ),
        Block::Table(rows) => Some(table(rows)),
        Block::Charts(_) | Block::Buttons(_) => None,
    });
    [format!("### acscope: {}\n", section.title.to_ascii_lowercase())]
        .into_iter()
        .chain(blocks)
        .collect::<Vec<_>>()
        .join("\n")
}

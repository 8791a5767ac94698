//! How rules and changes read in a table.

use acscope_engines::print::{byte_size, grouped};
use acscope_figures::section::{Cell, Tone};
use acscope_figures::words::spell;
use acscope_input::rules::Rule;
use acscope_sensor::LoadedRule;

/// Its gid and sid, and its message.
pub(crate) fn rule(rule: &Rule) -> [Cell; 2] {
    [Cell::code(rule.id()), Cell::text(rule.message.chars().take(160).collect::<String>())]
}

/// A rule's fast pattern in quotes, with its buffer.
pub(crate) fn fast_pattern(rule: &Rule, loaded: &LoadedRule) -> String {
    // A sensor holds a pattern that ignores case in one case, which the rule's author would not know again.
    let as_written =
        |held: &[u8]| rule.searched.iter().map(|one| &one.keyword.bytes).find(|bytes| bytes.eq_ignore_ascii_case(held));
    match loaded.patterns.first().map(|pattern| &pattern.keyword.bytes) {
        Some(held) => format!("“{}” in {}", spell(as_written(held).unwrap_or(held), 40), loaded.buffer),
        None => "none".into(),
    }
}

fn signed(growth: i64, words: impl Fn(u64) -> String) -> Cell {
    let (sign, tone) = match growth {
        0 => return Cell::number("0", 0.0),
        ..0 => ('−', Tone::Good),
        _ => ('+', Tone::Bad),
    };
    Cell::number(format!("{sign}{}", words(growth.unsigned_abs())), growth as f64).toned(tone)
}

pub(crate) fn more(growth: i64) -> Cell {
    signed(growth, grouped)
}

pub(crate) fn more_bytes(growth: i64) -> Cell {
    signed(growth, byte_size)
}

//! What one more rule, or a changed option, adds.

use super::Subject;
use super::automaton::fast_pattern;
use crate::choices::{ADD_RULE, SENSOR_OPTIONS};
use crate::section::{Block, Cell, Table, Tone};
use crate::{Choices, CompareError};
use acscope_engines::print::{byte_size, grouped};
use acscope_input::{Format, Options, ParsedInput, Severity, Source};
use acscope_sensor::{Change, Config, Difference, Figures, Report};

/// The options and the rules that were chosen, beyond those of the files.
pub(super) struct WhatIf {
    pub config: Config,
    pub added: ParsedInput,
}

fn signed(growth: i64, words: impl Fn(u64) -> String) -> Cell {
    match growth {
        0 => Cell::number("0", 0.0),
        ..0 => Cell::number(format!("−{}", words(growth.unsigned_abs())), growth as f64).toned(Tone::Good),
        _ => Cell::number(format!("+{}", words(growth.unsigned_abs())), growth as f64).toned(Tone::Bad),
    }
}

fn row(name: &str, difference: &Difference) -> impl Iterator<Item = Cell> {
    let counts: [fn(&Figures) -> u64; 3] = [|one| one.instances, |one| one.patterns, |one| one.states];
    let counts = counts.map(|count| signed(difference.growth(count), grouped));
    [Cell::text(name)].into_iter().chain(counts).chain([signed(difference.growth(Figures::total_bytes), byte_size)])
}

impl WhatIf {
    pub fn read(choices: &Choices, configured: &Config) -> Result<Self, CompareError> {
        let mut config = configured.clone();
        config.set_all(choices.word(&SENSOR_OPTIONS))?;
        let mut options = Options::default();
        (options.format, options.dialect) = (Some(Format::Rules), Some(config.dialect()));
        let source = Source { name: ADD_RULE.label, bytes: choices.word(&ADD_RULE).as_bytes() };
        Ok(Self { config, added: acscope_input::read(&[source], &options)? })
    }

    /// `before` is the sensor as the files have it, and `differs` whether the subject is another.
    pub fn blocks(&self, subject: &Subject, before: &Report, differs: bool) -> Vec<Block> {
        let plan = &subject.report.plan;
        let unread = self.added.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let unread = unread.map(|error| format!("The rule to add is not read: {}.", error.message));
        let refused = plan.refused.iter().filter(|refused| refused.rule >= subject.given);
        let refused =
            refused.map(|refused| format!("{} does not load the added rule: {}.", plan.config.sensor(), refused.error));
        let loaded =
            plan.rules.iter().filter(|loaded| loaded.rule >= subject.given).map(|loaded| match loaded.patterns[..] {
                [] => format!("The added rule has no fast pattern: {}.", loaded.reason),
                _ => format!(
                    "The added rule's fast pattern is “{}” in {}: {}.",
                    fast_pattern(loaded),
                    loaded.buffer,
                    loaded.reason
                ),
            });
        let mut blocks: Vec<Block> = unread.chain(refused).chain(loaded).map(Block::Says).collect();
        if !differs {
            return blocks;
        }
        let change = Change::between(before, subject.report);
        let title =
            format!("What the change adds to the {} that the files give", byte_size(change.total.before.total_bytes()));
        let mut table = Table::new("change", title, &["automaton", "instances", "patterns", "states", "total bytes"]);
        table.push(row("in all", &change.total), None);
        change.automata.iter().for_each(|(name, difference)| table.push(row(name, difference), None));
        blocks.push(Block::Table(table));
        blocks
    }
}

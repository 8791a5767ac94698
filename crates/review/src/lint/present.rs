//! Findings for people and for programs.

use super::{CODES, Finding, Severity};
use crate::Loaded;
use acscope_engines::print::{counted, grouped};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::section::{Block, Button, Cell, Deed, Section, Table, Tone, Verdict};
use acscope_input::ParsedInput;
use serde_json::{Value, json};
use std::cmp::Reverse;

/// The link parameter that lists what is silenced.
pub const SILENCED: &str = "review.ignore";

/// Such as `2 errors and 1 warning`.
pub fn summary(findings: &[Finding]) -> String {
    let counts =
        Severity::ALL.map(|severity| (findings.iter().filter(|one| one.code.severity == severity).count(), severity));
    let parts =
        counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, severity)| counted(count, severity.name()));
    if findings.is_empty() { "no findings".into() } else { acscope_figures::words::listed(parts) }
}

/// The findings, as a list.
pub fn json(findings: &[Finding]) -> Value {
    let each = findings.iter().map(|one| {
        json!({
            "file": one.file, "line": one.line, "rule": one.rule, "code": one.code.name, "severity": one.code.severity.name(),
            "message": one.message(), "reason": one.reason, "remedy": one.remedy,
        })
    });
    each.collect()
}

/// The worst come first. `silenced` is the list that a row's button adds to.
pub(crate) fn table(title: &str, findings: &[Finding], silenced: &str) -> Table {
    let mut table =
        Table::new("findings", title, &["where", "rule", "severity", "code", "what is wrong, and what to do"]);
    let mut sorted = Vec::from_iter(findings);
    sorted.sort_by_key(|one| Reverse(one.code.severity));
    for one in sorted {
        let tone = if one.code.severity == Severity::Error { Tone::Bad } else { Tone::Plain };
        let place = format!("{}, line {}", one.file.rsplit('/').next().unwrap_or_default(), one.line);
        let row = [
            Cell::text(place),
            Cell::code(one.rule.as_deref().unwrap_or_default()),
            Cell::text(one.code.severity.name()).toned(tone),
            Cell::code(one.code.name),
            Cell::text(one.message()),
        ];
        let value = |rule| format!("{silenced} {}@{rule}", one.code.name).trim().into();
        table.push(
            row,
            one.rule
                .as_ref()
                .map(|rule| Button::new("Silence", Deed::Set { name: SILENCED.into(), value: value(rule) })),
        );
    }
    table
}

/// A verdict, the findings by code, and each one.
pub fn section(parsed: &ParsedInput, loaded: &Loaded, findings: &[Finding], silenced: &str) -> Section {
    let config = &loaded.plan.config;
    let fits = findings.iter().all(|one| one.code.severity != Severity::Error);
    let how = format!(
        "{} loads {} of {}.",
        config.sensor(),
        grouped(loaded.plan.rules.len()),
        counted(loaded.places.len(), "rule")
    );
    let headline = acscope_figures::words::capitalised(&summary(findings)) + ".";
    let mut blocks = vec![Block::Verdict(Verdict { fits, headline, how, button: None })];
    let bars = CODES.iter().filter_map(|&code| {
        let count = findings.iter().filter(|one| one.code == code).count();
        let mut bar = Bar::new(code.name, count as f64, counted(count, code.severity.name()));
        (bar.lit, bar.tip) = (code.severity == Severity::Error, code.about.into());
        (count > 0).then_some(bar)
    });
    if !findings.is_empty() {
        blocks.push(Block::Charts(vec![(
            "Findings by code".into(),
            Chart::Bars(Bars::new(Axis::linear("findings", Unit::Plain), bars.collect())),
        )]));
        blocks.push(Block::Table(table("Every finding", findings, silenced)));
    }
    blocks.extend(Loaded::caveat(parsed).map(|caveat| Block::Note(caveat.into())));
    let scope = format!("{}, as {} takes them", counted(loaded.places.len(), "rule"), config.version());
    Section { id: "lint".into(), title: "What is badly written".into(), scope, blocks, ..Section::default() }
}

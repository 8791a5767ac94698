//! What the rules editor shows beside each line.

use crate::state::Store;
use crate::widgets::editor::{Code, Margin};
use crate::worker::protocol::RulesReport;
use acscope_engines::print::{counted, grouped};
use acscope_input::{Diagnostic, Format, Severity};
use yew::Callback;

fn margin(report: &RulesReport, findings: &[Diagnostic], file: &str, line: u32) -> Margin {
    let messages = report.diagnostics.iter().chain(findings).filter(|one| one.line == line && one.file == file);
    let worst = messages.min_by_key(|one| one.severity != Severity::Error);
    let message = worst.map(|one| (one.message.clone(), one.severity == Severity::Error));
    let Some((states, pattern)) = report.notes.get(line).filter(|_| report.notes.file == file) else {
        return Margin { message, ..Margin::default() };
    };
    let mut explanation = format!("Adds {} to the trie of the lines above.", counted(states, "state"));
    if !pattern.is_empty() {
        explanation += &format!(" Fast pattern, which a sensor searches for: {pattern}.");
    }
    Margin { message, remark: pattern.into(), figure: format!("+{}", grouped(states)), explanation }
}

pub fn code(store: &Store) -> Code {
    let report = store.results.rules.clone().unwrap_or_default();
    let findings = store.results.line_findings.clone();
    let name = store.setup().rules.name.clone();
    let is_rules =
        report.files.iter().any(|file| file.name == name && matches!(file.format, Format::Rules | Format::Content));
    Code { is_rules, margin: Callback::from(move |line| margin(&report, &findings, &name, line)) }
}

//! Shorthands for loading rules.
#![allow(dead_code, reason = "each test binary uses its own part")]

use acscope_input::{Dialect, Format, Options, ParsedInput, Source, read};
use acscope_sensor::{Config, Plan, Report, ShapeCache};

pub fn read_as(dialect: Dialect, files: &[(&str, &[u8])]) -> ParsedInput {
    let mut options = Options::default();
    (options.dialect, options.format) = (Some(dialect), Some(Format::Rules));
    let sources: Vec<Source> = files.iter().map(|&(name, bytes)| Source { name, bytes }).collect();
    read(&sources, &options).unwrap()
}

pub fn report_of(parsed: &ParsedInput, dialect: Dialect, options: &[(&str, &str)]) -> Report {
    let (mut config, _) = Config::from_input(dialect, parsed);
    options.iter().for_each(|(name, value)| config.set(name, value).unwrap());
    Report::new(Plan::new(&parsed.rules, &config).unwrap(), &mut ShapeCache::default())
}

/// Rules from their headers, less the action, and their options. Each sid is the rule's line.
pub fn numbered(rules: &[(&str, &str)]) -> String {
    (1..).zip(rules).map(|(sid, (header, options))| format!("alert {header} ({options} sid:{sid};)\n")).collect()
}

pub fn load(dialect: Dialect, rules: &str, options: &[(&str, &str)]) -> Report {
    let parsed = read_as(dialect, &[("test.rules", rules.as_bytes())]);
    assert_eq!(parsed.diagnostics, []);
    report_of(&parsed, dialect, options)
}

/// Each automaton that has rules, as its name and their lines.
pub fn automata(report: &Report) -> Vec<String> {
    let plan = &report.plan;
    let described = plan.automata.iter().filter(|automaton| !automaton.rules.is_empty()).map(|automaton| {
        let lines: Vec<usize> = automaton.rules.iter().map(|&rule| plan.rules[rule as usize].rule + 1).collect();
        format!("{}: {lines:?}", automaton.name())
    });
    described.collect()
}

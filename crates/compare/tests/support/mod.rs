//! Shorthands for asking, and for reading the answers as JSON.
#![allow(dead_code, reason = "each test binary uses its own question")]

use acscope_compare::{Choice, Choices, Question, Section, Study, export};
use acscope_engines::{Keywords, Ledger, Settings, design};
use acscope_input::{Options, ParsedInput, Source};
use serde_json::Value;

pub fn read(text: &str) -> ParsedInput {
    acscope_input::read(&[Source { name: "input", bytes: text.as_bytes() }], &Options::default()).unwrap()
}

pub fn section(parsed: &ParsedInput, question: Question, chosen: &[(Choice, &str)]) -> Section {
    let choices = chosen.iter().fold(Choices::default(), |choices, (choice, value)| choices.with(choice, value));
    Study::default().answer(parsed, question, &choices, &mut |_| {}).unwrap()
}

pub fn ask(parsed: &ParsedInput, question: Question, chosen: &[(Choice, &str)]) -> Value {
    export::json(&section(parsed, question, chosen))
}

/// One column of a table.
pub fn column(table: &Value, key: &str) -> Value {
    table.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// The ledger of a design, built apart from any study. `settings` is written `k=4 pipelines=2`.
pub fn ledger(id: &str, settings: &str, keywords: &Keywords) -> Ledger {
    let settings: Settings = settings.split(' ').filter_map(|pair| pair.split_once('=')).collect();
    design(id).unwrap().build(keywords, &settings).unwrap().ledger()
}

/// Distinct words of many lengths, some with a prefix in common.
pub fn words(count: usize) -> Vec<String> {
    (0..count)
        .map(|number| format!("{}{number}-{:x}", ["/cgi/", "", "user "][number % 3], number.pow(5) >> (number % 17)))
        .collect()
}

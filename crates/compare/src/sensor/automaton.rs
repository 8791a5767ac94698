//! One automaton of a sensor: its rules, and the link that opens it in the explorer.

use super::{SENSOR_AUTOMATON, Subject, layout};
use crate::choices::AUTOMATON;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::Keywords;
use acscope_engines::print::{byte_size, counted};
use acscope_input::content_string;
use acscope_input::text::TextFormat;
use acscope_sensor::{LoadedRule, Method, Plan};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

/// The keywords that the explorer's text is made of.
const SAMPLED: usize = 3;

/// Each automaton's name, numbered where several have the same.
pub(super) fn unique_names(plan: &Plan) -> Vec<String> {
    let mut counts = FxHashMap::<String, usize>::default();
    let names = plan.automata.iter().map(|automaton| {
        let name = automaton.name().replace(char::is_control, " ");
        match counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name} ({count})"),
        }
    });
    names.collect()
}

/// What stands between the quotes of a keyword's content string.
fn spelt(keyword: &acscope_engines::Keyword) -> String {
    content_string(keyword).split('"').nth(1).unwrap_or_default().into()
}

pub(super) fn fast_pattern(loaded: &LoadedRule) -> String {
    loaded.patterns.iter().map(|pattern| spelt(&pattern.keyword)).collect::<Vec<_>>().join(" or ")
}

fn link(name: &str, keywords: &Keywords, method: Method) -> String {
    let contents: String = keywords.iter().map(|(_, keyword)| content_string(keyword) + "\n").collect();
    let text: Vec<String> = keywords.iter().take(SAMPLED).map(|(_, keyword)| spelt(keyword)).collect();
    let parameters = [
        ("design", layout(method).id),
        ("keywords-name", name),
        ("keywords", &contents),
        ("text-format", TextFormat::Mixed.name()),
        ("text", &text.join(" ")),
    ];
    parameters.map(|(name, value)| format!("{name}={}", utf8_percent_encode(value, NON_ALPHANUMERIC))).join("&")
}

pub(super) fn blocks(subject: &Subject, place: usize, method: Method) -> [Block; 2] {
    let plan = &subject.report.plan;
    let automaton = &plan.automata[place];
    let figures = method.figures(&subject.report.shapes[place]);
    let name = automaton.name();
    let title = format!(
        "{name}: {}, {}, {}",
        counted(automaton.rules.len(), "rule"),
        counted(figures.states, "state"),
        byte_size(figures.total_bytes())
    );
    let mut table = Table::new(SENSOR_AUTOMATON, title, &["rule", "where", "message", "fast pattern", "why"]);
    for loaded in automaton.rules.iter().map(|&rule| &plan.rules[rule as usize]) {
        let rule = subject.rules[loaded.rule];
        let about = [Cell::text(&rule.message), Cell::code(fast_pattern(loaded)), Cell::text(loaded.reason)];
        table.push(subject.names(loaded.rule, rule.line).into_iter().chain(about), None);
    }
    if automaton.rules.is_empty() {
        table.push([Cell::text("Its patterns are the sensor's own, and come from no rule.")], None);
    }
    let buttons = vec![
        Button::new("Open this automaton in the explorer", Deed::Apply(link(&name, &plan.keywords(automaton), method))),
        Button::new("Close", Deed::Set { name: AUTOMATON.parameter(), value: String::new() }),
    ];
    [Block::Buttons(buttons), Block::Table(table)]
}

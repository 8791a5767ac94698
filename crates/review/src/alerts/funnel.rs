//! From bytes to alerts, and the rules that fire or may.

use super::{PACKET, PART, RULE};
use crate::{Loaded, cells};
use acscope_alerts::{Findings, Tally, Traffic};
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_figures::chart::{Chart, Funnel, Stage};
use acscope_figures::section::{Block, Button, Cell, Deed, Section, Table};
use acscope_input::ParsedInput;
use acscope_input::rules::Rule;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub(super) fn explain_button(label: &str, rule: &Rule, packet: usize) -> Button {
    Button::new(label, Deed::Apply(format!("{PART}=explain&{RULE}={}&{PACKET}={packet}&step=end", rule.id())))
}

fn chart(findings: &Findings) -> Chart {
    let stages = [
        ("bytes", findings.bytes, "of payload are scanned"),
        ("hits", findings.hits, "times a fast pattern occurs"),
        ("rules woken", findings.total(|tally| tally.wake_ups), "one hit may wake several"),
        ("past their header", findings.total(|tally| tally.past_header), "addresses and ports fit"),
        ("alerts", findings.total(|tally| tally.alerts), "every option holds"),
    ];
    Chart::Funnel(Funnel::new(stages.map(|(label, count, remark)| Stage::new(label, count, remark)).into()))
}

fn fired(parsed: &ParsedInput, findings: &Findings) -> Table {
    let mut table = Table::new("alerts", "Rules that fire", &["rule", "message", "alerts", "first packet"]);
    let mut is_listed = vec![false; parsed.rules.len()];
    for alert in findings.fires.iter().filter(|alert| !std::mem::replace(&mut is_listed[alert.rule], true)) {
        let (rule, count) = (&parsed.rules[alert.rule], findings.tally(alert.rule).map_or(0, |tally| tally.alerts));
        table.push(
            cells::rule(rule).into_iter().chain([Cell::count(count), Cell::count(alert.packet)]),
            Some(explain_button("Why?", rule, alert.packet)),
        );
    }
    table
}

fn undecided(parsed: &ParsedInput, findings: &Findings) -> Table {
    let mut by_reason = BTreeMap::<_, BTreeMap<usize, usize>>::new();
    for one in &findings.undecided {
        by_reason.entry(&one.reason).or_default().entry(one.rule).or_insert(one.packet);
    }
    let mut groups = Vec::from_iter(by_reason);
    groups.sort_by_key(|(_, rules)| Reverse(rules.len()));
    let mut table =
        Table::new("undecided", "Rules that are undecided", &["option", "why", "rules", "for example", "on packet"]);
    for (reason, rules) in groups {
        let Some((&place, &packet)) = rules.first_key_value() else { continue };
        let rule = &parsed.rules[place];
        let row = [
            Cell::code(&reason.option),
            Cell::text(&reason.because),
            Cell::count(rules.len()),
            Cell::code(rule.id()),
            Cell::count(packet),
        ];
        table.push(row, Some(explain_button("Why?", rule, packet)));
    }
    table
}

/// The rules by their wasted wake-ups, the worst first.
pub(super) fn wasteful(findings: &Findings) -> Vec<&Tally> {
    let mut tallies: Vec<&Tally> = findings.rules.iter().filter(|tally| tally.wasted() > 0).collect();
    tallies.sort_by_key(|tally| Reverse(tally.wasted()));
    tallies
}

pub(super) fn ranking(parsed: &ParsedInput, loaded: &Loaded, findings: &Findings) -> Table {
    let columns = ["rule", "message", "fast pattern", "wasted", "wake-ups", "past the header"];
    let mut table = Table::new("wasted", "Rules that are woken for nothing", &columns);
    for tally in wasteful(findings) {
        let rule = &parsed.rules[tally.rule];
        let pattern =
            Cell::code(loaded.get(tally.rule).map(|loaded| cells::fast_pattern(rule, loaded)).unwrap_or_default());
        let counts = [tally.wasted(), tally.wake_ups, tally.past_header].map(Cell::count);
        table.push(
            cells::rule(rule).into_iter().chain([pattern]).chain(counts),
            tally.first_wasted.map(|packet| explain_button("Why not?", rule, packet)),
        );
    }
    table
}

fn notes(parsed: &ParsedInput, loaded: &Loaded, traffic: &Traffic, findings: &Findings) -> Vec<String> {
    let (config, rules) = (&loaded.plan.config, loaded.rules(parsed));
    let mut notes = Vec::from_iter(Loaded::caveat(parsed).map(String::from));
    if let Some(first) = loaded.plan.refused.first() {
        let refused = counted(loaded.plan.refused.len(), "rule");
        notes.push(format!(
            "{} does not load {refused}, which lint lists; on line {}, {}.",
            config.sensor(),
            first.error.line,
            first.error
        ));
    }
    if traffic.is_text() {
        notes.push("A text has no packet around it, so every header is taken to fit. Unless it is an HTTP message, it stands for any buffer.".into());
    } else if let Some(home) = config.variables().get("HOME_NET") {
        notes.push(format!("HOME_NET is {home}."));
    }
    let unfollowed = traffic.unfollowed_connections();
    if unfollowed > 0 {
        let connections = counted(unfollowed, "TCP connection");
        notes.push(format!("The capture lacks the handshake of {connections}, so Suricata checks only single packets there. The option stream.midstream=true makes it follow them."));
    }
    let unfiltered = findings.total(|tally| tally.unfiltered);
    if unfiltered > 0 {
        notes.push(format!(
            "Rules with no fast pattern pass the automata by, and take {} more.",
            counted(unfiltered, "check")
        ));
    }
    notes.push(format!(
        "{} of {} use only options that are evaluated here.",
        grouped(rules.fully_evaluated()),
        counted(rules.len(), "rule")
    ));
    notes
}

pub(super) fn scope(parsed: &ParsedInput, loaded: &Loaded, traffic: &Traffic) -> String {
    let rules = counted(loaded.rules(parsed).len(), "rule");
    format!("{rules} on {}, as {} checks them", byte_size(traffic.bytes()), loaded.plan.config.version())
}

/// The funnel, and the rules that fire, that may, and that are woken for nothing.
pub fn section(parsed: &ParsedInput, loaded: &Loaded, traffic: &Traffic, findings: &Findings) -> Section {
    let rules = |figure: fn(&Tally) -> u64| findings.rules.iter().filter(|tally| figure(tally) > 0).count();
    let (alerts, doubtful) = (findings.total(|tally| tally.alerts), rules(|tally| tally.undecided));
    let says = format!(
        "The automata wake a rule {}, and that makes {}{}.{}",
        counted(findings.total(|tally| tally.wake_ups), "time"),
        if alerts == 0 { "no alert".into() } else { counted(alerts, "alert") },
        if alerts > 1 { format!(" from {}", counted(rules(|tally| tally.alerts), "rule")) } else { String::new() },
        if doubtful > 0 { format!(" For {} it cannot be told.", counted(doubtful, "rule")) } else { String::new() }
    );
    let mut blocks = vec![Block::Says(says), Block::Charts(vec![("From bytes to alerts".into(), chart(findings))])];
    let tables = [fired(parsed, findings), undecided(parsed, findings), ranking(parsed, loaded, findings)];
    blocks.extend(tables.into_iter().filter(|table| !table.rows.is_empty()).map(Block::Table));
    blocks.push(Block::Note(notes(parsed, loaded, traffic, findings).join(" ")));
    Section {
        id: "funnel".into(),
        title: "From match to alert".into(),
        scope: scope(parsed, loaded, traffic),
        blocks,
        ..Section::default()
    }
}

/// The verdicts, the funnel, and each rule that did any work.
pub fn json(parsed: &ParsedInput, loaded: &Loaded, findings: &Findings) -> Value {
    let id = |place: usize| parsed.rules[place].id();
    let fires = findings.fires.iter().map(|alert| json!({"rule": id(alert.rule), "packet": alert.packet}));
    let undecided = findings.undecided.iter().map(|one| json!({"rule": id(one.rule), "packet": one.packet, "option": one.reason.option, "why": one.reason.because}));
    let mut busy: Vec<&Tally> = findings.rules.iter().filter(|tally| tally.wake_ups + tally.alerts > 0).collect();
    busy.sort_by_key(|tally| Reverse(tally.wasted()));
    let rules = busy.into_iter().map(|tally| {
        json!({"rule": id(tally.rule), "wake_ups": tally.wake_ups, "past_header": tally.past_header, "wasted": tally.wasted(), "alerts": tally.alerts})
    });
    let refused =
        loaded.plan.refused.iter().map(
            |one| json!({"rule": id(loaded.places[one.rule]), "line": one.error.line, "message": one.error.message}),
        );
    json!({
        "sensor": loaded.plan.config.version(),
        "fires": fires.collect::<Value>(),
        "undecided": undecided.collect::<Value>(),
        "funnel": {
            "bytes": findings.bytes,
            "hits": findings.hits,
            "wake_ups": findings.total(|tally| tally.wake_ups),
            "past_header": findings.total(|tally| tally.past_header),
            "unfiltered": findings.total(|tally| tally.unfiltered),
            "alerts": findings.total(|tally| tally.alerts),
        },
        "loaded": loaded.rules(parsed).len(),
        "fully_evaluated": loaded.rules(parsed).fully_evaluated(),
        "rules": rules.collect::<Value>(),
        "refused": refused.collect::<Value>(),
    })
}

//! `acscope sensor`

use crate::arguments::Common;
use crate::output;
use crate::sensing::{Configuration, with_options};
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_input::rules::{Rule, RuleErrorKind};
use acscope_input::{Dialect, Format, Options, ParsedInput, Severity, Source};
use acscope_sensor::{Change, Config, Difference, Figures, Plan, Report, ShapeCache};
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Map, Value, json};
use std::cmp::Reverse;
use std::io::Write;

/// Messages that are printed; the JSON has all.
const PRINTED_MESSAGES: usize = 50;
const ADDED: &str = "--add";

#[derive(clap::Args)]
#[command(after_help = options_help())]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    configuration: Configuration,
    /// Also tell what this rule would add; may repeat
    #[arg(long, value_name = "RULE")]
    add: Vec<String>,
    /// Also tell what this option would change; may repeat
    #[arg(long, value_name = "NAME=VALUE")]
    change: Vec<String>,
    /// List this many of the costliest automata
    #[arg(long, value_name = "COUNT", default_value_t = 10)]
    top: usize,
}

fn options_help() -> String {
    let sensors = [Dialect::Snort3, Dialect::Suricata].map(Config::new);
    let lines = sensors.iter().flat_map(|config| {
        let options = config.options().iter();
        options.map(|one| format!("  {} {}: {} [default: {}]\n", config.sensor(), one.name(), one.about, one.default))
    });
    format!("Here --set and --change take a variable, such as HTTP_PORTS, or an option:\n{}", lines.collect::<String>())
}

/// Something to say about a line.
struct Message {
    file: String,
    line: u32,
    severity: &'static str,
    rule: Option<String>,
    text: String,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let parsed = arguments.configuration.read(&arguments.common)?;
    let dialect = acscope_sensor::dialect_of(&parsed.files).context("the input gives no rules")?;
    if dialect == Dialect::Snort2 {
        bail!(
            "these are read as Snort 2 rules, and Snort 2's grouping is not modelled; choose --dialect suricata or snort3"
        );
    }
    let (config, remarks) = Config::from_input(dialect, &parsed);
    let config = with_options(config, arguments.common.setting_pairs())?;
    let mut cache = ShapeCache::default();
    let report = measure(Plan::new(&parsed.rules, &config)?.with_unreadable(&parsed.files), &mut cache);

    let remarks = remarks.into_iter().map(|(setting, text)| Message {
        file: setting.file.clone(),
        line: setting.line,
        severity: "warning",
        rule: None,
        text,
    });
    let messages: Vec<Message> = remarks.chain(refusals(&report.plan, &parsed)).collect();
    print_messages(&messages);
    ensure!(!report.plan.rules.is_empty(), "{} loads none of the rules", config.sensor());
    let failed = messages.iter().map(|message| message.severity == "error");
    let unread = parsed.diagnostics.iter().map(|diagnostic| diagnostic.severity == Severity::Error);
    if dialect == Dialect::Snort3 && failed.chain(unread).any(|error| error) {
        eprintln!("Snort 3 does not start while there is an error; the figures are for the other rules");
    }

    let change = what_if(arguments, &parsed, &report, &mut cache)?;
    if arguments.common.json {
        return Ok(output::json(out, &report_json(&report, &parsed, &messages, change.as_ref()))?);
    }
    write!(out, "{}", report.summary())?;
    print_automata(out, &report, arguments.top)?;
    change.map_or(Ok(()), |change| print_change(out, &change, arguments.top))
}

fn measure(plan: Plan, cache: &mut ShapeCache) -> Report {
    let bar = output::progress("Building", Some(plan.automata.len() as u64));
    for automaton in &plan.automata {
        cache.measure(&plan, automaton);
        bar.inc(1);
    }
    Report::new(plan, cache)
}

fn refusals<'a>(plan: &'a Plan, parsed: &'a ParsedInput) -> impl Iterator<Item = Message> + 'a {
    plan.refused.iter().map(|refused| {
        let rule = &parsed.rules[refused.rule];
        let harmless = matches!(refused.error.kind, RuleErrorKind::Duplicate | RuleErrorKind::Skipped);
        Message {
            file: parsed.files[rule.file as usize].name.clone(),
            line: refused.error.line,
            severity: if harmless { "warning" } else { "error" },
            rule: rule.sid.map(|_| rule.id()),
            text: format!("{} does not load this rule: {}", plan.config.sensor(), refused.error),
        }
    })
}

fn print_messages(messages: &[Message]) {
    for Message { file, line, severity, text, .. } in messages.iter().take(PRINTED_MESSAGES) {
        eprintln!("{file}, line {line}: {severity}: {text}");
    }
    if messages.len() > PRINTED_MESSAGES {
        eprintln!("and {}, which --json lists", counted(messages.len() - PRINTED_MESSAGES, "more message"));
    }
}

fn what_if(
    arguments: &Arguments,
    parsed: &ParsedInput,
    report: &Report,
    cache: &mut ShapeCache,
) -> Result<Option<Change>> {
    if arguments.add.is_empty() && arguments.change.is_empty() {
        return Ok(None);
    }
    let config = with_options(report.plan.config.clone(), &arguments.change)?;
    let mut options = Options::default();
    (options.format, options.dialect) = (Some(Format::Rules), Some(config.dialect()));
    let text = arguments.add.iter().map(|rule| rule.trim()).collect::<Vec<_>>().join("\n");
    let added = acscope_input::read(&[Source { name: ADDED, bytes: text.as_bytes() }], &options)?;
    if let Some(error) = added.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
        bail!("{ADDED}, line {}: {}", error.line, error.message);
    }
    ensure!(arguments.add.is_empty() || !added.rules.is_empty(), "{ADDED} gives no rule");
    let plan = Plan::new(parsed.rules.iter().chain(&added.rules), &config)?;
    if let Some(refused) = plan.refused.iter().find(|refused| refused.rule >= parsed.rules.len()) {
        bail!("{ADDED}, line {}: {} does not load this rule: {}", refused.error.line, config.sensor(), refused.error);
    }
    Ok(Some(Change::between(report, &measure(plan, cache))))
}

fn print_automata(out: &mut dyn Write, report: &Report, top: usize) -> Result<()> {
    let (config, total) = (&report.plan.config, report.total());
    let (automata, method) = (grouped(total.instances), config.method().name());
    let sizes = [total.total_bytes(), total.table_bytes].map(byte_size);
    writeln!(out, "\n{}, {method}: {}, of which {} are tables", config.version(), sizes[0], sizes[1])?;
    writeln!(out, "automata: {automata}; states: {}; patterns: {}", grouped(total.states), grouped(total.patterns))?;
    if config.dialect() == Dialect::Suricata {
        writeln!(out, "Hyperscan, which mpm-algo: auto picks where it is built in, is not modelled.")?;
    }
    let mut ranked: Vec<_> = report.plan.automata.iter().zip(report.figures(config.method())).collect();
    ranked.sort_by_key(|(_, figures)| Reverse(figures.total_bytes()));
    let mut rows = vec![["traffic", "buffer", "group", "patterns", "states", "memory"].map(String::from).to_vec()];
    rows.extend(ranked.into_iter().take(top).map(|(automaton, figures)| {
        let names =
            [&automaton.traffic, &automaton.buffer, &automaton.group].map(|name| name.replace(char::is_control, " "));
        [names, [grouped(figures.patterns), grouped(figures.states), byte_size(figures.total_bytes())]].concat()
    }));
    if rows.len() > 1 {
        writeln!(out)?;
        output::table(out, "<<<>>>", &rows)?;
    }
    Ok(())
}

fn print_change(out: &mut dyn Write, change: &Change, top: usize) -> Result<()> {
    let row = |name: &str, difference: &Difference| {
        let figures: [fn(&Figures) -> u64; 4] =
            [|one| one.instances, |one| one.patterns, |one| one.states, Figures::total_bytes];
        let signed = |growth: i64| format!("{}{}", if growth < 0 { '-' } else { '+' }, grouped(growth.unsigned_abs()));
        [name.replace(char::is_control, " ")]
            .into_iter()
            .chain(figures.map(|figure| signed(difference.growth(figure))))
            .collect()
    };
    let mut rows = vec![["the change", "automata", "patterns", "states", "bytes"].map(String::from).to_vec()];
    rows.push(row("in all", &change.total));
    rows.extend(change.automata.iter().take(top).map(|(name, difference)| row(name, difference)));
    writeln!(out)?;
    output::table(out, "<>>>>", &rows)?;
    if change.automata.len() > top {
        writeln!(out, "and {} more", grouped(change.automata.len() - top))?;
    }
    Ok(())
}

fn figures_json(figures: &Figures) -> Value {
    json!({
        "instances": figures.instances,
        "patterns": figures.patterns,
        "pattern_chars": figures.pattern_chars,
        "states": figures.states,
        "match_states": figures.match_states,
        "table_bytes": figures.table_bytes,
        "pattern_bytes": figures.pattern_bytes,
        "match_list_bytes": figures.match_list_bytes,
        "total_bytes": figures.total_bytes(),
    })
}

/// The fields of two objects together.
fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

fn report_json(report: &Report, parsed: &ParsedInput, messages: &[Message], change: Option<&Change>) -> Value {
    let (plan, config) = (&report.plan, &report.plan.config);
    let ids: Vec<String> = plan.rules.iter().map(|loaded| Rule::id(&parsed.rules[loaded.rule])).collect();
    let fast_patterns = plan.rules.iter().zip(&ids).map(|(loaded, id)| {
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        let patterns =
            loaded.patterns.iter().map(|one| json!({"buffer": loaded.buffer, "hex": hex(&one.keyword.bytes)}));
        (id.clone(), patterns.collect())
    });
    let reasons = plan.rules.iter().zip(&ids).map(|(loaded, id)| (id.clone(), loaded.reason.into()));
    let automata = plan.automata.iter().zip(report.figures(config.method())).map(|(automaton, figures)| {
        let names = json!({"traffic": automaton.traffic, "buffer": automaton.buffer, "group": automaton.group});
        let rules: Vec<&String> = automaton.rules.iter().map(|&rule| &ids[rule as usize]).collect();
        joined(joined(names, figures_json(&figures)), json!({"rules": rules}))
    });
    let options = config.options().iter().map(|option| (option.name().into(), json!(config.get(option.path))));
    let messages = messages.iter().map(|Message { file, line, severity, rule, text }| {
        json!({"file": file, "line": line, "severity": severity, "message": text, "rule": rule})
    });
    let sides = |difference: &Difference| json!({"old": figures_json(&difference.before), "new": figures_json(&difference.after)});
    let change = change.map(|change| {
        let automata =
            change.automata.iter().map(|(name, difference)| joined(json!({"name": name}), sides(difference)));
        joined(sides(&change.total), json!({"automata": automata.collect::<Value>()}))
    });
    let head =
        json!({"sensor": config.version(), "options": options.collect::<Map<_, _>>(), "rules": plan.rules.len()});
    let mut all = joined(head, figures_json(&report.total()));
    all["summary"] = report.summary().into();
    all["fast_patterns"] = fast_patterns.collect::<Map<_, _>>().into();
    all["reasons"] = reasons.collect::<Map<_, _>>().into();
    all["automata"] = automata.collect();
    all["diagnostics"] = parsed.diagnostics.iter().map(|diagnostic| json!(diagnostic)).chain(messages).collect();
    if let Some(change) = change {
        all["change"] = change;
    }
    all
}

//! What to change: the saving of the filters, the cap and the rules switched off, and the rules worth a second look.

use crate::CompareError;
use crate::choices::OFF;
use crate::designs::trials;
use crate::evaluator::Evaluator;
use crate::scope::{Portion, capped, rule_id};
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::Keyword;
use acscope_engines::print::counted;
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::words::spell;
use acscope_input::ParsedInput;
use acscope_input::rules::{Rule, SHORT_PATTERN};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The number of rules from which a shared fast pattern is flagged.
const MANY: usize = 10;

/// Its `gid:sid`, or its place if it has none, and its message.
pub(crate) fn rule_cells(parsed: &ParsedInput, rule: &Rule) -> [Cell; 2] {
    let place = || format!("{}, line {}", parsed.files[rule.file as usize].name, rule.line);
    [Cell::code(rule_id(rule).unwrap_or_else(place)), Cell::text(rule.message.chars().take(160).collect::<String>())]
}

/// None if no rule has a sid.
pub(crate) fn switch_off<'a>(label: &str, rules: impl IntoIterator<Item = &'a Rule>) -> Option<Button> {
    let ids: Vec<String> = rules.into_iter().filter_map(rule_id).collect();
    (!ids.is_empty()).then(|| Button::new(label, Deed::SwitchOff(ids.join(","))))
}

fn listed<'a>(parsed: &ParsedInput, id: &str, title: &str, rules: impl IntoIterator<Item = &'a Rule>) -> Table {
    let mut table = Table::new(id, title, &["rule", "message", "fast pattern"]);
    for rule in rules {
        let pattern = rule.fast_pattern.as_ref().map(|fast| spell(&fast.keyword.bytes, 40)).unwrap_or_default();
        table.push(rule_cells(parsed, rule).into_iter().chain([Cell::code(pattern)]), switch_off("Switch off", [rule]));
    }
    table
}

fn savings(evaluator: &mut Evaluator) -> Vec<Block> {
    let mut table = Table::new("savings", "The saving", &["design", "bits of all rules", "total bits", "change"]);
    let mut bars = Vec::new();
    for trial in trials(evaluator) {
        let before = evaluator.cost(Portion::Unfiltered, &trial).and_then(Result::ok).map(|cost| cost.total());
        let cells = evaluator.cells(Portion::All, &trial, |now| match before {
            Some(before) => vec![Cell::bits(before), Cell::bits(now.total()), Cell::change(before, now.total())],
            None => vec![Cell::default(), Cell::bits(now.total()), Cell::default()],
        });
        if let (Some(before), [.., Cell { number: Some(change), text, .. }]) = (before, &cells[..]) {
            let mut bar = Bar::new(trial.design.name, (-1000.0 * change / before as f64).round() / 10.0, text);
            bar.tip = format!("{}: {text}", trial.describe());
            bars.push(bar);
        }
        table.push([trial.cell()].into_iter().chain(cells), None);
    }
    let dropped = || evaluator.scope.dropped.iter().map(|&place| &evaluator.parsed.rules[place as usize]);
    let content: String = dropped().filter_map(rule_id).map(|id| id + "\n").collect();
    let label = format!("Save the gid:sid list of the {} left out", counted(content.lines().count(), "rule"));
    let save =
        (!content.is_empty()).then(|| Button::new(label, Deed::Save { name: "disablesid.conf".into(), content }));
    let undo = Deed::Apply(format!("{}=", OFF.parameter()));
    let undo = (!evaluator.choices.word(&OFF).is_empty()).then(|| Button::new("Switch all back on", undo));
    let chart = (
        "The share of each design's memory that is saved".into(),
        Chart::Bars(Bars::new(Axis::linear("% saved", Unit::Plain), bars)),
    );
    vec![Block::Buttons(save.into_iter().chain(undo).collect()), Block::Charts(vec![chart]), Block::Table(table)]
}

fn shared(rules: &[&Rule], cap: usize) -> Table {
    let mut sharers = BTreeMap::<_, Vec<&Rule>>::new();
    for (rule, fast) in rules.iter().filter_map(|&rule| Some((rule, rule.fast_pattern.as_ref()?))) {
        let Keyword { bytes, nocase } = capped(&fast.keyword, cap);
        let buffer = rule.contents[fast.content].buffer.as_deref().unwrap_or("payload");
        sharers
            .entry((if nocase { bytes.to_ascii_lowercase() } else { bytes }, nocase, buffer))
            .or_default()
            .push(rule);
    }
    let mut sharers: Vec<_> = sharers.into_iter().filter(|(_, rules)| rules.len() >= MANY).collect();
    sharers.sort_by_key(|(_, rules)| Reverse(rules.len()));
    let title = format!("Fast patterns that {MANY} or more rules share");
    let mut table = Table::new("shared", title, &["fast pattern", "buffer", "rules", "for example"]);
    for ((bytes, _, buffer), rules) in sharers {
        let cells = [
            Cell::code(spell(&bytes, 40)),
            Cell::text(buffer),
            Cell::count(rules.len()),
            Cell::text(&rules[0].message),
        ];
        table.push(cells, switch_off("Switch all off", rules));
    }
    table
}

fn flags(evaluator: &Evaluator) -> Vec<Block> {
    let parsed = evaluator.parsed;
    let cap = evaluator.scope.filter.cap;
    let rules: Vec<&Rule> = evaluator.scope.entries.iter().filter_map(|entry| entry.rule(parsed)).collect();
    let having = |test: &dyn Fn(Option<usize>) -> bool| -> Vec<&Rule> {
        let length = |rule: &Rule| rule.fast_pattern.as_ref().map(|fast| fast.keyword.bytes.len().min(cap));
        rules.iter().copied().filter(|rule| test(length(rule))).collect()
    };
    let none = having(&|length| length.is_none());
    let short = having(&|length| length.is_some_and(|length| length < SHORT_PATTERN));
    let shared = shared(&rules, cap);
    let totals = [
        ("rules with no fast pattern", none.len()),
        ("rules with a short one", short.len()),
        ("shared fast patterns", shared.rows.len()),
    ];
    let all_off =
        [("without a fast pattern", &none), ("with a short one", &short)].into_iter().filter_map(|(which, rules)| {
            switch_off(&format!("Switch off the {} {which}", counted(rules.len(), "rule")), rules.iter().copied())
        });
    let mut blocks = vec![
        Block::Totals(totals.map(|(name, count)| (name.into(), Cell::count(count))).into()),
        Block::Note(
            "These cost a sensor time more than memory. A rule with no fast pattern is checked on every packet of its \
             group, a short pattern hits all the time, and each hit on a shared one has all its rules checked."
                .into(),
        ),
        Block::Buttons(all_off.collect()),
    ];
    let mut left_out = listed(
        parsed,
        "off",
        "Rules that are left out",
        evaluator.scope.dropped.iter().map(|&place| &parsed.rules[place as usize]),
    );
    left_out.rows.iter_mut().for_each(|row| row.button = None);
    let mut none = listed(parsed, "none", "Rules with no fast pattern", none);
    none.columns.pop();
    none.rows.iter_mut().for_each(|row| row.cells.truncate(2));
    let tables = [
        none,
        listed(parsed, "short", &format!("Rules whose fast pattern is under {SHORT_PATTERN} bytes"), short),
        shared,
        left_out,
    ];
    blocks.extend(tables.into_iter().filter(|table| !table.rows.is_empty()).map(Block::Table));
    blocks
}

pub(crate) fn blocks(evaluator: &mut Evaluator) -> Result<Vec<Block>, CompareError> {
    let has_rules = !evaluator.parsed.rules.is_empty();
    let mut blocks = match (evaluator.scope.is_narrowed(evaluator.parsed), has_rules) {
        (true, _) => savings(evaluator),
        (false, true) => vec![Block::Says(
            "Filter the rules, cap their patterns or switch some off, and the saving is shown here.".into(),
        )],
        (false, false) => {
            vec![Block::Says("These are keywords, not rules, so only a cap on their length can be tried.".into())]
        }
    };
    blocks.extend(has_rules.then(|| flags(evaluator)).into_iter().flatten());
    Ok(blocks)
}

//! For the rules that are woken most for nothing, the content that this traffic would wake them least on.

use super::funnel::{ranking, scope, wasteful};
use crate::{Loaded, ReviewError, cells};
use acscope_alerts::{Findings, RuleSet, Traffic, WakeUps};
use acscope_engines::print::{counted, grouped};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::section::{Block, Button, Cell, Deed, Section, Table};
use acscope_input::ParsedInput;
use acscope_input::rules::Rule;
use acscope_sensor::{Figures, Plan, Report, ShapeCache};
use std::cmp::Reverse;

/// The worst rules, whose other contents are tried.
const TRIED_RULES: usize = 20;
/// A shorter pattern hits all the time, even where its place keeps it from waking the rule.
const SHORTEST: usize = 3;

/// A rule with another of its contents as the fast pattern.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suggestion {
    /// The place in [`ParsedInput::rules`] of the rule as it is.
    pub rule: usize,
    /// The rule as it could be.
    pub rewritten: Rule,
    /// The fast pattern and its buffer, now and then.
    pub fast_patterns: [String; 2],
    /// On this traffic, now and then.
    pub wake_ups: [u64; 2],
    /// What the sensor's memory would grow by.
    pub bytes: i64,
}

fn best_variants(
    parsed: &ParsedInput,
    loaded: &Loaded,
    traffic: &Traffic,
    findings: &Findings,
    progress: &mut dyn FnMut(f32),
) -> Vec<Suggestion> {
    let length = |rule: &Rule| loaded.fast_pattern(rule).map_or(0, |pattern| pattern.keyword.bytes.len());
    let worst = wasteful(findings).into_iter().take(TRIED_RULES);
    let variants: Vec<_> = worst
        .flat_map(|tally| loaded.remarked(&parsed.rules[tally.rule]).into_iter().map(move |variant| (tally, variant)))
        .filter(|(tally, variant)| length(variant) >= length(&parsed.rules[tally.rule]).min(SHORTEST))
        .collect();
    let rules = RuleSet::new(variants.iter().map(|(_, variant)| variant).enumerate(), &loaded.plan.config);
    let mut counter = WakeUps::of_each(&rules, traffic);
    while !rules.is_empty() && counter.advance(traffic) {
        progress(counter.share());
    }
    let counts = if rules.is_empty() { Vec::new() } else { counter.finish(traffic) };
    let numbered: Vec<_> = variants
        .into_iter()
        .enumerate()
        .filter_map(|(place, one)| Some((one, *counts.get(place)?, rules.fast_pattern(place)?.0.bytes.len())))
        .collect();
    let best = numbered.chunk_by(|one, other| one.0.0.rule == other.0.0.rule).filter_map(|of_rule| {
        let ((tally, rewritten), count, _) =
            of_rule.iter().min_by_key(|(_, count, length)| (*count, Reverse(*length)))?;
        let wake_ups = [tally.wake_ups, *count];
        (*count < tally.wake_ups).then(|| Suggestion {
            rule: tally.rule,
            rewritten: rewritten.clone(),
            fast_patterns: Default::default(),
            wake_ups,
            bytes: 0,
        })
    });
    best.collect()
}

/// The rewritings that would save wake-ups, worst rule first. `progress` is told the share that is done.
pub fn suggestions(
    parsed: &ParsedInput,
    loaded: &Loaded,
    traffic: &Traffic,
    findings: &Findings,
    progress: &mut dyn FnMut(f32),
) -> Result<Vec<Suggestion>, ReviewError> {
    let mut found = best_variants(parsed, loaded, traffic, findings, &mut |share| progress(share / 2.0));
    if found.is_empty() {
        return Ok(found);
    }
    let rewritten =
        |place: usize| found.iter().find(|one| one.rule == place).map_or(&parsed.rules[place], |one| &one.rewritten);
    let plans =
        [loaded.plan.clone(), Plan::new(loaded.places.iter().map(|&place| rewritten(place)), &loaded.plan.config)?];
    // A rewritten rule is loaded just as it was, so it has the same number in both plans.
    let numbers: Vec<usize> = found.iter().filter_map(|one| loaded.number(one.rule)).collect();
    let mut cache = ShapeCache::default();
    for (side, plan) in plans.into_iter().enumerate() {
        let report = Report::new(plan, &mut cache);
        let marginals = report.marginals(&numbers, &mut |share| progress(0.5 + (side as f32 + share) / 4.0));
        for ((suggestion, marginal), &number) in found.iter_mut().zip(marginals).zip(&numbers) {
            let rule = if side == 0 { &parsed.rules[suggestion.rule] } else { &suggestion.rewritten };
            suggestion.fast_patterns[side] = cells::fast_pattern(rule, &report.plan.rules[number]);
            suggestion.bytes += marginal.figures.growth(Figures::total_bytes) * if side == 0 { -1 } else { 1 };
        }
    }
    Ok(found)
}

fn suggested(parsed: &ParsedInput, suggestions: &[Suggestion]) -> Vec<Block> {
    let columns = ["rule", "fast pattern", "wake-ups", "in its place", "wake-ups then", "memory"];
    let mut table = Table::new("suggestions", "Better fast patterns for this traffic", &columns);
    let mut texts = Table::new("rewritten", "The rules, rewritten", &["rule"]);
    for Suggestion { rule, rewritten, fast_patterns: [old, new], wake_ups: [before, after], bytes } in suggestions {
        let row = [
            Cell::code(parsed.rules[*rule].id()),
            Cell::code(old),
            Cell::count(*before),
            Cell::code(new),
            Cell::count(*after),
            cells::more_bytes(*bytes),
        ];
        table.push(row, None);
        texts.push([Cell::code(rewritten)], None);
    }
    let content = suggestions.iter().map(|one| format!("{}\n", one.rewritten)).collect();
    let save = Button::new("Save the rewritten rules", Deed::Save { name: "rewritten.rules".into(), content });
    let note = "A rewritten rule fires just as before: only the content that wakes it differs. Other traffic may favour another.";
    vec![Block::Table(table), Block::Table(texts), Block::Buttons(vec![save]), Block::Note(note.into())]
}

/// The rules that are woken most for nothing, and what could be done.
pub fn waste(
    parsed: &ParsedInput,
    loaded: &Loaded,
    traffic: &Traffic,
    findings: &Findings,
    suggestions: &[Suggestion],
) -> Section {
    let (wasted, all) = (findings.total(|tally| tally.wasted()), findings.total(|tally| tally.wake_ups));
    let saved: u64 = suggestions.iter().map(|one| one.wake_ups[0] - one.wake_ups[1]).sum();
    let remedy = match suggestions.len() {
        _ if wasted == 0 => String::new(),
        0 => format!(" None of the worst {TRIED_RULES} rules has a content that would wake it less."),
        count => format!(" Another fast pattern in {} would save {}.", counted(count, "rule"), grouped(saved)),
    };
    let mut blocks =
        vec![Block::Says(format!("Of {}, {} led to no match.{remedy}", counted(all, "wake-up"), grouped(wasted)))];
    let bars = wasteful(findings).into_iter().take(10).map(|tally| {
        let rule = &parsed.rules[tally.rule];
        let better = suggestions
            .iter()
            .find(|one| one.rule == tally.rule)
            .map(|one| one.wake_ups[1].saturating_sub(tally.matches));
        let figure =
            grouped(tally.wasted()) + &better.map(|better| format!(" → {}", grouped(better))).unwrap_or_default();
        let mut bar = Bar::new(rule.id(), tally.wasted() as f64, figure);
        (bar.lit, bar.tip) = (better.is_some(), format!("{}: {}", rule.id(), rule.describe_fast_pattern()));
        bar
    });
    if wasted > 0 {
        let chart = Chart::Bars(Bars::new(Axis::linear("wasted wake-ups", Unit::Plain), bars.collect()));
        blocks.push(Block::Charts(vec![("The worst rules, and what a rewriting would leave".into(), chart)]));
        blocks
            .extend(Some(suggestions).filter(|all| !all.is_empty()).into_iter().flat_map(|all| suggested(parsed, all)));
        blocks.push(Block::Table(ranking(parsed, loaded, findings)));
    }
    Section {
        id: "waste".into(),
        title: "Wasted wake-ups".into(),
        scope: scope(parsed, loaded, traffic),
        blocks,
        ..Section::default()
    }
}

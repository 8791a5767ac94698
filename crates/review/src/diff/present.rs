//! A diff for people and for programs.

use super::{Change, ChangedRule, Diff, Effect};
use crate::{cells, lint};
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use acscope_figures::section::{Block, Cell, Section, Table};
use acscope_figures::words::listed;
use acscope_sensor::Figures;
use serde_json::{Value, json};

const CHARTED_RULES: usize = 8;

fn fast_pattern(rule: &ChangedRule) -> String {
    match (&rule.fast_patterns, rule.change) {
        ([Some(old), Some(new)], _) if old != new => format!("{new}, was {old}"),
        ([_, Some(own)], _) | ([Some(own), _], Change::Removed) => own.clone(),
        _ => "not loaded".into(),
    }
}

fn alerts(effect: &Effect) -> Table {
    let mut table =
        Table::new("alerts", "Alerts that are gained and lost", &["rule", "change", "alerts", "first packet"]);
    for (change, alerts) in [("gained", &effect.gained), ("lost", &effect.lost)] {
        let mut sorted = Vec::from_iter(alerts);
        sorted.sort();
        for of_rule in sorted.chunk_by(|one, other| one.0 == other.0) {
            table.push(
                [Cell::code(&of_rule[0].0), Cell::text(change), Cell::count(of_rule.len()), Cell::count(of_rule[0].1)],
                None,
            );
        }
    }
    table
}

impl Diff {
    /// The total change, in one line.
    pub fn headline(&self) -> String {
        let counts = [Change::Added, Change::Removed, Change::Changed]
            .map(|change| (self.rules.iter().filter(|rule| rule.change == change).count(), change));
        let parts: Vec<String> = counts
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, change)| format!("{} {}", counted(count, "rule"), change.name()))
            .collect();
        let rules = if parts.is_empty() { "No rule differs".into() } else { listed(parts) };
        let [old, new] = [self.total.before, self.total.after].map(|figures| figures.total_bytes());
        match self.growth() {
            0 => format!("{rules}: the automata of {} stay at {}.", self.sensor, byte_size(new)),
            growth => {
                let share =
                    if old > 0 { format!(", {:+.2}%", 100.0 * growth as f64 / old as f64) } else { String::new() };
                format!(
                    "{rules}: {} in the automata of {} ({} to {}{share}).",
                    cells::more_bytes(growth).text,
                    self.sensor,
                    byte_size(old),
                    byte_size(new)
                )
            }
        }
    }

    /// Names a rule that makes most of the growth of some figure by itself.
    fn outliers(&self) -> Vec<String> {
        type Measure = (&'static str, fn(&Figures) -> u64, fn(&ChangedRule) -> i64);
        let measures: [Measure; 2] = [
            ("bytes", Figures::total_bytes, |rule| rule.bytes),
            ("match states", |all| all.match_states, |rule| rule.match_states),
        ];
        let each = measures.into_iter().filter(|_| self.rules.len() > 2).filter_map(|(name, of_all, of_rule)| {
            let (growth, rule) = (self.total.growth(of_all), self.rules.iter().max_by_key(|rule| of_rule(rule))?);
            let share =
                Some(100 * of_rule(rule) / growth.max(1)).filter(|share| growth >= 10 && (51..=100).contains(share))?;
            Some(format!(
                "Rule {}, with {}, makes {share}% of the {} new {name}.",
                rule.rule,
                fast_pattern(rule),
                grouped(growth)
            ))
        });
        each.collect()
    }

    fn table(&self) -> Table {
        let mut columns = vec!["rule", "change", "fast pattern", "automata", "states", "match states", "memory"];
        columns.extend(self.effect.as_ref().map(|_| "wake-ups"));
        columns.push("message");
        let mut table = Table::new("rules", "The rules, costliest first", &columns);
        for rule in &self.rules {
            let automata = match &rule.automata[..] {
                [] => "none".into(),
                [only] => only.clone(),
                [first, others @ ..] => format!("{first}, and {} more", grouped(others.len())),
            };
            let words = [
                Cell::code(&rule.rule),
                Cell::text(rule.change.name()),
                Cell::code(fast_pattern(rule)),
                Cell::text(automata),
            ];
            let figures = [cells::more(rule.states), cells::more(rule.match_states), cells::more_bytes(rule.bytes)];
            table.push(
                words
                    .into_iter()
                    .chain(figures)
                    .chain(rule.wake_ups.map(cells::more))
                    .chain([Cell::text(rule.message.chars().take(60).collect::<String>())]),
                None,
            );
        }
        table
    }

    fn charts(&self) -> Vec<(String, Chart)> {
        type Measure = (&'static str, &'static str, fn(&ChangedRule) -> i64, fn(i64) -> Cell);
        let measures: [Measure; 3] = [
            ("Memory that each rule adds", "bytes", |rule| rule.bytes, cells::more_bytes),
            ("Match states that each adds", "match states", |rule| rule.match_states, cells::more),
            ("Wake-ups that each adds", "wake-ups", |rule| rule.wake_ups.unwrap_or(0), cells::more),
        ];
        let each = measures.into_iter().filter_map(|(title, unit, of_rule, words)| {
            let mut rules: Vec<&ChangedRule> = self.rules.iter().filter(|rule| of_rule(rule) > 0).collect();
            rules.sort_by_key(|rule| -of_rule(rule));
            let bars = rules.iter().take(CHARTED_RULES).map(|rule| {
                let mut bar = Bar::new(&rule.rule, of_rule(rule) as f64, words(of_rule(rule)).text);
                bar.tip = format!("{}: {}", rule.rule, fast_pattern(rule));
                bar
            });
            (!rules.is_empty())
                .then(|| (title.into(), Chart::Bars(Bars::new(Axis::linear(unit, Unit::Plain), bars.collect()))))
        });
        each.collect()
    }

    /// All of it. `silenced` is the list that a finding's button adds to.
    pub fn section(&self, silenced: &str) -> Section {
        let mut totals = vec![
            ("memory".into(), cells::more_bytes(self.growth())),
            ("states".into(), cells::more(self.total.growth(|all| all.states))),
            ("match states".into(), cells::more(self.total.growth(|all| all.match_states))),
            ("findings".into(), Cell::count(self.findings.len())),
        ];
        if let Some(Effect { wake_ups: [old, new], gained, lost, .. }) = &self.effect {
            totals.extend([
                ("wake-ups".into(), cells::more(*new as i64 - *old as i64)),
                ("alerts gained".into(), Cell::count(gained.len())),
                ("alerts lost".into(), Cell::count(lost.len())),
            ]);
        }
        let says = [self.headline()].into_iter().chain(self.outliers());
        let mut blocks: Vec<Block> =
            says.map(Block::Says).chain([Block::Totals(totals), Block::Charts(self.charts())]).collect();
        let findings =
            lint::table(&format!("In this change: {}", lint::summary(&self.findings)), &self.findings, silenced);
        let tables = [self.table(), findings].into_iter().chain(self.effect.as_ref().map(alerts));
        blocks.extend(tables.filter(|table| !table.rows.is_empty()).map(Block::Table));
        let rest = self.growth() - self.rules.iter().map(|rule| rule.bytes).sum::<i64>();
        if rest != 0 {
            let rest = cells::more_bytes(rest).text;
            blocks.push(Block::Note(format!("Each rule is measured with all others in place. The other {rest} come from what changed rules share, and from groups that are cut anew.")));
        }
        if let Some(undecided) = self.effect.as_ref().map(|effect| &effect.undecided).filter(|rules| !rules.is_empty())
        {
            blocks.push(Block::Note(format!(
                "On this traffic it cannot be told whether {} of the change fire, such as {}.",
                counted(undecided.len(), "rule"),
                undecided[0]
            )));
        }
        Section {
            id: "diff".into(),
            title: "What a change costs".into(),
            scope: format!("as {} builds it", self.sensor),
            blocks,
            ..Section::default()
        }
    }

    /// All of it.
    pub fn json(&self) -> Value {
        let sides =
            |figure: fn(&Figures) -> u64| json!({"old": figure(&self.total.before), "new": figure(&self.total.after)});
        let rules = self.rules.iter().map(|rule| {
            json!({
                "rule": rule.rule, "change": rule.change.name(), "states": rule.states, "match_states": rule.match_states, "bytes": rule.bytes,
                "fast_pattern": {"old": rule.fast_patterns[0], "new": rule.fast_patterns[1]}, "automata": rule.automata,
                "wake_ups": rule.wake_ups, "message": rule.message,
            })
        });
        let mut all = json!({
            "sensor": self.sensor,
            "total_bytes": sides(Figures::total_bytes),
            "states": sides(|all| all.states),
            "match_states": sides(|all| all.match_states),
            "rules": rules.collect::<Value>(),
            "findings": lint::json(&self.findings),
        });
        if let Some(Effect { wake_ups, gained, lost, undecided }) = &self.effect {
            let list = |alerts: &[(String, usize)]| {
                alerts.iter().map(|(rule, packet)| json!({"rule": rule, "packet": packet})).collect::<Value>()
            };
            all["wake_ups"] = json!({"old": wake_ups[0], "new": wake_ups[1]});
            all["alerts"] = json!({"gained": list(gained), "lost": list(lost), "undecided": undecided});
        }
        all
    }
}

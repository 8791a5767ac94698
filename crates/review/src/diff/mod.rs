//! What a change to the rules costs, rule by rule, and what is badly written in it.

mod pairing;
mod present;

use crate::lint::{self, Finding, Silence};
use crate::{Loaded, cells};
use acscope_alerts::{Findings, Tally};
use acscope_input::ParsedInput;
use acscope_sensor::{Difference, Figures, Marginal, Report, ShapeCache};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// The rules before a change, or after it.
#[derive(Clone, Copy, Debug)]
pub struct Side<'a> {
    /// What was read.
    pub parsed: &'a ParsedInput,
    /// What the sensor makes of it.
    pub loaded: &'a Loaded,
}

/// What has become of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Only the new set has it.
    Added,
    /// Only the old set has it.
    Removed,
    /// Both have its sid, and write it differently.
    Changed,
}

impl Change {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
        }
    }
}

/// One rule that differs. Its figures are what the sensor's would grow by if it alone were changed, and last.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangedRule {
    /// Its gid and sid.
    pub rule: String,
    /// Its `msg`.
    pub message: String,
    /// What has become of it.
    pub change: Change,
    /// Its places in the old and in the new [`ParsedInput::rules`].
    pub places: [Option<usize>; 2],
    /// Its old and its new fast pattern with the buffer, in words; none where it is not there or not loaded.
    pub fast_patterns: [Option<String>; 2],
    /// The automata that it joins, or that it leaves if it is removed.
    pub automata: Vec<String>,
    /// The states that it adds.
    pub states: i64,
    /// The states at which a pattern now ends.
    pub match_states: i64,
    /// The memory that it adds.
    pub bytes: i64,
    /// With traffic, the wake-ups that it adds.
    pub wake_ups: Option<i64>,
}

/// What a change does on some traffic.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effect {
    /// Of all rules, before and after.
    pub wake_ups: [u64; 2],
    /// The alerts that only the new rules raise, each a gid and sid with a packet.
    pub gained: Vec<(String, usize)>,
    /// Those that only the old raise.
    pub lost: Vec<(String, usize)>,
    /// The changed rules that are undecided on it, before or after.
    pub undecided: Vec<String>,
}

/// How two rule sets differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// The sensor's name and version.
    pub sensor: &'static str,
    /// The figures of all automata.
    pub total: Difference,
    /// The costliest first.
    pub rules: Vec<ChangedRule>,
    /// Those of the rules that are added or changed, of lines that can no longer be read, and of rules that have lost the
    /// flowbit that they test.
    pub findings: Vec<Finding>,
    /// None without traffic.
    pub effect: Option<Effect>,
}

/// The marginal of each rule of one side, with the names of its automata.
fn marginals(
    side: Side,
    report: &Report,
    places: impl Iterator<Item = Option<usize>>,
    progress: &mut dyn FnMut(f32),
) -> Vec<Option<Marginal>> {
    let numbers: Vec<Option<usize>> = places.map(|place| side.loaded.number(place?)).collect();
    let mut found = report.marginals(&numbers.iter().flatten().copied().collect::<Vec<_>>(), progress).into_iter();
    numbers.iter().map(|number| number.and_then(|_| found.next())).collect()
}

fn new_findings([old, new]: [Side; 2], changed: &FxHashSet<usize>) -> Vec<Finding> {
    let mut findings = lint::findings_of(new.parsed, new.loaded, &|place| changed.contains(&place));
    let is_elsewhere = |one: &Finding| !one.place.is_some_and(|place| changed.contains(&place));
    if findings.iter().any(is_elsewhere) {
        // A change can also break a rule that it does not touch, so those findings count unless they were there before.
        let key = |one: &Finding| (one.code.name, one.rule.clone(), one.rule.is_none().then(|| one.reason.clone()));
        let known: FxHashSet<_> = lint::findings_of(old.parsed, old.loaded, &|_| false).iter().map(key).collect();
        findings.retain(|one| !is_elsewhere(one) || one.code.name != "copied-rule" && !known.contains(&key(one)));
    }
    findings
}

impl Diff {
    /// Compares the old side with the new. `progress` is told the share that is done.
    pub fn new(sides: [Side; 2], cache: &mut ShapeCache, progress: &mut dyn FnMut(f32)) -> Self {
        let pairs = pairing::differences(sides.map(|side| (&side.parsed.rules[..], &side.loaded.places[..])));
        let [(old_report, old), (new_report, new)] = [0, 1].map(|index| {
            let plan = &sides[index].loaded.plan;
            let mut quarter = |number: usize, share: f32| progress(((2 * index + number) as f32 + share) / 4.0);
            for (place, automaton) in plan.automata.iter().enumerate() {
                quarter(0, place as f32 / plan.automata.len() as f32);
                cache.measure(plan, automaton);
            }
            let report = Report::new(plan.clone(), cache);
            let marginals =
                marginals(sides[index], &report, pairs.iter().map(|pair| pair[index]), &mut |share| quarter(1, share));
            (report, marginals)
        });
        let rules = pairs.iter().zip(old.into_iter().zip(new)).map(|(&places, (old, new))| {
            let (shown, change) = match places {
                [None, _] => (1, Change::Added),
                [_, None] => (0, Change::Removed),
                _ => (1, Change::Changed),
            };
            let rule = &sides[shown].parsed.rules[places[shown].unwrap_or_default()];
            let growth = |figure: fn(&Figures) -> u64| {
                [&new, &old]
                    .map(|one| one.as_ref().map_or(0, |one| one.figures.growth(figure)))
                    .into_iter()
                    .reduce(|new, old| new - old)
                    .unwrap_or(0)
            };
            let (marginal, report) = [(&old, &old_report), (&new, &new_report)][shown];
            ChangedRule {
                rule: rule.id(),
                message: rule.message.clone(),
                change,
                places,
                fast_patterns: [0, 1].map(|index| {
                    Some(cells::fast_pattern(
                        &sides[index].parsed.rules[places[index]?],
                        sides[index].loaded.get(places[index]?)?,
                    ))
                }),
                automata: marginal
                    .iter()
                    .flat_map(|one| &one.automata)
                    .map(|&number| report.plan.automata[number].name())
                    .collect(),
                states: growth(|figures| figures.states),
                match_states: growth(|figures| figures.match_states),
                bytes: growth(Figures::total_bytes),
                wake_ups: None,
            }
        });
        let mut rules: Vec<ChangedRule> = rules.collect();
        rules.sort_by_key(|rule| Reverse((rule.bytes, rule.states)));
        let mut total = Difference::default();
        (total.before, total.after) = (old_report.total(), new_report.total());
        let findings = new_findings(sides, &pairs.iter().filter_map(|pair| pair[1]).collect());
        Self { sensor: sides[1].loaded.plan.config.version(), total, rules, findings, effect: None }
    }

    /// Adds what each side's rules came to on the same traffic.
    pub fn add_traffic(&mut self, sides: [Side; 2], findings: [&Findings; 2]) {
        let mut undecided = Vec::new();
        for rule in &mut self.rules {
            let tallies = [0, 1].map(|index| findings[index].tally(rule.places[index]?));
            let [old, new] = tallies.map(|tally| tally.map_or(0, |tally| (tally.wake_ups + tally.unfiltered) as i64));
            rule.wake_ups = Some(new - old);
            undecided.extend(tallies.iter().flatten().any(|tally| tally.undecided > 0).then(|| rule.rule.clone()));
        }
        let alerts = [0, 1].map(|index| {
            findings[index]
                .fires
                .iter()
                .map(|alert| (sides[index].parsed.rules[alert.rule].id(), alert.packet))
                .collect::<Vec<_>>()
        });
        let only = |index: usize| {
            let others: FxHashSet<_> = alerts[1 - index].iter().collect();
            alerts[index].iter().filter(|alert| !others.contains(alert)).cloned().collect()
        };
        let wake_ups = findings.map(|findings| findings.total(|tally: &Tally| tally.wake_ups + tally.unfiltered));
        self.effect = Some(Effect { wake_ups, gained: only(1), lost: only(0), undecided });
    }

    /// The same without some findings.
    pub fn silenced(mut self, silence: &Silence) -> Self {
        self.findings.retain(|finding| !silence.covers(finding));
        self
    }

    /// What the sensor's memory grows by.
    pub fn growth(&self) -> i64 {
        self.total.growth(Figures::total_bytes)
    }
}

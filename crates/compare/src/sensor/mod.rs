//! What Snort 3 or Suricata builds from the rules: its summary, where its memory goes, and what a change adds.

mod automaton;
mod memory;
mod what_if;

use crate::CompareError;
use crate::choices::{ADD_RULE, AUTOMATON, SENSOR_OPTIONS, TRAFFIC};
use crate::evaluator::{Evaluator, SLICE};
use crate::section::{Block, Cell, Table};
use acscope_engines::Design;
use acscope_engines::layouts::designs::{SNORT_AC_BNFA, SNORT_AC_FULL, SURICATA_AC, SURICATA_AC_KS};
use acscope_engines::print::{byte_size, counted};
use acscope_input::rules::Rule;
use acscope_input::{Dialect, ParsedInput};
use acscope_sensor::{Config, Method, Plan, Report, ShapeCache};
use what_if::WhatIf;

/// The layouts that sensors use.
pub static SENSOR_LAYOUTS: [&Design; 4] = [&SNORT_AC_BNFA, &SNORT_AC_FULL, &SURICATA_AC, &SURICATA_AC_KS];
/// The id of the table that holds the sensor's own summary, a line a row.
pub const SENSOR_SUMMARY: &str = "summary";
/// The id of the table that lists the rules of the chosen automaton.
pub const SENSOR_AUTOMATON: &str = "automaton";

const SNORT_METHOD: &str = "The memory is what Snort counts and prints: transitions, match lists and patterns, in a \
    64-bit build. It leaves out the rules' other options and the allocator, and Hyperscan is not modelled.";
const SURICATA_METHOD: &str = "Suricata prints no memory. This counts the tables, match lists and patterns that it \
    allocates in a 64-bit build, with four automata that tell protocols apart. It leaves out the rules' other options \
    and the allocator. Hyperscan, which mpm-algo: auto picks where it is built in, is not modelled.";
const SNORT2: &str = "These are read as Snort 2 rules, and Snort 2's grouping is not modelled. They are grouped as \
    Snort 3 would group them once converted, so this is an estimate. If they are for Suricata, choose that dialect.";

/// The layout that builds a method's tables.
fn layout(method: Method) -> &'static Design {
    SENSOR_LAYOUTS[Method::ALL.iter().position(|&known| known == method).unwrap_or(0)]
}

/// Operators think in bytes.
fn size(bytes: u64) -> Cell {
    Cell::number(byte_size(bytes), bytes as f64)
}

/// A plan whose automata are measured a slice at a time.
enum Survey {
    Measuring { plan: Plan, next: usize },
    Done(Report),
}

impl Survey {
    /// The report, once there is one. `plan` is called once, in a slice of its own.
    fn advance<'a>(
        slot: &'a mut Option<Self>,
        evaluator: &mut Evaluator,
        cache: &mut ShapeCache,
        plan: impl FnOnce() -> Result<Plan, CompareError>,
    ) -> Result<Option<&'a Report>, CompareError> {
        if slot.is_none() && evaluator.allowance > 0 {
            let plan = plan()?;
            evaluator.spend((plan.rules.len() as u64 * 10).min(SLICE));
            *slot = Some(Self::Measuring { plan, next: 0 });
        }
        if let Some(Self::Measuring { plan, next }) = slot {
            while let Some(automaton) = plan.automata.get(*next).filter(|_| evaluator.allowance > 0) {
                let before = cache.built_characters();
                cache.measure(plan, automaton);
                evaluator.spend(cache.built_characters() - before);
                *next += 1;
            }
        }
        let is_measured =
            |survey: &mut Self| matches!(survey, Self::Measuring { plan, next } if *next == plan.automata.len());
        if let Some(Self::Measuring { plan, .. }) = slot.take_if(is_measured) {
            *slot = Some(Self::Done(Report::new(plan, cache)));
        }
        // Each survey is the same share of the work, whatever its size.
        const SHARE: usize = 1000;
        let (missing, report) = match &*slot {
            None => (SHARE, None),
            Some(Self::Measuring { plan, next }) => {
                ((SHARE * (plan.automata.len() - next)).div_ceil(plan.automata.len()), None)
            }
            Some(Self::Done(report)) => (0, Some(report)),
        };
        evaluator.asked += SHARE;
        evaluator.missing += missing;
        Ok(report)
    }
}

/// What has been measured for one scope.
#[derive(Default)]
pub(crate) struct Sensor {
    cache: ShapeCache,
    /// As the files configure it.
    configured: Option<Survey>,
    /// With the options and the rule that were last chosen.
    changed: Option<Survey>,
    chosen: [String; 2],
}

/// A report with the rules that it was made from.
struct Subject<'a> {
    parsed: &'a ParsedInput,
    rules: Vec<&'a Rule>,
    /// The rules past these were added by hand.
    given: usize,
    report: &'a Report,
}

impl Subject<'_> {
    /// Its `gid:sid`, and its file and line.
    fn names(&self, place: usize, line: u32) -> [Cell; 2] {
        let rule = self.rules[place];
        let file = if place < self.given { &self.parsed.files[rule.file as usize].name } else { ADD_RULE.label };
        let file = file.rsplit(['/', '\\']).next().unwrap_or(file);
        [Cell::text(crate::scope::rule_id(rule).unwrap_or_default()), Cell::text(format!("{file}, line {line}"))]
    }

    fn totals(&self) -> Block {
        let total = self.report.total();
        let counts = [
            ("instances", total.instances),
            ("patterns", total.patterns),
            ("pattern characters", total.pattern_chars),
            ("states", total.states),
            ("match states", total.match_states),
        ];
        let counts = counts.map(|(name, count)| (name.into(), Cell::count(count)));
        Block::Totals([("memory".into(), size(total.total_bytes()))].into_iter().chain(counts).collect())
    }

    fn finding(&self) -> Block {
        let (plan, total) = (&self.report.plan, self.report.total());
        let [tables, lists, patterns] = [total.table_bytes, total.match_list_bytes, total.pattern_bytes].map(byte_size);
        let loaded = counted(plan.rules.len(), "rule");
        let refused = match plan.refused.len() {
            0 => String::new(),
            count => format!(" and leaves out {}, listed below", acscope_engines::print::grouped(count)),
        };
        let unreadable = match plan.unreadable {
            0 => String::new(),
            count => format!(" It cannot read {}.", counted(count, "other line")),
        };
        Block::Says(format!(
            "{} loads {loaded}{refused}.{unreadable} With {}, it takes {tables} for transitions, {lists} for match \
             lists and {patterns} for patterns.",
            plan.config.version(),
            plan.config.method().name()
        ))
    }

    fn refused(&self) -> Option<Block> {
        let plan = &self.report.plan;
        let title = format!("Rules that {} does not load", plan.config.sensor());
        let mut table = Table::new("refused", title, &["rule", "where", "cause"]);
        for refused in &plan.refused {
            table.push(
                self.names(refused.rule, refused.error.line).into_iter().chain([Cell::text(&refused.error)]),
                None,
            );
        }
        (!table.rows.is_empty()).then_some(Block::Table(table))
    }

    fn summary(&self) -> Block {
        let title = format!("What {} prints as it starts", self.report.plan.config.sensor());
        let mut table = Table::new(SENSOR_SUMMARY, title, &["line"]);
        self.report.summary().lines().for_each(|line| table.push([Cell::code(line)], None));
        Block::Table(table)
    }
}

pub(crate) fn blocks(evaluator: &mut Evaluator, sensor: &mut Option<Sensor>) -> Result<Vec<Block>, CompareError> {
    let (parsed, scope, choices) = (evaluator.parsed, evaluator.scope, evaluator.choices);
    let given: Vec<&Rule> = scope.entries.iter().filter_map(|entry| entry.rule(parsed)).collect();
    let Some(dialect) = acscope_sensor::dialect_of(&parsed.files).filter(|_| !given.is_empty()) else {
        let none = "A sensor groups the fast patterns of whole rules by their headers, and there are none here.";
        return Ok(vec![Block::Says(none.into())]);
    };
    let (mut config, remarks) = Config::from_input(dialect, parsed);
    config.cap_patterns(scope.filter.cap);
    let what_if = WhatIf::read(choices, &config)?;
    let rules: Vec<&Rule> = given.iter().copied().chain(&what_if.added.rules).collect();

    let Sensor { cache, configured, changed, chosen } = sensor.get_or_insert_default();
    let now_chosen = [&SENSOR_OPTIONS, &ADD_RULE].map(|choice| choices.word(choice).to_owned());
    if *chosen != now_chosen {
        (*chosen, *changed) = (now_chosen, None);
    }
    let plan = |rules: &[&Rule], config| Ok(Plan::new(rules.iter().copied(), config)?.with_unreadable(&parsed.files));
    let before = Survey::advance(configured, evaluator, cache, || plan(&given, &config))?;
    let differs = what_if.config != config || rules.len() > given.len();
    let changed_plan = || plan(&rules, &what_if.config);
    let after = if differs { Survey::advance(changed, evaluator, cache, changed_plan)? } else { before };
    let Some((before, report)) = before.zip(after) else {
        return Ok(vec![Block::Says(format!("Building the automata of {}…", config.version()))]);
    };

    let subject = Subject { parsed, rules, given: given.len(), report };
    // The sensor's own method, unless another layout than the default is asked for.
    let priced_in = choices.priced_in()?;
    let asked = Method::ALL.into_iter().skip(1).find(|&method| layout(method) == priced_in);
    let method = asked.unwrap_or(report.plan.config.method());
    let names = automaton::unique_names(&report.plan);
    let selected = names.iter().position(|name| name == choices.word(&AUTOMATON));

    let mut blocks = Vec::from_iter((dialect == Dialect::Snort2).then(|| Block::Says(SNORT2.into())));
    blocks.extend([subject.totals(), subject.finding()]);
    let remarks = remarks.iter().map(|(setting, remark)| format!("{}, line {}: {remark}.", setting.file, setting.line));
    blocks.extend(remarks.map(Block::Note));
    blocks.extend(what_if.blocks(&subject, before, differs));
    if !names.is_empty() {
        blocks.extend(memory::treemap(report, method, &names, choices.word(&TRAFFIC), selected));
    }
    blocks.extend(selected.into_iter().flat_map(|place| automaton::blocks(&subject, place, method)));
    blocks.extend(subject.refused());
    blocks.extend([Block::Table(memory::groups(report, method, &names)), subject.summary()]);
    blocks.extend(memory::layouts(report));
    blocks.push(Block::Note(if dialect == Dialect::Suricata { SURICATA_METHOD } else { SNORT_METHOD }.into()));
    Ok(blocks)
}

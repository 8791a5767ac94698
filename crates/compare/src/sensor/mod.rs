//! An estimate of what a sensor pays: an automaton for each group of fast patterns, in Snort's and Suricata's layouts.

mod groups;

use crate::evaluator::Evaluator;
use crate::section::{Block, Cell, Table};
use acscope_engines::layouts::designs::{SNORT_AC_BNFA, SNORT_AC_FULL, SURICATA_AC, SURICATA_AC_KS};
use acscope_engines::layouts::{Layout, bnfa::Bnfa};
use acscope_engines::print::{byte_size, counted};
use acscope_engines::{Design, Keywords, Settings};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Unit};
use groups::Grouping;
use rustc_hash::FxHashMap;
use std::any::Any;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// The layouts that sensors use.
pub static SENSOR_LAYOUTS: [&Design; 4] = [&SNORT_AC_BNFA, &SNORT_AC_FULL, &SURICATA_AC, &SURICATA_AC_KS];
const CHARTED: usize = 5;

const ESTIMATE: &str = "This is an estimate: it has not been laid beside a running sensor. It counts the automata's \
    tables only, not a sensor's other structures or its allocator, and Hyperscan is not modelled.";
const GROUPING: &str = "The grouping: only fast patterns count, whatever contents are selected. A rule joins the group \
    of each service that it names, in the direction of its flow, or both. It also joins port groups by its protocol \
    and its destination ports, or its source ports if those are any; ports that have the same rules form one group. \
    Any-port rules join every port group of their protocol, and ip rules those of every protocol. Each group has one \
    automaton for each buffer, over its distinct patterns. Port variables have Snort's stock values unless the input \
    defines them.";

/// What Snort prints of an automaton.
#[derive(Clone, Copy, Default)]
struct Instance {
    patterns: usize,
    characters: u64,
    states: usize,
    match_states: usize,
    /// For each of [`SENSOR_LAYOUTS`].
    bits: [u64; 4],
}

impl Instance {
    fn measure(keywords: &Keywords) -> Result<Self, String> {
        let mut instance = Self { patterns: keywords.len(), characters: keywords.characters(), ..Self::default() };
        for (design, bits) in SENSOR_LAYOUTS.iter().zip(&mut instance.bits) {
            let engine = design.build(keywords, &Settings::default()).map_err(|refusal| refusal.to_string())?;
            *bits = engine.ledger().total_bits();
            if let Some(automaton) = (&*engine as &dyn Any).downcast_ref::<Layout<Bnfa>>().map(Layout::automaton) {
                instance.states = automaton.state_count();
                instance.match_states =
                    automaton.states().filter(|&state| automaton.outputs(state).next().is_some()).count();
            }
        }
        Ok(instance)
    }
}

/// The groups, and the automata of as many as have been built.
pub(crate) struct Sensor {
    grouping: Grouping,
    instances: Vec<Instance>,
    /// By a hash of their patterns.
    distinct: FxHashMap<u64, Instance>,
}

impl Sensor {
    fn extend(&mut self, evaluator: &mut Evaluator) -> Result<(), String> {
        let Self { grouping, instances, distinct } = self;
        while let Some(group) = grouping.groups.get(instances.len()).filter(|_| evaluator.allowance > 0) {
            let members = grouping.members(group);
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&members);
            if let Entry::Vacant(place) = distinct.entry(hash) {
                let keywords: Keywords = members.iter().map(|&id| grouping.patterns.get(id).clone()).collect();
                evaluator.spend(keywords.characters() * SENSOR_LAYOUTS.len() as u64);
                place.insert(Instance::measure(&keywords)?);
            }
            instances.push(distinct[&hash]);
            evaluator.spend(0);
        }
        evaluator.asked += grouping.groups.len();
        evaluator.missing += grouping.groups.len() - instances.len();
        Ok(())
    }

    fn totals(&self) -> Block {
        let sum = |part: fn(&Instance) -> u64| Cell::count(self.instances.iter().map(part).sum::<u64>());
        let totals = [
            ("instances", sum(|_| 1)),
            ("patterns", sum(|one| one.patterns as u64)),
            ("pattern characters", sum(|one| one.characters)),
            ("states", sum(|one| one.states as u64)),
            ("match states", sum(|one| one.match_states as u64)),
        ];
        Block::Totals(totals.map(|(name, total)| (name.into(), total)).into())
    }

    fn layouts(&self) -> (Table, Chart) {
        let mut table = Table::new("layouts", "Memory in each layout", &["layout", "total bytes", "shared bytes"]);
        let mut bars = Vec::new();
        for (place, design) in SENSOR_LAYOUTS.iter().enumerate() {
            let all = self.instances.iter().map(|one| one.bits[place]).sum();
            let shared = self.distinct.values().map(|one| one.bits[place]).sum();
            table.push([Cell::code(design.id), size(all), size(shared)], None);
            bars.push(bar(design.name, all));
        }
        (table, Chart::Bars(Bars::new(Axis::log("total bytes", Unit::Bytes), bars)))
    }

    fn costliest(&self, layout: usize) -> Table {
        let title = format!("The groups, the costliest in {} first", SENSOR_LAYOUTS[layout].name);
        let mut table = Table::new(
            "groups",
            title,
            &["traffic", "buffer", "patterns", "characters", "states", "match states", "total bytes"],
        );
        let mut ranked: Vec<_> = self.grouping.groups.iter().zip(&self.instances).collect();
        ranked.sort_by_key(|(_, instance)| Reverse(instance.bits[layout]));
        for (group, one) in &ranked {
            let counts =
                [one.patterns as u64, one.characters, one.states as u64, one.match_states as u64].map(Cell::count);
            let names = [Cell::text(&group.traffic), Cell::text(&group.buffer)];
            table.push(names.into_iter().chain(counts).chain([size(one.bits[layout])]), None);
        }
        table
    }

    /// Neighbouring ports have nearly the same groups, so it is the buffers that tell where the memory goes.
    fn buffers(&self, layout: usize) -> (String, Chart) {
        let mut sums = BTreeMap::<&str, u64>::new();
        for (group, instance) in self.grouping.groups.iter().zip(&self.instances) {
            *sums.entry(&group.buffer).or_default() += instance.bits[layout];
        }
        let mut ranked = Vec::from_iter(sums);
        ranked.sort_by_key(|&(_, bits)| Reverse(bits));
        let bars = ranked.into_iter().take(CHARTED).map(|(buffer, bits)| bar(buffer, bits));
        let chart = Chart::Bars(Bars::new(Axis::linear("total bytes", Unit::Bytes), bars.collect()));
        (format!("The costliest buffers, in {}", SENSOR_LAYOUTS[layout].name), chart)
    }
}

/// Operators think in bytes.
fn size(bits: u64) -> Cell {
    Cell::number(byte_size(bits.div_ceil(8)), bits.div_ceil(8) as f64)
}

fn bar(label: &str, bits: u64) -> Bar {
    let mut bar = Bar::new(label, bits.div_ceil(8) as f64, size(bits).text);
    bar.tip = format!("{label}: {}", counted(bits.div_ceil(8), "byte"));
    bar
}

pub(crate) fn blocks(evaluator: &mut Evaluator, known: &mut Option<Sensor>) -> Result<Vec<Block>, crate::CompareError> {
    let priced_in = evaluator.choices.priced_in()?;
    let layout = SENSOR_LAYOUTS.iter().position(|&layout| layout == priced_in).unwrap_or(0);
    let mut sensor = match known.take() {
        Some(sensor) => sensor,
        None => Sensor {
            grouping: Grouping::new(evaluator.parsed, evaluator.scope).map_err(crate::CompareError::Sensor)?,
            instances: Vec::new(),
            distinct: FxHashMap::default(),
        },
    };
    sensor.extend(evaluator).map_err(crate::CompareError::Sensor)?;
    let sensor = known.insert(sensor);
    if sensor.grouping.groups.is_empty() {
        return Ok(vec![Block::Says(
            "A sensor groups the fast patterns of whole rules by their headers, and there are none here.".into(),
        )]);
    }
    let (layouts, by_layout) = sensor.layouts();
    let sharing = format!(
        "Shared bytes count only the {} with different patterns, as a sensor does that shares equal automata.",
        counted(sensor.distinct.len(), "instance")
    );
    Ok(vec![
        Block::Says(ESTIMATE.into()),
        sensor.totals(),
        Block::Charts(vec![("All instances together".into(), by_layout), sensor.buffers(layout)]),
        Block::Table(sensor.costliest(layout)),
        Block::Table(layouts),
        Block::Note(sharing),
        Block::Note(GROUPING.into()),
    ])
}

//! P-AC: a pipeline of forward edges in which every byte starts a thread, and a unit that joins long keywords' segments.

mod design;
pub mod hashed;
pub mod ledger;
pub mod memories;
pub mod pipeline;
pub mod plan;

pub use crate::settings::CLOCK;
pub use design::DESIGN;

use crate::header::PacketHeader;
use crate::naming::Naming;
use crate::observer::Wrapped;
use crate::print::grouped;
use crate::settings::Range;
use crate::{Counters, Keyword, Keywords, Ledger, Match, Observer, Scanner, Setting, Settings};
use hashed::Dimensions;
use memories::{Memories, OutputTables};
use pipeline::{Cycle, Event, Pipeline};
use plan::{BuildEvent, Plan};
use std::sync::OnceLock;

/// The largest `k`.
pub const MOST_STAGES: usize = 16;
/// Requests that the CMT's queue holds. The pipeline stalls before it could lose one.
pub const QUEUE_SLOTS: usize = 32;
/// Bytes that can pass between a request and its answer: the queue, then the reads of a displacement and a slot.
const LONGEST_WAIT: usize = QUEUE_SLOTS + 2;
/// Entries that are hashed at most, which keeps the memories and their making within the memory budget.
const MOST_ENTRIES: u64 = 7_000_000;

/// The segment length.
pub const K: Setting = Setting {
    name: "k",
    label: "Segment length",
    help: "The pipeline has k stages; a longer keyword is cut into segments of k bytes.",
    range: Range::Count { min: 1, max: MOST_STAGES, or: None },
    default: "4",
};

/// How many bytes are read in a cycle. Two pipelines use the two ports of one copy of the memories.
pub const PIPELINES: Setting = Setting {
    name: "pipelines",
    label: "Pipelines",
    help: "Each scans a part of the text, a byte a cycle. Two share a copy of the tables.",
    range: Range::Choice(&["1", "2", "4", "8"]),
    default: "1",
};

/// How full the hashed memories are.
pub const FILL: Setting = Setting {
    name: "fill",
    label: "Table fill, %",
    help: "Gives each hashed memory just the slots to be this full, for an adder in its hash; loose rounds them up to a \
        power of two.",
    range: Range::Count { min: 50, max: 100, or: Some("loose") },
    default: "loose",
};

/// The P-AC engine.
#[derive(Debug)]
pub struct PAc {
    keywords: Keywords,
    plan: Plan,
    dimensions: Memories<Dimensions>,
    /// Filled on first use, since a ledger needs only their dimensions.
    memories: OnceLock<Memories>,
    outputs: OutputTables,
    naming: Naming,
    /// For a case-sensitive keyword whose letters are all in one case, whether they are capitals.
    in_capitals: Vec<Option<bool>>,
    pipelines: usize,
    clock: usize,
}

fn in_capitals(keyword: &Keyword) -> Option<bool> {
    let capitals = keyword.bytes.iter().any(u8::is_ascii_uppercase);
    (!keyword.nocase && capitals != keyword.bytes.iter().any(u8::is_ascii_lowercase)).then_some(capitals)
}

impl PAc {
    /// Builds the engine, with settings that are in range.
    pub fn build(keywords: &Keywords, settings: &Settings, observer: &mut impl Observer<BuildEvent>) -> Self {
        let count = |setting| settings.count(setting).unwrap_or(1);
        let plan = Plan::new(keywords, count(&K), !settings.broken(), observer);
        let fill = settings.count(&FILL).map(|percent| percent as u64);
        let mut engine = Self {
            keywords: keywords.clone(),
            dimensions: Memories::measure(&plan, keywords.len(), fill),
            memories: OnceLock::new(),
            outputs: OutputTables::new(&plan, keywords),
            naming: Naming::new(keywords, true),
            in_capitals: keywords.iter().map(|(_, keyword)| in_capitals(keyword)).collect(),
            pipelines: count(&PIPELINES),
            clock: count(&CLOCK),
            plan,
        };
        // How many displacements a full table needs is known only once its keys have their places.
        if fill.is_some() && engine.too_large().is_none() {
            engine.dimensions = engine.memories().dimensions();
        }
        engine
    }

    /// The segments and graphs that the memories hold.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The size of each lookup memory.
    pub fn dimensions(&self) -> &Memories<Dimensions> {
        &self.dimensions
    }

    /// The lookup memories. Ask [`Scanner::cannot_scan`] first.
    #[inline]
    pub fn memories(&self) -> &Memories {
        self.memories.get_or_init(|| self.dimensions.fill(&self.plan))
    }

    /// The flags and output tables.
    pub fn outputs(&self) -> &OutputTables {
        &self.outputs
    }

    /// The keywords' lengths and case vectors.
    pub fn naming(&self) -> &Naming {
        &self.naming
    }

    /// The copies of the tables that a chip needs, at two ports each. A scan here reads the one copy for all.
    pub fn copies(&self) -> usize {
        self.pipelines.div_ceil(2)
    }

    /// How many pipelines scan side by side.
    pub fn pipelines(&self) -> usize {
        self.pipelines
    }

    /// The latest bytes whose case bits a pipeline keeps, so that a match can be checked after its longest wait.
    pub fn case_bits(&self) -> usize {
        let asks = self.plan.k() > 1 && self.dimensions.wildcards.entries > 0;
        let checked = self.keywords.ids().filter_map(|id| self.naming.case_vector(id)).map(<[u8]>::len).max();
        checked.map_or(0, |longest| longest + if asks { LONGEST_WAIT } else { 0 })
    }

    /// The clock, in MHz.
    pub fn clock(&self) -> usize {
        self.clock
    }

    /// The throughput in Gbit/s at so many bytes a cycle.
    pub fn gigabits(&self, bytes_a_cycle: f64) -> f64 {
        bytes_a_cycle * 8.0 * self.clock as f64 / 1000.0
    }

    fn too_large(&self) -> Option<String> {
        let entries: u64 = self.dimensions.iter().map(|memory| memory.entries).sum();
        (entries > MOST_ENTRIES).then(|| {
            let entries = grouped(entries);
            let most = grouped(MOST_ENTRIES);
            format!("P-AC's {entries} entries are counted, but it scans with at most {most}. Try a larger k.")
        })
    }
}

impl Scanner for PAc {
    type Cursor = Vec<Pipeline>;
    /// The pipeline, from 0, and what happens to it.
    type Event = (usize, Event);

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        ledger::ledger(self)
    }

    /// A later pipeline starts early enough to see every match that ends in its part, so the parts overlap.
    fn start(&self, text: &[u8], _: Option<&PacketHeader>) -> Vec<Pipeline> {
        let length = text.len();
        let lead = self.keywords.longest().saturating_sub(1);
        let stride = length.saturating_sub(lead).div_ceil(self.pipelines);
        let cut = |index: usize| if index == 0 { 0 } else { (lead + index * stride).min(length) };
        let start = |index| if cut(index) < length { cut(index).saturating_sub(lead) } else { length };
        (0..self.pipelines).map(|index| Pipeline::new(start(index)..cut(index + 1), cut(index))).collect()
    }

    #[inline]
    fn finished(&self, pipelines: &Vec<Pipeline>, _: &[u8]) -> bool {
        pipelines.iter().all(Pipeline::is_drained)
    }

    #[inline]
    fn step(
        &self,
        pipelines: &mut Vec<Pipeline>,
        text: &[u8],
        observer: &mut impl Observer<Self::Event>,
        found: &mut impl FnMut(Match),
    ) {
        for (index, pipeline) in pipelines.iter_mut().enumerate().filter(|(_, pipeline)| !pipeline.is_drained()) {
            let observer = &mut Wrapped(observer, |event| (index, event));
            Cycle { engine: self, memories: self.memories(), pipeline, text, observer, found }.run();
        }
    }

    /// With several pipelines, the bytes that each has read of its own part, summed.
    fn position(&self, pipelines: &Vec<Pipeline>) -> usize {
        pipelines.iter().map(|pipeline| pipeline.place.offset.saturating_sub(pipeline.reports_after)).sum()
    }

    fn count_events(&self, events: &[Self::Event], counters: &mut Counters) {
        counters.add_each("stalls", events, |event| matches!(event, (_, Event::Stalled)));
        counters.add_each("stage reads", events, |event| matches!(event, (_, Event::Stepped { .. })));
        counters.add_each("aggregation reads", events, |event| matches!(event, (_, Event::Aggregated { .. })));
        counters.add_each("CMT reads", events, |event| matches!(event, (_, Event::Served { .. })));
        counters.add_each("CMT hits", events, |event| matches!(event, (_, Event::Served { is_hit: true, .. })));
        counters.add_each("cache hits", events, |event| matches!(event, (_, Event::Cached(_))));
        counters.add_each(Counters::WRONG_CASE, events, |event| matches!(event, (_, Event::WrongCase(_))));
    }

    fn reads_per_step(&self) -> usize {
        self.pipelines * (self.plan.k() + 3)
    }

    fn cannot_scan(&self) -> Option<String> {
        self.too_large()
    }
}

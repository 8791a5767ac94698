//! What an engine costs, in memory and in reads, as its own design accounts for it.

use crate::device::Footprint;
use crate::ledger::Kind;
use crate::{Engine, KeywordId, Ledger, Settings};

/// The work of a scan as it follows from a design's structure. It is not timed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pace {
    /// The table reads that find the next states, for one byte; with failure links, the states visited at worst.
    pub reads_per_byte: u64,
    /// The bytes consumed in a cycle, in which every memory can be read once.
    pub bytes_per_cycle: f64,
}

/// How memories pack into the blocks of RAM that a design's paper counts.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct BlockUse {
    /// The blocks that hold anything.
    pub blocks: u64,
    /// The share of their bits that is used.
    pub fullness: f64,
}

/// What is kept of an engine in order to compare it with others.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// Its memory, table by table.
    pub ledger: Ledger,
    /// None where it depends on the text.
    pub pace: Option<Pace>,
    /// The bits of each RAM that needs a port of its own. Together they are all the RAM of the ledger.
    pub memories: Vec<u64>,
    /// Where the design packs its memories itself.
    pub block_use: Option<BlockUse>,
    /// Where the design has a circuit.
    pub footprint: Option<Footprint>,
}

impl Profile {
    /// An engine whose pace depends on the text, with a memory for each line of its ledger.
    pub(crate) fn new(ledger: Ledger) -> Self {
        let memories = ledger.tables.iter().filter(|table| table.kind == Kind::Ram).map(|table| table.bits).collect();
        Self { ledger, pace: None, memories, block_use: None, footprint: None }
    }

    pub(crate) fn paced(self, reads_per_byte: u64, bytes_per_cycle: f64) -> Self {
        Self { pace: Some(Pace { reads_per_byte, bytes_per_cycle }), ..self }
    }

    /// For a ledger that sums memories which are read side by side. The rest of its RAM is taken as one more.
    pub(crate) fn with_parallel_memories(self, parallel: impl IntoIterator<Item = u64>) -> Self {
        let mut memories: Vec<u64> = parallel.into_iter().collect();
        memories.push(self.memories.iter().sum::<u64>().saturating_sub(memories.iter().sum()));
        Self { memories, ..self }
    }
}

/// The engine of a registered design. There is no default, since a guess would be wrong in silence.
pub(crate) trait Profiled: Engine {
    /// `settings` are those that it was built with.
    fn profile(&self, settings: &Settings) -> Profile;

    /// The keywords of each machine or group of machines, where they are shared out.
    fn groups(&self) -> Vec<Vec<KeywordId>> {
        Vec::new()
    }

    /// Turns it into the engine for the `new` settings, if that is quicker than building one. Returns whether it did.
    fn adapt(&mut self, _old: &Settings, _new: &Settings) -> bool {
        false
    }
}

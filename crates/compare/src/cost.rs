//! One design at one setting, and what its engine turned out to cost.

use crate::section::Cell;
use acscope_engines::bit_split::BitSplit;
use acscope_engines::layouts::dense::{Dense, Flavour};
use acscope_engines::layouts::{Layout, bitmap::Bitmap, bnfa::Bnfa, path_compressed::PathCompressed, sparse::Sparse};
use acscope_engines::ledger::Kind;
use acscope_engines::p_ac::PAc;
use acscope_engines::settings::BROKEN;
use acscope_engines::split_ac::{GROUPING, SplitAc};
use acscope_engines::{Design, Engine, Keywords, Ledger, Settings, bits};
use acscope_figures::chart::Bar;
use acscope_figures::shape::Action;
use std::any::Any;
use std::collections::BTreeMap;

/// A design with some of its settings; the others take their defaults.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trial {
    pub design: &'static Design,
    pub settings: Settings,
}

impl Trial {
    /// Keeps only the design's own settings, so it is never broken on purpose.
    pub fn new(design: &'static Design, settings: &Settings) -> Self {
        let own = |(name, _): &(&str, &str)| design.settings.iter().any(|setting| setting.name == *name);
        Self { design, settings: settings.iter().filter(own).collect() }
    }

    pub fn plain(design: &'static Design) -> Self {
        Self { design, settings: Settings::default() }
    }

    pub fn with(&self, name: &str, value: impl ToString) -> Self {
        Self { design: self.design, settings: self.settings.clone().with(name, value) }
    }

    pub fn effective(&self) -> Settings {
        self.design.effective(&self.settings)
    }

    pub fn groups_by_header(&self) -> bool {
        self.settings.word(&GROUPING) == "header"
    }

    /// `bits=2 group=8`, as `--set` takes them.
    pub fn words(&self) -> String {
        self.settings.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
    }

    /// `Bit-split with bits=2 group=8`.
    pub fn describe(&self) -> String {
        [self.design.name.into(), self.words()].join(" with ").trim_end_matches(" with ").into()
    }

    /// The parameters that make the page build just this engine. It must have been built, so that they are in range.
    pub fn link(&self) -> String {
        let settings = self.effective();
        let each =
            settings.iter().filter(|(name, _)| *name != BROKEN.name).map(|(name, value)| format!("&{name}={value}"));
        format!("design={}{}", self.design.id, each.collect::<String>())
    }

    /// The first cell of its row.
    pub fn cell(&self) -> Cell {
        Cell::code(self.design.id)
    }

    /// Its bar, whose click applies it.
    pub fn bar(&self, cost: &Cost, value: u64) -> Bar {
        let mut bar = Bar::new(self.design.name, value as f64, Cell::bits(value).text);
        (bar.tip, bar.action) = (format!("{}: {}", self.describe(), cost.describe()), Some(Action::Apply(self.link())));
        bar
    }
}

/// How Split-AC's rule sets pack into the paper's blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    pub blocks: u64,
    pub fullness: f64,
}

/// What is kept of an engine.
#[derive(Debug)]
pub(crate) struct Cost {
    pub ledger: Ledger,
    pub keywords: usize,
    pub characters: u64,
    /// Table reads for a byte of text; for a layout with failure links, states visited at worst.
    pub reads: u64,
    pub bytes_a_cycle: f64,
    pub packed: Option<Packed>,
    /// The sizes of its separate RAMs, with how many there are of each.
    memories: BTreeMap<u64, u64>,
}

/// The RAMs that are read side by side, where the ledger sums them.
fn parallel_memories(engine: &dyn Any) -> Option<Vec<u64>> {
    if let Some(engine) = engine.downcast_ref::<BitSplit>() {
        let pointers = 1 << (8 / engine.machines_per_group());
        let each = engine.groups().iter().flat_map(|group| {
            group.rows().map(move |rows| rows as u64 * (pointers * bits(rows) + group.vector_bits() as u64))
        });
        return Some(each.collect());
    }
    if let Some(engine) = engine.downcast_ref::<SplitAc>() {
        let widths = engine.machines().iter().map(|machine| machine.widths());
        let shapes = widths.flat_map(|widths| [widths.translation(), widths.state_table()]);
        return Some(shapes.map(|(rows, width)| rows * width).collect());
    }
    let sizes = engine.downcast_ref::<PAc>()?.dimensions().iter();
    Some(sizes.flat_map(|size| [size.slots * size.width(), size.buckets * size.address_bits()]).collect())
}

/// Reads a byte and bytes a cycle.
fn pace(engine: &dyn Engine, ledger: &Ledger) -> (u64, f64) {
    let any: &dyn Any = engine;
    if let Some(engine) = any.downcast_ref::<SplitAc>() {
        return (engine.machines().iter().map(|machine| 2 + u64::from(machine.widths().cam_entries > 0)).sum(), 1.0);
    }
    if any.is::<BitSplit>() {
        return (ledger.machines, 1.0);
    }
    if any.is::<Layout<Sparse>>()
        || any.is::<Layout<Bitmap>>()
        || any.is::<Layout<PathCompressed>>()
        || any.is::<Layout<Bnfa>>()
    {
        return (2, 0.5);
    }
    if any.downcast_ref::<Layout<Dense>>().is_some_and(|layout| layout.storage().flavour() == Flavour::SuricataKs) {
        return (2, 1.0);
    }
    // The machines of the rest are lanes, each with bytes of its own.
    (engine.reads_per_step() as u64 / ledger.machines.max(1), ledger.machines as f64)
}

impl Cost {
    pub fn measure(trial: &Trial, keywords: &Keywords) -> Result<Self, String> {
        let engine = trial.design.build(keywords, &trial.settings).map_err(|refusal| refusal.to_string())?;
        let ledger: Ledger = engine.ledger();
        let any: &dyn Any = &*engine;
        let ram = || ledger.tables.iter().filter(|table| table.kind == Kind::Ram).map(|table| table.bits);
        let mut sizes = parallel_memories(any).unwrap_or_else(|| ram().collect());
        sizes.push(ram().sum::<u64>().saturating_sub(sizes.iter().sum()));
        let mut memories = BTreeMap::new();
        sizes.into_iter().for_each(|size| *memories.entry(size).or_default() += 1);
        let packing = any.downcast_ref::<SplitAc>().filter(|_| trial.groups_by_header()).map(SplitAc::packing);
        let packed =
            packing.map(|packing| Packed { blocks: packing.blocks().len() as u64, fullness: packing.fullness() });
        let (reads, bytes_a_cycle) = pace(&*engine, &ledger);
        let characters = keywords.characters();
        let keywords = keywords.len();
        Ok(Self { ledger, keywords, characters, reads, bytes_a_cycle, packed, memories })
    }

    pub fn total(&self) -> u64 {
        self.ledger.total_bits()
    }

    pub fn paper(&self) -> u64 {
        self.ledger.paper_bits()
    }

    pub fn cam(&self) -> u64 {
        self.ledger.cam_bits()
    }

    /// Registers included.
    pub fn ram(&self) -> u64 {
        self.total() - self.cam()
    }

    /// `1.2 Mibit of RAM and 30 Kibit of CAM`.
    pub fn describe(&self) -> String {
        let cam = if self.cam() > 0 { format!(" and {} of CAM", Cell::bits(self.cam()).text) } else { String::new() };
        format!("{} of RAM{cam}", Cell::bits(self.ram()).text)
    }

    /// The dual-port blocks of this size that its RAMs take.
    pub fn blocks(&self, block: u64) -> u64 {
        blocks(&self.memories, block)
    }
}

/// Each memory fills whole blocks, and what is left of two memories shares one if it can, a port each.
fn blocks(memories: &BTreeMap<u64, u64>, block: u64) -> u64 {
    let mut used = 0;
    let mut rests = BTreeMap::<u64, u64>::new();
    for (&size, &count) in memories {
        used += size / block * count;
        *rests.entry(size % block).or_default() += count;
    }
    rests.remove(&0);
    while let Some((large, mut count)) = rests.pop_last() {
        while let Some(mut small) = rests.first_entry().filter(|small| count > 0 && small.key() + large <= block) {
            let pairs = count.min(*small.get());
            (used, count, *small.get_mut()) = (used + pairs, count - pairs, small.get() - pairs);
            if *small.get() == 0 {
                small.remove();
            }
        }
        used += if 2 * large <= block { count.div_ceil(2) } else { count };
    }
    used
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_most_two_memories_share_a_block() {
        for (memories, expected) in [
            (&[(1, 5)][..], 3),
            (&[(6, 3)], 3),
            (&[(4, 2), (6, 3)], 3),
            (&[(3, 1), (27, 1), (10, 2), (0, 9)], 5),
            (&[(1, 3), (2, 1), (9, 1)], 3),
        ] {
            assert_eq!(blocks(&memories.iter().copied().collect(), 10), expected, "{memories:?}");
        }
    }
}

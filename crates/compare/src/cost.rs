//! One design at one setting, and what its engine turned out to cost.

use crate::section::Cell;
use acscope_engines::device::{DEVICES, Device, Usage};
use acscope_engines::header::GROUPING;
use acscope_engines::settings::BROKEN;
use acscope_engines::{BlockUse, BuildError, Design, Keywords, Ledger, Pace, Profile, Settings};
use acscope_figures::chart::Bar;
use acscope_figures::shape::Action;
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
        bar.tip = format!("{}: {}", self.describe(), cost.describe());
        bar.action = Some(Action::Apply(self.link()));
        bar
    }
}

/// What is kept of an engine.
#[derive(Debug)]
pub(crate) struct Cost {
    pub ledger: Ledger,
    pub keywords: usize,
    pub characters: u64,
    pub pace: Option<Pace>,
    pub block_use: Option<BlockUse>,
    /// Where it has a circuit, the bytes that enter in a clock, and what it takes of each of [`DEVICES`].
    circuit: Option<(f64, [Usage; DEVICES.len()])>,
    /// The sizes of its separate RAMs, with how many there are of each.
    memories: BTreeMap<u64, u64>,
}

impl Cost {
    pub fn measure(trial: &Trial, keywords: &Keywords) -> Result<Self, BuildError> {
        Ok(Self::new(trial.design.profile(keywords, &trial.settings)?, keywords))
    }

    pub fn new(
        Profile { ledger, pace, memories: sizes, block_use, footprint, .. }: Profile,
        keywords: &Keywords,
    ) -> Self {
        let circuit = footprint.map(|one| (one.bytes_a_clock, DEVICES.each_ref().map(|device| device.usage(&one))));
        let mut memories = BTreeMap::new();
        sizes.into_iter().for_each(|size| *memories.entry(size).or_default() += 1);
        Self { ledger, keywords: keywords.len(), characters: keywords.characters(), pace, block_use, circuit, memories }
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

    /// The RAM that goes into blocks, which registers do not.
    pub fn block_ram(&self) -> u64 {
        self.memories.iter().map(|(size, count)| size * count).sum()
    }

    /// What its circuit takes of a device; nothing if it has none.
    pub fn usage(&self, device: &Device) -> Usage {
        let place = DEVICES.iter().position(|one| one == device);
        self.circuit.zip(place).map(|((_, usages), place)| usages[place]).unwrap_or_default()
    }

    /// The bytes that enter its circuit in a clock.
    pub fn bytes_a_clock(&self) -> f64 {
        self.circuit.map_or(0.0, |circuit| circuit.0)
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
            used += pairs;
            count -= pairs;
            *small.get_mut() = small.get() - pairs;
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

//! Bit-split's registration, and what it costs.

use super::BitSplit;
use super::{BITS, GROUP, TILE};
use crate::description::{Counting, Design, Example, Input, Target};
use crate::device::{Footprint, Memory};
use crate::order::ORDER;
use crate::profile::{Profile, Profiled};
use crate::sweep::{Measure, Scale, Sweep};
use crate::{KeywordId, Scanner, Settings, bits};
use std::sync::Arc;

static SWEEP: Sweep = Sweep {
    title: "Bit-split over width and group size",
    across: (GROUP, &[1, 2, 4, 8, 16, 32, 64]),
    scale: Scale::Logarithmic,
    series: Some((BITS, &["1", "2", "4"])),
    plots: &[
        ("Bit-split's memory", Measure::TotalBits, Scale::Linear),
        ("Bit-split's machines", Measure::Machines, Scale::Logarithmic),
    ],
    note: "Smaller groups have shorter vectors and pointers, but share fewer prefixes and need more machines, each of \
           which is read on every byte.",
};

/// The registration.
pub static DESIGN: Design = Design {
    id: "bit-split",
    name: "Bit-split",
    summary: "Eight tiny machines each read one bit of every byte; a keyword matches when all of them agree on it.",
    credit: "Tan and Sherwood, “A High Throughput String Matching Architecture for Intrusion Detection and \
             Prevention”, ISCA 2005",
    target: Target::Chip,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[BITS, GROUP, TILE, ORDER],
    fastest: &[],
    sweep: Some(&SWEEP),
    examples: &[
        Example { title: "he, she, his, hers", keywords: "he\nshe\nhis\nhers", text: "ushers", settings: &[] },
        Example {
            title: "States merge: bit 1 reads c as b",
            keywords: "abbc\nabcc\nbab\nbba\nca\ncba\ncc",
            text: "abccbab",
            settings: &[],
        },
        Example {
            title: "Two bits a machine, in fixed tiles",
            keywords: "he\nshe\nhis\nhers",
            text: "ushers",
            settings: &[("bits", "2"), ("group", "4"), ("tile", "8")],
        },
    ],
    break_it: Example { title: "No AND of the vectors", keywords: "cat\nhat", text: "a bat", settings: &[] },
    construct: |keywords, settings| Ok(Arc::new(BitSplit::build(keywords, settings)?)),
};

/// The logic that takes a bit of the AND to its keyword.
const VECTOR_BIT_LUTS: u64 = 7;

impl Profiled for BitSplit {
    fn groups(&self) -> Vec<Vec<KeywordId>> {
        self.groups().iter().map(|group| group.members().to_vec()).collect()
    }

    fn profile(&self, _: &Settings) -> Profile {
        let pointers = 1 << (8 / self.machines_per_group());
        let machines = self.groups().iter().flat_map(|group| {
            group.rows().map(move |rows| Memory::new(rows as u64, pointers * bits(rows) + group.vector_bits() as u64))
        });
        let machines: Vec<Memory> = machines.collect();
        let mut profile = Profile::new(self.ledger())
            .paced(self.reads_per_step() as u64, 1.0)
            .with_parallel_memories(machines.iter().map(|memory| memory.rows * memory.width));
        let keyword_bits = bits(self.keywords().len());
        let numbers = self.groups().iter().map(|group| Memory::new(group.members().len() as u64, keyword_bits));
        let row_bits = self.groups().iter().map(|group| group.vector_bits() as u64).sum();
        let selection: u64 = machines.iter().map(|memory| pointers / 2 * bits(memory.rows as usize)).sum();
        let (naming, logic) = (self.naming().ledger_lines(), selection + VECTOR_BIT_LUTS * row_bits);
        profile.footprint =
            Some(Footprint::new(&profile.ledger, naming, machines.into_iter().chain(numbers), row_bits, logic));
        profile
    }
}

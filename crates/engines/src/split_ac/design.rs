//! Split-AC's registration, and what it costs.

use super::Machine;
use super::SplitAc;
use super::{GROUPING, MAX_STATES, THRESHOLD};
use crate::bits;
use crate::description::{Counting, Design, Example, Input, Target};
use crate::device::{Footprint, Memory};
use crate::order::{ORDER, is_optimised};
use crate::profile::{Profile, Profiled};
use crate::sweep::{Measure, Scale, Sweep};
use crate::{KeywordId, Scanner, Settings};
use std::sync::Arc;

static SWEEP: Sweep = Sweep {
    title: "Split-AC over threshold and machine size",
    across: (MAX_STATES, &[16, 32, 64, 128, 256, 512, 1024]),
    scale: Scale::Logarithmic,
    series: Some((THRESHOLD, &["0", "0.01", "0.05", "0.1", "0.2", "0.5", "0.99"])),
    plots: &[
        ("RAM, as in the paper's Figure 5", Measure::PaperBits, Scale::Logarithmic),
        ("CAM; the paper's Figure 6 counts only its tags", Measure::CamBits, Scale::Linear),
        ("Blocks of 18 Kibit", Measure::Blocks, Scale::Logarithmic),
    ],
    note: "A higher threshold moves transitions from the RAM to the CAM. The paper's figures are in whole blocks, on \
           first contents and with grouping=header, which adds that chart here.",
};

/// The registration.
pub static DESIGN: Design = Design {
    id: "split-ac",
    name: "Split-AC",
    summary: "Frequent bytes get columns in a narrow table; the few transitions on rare bytes go to a CAM.",
    credit: "Dimopoulos, Papaefstathiou and Pnevmatikatos, “A Memory-Efficient Reconfigurable Aho-Corasick FSM \
             Implementation for Intrusion Detection Systems”",
    target: Target::Chip,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[THRESHOLD, MAX_STATES, GROUPING, ORDER],
    fastest: &[],
    sweep: Some(&SWEEP),
    examples: &[
        Example { title: "bat, batch, cat", keywords: "bat\nbatch\ncat", text: "batcat batch", settings: &[] },
        Example {
            title: "Two machines finish at once",
            keywords: "he\nshe\nhis\nhers",
            text: "ushers",
            settings: &[("max-states", "5")],
        },
    ],
    break_it: Example { title: "No check of the upper state bits", keywords: "cat\ndog", text: "bat", settings: &[] },
    construct: |keywords, settings| Ok(Arc::new(SplitAc::build(keywords, settings)?)),
};

/// A machine's logic, apart from its tables and its CAM.
const MACHINE_LUTS: u64 = 50;

impl Profiled for SplitAc {
    fn groups(&self) -> Vec<Vec<KeywordId>> {
        self.machines().iter().map(|machine| machine.members().to_vec()).collect()
    }

    fn profile(&self, settings: &Settings) -> Profile {
        let widths = || self.machines().iter().map(|machine| machine.widths());
        let reads = widths().map(|widths| 2 + u64::from(widths.cam_entries > 0)).sum();
        let memories = widths().flat_map(|widths| [widths.translation(), widths.state_table()]);
        let mut profile = Profile::new(self.ledger())
            .paced(reads, 1.0)
            .with_parallel_memories(memories.map(|(rows, width)| rows * width));
        let keyword_bits = bits(self.keywords().len());
        let link_bits = |machine: &Machine| bits(machine.outputs().stored().1.len() + 1);
        let tables = self.machines().iter().flat_map(|machine| {
            let (widths, (heads, entries), link) = (machine.widths(), machine.outputs().stored(), link_bits(machine));
            [
                widths.translation(),
                widths.state_table(),
                (heads.len() as u64, link),
                (entries.len() as u64, keyword_bits + link),
            ]
        });
        let tables = tables.map(|(rows, width)| Memory::new(rows, width));
        let (row_bits, logic) =
            (self.machines().iter().map(link_bits).sum(), MACHINE_LUTS * self.machines().len() as u64);
        profile.footprint =
            Some(Footprint::new(&profile.ledger, self.naming().ledger_lines(), tables, row_bits, logic));
        profile.block_use = (settings.word(&GROUPING) == "header").then(|| self.packing().block_use());
        profile
    }

    fn adapt(&mut self, old: &Settings, new: &Settings) -> bool {
        let but_for_threshold = |settings: &Settings| DESIGN.effective(settings).with(THRESHOLD.name, "");
        let can = !is_optimised(old) && but_for_threshold(old) == but_for_threshold(new);
        if can {
            self.set_threshold(new.fraction(&THRESHOLD));
        }
        can
    }
}

//! P-AC's registration, and what it costs.

use super::PAc;
use super::{CLOCK, FILL, K, PIPELINES};
use crate::bits;
use crate::description::{Counting, Design, Example, Input, Target};
use crate::device::{Footprint, Memory};
use crate::profile::{Profile, Profiled};
use crate::sweep::{Measure, Scale, Sweep};
use crate::{Scanner, Settings, Unobserved};
use std::sync::Arc;

static SWEEP: Sweep = Sweep {
    title: "P-AC over k",
    across: (K, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]),
    scale: Scale::Linear,
    series: None,
    plots: &[
        ("All that P-AC stores", Measure::TotalBits, Scale::Linear),
        ("The entries that its paper counts", Measure::PaperBits, Scale::Linear),
    ],
    note: "Total bits jump where a hashed memory doubles its slots; the entries change smoothly.",
};

/// The registration.
pub static DESIGN: Design = Design {
    id: "p-ac",
    name: "P-AC",
    summary: "Start a new thread at every byte and pass it down a pipeline, so that only forward edges are stored.",
    credit: "Pao, Lin and Liu, “Pipelined Architecture for Multi-String Matching”, IEEE Computer Architecture Letters, 2008",
    target: Target::Chip,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[K, PIPELINES, CLOCK, FILL],
    fastest: &[],
    sweep: Some(&SWEEP),
    examples: &[
        Example { title: "apple and past", keywords: "apple\npast", text: "appastxyz", settings: &[("k", "5")] },
        Example {
            title: "Long keywords in segments",
            keywords: "and\ntest\ninstructions\ninstrument",
            text: "test instrument",
            settings: &[("k", "4")],
        },
        Example {
            title: "The CMT's queue and caches",
            keywords: "aaaaa\naaaaaa\naaaaaaa",
            text: "aaaaaaaaaaaa",
            settings: &[("k", "4")],
        },
        Example {
            title: "Two pipelines and the case check",
            keywords: "GET\n/admin\nroot",
            text: "GET /admin get /root/Admin",
            settings: &[("k", "4"), ("pipelines", "2")],
        },
        Example {
            title: "Four bytes a cycle",
            keywords: "he\nshe\nhis\nhers",
            text: "she ushers his heirs to the shed",
            settings: &[("k", "4"), ("pipelines", "4")],
        },
    ],
    break_it: Example {
        title: "States lack their suffixes' CMT entries",
        keywords: "overinstall\ninstant",
        text: "overinstant",
        settings: &[("k", "4")],
    },
    construct: |keywords, settings| Ok(Arc::new(PAc::build(keywords, settings, &mut Unobserved))),
};

/// The logic that hashes and compares a bit of a key, and that takes a bit of the queue to its keyword.
const KEY_BIT_LUTS: u64 = 4;
const ROW_BIT_LUTS: u64 = 3;

impl Profiled for PAc {
    fn profile(&self, _: &Settings) -> Profile {
        let reads = self.reads_per_step() / self.pipelines;
        let (sizes, outputs, k) = (self.dimensions(), self.outputs(), self.plan.k() as u64);
        let hashed = sizes
            .iter()
            .flat_map(|size| [Memory::new(size.slots, size.width()), Memory::new(size.buckets, size.address_bits())]);
        let hashed: Vec<Memory> = hashed.collect();
        let parallel = Vec::from_iter(hashed.iter().map(|memory| memory.rows * memory.width)).repeat(self.copies());
        let mut profile =
            Profile::new(self.ledger()).paced(reads as u64, self.pipelines as f64).with_parallel_memories(parallel);
        let (link, is_long) = (bits(self.keywords.len() + 1), sizes.wildcards.entries > 0);
        let tables = [
            Memory { reads: k, ..Memory::new(outputs.of_segment.len() as u64, link + 1) },
            Memory::new(outputs.of_aggregate.len() as u64, link * u64::from(is_long)),
            Memory::new(outputs.next.len() as u64, link),
        ];
        let row_bits = link.max(sizes.cmt.state_bits + sizes.cmt.letter_bits) * if is_long { 2 * k } else { k + 1 };
        let logic = KEY_BIT_LUTS * sizes.iter().map(|size| size.matrix().0).sum::<u64>() + ROW_BIT_LUTS * row_bits;
        let one = Footprint::new(
            &profile.ledger,
            self.naming.ledger_lines(),
            hashed.into_iter().chain(tables),
            row_bits,
            logic,
        );
        // The aggregation unit's loop takes four clocks, and has k bytes to spare.
        let bytes_a_clock = self.pipelines as f64 * k.min(4) as f64 / 4.0;
        profile.footprint = Some(Footprint { lanes: self.pipelines as u64, bytes_a_clock, ..one });
        profile
    }
}

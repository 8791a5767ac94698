//! P-AC's registration, and what it costs.

use super::PAc;
use super::{CLOCK, FILL, K, PIPELINES};
use crate::description::{Counting, Design, Example, Input, Target};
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
    ],
    break_it: Example {
        title: "States lack their suffixes' CMT entries",
        keywords: "overinstall\ninstant",
        text: "overinstant",
        settings: &[("k", "4")],
    },
    construct: |keywords, settings| Ok(Arc::new(PAc::build(keywords, settings, &mut Unobserved))),
};

impl Profiled for PAc {
    fn profile(&self, _: &Settings) -> Profile {
        let reads = self.reads_per_step() / self.pipelines;
        let memories =
            self.dimensions().iter().flat_map(|size| [size.slots * size.width(), size.buckets * size.address_bits()]);
        Profile::new(self.ledger()).paced(reads as u64, self.pipelines as f64).with_parallel_memories(memories)
    }
}

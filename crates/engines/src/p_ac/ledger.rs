//! What P-AC stores.

use super::hashed::Dimensions;
use super::{PAc, QUEUE_SLOTS};
use crate::ledger::{Kind, Ledger, Table, bits};
use crate::print::counted;

/// The ledger's name for the entries of LT_0 to LT_(k−1).
pub const STAGE_ENTRIES: &str = "Stage entries";
/// The ledger's name for the wildcard entries and the deeper edges.
pub const AGGREGATION_ENTRIES: &str = "Aggregation entries";
/// The ledger's name for the entries of the conditional match table.
pub const CMT_ENTRIES: &str = "CMT entries";
/// The ledger's name for the stage registers, the shift buffer and the case bits.
pub const REGISTERS: &str = "Pipeline registers";
/// The ledger's name for what stands in front of the CMT.
pub const QUEUE: &str = "CMT queue and caches";

fn entries(name: &str, memories: &[Dimensions]) -> Table {
    let (count, one) = (memories.iter().map(|memory| memory.entries).sum::<u64>(), memories[0]);
    let fields = format!("({} + {} + {}) bits", one.state_bits, one.letter_bits, one.value_bits);
    let table = Table::summed(name, Kind::Ram, "entry", [(count, one.width())]);
    table.because(format!("{} × {fields}", counted(count, "entry"))).in_paper()
}

pub(super) fn ledger(engine: &PAc) -> Ledger {
    let (sizes, outputs, keywords) = (&engine.dimensions, &engine.outputs, &engine.keywords);
    let (k, pipelines, keyword) = (engine.plan.k(), engine.pipelines, bits(keywords.len() + 1));
    let (p, is_long) = (sizes.cmt.letter_bits, sizes.wildcards.entries > 0);
    let (d, askers) = if is_long { (sizes.cmt.state_bits, k - 1) } else { (0, 0) };
    let checked = keywords.ids().filter_map(|id| engine.naming.case_vector(id)).map(<[u8]>::len).max();
    let case_bits = checked.map_or(0, |longest| longest + if askers > 0 { QUEUE_SLOTS } else { 0 }) as u64;
    let (request, cache) = (d + p + bits(k) + bits(QUEUE_SLOTS), d + p + keyword);
    let waiting = if askers > 0 { QUEUE_SLOTS as u64 * request + askers as u64 * cache } else { 0 };
    let each_pipeline = |name: &str, width: u64, sum: String| {
        let table = Table::new(name, Kind::Register, pipelines, "pipeline", width);
        table.because(format!("{} × ({sum})", counted(pipelines, "pipeline")))
    };
    let empty = sizes.iter().map(|size| (size.slots - size.entries, size.width()));
    let displacements = sizes.iter().map(|size| (size.buckets, size.address_bits()));
    let tables = [
        entries(STAGE_ENTRIES, &sizes.stages),
        entries(AGGREGATION_ENTRIES, &[sizes.wildcards, sizes.edges]),
        entries(CMT_ENTRIES, &[sizes.cmt]),
        Table::summed("Empty slots", Kind::Ram, "slot", empty),
        Table::summed("Hash displacements", Kind::Ram, "bucket", displacements),
        Table::new("Segment outputs", Kind::Ram, outputs.of_segment.len(), "state", 1 + keyword),
        Table::new("Aggregation outputs", Kind::Ram, outputs.of_aggregate.len(), "state", keyword * u64::from(is_long)),
        Table::new("Output chain", Kind::Ram, outputs.next.len(), "keyword", keyword),
    ];
    let registers = [
        each_pipeline(
            REGISTERS,
            k as u64 * (p + d) + case_bits,
            format!("{} × {} bits + {}", counted(k, "stage"), p + d, counted(case_bits, "case bit")),
        ),
        each_pipeline(
            QUEUE,
            waiting,
            format!("{QUEUE_SLOTS} requests × {request} bits + {} × {cache} bits", counted(askers, "cache")),
        ),
    ];
    let speed = format!(
        "At {} MHz, {} read at most {:.2} Gbit/s.",
        engine.clock,
        if pipelines == 1 { "one pipeline can" } else { "two pipelines on the same tables can" },
        engine.gigabits(pipelines as f64),
    );
    Ledger::new(pipelines, tables.into_iter().chain(engine.naming.ledger_lines()).chain(registers))
        .noting([speed].into_iter().chain(engine.too_large()))
}

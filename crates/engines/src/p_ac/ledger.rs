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
/// The ledger's name for the slots that hold no entry.
pub const EMPTY_SLOTS: &str = "Empty slots";
/// The ledger's name for the ROMs of the perfect hashes.
pub const DISPLACEMENTS: &str = "Hash displacements";
/// The ledger's name for which bits of a hash each bit of a key flips.
pub const MATRICES: &str = "Hash matrices";
/// The ledger's name for each trie state's flag and first keyword.
pub const SEGMENT_OUTPUTS: &str = "Segment outputs";
/// The ledger's name for each aggregation state's first keyword.
pub const AGGREGATION_OUTPUTS: &str = "Aggregation outputs";
/// The ledger's name for each keyword's successor.
pub const CHAIN: &str = "Output chain";
/// The ledger's name for the stage registers, the shift buffer and the case bits.
pub const REGISTERS: &str = "Pipeline registers";
/// The ledger's name for what stands in front of the CMT.
pub const QUEUE: &str = "CMT queue and caches";
/// The ledger's name for the RAMs of each pair of pipelines after the first.
pub const COPIES: &str = "Copies of the tables";

fn entries(name: &str, memories: &[Dimensions]) -> Table {
    let count = memories.iter().map(|memory| memory.entries).sum::<u64>();
    let one = memories[0];
    let fields = format!("({} + {} + {}) bits", one.state_bits, one.letter_bits, one.value_bits);
    let table = Table::summed(name, Kind::Ram, "entry", [(count, one.width())]);
    table.because(format!("{} × {fields}", counted(count, "entry"))).in_paper()
}

pub(super) fn ledger(engine: &PAc) -> Ledger {
    let sizes = &engine.dimensions;
    let outputs = &engine.outputs;
    let keywords = &engine.keywords;
    let k = engine.plan.k();
    let pipelines = engine.pipelines;
    let keyword = bits(keywords.len() + 1);
    let p = sizes.cmt.letter_bits;
    let is_long = sizes.wildcards.entries > 0;
    let (d, askers) = if is_long { (sizes.cmt.state_bits, k - 1) } else { (0, 0) };
    let case_bits = engine.case_bits() as u64;
    let request = d + p + bits(k) + bits(QUEUE_SLOTS);
    let cache = d + p + keyword;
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
        Table::summed(EMPTY_SLOTS, Kind::Ram, "slot", empty),
        Table::summed(DISPLACEMENTS, Kind::Ram, "bucket", displacements),
        Table::summed(MATRICES, Kind::Register, "key bit", sizes.iter().map(Dimensions::matrix)),
        Table::new(SEGMENT_OUTPUTS, Kind::Ram, outputs.of_segment.len(), "state", 1 + keyword),
        Table::new(AGGREGATION_OUTPUTS, Kind::Ram, outputs.of_aggregate.len(), "state", keyword * u64::from(is_long)),
        Table::new(CHAIN, Kind::Ram, outputs.next.len(), "keyword", keyword),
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
        match pipelines {
            1 => "one pipeline can".into(),
            2 => "two pipelines on the same tables can".into(),
            _ => format!("{pipelines} pipelines can"),
        },
        engine.gigabits(pipelines as f64),
    );
    let tables: Vec<Table> = tables.into_iter().chain(engine.naming.ledger_lines()).collect();
    let ram = tables.iter().filter(|table| table.kind == Kind::Ram).map(|table| table.bits).sum();
    let copies = Table::new(COPIES, Kind::Ram, engine.copies() - 1, "more pair", ram);
    Ledger::new(pipelines, tables.into_iter().chain([copies]).chain(registers))
        .saving([(k as u64 * (p + d), "a pipeline's registers, once its queue is empty"), engine.naming.flow_state()])
        .noting([speed].into_iter().chain(engine.too_large()))
}

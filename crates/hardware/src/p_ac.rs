//! P-AC's memories, registers and sizes.

use crate::circuit::{Circuit, source};
use crate::image::{Field, Image, Unit, field, number};
use acscope_engines::naming::Naming;
use acscope_engines::p_ac::hashed::{BUCKET_SHIFT, Dimensions};
use acscope_engines::p_ac::{PAc, QUEUE_SLOTS, ledger as line};
use acscope_engines::{Scanner, bits};

const ABOUT: &str = "A byte passes the stage tables `ltN`, then the aggregation unit (`wildcards`, `edges`), and may \
    queue requests for the `cmt`. A lookup reads a displacement, then a slot. A match from the CMT comes five clocks \
    later than others. With k under 4, at most k bytes enter in four clocks. Each pipeline is a lane with its own read \
    port of every memory, and k of `segment_outputs`; two lanes share a copy.";

pub(crate) fn circuit(engine: &PAc) -> (Circuit<'_>, &Naming) {
    let sizes = engine.dimensions();
    let outputs = engine.outputs();
    let k = engine.plan().k();
    let mut circuit = Circuit {
        stages: 5 * k + 9,
        reporting: 15,
        burst: k.min(4),
        about: ABOUT,
        sources: vec![
            source!("lookup.vhd"),
            source!("p_ac_outputs.vhd" as "outputs.vhd"),
            source!("p_ac.vhd" as "core.vhd"),
        ],
        lanes: engine.pipelines(),
        ..Circuit::default()
    };
    for (index, &size) in sizes.iter().enumerate() {
        circuit.images.extend(hashed(engine, index, size));
    }
    let is_long = sizes.wildcards.entries > 0;
    let aggregates = if is_long { outputs.of_aggregate.len() } else { 0 };
    let link = |name| field(name, bits(engine.keywords().len() + 1), Unit::Link);
    let segments = outputs.of_segment.len();
    let flagged = [field("part", 1, Unit::Flags), link("first keyword")];
    let states = (aggregates, "state");
    let first = [link("first keyword")];
    circuit.images.extend([
        Image::new("segment_outputs", line::SEGMENT_OUTPUTS, (segments, "segment"), flagged, |row, field| {
            [outputs.is_part[row].into(), outputs.of_segment[row].into()][field]
        }),
        Image::new("aggregation_outputs", line::AGGREGATION_OUTPUTS, states, first, |row, _| {
            outputs.of_aggregate[row].into()
        }),
        Image::new("chain", line::CHAIN, (outputs.next.len(), "keyword"), [link("next keyword")], |row, _| {
            outputs.next[row].into()
        }),
    ]);
    for lane in 0..engine.pipelines() {
        circuit.images.extend(registers(engine, lane, is_long, link("answer")));
    }
    circuit.size("k", k);
    circuit.size("segment_bits", sizes.cmt.letter_bits);
    circuit.size("aggregate_bits", sizes.cmt.state_bits);
    circuit.size("segment_rows", segments);
    circuit.size("aggregates", aggregates);
    circuit.size("wraps", u64::from(sizes.cmt.wraps));
    circuit.sizes("slots", sizes.iter().map(|size| size.slots));
    circuit.sizes("buckets", sizes.iter().map(|size| size.buckets));
    (circuit, engine.naming())
}

/// The slots, displacements and matrix of one of the k + 3 memories.
fn hashed(engine: &PAc, index: usize, size: Dimensions) -> [Image<'_>; 3] {
    let table = move || engine.memories().iter().nth(index).expect("each size is that of a memory");
    let segment = number("segment", size.letter_bits);
    let next = number("next state", size.value_bits);
    let (name, ledger_line, letter, value) = match index.checked_sub(engine.plan().k()) {
        None => (format!("lt{index}"), line::STAGE_ENTRIES, field("byte", 8, Unit::Byte), next),
        Some(0) => ("wildcards".into(), line::AGGREGATION_ENTRIES, segment, next),
        Some(1) => ("edges".into(), line::AGGREGATION_ENTRIES, segment, next),
        Some(_) => ("cmt".into(), line::CMT_ENTRIES, segment, field("keyword", size.value_bits, Unit::Keyword)),
    };
    let fields = [number("state", size.state_bits), letter, value];
    let mut slots = Image::new(&name, ledger_line, (size.slots as usize, "slot"), fields, move |row, field| {
        let entry = table().slots()[row];
        [entry.state, entry.letter, entry.value][field].into()
    });
    slots.has_slots = true;
    let address = size.address_bits();
    let (key_bits, hash_bits) = size.matrix();
    let flips = [field("bucket", hash_bits.saturating_sub(address), Unit::Flags), field("slot", address, Unit::Flags)];
    let buckets = (size.buckets as usize, "bucket");
    let displacement = [number("displacement", address)];
    [
        slots,
        Image::new(format!("{name}_displacements"), line::DISPLACEMENTS, buckets, displacement, move |row, _| {
            table().displacements()[row].into()
        }),
        Image::new(
            format!("{name}_matrix"),
            line::MATRICES,
            (key_bits as usize, "key bit"),
            flips,
            move |row, field| {
                let flips = table().matrix().nth(row).unwrap_or(0);
                [(flips >> BUCKET_SHIFT) as u32, flips as u32][field].into()
            },
        )
        .in_logic(),
    ]
}

/// A pipeline's registers, which power up empty.
fn registers(engine: &PAc, lane: usize, is_long: bool, answer: Field) -> [Image<'static>; 4] {
    let cmt = engine.dimensions().cmt;
    let k = engine.plan().k();
    let state = number("state", cmt.state_bits * u64::from(is_long));
    let segment = number("segment", cmt.letter_bits);
    let askers = if is_long { k - 1 } else { 0 };
    let request = [&state, &segment, &number("stage", bits(k)), &number("time", bits(QUEUE_SLOTS))];
    let zeros = |name, line, rows, fields: &[&Field]| {
        let fields: Vec<Field> = fields.iter().copied().cloned().collect();
        Image::new(format!("lane{lane}_{name}"), line, rows, fields, |_, _| 0).in_logic()
    };
    [
        zeros("stages", line::REGISTERS, (k, "stage"), &[&segment, &state]),
        zeros("case_bits", line::REGISTERS, (engine.case_bits(), "bytes ago"), &[&field("bit 5", 1, Unit::Flags)]),
        zeros("queue", line::QUEUE, (if askers > 0 { QUEUE_SLOTS } else { 0 }, "request"), &request),
        zeros("caches", line::QUEUE, (askers, "stage"), &[&state, &segment, &answer]),
    ]
}

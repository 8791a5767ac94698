//! Bit-split's memories and sizes.

use crate::circuit::{Circuit, source};
use crate::image::{Image, Unit, field, number};
use acscope_engines::bit_split::{BitSplit, Group, Machine, NUMBERS, POINTERS, VECTORS};
use acscope_engines::naming::Naming;
use acscope_engines::{Scanner, StateId, bits};

const ABOUT: &str = "Machine `gG_mM` of group G reads slice M of each byte, the lowest bits first. One read gives a \
    state's pointers and its partial-match vector. Each bit in the AND of a group's vectors is a hit.";

pub(crate) fn circuit(engine: &BitSplit) -> (Circuit<'_>, &Naming) {
    let groups = engine.groups();
    let keywords = engine.keywords();
    let mut circuit = Circuit {
        stages: 5,
        reporting: 15,
        about: ABOUT,
        sources: vec![source!("fetcher.vhd"), source!("bit_split.vhd" as "core.vhd")],
        ..Circuit::default()
    };
    for (index, group) in groups.iter().enumerate() {
        for (slice, (machine, rows)) in group.machines().iter().zip(group.rows()).enumerate() {
            circuit.images.extend(memories(&format!("g{index}_m{slice}"), machine, rows, group.vector_bits()));
        }
        let members = group.members();
        let keyword = [field("keyword", bits(keywords.len()), Unit::Keyword)];
        let name = format!("g{index}_numbers");
        let rows = (members.len(), "vector bit");
        circuit.images.push(Image::new(name, NUMBERS, rows, keyword, |row, _| members[row].0.into()));
    }
    circuit.size("groups", groups.len());
    circuit.size("slice_bits", 8 / engine.machines_per_group());
    circuit.size("folds", keywords.folds());
    circuit.sizes("members", groups.iter().map(|group| group.members().len() as u64));
    circuit.sizes("vector_bits", groups.iter().map(|group| group.vector_bits() as u64));
    circuit.sizes("machine_rows", groups.iter().flat_map(Group::rows).map(|rows| rows as u64));
    (circuit, engine.naming())
}

/// Rows of a tile past the last state are zero.
fn memories<'a>(name: &str, machine: &'a Machine, rows: usize, vector_bits: usize) -> [Image<'a>; 2] {
    let letters = machine.slice().letters();
    let digits = machine.slice().bits.into();
    let words = vector_bits.div_ceil(64);
    let state = |row| (row < machine.state_count()).then(|| StateId::at(row));
    let pointers = (0..letters).rev().map(|letter| number(format!("on {letter:0digits$b}"), bits(rows)));
    let parts = (0..words).rev().map(|word| {
        let low = word * 64;
        let end = vector_bits.min(word * 64 + 64);
        field(format!("bits {} to {low}", end - 1), (end - low) as u64, Unit::Flags)
    });
    [
        Image::new(format!("{name}_next"), POINTERS, (rows, "state"), Vec::from_iter(pointers), move |row, field| {
            state(row).map_or(0, |state| machine.next(state, (letters - 1 - field) as u8).0.into())
        }),
        Image::new(format!("{name}_vectors"), VECTORS, (rows, "state"), Vec::from_iter(parts), move |row, field| {
            state(row).and_then(|state| machine.vector(state).get(words - 1 - field)).map_or(0, |&word| word.into())
        }),
    ]
}

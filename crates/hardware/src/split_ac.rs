//! Split-AC's memories and sizes.

use crate::circuit::{Circuit, source};
use crate::image::{Image, Unit, field, number};
use acscope_engines::naming::Naming;
use acscope_engines::outputs::{LISTS, POINTERS};
use acscope_engines::split_ac::headers::{ADDRESS_RANGES, Headers, PORT_RANGES, REPORTED, RULE_SETS, RangeRow};
use acscope_engines::split_ac::{CAM_DATA, CAM_TAGS, Machine, STATE_TABLE, SplitAc, TRANSLATION};
use acscope_engines::{Scanner, bits};

const ABOUT: &str = "Each machine `mN` translates a byte, looks up its state table and its CAM together, and selects. \
    The CAM is built from logic. With rule sets, a classifier compares the header with all its ranges at once and \
    enables the machines of the sets that fit; a keyword of several enabled sets is reported once.";

pub(crate) fn circuit(engine: &SplitAc) -> (Circuit<'_>, &Naming) {
    let machines = engine.machines();
    let keywords = engine.keywords().len();
    let mut circuit = Circuit { stages: 7, reporting: 13, about: ABOUT, ..Circuit::default() };
    for (index, machine) in machines.iter().enumerate() {
        circuit.images.extend(memories(index, machine, bits(keywords)));
    }
    circuit.size("machines", machines.len());
    let mut each = |name, size: fn(&Machine) -> u64| circuit.sizes(name, machines.iter().map(size));
    each("state_bits", |machine| machine.widths().state_bits());
    each("code_bits", |machine| machine.widths().code_bits());
    each("cam_code_bits", |machine| machine.widths().cam_code_bits());
    each("lower_bits", |machine| machine.widths().lower_bits());
    each("cam_rows", |machine| machine.widths().cam_entries as u64);
    each("pointer_rows", |machine| machine.outputs().stored().0.len() as u64);
    each("list_rows", |machine| machine.outputs().stored().1.len() as u64);
    each("link_bits", link_bits);
    add_classifier(&mut circuit, engine.headers(), machines.len(), keywords);
    circuit.sources = vec![
        source!("fetcher.vhd"),
        source!("classifier.vhd"),
        source!("cam.vhd"),
        source!("split_ac.vhd" as "core.vhd"),
    ];
    (circuit, engine.naming())
}

fn link_bits(machine: &Machine) -> u64 {
    bits(machine.outputs().stored().1.len() + 1)
}

fn memories(index: usize, machine: &Machine, keyword_bits: u64) -> [Image<'_>; 6] {
    let widths = machine.widths();
    let (heads, entries) = machine.outputs().stored();
    let name = |table| format!("m{index}_{table}");
    let link = link_bits(machine);
    let next = number("next state", widths.state_bits());
    let cam_code = number("CAM code", widths.cam_code_bits());
    let codes = [number("table code", widths.code_bits()), cam_code.clone()];
    let tag = [number("lower state bits", widths.lower_bits()), cam_code];
    let data = [next.clone(), number("upper state bits", widths.upper_bits())];
    let output = [field("keyword", keyword_bits, Unit::Keyword), number("next entry + 1", link)];
    let cells = (widths.state_table().0 as usize, "state, code");
    let cam = (widths.cam_entries, "entry");
    [
        Image::new(name("translation"), TRANSLATION, (256, "byte"), codes, |row, field| {
            let codes = machine.tables().translation()[row];
            [codes.table, codes.cam][field].into()
        }),
        Image::new(name("states"), STATE_TABLE, cells, [next], |row, _| machine.tables().state_table()[row].0.into()),
        Image::new(name("cam_tags"), CAM_TAGS, cam, tag, |row, field| {
            let entry = machine.tables().cam()[row];
            [entry.lower, entry.code.into()][field].into()
        })
        .in_logic(),
        Image::new(name("cam_data"), CAM_DATA, cam, data, |row, field| {
            let entry = machine.tables().cam()[row];
            [entry.next.0, entry.upper][field].into()
        })
        .in_logic(),
        Image::new(name("pointers"), POINTERS, (heads.len(), "state"), [number("first entry + 1", link)], |row, _| {
            heads[row].into()
        }),
        Image::new(name("lists"), LISTS, (entries.len(), "entry"), output, |row, field| {
            [entries[row].0.0, entries[row].1][field].into()
        }),
    ]
}

fn add_classifier(circuit: &mut Circuit, headers: Headers, machines: usize, keywords: usize) {
    let Headers { addresses, ports, sets, lists, .. } = headers;
    circuit.size("sets", sets.len());
    circuit.size("lists", lists);
    circuit.size("address_ranges", addresses.len());
    circuit.size("port_ranges", ports.len());
    let ranges = |name, line, rows: Vec<RangeRow>, width, unit| {
        let fields = [number("list", bits(lists)), field("low", width, unit), field("high", width, unit)];
        Image::new(name, line, (rows.len(), "range"), fields, move |row, field| {
            [rows[row].list as u128, rows[row].low, rows[row].high][field]
        })
    };
    let mut fields = vec![
        number("machines so far", bits(machines + 1)),
        field("other/ICMP/UDP/TCP", 4, Unit::Flags),
        field("both ways", 1, Unit::Flags),
    ];
    let named = ["sources", "destinations", "source ports", "destination ports", "ICMP types"];
    fields.extend(named.map(|name| number(name, bits(lists))));
    let flags = (if sets.is_empty() { 0 } else { keywords }, "keyword");
    circuit.images.extend(
        [
            ranges("address_ranges", ADDRESS_RANGES, addresses, 128, Unit::Address),
            ranges("port_ranges", PORT_RANGES, ports, 16, Unit::Number),
            Image::new("rule_sets", RULE_SETS, (sets.len(), "set"), fields, move |row, field| match field {
                0 => sets[row].machines_end as u128,
                1 => sets[row].protocols.into(),
                2 => sets[row].both_ways.into(),
                _ => sets[row].lists[field - 3] as u128,
            }),
            Image::new("reported", REPORTED, flags, [field("reported", 1, Unit::Flags)], |_, _| 0),
        ]
        .map(Image::in_logic),
    );
}

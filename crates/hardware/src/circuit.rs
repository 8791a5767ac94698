//! What a design's circuit is made of, and the parts that all share.

use crate::image::{Image, Unit, field, number};
use crate::{Refusal, bit_split, p_ac, split_ac};
use acscope_engines::device::{MOST_LOGIC_BITS, MOST_LOGIC_ROWS};
use acscope_engines::naming::{CASE_BIT, CASE_POINTERS, CASE_VECTORS, LENGTHS, Naming};
use acscope_engines::p_ac::ledger::COPIES;
use acscope_engines::{Design, Engine, KeywordId, Keywords, Target, bits};
use std::any::Any;

/// A file of VHDL: its name and its text.
pub(crate) type Source = (&'static str, &'static str);

macro_rules! source {
    ($name:literal) => {
        source!($name as $name)
    };
    ($file:literal as $name:literal) => {
        ($name, include_str!(concat!("../vhdl/", $file)))
    };
}
pub(crate) use source;

/// A constant of the generated package. No text from the input can be one.
pub(crate) enum Size {
    One(u64),
    Each(Vec<u64>),
}

pub(crate) struct Circuit<'a> {
    pub images: Vec<Image<'a>>,
    pub sizes: Vec<(&'static str, Size)>,
    /// The design's own files, each after those that it uses.
    pub sources: Vec<Source>,
    /// The clocks from a byte's arrival at the core to its row's at the queue.
    pub stages: usize,
    /// The clocks from there to a match, with no case check and no other match in the way.
    pub reporting: usize,
    /// The most bytes that enter a lane in four clocks.
    pub burst: usize,
    /// The read-me's paragraph on the design.
    pub about: &'static str,
    pub lanes: usize,
}

/// Gives the circuit, less its reporter, if the engine is of its kind.
type Opener = fn(&dyn Any) -> Option<(Circuit<'_>, &Naming)>;

/// A test holds this to the designs whose target is a chip.
const CIRCUITS: &[Opener] = &[
    // One line a design.
    |engine| engine.downcast_ref().map(split_ac::circuit),
    |engine| engine.downcast_ref().map(bit_split::circuit),
    |engine| engine.downcast_ref().map(p_ac::circuit),
];

/// Whether a design has a circuit.
pub fn supports(design: &Design) -> bool {
    design.target == Target::Chip
}

/// Every memory of an engine, which between them hold each bit of its ledger once. No table is filled before it is read.
pub fn images(engine: &dyn Engine) -> Result<Vec<Image<'_>>, Refusal> {
    Ok(Circuit::new(engine)?.images)
}

impl<'a> Circuit<'a> {
    pub fn new(engine: &'a dyn Engine) -> Result<Self, Refusal> {
        let open = || {
            let (mut circuit, naming) = CIRCUITS.iter().find_map(|open| open(engine)).ok_or(Refusal::Unsupported)?;
            circuit.add_reporter(engine.keywords(), naming);
            circuit.images.retain(|image| image.bits() > 0);
            Ok(circuit)
        };
        let mut circuit = open()?;
        if let Some(reason) = engine.cannot_scan() {
            return Err(Refusal::Unfilled(reason));
        }
        for copy in 1..circuit.lanes.div_ceil(2) {
            for mut image in open()?.images.into_iter().filter(|image| image.is_ram) {
                (image.name, image.line, image.has_slots) = (format!("copy{copy}_{}", image.name), COPIES, false);
                circuit.images.push(image);
            }
        }
        Ok(circuit)
    }

    /// Clocks from taking a byte to showing its match.
    pub fn latency(&self) -> usize {
        self.stages + self.reporting
    }

    /// Room for the bytes that are on their way, and for at least 16 more while a hit leaves.
    pub fn queue_rows(&self) -> usize {
        (self.stages + 7 + 16).next_power_of_two()
    }

    pub fn size(&mut self, name: &'static str, value: impl TryInto<u64>) {
        self.sizes.push((name, Size::One(value.try_into().unwrap_or(0))));
    }

    pub fn sizes(&mut self, name: &'static str, values: impl IntoIterator<Item = u64>) {
        self.sizes.push((name, Size::Each(values.into_iter().collect())));
    }

    fn add_reporter(&mut self, keywords: &Keywords, naming: &'a Naming) {
        let mut vectors = Vec::new();
        let mut pointers = Vec::new();
        let mut longest = 0;
        for vector in keywords.ids().map(|id| naming.case_vector(id)) {
            pointers.push(vector.map_or(0, |_| vectors.len() as u32 + 1));
            vectors.extend_from_slice(vector.unwrap_or_default());
            longest = longest.max(vector.map_or(0, <[u8]>::len));
        }
        let count = keywords.len();
        let length_bits = bits(keywords.longest() + 1);
        self.size("lanes", self.lanes);
        self.size("keywords", count);
        self.size("keyword_bits", bits(count));
        self.size("length_bits", length_bits);
        self.size("case_rows", vectors.len());
        self.size("longest_checked", longest);
        self.size("core_stages", self.stages);
        self.size("queue_rows", self.queue_rows());
        self.size("burst", self.burst);
        self.size("most_logic_rows", MOST_LOGIC_ROWS);
        self.size("most_logic_bits", MOST_LOGIC_BITS);
        let pointer = [number("first case bit + 1", if vectors.is_empty() { 0 } else { bits(vectors.len() + 1) })];
        let rows = (count, "keyword");
        let case = [field("bit 5 of the byte", 1, Unit::Flags)];
        self.images.extend([
            Image::new("lengths", LENGTHS, rows, [number("bytes", length_bits)], |row, _| {
                naming.length(KeywordId::at(row)) as u128
            }),
            Image::new("case_pointers", CASE_POINTERS, rows, pointer, move |row, _| pointers[row].into()),
            Image::new("case_vectors", CASE_VECTORS, (vectors.len(), "address"), case, move |row, _| {
                (vectors[row] == CASE_BIT).into()
            }),
        ]);
    }

    /// The one file of VHDL that is generated.
    pub fn package(&self) -> String {
        let mut text =
            String::from("-- Widths and depths, generated by acscope.\nuse work.common.all;\n\npackage sizes is\n");
        for (name, size) in &self.sizes {
            text += &match size {
                Size::One(value) => format!("  constant {name} : natural := {value};\n"),
                // `others` lets a list have one element.
                Size::Each(values) => {
                    let line = |values: &[u64]| values.iter().map(|value| format!(" {value},")).collect::<String>();
                    let lines = values.chunks(20).map(line).collect::<Vec<_>>().join("\n   ");
                    format!("  constant {name} : naturals(0 to {}) := (\n   {lines} others => 0);\n", values.len() - 1)
                }
            };
        }
        text + "end;\n"
    }
}

impl Default for Circuit<'_> {
    fn default() -> Self {
        Self {
            images: Vec::new(),
            sizes: Vec::new(),
            sources: Vec::new(),
            stages: 0,
            reporting: 0,
            burst: 4,
            about: "",
            lanes: 1,
        }
    }
}

//! FPGAs, and an estimate of what a design's circuit takes of one.
//!
//! Blocks are counted by packing each table that was built into the device's shapes, as Yosys does. LUTs come from a
//! formula that was fitted to circuits for the ECP5.

use crate::Ledger;
use crate::ledger::Table;

/// A table with at most so many rows is built from LUTs.
pub const MOST_LOGIC_ROWS: u64 = 32;
/// So is one with at most so many bits. Every other one takes RAM blocks.
pub const MOST_LOGIC_BITS: u64 = 1024;

/// One way to use a block: its rows, their width, and the reads in a clock.
type Shape = (u64, u64, u64);

/// An FPGA.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// Its name in links and on the command line.
    pub id: &'static str,
    /// Its name for people.
    pub name: &'static str,
    /// Its RAM blocks.
    pub blocks: u64,
    /// The bits of one, parity included.
    pub block_bits: u64,
    /// Its look-up tables.
    pub luts: u64,
    shapes: &'static [Shape],
    /// Its LUTs can be written, so that a queue needs no block.
    has_lut_ram: bool,
}

/// In its widest shape, such a block has only one port that reads.
const OF_18_KIBIT: &[Shape] = &[(16_384, 1, 2), (8192, 2, 2), (4096, 4, 2), (2048, 9, 2), (1024, 18, 2), (512, 36, 1)];

/// The devices, with their makers' figures. Artix-7's blocks of 36 Kibit count as their two halves.
pub const DEVICES: [Device; 4] = [
    Device {
        id: "ecp5",
        name: "ECP5-85",
        blocks: 208,
        block_bits: 18_432,
        luts: 83_640,
        shapes: OF_18_KIBIT,
        has_lut_ram: true,
    },
    Device {
        id: "ice40",
        name: "iCE40 HX8K",
        blocks: 32,
        block_bits: 4096,
        luts: 7680,
        shapes: &[(2048, 2, 1), (1024, 4, 1), (512, 8, 1), (256, 16, 1)],
        has_lut_ram: false,
    },
    Device {
        id: "artix-7",
        name: "Artix-7 200T",
        blocks: 730,
        block_bits: 18_432,
        luts: 134_600,
        shapes: OF_18_KIBIT,
        has_lut_ram: true,
    },
    Device {
        id: "virtex-4",
        name: "Virtex-4 FX140",
        blocks: 552,
        block_bits: 18_432,
        luts: 126_336,
        shapes: &[(16_384, 1, 2), (8192, 2, 2), (4096, 4, 2), (2048, 9, 2), (1024, 18, 2), (512, 36, 2)],
        has_lut_ram: true,
    },
];

/// What a circuit takes of a device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// RAM blocks.
    pub blocks: u64,
    /// Look-up tables of four inputs.
    pub luts: u64,
}

/// One table, with the reads that a lane makes of it in a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Memory {
    pub rows: u64,
    pub width: u64,
    pub reads: u64,
}

impl Memory {
    pub fn new(rows: u64, width: u64) -> Self {
        Self { rows, width, reads: 1 }
    }

    pub fn of_line(table: &Table) -> Self {
        Self::new(table.rows, table.width)
    }
}

/// The parts of a circuit that its size and its speed follow from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Footprint {
    /// The bytes that enter in a clock, over all lanes, while no hit holds them up.
    pub bytes_a_clock: f64,
    /// Those of one copy, which two lanes share.
    pub(crate) memories: Vec<Memory>,
    pub(crate) lanes: u64,
    pub(crate) cam_bits: u64,
    /// The bits of a row of a lane's queue, less its position.
    pub(crate) row_bits: u64,
    /// A lane's LUTs that are neither table, CAM nor queue.
    pub(crate) logic: u64,
}

/// The LUTs of a bit of CAM, of a bit of a small table, and of a column of the queue.
const CAM_BIT: f64 = 0.105;
const TABLE_BIT: f64 = 0.06;
const QUEUE_COLUMN: u64 = 5;
/// A lane's handshakes, counters and case check.
const LANE: u64 = 600;
const POSITION_BITS: u64 = 32;

impl Footprint {
    /// A circuit of one lane. `naming` are the ledger's lines for lengths, case pointers and case vectors.
    pub(crate) fn new(
        ledger: &Ledger,
        naming: [Table; 3],
        own: impl IntoIterator<Item = Memory>,
        row_bits: u64,
        logic: u64,
    ) -> Self {
        let [lengths, pointers, vectors] = naming;
        let facts = Memory::new(lengths.rows, (lengths.bits + pointers.bits) / lengths.rows.max(1));
        let memories = own.into_iter().chain([facts, Memory::of_line(&vectors)]).collect();
        Self { bytes_a_clock: 1.0, memories, lanes: 1, cam_bits: ledger.cam_bits(), row_bits, logic }
    }

    /// The bits of all its tables.
    pub fn ram_bits(&self) -> u64 {
        self.lanes.div_ceil(2) * self.memories.iter().map(|memory| memory.rows * memory.width).sum::<u64>()
    }
}

impl Device {
    /// The one with this id, in any letter case.
    pub fn named(id: &str) -> Option<&'static Self> {
        DEVICES.iter().find(|device| device.id.eq_ignore_ascii_case(id))
    }

    /// A deep table is cut into slices of a block's rows, whose columns fill the blocks side by side.
    fn blocks_for(&self, rows: u64, width: u64, reads: u64) -> u64 {
        let each = self
            .shapes
            .iter()
            .map(|&(depth, bits, ports)| (rows.div_ceil(depth) * width).div_ceil(bits) * reads.div_ceil(ports));
        each.min().unwrap_or(0)
    }

    /// An estimate of what the circuit takes.
    pub fn usage(&self, circuit: &Footprint) -> Usage {
        let (mut blocks, mut logic_bits) = (0, 0);
        for &Memory { rows, width, reads } in &circuit.memories {
            if rows <= MOST_LOGIC_ROWS || rows * width <= MOST_LOGIC_BITS {
                logic_bits += rows * width * reads * circuit.lanes;
            } else {
                blocks += circuit.lanes.div_ceil(2) * self.blocks_for(rows, width, reads * circuit.lanes.min(2));
            }
        }
        let columns = circuit.row_bits + POSITION_BITS;
        // The case bits take one more.
        let (queue_blocks, queue_luts) =
            if self.has_lut_ram { (0, QUEUE_COLUMN * columns) } else { (self.blocks_for(1, columns, 1) + 1, 0) };
        let tables = (CAM_BIT * circuit.cam_bits as f64 + TABLE_BIT * logic_bits as f64) as u64;
        Usage {
            blocks: blocks + circuit.lanes * queue_blocks,
            luts: tables + circuit.lanes * (LANE + circuit.logic + queue_luts),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_takes_the_shape_that_wastes_least() {
        let [ecp5, ice40, _, virtex] = &DEVICES;
        let cases = [(512, 36, 1), (512, 37, 1), (513, 18, 1), (16_384, 3, 2), (256, 20, 2), (2500, 6, 1)];
        let blocks = |device: &Device| cases.map(|(rows, width, reads)| device.blocks_for(rows, width, reads));
        assert_eq!(
            [blocks(ecp5), blocks(virtex), blocks(ice40)],
            [[1, 2, 1, 3, 2, 1], [1, 2, 1, 3, 1, 1], [5, 5, 4, 24, 4, 4]]
        );
    }
}

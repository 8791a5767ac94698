//! Every figure of an engine, by name.

use crate::cost::Cost;
use crate::section::Cell;
use acscope_engines::split_ac::blocks::{LINE_BITS, LINES};

pub(crate) const TOTAL_BITS: &str = "total bits";
pub(crate) const PAPER_A_CHARACTER: &str = "paper bits a character";
pub(crate) const BLOCKS: &str = "blocks";
pub(crate) const BLOCKS_A_CHARACTER: &str = "block bits a character";

/// The size of Split-AC's blocks.
pub(crate) const BLOCK_BITS: u64 = LINES as u64 * LINE_BITS;

/// An engine's cost, and the size of a block where the design does not pack its own.
#[derive(Clone, Copy)]
pub(super) struct Built<'a>(pub &'a Cost, pub u64);

impl Built<'_> {
    fn blocks(self) -> u64 {
        self.0.block_use.map_or_else(|| self.0.blocks(self.1), |packed| packed.blocks)
    }

    fn block_bits(self) -> u64 {
        self.blocks() * if self.0.block_use.is_some() { BLOCK_BITS } else { self.1 }
    }

    /// One of [`FIGURES`], or a line of the ledger.
    pub fn figure(self, name: &str) -> Cell {
        match FIGURES.iter().find(|figure| figure.0 == name) {
            Some((.., cell)) => cell(self),
            None => {
                Cell::bits(self.0.ledger.tables.iter().filter(|table| table.name == name).map(|table| table.bits).sum())
            }
        }
    }
}

/// A name, whether it is a size, and how it is worked out.
type Figure = (&'static str, bool, fn(Built) -> Cell);

pub(super) const FIGURES: [Figure; 11] = [
    ("paper bits", true, |built| Cell::bits(built.0.paper())),
    (TOTAL_BITS, true, |built| Cell::bits(built.0.total())),
    ("RAM bits", true, |built| Cell::bits(built.0.ram())),
    ("CAM bits", true, |built| Cell::bits(built.0.cam())),
    (PAPER_A_CHARACTER, false, |built| Cell::ratio(built.0.paper(), built.0.characters)),
    ("bits a character", false, |built| Cell::ratio(built.0.total(), built.0.characters)),
    ("machines", false, |built| Cell::count(built.0.ledger.machines)),
    (BLOCKS, false, |built| Cell::count(built.blocks())),
    (BLOCKS_A_CHARACTER, false, |built| Cell::ratio(built.block_bits(), built.0.characters)),
    ("percent of blocks used", false, |built| match built.0.block_use {
        Some(packed) => Cell::ratio((packed.fullness * 1e6) as u64, 10_000),
        None => Cell::ratio(100 * built.0.block_ram(), built.block_bits()),
    }),
    ("bits a flow", true, |built| Cell::bits(built.0.ledger.flow_state.as_ref().map_or(0, |state| state.bits))),
];

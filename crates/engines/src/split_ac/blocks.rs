//! Packing the translation and state tables into an FPGA's dual-port memory blocks.

use super::{Machine, Set};
use crate::BlockUse;
use std::cmp::Reverse;
use std::collections::VecDeque;

/// The lines of a block.
pub const LINES: u32 = 512;
/// The bits in a line, which a port reads at once.
pub const LINE_BITS: u64 = 36;
/// The blocks on the paper's device, the largest Virtex-4.
pub const DEVICE_BLOCKS: usize = 552;
/// Tries of a block in one packing, shared among the tables, so that the time stays in proportion to their number.
const TRIES: usize = 1 << 22;

/// What the paper may have taken for granted, and the circuit here does not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assumptions {
    /// No packet enables two rule sets, so the tables of any two may share a port.
    pub one_set_a_packet: bool,
    /// A line holds as many words as fit, though an address must then be divided.
    pub fills_lines: bool,
    /// A state table has rows only for the states that there are, not for a power of two of them.
    pub trims_rows: bool,
}

/// Which of a machine's two RAMs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// The table from a byte to its code.
    Translation,
    /// The table from a state and a frequent byte's code to the next state.
    StateTable,
}

/// A table, or a block's worth of a larger one, in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// The machine whose table it is part of.
    pub machine: usize,
    /// Which of the machine's tables.
    pub memory: Memory,
    /// The first of the table's words that it holds.
    pub first_word: u64,
    /// The words that it holds.
    pub words: u64,
    /// The bits in a word.
    pub width: u64,
    /// A power of two, so that an address splits into a line and a place in it.
    pub words_per_line: u64,
    /// A multiple of `lines`.
    pub first_line: u32,
    /// The block's lines that it takes.
    pub lines: u32,
    /// 0 or 1.
    pub port: usize,
}

/// One 18-Kibit block.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// In order of their lines.
    pub pieces: Vec<Piece>,
}

impl Block {
    /// The lines that are taken.
    pub fn lines(&self) -> u32 {
        self.pieces.last().map_or(0, |piece| piece.first_line + piece.lines)
    }

    /// The bits that hold a table's contents.
    pub fn bits(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.words * piece.width).sum()
    }
}

/// Every table's place. A port does one read a cycle, so tables share one only if no packet enables both.
#[derive(Clone, Debug, Default)]
pub struct Packing {
    blocks: Vec<Block>,
}

fn pieces(number: usize, machine: &Machine, assumptions: Assumptions) -> impl Iterator<Item = Piece> {
    let widths = machine.widths();
    let mut state_table = widths.state_table();
    if assumptions.trims_rows {
        state_table.0 = (widths.states.max(widths.first_cam_state() + widths.cam_states) as u64) << widths.code_bits();
    }
    let tables = [(Memory::Translation, widths.translation()), (Memory::StateTable, state_table)];
    tables.into_iter().flat_map(move |(memory, (rows, width))| {
        let words_per_line = if assumptions.fills_lines { LINE_BITS / width } else { 1 << (LINE_BITS / width).ilog2() };
        let most = words_per_line * u64::from(LINES);
        (0..rows.div_ceil(most)).map(move |part| {
            let first_word = part * most;
            let words = most.min(rows - first_word);
            let lines = words.div_ceil(words_per_line) as u32;
            Piece { machine: number, memory, first_word, words, width, words_per_line, first_line: 0, lines, port: 0 }
        })
    })
}

/// For each set, about how many machines a packet can enable along with it.
fn rivals(sets: &[Set], assumptions: Assumptions) -> Vec<usize> {
    if assumptions.one_set_a_packet {
        return sets.iter().map(|set| set.machines().len()).collect();
    }
    let mut largest = Vec::from_iter(sets);
    largest.sort_by_key(|set| Reverse(set.machines().len()));
    largest.truncate(64);
    sets.iter()
        .map(|set| largest.iter().filter(|other| set.meets(other)).map(|other| other.machines().len()).sum())
        .collect()
}

impl Packing {
    /// First fit. Ports run out before lines do, so the tables that can share a port with the fewest go first.
    pub(super) fn new(sets: &[Set], machines: &[Machine], assumptions: Assumptions) -> Self {
        let mut waiting: Vec<Piece> =
            machines.iter().enumerate().flat_map(|(number, machine)| pieces(number, machine, assumptions)).collect();
        let set_of = |piece: &Piece| machines[piece.machine].set();
        let rivals = rivals(sets, assumptions);
        waiting.sort_by_key(|piece| Reverse((rivals[set_of(piece)], piece.lines)));
        let most_open = if sets.len() == 1 { 1 } else { (TRIES / waiting.len().max(1)).max(8) };
        let mut blocks = Vec::<Block>::new();
        let mut open = VecDeque::new();
        // Whether each set meets the one being placed, with the set that this was found for.
        let mut verdicts = vec![(usize::MAX, true); sets.len()];
        for piece in waiting {
            let set = set_of(&piece);
            let mut clashes = |other: &Piece| {
                let verdict = &mut verdicts[set_of(other)];
                if verdict.0 != set {
                    let may_meet = !assumptions.one_set_a_packet || set == set_of(other);
                    *verdict = (set, may_meet && sets[set].meets(&sets[set_of(other)]));
                }
                verdict.1
            };
            let place = open.iter().enumerate().find_map(|(turn, &block): (usize, &usize)| {
                let pieces = &Some(&blocks[block]).filter(|block| block.lines() + piece.lines <= LINES)?.pieces;
                (0..2)
                    .find(|&port| !pieces.iter().any(|other| other.port == port && clashes(other)))
                    .map(|port| (turn, port))
            });
            let (turn, port) = place.unwrap_or_else(|| {
                if open.len() == most_open {
                    open.pop_front();
                }
                open.push_back(blocks.len());
                blocks.push(Block::default());
                (open.len() - 1, 0)
            });
            let block = &mut blocks[open[turn]];
            block.pieces.push(Piece { first_line: block.lines(), port, ..piece });
            if block.lines() == LINES {
                open.remove(turn);
            }
        }
        // Sizes are powers of two, so in falling order each piece is aligned and none leaves a gap.
        for block in &mut blocks {
            block.pieces.sort_by_key(|piece| Reverse(piece.lines));
            let mut line = 0;
            for piece in &mut block.pieces {
                piece.first_line = line;
                line += piece.lines;
            }
        }
        Self { blocks }
    }

    /// The blocks that are used.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Their number and their [fullness](Self::fullness).
    pub fn block_use(&self) -> BlockUse {
        BlockUse { blocks: self.blocks.len() as u64, fullness: self.fullness() }
    }

    /// The share of their bits that hold a table's contents.
    pub fn fullness(&self) -> f64 {
        let capacity = self.blocks.len().max(1) as u64 * u64::from(LINES) * LINE_BITS;
        self.blocks.iter().map(Block::bits).sum::<u64>() as f64 / capacity as f64
    }
}

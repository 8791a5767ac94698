//! A tree as balanced parentheses, two bits a node. A node's number is that of its opening parenthesis.
//!
//! The depth at a place is the parentheses that are open before it. The index has the depth at the start of each block,
//! and a tree of the least depths in blocks, so that a far parent is found without reading all that lies between.

use super::{BitWriter, Bits, Numbers};
use crate::ledger::{Kind, Table};
use crate::print::counted;

const BLOCK: usize = 128;
/// The children of a node in the tree of least depths.
const FAN: usize = 4;

/// For eight parentheses read from the right: after how many the depth has first fallen by 1 to 8, or 0 if it never
/// does; and last, how many of them open.
static FALLS: [[u8; 9]; 256] = {
    let mut falls = [[0; 9]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut read, mut fallen) = (1, 0i8);
        while read <= 8 {
            fallen += if byte >> (8 - read) & 1 == 1 { 1 } else { -1 };
            if fallen > 0 && falls[byte][fallen as usize - 1] == 0 {
                falls[byte][fallen as usize - 1] = read;
            }
            read += 1;
        }
        falls[byte][8] = byte.count_ones() as u8;
        byte += 1;
    }
    falls
};

/// A place in the string, with the depth there. Where a parenthesis opens, it is a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Opening {
    /// The parentheses before it.
    pub place: usize,
    /// Those of them that are still open.
    pub depth: usize,
}

impl Opening {
    /// The opening parentheses before it, which is its node's number.
    #[inline]
    pub fn node(self) -> usize {
        (self.place + self.depth) / 2
    }
}

/// The string, in which 1 opens, and its index.
#[derive(Clone, Debug)]
pub struct Parentheses {
    bits: Bits,
    /// For each block but the first.
    depths: Numbers<1>,
    /// The least depth in each block, then in each [`FAN`] of those, and so on; none for a level of one.
    least: Box<[Numbers<1>]>,
}

impl Parentheses {
    pub(crate) fn new(opens: impl IntoIterator<Item = bool>) -> Self {
        let mut writer = BitWriter::default();
        let mut depths = Vec::new();
        let mut level: Vec<usize> = Vec::new();
        let mut depth = 0;
        for is_open in opens {
            match level.get_mut(writer.len() / BLOCK) {
                Some(least) => *least = depth.min(*least),
                None => {
                    depths.push([depth]);
                    level.push(depth);
                }
            }
            writer.push(is_open.into(), 1);
            depth = if is_open { depth + 1 } else { depth - 1 };
        }
        let mut least = Vec::new();
        while level.len() > 1 {
            least.push(Numbers::new(level.iter().map(|&depth| [depth])));
            level = level.chunks(FAN).filter_map(|children| children.iter().copied().min()).collect();
        }
        Self { bits: writer.finish(), depths: Numbers::new(depths.into_iter().skip(1)), least: least.into() }
    }

    /// The string.
    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    #[inline]
    fn block_start(&self, block: usize) -> Opening {
        Opening { place: block * BLOCK, depth: block.checked_sub(1).map_or(0, |row| self.depths.get(row, 0)) }
    }

    /// Rank: a place of the string with its depth.
    #[inline]
    pub fn at(&self, place: usize) -> Opening {
        let start = self.block_start(place / BLOCK);
        Opening { place, depth: 2 * (start.node() + self.bits.ones(start.place, place)) - place }
    }

    /// Select: where a node opens. That is at twice its number, less its depth.
    #[inline]
    pub fn opening(&self, node: usize) -> Opening {
        let mut start = self.block_start(2 * node / BLOCK);
        while start.node() > node {
            start = self.block_start(start.place / BLOCK - 1);
        }
        let place = self.bits.select(true, start.place, node - start.node());
        Opening { place, depth: 2 * node - place }
    }

    /// The nearest parenthesis before a place that is still open there: of a node, its parent. For the root, the root.
    #[inline]
    pub fn enclosing(&self, inner: Opening) -> Opening {
        let depth = inner.depth.saturating_sub(1);
        if depth == 0 {
            return Opening::default();
        }
        let block = (inner.place - 1) / BLOCK;
        let place = self.read_back(inner, block, depth).or_else(|| {
            let block = self.block_reaching(block, depth);
            self.read_back(self.block_start(block + 1), block, depth)
        });
        Opening { place: place.expect("the root encloses every place"), depth }
    }

    /// The last place of a block, before `from`, that has this depth.
    #[inline]
    fn read_back(&self, from: Opening, block: usize, depth: usize) -> Option<usize> {
        // A last byte is filled up with “(”, which the first `fall` then includes.
        let filling = from.place.wrapping_neg() % 8;
        let mut end = from.place + filling;
        let mut fall = from.depth + filling - depth;
        let mut filled = (0xff00u16 >> filling) as u8;
        while end > block * BLOCK {
            let falls = &FALLS[usize::from(self.bits.number(end - 8, 8) as u8 | std::mem::take(&mut filled))];
            if let Some(&read @ 1..) = falls[..8].get(fall - 1) {
                return Some(end - usize::from(read));
            }
            fall = fall + 8 - 2 * usize::from(falls[8]);
            end -= 8;
        }
        None
    }

    /// The last block before `block` in which the depth is as low as this.
    fn block_reaching(&self, mut block: usize, depth: usize) -> usize {
        let last =
            |level: &Numbers<1>, among: std::ops::Range<usize>| among.rev().find(|&at| level.get(at, 0) <= depth);
        for (height, level) in self.least.iter().enumerate() {
            if let Some(found) = last(level, block / FAN * FAN..block) {
                let child =
                    |parent: usize, level| last(level, parent * FAN + 1..(parent + 1) * FAN).unwrap_or(parent * FAN);
                return self.least[..height].iter().rev().fold(found, child);
            }
            block /= FAN;
        }
        0
    }

    /// The ledger's lines for the string and for its index, where `node` is the noun for one.
    pub(crate) fn ledger_lines(&self, [string, index]: [&str; 2], node: &str) -> [Table; 2] {
        let parts = [&self.depths].into_iter().chain(&self.least);
        let parts = parts.map(|part| (part.rows() as u64, part.bits() / part.rows().max(1) as u64));
        let index = Table::summed(index, Kind::Ram, "depth", parts);
        let blocks = counted(self.bits.len().div_ceil(BLOCK), "block");
        let arithmetic = format!("{}, for {blocks} of {BLOCK} parentheses", index.arithmetic);
        [Table::new(string, Kind::Ram, self.bits.len() / 2, node, 2).in_paper(), index.because(arithmetic)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn every_place_finds_what_encloses_it_in_deep_and_in_bushy_trees() {
        let mut random = Random::new(1);
        for (nodes, opens_in_ten) in [(1, 5), (64, 5), (65, 10), (3000, 10), (9000, 2), (9000, 5), (9000, 6)] {
            let mut string = vec![true];
            let mut open = vec![Opening::default()];
            let mut enclosing = Vec::new();
            let mut openings = open.clone();
            while let Some(&inner) = open.last() {
                let here = Opening { place: string.len(), depth: open.len() };
                enclosing.push((here, inner));
                string.push(openings.len() < nodes && (open.len() == 1 || random.below(10) < opens_in_ten));
                if string[here.place] {
                    open.push(here);
                    openings.push(here);
                } else {
                    open.pop();
                }
            }
            let tree = Parentheses::new(string);
            for (here, inner) in enclosing {
                assert_eq!((tree.at(here.place), tree.enclosing(here)), (here, inner));
            }
            assert!(openings.iter().enumerate().all(|(node, &opening)| tree.opening(node) == opening));
        }
    }
}

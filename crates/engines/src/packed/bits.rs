//! Strings of bits, and numbers of any width side by side in one.

use crate::bits;
use crate::ledger::{Kind, Table};

/// The bits that one read gives, wherever it starts.
const WINDOW: usize = 56;
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Where each one of a byte is.
static ONES: [[u8; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            places[byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = bit as u8;
        }
        index += 1;
    }
    places
};

/// Where a word's one with this number is, or else how many it has. Both come from the running counts of its bytes.
#[inline]
fn select_in(word: u64, number: usize) -> Result<usize, usize> {
    let pairs = word - (word >> 1 & (0x55 * EACH_BYTE));
    let fours = (pairs & (0x33 * EACH_BYTE)) + (pairs >> 2 & (0x33 * EACH_BYTE));
    let running = ((fours + (fours >> 4)) & (0x0f * EACH_BYTE)).wrapping_mul(EACH_BYTE);
    if number >= (running >> 56) as usize {
        return Err((running >> 56) as usize);
    }
    let past = (running + (127 - number as u64) * EACH_BYTE) & (0x80 * EACH_BYTE);
    let shift = past.trailing_zeros() as usize & 56;
    let before = usize::from((running << 8 >> shift) as u8);
    Ok(shift + usize::from(ONES[usize::from((word >> shift) as u8)][(number - before) & 7]))
}

/// A string of bits.
#[derive(Clone, Debug)]
pub struct Bits {
    /// With eight more, so that any read is one load.
    bytes: Box<[u8]>,
    len: usize,
}

impl Bits {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number in `width` bits, at most 56, from `start` on. Its lowest bit comes first.
    #[inline]
    pub fn number(&self, start: usize, width: usize) -> u64 {
        let bytes = self.bytes[start / 8..start / 8 + 8].try_into().unwrap_or_default();
        u64::from_le_bytes(bytes) >> (start % 8) & ((1 << width) - 1)
    }

    /// One bit.
    #[inline]
    pub fn get(&self, place: usize) -> bool {
        self.bytes[place / 8] >> (place % 8) & 1 == 1
    }

    /// The ones from `start` to before `end`.
    #[inline]
    pub(super) fn ones(&self, mut start: usize, end: usize) -> usize {
        let mut ones = 0;
        while start < end {
            ones += self.number(start, WINDOW.min(end - start)).count_ones() as usize;
            start += WINDOW;
        }
        ones
    }

    /// Where the bit with this value and this number is, counting from 0 at `start`. There must be one.
    #[inline]
    pub(super) fn select(&self, value: bool, mut start: usize, mut number: usize) -> usize {
        let flip = if value { 0 } else { (1 << WINDOW) - 1 };
        loop {
            match select_in(self.number(start, WINDOW) ^ flip, number) {
                Ok(place) => return start + place,
                Err(count) => number -= count,
            }
            start += WINDOW;
        }
    }

    /// The ones in a row from `start` on.
    #[inline]
    pub(super) fn run(&self, start: usize) -> usize {
        let mut length = 0;
        loop {
            let more = self.number(start + length, WINDOW).trailing_ones() as usize;
            length += more;
            if more < WINDOW {
                return length;
            }
        }
    }
}

/// Collects [`Bits`].
#[derive(Default)]
pub(crate) struct BitWriter {
    words: Vec<u64>,
    len: usize,
}

impl BitWriter {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Appends the low `width` bits of a number.
    #[inline]
    pub fn push(&mut self, number: usize, width: usize) {
        let (word, bit) = (self.len / 64, self.len % 64);
        let number = u128::from(number as u64 & ((1 << width) - 1)) << bit;
        self.words.resize(word + 2, 0);
        self.words[word] |= number as u64;
        self.words[word + 1] = (number >> 64) as u64;
        self.len += width;
    }

    pub fn finish(self) -> Bits {
        let mut bytes: Vec<u8> = self.words.iter().flat_map(|word| word.to_le_bytes()).collect();
        bytes.resize(self.len / 8 + 8, 0);
        Bits { bytes: bytes.into(), len: self.len }
    }
}

/// Rows of `N` numbers. Each column is as wide as its largest number needs, and one of zeros takes nothing.
#[derive(Clone, Debug)]
pub struct Numbers<const N: usize> {
    bits: Bits,
    /// Where each column starts in a row, and its width.
    columns: [(u8, u8); N],
    row_bits: usize,
    rows: usize,
}

impl<const N: usize> Numbers<N> {
    pub(crate) fn new(rows: impl Iterator<Item = [usize; N]> + Clone) -> Self {
        let largest = rows.clone().fold([0; N], |most, row| std::array::from_fn(|at| most[at].max(row[at])));
        let mut row_bits = 0;
        let columns = largest.map(|most| {
            let width = if most == 0 { 0 } else { bits(most + 1) as usize };
            row_bits += width;
            ((row_bits - width) as u8, width as u8)
        });
        let mut writer = BitWriter::default();
        let mut count = 0;
        for row in rows {
            row.into_iter().zip(columns).for_each(|(number, (_, width))| writer.push(number, width.into()));
            count += 1;
        }
        Self { bits: writer.finish(), columns, row_bits, rows: count }
    }

    /// How many rows there are.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// One number.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> usize {
        let (start, width) = self.columns[column];
        self.bits.number(row * self.row_bits + usize::from(start), width.into()) as usize
    }

    /// The bits of all rows.
    pub fn bits(&self) -> u64 {
        self.bits.len() as u64
    }

    /// The ledger's line for a column, where `row` is the noun for one.
    pub(crate) fn ledger_line(&self, column: usize, name: &str, row: &str) -> Table {
        Table::new(name, Kind::Ram, self.rows, row, self.columns[column].1.into())
    }

    /// The ledger's line for all columns.
    pub(crate) fn whole_ledger_line(&self, name: &str, row: &str) -> Table {
        Table::new(name, Kind::Ram, self.rows, row, self.row_bits as u64)
    }
}

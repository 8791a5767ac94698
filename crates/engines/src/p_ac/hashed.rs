//! A table that answers in one probe, behind a perfect hash made of XOR gates and a small ROM.
//!
//! Each bit of the hash is the parity of some bits of the key (the H3 family). One part of the hash picks a
//! displacement from the ROM, and the slot is the other part XOR that displacement. XOR needs a power of two of
//! slots, so a table that is to be fuller adds the two instead, and wraps around at its end.

use crate::random::SplitMix;

/// Slots that share one displacement.
const SLOTS_A_BUCKET: u64 = 4;
/// A smaller table has a displacement for each slot: with fewer, some sets of keys fit under no hash at all.
const FEWEST_BUCKETS: u64 = 256;
/// The most keys a displacement that a table which wraps starts with.
const KEYS_A_BUCKET: u64 = 5;
/// The hashes that such a table draws before it doubles its displacements, and how many of them may find no place.
const DRAWS: usize = 48;
const FAILED_PLACINGS: usize = 3;
/// Where the bucket's bits start in a hash; the slot's start at bit 0.
pub const BUCKET_SHIFT: u32 = 32;

/// One row of a table. An empty slot is all zeros, which no lookup accepts as a hit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The state that the row is for.
    pub state: u32,
    /// A byte, or a segment.
    pub letter: u32,
    /// The next state, or a keyword.
    pub value: u32,
}

/// The dimensions of a table, which are known before it is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dimensions {
    /// The rows that are in use.
    pub entries: u64,
    /// The rows that there is room for.
    pub slots: u64,
    /// Rows of the displacement ROM; none if the letter itself is the address.
    pub buckets: u64,
    /// The width of [`Entry::state`].
    pub state_bits: u64,
    /// The width of [`Entry::letter`].
    pub letter_bits: u64,
    /// The width of [`Entry::value`].
    pub value_bits: u64,
    /// Whether the displacement is added, modulo the slots, which can then be any number.
    pub wraps: bool,
}

impl Dimensions {
    /// A power of two of slots, at most eight ninths of them in use. `widths` are those of an [`Entry`]'s fields.
    pub(super) fn hashed(entries: u64, widths: [u64; 3]) -> Self {
        let slots = if entries == 0 { 0 } else { (entries + entries.div_ceil(8)).next_power_of_two() };
        let [state_bits, letter_bits, value_bits] = widths;
        let buckets = (slots / SLOTS_A_BUCKET).max(slots.min(FEWEST_BUCKETS));
        Self { entries, slots, buckets, state_bits, letter_bits, value_bits, wraps: false }
    }

    /// As many slots as the entries fill to at least `percent`. Filling them may double the buckets.
    pub(super) fn filled(entries: u64, widths: [u64; 3], percent: u64) -> Self {
        let buckets = if entries == 0 { 0 } else { entries.div_ceil(KEYS_A_BUCKET).max(2).next_power_of_two() };
        Self { slots: entries * 100 / percent, buckets, wraps: true, ..Self::hashed(entries, widths) }
    }

    /// The slot for a hash and a displacement.
    #[inline]
    fn displaced(&self, hash: u64, displacement: u32) -> usize {
        if !self.wraps {
            return (hash as u32 ^ displacement) as usize;
        }
        // The hash is less than twice the slots, so two subtractions do for a division.
        let wrap = |sum: u32| sum.checked_sub(self.slots as u32).unwrap_or(sum);
        wrap(wrap(hash as u32) + displacement) as usize
    }

    /// A slot for each byte.
    pub(super) fn direct(entries: u64, widths: [u64; 3]) -> Self {
        Self { slots: 256, buckets: 0, ..Self::hashed(entries, widths) }
    }

    /// Bits in a slot.
    pub fn width(&self) -> u64 {
        self.state_bits + self.letter_bits + self.value_bits
    }

    /// Bits in an address, and so in a displacement.
    pub fn address_bits(&self) -> u64 {
        crate::bits(self.slots as usize)
    }

    /// The rows and width of [`HashedTable::matrix`]; no rows if the letter itself is the address.
    pub fn matrix(&self) -> (u64, u64) {
        let bucket_bits = self.buckets.checked_ilog2();
        bucket_bits.map_or((0, 0), |bits| (self.state_bits + self.letter_bits, self.address_bits() + u64::from(bits)))
    }
}

/// A filled table.
#[derive(Clone, Debug)]
pub struct HashedTable {
    dimensions: Dimensions,
    /// The hash of each value of each byte of a key, which XOR to the hash of the key.
    byte_hashes: Vec<[u64; 256]>,
    displacements: Vec<u32>,
    slots: Vec<Entry>,
}

impl HashedTable {
    /// Places `entries`, whose keys differ.
    pub(super) fn new(dimensions: Dimensions, entries: &[Entry]) -> Self {
        assert_eq!(entries.len() as u64, dimensions.entries, "the ledger counts the entries that are stored");
        let slots = vec![Entry::default(); dimensions.slots as usize];
        let mut table = Self { dimensions, byte_hashes: Vec::new(), displacements: Vec::new(), slots };
        // A draw fails when two keys agree in both parts of the hash; about one in five succeeds at the fullest.
        let mut random = SplitMix(0);
        let (mut draws, mut failed) = (0, 0);
        while dimensions.buckets > 0 && table.displacements.is_empty() {
            if dimensions.wraps && (draws == DRAWS || failed == FAILED_PLACINGS) {
                table.dimensions.buckets *= 2;
                (draws, failed) = (0, 0);
            }
            table.draw_hash(&mut random);
            draws += 1;
            if let Some(hashes) = table.distinct_hashes(entries) {
                table.displacements = table.displace(&hashes).unwrap_or_default();
                failed += 1;
            }
        }
        for &entry in entries {
            let slot = table.slot(entry.state, entry.letter);
            table.slots[slot] = entry;
        }
        table
    }

    fn draw_hash(&mut self, random: &mut SplitMix) {
        let Dimensions { slots, buckets, state_bits, letter_bits, .. } = self.dimensions;
        let used = (buckets - 1) << BUCKET_SHIFT | (slots.next_power_of_two() - 1);
        self.byte_hashes = vec![[0; 256]; (state_bits + letter_bits).div_ceil(8) as usize];
        for hashes in &mut self.byte_hashes {
            for byte in 1..256usize {
                let rest = byte & (byte - 1);
                hashes[byte] = if rest == 0 { random.word() & used } else { hashes[rest] ^ hashes[byte ^ rest] };
            }
        }
    }

    /// The keys' hashes, ascending; none if two keys would share a slot under any displacement.
    fn distinct_hashes(&self, entries: &[Entry]) -> Option<Vec<u64>> {
        let reduced = |hash: u64| hash >> BUCKET_SHIFT << BUCKET_SHIFT | self.dimensions.displaced(hash, 0) as u64;
        let mut hashes: Vec<u64> = entries.iter().map(|entry| reduced(self.hash(entry.state, entry.letter))).collect();
        hashes.sort_unstable();
        hashes.windows(2).all(|pair| pair[0] != pair[1]).then_some(hashes)
    }

    /// A displacement for each bucket, fullest first, that puts its keys in free slots.
    fn displace(&self, hashes: &[u64]) -> Option<Vec<u32>> {
        let mut buckets: Vec<&[u64]> = hashes.chunk_by(|one, other| (one ^ other) >> BUCKET_SHIFT == 0).collect();
        buckets.sort_by_key(|bucket| std::cmp::Reverse(bucket.len()));
        let mut taken = vec![false; self.slots.len()];
        let mut displacements = vec![0; self.dimensions.buckets as usize];
        for bucket in buckets {
            let slots =
                |displacement: u32| bucket.iter().map(move |&hash| self.dimensions.displaced(hash, displacement));
            let fitting = (0..taken.len() as u32).find(|&displacement| slots(displacement).all(|slot| !taken[slot]))?;
            slots(fitting).for_each(|slot| taken[slot] = true);
            displacements[(bucket[0] >> BUCKET_SHIFT) as usize] = fitting;
        }
        Some(displacements)
    }

    /// The hash of the key whose high bits are `state` and whose low bits are `letter`.
    #[inline]
    fn hash(&self, state: u32, letter: u32) -> u64 {
        let key = u64::from(state) << self.dimensions.letter_bits | u64::from(letter);
        self.byte_hashes.iter().zip(key.to_le_bytes()).fold(0, |hash, (hashes, byte)| hash ^ hashes[usize::from(byte)])
    }

    /// The one slot in which a key can be. The table must have slots.
    #[inline]
    pub fn slot(&self, state: u32, letter: u32) -> usize {
        if self.displacements.is_empty() {
            return letter as usize;
        }
        let hash = self.hash(state, letter);
        self.dimensions.displaced(hash, self.displacements[(hash >> BUCKET_SHIFT) as usize])
    }

    /// The value for a key: one read and one comparison.
    #[inline]
    pub fn get(&self, state: u32, letter: u32) -> Option<u32> {
        let entry = self.slots.get(self.slot(state, letter))?;
        (entry.state == state && entry.letter == letter && *entry != Entry::default()).then_some(entry.value)
    }

    /// Its size and its fields' widths.
    pub fn dimensions(&self) -> Dimensions {
        self.dimensions
    }

    /// The memory, by address.
    pub fn slots(&self) -> &[Entry] {
        &self.slots
    }

    /// The displacement ROM, by bucket.
    pub fn displacements(&self) -> &[u32] {
        &self.displacements
    }

    /// For each bit of a key, lowest first, the bits of the hash that it flips. The letter is the key's low bits.
    pub fn matrix(&self) -> impl Iterator<Item = u64> + '_ {
        let key_bits = self.dimensions.state_bits + self.dimensions.letter_bits;
        self.byte_hashes.iter().flat_map(|hashes| (0..8).map(|bit| hashes[1 << bit])).take(key_bits as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_that_wraps_takes_a_grid_of_keys_at_any_fill() {
        for (count, across, percent) in
            [(1, 1, 100), (2, 1, 50), (5, 2, 100), (64, 8, 100), (4096, 16, 98), (2500, 1, 90)]
        {
            let entry = |value| Entry { state: 1 + value / across, letter: value % across, value };
            let entries: Vec<Entry> = (0..count).map(entry).collect();
            let table = HashedTable::new(Dimensions::filled(count.into(), [12, 8, 12], percent), &entries);
            assert!(table.slots().len() as u64 * percent <= u64::from(count) * 100);
            assert_eq!(table.displacements().len() as u64, table.dimensions().buckets);
            for entry in entries {
                assert_eq!([entry.letter, 255].map(|letter| table.get(entry.state, letter)), [Some(entry.value), None]);
            }
        }
    }

    /// Keys in a grid are the hard case for a linear hash, and inherited entries come in grids.
    #[test]
    fn every_key_of_a_full_table_is_found_in_the_slot_that_the_matrix_gives() {
        let mut random = SplitMix(7);
        for (count, across) in (1..60).chain([227, 455, 910, 1820]).flat_map(|n| (1..24).map(move |a| (n, a))) {
            let letters: Vec<u32> = (0..across).map(|column| column * 8 + random.bits() % 8).collect();
            let entry = |value| Entry { state: 1 + value / across, letter: letters[(value % across) as usize], value };
            let entries: Vec<Entry> = (0..count).map(entry).collect();
            let table = HashedTable::new(Dimensions::hashed(count.into(), [12, 8, 12]), &entries);
            for entry in entries {
                let key = entry.state << 8 | entry.letter;
                let columns = table.matrix().enumerate().filter(|(bit, _)| key >> bit & 1 == 1);
                let hash = columns.fold(0, |hash, (_, column)| hash ^ column);
                let slot = hash as u32 ^ table.displacements()[(hash >> BUCKET_SHIFT) as usize];
                assert_eq!(table.slots()[slot as usize], entry);
                assert_eq!(table.get(entry.state, entry.letter), Some(entry.value));
                assert_eq!(table.get(entry.state, 255), None);
            }
        }
    }
}

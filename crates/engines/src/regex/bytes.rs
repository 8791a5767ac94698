//! Sets of bytes: the classes of strings and gaps.

/// A class of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet([u64; 4]);

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.0[usize::from(byte >> 6)] |= 1 << (byte & 63);
        }
        set
    }
}

impl ByteSet {
    /// Every byte.
    pub const ANY: Self = Self([u64::MAX; 4]);

    /// One byte, in both cases if `nocase`.
    pub fn one(byte: u8, nocase: bool) -> Self {
        Self::from_iter(if nocase { [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { [byte; 2] })
    }

    /// Whether it holds the byte.
    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 == 1
    }

    /// How many bytes it holds.
    pub fn count(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The bytes that are in either.
    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// The bytes that it does not hold.
    pub fn complement(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    /// Its byte, if it is one byte or the two cases of one letter, and then the small letter.
    pub fn literal(&self) -> Option<u8> {
        let word = self.0.iter().rposition(|&word| word != 0)?;
        let last = (word as u32 * 64 + self.0[word].ilog2()) as u8;
        (self.count() == 1 || *self == Self::one(last, true)).then_some(last)
    }

    /// Its runs of consecutive bytes, as first and last.
    pub fn runs(&self) -> Vec<(u8, u8)> {
        let mut runs: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=255).filter(|&byte| self.has(byte)) {
            match runs.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => runs.push((byte, byte)),
            }
        }
        runs
    }
}

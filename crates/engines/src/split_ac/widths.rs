//! Which bytes are frequent, and the dimensions of the tables that follow from that.

use crate::bits;

/// How a machine chooses its frequent bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Split {
    /// Tf: a byte with at least this frequency is frequent.
    pub threshold: f64,
    /// More bytes are made frequent where that takes fewer bits in all.
    pub widens: bool,
}

/// A byte that some keyword of a machine has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frequency {
    /// The byte that is counted.
    pub byte: u8,
    /// The states whose transition on it leads anywhere but the root.
    pub count: u32,
}

/// The numbers that a machine's tables follow from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Widths {
    /// S.
    pub states: usize,
    /// K.
    pub frequent: usize,
    /// K′.
    pub infrequent: usize,
    /// C, the states with an entry in the CAM.
    pub cam_states: usize,
    /// The transitions on rare bytes.
    pub cam_entries: usize,
}

impl Widths {
    /// s, the bits of a state's number.
    pub fn state_bits(self) -> u64 {
        bits(self.states)
    }

    /// k, the bits of a frequent byte's code.
    pub fn code_bits(self) -> u64 {
        bits(self.frequent + 1)
    }

    /// k′, the bits of an infrequent byte's code; 0 without a CAM.
    pub fn cam_code_bits(self) -> u64 {
        if self.infrequent == 0 { 0 } else { bits(self.infrequent + 1) }
    }

    /// s′, the state bits in a tag.
    pub fn lower_bits(self) -> u64 {
        bits(self.cam_states)
    }

    /// s − s′, the state bits that are checked after a hit.
    pub fn upper_bits(self) -> u64 {
        self.state_bits() - self.lower_bits()
    }

    /// The rows and width of the translation table.
    pub fn translation(self) -> (u64, u64) {
        (256, self.code_bits() + self.cam_code_bits())
    }

    /// The rows and width of the state table.
    pub fn state_table(self) -> (u64, u64) {
        (1 << (self.state_bits() + self.code_bits()), self.state_bits())
    }

    /// The rows and width of the CAM's tags.
    pub fn cam_tags(self) -> (u64, u64) {
        (self.cam_entries as u64, self.lower_bits() + self.cam_code_bits())
    }

    /// The rows and width of the CAM's data.
    pub fn cam_data(self) -> (u64, u64) {
        (self.cam_entries as u64, self.state_bits() + self.upper_bits())
    }

    /// The bits of the translation and state tables.
    pub fn ram_bits(self) -> u64 {
        [self.translation(), self.state_table()].iter().map(|(rows, width)| rows * width).sum()
    }

    /// The bits of the CAM, which do not depend on C: a state bit is in either the tag or the data.
    pub fn cam_bits(self) -> u64 {
        [self.cam_tags(), self.cam_data()].iter().map(|(rows, width)| rows * width).sum()
    }

    /// The number of the first CAM state. The root keeps 0, so CAM states that fill all 2^s′ places move up a range.
    pub fn first_cam_state(self) -> usize {
        if self.cam_states == 1 << self.lower_bits() { self.cam_states } else { 1 }
    }
}

impl Split {
    /// The widths, C apart, for bytes with these counts, the highest first.
    pub(super) fn choose(self, states: usize, counts: impl ExactSizeIterator<Item = u32> + Clone) -> Widths {
        let with = |frequent: usize| Widths {
            states,
            frequent,
            infrequent: counts.len() - frequent,
            cam_states: 0,
            cam_entries: counts.clone().skip(frequent).map(|count| count as usize).sum(),
        };
        let least =
            with(counts.clone().take_while(|&count| f64::from(count) / states as f64 >= self.threshold).count());
        if !self.widens {
            return least;
        }
        // A table costs the same until its codes run out, so only full tables are worth trying.
        let full = (least.code_bits()..=bits(counts.len() + 1)).map(|code| with(counts.len().min((1 << code) - 1)));
        full.min_by_key(|widths| widths.ram_bits() + widths.cam_bits()).unwrap_or(least)
    }
}

//! What a machine runs from: its translation table, its state table and its CAM.

use super::machine::{Machine, coded};
use super::widths::Widths;
use crate::StateId;

/// A row of the translation table. Code 0 means “not in this table”.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Codes {
    /// The byte's column in the state table.
    pub table: u16,
    /// The byte's part of a CAM tag.
    pub cam: u16,
}

/// One infrequent transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CamEntry {
    /// Tag: the lower s′ bits of the state.
    pub lower: u32,
    /// Tag: the byte's code.
    pub code: u16,
    /// Data: the other bits of the state.
    pub upper: u32,
    /// Data.
    pub next: StateId,
}

/// Where a next state came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The byte is frequent, so from the state table.
    Table,
    /// From this entry of the CAM.
    Cam {
        /// Its place in the CAM.
        entry: u32,
    },
    /// This entry's tag fits, but its upper bits are another state's: the root.
    Refused {
        /// Its place in the CAM.
        entry: u32,
    },
    /// From this entry of another state, because the check is skipped.
    Unchecked {
        /// Its place in the CAM.
        entry: u32,
    },
    /// No tag fits: the root.
    Miss,
    /// No keyword has the byte: the root.
    Unused,
}

impl Route {
    /// The CAM entry whose tag fits.
    pub fn entry(self) -> Option<usize> {
        match self {
            Self::Cam { entry } | Self::Refused { entry } | Self::Unchecked { entry } => Some(entry as usize),
            _ => None,
        }
    }
}

/// The three memories of a machine, with the dimensions of its [`Widths`].
#[derive(Debug)]
pub struct Tables {
    translation: [Codes; 256],
    state_table: Vec<StateId>,
    cam: Vec<CamEntry>,
    /// Where the entries with each value of the lower bits start. It stands in for the CAM's parallel search.
    starts: Vec<u32>,
    code_bits: u32,
    lower_bits: u32,
}

impl Tables {
    /// The bytes that [`Tables::fill`] allocates.
    pub(super) fn footprint(widths: Widths) -> u64 {
        let cam = widths.cam_entries as u64 * size_of::<CamEntry>() as u64 + (4 << widths.lower_bits());
        size_of::<Self>() as u64 + 4 * widths.state_table().0 + cam
    }

    pub(super) fn fill(machine: &Machine, folds: bool) -> Self {
        let automaton = machine.automaton();
        let widths = machine.widths();
        let code_bits = widths.code_bits() as u32;
        let lower_bits = widths.lower_bits() as u32;
        let mut translation = [Codes::default(); 256];
        for (byte, frequent, code) in coded(machine.frequencies(), widths.frequent) {
            let codes = if frequent { Codes { table: code, cam: 0 } } else { Codes { table: 0, cam: code } };
            translation[usize::from(byte)] = codes;
            // Giving both letter cases the same codes folds the text for free.
            translation[usize::from(if folds { byte.to_ascii_uppercase() } else { byte })] = codes;
        }

        let mut state_table = vec![StateId::ROOT; widths.state_table().0 as usize];
        let mut cam = Vec::<CamEntry>::with_capacity(widths.cam_entries);
        let mut spans = vec![0..0; widths.states];
        for &original in automaton.breadth_first() {
            let state = machine.number(original);
            let failure = automaton.failure(original);
            let row = state.index() << code_bits;
            let inherited = machine.number(failure).index() << code_bits;
            state_table.copy_within(inherited..inherited + widths.frequent + 1, row);
            let first = cam.len();
            let lower = state.0 & ((1 << lower_bits) - 1);
            let upper = state.0 >> lower_bits;
            cam.extend_from_within(spans[failure.index()].clone());
            cam[first..].iter_mut().for_each(|entry| (entry.lower, entry.upper) = (lower, upper));
            for (byte, target) in automaton.edges(original) {
                let Codes { table, cam: code } = translation[usize::from(byte)];
                let next = machine.number(target);
                match cam[first..].binary_search_by_key(&code, |entry| entry.code) {
                    _ if table > 0 => state_table[row + usize::from(table)] = next,
                    Ok(place) => cam[first + place].next = next,
                    Err(place) => cam.insert(first + place, CamEntry { lower, code, upper, next }),
                }
            }
            spans[original.index()] = first..cam.len();
        }
        cam.sort_unstable_by_key(|entry| (entry.lower, entry.code));
        let starts = (0..=1 << lower_bits).map(|lower| cam.partition_point(|entry| entry.lower < lower) as u32);
        Self { translation, state_table, starts: starts.collect(), cam, code_bits, lower_bits }
    }

    /// A row for each byte.
    pub fn translation(&self) -> &[Codes; 256] {
        &self.translation
    }

    /// The next states, addressed by a state followed by a code.
    pub fn state_table(&self) -> &[StateId] {
        &self.state_table
    }

    /// The word of the state table for a state and a code.
    #[inline]
    pub fn read(&self, state: StateId, code: u16) -> StateId {
        self.state_table[state.index() << self.code_bits | usize::from(code)]
    }

    /// The entries, in order of their tags.
    pub fn cam(&self) -> &[CamEntry] {
        &self.cam
    }

    /// One byte through all three stages.
    #[inline]
    pub fn next(&self, state: StateId, byte: u8, checks_upper_bits: bool) -> (Route, StateId) {
        let codes = self.translation[usize::from(byte)];
        if codes.table > 0 {
            return (Route::Table, self.read(state, codes.table));
        } else if codes.cam == 0 {
            return (Route::Unused, StateId::ROOT);
        }
        let lower = state.index() & ((1 << self.lower_bits) - 1);
        let first = self.starts[lower];
        let candidates = &self.cam[first as usize..self.starts[lower + 1] as usize];
        let Ok(place) = candidates.binary_search_by_key(&codes.cam, |entry| entry.code) else {
            return (Route::Miss, StateId::ROOT);
        };
        let entry = first + place as u32;
        let CamEntry { upper, next, .. } = candidates[place];
        match upper == state.0 >> self.lower_bits {
            true => (Route::Cam { entry }, next),
            false if checks_upper_bits => (Route::Refused { entry }, StateId::ROOT),
            false => (Route::Unchecked { entry }, next),
        }
    }
}

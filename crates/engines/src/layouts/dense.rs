//! The next-move table as sensors store it: a row a state, in entries of one, two or four bytes.

use super::{Place, Storage};
use crate::StateId;
use crate::automaton::Automaton;
use crate::description::MEMORY_BUDGET_BYTES;
use crate::ledger::{Kind, Table};
use crate::next_move::byte_columns;
use crate::print::{byte_size, counted};
use std::sync::{Arc, OnceLock};

/// Whose table it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flavour {
    /// A row starts with a format entry and a match flag.
    SnortFull,
    /// An entry carries the match flag of the state that it names.
    Suricata,
    /// The same, with a column only for bytes that are in use.
    SuricataKs,
}

/// A full table.
#[derive(Debug)]
pub struct Dense {
    automaton: Arc<Automaton>,
    flavour: Flavour,
    /// Each byte's entry in a row.
    columns: [u16; 256],
    row_entries: usize,
    entry_bytes: usize,
    /// The bit of an entry that flags a match; none in Snort's.
    flag: u32,
    /// Filled on first use, since a ledger needs only its dimensions.
    bytes: OnceLock<Vec<u8>>,
}

impl Dense {
    pub(super) fn new(automaton: &Arc<Automaton>, flavour: Flavour) -> Self {
        let (limits, (columns, row_entries)) = match flavour {
            Flavour::SnortFull => ([255, 65_535], (std::array::from_fn(|byte| byte as u16 + 2), 258)),
            Flavour::Suricata => ([0, 32_767], (std::array::from_fn(|byte| byte as u16), 256)),
            Flavour::SuricataKs => {
                let (columns, used) = byte_columns(automaton);
                ([128, 32_767], (columns, used.next_power_of_two().max(8)))
            }
        };
        let entry_bytes = 1 << limits.iter().filter(|&&limit| automaton.state_count() >= limit).count();
        let flag = if flavour == Flavour::SnortFull { 0 } else { 1 << (8 * entry_bytes - 1) };
        Self { automaton: automaton.clone(), flavour, columns, row_entries, entry_bytes, flag, bytes: OnceLock::new() }
    }

    fn fill(&self) -> Vec<u8> {
        let automaton = &self.automaton;
        let size = self.entry_bytes;
        let row_bytes = self.row_entries * self.entry_bytes;
        let mut bytes = vec![0; automaton.state_count() * row_bytes];
        for &state in automaton.breadth_first() {
            let row = state.index() * row_bytes;
            let inherited = automaton.failure(state).index() * row_bytes;
            bytes.copy_within(inherited..inherited + row_bytes, row);
            let mut write = |column: usize, entry: u32| {
                bytes[row + column * size..][..size].copy_from_slice(&entry.to_le_bytes()[..size]);
            };
            automaton.edges(state).for_each(|(byte, to)| write(self.column(byte), self.place(to)));
            if self.flavour == Flavour::SnortFull {
                write(1, automaton.outputs(state).next().is_some().into());
            }
        }
        bytes
    }

    /// Whose table it is.
    pub fn flavour(&self) -> Flavour {
        self.flavour
    }

    /// The entries in a row, and the bytes in an entry.
    pub fn row_shape(&self) -> (usize, usize) {
        (self.row_entries, self.entry_bytes)
    }

    /// Which entry of a row is the byte's.
    #[inline]
    pub fn column(&self, byte: u8) -> usize {
        self.columns[usize::from(byte)].into()
    }

    /// An entry of a state's row, as it is stored.
    #[inline]
    pub fn entry(&self, state: StateId, column: usize) -> u32 {
        let start = (state.index() * self.row_entries + column) * self.entry_bytes;
        match self.bytes.get_or_init(|| self.fill())[start..][..self.entry_bytes] {
            [only] => only.into(),
            [low, high] => u16::from_le_bytes([low, high]).into(),
            [first, second, third, fourth] => u32::from_le_bytes([first, second, third, fourth]),
            _ => unreachable!("an entry has one, two or four bytes"),
        }
    }
}

impl Storage for Dense {
    const IS_TABULATED: bool = true;

    #[inline]
    fn goto(&self, place: Place, byte: u8) -> Option<Place> {
        Some(self.entry(self.state(place), self.column(byte)))
    }

    fn failure(&self, _: Place) -> Place {
        unreachable!("a full table has an entry for every byte")
    }

    #[inline]
    fn may_match(&self, place: Place) -> bool {
        if self.flavour == Flavour::SnortFull { self.entry(StateId(place), 1) != 0 } else { place & self.flag != 0 }
    }

    #[inline]
    fn state(&self, place: Place) -> StateId {
        StateId(place & !self.flag)
    }

    fn place(&self, state: StateId) -> Place {
        state.0 | self.automaton.outputs(state).next().map_or(0, |_| self.flag)
    }

    fn reads_per_byte(&self) -> u64 {
        // The byte's column is looked up first.
        1 + u64::from(self.flavour == Flavour::SuricataKs)
    }

    fn ledger_lines(&self) -> Vec<Table> {
        let states = self.automaton.state_count();
        let entries = self.row_entries;
        let size = self.entry_bytes;
        let arithmetic = format!("{} × {entries} entries × {}", counted(states, "state"), counted(size, "byte"));
        let table = Table::new("State table", Kind::Ram, states, "state", (8 * entries * size) as u64);
        let translation = Table::new("Translation table", Kind::Ram, 256, "byte", 8);
        let translation = (self.flavour == Flavour::SuricataKs).then_some(translation);
        [table.because(arithmetic).in_paper()].into_iter().chain(translation).collect()
    }

    fn cannot_scan(&self) -> Option<String> {
        let size = self.automaton.state_count() as u64 * (self.row_entries * self.entry_bytes) as u64;
        (size > MEMORY_BUDGET_BYTES).then(|| {
            let size = byte_size(size);
            let most = byte_size(MEMORY_BUDGET_BYTES);
            format!("The state table's {size} are counted, but a scan allocates at most {most}.")
        })
    }
}

//! The next-move table: one lookup a byte, with the failures worked in.

use crate::StateId;
use crate::alphabet::Alphabet;
use crate::automaton::Automaton;
use crate::ledger::{Kind, Table, bits};
use crate::print::counted;

/// Entries allocated at most: 64 MiB, enough for every row of the community rules.
const ENTRY_BUDGET: usize = 16 << 20;
const NO_ROW: u32 = u32::MAX;

/// The next-move function of an automaton.
///
/// Bytes that no keyword uses share a column. Rows are allocated breadth first up to a budget; a deeper state moves
/// by its goto edges and failure link until it comes to a state with a row, which gives the same result.
#[derive(Clone, Debug)]
pub struct NextMove {
    columns: [u16; 256],
    row_starts: Vec<u32>,
    entries: Vec<StateId>,
}

impl NextMove {
    /// Tabulates `automaton`.
    pub fn new(automaton: &Automaton) -> Self {
        Self::within(automaton, ENTRY_BUDGET)
    }

    fn within(automaton: &Automaton, budget: usize) -> Self {
        let (columns, width) = byte_columns(automaton);
        let rows = (budget / width).clamp(1, automaton.state_count());
        let mut row_starts = vec![NO_ROW; automaton.state_count()];
        let mut entries = Vec::with_capacity(rows * width);
        for &state in &automaton.breadth_first()[..rows] {
            let start = entries.len();
            if state == StateId::ROOT {
                entries.resize(width, StateId::ROOT);
            } else {
                let inherited = row_starts[automaton.failure(state).index()] as usize;
                entries.extend_from_within(inherited..inherited + width);
            }
            for (byte, target) in automaton.edges(state) {
                entries[start + usize::from(columns[usize::from(byte)])] = target;
            }
            row_starts[state.index()] = start as u32;
        }
        Self { columns, row_starts, entries }
    }

    /// The state after `byte`. `automaton` is the one that was tabulated.
    #[inline]
    pub fn next(&self, automaton: &Automaton, mut state: StateId, byte: u8) -> StateId {
        loop {
            let start = self.row_starts[state.index()];
            if start != NO_ROW {
                return self.entries[start as usize + usize::from(self.columns[usize::from(byte)])];
            }
            match automaton.goto(state, byte) {
                Some(next) => return next,
                None => state = automaton.failure(state),
            }
        }
    }

    /// The ledger line of the full table, 256 columns for every state.
    pub fn ledger_line(name: &str, automaton: &Automaton) -> Table {
        let states = automaton.state_count();
        let pointer = bits(automaton.state_count());
        Table::new(name, Kind::Ram, states, "state", 256 * pointer)
            .because(format!("{} × 256 bytes × {}", counted(states, "state"), counted(pointer, "bit")))
            .in_paper()
    }

    /// The ledger line of the table with a column for each letter of the alphabet. Any other leads to the root.
    pub fn ledger_line_in(alphabet: &Alphabet, name: &str, automaton: &Automaton) -> Table {
        if *alphabet == Alphabet::Bytes {
            return Self::ledger_line(name, automaton);
        }
        let states = automaton.state_count();
        let letters = letters(automaton);
        let pointer = bits(states);
        let arithmetic = [counted(states, "state"), counted(letters, "letter"), counted(pointer, "bit")].join(" × ");
        Table::new(name, Kind::Ram, states, "state", letters as u64 * pointer).because(arithmetic).in_paper()
    }

    /// The ledger line of the table that gives each letter's column. It is empty for the alphabet of all bytes.
    pub fn columns_line(alphabet: &Alphabet, automaton: &Automaton) -> Table {
        const NAME: &str = "Column of each letter";
        let letters = letters(automaton);
        match alphabet {
            Alphabet::Bytes => Table::new(NAME, Kind::Ram, 0, "byte", 0),
            Alphabet::Letters => Table::new(NAME, Kind::Ram, 256, "byte", bits(letters + 1)),
            Alphabet::Unicode(_) => Table::new(NAME, Kind::Ram, letters, "character", bits(char::MAX as usize + 1)),
        }
    }
}

/// The different bytes on the edges.
fn letters(automaton: &Automaton) -> usize {
    let mut used = [false; 256];
    automaton.states().skip(1).for_each(|state| used[usize::from(automaton.letter(state))] = true);
    used.into_iter().filter(|&is_used| is_used).count()
}

/// A column for each byte on an edge, after column 0 for all others if there are any; and the number of columns.
pub(crate) fn byte_columns(automaton: &Automaton) -> ([u16; 256], usize) {
    let mut used = [false; 256];
    for state in automaton.states().skip(1) {
        used[usize::from(automaton.letter(state))] = true;
    }
    let mut width = u16::from(used.contains(&false));
    let columns = used.map(|used| {
        width += u16::from(used);
        if used { width - 1 } else { 0 }
    });
    (columns, usize::from(width))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Keywords, Unobserved};

    #[test]
    fn any_budget_gives_the_same_function() {
        let keywords = Keywords::exact(["a", "ab", "bab", "bc", "bca", "c", "caa"]);
        let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
        for budget in [0, 9, 20, 1000] {
            let table = NextMove::within(&automaton, budget);
            for (state, byte) in automaton.states().flat_map(|state| (0..=255).map(move |byte| (state, byte))) {
                assert_eq!(table.next(&automaton, state, byte), automaton.next(state, byte));
            }
        }
    }
}

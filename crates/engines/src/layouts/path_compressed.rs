//! Chains of single children stored as strings; only a state that branches pays for a map.

use super::bitmap::ByteMap;
use super::{Numbering, Place, Storage};
use crate::StateId;
use crate::automaton::Automaton;
use crate::ledger::{Kind, Table, bits};
use crate::print::counted;

/// What follows a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// Nothing: the string ends.
    End,
    /// This byte, which leads to the next cell.
    Byte(u8),
    /// The branch with this number.
    Branch(u32),
}

/// A state with several children.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// A bit for each byte that has an edge.
    pub map: ByteMap,
    /// Where its pointers start.
    pub first: u32,
}

/// Cells in depth-first order, in which an only child is the next cell and needs no pointer.
#[derive(Debug)]
pub struct PathCompressed {
    /// A cell for each state.
    pub cells: Vec<Cell>,
    /// A scan may fail in the middle of a string, so each cell has a failure link.
    pub failures: Vec<Place>,
    /// The states with several children.
    pub branches: Vec<Branch>,
    /// The children of the branches.
    pub pointers: Vec<Place>,
    numbering: Numbering,
}

impl PathCompressed {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let mut order = Vec::new();
        let mut stack = vec![StateId::ROOT];
        while let Some(state) = stack.pop() {
            order.push(state);
            stack.extend(automaton.children(state).iter().rev());
        }
        let numbering = Numbering::new(order);
        let mut branches = Vec::new();
        let mut pointers = Vec::new();
        let cells = numbering.states.iter().map(|&state| match automaton.children(state) {
            [] => Cell::End,
            &[only] => Cell::Byte(automaton.letter(only)),
            children => {
                branches.push(Branch { map: ByteMap::of(automaton, state), first: pointers.len() as u32 });
                pointers.extend(children.iter().map(|&child| numbering.place(child)));
                Cell::Branch(branches.len() as u32 - 1)
            }
        });
        let failures = numbering.states.iter().map(|&state| numbering.place(automaton.failure(state))).collect();
        Self { cells: cells.collect(), failures, branches, pointers, numbering }
    }
}

impl Storage for PathCompressed {
    #[inline]
    fn goto(&self, place: Place, byte: u8) -> Option<Place> {
        match self.cells[place as usize] {
            Cell::End => None,
            Cell::Byte(next) => (next == byte).then_some(place + 1),
            Cell::Branch(number) => {
                let Branch { map, first } = &self.branches[number as usize];
                map.has(byte).then(|| self.pointers[(first + map.rank(byte)) as usize])
            }
        }
    }

    fn failure(&self, place: Place) -> Place {
        self.failures[place as usize]
    }

    fn state(&self, place: Place) -> StateId {
        self.numbering.states[place as usize]
    }

    fn place(&self, state: StateId) -> Place {
        self.numbering.place(state)
    }

    fn ledger_lines(&self) -> Vec<Table> {
        let cells = self.cells.len();
        let branches = self.branches.len();
        let pointers = self.pointers.len();
        let payload = bits(branches).max(8);
        let first = bits(pointers);
        let tables = [
            Table::new("Strings", Kind::Ram, cells, "cell", 2 + payload)
                .because(format!("{} × (2 + {payload}) bits", counted(cells, "cell"))),
            Table::new("Failure links", Kind::Ram, cells, "cell", bits(cells)),
            Table::new("Byte maps", Kind::Ram, branches, "branch", 256 + first)
                .because(format!("{} × (256 + {first}) bits", counted(branches, "branch"))),
            Table::new("Child pointers", Kind::Ram, pointers, "pointer", bits(cells)),
        ];
        tables.map(Table::in_paper).into()
    }
}

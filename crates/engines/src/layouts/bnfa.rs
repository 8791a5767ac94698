//! Snort's compact automaton: every state's record in one array of 32-bit words.

use super::{Place, Storage};
use crate::StateId;
use crate::automaton::Automaton;
use crate::ledger::{Kind, Table};
use crate::print::{counted, grouped};

/// The words before a state's edges: its number and its control word.
pub const HEADER_WORDS: usize = 2;
/// The low bits of a control word or an edge word, which hold an address.
pub const ADDRESS: u32 = (1 << 24) - 1;
const FULL: u32 = 1 << 31;
const MATCHES: u32 = 1 << 30;
const MOST_LISTED: usize = 63;

/// A control word, unpacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control {
    /// The record has a word for every byte.
    pub is_full: bool,
    /// Whether a keyword ends at the state.
    pub has_output: bool,
    /// The edge words that follow.
    pub edges: usize,
    /// Its failure link.
    pub failure: Place,
}

/// Records of a number, a control word and edge words. An edge word is a byte above the address of a record.
#[derive(Debug)]
pub struct Bnfa {
    /// The memory, by address.
    pub words: Vec<u32>,
    addresses: Vec<Place>,
}

impl Bnfa {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let is_full = |state| state == StateId::ROOT || automaton.children(state).len() > MOST_LISTED;
        let mut addresses = Vec::new();
        let mut length = 0;
        for state in automaton.states() {
            addresses.push(length as Place);
            length += HEADER_WORDS + if is_full(state) { 256 } else { automaton.children(state).len() };
        }
        let mut words = Vec::with_capacity(length);
        let address = |state: StateId| addresses[state.index()] & ADDRESS;
        for state in automaton.states() {
            let format = if is_full(state) { FULL } else { (automaton.children(state).len() as u32) << 24 };
            let matches = if automaton.outputs(state).next().is_some() { MATCHES } else { 0 };
            words.extend([state.0, format | matches | address(automaton.failure(state))]);
            let edge = |(byte, to): (u8, StateId)| u32::from(byte) << 24 | address(to);
            match is_full(state) {
                true => {
                    words.extend((0..=255).map(|byte| edge((byte, automaton.goto(state, byte).unwrap_or_default()))))
                }
                false => words.extend(automaton.edges(state).map(edge)),
            }
        }
        Self { words, addresses }
    }

    /// The control word of the record at `place`.
    #[inline]
    pub fn control(&self, place: Place) -> Control {
        let word = self.words[place as usize + 1];
        let edges = if word & FULL != 0 { 256 } else { (word >> 24) as usize & MOST_LISTED };
        Control { is_full: word & FULL != 0, has_output: word & MATCHES != 0, edges, failure: word & ADDRESS }
    }
}

impl Storage for Bnfa {
    #[inline]
    fn goto(&self, place: Place, byte: u8) -> Option<Place> {
        let control = self.control(place);
        let edges = &self.words[place as usize + HEADER_WORDS..][..control.edges];
        let index = match control.is_full {
            true => usize::from(byte),
            false => edges.binary_search_by_key(&byte, |word| (word >> 24) as u8).ok()?,
        };
        Some(edges[index] & ADDRESS).filter(|&next| next != 0)
    }

    fn failure(&self, place: Place) -> Place {
        self.control(place).failure
    }

    #[inline]
    fn may_match(&self, place: Place) -> bool {
        self.control(place).has_output
    }

    fn state(&self, place: Place) -> StateId {
        StateId(self.words[place as usize])
    }

    fn place(&self, state: StateId) -> Place {
        self.addresses[state.index()]
    }

    fn ledger_lines(&self) -> Vec<Table> {
        let states = self.addresses.len();
        let full = self.addresses.iter().filter(|&&place| self.control(place).is_full).count();
        let listed = self.words.len() - HEADER_WORDS * states - 256 * full;
        let words = |name, rows: usize, row, each: u64| {
            let arithmetic = format!("{} × {} × 32 bits", counted(rows, row), counted(each, "word"));
            Table::new(name, Kind::Ram, rows, row, 32 * each).because(arithmetic).in_paper()
        };
        vec![
            words("State words", states, "state", HEADER_WORDS as u64),
            words("Edge words", listed, "edge", 1),
            words("Full rows", full, "state", 256),
        ]
    }

    fn cannot_scan(&self) -> Option<String> {
        let words = self.words.len();
        (words > ADDRESS as usize).then(|| format!("ac_bnfa's 24-bit addresses do not reach {} words.", grouped(words)))
    }
}

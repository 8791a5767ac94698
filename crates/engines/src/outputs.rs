//! Which keywords end at a state, stored as linked lists that share their tails.

use crate::automaton::Automaton;
use crate::ledger::{Kind, Table, bits};
use crate::trie::Letter;
use crate::{KeywordId, StateId};

/// The ledger's name for the pointer that each state has to its first output.
pub const POINTERS: &str = "Output pointers";
/// The ledger's name for the linked lists.
pub const LISTS: &str = "Output lists";

/// The output function. A state's list runs on into that of its output link, so there is one entry a keyword;
/// copied lists would grow quadratically on `a, aa, aaa, …`.
#[derive(Clone, Debug)]
pub struct Outputs {
    /// For each state, its first entry counted from 1, or 0.
    heads: Vec<u32>,
    /// A keyword and the entry after it.
    entries: Vec<(KeywordId, u32)>,
}

impl Outputs {
    /// The outputs of every state of `automaton`.
    pub fn new<L: Letter>(automaton: &Automaton<L>) -> Self {
        let mut outputs = Self { heads: vec![0; automaton.state_count()], entries: Vec::new() };
        // Only the few states with keywords need to be taken breadth first, which jumps about in memory.
        let has_keyword: Vec<bool> = automaton.states().map(|state| !automaton.own_outputs(state).is_empty()).collect();
        let inherited = |heads: &[u32], state| automaton.output_link(state).map_or(0, |link| heads[link.index()]);
        for &state in automaton.breadth_first().iter().filter(|state| has_keyword[state.index()]) {
            let mut head = inherited(&outputs.heads, state);
            for &keyword in automaton.own_outputs(state).iter().rev() {
                outputs.entries.push((keyword, head));
                head = outputs.entries.len() as u32;
            }
            outputs.heads[state.index()] = head;
        }
        for state in automaton.states().filter(|state| !has_keyword[state.index()]) {
            outputs.heads[state.index()] = inherited(&outputs.heads, state);
        }
        outputs
    }

    /// Keeps the lists, for states that have been renumbered: row `n` is for the state that was `originals[n]`.
    pub(crate) fn renumber(&mut self, originals: &[Option<StateId>]) {
        let heads = originals.iter().map(|original| original.map_or(0, |state| self.heads[state.index()]));
        self.heads = heads.collect();
    }

    /// The two tables as stored: each state's first entry, and each entry's keyword and successor. Entries are counted
    /// from 1, and 0 ends a list.
    pub fn stored(&self) -> (&[u32], &[(KeywordId, u32)]) {
        (&self.heads, &self.entries)
    }

    /// The keywords that end at `state`, longest first.
    #[inline]
    pub fn at(&self, state: StateId) -> impl Iterator<Item = KeywordId> + '_ {
        let mut entry = self.heads[state.index()];
        std::iter::from_fn(move || {
            let (keyword, next) = self.entries[entry.checked_sub(1)? as usize];
            entry = next;
            Some(keyword)
        })
    }

    /// The ledger lines for the outputs of some machines, in a design with `keywords` keywords.
    pub fn ledger_lines<'a>(machines: impl Iterator<Item = &'a Self> + Clone, keywords: usize) -> [Table; 2] {
        let pointer = |outputs: &Self| bits(outputs.entries.len() + 1);
        let heads = machines.clone().map(|outputs| (outputs.heads.len() as u64, pointer(outputs)));
        let entries = machines.map(|outputs| (outputs.entries.len() as u64, bits(keywords) + pointer(outputs)));
        [Table::summed(POINTERS, Kind::Ram, "state", heads), Table::summed(LISTS, Kind::Ram, "entry", entries)]
    }
}

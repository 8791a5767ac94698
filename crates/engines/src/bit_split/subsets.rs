//! Subset construction: what merging letters costs an automaton in general. A trie never pays it.

use crate::StateId;
use std::collections::{BTreeMap, BTreeSet};

/// A deterministic automaton whose states are sets of another's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subsets {
    /// The first holds only the root.
    pub sets: Vec<BTreeSet<StateId>>,
    /// For each set and letter, the next set.
    pub next: Vec<Vec<usize>>,
}

impl Subsets {
    /// Determinises the automaton in which a letter below `letters` leads from a state to any of its `moves`.
    pub fn construct<I: IntoIterator<Item = StateId>>(letters: u8, moves: impl Fn(StateId, u8) -> I) -> Self {
        let mut subsets = Self { sets: vec![BTreeSet::from([StateId::ROOT])], next: Vec::new() };
        let mut known = BTreeMap::from([(subsets.sets[0].clone(), 0)]);
        while let Some(set) = subsets.sets.get(subsets.next.len()).cloned() {
            let row = (0..letters).map(|letter| {
                *known.entry(set.iter().flat_map(|&state| moves(state, letter)).collect()).or_insert_with_key(|new| {
                    subsets.sets.push(new.clone());
                    subsets.sets.len() - 1
                })
            });
            let row = row.collect();
            subsets.next.push(row);
        }
        subsets
    }

    /// The automaton for “a or b any number of times, c, then `k` − 1 more of a or b”, once c is read as b. It had
    /// `k` + 1 live states; now any of the last `k` b's may have been the c.
    pub fn of_general_automaton(k: u32) -> Self {
        const B: u8 = 1;
        Self::construct(2, |state, letter| {
            let stay = (state == StateId::ROOT).then_some(state);
            let go_on = (state.0 < k && (state != StateId::ROOT || letter == B)).then_some(StateId(state.0 + 1));
            stay.into_iter().chain(go_on)
        })
    }
}

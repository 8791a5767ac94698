//! The states of a trie in the order of their prefixes read backward.

use crate::StateId;
use crate::trie::Trie;
use std::ops::Range;

/// The letters in a first key. Each takes nine bits, since a prefix that has ended comes before any byte.
const KEY_LETTERS: u32 = 7;

/// Sorts by the last few letters, then sorts each tie by the places of the states that much further up, and doubles
/// the distance. Comparing whole prefixes would take quadratic time on long keywords that repeat themselves.
pub(super) fn by_reversed_prefix(trie: &Trie) -> Vec<StateId> {
    let mut keyed = vec![(0u64, StateId::ROOT); trie.state_count()];
    for state in trie.states().skip(1) {
        let last = u64::from(trie.letter(state)) + 1;
        keyed[state.index()] = (last << (9 * (KEY_LETTERS - 1)) | keyed[trie.parent(state).index()].0 >> 9, state);
    }
    let ancestor = |state| (0..KEY_LETTERS).fold(state, |state, _| trie.parent(state));
    let mut ancestors: Vec<StateId> = trie.states().map(ancestor).collect();
    // Where each state's tie starts.
    let mut places = vec![0u32; keyed.len()];
    let mut ties: Vec<Range<usize>> = Vec::from_iter(Some(0..keyed.len()));
    while !ties.is_empty() {
        for tie in std::mem::take(&mut ties) {
            keyed[tie.clone()].sort_unstable_by_key(|&(key, _)| key);
            let mut start = tie.start;
            for equal in keyed[tie].chunk_by(|one, other| one.0 == other.0) {
                equal.iter().for_each(|(_, state)| places[state.index()] = start as u32);
                ties.extend((equal.len() > 1).then_some(start..start + equal.len()));
                start += equal.len();
            }
        }
        for place in ties.iter().cloned().flatten() {
            keyed[place].0 = places[ancestors[keyed[place].1.index()].index()].into();
        }
        // An ancestor has a lower number, so it still has its old distance.
        (0..ancestors.len()).rev().for_each(|state| ancestors[state] = ancestors[ancestors[state].index()]);
    }
    keyed.into_iter().map(|(_, state)| state).collect()
}

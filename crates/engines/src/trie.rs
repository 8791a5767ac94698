//! The goto function: keywords as paths from a root.

use crate::{KeywordId, Observer, StateId};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::Range;

/// Past so many states, the spare room in a trie's lists is worth giving back.
const MANY_STATES: usize = 4096;

/// What an edge is labelled with: a byte, some bits of one, or a whole segment.
pub trait Letter: Copy + Ord + Hash + Default {}
impl<T: Copy + Ord + Hash + Default> Letter for T {}

/// What happens while keywords enter a trie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrieEvent {
    /// The keyword's next letter already has an edge, to this state.
    Followed {
        /// The keyword that is entering.
        keyword: KeywordId,
        /// Where the edge leads.
        state: StateId,
    },
    /// The keyword's next letter needed this new state.
    Created {
        /// The keyword that is entering.
        keyword: KeywordId,
        /// The new state.
        state: StateId,
    },
    /// The keyword ends at this state.
    Marked {
        /// The keyword that is entering.
        keyword: KeywordId,
        /// The state of its last letter.
        state: StateId,
    },
}

/// A trie whose states are numbered in order of creation, keyword by keyword.
#[derive(Clone, Debug)]
pub struct Trie<L = u8> {
    parents: Vec<StateId>,
    letters: Vec<L>,
    depths: Vec<u32>,
    edge_starts: Vec<u32>,
    edge_letters: Vec<L>,
    edge_targets: Vec<StateId>,
    own_starts: Vec<u32>,
    own: Vec<KeywordId>,
}

impl<L: Letter> Trie<L> {
    /// Enters each keyword's letters, in the order given.
    pub fn build(
        keywords: impl IntoIterator<Item = (KeywordId, impl IntoIterator<Item = L>)>,
        observer: &mut impl Observer<TrieEvent>,
    ) -> Self {
        let mut parents = list_from(StateId::ROOT);
        let mut letters = list_from(L::default());
        let mut depths = list_from(0);
        // Most states have one child, so only later children pay for a hash lookup.
        let mut first_children = list_from(StateId::ROOT);
        let mut later_children: FxHashMap<(StateId, L), StateId> = FxHashMap::default();
        let mut ends = Vec::new();
        for (keyword, spelling) in keywords {
            let mut state = StateId::ROOT;
            for letter in spelling {
                let parent = state;
                let fresh = StateId::at(parents.len());
                state = match first_children[parent.index()] {
                    StateId::ROOT => {
                        first_children[parent.index()] = fresh;
                        fresh
                    }
                    first if letters[first.index()] == letter => first,
                    _ => *later_children.entry((parent, letter)).or_insert(fresh),
                };
                if state == fresh {
                    parents.push(parent);
                    letters.push(letter);
                    depths.push(depths[parent.index()] + 1);
                    first_children.push(StateId::ROOT);
                    observer.see(|| TrieEvent::Created { keyword, state });
                } else {
                    observer.see(|| TrieEvent::Followed { keyword, state });
                }
            }
            ends.push((state, keyword));
            observer.see(|| TrieEvent::Marked { keyword, state });
        }

        let states = parents.len();
        drop((first_children, later_children));
        if states > MANY_STATES {
            parents.shrink_to_fit();
            letters.shrink_to_fit();
            depths.shrink_to_fit();
        }
        let (edge_starts, mut edge_targets) =
            bucket(states, (1..states).map(|child| (parents[child], StateId::at(child))));
        for bounds in edge_starts.windows(2).filter(|bounds| bounds[1] - bounds[0] > 1) {
            edge_targets[bounds[0] as usize..bounds[1] as usize].sort_unstable_by_key(|child| letters[child.index()]);
        }
        let edge_letters = edge_targets.iter().map(|child| letters[child.index()]).collect();
        let (own_starts, own) = bucket(states, ends.iter().copied());
        Self { parents, letters, depths, edge_starts, edge_letters, edge_targets, own_starts, own }
    }

    /// The number of states, the root included.
    pub fn state_count(&self) -> usize {
        self.parents.len()
    }

    /// Every state, ascending.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<L> {
        (0..self.state_count()).map(StateId::at)
    }

    /// Where the edge for `letter` leads, if there is one.
    #[inline]
    pub fn goto(&self, state: StateId, letter: L) -> Option<StateId> {
        let edges = self.edge_range(state);
        let letters = &self.edge_letters[edges.clone()];
        let offset = match letters {
            [only] => (*only == letter).then_some(0),
            _ => letters.binary_search(&letter).ok(),
        };
        offset.map(|offset| self.edge_targets[edges.start + offset])
    }

    /// A state's children, in order of their letters.
    #[inline]
    pub fn children(&self, state: StateId) -> &[StateId] {
        &self.edge_targets[self.edge_range(state)]
    }

    /// A state's edges, in order of their letters.
    pub fn edges(&self, state: StateId) -> impl ExactSizeIterator<Item = (L, StateId)> + '_ {
        self.edge_range(state).map(|edge| (self.edge_letters[edge], self.edge_targets[edge]))
    }

    /// The state one letter shorter; the root for the root.
    #[inline]
    pub fn parent(&self, state: StateId) -> StateId {
        self.parents[state.index()]
    }

    /// The letter on the edge into a state.
    #[inline]
    pub fn letter(&self, state: StateId) -> L {
        self.letters[state.index()]
    }

    /// The length of the prefix that a state stands for.
    #[inline]
    pub fn depth(&self, state: StateId) -> usize {
        self.depths[state.index()] as usize
    }

    /// The prefix that a state stands for.
    pub fn prefix(&self, mut state: StateId) -> Vec<L> {
        let mut prefix = Vec::with_capacity(self.depth(state));
        while state != StateId::ROOT {
            prefix.push(self.letter(state));
            state = self.parent(state);
        }
        prefix.reverse();
        prefix
    }

    /// The keywords that are exactly this state's prefix. There are several when they differ only in letter case.
    #[inline]
    pub fn own_outputs(&self, state: StateId) -> &[KeywordId] {
        &self.own[self.own_starts[state.index()] as usize..self.own_starts[state.index() + 1] as usize]
    }

    /// What its tables take in this process.
    pub(crate) fn bytes(&self) -> usize {
        let numbers = [&self.depths, &self.edge_starts, &self.own_starts].map(|list| size_of_val(&list[..]));
        let states = size_of_val(&self.parents[..]) + size_of_val(&self.edge_targets[..]);
        let letters = size_of_val(&self.letters[..]) + size_of_val(&self.edge_letters[..]);
        numbers.iter().sum::<usize>() + states + letters + size_of_val(&self.own[..])
    }

    #[inline]
    fn edge_range(&self, state: StateId) -> Range<usize> {
        self.edge_starts[state.index()] as usize..self.edge_starts[state.index() + 1] as usize
    }
}

/// A list with room for a small trie, of which some designs build thousands.
fn list_from<T>(first: T) -> Vec<T> {
    let mut list = Vec::with_capacity(32);
    list.push(first);
    list
}

/// Groups items by state, keeping their order: each state's first index and one past the last, and the items.
fn bucket<T: Copy + Default>(states: usize, items: impl Iterator<Item = (StateId, T)> + Clone) -> (Vec<u32>, Vec<T>) {
    let mut starts = vec![0u32; states + 2];
    for (state, _) in items.clone() {
        starts[state.index() + 2] += 1;
    }
    for index in 2..starts.len() {
        starts[index] += starts[index - 1];
    }
    let mut grouped = vec![T::default(); starts[states + 1] as usize];
    for (state, item) in items {
        grouped[starts[state.index() + 1] as usize] = item;
        starts[state.index() + 1] += 1;
    }
    starts.pop();
    (starts, grouped)
}

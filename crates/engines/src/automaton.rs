//! A trie with failure and output links.

use crate::observer::Wrapped;
use crate::trie::{Letter, Trie, TrieEvent};
use crate::{KeywordId, Observer, StateId};
use rustc_hash::FxHashMap;
use std::iter::successors;
use std::ops::{Deref, Range};

/// The most edges of the root that building looks up by bisection.
const MOST_SEARCHED: usize = 64;

/// What happens while an automaton is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildEvent {
    /// A keyword is entering the trie.
    Trie(TrieEvent),
    /// `state` leaves the queue.
    Dequeued {
        /// The state whose link is sought next.
        state: StateId,
    },
    /// `candidate` has no edge for the last letter of `state`, so a shorter suffix must do.
    Rejected {
        /// The state whose link is sought.
        state: StateId,
        /// The suffix that was tried.
        candidate: StateId,
    },
    /// The failure link of `state` is set.
    Linked {
        /// The state that gets the link.
        state: StateId,
        /// Where the link leads.
        failure: StateId,
    },
    /// `state` inherits the outputs of `from`.
    Inherited {
        /// The state that gets an output link.
        state: StateId,
        /// The nearest state along its failure links that has a keyword.
        from: StateId,
    },
}

/// A trie with its states numbered breadth first, by their turns in the queue. A search for a failure link reads mostly
/// shallow states, which then lie together and stay in the cache.
struct Queue<L> {
    states: Vec<StateId>,
    /// The letter on the edge into each.
    letters: Vec<L>,
    /// The turn of each one's first child, and then the number of turns.
    first_children: Vec<u32>,
    /// Each one itself if it has a keyword, and otherwise its output link, once that is set.
    holders: Vec<StateId>,
    /// Most searches end at the root, which may have very many edges. It is empty if they are few.
    root_edges: FxHashMap<L, usize>,
}

impl<L: Letter> Queue<L> {
    fn new(trie: &Trie<L>) -> Self {
        // The queue jumps about the trie. Most states have the next as their only child, and one read then tells all.
        let brief = |state: StateId| {
            let is_followed = trie.children(state) == [StateId(state.0 + 1)];
            (is_followed.then(|| trie.letter(StateId(state.0 + 1))), !trie.own_outputs(state).is_empty())
        };
        let briefs: Vec<(Option<L>, bool)> = trie.states().map(brief).collect();
        let count = briefs.len();
        let (mut states, mut letters) = (vec![StateId::ROOT; count], vec![L::default(); count]);
        let (mut first_children, mut holders) = (vec![count as u32; count + 1], vec![StateId::ROOT; count]);
        let mut queued = 1;
        for turn in 0..count {
            let state = states[turn];
            let (only_letter, has_keyword) = briefs[state.index()];
            first_children[turn] = queued as u32;
            holders[turn] = if has_keyword { state } else { StateId::ROOT };
            let mut push = |edge: (L, StateId)| {
                (letters[queued], states[queued]) = edge;
                queued += 1;
            };
            match only_letter {
                Some(letter) => push((letter, StateId(state.0 + 1))),
                None => trie.edges(state).for_each(push),
            }
        }
        let bushy = Some(1..first_children[1] as usize).filter(|children| children.len() > MOST_SEARCHED);
        let root_edges = bushy.into_iter().flatten().map(|child| (letters[child], child)).collect();
        Self { states, letters, first_children, holders, root_edges }
    }

    #[inline]
    fn children(&self, turn: usize) -> Range<usize> {
        self.first_children[turn] as usize..self.first_children[turn + 1] as usize
    }

    #[inline]
    fn goto(&self, turn: usize, letter: L) -> Option<usize> {
        let children = self.children(turn);
        match &self.letters[children.clone()] {
            [only] => (*only == letter).then_some(children.start),
            _ if turn == 0 && !self.root_edges.is_empty() => self.root_edges.get(&letter).copied(),
            letters => letters.binary_search(&letter).ok().map(|offset| children.start + offset),
        }
    }
}

/// The Aho-Corasick automaton. It dereferences to its [`Trie`].
#[derive(Clone, Debug)]
pub struct Automaton<L = u8> {
    trie: Trie<L>,
    failures: Vec<StateId>,
    output_links: Vec<StateId>,
    breadth_first: Vec<StateId>,
}

impl<L> Deref for Automaton<L> {
    type Target = Trie<L>;

    fn deref(&self) -> &Trie<L> {
        &self.trie
    }
}

impl<L: Letter> Automaton<L> {
    /// Builds the trie, then sets the links breadth first.
    pub fn build(
        keywords: impl IntoIterator<Item = (KeywordId, impl IntoIterator<Item = L>)>,
        observer: &mut impl Observer<BuildEvent>,
    ) -> Self {
        let trie = Trie::build(keywords, &mut Wrapped(observer, BuildEvent::Trie));
        let mut queue = Queue::new(&trie);
        let mut failures = vec![StateId::ROOT; trie.state_count()];
        let mut output_links = failures.clone();
        let mut failure_turns = vec![0_u32; trie.state_count()];
        for parent in 0..trie.state_count() {
            for turn in queue.children(parent) {
                let state = queue.states[turn];
                observer.see(|| BuildEvent::Dequeued { state });
                let (mut suffix, mut found) = (parent, 0);
                while suffix != 0 {
                    suffix = failure_turns[suffix] as usize;
                    if let Some(extended) = queue.goto(suffix, queue.letters[turn]) {
                        found = extended;
                        break;
                    }
                    observer.see(|| BuildEvent::Rejected { state, candidate: queue.states[suffix] });
                }
                let failure = queue.states[found];
                failure_turns[turn] = found as u32;
                failures[state.index()] = failure;
                observer.see(|| BuildEvent::Linked { state, failure });

                let from = queue.holders[found];
                if from != StateId::ROOT {
                    output_links[state.index()] = from;
                    if queue.holders[turn] == StateId::ROOT {
                        queue.holders[turn] = from;
                    }
                    observer.see(|| BuildEvent::Inherited { state, from });
                }
            }
        }
        Self { trie, failures, output_links, breadth_first: queue.states }
    }

    /// The state of the longest proper suffix that is also a prefix of a keyword.
    #[inline]
    pub fn failure(&self, state: StateId) -> StateId {
        self.failures[state.index()]
    }

    /// The nearest state along the failure links that has an output of its own.
    #[inline]
    pub fn output_link(&self, state: StateId) -> Option<StateId> {
        Some(self.output_links[state.index()]).filter(|&link| link != StateId::ROOT)
    }

    /// Every keyword that ends at a state, longest first.
    pub fn outputs(&self, state: StateId) -> impl Iterator<Item = KeywordId> + '_ {
        successors(Some(state), |&state| self.output_link(state)).flat_map(|state| self.own_outputs(state)).copied()
    }

    /// The next-move function, worked out from the links.
    #[inline]
    pub fn next(&self, mut state: StateId, letter: L) -> StateId {
        loop {
            match self.goto(state, letter) {
                Some(next) => return next,
                None if state == StateId::ROOT => return state,
                None => state = self.failure(state),
            }
        }
    }

    /// The states by depth, the root first; a state's failure always comes before it.
    pub fn breadth_first(&self) -> &[StateId] {
        &self.breadth_first
    }

    /// What its tables take in this process.
    pub(crate) fn bytes(&self) -> usize {
        self.trie.bytes() + 3 * size_of_val(&self.failures[..])
    }

    /// Drops every output link, so that a state reports only its own keywords.
    pub(crate) fn disinherit(&mut self) {
        self.output_links.fill(StateId::ROOT);
    }
}

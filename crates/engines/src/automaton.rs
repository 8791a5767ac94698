//! A trie with failure and output links.

use crate::observer::Wrapped;
use crate::trie::{Letter, Trie, TrieEvent};
use crate::{KeywordId, Observer, StateId};
use rustc_hash::FxHashMap;
use std::iter::successors;
use std::ops::Deref;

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

/// How a state in the queue is reached, and its failure link once that is set.
#[derive(Clone, Copy)]
struct Arrival<L> {
    letter: L,
    parent_turn: u32,
    failure: StateId,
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
        let mut failures = vec![StateId::ROOT; trie.state_count()];
        let mut output_links = failures.clone();
        // The queue is filled first, with all that a state's turn needs of it. The turns then read little but shallow
        // states, which stay in the cache.
        let mut queue = Vec::with_capacity(trie.state_count());
        let mut arrivals = Vec::with_capacity(trie.state_count());
        queue.push(StateId::ROOT);
        arrivals.push(Arrival { letter: L::default(), parent_turn: 0, failure: StateId::ROOT });
        for turn in 0..trie.state_count() {
            for (letter, child) in trie.edges(queue[turn]) {
                queue.push(child);
                arrivals.push(Arrival { letter, parent_turn: turn as u32, failure: StateId::ROOT });
            }
        }
        // Most searches end at the root, which may have very many edges.
        let is_bushy = trie.children(StateId::ROOT).len() > MOST_SEARCHED;
        let root_edges: FxHashMap<L, StateId> = trie.edges(StateId::ROOT).take_while(|_| is_bushy).collect();
        let goto = |state, letter| match state {
            StateId::ROOT if is_bushy => root_edges.get(&letter).copied(),
            _ => trie.goto(state, letter),
        };
        for turn in 1..trie.state_count() {
            let state = queue[turn];
            observer.see(|| BuildEvent::Dequeued { state });
            let Arrival { letter, parent_turn, .. } = arrivals[turn];
            let mut shorter = (parent_turn > 0).then(|| arrivals[parent_turn as usize].failure);
            let mut failure = StateId::ROOT;
            while let Some(suffix) = shorter {
                if let Some(extended) = goto(suffix, letter) {
                    failure = extended;
                    break;
                }
                observer.see(|| BuildEvent::Rejected { state, candidate: suffix });
                shorter = (suffix != StateId::ROOT).then(|| failures[suffix.index()]);
            }
            arrivals[turn].failure = failure;
            failures[state.index()] = failure;
            observer.see(|| BuildEvent::Linked { state, failure });

            let from = if trie.own_outputs(failure).is_empty() { output_links[failure.index()] } else { failure };
            if from != StateId::ROOT {
                output_links[state.index()] = from;
                observer.see(|| BuildEvent::Inherited { state, from });
            }
        }
        Self { trie, failures, output_links, breadth_first: queue }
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

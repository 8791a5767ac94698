//! All that changes during a scan, and what a step tells of itself.

use super::filter::{Query, Window};
use super::nfa::Visited;
use crate::{KeywordId, StateId};
use std::collections::VecDeque;

/// The first and the last offset at which the fragment after a gap may start; `usize::MAX` if there is no last.
pub type Reach = (usize, usize);

/// A counter that is running.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Queue {
    /// Its place in the graphs' counters.
    pub counter: usize,
    /// Sorted, with room between them, and never empty.
    pub ranges: VecDeque<Reach>,
}

impl Queue {
    /// Whether the fragment may start at `offset`, which is the scan's own.
    #[inline]
    pub fn is_open(&self, offset: usize) -> bool {
        self.ranges.front().is_some_and(|&(first, _)| first <= offset)
    }
}

/// The place of a scan.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// The next byte.
    pub offset: usize,
    /// Never behind `offset` while it has anything to ask.
    pub window: Window,
    /// The states of the traversals that can go on. A graph is a trie, so no two are the same.
    pub traversals: Vec<StateId>,
    /// The graphs that switching states activated, each with the offset from which it counts.
    pub active: Vec<(usize, usize)>,
    /// Sorted by counter.
    pub queues: Vec<Queue>,
    /// The NFA's states that read a byte.
    pub nfa: Vec<u32>,
    /// Bytes that the pre-filter kept from the graphs, the counters and the NFA.
    pub skipped: usize,
    /// Every graph that was ever active, sorted. One that has been replaced is never needed again.
    pub activated: Vec<usize>,
    pub(super) begun: bool,
    pub(super) scratch: Scratch,
}

impl Cursor {
    pub(super) fn new(window: Window) -> Self {
        let (traversals, active, queues, nfa, activated, scratch) = Default::default();
        Self { offset: 0, window, traversals, active, queues, nfa, skipped: 0, begun: false, activated, scratch }
    }
}

/// Room to work in, which is empty between steps and so is not copied.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub arrivals: Vec<StateId>,
    pub ending: Vec<KeywordId>,
    pub visited: Visited,
    /// Those of counters that have stopped, which spare the next ones an allocation.
    pub ranges: Vec<VecDeque<Reach>>,
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// What happens in a step. Graphs and counters are named by their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The pre-filter is asked about its window.
    Queried(Query),
    /// So many bytes are passed over.
    Skipped(usize),
    /// A traversal starts on a graph.
    Started(usize),
    /// A traversal takes the edge into a state.
    Moved(StateId),
    /// A traversal has no edge for the byte.
    Ended(StateId),
    /// A switching state makes a graph active.
    Activated {
        /// The switching state.
        by: StateId,
        /// The graph.
        graph: usize,
        /// Whether it takes the place of the state's own graph.
        replaces: bool,
    },
    /// A fork state starts a counter.
    Forked {
        /// The fork state.
        by: StateId,
        /// The counter.
        counter: usize,
        /// The offsets at which the next fragment may start.
        reach: Reach,
    },
    /// The byte is not of the counter's class.
    Interrupted(usize),
    /// The counter's last range has passed.
    Expired(usize),
    /// A state with outputs is reached.
    Accepted(StateId),
    /// A broken engine puts a traversal that began before its graph was active into this state.
    Backdated(StateId),
}

//! The G and T graphs and their counters, as the tables that a scan reads.

use super::bytes::ByteSet;
use super::cut::Gap;
use super::tree::Look;
use crate::{KeywordId, StateId};
use std::fmt;
use std::ops::Range;

/// A place in [`Graphs::classes`].
pub type ClassId = u32;

/// What leads into a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// Nothing: it is the start of its graph.
    Start,
    /// One byte of a class.
    Byte(ClassId),
    /// A test of the place, which reads no byte.
    Look(Look),
}

/// A state. States are numbered through all graphs.
#[derive(Clone, Debug)]
pub struct State {
    /// The graph that it belongs to.
    pub graph: u32,
    /// Itself, for the start of a graph.
    pub parent: StateId,
    /// What leads into it.
    pub edge: Edge,
    /// Its stretch of `Graphs::children`: look edges up to the second number, then byte edges.
    pub(super) edges: [u32; 3],
    /// A place in [`Graphs::duties`].
    pub(super) duty: u32,
    /// A place in `Graphs::fans`, if it has many edges.
    pub(super) fan: Option<u32>,
}

/// What passing a switching state does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switch {
    /// The graph that becomes active.
    pub graph: usize,
    /// The new graph seeks all that the state's own still needs, and takes its place.
    pub replaces: bool,
}

/// What a traversal does on reaching a state.
#[derive(Clone, Debug, Default)]
pub struct Duty {
    /// The patterns that end here.
    pub outputs: Vec<KeywordId>,
    /// Places in [`Graphs::counters`].
    pub forks: Vec<usize>,
    /// The graph that it activates, if it is a switching state.
    pub switch: Option<Switch>,
}

/// `G3` or `T0`. A graph that comes after a counted gap is a T graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    /// Whether it is a T graph.
    pub is_t: bool,
    /// Its number among the graphs of its letter.
    pub number: usize,
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", if self.is_t { 'T' } else { 'G' }, self.number)
    }
}

/// When traversals start on a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// It is G0.
    Always,
    /// Once a switching state has been passed; this is the first that leads to it.
    Switch(StateId),
    /// While this counter is in range.
    Counter(usize),
}

/// A trie of strings, with their `*` removed.
#[derive(Clone, Debug)]
pub struct Graph {
    /// What the pictures call it.
    pub name: Name,
    /// When traversals start on it.
    pub trigger: Trigger,
    /// Its start comes first.
    pub states: Range<usize>,
    /// Each of its strings: the pattern, and the state in which the string ends.
    pub strings: Vec<(KeywordId, StateId)>,
}

impl Graph {
    /// Its start.
    #[inline]
    pub fn root(&self) -> StateId {
        StateId::at(self.states.start)
    }
}

/// A counted gap and the graph that follows it.
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    /// The gap that is counted.
    pub gap: Gap<ClassId>,
    /// The graph whose strings follow the gap.
    pub graph: usize,
}

impl Counter {
    /// The most ranges that its queue can hold at once, since ranges that touch are merged.
    pub fn slots(&self) -> u32 {
        self.gap.max.map_or(1, |max| max / (max - self.gap.min + 2) + 1)
    }
}

/// The edges of a state, sorted by the bytes that take them.
#[derive(Clone, Debug)]
pub(super) struct Fan {
    pub starts: Vec<u32>,
    pub targets: Vec<StateId>,
}

/// All graphs of a set of patterns.
#[derive(Clone, Debug, Default)]
pub struct Graphs {
    /// The sets of bytes that edges and gaps name.
    pub classes: Vec<ByteSet>,
    /// The states of all graphs.
    pub states: Vec<State>,
    /// G0 comes first.
    pub graphs: Vec<Graph>,
    /// One for each counted gap.
    pub counters: Vec<Counter>,
    /// The first is empty, and is that of most states.
    pub duties: Vec<Duty>,
    /// Switching states that activate a graph beside others, where a combined one was past the budget.
    pub uncombined: usize,
    pub(super) children: Vec<StateId>,
    pub(super) fans: Vec<Fan>,
}

impl Graphs {
    /// A class by its place.
    #[inline]
    pub fn class(&self, class: ClassId) -> &ByteSet {
        &self.classes[class as usize]
    }

    /// The place of a state's graph.
    #[inline]
    pub fn graph_of(&self, state: StateId) -> usize {
        self.states[state.index()].graph as usize
    }

    /// What happens in a state, if anything does.
    #[inline]
    pub fn duty(&self, state: StateId) -> Option<&Duty> {
        let duty = self.states[state.index()].duty as usize;
        (duty > 0).then(|| &self.duties[duty])
    }

    /// The states that a state's edges lead to.
    pub fn children(&self, state: StateId) -> &[StateId] {
        let [first, _, end] = self.states[state.index()].edges;
        &self.children[first as usize..end as usize]
    }

    /// The states from a graph's start, which is left out, to this one.
    pub fn path(&self, state: StateId) -> Vec<StateId> {
        let upward = std::iter::successors(Some(state), |state| Some(self.states[state.index()].parent));
        let mut path: Vec<StateId> =
            upward.take_while(|state| self.states[state.index()].edge != Edge::Start).collect();
        path.reverse();
        path
    }

    /// The bytes that a traversal has read when it stands in a state.
    pub fn bytes_to(&self, state: StateId) -> usize {
        self.path(state).iter().filter(|state| matches!(self.states[state.index()].edge, Edge::Byte(_))).count()
    }

    #[inline]
    pub(super) fn reads_on(&self, state: StateId) -> bool {
        let [_, first, end] = self.states[state.index()].edges;
        first < end
    }

    /// The states that a look edge leads to from `state`, before the byte at `offset`.
    #[inline]
    pub(super) fn looks(&self, state: StateId, text: &[u8], offset: usize, mut reach: impl FnMut(StateId)) {
        let [first, end, _] = self.states[state.index()].edges;
        for &child in &self.children[first as usize..end as usize] {
            if matches!(self.states[child.index()].edge, Edge::Look(look) if look.holds(text, offset)) {
                reach(child);
            }
        }
    }

    /// The goto function. Classes may overlap, so a byte can take several edges.
    #[inline]
    pub(super) fn goto(&self, state: StateId, byte: u8, mut reach: impl FnMut(StateId)) {
        let State { edges: [_, first, end], fan, .. } = self.states[state.index()];
        if let Some(fan) = fan {
            let Fan { starts, targets } = &self.fans[fan as usize];
            let byte = usize::from(byte);
            return targets[starts[byte] as usize..starts[byte + 1] as usize].iter().copied().for_each(reach);
        }
        for &child in &self.children[first as usize..end as usize] {
            if matches!(self.states[child.index()].edge, Edge::Byte(class) if self.class(class).has(byte)) {
                reach(child);
            }
        }
    }
}

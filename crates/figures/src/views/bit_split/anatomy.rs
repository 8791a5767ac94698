//! How a machine came about, from its constructor's events, and the machine as a graph.

use super::binary;
use crate::graph::{Graph, Link, Node, Tree};
use crate::palette::Role;
use acscope_engines::StateId;
use acscope_engines::bit_split::{BuildEvent, Group, Machine, Slice};
use std::iter::successors;
use std::rc::Rc;

/// What the constructor knew of one state.
#[derive(Clone, Default)]
pub struct Origin {
    pub parent: StateId,
    pub letter: u8,
    pub failure: StateId,
    pub children: Vec<StateId>,
    /// The trie's states that project onto it, ascending.
    pub merged: Vec<StateId>,
    /// The events up to and including the one that completes it.
    pub completed: usize,
}

pub struct Anatomy {
    pub slice: Slice,
    pub events: Vec<BuildEvent>,
    pub origins: Vec<Origin>,
    /// For each state of the trie, the state that it projects onto.
    pub images: Vec<StateId>,
}

impl Anatomy {
    /// Runs the constructor of each of a group's machines again, with an observer.
    pub fn of(group: &Group) -> Rc<[Self]> {
        group.machines().iter().map(|machine| Self::new(group, machine.slice())).collect()
    }

    fn new(group: &Group, slice: Slice) -> Self {
        let trie = group.trie();
        let mut events = Vec::new();
        let machine = Machine::build(trie, group.ends(), slice, &mut events);
        let mut origins = vec![Origin::default(); machine.state_count()];
        let mut images = vec![StateId::ROOT];
        origins[0].merged.push(StateId::ROOT);
        for (count, &event) in (1..).zip(&events) {
            match event {
                BuildEvent::Created { ordinary, state } | BuildEvent::Merged { ordinary, state } => {
                    let parent = images[trie.parent(ordinary).index()];
                    let origin = &mut origins[state.index()];
                    origin.parent = parent;
                    origin.letter = slice.of(trie.letter(ordinary));
                    origin.merged.push(ordinary);
                    images.push(state);
                }
                BuildEvent::Completed { state, failure } => {
                    origins[state.index()].failure = failure;
                    origins[state.index()].completed = count;
                }
            }
        }
        for state in machine.states() {
            let targets = (0..slice.letters()).map(|letter| machine.next(state, letter as u8));
            let children = targets.filter(|&to| to != StateId::ROOT && machine.depth(to) > machine.depth(state));
            origins[state.index()].children = children.collect();
        }
        Self { slice, events, origins, images }
    }

    pub fn origin(&self, state: StateId) -> &Origin {
        &self.origins[state.index()]
    }

    /// A state and those that it fails to, down to the root.
    pub fn suffixes(&self, state: StateId) -> impl Iterator<Item = StateId> + '_ {
        successors(Some(state), |&state| (state != StateId::ROOT).then(|| self.origin(state).failure))
    }

    /// The end of the bits that lead to a state.
    pub fn spelling(&self, state: StateId) -> String {
        let path = successors(Some(state), |&state| Some(self.origin(state).parent));
        let mut path = path.take_while(|&state| state != StateId::ROOT);
        let last = path.by_ref().take(16 / usize::from(self.slice.bits));
        let mut letters: Vec<String> = last.map(|state| binary(self.slice, self.origin(state).letter)).collect();
        letters.extend(path.next().map(|_| "…".into()));
        letters.reverse();
        if letters.is_empty() { "ε".into() } else { letters.join(if self.slice.bits == 1 { "" } else { " " }) }
    }
}

impl Tree for Anatomy {
    fn state_count(&self) -> usize {
        self.origins.len()
    }

    fn parent(&self, state: StateId) -> StateId {
        self.origin(state).parent
    }

    fn children(&self, state: StateId) -> &[StateId] {
        &self.origin(state).children
    }
}

/// A machine as far as it is built.
pub struct MachineGraph<'a> {
    pub anatomy: &'a Anatomy,
    pub node: &'a dyn Fn(StateId) -> Node,
    pub built: usize,
    /// Whether a state's failure link is drawn.
    pub linked: &'a dyn Fn(StateId) -> bool,
}

impl Graph for MachineGraph<'_> {
    fn tree(&self) -> &dyn Tree {
        self.anatomy
    }

    fn node(&self, state: StateId) -> Node {
        (self.node)(state)
    }

    fn edge_label(&self, state: StateId) -> String {
        binary(self.anatomy.slice, self.anatomy.origin(state).letter)
    }

    fn links(&self, state: StateId) -> Vec<Link> {
        let to = self.anatomy.origin(state).failure;
        let link = || Link { to, style: Role::Failure.outline(), label: String::new() };
        Vec::from_iter((to != StateId::ROOT && (self.linked)(state)).then(link))
    }

    fn built(&self) -> usize {
        self.built
    }
}

//! A plain Thompson NFA, for patterns that are regular and do not fit the graphs.

use super::bytes::ByteSet;
use super::graphs::ClassId;
use super::tree::{Look, Tree};
use crate::KeywordId;

/// The most states in the NFA of one pattern.
pub const MOST_NFA_STATES: u64 = 100_000;

/// A state, with the numbers of those that follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Reads a byte of the class.
    Byte(ClassId, u32),
    /// Goes on if the test of the place holds.
    Look(Look, u32),
    /// Goes both ways.
    Split(u32, u32),
    /// The pattern ends.
    Accept(KeywordId),
}

/// One pattern's part of the NFA.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The pattern that it is for.
    pub pattern: KeywordId,
    /// Its states.
    pub states: std::ops::Range<u32>,
    /// Its first node.
    pub start: u32,
    /// The bytes that can start a match.
    pub first_bytes: ByteSet,
    /// It can match without reading a byte.
    pub eager: bool,
}

/// The NFAs of some patterns, in one table.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// The states of all patterns.
    pub nodes: Vec<Node>,
    /// Where each pattern starts.
    pub entries: Vec<Entry>,
    /// The bytes that can start a match of any.
    pub first_bytes: ByteSet,
    /// Whether any can match without reading a byte.
    pub eager: bool,
}

/// The states that one closure has visited. It is empty between closures.
#[derive(Debug, Default)]
pub(super) struct Visited {
    flags: Vec<bool>,
    states: Vec<u32>,
}

impl Nfa {
    pub(super) fn add(&mut self, pattern: KeywordId, tree: &Tree, class: &mut dyn FnMut(ByteSet) -> ClassId) {
        let accept = self.push(Node::Accept(pattern));
        let start = self.compile(tree, accept, class);
        let (first_bytes, eager) = first_bytes(tree);
        self.entries.push(Entry { pattern, states: accept..self.nodes.len() as u32, start, first_bytes, eager });
        self.first_bytes = self.first_bytes.union(first_bytes);
        self.eager |= eager;
    }

    fn push(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The state from which `tree` leads to `next`.
    fn compile(&mut self, tree: &Tree, next: u32, class: &mut dyn FnMut(ByteSet) -> ClassId) -> u32 {
        match tree {
            Tree::Byte(bytes) => self.push(Node::Byte(class(*bytes), next)),
            Tree::Look(look) => self.push(Node::Look(*look, next)),
            Tree::Sequence(parts) => parts.iter().rev().fold(next, |next, part| self.compile(part, next, class)),
            Tree::Either(parts) => {
                let starts: Vec<u32> = parts.iter().map(|part| self.compile(part, next, class)).collect();
                starts.into_iter().reduce(|one, other| self.push(Node::Split(one, other))).unwrap_or(next)
            }
            Tree::Repeat { inner, min, max } => {
                let optional = match max {
                    Some(max) => (*min..*max).fold(next, |later, _| {
                        let once = self.compile(inner, later, class);
                        self.push(Node::Split(once, next))
                    }),
                    None => {
                        let again = self.push(Node::Split(next, next));
                        self.nodes[again as usize] = Node::Split(self.compile(inner, again, class), next);
                        again
                    }
                };
                (0..*min).fold(optional, |next, _| self.compile(inner, next, class))
            }
        }
    }

    /// Replaces `states` with the states that read a byte and that they lead to before the byte at `offset`.
    pub(super) fn close(
        &self,
        states: &mut Vec<u32>,
        visited: &mut Visited,
        (text, offset): (&[u8], usize),
        mut accept: impl FnMut(KeywordId),
    ) {
        visited.flags.resize(self.nodes.len(), false);
        while let Some(state) = states.pop() {
            if std::mem::replace(&mut visited.flags[state as usize], true) {
                continue;
            }
            visited.states.push(state);
            match self.nodes[state as usize] {
                Node::Look(look, next) if look.holds(text, offset) => states.push(next),
                Node::Split(one, other) => states.extend([one, other]),
                Node::Accept(pattern) => accept(pattern),
                _ => {}
            }
        }
        for state in visited.states.drain(..) {
            visited.flags[state as usize] = false;
            if let Node::Byte(..) = self.nodes[state as usize] {
                states.push(state);
            }
        }
    }
}

/// The bytes that can start a match, and whether one can be empty.
fn first_bytes(tree: &Tree) -> (ByteSet, bool) {
    match tree {
        Tree::Byte(class) => (*class, false),
        Tree::Look(_) => (ByteSet::default(), true),
        Tree::Sequence(parts) => parts.iter().fold((ByteSet::default(), true), |(bytes, empty), part| {
            let (more, also_empty) = if empty { first_bytes(part) } else { Default::default() };
            (bytes.union(more), also_empty)
        }),
        Tree::Either(parts) => {
            parts.iter().map(first_bytes).fold(Default::default(), |all, one| (all.0.union(one.0), all.1 || one.1))
        }
        Tree::Repeat { inner, min, .. } => {
            let (bytes, empty) = first_bytes(inner);
            (bytes, empty || *min == 0)
        }
    }
}

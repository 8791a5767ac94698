//! How a DFA and the graphs grow with a pattern's bound j.

use super::Regex;
use super::dfa::{self, DfaSize};
use super::tree::Tree;

/// The thesis's six cases: a pattern with `j` for its bound, and how its DFA grows.
pub const CASES: [(&str, &str); 6] = [
    ("^ABCD", "constant"),
    ("^AB.*CD", "constant"),
    ("^AB.{0,j}CD", "linear"),
    ("^AB.{j}CD", "linear"),
    ("^A+[A-Z]{j}D", "quadratic"),
    (".*AB.{j}CD", "exponential"),
];

/// One pattern's size in both forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    /// Its DFA, where one could be counted.
    pub dfa: Option<DfaSize>,
    /// In the graphs, or in the NFA if it does not fit them.
    pub states: usize,
    /// The counters that its graphs need.
    pub counters: usize,
    /// The ranges that the counters' queues have room for.
    pub slots: usize,
}

impl Sizes {
    /// Builds the pattern both ways. None if it is too large for this design.
    pub fn of(tree: &Tree) -> Option<Self> {
        Self::without_dfa(tree)
            .map(|sizes| Self { dfa: dfa::size(std::slice::from_ref(tree), dfa::MOST_DFA_STATES), ..sizes })
    }

    /// The same, where a smaller DFA has passed the cap already.
    pub fn without_dfa(tree: &Tree) -> Option<Self> {
        let (graphs, nfa) = Regex::tables_of(tree)?;
        Some(Self {
            dfa: None,
            states: if nfa.entries.is_empty() { graphs.states.len() } else { nfa.nodes.len() },
            counters: graphs.counters.len(),
            slots: graphs.counters.iter().map(|counter| counter.slots() as usize).sum(),
        })
    }
}

/// One of [`CASES`] at some j. Its dot is any byte.
pub fn case(pattern: &str, j: u32) -> Tree {
    let source = format!("/{}/s", pattern.replace('j', &j.to_string()));
    super::pcre::parse(source.as_bytes(), false).expect("the cases are PCRE").tree
}

/// The largest bound of a pattern's repeats, if one is past 1.
pub fn largest_bound(tree: &Tree) -> Option<u32> {
    match tree {
        Tree::Byte(_) | Tree::Look(_) => None,
        Tree::Sequence(parts) | Tree::Either(parts) => parts.iter().filter_map(largest_bound).max(),
        Tree::Repeat { inner, min, max } => {
            Some(max.unwrap_or(*min)).filter(|&bound| bound > 1).max(largest_bound(inner))
        }
    }
}

/// The pattern with `j` wherever a repeat's largest bound is `bound`.
pub fn with_bound(tree: &Tree, bound: u32, j: u32) -> Tree {
    let each = |parts: &[Tree]| parts.iter().map(|part| with_bound(part, bound, j)).collect();
    match tree {
        Tree::Byte(_) | Tree::Look(_) => tree.clone(),
        Tree::Sequence(parts) => Tree::Sequence(each(parts)),
        Tree::Either(parts) => Tree::Either(each(parts)),
        &Tree::Repeat { ref inner, min, max } => {
            let (min, max) = match max {
                _ if min == bound => (j, max.map(|_| j)),
                Some(max) if max == bound => (min.min(j), Some(j)),
                _ => (min, max),
            };
            Tree::Repeat { inner: Box::new(with_bound(inner, bound, j)), min, max }
        }
    }
}

//! The size of a real DFA for the same patterns, as regex-automata builds it. It finds no match for this design.

use super::tree::{Look, Tree};
use crate::print::grouped;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{self, Class, ClassBytes, ClassBytesRange, Hir};
use rustc_hash::FxHashSet;
use std::fmt;

/// The states at which counting stops for one pattern.
pub const MOST_DFA_STATES: usize = 10_000;
/// Counting also stops once the states' bytes times the byte classes pass this, which bounds its time.
const MOST_WORK: usize = 1 << 25;
/// The largest NFA that a DFA is built from.
const MOST_UNROLLED: u64 = 20_000;

/// The states of a DFA that is not minimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DfaSize {
    /// The states that were counted.
    pub states: usize,
    /// The columns of its table.
    pub classes: usize,
    /// Otherwise it has more states than were counted.
    pub complete: bool,
}

impl fmt::Display for DfaSize {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", if self.complete { "" } else { "over " }, grouped(self.states))
    }
}

/// The pattern as regex-automata takes it. That has no plain `$`, so the end of the text stands in.
pub fn hir(tree: &Tree) -> Hir {
    match tree {
        Tree::Byte(class) => {
            let runs = class.runs().into_iter().map(|(first, last)| ClassBytesRange::new(first, last));
            Hir::class(Class::Bytes(ClassBytes::new(runs)))
        }
        Tree::Look(look) => Hir::look(match look {
            Look::Start => hir::Look::Start,
            Look::End | Look::LastLineEnd => hir::Look::End,
            Look::LineStart => hir::Look::StartLF,
            Look::LineEnd => hir::Look::EndLF,
            Look::Boundary => hir::Look::WordAscii,
            Look::NoBoundary => hir::Look::WordAsciiNegate,
        }),
        Tree::Sequence(parts) => Hir::concat(parts.iter().map(hir).collect()),
        Tree::Either(parts) => Hir::alternation(parts.iter().map(hir).collect()),
        &Tree::Repeat { ref inner, min, max } => {
            Hir::repetition(hir::Repetition { min, max, greedy: true, sub: Box::new(hir(inner)) })
        }
    }
}

/// Counts, up to `most`, the states of one DFA that finds every end of every pattern. None if the patterns are too
/// large to try.
pub fn size(trees: &[Tree], most: usize) -> Option<DfaSize> {
    if trees.iter().map(Tree::unrolled_size).fold(0, u64::saturating_add) > MOST_UNROLLED {
        return None;
    }
    let patterns: Vec<Hir> = trees.iter().map(hir).collect();
    let compiling = thompson::Config::new().utf8(false).which_captures(WhichCaptures::None);
    let nfa = thompson::Compiler::new().configure(compiling).build_many_from_hir(&patterns).ok()?;
    let searching = DFA::config().match_kind(MatchKind::All).cache_capacity(4 * MOST_WORK);
    let dfa = DFA::builder().configure(searching).build_from_nfa(nfa).ok()?;
    let bytes: Vec<u8> = dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8()).collect();
    let mut cache = dfa.create_cache();
    let classes = bytes.len();
    let first = dfa.start_state(&mut cache, &start::Config::new().anchored(Anchored::No)).ok()?;
    let mut states = vec![first];
    let mut known = FxHashSet::from_iter([first]);
    let mut next = 0;
    while let Some(&state) = states.get(next) {
        if states.len() > most || cache.memory_usage().saturating_mul(classes) > MOST_WORK {
            return Some(DfaSize { states: most.min(states.len() - 1), classes, complete: false });
        }
        for &byte in &bytes {
            let to = dfa.next_state(&mut cache, state, byte).ok()?;
            states.extend(known.insert(to).then_some(to));
        }
        next += 1;
    }
    Some(DfaSize { states: states.len(), classes, complete: true })
}

//! What an automaton's trie and links look like. Every table's size follows from that, so no table is allocated.

use crate::{Automaton, Pattern, Plan};
use acscope_engines::automaton::Automaton as Links;
use acscope_engines::{KeywordId, StateId, Unobserved};
use rustc_hash::FxHashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

pub(crate) const BYTE_VALUES: u64 = 256;
/// `ac_bnfa` gives a state with more edges than this a full row.
pub(crate) const MOST_SPARSE_EDGES: usize = 63;

/// Counts taken from an automaton built over folded patterns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The patterns entered.
    pub patterns: u64,
    /// Their summed length.
    pub characters: u64,
    /// The summed length of those whose case is checked after a hit.
    pub exact_characters: u64,
    /// The rules that a hit can wake.
    pub rules: u64,
    /// The states, with the root.
    pub states: u64,
    /// The states at which a pattern ends, their own or a suffix's.
    pub match_states: u64,
    /// The patterns that end at each state, summed.
    pub matches: u64,
    /// The edges of the states with few, and a full row for the root and each other.
    pub sparse_entries: u64,
    /// The entries of the full table that do not lead to the root.
    pub transitions: u64,
    /// The distinct bytes of the folded patterns.
    pub alphabet: u64,
}

/// The trie and the links of patterns with their case folded. Each has its place as its id.
pub(crate) fn folded_links(patterns: &[&Pattern]) -> Links {
    let spellings = patterns.iter().map(|pattern| pattern.keyword.bytes.iter().map(u8::to_ascii_lowercase));
    Links::build((0..).map(KeywordId::at).zip(spellings), &mut Unobserved)
}

impl Shape {
    fn of(patterns: &[&Pattern]) -> Self {
        let links = folded_links(patterns);
        let length = |pattern: &&Pattern| pattern.keyword.bytes.len() as u64;
        let mut shape = Self {
            patterns: patterns.len() as u64,
            characters: patterns.iter().map(length).sum(),
            exact_characters: patterns.iter().filter(|pattern| !pattern.keyword.nocase).map(length).sum(),
            states: links.state_count() as u64,
            ..Self::default()
        };
        let mut used = [false; BYTE_VALUES as usize];
        // For each state, the patterns that end there and the bytes that lead anywhere but the root.
        let mut inherited = vec![(0u32, 0u16); links.state_count()];
        for &state in links.breadth_first() {
            let children = links.children(state);
            let (mut matches, mut moves) = inherited[links.failure(state).index()];
            matches += links.own_outputs(state).len() as u32;
            // A child that fails to the root is on a byte that led nowhere from the failure state.
            moves += children.iter().filter(|&&child| links.failure(child) == StateId::ROOT).count() as u16;
            inherited[state.index()] = (matches, moves);
            children.iter().for_each(|&child| used[usize::from(links.letter(child))] = true);

            let full_row = state == StateId::ROOT || children.len() > MOST_SPARSE_EDGES;
            shape.sparse_entries += if full_row { BYTE_VALUES } else { children.len() as u64 };
            shape.match_states += u64::from(matches > 0);
            shape.matches += u64::from(matches);
            shape.transitions += u64::from(moves);
        }
        Self { alphabet: used.iter().filter(|&&used| used).count() as u64, ..shape }
    }
}

/// The shapes measured so far, by their patterns. Plans that differ in a few rules share most of theirs.
#[derive(Clone, Debug, Default)]
pub struct ShapeCache {
    shapes: FxHashMap<u64, Shape>,
    built_characters: u64,
}

impl ShapeCache {
    /// An automaton's shape. It is built unless one with the same patterns has been.
    pub fn measure(&mut self, plan: &Plan, automaton: &Automaton) -> Shape {
        let patterns = plan.patterns(automaton);
        let shape = self.shapes.entry(fingerprint(&patterns)).or_insert_with(|| {
            let shape = Shape::of(&patterns);
            self.built_characters += shape.characters;
            shape
        });
        Shape { rules: (automaton.rules.len() + automaton.own_patterns.len()) as u64, ..*shape }
    }

    /// The summed length of the patterns that were really entered, as a measure of the work done.
    pub fn built_characters(&self) -> u64 {
        self.built_characters
    }
}

pub(crate) fn fingerprint(patterns: &[&Pattern]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(patterns)
}

//! What one rule adds to the automata that it joins, with all other rules in place.
//!
//! Each automaton is built once. What would go with a pattern is then counted on its trie and its failure tree, which
//! gives the same as building it again without that pattern.

use crate::shape::{BYTE_VALUES, MOST_SPARSE_EDGES, folded_links};
use crate::{Difference, Figures, Pattern, Report, Shape};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton as Links;
use rustc_hash::FxHashMap;

/// What a rule's automata would lose without it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marginal {
    /// Places in [`crate::Plan::automata`].
    pub automata: Vec<usize>,
    /// Those automata together, without the rule and with it.
    pub figures: Difference,
}

/// What is counted at one state.
#[derive(Clone, Copy, Default)]
struct Counts {
    parent: StateId,
    /// The patterns that pass it or end there.
    users: u32,
    /// The patterns that end there, or at a state that it fails to.
    matches: u32,
    /// The states of its failure subtree, and those of them that have one match.
    below: u32,
    single_below: u32,
}

struct StateCounts {
    links: Links,
    counts: Vec<Counts>,
    /// The edges on each byte.
    edges: [u32; BYTE_VALUES as usize],
    /// The state at which each pattern ends.
    ends: Vec<StateId>,
}

impl StateCounts {
    fn new(patterns: &[&Pattern]) -> Self {
        let links = folded_links(patterns);
        let mut counts = vec![Counts::default(); links.state_count()];
        let mut ends = vec![StateId::ROOT; patterns.len()];
        let mut edges = [0; BYTE_VALUES as usize];
        for &state in links.breadth_first() {
            let own = links.own_outputs(state);
            own.iter().for_each(|pattern| ends[pattern.index()] = state);
            let matches = counts[links.failure(state).index()].matches + own.len() as u32;
            let parent = counts[state.index()].parent;
            counts[state.index()] =
                Counts { parent, users: own.len() as u32, matches, below: 1, single_below: (matches == 1).into() };
            for &child in links.children(state) {
                counts[child.index()].parent = state;
                edges[usize::from(links.letter(child))] += 1;
            }
        }
        for &state in links.breadth_first().iter().rev().filter(|&&state| state != StateId::ROOT) {
            let own = counts[state.index()];
            counts[own.parent.index()].users += own.users;
            let failure = &mut counts[links.failure(state).index()];
            failure.below += own.below;
            failure.single_below += own.single_below;
        }
        Self { links, counts, edges, ends }
    }

    /// Takes the pattern at this place out of a shape.
    fn remove(&self, place: usize, pattern: &Pattern, shape: &mut Shape) {
        let (end, length) = (self.ends[place], pattern.keyword.bytes.len() as u64);
        let own = self.counts[end.index()];
        shape.patterns -= 1;
        shape.characters -= length;
        shape.exact_characters -= if pattern.keyword.nocase { 0 } else { length };
        shape.matches -= u64::from(own.below);
        shape.match_states -= if own.matches == 1 { own.single_below.into() } else { 0 };
        let mut edges = self.edges;
        let mut state = end;
        while state != StateId::ROOT && self.counts[state.index()].users == 1 {
            let Counts { parent, matches, .. } = self.counts[state.index()];
            let others = matches - u32::from(state == end);
            shape.states -= 1;
            shape.matches -= u64::from(others);
            shape.match_states -= u64::from(others > 0);
            shape.sparse_entries -= match self.links.children(parent).len() {
                _ if parent == StateId::ROOT => 0,
                ..=MOST_SPARSE_EDGES => 1,
                siblings if siblings == MOST_SPARSE_EDGES + 1 => BYTE_VALUES - MOST_SPARSE_EDGES as u64,
                _ => 0,
            };
            let letter = &mut edges[usize::from(self.links.letter(state))];
            *letter -= 1;
            shape.alphabet -= u64::from(*letter == 0);
            state = parent;
        }
    }
}

impl Report {
    /// The marginal of each of these places in [`crate::Plan::rules`]. The groups are taken as they stand, though a rule may
    /// also be why they are cut as they are. `progress` is told the share that is done.
    pub fn marginals(&self, rules: &[usize], progress: &mut dyn FnMut(f32)) -> Vec<Marginal> {
        let (plan, method) = (&self.plan, self.plan.config.method());
        let wanted: FxHashMap<u32, usize> =
            rules.iter().enumerate().map(|(index, &rule)| (rule as u32, index)).collect();
        let mut marginals = vec![Marginal::default(); rules.len()];
        for (number, (automaton, whole)) in plan.automata.iter().zip(&self.shapes).enumerate() {
            let members: Vec<(u32, usize)> =
                automaton.rules.iter().filter_map(|rule| Some((*rule, *wanted.get(rule)?))).collect();
            if members.is_empty() {
                continue;
            }
            progress(number as f32 / plan.automata.len() as f32);
            let patterns = plan.patterns(automaton);
            let counts = StateCounts::new(&patterns);
            let mut entries: FxHashMap<&Pattern, (usize, usize)> =
                (0..).zip(&patterns).map(|(place, &one)| (one, (place, 0))).collect();
            for pattern in automaton
                .own_patterns
                .iter()
                .chain(automaton.rules.iter().flat_map(|&rule| &plan.rules[rule as usize].patterns))
            {
                entries.entry(pattern).and_modify(|(_, sharers)| *sharers += 1);
            }
            for (rule, index) in members {
                let mut without = Shape { rules: whole.rules - 1, ..*whole };
                for pattern in &plan.rules[rule as usize].patterns {
                    let (place, sharers) = entries[pattern];
                    if sharers == 1 || !plan.config.is_suricata() {
                        counts.remove(place, pattern, &mut without);
                    }
                }
                let Marginal { automata, figures } = &mut marginals[index];
                automata.push(number);
                let rest = if without.rules == 0 { Figures::default() } else { method.figures(&without) };
                figures.before = [figures.before, rest].into_iter().sum();
                figures.after = [figures.after, method.figures(whole)].into_iter().sum();
            }
        }
        marginals
    }
}

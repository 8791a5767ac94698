//! Counting matches without visiting them.
//!
//! The failure links form a tree, and a keyword ends wherever the scan enters its state or one below it in that tree.
//! So count the visits to each state, and add them up the tree once at the end.

use crate::automaton::Automaton;
use crate::next_move::NextMove;
use crate::{Keywords, StateId, Unobserved};

/// Turns the visits to each state into the visits to its subtree of the failure tree.
pub fn sum_up_failure_tree(automaton: &Automaton, visits: &mut [u64]) {
    for &state in automaton.breadth_first()[1..].iter().rev() {
        visits[automaton.failure(state).index()] += visits[state.index()];
    }
}

#[derive(Debug)]
struct Tally {
    automaton: Automaton,
    table: NextMove,
    folds: bool,
    state: StateId,
    visits: Vec<u64>,
}

/// Counts each keyword's matches in time that grows with the text and the keywords, and not with the matches.
#[derive(Debug)]
pub struct Counter {
    keywords: usize,
    /// A case check would visit each hit, so case-sensitive and `nocase` keywords get an automaton each.
    tallies: Vec<Tally>,
}

impl Counter {
    /// A counter at the start of a text.
    pub fn new(keywords: &Keywords) -> Self {
        let tallies = [false, true].into_iter().filter_map(|folds| {
            let chosen = keywords.iter().filter(|(_, keyword)| keyword.nocase == folds);
            let spelt = chosen.map(|(id, keyword)| (id, if folds { keywords.pattern(id) } else { &keyword.bytes }));
            let automaton = Automaton::build(spelt.map(|(id, bytes)| (id, bytes.iter().copied())), &mut Unobserved);
            let table = NextMove::new(&automaton);
            let visits = vec![0; automaton.state_count()];
            (visits.len() > 1).then_some(Tally { automaton, table, folds, state: StateId::ROOT, visits })
        });
        Self { keywords: keywords.len(), tallies: tallies.collect() }
    }

    /// Takes the next piece of the text.
    pub fn feed(&mut self, piece: &[u8]) {
        for Tally { automaton, table, folds, state, visits } in &mut self.tallies {
            for &byte in piece {
                *state = table.next(automaton, *state, if *folds { byte.to_ascii_lowercase() } else { byte });
                visits[state.index()] += 1;
            }
        }
    }

    /// Starts another text, such as the next packet, and keeps the counts.
    pub fn restart(&mut self) {
        self.tallies.iter_mut().for_each(|tally| tally.state = StateId::ROOT);
    }

    /// The matches of each keyword.
    pub fn finish(self) -> Vec<u64> {
        let mut counts = vec![0; self.keywords];
        for Tally { automaton, mut visits, .. } in self.tallies {
            sum_up_failure_tree(&automaton, &mut visits);
            for state in automaton.states() {
                automaton.own_outputs(state).iter().for_each(|id| counts[id.index()] = visits[state.index()]);
            }
        }
        counts
    }
}

//! Counting the strings that hold no keyword, by dynamic programming over the automaton.
//!
//! A string is a walk from the root, and it holds a keyword if the walk enters a state with an output. So count the
//! walks of each length that end in each of the other states.

use crate::StateId;
use crate::automaton::Automaton;

/// For each length and state, the number of strings that end in that state and hold no keyword.
#[derive(Clone, Debug)]
pub struct Avoiding {
    states: Vec<StateId>,
    /// For each of `states`, the moves into it: the place in `states` of their start, and their letter.
    arrivals: Vec<Vec<(usize, u8)>>,
    by_length: Vec<Vec<u64>>,
}

impl Avoiding {
    /// Fills the table for strings over `letters`, up to `longest` or the last length whose total fits in 64 bits.
    pub fn new(automaton: &Automaton, letters: &[u8], longest: usize) -> Self {
        let is_safe = |state: StateId| automaton.outputs(state).next().is_none();
        let mut is_reached = vec![false; automaton.state_count()];
        is_reached[StateId::ROOT.index()] = true;
        let mut moves = Vec::new();
        // A move that reaches a state for the first time is its goto edge, so parents must come first.
        for &from in automaton.breadth_first() {
            if !is_reached[from.index()] {
                continue;
            }
            for (letter, to) in letters.iter().map(|&letter| (letter, automaton.next(from, letter))) {
                if is_safe(to) {
                    is_reached[to.index()] = true;
                    moves.push((from, letter, to));
                }
            }
        }
        moves.sort_unstable();
        let states: Vec<StateId> = automaton.states().filter(|state| is_reached[state.index()]).collect();
        let place = |state: StateId| states.partition_point(|&other| other < state);
        let mut arrivals = vec![Vec::new(); states.len()];
        moves.into_iter().for_each(|(from, letter, to)| arrivals[place(to)].push((place(from), letter)));

        let empty_string = states.iter().map(|&state| u64::from(state == StateId::ROOT)).collect();
        let longer = |shorter: &Vec<u64>| {
            let sum = |moves: &Vec<(usize, u8)>| checked_sum(moves.iter().map(|&(from, _)| shorter[from]));
            let counts: Vec<u64> = arrivals.iter().map(sum).collect::<Option<_>>()?;
            checked_sum(counts.iter().copied()).map(|_| counts)
        };
        let by_length = std::iter::successors(Some(empty_string), longer).take(longest.saturating_add(1)).collect();
        Self { states, arrivals, by_length }
    }

    /// The states that a string with no keyword can end in, ascending. The root is the first.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// The moves into the state at this place of [`Avoiding::states`]: the place of their start, and their letter.
    pub fn arrivals(&self, place: usize) -> &[(usize, u8)] {
        &self.arrivals[place]
    }

    /// The last length that is filled in.
    pub fn longest(&self) -> usize {
        self.by_length.len() - 1
    }

    /// The strings of a length that end in each of [`Avoiding::states`].
    pub fn counts(&self, length: usize) -> &[u64] {
        &self.by_length[length]
    }

    /// All the strings of a length that hold no keyword.
    pub fn total(&self, length: usize) -> u64 {
        self.by_length[length].iter().sum()
    }
}

fn checked_sum(mut numbers: impl Iterator<Item = u64>) -> Option<u64> {
    numbers.try_fold(0, u64::checked_add)
}

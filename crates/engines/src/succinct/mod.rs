//! The succinct automaton. With states numbered by their prefixes read backward, no table needs a pointer: goto is a
//! rank in a bit vector, and the failure and output links are parents in trees of parentheses.

pub mod edges;
mod order;
pub mod reports;

use crate::automaton::Automaton;
use crate::description::{Counting, Design, Example, Input, Target};
use crate::header::PacketHeader;
use crate::packed::{Names, Opening, Parentheses, Rank};
use crate::profile::{Profile, Profiled};
use crate::{Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Settings, StateId, Unobserved};
use edges::Edges;
use reports::Reports;
use std::sync::Arc;

/// The ledger's name for the states' parentheses.
pub const FAILURE_TREE: &str = "Failure tree";
/// The ledger's name for their index.
pub const FAILURE_INDEX: &str = "Failure index";

/// The registration.
pub static DESIGN: Design = Design {
    id: "succinct",
    name: "Succinct",
    summary: "Number the states by their prefixes read backward, and counting bits takes the place of every pointer.",
    credit: "Belazzougui, “Succinct Dictionary Matching with No Slowdown”, CPM 2010",
    target: Target::Processor,
    input: Input::Keywords,
    counting: Counting::EachMatch,
    settings: &[],
    fastest: &[],
    sweep: None,
    examples: &[
        Example { title: "he, she, his, hers", keywords: "he\nshe\nhis\nhers", text: "ushers", settings: &[] },
        Example {
            title: "Suffixes nest as parentheses",
            keywords: "a\nna\nana\nnab\nban",
            text: "bananab",
            settings: &[],
        },
    ],
    break_it: Example {
        title: "Rank is taken without a look at the bit",
        keywords: "cat\ndog",
        text: "bat",
        settings: &[],
    },
    construct: |keywords, settings| Ok(Arc::new(Succinct::build(keywords, settings))),
};

/// What happens in a step. States go by their new numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The state's place in the vector of `byte` is looked at. A step starts so.
    Ranked {
        /// The byte, folded where the keywords are.
        byte: u8,
        /// What is there; none if no keyword has the byte.
        rank: Option<Rank>,
    },
    /// There is no edge, and the byte is not consumed.
    Failed {
        /// Where the state opens.
        from: Opening,
        /// Where its parent opens.
        to: Opening,
    },
    /// A keyword's parentheses enclose the new state.
    Enclosed {
        /// Where it opens in the output tree.
        opening: Opening,
        /// The keyword.
        keyword: KeywordId,
        /// If not, the text's letter case differs.
        is_match: bool,
    },
}

/// The state, by its new number, and the bytes consumed.
pub type Cursor = crate::classic::Cursor;

/// The succinct engine.
#[derive(Debug)]
pub struct Succinct {
    keywords: Keywords,
    edges: Edges,
    failures: Parentheses,
    reports: Reports,
    names: Names,
    folds: bool,
    tests_bit: bool,
}

/// Each state as it is opened and closed. `order` lists the failure tree depth first, since the states that end in a
/// suffix follow it.
fn tour(automaton: &Automaton, order: &[StateId]) -> Vec<(StateId, bool)> {
    let mut tour = Vec::with_capacity(2 * order.len());
    let mut open = Vec::new();
    for &state in order {
        while let Some(closed) = open.pop_if(|inner| *inner != automaton.failure(state)) {
            tour.push((closed, false));
        }
        open.push(state);
        tour.push((state, true));
    }
    tour.extend(open.iter().rev().map(|&state| (state, false)));
    tour
}

impl Succinct {
    /// Builds the engine. The automaton that it is made from is not kept.
    pub fn build(keywords: &Keywords, settings: &Settings) -> Self {
        let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
        let order = order::by_reversed_prefix(&automaton);
        let mut numbers = vec![0; order.len()];
        for (number, &original) in (0..).zip(&order) {
            numbers[original.index()] = number;
        }
        let edge = |&state: &StateId| (automaton.letter(state), numbers[automaton.parent(state).index()]);
        let tour = tour(&automaton, &order);
        let reports = Reports::new(&automaton, &tour);
        Self {
            keywords: keywords.clone(),
            edges: Edges::new(&order[1..].iter().map(edge).collect::<Vec<_>>()),
            failures: Parentheses::new(tour.iter().map(|&(_, is_open)| is_open)),
            names: Names::new(keywords, (0..keywords.len()).map(|row| reports.keyword(row))),
            reports,
            folds: keywords.folds(),
            tests_bit: !settings.broken(),
        }
    }

    #[inline]
    fn fold(&self, byte: u8) -> u8 {
        if self.folds { byte.to_ascii_lowercase() } else { byte }
    }

    /// The parent of a state that ends in `letter`. The pair of that letter alone opens far back, and needs no search.
    #[inline]
    fn failure(&self, state: Opening, letter: u8) -> Opening {
        match self.edges.child_of_root(letter).filter(|_| state.depth == 2) {
            Some(alone) => Opening { place: 2 * alone.index() - 1, depth: 1 },
            None => self.failures.enclosing(state),
        }
    }

    /// The goto function.
    pub fn edges(&self) -> &Edges {
        &self.edges
    }

    /// The failure tree, whose nodes are the states.
    pub fn failures(&self) -> &Parentheses {
        &self.failures
    }

    /// The output function.
    pub fn reports(&self) -> &Reports {
        &self.reports
    }
}

impl Profiled for Succinct {
    fn profile(&self, _: &Settings) -> Profile {
        Profile::new(self.ledger())
    }
}

impl Scanner for Succinct {
    type Cursor = Cursor;
    type Event = Event;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        let failures = self.failures.ledger_lines([FAILURE_TREE, FAILURE_INDEX], "state");
        let tables = self.edges.ledger_lines().into_iter().chain(failures).chain(self.reports.ledger_lines());
        Ledger::new(1, tables.chain(self.names.ledger_lines()))
            .saving([(crate::bits(self.edges.states()), "the state"), self.names.flow_state()])
    }

    fn start(&self, _: &[u8], _: Option<&PacketHeader>) -> Cursor {
        Cursor::default()
    }

    #[inline]
    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.position == text.len()
    }

    #[inline]
    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        let byte = self.fold(text[cursor.position]);
        let from = cursor.state.index();
        let looked = self.edges.vector(byte).map(|(first, vector)| match from {
            0 => (first, vector.ones, Rank { before: 0, is_set: self.edges.child_of_root(byte).is_some() }),
            _ => (first, vector.ones, vector.rank(self.edges.bits(), from)),
        });
        observer.see(|| Event::Ranked { byte, rank: looked.map(|(.., rank)| rank) });
        match looked {
            Some((first, ones, rank)) if rank.is_set || !self.tests_bit && rank.before < ones => {
                *cursor = Cursor { state: StateId::at(first.index() + rank.before), position: cursor.position + 1 };
            }
            _ if from == 0 => return cursor.position += 1,
            _ => {
                let from = self.failures.opening(from);
                let to = self.failure(from, self.fold(text[cursor.position - 1]));
                cursor.state = StateId::at(to.node());
                return observer.see(|| Event::Failed { from, to });
            }
        }
        for opening in self.reports.around(self.reports.place(cursor.state)) {
            let row = opening.node() - 1;
            let keyword = self.reports.keyword(row);
            let hit = self.names.confirm(row, keyword, &text[..cursor.position]);
            observer.see(|| Event::Enclosed { opening, keyword, is_match: hit.is_some() });
            hit.into_iter().for_each(&mut *found);
        }
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.position
    }

    fn reads_per_step(&self) -> usize {
        8
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        counters.add_each("ranks", events, |event| matches!(event, Event::Ranked { rank: Some(_), .. }));
        counters.add_each(Counters::FAILURES, events, |event| matches!(event, Event::Failed { .. }));
        counters
            .add_each(Counters::WRONG_CASE, events, |event| matches!(event, Event::Enclosed { is_match: false, .. }));
    }
}

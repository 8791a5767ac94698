//! The k + 3 lookup memories, and the tables that name what they find.

use super::hashed::{Dimensions, Entry, HashedTable};
use super::plan::{Plan, Segment};
use crate::ledger::bits;
use crate::{KeywordId, Keywords, StateId};
use std::iter::successors;

/// Something for each of the k + 3 memories.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Memories<T = HashedTable> {
    /// LT_0 to LT_(k−1): (state, byte) → next state. LT_0 is addressed by the byte alone.
    pub stages: Vec<T>,
    /// (root, segment) → aggregation state of depth 1, which holds for any state.
    pub wildcards: T,
    /// (aggregation state, segment) → a deeper state. It has priority over `wildcards`.
    pub edges: T,
    /// (aggregation state, last segment) → the first keyword that ends.
    pub cmt: T,
}

impl<T> Memories<T> {
    /// All of them, in the order of the fields.
    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.stages.iter().chain([&self.wildcards, &self.edges, &self.cmt])
    }
}

impl Memories {
    pub(super) fn dimensions(&self) -> Memories<Dimensions> {
        let [wildcards, edges, cmt] = [&self.wildcards, &self.edges, &self.cmt].map(HashedTable::dimensions);
        Memories { stages: self.stages.iter().map(HashedTable::dimensions).collect(), wildcards, edges, cmt }
    }
}

impl Memories<Dimensions> {
    pub(super) fn measure(plan: &Plan, keywords: usize, fill: Option<u64>) -> Self {
        let hashed = |entries, widths| match fill {
            Some(percent) => Dimensions::filled(entries, widths, percent),
            None => Dimensions::hashed(entries, widths),
        };
        let trie = plan.trie();
        let graph = plan.aggregation();
        let p = bits(trie.state_count());
        let d = bits(graph.state_count());
        let mut counts = vec![0; plan.k()];
        trie.states().skip(1).for_each(|state| counts[trie.depth(state) - 1] += 1);
        let stages = counts.iter().enumerate().map(|(stage, &entries)| match stage {
            0 => Dimensions::direct(entries, [p, 8, p]),
            _ => hashed(entries, [p, 8, p]),
        });
        Self {
            stages: stages.collect(),
            wildcards: hashed(graph.children(StateId::ROOT).len() as u64, [d, p, d]),
            edges: hashed(plan.edge_count, [d, p, d]),
            cmt: hashed(plan.condition_count, [d, p, bits(keywords)]),
        }
    }

    /// Lists the plan's entries and hashes them.
    pub(super) fn fill(&self, plan: &Plan) -> Memories {
        let trie = plan.trie();
        let graph = plan.aggregation();
        let mut stages = vec![Vec::new(); plan.k()];
        for next in trie.states().skip(1) {
            let entry = Entry { state: trie.parent(next).0, letter: trie.letter(next).into(), value: next.0 };
            stages[trie.depth(next) - 1].push(entry);
        }
        let edges_of = |state: StateId| {
            graph.edges(state).map(move |(segment, next)| Entry { state: state.0, letter: segment.0, value: next.0 })
        };
        let conditions_of = |state: StateId| {
            let firsts = plan.own_conditions(state).chunk_by(|one, other| one.segment == other.segment);
            firsts.map(move |same| Entry { state: state.0, letter: same[0].segment.0, value: same[0].keyword.0 })
        };
        let order = graph.breadth_first();
        let failure = |state| Some(graph.failure(state));
        Memories {
            stages: self.stages.iter().zip(stages).map(|(&size, entries)| HashedTable::new(size, &entries)).collect(),
            wildcards: HashedTable::new(self.wildcards, &edges_of(StateId::ROOT).collect::<Vec<_>>()),
            edges: HashedTable::new(self.edges, &with_inherited(order, edges_of, failure)),
            cmt: HashedTable::new(self.cmt, &with_inherited(order, conditions_of, |state| plan.donor(state))),
        }
    }
}

/// The entries of each state but the root: its `own`, which are sorted by letter, and its donor's for other letters.
fn with_inherited<I: Iterator<Item = Entry>>(
    breadth_first: &[StateId],
    own: impl Fn(StateId) -> I,
    donor: impl Fn(StateId) -> Option<StateId>,
) -> Vec<Entry> {
    let mut entries = Vec::<Entry>::new();
    let mut rows = vec![0..0; breadth_first.len()];
    for &state in &breadth_first[1..] {
        let start = entries.len();
        entries.extend(own(state));
        let own = start..entries.len();
        for index in donor(state).map_or(0..0, |donor| rows[donor.index()].clone()) {
            let entry = Entry { state: state.0, ..entries[index] };
            if entries[own.clone()].binary_search_by_key(&entry.letter, |own| own.letter).is_err() {
                entries.push(entry);
            }
        }
        rows[state.index()] = start..entries.len();
    }
    entries
}

/// Which keywords end where. A keyword is stored as its number plus one, and 0 is none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutputTables {
    /// For each state of the trie, whether it is a segment of a long keyword: the paper's flag L.
    pub is_part: Vec<bool>,
    /// For each state of the trie, the first keyword of at most k bytes that it spells.
    pub of_segment: Vec<u32>,
    /// For each aggregation state, the first keyword that ends there.
    pub of_aggregate: Vec<u32>,
    /// For each keyword, the next that ends with it, in the same unit.
    pub next: Vec<u32>,
}

impl OutputTables {
    pub(super) fn new(plan: &Plan, keywords: &Keywords) -> Self {
        let states = plan.trie().state_count();
        let graph = plan.aggregation();
        let mut is_part = vec![false; states];
        let mut of_segment = vec![0; states];
        let mut of_aggregate = vec![0; graph.state_count()];
        let mut next = vec![0; keywords.len()];
        let mut prepend = |first: &mut u32, keyword: KeywordId| {
            next[keyword.index()] = std::mem::replace(first, keyword.0 + 1);
        };
        for keyword in (0..keywords.len()).rev().map(KeywordId::at) {
            match plan.segments(keyword) {
                [whole] => prepend(&mut of_segment[whole.index()], keyword),
                parts => parts.iter().for_each(|part| is_part[part.index()] = true),
            }
        }
        for &state in &graph.breadth_first()[1..] {
            let mut first = of_aggregate[graph.failure(state).index()];
            let ending = graph.own_outputs(state).iter().filter(|&&id| plan.segments(id).len() == graph.depth(state));
            ending.rev().for_each(|&keyword| prepend(&mut first, keyword));
            of_aggregate[state.index()] = first;
        }
        for same in plan.conditions().chunk_by(|one, other| (one.state, one.segment) == (other.state, other.segment)) {
            let mut first = plan.suffix_condition(same[0]).map_or(0, |shorter| shorter.keyword.0 + 1);
            same.iter().rev().for_each(|condition| prepend(&mut first, condition.keyword));
        }
        Self { is_part, of_segment, of_aggregate, next }
    }

    /// The keywords from a stored first one on.
    #[inline]
    pub fn chain(&self, first: u32) -> impl Iterator<Item = KeywordId> + '_ {
        let keyword = |stored: u32| stored.checked_sub(1).map(KeywordId);
        successors(keyword(first), move |previous| keyword(self.next[previous.index()]))
    }

    /// The keywords that are exactly this segment.
    #[inline]
    pub fn whole_keywords(&self, segment: Segment) -> impl Iterator<Item = KeywordId> + '_ {
        self.chain(self.of_segment[segment.index()])
    }
}

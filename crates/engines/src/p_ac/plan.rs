//! Keywords cut into segments: the trie of the segments, and what puts them together again.

use crate::automaton::{self, Automaton};
use crate::trie::{Trie, TrieEvent};
use crate::{KeywordId, Keywords, Observer, StateId};
use std::iter::successors;

/// A segment, named by the state of the pipeline's trie at which it ends.
pub type Segment = StateId;

/// What happens while P-AC is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildEvent {
    /// The keyword is cut and its segments are in the trie, which now has `states` states.
    Cut {
        /// The keyword that is cut.
        keyword: KeywordId,
        /// The trie's states so far.
        states: usize,
    },
    /// The full segments of a long keyword lead to `state`; the aggregation graph now has `states` states.
    Chained {
        /// The long keyword.
        keyword: KeywordId,
        /// Where its last full segment leads.
        state: StateId,
        /// The graph's states so far.
        states: usize,
    },
    /// `state` stores `count` edges of its suffix states.
    CrossEdges {
        /// A state of the aggregation graph.
        state: StateId,
        /// The edges that it copies.
        count: u64,
    },
    /// `state` gets `count` CMT entries from its suffix states.
    Inherited {
        /// A state of the aggregation graph.
        state: StateId,
        /// The entries that it copies.
        count: u64,
    },
}

/// An entry of the conditional match table: `keyword` ends if `segment` follows `state`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Condition {
    /// A state of the aggregation graph.
    pub state: StateId,
    /// The keyword's last, partial segment.
    pub segment: Segment,
    /// The keyword that ends.
    pub keyword: KeywordId,
}

/// All that P-AC's memories are filled from.
#[derive(Debug)]
pub struct Plan {
    k: usize,
    trie: Trie,
    /// The segments of all keywords in a row, and where each keyword's start.
    segments: Vec<Segment>,
    segment_starts: Vec<u32>,
    aggregation: Automaton<Segment>,
    /// The entries that keywords bring themselves, sorted.
    conditions: Vec<Condition>,
    /// Where each state's start.
    condition_starts: Vec<u32>,
    inherits: bool,
    pub(super) edge_count: u64,
    pub(super) condition_count: u64,
}

impl Plan {
    /// With `inherits` off, a state lacks the CMT entries of its suffix states.
    pub(super) fn new(keywords: &Keywords, k: usize, inherits: bool, observer: &mut impl Observer<BuildEvent>) -> Self {
        let pieces = |id| keywords.get(id).bytes.chunks(k).map(|piece| piece.iter().map(u8::to_ascii_lowercase));
        let all_pieces = keywords.ids().flat_map(|id| pieces(id).map(move |piece| (id, piece)));
        let mut segments = Ends::default();
        let trie = Trie::build(all_pieces, &mut segments);
        let segments = segments.0;
        let mut segment_starts = vec![0];
        let mut states = 1;
        for keyword in keywords.ids() {
            let first = segment_starts[keyword.index()] as usize;
            let own = &segments[first..first + pieces(keyword).len()];
            states = own.iter().map(|segment| segment.index() + 1).fold(states, usize::max);
            segment_starts.push((first + own.len()) as u32);
            observer.see(|| BuildEvent::Cut { keyword, states });
        }

        let long = keywords.ids().filter(|&id| keywords.get(id).bytes.len() > k);
        let split = |id: KeywordId| {
            let own = &segments[segment_starts[id.index()] as usize..segment_starts[id.index() + 1] as usize];
            own.split_at(keywords.get(id).bytes.len() / k)
        };
        let mut ends = Ends::default();
        let aggregation = Automaton::build(long.clone().map(|id| (id, split(id).0.iter().copied())), &mut ends);
        let mut conditions = Vec::new();
        let mut states = 1;
        for (keyword, state) in long.zip(ends.0) {
            let last = split(keyword).1;
            states = states.max(state.index() + 1);
            conditions.extend(last.first().map(|&segment| Condition { state, segment, keyword }));
            observer.see(|| BuildEvent::Chained { keyword, state, states });
        }
        conditions.sort_unstable();
        let mut condition_starts = vec![0; aggregation.state_count() + 1];
        conditions.iter().for_each(|condition| condition_starts[condition.state.index() + 1] += 1);
        (1..condition_starts.len()).for_each(|state| condition_starts[state] += condition_starts[state - 1]);

        let edge_count = 0;
        let condition_count = 0;
        let mut plan = Self {
            k,
            trie,
            segments,
            segment_starts,
            aggregation,
            conditions,
            condition_starts,
            inherits,
            edge_count,
            condition_count,
        };
        plan.edge_count = plan.count_edges(observer);
        plan.condition_count = plan.count_conditions(observer);
        plan
    }

    /// Counts without listing, since cross edges can grow as the square of the input.
    fn count_edges(&self, observer: &mut impl Observer<BuildEvent>) -> u64 {
        let graph = &self.aggregation;
        let mut counts = vec![0u64; graph.state_count()];
        for &state in &graph.breadth_first()[1..] {
            let own = graph.children(state);
            let replaced = own.iter().filter(|&&child| graph.depth(graph.failure(child)) > 1).count();
            let count = counts[graph.failure(state).index()] - replaced as u64;
            counts[state.index()] = count + own.len() as u64;
            if count > 0 {
                observer.see(|| BuildEvent::CrossEdges { state, count });
            }
        }
        counts.iter().sum()
    }

    fn count_conditions(&self, observer: &mut impl Observer<BuildEvent>) -> u64 {
        let mut counts = vec![0u64; self.aggregation.state_count()];
        for &state in &self.aggregation.breadth_first()[1..] {
            let own = || self.own_conditions(state).chunk_by(|one, other| one.segment == other.segment);
            let replaced = own().filter(|same| self.suffix_condition(same[0]).is_some()).count();
            let count = self.donor(state).map_or(0, |donor| counts[donor.index()]) - replaced as u64;
            counts[state.index()] = count + own().count() as u64;
            if count > 0 {
                observer.see(|| BuildEvent::Inherited { state, count });
            }
        }
        counts.iter().sum()
    }

    /// The suffix state whose CMT entries `state` takes on.
    pub(super) fn donor(&self, state: StateId) -> Option<StateId> {
        Some(self.aggregation.failure(state)).filter(|&suffix| self.inherits && suffix != StateId::ROOT)
    }

    /// The entry for the same last segment at the nearest suffix state that has one of its own.
    pub(super) fn suffix_condition(&self, condition: Condition) -> Option<Condition> {
        successors(self.donor(condition.state), |&state| self.donor(state)).find_map(|state| {
            let own = self.own_conditions(state);
            let first = own.partition_point(|one| one.segment < condition.segment);
            own.get(first).copied().filter(|one| one.segment == condition.segment)
        })
    }

    /// The segment length.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The trie of all segments. A state's own outputs are the keywords that have it as a segment.
    pub fn trie(&self) -> &Trie {
        &self.trie
    }

    /// The automaton whose letters are full segments. A state's own outputs are the long keywords whose full
    /// segments lead there.
    pub fn aggregation(&self) -> &Automaton<Segment> {
        &self.aggregation
    }

    /// The segments that a keyword is cut into.
    pub fn segments(&self, keyword: KeywordId) -> &[Segment] {
        &self.segments[self.segment_starts[keyword.index()] as usize..self.segment_starts[keyword.index() + 1] as usize]
    }

    /// A CMT entry for each long keyword that ends in a short segment, sorted.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Those of [`Self::conditions`] that are for `state`.
    pub fn own_conditions(&self, state: StateId) -> &[Condition] {
        let [start, end] = [0, 1].map(|next| self.condition_starts[state.index() + next] as usize);
        &self.conditions[start..end]
    }

    /// The conditions that hold at `state`: its own, then those of its suffix states.
    pub fn conditions_at(&self, state: StateId) -> impl Iterator<Item = Condition> + '_ {
        successors(Some(state), |&state| self.donor(state)).flat_map(|state| self.own_conditions(state)).copied()
    }
}

/// Notes the state at which each string ends, in the order in which they enter a trie.
#[derive(Default)]
struct Ends(Vec<StateId>);

impl Observer<TrieEvent> for Ends {
    #[inline]
    fn see(&mut self, event: impl FnOnce() -> TrieEvent) {
        if let TrieEvent::Marked { state, .. } = event() {
            self.0.push(state);
        }
    }
}

impl Observer<automaton::BuildEvent> for Ends {
    #[inline]
    fn see(&mut self, event: impl FnOnce() -> automaton::BuildEvent) {
        if let automaton::BuildEvent::Trie(event) = event() {
            Observer::<TrieEvent>::see(self, || event);
        }
    }
}

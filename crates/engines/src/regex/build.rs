//! Builds the graphs. A graph is a set of remainders: what is left to find of some branches.

use super::bytes::ByteSet;
use super::cut::{Branch, Gap, Piece};
use super::graphs::{ClassId, Counter, Duty, Edge, Fan, Graph, Graphs, Name, State, Switch, Trigger};
use crate::print::grouped;
use crate::{BuildError, KeywordId, Observer, StateId};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};

/// The most states in all graphs and NFAs together.
pub const MOST_STATES: usize = 4_000_000;
/// A combination of more remainders than this is never made.
const MOST_COMBINED: usize = 64;
/// Past this many byte edges a state gets a table by byte.
const FAN_EDGES: usize = 8;

/// A step of the constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuildEvent {
    /// A pattern is parsed and cut, or is not.
    Cut(KeywordId),
    /// A graph takes its string of this number, which leaves so many states in all.
    Entered {
        /// The graph's place.
        graph: usize,
        /// The string's place among the graph's.
        string: usize,
        /// The states of all graphs so far.
        states: usize,
    },
    /// A switching state is given its graph.
    Switched(StateId),
    /// A fork state is given this counter.
    Forked(StateId, usize),
    /// The pre-filter learns the heads of all strings.
    Filtered,
}

/// A place in `Builder::remainders`. Those of one pattern are consecutive.
type RemainderId = u32;

#[derive(Clone, Copy)]
struct Remainder {
    pattern: KeywordId,
    /// Its first piece and the remainder after that; none at the end of a branch.
    next: Option<(Piece<ClassId>, RemainderId)>,
}

/// What the strings of a graph leave at one of its states.
#[derive(Default)]
struct Marks {
    outputs: Vec<KeywordId>,
    /// A member of the graph, and its remainder after the `*` that stood here.
    stars: Vec<(RemainderId, RemainderId)>,
    gaps: Vec<(Gap<ClassId>, Vec<RemainderId>)>,
}

#[derive(Default)]
pub(super) struct Builder {
    built: Graphs,
    class_ids: FxHashMap<ByteSet, ClassId>,
    remainders: Vec<Remainder>,
    starts: Vec<RemainderId>,
    switched: FxHashMap<Vec<RemainderId>, usize>,
    counted: FxHashMap<(Gap<ClassId>, Vec<RemainderId>), usize>,
    /// Graphs that are named and not yet filled, and how many have been named: G, then T.
    waiting: [VecDeque<(usize, Vec<RemainderId>)>; 2],
    named: [usize; 2],
    combinations_left: usize,
}

pub(super) fn too_large() -> BuildError {
    BuildError::TooLarge(format!("The patterns together pass the limit of {} states.", grouped(MOST_STATES)))
}

fn sorted<T: Ord>(mut list: Vec<T>) -> Vec<T> {
    list.sort_unstable();
    list.dedup();
    list
}

impl Builder {
    pub fn class(&mut self, class: ByteSet) -> ClassId {
        *self.class_ids.entry(class).or_insert_with(|| {
            self.built.classes.push(class);
            self.built.classes.len() as ClassId - 1
        })
    }

    /// The pieces taken so far.
    pub fn size(&self) -> usize {
        self.remainders.len()
    }

    /// Takes a pattern. Branches that end alike share their remainders, and so their later graphs.
    pub fn add(&mut self, pattern: KeywordId, branches: &[Branch]) {
        let end = self.remainders.len() as RemainderId;
        let mut known = FxHashMap::default();
        self.remainders.push(Remainder { pattern, next: None });
        for branch in branches {
            let whole = branch.iter().rev().fold(end, |after, &piece| {
                let piece = match piece {
                    Piece::Byte(class) => Piece::Byte(self.class(class)),
                    Piece::Look(look) => Piece::Look(look),
                    Piece::Star => Piece::Star,
                    Piece::Gap(Gap { class, min, max }) => Piece::Gap(Gap { class: self.class(class), min, max }),
                };
                *known.entry((piece, after)).or_insert_with(|| {
                    self.remainders.push(Remainder { pattern, next: Some((piece, after)) });
                    self.remainders.len() as RemainderId - 1
                })
            });
            self.starts.push(whole);
        }
    }

    pub fn finish(mut self, budget: usize, observer: &mut impl Observer<BuildEvent>) -> Result<Graphs, BuildError> {
        self.combinations_left = budget;
        self.built.duties.push(Duty::default());
        let starts = sorted(std::mem::take(&mut self.starts));
        self.name(starts, false, Trigger::Always);
        while let Some((graph, members)) = self.waiting.iter_mut().find_map(VecDeque::pop_front) {
            let marks = self.enter_strings(graph, &members, observer);
            self.link_edges(graph);
            for &state in marks.keys() {
                self.give_duty(state, &members, &marks, observer);
            }
            if self.built.states.len() > MOST_STATES {
                return Err(too_large());
            }
        }
        Ok(self.built)
    }

    fn name(&mut self, members: Vec<RemainderId>, is_t: bool, trigger: Trigger) -> usize {
        let graph = self.built.graphs.len();
        let kind = usize::from(is_t);
        let name = Name { is_t, number: self.named[kind] };
        self.named[kind] += 1;
        self.built.graphs.push(Graph { name, trigger, states: 0..0, strings: Vec::new() });
        self.waiting[kind].push_back((graph, members));
        graph
    }

    fn enter_strings(
        &mut self,
        graph: usize,
        members: &[RemainderId],
        observer: &mut impl Observer<BuildEvent>,
    ) -> BTreeMap<StateId, Marks> {
        let states = &mut self.built.states;
        let mut edges = FxHashMap::default();
        let mut marks = BTreeMap::new();
        let new = |parent, edge| State { graph: graph as u32, parent, edge, edges: [0; 3], duty: 0, fan: None };
        let root = StateId::at(states.len());
        states.push(new(root, Edge::Start));
        for (string, &member) in members.iter().enumerate() {
            let mut state = root;
            let Remainder { pattern, mut next } = self.remainders[member as usize];
            loop {
                let mut follow = |edge| {
                    *edges.entry((state, edge)).or_insert_with(|| {
                        states.push(new(state, edge));
                        StateId::at(states.len() - 1)
                    })
                };
                let Some((piece, after)) = next else {
                    break marks.entry(state).or_insert_with(Marks::default).outputs.push(pattern);
                };
                match piece {
                    Piece::Byte(class) => state = follow(Edge::Byte(class)),
                    Piece::Look(look) => state = follow(Edge::Look(look)),
                    Piece::Star => marks.entry(state).or_default().stars.push((member, after)),
                    Piece::Gap(gap) => {
                        let gaps = &mut marks.entry(state).or_default().gaps;
                        break match gaps.iter_mut().find(|(known, _)| *known == gap) {
                            Some((_, followers)) => followers.push(after),
                            None => gaps.push((gap, vec![after])),
                        };
                    }
                }
                next = self.remainders[after as usize].next;
            }
            self.built.graphs[graph].strings.push((pattern, state));
            observer.see(|| BuildEvent::Entered { graph, string, states: states.len() });
        }
        self.built.graphs[graph].states = root.index()..states.len();
        marks
    }

    fn link_edges(&mut self, graph: usize) {
        let Graphs { states, children, classes, fans, graphs, .. } = &mut self.built;
        let is_byte = |state: &State| matches!(state.edge, Edge::Byte(_));
        let below = graphs[graph].states.clone().skip(1);
        let edges = sorted(below.map(|state| (states[state].parent, is_byte(&states[state]), state)).collect());
        for siblings in edges.chunk_by(|one, other| one.0 == other.0) {
            let parent = siblings[0].0.index();
            let looks = siblings.partition_point(|edge| !edge.1);
            states[parent].edges = [0, looks, siblings.len()].map(|place| (children.len() + place) as u32);
            children.extend(siblings.iter().map(|edge| StateId::at(edge.2)));
            if siblings.len() - looks > FAN_EDGES {
                let mut fan = Fan { starts: vec![0], targets: Vec::new() };
                for byte in 0..=255 {
                    let takes =
                        |to: &usize| matches!(states[*to].edge, Edge::Byte(class) if classes[class as usize].has(byte));
                    fan.targets.extend(siblings.iter().map(|edge| edge.2).filter(takes).map(StateId::at));
                    fan.starts.push(fan.targets.len() as u32);
                }
                states[parent].fan = Some(fans.len() as u32);
                fans.push(fan);
            }
        }
    }

    fn give_duty(
        &mut self,
        state: StateId,
        members: &[RemainderId],
        marks: &BTreeMap<StateId, Marks>,
        observer: &mut impl Observer<BuildEvent>,
    ) {
        let here = &marks[&state];
        let mut duty = Duty { outputs: sorted(here.outputs.clone()), ..Duty::default() };
        if !here.stars.is_empty() {
            duty.switch = Some(self.switch(state, members, marks));
            observer.see(|| BuildEvent::Switched(state));
        }
        for (gap, followers) in &here.gaps {
            let key = (*gap, sorted(followers.clone()));
            let fresh = self.built.counters.len();
            let counter = *self.counted.entry(key.clone()).or_insert(fresh);
            if counter == fresh {
                let graph = self.name(key.1, true, Trigger::Counter(counter));
                self.built.counters.push(Counter { gap: *gap, graph });
            }
            duty.forks.push(counter);
            observer.see(|| BuildEvent::Forked(state, counter));
        }
        self.built.states[state.index()].duty = self.built.duties.len() as u32;
        self.built.duties.push(duty);
    }

    /// The graph of all that remains after `state`; or, past the budget, of what remains of its own `*` alone.
    fn switch(&mut self, state: StateId, members: &[RemainderId], marks: &BTreeMap<StateId, Marks>) -> Switch {
        let Graph { name, trigger, states, .. } = &self.built.graphs[self.built.graph_of(state)];
        // G0 and a counter's graph go on starting traversals, so their other strings need not be carried along.
        let is_t = name.is_t;
        let carries = matches!(trigger, Trigger::Switch(_));
        let own = sorted(marks[&state].stars.iter().map(|&(_, after)| after).collect());
        let path = [StateId::at(states.start)].into_iter().chain(self.built.path(state));
        let passed = path.filter_map(|above| marks.get(&above)).flat_map(|marks| marks.stars.iter().copied());
        let carried = members.iter().filter(|_| carries).map(|&member| (member, member));
        let mut latest = FxHashMap::default();
        let is_small = carried.chain(passed).all(|(member, remainder)| {
            latest.insert(member, remainder);
            latest.len() <= MOST_COMBINED.max(marks[&state].stars.len())
        });
        let all = sorted(latest.into_values().collect());
        let is_free = all == own || self.switched.contains_key(&all);
        let combines = is_small && (is_free || self.combinations_left > 0);
        self.combinations_left -= usize::from(combines && !is_free);
        self.built.uncombined += usize::from(!combines);
        let set = if combines { all } else { own };
        let fresh = self.built.graphs.len();
        let graph = *self.switched.entry(set.clone()).or_insert(fresh);
        if graph == fresh {
            self.name(set, is_t, Trigger::Switch(state));
        }
        Switch { graph, replaces: carries && combines }
    }
}

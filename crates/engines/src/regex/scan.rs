//! One step: a query of the pre-filter, and then one byte, or a skip over several.

use super::Regex;
use super::cursor::{Cursor, Event, Queue};
use super::filter::Heads;
use super::graphs::{Counter, Switch};
use super::nfa::Node;
use crate::{Match, Observer, StateId};

/// The most bytes that a step skips, which bounds its work.
const LONGEST_SKIP: usize = 64;
/// How far back a broken engine lets a graph count.
const BACKDATED_BYTES: usize = 256;

/// Goes past the bytes at which nothing can start and no counter can stop, all at once.
pub(super) fn pass_idle_bytes(engine: &Regex, cursor: &mut Cursor, text: &[u8]) {
    let Regex { graphs, filter, filters, nfa, .. } = engine;
    if !filters || nfa.eager || !cursor.traversals.is_empty() || !cursor.nfa.is_empty() {
        return;
    }
    let mut end = if filter.can_query(cursor.window.start, text) { cursor.window.start } else { text.len() };
    let mut stops = nfa.first_bytes;
    for graph in [0].into_iter().chain(cursor.active.iter().map(|&(graph, _)| graph)) {
        if filter.heads[graph].eager {
            return;
        }
        stops = stops.union(filter.heads[graph].first_bytes);
    }
    for Queue { counter, ranges } in &cursor.queues {
        let Counter { gap, graph } = graphs.counters[*counter];
        let (first, last) = ranges[0];
        end = end.min(if filter.heads[graph].eager { first.saturating_sub(1) } else { last });
        stops = stops.union(filter.heads[graph].first_bytes).union(graphs.class(gap.class).complement());
    }
    let ahead = text.get(cursor.offset..end).unwrap_or_default();
    let count = ahead.iter().position(|&byte| stops.has(byte)).unwrap_or(ahead.len());
    cursor.offset += count;
    cursor.skipped += if cursor.queues.is_empty() { count } else { 0 };
}

pub(super) struct Step<'a, O, F> {
    pub engine: &'a Regex,
    pub cursor: &'a mut Cursor,
    pub text: &'a [u8],
    pub observer: &'a mut O,
    pub found: &'a mut F,
}

impl<O: Observer<Event>, F: FnMut(Match)> Step<'_, O, F> {
    #[inline]
    pub fn run(mut self) {
        if !std::mem::replace(&mut self.cursor.begun, true) {
            self.settle();
        }
        let Some(&byte) = self.text.get(self.cursor.offset) else { return };
        let suspect = self.query();
        self.start_traversals(byte, suspect);
        if !self.skip() {
            self.read(byte);
            self.cursor.offset += 1;
            self.settle();
        }
    }

    /// Whether a hashed string may start here. The window has already ruled out the offsets that it jumped over.
    #[inline]
    fn query(&mut self) -> bool {
        let filter = &self.engine.filter;
        let window = self.cursor.window;
        if !self.engine.filters || window.start != self.cursor.offset || !filter.can_query(window.start, self.text) {
            return false;
        }
        let query = filter.query(window, self.text);
        self.observer.see(|| Event::Queried(query));
        self.cursor.window = query.after;
        query.suspect
    }

    #[inline]
    fn start_traversals(&mut self, byte: u8, suspect: bool) {
        let Regex { graphs, filter, filters, nfa, .. } = self.engine;
        let text = self.text;
        let Cursor { offset, active, queues, traversals, scratch, nfa: nfa_states, .. } = &mut *self.cursor;
        let offset = *offset;
        let mut next = traversals.len();
        let open =
            queues.iter().filter(|queue| queue.is_open(offset)).map(|queue| graphs.counters[queue.counter].graph);
        [0].into_iter().chain(active.iter().map(|&(graph, _)| graph)).chain(open).for_each(|graph| {
            let Heads { hashed, first_bytes, anchored, .. } = &filter.heads[graph];
            if !filters || suspect && *hashed || first_bytes.has(byte) || *anchored && offset == 0 {
                self.observer.see(|| Event::Started(graph));
                traversals.push(graphs.graphs[graph].root());
            }
        });
        while let Some(&state) = traversals.get(next) {
            graphs.looks(state, text, offset, |to| {
                self.observer.see(|| Event::Moved(to));
                traversals.push(to);
            });
            next += 1;
        }
        if nfa.first_bytes.has(byte) {
            nfa_states.extend(nfa.entries.iter().filter(|entry| entry.first_bytes.has(byte)).map(|entry| entry.start));
            // A match that is empty here was reported on arriving.
            nfa.close(nfa_states, &mut scratch.visited, (text, offset), |_| {});
        }
    }

    /// With nothing under way, goes to the next offset at which something could start. Returns whether it did.
    #[inline]
    fn skip(&mut self) -> bool {
        let Regex { filter, filters, nfa, .. } = self.engine;
        let cursor = &mut *self.cursor;
        if !filters || nfa.eager || !cursor.traversals.is_empty() || !cursor.queues.is_empty() || !cursor.nfa.is_empty()
        {
            return false;
        }
        let mut first_bytes = nfa.first_bytes;
        for graph in [0].into_iter().chain(cursor.active.iter().map(|&(graph, _)| graph)) {
            if filter.heads[graph].eager {
                return false;
            }
            first_bytes = first_bytes.union(filter.heads[graph].first_bytes);
        }
        let end = match filter.can_query(cursor.window.start, self.text) {
            true => cursor.window.start,
            false => self.text.len().min(cursor.offset + LONGEST_SKIP),
        };
        let later = &self.text[cursor.offset + 1..end];
        let count = 1 + later.iter().position(|&byte| first_bytes.has(byte)).unwrap_or(later.len());
        self.observer.see(|| Event::Skipped(count));
        cursor.offset += count;
        cursor.skipped += count;
        true
    }

    /// Moves the traversals, the counters and the NFA over a byte.
    #[inline]
    fn read(&mut self, byte: u8) {
        let Regex { graphs, nfa, .. } = self.engine;
        let Cursor { offset, queues, traversals, scratch, nfa: nfa_states, .. } = &mut *self.cursor;
        for state in traversals.drain(..) {
            let before = scratch.arrivals.len();
            graphs.goto(state, byte, |to| {
                self.observer.see(|| Event::Moved(to));
                scratch.arrivals.push(to);
            });
            if scratch.arrivals.len() == before && graphs.reads_on(state) {
                self.observer.see(|| Event::Ended(state));
            }
        }
        queues.retain_mut(|Queue { counter, ranges }| {
            if ranges[0].1 <= *offset {
                ranges.pop_front();
            }
            let goes_on = !ranges.is_empty() && graphs.class(graphs.counters[*counter].gap.class).has(byte);
            if !goes_on {
                let counter = *counter;
                self.observer
                    .see(|| if ranges.is_empty() { Event::Expired(counter) } else { Event::Interrupted(counter) });
                ranges.clear();
                scratch.ranges.push(std::mem::take(ranges));
            }
            goes_on
        });
        nfa_states.retain_mut(|state| match nfa.nodes[*state as usize] {
            Node::Byte(class, next) if graphs.class(class).has(byte) => {
                *state = next;
                true
            }
            _ => false,
        });
    }

    /// Does the duties of all states that are reached at this offset, and reports each pattern once.
    #[inline]
    fn settle(&mut self) {
        let Regex { graphs, nfa, .. } = self.engine;
        let offset = self.cursor.offset;
        let arrived = self.cursor.scratch.arrivals.len();
        self.wake(0);
        for place in 0..self.cursor.active.len() {
            self.wake(self.cursor.active[place].0);
        }
        for place in 0..self.cursor.queues.len() {
            if self.cursor.queues[place].is_open(offset) {
                self.wake(graphs.counters[self.cursor.queues[place].counter].graph);
            }
        }
        // A woken start reads on only if the next step starts a traversal there, so it is not kept as one.
        let mut under_way = arrived;
        while let Some(state) = self.cursor.scratch.arrivals.pop() {
            let goes_on = self.cursor.scratch.arrivals.len() < under_way;
            under_way -= usize::from(goes_on);
            self.arrive(state, goes_on);
        }
        let Cursor { scratch, nfa: nfa_states, .. } = &mut *self.cursor;
        if nfa.eager {
            nfa_states.extend(nfa.entries.iter().filter(|entry| entry.eager).map(|entry| entry.start));
        }
        if !nfa_states.is_empty() {
            nfa.close(nfa_states, &mut scratch.visited, (self.text, offset), |pattern| scratch.ending.push(pattern));
        }
        if !scratch.ending.is_empty() {
            scratch.ending.sort_unstable();
            scratch.ending.dedup();
            scratch.ending.drain(..).for_each(|pattern| (self.found)(self.engine.ending_at(pattern, offset)));
        }
    }

    /// Visits the start of a graph that may have a duty before any byte.
    #[inline]
    fn wake(&mut self, graph: usize) {
        let heads = &self.engine.filter.heads[graph];
        if heads.eager || heads.anchored && self.cursor.offset == 0 {
            self.cursor.scratch.arrivals.push(self.engine.graphs.graphs[graph].root());
        }
    }

    /// Does the duties of a state and of those that its look edges lead to.
    #[inline]
    fn arrive(&mut self, first: StateId, goes_on: bool) {
        let graphs = &self.engine.graphs;
        let mut looked = Vec::new();
        let mut next = Some(first);
        while let Some(state) = next {
            if goes_on && graphs.reads_on(state) {
                self.cursor.traversals.push(state);
            }
            if let Some(duty) = graphs.duty(state) {
                if !duty.outputs.is_empty() {
                    self.observer.see(|| Event::Accepted(state));
                    self.cursor.scratch.ending.extend(&duty.outputs);
                }
                duty.forks.iter().for_each(|&counter| self.fork(state, counter));
                if let Some(switch) = duty.switch {
                    self.activate(state, switch);
                }
            }
            graphs.looks(state, self.text, self.cursor.offset, |to| {
                if goes_on {
                    self.observer.see(|| Event::Moved(to));
                }
                looked.push(to);
            });
            next = looked.pop();
        }
    }

    fn fork(&mut self, by: StateId, counter: usize) {
        let Counter { gap, graph } = self.engine.graphs.counters[counter];
        let offset = self.cursor.offset;
        let reach = (offset + gap.min as usize, gap.max.map_or(usize::MAX, |max| offset + max as usize));
        self.observer.see(|| Event::Forked { by, counter, reach });
        let queues = &mut self.cursor.queues;
        let place = queues.partition_point(|queue| queue.counter < counter);
        if queues.get(place).is_none_or(|queue| queue.counter != counter) {
            queues.insert(place, Queue { counter, ranges: self.cursor.scratch.ranges.pop().unwrap_or_default() });
        }
        let was_open = queues[place].is_open(offset);
        let ranges = &mut queues[place].ranges;
        match ranges.back_mut() {
            Some((_, last)) if reach.0 <= last.saturating_add(1) => *last = reach.1,
            _ => ranges.push_back(reach),
        }
        if gap.min == 0 && !was_open {
            self.wake(graph);
        }
    }

    fn activate(&mut self, by: StateId, Switch { graph, replaces }: Switch) {
        let cursor = &mut *self.cursor;
        let own = self.engine.graphs.graph_of(by);
        let before = cursor.active.len();
        cursor.active.retain(|&(other, _)| !replaces || other != own);
        let replaces = cursor.active.len() < before;
        let known = cursor.activated.binary_search(&graph);
        if replaces || known.is_err() {
            self.observer.see(|| Event::Activated { by, graph, replaces });
        }
        if let Err(place) = known {
            cursor.activated.insert(place, graph);
            cursor.active.push((graph, cursor.offset));
            self.wake(graph);
            if self.engine.broken {
                self.backdate(graph);
            }
        }
    }

    /// The fault of a broken engine: the graph takes up traversals that began before it was active.
    #[cold]
    fn backdate(&mut self, graph: usize) {
        let graphs = &self.engine.graphs;
        let offset = self.cursor.offset;
        let mut states = Vec::new();
        for &byte in &self.text[offset.saturating_sub(BACKDATED_BYTES)..offset] {
            states.push(graphs.graphs[graph].root());
            for state in std::mem::take(&mut states) {
                graphs.goto(state, byte, |to| states.push(to));
            }
        }
        for state in states {
            self.observer.see(|| Event::Backdated(state));
            self.arrive(state, true);
        }
    }
}

//! One pipeline's registers, and what a clock cycle does to them.

use super::memories::Memories;
use super::plan::Segment;
use super::{MOST_STAGES, PAc, QUEUE_SLOTS};
use crate::{Match, Observer, StateId};
use std::collections::VecDeque;
use std::ops::Range;

/// What happens to a pipeline in a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The queue might overflow, so only the CMT works.
    Stalled,
    /// A full segment takes the aggregation unit from the state in Bk to `to`.
    Aggregated {
        /// The state in Bk.
        from: StateId,
        /// The segment that has just ended.
        segment: Segment,
        /// The state after.
        to: StateId,
    },
    /// A stage's request joins the queue.
    Queued(Request),
    /// A stage's request is its last one again, so its cache answers.
    Cached(Request),
    /// The CMT answers the oldest request.
    Served {
        /// The request that leaves the queue.
        request: Request,
        /// Whether a keyword ends.
        is_hit: bool,
    },
    /// The keyword is there in lower case, but the text's letter case differs.
    WrongCase(Match),
    /// The byte at `offset` goes, folded, to every stage.
    Read {
        /// Its place in the text.
        offset: usize,
        /// The byte, folded where the keywords are.
        byte: u8,
    },
    /// The thread in `stage` looks up the byte: it moves on to `to`, or dies.
    Stepped {
        /// The bytes that the thread has matched.
        stage: usize,
        /// The state before.
        from: StateId,
        /// The state after; none if the thread dies.
        to: Option<StateId>,
    },
}

/// A question for the CMT: does a keyword end if `segment` follows `state`?
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The stage that asks.
    pub stage: usize,
    /// The aggregation unit's state before the segment.
    pub state: StateId,
    /// The partial segment that has just ended.
    pub segment: Segment,
    /// The text as it stood then, so that waiting misplaces no match.
    pub place: Place,
}

/// How far a pipeline has read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The next byte.
    pub offset: usize,
    /// Just past the last small letter and the last capital. They settle the case check of a keyword that is all in
    /// one case at once, however long it is.
    after_letter: [usize; 2],
}

/// A stage's last answered request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cache {
    /// The root while the cache is empty.
    pub state: StateId,
    /// The segment that was asked about.
    pub segment: Segment,
    /// A keyword's number plus one, or 0.
    pub answer: u32,
}

/// The registers of one pipeline. Those of stages are indexed by stage, and the root stands for none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pipeline {
    /// The part of the text that it reads.
    pub span: Range<usize>,
    /// A match that ends here or before is an earlier pipeline's.
    pub reports_after: usize,
    /// How far it has read.
    pub place: Place,
    /// The state of each stage's thread.
    pub stages: [StateId; MOST_STAGES + 1],
    /// B1 to Bk; index 0 is unused.
    pub buffer: [StateId; MOST_STAGES + 1],
    /// Each stage's last answered request.
    pub caches: [Cache; MOST_STAGES],
    /// The requests that wait for the CMT, the oldest first.
    pub queue: VecDeque<Request>,
    /// The most requests that the queue has held.
    pub queue_peak: usize,
    /// The requests that stages have made.
    pub requests: u64,
    /// Those of them that a cache answered.
    pub cache_hits: u64,
    /// The cycles in which no byte was read because the queue was nearly full.
    pub stalls: u64,
}

impl Pipeline {
    pub(super) fn new(span: Range<usize>, reports_after: usize) -> Self {
        Self { place: Place { offset: span.start, ..Place::default() }, span, reports_after, ..Self::default() }
    }

    /// Whether it has no byte left to read, no thread and no request.
    #[inline]
    pub fn is_drained(&self) -> bool {
        self.place.offset == self.span.end && self.queue.is_empty() && self.stages == [StateId::ROOT; MOST_STAGES + 1]
    }
}

/// One cycle of one pipeline.
pub(super) struct Cycle<'a, O, F> {
    pub engine: &'a PAc,
    pub memories: &'a Memories,
    pub pipeline: &'a mut Pipeline,
    pub text: &'a [u8],
    pub observer: &'a mut O,
    pub found: &'a mut F,
}

impl<O: Observer<Event>, F: FnMut(Match)> Cycle<'_, O, F> {
    /// Acts on the segments that the registers hold, then clocks the next byte in.
    #[inline]
    pub fn run(mut self) {
        let k = self.engine.plan.k();
        if self.pipeline.queue.len() + (k - 1) > QUEUE_SLOTS {
            self.pipeline.stalls += 1;
            self.observer.see(|| Event::Stalled);
            return self.serve();
        }
        let mut aggregate = StateId::ROOT;
        for stage in (1..=k).rev() {
            let segment = self.pipeline.stages[stage];
            let state = self.pipeline.buffer[stage];
            self.report(self.engine.outputs.of_segment[segment.index()], self.pipeline.place);
            match self.engine.outputs.is_part[segment.index()] {
                true if stage == k => aggregate = self.aggregate(state, segment),
                true if state != StateId::ROOT => {
                    self.ask(Request { stage, state, segment, place: self.pipeline.place });
                }
                _ => {}
            }
        }
        self.serve();
        self.pipeline.buffer.copy_within(1..k, 2);
        self.pipeline.buffer[1] = aggregate;
        self.read(k);
    }

    fn aggregate(&mut self, from: StateId, segment: Segment) -> StateId {
        let deeper = self.memories.edges.get(from.0, segment.0);
        let to = deeper.or_else(|| self.memories.wildcards.get(0, segment.0)).map_or(StateId::ROOT, StateId);
        self.observer.see(|| Event::Aggregated { from, segment, to });
        self.report(self.engine.outputs.of_aggregate[to.index()], self.pipeline.place);
        to
    }

    fn ask(&mut self, request: Request) {
        let cache = self.pipeline.caches[request.stage];
        self.pipeline.requests += 1;
        if (cache.state, cache.segment) == (request.state, request.segment) {
            self.pipeline.cache_hits += 1;
            self.observer.see(|| Event::Cached(request));
            return self.report(cache.answer, request.place);
        }
        self.pipeline.queue.push_back(request);
        self.pipeline.queue_peak = self.pipeline.queue_peak.max(self.pipeline.queue.len());
        self.observer.see(|| Event::Queued(request));
    }

    #[inline]
    fn serve(&mut self) {
        let Some(request @ Request { stage, state, segment, place }) = self.pipeline.queue.pop_front() else { return };
        let answer = self.memories.cmt.get(state.0, segment.0).map_or(0, |keyword| keyword + 1);
        self.pipeline.caches[stage] = Cache { state, segment, answer };
        self.observer.see(|| Event::Served { request, is_hit: answer != 0 });
        self.report(answer, place);
    }

    #[inline]
    fn read(&mut self, k: usize) {
        let Pipeline { place, stages, span, .. } = &mut *self.pipeline;
        let offset = place.offset;
        if offset == span.end {
            return stages.fill(StateId::ROOT);
        }
        let raw = self.text[offset];
        let byte = self.text[offset].to_ascii_lowercase();
        place.offset += 1;
        if byte.is_ascii_lowercase() {
            place.after_letter[usize::from(raw != byte)] = place.offset;
        }
        self.observer.see(|| Event::Read { offset, byte });
        for stage in (0..k).rev() {
            let from = stages[stage];
            stages[stage + 1] = StateId::ROOT;
            if stage == 0 || from != StateId::ROOT {
                let to = self.memories.stages[stage].get(from.0, byte.into()).map(StateId);
                stages[stage + 1] = to.unwrap_or(StateId::ROOT);
                self.observer.see(|| Event::Stepped { stage, from, to });
            }
        }
    }

    /// Reports a chain of keywords that end at `place`, each if its letter case is right.
    #[inline]
    fn report(&mut self, first: u32, place: Place) {
        if first == 0 || place.offset <= self.pipeline.reports_after {
            return;
        }
        let naming = &self.engine.naming;
        let end = place.offset;
        for keyword in self.engine.outputs.chain(first) {
            let start = end - naming.length(keyword);
            let hit = match self.engine.in_capitals[keyword.index()] {
                Some(capitals) => {
                    (place.after_letter[usize::from(!capitals)] <= start).then_some(Match { keyword, start, end })
                }
                None => naming.confirm(keyword, self.text, end),
            };
            match hit {
                Some(hit) => (self.found)(hit),
                None => self.observer.see(|| Event::WrongCase(Match { keyword, start, end })),
            }
        }
    }
}

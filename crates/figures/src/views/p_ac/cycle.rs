//! What one pipeline did in one cycle, ready to be asked.

use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::pipeline::{Event, Pipeline, Request};
use acscope_engines::p_ac::plan::{Plan, Segment};
use acscope_engines::timeline::Moment;
use acscope_engines::{KeywordId, StateId};

/// The key that a memory was asked for.
pub type Probe = Option<(u32, u32)>;

#[derive(Clone, Copy)]
pub struct Cycle<'a> {
    pub engine: &'a PAc,
    pub plan: &'a Plan,
    pub moment: &'a Moment<PAc>,
    /// Which pipeline, from 0.
    pub index: usize,
    /// The registers at the start of the cycle, which is what the pictures show.
    pub before: &'a Pipeline,
    pub after: &'a Pipeline,
}

impl<'a> Cycle<'a> {
    pub fn new(engine: &'a PAc, moment: &'a Moment<PAc>, index: usize) -> Self {
        Self { engine, plan: engine.plan(), moment, index, before: &moment.before[index], after: &moment.after[index] }
    }

    /// The same cycle of the pipeline that shares its tables.
    pub fn other(&self) -> Option<Self> {
        (self.moment.before.len() > 1).then(|| Self::new(self.engine, self.moment, self.index ^ 1))
    }

    pub fn k(&self) -> usize {
        self.plan.k()
    }

    /// Whether some keyword is longer than the pipeline.
    pub fn aggregates(&self) -> bool {
        self.plan.aggregation().state_count() > 1
    }

    pub fn events(&self) -> impl Iterator<Item = Event> + use<'a> {
        let own = self.index;
        self.moment.events.iter().filter(move |(index, _)| *index == own).map(|&(_, event)| event)
    }

    pub fn is_stalled(&self) -> bool {
        self.events().next() == Some(Event::Stalled)
    }

    pub fn byte(&self) -> Option<u8> {
        self.events().find_map(|event| if let Event::Read { byte, .. } = event { Some(byte) } else { None })
    }

    /// What a stage's table answered, if it was asked.
    pub fn lookup(&self, asking: usize) -> Option<Option<StateId>> {
        self.events().find_map(|event| match event {
            Event::Stepped { stage, to, .. } if stage == asking => Some(to),
            _ => None,
        })
    }

    /// The aggregation unit's step: from, on which segment, to.
    pub fn aggregated(&self) -> Option<(StateId, Segment, StateId)> {
        self.events().find_map(|event| match event {
            Event::Aggregated { from, segment, to } => Some((from, segment, to)),
            _ => None,
        })
    }

    /// A stage's request, and whether its cache answered.
    pub fn request(&self, stage: usize) -> Option<(Request, bool)> {
        self.events().find_map(|event| match event {
            Event::Queued(request) if request.stage == stage => Some((request, false)),
            Event::Cached(request) if request.stage == stage => Some((request, true)),
            _ => None,
        })
    }

    /// The request that the CMT answered, and the first keyword of its entry.
    pub fn served(&self) -> Option<(Request, Option<KeywordId>)> {
        self.events().find_map(|event| match event {
            Event::Served { request, .. } => {
                Some((request, self.after.caches[request.stage].answer.checked_sub(1).map(KeywordId)))
            }
            _ => None,
        })
    }

    /// Whether this pipeline's hit on the keyword failed the case check.
    pub fn has_wrong_case(&self, keyword: KeywordId) -> bool {
        self.events().any(|event| matches!(event, Event::WrongCase(hit) if hit.keyword == keyword))
    }

    /// A keyword that the thread in `stage` spells and that is reported.
    pub fn reported_in(&self, stage: usize) -> Option<KeywordId> {
        let mut whole = self.engine.outputs().whole_keywords(self.before.stages[stage]);
        let end = self.before.place.offset;
        whole.find(|&keyword| self.moment.matches.iter().any(|hit| (hit.keyword, hit.end) == (keyword, end)))
    }

    /// For each of the k + 3 memories, what it was asked.
    pub fn probes(&self) -> Vec<Probe> {
        let stages = (0..self.k())
            .map(|stage| self.lookup(stage).and(self.byte()).map(|byte| (self.before.stages[stage].0, byte.into())));
        let joined = self.aggregated();
        let later = [
            joined.map(|(_, segment, _)| (0, segment.0)),
            joined.map(|(from, segment, _)| (from.0, segment.0)),
            self.served().map(|(request, _)| (request.state.0, request.segment.0)),
        ];
        stages.chain(later).collect()
    }
}

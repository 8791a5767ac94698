//! P-AC being built: cross edges falling away, keywords cut into segments, and what joins those again.

use super::aggregation::draw_segments;
use super::falling::Falling;
use super::graphs::{AggregationGraph, SegmentTrie, Showing, aggregation_legend, trie_legend};
use super::{memories, names};
use crate::geometry::Rect;
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::sketch::Sketch;
use crate::views::{Canvas, Code, Picture};
use crate::words::{listed, quoted, quoted_tail};
use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::plan::{BuildEvent, Plan};
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Engine, KeywordId, Keywords, Settings, StateId};

const CODE: &[&str] = &[
    "drop the automaton's cross edges",
    "for each keyword, in lower case:",
    "  cut it into segments of k bytes",
    "  enter each segment in the trie",
    "for each keyword longer than k:",
    "  chain its full segments",
    "  a short last one goes to the CMT",
    "for each aggregation state, copy",
    "  its suffix states' deeper edges",
    "  and their CMT entries",
    "hash each table for one probe",
];

/// The steps: the cross edges fall, then the constructor's events, then the memories are filled.
pub struct Construction {
    falling: Falling,
    events: Vec<BuildEvent>,
    /// For each aggregation state, the events that give it cross edges and inherited CMT entries.
    events_of: Vec<[usize; 2]>,
}

impl Construction {
    pub fn new(keywords: &Keywords, settings: &Settings) -> Self {
        let mut events = Vec::new();
        let states = PAc::build(keywords, settings, &mut events).plan().aggregation().state_count();
        let mut events_of = vec![[usize::MAX; 2]; states];
        for (index, event) in events.iter().enumerate() {
            match event {
                BuildEvent::CrossEdges { state, .. } => events_of[state.index()][0] = index,
                BuildEvent::Inherited { state, .. } => events_of[state.index()][1] = index,
                _ => {}
            }
        }
        Self { falling: Falling::new(keywords), events, events_of }
    }

    pub fn steps(&self) -> u64 {
        (self.falling.steps() + self.events.len() + 1) as u64
    }

    pub fn says_of_event(&self, engine: &PAc, step: u64) -> Option<String> {
        let event = self.events.get((step as usize).checked_sub(self.falling.steps() + 1)?)?;
        Some(describe(engine, *event).0)
    }

    pub fn draw(&self, engine: &PAc, step: u64, canvas: &Canvas) -> (String, Picture) {
        let mut sketch = Sketch::default();
        let mut size = (canvas.area.width, canvas.area.height);
        let (says, lit) = match (step as usize).checked_sub(self.falling.steps() + 1) {
            None => (self.falling.draw(&mut sketch, engine.keywords(), step as usize, canvas), vec![0]),
            Some(index) if index < self.events.len() => {
                self.draw_event(&mut sketch, engine, index, canvas);
                describe(engine, self.events[index])
            }
            Some(_) => {
                size = memories::draw(&mut sketch, engine, &[], canvas);
                let sum = |field: fn(&_) -> u64| engine.dimensions().iter().map(field).sum::<u64>();
                let entries = counted(sum(|size| size.entries), "entry");
                let slots = grouped(sum(|size| size.slots));
                (format!("Last, {entries} go into {slots} slots, hashed so that a lookup reads only one."), vec![10])
            }
        };
        (says, Picture { scene: sketch.into_scene(size.0, size.1), code: Code::new(CODE, lit), ..Picture::default() })
    }

    fn draw_event(&self, sketch: &mut Sketch, engine: &PAc, index: usize, canvas: &Canvas) {
        let plan = engine.plan();
        let event = self.events[index];
        let display = canvas.display;
        let is_cut = matches!(event, BuildEvent::Cut { .. });
        let keys = if is_cut { trie_legend().to_vec() } else { aggregation_legend().to_vec() };
        let (panel, frame) = sketch.legend(canvas.area.inset(10.0, 4.0), &keys).cut_top(56.0, 2.0);
        let graph = plan.aggregation();
        let (active, involved, progress) = match event {
            BuildEvent::Cut { keyword, states } => {
                draw_bench(sketch, engine, keyword, "Keyword cut into segments", panel, true);
                (plan.segments(keyword).iter().copied().take(64).collect(), None, Some((states, keyword.index() + 1)))
            }
            BuildEvent::Chained { keyword, state, states } => {
                draw_bench(sketch, engine, keyword, "Segments chained", panel, false);
                (vec![state], None, Some((states, keyword.index() + 1)))
            }
            BuildEvent::CrossEdges { state, .. } | BuildEvent::Inherited { state, .. } => {
                let row = sketch.heading(panel, "A state and its suffix state", "");
                let whole = names::aggregate(plan, state);
                let suffix = names::aggregate(plan, graph.failure(state));
                let line = names::ending(&format!("{whole} ends with {suffix}"), row.width, 15.0);
                sketch.mono(row.point(0.0, 0.4), line, 15.0, Role::Plain).start();
                (vec![state], Some(graph.failure(state)), None)
            }
        };
        let involved = Vec::from_iter(involved);
        let showing = Showing { involved: &involved, progress, ..Showing::new(engine, &active) };
        let focus: Vec<StateId> = active.iter().take(3).chain(&involved).copied().collect();
        let edge = |from, to| Move { from, to, role: Role::Goto, label: String::new() };
        let viewport = if is_cut {
            let moves: Vec<Move> = focus.iter().map(|&to| edge(plan.trie().parent(to), to)).collect();
            let framing = Framing { frame, scope: names::TRIE, focus: &focus, moves: &moves, compact: false, display };
            graph::draw(&SegmentTrie(showing), &framing)
        } else {
            let moves = Vec::from_iter(progress.map(|_| edge(graph.parent(active[0]), active[0])));
            let reached = |milestone: usize| move |state: StateId| self.events_of[state.index()][milestone] <= index;
            let framing =
                Framing { frame, scope: names::AGGREGATION, focus: &focus, moves: &moves, compact: false, display };
            graph::draw(
                &AggregationGraph { showing, has_cross_edges: &reached(0), has_inherited: &reached(1) },
                &framing,
            )
        };
        sketch.viewports.push(viewport);
    }
}

fn draw_bench(sketch: &mut Sketch, engine: &PAc, keyword: KeywordId, title: &str, area: Rect, parting: bool) {
    let plan = engine.plan();
    let remark = format!("number {} of {}", keyword.index() + 1, engine.keywords().len());
    let row = sketch.heading(area, title, &remark).cut_top(28.0, 0.0).0;
    let segments = plan.segments(keyword);
    draw_segments(sketch, (plan, keyword), (row, 0, parting), |index| match segments.len() {
        1 => Role::Match.wash(),
        _ if !parting && plan.trie().depth(segments[index]) < plan.k() => Role::Ram.wash(),
        _ => Role::Goto.wash(),
    });
}

fn segment_list(plan: &Plan, keyword: KeywordId) -> String {
    listed(plan.segments(keyword).iter().map(|&segment| quoted(&plan.trie().prefix(segment))))
}

/// An event's sentence and its lines of the code.
fn describe(engine: &PAc, event: BuildEvent) -> (String, Vec<usize>) {
    let plan = engine.plan();
    let word = |keyword| quoted(&engine.keywords().get(keyword).bytes);
    let name = |state| format!("state {state} (“{}”)", names::ending(&names::aggregate(plan, state), 20.0, 1.0));
    let suffix = |state| name(plan.aggregation().failure(state));
    match event {
        BuildEvent::Cut { keyword, .. } if plan.segments(keyword).len() == 1 => {
            (format!("{} fits in the pipeline, which will report it by itself.", word(keyword)), vec![3])
        }
        BuildEvent::Cut { keyword, .. } => {
            let word = word(keyword);
            let parts = segment_list(plan, keyword);
            (format!("{word} is longer than k = {}, so it enters the trie as {parts}.", plan.k()), vec![2, 3])
        }
        BuildEvent::Chained { keyword, state, .. } => {
            let lead = format!("The full segments of {} lead to {}", word(keyword), name(state));
            match plan.segments(keyword).get(plan.aggregation().depth(state)) {
                None => (format!("{lead}, which reports it."), vec![5]),
                Some(&last) => {
                    let last = quoted_tail(&plan.trie().prefix(last));
                    (format!("{lead}. The CMT reports it if {last} follows."), vec![5, 6])
                }
            }
        }
        BuildEvent::CrossEdges { state, count } => {
            let edges = counted(count, "cross edge");
            let suffix = suffix(state);
            let state = name(state);
            (format!("Whatever follows {suffix} may follow {state} too, so that stores {edges}."), vec![7, 8])
        }
        BuildEvent::Inherited { state, count } => {
            let entries = counted(count, "CMT entry");
            let suffix = suffix(state);
            let state = name(state);
            (
                format!("A keyword that can end after {suffix} can end after {state} too: it takes on {entries}."),
                vec![7, 9],
            )
        }
    }
}

//! The trie of segments and the aggregation automaton as graphs, whole or part-built.

use super::cycle::Cycle;
use super::names;
use crate::graph::{self, Framing, Graph, Link, Move, Node, Note, Tree};
use crate::palette::Role;
use crate::shape::Style;
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::words::{glyph, spell};
use acscope_engines::p_ac::PAc;
use acscope_engines::p_ac::plan::Segment;
use acscope_engines::trie::Trie;
use acscope_engines::{Engine, KeywordId, StateId};
use std::iter::successors;

/// Past this many aggregation states only the active ones show their cross edges.
const UNCROWDED_STATES: usize = 32;

/// What both graphs are drawn from.
#[derive(Clone, Copy)]
pub struct Showing<'a> {
    pub engine: &'a PAc,
    pub active: &'a [StateId],
    pub involved: &'a [StateId],
    pub reported: &'a [KeywordId],
    /// While building: the states and the keywords so far.
    pub progress: Option<(usize, usize)>,
}

impl<'a> Showing<'a> {
    pub fn new(engine: &'a PAc, active: &'a [StateId]) -> Self {
        Self { engine, active, involved: &[], reported: &[], progress: None }
    }

    fn has_entered(&self, keyword: KeywordId) -> bool {
        self.progress.is_none_or(|(_, keywords)| keyword.index() < keywords)
    }

    fn note(&self, keyword: KeywordId, lead: &str, style: Style) -> Note {
        let text = format!("{lead}{}", spell(&self.engine.keywords().get(keyword).bytes, 24));
        Note {
            text,
            style: if self.reported.contains(&keyword) { Role::Match.solid() } else { style },
            keyword: Some(keyword),
        }
    }

    fn node(&self, state: StateId, is_final: bool, notes: Vec<Note>, name: &str) -> Node {
        let style = match () {
            () if self.active.contains(&state) => Role::Active.solid(),
            () if self.involved.contains(&state) => Role::Active.wash(),
            () => Role::Plain.outline(),
        };
        let tip = if state == StateId::ROOT { "The root".into() } else { format!("State {state} (“{name}”)") };
        Node { label: state.to_string(), style, is_final, notes, tip, action: None }
    }
}

pub struct SegmentTrie<'a>(pub Showing<'a>);

pub fn trie_legend() -> [(Key, &'static str); 3] {
    [
        (Key::Line(Role::Goto), "forward edge"),
        (Key::Box(Role::Match.wash().bare()), "keyword"),
        (Key::Box(Role::Goto.wash()), "segment of a long keyword"),
    ]
}

impl Graph for SegmentTrie<'_> {
    fn tree(&self) -> &dyn Tree {
        self.0.engine.plan().trie()
    }

    fn node(&self, state: StateId) -> Node {
        let Self(showing) = self;
        let plan = self.0.engine.plan();
        let whole = showing.engine.outputs().whole_keywords(state).filter(|&id| showing.has_entered(id));
        let mut notes: Vec<Note> = whole.take(3).map(|id| showing.note(id, "", Role::Match.wash().bare())).collect();
        let is_final = !notes.is_empty();
        let name = names::thread(plan, state);
        let user = plan.trie().own_outputs(state).iter().copied().find(|&id| plan.segments(id).len() > 1);
        if let Some(keyword) = user.filter(|&id| showing.has_entered(id)) {
            notes.push(Note { text: name.clone(), style: Role::Goto.wash(), keyword: Some(keyword) });
        }
        showing.node(state, is_final, notes, &name)
    }

    fn edge_label(&self, state: StateId) -> String {
        glyph(self.0.engine.plan().trie().letter(state))
    }

    fn planned(&self, state: StateId) -> Option<Node> {
        self.0.progress.map(|_| Self(Showing { progress: None, ..self.0 }).node(state))
    }

    fn moves_at_once(&self) -> bool {
        self.0.progress.is_none()
    }

    fn built(&self) -> usize {
        self.0.progress.map_or(self.tree().state_count(), |(states, _)| states)
    }
}

pub struct AggregationGraph<'a> {
    pub showing: Showing<'a>,
    /// Whether a state has its cross edges yet, and its suffixes' CMT entries.
    pub has_cross_edges: &'a dyn Fn(StateId) -> bool,
    pub has_inherited: &'a dyn Fn(StateId) -> bool,
}

pub fn aggregation_legend() -> [(Key, &'static str); 5] {
    [
        (Key::Line(Role::Goto), "full segment"),
        (Key::Line(Role::Failure), "cross edge"),
        (Key::Box(Role::Match.wash().bare()), "keyword"),
        (Key::Box(Role::Ram.wash()), "+CMT entry"),
        (Key::Box(Role::Output.outline()), "inherited"),
    ]
}

impl Graph for AggregationGraph<'_> {
    fn tree(&self) -> &dyn Tree {
        self.showing.engine.plan().aggregation() as &Trie<Segment>
    }

    fn node(&self, state: StateId) -> Node {
        let showing = &self.showing;
        let plan = self.showing.engine.plan();
        let outputs = showing.engine.outputs();
        let inherits = (self.has_inherited)(state);
        let ending = outputs.chain(outputs.of_aggregate[state.index()]).take(3).filter_map(|id| {
            let is_own = plan.segments(id).len() == plan.aggregation().depth(state);
            let style = if is_own { Role::Match.wash().bare() } else { Role::Output.outline() };
            (showing.has_entered(id) && (is_own || inherits)).then(|| showing.note(id, "", style))
        });
        let mut notes: Vec<Note> = ending.collect();
        let is_final = !notes.is_empty();
        let known = plan.conditions_at(state).take(4).filter(|one| one.state == state || inherits);
        notes.extend(known.filter(|one| showing.has_entered(one.keyword)).map(|one| {
            let style = if one.state == state { Role::Ram.wash() } else { Role::Output.outline() };
            Note { text: format!("+{}", names::thread(plan, one.segment)), ..showing.note(one.keyword, "", style) }
        }));
        showing.node(state, is_final, notes, &names::aggregate(plan, state))
    }

    fn edge_label(&self, state: StateId) -> String {
        let plan = self.showing.engine.plan();
        spell(&plan.trie().prefix(plan.aggregation().letter(state)), 12)
    }

    fn planned(&self, state: StateId) -> Option<Node> {
        Some(
            Self { showing: Showing { progress: None, ..self.showing }, has_inherited: &|_| true, ..*self }.node(state),
        )
    }

    fn links(&self, state: StateId) -> Vec<Link> {
        let graph = self.showing.engine.plan().aggregation();
        let wanted = graph.state_count() <= UNCROWDED_STATES || self.showing.active.contains(&state);
        let suffixes = successors(Some(graph.failure(state)), |&suffix| Some(graph.failure(suffix)));
        let suffixes =
            suffixes.take_while(|&suffix| suffix != StateId::ROOT && wanted && (self.has_cross_edges)(state));
        let offered = suffixes.take(8).flat_map(|suffix| graph.edges(suffix)).take(16);
        let stored = offered.filter(|&(segment, to)| graph.next(state, segment) == to);
        stored.map(|(_, to)| Link { to, style: Role::Failure.outline(), label: self.edge_label(to) }).collect()
    }

    fn built(&self) -> usize {
        self.showing.progress.map_or(self.tree().state_count(), |(states, _)| states)
    }
}

/// The trie with all threads on it, as they stand once the cycle's byte is read. Returns the picture's size.
pub fn draw_threads(sketch: &mut Sketch, cycle: &Cycle, canvas: &Canvas) -> (f32, f32) {
    let area = sketch.legend(canvas.area.inset(10.0, 4.0), &trie_legend());
    let frame = sketch.heading(area, "Trie of segments", "depth i is stage i, and every thread moves at once");
    let threads = |stages: &[StateId]| stages.iter().rev().copied().filter(|&state| state != StateId::ROOT).collect();
    let active: Vec<StateId> = threads(&cycle.after.stages);
    let involved: Vec<StateId> = threads(&cycle.before.stages);
    let step = |&to: &StateId| Move { from: cycle.plan.trie().parent(to), to, role: Role::Goto, label: String::new() };
    let moves: Vec<Move> = active.iter().filter(|_| !cycle.is_stalled()).map(step).collect();
    let reported: Vec<KeywordId> = cycle.moment.matches.iter().map(|hit| hit.keyword).collect();
    let graph =
        SegmentTrie(Showing { involved: &involved, reported: &reported, ..Showing::new(cycle.engine, &active) });
    let focus = &active[..active.len().min(4)];
    let framing = Framing { frame, scope: names::TRIE, focus, moves: &moves, compact: false, display: canvas.display };
    sketch.viewports.push(graph::draw(&graph, &framing));
    (canvas.area.width, canvas.area.height)
}

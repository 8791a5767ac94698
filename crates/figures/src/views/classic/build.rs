//! An automaton being built: keywords entering the trie, then the queue setting each failure link.

use super::automaton_graph::{AutomatonGraph, Progress};
use super::build_panel::BuildPanel;
use super::depth;
use super::scan::{legend, links_control};
use crate::DisplayOptions;
use crate::geometry::Rect;
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::sketch::Sketch;
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, keyword_list, quoted, quoted_tail};
use acscope_engines::automaton::{Automaton, BuildEvent};
use acscope_engines::print::counted;
use acscope_engines::trie::TrieEvent;
use acscope_engines::{KeywordId, Keywords, Settings, StateId};

const CODE: &[&str] = &[
    "for each keyword, from the root:",
    "  for each byte c:",
    "    add an edge for c if none",
    "    follow the edge",
    "  mark the state with the keyword",
    "for each state s, breadth first:",
    "  t ← failure(parent of s)",
    "  while t lacks s's byte:",
    "    t ← failure(t), up to the root",
    "  failure(s) ← t's edge, or root",
    "  link s to the nearest output",
];

/// The constructor's events, a step each. Leaving the queue is shown with what follows it.
pub struct Construction {
    events: Vec<BuildEvent>,
    /// For each state, the steps that create it, set its failure link and set its output link.
    steps_of: Vec<[u32; 3]>,
    /// The state at which each keyword ends.
    ends: Vec<StateId>,
}

/// The state that an event is about, and the keyword while the trie is being made.
fn subject(event: BuildEvent) -> (StateId, Option<KeywordId>) {
    use {BuildEvent::*, TrieEvent::*};
    match event {
        Trie(Followed { keyword, state } | Created { keyword, state } | Marked { keyword, state }) => {
            (state, Some(keyword))
        }
        Dequeued { state } | Rejected { state, .. } | Linked { state, .. } | Inherited { state, .. } => (state, None),
    }
}

impl Construction {
    /// `events` are those of building `automaton`.
    pub fn new(mut events: Vec<BuildEvent>, automaton: &Automaton) -> Self {
        events.retain(|event| match *event {
            BuildEvent::Dequeued { .. } => false,
            BuildEvent::Inherited { state, .. } => automaton.output_link(state).is_some(),
            _ => true,
        });
        let mut steps_of = vec![[0; 3]; automaton.state_count()];
        for (step, &event) in (1..).zip(&events) {
            let milestone = match event {
                BuildEvent::Trie(TrieEvent::Created { .. }) => 0,
                BuildEvent::Linked { .. } => 1,
                BuildEvent::Inherited { .. } => 2,
                _ => continue,
            };
            steps_of[subject(event).0.index()][milestone] = step;
        }
        let marked = events.iter().filter(|event| matches!(event, BuildEvent::Trie(TrieEvent::Marked { .. })));
        Self { ends: marked.map(|&event| subject(event).0).collect(), events, steps_of }
    }

    /// The construction of the classic automaton.
    pub fn classic(keywords: &Keywords, settings: &Settings) -> Self {
        let mut events = Vec::new();
        let automaton = acscope_engines::classic::automaton(keywords, settings, &mut events);
        Self::new(events, &automaton)
    }

    /// The step that sets a state's failure link.
    pub fn linking_step(&self, state: StateId) -> u64 {
        self.steps_of[state.index()][1].into()
    }

    pub fn steps(&self) -> u64 {
        self.events.len() as u64
    }

    /// The state at which each keyword ends.
    pub fn ends(&self) -> &[StateId] {
        &self.ends
    }

    /// The steps that follow a failure link while the link of `state` is sought, each with the state that it leaves.
    pub fn falls_for(&self, state: StateId) -> Vec<(u64, StateId)> {
        let tried = (1..self.linking_step(state)).rev().map_while(|step| match self.event(step)? {
            BuildEvent::Rejected { candidate, .. } => Some((step, candidate)),
            _ => None,
        });
        let mut falls: Vec<_> = tried.filter(|&(_, candidate)| candidate != StateId::ROOT).collect();
        falls.reverse();
        falls
    }

    /// The links that are set by a step, and the failure links that were followed to find them.
    pub fn work_by(&self, step: u64) -> (u64, u64) {
        self.events[..step as usize].iter().fold((0, 0), |(links, falls), event| match *event {
            BuildEvent::Linked { .. } => (links + 1, falls),
            BuildEvent::Rejected { candidate, .. } if candidate != StateId::ROOT => (links, falls + 1),
            _ => (links, falls),
        })
    }

    fn event(&self, step: u64) -> Option<BuildEvent> {
        step.checked_sub(1).map(|index| self.events[index as usize])
    }

    pub fn says(&self, automaton: &Automaton, keywords: &Keywords, step: u64, display: &DisplayOptions) -> String {
        says(automaton, keywords, self.event(step), display)
    }

    /// The graph under the keyword that is entering, or under the queue.
    pub fn draw(&self, automaton: &Automaton, keywords: &Keywords, step: u64, canvas: &Canvas) -> (String, Picture) {
        let display = canvas.display;
        let event = self.event(step);
        self.draw_beside(automaton, keywords, step, display, |sketch, state, other| {
            let above = sketch.legend(canvas.area.inset(10.0, 4.0), &legend());
            let (build_panel, frame) = BuildPanel::cut(above, canvas.is_narrow());
            match (event, event.and_then(|event| subject(event).1)) {
                (Some(event), None) => {
                    let is_rejected = matches!(event, BuildEvent::Rejected { .. });
                    build_panel.draw_linking(sketch, automaton, (state, other), is_rejected, display);
                }
                (_, entering) => {
                    let keyword = entering.unwrap_or_default();
                    let spelling = |id: KeywordId| automaton.prefix(self.ends[id.index()]);
                    build_panel.draw_entry(sketch, (keyword, keywords.len()), automaton.depth(state), &spelling);
                }
            }
            (canvas.area, frame)
        })
    }

    /// The graph with the plot of its links' depths.
    pub fn draw_with_depths(
        &self,
        automaton: &Automaton,
        keywords: &Keywords,
        step: u64,
        canvas: &Canvas,
    ) -> (String, Picture) {
        self.draw_beside(automaton, keywords, step, canvas.display, |sketch, state, _| {
            let parts = depth::build(sketch, (self, automaton, keywords), (step, state), canvas);
            (parts.whole, parts.graph)
        })
    }

    /// `panel` draws all but the graph, given the step's two states, and gives the room of the whole and of the graph.
    fn draw_beside(
        &self,
        automaton: &Automaton,
        keywords: &Keywords,
        step: u64,
        display: &DisplayOptions,
        panel: impl FnOnce(&mut Sketch, StateId, StateId) -> (Rect, Rect),
    ) -> (String, Picture) {
        let event = self.event(step);
        let (state, entering) = event.map_or((StateId::ROOT, None), subject);
        let reached =
            |milestone: usize| move |state: StateId| u64::from(self.steps_of[state.index()][milestone]) <= step;
        let has_failure = reached(1);
        let has_output_link = reached(2);
        let progress = Progress {
            states: self.steps_of.partition_point(|steps| u64::from(steps[0]) <= step),
            keywords: match (event, entering) {
                (Some(BuildEvent::Trie(TrieEvent::Marked { .. })), Some(keyword)) => keyword.index() + 1,
                (Some(_), None) => keywords.len(),
                _ => entering.map_or(0, KeywordId::index),
            },
            has_failure: &has_failure,
            has_output_link: &has_output_link,
        };
        let parent = automaton.parent(state);
        let edge = |from, to, role| vec![Move { from, to, role, label: String::new() }];
        let (other, moves, lit) = match event {
            Some(BuildEvent::Trie(TrieEvent::Created { .. })) => (parent, edge(parent, state, Role::Goto), vec![2, 3]),
            Some(BuildEvent::Trie(TrieEvent::Followed { .. })) => (parent, edge(parent, state, Role::Goto), vec![3]),
            Some(BuildEvent::Trie(TrieEvent::Marked { .. })) => (state, Vec::new(), vec![4]),
            Some(BuildEvent::Rejected { candidate, .. }) => (candidate, Vec::new(), vec![7, 8]),
            Some(BuildEvent::Linked { failure, .. }) => (failure, edge(state, failure, Role::Failure), vec![9]),
            Some(BuildEvent::Inherited { from, .. }) => (from, edge(state, from, Role::Output), vec![10]),
            _ => (state, Vec::new(), vec![0]),
        };

        let mut sketch = Sketch::default();
        let (whole, frame) = panel(&mut sketch, state, other);
        let active = [state];
        let involved = [other];
        let graph = AutomatonGraph {
            active: &active,
            involved: &involved,
            progress: Some(progress),
            ..AutomatonGraph::new(automaton, keywords, display)
        };
        sketch.viewports.push(graph::draw(
            &graph,
            &Framing { frame, scope: "", focus: &[state, other], moves: &moves, compact: false, display },
        ));
        let scene = sketch.into_scene(whole.width, whole.height);
        let picture =
            Picture { scene, controls: vec![links_control()], code: Code::new(CODE, lit), ..Picture::default() };
        (says(automaton, keywords, event, display), picture)
    }
}

fn says(automaton: &Automaton, keywords: &Keywords, event: Option<BuildEvent>, display: &DisplayOptions) -> String {
    let Some(event) = event else {
        return format!(
            "Start with the root alone. {} will enter one byte at a time.",
            counted(keywords.len(), "keyword")
        );
    };
    let (state, keyword) = subject(event);
    let word = keyword.map(|id| quoted(&keywords.get(id).bytes)).unwrap_or_default();
    let name = |state| display.state_name(automaton, state);
    let this = name(state);
    let byte = byte_name(automaton.letter(state));
    let prefix = quoted_tail(&automaton.prefix(state));
    match event {
        BuildEvent::Trie(TrieEvent::Created { .. }) => {
            format!("Entering {word}: there is no edge for {byte} yet, so add {this}.")
        }
        BuildEvent::Trie(TrieEvent::Followed { .. }) => {
            format!("Entering {word}: the edge for {byte} is there already. Follow it to {this}.")
        }
        BuildEvent::Trie(TrieEvent::Marked { .. }) => format!("{word} ends here, so it is an output of {this}."),
        BuildEvent::Rejected { candidate, .. } => format!(
            "For {this}, try {}: it has no edge for {byte}, so {}.",
            name(candidate),
            if candidate == StateId::ROOT { "no suffix is left to try" } else { "try a shorter suffix" }
        ),
        BuildEvent::Linked { failure: StateId::ROOT, .. } => {
            format!("No proper suffix of {prefix} starts a keyword, so {this} fails to the root.")
        }
        BuildEvent::Linked { failure, .. } => format!(
            "{} is the longest proper suffix of {prefix} that starts a keyword, so {this} fails to {}.",
            quoted_tail(&automaton.prefix(failure)),
            name(failure)
        ),
        BuildEvent::Inherited { from, .. } => format!(
            "{prefix} ends with the keyword {}, so {this} gets an output link to {}.",
            keyword_list(keywords, automaton.own_outputs(from).iter().copied()),
            name(from)
        ),
        BuildEvent::Dequeued { .. } => format!("{} leaves the queue.", capitalised(&this)),
    }
}

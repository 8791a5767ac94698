//! One graph of any size, in a window that pans and folds.

use super::showing::Showing;
use super::{card, names};
use crate::DisplayOptions;
use crate::geometry::Rect;
use crate::graph::{self, Framing, Graph, Move, Node, Tree};
use crate::palette::Role;
use crate::sketch::Sketch;
use crate::words::fitted;
use acscope_engines::StateId;
use acscope_engines::regex::graphs::Graphs;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A graph with its states numbered from 0.
struct Trie {
    parents: Vec<StateId>,
    /// Where each state's children start, and where the last one's end.
    starts: Vec<usize>,
    children: Vec<StateId>,
}

impl Trie {
    fn new(graphs: &Graphs, graph: usize) -> Self {
        let states = graphs.graphs[graph].states.clone();
        let local = |state: StateId| StateId::at(state.index() - states.start);
        let mut trie = Self { parents: Vec::new(), starts: vec![0], children: Vec::new() };
        for state in states.clone() {
            trie.parents.push(local(graphs.states[state].parent));
            trie.children.extend(graphs.children(StateId::at(state)).iter().copied().map(local));
            trie.starts.push(trie.children.len());
        }
        trie
    }
}

impl Tree for Trie {
    fn state_count(&self) -> usize {
        self.parents.len()
    }

    fn parent(&self, state: StateId) -> StateId {
        self.parents[state.index()]
    }

    fn children(&self, state: StateId) -> &[StateId] {
        &self.children[self.starts[state.index()]..self.starts[state.index() + 1]]
    }
}

struct Drawn<'a> {
    showing: &'a Showing<'a>,
    trie: &'a Trie,
    root: StateId,
}

impl Graph for Drawn<'_> {
    fn tree(&self) -> &dyn Tree {
        self.trie
    }

    fn node(&self, local: StateId) -> Node {
        let showing = self.showing;
        let state = StateId(self.root.0 + local.0);
        let style = showing.style(state);
        let is_final = showing.is_final(state);
        Node {
            label: state.to_string(),
            style,
            is_final,
            notes: showing.notes(state),
            tip: showing.tip(state),
            action: None,
        }
    }

    fn edge_label(&self, local: StateId) -> String {
        fitted(&names::edge(self.showing.graphs, StateId(self.root.0 + local.0)), 5.0, 1.0, true)
    }

    fn built(&self) -> usize {
        self.trie.state_count().min(self.showing.progress.states - self.root.index())
    }

    fn moves_at_once(&self) -> bool {
        true
    }
}

/// The graphs that have been drawn large, renumbered once.
#[derive(Default)]
pub struct Windows(RefCell<BTreeMap<usize, Trie>>);

impl Windows {
    pub fn draw(
        &self,
        sketch: &mut Sketch,
        showing: &Showing,
        graph: usize,
        (area, compact): (Rect, bool),
        display: &DisplayOptions,
    ) {
        let graphs = showing.graphs;
        let root = showing.graphs.graphs[graph].root();
        let frame = card::frame(sketch, showing, graph, area, 1.1, display).inset(3.0, 2.0);
        if !showing.exists(root) {
            return;
        }
        let mut tries = self.0.borrow_mut();
        let trie = tries.entry(graph).or_insert_with(|| Trie::new(graphs, graph));
        let local = |state: StateId| StateId(state.0 - root.0);
        let mut focus = showing.focus(graph);
        focus.truncate(3);
        let moved =
            focus.iter().filter(|&state| *state != root && showing.cursor.is_some() && showing.reached.contains(state));
        let step = |&to| Move { from: trie.parent(local(to)), to: local(to), role: Role::Goto, label: String::new() };
        let moves = Vec::from_iter(moved.map(step));
        let scope = graphs.graphs[graph].name.to_string();
        let focus = Vec::from_iter(focus.iter().copied().map(local));
        let framing = Framing { frame, scope: &scope, focus: &focus, moves: &moves, compact, display };
        sketch.viewports.push(graph::draw(&Drawn { showing, trie, root }, &framing));
    }
}

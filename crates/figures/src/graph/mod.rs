//! Automata as tidy trees, left to right, with their other edges as curves that avoid the states.

pub mod diagram;
mod draw;
mod fold;
mod layout;
mod place;
mod route;

pub use draw::draw;
pub use layout::Layout;
pub use route::{Router, rim};

use crate::DisplayOptions;
use crate::geometry::Rect;
use crate::palette::Role;
use crate::shape::{Action, Style};
use acscope_engines::trie::{Letter, Trie};
use acscope_engines::{KeywordId, StateId};

/// The spanning tree of a graph, rooted at state 0.
pub trait Tree {
    fn state_count(&self) -> usize;
    fn parent(&self, state: StateId) -> StateId;
    fn children(&self, state: StateId) -> &[StateId];

    /// For each state below `built`, the number of such states in its subtree, itself included. This default holds
    /// where a parent's number is lower than its children's.
    fn sizes(&self, built: usize) -> Vec<u32> {
        let mut sizes = vec![1; built];
        for state in (1..built).rev() {
            sizes[self.parent(StateId::at(state)).index()] += sizes[state];
        }
        sizes
    }
}

impl<L: Letter> Tree for Trie<L> {
    fn state_count(&self) -> usize {
        Trie::state_count(self)
    }

    fn parent(&self, state: StateId) -> StateId {
        Trie::parent(self, state)
    }

    fn children(&self, state: StateId) -> &[StateId] {
        Trie::children(self, state)
    }
}

/// A graph to draw. Only the states in sight are asked about.
pub trait Graph {
    fn tree(&self) -> &dyn Tree;

    /// How a state looks.
    fn node(&self, state: StateId) -> Node;

    /// The label of the tree edge into a state.
    fn edge_label(&self, state: StateId) -> String;

    /// The edges from a state that are not in the tree. One is drawn if both of its ends are in sight.
    fn links(&self, _state: StateId) -> Vec<Link> {
        Vec::new()
    }

    /// How many of a state's links are drawn at most.
    fn most_links(&self) -> usize {
        usize::MAX
    }

    /// States from this number on do not exist yet. A small graph keeps their places.
    fn built(&self) -> usize {
        self.tree().state_count()
    }

    /// How a state will look in the end, if that takes more room than it does now.
    fn planned(&self, _state: StateId) -> Option<Node> {
        None
    }

    /// The state whose path from the root is highlighted.
    fn trail(&self) -> Option<StateId> {
        None
    }

    /// Whether a step's moves are taken together, and not one after another.
    fn moves_at_once(&self) -> bool {
        false
    }

    /// [`Role::Failure`] draws the tree's edges as failure links, pointing to the parent.
    fn edge_role(&self) -> Role {
        Role::Goto
    }
}

/// A state's appearance.
#[derive(Default)]
pub struct Node {
    pub label: String,
    pub style: Style,
    /// Drawn with a second ring.
    pub is_final: bool,
    /// Chips beside it, such as its outputs.
    pub notes: Vec<Note>,
    pub tip: String,
    pub action: Option<Action>,
}

/// A chip beside a state.
pub struct Note {
    pub text: String,
    pub style: Style,
    pub keyword: Option<KeywordId>,
}

/// An edge outside the tree.
pub struct Link {
    pub to: StateId,
    pub style: Style,
    pub label: String,
}

/// An edge taken in this step: it is lit, and a token runs along it. It need not be among the graph's edges.
#[derive(Clone, Debug)]
pub struct Move {
    pub from: StateId,
    pub to: StateId,
    pub role: Role,
    /// Shown if it is not a tree edge.
    pub label: String,
}

/// Where and how to draw a graph.
pub struct Framing<'a> {
    pub frame: Rect,
    /// Tells this graph's states from those of others. Its opened stubs are the display option `{scope}open`.
    pub scope: &'a str,
    /// States that must be in sight beside the ends of the moves; the camera follows the first.
    pub focus: &'a [StateId],
    /// In the order in which they are taken.
    pub moves: &'a [Move],
    /// Small states, for many graphs at once.
    pub compact: bool,
    pub display: &'a DisplayOptions,
}

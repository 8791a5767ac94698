//! A graph as its states and edges, for exports that do their own layout.

use super::Graph;
use crate::palette::Role;
use crate::shape::Style;
use acscope_engines::StateId;

/// The entry of a [`crate::DisplayOptions`] that asks for diagrams, which no other reader of a picture needs.
pub const WANTED: &str = "diagram";
/// Past this many states, only those in sight are listed.
const WHOLE_STATES: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub state: StateId,
    pub label: String,
    pub style: Style,
    pub is_final: bool,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub from: StateId,
    pub to: StateId,
    pub label: String,
    pub role: Role,
    pub in_tree: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// States of the graph that are left out.
    pub omitted: usize,
}

impl Diagram {
    pub fn of(graph: &dyn Graph, in_sight: impl Iterator<Item = StateId>) -> Self {
        let mut states: Vec<StateId> = match graph.built() {
            count @ ..=WHOLE_STATES => (0..count).map(StateId::at).collect(),
            count => in_sight.filter(|state| state.index() < count).collect(),
        };
        states.sort_unstable();
        let mut diagram = Self { omitted: graph.built() - states.len(), ..Self::default() };
        for &state in &states {
            let node = graph.node(state);
            let parent = graph.tree().parent(state);
            let role = graph.edge_role();
            let notes = node.notes.into_iter().map(|note| note.text).collect();
            diagram.vertices.push(Vertex {
                state,
                label: node.label,
                style: node.style,
                is_final: node.is_final,
                notes,
            });
            if state != StateId::ROOT {
                let (from, to) = if role == Role::Failure { (state, parent) } else { (parent, state) };
                diagram.edges.push(Edge { from, to, label: graph.edge_label(state), role, in_tree: true });
            }
            let links = graph.links(state).into_iter();
            diagram.edges.extend(links.map(|link| Edge {
                from: state,
                to: link.to,
                label: link.label,
                role: link.style.role,
                in_tree: false,
            }));
        }
        diagram.edges.retain(|edge| [edge.from, edge.to].iter().all(|end| states.binary_search(end).is_ok()));
        diagram
    }
}

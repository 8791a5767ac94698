//! Why a pipeline: the classic automaton's cross edges, falling away depth by depth.

use crate::graph::{self, Framing, Graph, Link, Node, Tree};
use crate::palette::Role;
use crate::sketch::{Key, Sketch};
use crate::views::Canvas;
use crate::views::classic::automaton_graph::AutomatonGraph;
use crate::words::glyph;
use acscope_engines::automaton::Automaton;
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Keywords, StateId, Unobserved};
use std::iter::successors;

/// The last of these steps takes all depths that are left.
const MOST_WAVES: usize = 5;
/// Past this many cross edges each state shows only one.
const UNCROWDED_EDGES: u64 = 40;

pub struct Falling {
    automaton: Automaton,
    /// The cross edges that leave in each wave.
    waves: Vec<u64>,
}

impl Falling {
    pub fn new(keywords: &Keywords) -> Self {
        let folded = keywords.iter().map(|(id, keyword)| (id, keyword.bytes.iter().map(u8::to_ascii_lowercase)));
        let automaton = Automaton::build(folded, &mut Unobserved);
        // A state's edges that do not go to the root are its failure's, and its own where those had none.
        let mut edges = vec![0; automaton.state_count()];
        let mut waves = vec![0; keywords.longest().min(MOST_WAVES)];
        edges[0] = automaton.children(StateId::ROOT).len();
        for &state in &automaton.breadth_first()[1..] {
            let own = automaton.children(state);
            let new = own.iter().filter(|&&child| automaton.failure(child) == StateId::ROOT).count();
            edges[state.index()] = edges[automaton.failure(state).index()] + new;
            waves[automaton.depth(state).min(MOST_WAVES) - 1] += (edges[state.index()] - own.len()) as u64;
        }
        Self { automaton, waves }
    }

    /// The waves, and then the bare trie. Step 0 has every edge.
    pub fn steps(&self) -> usize {
        self.waves.len() + 1
    }

    /// Draws a step, and returns its sentence.
    pub fn draw(&self, sketch: &mut Sketch, keywords: &Keywords, step: usize, canvas: &Canvas) -> String {
        let keys = [
            (Key::Line(Role::Goto), "forward edge"),
            (Key::Line(Role::Failure), "cross edge"),
            (Key::Line(Role::Wrong), "× falling away"),
        ];
        let forward = counted(self.automaton.state_count() - 1, "forward edge");
        let left = self.waves.iter().skip(step).sum::<u64>();
        let area = sketch.legend(canvas.area.inset(10.0, 4.0), &keys);
        let frame =
            sketch.heading(area, "The classic automaton", &format!("{forward}, {}", counted(left, "cross edge")));
        let plain = AutomatonGraph::new(&self.automaton, keywords, canvas.display);
        let graph = CrossEdges { plain, wave: step, is_crowded: self.waves.iter().sum::<u64>() > UNCROWDED_EDGES };
        let framing = Framing { frame, scope: "", focus: &[], moves: &[], compact: false, display: canvas.display };
        sketch.viewports.push(graph::draw(&graph, &framing));
        match step.checked_sub(1).map(|wave| self.waves.get(wave)) {
            None => format!(
                "With one active state, the automaton needs {} beside its {forward}, not counting those to the root.",
                counted(left, "cross edge"),
            ),
            Some(Some(&count)) => format!(
                "If every byte starts a thread, a younger one is already where a cross edge would lead. Drop the {} from depth {step}{}.",
                grouped(count),
                if step == MOST_WAVES { " and beyond" } else { "" },
            ),
            Some(None) => "Only forward edges are left. A thread without an edge for the byte just dies.".into(),
        }
    }
}

struct CrossEdges<'a> {
    plain: AutomatonGraph<'a>,
    wave: usize,
    is_crowded: bool,
}

impl Graph for CrossEdges<'_> {
    fn tree(&self) -> &dyn Tree {
        self.plain.tree()
    }

    fn node(&self, state: StateId) -> Node {
        self.plain.node(state)
    }

    fn edge_label(&self, state: StateId) -> String {
        self.plain.edge_label(state)
    }

    fn links(&self, state: StateId) -> Vec<Link> {
        let automaton = self.plain.automaton;
        let wave = automaton.depth(state).min(MOST_WAVES);
        if state == StateId::ROOT || wave < self.wave {
            return Vec::new();
        }
        let shorter = |&suffix: &StateId| (suffix != StateId::ROOT).then(|| automaton.failure(suffix));
        let offered = successors(shorter(&state), shorter).take(16).flat_map(|suffix| automaton.edges(suffix));
        let stored = offered.filter(|&(byte, to)| automaton.next(state, byte) == to);
        let link = |(byte, to)| match (wave == self.wave, automaton.depth(to)) {
            (true, _) => Link { to, style: Role::Wrong.outline(), label: "×".into() },
            (false, 1) => Link { to, style: Role::Failure.outline().faint(), label: String::new() },
            (false, _) => Link { to, style: Role::Failure.outline(), label: glyph(byte) },
        };
        stored.map(link).collect()
    }

    fn most_links(&self) -> usize {
        if self.is_crowded { 1 } else { usize::MAX }
    }
}

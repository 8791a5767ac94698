//! Turns a laid-out graph into shapes in a window.

use super::layout::Layout;
use super::route::{Router, rim};
use super::{Framing, Graph, Node, fold};
use crate::geometry::{Path, Point, Rect, Segment, at, rect};
use crate::palette::Role;
use crate::scene::{Camera, Viewport};
use crate::shape::{Action, Motion, Shape, Style, Subject};
use crate::sketch::{BACKING, Sketch};
use crate::words::{fitted, text_width};
use acscope_engines::StateId;
use acscope_engines::print::{counted, grouped};

/// Past this many states only a neighbourhood is drawn.
const WHOLE_STATES: usize = 300;
/// Below this scale labels cannot be read, so the camera follows the action instead of showing everything.
const LEGIBLE: f32 = 0.62;
const NOTES: usize = 3;

/// Sizes: a state's diameter, its font, and the least and most room for a column and for a row.
struct Metrics {
    node: f32,
    font: f32,
    column: (f32, f32),
    row: (f32, f32),
    zoom: f32,
}

const FULL: Metrics = Metrics { node: 30.0, font: 13.0, column: (60.0, 108.0), row: (46.0, 92.0), zoom: 1.45 };
const COMPACT: Metrics = Metrics { node: 17.0, font: 9.5, column: (33.0, 54.0), row: (23.0, 42.0), zoom: 1.25 };

struct Drawing<'a> {
    graph: &'a dyn Graph,
    framing: &'a Framing<'a>,
    metrics: &'a Metrics,
    layout: Layout,
    /// For each slot; none for a state that is not built yet.
    nodes: Vec<Option<Node>>,
    boxes: Vec<Rect>,
    column: f32,
    folded: bool,
    router: Router,
    /// Drawn under `front`.
    lines: Sketch,
    front: Sketch,
}

/// Draws a graph: all of it if it is small, and otherwise what is near the action, with the rest in counted stubs.
pub fn draw(graph: &dyn Graph, framing: &Framing) -> Viewport {
    let (metrics, frame, tree) = (if framing.compact { &COMPACT } else { &FULL }, framing.frame, graph.tree());
    let whole = (tree.state_count() <= WHOLE_STATES)
        .then(|| Layout::new(tree, (0..tree.state_count()).map(StateId::at).collect()));
    let fits = |layout: &Layout| {
        layout.columns as f32 * metrics.column.0 * 0.75 <= frame.width
            && layout.rows as f32 * metrics.row.0 * 0.75 <= frame.height
    };
    let whole = whole.filter(|layout| !framing.compact || fits(layout));
    let folded = whole.is_none();
    let layout = whole.unwrap_or_else(|| fold_around_action(graph, framing, metrics));

    let nodes: Vec<Option<Node>> =
        layout.slots.iter().map(|slot| (slot.state.index() < graph.built()).then(|| graph.node(slot.state))).collect();
    let width = |label: &str| (text_width(label, metrics.font, true) + metrics.node * 0.38).max(metrics.node);
    let labels = layout
        .slots
        .iter()
        .filter(|slot| slot.distance == 1)
        .map(|slot| text_width(&graph.edge_label(slot.state), metrics.font, true));
    let widest = nodes.iter().flatten().map(|node| width(&node.label)).fold(0.0, f32::max);
    let narrowest =
        (metrics.column.0 + widest - metrics.node).max(widest + labels.fold(0.0, f32::max) + metrics.node * 0.6);
    let hanging = layout.slots.iter().zip(&nodes).filter(|(slot, _)| !slot.children.is_empty());
    let hanging = hanging.filter_map(|(_, node)| Some(node.as_ref()?.notes.len().min(NOTES))).max().unwrap_or(0);
    let hanging = if folded { 1 + hanging.min(1) } else { hanging };
    let least = metrics.row.0 + (hanging as f32 - 0.5).max(0.0) * (metrics.font + 4.0);
    let row = (frame.height / (layout.rows as f32 + 0.3)).min(metrics.row.1).max(least);
    let shrink = (frame.height / (row * (layout.rows as f32 + 0.3))).clamp(LEGIBLE, 1.0);
    let column = (frame.width / shrink / (layout.columns as f32 + 0.8)).min(metrics.column.1).max(narrowest);
    let boxes = layout.slots.iter().zip(&nodes).map(|(slot, node)| {
        Rect::around(
            at(slot.column as f32 * column, slot.row * row),
            node.as_ref().map_or(metrics.node, |node| width(&node.label)),
            metrics.node,
        )
    });
    let (boxes, router, lines, front) = (boxes.collect(), Router::default(), Sketch::default(), Sketch::default());
    let mut drawing = Drawing { graph, framing, metrics, layout, nodes, boxes, column, folded, router, lines, front };

    let sizes = if folded { tree.sizes(graph.built()) } else { Vec::new() };
    for slot in 0..drawing.nodes.len() {
        drawing.state(slot, &sizes);
    }
    drawing.links_and_moves();
    drawing.into_viewport()
}

fn fold_around_action(graph: &dyn Graph, framing: &Framing, metrics: &Metrics) -> Layout {
    let exists = |state: &StateId| state.index() < graph.built();
    let ends = framing.moves.iter().take(4).flat_map(|step| [step.to, step.from]);
    let focus: Vec<StateId> = framing.focus.iter().copied().chain(ends).filter(exists).collect();
    let opened = framing.look.word(&format!("{}open", framing.scope)).split(',');
    let opened: Vec<StateId> =
        opened.filter_map(|number| number.parse().ok().map(StateId)).filter(exists).take(24).collect();
    let digits = text_width(&graph.built().to_string(), metrics.font, true);
    let column = metrics.column.0 + (digits - metrics.node * 0.62).max(0.0);
    let room = (
        (framing.frame.width / column - 0.4) as usize,
        (framing.frame.height / (metrics.row.0 + metrics.font * 1.7)) as usize,
    );
    Layout::new(
        graph.tree(),
        fold::neighbourhood(graph.tree(), graph.built(), &focus, &opened, (room.0.max(3), room.1.max(2))),
    )
}

impl Drawing<'_> {
    /// The tree edge into a slot, in the direction of its arrow.
    fn tree_edge(&self, slot: usize) -> Path {
        let (parent, child) = (self.boxes[self.layout.slots[slot].parent], self.boxes[slot]);
        let (from, to) = if self.graph.edge_role() == Role::Failure { (child, parent) } else { (parent, child) };
        let drop = child.centre() - parent.centre();
        if drop.y.abs() < 1.5 * drop.x || self.graph.edge_role() == Role::Failure {
            return Path::through(&[rim(from, to.centre(), 0.0), rim(to, from.centre(), 2.0)]);
        }
        // A steep straight edge would cut through the siblings in between.
        let (first, second) =
            (parent.centre() + at(drop.x * 0.25, drop.y * 0.6), at(parent.centre().x + drop.x * 0.2, child.centre().y));
        Path::cubic(rim(parent, first, 0.0), first, second, child.point(0.0, 0.5) - at(2.0, 0.0))
    }

    /// The slot that a move enters or leaves by a tree edge.
    fn tree_slot(&self, from: StateId, to: StateId, role: Role) -> Option<usize> {
        let upward = self.graph.edge_role() == Role::Failure;
        let (parent, child) = if upward { (to, from) } else { (from, to) };
        let is_edge = child != StateId::ROOT && self.graph.tree().parent(child) == parent;
        self.layout.place(child).filter(|_| is_edge && role != Role::Output && upward == (role == Role::Failure))
    }

    fn label(&mut self, place: Point, text: &str, style: Style) {
        if !text.is_empty() {
            let font = self.metrics.font * if text.chars().count() == 1 { 1.08 } else { 0.86 };
            let patch = Rect::around(place, text_width(text, font, true) + font * 0.3, font * 1.15);
            self.front.pill(patch, BACKING);
            self.front.mono(place, text, font, style);
            self.router.avoid(patch.inset(-2.0, -2.0), 3.0);
        }
    }

    fn state(&mut self, slot: usize, sizes: &[u32]) {
        let Some(node) = self.nodes[slot].take() else { return };
        let (place, state, distance) =
            (self.boxes[slot], self.layout.slots[slot].state, self.layout.slots[slot].distance);
        if slot > 0 {
            let taken =
                self.framing.moves.iter().any(|step| self.tree_slot(step.from, step.to, step.role) == Some(slot));
            let (path, style) = (self.tree_edge(slot), self.graph.edge_role().outline().lit(taken));
            let (text, style) = match distance {
                1 => (self.graph.edge_label(state), style),
                _ => (format!("…{distance}"), Role::Muted.outline().faint()),
            };
            self.router.avoid_path(&path);
            let is_curved = matches!(path.segments[..], [Segment::Cubic(..)]);
            self.label(path.point(if is_curved { 0.78 } else { 0.44 }), &text, style);
            self.lines.arrow(path, style).tip(if distance > 1 {
                format!("{distance} edges, folded")
            } else {
                String::new()
            });
        }
        self.router.avoid(place.inset(-4.0, -4.0), 10.0);
        let font = self.metrics.font;
        let drawn = self.front.group(|sketch| {
            sketch.pill(place, node.style);
            if node.is_final {
                sketch.pill(place.inset(-font * 0.23, -font * 0.23), Role::Match.outline().clear());
            }
            sketch.mono(place.centre(), &node.label, font, node.style);
        });
        let drawn = drawn.about(Subject::State(self.framing.scope, state)).tip(&node.tip);
        if let Some(action) = node.action.clone() {
            drawn.on_click(action, &node.tip);
        }
        let shown: u32 = self.layout.slots[slot]
            .children
            .iter()
            .filter_map(|&child| sizes.get(self.layout.slots[child].state.index()))
            .sum();
        self.chips(slot, &node, sizes.get(state.index()).map_or(0, |size| size - 1 - shown));
    }

    /// A state's notes and its stub: to the right of a leaf, and under any other state.
    fn chips(&mut self, slot: usize, node: &Node, hidden: u32) {
        let (place, is_leaf) = (self.boxes[slot], self.layout.slots[slot].children.is_empty());
        let (font, height) = (self.metrics.font * 0.88, self.metrics.font + 3.0);
        let most = if self.folded && !is_leaf { 1 } else { NOTES };
        let count = node.notes.len().min(most) + usize::from(hidden > 0);
        let room = if is_leaf { self.metrics.node * 4.0 } else { self.column * 1.5 };
        let chip = |index: usize, text: &str| {
            let (width, down) = (text_width(text, font, true) + font * 0.8, index as f32 * (height + 1.5));
            match is_leaf {
                true => rect(
                    place.right() + font * 0.7,
                    place.centre().y + down - count as f32 * (height + 1.5) / 2.0 + 0.75,
                    width,
                    height,
                ),
                false => rect(place.centre().x - width / 2.0, place.bottom() + font * 0.42 + down, width, height),
            }
        };
        for (index, note) in node.notes.iter().take(most).enumerate() {
            let more = node.notes.len() > NOTES && index + 1 == NOTES;
            let text = if more { "and more".into() } else { fitted(&note.text, room, font, true) };
            let drawn = self.front.cell(chip(index, &text), &text, font, note.style);
            if let Some(keyword) = note.keyword.filter(|_| !more) {
                drawn.about(Subject::Keyword(keyword)).tip(&note.text);
            }
            self.router.avoid(chip(index, &text).inset(-2.0, -2.0), 5.0);
        }
        if hidden > 0 {
            let (name, text) = (format!("{}open", self.framing.scope), format!("+{}", grouped(hidden)));
            let opened = format!("{},{}", self.framing.look.word(&name), self.layout.slots[slot].state);
            let action = Action::look(&name, opened.trim_start_matches(','));
            let tip = format!("Open {}", counted(hidden, "folded state"));
            self.front.cell(chip(count - 1, &text), &text, font, Role::Muted.wash().faint()).on_click(action, tip);
            self.router.avoid(chip(count - 1, &text), 3.0);
        }
    }

    fn links_and_moves(&mut self) {
        let mut routed: Vec<(StateId, StateId, Role, Path)> = Vec::new();
        let is_taken =
            |from, to, role| self.framing.moves.iter().any(|step| (step.from, step.to, step.role) == (from, to, role));
        for slot in (0..self.boxes.len())
            .filter(|&slot| self.layout.slots[slot].state.index() < self.graph.built())
            .collect::<Vec<_>>()
        {
            let from = self.layout.slots[slot].state;
            for link in self.graph.links(from) {
                let Some(target) = self.layout.place(link.to) else { continue };
                let path = self.router.curve(self.boxes[slot], self.boxes[target]);
                let style = link.style.lit(is_taken(from, link.to, link.style.role));
                self.label(path.point(0.5), &link.label, style);
                self.lines.arrow(path.clone(), style).about(Subject::State(self.framing.scope, from));
                routed.push((from, link.to, link.style.role, path));
            }
        }
        let share = 1.0 / self.framing.moves.len().max(1) as f32;
        for (index, step) in self.framing.moves.iter().enumerate() {
            let (Some(from), Some(to)) = (self.layout.place(step.from), self.layout.place(step.to)) else { continue };
            let known =
                routed.iter().find(|(start, end, role, _)| (*start, *end, *role) == (step.from, step.to, step.role));
            let start = index as f32 * share;
            let path = match (self.tree_slot(step.from, step.to, step.role), known) {
                (Some(slot), _) => self.tree_edge(slot),
                (None, Some((.., path))) => path.clone(),
                (None, None) => {
                    let (path, style) =
                        (self.router.curve(self.boxes[from], self.boxes[to]), step.role.outline().lit(true));
                    self.label(path.point(0.5), &step.label, style);
                    self.lines.arrow(path.clone(), style).moving(Motion::Appear(start));
                    path
                }
            };
            self.front.token(
                path,
                if step.role == Role::Output { Role::Match } else { Role::Active },
                start,
                start + share,
            );
        }
    }

    fn into_viewport(mut self) -> Viewport {
        let (frame, margin) = (self.framing.frame, self.metrics.node * 0.25);
        self.lines.shapes.append(&mut self.front.shapes);
        // Room is kept for the root's loop and for states not built yet, so that the picture stands still.
        let drawn = self.lines.shapes.iter().filter(|shape| !shape.is_token()).map(Shape::bounds);
        let loop_room = self.boxes[0].inset(-self.metrics.node * 0.2, -self.metrics.node * 1.35);
        let bounds = drawn.chain(self.boxes.iter().copied()).fold(loop_room, Rect::union).inset(-margin, -margin);
        let mut camera = Camera::fitting(bounds, frame, self.metrics.zoom);
        if camera.scale < LEGIBLE {
            let followed = self.framing.focus.first().and_then(|&state| self.layout.place(state)).unwrap_or(0);
            let (target, scale) = (self.boxes[followed].centre(), 0.82);
            let slack = bounds.inset(frame.width / scale / 2.0, frame.height / scale / 2.0);
            let keep = |value: f32, low: f32, room: f32, middle: f32| {
                if room > 0.0 { value.clamp(low, low + room) } else { middle }
            };
            let middle = bounds.centre();
            camera = Camera::centred(
                at(keep(target.x, slack.x, slack.width, middle.x), keep(target.y, slack.y, slack.height, middle.y)),
                scale,
                frame,
            );
        }
        Viewport { scope: self.framing.scope.into(), frame, bounds, camera, shapes: self.lines.shapes }
    }
}

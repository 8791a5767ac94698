//! Turns a placed graph into shapes in a window.

use super::diagram::{self, Diagram};
use super::place::{Content, Placement, SMALL, place};
use super::route::{Router, alongside, rim};
use super::{Framing, Graph};
use crate::geometry::{Path, Point, Rect, Segment, at, rect};
use crate::palette::Role;
use crate::scene::{Camera, Viewport};
use crate::shape::{Action, Motion, Shape, Style, Subject};
use crate::sketch::{BACKING, Sketch};
use crate::words::text_width;
use acscope_engines::StateId;
use acscope_engines::print::counted;

struct Drawing<'a> {
    graph: &'a dyn Graph,
    framing: &'a Framing<'a>,
    placed: &'a Placement,
    /// The slots from the root to the end of the trail.
    trail: Vec<usize>,
    router: Router,
    /// The states, chips and labels so far, which a later label keeps clear of.
    taken: Vec<Rect>,
    /// Drawn under `front`.
    lines: Sketch,
    front: Sketch,
}

/// Draws a graph: all of it if it is small, and otherwise what is near the action, with the rest in counted stubs.
pub fn draw(graph: &dyn Graph, framing: &Framing) -> Viewport {
    let placed = &place(graph, framing);
    let frame = framing.frame;
    let (camera, shows_all) = camera(placed, framing);
    let corner = camera.shift * (-1.0 / camera.scale);
    let sight = rect(corner.x, corner.y, frame.width / camera.scale, frame.height / camera.scale);
    let router = Router::within(if shows_all { sight.inset(4.0, 4.0) } else { placed.bounds.inset(-40.0, -40.0) });
    let end = graph.trail().and_then(|state| placed.layout.place(state));
    let trail = std::iter::successors(end, |&slot| (slot > 0).then(|| placed.layout.slots[slot].parent)).collect();
    let mut drawing = Drawing {
        graph,
        framing,
        placed,
        trail,
        router,
        taken: Vec::new(),
        lines: Sketch::default(),
        front: Sketch::default(),
    };
    drawing.highlight_trail();
    for slot in (0..placed.nodes.len()).filter(|&slot| placed.nodes[slot].is_some()) {
        drawing.edge_into(slot);
        drawing.state(slot);
    }
    drawing.links_and_moves();

    let mut shapes = drawing.lines.shapes;
    shapes.append(&mut drawing.front.shapes);
    let bounds = shapes.iter().filter(|shape| !shape.is_token()).map(Shape::bounds).fold(placed.bounds, Rect::union);
    let diagram = match framing.display.word(diagram::WANTED) {
        "" => Diagram::default(),
        _ => Diagram::of(graph, placed.layout.slots.iter().map(|slot| slot.state)),
    };
    Viewport { scope: framing.scope.into(), frame, bounds, camera, shapes, diagram }
}

/// Shows everything if it can be read so, and says whether it does; otherwise follows the action.
fn camera(placed: &Placement, framing: &Framing) -> (Camera, bool) {
    let bounds = placed.bounds;
    let frame = framing.frame;
    let scale = placed.metrics.legible();
    let fitting = Camera::fitting(bounds, frame, placed.metrics.zoom);
    // The bounds have a margin, which may be lost.
    if fitting.scale >= scale * 0.97 {
        return (Camera::centred(bounds.centre(), fitting.scale.max(scale), frame), true);
    }
    let followed = framing.focus.first().and_then(|&state| placed.layout.place(state)).unwrap_or(0);
    let target = placed.boxes[followed].centre();
    let middle = bounds.centre();
    let slack = bounds.inset(frame.width / scale / 2.0, frame.height / scale / 2.0);
    let keep = |value: f32, low: f32, room: f32, middle| if room > 0.0 { value.clamp(low, low + room) } else { middle };
    let centre = at(keep(target.x, slack.x, slack.width, middle.x), keep(target.y, slack.y, slack.height, middle.y));
    (Camera::centred(centre, scale, frame), false)
}

impl Drawing<'_> {
    /// The tree edge into a slot, in the direction of its arrow.
    fn tree_edge(&self, slot: usize) -> Path {
        let parent = self.outline(self.placed.layout.slots[slot].parent);
        let child = self.outline(slot);
        let (from, to) = if self.graph.edge_role() == Role::Failure { (child, parent) } else { (parent, child) };
        let drop = child.centre() - parent.centre();
        if drop.y.abs() < 1.5 * drop.x || self.graph.edge_role() == Role::Failure {
            return Path::through(&[rim(from, to.centre(), 0.0), rim(to, from.centre(), 1.5)]);
        }
        // A steep straight edge would cut through the siblings in between.
        let first = parent.centre() + at(drop.x * 0.25, drop.y * 0.6);
        let second = at(parent.centre().x + drop.x * 0.2, child.centre().y);
        Path::cubic(rim(parent, first, 0.0), first, second, child.point(0.0, 0.5) - at(1.5, 0.0))
    }

    /// A state's box, or its second ring if it has one.
    fn outline(&self, slot: usize) -> Rect {
        let is_final = self.placed.nodes[slot].as_ref().is_some_and(|node| node.is_final);
        let ring = if is_final { self.placed.metrics.node * 0.1 } else { 0.0 };
        self.placed.boxes[slot].inset(-ring, -ring)
    }

    /// The slot that a move enters or leaves by a tree edge.
    fn tree_slot(&self, from: StateId, to: StateId, role: Role) -> Option<usize> {
        let upward = self.graph.edge_role() == Role::Failure;
        let (parent, child) = if upward { (to, from) } else { (from, to) };
        let is_edge = child != StateId::ROOT && self.graph.tree().parent(child) == parent;
        self.placed.layout.place(child).filter(|_| is_edge && role != Role::Output && upward == (role == Role::Failure))
    }

    /// A band under the trail, as a marker pen would draw it.
    fn highlight_trail(&mut self) {
        let half = self.placed.metrics.node * 0.33;
        let style = Role::Active.wash().bare();
        for &slot in self.trail.iter().filter(|&&slot| slot > 0) {
            let path = self.tree_edge(slot);
            let parent = self.placed.layout.slots[slot].parent;
            let mut ends = [parent, slot].map(|slot| self.placed.boxes[slot].centre());
            ends.rotate_left(usize::from(self.graph.edge_role() == Role::Failure));
            let along = (1..8).map(|index| path.point(index as f32 / 8.0));
            let spine: Vec<Point> = [ends[0]].into_iter().chain(along).chain([ends[1]]).collect();
            let side =
                |index: usize| (spine[(index + 1).min(8)] - spine[index.saturating_sub(1)]).unit().normal() * half;
            let left = (0..=8).map(|index| spine[index] + side(index));
            let corners: Vec<Point> = left.chain((0..=8).rev().map(|index| spine[index] - side(index))).collect();
            self.lines.polygon(&corners, style);
        }
    }

    /// Labels a path at this share of its length, or as near to that as there is room.
    fn label(&mut self, (path, share): (&Path, f32), text: &str, style: Style, backing: Style) {
        if !text.is_empty() {
            let font = self.placed.metrics.font * if text.chars().count() == 1 { 1.08 } else { SMALL };
            let patch =
                |shift| Rect::around(path.point(share + shift), text_width(text, font, true) + font * 0.3, font * 1.1);
            let is_free = |patch: &Rect| !self.taken.iter().any(|taken| taken.meets(patch.inset(1.0, 1.0)));
            let patch =
                [0.0, 0.08, -0.08, 0.16, -0.16, 0.24, -0.24].into_iter().map(patch).find(is_free).unwrap_or(patch(0.0));
            let place = patch.centre();
            self.taken.push(patch);
            self.front.pill(patch, backing);
            self.front.mono(place, text, font, style);
            self.router.avoid(patch.inset(-4.0, -3.0), 4.0);
        }
    }

    fn edge_into(&mut self, slot: usize) {
        let state = self.placed.layout.slots[slot].state;
        let distance = self.placed.layout.slots[slot].distance;
        if slot == 0 {
            return;
        }
        let taken = self.framing.moves.iter().any(|step| self.tree_slot(step.from, step.to, step.role) == Some(slot));
        let path = self.tree_edge(slot);
        let style = self.graph.edge_role().outline().lit(taken);
        let (text, style, tip) = match distance {
            1 => (self.graph.edge_label(state), style, String::new()),
            _ => (format!("…{distance}"), Role::Muted.outline().faint(), format!("{distance} edges, folded")),
        };
        self.router.avoid_path(&path, 0.5);
        let is_curved = matches!(path.segments[..], [Segment::Cubic(..)]);
        let backing = if self.trail.contains(&slot) { Role::Active.wash().bare() } else { BACKING };
        self.label((&path, if is_curved { 0.72 } else { 0.44 }), &text, style, backing);
        self.lines.arrow(path, style).tip(tip);
    }

    fn state(&mut self, slot: usize) {
        let placed = self.placed;
        let ring = self.outline(slot);
        let Some(node) = &placed.nodes[slot] else { return };
        let place = placed.boxes[slot];
        let state = placed.layout.slots[slot].state;
        let font = placed.metrics.font;
        self.taken.extend(placed.chips[slot].iter().map(|chip| chip.place).chain([place.inset(3.0, 3.0)]));
        self.router.avoid(ring.inset(-5.0, -5.0), 10.0);
        let drawn = self.front.group(|sketch| {
            sketch.pill(place, node.style);
            if node.is_final {
                sketch.pill(ring, Role::Match.outline().clear());
            }
            sketch.mono(place.centre(), &node.label, font, node.style);
        });
        let drawn = drawn.about(Subject::State(self.framing.scope, state)).tip(&node.tip);
        if let Some(action) = node.action.clone() {
            drawn.on_click(action, &node.tip);
        }
        for chip in &placed.chips[slot] {
            self.router.avoid(chip.place.inset(-3.0, -3.0), 5.0);
            match chip.content {
                Content::Note(index) => {
                    let note = &node.notes[index];
                    let drawn = self.front.cell(chip.place, &chip.text, font * SMALL, note.style).tip(&note.text);
                    if let Some(keyword) = note.keyword {
                        drawn.about(Subject::Keyword(keyword));
                    }
                }
                Content::Stub(hidden) => {
                    let name = format!("{}open", self.framing.scope);
                    let opened = format!("{},{state}", self.framing.display.word(&name));
                    let tip = format!("Open {}", counted(hidden, "folded state"));
                    let drawn = self.front.cell(chip.place, &chip.text, font * SMALL, Role::Muted.wash().faint());
                    drawn.on_click(Action::set_display(&name, opened.trim_start_matches(',')), tip);
                }
            }
        }
    }

    fn links_and_moves(&mut self) {
        let layout = &self.placed.layout;
        let moves = self.framing.moves;
        let mut routed: Vec<(StateId, StateId, Role, Path)> = Vec::new();
        // Shallow states go first, as they do in a constructor, so that a new link does not move the older ones.
        let mut slots: Vec<usize> = (0..layout.slots.len()).filter(|&slot| self.placed.nodes[slot].is_some()).collect();
        slots.sort_by_key(|&slot| layout.slots[slot].column);
        for slot in slots {
            let from = layout.slots[slot].state;
            let in_sight = self.graph.links(from).into_iter().filter_map(|link| Some((layout.place(link.to)?, link)));
            for (target, link) in in_sight.take(self.graph.most_links()) {
                let start = self.outline(slot);
                let end = self.outline(target);
                let path = match routed.last().filter(|last| (last.0, last.1) == (from, link.to) && from != link.to) {
                    Some((.., twin)) => alongside(twin, start, end),
                    None => self.router.curve(start, end),
                };
                let taken =
                    moves.iter().any(|step| (step.from, step.to, step.role) == (from, link.to, link.style.role));
                let style = link.style.lit(taken);
                self.label((&path, 0.5), &link.label, style, BACKING);
                self.lines.arrow(path.clone(), style).about(Subject::State(self.framing.scope, from));
                routed.push((from, link.to, link.style.role, path));
            }
        }
        let share = if self.graph.moves_at_once() { 0.0 } else { 1.0 / moves.len().max(1) as f32 };
        for (index, step) in moves.iter().enumerate() {
            let (Some(from), Some(to)) = (layout.place(step.from), layout.place(step.to)) else { continue };
            let known =
                routed.iter().find(|(start, end, role, _)| (*start, *end, *role) == (step.from, step.to, step.role));
            let start = index as f32 * share;
            let path = match (self.tree_slot(step.from, step.to, step.role), known) {
                (Some(slot), _) => self.tree_edge(slot),
                (None, Some((.., path))) => path.clone(),
                (None, None) => {
                    let path = self.router.curve(self.outline(from), self.outline(to));
                    let style = step.role.outline().lit(true);
                    self.label((&path, 0.5), &step.label, style, BACKING);
                    self.lines.arrow(path.clone(), style).moving(Motion::Appear(start));
                    path
                }
            };
            let role = if step.role == Role::Output { Role::Match } else { Role::Active };
            self.front.token(path, role, start, if share > 0.0 { start + share } else { 1.0 });
        }
    }
}

//! One machine at a glance: all of it where it fits, and otherwise the way to its state and the pointers from there.

use super::anatomy::Anatomy;
use super::pair::Selection;
use super::scan::Step;
use super::{binary, scope};
use crate::geometry::{Path, Point, Rect, Segment, at};
use crate::graph::{Layout, Router, rim};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::words::text_width;
use acscope_engines::StateId;
use acscope_engines::bit_split::Machine;
use acscope_engines::print::counted;

/// No machine with more states fits a panel.
const WHOLE_STATES: usize = 120;

struct Overview<'a> {
    step: &'a Step<'a>,
    anatomy: &'a Anatomy,
    index: usize,
    machine: &'a Machine,
    frame: Rect,
    font: f32,
    /// The width and height of a state.
    node: Point,
    /// The least distance between columns.
    pitch: f32,
}

pub fn draw(sketch: &mut Sketch, step: &Step, anatomy: &Anatomy, index: usize, frame: Rect) {
    let machine = &step.group.machines()[index];
    let sized = |font: f32| {
        let digits = text_width(&(machine.state_count() - 1).to_string(), font, true);
        let node = at((digits + font * 0.5).max(font * 1.7), font * 1.7);
        let pitch = node.x + (font * 0.6 * f32::from(machine.slice().bits) + 5.0).max(font * 1.5);
        Overview { step, anatomy, index, machine, frame, font, node, pitch }
    };
    let layout = (machine.state_count() <= WHOLE_STATES).then(|| Layout::new(anatomy, machine.states().collect()));
    // The same size in every panel, unless a machine then does not fit.
    let usual = (frame.width / 20.0).min(frame.height / 9.0).clamp(11.0, 14.0);
    let whole = layout.and_then(|layout| {
        let fits = |overview: &Overview| {
            (layout.columns - 1) as f32 * overview.pitch + overview.node.x + 6.0 <= frame.width
                && layout.rows as f32 * (overview.node.y + 5.0) <= frame.height
        };
        [usual, (usual + 11.0) / 2.0, 11.0].map(sized).into_iter().find(fits).map(|overview| (overview, layout))
    });
    match whole {
        Some((overview, layout)) => overview.whole(sketch, &layout),
        None => sized(usual).local(sketch),
    }
}

impl Overview<'_> {
    /// The move of this step, if there is one.
    fn taken(&self) -> Option<(StateId, u8, StateId)> {
        self.step.byte.map(|_| self.step.moves[self.index])
    }

    fn is_tree_edge(&self, from: StateId, to: StateId) -> bool {
        to != StateId::ROOT && self.anatomy.origin(to).parent == from
    }

    fn place(&self, centre: Point) -> Rect {
        Rect::around(centre, self.node.x, self.node.y)
    }

    fn state(&self, sketch: &mut Sketch, place: Rect, state: StateId, style: Style) {
        let draw = |sketch: &mut Sketch| {
            sketch.pill(place, style);
            if self.machine.is_final(state) {
                sketch.pill(place.inset(-2.2, -2.2), Role::Match.outline().clear());
            }
            sketch.mono(place.centre(), state, self.font, style);
        };
        let tip = format!("State {state}, after {}: show the ordinary states behind it", self.anatomy.spelling(state));
        let selection = Selection { group: self.step.number, machine: self.index, state: Some(state) };
        let scope = scope(self.step.number, self.index);
        sketch.group(draw).about(Subject::State(&scope, state)).on_click(selection.action(), tip);
    }

    /// An edge, with its letter beside it if it is straight. The edge that is taken gets a token.
    fn edge(&self, sketch: &mut Sketch, path: Path, letter: u8, role: Role, taken: bool) {
        let text = binary(self.machine.slice(), letter);
        let span = path.arrival().0 - path.start;
        let ink = role.outline().lit(taken);
        let drawn = sketch.group(|sketch| {
            sketch
                .arrow(path.clone(), if taken || role == Role::Goto { role.outline() } else { role.outline().faint() });
            if matches!(path.segments[..], [Segment::Line(_)]) {
                // An edge that falls into the state has its letter above it, clear of the tree edge's.
                let is_below = span.y > 1.0 && !(taken && role == Role::Failure);
                let side = span.unit().normal() * if is_below { 1.0 } else { -1.0 };
                let clearance = self.font * 0.62 + side.x.abs() * (text.len() - 1) as f32 * self.font * 0.3;
                sketch.mono(path.point(0.42) + side * clearance, text, self.font, ink);
            }
        });
        if taken {
            if role != Role::Goto {
                drawn.moving(Motion::Appear(0.3));
            }
            sketch.token(path, Role::Active, 0.4, 0.9);
        }
    }

    fn straight(from: Rect, to: Rect) -> Path {
        Path::through(&[rim(from, to.centre(), 0.0), rim(to, from.centre(), 1.5)])
    }

    fn looped(place: Rect) -> Path {
        let top = place.point(0.5, 0.0);
        let size = place.height;
        Path::cubic(top + at(-4.0, 0.0), top + at(-0.9, -1.1) * size, top + at(0.9, -1.1) * size, top + at(5.0, -1.0))
    }

    /// Between states so close that a straight arrow would be all head.
    fn bowed(from: Rect, to: Rect) -> Path {
        let side = (to.centre() - from.centre()).unit().normal();
        let side = side * (from.height * 1.35 * if side.x + side.y * 0.5 < 0.0 { -1.0 } else { 1.0 });
        let first = from.centre() + side;
        let second = to.centre() + side;
        Path::cubic(rim(from, first, 0.0), first, second, rim(to, second, 2.0))
    }

    fn whole(&self, sketch: &mut Sketch, layout: &Layout) {
        let frame = self.frame;
        let taken = self.taken();
        let mut router = Router::within(self.frame);
        let column = ((frame.width - self.node.x - 6.0) / (layout.columns - 1).max(1) as f32).min(self.pitch * 1.7);
        let row = (frame.height / layout.rows as f32).min(self.node.y * 2.4);
        let corner = frame.centre() - at((layout.columns - 1) as f32 * column, (layout.rows - 1) as f32 * row) * 0.5;
        let places: Vec<Rect> = layout
            .slots
            .iter()
            .map(|slot| self.place(corner + at(slot.column as f32 * column, slot.row * row)))
            .collect();
        for (state, &place) in self.machine.states().zip(&places).skip(1) {
            let origin = self.anatomy.origin(state);
            let lit = taken.is_some_and(|(from, _, to)| to == state && self.is_tree_edge(from, to));
            let path = Self::straight(places[origin.parent.index()], place);
            router.avoid_path(&path, 1.0);
            router.avoid(place.inset(-3.0, -3.0), 10.0);
            self.edge(sketch, path, origin.letter, Role::Goto, lit);
        }
        if let Some((from, letter, to)) = taken.filter(|&(from, _, to)| !self.is_tree_edge(from, to)) {
            let start = places[from.index()];
            let end = places[to.index()];
            let path = match (end.centre() - start.centre()).length() {
                0.0 => Self::looped(start),
                gap if gap < 2.0 * self.node.y => Self::bowed(start, end),
                _ => router.curve(start, end),
            };
            self.edge(sketch, path, letter, Role::Failure, true);
        }
        let (from, _, to) = self.step.moves[self.index];
        for (state, &place) in self.machine.states().zip(&places) {
            let style = match state {
                _ if state == to => Role::Active.solid(),
                _ if state == from => Role::Active.wash(),
                _ => Role::Plain.outline(),
            };
            self.state(sketch, place, state, style);
        }
    }

    fn local(&self, sketch: &mut Sketch) {
        let frame = self.frame.inset(3.0, 0.0);
        let (from, letter, to) = self.step.moves[self.index];
        let columns = (((frame.width - self.node.x - 12.0) / (self.pitch + 4.0)) as usize + 1).clamp(3, 5);
        let pitch = (frame.width - self.node.x - 12.0) / (columns - 1) as f32;
        let row = (frame.height / 3.0).min(self.node.y * 2.4);
        let behind = self.machine.depth(to).min(columns - 2);
        let first = at(frame.x + 12.0 + self.node.x / 2.0, frame.centre().y);
        let place = |column: usize, down: f32| self.place(first + at(column as f32 * pitch, down));
        let here = place(columns - 2, 0.0);

        let mut state = to;
        let by_tree = self.is_tree_edge(from, to);
        for back in 1..=behind {
            let origin = self.anatomy.origin(state);
            let parent = place(columns - 2 - back, 0.0);
            let just_left = back == 1 && by_tree;
            self.edge(
                sketch,
                Self::straight(parent, place(columns - 1 - back, 0.0)),
                origin.letter,
                Role::Goto,
                just_left,
            );
            state = origin.parent;
            self.state(sketch, parent, state, if just_left { Role::Active.wash() } else { Role::Plain.outline() });
        }
        if state != StateId::ROOT {
            let folded = counted(self.machine.depth(state), "more state");
            sketch
                .text(at(frame.x + 4.0, first.y - 2.0), "…", 11.0, Role::Muted)
                .tip(format!("{folded} lead here from the root"));
        }
        if self.taken().is_some() && from == to {
            self.edge(sketch, Self::looped(here), letter, Role::Failure, true);
        } else if self.taken().is_some() && !by_tree {
            let left = place(columns - 3, -row);
            self.edge(sketch, Self::straight(left, here), letter, Role::Failure, true);
            self.state(sketch, left, from, Role::Active.wash());
        }

        // Of many pointers, those that lead deeper say the most.
        let mut pointers: Vec<(u8, StateId)> =
            (0..self.machine.slice().letters() as u8).map(|letter| (letter, self.machine.next(to, letter))).collect();
        pointers.sort_by_key(|&(_, next)| std::cmp::Reverse(self.machine.depth(next)));
        pointers.truncate(((frame.height / row) as usize).clamp(2, 4));
        pointers.sort_unstable();
        for (line, &(letter, next)) in pointers.iter().enumerate() {
            let target = place(columns - 1, (line as f32 - (pointers.len() - 1) as f32 / 2.0) * row);
            let role = if self.is_tree_edge(to, next) { Role::Goto } else { Role::Failure };
            self.edge(sketch, Self::straight(here, target), letter, role, false);
            self.state(sketch, target, next, Role::Plain.outline());
        }
        self.state(sketch, here, to, Role::Active.solid());
    }
}

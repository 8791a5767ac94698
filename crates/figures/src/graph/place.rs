//! Where the states in sight and their chips stand, so that they fill a window and can still be read.

use super::layout::Layout;
use super::{Framing, Graph, Node, fold};
use crate::font::SMALLEST;
use crate::geometry::{Rect, at, rect};
use crate::words::{fitted, text_width};
use acscope_engines::StateId;
use acscope_engines::print::grouped;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// Past this many states only a neighbourhood is drawn.
const WHOLE_STATES: usize = 300;
const MOST_NOTES: usize = 3;
/// The size of chips and of long edge labels, as a share of the font.
pub const SMALL: f32 = 0.96;

/// Sizes: a state's diameter, its font, and the least and most room for a column and for a row.
pub struct Metrics {
    pub node: f32,
    pub font: f32,
    column: (f32, f32),
    row: (f32, f32),
    pub zoom: f32,
}

const MANY_STATES: usize = 48;
const FULL: Metrics = Metrics { node: 30.0, font: 13.0, column: (60.0, 128.0), row: (41.0, 104.0), zoom: 1.6 };
const COMPACT: Metrics = Metrics { node: 18.0, font: 11.5, column: (35.0, 54.0), row: (23.0, 42.0), zoom: 1.25 };

impl Metrics {
    /// The scale at which the smallest text is as small as any may be.
    pub fn legible(&self) -> f32 {
        SMALLEST / (self.font * SMALL)
    }

    fn chip_pitch(&self) -> f32 {
        self.font + 4.5
    }
}

/// What a chip stands for.
#[derive(Clone, Copy)]
pub enum Content {
    /// The state's note with this index.
    Note(usize),
    /// So many folded states.
    Stub(u32),
}

pub struct Chip {
    pub place: Rect,
    pub text: String,
    pub content: Content,
}

/// Everything but the lines. The lists have an item for each slot of the layout.
pub struct Placement {
    pub metrics: &'static Metrics,
    pub layout: Layout,
    /// None for a state that is not built yet.
    pub nodes: Vec<Option<Rc<Node>>>,
    pub boxes: Vec<Rect>,
    pub chips: Vec<Vec<Chip>>,
    /// It includes room for what is yet to be built, so that the picture stands still.
    pub bounds: Rect,
}

/// Places all of a small graph, and otherwise as much around the action as can be read.
pub fn place(graph: &dyn Graph, framing: &Framing) -> Placement {
    let metrics = if framing.compact { &COMPACT } else { &FULL };
    let frame = framing.frame;
    let tree = graph.tree();
    // Each placement that is tried has most of the states of the last.
    let known = RefCell::new(FxHashMap::default());
    let node = |state| Rc::clone(known.borrow_mut().entry(state).or_insert_with(|| Rc::new(graph.node(state))));
    // How many times too wide and too high a placement is to be read.
    let excess = |placed: &Placement| {
        at(placed.bounds.width / frame.width, placed.bounds.height / frame.height) * metrics.legible()
    };
    if tree.state_count() <= WHOLE_STATES {
        let whole = |notes| {
            let layout = Layout::new(tree, (0..tree.state_count()).map(StateId::at).collect());
            Placement::new((graph, &node), (frame, metrics), layout, notes, &[])
        };
        let placed =
            (2..=MOST_NOTES).rev().map(whole).find(|placed| excess(placed).y <= 1.0).unwrap_or_else(|| whole(1));
        // A compact window is too small to pan in, so it folds what is well past fitting.
        if !framing.compact || excess(&placed).x.max(excess(&placed).y) <= 1.0 {
            return placed;
        }
    }

    let exists = |state: &StateId| state.index() < graph.built();
    let ends = framing.moves.iter().take(4).flat_map(|step| [step.to, step.from]);
    let focus: Vec<StateId> = framing.focus.iter().copied().chain(ends).filter(exists).collect();
    let opened = framing.display.word(&format!("{}open", framing.scope)).split(',');
    let opened: Vec<StateId> =
        opened.filter_map(|number| number.parse().ok().map(StateId)).filter(exists).take(24).collect();
    let sizes = tree.sizes(graph.built());
    let around = |room, opened: &[StateId]| {
        let layout = Layout::new(tree, fold::neighbourhood(tree, &sizes, &focus, opened, room));
        Placement::new((graph, &node), (frame, metrics), layout, 1, &sizes)
    };
    let columns = frame.width / metrics.column.0;
    let rows = frame.height / (metrics.row.0 + metrics.font);
    let mut room = ((columns as usize).max(3), (rows as usize).max(1));
    loop {
        let placed = around(room, &[]);
        // A neighbourhood can be as small as it likes, so it is not shrunk at all.
        let is_wide = placed.bounds.width > frame.width * 1.02;
        let is_high = placed.bounds.height > frame.height * 1.02;
        let less = (room.0 - usize::from(is_wide && room.0 > 3), room.1 - usize::from(is_high && room.1 > 1));
        if less == room {
            return if opened.is_empty() { placed } else { around(room, &opened) };
        }
        room = less;
    }
}

impl Placement {
    /// `sizes` are those of the subtrees if states are folded away, and otherwise empty.
    fn new(
        (graph, node): (&dyn Graph, &dyn Fn(StateId) -> Rc<Node>),
        (frame, metrics): (Rect, &'static Metrics),
        layout: Layout,
        notes: usize,
        sizes: &[u32],
    ) -> Self {
        let slots = &layout.slots;
        let nodes: Vec<Option<Rc<Node>>> =
            slots.iter().map(|slot| (slot.state.index() < graph.built()).then(|| node(slot.state))).collect();
        let planned: Vec<Option<Node>> = slots.iter().map(|slot| graph.planned(slot.state)).collect();
        let eventual = |slot: usize| planned[slot].as_ref().or(nodes[slot].as_deref());
        let hidden = |slot: usize| {
            let size = |slot: usize| sizes.get(slots[slot].state.index()).copied().unwrap_or(0);
            size(slot).saturating_sub(1 + slots[slot].children.iter().map(|&child| size(child)).sum::<u32>())
        };
        let width = |slot: usize| {
            let label = eventual(slot).map_or(0.0, |node| text_width(&node.label, metrics.font, true));
            (label + metrics.node * 0.38).max(metrics.node)
        };
        let chips = |slot: usize, node: Option<&Node>, place: Rect, column: f32| {
            let room = if slots[slot].children.is_empty() { None } else { Some(column) };
            let mut chips =
                node.map_or(Vec::new(), |node| lay_chips(metrics, node, (notes, hidden(slot)), place, room));
            // The root's edges fan out widest, so its chips keep to the left.
            for chip in chips.iter_mut().filter(|_| slot == 0 && slots[0].children.len() > 1) {
                chip.place.x = place.centre().x + metrics.node * 0.3 - chip.place.width;
            }
            chips
        };

        let mut widest = 0f32;
        let mut label = 0f32;
        let mut beyond = 0f32;
        let mut reaches = Vec::new();
        for (index, slot) in slots.iter().enumerate() {
            widest = widest.max(width(index));
            if slot.distance == 1 {
                label = label.max(text_width(&graph.edge_label(slot.state), metrics.font, true));
            }
            let trial = chips(index, eventual(index), Rect::around(at(0.0, 0.0), 0.0, metrics.node), metrics.column.0);
            let node = Rect::around(at(0.0, 0.0), width(index), metrics.node * 1.2);
            reaches.push(trial.iter().map(|chip| chip.place).fold(node, Rect::union));
            if slot.column + 1 == layout.columns {
                beyond = trial.iter().map(|chip| chip.place.right()).fold(beyond, f32::max);
            }
        }
        let narrowest = (metrics.column.0 + widest - metrics.node).max(widest + label + metrics.node * 0.6);
        let least = least_row(&layout, &reaches, narrowest).max(metrics.row.0);
        // A small graph is enlarged until its spacing is snug, so that it reads from the back of a room.
        let snug = (
            layout.columns as f32 * metrics.column.1 * 0.78 + beyond,
            (layout.rows as f32 + 0.5) * metrics.row.1 * 0.8,
        );
        let enlarged = (frame.width / snug.0).min(frame.height / snug.1).clamp(1.0, metrics.zoom);
        let frame = rect(0.0, 0.0, frame.width / enlarged, frame.height / enlarged);
        let row = (frame.height / (layout.rows as f32 + 0.5)).min(metrics.row.1).max(least);
        let smallest = if sizes.is_empty() { metrics.legible() } else { 1.0 };
        let shrink = (frame.height / (row * (layout.rows as f32 + 0.2))).clamp(smallest, 1.0);
        // A large graph keeps room for more columns and a longer chip, so that its states stay put while one types.
        let (grain, beyond) = if slots.len() > MANY_STATES { (4, beyond.max(metrics.column.1)) } else { (1, beyond) };
        let free = frame.width / shrink - beyond - widest - metrics.node;
        let gaps = layout.columns.saturating_sub(1).next_multiple_of(grain);
        let column = (free / gaps.max(1) as f32).min(metrics.column.1).max(narrowest);

        let centres = slots.iter().map(|slot| at(slot.column as f32 * column, slot.row * row));
        let boxes: Vec<Rect> =
            centres.enumerate().map(|(slot, centre)| Rect::around(centre, width(slot), metrics.node)).collect();
        let eventual_chips = (0..slots.len()).flat_map(|slot| chips(slot, eventual(slot), boxes[slot], column));
        let loop_room = boxes[0].union(boxes[0].inset(-metrics.node * 0.1, -metrics.node * 1.1).cut_top(1.0, 0.0).0);
        let taken = eventual_chips.map(|chip| chip.place).chain(boxes.iter().copied()).fold(loop_room, Rect::union);
        let chips = (0..slots.len()).map(|slot| chips(slot, nodes[slot].as_deref(), boxes[slot], column)).collect();
        Self { metrics, bounds: taken.inset(-metrics.node * 0.2, -metrics.node * 0.2), layout, nodes, boxes, chips }
    }
}

/// The least row height at which no state or chip meets one below it. `reaches` are their extents around the origin.
fn least_row(layout: &Layout, reaches: &[Rect], column: f32) -> f32 {
    let states = || layout.slots.iter().zip(reaches);
    let needs = states().flat_map(|(upper, above)| {
        states().filter(move |(lower, _)| lower.row > upper.row).filter_map(move |(lower, below)| {
            let shift = (lower.column as f32 - upper.column as f32) * column;
            let meets = below.x + shift < above.right() && above.x < below.right() + shift;
            meets.then(|| (above.bottom() - below.y + 3.0) / (lower.row - upper.row).max(1.0))
        })
    });
    needs.fold(0.0, f32::max)
}

/// A state's first notes and its stub: under it within `column`, or to its right if it is a leaf, which has none.
fn lay_chips(
    metrics: &Metrics,
    node: &Node,
    (most, hidden): (usize, u32),
    place: Rect,
    column: Option<f32>,
) -> Vec<Chip> {
    let font = metrics.font * SMALL;
    let pitch = metrics.chip_pitch();
    let most = if column.is_none() && hidden == 0 { most.max(2) } else { most };
    let room = column.map_or(metrics.node * 4.0, |column| column - font);
    let notes = node.notes.iter().take(most).enumerate().map(|(index, note)| {
        let more = if index + 1 == most && node.notes.len() > most { ",…" } else { "" };
        (fitted(&format!("{}{more}", note.text), room, font, true), Content::Note(index))
    });
    let contents: Vec<_> =
        notes.chain((hidden > 0).then(|| (format!("+{}", grouped(hidden)), Content::Stub(hidden)))).collect();
    let stack = contents.len() as f32 * pitch - 1.5;
    let chips = contents.into_iter().enumerate().map(|(index, (text, content))| {
        let width = text_width(&text, font, true) + font * 0.7;
        let down = index as f32 * pitch;
        let corner = match column {
            None => at(place.right() + font * 0.6, place.centre().y - stack / 2.0 + down),
            Some(_) => at(place.centre().x - width / 2.0, place.bottom() + font * 0.42 + down),
        };
        Chip { place: rect(corner.x, corner.y, width, pitch - 1.5), text, content }
    });
    chips.collect()
}

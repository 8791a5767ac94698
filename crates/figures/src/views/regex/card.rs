//! A small graph on a card, drawn as the thesis does: each string runs along a row.

use super::showing::Showing;
use super::{GRAPH, names};
use crate::DisplayOptions;
use crate::geometry::{Path, Point, Rect, at, rect};
use crate::palette::Role;
use crate::shape::{Action, Style, Subject};
use crate::sketch::Sketch;
use crate::words::{fitted, text_width};
use acscope_engines::StateId;

const NODE: f32 = 19.0;
const FONT: f32 = 10.5;
const TITLE: f32 = 19.0;
const CHIP: f32 = 13.0;
const MARGIN: f32 = 7.0;
const MOST_CHIPS: usize = 3;

/// A graph's layout at scale 1.
pub struct Card {
    pub graph: usize,
    pub size: Point,
    /// The centre of each state.
    places: Vec<Point>,
}

fn label(showing: &Showing, state: StateId) -> String {
    fitted(&names::edge(showing.graphs, state), 90.0, FONT + 1.0, true)
}

fn chip_width(text: &str) -> f32 {
    text_width(text, FONT, true) + 6.0
}

impl Card {
    /// `finished` shows the graphs as they end up, so that the layout holds through both phases.
    pub fn new(finished: &Showing, graph: usize) -> Self {
        let graphs = finished.graphs;
        let states = finished.graphs.graphs[graph].states.clone();
        let chips =
            |state| finished.notes(state).iter().take(MOST_CHIPS).map(|note| chip_width(&note.text) + 2.0).sum();
        let mut places = vec![at(0.0, 0.0); states.len()];
        let mut rows = vec![false];
        let mut stack = vec![(StateId::at(states.start), MARGIN + NODE / 2.0 + 2.0)];
        let mut right = 0f32;
        while let Some((state, x)) = stack.pop() {
            let children = graphs.children(state);
            let chips: f32 = chips(state);
            places[state.index() - states.start] = at(x, (rows.len() - 1) as f32);
            if children.is_empty() {
                right = right.max(x + NODE / 2.0 + 5.0 + chips);
                rows.extend((!stack.is_empty()).then_some(false));
            } else if chips > 0.0 {
                *rows.last_mut().expect("there is a row") = true;
            }
            let step = |child| (NODE + 12.5 + text_width(&label(finished, child), FONT + 1.0, true)).max(chips);
            stack.extend(children.iter().rev().map(|&child| (child, x + step(child))));
        }
        // A row is higher if chips stand over its states.
        let mut bottom = TITLE;
        let centres = rows.iter().map(|&has_chips| {
            bottom += NODE + 8.0 + if has_chips { CHIP - 2.0 } else { 0.0 };
            bottom - NODE / 2.0 - 2.0
        });
        let centres: Vec<f32> = centres.collect();
        places.iter_mut().for_each(|place| place.y = centres[place.y as usize]);
        let title = 34.0 + text_width(&names::trigger(graphs, graph), FONT, false).clamp(84.0, 150.0);
        Self { graph, size: at((right + MARGIN).max(title), bottom + 4.0), places }
    }

    /// Draws it at `scale` into `area`, which may be larger.
    pub fn draw(&self, sketch: &mut Sketch, showing: &Showing, area: Rect, scale: f32, display: &DisplayOptions) {
        let graph = &showing.graphs.graphs[self.graph];
        frame(sketch, showing, self.graph, area, scale, display);
        let place = |state: StateId| at(area.x, area.y) + self.places[state.index() - graph.states.start] * scale;
        let states = || graph.states.clone().map(StateId::at).filter(|&state| showing.exists(state));
        let radius = NODE / 2.0 * scale;
        let mut tokens = Vec::new();
        for state in states().skip(1) {
            let from = place(showing.graphs.states[state.index()].parent);
            let to = place(state);
            let end = to - at(radius + 2.0 * scale, 0.0);
            let taken = showing.reached.contains(&state);
            let path = match from.y == to.y {
                true => Path::through(&[from + at(radius, 0.0), end]),
                false => Path::through(&[from + at(0.0, radius), at(from.x, to.y), end]),
            };
            sketch.arrow(path.clone(), Role::Goto.outline().lit(taken));
            let above = at((from.x + to.x) / 2.0 - 2.0 * scale, to.y - 8.0 * scale);
            sketch.mono(above, label(showing, state), (FONT + 1.0) * scale, Role::Plain.outline().lit(taken));
            tokens.extend((taken && showing.cursor.is_some()).then_some(path));
        }
        for state in states() {
            let drawn =
                sketch.group(|sketch| node(sketch, showing, state, place(state), scale)).tip(showing.tip(state));
            drawn.about(Subject::State(&graph.name.to_string(), StateId::at(state.index() - graph.states.start)));
            chips(sketch, showing, state, place(state), scale);
        }
        tokens.into_iter().for_each(|path| sketch.token(path, Role::Active, 0.0, 0.7));
    }
}

/// A graph's box and title. Returns the room under the title.
pub fn frame(
    sketch: &mut Sketch,
    showing: &Showing,
    graph: usize,
    area: Rect,
    scale: f32,
    display: &DisplayOptions,
) -> Rect {
    let (is_on, status) = showing.status(graph, display);
    let is_target = showing.targets.contains(&graph);
    let name = showing.graphs.graphs[graph].name;
    let trigger = names::trigger(showing.graphs, graph);
    let style = match () {
        () if is_on || is_target => Role::Active.outline().lit(is_target),
        () => Role::Muted.outline().faint(),
    };
    let (action, tip) = match display.pinned(GRAPH, showing.graphs.graphs.len()) {
        Some(pinned) if pinned == graph => (Action::set_display(GRAPH, ""), "Show all graphs".into()),
        _ => (Action::set_display(GRAPH, graph + 1), format!("Enlarge {name}, {trigger}")),
    };
    let (title, rest) = area.cut_top(TITLE * scale, 0.0);
    if graph >= showing.progress.graphs {
        return rest;
    }
    sketch.rect(area, style);
    let size = FONT * scale;
    let line = title.inset(MARGIN * scale, 0.0);
    let band = if is_on { Role::Active } else { Role::Muted };
    sketch.rect(title.inset(1.5, 1.5), band.wash().bare()).on_click(action, tip);
    sketch.text(line.point(0.0, 0.5), name, size + scale, Role::Plain.outline().lit(true)).start();
    let taken = text_width(&name.to_string(), size + scale, false) * 1.08 + 5.0 * scale;
    let both = format!("{trigger} · {status}");
    let remark = match status.as_str() {
        "" => trigger,
        _ if text_width(&both, size, false) <= line.width - taken => both,
        _ => status,
    };
    let remark = fitted(&remark, line.width - taken + 3.0, size, false);
    sketch.text(line.point(0.0, 0.5) + at(taken, 0.0), remark, size, band).start();
    rest
}

/// A switching state is a diamond, a fork state a square, and a state with outputs has a second ring.
fn node(sketch: &mut Sketch, showing: &Showing, state: StateId, centre: Point, scale: f32) {
    let place = Rect::around(centre, NODE * scale, NODE * scale);
    let style = showing.style(state);
    match showing.duty(state) {
        Some(duty) if duty.switch.is_some() => diamond(sketch, centre, NODE * 0.66 * scale, style),
        Some(duty) if !duty.forks.is_empty() => drop(sketch.rect(place, style)),
        _ => drop(sketch.pill(place, style)),
    }
    if showing.is_final(state) {
        sketch.pill(place.inset(-2.4 * scale, -2.4 * scale), Role::Match.outline().clear());
    }
    sketch.mono(centre, state, if state.0 < 100 { FONT } else { FONT - 1.5 } * scale, style);
}

pub fn diamond(sketch: &mut Sketch, centre: Point, reach: f32, style: Style) {
    sketch.polygon(&[at(-1.0, 0.0), at(0.0, -1.0), at(1.0, 0.0), at(0.0, 1.0)].map(|way| centre + way * reach), style);
}

/// A leaf's chips follow it, and those of other states stand over them.
fn chips(sketch: &mut Sketch, showing: &Showing, state: StateId, centre: Point, scale: f32) {
    let mut notes = showing.notes(state);
    if notes.len() > MOST_CHIPS {
        notes.truncate(MOST_CHIPS);
        notes[MOST_CHIPS - 1].text = "…".into();
    }
    let mut corner = match showing.graphs.children(state) {
        [] => at(NODE / 2.0 + 6.0, -CHIP / 2.0),
        _ => at(-NODE / 2.0 - 3.0, -NODE / 2.0 - CHIP - 4.0),
    };
    for note in notes {
        let start = centre + corner * scale;
        let width = chip_width(&note.text);
        let drawn =
            sketch.cell(rect(start.x, start.y, width * scale, CHIP * scale), &note.text, FONT * scale, note.style);
        match note.keyword {
            Some(id) => drawn.about(Subject::Keyword(id)).tip(names::source(showing.engine, id, 80)),
            None => drawn.tip(showing.tip(state)),
        };
        corner.x += width + 2.0;
    }
}

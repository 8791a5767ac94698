//! All graphs on cards if they fit, and otherwise the busiest in windows; and the NFA beside them.

use super::card::{self, Card};
use super::large::Windows;
use super::showing::Showing;
use super::{GRAPH, PICTURE, names, patterns};
use crate::geometry::{Point, Rect, at, rect};
use crate::graph::diagram;
use crate::palette::Role;
use crate::shape::{Action, Subject};
use crate::sketch::Sketch;
use crate::views::Canvas;
use crate::words::{fitted, text_width};
use acscope_engines::print::{counted, grouped};
use acscope_engines::regex::graphs::Graphs;
use acscope_engines::regex::ledger::NFA_STATES;
use acscope_engines::regex::nfa::{Entry, Node};

/// Past these, graphs are not put on cards.
const CARD_STATES: usize = 200;
pub const CARD_GRAPHS: usize = 40;
const GAP: f32 = 6.0;
const LINE: f32 = 22.0;
const NFA_LINES: usize = 2;
/// The least scale of cards, and the most by which they may make the picture higher than its room.
const SMALLEST: f32 = 0.95;
const OVERFLOW: f32 = 1.25;

/// The graphs' places, G before T.
pub fn in_order(graphs: &Graphs) -> Vec<usize> {
    let mut order: Vec<usize> = (0..graphs.graphs.len()).collect();
    order.sort_by_key(|&graph| graphs.graphs[graph].name);
    order
}

/// Boxes in rows across `area`, each row stretched to its width.
fn shelves(sizes: &[Point], area: Rect) -> Option<Vec<Rect>> {
    let mut places = Vec::new();
    let mut rest = sizes;
    let mut y = area.y;
    while !rest.is_empty() {
        let taken = |count: usize| rest[..count].iter().map(|size| size.x + GAP).sum::<f32>() - GAP;
        let count = (1..=rest.len()).take_while(|&count| taken(count) <= area.width).last()?;
        let spare = (area.width - taken(count)) / count as f32;
        let mut x = area.x;
        let height = rest[..count].iter().map(|size| size.y).fold(0.0, f32::max);
        for size in &rest[..count] {
            places.push(rect(x, y, size.x + spare, height));
            x += size.x + spare + GAP;
        }
        rest = &rest[count..];
        y += height + GAP;
    }
    Some(places)
}

/// Draws every graph as large as fits. Returns where they end, or none if they do not fit.
fn cards(sketch: &mut Sketch, showing: &Showing, area: Rect, canvas: &Canvas) -> Option<f32> {
    if showing.graphs.states.len() > CARD_STATES || showing.graphs.graphs.len() > CARD_GRAPHS {
        return None;
    }
    let finished = Showing::new(showing.engine);
    let cards: Vec<Card> = in_order(showing.graphs).into_iter().map(|graph| Card::new(&finished, graph)).collect();
    let at_scale = |scale: f32, height: f32| {
        let places = shelves(&Vec::from_iter(cards.iter().map(|card| card.size * scale)), area)?;
        (places.last()?.bottom() <= area.y + height).then_some((scale, places))
    };
    let stretched = area.height * if canvas.is_narrow() { 4.0 } else { OVERFLOW };
    let mut scales = (0..20).rev().map(|notch| SMALLEST + 0.05 * notch as f32);
    let (scale, places) =
        scales.find_map(|scale| at_scale(scale, area.height)).or_else(|| at_scale(SMALLEST, stretched))?;
    cards.iter().zip(&places).for_each(|(card, &place)| card.draw(sketch, showing, place, scale, canvas.display));
    Some(places.last()?.bottom())
}

/// A line of buttons for the graphs that are at work.
fn roster(sketch: &mut Sketch, showing: &Showing, busy: &[usize], line: Rect, canvas: &Canvas) {
    let title = format!("{} of {}", grouped(busy.len()), counted(showing.graphs.graphs.len(), "graph"));
    sketch.text(line.point(0.0, 0.5), &title, 11.5, Role::Muted).start();
    let mut x = line.x + text_width(&title, 11.5, false) + 8.0;
    for &graph in busy {
        let name = showing.graphs.graphs[graph].name.to_string();
        let place = rect(x, line.y + 1.0, text_width(&name, 11.0, true) + 12.0, line.height - 2.0);
        if place.right() > line.right() {
            break;
        }
        let role = if showing.status(graph, canvas.display).0 { Role::Active } else { Role::Muted };
        let tip = format!("Enlarge {name}, {}", names::trigger(showing.graphs, graph));
        sketch.cell(place, name, 11.0, role.wash()).on_click(Action::set_display(GRAPH, graph + 1), tip);
        x = place.right() + 4.0;
    }
}

fn windows(sketch: &mut Sketch, showing: &Showing, windows: &Windows, area: Rect, canvas: &Canvas) -> f32 {
    let busy = showing.busy();
    let pinned = canvas.display.pinned(GRAPH, showing.graphs.graphs.len());
    let (line, mut area) = area.cut_top(LINE - 2.0, 4.0);
    area.height = area.height.max(170.0);
    roster(sketch, showing, &busy, line, canvas);
    // G0 keeps its side, so that the picture does not jump from step to step.
    match (pinned, busy.iter().find(|&&graph| graph > 0)) {
        (None, Some(&other)) if !canvas.is_narrow() => {
            let (left, right) = area.cut_left(area.width * 0.56, GAP);
            windows.draw(sketch, showing, 0, (left, true), canvas.display);
            windows.draw(sketch, showing, other, (right, true), canvas.display);
        }
        _ => windows.draw(sketch, showing, pinned.unwrap_or(busy[0]), (area, pinned.is_none()), canvas.display),
    }
    area.bottom()
}

/// A pattern's NFA as the bytes that its states wait for, with the live ones lit.
fn nfa_line(sketch: &mut Sketch, showing: &Showing, entry: &Entry, line: Rect) {
    let live = |state: &u32| showing.cursor.is_some_and(|cursor| cursor.nfa.contains(state));
    let (name, mut rest) = line.inset(0.0, 1.5).cut_left(76.0, 6.0);
    let style = if showing.reported.contains(&entry.pattern) { Role::Match.solid() } else { Role::Ram.wash() };
    let drawn = sketch.cell(name, format!("NFA {}", names::tag(entry.pattern)), 11.0, style);
    let reason = names::reason(&showing.engine.fates()[entry.pattern.index()]).unwrap_or_default();
    let tip = format!("{} {reason}", names::source(showing.engine, entry.pattern, 60));
    drawn.about(Subject::Keyword(entry.pattern)).about(Subject::Table(NFA_STATES)).tip(tip);
    let readers = entry.states.clone().rev().filter_map(|state| match showing.engine.nfa().nodes[state as usize] {
        Node::Byte(class, _) => Some((state, class)),
        _ => None,
    });
    let readers: Vec<_> = readers.collect();
    let fit = (rest.width / 34.0) as usize;
    let first = readers.iter().rposition(|(state, _)| live(state)).map_or(0, |last| (last + 3).saturating_sub(fit));
    for &(state, class) in &readers[first.min(readers.len())..] {
        let label = fitted(&names::class(showing.graphs.class(class)), 44.0, 11.0, true);
        let width = (text_width(&label, 11.0, true) + 8.0).max(19.0);
        if width + 14.0 > rest.width {
            sketch.text(rest.point(0.0, 0.5), "…", 11.0, Role::Muted).start();
            break;
        }
        let (place, later) = rest.cut_left(width, 2.0);
        let style = if live(&state) { Role::Active.solid() } else { Role::Muted.outline() };
        sketch.cell(place, label, 11.0, style).tip(format!("NFA state {state}"));
        rest = later;
    }
}

/// The shapes of states, and a way to the patterns that are not on the graphs.
fn footer(sketch: &mut Sketch, showing: &Showing, line: Rect) {
    let mut place = line.point(0.0, 0.5) + at(7.0, 0.0);
    for (kind, label) in ["switching", "fork", "output"].into_iter().enumerate() {
        let spot = Rect::around(place, 11.0, 11.0);
        match kind {
            0 => card::diamond(sketch, place, 7.5, Showing::SWITCHING.wash()),
            1 => drop(sketch.rect(spot, Showing::FORK.wash())),
            _ => {
                sketch.pill(spot.inset(-1.0, -1.0), Role::Match);
                sketch.pill(spot.inset(1.0, 1.0), Role::Match);
            }
        }
        sketch.text(place + at(11.0, 0.0), label, 11.0, Role::Muted).start();
        place.x += text_width(label, 11.0, false) + 26.0;
    }
    let all = showing.engine.fates().len();
    let room = line.right() - place.x;
    match all - showing.engine.running().count() {
        0 => patterns::format_buttons(sketch, showing.engine, rect(place.x, line.y, room, line.height)),
        refused => {
            let link = format!("view.{PICTURE}=patterns&view.{}=refused", patterns::SHOWN);
            let button = rect(line.right() - room.min(120.0), line.y, room.min(120.0), line.height);
            let drawn = sketch.cell(button, format!("{} refused", grouped(refused)), 11.0, Role::Wrong.wash());
            drawn.on_click(Action::Apply(link), "Show the refused patterns");
        }
    }
}

/// Draws the graphs, the NFA and a legend from the top of `area` down, and returns where they end.
pub fn draw(sketch: &mut Sketch, showing: &Showing, large: &Windows, area: Rect, canvas: &Canvas) -> f32 {
    // An export that does its own layout takes graphs from windows.
    if !canvas.display.word(diagram::WANTED).is_empty() && showing.graphs.graphs.len() <= CARD_GRAPHS {
        in_order(showing.graphs)
            .into_iter()
            .for_each(|graph| large.draw(sketch, showing, graph, (area, false), canvas.display));
        return area.bottom();
    }
    let mut entries: Vec<&Entry> = showing.engine.nfa().entries.iter().collect();
    if entries.len() > NFA_LINES {
        let live = |entry: &Entry| {
            showing.cursor.iter().flat_map(|cursor| &cursor.nfa).filter(|state| entry.states.contains(state)).count()
        };
        entries.sort_by_cached_key(|entry| std::cmp::Reverse((showing.reported.contains(&entry.pattern), live(entry))));
        entries.truncate(1);
    }
    let (room, _) = area.cut_top(area.height - LINE * (entries.len() + 1) as f32 - 4.0, 0.0);
    let is_pinned = canvas.display.pinned(GRAPH, showing.graphs.graphs.len()).is_some();
    let on_cards = if is_pinned { None } else { cards(sketch, showing, room, canvas) };
    let mut y = on_cards.unwrap_or_else(|| windows(sketch, showing, large, room, canvas)) + 4.0;
    for entry in entries {
        nfa_line(sketch, showing, entry, rect(area.x, y, area.width, LINE));
        y += LINE;
    }
    let line = rect(area.x, (y + 2.0).max(area.bottom() - LINE + 2.0), area.width, LINE - 2.0);
    footer(sketch, showing, line);
    line.bottom()
}

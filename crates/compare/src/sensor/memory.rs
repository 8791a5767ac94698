//! Where a sensor's memory goes: by traffic, buffer and group, and in each layout.

use super::{layout, size};
use crate::choices::{AUTOMATON, TRAFFIC};
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_figures::chart::{Chart, Tile, Treemap};
use acscope_figures::shape::Action;
use acscope_sensor::{Figures, Method, Report};
use std::cmp::Reverse;
use std::collections::BTreeMap;

fn tile(label: &str, name: &str, bytes: u64, action: Action) -> Tile {
    let mut tile = Tile::new(label.replace(char::is_control, " "), bytes as f64, byte_size(bytes));
    tile.tip = format!("{name}: {}", tile.figure);
    tile.action = Some(action);
    tile
}

/// A box of boxes. Without an action of its own, it does what the largest does.
fn whole(label: &str, name: &str, parts: Vec<Tile>, action: Option<Action>) -> Option<Tile> {
    let largest = parts.iter().max_by(|one, other| one.value.total_cmp(&other.value))?;
    let mut whole =
        tile(label, name, parts.iter().map(|part| part.value as u64).sum(), action.or(largest.action.clone())?);
    whole.parts = parts;
    Some(whole)
}

/// `zoomed` is the one protocol or service to show, if the sensor has it.
pub(super) fn treemap(
    report: &Report,
    method: Method,
    names: &[String],
    zoomed: &str,
    selected: Option<usize>,
) -> Vec<Block> {
    let automata = &report.plan.automata;
    let zoomed = Some(zoomed).filter(|zoomed| automata.iter().any(|automaton| automaton.traffic == *zoomed));
    let mut tree = BTreeMap::<&str, BTreeMap<&str, Vec<Tile>>>::new();
    for (place, (automaton, figures)) in automata.iter().zip(report.figures(method)).enumerate() {
        if zoomed.is_none_or(|zoomed| automaton.traffic == zoomed) {
            let select = Action::Set { name: AUTOMATON.parameter(), value: names[place].clone() };
            let mut leaf = tile(&automaton.group, &names[place], figures.total_bytes(), select);
            leaf.tip += &format!(", {}, {}", counted(figures.patterns, "pattern"), counted(figures.states, "state"));
            leaf.lit = selected == Some(place);
            tree.entry(&automaton.traffic).or_default().entry(&automaton.buffer).or_default().push(leaf);
        }
    }
    let zoom = |traffic: &str| Action::Set { name: TRAFFIC.parameter(), value: traffic.into() };
    let tiles = tree.into_iter().filter_map(|(traffic, buffers)| {
        let parts = buffers
            .into_iter()
            .filter_map(|(buffer, groups)| whole(buffer, &format!("{traffic} {buffer}"), groups, None));
        whole(traffic, traffic, parts.collect(), Some(zoom(if zoomed.is_some() { "" } else { traffic })))
    });
    let mut tiles: Vec<Tile> = tiles.collect();
    let mut columns = &["traffic", "buffer", "group", "total bytes"][..];
    if zoomed.is_some() {
        (tiles, columns) = (tiles.remove(0).parts, &columns[1..]);
    }
    let title = match zoomed {
        Some(traffic) => format!("Memory for {traffic} with {}, by buffer and group", method.name()),
        None => format!("Memory with {}, by protocol or service, buffer and group", method.name()),
    };
    let all = Button::new("Show all traffic", Deed::Set { name: TRAFFIC.parameter(), value: String::new() });
    let chart = Block::Charts(vec![(title, Chart::Treemap(Treemap::new(columns, tiles)))]);
    [chart].into_iter().chain(zoomed.map(|_| Block::Buttons(vec![all]))).collect()
}

pub(super) fn groups(report: &Report, method: Method, names: &[String]) -> Table {
    let columns = ["traffic", "buffer", "patterns", "characters", "states", "match states", "total bytes"];
    let mut table = Table::new("groups", format!("The automata, the costliest with {} first", method.name()), &columns);
    let mut ranked: Vec<_> = report.plan.automata.iter().zip(report.figures(method)).zip(names).collect();
    ranked.sort_by_key(|((_, figures), _)| Reverse(figures.total_bytes()));
    for ((automaton, figures), name) in ranked {
        let words = [Cell::text(format!("{} {}", automaton.traffic, automaton.group)), Cell::text(&automaton.buffer)];
        let counts = [figures.patterns, figures.pattern_chars, figures.states, figures.match_states].map(Cell::count);
        let select = Button::new("Its rules", Deed::Set { name: AUTOMATON.parameter(), value: name.clone() });
        table.push(words.into_iter().chain(counts).chain([size(figures.total_bytes())]), Some(select));
    }
    table
}

pub(super) fn layouts(report: &Report) -> [Block; 2] {
    let columns = ["layout", "table bytes", "total bytes", "shared bytes"];
    let mut table = Table::new("layouts", "The same automata in each sensor's layouts", &columns);
    let distinct = report.distinct();
    for method in Method::ALL {
        let all: Figures = report.figures(method).sum();
        let shared: Figures = distinct.iter().map(|&place| method.figures(&report.shapes[place])).sum();
        let sizes = [all.table_bytes, all.total_bytes(), shared.total_bytes()].map(size);
        table.push([Cell::code(layout(method).id)].into_iter().chain(sizes), None);
    }
    let sharing = format!(
        "Shared bytes count equal automata once, which leaves {} of {}. Neither sensor does that.",
        grouped(distinct.len()),
        grouped(report.shapes.len())
    );
    [Block::Table(table), Block::Note(sharing)]
}

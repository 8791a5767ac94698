//! The regex engine's tables.

use super::growth::{self, BOUNDS, Curve};
use super::{board, names, patterns};
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use acscope_engines::regex::Regex;
use acscope_engines::regex::cursor::Event;
use acscope_engines::regex::growth::{CASES, Sizes};
use acscope_engines::regex::ledger::{BLOOM_ARRAYS, GRAPH_STATES, NFA_STATES, QUEUES};
use acscope_engines::regex::nfa::Node;
use acscope_engines::timeline::Moment;
use acscope_engines::{KeywordId, StateId};
use std::rc::Rc;

/// Entries of a list that one cell holds.
const LISTED: usize = 12;

fn joined(items: impl ExactSizeIterator<Item = String>, between: &str) -> String {
    let more = (items.len() > LISTED).then(|| format!("and {} more", items.len() - LISTED));
    items.take(LISTED).chain(more).collect::<Vec<_>>().join(between)
}

fn pattern_sheet(engine: &Regex) -> Sheet<'_> {
    Sheet::new("Patterns", ["Pattern", "Written", "Runs on", "Cut into", "Notes"], engine.fates().len(), move |row| {
        let id = KeywordId::at(row);
        let (branches, notes) = patterns::describe(engine, id);
        let cut = |branch| patterns::parts(branch).into_iter().map(|(text, _)| text).collect::<Vec<_>>().join(" · ");
        let place = names::place(&engine.fates()[row]).into();
        let cuts = joined(branches.iter().map(cut), "  or  ");
        Row::new([names::tag(id), names::source(engine, id, 1000), place, cuts, notes], Subject::Keyword(id))
    })
}

fn graph_sheet(engine: &Regex) -> Sheet<'_> {
    let graphs = engine.graphs();
    let order = board::in_order(engine.graphs());
    Sheet::new("Graphs", ["Graph", "Searched", "Strings", "States", "First bytes"], order.len(), move |row| {
        let graph = &graphs.graphs[order[row]];
        let first_bytes = engine.filter().heads[order[row]].first_bytes;
        let cells = [
            graph.name.to_string(),
            names::trigger(graphs, order[row]),
            joined(graph.strings.iter().map(|&(_, end)| names::string(graphs, end)), ", "),
            format!("{}–{}", graph.states.start, graph.states.end - 1),
            if first_bytes.count() > 0 { names::class(&first_bytes) } else { String::new() },
        ];
        Row::new(cells, Subject::Table(GRAPH_STATES))
    })
}

fn state_sheet(engine: &Regex) -> Sheet<'_> {
    let graphs = engine.graphs();
    Sheet::new("States", ["State", "Graph", "Goto", "Activates", "Forks", "Outputs"], graphs.states.len(), move |row| {
        let state = StateId::at(row);
        let graph = &graphs.graphs[graphs.graph_of(state)];
        let duty = graphs.duty(state).unwrap_or(&graphs.duties[0]);
        let fork =
            |&counter: &usize| format!("{} {}", names::counter(graphs, counter), names::counted_graph(graphs, counter));
        let cells = [
            state.to_string(),
            graph.name.to_string(),
            joined(graphs.children(state).iter().map(|&to| format!("{}→{to}", names::edge(graphs, to))), "  "),
            duty.switch.map(|switch| graphs.graphs[switch.graph].name.to_string()).unwrap_or_default(),
            joined(duty.forks.iter().map(fork), ", "),
            joined(duty.outputs.iter().copied().map(names::tag), ", "),
        ];
        Row::new(cells, Subject::State(&graph.name.to_string(), StateId::at(row - graph.states.start)))
    })
}

fn counter_sheet<'a>(engine: &'a Regex, moment: &Moment<Regex>) -> Sheet<'a> {
    let graphs = engine.graphs();
    let queues = moment.after.queues.clone();
    Sheet::new("Counters", ["Gap", "Starts", "Slots", "Ranges now"], graphs.counters.len(), move |row| {
        let range = |&(first, last): &(usize, usize)| {
            if last == usize::MAX { format!("{first}…") } else { format!("{first}–{last}") }
        };
        let ranges =
            queues.iter().find(|queue| queue.counter == row).map(|queue| joined(queue.ranges.iter().map(range), ", "));
        let gap = names::counter(graphs, row);
        let graph = names::counted_graph(graphs, row);
        let slots = graphs.counters[row].slots();
        Row::new([gap, graph, slots.to_string(), ranges.unwrap_or_default()], Subject::Table(QUEUES))
    })
}

fn bloom_sheet(engine: &Regex) -> Sheet<'_> {
    let filter = engine.filter();
    let columns = ["Bit".to_string()].into_iter().chain((0..filter.arrays()).map(|array| format!("Array {array}")));
    Sheet::new(BLOOM_ARRAYS, columns, filter.slots.len(), move |row| {
        let bits = (0..filter.arrays()).map(|array| (filter.slots[row] >> array & 1).to_string());
        Row::new([row.to_string()].into_iter().chain(bits), Subject::Table(BLOOM_ARRAYS))
    })
}

fn nfa_sheet(engine: &Regex) -> Sheet<'_> {
    Sheet::new("NFA", ["State", "On", "Next"], engine.nfa().nodes.len(), move |row| {
        let (on, next) = match engine.nfa().nodes[row] {
            Node::Byte(class, next) => (names::class(engine.graphs().class(class)), next.to_string()),
            Node::Look(look, next) => (names::assertion(look).into(), next.to_string()),
            Node::Split(one, other) => ("ε".into(), format!("{one}, {other}")),
            Node::Accept(pattern) => (String::new(), format!("ends {}", names::tag(pattern))),
        };
        Row::new([row.to_string(), on, next], Subject::Table(NFA_STATES))
    })
}

/// The numbers of the growth charts. The user's pattern is in it while its chart is shown.
fn growth_sheet<'a>(own: Option<(KeywordId, Rc<Curve>)>) -> Sheet<'a> {
    let cases = CASES.len() * BOUNDS.len();
    let columns = ["Pattern", "j", "DFA states", "States here", "Counters", "Queue slots"];
    Sheet::new("DFA growth", columns, cases + own.as_ref().map_or(0, |(_, curve)| curve.len()), move |row| {
        let (name, (j, Sizes { dfa, states, counters, slots })) = match own.as_ref().filter(|_| row >= cases) {
            Some((id, curve)) => (names::tag(*id), curve[row - cases]),
            None => (CASES[row / BOUNDS.len()].0.into(), growth::cases()[row / BOUNDS.len()][row % BOUNDS.len()]),
        };
        let j = if j > 0 { j.to_string() } else { String::new() };
        let dfa = dfa.map_or("not built".into(), |dfa| dfa.to_string());
        Row { cells: vec![name, j, dfa, states.to_string(), counters.to_string(), slots.to_string()], ..Row::default() }
    })
}

pub fn sheets<'a>(engine: &'a Regex, moment: &Moment<Regex>, own: Option<(KeywordId, Rc<Curve>)>) -> Vec<Sheet<'a>> {
    let mut state = None;
    let mut counter = None;
    let mut slot = None;
    for event in &moment.events {
        match *event {
            Event::Moved(to) => state = Some(to.index()),
            Event::Forked { counter: forked, .. } => counter = Some(forked),
            Event::Queried(query) => slot = Some(query.slot),
            _ => {}
        }
    }
    let all = [
        pattern_sheet(engine).lighting(moment.matches.first().map(|hit| hit.keyword.index())),
        graph_sheet(engine),
        state_sheet(engine).lighting(state),
        counter_sheet(engine, moment).lighting(counter),
        bloom_sheet(engine).lighting(slot),
        nfa_sheet(engine).lighting(moment.after.nfa.first().map(|&state| state as usize)),
        growth_sheet(own),
    ];
    all.into_iter().filter(|sheet| sheet.row_count > 0).collect()
}

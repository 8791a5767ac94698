//! What the regex design stores.

use super::graphs::Duty;
use super::{Regex, dfa, read_pattern};
use crate::ledger::{Kind, Ledger, Table, bits};
use crate::print::{bit_size, counted, grouped};

/// The ledger's name for the states and edges of the graphs.
pub const GRAPH_STATES: &str = "Graph states";
/// The ledger's name for the counters' ranges.
pub const QUEUES: &str = "Counter queues";
/// The ledger's name for the pre-filter's bit arrays.
pub const BLOOM_ARRAYS: &str = "Bloom arrays";
/// The ledger's name for the pre-filter's second path.
pub const FIRST_BYTES: &str = "First-byte tables";
/// The ledger's name for the table of the NFA.
pub const NFA_STATES: &str = "NFA states";
/// Past this many patterns no DFA is built for all together.
const DFA_PATTERNS: usize = 32;
/// The states at which counting stops, few enough for every keystroke.
const DFA_STATES: usize = 2000;
/// The kinds of look edge, and of edge that starts a graph.
const OTHER_EDGES: usize = 8;

pub(super) fn ledger(engine: &Regex) -> Ledger {
    let Regex { graphs, filter, nfa, patterns, .. } = engine;
    let state = bits(graphs.states.len());
    let graph = bits(graphs.graphs.len());
    let class = bits(graphs.classes.len());
    let label = bits(graphs.classes.len() + OTHER_EDGES);
    let duty = bits(graphs.duties.len() + graphs.fans.len());
    let count = |entries: fn(&Duty) -> usize| graphs.duties.iter().map(entries).sum::<usize>();
    let bounds = graphs.counters.iter().map(|counter| counter.gap.max.unwrap_or(counter.gap.min) as usize + 2);
    let bound = bits(bounds.clone().max().unwrap_or(0));
    let queues = graphs.counters.iter().zip(bounds).map(|(counter, bound)| (counter.slots().into(), 2 * bits(bound)));
    let fans =
        graphs.fans.iter().flat_map(|fan| [(256, bits(fan.targets.len() + 1)), (fan.targets.len() as u64, state)]);
    let (arrays, heads) = if engine.filters { (filter.arrays(), filter.heads.len()) } else { (0, 0) };
    let first_bytes = filter.heads[..heads].iter().map(|heads| if heads.first_bytes.count() > 0 { 259 } else { 3 });
    let first_bytes = first_bytes.chain(nfa.entries.iter().map(|_| 257)).map(|width| (1, width));
    let node = bits(nfa.nodes.len());
    let flags = graphs.states.len() + 2 * graphs.graphs.len() + nfa.nodes.len() + arrays;
    let tables = [
        Table::new(GRAPH_STATES, Kind::Ram, graphs.states.len(), "state", label + 2 * state + duty)
            .because(format!(
                "{} in {} × ({label} + 2 × {state} + {duty}) bits",
                counted(graphs.states.len(), "state"),
                counted(graphs.graphs.len(), "graph")
            ))
            .in_paper(),
        Table::new("Switching states", Kind::Ram, count(|duty| duty.switch.iter().len()), "state", graph + state + 1)
            .in_paper(),
        Table::new("Forks", Kind::Ram, count(|duty| duty.forks.len()), "fork", bits(graphs.counters.len()) + 1)
            .in_paper(),
        Table::new("Counters", Kind::Ram, graphs.counters.len(), "counter", class + 2 * bound + state).in_paper(),
        Table::new(BLOOM_ARRAYS, Kind::Ram, arrays, "array", filter.slots.len() as u64).in_paper(),
        Table::summed(QUEUES, Kind::Register, "range", queues),
        Table::summed(FIRST_BYTES, Kind::Ram, "row", first_bytes),
        Table::new("Byte classes", Kind::Ram, graphs.classes.len(), "class", 256),
        Table::summed("Edges by byte", Kind::Ram, "entry", fans),
        Table::new("Outputs", Kind::Ram, count(|duty| duty.outputs.len()), "output", bits(patterns.len()) + 1),
        Table::new(
            NFA_STATES,
            Kind::Ram,
            nfa.nodes.len(),
            "state",
            2 + node + node.max(class).max(bits(patterns.len())),
        ),
        Table::new("Active flags", Kind::Register, flags, "flag", 1),
    ];
    let uncombined = (graphs.uncombined > 0).then(|| {
        let states = counted(graphs.uncombined, "switching state");
        format!("Past the budget of combined graphs, {states} keep several graphs active instead.")
    });
    let notes = [Some(engine.coverage()), beside_a_dfa(engine), uncombined];
    let registers = tables.iter().filter(|table| table.kind == Kind::Register).map(|table| table.bits).sum();
    let window = if engine.filters { 8 * filter.window as u64 } else { 0 };
    Ledger::new(graphs.graphs.len() + nfa.entries.len(), tables)
        .saving([(registers, "the active flags and the counters' queues"), (window, "the pre-filter's window")])
        .noting(notes.into_iter().flatten())
}

fn beside_a_dfa(engine: &Regex) -> Option<String> {
    let running: Vec<_> = engine.running().take(DFA_PATTERNS + 1).collect();
    if !(1..=DFA_PATTERNS).contains(&running.len()) {
        return None;
    }
    let trees: Vec<_> = running.iter().filter_map(|&id| Some(read_pattern(&engine.patterns, id).ok()?.tree)).collect();
    let size = dfa::size(&trees, DFA_STATES)?;
    let table = bit_size((size.states * size.classes) as u64 * bits(size.states));
    Some(format!(
        "One DFA for them, not minimised, has {size} states against {} here. At {} it takes {}{table}.",
        grouped(engine.graphs.states.len() + engine.nfa.nodes.len()),
        counted(size.classes, "byte class"),
        if size.complete { "" } else { "over " },
    ))
}

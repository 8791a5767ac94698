//! P-AC's states and memories in the user's own bytes.

use crate::words::{spell, text_width};
use acscope_engines::StateId;
use acscope_engines::p_ac::plan::Plan;

/// The scope of the segment trie's states.
pub const TRIE: &str = "trie";
/// The scope of the aggregation states.
pub const AGGREGATION: &str = "agg";

/// Segments of an aggregation state that its name spells out.
const NAMED_SEGMENTS: usize = 3;

/// The bytes that a state of the trie stands for.
pub fn thread(plan: &Plan, state: StateId) -> String {
    spell(&plan.trie().prefix(state), 64)
}

/// The last segments that an aggregation state stands for: `inst·rume`.
pub fn aggregate(plan: &Plan, state: StateId) -> String {
    let graph = plan.aggregation();
    let path = std::iter::successors(Some(state), |&state| Some(graph.parent(state)));
    let last = path.take(graph.depth(state).min(NAMED_SEGMENTS));
    let mut names: Vec<String> = last.map(|state| thread(plan, graph.letter(state))).collect();
    names.reverse();
    match graph.depth(state) {
        0 => "root".into(),
        1..=NAMED_SEGMENTS => names.join("·"),
        _ => format!("…{}", names.join("·")),
    }
}

/// The end of a name, as much as fits in `room` in monospace: a thread's newest bytes are its last.
pub fn ending(name: &str, room: f32, size: f32) -> String {
    if text_width(name, size, true) <= room {
        return name.into();
    }
    let fits = |&start: &usize| text_width(&name[start..], size, true) + size * 0.61 <= room;
    format!("…{}", &name[name.char_indices().map(|(start, _)| start).find(fits).unwrap_or(name.len())..])
}

/// The name of one of the k + 3 memories.
pub fn memory(index: usize, k: usize) -> String {
    match index.checked_sub(k) {
        None => format!("LT{index}"),
        Some(later) => ["Wildcards", "Edges", "CMT"][later].into(),
    }
}

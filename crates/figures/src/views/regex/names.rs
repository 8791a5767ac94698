//! Classes, gaps, strings and graphs as text.

use crate::words::{glyph, spell};
use acscope_engines::regex::bytes::ByteSet;
use acscope_engines::regex::cut::Gap;
use acscope_engines::regex::graphs::{Edge, Graphs, Trigger};
use acscope_engines::regex::tree::Look;
use acscope_engines::regex::{Fate, Regex};
use acscope_engines::{Engine, KeywordId, StateId};

type Runs = &'static [(u8, u8)];

/// The classes that PCRE has names for, with the names of their complements.
const NAMED: [(&str, &str, Runs); 3] = [
    ("\\d", "\\D", &[(b'0', b'9')]),
    ("\\s", "\\S", &[(b'\t', b'\r'), (b' ', b' ')]),
    ("\\w", "\\W", &[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]),
];

fn escaped(byte: u8) -> String {
    match glyph(byte) {
        hex if hex.len() == 2 && !hex.starts_with('\\') => format!("\\x{hex}"),
        shown => shown,
    }
}

/// A class as PCRE would write it. A letter in either case is shown small.
pub fn class(set: &ByteSet) -> String {
    if let Some(byte) = set.literal() {
        return escaped(byte);
    }
    let negated = set.count() > 128;
    let runs = if negated { set.complement() } else { *set }.runs();
    if let Some((name, opposite, _)) = NAMED.iter().find(|named| named.2 == runs) {
        return if negated { opposite } else { name }.to_string();
    }
    let each = runs.iter().map(|&(first, last)| match last - first {
        0 => escaped(first),
        1 => escaped(first) + &escaped(last),
        _ => format!("{}-{}", escaped(first), escaped(last)),
    });
    match *set {
        ByteSet::ANY => "[any]".into(),
        _ => format!("[{}{}]", if negated { "^" } else { "" }, each.collect::<String>()),
    }
}

pub fn assertion(look: Look) -> &'static str {
    match look {
        Look::Start | Look::LineStart => "^",
        Look::End => "\\z",
        Look::LastLineEnd | Look::LineEnd => "$",
        Look::Boundary => "\\b",
        Look::NoBoundary => "\\B",
    }
}

/// `{2,4}` for a gap of any bytes, and otherwise its class and its bounds.
pub fn gap(gap: &Gap) -> String {
    let is_any = gap.class == ByteSet::ANY;
    let bounds = match (gap.min, gap.max) {
        (0, None) if !is_any => "*".into(),
        (1, None) if !is_any => "+".into(),
        (0, Some(1)) if !is_any => "?".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    };
    if is_any { bounds } else { class(&gap.class) + &bounds }
}

pub fn counter(graphs: &Graphs, counter: usize) -> String {
    let Gap { class, min, max } = graphs.counters[counter].gap;
    gap(&Gap { class: *graphs.class(class), min, max })
}

/// The name of the graph that a counter starts.
pub fn counted_graph(graphs: &Graphs, counter: usize) -> String {
    graphs.graphs[graphs.counters[counter].graph].name.to_string()
}

/// The label of the edge into a state.
pub fn edge(graphs: &Graphs, state: StateId) -> String {
    match graphs.states[state.index()].edge {
        Edge::Start => String::new(),
        Edge::Byte(id) => class(graphs.class(id)),
        Edge::Look(test) => assertion(test).into(),
    }
}

/// What a traversal has read when it stands in a state; of a long string, the end.
pub fn string(graphs: &Graphs, state: StateId) -> String {
    let path = graphs.path(state);
    let text: String = path[path.len().saturating_sub(25)..].iter().map(|&state| edge(graphs, state)).collect();
    match text.chars().count() {
        0 => "ε".into(),
        count @ 25.. => ['…'].into_iter().chain(text.chars().skip(count - 23)).collect(),
        _ => text,
    }
}

/// What must have happened before a graph is searched.
pub fn trigger(graphs: &Graphs, graph: usize) -> String {
    match graphs.graphs[graph].trigger {
        Trigger::Always => "first fragments".into(),
        Trigger::Counter(place) => format!("after {}", counter(graphs, place)),
        Trigger::Switch(state) => match graphs.graph_of(state) {
            0 => format!("after {}", string(graphs, state)),
            own => format!("after {} in {}", string(graphs, state), graphs.graphs[own].name),
        },
    }
}

/// Patterns are counted from 1, as lines are.
pub fn tag(pattern: KeywordId) -> String {
    format!("P{}", pattern.0 + 1)
}

pub fn source(engine: &Regex, pattern: KeywordId, most: usize) -> String {
    spell(&engine.keywords().get(pattern).bytes, most)
}

/// Where a pattern runs, in a word.
pub fn place(fate: &Fate) -> &'static str {
    match fate {
        Fate::Graphs => "graphs",
        Fate::Nfa(_) => "NFA",
        Fate::Refused(_) => "refused",
    }
}

/// Why a pattern is not on the graphs.
pub fn reason(fate: &Fate) -> Option<String> {
    match fate {
        Fate::Graphs => None,
        Fate::Nfa(misfit) => Some(format!("runs on the plain NFA, since {misfit}")),
        Fate::Refused(why) => Some(format!("is refused: {why}")),
    }
}

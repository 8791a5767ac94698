//! An automaton being built: keywords entering the trie, then the queue setting each failure link.

use super::automaton_graph::{AutomatonGraph, Progress};
use super::scan::{legend, links_control};
use crate::Look;
use crate::geometry::{Rect, at, rect};
use crate::graph::{self, Framing, Move};
use crate::palette::Role;
use crate::shape::{Motion, Style, Subject};
use crate::sketch::Sketch;
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, glyph, keyword_list, quoted, quoted_tail, text_width};
use acscope_engines::automaton::{Automaton, BuildEvent};
use acscope_engines::print::counted;
use acscope_engines::trie::TrieEvent;
use acscope_engines::{KeywordId, Keywords, StateId};

const CODE: &[&str] = &[
    "for each keyword, from the root:",
    "  for each byte c:",
    "    add an edge for c if none",
    "    follow the edge",
    "  mark the state with the keyword",
    "for each state s, breadth first:",
    "  t ← failure(parent of s)",
    "  while t lacks s's byte:",
    "    t ← failure(t), up to the root",
    "  failure(s) ← t's edge, or root",
    "  link s to the nearest output",
];
const CELL: f32 = 22.0;

/// The constructor's events, a step each. Leaving the queue is shown with what follows it.
pub struct Construction {
    events: Vec<BuildEvent>,
    /// For each state, the steps that create it, set its failure link and set its output link.
    steps_of: Vec<[u32; 3]>,
    /// The state at which each keyword ends.
    ends: Vec<StateId>,
}

/// The state that an event is about, and the keyword while the trie is being made.
fn subject(event: BuildEvent) -> (StateId, Option<KeywordId>) {
    use {BuildEvent::*, TrieEvent::*};
    match event {
        Trie(Followed { keyword, state } | Created { keyword, state } | Marked { keyword, state }) => {
            (state, Some(keyword))
        }
        Dequeued { state } | Rejected { state, .. } | Linked { state, .. } | Inherited { state, .. } => (state, None),
    }
}

impl Construction {
    /// `events` are those of building `automaton`.
    pub fn new(mut events: Vec<BuildEvent>, automaton: &Automaton) -> Self {
        events.retain(|event| match *event {
            BuildEvent::Dequeued { .. } => false,
            BuildEvent::Inherited { state, .. } => automaton.output_link(state).is_some(),
            _ => true,
        });
        let mut steps_of = vec![[0; 3]; automaton.state_count()];
        for (step, &event) in (1..).zip(&events) {
            let milestone = match event {
                BuildEvent::Trie(TrieEvent::Created { .. }) => 0,
                BuildEvent::Linked { .. } => 1,
                BuildEvent::Inherited { .. } => 2,
                _ => continue,
            };
            steps_of[subject(event).0.index()][milestone] = step;
        }
        let marked = events.iter().filter(|event| matches!(event, BuildEvent::Trie(TrieEvent::Marked { .. })));
        Self { ends: marked.map(|&event| subject(event).0).collect(), events, steps_of }
    }

    pub fn steps(&self) -> u64 {
        self.events.len() as u64
    }

    pub fn draw(&self, automaton: &Automaton, keywords: &Keywords, step: u64, canvas: &Canvas) -> (String, Picture) {
        let (look, event) = (canvas.look, step.checked_sub(1).map(|index| self.events[index as usize]));
        let (state, entering) = event.map_or((StateId::ROOT, None), subject);
        let reached =
            |milestone: usize| move |state: StateId| u64::from(self.steps_of[state.index()][milestone]) <= step;
        let (has_failure, has_output_link) = (reached(1), reached(2));
        let progress = Progress {
            states: self.steps_of.partition_point(|steps| u64::from(steps[0]) <= step),
            keywords: match (event, entering) {
                (Some(BuildEvent::Trie(TrieEvent::Marked { .. })), Some(keyword)) => keyword.index() + 1,
                (Some(_), None) => keywords.len(),
                _ => entering.map_or(0, KeywordId::index),
            },
            has_failure: &has_failure,
            has_output_link: &has_output_link,
        };
        let parent = automaton.parent(state);
        let edge = |from, to, role| vec![Move { from, to, role, label: String::new() }];
        let (other, moves, lit) = match event {
            Some(BuildEvent::Trie(TrieEvent::Created { .. })) => (parent, edge(parent, state, Role::Goto), vec![2, 3]),
            Some(BuildEvent::Trie(TrieEvent::Followed { .. })) => (parent, edge(parent, state, Role::Goto), vec![3]),
            Some(BuildEvent::Trie(TrieEvent::Marked { .. })) => (state, Vec::new(), vec![4]),
            Some(BuildEvent::Rejected { candidate, .. }) => (candidate, Vec::new(), vec![7, 8]),
            Some(BuildEvent::Linked { failure, .. }) => (failure, edge(state, failure, Role::Failure), vec![9]),
            Some(BuildEvent::Inherited { from, .. }) => (from, edge(state, from, Role::Output), vec![10]),
            _ => (state, Vec::new(), vec![0]),
        };

        let mut sketch = Sketch::default();
        let above = sketch.legend(canvas.area.inset(10.0, 4.0), &legend());
        let (bench, frame) = above.cut_top(if canvas.is_narrow() { 122.0 } else { 74.0 }, 2.0);
        match (event, entering) {
            (Some(_), Some(keyword)) => draw_entry(
                &mut sketch,
                bench,
                automaton,
                keywords,
                keyword,
                &automaton.prefix(self.ends[keyword.index()]),
                state,
            ),
            (Some(event), None) => {
                let (queue, alignment) = if canvas.is_narrow() {
                    bench.cut_top(46.0, 2.0)
                } else {
                    bench.cut_left(bench.width * 0.42, 16.0)
                };
                draw_queue(&mut sketch, queue, automaton, state, look);
                draw_alignment(
                    &mut sketch,
                    alignment,
                    automaton,
                    state,
                    other,
                    matches!(event, BuildEvent::Rejected { .. }),
                );
            }
            (None, _) => drop(sketch.heading(bench, "The trie", "only the root, the state of the empty string")),
        }
        let (active, involved) = ([state], [other]);
        let graph = AutomatonGraph {
            active: &active,
            involved: &involved,
            progress: Some(progress),
            ..AutomatonGraph::new(automaton, keywords, look)
        };
        sketch.viewports.push(graph::draw(
            &graph,
            &Framing { frame, scope: "", focus: &[state, other], moves: &moves, compact: false, look },
        ));
        let scene = sketch.into_scene(canvas.area.width, canvas.area.height);
        let picture =
            Picture { scene, controls: vec![links_control()], code: Code::new(CODE, lit), ..Picture::default() };
        (says(automaton, keywords, event, look), picture)
    }
}

fn says(automaton: &Automaton, keywords: &Keywords, event: Option<BuildEvent>, look: &Look) -> String {
    let Some(event) = event else {
        return format!(
            "Start with the root alone. {} will enter one byte at a time.",
            counted(keywords.len(), "keyword")
        );
    };
    let (state, keyword) = subject(event);
    let word = keyword.map(|id| quoted(&keywords.get(id).bytes)).unwrap_or_default();
    let name = |state| look.state_name(automaton, state);
    let (this, byte, prefix) = (name(state), byte_name(automaton.letter(state)), quoted_tail(&automaton.prefix(state)));
    match event {
        BuildEvent::Trie(TrieEvent::Created { .. }) => {
            format!("Entering {word}: there is no edge for {byte} yet, so add {this}.")
        }
        BuildEvent::Trie(TrieEvent::Followed { .. }) => {
            format!("Entering {word}: the edge for {byte} is there already. Follow it to {this}.")
        }
        BuildEvent::Trie(TrieEvent::Marked { .. }) => format!("{word} ends here, so it is an output of {this}."),
        BuildEvent::Rejected { candidate, .. } => format!(
            "For {this}, try {}: it has no edge for {byte}, so {}.",
            name(candidate),
            if candidate == StateId::ROOT { "no suffix is left to try" } else { "try a shorter suffix" }
        ),
        BuildEvent::Linked { failure: StateId::ROOT, .. } => {
            format!("No proper suffix of {prefix} starts a keyword, so {this} fails to the root.")
        }
        BuildEvent::Linked { failure, .. } => format!(
            "{} is the longest proper suffix of {prefix} that starts a keyword, so {this} fails to {}.",
            quoted_tail(&automaton.prefix(failure)),
            name(failure)
        ),
        BuildEvent::Inherited { from, .. } => format!(
            "{prefix} ends with the keyword {}, so {this} gets an output link to {}.",
            keyword_list(keywords, automaton.own_outputs(from).iter().copied()),
            name(from)
        ),
        BuildEvent::Dequeued { .. } => format!("{} leaves the queue.", capitalised(&this)),
    }
}

/// Bytes in cells that end at `right`, as many of the last ones as fit from `left` on.
fn draw_bytes(sketch: &mut Sketch, (left, right, top): (f32, f32, f32), bytes: &[u8], style: impl Fn(usize) -> Style) {
    let shown = bytes.len().min(((right - left) / CELL + 0.01) as usize);
    for (index, &byte) in bytes.iter().enumerate().skip(bytes.len() - shown) {
        let place = rect(right - (bytes.len() - index) as f32 * CELL, top, CELL - 2.0, CELL);
        let cut = index > 0 && index == bytes.len() - shown;
        sketch.cell(place, if cut { "…".into() } else { glyph(byte) }, 13.0, style(index));
    }
}

fn draw_entry(
    sketch: &mut Sketch,
    area: Rect,
    automaton: &Automaton,
    keywords: &Keywords,
    keyword: KeywordId,
    spelling: &[u8],
    state: StateId,
) {
    let remark = format!("number {} of {}", keyword.index() + 1, keywords.len());
    let (area, mut entered) = (sketch.heading(area, "Keyword entering the trie", &remark), automaton.prefix(state));
    let (depth, room) = (entered.len(), (area.width / CELL) as usize);
    let rest = spelling.iter().skip(depth);
    entered.extend(rest.take(room.saturating_sub(depth).max(room / 3)));
    let right = area.x + entered.len().min(room) as f32 * CELL;
    sketch
        .group(|sketch| {
            draw_bytes(sketch, (area.x, right, area.y + 2.0), &entered, |index| match (index + 1).cmp(&depth) {
                std::cmp::Ordering::Less => Role::Active.wash().faint(),
                std::cmp::Ordering::Equal => Role::Active.solid(),
                std::cmp::Ordering::Greater => Role::Muted.outline().faint(),
            });
        })
        .about(Subject::Keyword(keyword));
}

fn draw_queue(sketch: &mut Sketch, area: Rect, automaton: &Automaton, state: StateId, look: &Look) {
    let order = automaton.breadth_first();
    let turn = order.iter().position(|&queued| queued == state).unwrap_or(0);
    let queued = 1 + order[..turn].iter().map(|&done| automaton.children(done).len()).sum::<usize>();
    let area = sketch.heading(area, "Queue", &format!("{} waiting", counted(queued - turn - 1, "state")));
    let mut x = area.x + 1.0;
    for &waiting in &order[turn..queued] {
        let label = look.state_label(automaton, waiting);
        let place = rect(x, area.y + 2.0, (text_width(&label, 12.0, true) + 10.0).max(CELL + 2.0), CELL);
        if place.right() > area.right() - 12.0 {
            sketch.text(at(x + 5.0, place.centre().y), "…", 12.0, Role::Muted);
            break;
        }
        let style = if waiting == state { Role::Active.solid() } else { Role::Plain.wash().faint() };
        sketch.cell(place, label, 12.0, style).about(Subject::State("", waiting));
        x = place.right() + 3.0;
    }
}

/// The state's string over the prefix that is tried, with their ends lined up.
fn draw_alignment(
    sketch: &mut Sketch,
    area: Rect,
    automaton: &Automaton,
    state: StateId,
    other: StateId,
    rejected: bool,
) {
    let area = sketch.heading(area, "Suffix over prefix", "");
    let (whole, mut prefix) = (automaton.prefix(state), automaton.prefix(other));
    prefix.extend(rejected.then(|| automaton.letter(state)));
    let left = area.x + 74.0;
    let right = left + whole.len().min(((area.right() - left) / CELL) as usize) as f32 * CELL;
    for (row, caption) in ["this state", if rejected { "not a prefix" } else { "a prefix" }].into_iter().enumerate() {
        sketch.text(at(left - 8.0, area.y + 13.0 + row as f32 * (CELL + 3.0)), caption, 11.5, Role::Muted).end();
    }
    let shared = whole.len() - prefix.len();
    draw_bytes(sketch, (left, right, area.y + 2.0), &whole, |index| {
        if index < shared { Role::Muted.outline().faint() } else { Role::Active.wash() }
    });
    let style =
        |index: usize| if rejected && index + 1 == prefix.len() { Role::Wrong.solid() } else { Role::Failure.wash() };
    sketch
        .group(|sketch| draw_bytes(sketch, (left, right, area.y + CELL + 5.0), &prefix, style))
        .moving(Motion::Slide(at(-CELL, 0.0)));
    if prefix.is_empty() {
        sketch.text(at(left, area.y + CELL + 16.0), "only the empty one", 11.5, Role::Failure).start();
    }
}

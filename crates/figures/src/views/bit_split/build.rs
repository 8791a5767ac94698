//! A group's machines being built: the trie projected onto each slice in turn, and its states merging.

use super::anatomy::{Anatomy, MachineGraph};
use super::pair::{Pair, Side, draw_tabs, keyword_note, stage};
use super::{binary, slice_name};
use crate::DisplayOptions;
use crate::graph::{Move, Node, Note};
use crate::palette::Role;
use crate::shape::Action;
use crate::sketch::{Key, Sketch};
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, capitalised, keyword_list, quoted_tail};
use acscope_engines::bit_split::{BitSplit, BuildEvent, Group};
use acscope_engines::print::counted;
use acscope_engines::{Engine, KeywordId, Keywords, StateId};

pub const CODE: &[&str] = &[
    "sort the keywords; cut into groups",
    "for each machine of a group:",
    "  for each state s of its trie:",
    "    b ← its bits of s's byte",
    "    p ← the image of s's parent",
    "    if p has an edge for b: merge",
    "    else: add a state for s",
    "  for each state, breadth first:",
    "    find its failure state afresh",
    "    take its moves, OR its vector",
];
/// Past this many states only the newest failure link is drawn.
const UNCROWDED_STATES: usize = 16;

/// Each machine has a step for each event, and one to sum up.
pub fn steps(anatomies: &[Anatomy]) -> u64 {
    anatomies.iter().map(|anatomy| anatomy.events.len() as u64 + 1).sum()
}

/// The keywords in a state's vector.
fn flagged(group: &Group, index: usize, state: StateId) -> impl Iterator<Item = KeywordId> + '_ {
    let members = group.members().iter().enumerate();
    members.filter(move |&(member, _)| group.machines()[index].has(state, member)).map(|(_, &id)| id)
}

/// The machine that a step is about, how many of its steps are done, and the step's event.
fn locate(anatomies: &[Anatomy], step: u64) -> (usize, usize, Option<BuildEvent>) {
    let index = (0..anatomies.len()).rfind(|&index| steps(&anatomies[..index]) < step).unwrap_or(0);
    let done = (step - steps(&anatomies[..index])) as usize;
    (index, done, done.checked_sub(1).and_then(|last| anatomies[index].events.get(last)).copied())
}

pub fn says_of_event(
    engine: &BitSplit,
    number: usize,
    anatomies: &[Anatomy],
    step: u64,
    display: &DisplayOptions,
) -> Option<String> {
    let (index, _, event) = locate(anatomies, step);
    Some(says(engine.keywords(), &engine.groups()[number], index, &anatomies[index], event?, display))
}

pub fn draw(engine: &BitSplit, number: usize, anatomies: &[Anatomy], step: u64, canvas: &Canvas) -> (String, Picture) {
    let group = &engine.groups()[number];
    let keywords = engine.keywords();
    let display = canvas.display;
    let (index, done, event) = locate(anatomies, step);
    let anatomy = &anatomies[index];
    let trie = group.trie();
    // The trie's states are projected in order, one an event.
    let projected = done.min(trie.state_count() - 1);
    let built = anatomy.origins.partition_point(|origin| origin.merged[0].index() <= projected);
    let edge = |from, to, role| vec![Move { from, to, role, label: String::new() }];
    let (ordinary, state, trie_moves, moves, lit) = match event {
        Some(BuildEvent::Created { ordinary, state } | BuildEvent::Merged { ordinary, state }) => {
            let line = if anatomy.origin(state).merged[0] == ordinary { 6 } else { 5 };
            let moves = edge(anatomy.origin(state).parent, state, Role::Goto);
            (Some(ordinary), Some(state), edge(trie.parent(ordinary), ordinary, Role::Goto), moves, vec![3, 4, line])
        }
        Some(BuildEvent::Completed { state, failure }) => {
            (None, Some(state), Vec::new(), edge(state, failure, Role::Failure), vec![8, 9])
        }
        None => (None, None, Vec::new(), Vec::new(), vec![usize::from(step > 0)]),
    };
    let merged_so_far = |state: StateId| {
        let merged = &anatomy.origin(state).merged;
        &merged[..merged.partition_point(|ordinary| ordinary.index() <= projected)]
    };

    let mut sketch = Sketch::default();
    let whole = stage(canvas);
    let keys = [
        (Key::Box(Role::Active.wash()), "same bits"),
        (Key::Box(Role::Ram.wash()), "states merged"),
        (Key::Line(Role::Failure), "failure"),
        (Key::Box(Role::Match.wash().bare()), "keyword"),
    ];
    let area = sketch.legend(whole.inset(8.0, 4.0), &keys);
    let tab = |(other, machine): (usize, &Anatomy)| {
        let name = slice_name(machine.slice);
        let start = Action::Step(steps(&anatomies[..other]) + 1);
        let (label, style) = match other.cmp(&index) {
            std::cmp::Ordering::Less => (format!("{name}: {}", machine.origins.len()), Role::Plain.wash().faint()),
            std::cmp::Ordering::Equal => (format!("{name}: {built}"), Role::Active.wash()),
            std::cmp::Ordering::Greater => (name.clone(), Role::Muted.outline().faint()),
        };
        (label, style, start, format!("Watch the machine for {name} being built"))
    };
    let area = draw_tabs(&mut sketch, area, anatomies.iter().enumerate().map(tab).collect());

    let is_complete = |state: StateId| anatomy.origin(state).completed <= done;
    let node = |other: StateId| {
        let merged = merged_so_far(other);
        let numbers: Vec<String> = merged.iter().take(3).map(|&ordinary| display.state_label(trie, ordinary)).collect();
        let text = if merged.len() > 3 { format!("{} in one", merged.len()) } else { numbers.join("+") };
        let notes = match is_complete(other) {
            true => flagged(group, index, other).take(4).map(|id| keyword_note(keywords, id)).collect(),
            false => Vec::from_iter((merged.len() > 1).then(|| Note { text, style: Role::Ram.wash(), keyword: None })),
        };
        Node {
            label: other.to_string(),
            style: if Some(other) == state { Role::Active.solid() } else { Role::Plain.outline() },
            is_final: is_complete(other) && !notes.is_empty(),
            notes,
            tip: format!(
                "State {other}, after {}, from {}",
                anatomy.spelling(other),
                counted(merged.len(), "ordinary state")
            ),
            action: None,
        }
    };
    let linked = |other| is_complete(other) && (Some(other) == state || built <= UNCROWDED_STATES);
    let ordinary_style = |other: StateId| match other {
        _ if Some(other) == ordinary => Role::Active.solid(),
        _ if other.index() > projected && step > 0 => Role::Muted.outline().faint(),
        _ if Some(anatomy.images[other.index()]) == state => Role::Active.wash(),
        _ => Role::Plain.outline(),
    };
    let machine = MachineGraph { anatomy, node: &node, built, linked: &linked };
    let pair = Pair { keywords, number, group, index, machine, ordinary_style: &ordinary_style, display };
    let behind = state.map_or(&[][..], merged_so_far).iter().rev().take(2).copied().collect::<Vec<_>>();
    let trie_side = Side { focus: &behind, moves: &trie_moves, remark: counted(trie.state_count(), "state") };
    pair.draw(
        &mut sketch,
        area,
        &trie_side,
        &Side { focus: state.as_slice(), moves: &moves, remark: counted(built, "state") },
    );

    let says = match event {
        Some(event) => says(keywords, group, index, anatomy, event, display),
        None if step == 0 => format!(
            "Group {} of {} has {}, whose ordinary trie has {}. Each machine is that trie with all but its own bits ignored.",
            number + 1,
            engine.groups().len(),
            counted(group.members().len(), "keyword"),
            counted(trie.state_count(), "state"),
        ),
        None => format!(
            "The machine for {} is done: {} against the trie's {}. States can merge but never split, so it could not have more.",
            slice_name(anatomy.slice),
            counted(built, "state"),
            trie.state_count(),
        ),
    };
    let scene = sketch.into_scene(whole.width, whole.height);
    (says, Picture { scene, code: Code::new(CODE, lit), ..Picture::default() })
}

fn says(
    keywords: &Keywords,
    group: &Group,
    index: usize,
    anatomy: &Anatomy,
    event: BuildEvent,
    display: &DisplayOptions,
) -> String {
    let trie = group.trie();
    let slice = anatomy.slice;
    let reads = |ordinary: StateId, state: StateId| {
        format!(
            "In {}, {} is {}, so the trie's {} reads {}",
            slice_name(slice),
            byte_name(trie.letter(ordinary)),
            binary(slice, anatomy.origin(state).letter),
            display.state_name(trie, ordinary),
            anatomy.spelling(state),
        )
    };
    match event {
        BuildEvent::Created { ordinary, state } => {
            format!("{}. That is new: add state {state}.", reads(ordinary, state))
        }
        BuildEvent::Merged { ordinary, state } => format!(
            "{}. So does {}: they merge in state {state}.",
            reads(ordinary, state),
            quoted_tail(&trie.prefix(anatomy.origin(state).merged[0])),
        ),
        BuildEvent::Completed { state, failure } => {
            let target = match failure {
                StateId::ROOT => "the root".into(),
                _ => format!("state {failure} ({})", anatomy.spelling(failure)),
            };
            let vector = match keyword_list(keywords, flagged(group, index, state)) {
                list if list.is_empty() => "its vector is empty".into(),
                list => format!("its vector has {list}"),
            };
            format!(
                "State {state} ({}) takes its missing moves from {target}. {}.",
                anatomy.spelling(state),
                capitalised(&vector)
            )
        }
    }
}

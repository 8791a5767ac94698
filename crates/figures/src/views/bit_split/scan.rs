//! A step of the scan as one group takes it: which group, and what to say.

use super::pair::Selection;
use super::{GROUP, binary, slice_name};
use crate::DisplayOptions;
use crate::graph::Move;
use crate::palette::Role;
use crate::views::Code;
use crate::words::{byte_name, listed, quoted, wrong_case_sentence};
use acscope_engines::bit_split::{BitSplit, Event, Group};
use acscope_engines::print::counted;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, KeywordId, StateId};

const CODE: &[&str] = &[
    "every machine starts at its root",
    "for each byte c of the text:",
    "  for each machine m of a group:",
    "    b ← m's bits of c",
    "    state[m] ← next[m][state[m]][b]",
    "  v ← AND of the states' vectors",
    "  report the keywords set in v",
];
/// Lengths that are tried in finding how deep a group is in a keyword.
const DEPTH_TRIES: usize = 12;

pub fn code(step: Option<&Step>) -> Code {
    let mut lines = CODE.to_vec();
    if step.is_some_and(|step| step.engine.is_broken()) {
        lines[5] = "  v ← vector 0, if none is empty";
    }
    match step.filter(|step| step.byte.is_some()) {
        Some(step) => Code::new(&lines, 3..6 + usize::from(!step.agreed.is_empty())),
        None => Code::new(&lines, [0]),
    }
}

/// A moment, and the group that is shown.
pub struct Step<'a> {
    pub engine: &'a BitSplit,
    pub display: &'a DisplayOptions,
    pub number: usize,
    pub group: &'a Group,
    /// The byte as the machines read it.
    pub byte: Option<u8>,
    /// Each machine's state before, its letter and its state after.
    pub moves: Vec<(StateId, u8, StateId)>,
    /// The keywords that the group names.
    pub agreed: Vec<KeywordId>,
    /// The longest end of the text that starts one of the group's keywords.
    pub depth: usize,
    moment: Moment<BitSplit>,
}

/// No machine can be less deep than the text really is in a keyword, so only that few lengths need trying.
fn depth_in(engine: &BitSplit, group: &Group, states: &[StateId], read: &[u8]) -> usize {
    let most = group.machines().iter().zip(states).map(|(machine, &state)| machine.depth(state)).min().unwrap_or(0);
    let starts_keyword = |&depth: &usize| {
        let mut tail = read[read.len() - depth..].iter().map(|&byte| engine.naming().fold(byte));
        tail.try_fold(StateId::ROOT, |state, byte| group.trie().goto(state, byte)).is_some()
    };
    (1..=most).rev().take(DEPTH_TRIES).find(starts_keyword).unwrap_or(0)
}

impl<'a> Step<'a> {
    /// None if there are no groups.
    pub fn new(engine: &'a BitSplit, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Option<Self> {
        let moment = timeline.moment(engine, step);
        let groups = engine.groups();
        let width = engine.machines_per_group();
        let read = &timeline.text()[..moment.after.position];
        let depth = |number: usize| depth_in(engine, &groups[number], &moment.after.states[number * width..], read);
        let named = moment.events.iter().filter_map(|event| match *event {
            Event::Agreed { group, keyword } => Some((group as usize, keyword)),
            _ => None,
        });
        let selected =
            Selection::of(display).filter(|selection| selection.state.is_some() && selection.group < groups.len());
        let number = display
            .pinned(GROUP, groups.len())
            .or(selected.map(|selection| selection.group))
            .or_else(|| named.clone().max_by_key(|&(_, keyword)| engine.naming().length(keyword)).map(|named| named.0))
            .or_else(|| (0..groups.len()).rev().max_by_key(|&number| depth(number)))?;
        let mut moves = vec![(StateId::ROOT, 0, StateId::ROOT); width];
        for event in &moment.events {
            match *event {
                Event::Moved { group, machine, from, letter, to } if group as usize == number => {
                    moves[usize::from(machine)] = (from, letter, to);
                }
                _ => {}
            }
        }
        Some(Self {
            engine,
            display,
            number,
            group: &groups[number],
            byte: read.last().map(|&byte| engine.naming().fold(byte)),
            moves,
            agreed: named.filter(|named| named.0 == number).map(|named| named.1).collect(),
            depth: depth(number),
            moment,
        })
    }

    /// A machine's state after the step.
    pub fn state(&self, machine: usize) -> StateId {
        self.moves[machine].2
    }

    /// The edge that a machine takes.
    pub fn edge(&self, machine: usize) -> Vec<Move> {
        let (from, letter, to) = self.moves[machine];
        let slice = self.group.machines()[machine].slice();
        Vec::from_iter(self.byte.map(|_| Move { from, to, role: Role::Goto, label: binary(slice, letter) }))
    }

    /// Whether a machine's vector has a member's bit.
    pub fn votes(&self, machine: usize, member: usize) -> bool {
        self.group.machines()[machine].has(self.state(machine), member)
    }

    /// The member with the most votes.
    pub fn favourite(&self) -> usize {
        let votes = |member| (0..self.moves.len()).filter(|&machine| self.votes(machine, member)).count();
        (0..self.group.members().len()).rev().max_by_key(|&member| votes(member)).unwrap_or(0)
    }

    /// ` of group 3` where there are several.
    pub fn whose(&self) -> String {
        if self.engine.groups().len() > 1 { format!(" of group {}", self.number + 1) } else { String::new() }
    }

    pub fn says(&self) -> String {
        let keywords = self.engine.keywords();
        let machines = self.group.machines();
        let Some(byte) = self.byte else {
            return format!(
                "{} in {} of {} machines. Each machine starts at its root and will read {} of every byte.",
                counted(keywords.len(), "keyword"),
                counted(self.engine.groups().len(), "group"),
                machines.len(),
                counted(machines[0].slice().bits, "bit"),
            );
        };
        let member = self.favourite();
        let whose = self.whose();
        let word = quoted(&keywords.get(self.group.members()[member]).bytes);
        let against: Vec<usize> = (0..machines.len()).rev().filter(|&machine| !self.votes(machine, member)).collect();
        let verdict = match against.len() {
            0 if machines.len() == 2 => format!("Both vectors{whose} have a bit in common."),
            0 => format!("All {} vectors{whose} have a bit in common.", machines.len()),
            _ if !self.agreed.is_empty() => format!("No vector{whose} is empty, and without the AND that is enough."),
            _ if self.engine.is_broken() => {
                format!("A vector{whose} is empty, so even without the AND nothing is reported.")
            }
            all if all == machines.len() => format!("Every vector{whose} is empty."),
            few @ 1..=3 => format!(
                "{} of the {} vectors{whose} {} {word}, but not {} for {}, so the AND is empty.",
                machines.len() - few,
                machines.len(),
                if machines.len() - few == 1 { "has" } else { "have" },
                if few == 1 { "that" } else { "those" },
                listed(against.iter().map(|&machine| slice_name(machines[machine].slice()))),
            ),
            many => format!("No keyword{whose} is in more than {} of the 8 vectors, so the AND is empty.", 8 - many),
        };
        let wrong_case = self.moment.events.iter().filter_map(|event| match *event {
            Event::WrongCase { keyword } => Some(keyword),
            _ => None,
        });
        let outcome = wrong_case_sentence(keywords, &wrong_case.collect::<Vec<_>>());
        let elsewhere = self.moment.events.iter().filter_map(|event| match *event {
            Event::Agreed { group, keyword } if group as usize != self.number => {
                Some(format!("group {} on {}", group + 1, quoted(&keywords.get(keyword).bytes)))
            }
            _ => None,
        });
        let elsewhere = Some(listed(elsewhere)).filter(|named| !named.is_empty());
        let elsewhere = elsewhere.map(|named| format!(" Other groups agree: {named}.")).unwrap_or_default();
        format!("Read {}, which is {byte:08b}. {verdict}{elsewhere}{outcome}", byte_name(byte))
    }
}

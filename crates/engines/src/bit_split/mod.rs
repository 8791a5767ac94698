//! Bit-split: a group of keywords runs as several tiny machines, each reading its own bits of every byte.

mod design;
mod group;
mod machine;
mod optimise;
pub mod subsets;
mod tiles;

pub use design::DESIGN;
pub use group::Group;
pub use machine::{BuildEvent, Machine, Slice};

use crate::description::MEMORY_BUDGET_BYTES;
use crate::header::PacketHeader;
use crate::ledger::{Kind, Table, bits};
use crate::naming::Naming;
use crate::order::{given_groups, given_note, is_optimised, is_thorough, trie_states};
use crate::print::{byte_size, counted, grouped};
use crate::settings::Range;
use crate::{BuildError, Counters, KeywordId, Keywords, Ledger, Match, Observer, Scanner, Setting, Settings, StateId};
use std::borrow::Cow;
use tiles::Plan;

/// The bits that a machine reads of each byte.
pub const BITS: Setting = Setting {
    name: "bits",
    label: "Bits per machine",
    help: "The bits of each byte that one machine reads: 1 makes eight machines a group, 4 makes two.",
    range: Range::Choice(&["1", "2", "4"]),
    default: "1",
};

/// The keywords in a group.
pub const GROUP: Setting = Setting {
    name: "group",
    label: "Keywords per group",
    help: "Keywords that share one set of machines; each adds a bit to every partial-match vector.",
    range: Range::Count { min: 1, max: 4096, or: Some("all") },
    default: "16",
};

/// The rows of a fixed tile.
pub const TILE: Setting = Setting {
    name: "tile",
    label: "Rows per memory tile",
    help: "Gives every machine a memory of this many rows, as a chip would; exact gives it just the rows it needs.",
    range: Range::Count { min: 2, max: 65_536, or: Some("exact") },
    default: "exact",
};

/// The ledger's name for the machines' next-move tables.
pub const POINTERS: &str = "Next-state pointers";
/// The ledger's name for the vectors.
pub const VECTORS: &str = "Partial-match vectors";
/// The ledger's name for the table from a vector's bit to its keyword.
pub const NUMBERS: &str = "Keyword numbers";

/// What happens in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A machine of a group moves on `letter`, its bits of the byte.
    Moved {
        /// The group's place.
        group: u32,
        /// The machine's place in its group.
        machine: u8,
        /// The state before.
        from: StateId,
        /// The value of the machine's bits.
        letter: u8,
        /// The state after.
        to: StateId,
    },
    /// The group's machines name this keyword. It is a match unless its letter case is wrong.
    Agreed {
        /// The group's place.
        group: u32,
        /// The keyword whose bit is set in every vector.
        keyword: KeywordId,
    },
    /// The keyword ends here in folded form, but the text's letter case differs.
    WrongCase {
        /// The keyword that is not reported.
        keyword: KeywordId,
    },
}

/// The state of every machine, group by group, and the bytes consumed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// One for each machine.
    pub states: Vec<StateId>,
    /// The bytes consumed.
    pub position: usize,
}

/// The bit-split engine.
#[derive(Debug)]
pub struct BitSplit {
    keywords: Keywords,
    plan: Plan,
    groups: Vec<Group>,
    naming: Naming,
    broken: bool,
}

impl BitSplit {
    /// Builds the engine. [`Machine::build`] tells how each machine comes about.
    pub fn build(keywords: &Keywords, settings: &Settings) -> Result<Self, BuildError> {
        let given = given_groups(keywords, keywords.sorted());
        let plan = if given.is_some() { Plan { size: None, ..Plan::new(settings) } } else { Plan::new(settings) };
        let mut members = given.unwrap_or_else(|| plan.cut(keywords, keywords.sorted()));
        let needed: u64 = members.iter().map(|members| plan.footprint(trie_states(keywords, members))).sum();
        if needed > MEMORY_BUDGET_BYTES {
            return Err(BuildError::TooLarge(format!(
                "Bit-split would need up to {} for {}, and the limit is {}. Use larger groups or fewer keywords.",
                byte_size(needed),
                counted(members.len() * plan.machines(), "machine"),
                byte_size(MEMORY_BUDGET_BYTES),
            )));
        }
        if is_optimised(settings) && keywords.groups().is_none() {
            members = optimise::regroup(keywords, (plan, if is_thorough(settings) { 3 } else { 1 }), members);
        }
        let widest = members.iter().map(Vec::len).max().unwrap_or(0);
        let groups = members.into_iter().map(|members| Group::build(keywords, members, plan, widest)).collect();
        let naming = Naming::new(keywords, keywords.folds());
        Ok(Self { keywords: keywords.clone(), plan, groups, naming, broken: settings.broken() })
    }

    /// Its groups.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// The machines in each group.
    pub fn machines_per_group(&self) -> usize {
        self.plan.machines()
    }

    /// The rows of a tile, if tiles are fixed.
    pub fn tile(&self) -> Option<usize> {
        self.plan.tile
    }

    /// The keywords' lengths and case vectors.
    pub fn naming(&self) -> &Naming {
        &self.naming
    }

    /// Whether the AND is left out: a group then reports its first machine's vector whenever no vector is empty.
    pub fn is_broken(&self) -> bool {
        self.broken
    }

    fn notes(&self) -> Vec<String> {
        let Some(tile) = self.plan.tile else { return Vec::new() };
        let machines = || self.groups.iter().flat_map(Group::machines);
        let used: u64 = machines().map(|machine| machine.state_count() as u64).sum();
        let rows: u64 = self.groups.iter().flat_map(|group| group.rows()).map(|rows| rows as u64).sum();
        let long = self.groups.iter().filter(|group| group.rows().any(|rows| rows > tile)).count();
        let fullness = (rows > 0).then(|| format!("States fill {}% of the tiles' rows.", used * 100 / rows));
        let larger = (long > 0).then(|| {
            format!(
                "Too long for a tile of {} rows, and so given larger ones: {}.",
                grouped(tile),
                counted(long, if self.keywords.groups().is_some() { "group" } else { "keyword" })
            )
        });
        fullness.into_iter().chain(larger).collect()
    }
}

impl Scanner for BitSplit {
    type Cursor = Cursor;
    type Event = Event;

    fn keywords(&self) -> &Keywords {
        &self.keywords
    }

    fn ledger(&self) -> Ledger {
        let memories = || self.groups.iter().flat_map(|group| group.rows().map(move |rows| (group, rows)));
        let row = if self.plan.tile.is_some() { "row" } else { "state" };
        let pointers = 1 << self.plan.bits;
        let next = memories().map(|(_, rows)| (rows as u64, pointers * bits(rows)));
        let next = Table::summed(POINTERS, Kind::Ram, row, next);
        let arithmetic = format!("{}: each {row} holds {pointers} pointers to next states", next.arithmetic);
        let vectors = memories().map(|(group, rows)| (rows as u64, group.vector_bits() as u64));
        let tables = [
            next.because(arithmetic).in_paper(),
            Table::summed(VECTORS, Kind::Ram, row, vectors).in_paper(),
            Table::new(NUMBERS, Kind::Ram, self.keywords.len(), "keyword", bits(self.keywords.len())),
        ];
        Ledger::new(self.reads_per_step(), tables.into_iter().chain(self.naming.ledger_lines()))
            .saving([(memories().map(|(_, rows)| bits(rows)).sum(), "every machine's state"), self.naming.flow_state()])
            .noting(self.notes().into_iter().chain(given_note(&self.keywords)))
    }

    fn start(&self, _: &[u8], _: Option<&PacketHeader>) -> Cursor {
        Cursor { states: vec![StateId::ROOT; self.reads_per_step()], position: 0 }
    }

    fn finished(&self, cursor: &Cursor, text: &[u8]) -> bool {
        cursor.position == text.len()
    }

    fn step(
        &self,
        cursor: &mut Cursor,
        text: &[u8],
        observer: &mut impl Observer<Event>,
        found: &mut impl FnMut(Match),
    ) {
        let byte = self.naming.fold(text[cursor.position]);
        cursor.position += 1;
        for ((number, group), states) in (0..).zip(&self.groups).zip(cursor.states.chunks_mut(self.plan.machines())) {
            let mut all_final = true;
            for ((index, machine), state) in (0..).zip(group.machines()).zip(&mut *states) {
                let from = *state;
                let letter = machine.slice().of(byte);
                *state = machine.next(from, letter);
                all_final &= machine.is_final(*state);
                observer.see(|| Event::Moved { group: number, machine: index, from, letter, to: *state });
            }
            if !all_final {
                continue;
            }
            let voters = if self.broken { &states[..1] } else { states };
            group.agree(voters, |keyword| {
                observer.see(|| Event::Agreed { group: number, keyword });
                match self.naming.confirm(keyword, text, cursor.position) {
                    Some(hit) => found(hit),
                    None => observer.see(|| Event::WrongCase { keyword }),
                }
            });
        }
    }

    fn position(&self, cursor: &Cursor) -> usize {
        cursor.position
    }

    fn count_events(&self, events: &[Event], counters: &mut Counters) {
        counters.add_each("RAM reads", events, |event| matches!(event, Event::Moved { .. }));
        counters.add_each(Counters::WRONG_CASE, events, |event| matches!(event, Event::WrongCase { .. }));
    }

    fn reads_per_step(&self) -> usize {
        self.groups.len() * self.plan.machines()
    }

    fn cursor_at(&self, text: &[u8], _: Option<&PacketHeader>, position: usize) -> Option<Cursor> {
        let states = self.groups.iter().flat_map(|group| {
            let recent = &text[position.saturating_sub(group.longest())..position];
            group.machines().iter().map(move |machine| {
                let letters = recent.iter().map(|&byte| machine.slice().of(self.naming.fold(byte)));
                letters.fold(StateId::ROOT, |state, letter| machine.next(state, letter))
            })
        });
        Some(Cursor { states: states.collect(), position })
    }

    fn cannot_scan(&self) -> Option<String> {
        let needed: u64 = self.groups.iter().flat_map(Group::machines).map(Machine::vector_bytes).sum();
        (needed > MEMORY_BUDGET_BYTES).then(|| {
            format!(
                "The partial-match vectors would take {}, and the limit for a scan is {}. Use smaller groups.",
                byte_size(needed),
                byte_size(MEMORY_BUDGET_BYTES)
            )
        })
    }

    /// Runs one group at a time over the whole text, so that its tables stay in the cache.
    fn scan_all(&self, text: &[u8], packet: Option<&PacketHeader>, found: &mut impl FnMut(Match)) {
        if self.broken {
            let mut cursor = self.start(text, packet);
            return text.iter().for_each(|_| self.step(&mut cursor, text, &mut crate::Unobserved, found));
        }
        let folded = if self.keywords.folds() { Cow::Owned(text.to_ascii_lowercase()) } else { Cow::Borrowed(text) };
        for group in &self.groups {
            group.scan(&folded, &mut |keyword, end| {
                self.naming.confirm(keyword, text, end).into_iter().for_each(&mut *found)
            });
        }
    }
}

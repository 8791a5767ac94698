//! A step of the scan as one machine takes it: which machine, and what to say.

use super::MACHINE;
use super::machine_graph::state_name;
use crate::DisplayOptions;
use crate::views::Code;
use crate::words::{byte_name, capitalised, keyword_list, wrong_case_sentence};
use acscope_engines::header::PacketHeader;
use acscope_engines::print::{counted, grouped};
use acscope_engines::split_ac::{Codes, Event, Machine, Route, SplitAc};
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, KeywordId, StateId};

const CODE: &[&str] = &[
    "enable the sets that the header fits",
    "for each byte c, in each machine:",
    "  code, code′ ← translation[c]",
    "  word ← table[state, code]",
    "  entry ← CAM[lower bits, code′]",
    "  if code ≠ 0: state ← word",
    "  else if entry's upper bits fit:",
    "    state ← entry's next state",
    "  else: state ← root",
    "  if the state is final, report",
];

pub fn code(step: Option<&Step>) -> Code {
    let Some((step, route)) = step.and_then(|step| Some((step, step.route?))) else { return Code::new(CODE, [0]) };
    let lines: &[usize] = match route {
        Route::Table => &[2, 3, 5],
        Route::Cam { .. } => &[2, 4, 6, 7],
        Route::Unchecked { .. } => &[2, 4, 7],
        Route::Refused { .. } => &[2, 4, 6, 8],
        Route::Miss => &[2, 4, 8],
        Route::Unused => &[2, 8],
    };
    Code::new(CODE, lines.iter().copied().chain(step.machine.is_final(step.to).then_some(9)))
}

/// A match that a machine reports.
#[derive(Clone, Copy)]
pub struct Report {
    pub machine: usize,
    pub keyword: KeywordId,
    pub lost: bool,
}

/// A moment, and the machine that is shown.
pub struct Step<'a> {
    pub engine: &'a SplitAc,
    pub display: &'a DisplayOptions,
    pub packet: Option<PacketHeader>,
    pub moment: Moment<SplitAc>,
    pub reports: Vec<Report>,
    pub number: usize,
    pub machine: &'a Machine,
    pub from: StateId,
    pub to: StateId,
    /// None before the first byte, and if the machine is not enabled; so too the route.
    pub byte: Option<u8>,
    pub route: Option<Route>,
}

impl<'a> Step<'a> {
    /// None if there are no machines.
    pub fn new(engine: &'a SplitAc, timeline: &Timeline, step: u64, display: &'a DisplayOptions) -> Option<Self> {
        let moment = timeline.moment(engine, step);
        let machines = engine.machines();
        let reports = Vec::from_iter(moment.events.iter().filter_map(|event| match *event {
            Event::Reported { machine, keyword, lost } => Some(Report { machine: machine as usize, keyword, lost }),
            _ => None,
        }));
        let interest = |&number: &usize| {
            let machine = &machines[number];
            let depth = |state| machine.original(state).map_or(0, |original| machine.automaton().depth(original));
            (
                moment.after.enabled[machine.set()],
                depth(moment.after.states[number]),
                depth(moment.before.states[number]),
            )
        };
        let number = display
            .pinned(MACHINE, machines.len())
            .or_else(|| reports.iter().rev().map(|report| report.machine).max_by_key(interest))
            .or_else(|| (0..machines.len()).rev().max_by_key(interest))?;
        let moved = moment.events.iter().find_map(|event| match *event {
            Event::Moved { machine, byte, route, .. } if machine as usize == number => Some((byte, route)),
            _ => None,
        });
        let from = moment.before.states[number];
        let to = moment.after.states[number];
        let (byte, route) = moved.unzip();
        let machine = &machines[number];
        let packet = timeline.packet().copied();
        Some(Self { engine, display, packet, moment, reports, number, machine, from, to, byte, route })
    }

    /// The byte's row of the translation table.
    pub fn codes(&self) -> Option<Codes> {
        self.byte.map(|byte| self.machine.tables().translation()[usize::from(byte)])
    }

    /// A state's number in the automaton.
    pub fn original(&self, state: StateId) -> StateId {
        self.machine.original(state).unwrap_or_default()
    }

    /// Whether the machine with this number runs.
    pub fn runs(&self, machine: usize) -> bool {
        self.moment.after.enabled[self.engine.machines()[machine].set()]
    }

    /// The machines that run.
    pub fn running(&self) -> usize {
        (0..self.engine.machines().len()).filter(|&machine| self.runs(machine)).count()
    }

    fn opening(&self) -> String {
        let machines = self.engine.machines().len();
        let widths = self.machine.widths();
        let whole = format!("{} in {}", counted(self.engine.keywords().len(), "keyword"), counted(machines, "machine"));
        match self.packet {
            Some(_) if self.running() < machines => {
                format!("{whole}, of which this packet's header enables {}.", grouped(self.running()))
            }
            _ => format!(
                "{whole}. {} keeps {} in its state table and {} in its CAM, and starts at the root.",
                if machines > 1 { format!("Machine {}", self.number + 1) } else { "It".into() },
                counted(widths.frequent, "frequent byte"),
                counted(widths.infrequent, "infrequent one"),
            ),
        }
    }

    fn movement(&self, byte: u8, route: Route) -> String {
        let name = |state| state_name(self.machine, state, self.display);
        let byte = byte_name(byte);
        let from = name(self.from);
        let to = name(self.to);
        let owner = || {
            let entry = self.machine.tables().cam()[route.entry().unwrap_or(0)];
            name(StateId(entry.upper << self.machine.widths().lower_bits() | entry.lower))
        };
        match route {
            Route::Table => format!("{byte} is frequent, so the state table answers: from {from} to {to}."),
            Route::Cam { .. } => format!("{byte} is infrequent, and the CAM has an entry for {from}: go to {to}."),
            Route::Refused { .. } => {
                format!(
                    "{byte} hits in the CAM, but the upper bits show that the entry is for {}. Go to the root.",
                    owner()
                )
            }
            Route::Unchecked { .. } => {
                format!("{byte} hits the entry of {}. With no check, {from} takes it to {to}.", owner())
            }
            Route::Miss => format!("{byte} is infrequent, and the CAM has no entry for {from}. Go to the root."),
            Route::Unused => format!("{byte} is in none of its keywords, so both codes are 0. Go to the root."),
        }
    }

    pub fn says(&self) -> String {
        let keywords = self.engine.keywords();
        let mut sentence = match self.byte.zip(self.route) {
            _ if self.moment.step == 0 => self.opening(),
            Some((byte, route)) if self.engine.machines().len() == 1 => capitalised(&self.movement(byte, route)),
            Some((byte, route)) => format!("Machine {}: {}", self.number + 1, self.movement(byte, route)),
            None => format!("Machine {} is off: the packet's header does not fit its rule set.", self.number + 1),
        };
        let wrong_case = self.moment.events.iter().filter_map(|event| match *event {
            Event::WrongCase { keyword } => Some(keyword),
            _ => None,
        });
        sentence += &wrong_case_sentence(keywords, &wrong_case.collect::<Vec<_>>());
        let lost = Vec::from_iter(self.reports.iter().filter(|report| report.lost).map(|report| report.keyword));
        if !lost.is_empty() {
            let named =
                if lost.len() > 2 { format!("{} of them", grouped(lost.len())) } else { keyword_list(keywords, lost) };
            sentence += &format!(" The paper's priority multiplexer would lose {named}.");
        }
        sentence
    }
}

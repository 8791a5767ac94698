//! The double-array view: the familiar graph, numbered by cells, over BASE and CHECK.

mod array;
mod build;

use super::columns::Stack;
use super::renumbered::Renumbered;
use super::{Canvas, Code, Picture, View, downcast};
use crate::DisplayOptions;
use crate::palette::Role;
use crate::quiz::Question;
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::sketch::Sketch;
use crate::words::{byte_name, glyph, spell, wrong_case_sentence};
use acscope_engines::double_array::{DoubleArray, Event};
use acscope_engines::print::counted;
use acscope_engines::timeline::{Moment, Timeline};
use acscope_engines::{Engine, Settings};
use array::{Line, Shown};
use build::Sliding;
use std::cell::OnceCell;
use std::sync::Arc;

const CODE: &[&str] = &[
    "s ← 0",
    "for each byte c of the text:",
    "  t ← BASE[s] + code[c]",
    "  if CHECK[t] ≠ s and s > 0:",
    "    s ← failure[s], and try again",
    "  if CHECK[t] = s: s ← t",
    "  report the output of s",
];

pub fn open(engine: &Arc<dyn Engine>, _: &Settings) -> Option<Box<dyn View>> {
    let engine: Arc<DoubleArray> = downcast(engine)?;
    let states =
        Renumbered::new(engine.keywords(), |cell, letter| engine.base(cell) + engine.code(letter).unwrap_or(0));
    let letters = (0..=255).filter(|&letter| engine.code(letter).is_some()).collect();
    Some(Box::new(DoubleArrayView { engine, states, letters, sliding: OnceCell::new() }))
}

struct DoubleArrayView {
    engine: Arc<DoubleArray>,
    states: Renumbered,
    /// By their codes, less one.
    letters: Vec<u8>,
    sliding: OnceCell<Sliding>,
}

/// The byte of a step, the cell that it names, and whether the scan goes there.
fn probe(moment: &Moment<DoubleArray>) -> Option<(u8, Option<usize>, bool)> {
    match *moment.events.first()? {
        Event::Probed { byte, cell, is_taken } => Some((byte, cell, is_taken)),
        _ => None,
    }
}

impl DoubleArrayView {
    fn sliding(&self) -> &Sliding {
        self.sliding.get_or_init(|| Sliding::new(self))
    }

    /// What CHECK has at a cell, to follow its number.
    fn holder(&self, cell: usize) -> String {
        match self.engine.check(cell) {
            Some(parent) => format!("whose CHECK is {parent}"),
            None if cell < self.engine.cells() => "which is a gap".into(),
            None => "which is past the end".into(),
        }
    }

    fn sum(&self, moment: &Moment<DoubleArray>) -> String {
        let from = moment.before.state.index();
        match probe(moment) {
            None => "An edge from s on c leads to t = BASE[s] + code[c], if CHECK[t] = s.".into(),
            Some((byte, None, _)) => format!("no keyword has {}, so it has no code", glyph(byte)),
            Some((byte, Some(cell), _)) => {
                let base = self.engine.base(from);
                format!(
                    "BASE[{from}] + code[{}] = {base} + {} = {cell}, {}",
                    glyph(byte),
                    cell - base,
                    self.holder(cell)
                )
            }
        }
    }
}

impl View for DoubleArrayView {
    fn says(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> String {
        let moment = timeline.moment(&*self.engine, step);
        let [from, to] = [moment.before, moment.after].map(|cursor| cursor.state.index());
        let Some((byte, cell, is_taken)) = probe(&moment) else {
            let states = counted(self.states.automaton.state_count(), "state");
            return format!(
                "One array of {} holds {states}. The scan starts at the root, cell 0.",
                counted(self.engine.cells(), "cell")
            );
        };
        let name = self.states.name(to, display);
        let outcome = match cell {
            Some(cell) if is_taken && self.engine.check(cell) != Some(from) => {
                format!("That is not looked at, so go to {name}")
            }
            _ if is_taken => format!("That is where the scan stands, so go to {name}"),
            _ if from == 0 => "Stay at the root".into(),
            _ => format!("There is no edge from {from}, so fall back to {name}"),
        };
        let lookup = match cell {
            Some(cell) => format!(
                "BASE {} and the code of {} give cell {cell}, {}",
                self.engine.base(from),
                byte_name(byte),
                self.holder(cell)
            ),
            None => format!("No keyword has {}", byte_name(byte)),
        };
        let wrong =
            moment.events.iter().filter_map(|event| if let Event::WrongCase(id) = event { Some(*id) } else { None });
        format!("{lookup}. {outcome}.{}", wrong_case_sentence(self.engine.keywords(), &wrong.collect::<Vec<_>>()))
    }

    fn draw(&self, timeline: &Timeline, step: u64, canvas: &Canvas) -> Picture {
        let moment = timeline.moment(&*self.engine, step);
        let [from, to] = [moment.before, moment.after].map(|cursor| cursor.state.index());
        let (byte, cell, is_taken) =
            probe(&moment).map_or((None, None, false), |(byte, cell, is_taken)| (Some(byte), cell, is_taken));
        let fails = moment.events.contains(&Event::Failed);
        let mut sketch = Sketch::default();
        let mut stack = Stack::new(canvas, array::ROWS + 2.4);
        stack.caption(&mut sketch, &self.sum(&moment));
        self.draw_codes(&mut sketch, &mut stack, byte);
        let focus: Vec<usize> = [from].into_iter().chain(cell).chain([to]).collect();
        let columns = self.columns(stack.rest, &focus);
        let lit = |line, index| match line {
            Line::Cell if index == to => Some(Role::Active.solid()),
            Line::Cell if index == from => Some(Role::Active.wash()),
            Line::Base if index == from && cell.is_some() => Some(Role::Active.wash().lit(true)),
            Line::Check if Some(index) == cell && self.engine.check(index) == Some(from) => Some(Role::Active.solid()),
            Line::Check if Some(index) == cell => Some(Role::Wrong.wash().lit(true)),
            Line::Failure if index == from && fails => Some(Role::Failure.solid()),
            Line::Output if index == to && !moment.matches.is_empty() => Some(Role::Match.solid()),
            _ => None,
        };
        let lane = self.draw_array(&mut sketch, &mut stack, &columns, &Shown { lit: &lit, is_written: &|_, _| true });
        if let Some(cell) = cell {
            columns.hop(&mut sketch, lane, [from, cell], Role::Goto, [0.0, 0.7]);
        }
        let whole = Canvas { area: stack.whole, ..*canvas };
        let picture = self.states.picture(&self.states.step(&moment, byte), (&whole, stack.graph), sketch);
        let lit = match byte {
            None => vec![0],
            _ if fails => vec![2, 3, 4],
            _ if is_taken => [2, 5].into_iter().chain(self.engine.outputs(to).next().map(|_| 6)).collect(),
            _ => vec![2],
        };
        Picture { code: Code::new(CODE, lit), ..picture }
    }

    fn build_steps(&self, _: &DisplayOptions) -> u64 {
        self.sliding().last_step() as u64
    }

    fn draw_build(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        (self.sliding().says(self, step as usize, canvas.display), self.sliding().draw(self, step as usize, canvas))
    }

    fn says_of_build(&self, step: u64, display: &DisplayOptions) -> Option<String> {
        Some(self.sliding().says(self, step as usize, display))
    }

    fn fault(&self) -> &'static str {
        "without CHECK the scan took another state's edge"
    }

    fn question(&self, timeline: &Timeline, step: u64, display: &DisplayOptions) -> Option<Question> {
        let moment = timeline.moment(&*self.engine, step);
        self.states.question(&self.states.step(&moment, Some(probe(&moment)?.0)), display)
    }

    fn sheets<'a>(&'a self, timeline: &Timeline, step: u64, _: &'a DisplayOptions) -> Vec<Sheet<'a>> {
        let moment = timeline.moment(&*self.engine, step);
        let columns = ["Cell", "Prefix", "BASE", "CHECK", "Failure", "Output"];
        let cells = Sheet::new("Cells", columns, self.engine.cells(), move |cell| {
            let stored = Line::STORED.map(|line| self.entry(line, cell).unwrap_or_default());
            let mut row = Row::new(
                [cell.to_string(), spell(&self.states.prefix(cell), 64)].into_iter().chain(stored),
                self.states.subject(cell),
            );
            if self.is_gap(cell) {
                row.subjects.clear();
            }
            row
        });
        let codes = Sheet::new("Letter codes", ["Letter", "Code"], self.letters.len(), move |row| {
            Row::new([glyph(self.letters[row]), (row + 1).to_string()], Subject::Byte(self.letters[row]))
        });
        let code = probe(&moment).and_then(|(byte, ..)| self.engine.code(byte));
        vec![cells.lighting(Some(moment.before.state.index())), codes.lighting(code.map(|code| code - 1))]
    }
}

//! Dynamic programming over the automaton: the table of strings that hold no keyword, filled a cell at a step.

use super::automaton_graph::{AutomatonGraph, LINKS};
use crate::geometry::{Rect, at, rect};
use crate::graph::{self, Framing, Graph, Move, Node, Tree};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sheet::{Row, Sheet};
use crate::sketch::{Key, Sketch};
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, glyph, listed, text_width};
use crate::{Control, DisplayOptions};
use acscope_engines::automaton::Automaton;
use acscope_engines::classic::avoid::Avoiding;
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Keywords, StateId};
use std::collections::BTreeSet;

/// The display option for the strings' letters: `a-z`, the letters themselves, or by default those of the keywords.
const LETTERS: &str = "letters";
/// The display option for the length that the table is filled up to.
const LENGTH: &str = "length";
const DEFAULT_LENGTH: usize = 6;
const MOST_LENGTH: usize = 100;
const MOST_STATES: usize = 1000;
/// Moves that are drawn into one state.
const MOST_MOVES: usize = 8;

const CODE: &[&str] = &[
    "ways[0][root] ← 1, others 0",
    "for each length n from 1:",
    "  for each state t with no output:",
    "    ways[n][t] ← sum of ways[n−1][s]",
    "      for all s, c: next(s, c) = t",
    "  answer(n) ← sum of ways[n]",
];

pub struct Table<'a> {
    automaton: &'a Automaton,
    keywords: &'a Keywords,
    display: &'a DisplayOptions,
    letters: Vec<u8>,
    counts: Avoiding,
}

/// The cell that a step fills.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Cell {
    length: usize,
    place: usize,
}

fn wanted_length(display: &DisplayOptions) -> usize {
    display.number(LENGTH).unwrap_or(DEFAULT_LENGTH).clamp(1, MOST_LENGTH)
}

/// A choice that also offers what a link has chosen.
fn open_choice(name: &str, label: &str, offered: &[(&str, &str)], chosen: &str) -> Control {
    let stray = offered.iter().all(|option| option.0 != chosen).then_some((chosen, chosen));
    Control::choice(name, label, &offered.iter().copied().chain(stray).collect::<Vec<_>>())
}

/// What is shown in place of a table that would be too large.
pub fn refusal(automaton: &Automaton, canvas: &Canvas) -> (String, Picture) {
    let mut sketch = Sketch::default();
    sketch.text(canvas.area.centre(), "Too many states for this table", 14.0, Role::Muted);
    let scene = sketch.into_scene(canvas.area.width, canvas.area.height);
    let says = format!(
        "This table is drawn for up to {}, and these keywords have {}.",
        counted(MOST_STATES, "state"),
        grouped(automaton.state_count())
    );
    (says, Picture { scene, code: Code::new(CODE, []), ..Picture::default() })
}

impl<'a> Table<'a> {
    /// None if the automaton has too many states.
    pub fn new(automaton: &'a Automaton, keywords: &'a Keywords, display: &'a DisplayOptions) -> Option<Self> {
        (automaton.state_count() <= MOST_STATES).then_some(())?;
        let letters: BTreeSet<u8> = match display.word(LETTERS) {
            "" => automaton.states().skip(1).map(|state| automaton.letter(state)).collect(),
            "a-z" => (b'a'..=b'z').collect(),
            letters => letters.bytes().collect(),
        };
        let fold = |letter: u8| if keywords.folds() { letter.to_ascii_lowercase() } else { letter };
        let letters = Vec::from_iter(letters.into_iter().map(fold).collect::<BTreeSet<u8>>());
        let counts = Avoiding::new(automaton, &letters, wanted_length(display));
        Some(Self { automaton, keywords, display, letters, counts })
    }

    pub fn steps(&self) -> u64 {
        (self.counts.longest() * self.counts.states().len()) as u64
    }

    /// The last cell that is filled after a step. At the start, that is all of length 0.
    fn cell(&self, step: u64) -> Cell {
        let states = self.counts.states().len();
        let number = step as usize + states - 1;
        Cell { length: number / states, place: number % states }
    }

    /// The places of the states that a cell adds up, each with its letters.
    fn sources(&self, cell: Cell) -> Vec<(usize, Vec<u8>)> {
        let arrivals = if cell.length == 0 { &[] } else { self.counts.arrivals(cell.place) };
        let by_source = arrivals.chunk_by(|one, other| one.0 == other.0);
        by_source.map(|moves| (moves[0].0, moves.iter().map(|one| one.1).collect())).collect()
    }

    fn says(&self, cell: Cell) -> String {
        let Cell { length, place } = cell;
        if length == 0 {
            return format!(
                "How many strings over {} hold no keyword? Of length 0 there is one, and it ends in the root.",
                counted(self.letters.len(), "letter")
            );
        }
        let name = |place: usize| self.display.state_name(self.automaton, self.counts.states()[place]);
        let label = |place: usize| self.display.state_label(self.automaton, self.counts.states()[place]);
        let sources = self.sources(cell);
        let term = |(from, letters): &(usize, Vec<u8>)| {
            let shorter = grouped(self.counts.counts(length - 1)[*from]);
            if letters.len() == 1 { shorter } else { format!("{}×{shorter}", letters.len()) }
        };
        let count = grouped(self.counts.counts(length)[place]);
        let sum = match &sources[..] {
            [(_, letters)] if letters.len() == 1 => count,
            few if few.len() <= 4 => format!("{} = {count}", few.iter().map(term).collect::<Vec<_>>().join(" + ")),
            _ => count,
        };
        let whence = match &sources[..] {
            [(only, _)] => name(*only),
            _ => format!("states {}", listed(sources.iter().map(|source| label(source.0)))),
        };
        let moves = match self.counts.arrivals(place) {
            [] => {
                return self
                    .with_total(cell, format!("Length {length}: no letter leads to {}, so it has 0.", name(place)));
            }
            [(_, first), rest @ ..] if rest.iter().all(|(_, letter)| letter == first) => {
                format!("{} leads", byte_name(*first))
            }
            all => format!("{} lead", counted(all.len(), "move")),
        };
        self.with_total(cell, format!("Length {length}: {moves} to {} from {whence}, which makes {sum}.", name(place)))
    }

    fn with_total(&self, Cell { length, place }: Cell, sentence: String) -> String {
        if place + 1 < self.counts.states().len() {
            return sentence;
        }
        let is_cut_short = length == self.counts.longest() && length < wanted_length(self.display);
        format!(
            "{sentence} In all, {} of length {length} with no keyword.{}",
            counted(self.counts.total(length), "string"),
            if is_cut_short { " The next total would pass 64 bits." } else { "" }
        )
    }

    fn draw_table(&self, sketch: &mut Sketch, area: Rect, now: Cell) {
        let states = self.counts.states();
        let remark = if self.keywords.folds() { "in any letter case" } else { "by last state" };
        let area = sketch.heading(area, "Strings with no keyword", remark);
        let pitch = (area.height / (states.len() + 2) as f32).clamp(20.0, 42.0);
        let rows = states.len().min(((area.height / pitch + 0.01) as usize).saturating_sub(2).max(1));
        let first_row = (now.place + 1).saturating_sub(rows) * usize::from(now.length > 0);
        let area = area.inset(0.0, (area.height - pitch * (rows + 2) as f32) / 2.0);
        let font = (pitch * 0.42).clamp(11.0, 15.0);
        let names = 58.0;
        let room = area.width - names;
        let width_for = |length: usize| {
            let widest = (0..=length).map(|length| self.counts.total(length)).max().unwrap_or(0);
            (text_width(&widest.to_string(), font, true) + 12.0).clamp(30.0, room)
        };
        let all = self.counts.longest() + 1;
        // Columns stand still if all of them fit.
        let fits = width_for(all - 1) * all as f32 <= room;
        let width = if fits { (room / all as f32).min(width_for(all - 1).max(56.0)) } else { width_for(now.length) };
        let columns = all.min((room / width + 0.01) as usize);
        let first_column = (now.length + 1).saturating_sub(columns);
        let top = |row: usize| area.y + pitch * row as f32;
        for (row, name) in [(0, "length"), (rows + 1, "all")] {
            sketch.text(at(area.x + names / 2.0 - 2.0, top(row) + pitch / 2.0), name, 12.0, Role::Muted);
        }
        for (row, &state) in (1..).zip(&states[first_row..first_row + rows]) {
            let label = self.display.state_label(self.automaton, state);
            let place = rect(area.x, top(row), names - 4.0, pitch - 3.0);
            sketch.cell(place, label, font, Role::Plain.wash().bare()).about(Subject::State("", state));
        }
        let sources = self.sources(now);
        for (column, length) in (first_column..first_column + columns).enumerate() {
            let place = |row: usize| rect(area.x + names + width * column as f32, top(row), width - 3.0, pitch - 3.0);
            let empty = Role::Muted.outline().faint();
            sketch.mono(place(0).centre(), length, font, Role::Muted);
            for (row, cell) in (1..=rows).map(|row| (row, Cell { length, place: first_row + row - 1 })) {
                let count = self.counts.counts(length)[cell.place];
                let is_added = length + 1 == now.length && sources.iter().any(|source| source.0 == cell.place);
                match () {
                    () if cell > now => sketch.rect(place(row), empty),
                    () if cell == now && length > 0 => {
                        sketch.cell(place(row), count, font, Role::Active.solid()).moving(Motion::Appear(0.6))
                    }
                    () if is_added => sketch.cell(place(row), count, font, Role::Active.wash().lit(true)),
                    () => sketch.cell(place(row), count, font, if count == 0 { empty } else { Role::Plain.outline() }),
                };
            }
            match (Cell { length, place: states.len() - 1 }) <= now {
                true => sketch.cell(place(rows + 1), self.counts.total(length), font, Role::Match.wash()),
                false => sketch.rect(place(rows + 1), Role::Match.outline().faint()),
            };
        }
    }

    fn draw_graph(&self, sketch: &mut Sketch, frame: Rect, now: Cell) {
        let states = self.counts.states();
        let to = if now.length == 0 { StateId::ROOT } else { states[now.place] };
        let into = |(from, letters): (usize, Vec<u8>)| {
            let label = match letters.len() {
                ..=3 => letters.into_iter().map(glyph).collect::<Vec<_>>().join(","),
                many => format!("×{many}"),
            };
            Move { from: states[from], to, role: Role::Goto, label }
        };
        let moves: Vec<Move> = self.sources(now).into_iter().take(MOST_MOVES).map(into).collect();
        let involved: Vec<StateId> = moves.iter().map(|one| one.from).collect();
        let mut display = self.display.clone();
        display.set(LINKS, "none");
        let plain = AutomatonGraph::new(self.automaton, self.keywords, &display);
        let graph = Walks { graph: AutomatonGraph { active: &[to], involved: &involved, ..plain }, states };
        let framing = Framing { frame, scope: "", focus: &[to], moves: &moves, compact: false, display: &display };
        sketch.viewports.push(graph::draw(&graph, &framing));
    }

    pub fn draw(&self, step: u64, canvas: &Canvas) -> (String, Picture) {
        let now = self.cell(step);
        let mut sketch = Sketch::default();
        let whole = Rect { height: canvas.area.height + if canvas.is_narrow() { 120.0 } else { 0.0 }, ..canvas.area };
        let keys = [
            (Key::Line(Role::Goto), "next move"),
            (Key::Box(Role::Wrong.wash()), "× a keyword ends here"),
            (Key::Box(Role::Active.wash()), "added up"),
            (Key::Box(Role::Active.solid()), "their sum"),
        ];
        let area = sketch.legend(whole.inset(10.0, 4.0), &keys);
        let (frame, table) = match canvas.is_narrow() {
            true => area.cut_top(area.height * 0.45, 4.0),
            false => area.cut_left(area.width * 0.52, 10.0),
        };
        let letters: Vec<String> = self.letters.iter().copied().map(glyph).collect();
        let frame = sketch.heading(frame, &counted(letters.len(), "letter"), &letters.join(" "));
        self.draw_graph(&mut sketch, frame, now);
        self.draw_table(&mut sketch, table, now);

        let alphabets = ["01", "ab", "abc", "ACGT", "a-z"].map(|letters| (letters, letters));
        let lengths = [("", "6"), ("4", "4"), ("10", "10"), ("20", "20"), ("50", "50")];
        let chosen = self.display.word(LENGTH);
        let length = if chosen.is_empty() { String::new() } else { wanted_length(self.display).to_string() };
        let controls = vec![
            open_choice(
                LETTERS,
                "Letters",
                &[&[("", "keywords'")], &alphabets[..]].concat(),
                self.display.word(LETTERS),
            ),
            open_choice(LENGTH, "Length", &lengths, &length),
        ];
        let ends_column = now.place + 1 == self.counts.states().len();
        let code = Code::new(CODE, if step == 0 { 0..1 } else { 3..5 + usize::from(ends_column) });
        let scene = sketch.into_scene(whole.width, whole.height);
        (self.says(now), Picture { scene, controls, code, ..Picture::default() })
    }

    /// The whole table, with a row for each length.
    pub fn into_sheet(self) -> Sheet<'a> {
        let states = self.counts.states().iter().map(|&state| self.display.state_label(self.automaton, state));
        let columns: Vec<String> = ["Length".into(), "All".into()].into_iter().chain(states).collect();
        Sheet::new("Strings with no keyword", columns, self.counts.longest() + 1, move |length| {
            let numbers = [length as u64, self.counts.total(length)];
            let cells = numbers.iter().chain(self.counts.counts(length)).map(u64::to_string).collect();
            Row { cells, subjects: String::new() }
        })
    }
}

/// The automaton, with the states that no counted string may enter set apart.
struct Walks<'a> {
    graph: AutomatonGraph<'a>,
    states: &'a [StateId],
}

impl Graph for Walks<'_> {
    fn tree(&self) -> &dyn Tree {
        self.graph.tree()
    }

    fn node(&self, state: StateId) -> Node {
        let mut node = self.graph.node(state);
        if node.is_final {
            node.style = Role::Wrong.wash();
            node.is_final = false;
            for note in &mut node.notes {
                note.text = format!("× {}", note.text.trim_start_matches('+'));
                note.style = Role::Wrong.wash().bare();
            }
        } else if self.states.binary_search(&state).is_err() {
            node.style = Role::Muted.outline().faint();
        }
        node
    }

    fn edge_label(&self, state: StateId) -> String {
        self.graph.edge_label(state)
    }

    fn moves_at_once(&self) -> bool {
        true
    }
}

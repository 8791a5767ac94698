//! Each state's row slides along the array until its edges all fall into gaps.

use super::DoubleArrayView;
use super::array::{self, Line, Shown};
use crate::DisplayOptions;
use crate::geometry::{Path, Rect, at};
use crate::palette::Role;
use crate::shape::Motion;
use crate::sketch::Sketch;
use crate::views::columns::{Columns, Stack};
use crate::views::renumbered::Lighting;
use crate::views::{Canvas, Code, Picture};
use crate::words::{byte_name, glyph, listed};
use acscope_engines::double_array::{DoubleArray, Placed};
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Engine, Settings, StateId};

/// The bases that do not fit and get a step each. A row that must go further slides the rest of the way in one.
const SHOWN_TRIES: usize = 4;

const CODE: &[&str] = &[
    "give each letter a code from 1",
    "for each state s, breadth first:",
    "  lay its first edge on a gap",
    "  while an edge meets a taken cell:",
    "    slide the row on by one",
    "  BASE[s] ← where the row starts",
    "  CHECK of each edge's cell ← s",
    "add failure links and outputs",
];

/// A state's row, laid at a base.
#[derive(Clone, Copy)]
struct Try {
    original: StateId,
    base: u32,
    /// Where the row was before.
    came_from: u32,
    fits: bool,
}

pub(super) struct Sliding {
    tries: Vec<Try>,
    /// For each cell, the step in which its row found its place.
    placed_in: Vec<u32>,
}

impl Sliding {
    pub fn new(view: &DoubleArrayView) -> Self {
        let mut events = Vec::new();
        DoubleArray::build(view.engine.keywords(), &Settings::default(), &mut events);
        let mut sliding = Self { tries: Vec::new(), placed_in: vec![u32::MAX; view.engine.cells()] };
        for Placed { original, first_tried, base: last } in events {
            let mut came_from = first_tried.saturating_sub(1) as u32;
            for base in (first_tried..last).take(SHOWN_TRIES).chain([last]) {
                let came_from = std::mem::replace(&mut came_from, base as u32);
                sliding.tries.push(Try { original, base: base as u32, came_from, fits: base == last });
            }
            sliding.placed_in[view.states.number(original)] = sliding.tries.len() as u32;
        }
        sliding
    }

    pub fn last_step(&self) -> usize {
        self.tries.len() + 1
    }

    fn tried_in(&self, step: usize) -> Option<Try> {
        self.tries.get(step.checked_sub(1)?).copied()
    }

    fn is_taken_by(&self, view: &DoubleArrayView, cell: usize, step: usize) -> bool {
        view.engine.check(cell).is_some_and(|parent| self.placed_in[parent] as usize <= step)
    }

    /// The letters of a row, each with the cell that it lies on.
    fn teeth(view: &DoubleArrayView, tried: Try) -> Vec<(u8, usize)> {
        let cell = |letter| tried.base as usize + view.engine.code(letter).unwrap_or(0);
        view.states.automaton.edges(tried.original).map(|(letter, _)| (letter, cell(letter))).collect()
    }

    fn collision(&self, view: &DoubleArrayView, teeth: &[(u8, usize)], step: usize) -> Option<(u8, usize)> {
        teeth.iter().copied().find(|&(_, cell)| self.is_taken_by(view, cell, step - 1))
    }

    pub fn says(&self, view: &DoubleArrayView, step: usize, display: &DisplayOptions) -> String {
        let Some(tried) = self.tried_in(step) else {
            let states = grouped(view.states.automaton.state_count());
            return match step {
                0 => format!(
                    "Give a code to each of {}, and put the root in cell 0.",
                    counted(view.letters.len(), "letter")
                ),
                _ => format!(
                    "Add the failure links and the outputs. States fill {states} of {}.",
                    counted(view.engine.cells(), "cell")
                ),
            };
        };
        let teeth = Self::teeth(view, tried);
        let name = view.states.name(view.states.number(tried.original), display);
        let base = tried.base;
        match self.collision(view, &teeth, step) {
            Some((letter, cell)) => format!(
                "With BASE {base} for {name}, {} meets cell {cell}, which is taken. Slide on.",
                byte_name(letter)
            ),
            None => {
                let each =
                    listed(teeth.iter().map(|&(letter, cell)| format!("{} takes cell {cell}", byte_name(letter))));
                format!("The row of {name} fits at BASE {base}: {each}.")
            }
        }
    }

    /// The row over the array, from its base to its last edge.
    fn draw_row(
        &self,
        sketch: &mut Sketch,
        view: &DoubleArrayView,
        (columns, row, font): (&Columns, Rect, f32),
        step: usize,
    ) {
        let Some(tried) = self.tried_in(step) else { return };
        let teeth = Self::teeth(view, tried);
        let span = tried.base as usize..=teeth.last().map_or(0, |tooth| tooth.1);
        columns.label(sketch, row, "its row", None, false);
        let cells: Vec<(usize, Rect)> = columns.cells(row).filter(|(cell, _)| span.contains(cell)).collect();
        let Some(whole) = cells.iter().map(|cell| cell.1).reduce(Rect::union) else { return };
        let drawn = sketch.group(|sketch| {
            sketch.line(Path::through(&[whole.point(0.0, 0.5), whole.point(1.0, 0.5)]), Role::Goto);
            for &(cell, place) in &cells {
                match teeth.iter().find(|tooth| tooth.1 == cell) {
                    Some(&(letter, _)) if self.is_taken_by(view, cell, step - 1) => {
                        sketch.cell(place, format!("{}×", glyph(letter)), font, Role::Wrong.wash().lit(true));
                    }
                    Some(&(letter, _)) => {
                        sketch.cell(
                            place,
                            glyph(letter),
                            font,
                            if tried.fits { Role::Goto.solid() } else { Role::Goto.wash() },
                        );
                    }
                    None if cell == tried.base as usize => drop(sketch.cell(
                        place,
                        if place.width < 32.0 { "+0" } else { "base" },
                        Columns::SMALL,
                        Role::Goto.outline(),
                    )),
                    None => {}
                }
            }
        });
        let distance = ((tried.base - tried.came_from).max(1) as f32 * (cells[0].1.width + 2.0)).min(whole.x - row.x);
        drawn.moving(Motion::Slide(at(-distance, 0.0)));
    }

    pub fn draw(&self, view: &DoubleArrayView, step: usize, canvas: &Canvas) -> Picture {
        let tried = self.tried_in(step);
        let teeth = tried.map_or(Vec::new(), |tried| Self::teeth(view, tried));
        let collision = tried.and_then(|_| self.collision(view, &teeth, step));
        let home = tried.map(|tried| view.states.number(tried.original));
        let fits = tried.is_some_and(|tried| tried.fits);
        let mut sketch = Sketch::default();
        let mut stack = Stack::new(canvas, array::ROWS + 2.4);
        view.draw_codes(&mut sketch, &mut stack, None);
        let row = stack.row(1.1);
        stack.row(0.1);
        let focus: Vec<usize> =
            collision.or(teeth.first().copied()).map(|tooth| tooth.1).into_iter().chain(home).collect();
        let columns = view.columns(row, &focus);
        self.draw_row(&mut sketch, view, (&columns, row, stack.font()), step);
        let is_tooth = |cell| teeth.iter().any(|tooth| tooth.1 == cell);
        let lit = |line, cell| match line {
            Line::Cell if Some(cell) == home => Some(Role::Active.solid()),
            Line::Base if Some(cell) == home && fits => Some(Role::Active.wash().lit(true)),
            Line::Check if is_tooth(cell) && fits => Some(Role::Active.wash().lit(true)),
            Line::Check if is_tooth(cell) && self.is_taken_by(view, cell, step) => Some(Role::Wrong.wash()),
            _ => None,
        };
        let is_written = |line, cell: usize| match line {
            _ if step == self.last_step() => true,
            Line::Cell => true,
            Line::Base => self.placed_in[cell] as usize <= step,
            Line::Check => self.is_taken_by(view, cell, step),
            Line::Failure | Line::Output => false,
        };
        view.draw_array(&mut sketch, &mut stack, &columns, &Shown { lit: &lit, is_written: &is_written });
        let active = Vec::from_iter(tried.map(|tried| tried.original));
        let children = tried.map_or(&[][..], |tried| view.states.automaton.children(tried.original));
        let is_given = |cell| cell == 0 || self.is_taken_by(view, cell, step);
        let involved = &children[..children.len().min(8)];
        let lighting = Lighting { active: &active, involved, is_given: Some(&is_given), ..Lighting::default() };
        view.states.draw_graph(&mut sketch, stack.graph, &lighting, canvas.display);
        let lit = match tried {
            None if step == 0 => 0..1,
            None => 7..8,
            Some(_) if fits => 5..7,
            Some(_) => 3..5,
        };
        let scene = sketch.into_scene(stack.whole.width, stack.whole.height);
        Picture { scene, code: Code::new(CODE, lit), ..Picture::default() }
    }
}

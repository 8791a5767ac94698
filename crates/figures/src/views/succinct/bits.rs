//! The letters' vectors and the two trees of parentheses, with a column for each state.

use super::build::Built;
use super::{Lookup, SuccinctView};
use crate::geometry::{Path, Rect};
use crate::palette::Role;
use crate::shape::{Motion, Subject};
use crate::sketch::Sketch;
use crate::views::columns::{Columns, Stack};
use crate::words::{glyph, keyword_list};
use acscope_engines::succinct::{FAILURE_TREE, edges, reports};
use acscope_engines::{Engine, KeywordId, StateId};

/// The vectors in sight at most.
const VECTORS: usize = 5;
/// The parentheses that are written out in one column.
const MOST_PARENTHESES: usize = 12;

impl SuccinctView {
    /// The height of the table, in rows.
    pub(super) fn rows(&self) -> f32 {
        6.0 + self.letters.len().min(VECTORS) as f32
    }

    /// A state's opening parenthesis in the failure tree, and those that close before the next state's.
    pub(super) fn failure_parentheses(&self, state: usize) -> String {
        let tree = self.engine.failures();
        let is_last = state + 1 == self.engine.edges().states();
        let end = if is_last { tree.bits().len() } else { tree.opening(state + 1).place };
        let places = (tree.opening(state).place..end).take(MOST_PARENTHESES);
        places.map(|place| if tree.bits().get(place) { '(' } else { ')' }).collect()
    }

    /// The keywords' parentheses that open just before a state, and those that close just after it.
    fn output_parentheses(&self, state: usize) -> String {
        let reports = self.engine.reports();
        let layout = reports.places.layout;
        let before = |state| if state < layout.length { reports.places.rank(state).before } else { layout.ones };
        let those = |state, opens| {
            (before(state)..before(state + 1)).filter(move |one| reports.tree.bits().get(one + 1) == opens)
        };
        let all = those(state, true).map(|_| '(').chain(those(state + 1, false).map(|_| ')'));
        all.take(MOST_PARENTHESES).collect()
    }

    pub(super) fn outputs(&self, state: usize) -> impl Iterator<Item = KeywordId> + '_ {
        let reports = self.engine.reports();
        reports.around(reports.place(StateId::at(state))).map(|opening| reports.keyword(opening.node() - 1))
    }

    /// Draws the table, all of it or as far as it is `built`.
    pub(super) fn draw_bits(&self, sketch: &mut Sketch, stack: &mut Stack, lookup: &Lookup, built: Option<Built>) {
        let count = self.engine.edges().states();
        let columns = Columns::new(stack.rest, count, &[lookup.to, lookup.from], count.to_string().len());
        let font = stack.font();
        let [numbers, prefixes] = [1.0, 0.9].map(|height| stack.row(height));
        let is_sorting = matches!(built, Some(Built::Nothing | Built::Number(_)));
        columns.label(sketch, numbers, "state", None, false);
        columns.label(sketch, prefixes, if is_sorting { "backward" } else { "prefix" }, None, false);
        for ((state, number), (_, prefix)) in columns.cells(numbers).zip(columns.cells(prefixes)) {
            if built.is_some_and(|built| built < Built::Number(state)) {
                sketch.rect(number, Role::Muted.outline().faint());
                continue;
            }
            let style = match state {
                _ if built == Some(Built::Outputs) => Role::Plain.wash().bare(),
                _ if state == lookup.to => Role::Active.solid(),
                _ if state == lookup.from => Role::Active.wash(),
                _ => Role::Plain.wash().bare(),
            };
            let drawn = sketch.cell(number, state, font, style).about(self.states.subject(state));
            if state == lookup.to && lookup.to != lookup.from {
                drawn.moving(Motion::Appear(0.8));
            }
            self.states.write_prefix(sketch, prefix, (state, is_sorting), Role::Plain.outline());
        }
        let lit = lookup.byte.map_or(0, |byte| self.letters.partition_point(|&letter| letter < byte));
        let first = lit.saturating_sub(VECTORS / 2).min(self.letters.len().saturating_sub(VECTORS));
        for (place, &letter) in self.letters.iter().enumerate().skip(first).take(VECTORS) {
            let row = stack.row(1.0);
            if built.is_none_or(|built| built >= Built::Vector(place)) {
                self.draw_vector(sketch, (&columns, row, font), letter, lookup, built.is_some());
            }
        }
        stack.row(0.2);
        let [failures, lane, outputs] = [1.0, 0.7, 1.0].map(|height| stack.row(height));
        if built.is_none_or(|built| built >= Built::Parenthesis(0)) {
            self.draw_failures(sketch, (&columns, failures, font), lookup, built);
        }
        if lookup.failed_at.is_some() {
            columns.hop(sketch, lane, [lookup.from, lookup.to], Role::Failure, [0.45, 0.9]);
        }
        if built.is_none_or(|built| built == Built::Outputs) {
            self.draw_outputs(sketch, (&columns, outputs, font), lookup);
        }
    }

    /// Rank counts the ones before a state: a token runs along them, and each lights as it is passed.
    fn draw_vector(
        &self,
        sketch: &mut Sketch,
        (columns, row, font): (&Columns, Rect, f32),
        letter: u8,
        lookup: &Lookup,
        is_building: bool,
    ) {
        let edges = self.engine.edges();
        let Some((first, vector)) = edges.vector(letter) else { return };
        let is_lit = lookup.byte == Some(letter);
        let has_room = row.width >= 540.0 && edges.states() <= 100;
        let label = format!("V[{}]{}", glyph(letter), if has_room { format!(" from {first}") } else { String::new() });
        columns.label(sketch, row, &label, Some(edges::VECTORS), is_lit);
        let start = columns.start(row);
        let end = columns.cell(row, lookup.from).map_or(start, Rect::centre);
        for (state, place) in columns.cells(row) {
            let rank = vector.rank(edges.bits(), state);
            let is_counted = is_lit && (is_building || lookup.takes_edge() && state < lookup.from);
            let style = match rank.is_set {
                true if is_lit && !is_building && state == lookup.from => Role::Active.solid(),
                false if is_lit && !is_building && state == lookup.from => Role::Wrong.wash().lit(true),
                true if is_counted => Role::Active.wash().lit(true),
                true => Role::Ram.wash(),
                false if is_counted => Role::Active.outline().faint(),
                false => Role::Muted.outline().faint(),
            };
            let drawn = sketch.cell(place, u8::from(rank.is_set), font, style).about(Subject::Byte(letter));
            if rank.is_set {
                let drawn = drawn.tip(format!("{state} → {first} + {} = {}", rank.before, first.index() + rank.before));
                if is_counted && !is_building {
                    drawn.moving(Motion::Appear(0.7 * (place.x - start.x) / (end.x - start.x).max(1.0)));
                }
            }
        }
        if is_lit && lookup.takes_edge() && !is_building {
            sketch.token(Path::through(&[start, end]), Role::Active, 0.0, 0.7);
        }
    }

    /// Select runs along the parentheses to the state's own.
    fn draw_failures(
        &self,
        sketch: &mut Sketch,
        (columns, row, font): (&Columns, Rect, f32),
        lookup: &Lookup,
        built: Option<Built>,
    ) {
        let fails = lookup.failed_at.is_some();
        columns.label(sketch, row, "failure", Some(FAILURE_TREE), fails);
        for (state, place) in
            columns.cells(row).filter(|&(state, _)| built.is_none_or(|built| built >= Built::Parenthesis(state)))
        {
            let style = match state {
                _ if fails && state == lookup.to => Role::Failure.solid(),
                _ if fails && state == lookup.from => Role::Failure.wash().lit(true),
                _ => Role::Failure.wash().bare(),
            };
            sketch.cell(place, self.failure_parentheses(state), font, style).about(self.states.subject(state));
        }
        if let Some(own) = columns.cell(row, lookup.from).filter(|_| fails && built.is_none()) {
            sketch.token(Path::through(&[columns.start(row), own.centre()]), Role::Active, 0.0, 0.45);
        }
    }

    fn draw_outputs(&self, sketch: &mut Sketch, (columns, row, font): (&Columns, Rect, f32), lookup: &Lookup) {
        let reports = |state| lookup.takes_edge() && state == lookup.to;
        columns.label(sketch, row, "output", Some(reports::TREE), false);
        for (state, place) in columns.cells(row) {
            let Some(longest) = self.outputs(state).next() else {
                sketch.rect(place, Role::Muted.outline().faint());
                continue;
            };
            let style = if reports(state) { Role::Match.solid() } else { Role::Match.wash().bare() };
            let tip = format!("Inside the pair of {}", keyword_list(self.engine.keywords(), self.outputs(state)));
            sketch.cell(place, self.output_parentheses(state), font, style).about(Subject::Keyword(longest)).tip(tip);
        }
    }
}

//! One letter's vector as it is stored: cut into buckets, with high bits that count and low bits that place its ones.

use super::{Lookup, SuccinctView};
use crate::geometry::Path;
use crate::palette::Role;
use crate::sketch::Sketch;
use crate::views::columns::{Columns, Stack};
use crate::words::glyph;
use acscope_engines::print::counted;
use acscope_engines::succinct::edges::VECTORS;

/// The bits or the numbers of one bucket that are written out.
const MOST_WRITTEN: usize = 16;

impl SuccinctView {
    pub(super) fn draw_buckets(&self, sketch: &mut Sketch, stack: &mut Stack, lookup: &Lookup) {
        let edges = self.engine.edges();
        let bits = edges.bits();
        let letter = lookup.byte.or(self.letters.first().copied());
        let Some((letter, (_, vector))) = letter.and_then(|letter| Some((letter, edges.vector(letter)?))) else {
            return stack.caption(sketch, &lookup.sum());
        };
        let size = 1usize << vector.low_width;
        let stored = counted(vector.low().end - vector.start, "bit");
        let heading = format!(
            "V[{}]: {} in {}, stored in {stored}",
            glyph(letter),
            counted(vector.ones, "one"),
            counted(vector.length, "place")
        );
        stack.caption(sketch, &heading);
        let own = lookup.from / size;
        let is_read = |bucket| lookup.found.is_some() && bucket == own;
        let characters = (2 * vector.length.to_string().len() + 1).max(size.min(8));
        let columns = Columns::new(stack.rest, vector.buckets(), &[own], characters);
        let font = stack.font();
        let height = (self.rows() - 3.6) / 4.0;
        let [states, plain, high, low] = [(); 4].map(|()| stack.row(height.min(1.5)));
        columns.label(sketch, states, "states", None, false);
        columns.label(sketch, plain, "vector", None, false);
        columns.label(sketch, high, "high bits", Some(VECTORS), false);
        columns.label(sketch, low, "low bits", Some(VECTORS), false);
        for (bucket, place) in columns.cells(states) {
            let span = bucket * size..vector.length.min((bucket + 1) * size);
            let ones = vector.bucket(bits, bucket);
            let stored = if is_read(bucket) { Role::Active.wash().lit(true) } else { Role::Ram.wash() };
            let bit = |is_set| if is_set { '1' } else { '0' };
            let as_vector = span.clone().take(MOST_WRITTEN).map(|state| bit(vector.rank(bits, state).is_set));
            let from = vector.high().start + bucket;
            let highs = (from + ones.start..=from + ones.end).take(MOST_WRITTEN).map(|place| bit(bits.get(place)));
            let lows = ones.take(MOST_WRITTEN).map(|one| vector.low_part(bits, one).to_string());
            let range =
                if span.len() > 1 { format!("{}–{}", span.start, span.end - 1) } else { span.start.to_string() };
            sketch.mono(place.centre(), range, Columns::SMALL, Role::Muted);
            for (row, text, style) in [
                (plain, as_vector.collect(), Role::Muted.outline().faint()),
                (high, highs.collect(), stored),
                (low, lows.collect::<Vec<_>>().join(" "), stored),
            ] {
                if let Some(place) = columns.cell(row, bucket) {
                    sketch.cell(place, &text, font, style).tip(text);
                }
            }
        }
        let Some(((_, rank), place)) = lookup.found.zip(columns.cell(high, own)) else {
            return stack.caption(sketch, "A bucket has a high 1 and a low number for each one.");
        };
        sketch.token(Path::through(&[columns.start(high), place.point(0.0, 0.5)]), Role::Active, 0.0, 0.6);
        let before = vector.bucket(bits, own).start;
        stack.caption(
            sketch,
            &format!("select: bucket {own} starts after {} and {}", counted(own, "zero"), counted(before, "one")),
        );
        let is_there = if rank.is_set { "is there" } else { "is not there" };
        let sum = format!(
            "{} {is_there}; rank = {before} + {} lower = {}",
            lookup.from % size,
            rank.before - before,
            rank.before
        );
        stack.caption(sketch, &format!("low number {sum}"));
    }
}

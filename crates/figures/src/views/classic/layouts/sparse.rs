//! A state as a stretch of the sorted list of edges.

use super::strip::{Field, array, emphasis, failure_style, titled};
use super::{Asked, Depict};
use crate::geometry::Rect;
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::sketch::Sketch;
use crate::words::{byte_name, glyph};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::layouts::Storage;
use acscope_engines::layouts::sparse::Sparse;
use acscope_engines::print::counted;

impl Depict for Sparse {
    fn depict(&self, sketch: &mut Sketch, asked: &Asked, [top, bottom]: [Rect; 2]) -> String {
        let place = asked.state.0;
        let own = self.edges_of(asked.state.0);
        let read = own.clone().find(|&edge| Some(self.edges[edge].0) == asked.byte);
        let (left, right) = top.cut_left(top.width / 2.0 - 6.0, 12.0);
        let window = (self.starts.len(), asked.state.index());
        let row = titled(sketch, Rect { width: top.width, ..left }, "Edge starts");
        array(sketch, Rect { width: left.right() - row.x, ..row }, window, |state| {
            Field::new(format!("s{state}"), self.starts[state], emphasis(false, state == asked.state.index()))
        });
        let (label, links) = right.cut_left(if right.width > 230.0 { 50.0 } else { 0.0 }, 0.0);
        if label.width > 0.0 {
            let title = sketch.text(label.point(0.0, 0.6), "Failure", 11.5, failure_style(false).lit(true));
            title.start().about(Subject::Table("Failure links"));
        }
        array(sketch, links, window, |state| {
            let fails = asked.byte.is_some() && read.is_none() && place != 0;
            let style = if state == asked.state.index() { failure_style(fails) } else { emphasis(false, false) };
            Field::new(format!("s{state}"), self.failures[state], style).naming(StateId(self.failures[state]))
        });
        let row = titled(sketch, bottom, "Goto edges");
        array(sketch, row, (self.edges.len(), read.unwrap_or(own.start)), |edge| {
            let (byte, to) = self.edges[edge];
            Field::new(edge, format!("{}→{to}", glyph(byte)), emphasis(read == Some(edge), own.contains(&edge)))
                .naming(StateId(to))
        });
        let edges = format!("{} from address {}", counted(own.len(), "edge"), own.start);
        match (asked.byte, self.goto(place, asked.byte.unwrap_or(0))) {
            _ if own.is_empty() => "It has no edges: the next state's start where its own would.".into(),
            (None, _) => format!("It has {edges}, sorted by byte."),
            (Some(byte), Some(_)) => format!("A search of its {edges} finds {}.", byte_name(byte)),
            (Some(byte), None) => format!("A search of its {edges} does not find {}.", byte_name(byte)),
        }
    }

    fn sheet(&self, _: &Automaton, state: StateId) -> Sheet<'_> {
        let sheet = Sheet::new("Goto edges", ["Address", "Byte", "Next"], self.edges.len(), |edge| {
            let (byte, to) = self.edges[edge];
            Row::new([edge.to_string(), glyph(byte), to.to_string()], Subject::State("", StateId(to)))
        });
        sheet.lighting(self.edges_of(state.0).next())
    }
}

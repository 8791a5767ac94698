//! A state as Snort and Suricata store it: a record of words, or a row of a full table.

use super::strip::{Bar, Field, array, emphasis, failure_style, record, titled};
use super::{Asked, Depict};
use crate::geometry::Rect;
use crate::palette::Role;
use crate::shape::{Style, Subject};
use crate::sheet::{Row, Sheet};
use crate::sketch::Sketch;
use crate::words::{byte_name, glyph};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::layouts::bnfa::{ADDRESS, Bnfa, HEADER_WORDS};
use acscope_engines::layouts::dense::{Dense, Flavour};
use acscope_engines::layouts::{Place, Storage};
use acscope_engines::print::{byte_size, counted};

fn flag_style(is_set: bool) -> Style {
    if is_set { Role::Match.wash() } else { emphasis(false, true) }
}

fn edge_text(word: u32) -> String {
    format!("{}→{}", glyph((word >> 24) as u8), word & ADDRESS)
}

impl Depict for Bnfa {
    fn depict(&self, sketch: &mut Sketch, asked: &Asked, [top, bottom]: [Rect; 2]) -> String {
        let place = self.place(asked.state);
        let control = self.control(place);
        let start = place as usize + HEADER_WORDS;
        let edges = &self.words[start..][..control.edges];
        let read = edges.iter().position(|word| Some((word >> 24) as u8) == asked.byte);
        let next = asked.byte.and_then(|byte| self.goto(place, byte));
        let fields = [
            Field::new(format!("{place}: state"), asked.state, emphasis(false, true)).naming(asked.state),
            Field::new("full", u8::from(control.is_full), emphasis(false, true)),
            Field::new("match", u8::from(control.has_output), flag_style(control.has_output)),
            Field::new("edges", control.edges % 256, emphasis(false, true)),
            Field::new("failure", control.failure, failure_style(asked.byte.is_some() && next.is_none() && place != 0))
                .naming(self.state(control.failure)),
        ];
        let row = titled(sketch, top, "State words");
        array(sketch, row, (fields.len(), 0), |index| fields[index].clone());

        let row = titled(sketch, bottom, if control.is_full { "Full rows" } else { "Edge words" });
        let first_used = edges.iter().position(|word| word & ADDRESS != 0);
        array(sketch, row, (edges.len(), read.or(first_used).unwrap_or(0)), |index| {
            let word = edges[index];
            let to = edges[index] & ADDRESS;
            Field::new(start + index, edge_text(word), emphasis(read == Some(index), to != 0)).naming(self.state(to))
        });
        let size = format!("Its record is {} from address {place}", counted(HEADER_WORDS + edges.len(), "word"));
        match (asked.byte.map(byte_name), next) {
            (None, _) => format!("{size}; an edge word is a byte and an address."),
            (Some(byte), Some(next)) => format!("{size}; {byte} leads to the record at {next}."),
            (Some(byte), None) => format!("{size}, with no edge for {byte}."),
        }
    }

    fn sheet(&self, automaton: &Automaton, state: StateId) -> Sheet<'_> {
        let columns = ["Address", "State", "Control word", "Failure", "Edge words"];
        let sheet = Sheet::new("Records", columns, automaton.state_count(), |row| {
            let place = self.place(StateId::at(row));
            let control = self.control(place);
            let words = &self.words[place as usize..];
            let edges = words[HEADER_WORDS..][..control.edges].iter().filter(|&word| word & ADDRESS != 0);
            let edges = edges.map(|&word| edge_text(word)).collect::<Vec<_>>().join("  ");
            let cells = [
                place.to_string(),
                words[0].to_string(),
                format!("{:08X}", words[1]),
                control.failure.to_string(),
                edges,
            ];
            Row::new(cells, Subject::State("", StateId(words[0])))
        });
        sheet.lighting(Some(state.index()))
    }
}

/// What each entry of a row is for.
fn column_names(table: &Dense) -> Vec<String> {
    let mut names = vec![String::new(); table.row_shape().0];
    for byte in 0..=255 {
        let name = &mut names[table.column(byte)];
        *name = if name.is_empty() { glyph(byte) } else { "other".into() };
    }
    if table.flavour() == Flavour::SnortFull {
        names[0] = "format".into();
        names[1] = "match".into();
    }
    names.into_iter().map(|name| if name.is_empty() { "spare".into() } else { name }).collect()
}

/// An entry as its state, starred if it carries the match flag.
fn entry_text(table: &Dense, entry: Place) -> String {
    format!("{}{}", table.state(entry), if table.state(entry).0 == entry { "" } else { "*" })
}

impl Depict for Dense {
    fn depict(&self, sketch: &mut Sketch, asked: &Asked, [top, bottom]: [Rect; 2]) -> String {
        let (columns, size) = self.row_shape();
        let names = column_names(self);
        let state = asked.state;
        let header = if self.flavour() == Flavour::SnortFull { 2 } else { 0 };
        let read = asked.byte.map(|byte| self.column(byte));
        let used: Vec<usize> = (header..columns).filter(|&column| self.entry(state, column) != 0).collect();
        let mark = |column: usize| (column, names[column].clone());
        let row = titled(sketch, top, "State table");
        Bar { slots: columns, marks: used.iter().copied().map(mark).collect(), cursor: read.map(mark), counts: false }
            .draw(sketch, row);

        let flag = |column: usize| {
            Field::new(&names[column], self.entry(state, column), flag_style(self.entry(state, column) != 0))
        };
        let row = titled(sketch, bottom, "Entries");
        let row = record(sketch, row, &(0..header).map(flag).collect::<Vec<_>>());
        array(sketch, row, (columns - header, read.or(used.first().copied()).unwrap_or(header) - header), |index| {
            let column = index + header;
            let entry = self.entry(state, index + header);
            Field::new(&names[column], entry_text(self, entry), emphasis(read == Some(column), entry != 0))
                .naming(self.state(entry))
        });
        let lookup = match (asked.byte, read) {
            (Some(byte), Some(column)) => format!("Entry {column} is for {}. ", byte_name(byte)),
            _ => String::new(),
        };
        format!(
            "{lookup}The row is {columns} × {size} = {}; {} of its entries lead past the root.{}",
            byte_size((columns * size) as u64),
            used.len(),
            if header == 0 { " * flags a match." } else { "" },
        )
    }

    fn sheet(&self, automaton: &Automaton, state: StateId) -> Sheet<'_> {
        let columns = ["State".into()].into_iter().chain(column_names(self));
        let sheet = Sheet::new("State table", columns, automaton.state_count(), |row| {
            let entries = (0..self.row_shape().0).map(|column| entry_text(self, self.entry(StateId::at(row), column)));
            Row::new([row.to_string()].into_iter().chain(entries), Subject::State("", StateId::at(row)))
        });
        sheet.lighting(Some(state.index()))
    }
}

//! A state as a 256-bit map, or as a place in a string.

use super::strip::{Bar, Field, array, emphasis, failure_style, record, titled};
use super::{Asked, Depict};
use crate::geometry::Rect;
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::sketch::Sketch;
use crate::words::{byte_name, glyph};
use acscope_engines::StateId;
use acscope_engines::automaton::Automaton;
use acscope_engines::layouts::bitmap::{Bitmap, ByteMap};
use acscope_engines::layouts::path_compressed::{Cell, PathCompressed};
use acscope_engines::layouts::{Place, Storage};
use acscope_engines::print::counted;

fn bytes(map: &ByteMap) -> impl Iterator<Item = u8> + '_ {
    (0..=255).filter(|&byte| map.has(byte))
}

fn spelt(map: &ByteMap) -> String {
    bytes(map).map(glyph).collect::<Vec<_>>().join(" ")
}

fn failure_field(storage: &impl Storage, asked: &Asked) -> Field {
    let place = storage.place(asked.state);
    let fails = asked.byte.is_some_and(|byte| storage.goto(place, byte).is_none()) && place != 0;
    Field::new("failure", storage.failure(place), failure_style(fails)).naming(storage.state(storage.failure(place)))
}

/// Draws a map, and says where its lookup leads among the `things` from `first` on.
fn draw_map(sketch: &mut Sketch, row: Rect, map: &ByteMap, byte: Option<u8>, (first, things): (u32, &str)) -> String {
    let mark = |byte| (usize::from(byte), glyph(byte));
    let counts = byte.is_some_and(|byte| map.has(byte));
    Bar { slots: 256, marks: bytes(map).map(mark).collect(), cursor: byte.map(mark), counts }.draw(sketch, row);
    match byte {
        None => format!("Its map has {} set, of 256.", counted(bytes(map).count(), "bit")),
        Some(byte) if counts => {
            let rank = map.rank(byte);
            let name = byte_name(byte);
            format!(
                "The bit for {name} is set, with {rank} set before it: {things} {first} + {rank} = {}.",
                first + rank
            )
        }
        Some(byte) => format!("The bit for {} is clear, so there is no edge.", byte_name(byte)),
    }
}

impl Depict for Bitmap {
    fn depict(&self, sketch: &mut Sketch, asked: &Asked, [top, bottom]: [Rect; 2]) -> String {
        let place = self.place(asked.state);
        let row = titled(sketch, top, "Byte maps");
        let node = &self.nodes[place as usize];
        let next = asked.byte.and_then(|byte| self.goto(place, byte));
        let children = node.first_child..node.first_child + bytes(&node.map).count() as Place;
        let row = record(
            sketch,
            row,
            &[Field::new("first", node.first_child, emphasis(false, true)), failure_field(self, asked)],
        );
        let remark = draw_map(sketch, row, &node.map, asked.byte, (node.first_child, "node"));
        let row = titled(sketch, bottom, "Nodes");
        let focus = next.or(children.clone().next()).unwrap_or(place);
        array(sketch, row, (self.nodes.len(), focus as usize), |address| {
            let other = address as Place;
            let state = self.state(address as Place);
            let style = emphasis(next == Some(other), children.contains(&other)).lit(other == place);
            Field::new(address, format!("s{}", asked.label(state)), style).naming(state)
        });
        remark
    }

    fn sheet(&self, _: &Automaton, state: StateId) -> Sheet<'_> {
        let columns = ["Node", "State", "Bits set", "First child", "Failure"];
        let sheet = Sheet::new("Nodes", columns, self.nodes.len(), |address| {
            let node = &self.nodes[address];
            let state = self.state(address as Place);
            let [first, failure] = [node.first_child, node.failure].map(|place| place.to_string());
            Row::new(
                [address.to_string(), state.to_string(), spelt(&node.map), first, failure],
                Subject::State("", state),
            )
        });
        sheet.lighting(Some(self.place(state) as usize))
    }
}

fn cell_text(cell: Cell) -> String {
    match cell {
        Cell::End => "end".into(),
        Cell::Byte(byte) => glyph(byte),
        Cell::Branch(number) => format!("map {number}"),
    }
}

impl Depict for PathCompressed {
    fn depict(&self, sketch: &mut Sketch, asked: &Asked, [top, bottom]: [Rect; 2]) -> String {
        let place = self.place(asked.state) as usize;
        let is_byte = |cell: &&Cell| matches!(cell, Cell::Byte(_));
        let (before, after) = self.cells.split_at(place);
        let string =
            place - before.iter().rev().take_while(is_byte).count()..=place + after.iter().take_while(is_byte).count();
        let row = titled(sketch, top, "Strings");
        let row = record(sketch, row, &[failure_field(self, asked)]);
        array(sketch, row, (self.cells.len(), place), |address| {
            let style = emphasis(address == place, string.contains(&address));
            Field::new(address, cell_text(self.cells[address]), style).naming(self.state(address as Place))
        });
        let Cell::Branch(number) = self.cells[place] else {
            let row = titled(sketch, bottom, "Failure links");
            array(sketch, row, (self.cells.len(), place), |address| {
                let style = if string.contains(&address) {
                    failure_style(false).lit(address == place)
                } else {
                    emphasis(false, false)
                };
                Field::new(address, self.failures[address], style).naming(self.state(self.failures[address]))
            });
            return match (self.cells[place], asked.byte) {
                (Cell::Byte(next), Some(byte)) if next == byte => {
                    format!("The cell holds {}, so go on to the next cell.", byte_name(byte))
                }
                (Cell::Byte(next), Some(byte)) => {
                    format!("The cell holds {}, not {}.", byte_name(next), byte_name(byte))
                }
                (Cell::Byte(_), None) => "An only child is the next cell, so it needs no map and no pointer.".into(),
                _ => "The string ends here, so there is no edge.".into(),
            };
        };
        let branch = &self.branches[number as usize];
        let row = titled(sketch, bottom, "Byte maps");
        let (map, pointers) = row.cut_left(row.width * 0.62, 10.0);
        let own = branch.first as usize..branch.first as usize + bytes(&branch.map).count();
        let read =
            asked.byte.filter(|&byte| branch.map.has(byte)).map(|byte| own.start + branch.map.rank(byte) as usize);
        array(sketch, pointers, (self.pointers.len(), read.unwrap_or(own.start)), |index| {
            let style = emphasis(read == Some(index), own.contains(&index));
            Field::new(index, format!("→{}", self.pointers[index]), style).naming(self.state(self.pointers[index]))
        });
        draw_map(sketch, map, &branch.map, asked.byte, (branch.first, "pointer"))
    }

    fn sheet(&self, _: &Automaton, state: StateId) -> Sheet<'_> {
        let sheet = Sheet::new("Strings", ["Cell", "State", "Holds", "Failure"], self.cells.len(), |address| {
            let cell = self.cells[address];
            let state = self.state(address as Place);
            let holds = match cell {
                Cell::Branch(number) => format!("{}: {}", cell_text(cell), spelt(&self.branches[number as usize].map)),
                _ => cell_text(cell),
            };
            Row::new(
                [address.to_string(), state.to_string(), holds, self.failures[address].to_string()],
                Subject::State("", state),
            )
        });
        sheet.lighting(Some(self.place(state) as usize))
    }
}

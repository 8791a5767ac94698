//! The machines of the group in sight, and the list of groups, as tables.

use super::scan::Step;
use super::{binary, scope, slice_name};
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::words::{capitalised, keyword_list, spell};
use acscope_engines::bit_split::BitSplit;
use acscope_engines::{Engine, StateId};

/// Bits of a vector that are written out.
const VECTOR_DIGITS: usize = 256;

pub fn all<'a>(engine: &'a BitSplit, step: Option<Step<'a>>) -> Vec<Sheet<'a>> {
    let mut sheets = Vec::new();
    if let Some(step) = &step {
        sheets.extend((0..step.moves.len()).map(|index| machine(step, index)));
        let members = step.group.members();
        sheets.push(Sheet::new("Keyword numbers", ["Vector bit", "Keyword", "Bytes"], members.len(), move |row| {
            let cells =
                [row.to_string(), members[row].to_string(), spell(&engine.keywords().get(members[row]).bytes, 64)];
            Row::new(cells, Subject::Keyword(members[row]))
        }));
    }
    let columns = ["Group", "Keywords", "Trie states", "States of the machines, lowest bits first", "First keyword"];
    let groups = Sheet::new("Groups", columns, engine.groups().len(), move |row| {
        let group = &engine.groups()[row];
        let first = engine.groups()[row].members()[0];
        let states: Vec<String> = group.machines().iter().map(|machine| machine.state_count().to_string()).collect();
        let counts = [row + 1, group.members().len(), group.trie().state_count()].map(|count| count.to_string());
        Row::new(
            counts.into_iter().chain([states.join(" "), spell(&engine.keywords().get(first).bytes, 40)]),
            Subject::Keyword(first),
        )
    });
    sheets.push(groups.lighting(step.map(|step| step.number)));
    sheets
}

fn machine<'a>(step: &Step<'a>, index: usize) -> Sheet<'a> {
    let keywords = step.engine.keywords();
    let members = step.group.members();
    let machine = &step.group.machines()[index];
    let slice = machine.slice();
    let scope = scope(step.number, index);
    let letters = move || (0..slice.letters()).map(|letter| letter as u8);
    let columns = ["State".into()].into_iter().chain(letters().map(|letter| format!("On {}", binary(slice, letter))));
    let name = format!("{}{}", capitalised(&slice_name(slice)), step.whose());
    let sheet =
        Sheet::new(name, columns.chain(["Vector".into(), "Keywords".into()]), machine.state_count(), move |row| {
            let state = StateId::at(row);
            let digits =
                (0..members.len().min(VECTOR_DIGITS)).map(|member| if machine.has(state, member) { '1' } else { '0' });
            let vector = digits.chain((members.len() > VECTOR_DIGITS).then_some('…')).collect();
            let flagged = (0..members.len()).filter(|&member| machine.has(state, member)).map(|member| members[member]);
            let states = [state].into_iter().chain(letters().map(|letter| machine.next(state, letter)));
            Row::new(
                states.map(|state| state.to_string()).chain([vector, keyword_list(keywords, flagged)]),
                Subject::State(&scope, state),
            )
        });
    sheet.lighting(Some(step.state(index).index()))
}

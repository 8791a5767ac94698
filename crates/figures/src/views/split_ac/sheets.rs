//! The memories of the machine in sight, and the lists of machines and rule sets, as tables.

use super::scan::Step;
use super::{binary, scope};
use crate::shape::Subject;
use crate::sheet::{Row, Sheet};
use crate::words::{glyph, keyword_list, spell};
use acscope_engines::split_ac::{Route, STATE_TABLE, SplitAc, TRANSLATION};
use acscope_engines::{Engine, StateId};

pub fn all<'a>(engine: &'a SplitAc, step: Option<Step<'a>>) -> Vec<Sheet<'a>> {
    let mut sheets = step.as_ref().map(memories).unwrap_or_default();
    let columns = [
        "Machine",
        "Rule set",
        "Keywords",
        "States",
        "Frequent",
        "Infrequent",
        "CAM entries",
        "RAM bits",
        "CAM bits",
        "First keyword",
    ];
    let machines = Sheet::new("Machines", columns, engine.machines().len(), move |row| {
        let machine = &engine.machines()[row];
        let widths = machine.widths();
        let first = machine.members()[0];
        let counts = [
            row + 1,
            machine.set() + 1,
            machine.members().len(),
            widths.states,
            widths.frequent,
            widths.infrequent,
            widths.cam_entries,
        ];
        let numbers = counts.map(|count| count as u64).into_iter().chain([widths.ram_bits(), widths.cam_bits()]);
        let cells = numbers.map(|number| number.to_string()).chain([spell(&engine.keywords().get(first).bytes, 40)]);
        Row::new(cells, Subject::Keyword(first))
    });
    sheets.push(machines.lighting(step.as_ref().map(|step| step.number)));
    if let Some(step) = step.filter(|_| engine.sets().iter().any(|set| set.header().is_some())) {
        let enabled = step.moment.after.enabled;
        let sets = Sheet::new(
            "Rule sets",
            ["Rule set", "Header", "Enabled", "Keywords", "Machines"],
            enabled.len(),
            move |row| {
                let set = &engine.sets()[row];
                let on = if enabled[row] { "yes" } else { "no" };
                let machines = format!("{} to {}", set.machines().start + 1, set.machines().end);
                let cells =
                    [(row + 1).to_string(), set.to_string(), on.into(), set.keywords().len().to_string(), machines];
                Row::new(cells, Subject::Keyword(set.keywords()[0]))
            },
        );
        sheets.push(sets.lighting(Some(step.machine.set())));
    }
    sheets
}

fn memories<'a>(step: &Step<'a>) -> Vec<Sheet<'a>> {
    let keywords = step.engine.keywords();
    let machine = step.machine;
    let number = step.number;
    let tables = machine.tables();
    let widths = machine.widths();
    let used = machine.frequencies();
    let about = move |cells: Vec<String>, state: StateId| match machine.original(state) {
        Some(original) => Row::new(cells, Subject::State(&scope(number), original)),
        None => Row::new(cells, Subject::Table(STATE_TABLE)),
    };

    let translation = Sheet::new(TRANSLATION, ["Byte", "Hex", "Table code", "CAM code"], 256, move |row| {
        let byte = row as u8;
        let codes = tables.translation()[row];
        Row::new(
            [glyph(byte), format!("{byte:02X}"), codes.table.to_string(), codes.cam.to_string()],
            Subject::Byte(byte),
        )
    });

    let codes = used[..widths.frequent].iter().zip(1..).map(|(used, code)| format!("{code}: {}", glyph(used.byte)));
    let columns = ["State".into(), "Prefix".into()].into_iter().chain(codes).chain(["Output".into()]);
    let rows = machine.outputs().stored().0.len();
    let state_table = Sheet::new(STATE_TABLE, columns, rows, move |row| {
        let state = StateId::at(row);
        let prefix = machine.original(state).map(|original| spell(&machine.automaton().prefix(original), 64));
        let words = (1..=widths.frequent).map(|code| tables.read(state, code as u16).to_string());
        let cells = [state.to_string(), prefix.unwrap_or_default()].into_iter().chain(words);
        about(cells.chain([keyword_list(keywords, machine.outputs().at(state))]).collect(), state)
    });

    let columns = ["Tag: lower bits", "Tag: code", "Upper bits", "Next state", "State", "Byte"];
    let cam = Sheet::new("CAM", columns, tables.cam().len(), move |row| {
        let entry = tables.cam()[row];
        let state = StateId(entry.upper << widths.lower_bits() | entry.lower);
        let bits = [
            (entry.lower, widths.lower_bits()),
            (entry.code.into(), widths.cam_code_bits()),
            (entry.upper, widths.upper_bits()),
        ];
        let byte = glyph(used[widths.frequent + usize::from(entry.code) - 1].byte);
        about(
            bits.map(|(value, width)| binary(value, width))
                .into_iter()
                .chain([entry.next.to_string(), state.to_string(), byte])
                .collect(),
            state,
        )
    });
    vec![
        translation.lighting(step.byte.map(usize::from)),
        state_table.lighting(Some(step.from.index())),
        cam.lighting(step.route.and_then(Route::entry)),
    ]
}

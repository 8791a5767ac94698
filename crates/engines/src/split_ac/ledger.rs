//! The memory of all machines.

use super::{Machine, SplitAc, Widths};
use crate::Ledger;
use crate::ledger::{Kind, Table};
use crate::outputs::Outputs;
use crate::print::counted;

/// The ledger's name for the tables that give each byte its codes.
pub const TRANSLATION: &str = "Translation table";
/// The ledger's name for the frequent transitions.
pub const STATE_TABLE: &str = "State table";
/// The ledger's name for what the CAMs search.
pub const CAM_TAGS: &str = "CAM tags";
/// The ledger's name for what the CAMs answer.
pub const CAM_DATA: &str = "CAM data";

pub(super) fn of(engine: &SplitAc) -> Ledger {
    let machines = engine.machines();
    let line = |name, kind, row, shape: fn(Widths) -> (u64, u64), parts: &dyn Fn(Widths) -> String| {
        let table = Table::summed(name, kind, row, machines.iter().map(|machine| shape(machine.widths())));
        match machines {
            [only] => table.clone().because(format!("{}: {}", table.arithmetic, parts(only.widths()))),
            _ => table,
        }
    };
    let tables = [
        line(TRANSLATION, Kind::Ram, "byte", Widths::translation, &|widths| {
            format!("{} for the table's code + {} for the CAM's", widths.code_bits(), widths.cam_code_bits())
        })
        .in_paper(),
        line(STATE_TABLE, Kind::Ram, "word", Widths::state_table, &|widths| {
            format!(
                "addressed by {} + {}",
                counted(widths.state_bits(), "state bit"),
                counted(widths.code_bits(), "code bit")
            )
        })
        .in_paper(),
        line(CAM_TAGS, Kind::CamTag, "entry", Widths::cam_tags, &|widths| {
            format!("{} of the state + {} of the code", widths.lower_bits(), widths.cam_code_bits())
        }),
        line(CAM_DATA, Kind::CamData, "entry", Widths::cam_data, &|widths| {
            format!("{} for the next state + {} to check", widths.state_bits(), widths.upper_bits())
        }),
    ];
    let outputs = Outputs::ledger_lines(machines.iter().map(Machine::outputs), engine.keywords.len());
    let classifier = engine.headers().ledger_lines(machines.len(), engine.keywords.len());
    let tables = tables.into_iter().chain(outputs).chain(engine.naming.ledger_lines()).chain(classifier);
    let states = machines.iter().map(|machine| machine.widths().state_bits()).sum();
    let block_use = engine.sets().iter().any(|set| set.header().is_some()).then(|| engine.packing().block_use());
    Ledger { block_use, ..Ledger::new(machines.len(), tables) }
        .saving([(states, "every machine's state"), engine.naming.flow_state()])
        .noting(notes(engine))
}

fn notes(engine: &SplitAc) -> Vec<String> {
    let mut notes = Vec::from_iter(crate::order::given_note(&engine.keywords));
    if engine.machines().iter().any(|machine| machine.widths().cam_entries > 0) {
        notes.push("The paper counts only the RAM. A CAM bit costs far more than a RAM bit.".into());
    }
    if engine.sets().iter().any(|set| set.header().is_some()) {
        let packing = engine.packing();
        notes.push(format!(
            "{}; the RAM packs into {} of 18 Kibit, {:.0}% full.",
            counted(engine.sets().len(), "rule set"),
            counted(packing.blocks().len(), "block"),
            packing.fullness() * 100.0
        ));
    }
    let unread = &engine.classifier.unread;
    if let Some(first) = unread.first() {
        let first: String = first.chars().take(60).collect();
        let more = if unread.len() > 1 { format!(" and {} more", unread.len() - 1) } else { String::new() };
        notes.push(format!("Taken as “any”, being undefined, unreadable or empty in a rule header: {first}{more}."));
    }
    notes
}

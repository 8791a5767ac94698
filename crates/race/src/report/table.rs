//! The results as tables.

use super::{figure, median, milliseconds};
use crate::{Contestant, Standing};
use acscope_engines::print::byte_size;
use acscope_figures::section::{Cell, Table, Tone};

fn measured(value: f64) -> Cell {
    Cell::number(figure(value), value)
}

/// A contestant's name and its cells, or why it has none.
fn row(name: String, standing: &Standing, cells: Option<Vec<Cell>>) -> Vec<Cell> {
    let missing =
        || vec![standing.refusal.as_ref().map_or_else(Cell::pending, |cause| Cell::text(format!("Not run. {cause}")))];
    [vec![Cell::text(name)], cells.unwrap_or_else(missing)].concat()
}

/// `whole` is the length of the text.
pub fn results(standings: &[Standing], whole: usize) -> Table {
    let columns = ["Contestant", "MB/s", "Slowest lap", "Fastest lap", "Build", "Memory", "Read", "Matches", "Check"];
    let mut table = Table::new("race", "Every result", &columns);
    for one in standings {
        let cells = one.speed().zip(one.build).map(|(speed, build)| {
            let part = if one.scanned < whole { "first" } else { "all" };
            vec![
                measured(speed.median),
                measured(speed.lowest),
                measured(speed.highest),
                Cell::number(milliseconds(build), build),
                Cell::number(byte_size(one.bytes), one.bytes as f64),
                Cell::number(format!("{part} {}", byte_size(one.scanned as u64)), one.scanned as f64),
                Cell::count(one.matches),
                match one.agrees {
                    Some(true) => Cell::text("same").toned(Tone::Good),
                    _ => Cell::text("differs").toned(Tone::Bad),
                },
            ]
        });
        table.push(row(one.contestant.name(), one, cells), None);
    }
    table
}

/// `clock` is in MHz.
pub fn cycles(standings: &[&Standing], clock: f64) -> Table {
    let at_clock = format!("Gbit/s at {clock} MHz");
    let mut table = Table::new("cycles", "Cycles", &["Design", "Bytes a cycle", &at_clock, "Simulation, MB/s"]);
    for one in standings {
        let Contestant::Hardware(design) = one.contestant else { continue };
        let cells = one.bytes_a_cycle.zip(median(one)).map(|(rate, speed)| {
            vec![Cell::number(format!("{rate:.2}"), rate), measured(rate * clock * 8.0 / 1000.0), measured(speed)]
        });
        table.push(row(design.name.into(), one, cells), None);
    }
    table
}

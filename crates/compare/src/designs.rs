//! All designs and layouts side by side, and their change from a baseline.

use crate::CompareError;
use crate::choices::BASELINE;
use crate::cost::Trial;
use crate::evaluator::Evaluator;
use crate::scope::Portion;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::comparable_designs;
use acscope_engines::layouts::SENSOR_NOTE;
use acscope_figures::chart::{Axis, Bars, Chart, Unit};

const METHOD: &str = "Paper bits are the tables that a design's paper counts; total bits are all that is needed to name \
    the matches, and a character's share is of the total. Reads a byte and bytes a cycle follow from each design's \
    structure and are not timed: they count the reads that find the next state, with all machines enabled. A layout \
    with failure links visits at worst two states a byte over a whole text, and may read several words in each.";

/// The value of [`BASELINE`] for these ids and total bits.
pub fn baseline<'a>(totals: impl IntoIterator<Item = (&'a str, u64)>) -> String {
    totals.into_iter().map(|(id, bits)| format!("{id}:{bits}")).collect::<Vec<_>>().join(",")
}

fn read_baseline(text: &str) -> Result<Vec<(String, u64)>, &'static str> {
    let pair = |pair: &str| pair.split_once(':').and_then(|(id, bits)| Some((id.into(), bits.parse().ok()?)));
    text.split(',').map(pair).collect::<Option<_>>().ok_or("a list such as classic:10240,p-ac:3100")
}

/// Every design at the chosen settings.
pub(crate) fn trials(evaluator: &Evaluator) -> Vec<Trial> {
    comparable_designs().map(|design| Trial::new(design, &evaluator.choices.settings)).collect()
}

/// The change from the pinned baseline, and the buttons that pin and forget one.
pub(crate) fn since_baseline(evaluator: &mut Evaluator) -> Result<Vec<Block>, CompareError> {
    let pinned = evaluator.choices.read(&BASELINE, read_baseline)?;
    let mut table = Table::new(
        "baseline",
        "The change from the pinned baseline",
        &["design", "baseline bits", "total bits", "change"],
    );
    let mut totals = Vec::new();
    let mut complete = true;
    for trial in trials(evaluator) {
        let outcome = evaluator.cost(Portion::All, &trial);
        complete &= outcome.is_some();
        totals.extend(outcome.and_then(Result::ok).map(|cost| (trial.design.id, cost.total())));
        if let Some(&(_, before)) = pinned.iter().flatten().find(|(id, _)| id == trial.design.id) {
            let now = evaluator
                .cells(Portion::All, &trial, |now| vec![Cell::bits(now.total()), Cell::change(before, now.total())]);
            table.push([trial.cell(), Cell::bits(before)].into_iter().chain(now), None);
        }
    }
    let sets =
        |label: &str, value: String| Button::new(label, Deed::Apply(format!("{}={value}", BASELINE.parameter())));
    let pin = complete.then(|| sets("Pin these totals as the baseline", baseline(totals)));
    let forget = pinned.is_some().then(|| sets("Forget the baseline", String::new()));
    let buttons = Block::Buttons(pin.into_iter().chain(forget).collect());
    Ok([buttons].into_iter().chain(pinned.map(|_| Block::Table(table))).collect())
}

pub(crate) fn blocks(evaluator: &mut Evaluator) -> Result<Vec<Block>, CompareError> {
    let columns = [
        "design",
        "paper bits",
        "total bits",
        "RAM bits",
        "CAM bits",
        "bits a character",
        "machines",
        "reads a byte",
        "bytes a cycle",
        "settings",
    ];
    let mut table = Table::new("designs", "Side by side", &columns);
    let mut bars = Vec::new();
    for trial in trials(evaluator) {
        let mut button = None;
        let cells = evaluator.cells(Portion::All, &trial, |cost| {
            let mut bar = trial.bar(cost, cost.total());
            bar.cam = cost.cam() as f64;
            bars.push(bar);
            button = Some(Button::new("Open", Deed::Apply(format!("tab=&{}", trial.link()))));
            let sizes = [cost.paper(), cost.total(), cost.ram(), cost.cam()].map(Cell::bits);
            let varies = || Cell::text("varies");
            let rest = [
                Cell::ratio(cost.total(), cost.characters),
                Cell::count(cost.ledger.machines),
                cost.pace.map_or_else(varies, |pace| Cell::count(pace.reads_per_byte)),
                cost.pace.map_or_else(varies, |pace| Cell::number(pace.bytes_per_cycle, pace.bytes_per_cycle)),
                Cell::code(Some(trial.words()).filter(|words| !words.is_empty()).unwrap_or("default".into())),
            ];
            sizes.into_iter().chain(rest).collect()
        });
        table.push([trial.cell()].into_iter().chain(cells), button);
    }
    bars.sort_by(|one, other| one.value.total_cmp(&other.value));
    let chart = Chart::Bars(Bars::new(Axis::log("total bits", Unit::Bits), bars));
    let mut blocks =
        vec![Block::Charts(vec![("Total memory, with any CAM as a thin bar".into(), chart)]), Block::Table(table)];
    blocks.extend(since_baseline(evaluator)?);
    blocks.extend([METHOD, SENSOR_NOTE].map(|note| Block::Note(note.into())));
    Ok(blocks)
}

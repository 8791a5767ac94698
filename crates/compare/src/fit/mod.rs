//! Do the rules fit a budget, and how?

mod budget;
mod device;
mod remedies;
mod search;

use crate::CompareError;
use crate::cost::Trial;
use crate::evaluator::Evaluator;
use crate::section::{Block, Button, Cell, Deed, Table, Tone, Verdict};
use acscope_engines::print::{counted, grouped};
use acscope_figures::chart::{Axis, Bars, Chart, Unit};
use acscope_figures::words::capitalised;
use budget::Budget;
use remedies::Remedy;
use search::{FEW, Standing, count_what_fits, standings};

fn opens(label: &str, trial: &Trial) -> Button {
    Button::new(label, Deed::Apply(format!("tab=&{}", trial.link())))
}

/// `93% of the budget`, rounded away from 100 so that a near miss never reads as a fit.
fn taken((load, limit): (f64, &str)) -> String {
    match load {
        ..0.01 => format!("under 1% of the {limit}"),
        ..=1.0 => format!("{}% of the {limit}", (100.0 * load).floor()),
        ..10.0 => format!("{}% of the {limit}", (100.0 * load).ceil()),
        f64::INFINITY => format!("{limit} where there is none"),
        _ => format!("{} times the {limit}", grouped(load.round() as u64)),
    }
}

fn verdict(evaluator: &Evaluator, budget: &Budget, standings: &[Standing], remedy: Option<&Remedy>) -> Option<Verdict> {
    let (trial, cost) = standings[0].tried.first()?;
    let fits = budget.holds(cost);
    let count = evaluator.scope.entries.len();
    if !fits && standings.iter().any(|standing| !standing.searched) {
        return None;
    }
    let all = counted(count, evaluator.scope.noun);
    let limits = budget.describe();
    let takes = format!("{} takes {}, which is {}", trial.describe(), budget.taken_by(cost), taken(budget.load(cost)));
    let (headline, how) = if fits {
        let others = standings[1..].iter().filter(|standing| standing.fits(budget)).count();
        let others = match others {
            _ if standings.iter().any(|standing| !standing.searched) => "Other settings are still being tried.".into(),
            0 => "No other design fits.".into(),
            1 => "One other design fits too.".into(),
            _ => format!("{others} other designs fit too."),
        };
        (format!("Yes: {all} {} in {limits}.", if count == 1 { "fits" } else { "fit" }), format!("{takes}. {others}"))
    } else {
        let most = standings.iter().filter_map(|standing| standing.most.as_ref()).rev().max_by_key(|most| most.0);
        let most = match most {
            _ if evaluator.missing > 0 => "How many would fit is being worked out.".into(),
            Some((1, trial)) => {
                format!("As they are, only the first {} fits, in {}.", evaluator.scope.noun, trial.describe())
            }
            Some((count @ 2.., trial)) => {
                format!(
                    "As they are, the first {} fit, in {}.",
                    counted(*count, evaluator.scope.noun),
                    trial.describe()
                )
            }
            _ => format!("As they are, not even the first {} fits.", evaluator.scope.noun),
        };
        let remedy = remedy
            .map(|one| format!("They would fit if you {} ({}). ", one.change, one.trial.describe()))
            .unwrap_or_default();
        let verb = if count == 1 { "does" } else { "do" };
        (format!("No: {all} {verb} not fit in {limits}."), format!("At best, {takes}. {remedy}{most}"))
    };
    Some(Verdict { fits, headline, how, button: fits.then(|| opens(&format!("Open {}", trial.design.name), trial)) })
}

fn table(evaluator: &Evaluator, budget: &Budget, standings: &[Standing]) -> Table {
    let fitting = format!("{}s that fit", evaluator.scope.noun);
    let mut columns = vec!["design", "fits", "takes", "settings"];
    match budget.device {
        Some(_) => columns.extend(device::COLUMNS),
        None => columns.extend(
            ["RAM bits", "CAM bits", "weighted bits", "machines"].into_iter().chain(budget.blocks.map(|_| "blocks")),
        ),
    }
    columns.extend([&fitting, "they fit at"]);
    let mut table = Table::new("fit", "The best setting of each design", &columns);
    for standing in standings {
        let Some((trial, cost)) = standing.tried.first() else {
            table.push([standing.plain.cell(), standing.refusal.as_ref().map_or_else(Cell::pending, Cell::text)], None);
            continue;
        };
        let mut cells = vec![trial.cell()];
        let fits = budget.holds(cost);
        let load = budget.load(cost);
        cells.push(match (fits, standing.searched) {
            (true, _) => Cell::text("yes").toned(Tone::Good),
            (false, true) => Cell::text("no").toned(Tone::Bad),
            (false, false) => Cell::pending(),
        });
        cells.push(Cell { number: Some(load.0).filter(|load| load.is_finite()), ..Cell::text(taken(load)) });
        cells.push(Cell::code(trial.words()));
        if let Some(device) = budget.device {
            cells.extend(device::cells(device, cost));
        } else {
            cells.extend([cost.ram(), cost.cam(), budget.weighted(cost)].map(Cell::bits));
            cells.push(Cell::count(cost.ledger.machines));
            cells.extend(budget.blocks.map(|(size, _)| Cell::count(cost.blocks(size))));
        }
        cells.extend(match &standing.most {
            _ if fits => [Cell::count(evaluator.scope.entries.len()), Cell::default()],
            Some((count, at)) => [Cell::count(*count), Cell::code(if *count > 0 { at.words() } else { String::new() })],
            None => [Cell::pending(), Cell::default()],
        });
        table.push(cells, Some(opens("Open", trial)));
    }
    table
}

fn chart(budget: &Budget, standings: &[Standing]) -> (String, Chart) {
    let bars = standings.iter().filter_map(|standing| standing.tried.first()).map(|(trial, cost)| {
        let mut bar = trial.bar(cost, if budget.cam.is_some() { cost.ram() } else { budget.weighted(cost) });
        bar.lit = budget.holds(cost);
        bar.cam = if budget.cam.is_some() { cost.cam() as f64 } else { 0.0 };
        bar
    });
    let label = if budget.cam.is_some() { "RAM bits" } else { "weighted bits" };
    let mut bars = Bars::new(Axis::log(label, Unit::Bits), bars.collect());
    bars.limit = Some((budget.ram as f64, "budget".into()));
    (format!("{} at the best setting; solid bars fit", capitalised(label)), Chart::Bars(bars))
}

fn method(evaluator: &Evaluator, budget: &Budget) -> Vec<Block> {
    let paid = if budget.cam.is_some() {
        "they only choose among settings that fit"
    } else {
        "they are held to the RAM budget"
    };
    let noun = evaluator.scope.noun;
    let search = if evaluator.scope.entries.len() <= FEW {
        "trying every count"
    } else {
        "bisection: that many fit, and one more fits at no setting"
    };
    let notes = [
        budget.device.map(device::method),
        budget.device.is_none().then(|| format!(
            "Weighted bits are RAM bits + {} × CAM bits, and {paid}. All figures are total bits, with output lists and empty slots.",
            budget.weight
        )),
        Some(format!(
            "Every setting of each design's sweep is built, and order=optimised is tried on a best setting that is \
             at most a quarter over. Changes are tried on the three designs that come nearest, at their best settings. \
             The {noun}s that fit are the first so many as they are listed, found by {search}."
        )),
        budget.blocks.filter(|_| budget.device.is_none()).map(|_| {
            "Each machine's or stage's table takes whole blocks, and two remainders may share one, a port each. A \
             block's word width counts only once a device is chosen."
                .into()
        }),
    ];
    notes.into_iter().flatten().map(Block::Note).collect()
}

pub(crate) fn blocks(evaluator: &mut Evaluator) -> Result<Vec<Block>, CompareError> {
    let budget = Budget::read(evaluator.choices)?;
    let mut standings = standings(evaluator, &budget);
    let refused = evaluator.missing == 0 && !standings[0].fits(&budget);
    let remedies = if refused { remedies::find(evaluator, &budget, &standings) } else { Vec::new() };
    count_what_fits(evaluator, &budget, &mut standings);
    let waiting = || Block::Says(format!("Trying each design's settings against {}…", budget.describe()));
    let mut blocks =
        vec![verdict(evaluator, &budget, &standings, remedies.first()).map_or_else(waiting, Block::Verdict)];
    blocks.extend((!remedies.is_empty()).then(|| Block::Table(remedies::table(&budget, remedies))));
    let charts =
        budget.device.map_or_else(|| vec![chart(&budget, &standings)], |device| device::charts(device, &standings));
    blocks.extend([Block::Charts(charts), Block::Table(table(evaluator, &budget, &standings))]);
    blocks.extend(method(evaluator, &budget));
    Ok(blocks)
}

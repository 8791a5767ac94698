//! Memory over a range of settings, rule counts or length caps, each point from an engine that was built.

use crate::CompareError;
use crate::choices::CAP;
use crate::cost::{Cost, Trial};
use crate::designs::trials;
use crate::evaluator::Evaluator;
use crate::experiment::figures::BLOCKS;
use crate::experiment::published::overlays;
use crate::scope::Portion;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::print::{counted, grouped};
use acscope_engines::sweep::{Measure, Plot, Scale, Sweep};
use acscope_engines::{Design, LAYOUTS};
use acscope_figures::chart::{Axis, Chart, Dot, Lines, Series, Unit};
use acscope_figures::shape::Action;
use std::rc::Rc;

const CAPS: [usize; 10] = [2, 4, 6, 8, 12, 16, 20, 32, 64, 128];

struct Point {
    series: String,
    x: usize,
    portion: Portion,
    trial: Trial,
    /// It is the present setting.
    lit: bool,
    link: String,
    /// None until it is built, or if it cannot be.
    cost: Option<Rc<Cost>>,
}

impl Point {
    fn new(trial: Trial, x: usize, portion: Portion) -> Self {
        Self { series: trial.design.name.into(), x, portion, lit: false, link: trial.link(), trial, cost: None }
    }
}

/// The points of a design's sweep, series by series.
fn points(sweep: &Sweep, base: &Trial) -> Vec<Point> {
    let lines = match sweep.series {
        Some((setting, values)) => {
            values.iter().map(|value| (format!("{}={value}", setting.name), base.with(setting.name, value))).collect()
        }
        None => vec![(base.design.name.to_string(), base.clone())],
    };
    let (setting, values) = sweep.across;
    let present = base.effective();
    let point = |(series, line): &(String, Trial), x: usize| {
        let trial = line.with(setting.name, x);
        Point { series: series.clone(), lit: trial.effective() == present, ..Point::new(trial, x, Portion::All) }
    };
    lines.iter().flat_map(|line| values.iter().map(move |&x| point(line, x))).collect()
}

/// Every setting that is swept for a design; for one without a sweep, `base` alone.
pub(crate) fn grid(base: &Trial) -> Vec<Trial> {
    match base.design.sweep {
        Some(sweep) => points(sweep, base).into_iter().map(|point| point.trial).collect(),
        None => vec![base.clone()],
    }
}

/// Builds the points, and lists them. `column` heads their place along the charts, where that is no setting.
fn build(evaluator: &mut Evaluator, column: Option<&str>, points: &mut [Point]) -> Table {
    let mut columns = vec!["design", "settings", "paper bits", "total bits", "CAM bits", "machines"];
    columns.splice(1..1, column);
    let mut table = Table::new("points", "Every point", &columns);
    for point in points {
        let mut cells = vec![point.trial.cell()];
        cells.extend(column.map(|_| Cell::count(point.x)).into_iter().chain([Cell::code(point.trial.words())]));
        cells.extend(evaluator.cells(point.portion, &point.trial, |cost| {
            let sizes = [cost.paper(), cost.total(), cost.cam()].map(Cell::bits);
            sizes.into_iter().chain([Cell::count(cost.ledger.machines)]).collect()
        }));
        point.cost = evaluator.cost(point.portion, &point.trial).and_then(Result::ok);
        table.push(cells, point.cost.as_ref().map(|_| Button::new("Apply", Deed::Apply(point.link.clone()))));
    }
    table
}

fn axis(label: &str, unit: Unit, scale: Scale) -> Axis {
    if scale == Scale::Linear { Axis::linear(label, unit) } else { Axis::log(label, unit) }
}

/// The axis along the charts, with a mark at each point of a series.
fn across(name: &str, scale: Scale, points: &[Point]) -> Axis {
    let marks = points.iter().filter(|point| point.series == points[0].series).map(|point| point.x as f64);
    axis(name, Unit::Plain, scale).marked(marks)
}

fn chart<'a>(
    across: &Axis,
    (title, measure, scale): Plot,
    points: impl IntoIterator<Item = &'a Point>,
) -> (String, Chart) {
    let (label, unit, value): (_, _, fn(&Cost) -> u64) = match measure {
        Measure::TotalBits => ("total bits", Unit::Bits, Cost::total),
        Measure::PaperBits => ("paper bits", Unit::Bits, Cost::paper),
        Measure::CamBits => ("CAM bits", Unit::Bits, Cost::cam),
        Measure::Machines => ("machines", Unit::Plain, |cost| cost.ledger.machines),
        Measure::Blocks => ("blocks", Unit::Plain, |cost| cost.block_use.map_or(0, |used| used.blocks)),
        Measure::Keywords => ("keywords", Unit::Plain, |cost| cost.keywords as u64),
    };
    let points: Vec<&Point> = points.into_iter().collect();
    let series = points.chunk_by(|one, other| one.series == other.series).map(|line| {
        let dots = line.iter().filter_map(|point| {
            let value = value(point.cost.as_ref()?);
            let mut dot = Dot::new(point.x as f64, value as f64);
            let size = if unit == Unit::Bits { format!(" ({})", Cell::bits(value).text) } else { String::new() };
            dot.tip = format!("{}, {}={}: {} {label}{size}", point.series, across.label, point.x, grouped(value));
            dot.lit = point.lit;
            dot.action = Some(Action::Apply(point.link.clone()));
            Some(dot)
        });
        Series::new(&line[0].series, dots)
    });
    (title.into(), Chart::Lines(Lines::new(across.clone(), axis(label, unit, scale), series.collect())))
}

pub(crate) fn of_settings(evaluator: &mut Evaluator, design: &'static Design, sweep: &Sweep) -> Vec<Block> {
    let base = Trial::new(design, &evaluator.choices.settings);
    let mut points = points(sweep, &base);
    let table = build(evaluator, None, &mut points);
    let across = across(sweep.across.0.name, sweep.scale, &points);
    let plots = sweep.plots.iter().filter(|(_, measure, _)| *measure != Measure::Blocks || base.groups_by_header());
    let charts = plots.map(|&plot| {
        let mut titled = chart(&across, plot, &points);
        if let (Measure::Blocks, Chart::Lines(lines)) = (plot.1, &mut titled.1) {
            let each = points.chunk_by(|one, other| one.series == other.series);
            lines.series.extend(overlays(BLOCKS, &across.label, each.map(|line| (&*line[0].series, &line[0].trial))));
        }
        titled
    });
    vec![Block::Charts(charts.collect()), Block::Note(sweep.note.into()), Block::Table(table)]
}

pub(crate) fn of_growth(evaluator: &mut Evaluator) -> Vec<Block> {
    let all = evaluator.scope.entries.len();
    let mut counts: Vec<usize> = (0..6).rev().map(|halvings| all.div_ceil(1 << halvings)).collect();
    counts.dedup();
    let line = |trial: Trial| counts.iter().map(move |&count| Point::new(trial.clone(), count, Portion::First(count)));
    let mut points: Vec<Point> = trials(evaluator).into_iter().flat_map(line).collect();
    let name = format!("{}s", evaluator.scope.noun);
    let table = build(evaluator, Some(&name), &mut points);
    let across = across(&name, Scale::Logarithmic, &points);
    let (layouts, designs): (Vec<_>, Vec<_>) = points.iter().partition(|point| LAYOUTS.contains(&point.trial.design));
    let charts = [("The designs", designs), ("The classic automaton's layouts", layouts)]
        .map(|(title, points)| chart(&across, (title, Measure::TotalBits, Scale::Logarithmic), points));
    let note = format!("Each point is the first so many {name}, as they are listed.");
    vec![Block::Charts(charts.into()), Block::Note(note), Block::Table(table)]
}

pub(crate) fn of_cap(evaluator: &mut Evaluator) -> Result<Vec<Block>, CompareError> {
    let trial = Trial::new(evaluator.choices.priced_in()?, &evaluator.choices.settings);
    let longest = evaluator.parsed.keywords.longest();
    let present = evaluator.scope.filter.cap.min(longest);
    let mut caps: Vec<usize> = CAPS.into_iter().filter(|&cap| cap < longest).chain([present, longest]).collect();
    caps.sort_unstable();
    caps.dedup();
    let point = |cap: usize| {
        let lit = cap == present;
        let link = format!("{}={}", CAP.parameter(), if cap < longest { cap.to_string() } else { String::new() });
        Point { lit, link, ..Point::new(trial.clone(), cap, if lit { Portion::All } else { Portion::Capped(cap) }) }
    };
    let mut points: Vec<Point> = caps.into_iter().map(point).collect();
    let table = build(evaluator, Some(CAP.name), &mut points);
    let across = across(CAP.name, Scale::Logarithmic, &points);
    let plots = [
        ("Memory under a cap on length", Measure::TotalBits, Scale::Linear),
        ("Distinct keywords under the cap", Measure::Keywords, Scale::Linear),
    ];
    let note = format!(
        "A keyword that is cut to its first bytes occurs more often, and each hit must then be checked against the \
         whole rule; in the page, a capture shows how often. The longest keyword has {}.",
        counted(longest, "byte")
    );
    Ok(vec![
        Block::Charts(plots.map(|plot| chart(&across, plot, &points)).into()),
        Block::Note(note),
        Block::Table(table),
    ])
}

//! Memory over a range of settings, each point from an engine that was built.

use crate::choices::CAP;
use crate::cost::{Cost, Trial};
use crate::designs::trials;
use crate::evaluator::Evaluator;
use crate::scope::Portion;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Design, LAYOUTS, Setting, bit_split, p_ac, split_ac};
use acscope_figures::chart::{Axis, Chart, Dot, Lines, Series, Unit};
use acscope_figures::shape::Action;
use std::rc::Rc;

/// What is swept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    SplitAc,
    PAc,
    BitSplit,
    /// The number of rules.
    Growth,
    /// The length that keywords are cut to.
    Cap,
}

const CAPS: [usize; 10] = [2, 4, 6, 8, 12, 16, 20, 32, 64, 128];

/// The settings of a design that are worth trying.
struct Grid {
    design: &'static Design,
    across: (Setting, &'static [usize]),
    /// A line for each value.
    series: Option<(Setting, &'static [&'static str])>,
}

static SPLIT_AC: Grid = Grid {
    design: &split_ac::DESIGN,
    across: (split_ac::MAX_STATES, &[16, 32, 64, 128, 256, 512, 1024]),
    series: Some((split_ac::THRESHOLD, &["0", "0.01", "0.05", "0.1", "0.2", "0.5", "0.99"])),
};
static P_AC: Grid = Grid {
    design: &p_ac::DESIGN,
    across: (p_ac::K, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]),
    series: None,
};
static BIT_SPLIT: Grid = Grid {
    design: &bit_split::DESIGN,
    across: (bit_split::GROUP, &[1, 2, 4, 8, 16, 32, 64]),
    series: Some((bit_split::BITS, &["1", "2", "4"])),
};

struct Point {
    series: String,
    x: usize,
    portion: Portion,
    trial: Trial,
    /// It is the present setting.
    lit: bool,
    link: String,
}

impl Grid {
    fn points(&self, base: &Trial) -> Vec<Point> {
        let lines = match self.series {
            Some((setting, values)) => values
                .iter()
                .map(|value| (format!("{}={value}", setting.name), base.with(setting.name, value)))
                .collect(),
            None => vec![(self.design.name.to_string(), base.clone())],
        };
        let (setting, values) = self.across;
        let present = base.effective();
        let point = |(series, line): &(String, Trial), x: usize| {
            let trial = line.with(setting.name, x);
            Point {
                series: series.clone(),
                x,
                portion: Portion::All,
                lit: trial.effective() == present,
                link: trial.link(),
                trial,
            }
        };
        lines.iter().flat_map(|line| values.iter().map(move |&x| point(line, x))).collect()
    }
}

/// Every setting that is swept for a design; for one without a sweep, `base` alone.
pub(crate) fn grid(base: &Trial) -> Vec<Trial> {
    match [&SPLIT_AC, &P_AC, &BIT_SPLIT].into_iter().find(|grid| grid.design == base.design) {
        Some(grid) => grid.points(base).into_iter().map(|point| point.trial).collect(),
        None => vec![base.clone()],
    }
}

/// The name of what is swept, and the points, series by series.
fn plan(evaluator: &Evaluator, sweep: Sweep) -> Result<(String, Vec<Point>), String> {
    let of_grid =
        |grid: &Grid| (grid.across.0.name.into(), grid.points(&Trial::new(grid.design, &evaluator.choices.settings)));
    let point = |trial: &Trial, x, portion, lit, link| Point {
        series: trial.design.name.into(),
        x,
        portion,
        trial: trial.clone(),
        lit,
        link,
    };
    Ok(match sweep {
        Sweep::SplitAc => of_grid(&SPLIT_AC),
        Sweep::PAc => of_grid(&P_AC),
        Sweep::BitSplit => of_grid(&BIT_SPLIT),
        Sweep::Growth => {
            let mut counts: Vec<usize> =
                (0..6).rev().map(|halvings| evaluator.scope.entries.len().div_ceil(1 << halvings)).collect();
            counts.dedup();
            let line = |trial: Trial| {
                counts.iter().map(move |&count| point(&trial, count, Portion::First(count), false, trial.link()))
            };
            (format!("{}s", evaluator.scope.noun), trials(evaluator).into_iter().flat_map(line).collect())
        }
        Sweep::Cap => {
            let trial = Trial::new(evaluator.choices.priced_in()?, &evaluator.choices.settings);
            let longest = evaluator.parsed.keywords.longest();
            let present = evaluator.scope.filter.cap.min(longest);
            let mut caps: Vec<usize> =
                CAPS.into_iter().filter(|&cap| cap < longest).chain([present, longest]).collect();
            caps.sort_unstable();
            caps.dedup();
            let points = caps.into_iter().map(|cap| {
                let link =
                    format!("{}={}", CAP.parameter(), if cap < longest { cap.to_string() } else { String::new() });
                point(
                    &trial,
                    cap,
                    if cap == present { Portion::All } else { Portion::Capped(cap) },
                    cap == present,
                    link,
                )
            });
            (CAP.name.into(), points.collect())
        }
    })
}

/// What a chart shows of each point: its title, its axis and the value.
type Plot = (&'static str, Axis, fn(&Cost) -> u64);

fn plots(sweep: Sweep, by_header: bool) -> Vec<Plot> {
    let axis = if matches!(sweep, Sweep::BitSplit | Sweep::Cap | Sweep::PAc) { Axis::linear } else { Axis::log };
    let total = |title| -> Plot { (title, axis("total bits", Unit::Bits), Cost::total) };
    match sweep {
        Sweep::SplitAc => {
            let ram: Plot = ("RAM, as in the paper's Figure 5", axis("paper bits", Unit::Bits), Cost::paper);
            let cam: Plot =
                ("CAM; the paper's Figure 6 counts only its tags", Axis::linear("CAM bits", Unit::Bits), Cost::cam);
            let blocks: Plot = ("Blocks of 18 Kibit", axis("blocks", Unit::Plain), |cost| {
                cost.packed.map_or(0, |packed| packed.blocks)
            });
            [ram, cam].into_iter().chain(by_header.then_some(blocks)).collect()
        }
        Sweep::PAc => vec![
            total("All that P-AC stores"),
            ("The entries that its paper counts", axis("paper bits", Unit::Bits), Cost::paper),
        ],
        Sweep::BitSplit => vec![
            total("Bit-split's memory"),
            ("Bit-split's machines", Axis::log("machines", Unit::Plain), |cost| cost.ledger.machines),
        ],
        Sweep::Growth => vec![total("The designs"), total("The classic automaton's layouts")],
        Sweep::Cap => vec![
            total("Memory under a cap on length"),
            ("Distinct keywords under the cap", axis("keywords", Unit::Plain), |cost| cost.keywords as u64),
        ],
    }
}

fn chart(across: &Axis, (_, up, value): &Plot, points: &[&(Point, Option<Rc<Cost>>)]) -> Chart {
    let series = points.chunk_by(|one, other| one.0.series == other.0.series).map(|line| {
        let dots = line.iter().filter_map(|(point, cost)| {
            let value = value(cost.as_ref()?);
            let mut dot = Dot::new(point.x as f64, value as f64);
            let size = if up.unit == Unit::Bits { format!(" ({})", Cell::bits(value).text) } else { String::new() };
            dot.tip = format!("{}, {}={}: {} {}{size}", point.series, across.label, point.x, grouped(value), up.label);
            (dot.lit, dot.action) = (point.lit, Some(Action::Apply(point.link.clone())));
            Some(dot)
        });
        Series::new(&line[0].0.series, dots)
    });
    Chart::Lines(Lines::new(across.clone(), up.clone(), series.collect()))
}

fn note(evaluator: &Evaluator, sweep: Sweep) -> String {
    match sweep {
        Sweep::SplitAc => {
            "A higher threshold moves transitions from the RAM to the CAM. The paper's figures are in whole \
            blocks, on first contents and with grouping=header, which adds that chart here."
                .into()
        }
        Sweep::PAc => "Total bits jump where a hashed memory doubles its slots; the entries change smoothly.".into(),
        Sweep::BitSplit => "Smaller groups have shorter vectors and pointers, but share fewer prefixes and need more \
            machines, each of which is read on every byte."
            .into(),
        Sweep::Growth => format!("Each point is the first so many {}s, as they are listed.", evaluator.scope.noun),
        Sweep::Cap => format!(
            "A keyword that is cut to its first bytes occurs more often, and each hit must then be checked against the \
             whole rule; that time is not measured here. The longest keyword has {}.",
            counted(evaluator.parsed.keywords.longest(), "byte")
        ),
    }
}

pub(crate) fn blocks(evaluator: &mut Evaluator, sweep: Sweep) -> Result<Vec<Block>, String> {
    let (name, points) = plan(evaluator, sweep)?;
    let mut columns = vec!["design", "settings", "paper bits", "total bits", "CAM bits", "machines"];
    let is_setting = !matches!(sweep, Sweep::Growth | Sweep::Cap);
    columns.splice(1..1, (!is_setting).then_some(name.as_str()));
    let mut table = Table::new("points", "Every point", &columns);
    let mut built = Vec::new();
    for point in points {
        let mut cells = vec![point.trial.cell()];
        cells.extend((!is_setting).then(|| Cell::count(point.x)).into_iter().chain([Cell::code(point.trial.words())]));
        cells.extend(evaluator.cells(point.portion, &point.trial, |cost| {
            [cost.paper(), cost.total(), cost.cam()]
                .map(Cell::bits)
                .into_iter()
                .chain([Cell::count(cost.ledger.machines)])
                .collect()
        }));
        let cost = evaluator.cost(point.portion, &point.trial).and_then(Result::ok);
        table.push(cells, cost.as_ref().map(|_| Button::new("Apply", Deed::Apply(point.link.clone()))));
        built.push((point, cost));
    }
    let marks = built.iter().filter(|(point, _)| point.series == built[0].0.series).map(|(point, _)| point.x as f64);
    let across = if sweep == Sweep::PAc { Axis::linear } else { Axis::log }(&name, Unit::Plain).marked(marks);
    let charts = plots(sweep, built[0].0.trial.groups_by_header()).into_iter().enumerate().map(|(place, plot)| {
        let shown =
            |(point, _): &&(Point, _)| sweep != Sweep::Growth || LAYOUTS.contains(&point.trial.design) == (place == 1);
        (plot.0.into(), chart(&across, &plot, &built.iter().filter(shown).collect::<Vec<_>>()))
    });
    Ok(vec![Block::Charts(charts.collect()), Block::Note(note(evaluator, sweep)), Block::Table(table)])
}

//! A sweep of one's own: any settings of a design over any values, with every figure of each engine.

pub(crate) mod figures;
mod grid;
pub(crate) mod published;

use crate::CompareError;
use crate::choices::{BLOCK, DESIGN, PLOT, VARY, parse_size};
use crate::cost::{Cost, Trial};
use crate::evaluator::Evaluator;
use crate::scope::Portion;
use crate::section::{Block, Button, Cell, Deed, Table};
use acscope_engines::print::bit_size;
use acscope_engines::{keyword_designs, split_ac};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Dot, Lines, Series, Unit};
use acscope_figures::export::file_stem;
use acscope_figures::shape::Action;
use figures::{BLOCK_BITS, Built, FIGURES, TOTAL_BITS};
use grid::{Grid, refusal};
use published::PUBLISHED;
use std::rc::Rc;

/// The id of the table that has a column for each setting and each figure.
pub const EXPERIMENT_POINTS: &str = "points";

/// The points that are drawn as bars at most.
const MOST_BARS: usize = 48;

/// Experiments to start from: the words on a button, what is varied, what is plotted, and what else it sets.
const PRESETS: [[&str; 4]; 4] = [
    ["Split-AC's Figure 5", VARY.default, "", "&grouping=header&select=first"],
    ["Its Figure 6", VARY.default, "cam-tags", "&grouping=header&select=first"],
    ["P-AC over k and fill", "k=2..8;fill=loose,95", "", ""],
    ["Bit-split in tiles", "group=4..64*2;tile=128,256", "", ""],
];

struct Point {
    /// The value of the first setting.
    x: String,
    trial: Trial,
    cost: Option<Rc<Cost>>,
}

struct Experiment {
    grid: Grid,
    /// Each with its label, its trial and its points.
    lines: Vec<(String, Trial, Vec<Point>)>,
    block: u64,
}

fn axis(label: &str, unit: Unit, values: impl Iterator<Item = f64> + Clone) -> Axis {
    let least = values.clone().fold(f64::MAX, f64::min);
    if least > 0.0 && values.fold(0.0, f64::max) > 20.0 * least {
        Axis::log(label, unit)
    } else {
        Axis::linear(label, unit)
    }
}

impl Experiment {
    fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.lines.iter().flat_map(|line| &line.2)
    }

    fn figure(&self, point: &Point, name: &str) -> Option<Cell> {
        Some(Built(point.cost.as_ref()?, self.block).figure(name))
    }

    /// The usual figures, then the lines of any point's ledger.
    fn figure_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = FIGURES.iter().map(|figure| figure.0).collect();
        for table in self.points().flat_map(|point| &point.cost).flat_map(|cost| &cost.ledger.tables) {
            names.extend((!names.contains(&&*table.name)).then_some(&*table.name));
        }
        names
    }

    /// The chosen figures; or the total, after those that the paper has.
    fn plotted<'a>(&self, chosen: &str, names: &[&'a str], is_complete: bool) -> Result<Vec<&'a str>, CompareError> {
        let mut plotted = Vec::new();
        for word in chosen.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            let found = names.iter().find(|name| file_stem(name) == file_stem(word));
            if found.is_none() && is_complete {
                let all: Vec<String> = names.iter().map(|name| file_stem(name)).collect();
                return Err(refusal(format!("there is no figure “{word}” to plot; there are {}", all.join(", "))));
            }
            plotted.extend(found);
        }
        if chosen.is_empty() {
            plotted.extend(PUBLISHED.iter().filter(|point| point.design == self.grid.design).map(|point| point.figure));
            plotted.dedup();
            plotted.push(TOTAL_BITS);
        }
        Ok(plotted)
    }

    fn bars(&self, figure: &str, unit: Unit) -> Chart {
        let across = self.grid.varied[0].setting.name;
        let mut bars = Vec::new();
        for (label, point) in
            self.lines.iter().flat_map(|(label, _, points)| points.iter().map(move |point| (label, point)))
        {
            let cell = self.figure(point, figure).unwrap_or_else(Cell::pending);
            let label = if self.lines.len() > 1 { label } else { "" };
            let mut bar =
                Bar::new(format!("{across}={} {label}", point.x).trim(), cell.number.unwrap_or(0.0), cell.text);
            bar.tip = format!("{}: {} {figure}", bar.label, bar.figure);
            bar.action = point.cost.as_ref().map(|_| Action::Apply(point.trial.link()));
            bars.push(bar);
        }
        let own = |point: &&published::Published| {
            point.figure == figure && self.points().any(|own| point.fits(&own.trial, ""))
        };
        for point in PUBLISHED.iter().filter(own) {
            let mut bar = Bar::new(format!("paper, {}", point.words()), point.value, point.value);
            (bar.lit, bar.tip) = (true, format!("{}: {} {figure}", bar.label, point.value));
            bars.push(bar);
        }
        Chart::Bars(Bars::new(Axis::linear(figure, unit), bars))
    }

    /// Lines, unless the first setting has a word among few values.
    fn chart(&self, figure: &str) -> (String, Chart) {
        let across = &self.grid.varied[0];
        let name = across.setting.name;
        let is_size = FIGURES.iter().find(|known| known.0 == figure).is_none_or(|known| known.1);
        let unit = if is_size { Unit::Bits } else { Unit::Plain };
        let title = format!("{}: {figure} over {name}", self.grid.design.name);
        let mut marks: Vec<f64> = across.values.iter().filter_map(|value| value.parse().ok()).collect();
        marks.sort_by(f64::total_cmp);
        let has_words = marks.len() < across.values.len();
        if marks.is_empty() || has_words && self.points().count() <= MOST_BARS {
            return (title, self.bars(figure, unit));
        }
        let mut series = Vec::new();
        for (words, _, points) in &self.lines {
            let dots = points.iter().filter_map(|point| {
                let cell = self.figure(point, figure)?;
                let mut dot = Dot::new(point.x.parse().ok()?, cell.number?);
                dot.tip = format!("{}, {name}={}: {figure} {}", words, point.x, cell.text);
                dot.action = Some(Action::Apply(point.trial.link()));
                Some(dot)
            });
            let mut line = Series::new(words, dots);
            line.dots.sort_by(|one, other| one.x.total_cmp(&other.x));
            series.push(line);
        }
        series.extend(published::overlays(figure, name, self.lines.iter().map(|line| (&*line.0, &line.1))));
        let up = axis(figure, unit, series.iter().flat_map(|line| &line.dots).map(|dot| dot.y));
        // Values that were multiplied have ever wider steps between them.
        let widens = matches!(marks[..], [first, second, .., last] if first > 0.0 && last - first > 1.4 * (second - first) * (marks.len() - 1) as f64);
        let along = if widens { Axis::log(name, Unit::Plain) } else { Axis::linear(name, Unit::Plain) };
        let title = if has_words { format!("{title}, where that is a number") } else { title };
        (title, Chart::Lines(Lines::new(along.marked(marks), up, series)))
    }

    fn table(&self, evaluator: &mut Evaluator, names: &[&str]) -> Table {
        let varied = || self.grid.varied.iter().map(|varied| varied.setting);
        let columns: Vec<&str> = varied().map(|setting| setting.name).chain(names.iter().copied()).collect();
        let mut table = Table::new(EXPERIMENT_POINTS, "Every point", &columns);
        for Point { trial, cost, .. } in self.points() {
            let words = varied().map(|setting| trial.settings.word(setting));
            let settings =
                words.map(|word| word.parse().map_or_else(|_| Cell::code(word), |number| Cell::number(word, number)));
            let figures = |cost: &Cost| names.iter().map(|name| Built(cost, self.block).figure(name)).collect();
            let cells = settings.chain(evaluator.cells(Portion::All, trial, figures));
            table.push(cells, cost.as_ref().map(|_| Button::new("Apply", Deed::Apply(trial.link()))));
        }
        table
    }

    fn published(&self) -> Option<Block> {
        let mut table = Table::new(
            "published",
            "The paper's own points, on its own rules",
            &["settings", "figure", "value", "source"],
        );
        for point in PUBLISHED.iter().filter(|point| point.design == self.grid.design) {
            let value = Cell::number(point.value, point.value);
            table.push([Cell::code(point.words()), Cell::text(point.figure), value, Cell::text(point.source)], None);
        }
        (!table.rows.is_empty()).then_some(Block::Table(table))
    }

    fn note(&self) -> String {
        let Some((_, base, _)) = self.lines.first() else { return String::new() };
        let is_fixed =
            |setting: &&acscope_engines::Setting| self.grid.varied.iter().all(|varied| varied.setting != *setting);
        let fixed = self.grid.design.settings.iter().filter(is_fixed);
        let fixed: Vec<String> =
            fixed.map(|setting| format!("{}={}", setting.name, base.settings.word(setting))).collect();
        let fixed = if fixed.is_empty() { String::new() } else { format!("Every point has {}. ", fixed.join(", ")) };
        let blocks = format!(
            "A memory takes whole blocks of {}, and the remainders of two may share one.",
            bit_size(self.block)
        );
        let packed =
            " With grouping=header Split-AC packs its own blocks of 18 Kibit, as its paper does for first contents.";
        format!("{fixed}{blocks}{}", if *self.grid.design == split_ac::DESIGN { packed } else { "" })
    }
}

fn presets() -> Block {
    let [design, vary, plot] = [DESIGN, VARY, PLOT].map(|choice| choice.parameter());
    let button = |[label, varied, plotted, rest]: [&str; 4]| {
        Button::new(
            label,
            Deed::Apply(format!("{design}=&{vary}={}&{plot}={plotted}{rest}", varied.replace('=', "%3D"))),
        )
    };
    Block::Buttons(PRESETS.map(button).into())
}

pub(crate) fn blocks(evaluator: &mut Evaluator) -> Result<Vec<Block>, CompareError> {
    let choices = evaluator.choices;
    let design = choices
        .read(&DESIGN, |id| keyword_designs().find(|design| design.id == id).ok_or("a design that takes keywords"))?;
    let grid = Grid::read(choices.word(&VARY), design)?;
    let block = choices
        .read(&BLOCK, |size| parse_size(size).and_then(|bits| (bits > 0).then_some(bits).ok_or("more than 0")))?;
    let mut lines = Vec::new();
    let across = &grid.varied[0];
    for (label, line) in grid.lines(Trial::new(grid.design, &choices.settings)) {
        let point = |x: &String| {
            let trial = line.with(across.setting.name, x);
            Point { x: x.clone(), cost: evaluator.cost(Portion::All, &trial).and_then(Result::ok), trial }
        };
        let points = across.values.iter().map(point).collect();
        lines.push((if label.is_empty() { grid.design.name.into() } else { label }, line, points));
    }
    let experiment = Experiment { grid, lines, block: block.unwrap_or(BLOCK_BITS) };
    let names = experiment.figure_names();
    let plotted = experiment.plotted(choices.word(&PLOT), &names, evaluator.missing == 0)?;
    let charts = Block::Charts(plotted.iter().map(|figure| experiment.chart(figure)).collect());
    let blocks = [presets(), charts, Block::Note(experiment.note()), Block::Table(experiment.table(evaluator, &names))];
    Ok(blocks.into_iter().chain(experiment.published()).collect())
}

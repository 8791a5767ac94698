//! Memory against measured speed, and the designs that no other beats in both.

use crate::cost::Trial;
use crate::designs::trials;
use crate::evaluator::Evaluator;
use crate::section::{Block, Button, Cell, Deed, Table, Tone};
use acscope_engines::Settings;
use acscope_engines::print::{bit_size, byte_size, grouped};
use acscope_figures::chart::{Axis, Chart, Dot, Lines, Series, Unit};
use acscope_race::{Heat, LAPS, Standing};
use std::sync::Arc;

/// A shorter text would be scanned so often that the processor learns it by heart.
const TEXT_BYTES: std::ops::RangeInclusive<usize> = 4 << 10..=4 << 20;

/// A clock, and the text to time on.
pub(crate) struct Stopwatch {
    clock: fn() -> f64,
    text: Option<Arc<Vec<u8>>>,
}

impl Stopwatch {
    pub fn new<'a>(clock: fn() -> f64, pieces: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let text: Vec<u8> = pieces.into_iter().flatten().copied().take(*TEXT_BYTES.end()).collect();
        Self { clock, text: TEXT_BYTES.contains(&text.len()).then(|| Arc::new(text)) }
    }

    fn method(&self) -> String {
        let text = match &self.text {
            Some(text) => format!("the start of your text, as far into {} as a lap gets", byte_size(text.len() as u64)),
            None => format!(
                "random printable bytes without a match; give a text or a capture of {} or more to time on that",
                byte_size(*TEXT_BYTES.start() as u64)
            ),
        };
        format!(
            "Speed is measured here and now, on one core: the median of {LAPS} laps of about {} ms, on {text}. A chip's \
             design is timed as a simulation, which says nothing of the chip. Memory is the ledger's total bits, and for \
             the tuned scan the bytes of its tables.",
            Heat::LAP
        )
    }
}

/// The heat for some settings.
pub(crate) type Timed = (Settings, Heat);

struct Point {
    name: String,
    bits: u64,
    speed: f64,
    link: Option<String>,
}

impl Point {
    fn of(standing: &Standing, settings: &Settings) -> Option<Self> {
        let speed = standing.speed().filter(|_| standing.agrees == Some(true))?.median;
        let link = standing.contestant.design().map(|design| Trial::new(design, settings).link());
        Some(Self { name: standing.contestant.name(), bits: standing.bits, speed, link })
    }

    fn is_beaten(&self, all: &[Self]) -> bool {
        let mut as_good = all.iter().filter(|other| other.bits <= self.bits && other.speed >= self.speed);
        as_good.any(|other| other.bits < self.bits || other.speed > self.speed)
    }
}

fn speed_cell(speed: f64) -> Cell {
    let decimals = usize::from(speed < 99.95) + usize::from(speed < 0.995);
    let text = if decimals == 0 { grouped(speed.round() as u64) } else { format!("{speed:.decimals$}") };
    Cell::number(text, (speed * 1000.0).round() / 1000.0)
}

fn chart(points: &[Point], own_bits: u64) -> Chart {
    let series = points.iter().map(|point| {
        let mut dot = Dot::new(point.bits as f64, point.speed);
        dot.tip = format!("{}: {}, {} MB/s", point.name, bit_size(point.bits), speed_cell(point.speed).text);
        // Points that are near each other would be too small to click, so only the table opens them.
        Series::new(&point.name, [dot])
    });
    let mut lines = Lines::new(Axis::log("memory", Unit::Bits), Axis::log("MB/s", Unit::Plain), series.collect());
    lines.names_points = true;
    lines.mark = Some((own_bits as f64, "the keywords themselves".into()));
    lines.frontier =
        points.iter().filter(|point| !point.is_beaten(points)).map(|point| (point.bits as f64, point.speed)).collect();
    Chart::Lines(lines)
}

fn headline(points: &[Point], characters: u64) -> String {
    let told = |point: &Point| {
        let each = Cell::ratio(point.bits, characters).text;
        let speed = speed_cell(point.speed).text;
        format!("{}: {}, or {each} bits a character, at {speed} MB/s", point.name, bit_size(point.bits))
    };
    let fastest = points.iter().max_by(|one, other| one.speed.total_cmp(&other.speed));
    let ends = points.first().zip(fastest);
    let ends = ends.map(|(smallest, fastest)| {
        format!(" The smallest matcher is {}. The fastest is {}.", told(smallest), told(fastest))
    });
    format!("The keywords themselves take {}.{}", bit_size(8 * characters), ends.unwrap_or_default())
}

pub(crate) fn blocks(evaluator: &mut Evaluator, stopwatch: &Stopwatch, timed: &mut Option<Timed>) -> Vec<Block> {
    let keywords = &evaluator.scope.keywords;
    let characters = keywords.characters();
    let all = trials(evaluator);
    let settings: Settings = all.iter().flat_map(|trial| trial.settings.iter()).collect();
    timed.take_if(|timed| timed.0 != settings);
    match timed {
        _ if evaluator.allowance == 0 => {}
        Some((_, heat)) => heat.advance(&stopwatch.clock),
        None => *timed = Some((settings.clone(), Heat::prepare(keywords, stopwatch.text.clone(), &settings))),
    }
    let finished = timed.as_ref().map_or(&[][..], |(_, heat)| &heat.standings()[..heat.finished()]);
    let entered = timed.as_ref().map_or(1, |(_, heat)| heat.standings().len());
    evaluator.asked += entered;
    evaluator.missing += entered - finished.len();

    let mut points: Vec<Point> = finished.iter().filter_map(|standing| Point::of(standing, &settings)).collect();
    points.sort_by_key(|point| point.bits);
    let columns = ["design", "total bits", "MB/s", "bits a character", "on the frontier"];
    let mut table = Table::new("frontier", "From the smallest to the largest", &columns);
    for point in &points {
        let verdict = if point.is_beaten(&points) { Cell::text("no") } else { Cell::text("yes").toned(Tone::Good) };
        let figures = [Cell::bits(point.bits), speed_cell(point.speed), Cell::ratio(point.bits, characters), verdict];
        let button = point.link.as_ref().map(|link| Button::new("Open", Deed::Apply(format!("tab=&{link}"))));
        table.push([Cell::text(&point.name)].into_iter().chain(figures), button);
    }
    for standing in finished.iter().filter(|standing| Point::of(standing, &settings).is_none()) {
        let why = standing.refusal.as_deref().unwrap_or("its matches differ from the referee's");
        table.push([Cell::text(standing.contestant.name()), Cell::text(why)], None);
    }
    let title = "Memory and speed; nothing is both smaller and faster than a point on the line";
    vec![
        Block::Says(headline(if finished.len() == entered { &points } else { &[] }, characters)),
        Block::Charts(vec![(title.into(), chart(&points, 8 * characters))]),
        Block::Table(table),
        Block::Note(stopwatch.method()),
    ]
}

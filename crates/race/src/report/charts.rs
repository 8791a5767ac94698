//! The bars and the two plots. Bars keep their places while the race runs.

use super::{figure, median, milliseconds};
use crate::race::Round;
use crate::{Contestant, Standing};
use acscope_engines::print::{byte_size, counted};
use acscope_figures::chart::{Axis, Bar, Bars, Chart, Dot, Lines, Series, Unit};

const SPEED: &str = "MB/s";

/// `measured` gives a contestant's value, its figure and what else its tip says.
fn bars(
    standings: &[&Standing],
    unit: &str,
    measured: impl Fn(&Standing) -> Option<(f64, String, String)>,
) -> Vec<Bar> {
    let each = standings.iter().map(|one| {
        let name = one.contestant.name();
        let absent = if one.refusal.is_some() { "not run" } else { "…" };
        let (value, figure, more) = measured(one).unwrap_or_else(|| (0.0, absent.into(), String::new()));
        let mut bar = Bar::new(&name, value, &figure);
        bar.tip = match &one.refusal {
            Some(cause) => format!("{name} was not run. {cause}"),
            None if value > 0.0 || !more.is_empty() => format!("{name}: {}{more}", figure.trim_start_matches("* ")),
            None => format!("{name}: no {unit} yet"),
        };
        bar
    });
    each.collect()
}

/// `whole` is the length of the text.
pub fn speeds(standings: &[&Standing], whole: usize) -> Chart {
    let mut bars = bars(standings, "speed", |one| {
        let speed = one.speed()?;
        let mark = if one.scanned < whole { "* " } else { "" };
        let lowest = figure(speed.lowest);
        let highest = figure(speed.highest);
        let scanned = byte_size(one.scanned as u64);
        let more = format!(", from {lowest} to {highest}, on {scanned}");
        Some((speed.median, format!("{mark}{} {SPEED}", figure(speed.median)), more))
    });
    let best = bars.iter().map(|bar| bar.value).fold(f64::MIN_POSITIVE, f64::max);
    for (bar, one) in bars.iter_mut().zip(standings) {
        bar.spread = one.speed().map(|speed| (speed.lowest, speed.highest));
        bar.lit = bar.value == best;
    }
    Chart::Bars(Bars::new(Axis::linear(SPEED, Unit::Plain), bars))
}

pub fn builds(standings: &[&Standing]) -> Chart {
    let bars = bars(standings, "build time", |one| {
        one.build.map(|time| (time, milliseconds(time), format!(" to build {}", byte_size(one.bytes))))
    });
    Chart::Bars(Bars::new(Axis::linear("ms", Unit::Plain), bars))
}

/// `clock` is in MHz.
pub fn chips(standings: &[&Standing], clock: f64) -> Chart {
    let mut bars = bars(standings, "cycle count", |one| {
        let rate = one.bytes_a_cycle?;
        let more = format!(" on a chip, at {rate:.2} bytes a cycle");
        Some((rate * clock, format!("{} {SPEED}", figure(rate * clock)), more))
    });
    for (bar, one) in bars.iter_mut().zip(standings) {
        if let Contestant::Hardware(design) = one.contestant {
            bar.tip = bar.tip.replacen(&bar.label, design.name, 1);
            bar.label = design.name.into();
        }
    }
    Chart::Bars(Bars::new(Axis::linear(SPEED, Unit::Plain), bars))
}

fn dot(standing: &Standing, across: f64, place: &str) -> Option<Dot> {
    let mut dot = Dot::new(across, median(standing)?);
    dot.tip = format!("{}: {} {SPEED} with {place}", standing.contestant.name(), figure(dot.y));
    Some(dot)
}

pub fn growth(rounds: &[Round]) -> Chart {
    let series = Contestant::MAIN.iter().enumerate().map(|(place, contestant)| {
        let of =
            |round: &Round| dot(&round.timing.standings[place], round.count as f64, &counted(round.count, "keyword"));
        Series::new(contestant.name(), rounds.iter().filter_map(of))
    });
    let across = Axis::log("keywords", Unit::Plain).marked(rounds.iter().map(|round| round.count as f64));
    Chart::Lines(Lines::new(across, Axis::log(SPEED, Unit::Plain), series.collect()))
}

/// The numbers of lanes share the tuned scan's table, so they would only crowd its point.
pub fn memory(standings: &[&Standing]) -> Chart {
    let plotted =
        standings.iter().filter(|one| one.refusal.is_none() && !matches!(one.contestant, Contestant::Lanes(_)));
    let series =
        plotted.map(|one| Series::new(one.contestant.name(), dot(one, one.bytes as f64, &byte_size(one.bytes))));
    let mut plot = Lines::new(Axis::log("memory", Unit::Bytes), Axis::log(SPEED, Unit::Plain), series.collect());
    plot.names_points = true;
    Chart::Lines(plot)
}

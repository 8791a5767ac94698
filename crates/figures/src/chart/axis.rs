//! An axis: its range, its ticks and their labels.

use acscope_engines::print::{bit_size, byte_size, grouped};
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use serde::{Deserialize, Serialize};

/// The places along an axis that plotters maps to.
const GRAIN: i32 = 1 << 20;

/// What the numbers on an axis are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    /// A count, or any number without a prefix.
    #[default]
    Plain,
    /// Written in binary multiples.
    Bits,
    /// Written in binary multiples.
    Bytes,
}

/// The description of an axis. Its range comes from the data.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Axis {
    /// What it measures.
    pub label: String,
    /// How its numbers are written.
    pub unit: Unit,
    /// Whether equal ratios take equal room.
    pub log: bool,
    /// Ticks of the caller's choice, ascending. The range then reaches just past them and the data.
    pub marks: Vec<f64>,
}

impl Axis {
    /// An axis from zero.
    pub fn linear(label: &str, unit: Unit) -> Self {
        Self { label: label.into(), unit, log: false, marks: Vec::new() }
    }

    /// A logarithmic axis.
    pub fn log(label: &str, unit: Unit) -> Self {
        Self { label: label.into(), unit, log: true, marks: Vec::new() }
    }

    /// The same with ticks at these values, so that it stands still while points fill in.
    pub fn marked(self, marks: impl IntoIterator<Item = f64>) -> Self {
        Self { marks: marks.into_iter().collect(), ..self }
    }

    /// A value as a tick shows it.
    pub fn tick(&self, value: f64) -> String {
        match self.unit {
            Unit::Bits => bit_size(value.round() as u64).replace(".00 ", " ").replace(".0 ", " "),
            Unit::Bytes => byte_size(value.round() as u64).replace(".00 ", " ").replace(".0 ", " "),
            Unit::Plain if value >= 1000.0 => grouped(value.round() as u64),
            Unit::Plain => format!("{value:.3}").trim_end_matches('0').trim_end_matches('.').into(),
        }
    }

    /// The axis laid over `values`, with at most `most` ticks.
    pub(super) fn fit(&self, values: impl Iterator<Item = f64>, most: usize) -> Scale {
        if !self.marks.is_empty() {
            return self.fit_marks(values);
        }
        let mut is_whole = true;
        let usable =
            values.filter(|value| value.is_finite() && *value > 0.0).inspect(|value| is_whole &= value.fract() == 0.0);
        let (low, high) = usable.fold((f64::MAX, 0f64), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if high > 0.0 { (low, high) } else { (1.0, 1.0) };
        let base = if self.unit != Unit::Plain { 2f64 } else { 10.0 };
        let most = most.max(2);
        if !self.log {
            // Ticks are round in the multiple that they are written in.
            let multiple = if self.unit != Unit::Plain { 1024f64.powf(high.log(1024.0).floor().max(0.0)) } else { 1.0 };
            let ticks = RangedCoordf64::from(0.0..high * 1.04 / multiple).key_points(most);
            let ticks = ticks.into_iter().map(|tick| tick * multiple);
            // Counts have no halves.
            let ticks = ticks.filter(|tick| !is_whole || (tick - tick.round()).abs() < 1e-6).collect();
            return Scale { range: (0.0..high * 1.04).into(), base: None, ticks };
        }
        let from = (low / 1.5).log(base).floor();
        let to = (high * 1.1).log(base);
        let strides = [1, 2, 3, 5, 10, 20, 40].into_iter();
        let stride = strides.clone().find(|&stride| (to - from) / f64::from(stride) < most as f64).unwrap_or(80);
        let powers = (from as i32..=to.floor() as i32).filter(|power| power % stride == 0);
        Scale { range: (from..to).into(), base: Some(base), ticks: powers.map(|power| base.powi(power)).collect() }
    }

    /// Its ticks and its two ends, for a program that draws it itself.
    pub(crate) fn ticks_and_ends(&self, values: impl Iterator<Item = f64>) -> (Vec<f64>, [f64; 2]) {
        let Scale { range, base, ticks } = self.fit(values, 6);
        (ticks, [range.range().start, range.range().end].map(|end| base.map_or(end, |base| base.powf(end))))
    }

    fn fit_marks(&self, values: impl Iterator<Item = f64>) -> Scale {
        let along = values.chain(self.marks.iter().copied()).map(|value| if self.log { value.log2() } else { value });
        let (low, high) = along
            .filter(|value| value.is_finite())
            .fold(None, |ends: Option<(f64, f64)>, value| {
                Some(ends.map_or((value, value), |(low, high)| (low.min(value), high.max(value))))
            })
            .unwrap_or_default();
        let margin = if high > low { (high - low) * 0.03 } else { 1.0 };
        Scale { range: (low - margin..high + margin).into(), base: self.log.then_some(2.0), ticks: self.marks.clone() }
    }
}

/// An axis with its range.
pub(super) struct Scale {
    range: RangedCoordf64,
    base: Option<f64>,
    pub ticks: Vec<f64>,
}

impl Scale {
    /// How far along a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f32 {
        let limits = self.range.range();
        let along =
            self.base.map_or(value, |base| value.max(f64::MIN_POSITIVE).log(base)).clamp(limits.start, limits.end);
        self.range.map(&along, (0, GRAIN)) as f32 / GRAIN as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_axis_of_bits_has_round_ticks_and_even_ratios() {
        let axis = Axis::log("memory", Unit::Bits);
        let scale = axis.fit([618.0, 189e6].into_iter(), 4);
        assert_eq!(
            scale.ticks.iter().map(|&tick| axis.tick(tick)).collect::<Vec<_>>(),
            ["1 Kibit", "32 Kibit", "1 Mibit", "32 Mibit"]
        );
        let [small, middle, large] = [1e3, 1e5, 1e7].map(|value| scale.share(value));
        assert!(((large - middle) - (middle - small)).abs() < 1e-4 && small > 0.0 && scale.share(0.0) == 0.0);
    }
}

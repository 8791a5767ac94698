//! Bars that run to the right, each with its name and its figure.

use super::Axis;
use crate::geometry::{Path, at, rect};
use crate::palette::Role;
use crate::scene::Scene;
use crate::shape::Action;
use crate::sketch::Sketch;
use crate::words::{fitted, text_width};
use serde::{Deserialize, Serialize};

const SIZE: f32 = 11.5;
const AXIS_HEIGHT: f32 = 18.0;

/// One bar.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bar {
    /// What it stands for.
    pub label: String,
    /// Its length, in the axis's unit.
    pub value: f64,
    /// The value in words.
    pub figure: String,
    /// The part of the value that is CAM, drawn as a thinner bar of its own.
    pub cam: f64,
    /// The lowest and the highest of several measurements.
    pub spread: Option<(f64, f64)>,
    /// It is the chosen one.
    pub lit: bool,
    /// Shown on pointing.
    pub tip: String,
    /// What a click does.
    pub action: Option<Action>,
}

impl Bar {
    /// A plain bar.
    pub fn new(label: impl ToString, value: f64, figure: impl ToString) -> Self {
        Self { label: label.to_string(), value, figure: figure.to_string(), ..Self::default() }
    }
}

/// Bars on one axis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bars {
    /// The axis along the bars.
    pub axis: Axis,
    /// The bars, from the top.
    pub bars: Vec<Bar>,
    /// A value that is ruled through all bars, such as a budget, with its label.
    pub limit: Option<(f64, String)>,
}

impl Bars {
    /// A chart of these bars.
    pub fn new(axis: Axis, bars: Vec<Bar>) -> Self {
        Self { axis, bars, limit: None }
    }

    /// Draws it, as high as its bars need.
    pub fn draw(&self, width: f32) -> Scene {
        let widest =
            |text: fn(&Bar) -> &str| self.bars.iter().map(|bar| text_width(text(bar), SIZE, false)).fold(0.0, f32::max);
        let left = (widest(|bar| &bar.label) + 10.0).min(width * 0.4);
        let right = widest(|bar| &bar.figure) + 8.0;
        // The least that a finger can hit.
        let pitch = 24.0;
        let top = if self.limit.is_some() { AXIS_HEIGHT } else { 2.0 };
        let plot = rect(left, top, (width - left - right).max(20.0), pitch * self.bars.len() as f32);
        let values = self.bars.iter().flat_map(|bar| [bar.value, bar.cam, bar.spread.map_or(0.0, |spread| spread.1)]);
        let values = values.chain(self.limit.as_ref().map(|limit| limit.0));
        let scale = self.axis.fit(values, (plot.width / 62.0) as usize);
        let x = |value: f64| plot.x + plot.width * scale.share(value);
        let mut sketch = Sketch::default();
        for &tick in &scale.ticks {
            sketch.line(
                Path::through(&[at(x(tick), plot.y), at(x(tick), plot.bottom() + 3.0)]),
                Role::Muted.outline().faint(),
            );
            sketch.text(at(x(tick), plot.bottom() + 10.0), self.axis.tick(tick), 11.0, Role::Muted);
        }
        let caption = if self.axis.log { format!("{}, log", self.axis.label) } else { self.axis.label.clone() };
        if text_width(&caption, 11.0, false) < left - 24.0 {
            sketch.text(at(0.0, plot.bottom() + 10.0), caption, 11.0, Role::Muted).start();
        }
        for (index, bar) in self.bars.iter().enumerate() {
            let row = rect(0.0, plot.y + pitch * index as f32, width, pitch);
            let middle = row.centre().y;
            let words = Role::Plain.outline().lit(bar.lit);
            let whole = sketch.rect(row, Role::Plain.outline().clear().bare()).tip(&bar.tip);
            if let Some(action) = &bar.action {
                whole.on_click(action.clone(), &bar.tip);
            }
            sketch.text(at(0.0, middle), fitted(&bar.label, left - 4.0, SIZE, false), SIZE, words).start();
            sketch.text(at(width, middle), &bar.figure, SIZE, words).end();
            let body = rect(plot.x, row.y + 3.0, x(bar.value) - plot.x, pitch - 6.0);
            if bar.value > 0.0 {
                sketch.rect(body, if bar.lit { Role::Ram.solid() } else { Role::Ram.wash() });
            }
            if bar.cam > 0.0 {
                sketch.rect(rect(plot.x, middle + 1.0, x(bar.cam) - plot.x, body.height / 2.0), Role::Cam.wash());
            }
            if let Some((low, high)) = bar.spread {
                sketch.line(Path::through(&[at(x(low), middle), at(x(high), middle)]), Role::Plain);
                for end in [x(low), x(high)] {
                    sketch.line(Path::through(&[at(end, middle - 4.0), at(end, middle + 4.0)]), Role::Plain);
                }
            }
        }
        if let Some((limit, label)) = &self.limit {
            let line = x(*limit);
            let half = text_width(label, SIZE, false) / 2.0;
            sketch.line(Path::through(&[at(line, plot.y - 3.0), at(line, plot.bottom())]), Role::Wrong);
            sketch.text(at(line.min(width - half), 7.0), label, SIZE, Role::Wrong);
        }
        sketch.into_scene(width, plot.bottom() + AXIS_HEIGHT)
    }
}

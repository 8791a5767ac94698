//! What is left after each of some filters, as a band that narrows.

use crate::geometry::{at, rect};
use crate::palette::Role;
use crate::scene::Scene;
use crate::sketch::Sketch;
use crate::words::fitted;
use acscope_engines::print::grouped;
use serde::{Deserialize, Serialize};

const ROW: f32 = 44.0;
const BAND: f32 = 26.0;

/// How many are left at one point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    label: String,
    count: u64,
    remark: String,
}

impl Stage {
    /// `label` names what is counted, and `remark` says more.
    pub fn new(label: &str, count: u64, remark: &str) -> Self {
        Self { label: label.into(), count, remark: remark.into() }
    }
}

/// Stages from the top. A band's width grows with the logarithm of its count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Funnel {
    stages: Vec<Stage>,
}

impl Funnel {
    /// The last stage is the result.
    pub fn new(stages: Vec<Stage>) -> Self {
        Self { stages }
    }

    pub(super) fn rows(&self) -> Vec<Vec<String>> {
        let stages = self.stages.iter().map(|stage| vec![stage.label.clone(), stage.count.to_string()]);
        [vec!["stage".into(), "count".into()]].into_iter().chain(stages).collect()
    }

    /// Draws it at this width.
    pub fn draw(&self, width: f32) -> Scene {
        let mut sketch = Sketch::default();
        let room = (width * 0.42).min(460.0).min(width - 210.0).max(40.0);
        let digits = |count: u64| (count as f32 + 1.0).ln();
        let most = self.stages.iter().map(|stage| digits(stage.count)).fold(1.0, f32::max);
        let half = |stage: &Stage| ((room - 4.0) / 2.0 * digits(stage.count) / most).max(1.0);
        for (place, stage) in self.stages.iter().enumerate() {
            let (top, middle) = (6.0 + place as f32 * ROW, room / 2.0);
            let next = self.stages.get(place + 1);
            if let Some(next) = next {
                let [upper, lower] = [half(stage), half(next)];
                let corners = [
                    at(middle - upper, top + BAND),
                    at(middle + upper, top + BAND),
                    at(middle + lower, top + ROW),
                    at(middle - lower, top + ROW),
                ];
                sketch.polygon(&corners, Role::Goto.wash().bare());
            }
            let role = if next.is_some() { Role::Goto } else { Role::Active };
            let figure = format!("{} {}", grouped(stage.count), stage.label);
            sketch
                .rect(rect(middle - half(stage), top, 2.0 * half(stage), BAND), role.solid().bare())
                .tip(format!("{figure}: {}", stage.remark));
            sketch.text(at(room + 14.0, top + 5.0), figure, 14.0, Role::Plain.outline().lit(true)).start();
            sketch
                .text(
                    at(room + 14.0, top + 22.0),
                    fitted(&stage.remark, width - room - 16.0, 12.0, false),
                    12.0,
                    Role::Muted,
                )
                .start();
        }
        let bottom = self.stages.len() as f32 * ROW + 4.0;
        sketch.text(at(0.0, bottom), "Widths are on a logarithmic scale.", 11.0, Role::Muted).start();
        sketch.into_scene(width, bottom + 10.0)
    }
}

//! Charts. Like every picture, a chart becomes a [`crate::scene::Scene`], which the page paints and the exports write.

mod axis;
mod bars;
mod checking;
mod funnel;
mod lines;
mod treemap;

pub use axis::{Axis, Unit};
pub use bars::{Bar, Bars};
pub use checking::{Check, Checking};
pub use funnel::{Funnel, Stage};
pub use lines::{Dot, Lines, Series};
pub use treemap::{Tile, Treemap};

use crate::Frame;
use crate::export::{csv, svg};
use crate::palette::Theme;
use crate::scene::Scene;
use serde::{Deserialize, Serialize};

/// The room around a chart in a file.
const MARGIN: f32 = 10.0;

/// Any chart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Chart {
    /// One bar for each thing.
    Bars(Bars),
    /// Series of points over two axes.
    Lines(Lines),
    /// Parts of a whole, as boxes in boxes.
    Treemap(Treemap),
    /// What is left after each of some filters.
    Funnel(Funnel),
    /// A rule's checks, over the bytes that one of them looks at.
    Checking(Box<Checking>),
}

impl Chart {
    /// Draws it at this width, and as high as it needs.
    pub fn draw(&self, width: f32) -> Scene {
        match self {
            Self::Bars(bars) => bars.draw(width),
            Self::Lines(lines) => lines.draw(width),
            Self::Treemap(treemap) => treemap.draw(width),
            Self::Funnel(funnel) => funnel.draw(width),
            Self::Checking(checking) => checking.draw(width),
        }
    }

    /// Its data, a row for each bar or point, under a row of column names.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let row = |label: &str, values: &[f64]| {
            [label.to_string()].into_iter().chain(values.iter().map(f64::to_string)).collect::<Vec<_>>()
        };
        match self {
            Self::Bars(Bars { axis, bars, .. }) => {
                let has_cam = bars.iter().any(|bar| bar.cam > 0.0);
                let has_spread = bars.iter().any(|bar| bar.spread.is_some());
                let mut rows =
                    vec![["name", &axis.label, "of which CAM", "lowest", "highest"].map(String::from).to_vec()];
                rows.extend(bars.iter().map(|bar| {
                    let (low, high) = bar.spread.unwrap_or((bar.value, bar.value));
                    row(&bar.label, &[bar.value, bar.cam, low, high])
                }));
                for row in &mut rows {
                    row.truncate(if has_spread { 5 } else { 3 });
                    row.drain(2..if has_cam { 2 } else { 3 });
                }
                rows
            }
            Self::Treemap(treemap) => treemap.rows(),
            Self::Funnel(funnel) => funnel.rows(),
            Self::Checking(checking) => checking.rows(),
            Self::Lines(Lines { x, y, series, .. }) => {
                let dots = series.iter().flat_map(|one| one.dots.iter().map(|dot| row(&one.label, &[dot.x, dot.y])));
                [vec!["series".into(), x.label.clone(), y.label.clone()]].into_iter().chain(dots).collect()
            }
        }
    }

    /// [`Chart::rows`] as a CSV file.
    pub fn csv(&self) -> String {
        self.rows().iter().map(csv::line).collect()
    }

    /// The chart as an SVG file, with a margin around this width.
    pub fn svg(&self, title: &str, width: f32, theme: Theme) -> String {
        let mut scene = self.draw(width);
        scene.height += MARGIN;
        let tape = Scene { width: width + 2.0 * MARGIN, height: MARGIN, ..Scene::default() };
        svg::document(&Frame { tape, scene, says: title.into(), ..Frame::default() }, theme)
    }
}

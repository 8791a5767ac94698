//! Series of points joined by lines. Each series has its own marker, so that colour is never needed.

use super::Axis;
use crate::geometry::{Path, Point, Rect, at, rect};
use crate::palette::Role;
use crate::scene::Scene;
use crate::shape::Action;
use crate::sketch::{BACKING, Sketch};
use crate::words::{fitted, text_width};
use serde::{Deserialize, Serialize};

const SIZE: f32 = 11.0;
const LEGEND_PITCH: f32 = 17.0;
const INKS: [Role; 7] = [Role::Goto, Role::Active, Role::Match, Role::Failure, Role::Plain, Role::Cam, Role::Ram];

/// One point of a series.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dot {
    /// Its value along the chart.
    pub x: f64,
    /// Its value up the chart.
    pub y: f64,
    /// It is the chosen one.
    pub lit: bool,
    /// Shown on pointing; if empty, the series' label and both values are.
    pub tip: String,
    /// What a click does.
    pub action: Option<Action>,
}

impl Dot {
    /// A plain point.
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y, ..Self::default() }
    }
}

/// Points that are joined in their order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series {
    /// Its name in the legend.
    pub label: String,
    /// Its points, in the order in which they are joined.
    pub dots: Vec<Dot>,
    /// For someone else's points, the place of the series that they lie over. They are crosses in its ink, not joined.
    #[serde(default)]
    pub overlays: Option<usize>,
}

impl Series {
    /// A series; it may have no points yet.
    pub fn new(label: impl ToString, dots: impl IntoIterator<Item = Dot>) -> Self {
        Self { label: label.to_string(), dots: dots.into_iter().collect(), overlays: None }
    }
}

/// Series on two axes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lines {
    /// The axis along the chart.
    pub x: Axis,
    /// The axis up the chart.
    pub y: Axis,
    /// Its lines.
    pub series: Vec<Series>,
    /// A height that is ruled across, such as a budget, with its label.
    pub limit: Option<(f64, String)>,
    /// Each series' label also stands beside its last point, where there is room.
    pub names_points: bool,
    /// A place along the chart that is ruled upward, with its label.
    #[serde(default)]
    pub mark: Option<(f64, String)>,
    /// The points that none beats, from the left. Steps join them.
    #[serde(default)]
    pub frontier: Vec<(f64, f64)>,
}

fn ink(series: usize) -> Role {
    INKS[series % INKS.len()]
}

/// Five outlines, solid or hollow: with the inks, no two of the first seventy series look alike.
fn marker(sketch: &mut Sketch, centre: Point, series: usize) {
    let style = if series % 10 < 5 { ink(series).solid() } else { ink(series).outline() };
    let corners: &[(f32, f32)] = match series % 5 {
        0 => {
            sketch.pill(Rect::around(centre, 7.0, 7.0), style);
            return;
        }
        1 => &[(-3.0, -3.0), (3.0, -3.0), (3.0, 3.0), (-3.0, 3.0)],
        2 => &[(0.0, -4.5), (4.0, 3.0), (-4.0, 3.0)],
        3 => &[(0.0, -4.5), (4.5, 0.0), (0.0, 4.5), (-4.5, 0.0)],
        _ => &[(0.0, 4.5), (4.0, -3.0), (-4.0, -3.0)],
    };
    sketch.polygon(&corners.iter().map(|&(x, y)| centre + at(x, y)).collect::<Vec<_>>(), style);
}

fn cross(sketch: &mut Sketch, centre: Point, series: usize) {
    for arm in [at(5.0, 5.0), at(5.0, -5.0)] {
        sketch.line(Path::through(&[centre - arm, centre + arm]), ink(series).outline().lit(true));
    }
}

fn caption(axis: &Axis) -> String {
    if axis.log { format!("{}, log scale", axis.label) } else { axis.label.clone() }
}

impl Lines {
    /// A chart of these series.
    pub fn new(x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { x, y, series, limit: None, names_points: false, mark: None, frontier: Vec::new() }
    }

    /// The corners of the frontier.
    fn steps(&self) -> Vec<(f64, f64)> {
        self.frontier.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]).collect()
    }

    fn mark_point(&self, sketch: &mut Sketch, centre: Point, series: usize) {
        match self.series[series].overlays {
            Some(own) => cross(sketch, centre, own),
            None => marker(sketch, centre, series),
        }
    }

    /// Writes the series' labels from `top` down, and returns where they end.
    fn legend(&self, sketch: &mut Sketch, top: f32, width: f32) -> f32 {
        let mut place = at(0.0, top + LEGEND_PITCH / 2.0);
        for (number, series) in self.series.iter().enumerate() {
            let label = fitted(&series.label, width - 30.0, SIZE, false);
            let taken = 28.0 + text_width(&label, SIZE, false);
            if place.x > 0.0 && place.x + taken > width {
                place = at(0.0, place.y + LEGEND_PITCH);
            }
            if series.overlays.is_none() && self.frontier.is_empty() {
                sketch.line(Path::through(&[place + at(1.0, 0.0), place + at(23.0, 0.0)]), ink(number));
            }
            self.mark_point(sketch, place + at(12.0, 0.0), number);
            sketch.text(place + at(28.0, 0.0), label, SIZE, Role::Plain).start();
            place.x += taken + 14.0;
        }
        place.y + LEGEND_PITCH / 2.0
    }

    /// Writes each label on the first side of its point where it covers no other label and no point.
    fn name_points(&self, sketch: &mut Sketch, place: impl Fn(&Dot) -> Point, room: Rect) {
        let dots = self.series.iter().flat_map(|series| &series.dots);
        let mut taken: Vec<Rect> = dots.map(|dot| Rect::around(place(dot), 9.0, 9.0)).collect();
        let corner = |(x, y)| Rect::around(place(&Dot::new(x, y)), 3.0, 3.0);
        let steps = self.steps();
        taken.extend(steps.windows(2).map(|ends| corner(ends[0]).union(corner(ends[1]))));
        taken.extend(self.mark.iter().map(|&(x, _)| corner((x, 0.0)).union(corner((x, f64::MAX)))));
        let meet = |one: Rect, other: Rect| {
            one.x < other.right() && other.x < one.right() && one.y < other.bottom() && other.y < one.bottom()
        };
        for (label, dot) in self.series.iter().filter_map(|series| Some((&series.label, series.dots.last()?))) {
            let width = text_width(label, SIZE, false);
            let aside = width / 2.0 + 8.0;
            let sides = [0.0, -12.0, 12.0].into_iter().flat_map(|down| [aside, -aside, 0.0].map(|x| at(x, down)));
            let is_free = |&spot: &Rect| {
                [0.0, 1.0].iter().all(|&end| room.contains(spot.point(end, end)))
                    && !taken.iter().any(|&other| meet(spot, other))
            };
            if let Some(spot) = sides.map(|side| Rect::around(place(dot) + side, width, SIZE + 1.0)).find(is_free) {
                sketch.text(spot.centre(), label, SIZE, Role::Plain);
                taken.push(spot);
            }
        }
    }

    /// Draws it, with its legend beneath.
    pub fn draw(&self, width: f32) -> Scene {
        let dots = || self.series.iter().flat_map(|series| &series.dots);
        let height = (width * 0.42).clamp(170.0, 300.0);
        let heights = dots().map(|dot| dot.y).chain(self.limit.as_ref().map(|limit| limit.0));
        let up = self.y.fit(heights, (height / 30.0) as usize);
        let widest = up.ticks.iter().map(|&tick| text_width(&self.y.tick(tick), SIZE, false)).fold(0.0, f32::max);
        let plot = rect(widest + 10.0, 24.0, (width - widest - 24.0).max(20.0), height);
        let across = self
            .x
            .fit(dots().map(|dot| dot.x).chain(self.mark.iter().map(|mark| mark.0)), (plot.width / 70.0) as usize);
        let place = |x: f64, y: f64| plot.point(across.share(x), 1.0 - up.share(y));
        let rule = |y: f64| [plot.x, plot.right()].map(|x| at(x, place(0.0, y).y));
        let mut sketch = Sketch::default();

        sketch.text(at(0.0, 8.0), fitted(&caption(&self.y), width, SIZE, false), SIZE, Role::Muted).start();
        for &tick in &up.ticks {
            sketch.line(Path::through(&rule(tick)), Role::Muted.outline().faint());
            sketch.text(rule(tick)[0] - at(6.0, 0.0), self.y.tick(tick), SIZE, Role::Muted).end();
        }
        sketch.line(Path::through(&[plot.point(0.0, 1.0), plot.point(1.0, 1.0)]), Role::Muted);
        let mut free_from = 0.0;
        for &tick in &across.ticks {
            let foot = at(place(tick, 0.0).x, plot.bottom());
            let label = self.x.tick(tick);
            let half = text_width(&label, SIZE, false) / 2.0;
            let middle = foot.x.min(width - half);
            sketch.line(Path::through(&[foot, foot + at(0.0, 4.0)]), Role::Muted);
            if middle - half >= free_from {
                sketch.text(at(middle, foot.y + 13.0), label, SIZE, Role::Muted);
                free_from = middle + half + 6.0;
            }
        }
        let under = plot.point(0.5, 1.0) + at(0.0, 29.0);
        sketch.text(under, fitted(&caption(&self.x), plot.width, SIZE, false), SIZE, Role::Muted);
        if let Some((mark, label)) = &self.mark {
            let foot = at(place(*mark, 0.0).x, plot.bottom());
            sketch.line(Path::through(&[at(foot.x, plot.y), foot]), Role::Wrong);
            sketch
                .text(foot + at(4.0, -9.0), fitted(label, width - foot.x - 4.0, SIZE, false), SIZE, Role::Wrong)
                .start();
        }
        if self.frontier.len() > 1 {
            sketch.line(
                Path::through(&self.steps().into_iter().map(|(x, y)| place(x, y)).collect::<Vec<_>>()),
                Role::Match.outline().lit(true),
            );
        }
        if let Some((limit, label)) = &self.limit {
            let [start, end] = rule(*limit);
            let taken = text_width(label, SIZE, false);
            sketch.line(Path::through(&[start, end]), Role::Wrong);
            sketch.rect(rect(start.x + 3.0, start.y - 15.0, taken + 2.0, 13.0), BACKING);
            sketch.text(start + at(4.0, -8.0), label, SIZE, Role::Wrong).start();
        }

        for (number, series) in self.series.iter().enumerate() {
            let places: Vec<Point> = series.dots.iter().map(|dot| place(dot.x, dot.y)).collect();
            if places.len() > 1 && series.overlays.is_none() {
                sketch.line(Path::through(&places), ink(number));
            }
            for (dot, &centre) in series.dots.iter().zip(&places) {
                self.mark_point(&mut sketch, centre, number);
                let plain = || format!("{}: {} at {}", series.label, self.y.tick(dot.y), self.x.tick(dot.x));
                let tip = if dot.tip.is_empty() { plain() } else { dot.tip.clone() };
                let ring = if dot.lit { Role::Active.outline().lit(true) } else { Role::Plain.outline().bare() };
                let ring = sketch.pill(Rect::around(centre, 16.0, 16.0), ring.clear()).tip(&tip);
                if let Some(action) = &dot.action {
                    ring.on_click(action.clone(), tip);
                }
            }
        }
        if self.names_points {
            self.name_points(&mut sketch, |dot| place(dot.x, dot.y), rect(plot.x, 14.0, width - plot.x, height + 10.0));
        }
        let bottom = self.legend(&mut sketch, under.y + 9.0, width);
        sketch.into_scene(width, bottom + 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::{Chart, Unit};
    use crate::palette::Theme;

    fn chart(label: &str, values: &[(f64, f64)]) -> Chart {
        let series = Series::new(label, values.iter().map(|&(x, y)| Dot::new(x, y)));
        let across = Axis::log("group", Unit::Plain).marked([1.0, 4.0, 16.0]);
        Chart::Lines(Lines::new(across, Axis::linear("memory", Unit::Bits), vec![series]))
    }

    #[test]
    fn points_lie_where_their_values_say_and_nothing_leaves_the_chart() {
        for width in [240.0, 900.0] {
            let scene = chart("one", &[(1.0, 0.0), (4.0, 1e6), (16.0, 2e6)]).draw(width);
            let pointable = scene.shapes.iter().filter(|shape| !shape.tip.is_empty());
            let [low, middle, high] = pointable.map(|shape| shape.bounds().centre()).collect::<Vec<_>>()[..] else {
                panic!("each point has one tip");
            };
            assert!(((high - middle) - (middle - low)).length() < 0.1 && low.x < high.x && low.y > high.y);
            let room = rect(-1.0, -1.0, width + 2.0, scene.height + 2.0);
            for bounds in scene.shapes.iter().map(|shape| shape.bounds()) {
                assert!(room.contains(bounds.point(0.0, 0.0)) && room.contains(bounds.point(1.0, 1.0)), "{bounds:?}");
            }
        }
    }

    #[test]
    fn a_label_stays_text_in_the_files() {
        assert_eq!(chart("=1+1", &[(4.0, 0.5)]).csv(), "series,group,memory\r\n'=1+1,4,0.5\r\n");
        let svg = chart("<script>", &[]).svg("<script>", 400.0, Theme::Light);
        assert!(svg.contains("&lt;script&gt;") && !svg.contains("<script"));
        // The font before it is in base 64, where any letters may stand.
        assert!(!svg.split_once("</style>").unwrap().1.contains("NaN"));
    }
}

//! Paths between states that keep clear of other states, their labels and each other.

use crate::geometry::{Path, Point, Rect, Segment, at};
use std::collections::HashMap;

const GRID: f32 = 32.0;
/// The distance between the points at which a path is tested or marked.
const STRIDE: f32 = 7.0;
const MOST_SAMPLES: f32 = 90.0;
/// How far each control point of a candidate lies to one side, in units that grow with its length.
const BENDS: &[(f32, f32)] = &[
    (0.9, 0.9),
    (1.6, 1.6),
    (2.4, 2.4),
    (3.4, 3.4),
    (4.6, 4.6),
    (6.0, 6.0),
    (0.4, 0.4),
    (2.6, 0.6),
    (0.6, 2.6),
    (4.4, 1.8),
    (1.8, 4.4),
    (7.6, 7.6),
];

/// Where a ray from the middle of a round state toward `target` leaves it, plus `gap`.
pub fn rim(node: Rect, target: Point, gap: f32) -> Point {
    let direction = (target - node.centre()).unit();
    let (across, down) = (node.width / 2.0 + gap, node.height / 2.0 + gap);
    node.centre() + direction * (1.0 / at(direction.x / across, direction.y / down).length().max(1e-6))
}

/// A second curve between two states, just outside the first.
pub fn alongside(twin: &Path, from: Rect, to: Rect) -> Path {
    let [Segment::Cubic(first, second, end)] = twin.segments[..] else { return twin.clone() };
    let (side, bulge) = ((end - twin.start).unit().normal(), twin.point(0.5) - (twin.start + end) * 0.5);
    let shift = side * (from.height * 0.28).copysign(side.x * bulge.x + side.y * bulge.y);
    Path::cubic(rim(from, twin.start + shift, 0.0), first + shift, second + shift, rim(to, end + shift * 1.2, 1.5))
}

/// What curves should keep clear of, each with the cost of crossing it.
pub struct Router {
    sight: Rect,
    obstacles: HashMap<(i32, i32), Vec<(Rect, f32)>>,
}

fn square(point: Point) -> (i32, i32) {
    ((point.x / GRID).floor() as i32, (point.y / GRID).floor() as i32)
}

fn samples(path: &Path) -> impl Iterator<Item = Point> + '_ {
    let middle = path.point(0.5);
    let length = (middle - path.start).length() + (path.arrival().0 - middle).length();
    let count = (length / STRIDE).clamp(2.0, MOST_SAMPLES) as usize;
    (0..=count).map(move |index| path.point(index as f32 / count as f32))
}

impl Router {
    /// A router whose curves try to stay inside `sight`.
    pub fn within(sight: Rect) -> Self {
        Self { sight, obstacles: HashMap::new() }
    }

    pub fn avoid(&mut self, area: Rect, cost: f32) {
        let ((left, top), (right, bottom)) = (square(area.point(0.0, 0.0)), square(area.point(1.0, 1.0)));
        for place in (left..=right).flat_map(|x| (top..=bottom).map(move |y| (x, y))) {
            self.obstacles.entry(place).or_default().push((area, cost));
        }
    }

    /// Makes running along a path cost more than crossing it, and keeps its arrowhead free.
    pub fn avoid_path(&mut self, path: &Path) {
        samples(path).for_each(|point| self.avoid(Rect::around(point, 16.0, 16.0), 0.35));
        self.avoid(Rect::around(path.arrival().0, 16.0, 16.0), 1.5);
    }

    /// The least obstructed of some curves from one state to another; a loop if they are the same.
    pub fn curve(&mut self, from: Rect, to: Rect) -> Path {
        let (start, end) = (from.centre(), to.centre());
        if start == end {
            let (first, second) = (start + at(-1.1, -1.9) * from.height, start + at(1.1, -1.9) * from.height);
            return Path::cubic(rim(from, first, 0.0), first, second, rim(from, second, 1.5));
        }
        let (span, side) = (end - start, (end - start).unit().normal());
        let unit = from.height * 0.5 + span.length() * 0.04;
        let mut best = (f32::MAX, Path::default());
        for (near, far) in BENDS.iter().flat_map(|&(near, far)| [(near, far), (-near, -far)]) {
            // A gentle even bow is the ideal: it reads as a link, not as an edge of the tree.
            let form = 0.25 * ((near.abs() - 1.0).abs() + (far.abs() - 1.0).abs()) + 0.6 * (near - far).abs();
            if form < best.0 {
                let (first, second) =
                    (start + span * 0.22 + side * (near * unit), start + span * 0.78 + side * (far * unit));
                let path = Path::cubic(rim(from, first, 0.0), first, second, rim(to, second, 1.5));
                if let Some(cost) = self.cost(&path, [from, to], form, best.0) {
                    best = (cost, path);
                }
            }
        }
        self.avoid_path(&best.1);
        best.1
    }

    /// `cost` plus what the path runs into, if that is less than `limit`.
    fn cost(&self, path: &Path, ends: [Rect; 2], cost: f32, limit: f32) -> Option<f32> {
        let is_foreign = |area: &Rect| ends.iter().all(|end| (area.centre() - end.centre()).length() > 1.0);
        samples(path).try_fold(cost, |cost, point| {
            let near = self.obstacles.get(&square(point)).into_iter().flatten();
            let met: f32 =
                near.filter(|(area, _)| area.contains(point) && is_foreign(area)).map(|(_, cost)| cost).sum();
            Some(cost + met + if self.sight.contains(point) { 0.0 } else { 12.0 }).filter(|&cost| cost < limit)
        })
    }
}

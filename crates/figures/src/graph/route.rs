//! Paths between states that keep clear of other states, their labels and each other.

use crate::geometry::{Path, Point, Rect, Segment, at};
use rustc_hash::FxHashMap;

const GRID: f32 = 32.0;
/// The distance between the points at which a path is tested or marked.
const STRIDE: f32 = 7.0;
const MOST_SAMPLES: f32 = 90.0;
/// How far each control point of a first try lies to one side.
const BENDS: &[(f32, f32)] = &[
    (1.0, 1.0),
    (1.7, 1.7),
    (0.4, 0.4),
    (2.6, 2.6),
    (3.8, 3.8),
    (5.4, 5.4),
    (2.8, 0.7),
    (0.7, 2.8),
    (7.5, 4.5),
    (4.5, 7.5),
];
/// Curves whose best tries are improved further. A graph with more is a tangle anyway, and must still draw quickly.
const REFINED_CURVES: usize = 14;
const REFINED_TRIES: usize = 4;

/// A curve's two control points: how far each lies to one side, and how far it is moved along.
#[derive(Clone, Copy)]
struct Bow([f32; 4]);

impl Bow {
    fn between(self, from: Rect, to: Rect) -> Path {
        let start = from.centre();
        let span = to.centre() - from.centre();
        let Self([near, far, early, late]) = self;
        let side = span.unit().normal() * (from.height * 0.5 + span.length() * 0.04);
        let first = start + span * (0.24 + early * 0.08) + side * near;
        let second = start + span * (0.76 + late * 0.08) + side * far;
        Path::cubic(rim(from, first, 0.0), first, second, rim(to, second, 1.5))
    }

    /// A gentle even bow is the ideal: it reads as a link, and not as an edge of the tree.
    fn awkwardness(self) -> f32 {
        let Self([near, far, early, late]) = self;
        let snakes = if near * far < 0.0 { 6.0 } else { 0.0 };
        let size = (near.abs() - 1.0).abs() + (far.abs() - 1.0).abs();
        0.55 * size + 0.3 * (near - far).abs() + 0.15 * (early.abs() + late.abs()) + snakes
    }
}

/// Where a ray from the middle of a round state toward `target` leaves it, plus `gap`.
pub fn rim(node: Rect, target: Point, gap: f32) -> Point {
    let direction = (target - node.centre()).unit();
    let across = node.width / 2.0 + gap;
    let down = node.height / 2.0 + gap;
    node.centre() + direction * (1.0 / at(direction.x / across, direction.y / down).length().max(1e-6))
}

/// A second curve between two states, just outside the first.
pub fn alongside(twin: &Path, from: Rect, to: Rect) -> Path {
    let [Segment::Cubic(first, second, end)] = twin.segments[..] else { return twin.clone() };
    let side = (end - twin.start).unit().normal();
    let bulge = twin.point(0.5) - (twin.start + end) * 0.5;
    let shift = side * (from.height * 0.28).copysign(side.x * bulge.x + side.y * bulge.y);
    Path::cubic(rim(from, twin.start + shift, 0.0), first + shift, second + shift, rim(to, end + shift * 1.2, 1.5))
}

/// What curves should keep clear of, each with the cost of crossing it.
pub struct Router {
    sight: Rect,
    /// Routed so far.
    curves: usize,
    obstacles: FxHashMap<(i32, i32), Vec<(Rect, f32)>>,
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
        Self { sight, curves: 0, obstacles: FxHashMap::default() }
    }

    pub fn avoid(&mut self, area: Rect, cost: f32) {
        let (left, top) = square(area.point(0.0, 0.0));
        let (right, bottom) = square(area.point(1.0, 1.0));
        for place in (left..=right).flat_map(|x| (top..=bottom).map(move |y| (x, y))) {
            self.obstacles.entry(place).or_default().push((area, cost));
        }
    }

    /// Makes running along a path cost more than crossing it, and keeps its arrowhead free.
    pub fn avoid_path(&mut self, path: &Path, cost: f32) {
        samples(path).for_each(|point| self.avoid(Rect::around(point, 14.0, 14.0), cost));
        self.avoid(Rect::around(path.arrival().0, 16.0, 16.0), 1.5);
    }

    /// The least obstructed of some curves from one state to another; a loop if they are the same.
    pub fn curve(&mut self, from: Rect, to: Rect) -> Path {
        let start = from.centre();
        if start == to.centre() {
            let first = start + at(-1.1, -1.9) * from.height;
            let second = start + at(1.1, -1.9) * from.height;
            return Path::cubic(rim(from, first, 0.0), first, second, rim(from, second, 1.5));
        }
        let score =
            |bow: Bow, limit| Some((self.cost(&bow.between(from, to), [from, to], bow.awkwardness(), limit)?, bow));
        let kept = if self.curves < REFINED_CURVES { REFINED_TRIES } else { 1 };
        let mut tries = Vec::<(f32, Bow)>::new();
        for (near, far) in BENDS.iter().flat_map(|&(near, far)| [(near, far), (-near, -far)]) {
            tries.extend(score(Bow([near, far, 0.0, 0.0]), tries.get(kept - 1).map_or(f32::MAX, |worst| worst.0)));
            tries.sort_by(|one, other| one.0.total_cmp(&other.0));
            tries.truncate(kept);
        }
        if kept > 1 && tries.first().is_some_and(|best| best.0 > 1.0) {
            for (best, stride) in (0..tries.len()).flat_map(|best| [2.0, 1.0, 1.0, 0.4].map(|stride| (best, stride))) {
                for (which, sign) in (0..4).flat_map(|which| [(which, 1.0), (which, -1.0)]) {
                    let (cost, mut bow) = tries[best];
                    bow.0[which] += sign * stride;
                    tries[best] = score(bow, cost).unwrap_or(tries[best]);
                }
            }
        }
        let best = tries.into_iter().min_by(|one, other| one.0.total_cmp(&other.0));
        let path = best.map_or(Bow([0.0; 4]), |(_, bow)| bow).between(from, to);
        self.avoid_path(&path, 0.22);
        self.curves += 1;
        path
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

//! Paths between states that keep clear of other states, their labels and each other.

use crate::geometry::{Path, Point, Rect, at};
use std::collections::HashMap;

const GRID: f32 = 48.0;
const SAMPLES: usize = 36;

/// Where a ray from the middle of a round state toward `target` leaves it, plus `gap`.
pub fn rim(node: Rect, target: Point, gap: f32) -> Point {
    let direction = (target - node.centre()).unit();
    let (across, down) = (node.width / 2.0 + gap, node.height / 2.0 + gap);
    node.centre() + direction * (1.0 / at(direction.x / across, direction.y / down).length().max(1e-6))
}

/// What curves should keep clear of, each with the cost of crossing it.
#[derive(Default)]
pub struct Router {
    obstacles: HashMap<(i32, i32), Vec<(Rect, f32)>>,
}

fn square(point: Point) -> (i32, i32) {
    ((point.x / GRID).floor() as i32, (point.y / GRID).floor() as i32)
}

impl Router {
    pub fn avoid(&mut self, area: Rect, cost: f32) {
        let ((left, top), (right, bottom)) = (square(area.point(0.0, 0.0)), square(area.point(1.0, 1.0)));
        for place in (left..=right).flat_map(|x| (top..=bottom).map(move |y| (x, y))) {
            self.obstacles.entry(place).or_default().push((area, cost));
        }
    }

    /// Makes running along a path cost more than crossing it.
    pub fn avoid_path(&mut self, path: &Path) {
        let dots = ((path.arrival().0 - path.start).length() / 12.0).clamp(2.0, 40.0) as usize;
        for index in 0..=dots {
            self.avoid(Rect::around(path.point(index as f32 / dots as f32), 13.0, 13.0), 0.7);
        }
    }

    /// The least obstructed of some curves from one state to another; a loop if they are the same.
    pub fn curve(&mut self, from: Rect, to: Rect) -> Path {
        let (start, end) = (from.centre(), to.centre());
        if start == end {
            let (first, second) = (start + at(-1.1, -1.9) * from.height, start + at(1.1, -1.9) * from.height);
            return Path::cubic(rim(from, first, 0.0), first, second, rim(from, second, 2.0));
        }
        let (span, side) = (end - start, (end - start).unit().normal());
        let unit = from.height * 0.55 + span.length() * 0.035;
        let bends = [1.0f32, 1.8, 2.6, 3.6, 4.8].into_iter().flat_map(|bend| [(bend, bend), (-bend, -bend)]);
        let candidates =
            bends.chain([(0.0, 0.0), (2.0, -2.0), (-2.0, 2.0), (3.0, 0.5), (-3.0, -0.5), (0.5, 3.0), (-0.5, -3.0)]);
        let scored = candidates.map(|(near, far)| {
            let (first, second) =
                (start + span * 0.25 + side * (near * unit), start + span * 0.75 + side * (far * unit));
            let path = Path::cubic(rim(from, first, 0.0), first, second, rim(to, second, 2.0));
            (self.cost(&path, from, to) + 0.3 * (near.abs() + far.abs()) + 0.3 * (near - far).abs(), path)
        });
        let (_, path) = scored.min_by(|(one, _), (other, _)| one.total_cmp(other)).unwrap_or_default();
        self.avoid_path(&path);
        path
    }

    fn cost(&self, path: &Path, from: Rect, to: Rect) -> f32 {
        let points = (0..=SAMPLES).map(|index| path.point(index as f32 / SAMPLES as f32));
        let at_point = |point: Point| {
            let near = self.obstacles.get(&square(point)).into_iter().flatten();
            let foreign = |area: &Rect| [from, to].iter().all(|end| (area.centre() - end.centre()).length() > 1.0);
            near.filter(|(area, _)| area.contains(point) && foreign(area)).map(|(_, cost)| cost).sum::<f32>()
        };
        points.map(at_point).sum::<f32>() * 0.8
    }
}

//! Points, rectangles and paths, in CSS pixels with y downward.

use serde::{Deserialize, Serialize};
use std::fmt::Write;
use std::ops::{Add, Mul, Sub};

/// A place or a displacement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// Pixels to the right.
    pub x: f32,
    /// Pixels down.
    pub y: f32,
}

/// Shorthand for a [`Point`].
pub const fn at(x: f32, y: f32) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        at(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        at(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        at(self.x * factor, self.y * factor)
    }
}

impl Point {
    /// The distance from the origin.
    pub fn length(self) -> f32 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The same direction, one long.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-6))
    }

    /// Turned by a right angle.
    pub fn normal(self) -> Self {
        at(-self.y, self.x)
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rect {
    /// Its left edge.
    pub x: f32,
    /// Its top edge.
    pub y: f32,
    /// Its extent to the right.
    pub width: f32,
    /// Its extent downward.
    pub height: f32,
}

/// Shorthand for a [`Rect`].
pub const fn rect(x: f32, y: f32, width: f32, height: f32) -> Rect {
    Rect { x, y, width, height }
}

impl Rect {
    /// The rectangle of this size around `centre`.
    pub fn around(centre: Point, width: f32, height: f32) -> Self {
        rect(centre.x - width / 2.0, centre.y - height / 2.0, width, height)
    }

    /// The x of its right side.
    pub fn right(self) -> f32 {
        self.x + self.width
    }

    /// The y of its lower side.
    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    /// The point at these shares of its width and height: `(1.0, 0.5)` is the middle of its right side.
    pub fn point(self, across: f32, down: f32) -> Point {
        at(self.x + self.width * across, self.y + self.height * down)
    }

    /// Its middle.
    pub fn centre(self) -> Point {
        self.point(0.5, 0.5)
    }

    /// Smaller by these margins on both sides.
    pub fn inset(self, x: f32, y: f32) -> Self {
        rect(self.x + x, self.y + y, (self.width - 2.0 * x).max(0.0), (self.height - 2.0 * y).max(0.0))
    }

    /// Its top `height`, and the rest after a gap.
    pub fn cut_top(self, height: f32, gap: f32) -> (Self, Self) {
        (
            Self { height, ..self },
            Self { y: self.y + height + gap, height: (self.height - height - gap).max(0.0), ..self },
        )
    }

    /// Its left `width`, and the rest after a gap.
    pub fn cut_left(self, width: f32, gap: f32) -> (Self, Self) {
        (Self { width, ..self }, Self { x: self.x + width + gap, width: (self.width - width - gap).max(0.0), ..self })
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        let x = self.x.min(other.x);
        let y = self.y.min(other.y);
        rect(x, y, self.right().max(other.right()) - x, self.bottom().max(other.bottom()) - y)
    }

    /// Whether the two have any area in common.
    pub fn meets(self, other: Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    /// Whether the point is inside.
    pub fn contains(self, point: Point) -> bool {
        (self.x..=self.right()).contains(&point.x) && (self.y..=self.bottom()).contains(&point.y)
    }
}

/// A piece of a path, from where the last one ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Segment {
    /// Straight to this point.
    Line(Point),
    /// Two control points and the end.
    Cubic(Point, Point, Point),
}

/// A connected line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Path {
    /// Where it begins.
    pub start: Point,
    /// Its pieces, in order.
    pub segments: Vec<Segment>,
}

impl Path {
    /// Straight lines through the points.
    pub fn through(points: &[Point]) -> Self {
        let start = points.first().copied().unwrap_or_default();
        Self { start, segments: points.iter().skip(1).copied().map(Segment::Line).collect() }
    }

    /// One Bézier curve.
    pub fn cubic(start: Point, first: Point, second: Point, end: Point) -> Self {
        Self { start, segments: vec![Segment::Cubic(first, second, end)] }
    }

    /// Its start and the end of each segment.
    pub fn corners(&self) -> impl Iterator<Item = Point> + '_ {
        let ends = self.segments.iter().map(|&(Segment::Line(end) | Segment::Cubic(.., end))| end);
        std::iter::once(self.start).chain(ends)
    }

    /// Where it ends, and the direction in which it arrives.
    pub fn arrival(&self) -> (Point, Point) {
        let mut ends = (self.start - at(1.0, 0.0), self.start);
        for segment in &self.segments {
            ends = match *segment {
                Segment::Line(end) => (ends.1, end),
                Segment::Cubic(_, control, end) => (control, end),
            };
        }
        (ends.1, (ends.1 - ends.0).unit())
    }

    /// The point at `share` of the way, each segment counting the same.
    pub fn point(&self, share: f32) -> Point {
        let place = share * self.segments.len() as f32;
        let mut from = self.start;
        for (index, segment) in self.segments.iter().enumerate() {
            let t = (place - index as f32).clamp(0.0, 1.0);
            let u = 1.0 - t;
            from = match *segment {
                Segment::Line(end) => from * u + end * t,
                Segment::Cubic(first, second, end) => {
                    from * (u * u * u) + first * (3.0 * u * u * t) + second * (3.0 * u * t * t) + end * (t * t * t)
                }
            };
            if t < 1.0 {
                break;
            }
        }
        from
    }

    /// The `d` attribute of an SVG path.
    pub fn svg(&self) -> String {
        let pair = |point: Point| format!("{} {}", Short(point.x), Short(point.y));
        let mut data = format!("M{}", pair(self.start));
        for segment in &self.segments {
            let _ = match *segment {
                Segment::Line(end) => write!(data, "L{}", pair(end)),
                Segment::Cubic(first, second, end) => write!(data, "C{} {} {}", pair(first), pair(second), pair(end)),
            };
        }
        data
    }
}

/// Prints a coordinate to a tenth, without the cost of exact float formatting.
#[derive(Debug)]
pub struct Short(pub f32);

impl std::fmt::Display for Short {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        let sign = if tenths < 0 { "-" } else { "" };
        let whole = tenths.abs() / 10;
        let rest = tenths.abs() % 10;
        if rest == 0 { write!(formatter, "{sign}{whole}") } else { write!(formatter, "{sign}{whole}.{rest}") }
    }
}

//! The pen that views draw with.

use crate::font::{SMALLEST, Typeface};
use crate::geometry::{Path, Point, Rect, at, rect};
use crate::palette::Role;
use crate::scene::{Scene, Viewport};
use crate::shape::{Action, Anchor, Fill, Form, Motion, Shape, Style, Subject, Weight};
use crate::words::{fitted, text_width};

/// A scene being drawn.
#[derive(Default)]
pub struct Sketch {
    pub shapes: Vec<Shape>,
    pub viewports: Vec<Viewport>,
}

/// The shapes just drawn, for saying more about them.
pub struct Drawn<'a>(&'a mut [Shape]);

/// How an entry of a legend is drawn.
#[derive(Clone, Copy)]
pub enum Key {
    Line(Role),
    Box(Style),
}

impl Sketch {
    fn add(&mut self, form: Form, style: impl Into<Style>) -> Drawn<'_> {
        self.group(|sketch| sketch.shapes.push(Shape::new(form, style.into())))
    }

    /// Draws several shapes that share a subject, an action or a motion.
    pub fn group(&mut self, draw: impl FnOnce(&mut Self)) -> Drawn<'_> {
        let first = self.shapes.len();
        draw(self);
        Drawn(&mut self.shapes[first..])
    }

    /// A box with slightly rounded corners.
    pub fn rect(&mut self, rect: Rect, style: impl Into<Style>) -> Drawn<'_> {
        self.add(Form::Box { rect, radius: 4f32.min(rect.width / 4.0).min(rect.height / 4.0) }, style)
    }

    /// A box with round ends; a circle if it is square.
    pub fn pill(&mut self, rect: Rect, style: impl Into<Style>) -> Drawn<'_> {
        self.add(Form::Box { rect, radius: rect.height.min(rect.width) / 2.0 }, style)
    }

    pub fn line(&mut self, path: Path, style: impl Into<Style>) -> Drawn<'_> {
        self.add(Form::Line { path, arrow: false }, style)
    }

    pub fn arrow(&mut self, path: Path, style: impl Into<Style>) -> Drawn<'_> {
        self.add(Form::Line { path, arrow: true }, style)
    }

    pub fn polygon(&mut self, corners: &[Point], style: impl Into<Style>) -> Drawn<'_> {
        self.add(Form::Polygon { path: Path::through(corners) }, style)
    }

    /// Words, centred on the point.
    pub fn text(&mut self, at: Point, text: impl ToString, size: f32, style: impl Into<Style>) -> Drawn<'_> {
        self.add(
            Form::Text { at, text: text.to_string(), size: size.max(SMALLEST), anchor: Anchor::Middle, mono: false },
            style,
        )
    }

    /// Bytes or numbers, monospaced and centred on the point.
    pub fn mono(&mut self, at: Point, text: impl ToString, size: f32, style: impl Into<Style>) -> Drawn<'_> {
        self.add(
            Form::Text { at, text: text.to_string(), size: size.max(SMALLEST), anchor: Anchor::Middle, mono: true },
            style,
        )
    }

    /// A box with monospaced text in it, which is shrunk a little and then cut to fit.
    pub fn cell(&mut self, rect: Rect, text: impl ToString, size: f32, style: impl Into<Style>) -> Drawn<'_> {
        let style = style.into();
        let text = text.to_string();
        let room = rect.width - 3.0;
        let size = size.min((room / text_width(&text, 1.0, true).max(0.1) - 0.01).max(size * 0.72)).max(SMALLEST);
        self.group(|sketch| {
            sketch.rect(rect, style);
            if !text.is_empty() {
                sketch.mono(rect.centre(), fitted(&text, room, size, true), size, style);
            }
        })
    }

    /// A dot that runs along `path` between these shares of the step's animation.
    pub fn token(&mut self, path: Path, role: Role, start: f32, end: f32) {
        self.pill(Rect::around(at(0.0, 0.0), 11.0, 11.0), role.solid()).moving(Motion::Travel { path, start, end });
    }

    /// Writes a title and a quieter remark along the top of `area`, and returns the room under them.
    pub fn heading(&mut self, area: Rect, title: &str, remark: &str) -> Rect {
        let (line, rest) = area.cut_top(18.0, 2.0);
        let title = fitted(title, line.width / 1.14, 12.5, false);
        let taken = Typeface::Bold.width(&title, 12.5) + 8.0;
        self.text(line.point(0.0, 0.5), title, 12.5, Role::Plain.outline().lit(true)).start();
        if !remark.is_empty() && line.width - taken > 40.0 {
            let shown = fitted(remark, line.width - taken, 11.5, false);
            self.text(line.point(0.0, 0.5) + at(taken, 0.0), shown, 11.5, Role::Muted).start().tip(remark);
        }
        rest
    }

    /// Writes a legend along the bottom of `area`, on as many lines as it needs, and returns the room above it.
    pub fn legend(&mut self, area: Rect, keys: &[(Key, &str)]) -> Rect {
        let mut x = 0.0;
        let mut line = 0.0;
        let mut places = Vec::new();
        for (_, label) in keys {
            let width = 28.0 + text_width(label, 11.0, false);
            if x > 0.0 && x + width > area.width {
                x = 0.0;
                line += 16.0;
            }
            places.push(at(x, line));
            x += width + 12.0;
        }
        let (above, strip) = area.cut_top(area.height - line - 18.0, 2.0);
        for (&(key, label), place) in keys.iter().zip(places) {
            let start = at(strip.x, strip.y + 8.0) + place;
            match key {
                Key::Line(role) => self.arrow(Path::through(&[start, start + at(22.0, 0.0)]), role),
                Key::Box(style) => self.rect(rect(start.x + 6.0, start.y - 5.5, 16.0, 11.0), style),
            };
            self.text(start + at(28.0, 0.0), label, 11.0, Role::Muted).start();
        }
        above
    }

    pub fn into_scene(self, width: f32, height: f32) -> Scene {
        Scene { width, height, shapes: self.shapes, viewports: self.viewports }
    }
}

impl Drawn<'_> {
    fn each(self, change: impl Fn(&mut Shape)) -> Self {
        self.0.iter_mut().for_each(change);
        self
    }

    fn anchored(self, to: Anchor) -> Self {
        self.each(|shape| {
            if let Form::Text { anchor, .. } = &mut shape.form {
                *anchor = to;
            }
        })
    }

    /// Text starts at its point.
    pub fn start(self) -> Self {
        self.anchored(Anchor::Start)
    }

    /// Text ends at its point.
    pub fn end(self) -> Self {
        self.anchored(Anchor::End)
    }

    /// Adds a subject. Pointing at a shape lights all of its subjects.
    pub fn about(self, subject: Subject) -> Self {
        let token = subject.token();
        self.each(|shape| {
            if !shape.subjects.is_empty() {
                shape.subjects.push(' ');
            }
            shape.subjects.push_str(&token);
        })
    }

    /// Text on a box lets the pointer through, so the tip goes on the first shape only.
    pub fn tip(self, tip: impl ToString) -> Self {
        if let Some(first) = self.0.first_mut() {
            first.tip = tip.to_string();
        }
        self
    }

    /// Makes the first shape a button, named by `tip`.
    pub fn on_click(self, action: Action, tip: impl ToString) -> Self {
        if let Some(first) = self.0.first_mut() {
            first.action = Some(action);
        }
        self.tip(tip)
    }

    /// Marks the shapes as a mere button, which exports leave out.
    pub fn only_on_screen(self) -> Self {
        self.each(|shape| shape.is_button = true)
    }

    pub fn moving(self, motion: Motion) -> Self {
        self.each(|shape| shape.motion = Some(motion.clone()))
    }
}

/// A patch of paper behind a label, so that lines do not run through it.
pub const BACKING: Style = Style { role: Role::Plain, fill: Fill::Paper, weight: Weight::Bare };

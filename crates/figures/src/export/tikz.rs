//! Pictures as TikZ, in a document of one page that is just their size.

use super::latex::escape;
use crate::Frame;
use crate::geometry::{Path, Point, Rect, Segment, Short, at, rect};
use crate::palette::{Colour, Theme};
use crate::scene::{Camera, Scene};
use crate::shape::{Anchor, Form, Shape, Weight};
use std::fmt::Write;

fn colour_name(colour: Colour) -> String {
    format!("ac{}", colour.name().replace('-', ""))
}

/// Shapes are moved and scaled here, since TeX's own arithmetic overflows on a large graph.
struct Pen<'a> {
    tex: &'a mut String,
    camera: Camera,
}

impl Pen<'_> {
    fn place(&self, point: Point) -> Point {
        point * self.camera.scale + self.camera.shift
    }

    fn point(&self, point: Point) -> String {
        let placed = self.place(point);
        let [x, y] = [placed.x, placed.y].map(|value| Short(value.clamp(-8000.0, 8000.0)));
        format!("({x},{y})")
    }

    fn length(&self, length: f32) -> String {
        format!("{}pt", Short(length * self.camera.scale))
    }

    fn path(&self, path: &Path) -> String {
        let segments = path.segments.iter().map(|segment| match *segment {
            Segment::Line(end) => format!(" -- {}", self.point(end)),
            Segment::Cubic(first, second, end) => {
                format!(" .. controls {} and {} .. {}", self.point(first), self.point(second), self.point(end))
            }
        });
        self.point(path.start) + &segments.collect::<String>()
    }

    fn shape(&mut self, shape: &Shape) {
        let paint = shape.paint();
        let mut options: Vec<String> = Vec::from_iter(paint.fill.map(|colour| format!("fill={}", colour_name(colour))));
        if let Some(stroke) = paint.stroke {
            options.push(format!("draw={}, line width={}", colour_name(stroke), self.length(paint.width)));
            options.extend(
                paint.dashes.map(|(on, off)| format!("dash pattern=on {} off {}", self.length(on), self.length(off))),
            );
            options.extend((paint.stroke_opacity < 1.0).then(|| format!("draw opacity={}", paint.stroke_opacity)));
        }
        let outline = match &shape.form {
            Form::Box { rect, radius } => {
                // Corners that meet exactly make TikZ draw a stray line.
                options.extend((*radius > 0.5).then(|| format!("rounded corners={}", self.length(radius - 0.1))));
                format!("{} rectangle {}", self.point(rect.point(0.0, 0.0)), self.point(rect.point(1.0, 1.0)))
            }
            Form::Line { path, .. } => self.path(path),
            Form::Polygon { path } => self.path(path) + " -- cycle",
            Form::Text { at: point, text, size, anchor, mono } => {
                let side = match anchor {
                    Anchor::Start => "base west",
                    Anchor::Middle => "base",
                    Anchor::End => "base east",
                };
                let face = match (mono, shape.style.weight) {
                    (true, _) => "\\ttfamily",
                    (false, Weight::Lit) => "\\sffamily\\bfseries",
                    (false, _) => "\\sffamily",
                };
                let ink = colour_name(paint.fill.unwrap_or(Colour::Paper));
                // One font is scaled, since a document of someone else's may have only a few sizes.
                let scale = size * self.camera.scale / 10.0;
                let place = self.point(*point + at(0.0, size * 0.33));
                let words = escape(text);
                let _ = writeln!(
                    self.tex,
                    "\\node[anchor={side}, text={ink}, scale={scale:.3}, font=\\fontsize{{10}}{{10}}{face}] at {place} {{{words}}};"
                );
                return;
            }
        };
        let _ = writeln!(self.tex, "\\path[{}] {outline};", options.join(", "));
        if let Some(head) = shape.arrowhead() {
            let ink = colour_name(Colour::Ink(shape.style.role));
            let head = self.path(&head);
            let _ = writeln!(self.tex, "\\fill[{ink}, opacity={}] {head} -- cycle;", paint.stroke_opacity);
        }
    }

    fn shapes(&mut self, shapes: &[Shape], within: Rect) {
        for shape in shapes.iter().filter(|shape| shape.is_printed()) {
            let [from, to] = [0.0, 1.0].map(|corner| self.place(shape.bounds().point(corner, corner)));
            if from.x <= within.right() && from.y <= within.bottom() && to.x >= within.x && to.y >= within.y {
                self.shape(shape);
            }
        }
    }
}

fn write_scene(tex: &mut String, scene: &Scene, corner: Point) {
    let whole = rect(corner.x, corner.y, scene.width, scene.height);
    Pen { tex, camera: Camera { scale: 1.0, shift: corner } }.shapes(&scene.shapes, whole);
    for viewport in &scene.viewports {
        let origin = corner + viewport.frame.point(0.0, 0.0);
        let window = Rect { x: origin.x, y: origin.y, ..viewport.frame };
        let [left, top, right, bottom] = [window.x, window.y, window.right(), window.bottom()].map(Short);
        let _ = writeln!(tex, "\\begin{{scope}}\n\\clip ({left},{top}) rectangle ({right},{bottom});");
        Pen { tex, camera: Camera { shift: origin + viewport.camera.shift, ..viewport.camera } }
            .shapes(&viewport.shapes, window);
        tex.push_str("\\end{scope}\n");
    }
}

/// The definitions of the colours that [`picture`] uses.
pub(super) fn colours(theme: Theme) -> String {
    let define = |colour: Colour| {
        let [red, green, blue] = colour.rgb(theme);
        format!("\\definecolor{{{}}}{{RGB}}{{{red},{green},{blue}}}%\n", colour_name(colour))
    };
    Colour::all().map(define).collect()
}

/// A step's tape and stage as a `tikzpicture` of at least their size, which starts with `definitions`.
pub(super) fn picture(frame: &Frame, (width, height): (f32, f32), definitions: &str) -> String {
    let mut tex =
        format!("\\begin{{tikzpicture}}[x=1pt, y=-1pt, inner sep=0, line cap=round, line join=round]\n{definitions}");
    let _ = writeln!(tex, "\\fill[acpaper, use as bounding box] (0,0) rectangle ({},{});", Short(width), Short(height));
    write_scene(&mut tex, &frame.tape, at((width - frame.tape.width) / 2.0, 0.0));
    write_scene(&mut tex, &frame.scene, at((width - frame.scene.width) / 2.0, frame.tape.height));
    tex + "\\end{tikzpicture}"
}

/// A step's tape and stage. The `tikzpicture` in it can be copied into any document that loads TikZ.
pub fn document(frame: &Frame, theme: Theme) -> String {
    let (width, height) = super::svg::size(frame);
    format!(
        "\\documentclass{{article}}\n\\usepackage{{tikz}}\n\
         \\paperwidth={0}pt \\paperheight={1}pt \\ifdefined\\pdfpagewidth\\pdfpagewidth={0}pt \\pdfpageheight={1}pt \\fi\n\
         \\hoffset=-1in \\voffset=-1in\n\
         \\begin{{document}}\n\\shipout\\hbox{{%\n{2}}}\n\\end{{document}}\n",
        Short(width),
        Short(height),
        picture(frame, (width, height), &colours(theme)),
    )
}

/// A step's tape and stage to `\input` into a document that loads TikZ. It is as wide as the line.
pub fn fragment(frame: &Frame, theme: Theme) -> String {
    format!(
        "% For \\input, after \\usepackage{{tikz}}. The picture is as wide as the line.\n\
         \\noindent\\resizebox{{\\linewidth}}{{!}}{{%\n{}}}%\n",
        picture(frame, super::svg::size(frame), &colours(theme))
    )
}

//! Shapes as SVG elements, for the page's widget and for files alike.

use crate::Frame;
use crate::font::{MONO_FAMILIES, SANS_FAMILIES, embedded_css};
use crate::geometry::Short;
use crate::palette::{Colour, Theme};
use crate::scene::{Camera, Scene};
use crate::shape::{Anchor, Form, Shape, Weight};
use std::fmt::Write;

/// One SVG element. Nothing in it is escaped yet.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Element<'a> {
    /// Its name, such as `rect`.
    pub tag: &'static str,
    /// Names and values, not yet escaped.
    pub attributes: Vec<(&'static str, String)>,
    /// What it holds, not yet escaped.
    pub text: &'a str,
}

/// A shape's element, then its arrowhead's if it has one. Without a theme, colours are the page's CSS variables.
pub fn elements(shape: &Shape, theme: Option<Theme>) -> impl Iterator<Item = Element<'_>> {
    let paint = shape.paint();
    let number = |value: f32| Short(value).to_string();
    let (tag, mut attributes, text) = match &shape.form {
        Form::Box { rect, radius } => {
            let sizes = [("x", rect.x), ("y", rect.y), ("width", rect.width), ("height", rect.height), ("rx", *radius)];
            ("rect", sizes.map(|(name, value)| (name, number(value))).to_vec(), "")
        }
        Form::Line { path, .. } => ("path", vec![("d", path.svg())], ""),
        Form::Polygon { path } => ("path", vec![("d", path.svg() + "Z")], ""),
        Form::Text { at, text, size, anchor, mono } => {
            // The baseline is placed here because not every SVG reader knows `dominant-baseline`.
            let mut attributes =
                vec![("x", number(at.x)), ("y", number(at.y + size * 0.35)), ("font-size", number(*size))];
            attributes.extend(match anchor {
                Anchor::Start => None,
                Anchor::Middle => Some(("text-anchor", "middle".into())),
                Anchor::End => Some(("text-anchor", "end".into())),
            });
            attributes.extend(mono.then(|| ("font-family", MONO_FAMILIES.into())));
            attributes.extend((shape.style.weight == Weight::Lit).then(|| ("font-weight", "700".into())));
            ("text", attributes, text.as_str())
        }
    };
    attributes.push(("fill", paint.fill.map_or("none".into(), |colour| colour.css(theme))));
    let faded = |name: &'static str| (paint.stroke_opacity < 1.0).then(|| (name, number(paint.stroke_opacity)));
    if let Some(stroke) = paint.stroke {
        attributes.extend([("stroke", stroke.css(theme)), ("stroke-width", number(paint.width))]);
        attributes
            .extend(paint.dashes.map(|(dash, gap)| ("stroke-dasharray", format!("{} {}", Short(dash), Short(gap)))));
        attributes.extend(faded("stroke-opacity"));
    }
    let head = shape.arrowhead().map(|head| {
        let mut attributes = vec![("d", head.svg() + "Z"), ("fill", Colour::Ink(shape.style.role).css(theme))];
        attributes.extend(faded("fill-opacity"));
        Element { tag: "path", attributes, text: "" }
    });
    [Element { tag, attributes, text }].into_iter().chain(head)
}

/// Text as it may stand in XML or HTML, in an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(
        |character: char| {
            character.is_control() && character != '\n' || character > '\u{fffd}' && character <= '\u{ffff}'
        },
        "\u{fffd}",
    )
}

pub(super) fn write_shape(svg: &mut String, shape: &Shape, theme: Theme) {
    for element in elements(shape, Some(theme)) {
        let attributes: String =
            element.attributes.iter().map(|(name, value)| format!(" {name}=\"{}\"", escape(value))).collect();
        let _ = match element.text {
            "" => writeln!(svg, "<{}{attributes}/>", element.tag),
            text => writeln!(svg, "<{0}{attributes}>{1}</{0}>", element.tag, escape(text)),
        };
    }
}

type Writer<'a> = &'a dyn Fn(&mut String, &Shape);

fn write_scene(svg: &mut String, scene: &Scene, (left, top): (f32, f32), write: Writer) {
    let _ = writeln!(svg, "<g transform=\"translate({} {})\">", Short(left), Short(top));
    scene.shapes.iter().for_each(|shape| write(svg, shape));
    for viewport in &scene.viewports {
        let frame = viewport.frame;
        let Camera { scale, shift } = viewport.camera;
        let [x, y, width, height] = [frame.x, frame.y, frame.width, frame.height].map(Short);
        let _ = writeln!(svg, "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\">");
        let _ = writeln!(svg, "<g transform=\"translate({} {}) scale({scale:.4})\">", Short(shift.x), Short(shift.y));
        viewport.shapes.iter().for_each(|shape| write(svg, shape));
        svg.push_str("</g></svg>\n");
    }
    svg.push_str("</g>\n");
}

/// The width and the height of a step's tape and stage together.
pub(super) fn size(frame: &Frame) -> (f32, f32) {
    (frame.scene.width.max(frame.tape.width), frame.tape.height + frame.scene.height)
}

pub(super) fn write_frame(svg: &mut String, frame: &Frame, write: Writer) {
    let width = size(frame).0;
    write_scene(svg, &frame.tape, ((width - frame.tape.width) / 2.0, 0.0), write);
    write_scene(svg, &frame.scene, ((width - frame.scene.width) / 2.0, frame.tape.height), write);
}

fn opening_with((width, height): (f32, f32), title: &str, theme: Theme, fonts: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" font-family=\"{SANS_FAMILIES}\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\" xml:space=\"preserve\" role=\"img\">\n\
         <title>{2}</title>\n{fonts}<rect width=\"100%\" height=\"100%\" fill=\"{3}\"/>\n",
        Short(width),
        Short(height),
        escape(title),
        Colour::Paper.css(Some(theme)),
    )
}

/// All of a file that comes before its shapes.
pub(super) fn opening(size: (f32, f32), title: &str, theme: Theme) -> String {
    opening_with(size, title, theme, &format!("<style>\n{}</style>\n", embedded_css()))
}

fn completed(mut svg: String, frame: &Frame, theme: Theme) -> String {
    write_frame(&mut svg, frame, &|svg, shape| {
        if shape.is_printed() {
            write_shape(svg, shape, theme);
        }
    });
    svg + "</svg>\n"
}

/// A step's tape and stage as one file, with its sentence as the title.
pub fn document(frame: &Frame, theme: Theme) -> String {
    completed(opening(size(frame), &frame.says, theme), frame, theme)
}

/// The same without its fonts, for a page that has [`embedded_css`] once for many pictures.
pub fn inline(frame: &Frame, theme: Theme) -> String {
    completed(opening_with(size(frame), &frame.says, theme, ""), frame, theme)
}

/// A picture that is no step of an engine, such as a chart, as one file.
pub fn picture(scene: &Scene, title: &str, theme: Theme) -> String {
    document(&Frame { scene: scene.clone(), says: title.into(), ..Frame::default() }, theme)
}

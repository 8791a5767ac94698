//! The things that pictures are made of.

use crate::font::Typeface;
use crate::geometry::{Path, Point, Rect, rect};
use crate::palette::{Colour, Role};
use acscope_engines::{KeywordId, StateId};
use serde::{Deserialize, Serialize};

/// How a closed shape is filled. Text that is `Solid` stands on a solid shape, and is drawn in the paper's colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fill {
    /// The background's colour, which hides what lies behind.
    #[default]
    Paper,
    /// Not filled.
    Clear,
    /// A pale tint of the role's colour.
    Wash,
    /// The role's colour.
    Solid,
}

/// How strongly a shape is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Weight {
    /// No outline.
    Bare,
    /// In the background. Text is not faded, but drawn in the muted ink, so that it can still be read.
    Faint,
    /// Neither faded nor stressed.
    #[default]
    Normal,
    /// Taking part in this step: a thick line, or bold text.
    Lit,
}

/// A shape's meaning and emphasis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Style {
    /// What it stands for, which gives its colour.
    pub role: Role,
    /// How it is filled.
    pub fill: Fill,
    /// How strongly it is drawn.
    pub weight: Weight,
}

impl From<Role> for Style {
    fn from(role: Role) -> Self {
        Self { role, ..Self::default() }
    }
}

impl Role {
    /// An outline on paper.
    pub fn outline(self) -> Style {
        self.into()
    }

    /// An outline with a tint.
    pub fn wash(self) -> Style {
        Style { fill: Fill::Wash, ..self.into() }
    }

    /// Filled with the ink.
    pub fn solid(self) -> Style {
        Style { fill: Fill::Solid, ..self.into() }
    }
}

impl Style {
    /// The same with another weight.
    pub fn weighing(self, weight: Weight) -> Self {
        Self { weight, ..self }
    }

    /// Lit if `lit`, and otherwise unchanged.
    pub fn lit(self, lit: bool) -> Self {
        if lit { self.weighing(Weight::Lit) } else { self }
    }

    /// In the background.
    pub fn faint(self) -> Self {
        self.weighing(Weight::Faint)
    }

    /// Without an outline.
    pub fn bare(self) -> Self {
        self.weighing(Weight::Bare)
    }

    /// Not filled at all.
    pub fn clear(self) -> Self {
        Self { fill: Fill::Clear, ..self }
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Anchor {
    /// Its left end.
    Start,
    /// Its centre.
    Middle,
    /// Its right end.
    End,
}

/// A shape's geometry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Form {
    /// With a radius of half its height, a circle or a pill.
    Box {
        /// Its bounds.
        rect: Rect,
        /// The radius of its corners.
        radius: f32,
    },
    /// An open line.
    Line {
        /// Where it runs.
        path: Path,
        /// Whether it ends in an arrowhead.
        arrow: bool,
    },
    /// A closed outline.
    Polygon {
        /// Where it runs.
        path: Path,
    },
    /// One line, centred on `at.y`.
    Text {
        /// The point that it is anchored at.
        at: Point,
        /// Its characters.
        text: String,
        /// The font's size in pixels.
        size: f32,
        /// Which part of it stands at the point.
        anchor: Anchor,
        /// Whether all characters are equally wide.
        mono: bool,
    },
}

/// What a shape stands for. Pointing at it lights everything else about the same subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// A keyword, wherever it is shown.
    Keyword(KeywordId),
    /// A state of the graph with this scope.
    State(&'a str, StateId),
    /// A line of the ledger, by its name.
    Table(&'a str),
    /// The value of a byte.
    Byte(u8),
    /// An offset in the text.
    Offset(usize),
}

impl Subject<'_> {
    /// A word of letters, digits and `-` that stands for it.
    pub fn token(self) -> String {
        let word = |name: &str| name.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        match self {
            Self::Keyword(keyword) => format!("k{keyword}"),
            Self::State(scope, state) => format!("s{}-{state}", word(scope)),
            Self::Table(name) => format!("t-{}", word(name)),
            Self::Byte(byte) => format!("b{byte}"),
            Self::Offset(offset) => format!("o{offset}"),
        }
    }
}

/// What a click on a shape does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Action {
    /// Sets an entry of the [`crate::DisplayOptions`]; an empty value removes it.
    Look {
        /// The entry.
        name: String,
        /// Its new value.
        value: String,
    },
    /// Changes a setting, which rebuilds the engine.
    Set {
        /// The setting.
        name: String,
        /// Its new value.
        value: String,
    },
    /// Dragging sets a fraction: 0 at `from`, 1 at `to`, in the scene's coordinates.
    Drag {
        /// The setting.
        name: String,
        /// The place that stands for 0.
        from: Point,
        /// The place that stands for 1.
        to: Point,
    },
    /// Goes to a step.
    Step(u64),
    /// Goes to the first step that has read this many bytes.
    Position(usize),
    /// Sets several parameters, written as in a link: `design=p-ac&k=5`.
    Apply(String),
}

impl Action {
    /// An [`Action::Look`].
    pub fn set_display(name: &str, value: impl ToString) -> Self {
        Self::Look { name: name.into(), value: value.to_string() }
    }
}

/// How a shape moves when its step is shown. Times are shares of the step's animation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Motion {
    /// Slides to its place from this displacement.
    Slide(Point),
    /// Fades in at this time.
    Appear(f32),
    /// A token drawn around the origin, which runs along the path and is not part of the still picture.
    Travel {
        /// Where it runs.
        path: Path,
        /// The time at which it leaves.
        start: f32,
        /// The time at which it arrives.
        end: f32,
    },
}

/// One thing in a picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shape {
    /// Its geometry.
    pub form: Form,
    /// Its meaning and emphasis.
    pub style: Style,
    /// [`Subject::token`]s, with spaces between.
    pub subjects: String,
    /// Shown on pointing, and the name of its action for a screen reader.
    pub tip: String,
    /// What a click does.
    pub action: Option<Action>,
    /// How it moves when the step is played.
    pub motion: Option<Motion>,
    /// It is part of a button, which means nothing in a file.
    #[serde(default)]
    pub is_button: bool,
}

/// How a shape is drawn, whatever it is drawn with.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paint {
    /// The colour inside it.
    pub fill: Option<Colour>,
    /// The colour of its outline.
    pub stroke: Option<Colour>,
    /// The outline's width in pixels.
    pub width: f32,
    /// The lengths of a dash and a gap.
    pub dashes: Option<(f32, f32)>,
    /// The outline's opacity, from 0 to 1.
    pub stroke_opacity: f32,
}

impl Shape {
    pub(crate) fn new(form: Form, style: Style) -> Self {
        Self { form, style, subjects: String::new(), tip: String::new(), action: None, motion: None, is_button: false }
    }

    /// The colours and lines that its style comes to.
    pub fn paint(&self) -> Paint {
        let Style { role, fill, weight } = self.style;
        let ink = Colour::Ink(role);
        let line = matches!(self.form, Form::Line { .. });
        let text = matches!(self.form, Form::Text { .. });
        let width = match weight {
            Weight::Lit if line => 3.0,
            Weight::Lit => 2.4,
            Weight::Normal if line => 1.5,
            Weight::Normal => 1.2,
            Weight::Faint | Weight::Bare => 1.0,
        };
        Paint {
            fill: match fill {
                Fill::Solid if text => Some(Colour::Paper),
                _ if text && weight == Weight::Faint => Some(Colour::Ink(Role::Muted)),
                _ if text => Some(ink),
                _ if line => None,
                Fill::Paper => Some(Colour::Paper),
                Fill::Clear => None,
                Fill::Wash => Some(Colour::Wash(role)),
                Fill::Solid => Some(ink),
            },
            stroke: (line || !text && weight != Weight::Bare).then_some(ink),
            width,
            dashes: match role {
                Role::Failure if line => Some((3.0 + 1.5 * width, 2.0 + 1.5 * width)),
                Role::Output => Some((0.1, 2.0 + 1.6 * width)),
                Role::Cam if !line && fill != Fill::Solid => Some((5.0, 2.0 + width)),
                _ => None,
            },
            stroke_opacity: if weight == Weight::Faint { 0.42 } else { 1.0 },
        }
    }

    /// The triangle at the end of an arrow.
    pub fn arrowhead(&self) -> Option<Path> {
        let Form::Line { path, arrow: true } = &self.form else { return None };
        let (end, direction) = path.arrival();
        let size = 4.0 + 2.0 * self.paint().width;
        let tip = end + direction * (0.5 * self.paint().width);
        let base = tip - direction * size;
        let side = direction.normal() * (size * 0.45);
        Some(Path::through(&[tip, base + side, base - side]))
    }

    /// Whether it is seen only while it moves.
    pub fn is_token(&self) -> bool {
        matches!(self.motion, Some(Motion::Travel { .. }))
    }

    /// Whether it is part of a still picture in a file.
    pub fn is_printed(&self) -> bool {
        !self.is_token() && !self.is_button
    }

    /// The room that it takes.
    pub fn bounds(&self) -> Rect {
        match &self.form {
            Form::Box { rect, .. } => *rect,
            Form::Line { path, .. } | Form::Polygon { path } => {
                let samples = 6 * path.segments.len().max(1);
                let dots = (0..=samples).map(|index| Rect::around(path.point(index as f32 / samples as f32), 2.0, 2.0));
                dots.reduce(Rect::union).unwrap_or_default()
            }
            Form::Text { at, text, size, anchor, mono } => {
                let typeface = match (mono, self.style.weight) {
                    (true, _) => Typeface::Mono,
                    (false, Weight::Lit) => Typeface::Bold,
                    (false, _) => Typeface::Sans,
                };
                let width = typeface.width(text, *size);
                rect(at.x - width * f32::from(*anchor as u8) / 2.0, at.y - size * 0.55, width, size * 1.1)
            }
        }
    }
}

//! The nodes of one shape.

use acscope_figures::export::svg::{self, elements};
use acscope_figures::geometry::{Rect, Short};
use acscope_figures::shape::{Action, Form, Motion, Shape};
use gloo::utils::document;
use wasm_bindgen::intern;
use web_sys::{Element, Node};

/// The other attributes go into `style`. Left as attributes, they would be parsed again whenever the shape moves.
const GEOMETRY: [&str; 6] = ["x", "y", "width", "height", "rx", "d"];

/// Two sets of keyframes take turns, since a change of name is what restarts an animation.
fn animation(motion: &Motion, step: u64) -> String {
    let run = |name: &str, start: f32, end: f32, easing: &str| {
        format!(
            "animation:{name}-{} calc(var(--step-time)*{}) {easing} calc(var(--step-time)*{start})",
            step % 2,
            (end - start).max(0.05)
        )
    };
    match motion {
        Motion::Slide(from) => {
            format!(
                "--from:{}px {}px;{} backwards",
                Short(from.x),
                Short(from.y),
                run("slide", 0.0, 0.8, "ease-in-out")
            )
        }
        Motion::Appear(time) => run("appear", *time, time + 0.2, "ease-out") + " backwards",
        Motion::Travel { path, start, end } => {
            format!("offset-path:path('{}');{}", path.svg(), run("travel", *start, *end, "ease-in-out"))
        }
        _ => String::new(),
    }
}

/// Whether the pointer goes through a shape: plain text that is about nothing, or that labels the shape before it.
/// A sibling selector could say so too, but each new node would then restyle all text.
pub fn is_passive(shape: &Shape, before: Option<&Shape>) -> bool {
    let is_label = before.is_some_and(|before| before.action.is_some() || matches!(before.form, Form::Box { .. }));
    let is_plain_text = matches!(shape.form, Form::Text { .. }) && shape.tip.is_empty() && shape.action.is_none();
    is_plain_text && (is_label || shape.subjects.is_empty())
}

fn create(tag: &str) -> Element {
    let element = document().create_element_ns(Some(intern("http://www.w3.org/2000/svg")), intern(tag));
    element.expect("it is the name of an element")
}

fn attributes(
    element: svg::Element,
    shape: &Shape,
    animated_step: Option<u64>,
    is_passive: bool,
) -> Vec<(&'static str, String)> {
    let mut attributes = element.attributes;
    let mut style = String::with_capacity(128);
    attributes.retain(|(name, value)| {
        let is_geometry = GEOMETRY.contains(name);
        if !is_geometry {
            style.extend([*name, ":", value.as_str(), if *name == "font-size" { "px;" } else { ";" }]);
        }
        is_geometry
    });
    style.extend(shape.motion.as_ref().zip(animated_step).map(|(motion, step)| animation(motion, step)));
    attributes.push(("style", style));
    if !shape.subjects.is_empty() {
        attributes.push(("data-about", shape.subjects.clone()));
    }
    if shape.is_token() {
        attributes.push(("class", "token".into()));
    } else if is_passive {
        attributes.push(("class", "passive".into()));
    }
    attributes
}

/// An element, and what has been written to it.
struct Written {
    element: Element,
    attributes: Vec<(&'static str, String)>,
    text: Words,
    tip: Words,
}

/// Some words, with the node that was made when there first were any.
#[derive(Default)]
struct Words {
    written: String,
    node: Option<Node>,
}

impl Words {
    /// Rewriting a node's words costs far less than replacing it.
    fn set(&mut self, words: &str, parent: impl FnOnce() -> Element) {
        if words != self.written {
            self.node
                .get_or_insert_with(|| {
                    parent().append_child(&document().create_text_node("")).expect("an element takes text")
                })
                .set_node_value(Some(words));
            words.clone_into(&mut self.written);
        }
    }
}

impl Written {
    fn new(tag: &str) -> Self {
        Self { element: create(tag), attributes: Vec::new(), text: Words::default(), tip: Words::default() }
    }

    fn set_attributes(&mut self, attributes: Vec<(&'static str, String)>) {
        for (name, value) in attributes.iter().filter(|attribute| !self.attributes.contains(attribute)) {
            let _ = self.element.set_attribute(intern(name), value);
        }
        for (name, _) in self.attributes.iter().filter(|old| attributes.iter().all(|new| new.0 != old.0)) {
            let _ = self.element.remove_attribute(name);
        }
        self.attributes = attributes;
    }

    fn set_words(&mut self, text: &str, tip: &str) {
        self.text.set(text, || self.element.clone());
        self.tip.set(tip, || {
            let title = create("title");
            let _ = self.element.append_child(&title);
            title
        });
        if tip.is_empty() {
            self.tip.node.take().and_then(|node| node.parent_element()).inspect(|title| title.remove());
        }
    }
}

pub struct ShapeNodes {
    /// The shape's element, then its arrowhead's if it has one.
    parts: Vec<Written>,
    /// The button or handle around the first part.
    control: Option<Element>,
    /// The bounds of what they show.
    pub bounds: Rect,
    /// They show another shape than they should.
    pub is_stale: bool,
    /// See [`is_passive`].
    pub is_passive: bool,
}

impl ShapeNodes {
    /// They are empty until [`Self::show`].
    pub fn new(shape: &Shape, is_focusable: bool) -> Self {
        let control = shape.action.as_ref().map(|action| {
            let control = create("g");
            let attributes: &[_] = match action {
                Action::Drag { .. } => &[("class", "handle")],
                _ if is_focusable => &[("role", "button"), ("tabindex", "0")],
                _ => &[("role", "button")],
            };
            attributes.iter().for_each(|(name, value)| drop(control.set_attribute(name, value)));
            control
        });
        Self { parts: Vec::new(), control, bounds: Rect::default(), is_stale: true, is_passive: false }
    }

    /// `shape` must be of the kind that they were made for.
    pub fn show(&mut self, shape: &Shape, animated_step: Option<u64>) {
        self.bounds = shape.bounds();
        self.is_stale = false;
        let is_relabelled = self.parts.first().is_none_or(|part| part.tip.written != shape.tip);
        let is_button = is_relabelled && !matches!(shape.action, Some(Action::Drag { .. }));
        if let Some(button) = self.control.as_ref().filter(|_| is_button) {
            let _ = button.set_attribute("aria-label", &shape.tip);
        }
        for (index, element) in elements(shape, None).enumerate() {
            if index == self.parts.len() {
                self.parts.push(Written::new(element.tag));
                if let Some(control) = self.control.as_ref().filter(|_| index == 0) {
                    let _ = control.append_child(&self.parts[0].element);
                }
            }
            self.parts[index].set_words(element.text, &shape.tip);
            self.parts[index].set_attributes(attributes(element, shape, animated_step, self.is_passive));
        }
    }

    fn outermost(&self) -> impl Iterator<Item = &Element> {
        self.control.iter().chain(self.parts.iter().skip(self.control.iter().len()).map(|part| &part.element))
    }

    /// Puts them after `previous`, or else first in the group.
    pub fn insert(&self, group: &Element, previous: Option<&Self>) {
        let mut previous = previous.and_then(|nodes| nodes.outermost().last());
        for element in self.outermost() {
            let next = previous.map_or_else(|| group.first_child(), |previous| previous.next_sibling());
            let _ = group.insert_before(element, next.as_ref());
            previous = Some(element);
        }
    }

    pub fn remove(&self) {
        self.outermost().for_each(Element::remove);
    }

    pub fn has_control_around(&self, target: &Node) -> bool {
        self.control.as_ref().is_some_and(|control| control.contains(Some(target)))
    }
}

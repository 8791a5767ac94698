//! Shapes as SVG nodes, with their motion, tips and actions.

use acscope_figures::export::svg::{Element, elements};
use acscope_figures::geometry::Short;
use acscope_figures::shape::{Action, Form, Motion, Shape};
use std::collections::HashMap;
use yew::prelude::*;
use yew::virtual_dom::{Key, VTag};

/// What all shapes of a picture share.
#[derive(Clone, PartialEq)]
pub struct DrawContext {
    /// The step whose motion is played, if any is.
    pub animated_step: Option<u64>,
    pub onaction: Callback<Action>,
    /// Shapes with actions can be reached with Tab.
    pub focusable: bool,
}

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
                "--from:{}px,{}px;{} backwards",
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

fn node(element: Element, shape: &Shape, context: &DrawContext) -> VTag {
    let mut tag = VTag::new(element.tag);
    for (name, value) in element.attributes {
        tag.add_attribute(name, value);
    }
    if !element.text.is_empty() {
        tag.add_child(element.text.into());
    }
    if !shape.subjects.is_empty() {
        tag.add_attribute("data-about", shape.subjects.clone());
    }
    if let (Some(motion), Some(step)) = (&shape.motion, context.animated_step) {
        tag.add_attribute("style", animation(motion, step));
    }
    if shape.is_token() {
        tag.add_attribute("class", "token");
    } else if matches!(shape.form, Form::Text { .. }) && shape.tip.is_empty() && shape.action.is_none() {
        tag.add_attribute("class", "passive");
    }
    if !shape.tip.is_empty() {
        let mut title = VTag::new("title");
        title.add_child(shape.tip.as_str().into());
        tag.add_child(title.into());
    }
    tag
}

fn button(action: &Action, shape: &Shape, context: &DrawContext, key: Key, content: Html) -> Html {
    let label = shape.tip.clone();
    let tabindex = context.focusable.then_some("0");
    let act = {
        let onaction = context.onaction.clone();
        let action = action.clone();
        move || onaction.emit(action.clone())
    };
    if matches!(action, Action::Drag { .. }) {
        return html! { <g {key} class="handle" onpointerdown={move |_| act()}>{content}</g> };
    }
    let press = act.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            event.prevent_default();
            press();
        }
    };
    html! { <g {key} role="button" {tabindex} aria-label={label} onclick={move |_| act()} {onkeydown}>{content}</g> }
}

/// A node is keyed by what it shows, so that one more shape does not rewrite all that follow it.
pub fn draw(shapes: &[Shape], context: &DrawContext) -> Html {
    let mut nodes = Vec::new();
    let mut alike = HashMap::new();
    for shape in shapes.iter().filter(|shape| context.animated_step.is_some() || !shape.is_token()) {
        for (index, element) in elements(shape, None).enumerate() {
            let action = shape.action.as_ref().filter(|_| index == 0);
            let kind = if action.is_some() { "button" } else { element.tag };
            let ordinal = alike.entry((kind, shape.subjects.as_str())).and_modify(|count| *count += 1).or_insert(0_u32);
            let key = Key::from(format!("{kind} {ordinal} {}", shape.subjects));
            let mut tag = node(element, shape, context);
            nodes.push(match action {
                Some(action) => button(action, shape, context, key, tag.into()),
                None => {
                    tag.key = Some(key);
                    tag.into()
                }
            });
        }
    }
    nodes.into_iter().collect()
}

//! Shapes as SVG nodes, with their motion, tips and actions.
//!
//! A picture has hundreds of shapes, and a step or a key changes few. So the nodes are kept here and not in yew's
//! virtual tree, and a shape that is as it was costs one comparison.

mod node;
mod pairing;

use acscope_figures::Frame;
use acscope_figures::geometry::Rect;
use acscope_figures::shape::{Action, Shape};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use node::ShapeNodes;
use pairing::Likeness;
use std::rc::Rc;
use web_sys::{Element, Node};
use yew::prelude::*;

const PAUSE_MS: u32 = 400;

/// One of a frame's lists of shapes.
#[derive(Clone)]
pub struct Layer {
    pub frame: Rc<Frame>,
    /// It is of the tape, whose shapes cannot be reached with Tab.
    pub tape: bool,
    pub viewport: Option<usize>,
    /// The step whose motion is played, if any is.
    pub animated_step: Option<u64>,
    /// If given, changes outside it wait for a pause in the typing.
    pub sight: Option<Rect>,
}

impl PartialEq for Layer {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.frame, &other.frame)
            && (self.tape, self.viewport, self.animated_step) == (other.tape, other.viewport, other.animated_step)
    }
}

impl Layer {
    fn shapes(&self) -> Vec<&Shape> {
        let scene = if self.tape { &self.frame.tape } else { &self.frame.scene };
        let shapes = self.viewport.map_or(&scene.shapes, |index| &scene.viewports[index].shapes);
        shapes.iter().filter(|shape| self.animated_step.is_some() || !shape.is_token()).collect()
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub layer: Layer,
    pub onaction: Callback<Action>,
}

pub enum Message {
    Used(Event),
    Paused,
}

#[derive(Default)]
pub struct Shapes {
    group: NodeRef,
    drawn: Option<Layer>,
    /// Those of each drawn shape.
    nodes: Vec<ShapeNodes>,
    pause: Option<Timeout>,
}

impl Shapes {
    fn draw(&mut self, group: &Element, layer: &Layer) {
        let before = self.drawn.replace(layer.clone());
        let has_stepped = before.as_ref().is_some_and(|before| before.animated_step != layer.animated_step);
        let old = before.as_ref().map(Layer::shapes).unwrap_or_default();
        let new = layer.shapes();
        let mut spare: Vec<_> = self.nodes.drain(..).map(Some).collect();
        // The focus is to stay with its subject, and moving a cell of the tape is less work than rewriting it.
        let follows_subjects = layer.tape || group.contains(document().active_element().as_deref());
        let likenesses = &[Likeness::Place, Likeness::Subjects][usize::from(follows_subjects)..];
        for (&shape, partner) in new.iter().zip(pairing::partners(&old, &new, likenesses)) {
            let kept = partner.and_then(|(index, _)| spare[index].take());
            let mut nodes = kept.unwrap_or_else(|| ShapeNodes::new(shape, !layer.tape));
            nodes.is_stale |= partner.is_none_or(|(_, is_equal)| !is_equal) || has_stepped && shape.motion.is_some();
            let is_passive = node::is_passive(shape, new[..self.nodes.len()].last().copied());
            nodes.is_stale |= std::mem::replace(&mut nodes.is_passive, is_passive) != is_passive;
            let is_out_of = |sight: Rect| !nodes.bounds.meets(sight) && !shape.bounds().meets(sight);
            if nodes.is_stale && !(partner.is_some() && layer.sight.is_some_and(is_out_of)) {
                nodes.show(shape, layer.animated_step);
            }
            if partner.is_none() {
                nodes.insert(group, self.nodes.last());
            }
            self.nodes.push(nodes);
        }
        spare.iter().flatten().for_each(ShapeNodes::remove);
    }

    fn catch_up(&mut self) {
        let Some(layer) = &self.drawn else { return };
        for (nodes, shape) in self.nodes.iter_mut().zip(layer.shapes()).filter(|(nodes, _)| nodes.is_stale) {
            nodes.show(shape, layer.animated_step);
        }
    }

    fn action_at(&self, event: &Event) -> Option<&Action> {
        let target: Node = event.target_dyn_into()?;
        let index = self.nodes.iter().position(|nodes| nodes.has_control_around(&target))?;
        self.drawn.as_ref()?.shapes()[index].action.as_ref()
    }
}

impl Component for Shapes {
    type Message = Message;
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self::default()
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let Message::Used(event) = message else {
            self.catch_up();
            return false;
        };
        let starts_drag = event.type_() == "pointerdown";
        if let Some(action) = self.action_at(&event).filter(|one| matches!(one, Action::Drag { .. }) == starts_drag) {
            context.props().onaction.emit(action.clone());
        }
        false
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        // Only buttons have the focus here.
        let onkeydown = link.batch_callback(|event: KeyboardEvent| {
            matches!(event.key().as_str(), "Enter" | " ").then(|| {
                event.prevent_default();
                Message::Used(event.into())
            })
        });
        html! {
            <g ref={&self.group} {onkeydown} onclick={link.callback(|event: MouseEvent| Message::Used(event.into()))}
                onpointerdown={link.callback(|event: PointerEvent| Message::Used(event.into()))} />
        }
    }

    fn rendered(&mut self, context: &Context<Self>, _: bool) {
        let layer = &context.props().layer;
        if let Some(group) = self.group.cast().filter(|_| self.drawn.as_ref() != Some(layer)) {
            self.draw(&group, layer);
            let link = context.link().clone();
            let is_behind = self.nodes.iter().any(|nodes| nodes.is_stale);
            self.pause = is_behind.then(|| Timeout::new(PAUSE_MS, move || link.send_message(Message::Paused)));
        }
    }
}

//! The one widget that draws pictures.

use super::shapes::{Layer, Shapes};
use super::viewport::Viewport;
use acscope_figures::Frame;
use acscope_figures::geometry::{Point, Rect, Short, at, rect};
use acscope_figures::scene::{self, Camera};
use acscope_figures::shape::Action;
use gloo::events::EventListener;
use gloo::utils::window;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, SvgGraphicsElement};
use yew::prelude::*;

/// The pointer's place in the coordinates of an SVG element.
pub fn local_point(element: &Element, event: &MouseEvent) -> Point {
    let matrix = element.unchecked_ref::<SvgGraphicsElement>().get_screen_ctm();
    let x = event.client_x() as f32;
    let y = event.client_y() as f32;
    matrix.map_or(at(x, y), |matrix| at((x - matrix.e()) / matrix.a(), (y - matrix.f()) / matrix.d()))
}

/// Listeners that follow the pointer until it is let go. They then take themselves out of `holder`.
pub fn follow_pointer(
    holder: Rc<RefCell<Vec<EventListener>>>,
    moved: impl Fn(&MouseEvent) + 'static,
) -> Vec<EventListener> {
    let ends = ["pointerup", "pointercancel"].map(|kind| {
        let holder = holder.clone();
        EventListener::new(&window(), kind, move |_| drop(holder.take()))
    });
    ends.into_iter()
        .chain([EventListener::new(&window(), "pointermove", move |event| moved(event.unchecked_ref()))])
        .collect()
}

/// What a window shows of its graph, with a margin for thick lines and the bends of curves.
fn sight(viewport: &scene::Viewport) -> Rect {
    let Camera { scale, shift } = viewport.camera;
    rect(-shift.x / scale, -shift.y / scale, viewport.frame.width / scale, viewport.frame.height / scale)
        .inset(-12.0, -12.0)
}

#[derive(Properties)]
pub struct Props {
    pub frame: Rc<Frame>,
    /// Draw the frame's tape, not its stage.
    #[prop_or_default]
    pub tape: bool,
    pub label: AttrValue,
    /// The step whose motion is played, if any is.
    pub animated_step: Option<u64>,
    /// When it changes the picture is of something else, and the user's panning and zooming are undone.
    #[prop_or_default]
    pub subject: u32,
    /// A drag arrives as [`Action::Set`].
    pub onaction: Callback<Action>,
}

impl PartialEq for Props {
    /// A picture is drawn again only for a new frame.
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.frame, &other.frame)
            && (self.tape, self.animated_step, &self.label) == (other.tape, other.animated_step, &other.label)
    }
}

#[component]
pub fn Picture(props: &Props) -> Html {
    let node = use_node_ref();
    let drag = use_mut_ref(Vec::new);
    let outer = props.onaction.clone();
    let svg = node.clone();
    let onaction = Callback::from(move |action| {
        let (Action::Drag { name, from, to }, Some(svg)) = (&action, svg.cast::<Element>()) else {
            return outer.emit(action);
        };
        let outer = outer.clone();
        let name = name.clone();
        let span = *to - *from;
        let from = *from;
        *drag.borrow_mut() = follow_pointer(drag.clone(), move |event| {
            let moved = local_point(&svg, event) - from;
            let share = ((moved.x * span.x + moved.y * span.y) / span.length().powi(2)).clamp(0.0, 1.0);
            outer.emit(Action::Set { name: name.clone(), value: format!("{share:.2}") });
        });
    });
    let scene = if props.tape { &props.frame.tape } else { &props.frame.scene };
    // From step to step the camera glides. After an edit it jumps, so only what it then shows is urgent.
    let is_edited = use_mut_ref(|| props.subject).replace(props.subject) != props.subject;
    let shapes = |viewport: Option<usize>| {
        let sight = viewport.filter(|_| is_edited).map(|index| sight(&scene.viewports[index]));
        let layer =
            Layer { frame: props.frame.clone(), tape: props.tape, viewport, animated_step: props.animated_step, sight };
        html! { <Shapes {layer} onaction={&onaction} /> }
    };
    // Its text is as small as can be read, so where it has no room it is scrolled and not shrunk.
    let style =
        (!props.tape).then(|| format!("min-width:{}px;min-height:{}px", scene.width.floor(), scene.height.floor()));
    html! {
        <svg ref={node} class="picture" {style} role="group" aria-label={&props.label}
            viewBox={format!("0 0 {} {}", Short(scene.width), Short(scene.height))}>
            {shapes(None)}
            <>
                for (index, viewport) in scene.viewports.iter().enumerate() {
                    <Viewport frame={viewport.frame} bounds={viewport.bounds} camera={viewport.camera} subject={props.subject}
                        glides={!is_edited}>
                        {shapes(Some(index))}
                    </Viewport>
                }
            </>
        </svg>
    }
}

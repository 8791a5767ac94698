//! A window onto a graph, which pans, zooms and fits.

use super::icon;
use super::scene::{follow_pointer, local_point};
use acscope_figures::geometry::{Point, Rect, Short, at};
use acscope_figures::scene::Camera;
use web_sys::Element;
use yew::prelude::*;

const ZOOM_STEP: f32 = 1.3;
const BUTTON: f32 = 24.0;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub frame: Rect,
    pub bounds: Rect,
    /// Where the view would have it. The user's own moves come on top, so that it goes on following the action.
    pub camera: Camera,
    /// The user's moves are undone when it changes.
    pub subject: u32,
    /// The camera moves smoothly to its new place, which draws all again in each frame.
    pub glides: bool,
    pub children: Html,
}

const STILL: Camera = Camera { scale: 1.0, shift: at(0.0, 0.0) };

fn zoomed(own: Camera, factor: f32, around: Point) -> Camera {
    let factor = (own.scale * factor).clamp(0.05, 12.0) / own.scale;
    Camera { scale: own.scale * factor, shift: around + (own.shift - around) * factor }
}

#[component]
pub fn Viewport(Props { frame, bounds, camera, subject, glides, children }: &Props) -> Html {
    let node = use_node_ref();
    let own = use_state_eq(|| STILL);
    let drag = use_mut_ref(Vec::new);
    let reset = own.setter();
    use_effect_with(*subject, move |_| reset.set(STILL));
    let onpointerdown = {
        let node = node.clone();
        let own = own.clone();
        move |event: PointerEvent| {
            let Some(element) = node.cast::<Element>().filter(|_| event.button() == 0) else { return };
            // A finger scrolls the page, until a zoom button has shown that the graph is meant.
            if event.pointer_type() == "touch" && *own == STILL {
                return;
            }
            let from = local_point(&element, &event);
            let start = *own;
            let own = own.setter();
            *drag.borrow_mut() = follow_pointer(drag.clone(), move |event| {
                let moved = local_point(&element, event) - from;
                if moved.length() > 3.0 {
                    own.set(Camera { shift: start.shift + moved, ..start });
                }
            });
        }
    };
    let onwheel = {
        let node = node.clone();
        let own = own.clone();
        move |event: WheelEvent| {
            let Some(element) = node.cast::<Element>() else { return };
            event.prevent_default();
            own.set(zoomed(
                *own,
                (-event.delta_y().clamp(-100.0, 100.0) as f32 / 400.0).exp(),
                local_point(&element, &event),
            ));
        }
    };
    let middle = at(frame.width, frame.height) * 0.5;
    let whole = Camera::fitting(*bounds, *frame, camera.scale);
    let scale = whole.scale / camera.scale;
    let fit = if *own == STILL { Camera { scale, shift: whole.shift - camera.shift * scale } } else { STILL };
    let moves = [
        (icon::ZOOM_OUT, "Zoom out", zoomed(*own, 1.0 / ZOOM_STEP, middle)),
        (icon::ZOOM_IN, "Zoom in", zoomed(*own, ZOOM_STEP, middle)),
        (icon::PRESENT, if *own == STILL { "Fit the whole graph" } else { "Follow the action again" }, fit),
    ];
    let buttons = moves.into_iter().zip([3.0, 2.0, 1.0]).map(|((path, label, to), place)| {
        let click = own.setter();
        let press = own.setter();
        let onkeydown = move |event: KeyboardEvent| {
            if matches!(event.key().as_str(), "Enter" | " ") {
                press.set(to);
            }
        };
        html! {
            <g role="button" tabindex="0" aria-label={label} onclick={move |_| click.set(to)} {onkeydown}
                transform={format!("translate({} 1)", Short(frame.width - place * (BUTTON + 2.0)))}>
                <rect width="24" height="24" rx="5" />
                <path d={path} transform="translate(4 4)" />
            </g>
        }
    });
    let shift = own.shift + camera.shift * own.scale;
    let scale = own.scale * camera.scale;
    let [x, y, width, height] = [frame.x, frame.y, frame.width, frame.height].map(|value| Short(value).to_string());
    html! {
        <svg {x} {y} {width} {height} class={classes!("viewport", (*own != STILL).then_some("moved"))} {onpointerdown} {onwheel}>
            <rect ref={node} class="ground" width="100%" height="100%" />
            <g class={classes!("camera", (*glides && *own == STILL).then_some("glides"))} style={format!("transform:translate({}px,{}px) scale({scale:.4})", Short(shift.x), Short(shift.y))}>
                {children.clone()}
            </g>
            <g class="zoom">{for buttons}</g>
        </svg>
    }
}

//! The tape, the stage, the sentence and the transport.

use super::predictor::Predictor;
use crate::browser::{self, size::use_size};
use crate::state::{Action, Panel, Store};
use crate::views::actions::on_shape;
use crate::views::inputs::error;
use crate::widgets::scene::Picture;
use crate::widgets::transport::{Timeline, transport};
use crate::worker::protocol::StageSize;
use acscope_figures::Phase;
use gloo::utils::window;
use yew::prelude::*;

/// Below this the page is one column, and the stage is as high as its picture.
const PHONE_WIDTH: f64 = 860.0;
const PHONE_STAGE_HEIGHT: f32 = 380.0;
/// Room for the bar of a picture that is too high, so that it needs no second one.
const SCROLL_BAR: f32 = 12.0;

#[derive(Properties, PartialEq)]
struct Props {
    store: Store,
}

/// The size to draw at. On a large stage, and most of all in a lecture hall, pictures are drawn smaller and enlarged.
fn drawing_size((width, height): (f32, f32), store: &Store) -> StageSize {
    let width = width - SCROLL_BAR;
    let on_phone =
        window().inner_width().ok().and_then(|width| width.as_f64()).is_some_and(|width| width <= PHONE_WIDTH);
    let presenting = store.is_open(Panel::Presenting);
    if on_phone && !store.work().embed && !presenting {
        return StageSize { width, height: PHONE_STAGE_HEIGHT };
    }
    let stages = if store.setup().beside.is_some() { 1.5 } else { 1.0 };
    let zoom = (width / (860.0 * stages)).min(height / 440.0).clamp(1.0, if presenting { 4.0 } else { 1.35 });
    StageSize { width: (width / zoom).floor(), height: (height / zoom).floor() - 1.0 }
}

#[component]
fn Stage(Props { store }: &Props) -> Html {
    let node = use_node_ref();
    let size = use_size(&node);
    let dispatch = store.dispatch.clone();
    use_effect_with((size.0 > 0.0).then(|| drawing_size(size, store)), move |size| {
        size.map_or((), |size| dispatch.emit(Action::StageSize(size)))
    });
    let frames = store.results.frames.as_deref().unwrap_or_default();
    let subject = store.edited * 2 + u32::from(store.setup().phase == Phase::Build);
    let pictures = frames.iter().zip(store.setup().designs()).map(|(frame, design)| {
        html! {
            <figure tabindex="-1">
                if frames.len() > 1 { <figcaption><b>{design.name}</b>{format!(" step {} of {}", frame.step, frame.steps)}</figcaption> }
                <Picture {frame} label={format!("{}: the picture of this step", design.name)} {subject}
                    animated_step={animated_step(store)} onaction={on_shape(store)} />
            </figure>
        }
    });
    html! {
        <div ref={node} class={classes!("stage", store.stage_size.stacks().then_some("stacked"))} data-testid="stage">
            if let Some(cause) = store.error() {
                <div class="trouble">
                    {error(&cause)}
                    if store.stopped.is_some() { <button data-testid="resume" onclick={store.sends(Action::Resume)}>{"Run again"}</button> }
                </div>
            } else {
                {for pictures}
            }
        </div>
    }
}

/// Steps that follow faster than the eye have no motion.
fn has_motion(store: &Store) -> bool {
    !store.playing || store.speed <= 5.0
}

fn animated_step(store: &Store) -> Option<u64> {
    store.results.animated_step.filter(|_| has_motion(store))
}

fn banners(store: &Store) -> Html {
    let setup = store.setup();
    html! {
        <>
            if setup.settings.broken() {
                <p class="banner broken" data-testid="broken">
                    <b>{"Broken on purpose: "}</b>{setup.design.break_it.title}{". "}
                    <button class="link" onclick={store.sends(Action::Mend)}>{"Mend it"}</button>
                </p>
            }
            if let Some(packet) = &store.results.scan.packet { <p class="banner">{format!("{}: {}", acscope_figures::words::capitalised(&packet.name), packet.header)}</p> }
        </>
    }
}

/// `toolbar` stands above the tape, and `drawer` under the stage.
pub fn stage_pane(store: &Store, toolbar: Html, drawer: Html) -> Html {
    let frame = store.results.frame().filter(|_| store.error().is_none());
    let scans = store.setup().phase == Phase::Scan;
    let timeline = Timeline {
        step: frame.map_or(0, |frame| frame.step),
        steps: frame.map_or(0, |frame| frame.steps),
        marks: scans.then_some(&store.results.scan.marks),
        playing: store.playing,
        speed: store.speed,
    };
    let step_ms = match () {
        () if !has_motion(store) => 0.0,
        () if store.playing => (850.0 / store.speed).min(900.0),
        () => 600.0,
    };
    let sentences = store.results.frames.iter().flatten().filter(|_| frame.is_some());
    html! {
        <section class="panel stage-pane" aria-label="Stage" style={format!("--step-time:{step_ms:.0}ms")}>
            {toolbar}
            {banners(store)}
            <a class="skip" href="#transport" onclick={skip_to_transport}>{"Skip to the transport"}</a>
            if scans && !(store.work().is_in_course() && store.setup().text.typed.is_empty()) {
                <div class="tape" data-testid="tape" style={format!("aspect-ratio:{}/68", store.stage_size.width)}>
                    if let Some(frame) = frame.filter(|frame| frame.phase == Phase::Scan) {
                        <Picture {frame} tape=true label="The tape" animated_step={animated_step(store)} onaction={on_shape(store)} />
                    }
                </div>
            }
            <Stage store={store.clone()} />
            {drawer}
            <div class="controls">
                if scans && store.setup().predicts { <Predictor key={store.edited} store={store.clone()} /> }
                <div class="narration" data-testid="narration" aria-live={if store.playing && store.speed > 1.5 { "off" } else { "polite" }}>
                    for frame in sentences { <p>{&frame.says}</p> }
                </div>
                if store.awaits_answer() {
                    <p class="locked remark">{"The picture goes on when you have answered."}</p>
                } else {
                    {transport(&timeline, &store.maps(Action::Transport))}
                }
            </div>
        </section>
    }
}

/// The fragment holds the state, so the link cannot be followed as links are.
fn skip_to_transport(event: MouseEvent) {
    event.prevent_default();
    browser::focus_play_button();
}

//! The tape, the stage, the sentence and the transport.

use super::predictor::Predictor;
use crate::browser::size::use_size;
use crate::state::{Action, Panel, Store};
use crate::views::inputs::refusal;
use crate::widgets::scene::Picture;
use crate::widgets::transport::{Timeline, transport};
use crate::worker::protocol::{Anchor, StageSize};
use acscope_figures::{DisplayOptions, Phase, shape};
use gloo::utils::window;
use yew::prelude::*;

/// Below this the page is one column, and the stage is as high as its picture.
const PHONE_WIDTH: f64 = 860.0;
const PHONE_STAGE_HEIGHT: f32 = 380.0;

/// What a click on a picture means to the page.
pub fn acts(store: &Store) -> Callback<shape::Action> {
    let dispatch = store.dispatch.clone();
    Callback::from(move |action| {
        dispatch.emit(match action {
            shape::Action::Look { name, value } => Action::Set(format!("view.{name}"), value),
            shape::Action::Set { name, value } => Action::Set(name, value),
            shape::Action::Apply(parameters) => Action::Apply(parameters),
            shape::Action::Step(step) => Action::Go(Anchor::Step(step)),
            shape::Action::Position(position) => Action::Go(Anchor::Position(position)),
            _ => return,
        });
    })
}

#[derive(Properties, PartialEq)]
struct Props {
    store: Store,
}

/// The room to draw in. On a large stage, and most of all in a lecture hall, pictures are drawn smaller and enlarged.
fn room((width, height): (f32, f32), store: &Store) -> StageSize {
    let on_phone =
        window().inner_width().ok().and_then(|width| width.as_f64()).is_some_and(|width| width <= PHONE_WIDTH);
    let presenting = store.is_open(Panel::Presenting);
    if on_phone && !store.work.showing.embed && !presenting {
        return StageSize { width, height: PHONE_STAGE_HEIGHT };
    }
    let stages = if store.work.showing.beside.is_some() { 1.5 } else { 1.0 };
    let zoom = (width / (860.0 * stages)).min(height / 440.0).clamp(1.0, if presenting { 4.0 } else { 1.35 });
    StageSize { width: (width / zoom).round(), height: (height / zoom).round() }
}

#[component]
fn Stage(Props { store }: &Props) -> Html {
    let node = use_node_ref();
    let showing = &store.work.showing;
    let size = use_size(&node);
    let dispatch = store.dispatch.clone();
    use_effect_with((size.0 > 0.0).then(|| room(size, store)), move |room| {
        room.map_or((), |room| dispatch.emit(Action::StageSize(room)))
    });
    let frames = store.results.frames.as_deref().unwrap_or_default();
    let pictures = frames.iter().zip([showing.design].into_iter().chain(showing.beside)).map(|(frame, design)| {
        html! {
            <figure>
                if frames.len() > 1 { <figcaption><b>{design.name}</b>{format!(" step {} of {}", frame.step, frame.steps)}</figcaption> }
                <Picture {frame} label={format!("{}: the picture of this step", design.name)} beat={beat(store)} onaction={acts(store)} />
            </figure>
        }
    });
    html! {
        <div ref={node} class={classes!("stage", store.room.stacks().then_some("stacked"))} data-testid="stage">
            if let Some(trouble) = store.trouble() {
                <div class="trouble">
                    {refusal(trouble)}
                    if store.halted.is_some() { <button data-testid="resume" onclick={store.does(Action::Resume)}>{"Run again"}</button> }
                </div>
            } else {
                {for pictures}
            }
        </div>
    }
}

/// Steps that follow faster than the eye have no motion.
fn beat(store: &Store) -> Option<u64> {
    store.results.beat.filter(|_| !store.playing || store.speed <= 5.0)
}

fn banners(store: &Store) -> Html {
    let showing = &store.work.showing;
    html! {
        <>
            if showing.settings.broken() {
                <p class="banner broken" data-testid="broken">
                    <b>{"Broken on purpose: "}</b>{showing.design.break_it.title}{". "}
                    <button class="link" onclick={store.does(Action::set("broken", "off"))}>{"Mend it"}</button>
                </p>
            }
            if let Some(packet) = &store.results.scan.packet { <p class="banner">{packet}</p> }
        </>
    }
}

/// `toolbar` stands above the tape, and `drawer` under the stage.
pub fn stage_pane(store: &Store, toolbar: Html, drawer: Html) -> Html {
    let frame = store.results.frame().filter(|_| store.trouble().is_none());
    let scans = store.work.showing.phase == Phase::Scan;
    let timeline = Timeline {
        step: frame.map_or(0, |frame| frame.step),
        steps: frame.map_or(0, |frame| frame.steps),
        marks: scans.then_some(&store.results.scan.marks),
        playing: store.playing,
        speed: store.speed,
    };
    let beat_ms = if store.playing { (850.0 / store.speed).min(900.0) } else { 600.0 };
    let sentences = store.results.frames.iter().flatten().filter(|_| frame.is_some());
    html! {
        <section class="panel stage-pane" aria-label="Stage" style={format!("--beat:{beat_ms:.0}ms")}>
            {toolbar}
            {banners(store)}
            <a class="skip" href="#transport" onclick={skip_to_transport}>{"Skip to the transport"}</a>
            if scans {
                <div class="tape" data-testid="tape" style={format!("aspect-ratio:{}/68", store.room.width)}>
                    if let Some(frame) = frame.filter(|frame| frame.phase == Phase::Scan) {
                        <Picture {frame} tape=true label="The tape" beat={beat(store)} onaction={acts(store)} />
                    }
                </div>
            }
            <Stage store={store.clone()} />
            {drawer}
            <div class="controls">
                if scans && !store.work.showing.display.word(DisplayOptions::PREDICT).is_empty() { <Predictor store={store.clone()} /> }
                <div class="narration" data-testid="narration" aria-live={if store.playing && store.speed > 1.5 { "off" } else { "polite" }}>
                    for frame in sentences { <p>{&frame.says}</p> }
                </div>
                if store.awaits_answer() {
                    <p class="locked remark">{"The picture goes on when you have answered."}</p>
                } else {
                    {transport(&timeline, &store.dispatch)}
                }
            </div>
        </section>
    }
}

/// The fragment holds the state, so the link cannot be followed as links are.
fn skip_to_transport(event: MouseEvent) {
    event.prevent_default();
    let play = gloo::utils::document().query_selector("[data-testid=play]").ok().flatten();
    let _ = play.map(|play| wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(play).focus());
}

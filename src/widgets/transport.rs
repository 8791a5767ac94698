//! The buttons and the scrubber that move through a timeline.

use super::controls::select;
use super::icon::{self, icon};
use crate::state::{SPEEDS, Transport};
use crate::worker::protocol::{Anchor, LAST_STEP, Move};
use acscope_engines::print::grouped;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A timeline, as far as the transport needs to know it.
pub struct Timeline<'a> {
    pub step: u64,
    pub steps: u64,
    /// The steps that report matches; none in a phase that has no matches.
    pub marks: Option<&'a [u64]>,
    pub playing: bool,
    pub speed: f32,
}

fn scrubber(timeline: &Timeline, dispatch: &Callback<Transport>) -> Html {
    let share = |step: u64| step as f64 * 100.0 / timeline.steps.max(1) as f64;
    let marks: String =
        timeline.marks.unwrap_or_default().iter().map(|&step| format!("M{:.2} 0v1", share(step))).collect();
    let oninput = dispatch.reform(|event: InputEvent| {
        Transport::Go(Anchor::Step(event.target_unchecked_into::<HtmlInputElement>().value_as_number() as u64))
    });
    html! {
        <div class="scrubber">
            <svg viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true"><path d={marks} /></svg>
            <Slider steps={timeline.steps} step={timeline.step} {oninput} />
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct SliderProps {
    steps: u64,
    step: u64,
    oninput: Callback<InputEvent>,
}

/// The value is set after the range, which would otherwise cut it short.
#[component]
fn Slider(SliderProps { steps, step, oninput }: &SliderProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), *step, *steps), |(node, step, _)| {
        node.cast::<HtmlInputElement>().inspect(|input| input.set_value(&step.to_string()));
    });
    html! { <input ref={node} type="range" data-testid="scrubber" aria-label="Step" min="0" max={steps.to_string()} {oninput} /> }
}

pub fn transport(timeline: &Timeline, dispatch: &Callback<Transport>) -> Html {
    let button = |id: &'static str, label: &'static str, content: Html, action: Transport| {
        let class = if id == "play" { "primary" } else { "quiet square" };
        html! { <button {class} data-testid={id} title={label} aria-label={label} onclick={dispatch.reform(move |_| action)}>{content}</button> }
    };
    let (play, picture) = if timeline.playing { ("Pause", icon::PAUSE) } else { ("Play", icon::PLAY) };
    let speeds = SPEEDS.iter().map(|speed| (speed, format!("{}×", speed / SPEEDS[1])));
    let onspeed = dispatch.reform(|speed: String| {
        Transport::Speed(*SPEEDS.iter().find(|one| one.to_string() == speed).unwrap_or(&SPEEDS[1]))
    });
    html! {
        <div class="transport" id="transport" role="group" aria-label="Transport">
            {button("start", "Go to the start (Home)", icon(icon::START), Transport::Go(Anchor::Step(0)))}
            {button("back", "Step back (←)", icon(icon::BACK), Transport::Move(Move::By(-1)))}
            {button("play", play, html! { <>{icon(picture)}{play}</> }, Transport::TogglePlay)}
            {button("step", "Step forward (→)", icon(icon::FORWARD), Transport::Move(Move::By(1)))}
            {button("end", "Go to the end (End)", icon(icon::END), Transport::Go(Anchor::Step(LAST_STEP)))}
            if timeline.marks.is_some() {
                <button class="quiet" data-testid="next-match" title="Shift and →; Shift and ← goes back"
                    onclick={dispatch.reform(|_| Transport::Move(Move::NextMatch))}>{"Next match"}</button>
            }
            {scrubber(timeline, dispatch)}
            <span class="count" data-testid="step-count" data-step={timeline.step.to_string()} data-steps={timeline.steps.to_string()}>
                {format!("{} / {}", grouped(timeline.step), grouped(timeline.steps))}
            </span>
            {select("Speed", speeds, &timeline.speed.to_string(), onspeed)}
        </div>
    }
}

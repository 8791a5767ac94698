//! A run as one SVG that plays by itself, with no script, and starts again.

use super::svg;
use crate::geometry::at;
use crate::palette::{Role, Theme};
use crate::shape::{Motion, Shape};
use crate::sketch::Sketch;
use crate::words::wrapped;
use crate::{Frame, FrameRequest, Player};
use std::fmt::Write;

/// Steps in one file. Of a longer run it holds those from the step asked for.
pub const MOST_STEPS: u64 = 150;
const SECONDS_A_STEP: f32 = 1.6;
/// The share of a step in which its tokens travel.
const MOVING: f32 = 0.45;
const CAPTION_HEIGHT: f32 = 62.0;
const CAPTION_SIZE: f32 = 14.0;

/// A step's turn among `count`.
struct Turn {
    index: usize,
    count: usize,
}

impl Turn {
    /// The attributes of an animation that changes at these shares of this turn, in every round.
    fn timing(&self, from: f32, to: f32) -> String {
        let [from, to] = [from, to].map(|share| (self.index as f32 + share) / self.count as f32);
        format!(
            "keyTimes=\"0;{from:.5};{to:.5};1\" dur=\"{}s\" repeatCount=\"indefinite\"",
            self.count as f32 * SECONDS_A_STEP
        )
    }

    fn shown(&self, from: f32, to: f32) -> String {
        format!(
            "<animate attributeName=\"display\" values=\"none;inline;none;none\" calcMode=\"discrete\" {}/>",
            self.timing(from, to)
        )
    }

    fn write(&self, svg: &mut String, shape: &Shape, theme: Theme) {
        if shape.is_button {
            return;
        }
        let Some(Motion::Travel { path, start, end }) = &shape.motion else {
            return svg::write_shape(svg, shape, theme);
        };
        let from = start * MOVING;
        let to = end * MOVING;
        let _ = write!(svg, "<g display=\"none\">{}", self.shown(from, to));
        let _ = write!(
            svg,
            "<animateMotion path=\"{}\" keyPoints=\"0;0;1;1\" calcMode=\"linear\" {}/>",
            path.svg(),
            self.timing(from, to)
        );
        svg::write_shape(svg, shape, theme);
        svg.push_str("</g>\n");
    }
}

pub(super) fn document(player: &Player, request: &FrameRequest, theme: Theme) -> String {
    let last = player.steps(request.phase, &request.display);
    let first = if last < MOST_STEPS { 0 } else { request.step.min(last + 1 - MOST_STEPS) };
    let frames: Vec<Frame> = (first..=last.min(first + MOST_STEPS - 1))
        .map(|step| player.draw(&FrameRequest { step, ..request.clone() }))
        .collect();
    let (width, height) =
        frames.iter().map(svg::size).fold((0f32, 0f32), |most, size| (most.0.max(size.0), most.1.max(size.1)));
    let mut svg = svg::opening((width, height + CAPTION_HEIGHT), &frames[0].says, theme);
    for (index, frame) in frames.iter().enumerate() {
        let turn = Turn { index, count: frames.len() };
        let mut caption = Sketch::default();
        // A reader that does not animate shows the first step.
        let _ = writeln!(svg, "<g display=\"{}\">{}", if index == 0 { "inline" } else { "none" }, turn.shown(0.0, 1.0));
        svg::write_frame(&mut svg, frame, &|svg, shape| turn.write(svg, shape, theme));
        let sentence = format!("{} / {last}   {}", frame.step, frame.says);
        for (row, line) in wrapped(&sentence, width - 24.0, CAPTION_SIZE).into_iter().take(3).enumerate() {
            caption.text(at(12.0, height + 12.0 + 18.0 * row as f32), line, CAPTION_SIZE, Role::Plain).start();
        }
        caption.shapes.iter().for_each(|shape| svg::write_shape(&mut svg, shape, theme));
        svg.push_str("</g>\n");
    }
    svg + "</svg>\n"
}

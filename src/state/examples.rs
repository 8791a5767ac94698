//! The setups that examples, lessons and exercises describe.

use super::link::{Link, LinkProblem};
use super::setup::Setup;
use crate::catalog::Design;
use acscope_classroom::Staging;
use acscope_engines::registry::Example;
use acscope_engines::settings::BROKEN;

/// Examples that suit every design.
pub const GENERAL: &[Example] = &[Example {
    title: "A small Snort-style rule set",
    keywords: include_str!("../../static/examples/small.rules"),
    text: "GET /cgi-bin/status?file=../../etc/passwd HTTP/1.1|0D 0A|User-Agent: NightOwl|0D 0A 0D 0A 90 90 90 90|/bin/sh",
    settings: &[],
}];

pub fn setup(design: Design, example: &Example) -> Setup {
    let input = [("keywords", example.keywords), ("text", example.text)];
    let link = Link::from_parameters(input.into_iter().chain(example.settings.iter().copied()));
    Setup { design, ..link.work().setup }
}

/// The input on which a design goes wrong, with its part removed.
pub fn broken(design: Design) -> Setup {
    let mut setup = setup(design, &design.break_it);
    setup.settings.set(BROKEN.name, "on");
    setup
}

/// What a lesson or an exercise puts on the stage, and the first of its parameters that cannot be read.
pub fn staged(staging: &Staging) -> (Setup, Option<LinkProblem>) {
    let link = Link::from_parameters(staging.iter());
    (link.work().setup, link.problems.into_iter().next())
}

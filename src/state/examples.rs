//! The inputs that the Examples menu offers.

use super::link;
use super::work::Work;
use acscope_engines::Design;
use acscope_engines::registry::Example;
use acscope_engines::settings::BROKEN;

/// Examples that suit every design.
pub const GENERAL: &[Example] = &[Example {
    title: "A small Snort-style rule set",
    keywords: include_str!("../../static/examples/small.rules"),
    text: "GET /cgi-bin/status?file=../../etc/passwd HTTP/1.1|0D 0A|User-Agent: NightOwl|0D 0A 0D 0A 90 90 90 90|/bin/sh",
    settings: &[],
}];

pub fn work(design: &'static Design, example: &Example) -> Work {
    let mut work = Work::default();
    work.showing.design = design;
    for &(name, value) in [("keywords", example.keywords), ("text", example.text)].iter().chain(example.settings) {
        link::set(&mut work, name, value).expect("an example's parameters are in range");
    }
    work
}

/// The input on which a design goes wrong, with its part removed.
pub fn broken(design: &'static Design) -> Work {
    let mut work = work(design, &design.break_it);
    work.showing.settings.set(BROKEN.name, "on");
    work
}

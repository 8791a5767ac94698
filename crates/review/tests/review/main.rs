//! Lint, diffs and suggestions, and the forms that they are written in.

#[path = "../../../input/tests/support/mod.rs"]
mod input_support;

mod diff;
mod forms;
mod lint;
mod waste;

use acscope_input::{Dialect, Format, ParsedInput};
use acscope_review::Loaded;
use acscope_sensor::Config;

fn load(dialect: Dialect, text: impl AsRef<[u8]>) -> (ParsedInput, Loaded) {
    let parsed = input_support::read_as(text, |options| {
        (options.dialect, options.format) = (Some(dialect), Some(Format::Rules))
    });
    let loaded = Loaded::new(&parsed, &Config::new(dialect)).unwrap();
    (parsed, loaded)
}

fn rule(sid: usize, options: &str) -> String {
    format!("alert tcp any any -> any any ({options} sid:{sid};)\n")
}

/// Each rule's sid is its line.
fn rules(options: &[&str]) -> String {
    (1..).zip(options).map(|(sid, options)| rule(sid, options)).collect()
}

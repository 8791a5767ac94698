//! `acscope fit`

use crate::comparing::{Budget, Rules, print};
use crate::output;
use acscope_compare::{Question, export};
use anyhow::Result;
use std::io::Write;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    rules: Rules,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    if arguments.rules.common.settings()?.iter().next().is_some() {
        eprintln!("fit chooses the settings itself, so --set has no effect");
    }
    let section = arguments.rules.study(&[Question::Fit], arguments.budget.choices(), None)?.sections.remove(0);
    Ok(if arguments.rules.common.json { output::json(out, &export::json(&section)) } else { print(out, &section) }?)
}

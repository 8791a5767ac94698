//! `acscope sweep`

use crate::comparing::{Pricing, Rules, print};
use crate::output;
use acscope_compare::{Choices, Question, export};
use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::io::Write;

/// Takes the id of any part that passes a test.
pub fn part_parser(test: fn(&Question) -> bool) -> impl TypedValueParser<Value = Question> {
    let values = Question::all().filter(test).map(|part| PossibleValue::new(part.id()).help(part.title()));
    PossibleValuesParser::new(values).try_map(|id| Question::named(&id).ok_or("no such part"))
}

#[derive(clap::Args)]
pub struct Arguments {
    /// What to sweep
    #[arg(long, value_name = "SWEEP", value_parser = part_parser(|part| part.is_sweep()))]
    over: Question,
    /// Print the points as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    rules: Rules,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let sections = arguments.rules.study(&[arguments.over], arguments.pricing.choose(Choices::default()))?;
    Ok(match (arguments.csv, arguments.rules.common.json) {
        (true, _) => out.write_all(export::csv(&sections).as_bytes()),
        (_, true) => output::json(out, &export::json(&sections[0])),
        _ => print(out, &sections[0]),
    }?)
}

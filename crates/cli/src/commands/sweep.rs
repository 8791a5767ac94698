//! `acscope sweep`

use crate::comparing::{Experiment, Pricing, Rules, print};
use crate::output;
use acscope_compare::choices::BLOCK;
use acscope_compare::section::Block;
use acscope_compare::{Choices, EXPERIMENT_POINTS, Question, export};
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
    /// A sweep that is ready made; --vary makes your own
    #[arg(long, value_name = "SWEEP", value_parser = part_parser(|part| part.is_sweep()))]
    #[arg(required_unless_present = "vary", conflicts_with = "vary")]
    over: Option<Question>,
    #[command(flatten)]
    experiment: Experiment,
    #[arg(long, value_name = "SIZE", help = BLOCK.help, requires = "vary")]
    block: Option<String>,
    /// Print the points as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    rules: Rules,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let choices = arguments.experiment.choose(arguments.pricing.choose(Choices::default()));
    let choices = choices.with(&BLOCK, arguments.block.as_deref().unwrap_or_default());
    let studied = arguments.rules.study(&[arguments.over.unwrap_or(Question::Experiment)], choices, None)?;
    arguments.experiment.write_charts(&studied)?.iter().for_each(|path| eprintln!("wrote {path}"));
    let mut section = studied.sections[0].clone();
    Ok(match (arguments.csv, arguments.rules.common.json) {
        (true, _) => {
            section.blocks.retain(|block| matches!(block, Block::Table(table) if table.id == EXPERIMENT_POINTS));
            out.write_all(export::csv(&[section]).as_bytes())
        }
        (_, true) => {
            let mut answer = export::json(&section);
            answer["provenance"] = export::json(&studied.provenance.section());
            output::json(out, &answer)
        }
        _ => print(out, &section),
    }?)
}

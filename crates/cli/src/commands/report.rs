//! `acscope report`

use super::sweep::part_parser;
use crate::comparing::{Budget, Pricing, Rules, print};
use crate::output;
use acscope_compare::choices::BASELINE;
use acscope_compare::{Question, baseline, export};
use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file to write, whose name ends in .html, .csv or .json; may repeat [default: print the report]
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// A part to include; may repeat [default: all]
    #[arg(long = "part", value_name = "PART", value_parser = part_parser(|_| true))]
    parts: Vec<Question>,
    /// What `acscope cost --json` printed for earlier rules, to show the change from
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    rules: Rules,
}

fn read_baseline(path: &Path) -> Result<String> {
    let costs: Value = serde_json::from_reader(BufReader::new(std::fs::File::open(path)?))?;
    let designs = costs["designs"].as_object().into_iter().flatten();
    let totals = baseline(designs.filter_map(|(id, design)| Some((id.as_str(), design["total_bits"].as_u64()?))));
    ensure!(!totals.is_empty(), "it is not what `acscope cost --json` prints");
    Ok(totals)
}

fn format_of(path: &Path) -> Result<&'static str> {
    let known = export::FORMATS
        .into_iter()
        .find(|format| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format)));
    known.with_context(|| format!("the name {} must end in .html, .csv or .json", path.display()))
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let formats: Vec<&str> = arguments.out.iter().map(|path| format_of(path)).collect::<Result<_>>()?;
    let mut choices = arguments.pricing.choose(arguments.budget.choices());
    if let Some(path) = &arguments.baseline {
        choices = choices.with(
            &BASELINE,
            read_baseline(path).with_context(|| format!("cannot use the baseline {}", path.display()))?,
        );
    }
    let parts = if arguments.parts.is_empty() { Question::all().collect() } else { arguments.parts.clone() };
    let (sections, sources) = arguments.rules.study_with_sources(&parts, choices)?;
    for (path, format) in arguments.out.iter().zip(formats) {
        let report = export::report_from(&sections, format, &sources).expect("the format is one of those listed");
        std::fs::write(path, report).with_context(|| format!("cannot write {}", path.display()))?;
    }
    let paths: Vec<String> = arguments.out.iter().map(|path| path.display().to_string()).collect();
    Ok(match (paths.is_empty(), arguments.rules.common.json) {
        (true, true) => output::json(out, &export::json_report(&sections)),
        (true, false) => sections.iter().try_for_each(|section| print(out, section).and_then(|()| writeln!(out))),
        (false, true) => output::json(out, &json!({"files": paths})),
        (false, false) => paths.iter().try_for_each(|path| writeln!(out, "{path}")),
    }?)
}

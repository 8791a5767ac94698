//! `acscope report`

use super::sweep::part_parser;
use crate::arguments::{Grouping, read_within};
use crate::comparing::{Budget, Experiment, Pricing, Rules, pieces, print};
use crate::output;
use crate::text::TextOptions;
use acscope_compare::choices::{BASELINE, GROUPS};
use acscope_compare::export::Fingerprint;
use acscope_compare::{Question, baseline, export};
use acscope_input::limits::RULE_BYTES;
use acscope_input::{Refusal, to_utf8};
use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A file to write, whose name ends in .html, .csv or .json; may repeat [default: print the report]
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// A part to include; may repeat [default: all but blocks, and experiment and groups only if they are given]
    #[arg(long = "part", value_name = "PART", value_parser = part_parser(|_| true))]
    parts: Vec<Question>,
    /// What `acscope cost --json` printed for earlier rules, to show the change from
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// A text or capture to measure speed on [default: random bytes]
    #[arg(long, value_name = "FILE")]
    text: Vec<PathBuf>,
    #[command(flatten)]
    text_options: TextOptions,
    #[command(flatten)]
    experiment: Experiment,
    #[command(flatten)]
    grouping: Grouping,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    pricing: Pricing,
    #[command(flatten)]
    rules: Rules,
}

fn read_baseline(path: &Path, files: &mut Vec<Fingerprint>) -> Result<String> {
    let bytes = read_within(std::fs::File::open(path)?, None, RULE_BYTES, Refusal::RuleBytes)?;
    files.push(Fingerprint::of(&path.display().to_string(), [&bytes[..]]));
    let costs: Value = serde_json::from_slice(&bytes)?;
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
    let mut choices = arguments.experiment.choose(arguments.pricing.choose(arguments.budget.choices()));
    let mut files = Vec::new();
    if let Some(path) = &arguments.baseline {
        choices = choices.with(
            &BASELINE,
            read_baseline(path, &mut files).with_context(|| format!("cannot use the baseline {}", path.display()))?,
        );
    }
    if let Some((name, bytes)) = arguments.grouping.load()? {
        ensure!(!bytes.trim_ascii().is_empty(), "the grouping {name} is empty");
        choices = choices.with(&GROUPS, String::from_utf8_lossy(&to_utf8(&bytes)));
        files.push(Fingerprint::of(&name, [&bytes[..]]));
    }
    let text = arguments.text_options.read(&arguments.text, &arguments.rules.common)?;
    files.extend(text.iter().map(|text| Fingerprint::of("the text, as it is scanned", pieces(text))));
    let parts = if arguments.parts.is_empty() { Question::reported(&choices) } else { arguments.parts.clone() };
    let mut studied = arguments.rules.study(&parts, choices, text.as_ref())?;
    studied.provenance.files.extend(files);
    for (path, format) in arguments.out.iter().zip(formats) {
        let report = export::repeatable_report(&studied.sections, format, &studied.sources, &studied.provenance);
        std::fs::write(path, report.expect("the format is one of those listed"))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    let mut paths: Vec<String> = arguments.out.iter().map(|path| path.display().to_string()).collect();
    paths.extend(arguments.experiment.write_charts(&studied)?);
    let sections = [studied.sections, vec![studied.provenance.section()]].concat();
    Ok(match (paths.is_empty(), arguments.rules.common.json) {
        (true, true) => output::json(out, &export::json_report(&sections)),
        (true, false) => sections.iter().try_for_each(|section| print(out, section).and_then(|()| writeln!(out))),
        (false, true) => output::json(out, &json!({"files": paths})),
        (false, false) => paths.iter().try_for_each(|path| writeln!(out, "{path}")),
    }?)
}

//! `acscope lint`

use crate::arguments::Common;
use crate::output;
use crate::reviewing::{self, Form, Reporting, Threshold};
use crate::sensing::{Configuration, checking_config};
use acscope_engines::print::counted;
use acscope_review::{Loaded, lint, markdown, sarif};
use anyhow::Result;
use serde_json::json;
use std::io::Write;

#[derive(clap::Args)]
#[command(after_help = reviewing::codes_help())]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    configuration: Configuration,
    #[command(flatten)]
    reporting: Reporting,
    /// Exit with 1 if a finding is at least this severe
    #[arg(long, value_name = "SEVERITY", default_value = "error")]
    fail_on: Threshold,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let silence = arguments.reporting.silence()?;
    let parsed = arguments.configuration.read(&arguments.common)?;
    let loaded = Loaded::new(&parsed, &checking_config(&parsed, &arguments.common)?)?;
    Loaded::caveat(&parsed).into_iter().for_each(|caveat| eprintln!("{caveat}"));
    let mut findings = lint::findings(&parsed, &loaded);
    findings.retain(|finding| !silence.covers(finding));
    match arguments.reporting.form(arguments.common.json) {
        Form::Json => output::json(
            out,
            &json!({"sensor": loaded.plan.config.version(), "rules": parsed.rules.len(), "findings": lint::json(&findings)}),
        )?,
        Form::Sarif => output::json(out, &sarif::of(&findings))?,
        Form::Markdown => write!(out, "{}", markdown::of(&lint::section(&parsed, &loaded, &findings, "")))?,
        Form::Text => {
            findings.iter().try_for_each(|finding| writeln!(out, "{}", reviewing::line(finding)))?;
            writeln!(out, "{} in {}", lint::summary(&findings), counted(parsed.rules.len(), "rule"))?;
        }
    }
    Ok(arguments.fail_on.judge(&findings)?)
}

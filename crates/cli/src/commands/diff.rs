//! `acscope diff`

use super::alerts::{inspect, traffic};
use crate::arguments::Common;
use crate::comparing;
use crate::output::{self, Unmet};
use crate::reviewing::{self, Form, Reporting, Threshold};
use crate::sensing::{Configuration, with_options};
use crate::text::TextOptions;
use acscope_engines::print::byte_size;
use acscope_figures::section::Block;
use acscope_review::diff::{Diff, Side};
use acscope_review::{Loaded, lint, markdown, sarif};
use acscope_sensor::ShapeCache;
use anyhow::{Result, ensure};
use std::io::Write;
use std::path::PathBuf;

/// The most that the memory may grow by.
#[derive(Clone, Copy)]
enum Allowance {
    Bytes(u64),
    Percent(f64),
}

fn allowance(text: &str) -> Result<Allowance, String> {
    let expected = || "expected bytes, a size such as 2 MiB, or a share such as 1.5%".to_owned();
    match (text.trim().strip_suffix('%'), text.trim().replace(',', "").parse()) {
        (Some(share), _) => share
            .trim()
            .parse()
            .ok()
            .filter(|share: &f64| share.is_finite() && *share >= 0.0)
            .map(Allowance::Percent)
            .ok_or_else(expected),
        (None, Ok(bytes)) => Ok(Allowance::Bytes(bytes)),
        (None, _) => acscope_compare::parse_size(text).map(|bits| Allowance::Bytes(bits / 8)).map_err(|_| expected()),
    }
}

#[derive(clap::Args)]
#[command(after_help = reviewing::codes_help())]
#[command(mut_arg("files", |files| files.num_args(2).value_names(["OLD", "NEW"]).action(clap::ArgAction::Set).help("The rules before the change and after it, each a file, a folder or an archive")))]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    configuration: Configuration,
    #[command(flatten)]
    reporting: Reporting,
    /// A capture or a folder of them, to add wake-ups and the alerts that are gained and lost; may repeat
    #[arg(long, value_name = "CAPTURE")]
    text: Vec<PathBuf>,
    #[command(flatten)]
    text_options: TextOptions,
    /// Exit with 1 if a finding is at least this severe
    #[arg(long, value_name = "SEVERITY", default_value = "never")]
    fail_on: Threshold,
    /// Exit with 1 if the sensor's memory grows by more: bytes, a size such as 2 MiB, or a share such as 1.5%
    #[arg(long, value_name = "SIZE", value_parser = allowance)]
    max_growth: Option<Allowance>,
    /// List this many rows of each table
    #[arg(long, value_name = "COUNT", default_value_t = 40)]
    top: usize,
}

fn print(out: &mut dyn Write, diff: &Diff, top: usize) -> Result<()> {
    let mut section = diff.section("");
    section.blocks.retain(|block| !matches!(block, Block::Table(table) if table.id == "findings"));
    section.abridge(top);
    writeln!(out, "{}", diff.headline())?;
    section.blocks.iter().skip(1).try_for_each(|block| comparing::print_block(out, block))?;
    writeln!(out, "\nIn this change: {}", lint::summary(&diff.findings))?;
    Ok(diff.findings.iter().try_for_each(|finding| writeln!(out, "{}", reviewing::line(finding)))?)
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let silence = arguments.reporting.silence()?;
    let common = &arguments.common;
    ensure!(
        common.each_file().filter(Common::reads_standard_input).count() < 2,
        "OLD and NEW cannot both be standard input"
    );
    let read: Vec<_> = common.each_file().map(|one| arguments.configuration.read(&one)).collect::<Result<_>>()?;
    let [old, new] =
        acscope_review::configs([&read[0], &read[1]], "")?.map(|config| with_options(config, common.setting_pairs()));
    let loaded = [Loaded::new(&read[0], &old?)?, Loaded::new(&read[1], &new?)?];
    let sides = [0, 1].map(|index| Side { parsed: &read[index], loaded: &loaded[index] });
    let bar = output::progress("Building", Some(100));
    let mut diff = Diff::new(sides, &mut ShapeCache::default(), &mut |share| bar.set_position((share * 100.0) as u64))
        .silenced(&silence);
    drop(bar);
    if !arguments.text.is_empty() {
        let traffic = traffic(arguments.text_options.read_bytes(&arguments.text, common)?, &loaded[1].plan.config);
        diff.add_traffic(sides, sides.map(|side| inspect(side.parsed, side.loaded, &traffic)).each_ref());
    }
    match arguments.reporting.form(common.json) {
        Form::Json => output::json(out, &diff.json())?,
        Form::Sarif => output::json(out, &sarif::of(&diff.findings))?,
        Form::Markdown => write!(out, "{}", markdown::of(&diff.section("")))?,
        Form::Text => print(out, &diff, arguments.top)?,
    }
    let allowed = arguments.max_growth.map(|allowance| match allowance {
        Allowance::Bytes(bytes) => bytes,
        Allowance::Percent(share) => (diff.total.before.total_bytes() as f64 * share / 100.0) as u64,
    });
    if let Some((growth, allowed)) =
        u64::try_from(diff.growth()).ok().zip(allowed).filter(|(growth, allowed)| growth > allowed)
    {
        return Err(Unmet(format!(
            "the memory grows by {}, and {} are allowed",
            byte_size(growth),
            byte_size(allowed)
        ))
        .into());
    }
    Ok(arguments.fail_on.judge(&diff.findings)?)
}

//! `acscope alerts`

use crate::arguments::Common;
use crate::sensing::{Configuration, checking_config};
use crate::text::TextOptions;
use crate::{comparing, output};
use acscope_alerts::{Findings, Inspection, Traffic};
use acscope_input::ParsedInput;
use acscope_input::text::Text;
use acscope_review::Loaded;
use acscope_review::alerts::{self, Explained, Question, Suggestion};
use acscope_sensor::Config;
use anyhow::{Result, ensure};
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Here --set takes a variable, such as HOME_NET, stream.midstream, or an option of `acscope sensor`."
)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    configuration: Configuration,
    /// A capture or a folder of them, or a text that stands for one packet; may repeat
    #[arg(long, value_name = "CAPTURE", required = true)]
    text: Vec<PathBuf>,
    #[command(flatten)]
    text_options: TextOptions,
    /// Tell step by step why this rule fires, or not
    #[arg(long, value_name = "GID:SID")]
    explain: Option<String>,
    /// The packet to explain it on [default: the first on which it fires, or else is woken]
    #[arg(long, value_name = "NUMBER", requires = "explain")]
    packet: Option<usize>,
    /// Suggest better fast patterns for the rules that are woken most for nothing
    #[arg(long, conflicts_with = "explain")]
    suggest: bool,
    /// List this many rows of each table
    #[arg(long, value_name = "COUNT", default_value_t = 20)]
    top: usize,
}

pub fn traffic(text: Text, config: &Config) -> Traffic {
    match text {
        Text::Capture(capture) => Traffic::of_capture(&capture, config),
        Text::Bytes(bytes) => Traffic::of_text(&bytes, config),
    }
}

pub fn inspect(parsed: &ParsedInput, loaded: &Loaded, traffic: &Traffic) -> Findings {
    let (rules, bar) = (loaded.rules(parsed), output::progress("Checking the rules", Some(100)));
    let mut inspection = Inspection::new(rules, traffic);
    while inspection.advance(rules, traffic) {
        bar.set_position((inspection.share() * 100.0) as u64);
    }
    inspection.finish(rules, traffic)
}

fn suggestion_json(parsed: &ParsedInput, one: &Suggestion) -> Value {
    json!({
        "rule": parsed.rules[one.rule].id(),
        "rewritten": one.rewritten.to_string(),
        "wake_ups": {"old": one.wake_ups[0], "new": one.wake_ups[1]},
        "bytes": one.bytes,
    })
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let parsed = arguments.configuration.read(&arguments.common)?;
    let config = checking_config(&parsed, &arguments.common)?;
    let loaded = Loaded::new(&parsed, &config)?;
    for refused in loaded.plan.refused.iter().take(arguments.top) {
        let file = &parsed.files[parsed.rules[refused.rule].file as usize].name;
        eprintln!(
            "{file}, line {}: error: {} does not load this rule: {}",
            refused.error.line,
            config.sensor(),
            refused.error
        );
    }
    ensure!(!loaded.plan.rules.is_empty(), "{} loads none of the rules", config.sensor());
    let traffic = traffic(arguments.text_options.read_bytes(&arguments.text, &arguments.common)?, &config);
    let findings = inspect(&parsed, &loaded, &traffic);

    let packet = arguments.packet.map(|number| number.to_string()).unwrap_or_default();
    let question = arguments.explain.as_deref().map(|rule| Question { rule, packet: &packet });
    let explained =
        question.map(|question| Explained::new(&parsed, &loaded, &traffic, &findings, question)).transpose()?;
    let suggestions = arguments.suggest.then(|| {
        let bar = output::progress("Trying other contents", Some(100));
        alerts::suggestions(&parsed, &loaded, &traffic, &findings, &mut |share| {
            bar.set_position((share * 100.0) as u64)
        })
    });
    let suggestions = suggestions.transpose()?;
    if arguments.common.json {
        let mut all = alerts::json(&parsed, &loaded, &findings);
        explained.iter().for_each(|explained| all["explanation"] = explained.json(&parsed));
        suggestions
            .iter()
            .for_each(|found| all["suggestions"] = found.iter().map(|one| suggestion_json(&parsed, one)).collect());
        return Ok(output::json(out, &all)?);
    }
    let mut section = match (explained, suggestions) {
        (Some(explained), _) => {
            writeln!(
                out,
                "{}\n\n{}\n",
                parsed.rules[explained.rule].to_string().replace(char::is_control, " "),
                explained.verdict(&parsed).join(" ")
            )?;
            return Ok(comparing::print(out, &explained.section(&parsed, &loaded, &traffic, 0))?);
        }
        (_, Some(suggestions)) => alerts::waste(&parsed, &loaded, &traffic, &findings, &suggestions),
        _ => alerts::section(&parsed, &loaded, &traffic, &findings),
    };
    section.abridge(arguments.top);
    Ok(comparing::print(out, &section)?)
}

//! `acscope trace`

use super::scan::regex;
use crate::arguments::{Common, Playback};
use acscope_engines::Match;
use acscope_engines::regex::Regex;
use acscope_figures::Phase;
use anyhow::Result;
use serde_json::json;
use std::any::Any;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The text or capture to scan; - is standard input
    #[arg(long, value_name = "FILE", required_unless_present = "build")]
    text: Vec<PathBuf>,
    #[command(flatten)]
    playback: Playback,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let json = arguments.common.json;
    let request = arguments.playback.request(0)?;
    let player = arguments.playback.player(&arguments.common, &arguments.text)?;
    let timeline = player.timeline();
    let regex = (timeline.engine().as_ref() as &dyn Any).downcast_ref::<Regex>();
    let numbers = regex.map(regex::numbers);
    let as_json = |hit: &Match| match &numbers {
        Some(numbers) => json!([numbers[hit.keyword.index()], hit.end]),
        None => json!([hit.keyword, hit.start, hit.end]),
    };
    if json {
        let patterns = regex.map(|engine| format!("\"patterns\":{},", regex::sources(engine)));
        write!(out, "{{{}\"steps\":[", patterns.unwrap_or_default())?;
    }
    for step in 1..=player.steps(request.phase, &request.display) {
        let says = if request.phase == Phase::Scan {
            player.says(step, &request.display)
        } else {
            player.says_of_build(step, &request.display)
        };
        if !json {
            writeln!(out, "{step:>5}  {says}")?;
            continue;
        }
        let mut entry = json!({"step": step, "says": says});
        if request.phase == Phase::Scan {
            let found = timeline.reported_in(step);
            entry["position"] = json!(timeline.position(step));
            entry["matches"] = found.iter().map(as_json).collect();
        }
        write!(out, "{}{entry}", if step > 1 { "," } else { "" })?;
    }
    Ok(write!(out, "{}", if json { "]}\n" } else { "" })?)
}

//! `acscope trace`

use crate::arguments::{Common, Playback};
use acscope_figures::Phase;
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The text or capture to scan; - is standard input
    #[arg(long, value_name = "FILE", required_unless_present = "build")]
    text: Option<PathBuf>,
    #[command(flatten)]
    playback: Playback,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let (json, mut shot) = (arguments.common.json, arguments.playback.shot(0)?);
    let player = arguments.playback.player(&arguments.common, arguments.text.as_deref())?;
    let timeline = player.timeline();
    write!(out, "{}", if json { "{\"steps\":[" } else { "" })?;
    for step in 1..=player.steps(shot.phase, &shot.look) {
        shot.step = step;
        let says = if shot.phase == Phase::Scan { player.says(step, &shot.look) } else { player.frame(&shot).says };
        if !json {
            writeln!(out, "{step:>5}  {says}")?;
            continue;
        }
        let mut entry = json!({"step": step, "says": says});
        if shot.phase == Phase::Scan {
            let found = timeline.reported_in(step);
            entry["position"] = json!(timeline.position(step));
            entry["matches"] = found.iter().map(|hit| json!([hit.keyword, hit.start, hit.end])).collect();
        }
        write!(out, "{}{entry}", if step > 1 { "," } else { "" })?;
    }
    Ok(write!(out, "{}", if json { "]}\n" } else { "" })?)
}

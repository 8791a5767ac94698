//! `acscope export`

use crate::arguments::{Common, Playback};
use crate::output;
use acscope_figures::export::{self, Kind};
use acscope_figures::palette::Theme;
use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to write: a step's picture (svg, tikz), its graphs (dot), the run (animation) or the tables (csv, latex)
    #[arg(long = "as", value_name = "KIND", value_parser = PossibleValuesParser::new(Kind::NAMED.iter().map(|named| named.0)))]
    kind: String,
    /// The folder to write into; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The text or capture on the tape; - is standard input
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,
    #[command(flatten)]
    playback: Playback,
    /// The step to draw
    #[arg(long, default_value_t = 0)]
    step: u64,
    /// The width of the picture
    #[arg(long, default_value_t = 880, value_parser = clap::value_parser!(u16).range(280..=4000))]
    width: u16,
    /// The height of the stage
    #[arg(long, default_value_t = 480, value_parser = clap::value_parser!(u16).range(200..=4000))]
    height: u16,
    /// Use the dark theme
    #[arg(long)]
    dark: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let (mut shot, id) = (arguments.playback.shot(arguments.step)?, arguments.playback.design.design.id);
    (shot.width, shot.tape_width, shot.height) =
        (arguments.width.into(), arguments.width.into(), arguments.height.into());
    let player = arguments.playback.player(&arguments.common, arguments.text.as_deref())?;
    let (kind, theme) = (
        Kind::named(&arguments.kind).context("no such kind")?,
        if arguments.dark { Theme::Dark } else { Theme::Light },
    );
    let files = export::files(&player, &shot, kind, theme, id).map_err(anyhow::Error::msg)?;
    std::fs::create_dir_all(&arguments.out).with_context(|| format!("cannot make {}", arguments.out.display()))?;
    let mut paths = Vec::new();
    for (name, contents) in files {
        let path = arguments.out.join(name);
        std::fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))?;
        paths.push(path.display().to_string());
    }
    match arguments.common.json {
        true => output::json(out, &json!({"files": paths}))?,
        false => writeln!(out, "{}", paths.join("\n"))?,
    }
    Ok(())
}

//! `acscope export`

use crate::arguments::{Common, Playback};
use crate::output;
use acscope_figures::export::{csv, file_stem, svg};
use acscope_figures::palette::Theme;
use anyhow::{Context, Result};
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// The picture of a step
    Svg,
    /// A file for each table
    Csv,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to write
    #[arg(long = "as", value_name = "KIND")]
    kind: Kind,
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
    let files: Vec<(String, String)> = match arguments.kind {
        Kind::Svg => {
            let mut frame = player.frame(&shot);
            if arguments.text.is_none() {
                frame.tape = Default::default();
            }
            vec![(format!("{id}.svg"), svg::document(&frame, if arguments.dark { Theme::Dark } else { Theme::Light }))]
        }
        Kind::Csv => {
            let sheets = player.sheets(shot.step, &shot.look);
            sheets.iter().map(|sheet| (format!("{id}-{}.csv", file_stem(&sheet.name)), csv::sheet(sheet))).collect()
        }
    };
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

//! `acscope export`

use crate::arguments::{Common, Playback};
use crate::output;
use acscope_figures::export::{self, Kind, beamer};
use acscope_figures::palette::Theme;
use acscope_hardware::{Export, Packet, Refusal};
use acscope_input::text::Text;
use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

const HARDWARE: [&str; 2] = ["vhdl", "mem"];
const SLIDES: [&str; 2] = ["beamer", "frames"];

/// Where figures go, and how they look.
#[derive(clap::Args)]
pub struct Destination {
    /// The folder to write into; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// What the files' names start with [default: the id of the design or the lesson]
    #[arg(long)]
    name: Option<String>,
    /// Use the dark theme
    #[arg(long)]
    dark: bool,
}

impl Destination {
    pub fn theme(&self) -> Theme {
        if self.dark { Theme::Dark } else { Theme::Light }
    }

    pub fn stem<'a>(&'a self, default: &'a str) -> Result<&'a str> {
        Ok(export::chosen_stem(self.name.as_deref().unwrap_or_default(), default)?)
    }

    /// Writes files, each a name and its contents, and prints their paths.
    pub fn write(&self, files: Vec<(String, String)>, json: bool, out: &mut dyn Write) -> Result<()> {
        std::fs::create_dir_all(&self.out).with_context(|| format!("cannot make {}", self.out.display()))?;
        let mut paths = Vec::new();
        for (name, contents) in files {
            let path = self.out.join(name);
            std::fs::write(&path, contents).with_context(|| format!("cannot write {}", path.display()))?;
            paths.push(path.display().to_string());
        }
        match json {
            true => Ok(output::json(out, &json!({"files": paths}))?),
            false => Ok(writeln!(out, "{}", paths.join("\n"))?),
        }
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to write: a step's picture (svg, tikz, or a fragment for \input), its graphs (dot), the run (animation),
    /// steps as slides (beamer, or only their frames for \input), the tables (csv, latex), a
    /// circuit with its test bench (vhdl) or only its memory images (mem)
    #[arg(long = "as", value_name = "KIND", value_parser = PossibleValuesParser::new(Kind::NAMED.iter().map(|named| named.0).chain(SLIDES).chain(HARDWARE)))]
    kind: String,
    #[command(flatten)]
    destination: Destination,
    /// The text or capture on the tape, or for the test bench; - is standard input
    #[arg(long, value_name = "FILE")]
    text: Vec<PathBuf>,
    #[command(flatten)]
    playback: Playback,
    /// The step to draw
    #[arg(long, default_value_t = 0)]
    step: u64,
    /// The steps of the slides, such as 3-8 [default: all]
    #[arg(long, value_name = "FROM-TO", conflicts_with = "step")]
    steps: Option<String>,
    /// The width of the picture
    #[arg(long, default_value_t = 880, value_parser = clap::value_parser!(u16).range(280..=4000))]
    width: u16,
    /// The height of the stage
    #[arg(long, default_value_t = 480, value_parser = clap::value_parser!(u16).range(200..=4000))]
    height: u16,
}

fn hardware(arguments: &Arguments) -> Result<Vec<(String, String)>> {
    let Arguments { common, playback, .. } = arguments;
    let design = playback.design.design;
    ensure!(arguments.destination.name.is_none(), "a circuit's files refer to each other, so --name is not for them");
    let settings = common.settings()?;
    ensure!(acscope_hardware::supports(design), "{}; choose one with --design", Refusal::Unsupported);
    let text = playback.text_options.read(&arguments.text, common)?;
    let mut packets = Vec::new();
    match &text {
        Some(Text::Bytes(bytes)) => packets.push(Packet::text(bytes)),
        Some(Text::Capture(capture)) => {
            let chosen = capture.packets.iter().filter(|one| playback.packet.is_none_or(|number| one.number == number));
            packets.extend(chosen.map(|one| Packet {
                number: one.number,
                header: one.rule_header(),
                payload: capture.payload(one),
            }));
            ensure!(!packets.is_empty(), "the capture has no such packet with a payload");
        }
        None => {}
    }
    let engine = design.build(&common.read_usable()?.keywords, &settings)?;
    let export = Export::new(design, &settings, &*engine)?;
    let files = if arguments.kind == "vhdl" { export.vhdl(&packets)? } else { export.memories() };
    Ok(files.into_iter().map(|file| (file.name, file.contents)).collect())
}

fn figures(arguments: &Arguments) -> Result<Vec<(String, String)>> {
    let mut request = arguments.playback.request(arguments.step)?;
    let design = arguments.playback.design.design;
    let stem = arguments.destination.stem(design.id)?;
    request.width = arguments.width.into();
    request.tape_width = request.width;
    request.height = arguments.height.into();
    let player = arguments.playback.player(&arguments.common, &arguments.text)?;
    let theme = arguments.destination.theme();
    if let Some(kind) = Kind::named(&arguments.kind) {
        return Ok(export::documents(&player, &request, kind, theme, stem)?);
    }
    let written = arguments.steps.clone().unwrap_or(format!("{}-", arguments.step));
    let steps = beamer::steps(&written, player.steps(request.phase, &request.display))?;
    let mut deck = beamer::Deck::new(theme);
    deck.add_steps(design.name, &player, &request, steps);
    Ok(vec![(format!("{stem}.tex"), if arguments.kind == "frames" { deck.frames() } else { deck.document() })])
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let kind = arguments.kind.as_str();
    ensure!(
        arguments.steps.is_none() || SLIDES.contains(&kind),
        "--steps is for --as beamer or frames; one picture takes --step"
    );
    let files = if HARDWARE.contains(&kind) { hardware(arguments)? } else { figures(arguments)? };
    arguments.destination.write(files, arguments.common.json, out)
}

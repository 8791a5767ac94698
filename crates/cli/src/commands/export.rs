//! `acscope export`

use crate::arguments::{Common, Playback};
use crate::output;
use acscope_figures::export::{self, Kind};
use acscope_figures::palette::Theme;
use acscope_hardware::{Export, Packet, Refusal};
use acscope_input::text::Text;
use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

const HARDWARE: [&str; 2] = ["vhdl", "mem"];

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to write: a step's picture (svg, tikz), its graphs (dot), the run (animation), the tables (csv, latex), a
    /// circuit with its test bench (vhdl) or only its memory images (mem)
    #[arg(long = "as", value_name = "KIND", value_parser = PossibleValuesParser::new(Kind::NAMED.iter().map(|named| named.0).chain(HARDWARE)))]
    kind: String,
    /// The folder to write into; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The text or capture on the tape, or for the test bench; - is standard input
    #[arg(long, value_name = "FILE")]
    text: Vec<PathBuf>,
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

fn hardware(arguments: &Arguments) -> Result<Vec<(String, String)>> {
    let Arguments { common, playback, .. } = arguments;
    let design = playback.design.design;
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
    let id = arguments.playback.design.design.id;
    request.width = arguments.width.into();
    request.tape_width = request.width;
    request.height = arguments.height.into();
    let player = arguments.playback.player(&arguments.common, &arguments.text)?;
    let kind = Kind::named(&arguments.kind).context("no such kind")?;
    let theme = if arguments.dark { Theme::Dark } else { Theme::Light };
    export::documents(&player, &request, kind, theme, id).map_err(anyhow::Error::msg)
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let files = if HARDWARE.contains(&&*arguments.kind) { hardware(arguments)? } else { figures(arguments)? };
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

//! `acscope slides`

use super::export::Destination;
use acscope_classroom::lesson::{LONGEST, Lesson, SHIPPED};
use acscope_classroom::slides;
use anyhow::{Context, Result};
use std::io::{Read, Write};
use std::path::Path;

#[derive(clap::Args)]
#[command(after_help = format!("The lessons: {}", SHIPPED.iter().map(|lesson| lesson.0).collect::<Vec<_>>().join(", ")))]
pub struct Arguments {
    /// A lesson's id, or a lesson file
    lesson: String,
    /// Write only the frames, to \input into a deck of your own
    #[arg(long)]
    frames: bool,
    #[command(flatten)]
    destination: Destination,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

fn source(lesson: &str) -> Result<String> {
    if let Some((_, source)) = SHIPPED.iter().find(|shipped| shipped.0 == lesson) {
        return Ok(source.to_string());
    }
    let mut bytes = Vec::new();
    let file = std::fs::File::open(lesson);
    // One byte past the limit is enough for the reader to refuse it.
    file.and_then(|file| file.take(LONGEST as u64 + 1).read_to_end(&mut bytes)).with_context(|| {
        format!("“{lesson}” is neither a lesson's id, which --help lists, nor a file that can be read")
    })?;
    String::from_utf8(acscope_input::to_utf8(&bytes).into()).with_context(|| format!("{lesson} is not in UTF-8"))
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let lesson = Lesson::from_toml(&source(&arguments.lesson)?).context(arguments.lesson.clone())?;
    let deck = slides::lesson(&lesson, arguments.destination.theme())?;
    let default = Path::new(&arguments.lesson).file_stem().unwrap_or_default().to_string_lossy();
    let name = format!("{}.tex", arguments.destination.stem(&default)?);
    let tex = if arguments.frames { deck.frames() } else { deck.document() };
    arguments.destination.write(vec![(name, tex)], arguments.json, out)
}

//! `acscope scan`

mod counters;
mod ending;
mod matches;
mod print;
pub mod regex;

use crate::arguments::{Common, OneDesign};
use crate::text::{OpenText, TextOptions};
use acscope_engines::Counting;
use acscope_engines::alphabet::Alphabet;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::selection::Selection;
use acscope_input::text::Text;
use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;
use ending::Ending;
use print::{Printer, print_counts};
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The text or capture to scan; - is standard input. For several captures, repeat it or name a folder
    #[arg(long, value_name = "FILE", required = true)]
    text: Vec<PathBuf>,
    #[command(flatten)]
    text_options: TextOptions,
    #[command(flatten)]
    design: OneDesign,
    /// All matches, or only those that a search-and-replace would take [default: all]
    #[arg(long, value_parser = PossibleValuesParser::new(["all", "leftmost-first", "leftmost-longest"]))]
    matches: Option<String>,
    /// Print how often each keyword matches. With the classic design and all matches, the time that this takes does
    /// not grow with their number
    #[arg(long)]
    count: bool,
    /// Print what the design does on the way, instead of the matches: cycles, stalls, CAM hits, failure steps and more
    #[arg(long, conflicts_with_all = ["count", "matches"])]
    counters: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let mut settings = arguments.common.settings()?;
    if let Some(kind) = &arguments.matches {
        settings.set(MATCHES.name, kind);
    }
    let text = arguments.text_options.open(&arguments.text, &arguments.common)?;
    if arguments.counters {
        return counters::run(arguments, &settings, text, out);
    }
    if arguments.design.design.reads_patterns() {
        ensure!(
            Selection::chosen(&settings, &Alphabet::Bytes).keeps_all(),
            "the regex design finds only where matches end, so it has no leftmost filter and none for whole words"
        );
        return regex::run(arguments, &settings, text, out);
    }
    let parsed = arguments.common.read_usable()?;
    let engine = arguments.design.build(&parsed.keywords, &settings)?;
    let (mut text, alphabet) = text.encoded_for(engine.keywords())?;
    let selection = Selection::chosen(&settings, &alphabet);
    let json = arguments.common.json;
    let ending = match &text {
        // What a filter would keep of the added matches is not known without scanning the streams.
        OpenText::Whole(Text::Capture(capture)) => {
            Ending::of(capture, Some(&*engine).filter(|_| selection.keeps_all()))
        }
        _ => Ending::default(),
    };
    if arguments.count {
        let sums_visits = arguments.design.design.counting == Counting::FailureTree;
        let counts = match sums_visits && selection.keeps_all() && !settings.broken() {
            true => matches::count_by_failure_tree(engine.keywords(), &mut text)?,
            false => matches::count_one_by_one(&*engine, &selection, &mut text)?,
        };
        return Ok(print_counts(out, (&parsed, &parsed.keywords), &counts, &ending, json)?);
    }
    let mut printer = Printer { out, parsed: &parsed, json, count: 0 };
    matches::each_match(&*engine, &selection, &mut text, &mut |hit, packet| printer.print(hit, packet))?;
    Ok(printer.finish(&ending)?)
}

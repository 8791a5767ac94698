//! The `acscope` command.

mod arguments;
mod commands;
mod comparing;
mod output;
mod program;
mod reviewing;
mod sensing;
mod text;

use clap::{Parser, Subcommand};
use std::io::{self, Write};
use std::process::ExitCode;

/// Aho-Corasick and the designs built on it, on keyword lists and Snort or Suricata rules.
#[derive(Parser)]
#[command(name = "acscope", version, after_long_help = arguments::settings_help())]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the distinct keywords that the files give
    Keywords(commands::keywords::Arguments),
    /// Find every match in a text or a capture
    Scan(commands::scan::Arguments),
    /// Show each design's memory, table by table
    Cost(commands::cost::Arguments),
    /// Find each design's best setting for a memory budget, and how many rules fit
    Fit(commands::fit::Arguments),
    /// Show memory over any values of any settings, or over rule counts or length caps
    Sweep(commands::sweep::Arguments),
    /// Print how a design shares the keywords out among its machines, as a file for --groups
    Groups(commands::groups::Arguments),
    /// Compare the designs, rank the rules, estimate a sensor's memory and check the papers
    Report(Box<commands::report::Arguments>),
    /// Tell what Snort 3 or Suricata builds from the rules, and its memory
    Sensor(commands::sensor::Arguments),
    /// Check the rules on a capture, and tell why one fires or not
    Alerts(commands::alerts::Arguments),
    /// Find what is badly written in rules
    Lint(commands::lint::Arguments),
    /// Tell what a change to the rules costs, rule by rule
    Diff(commands::diff::Arguments),
    /// Tell each step of a scan in a sentence
    Trace(commands::trace::Arguments),
    /// Write a design's picture or tables as files
    Export(commands::export::Arguments),
    /// Run your own Aho-Corasick program on generated inputs, and shrink one that it fails on
    Check(commands::check::Arguments),
    /// Mark a class's hand-in files, for a gradebook
    Mark(commands::mark::Arguments),
    /// Write a lesson as Beamer slides
    Slides(commands::slides::Arguments),
}

fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let outcome = match Cli::parse().command {
        Command::Keywords(arguments) => commands::keywords::run(&arguments, &mut out),
        Command::Scan(arguments) => commands::scan::run(&arguments, &mut out),
        Command::Cost(arguments) => commands::cost::run(&arguments, &mut out),
        Command::Fit(arguments) => commands::fit::run(&arguments, &mut out),
        Command::Sweep(arguments) => commands::sweep::run(&arguments, &mut out),
        Command::Groups(arguments) => commands::groups::run(&arguments, &mut out),
        Command::Report(arguments) => commands::report::run(&arguments, &mut out),
        Command::Sensor(arguments) => commands::sensor::run(&arguments, &mut out),
        Command::Alerts(arguments) => commands::alerts::run(&arguments, &mut out),
        Command::Lint(arguments) => commands::lint::run(&arguments, &mut out),
        Command::Diff(arguments) => commands::diff::run(&arguments, &mut out),
        Command::Trace(arguments) => commands::trace::run(&arguments, &mut out),
        Command::Export(arguments) => commands::export::run(&arguments, &mut out),
        Command::Check(arguments) => commands::check::run(&arguments, &mut out),
        Command::Mark(arguments) => commands::mark::run(&arguments, &mut out),
        Command::Slides(arguments) => commands::slides::run(&arguments, &mut out),
    };
    match outcome.and(out.flush().map_err(Into::into)) {
        Ok(()) => ExitCode::SUCCESS,
        // `acscope scan … | head` is no failure.
        Err(error)
            if error.downcast_ref().is_some_and(|cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("acscope: {error:#}");
            ExitCode::from(if error.is::<output::Unmet>() { 1 } else { 2 })
        }
    }
}

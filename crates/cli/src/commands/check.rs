//! `acscope check`

mod folder;
mod trial;

use crate::arguments::one_of;
use crate::output::{self, Unmet};
use acscope_classroom::check::trial::Problem;
use acscope_engines::print::grouped;
use anyhow::{Context, Result};
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;
use trial::{Input, Outcome, Trial};

#[derive(clap::Args)]
#[command(after_help = "\
The program reads lines from standard input: the number of keywords, each keyword, then the text. All are small letters.
For he, she and ushers it prints, by --task:
  matches   each on a line, in any order: the keyword or its number from 0, its start from 0, and the offset after its
            end: `1 1 4` and `0 2 4`
  failures  the failure link of each state, with states in order of creation or breadth first: `0 0 0 0 1 2`
  counts    how often each keyword occurs, in the order given: `1 1`
acscope exits 1 if a program fails on some input.")]
pub struct Arguments {
    /// What the program prints
    #[arg(long, default_value = "matches", value_parser = one_of(Problem::ALL, Problem::name))]
    task: Problem,
    /// Also try worst cases of up to half a million bytes, and fail a program whose time grows faster than they do
    #[arg(long)]
    growth: bool,
    /// How many inputs to try
    #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The seed of the inputs
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// The time limit of one run
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
    /// Check each file or folder in this one. It takes the place of {} in the command; with no command, it is run itself
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The time limit of all the runs of one submission
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds, requires = "folder")]
    time_limit: Duration,
    /// Write a row for each submission to this file
    #[arg(long, value_name = "FILE", requires = "folder")]
    csv: Option<PathBuf>,
    /// Write the input that the program fails on to this file
    #[arg(long, value_name = "FILE", conflicts_with = "folder")]
    save: Option<PathBuf>,
    /// Where the page is served, for the link to a failing input
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    page: String,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    /// The program and its arguments
    #[arg(last = true, required_unless_present = "folder", value_name = "COMMAND")]
    command: Vec<String>,
}

fn seconds(word: &str) -> Result<Duration, &'static str> {
    let seconds = word.parse().ok().filter(|seconds| (0.001..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("it is a number of seconds, up to 3600")
}

fn print(arguments: &Arguments, outcome: &Outcome, out: &mut dyn Write) -> Result<()> {
    if outcome.passed == arguments.cases {
        let right = if arguments.task == Problem::Failures { "failure links" } else { arguments.task.name() };
        writeln!(out, "The program gave the right {right} on all {} inputs.", arguments.cases)?;
    }
    let rows = outcome.growth.iter().map(|(worst, growth)| {
        let [small, large] = growth.times.map(|(size, time)| format!("{time:.3} s at {}", grouped(size)));
        let law = growth.exponent.map_or("too quick to tell".into(), |exponent| format!("n^{exponent:.1}"));
        vec![worst.id.into(), small, large, law, if growth.is_linear { "passes" } else { "too slow" }.into()]
    });
    let headings = ["worst case", "time at bytes", "at four times that", "grows as", ""].map(String::from).into();
    if !outcome.growth.is_empty() {
        output::table(out, "<>><<", &[headings].into_iter().chain(rows).collect::<Vec<_>>())?;
    }
    let Some(failure) = &outcome.failure else { return Ok(()) };
    let says = failure.says.trim_end();
    match &failure.input {
        Input::Small { link } => {
            let input: String = failure.case.input().lines().map(|line| format!("    {line}\n")).collect();
            Ok(writeln!(out, "The smallest failing input found:\n{input}{says}\nWatch it: {link}")?)
        }
        Input::Large(_) => Ok(writeln!(out, "{says}\n--save FILE writes that input.")?),
    }
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    if let Some(folder) = &arguments.folder {
        return folder::run(arguments, folder, out);
    }
    let outcome = Trial::new(arguments, &arguments.command, None).run("Checking")?;
    match arguments.json {
        true => output::json(out, &outcome.json())?,
        false => print(arguments, &outcome, out)?,
    }
    let Some(failure) = outcome.failure else { return Ok(()) };
    if let Some(path) = &arguments.save {
        std::fs::write(path, failure.case.input()).with_context(|| format!("cannot write {}", path.display()))?;
    }
    out.flush()?;
    Err(Unmet(match failure.input {
        Input::Small { .. } => format!("the program failed on input {}", outcome.passed + 1),
        Input::Large(worst) => format!("the program failed on the worst case {}", worst.id),
    })
    .into())
}

//! `acscope check`

use crate::output::{self, Unmet};
use crate::program::{self, Run};
use acscope_classroom::Staging;
use acscope_classroom::check::trial::Case;
use anyhow::Result;
use serde_json::json;
use std::io::Write;
use std::time::Duration;

/// Each run that times out costs the whole limit, so shrinking stops after so many.
const MOST_TIME_OUTS: u32 = 4;

#[derive(clap::Args)]
#[command(after_help = "\
The program reads lines from standard input: the number of keywords, each keyword, then the text. All are small letters.
It prints every match on a line, in any order: the keyword or its number from 0, its start from 0, and the offset after
its end. For he, she and ushers that is `1 1 4` and `0 2 4`. acscope exits 1 if the program fails on some input.")]
pub struct Arguments {
    /// How many inputs to try
    #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The seed of the inputs
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// The time limit of one run
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    timeout: Duration,
    /// Where the page is served, for the link to a failing input
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    page: String,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    /// The program and its arguments
    #[arg(last = true, required = true, value_name = "COMMAND")]
    command: Vec<String>,
}

fn seconds(word: &str) -> Result<Duration, &'static str> {
    let seconds = word.parse().ok().filter(|seconds| (0.001..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("it is a number of seconds, up to 3600")
}

/// What went wrong on a case.
struct Fault {
    says: String,
    place: Staging,
    /// Shrinking keeps to faults of one sort, so that it does not wander from a wrong answer to a crash.
    sort: &'static str,
}

fn fault(arguments: &Arguments, case: &Case) -> Result<Option<Fault>> {
    let unplaced = |sort, says| Some(Fault { says, place: Staging::default(), sort });
    Ok(match program::run(&arguments.command, case.input(), arguments.timeout)? {
        Run::TimedOut => unplaced("time", format!("It did not end within {} s.", arguments.timeout.as_secs_f64())),
        Run::Failed(says) => unplaced("crash", says),
        Run::Printed(output) => match case.check(&output) {
            Ok(finding) => {
                (!finding.agrees).then_some(Fault { says: finding.says, place: finding.place, sort: "wrong" })
            }
            Err(cause) => unplaced("format", format!("Its output cannot be read: {cause}.")),
        },
    })
}

fn report(arguments: &Arguments, passed: u64, (case, fault): (Case, Fault), out: &mut dyn Write) -> Result<()> {
    let staging = fault
        .place
        .iter()
        .filter(|(name, _)| *name == "step")
        .fold(case.staging(), |all, (name, value)| all.with(name, value));
    let link = format!("{}#{}", arguments.page, staging.fragment());
    if arguments.json {
        let failure =
            json!({"kind": fault.sort, "keywords": case.keywords, "text": case.text, "says": fault.says, "link": link});
        return Ok(output::json(out, &json!({"passed": passed, "failure": failure}))?);
    }
    let input: String = case.input().lines().map(|line| format!("    {line}\n")).collect();
    Ok(writeln!(out, "The smallest failing input found:\n{input}{}\nWatch it: {link}", fault.says.trim_end())?)
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let bar = output::progress("Checking", Some(arguments.cases.into()));
    for (passed, case) in (0..arguments.cases.into()).zip(Case::generated(arguments.seed)) {
        bar.set_position(passed);
        let Some(first) = fault(arguments, &case)? else { continue };
        let sort = first.sort;
        let mut time_outs = 0;
        let smallest = case.shrink(first, |case| {
            let found = (time_outs < MOST_TIME_OUTS).then(|| fault(arguments, case).ok().flatten())??;
            time_outs += u32::from(found.sort == "time");
            (found.sort == sort).then_some(found)
        });
        drop(bar);
        report(arguments, passed, smallest, out)?;
        return Err(Unmet(format!("the program failed on input {}", passed + 1)).into());
    }
    match arguments.json {
        true => Ok(output::json(out, &json!({"passed": arguments.cases, "failure": null}))?),
        false => Ok(writeln!(out, "The program gave the right matches on all {} inputs.", arguments.cases)?),
    }
}

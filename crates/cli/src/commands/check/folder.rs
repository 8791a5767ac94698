//! A folder of submissions, one after another, so that none slows another down.

use super::Arguments;
use super::trial::{Input, Outcome, Trial};
use crate::output::{self, Unmet};
use acscope_engines::print::counted;
use acscope_figures::export::csv;
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::io::Write;
use std::path::{Path, PathBuf};

const PLACE: &str = "{}";

struct Submission {
    name: String,
    /// Or why it could not be started.
    outcome: Result<Outcome, String>,
}

impl Submission {
    /// `pass`, or the kind of its failure; then what there is to say, and a link.
    fn verdict(&self) -> [&str; 3] {
        match self.outcome.as_ref().map(|outcome| &outcome.failure) {
            Err(cause) => ["start", cause, ""],
            Ok(None) => ["pass", "", ""],
            Ok(Some(failure)) => {
                [failure.kind, &failure.says, if let Input::Small { link } = &failure.input { link } else { "" }]
            }
        }
    }

    fn csv(&self) -> String {
        let [result, says, link] = self.verdict();
        let (passed, spent) =
            self.outcome.as_ref().map_or((0, 0.0), |outcome| (outcome.passed, outcome.spent.as_secs_f64()));
        csv::line([&self.name, result, &passed.to_string(), &format!("{spent:.1}"), says, link])
    }

    fn json(&self) -> serde_json::Value {
        let unstarted = |cause| json!({"passed": 0, "failure": {"kind": "start", "says": cause}, "growth": []});
        let mut value = self.outcome.as_ref().map_or_else(unstarted, Outcome::json);
        value["name"] = self.name.as_str().into();
        value
    }
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().with_context(|| format!("cannot open the folder {}", folder.display()))?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    ensure!(!paths.is_empty(), "the folder {} is empty", folder.display());
    paths.sort();
    Ok(paths)
}

pub fn run(arguments: &Arguments, folder: &Path, out: &mut dyn Write) -> Result<()> {
    let template = if arguments.command.is_empty() { &[PLACE.to_string()][..] } else { &arguments.command };
    ensure!(template.iter().any(|word| word.contains(PLACE)), "the command needs {PLACE} where each submission goes");
    let paths = entries(folder)?;
    // The file is made first and gets each row at once, so that an interrupted run keeps what it has.
    let create =
        |path: &PathBuf| std::fs::File::create(path).with_context(|| format!("cannot write {}", path.display()));
    let mut table = arguments.csv.as_ref().map(create).transpose()?;
    let mut record = |row: String| table.as_mut().map_or(Ok(()), |file| file.write_all(row.as_bytes()));
    record(csv::line(["Submission", "Result", "Inputs passed", "Seconds", "Why", "Link"]))?;

    let name_of = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let width = paths.iter().map(|path| name_of(path).chars().count()).max().unwrap_or(0);
    let mut submissions = Vec::new();
    for (number, path) in (1..).zip(&paths) {
        let command: Vec<String> = template.iter().map(|word| word.replace(PLACE, &path.to_string_lossy())).collect();
        let name = name_of(path);
        let outcome =
            Trial::new(arguments, &command, Some(arguments.time_limit)).run(&format!("{number} of {}", paths.len()));
        let submission = Submission { name, outcome: outcome.map_err(|error| format!("{error:#}")) };
        record(submission.csv())?;
        if !arguments.json {
            let [result, says, _] = submission.verdict();
            let line = format!("{:width$}  {result:6}  {says}", submission.name).replace(char::is_control, " ");
            writeln!(out, "{}", line.trim_end())?;
            out.flush()?;
        }
        submissions.push(submission);
    }
    if arguments.json {
        output::json(out, &json!({"submissions": submissions.iter().map(Submission::json).collect::<Vec<_>>()}))?;
    }
    let failed = submissions.iter().filter(|submission| submission.verdict()[0] != "pass").count();
    ensure!(failed == 0, Unmet(format!("{failed} of {} failed", counted(submissions.len(), "submission"))));
    Ok(())
}

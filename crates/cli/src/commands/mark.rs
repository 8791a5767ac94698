//! `acscope mark`

use crate::output;
use acscope_classroom::homework::{Homework, LARGEST_FILE, Marking, Pile};
use acscope_engines::print::counted;
use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// The mistakes that are printed; `--mistakes` writes all.
const PRINTED_MISTAKES: usize = 8;

#[derive(clap::Args)]
#[command(after_help = "\
The marks go to standard output as CSV, a row for each student. The files that are not marked, and the commonest
mistakes, go to standard error. Homework is set on the page's Learn tab.")]
pub struct Arguments {
    /// Hand-in files, or folders or zips of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The link that the students were given [default: the homework that most files name]
    #[arg(long, value_name = "LINK")]
    homework: Option<String>,
    /// Write every kind of mistake, with an example, to this CSV file
    #[arg(long, value_name = "FILE")]
    mistakes: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

fn add(pile: &mut Pile, path: &Path) {
    let mut bytes = Vec::new();
    let name = path.display().to_string();
    match std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)) {
        Ok(_) => pile.add(&name, &bytes),
        Err(error) => pile.refuse(&name, format!("it cannot be read: {error}")),
    }
}

fn gather(paths: &[PathBuf]) -> Result<Pile> {
    let mut pile = Pile::default();
    for path in paths {
        ensure!(path.exists(), "there is no {}", path.display());
        let walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        for entry in
            walk.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b"."))
        {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => add(&mut pile, entry.path()),
                Err(error) => pile.refuse(&error.path().unwrap_or(path).display().to_string(), "it cannot be read"),
            }
        }
    }
    Ok(pile)
}

fn json(marking: &Marking) -> Value {
    let marks = marking.marks().iter().map(|one| {
        let kinds = marking.homework().kinds().iter().map(|kind| kind.id);
        let exercises: Value = kinds.zip(one.by_exercise.iter().copied()).collect();
        json!({
            "student": one.student.id(), "points": one.points(), "exercises": exercises, "unanswered": one.unanswered,
            "saved": one.saved, "file": one.file,
        })
    });
    let mistakes = marking.mistakes().iter().map(
        |one| json!({"mistake": one.name, "exercise": one.exercise, "students": one.students, "example": one.example}),
    );
    let set_aside = marking.set_aside().iter().map(|one| json!({"file": one.file, "reason": one.reason}));
    json!({
        "homework": marking.homework().parameters(), "out_of": marking.out_of(), "marks": marks.collect::<Vec<_>>(),
        "mistakes": mistakes.collect::<Vec<_>>(), "not_marked": set_aside.collect::<Vec<_>>(),
    })
}

fn tell(marking: &Marking) {
    // What students wrote must not drive the terminal.
    let say = |line: String| eprintln!("{}", line.replace(char::is_control, " "));
    let homework = marking.homework();
    marking.set_aside().iter().for_each(|one| say(format!("{} is not marked: {}", one.file, one.reason)));
    say(format!(
        "“{}”, seed {}: {} marked out of {}, {} not marked",
        homework.title(),
        homework.seed(),
        counted(marking.marks().len(), "student"),
        counted(marking.out_of(), "point"),
        counted(marking.set_aside().len(), "file"),
    ));
    if !marking.mistakes().is_empty() {
        say("The commonest mistakes, by the students who made them:".into());
    }
    for one in marking.mistakes().iter().take(PRINTED_MISTAKES) {
        say(format!("{:>5}  {}: {}", one.students, one.exercise, one.name));
    }
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let homework = arguments.homework.as_deref().map(Homework::from_link).transpose().context("--homework")?;
    let mut marking = Marking::new(&gather(&arguments.paths)?, homework.as_ref())?;
    let bar = output::progress("Marking", Some(100));
    while marking.advance() {
        bar.set_position((marking.progress() * 100.0) as u64);
    }
    drop(bar);
    tell(&marking);
    ensure!(!marking.marks().is_empty(), "no file answers this homework");
    if let Some(path) = &arguments.mistakes {
        std::fs::write(path, marking.mistakes_csv()).with_context(|| format!("cannot write {}", path.display()))?;
    }
    match arguments.json {
        true => Ok(output::json(out, &json(&marking))?),
        false => Ok(out.write_all(marking.marks_csv().as_bytes())?),
    }
}

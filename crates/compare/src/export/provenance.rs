//! What a report was made from, so that it can be made again.

use crate::Choices;
use crate::choices::{ADD_RULE, AUTOMATON, BASELINE, DESIGN, GROUPS, PART, PLOT, SENSOR_OPTIONS, TRAFFIC, VARY};
use crate::section::{Block, Cell, Section, Table};
use acscope_input::Options;
use sha2::{Digest, Sha256};

/// A file that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fingerprint {
    /// Its name, as it was given.
    pub name: String,
    /// Its length.
    pub bytes: u64,
    /// Its SHA-256, in hex.
    pub sha256: String,
}

impl Fingerprint {
    /// That of a file with these contents, which may come in pieces.
    pub fn of<'a>(name: &str, pieces: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut hash = Sha256::new();
        // A browser optimises a function only between calls, so one long call would run at a tenth of the speed.
        let pieces = pieces.into_iter().flat_map(|piece| piece.chunks(1 << 16));
        let bytes = pieces.inspect(|piece| hash.update(piece)).map(|piece| piece.len() as u64).sum();
        Self { name: name.into(), bytes, sha256: format!("{:x}", hash.finalize()) }
    }
}

/// The version, the files and the command.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provenance {
    /// The files that were read.
    pub files: Vec<Fingerprint>,
    /// The arguments of `acscope` that repeat the work.
    pub arguments: Vec<String>,
    /// What those leave out, in sentences.
    pub caveats: Vec<String>,
}

/// A word as a POSIX shell takes it.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|one| one.is_ascii_alphanumeric() || "-_./=,:+@".contains(one));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

impl Provenance {
    /// The version of acscope.
    pub const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// For work that these arguments of `acscope` did.
    pub fn of_command(files: Vec<Fingerprint>, arguments: impl IntoIterator<Item = String>) -> Self {
        Self { files, arguments: arguments.into_iter().collect(), caveats: Vec::new() }
    }

    /// For a report that was made without a command, from files that were read with `options`.
    pub fn of_report(mut files: Vec<Fingerprint>, options: &Options, choices: &Choices, out: &str) -> Self {
        files.retain(|file| file.bytes > 0 && !options.files_off.contains(&file.name));
        let mut arguments = vec!["report".to_string()];
        arguments.extend(
            files.iter().map(|file| format!("{}{}", if file.name.starts_with('-') { "./" } else { "" }, file.name)),
        );
        let mut caveats =
            vec!["Rules that were typed or edited in the page must first be saved under the name above.".to_string()];
        let mut flag =
            |name: &str, value: &str| arguments.push(format!("--{name}={value}").trim_end_matches('=').into());
        options.format.iter().for_each(|format| flag("format", format.name()));
        options.dialect.iter().for_each(|dialect| flag("dialect", dialect.name()));
        options.column.iter().for_each(|column| flag("column", column));
        flag("select", options.select.name());
        for (name, is_on) in [("nocase", options.nocase), ("include-disabled", options.include_disabled)] {
            is_on.then(|| flag(name, ""));
        }
        choices.settings.iter().for_each(|(name, value)| flag("set", &format!("{name}={value}")));
        for (name, value) in choices.given() {
            match [BASELINE, SENSOR_OPTIONS, ADD_RULE, TRAFFIC, AUTOMATON].iter().find(|choice| choice.name == name) {
                Some(choice) => caveats.push(format!("The command leaves out the choice “{}”: {value}", choice.label)),
                None if name == GROUPS.name => {
                    flag(name, "groups.csv");
                    caveats.push("groups.csv stands for the grouping that was opened.".into());
                }
                None if [DESIGN.name, PLOT.name].contains(&name) && choices.untrimmed(&VARY).is_none() => {}
                None if name != PART.name => flag(name, value),
                None => {}
            }
        }
        flag("out", out);
        Self { files, arguments, caveats }
    }

    /// The command, for a POSIX shell.
    pub fn command(&self) -> String {
        ["acscope".into()]
            .into_iter()
            .chain(self.arguments.iter().map(|word| quoted(word)))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// All of it in a few lines, for a comment in a file.
    pub fn lines(&self) -> Vec<String> {
        let files = self.files.iter().map(|file| format!("SHA-256 {}  {}", file.sha256, file.name));
        [format!("Made by acscope {}: {}", Self::VERSION, self.command())].into_iter().chain(files).collect()
    }

    /// All of it as the last section of a report.
    pub fn section(&self) -> Section {
        let mut run = Table::new("run", "The run", &["version", "command"]);
        run.push([Cell::text(Self::VERSION), Cell::code(self.command())], None);
        let mut files = Table::new("files", "The files", &["file", "bytes", "sha256"]);
        for file in &self.files {
            files.push([Cell::text(&file.name), Cell::count(file.bytes), Cell::code(&file.sha256)], None);
        }
        let notes =
            self.caveats.iter().cloned().chain(["Every figure but a measured speed comes out the same again.".into()]);
        Section {
            id: "provenance".into(),
            title: "How to repeat this".into(),
            scope: format!("acscope {}", Self::VERSION),
            blocks: [run, files].map(Block::Table).into_iter().chain(notes.map(Block::Note)).collect(),
            ..Section::default()
        }
    }
}

//! Opening what `--text` names: a text, or any number of captures.

use crate::arguments::{Common, one_of, open, read_within};
use acscope_engines::Keywords;
use acscope_engines::alphabet::{ALPHABET, Alphabet};
use acscope_engines::print::counted;
use acscope_input::Refusal;
use acscope_input::limits::TEXT_BYTES;
use acscope_input::text::{Skip, Text, TextFormat, detect_file, is_packed, packing_caveat, read_captures, read_text};
use anyhow::{Context, Result, bail, ensure};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// How to read `--text`.
#[derive(clap::Args)]
pub struct TextOptions {
    /// How the text is written [default: plain, unless it is a capture or a hex dump]
    #[arg(long, value_parser = one_of(TextFormat::ALL, TextFormat::name))]
    text_format: Option<TextFormat>,
    /// Put a capture's TCP streams together, so that a keyword is found across packets
    #[arg(long)]
    streams: bool,
}

/// A text that is ready to scan.
pub enum OpenText {
    /// Plain bytes, of any length, of which only the start has been read.
    Plain {
        reader: Box<dyn Read>,
        length: Option<u64>,
    },
    Whole(Text),
}

impl OpenText {
    /// The text as an engine on these keywords reads it, and what its bytes then stand for.
    pub fn encoded_for(self, keywords: &Keywords) -> Result<(Self, Alphabet)> {
        let alphabet = keywords.alphabet();
        if !matches!(alphabet, Alphabet::Unicode(_)) {
            return Ok((self, alphabet.clone()));
        }
        let Text::Bytes(bytes) = self.read()? else { bail!("a capture is bytes, not characters") };
        let (letters, alphabet) = alphabet.encode(&bytes).unwrap_or((bytes, alphabet.clone()));
        Ok((Self::Whole(Text::Bytes(letters)), alphabet))
    }

    /// Reads all of it into memory.
    pub fn read(self) -> Result<Text> {
        Ok(match self {
            Self::Plain { reader, length } => Text::Bytes(read_within(reader, length, TEXT_BYTES, Refusal::TextBytes)?),
            Self::Whole(text) => text,
        })
    }
}

/// The files of these paths. A folder stands for all files under it, in the order of their names.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let before = found.len();
        for entry in walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name() {
            found.extend(Some(entry?).filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()));
        }
        ensure!(found.len() > before, "the folder {} holds no file", path.display());
    }
    Ok(found)
}

impl TextOptions {
    pub fn open(&self, paths: &[PathBuf], common: &Common) -> Result<OpenText> {
        let text = self.open_any(paths, common)?;
        if let OpenText::Whole(Text::Capture(capture)) = &text {
            eprintln!("read as a capture: {}", capture.summary());
            ensure!(
                common.settings()?.word(&ALPHABET) != "unicode",
                "a capture is bytes, not characters; choose alphabet=bytes or alphabet=letters"
            );
        }
        Ok(text)
    }

    /// All of it in memory, for a command that checks rules: it has no alphabet, and always puts streams together.
    pub fn read_bytes(&self, paths: &[PathBuf], common: &Common) -> Result<Text> {
        let text = self.open_any(paths, common)?.read()?;
        if let Text::Capture(capture) = &text {
            eprintln!("read as a capture: {}", counted(capture.packet_count, "packet"));
            let is_unchecked = |reason: Skip| reason == Skip::NotIp || reason.may_hide_matches();
            for (reason, count) in capture.account().skipped.iter().filter(|(reason, _)| is_unchecked(**reason)) {
                eprintln!("warning: no payload is checked in {}: {reason}", counted(*count, "packet"));
            }
        }
        Ok(text)
    }

    fn open_any(&self, paths: &[PathBuf], common: &Common) -> Result<OpenText> {
        ensure!(
            !common.reads_standard_input() || paths.iter().all(|path| path != Path::new("-")),
            "the keywords and the text cannot both be standard input"
        );
        match paths {
            [path] if !path.is_dir() => self.open_one(path),
            _ => {
                let format = self.text_format.unwrap_or(TextFormat::Capture);
                ensure!(format == TextFormat::Capture, "only captures can be opened together");
                let mut left = TEXT_BYTES;
                let each = files(paths)?.into_iter().map(|path| {
                    let (reader, length) = open(&path)?;
                    let bytes = read_within(reader, length, left, Refusal::TextBytes)?;
                    left -= bytes.len() as u64;
                    Ok((path.display().to_string(), bytes))
                });
                self.captures(each.collect::<Result<_>>()?)
            }
        }
    }

    /// All of it in memory; none if there is no path.
    pub fn read(&self, paths: &[PathBuf], common: &Common) -> Result<Option<Text>> {
        (!paths.is_empty()).then(|| self.open(paths, common)?.read()).transpose()
    }

    fn open_one(&self, path: &Path) -> Result<OpenText> {
        let (mut reader, length) = open(path)?;
        let mut head = Vec::new();
        let mut read_on = |head: &mut Vec<u8>, bytes| {
            reader.by_ref().take(bytes).read_to_end(head).with_context(|| format!("cannot read {}", path.display()))
        };
        read_on(&mut head, 4096)?;
        if self.text_format.is_none() && is_packed(&head) && length.unwrap_or(0) <= TEXT_BYTES {
            read_on(&mut head, TEXT_BYTES)?;
        }
        let format = self.text_format.unwrap_or_else(|| detect_file(&head));
        match (self.text_format, format, packing_caveat(&head)) {
            (None, TextFormat::Dump, _) => {
                eprintln!("the text is read as a hex dump; --text-format plain scans it as it is")
            }
            (None, TextFormat::Plain, Some(caveat)) => eprintln!("warning: {caveat}"),
            _ => {}
        }
        if self.streams && format != TextFormat::Capture {
            eprintln!("the text is no capture, so --streams has no effect");
        }
        let reader = Box::new(io::Cursor::new(head).chain(reader));
        if format == TextFormat::Plain {
            return Ok(OpenText::Plain { reader, length });
        }
        let bytes = read_within(reader, length, TEXT_BYTES, Refusal::TextBytes)?;
        match format {
            TextFormat::Capture => self.captures(vec![(path.display().to_string(), bytes)]),
            _ => Ok(OpenText::Whole(read_text(bytes, format)?)),
        }
    }

    fn captures(&self, files: Vec<(String, Vec<u8>)>) -> Result<OpenText> {
        let mut capture = read_captures(files)?;
        if self.streams {
            capture = capture.with_streams();
        }
        capture.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(OpenText::Whole(Text::Capture(capture)))
    }
}

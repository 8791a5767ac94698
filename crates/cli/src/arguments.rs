//! The arguments that commands share, and reading the files that they name.

use crate::output;
use crate::text::TextOptions;
use acscope_compare::export::Fingerprint;
use acscope_engines::alphabet::ALPHABET;
use acscope_engines::leftmost::MATCHES;
use acscope_engines::print::counted;
use acscope_engines::selection::WORDS;
use acscope_engines::{DESIGNS, Design, Engine, Keywords, Setting, Settings};
use acscope_figures::{FrameRequest, Phase, Player};
use acscope_input::text::Text;
use acscope_input::{Dialect, Format, Options, ParsedInput, Refusal, Select, Severity, Source, limits};
use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

/// The settings that belong to no design.
const SHARED_SETTINGS: [&Setting; 3] = [&MATCHES, &WORDS, &ALPHABET];
/// Diagnostics that are printed; `keywords --json` has more.
const PRINTED_DIAGNOSTICS: usize = 50;

pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = String> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(|word| word.parse())
}

pub fn design_parser() -> impl TypedValueParser<Value = &'static Design> {
    one_design_of(DESIGNS.iter().chain(acscope_engines::LAYOUTS).copied())
}

pub fn one_design_of(designs: impl Iterator<Item = &'static Design>) -> impl TypedValueParser<Value = &'static Design> {
    PossibleValuesParser::new(designs.map(|design| design.id))
        .try_map(|id| acscope_engines::design(&id).ok_or("no such design"))
}

/// The long help's list of what `--set` takes.
pub fn settings_help() -> String {
    let settings = DESIGNS.iter().flat_map(|design| design.settings.iter().map(move |setting| (design.id, setting)));
    let settings = settings.chain(SHARED_SETTINGS.map(|setting| ("every design", setting)));
    let lines =
        settings.map(|(id, one)| format!("  {id}: {} is {} [default: {}]\n", one.name, one.expected(), one.default));
    format!(
        "Settings for --set NAME=VALUE:\n{}  every design: broken is one of off, on [default: off]",
        lines.collect::<String>()
    )
}

/// Opens a file, or standard input for `-`, with its length if that is known.
pub fn open(path: &Path) -> Result<(Box<dyn Read>, Option<u64>)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), None));
    }
    let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    Ok((Box::new(file), length))
}

/// Reads to the end, unless there are more than `limit` bytes.
pub fn read_within(reader: impl Read, length: Option<u64>, limit: u64, refusal: Refusal) -> Result<Vec<u8>> {
    ensure!(length.unwrap_or(0) <= limit, refusal);
    let mut bytes = Vec::with_capacity(length.unwrap_or(0) as usize);
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= limit, refusal);
    Ok(bytes)
}

/// Adds each file's name and bytes, within one limit for all.
fn load(paths: &[PathBuf], files: &mut Vec<(String, Vec<u8>)>) -> Result<()> {
    let mut left = limits::RULE_BYTES - files.iter().map(|(_, bytes)| bytes.len() as u64).sum::<u64>();
    for path in paths {
        let (reader, length) = open(path)?;
        let bytes =
            read_within(reader, length, left, Refusal::RuleBytes).with_context(|| path.display().to_string())?;
        left -= bytes.len() as u64;
        files.push((path.display().to_string(), bytes));
    }
    Ok(())
}

/// Prints what there is to say about the input.
fn announced(parsed: ParsedInput) -> ParsedInput {
    for diagnostic in parsed.diagnostics.iter().take(PRINTED_DIAGNOSTICS) {
        let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
        eprintln!("{}, line {}: {severity}: {}", diagnostic.file, diagnostic.line, diagnostic.message);
    }
    let mut offered: Vec<_> = parsed.files.iter().flat_map(|file| &file.alternatives).collect();
    offered.dedup();
    for other in offered.into_iter().take(PRINTED_DIAGNOSTICS) {
        let column = other.column.as_ref().map(|column| format!(" --column {column}")).unwrap_or_default();
        eprintln!("  {}: --format {}{column}", other.label, other.format.name());
    }
    if parsed.diagnostic_count > PRINTED_DIAGNOSTICS {
        eprintln!("and {}", counted(parsed.diagnostic_count - PRINTED_DIAGNOSTICS, "more message"));
    }
    eprintln!("{}", parsed.summary());
    parsed
}

/// Where the keywords come from, and what every command takes.
#[derive(Args, Clone)]
pub struct Common {
    /// Keyword lists, content strings, rule files, archives or folders of rule files; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How the files are written [default: detected]
    #[arg(long, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,
    /// The column of a table that holds the keywords: its number from 1, its heading, or all
    #[arg(long, value_name = "COLUMN")]
    column: Option<String>,
    /// Which contents of each rule become keywords
    #[arg(long, default_value = "all", value_parser = one_of(Select::ALL, Select::name))]
    select: Select,
    /// Whose rule language it is, which decides the fast pattern [default: detected]
    #[arg(long, value_parser = one_of(Dialect::ALL, Dialect::name))]
    dialect: Option<Dialect>,
    /// Ignore letter case in every keyword
    #[arg(long)]
    nocase: bool,
    /// Also read rules that are commented out
    #[arg(long)]
    include_disabled: bool,
    /// Change a setting of a design; may repeat (`acscope --help` lists them)
    #[arg(long = "set", value_name = "NAME=VALUE")]
    settings: Vec<String>,
    /// Print one JSON value
    #[arg(long)]
    pub json: bool,
}

impl Common {
    pub fn reads_standard_input(&self) -> bool {
        self.files.iter().any(|file| file == Path::new("-"))
    }

    /// The same for each of its files alone.
    pub fn each_file(&self) -> impl Iterator<Item = Self> {
        self.files.iter().map(|file| Self { files: vec![file.clone()], ..self.clone() })
    }

    /// A folder stands for its `.rules` files, down to `depth`.
    fn paths(&self, depth: usize) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for path in &self.files {
            if !path.is_dir() {
                paths.push(path.clone());
                continue;
            }
            let entries = walkdir::WalkDir::new(path).min_depth(1).max_depth(depth).into_iter();
            let mut inside: Vec<PathBuf> = entries.map(|entry| Ok(entry?.into_path())).collect::<Result<_>>()?;
            inside.retain(|path| {
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rules")) && !path.is_dir()
            });
            ensure!(!inside.is_empty(), "the folder {} holds no .rules file", path.display());
            inside.sort();
            paths.extend(inside);
        }
        Ok(paths)
    }

    /// Reads the files, and prints what there is to say about them.
    pub fn read(&self) -> Result<ParsedInput> {
        let mut files = Vec::new();
        load(&self.paths(1)?, &mut files)?;
        Ok(announced(self.parse(&files, self.format)?))
    }

    /// As [`Common::read_usable`], with each file's hash.
    pub fn read_fingerprinted(&self) -> Result<(ParsedInput, Vec<Fingerprint>)> {
        let mut files = Vec::new();
        load(&self.paths(1)?, &mut files)?;
        let parsed = announced(self.parse(&files, self.format)?);
        require_keywords(&parsed)?;
        Ok((parsed, files.iter().map(|(name, bytes)| Fingerprint::of(name, [&bytes[..]])).collect()))
    }

    /// As [`Common::read`], for a sensor: all are rules or configuration, and the files that they include are read too.
    pub fn read_rules(&self, configuration: &[PathBuf]) -> Result<ParsedInput> {
        let mut files = Vec::new();
        let mut paths = [configuration, &self.paths(usize::MAX)?].concat();
        let mut known: BTreeSet<PathBuf> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
        loop {
            load(&paths, &mut files)?;
            let parsed = self.parse(&files, self.format.or(Some(Format::Rules)))?;
            let found = parsed.includes.iter().filter_map(|include| {
                let beside = Path::new(&include.file).with_file_name("").join(&include.path);
                [beside, PathBuf::from(&include.path)].into_iter().find(|path| path.is_file())
            });
            paths = found.filter(|path| path.canonicalize().is_ok_and(|whole| known.insert(whole))).collect();
            if paths.is_empty() {
                return Ok(announced(parsed));
            }
        }
    }

    fn parse(&self, files: &[(String, Vec<u8>)], format: Option<Format>) -> Result<ParsedInput> {
        let mut options = Options::default();
        options.format = format;
        options.column.clone_from(&self.column);
        options.select = self.select;
        options.dialect = self.dialect;
        options.nocase = self.nocase;
        options.include_disabled = self.include_disabled;
        let sources: Vec<Source> = files.iter().map(|(name, bytes)| Source { name, bytes }).collect();
        let bar = output::progress("Reading", Some(100));
        Ok(acscope_input::read_with_progress(&sources, &options, &mut |done| bar.set_position((done * 100.0) as u64))?)
    }

    /// As [`Common::read`], but input without a keyword is an error.
    pub fn read_usable(&self) -> Result<ParsedInput> {
        let parsed = self.read()?;
        require_keywords(&parsed)?;
        Ok(parsed)
    }

    /// As [`Common::read_usable`], but the regex design needs patterns where the others need keywords.
    pub fn read_for(&self, designs: &[&Design]) -> Result<ParsedInput> {
        let parsed = self.read()?;
        match parsed.keywords.expressions().filter(|_| matches!(designs, [only] if only.reads_patterns())) {
            Some(patterns) => ensure!(!patterns.is_empty(), "the input gives no patterns"),
            None => require_keywords(&parsed)?,
        }
        Ok(parsed)
    }

    /// The `--set` values as they were given.
    pub fn setting_pairs(&self) -> &[String] {
        &self.settings
    }

    /// The `--set` values, each known to some design and in its range.
    pub fn settings(&self) -> Result<Settings> {
        let pairs = self.settings.iter().map(|pair| {
            let (name, value) = pair.split_once('=').ok_or_else(|| anyhow!("--set takes NAME=VALUE, not “{pair}”"))?;
            let mut known = DESIGNS.iter().flat_map(|design| design.every_setting()).chain(SHARED_SETTINGS);
            let Some(setting) = known.find(|setting| setting.name == name) else {
                bail!("no design has a setting “{name}”\n{}", settings_help());
            };
            setting.check(value)?;
            Ok((name, value))
        });
        pairs.collect()
    }
}

pub fn require_keywords(parsed: &ParsedInput) -> Result<()> {
    ensure!(!parsed.keywords.is_empty(), "the input gives no keywords");
    Ok(())
}

/// The keywords as this design is built on them.
pub fn in_alphabet(design: &Design, keywords: &Keywords, settings: &Settings) -> Result<Keywords> {
    if design.reads_patterns() && keywords.expressions().is_some() {
        if settings.word(&ALPHABET) != ALPHABET.default {
            eprintln!("patterns are of bytes, so the alphabet has no effect on {}", design.id);
        }
        return Ok(keywords.clone());
    }
    Ok(keywords.in_alphabet(settings)?)
}

/// A grouping of one's own.
#[derive(Args)]
pub struct Grouping {
    /// A file that says which keywords share a machine in bit-split and Split-AC; `acscope groups` writes one
    #[arg(long, value_name = "FILE")]
    groups: Option<PathBuf>,
}

impl Grouping {
    /// The file's name and bytes, if there is one.
    pub fn load(&self) -> Result<Option<(String, Vec<u8>)>> {
        let mut files = Vec::new();
        load(self.groups.as_slice(), &mut files)?;
        Ok(files.pop())
    }

    /// The keywords in the file's groups, which one of `designs` must take.
    pub fn apply(&self, keywords: &Keywords, designs: &[&Design]) -> Result<Keywords> {
        let Some((name, bytes)) = self.load()? else { return Ok(keywords.clone()) };
        let takers: Vec<&str> = DESIGNS.iter().filter(|design| design.takes_groups()).map(|design| design.id).collect();
        ensure!(
            designs.iter().any(|design| design.takes_groups()),
            "--groups is for the designs {}",
            takers.join(" and ")
        );
        acscope_input::read_groups(&bytes, keywords).context(name)
    }
}

/// The choice of one design.
#[derive(Args)]
pub struct OneDesign {
    /// The design to run
    #[arg(long, value_name = "ID", default_value = acscope_engines::DEFAULT_DESIGN.id, value_parser = one_design_of(acscope_engines::all_designs()))]
    pub design: &'static Design,
    #[command(flatten)]
    grouping: Grouping,
}

impl OneDesign {
    /// Builds an engine that can scan.
    pub fn build(&self, keywords: &Keywords, settings: &Settings) -> Result<Arc<dyn Engine>> {
        let keywords = in_alphabet(self.design, &self.grouping.apply(keywords, &[self.design])?, settings)?;
        let engine = self.design.build(&keywords, settings)?;
        engine.cannot_scan().map_or(Ok(engine), |reason| Err(anyhow!(reason)))
    }
}

/// What `trace` and `export` play.
#[derive(Args)]
pub struct Playback {
    #[command(flatten)]
    pub design: OneDesign,
    #[command(flatten)]
    pub text_options: TextOptions,
    /// The packet of a capture to show [default: the first with a payload; a test bench plays all]
    #[arg(long, value_name = "NUMBER")]
    pub packet: Option<usize>,
    /// Show the constructor at work, not the scan
    #[arg(long)]
    build: bool,
    /// A choice of the view, as links have them after `view.`; may repeat
    #[arg(long = "view", value_name = "NAME=VALUE")]
    views: Vec<String>,
}

impl Playback {
    /// A player that has scanned the whole text, which is empty if there is no path.
    pub fn player(&self, common: &Common, text: &[PathBuf]) -> Result<Player> {
        let settings = common.settings()?;
        let mut pieces = Vec::new();
        let mut is_stream = false;
        let (bytes, header) = match self.text_options.read(text, common)?.unwrap_or(Text::Bytes(Vec::new())) {
            Text::Bytes(bytes) => (bytes, None),
            Text::Capture(capture) => {
                let place = self.packet.map_or(Some(0), |number| capture.find(number));
                let packet = place.and_then(|place| capture.packets.get(place));
                let packet = packet.context("the capture has no such packet with a payload")?;
                pieces = capture.pieces(packet);
                is_stream = capture.is_stream(packet);
                (capture.payload(packet).to_vec(), packet.rule_header())
            }
        };
        let bar = output::progress("Scanning", Some(bytes.len() as u64));
        let engine = self.design.build(&common.read_for(&[self.design.design])?.keywords, &settings)?;
        let mut player = Player::new(engine, &settings, Arc::new(bytes), header)?.in_packets(pieces, is_stream);
        while player.extend() {
            bar.set_position(player.timeline().position(u64::MAX) as u64);
        }
        Ok(player)
    }

    /// What to draw of a step.
    pub fn request(&self, step: u64) -> Result<FrameRequest> {
        let mut request = FrameRequest::new(if self.build { Phase::Build } else { Phase::Scan }, step);
        for pair in &self.views {
            let (name, value) = pair.split_once('=').ok_or_else(|| anyhow!("--view takes NAME=VALUE, not “{pair}”"))?;
            request.display.set(name, value);
        }
        Ok(request)
    }
}

//! From files to keywords, remembering where each came from.

use crate::archive::{Member, Unpacker};
use crate::config::{self, Configuration};
use crate::diagnostic::Log;
use crate::limits::{self, Refusal};
use crate::rules::file::RuleFile;
use crate::rules::{self, dialect};
use crate::{Dialect, File, Format, Options, Origin, ParsedInput, Source, bare, decode, list};
use acscope_engines::header::{RuleHeader, RuleSet, RuleSets};
use acscope_engines::keywords::{KeywordsBuilder, Syntax};
use acscope_engines::{Keyword, KeywordId};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// Reads keywords from all sources. A bad line gives a diagnostic and the rest still load.
pub fn read(sources: &[Source], options: &Options) -> Result<ParsedInput, Refusal> {
    read_with_progress(sources, options, &mut |_| {})
}

/// As [`read`], telling `progress` now and then what share is done.
pub fn read_with_progress(
    sources: &[Source],
    options: &Options,
    progress: &mut dyn FnMut(f64),
) -> Result<ParsedInput, Refusal> {
    let mut unpacker = Unpacker::new();
    let mut members = Vec::new();
    for source in sources.iter().filter(|source| !source.bytes.is_empty()) {
        members.extend(unpacker.unpack(source.name, source.bytes)?);
    }
    let total: usize = members.iter().map(|member| member.bytes.len()).sum();
    let mut reader = Reader { options: options.clone(), ..Reader::default() };
    let mut done = 0;
    let mut advance = |bytes: usize| {
        if (done + bytes) >> 20 != done >> 20 {
            progress((done as f64 / total as f64).min(1.0));
        }
        done += bytes;
    };
    reader.read_configuration(&members);
    // All rules are parsed first, since a file that shows no dialect takes that of the others.
    let parsed_files: Vec<ParsedFile> = members.iter().map(|member| reader.parse(member, &mut advance)).collect();
    let usual = dialect::detect(parsed_files.iter().flat_map(|file| &file.rules).flat_map(|file| &file.rules));
    let usual = usual.or_else(|| members.iter().find_map(|member| reader.configures(&member.name)));
    for file in parsed_files {
        reader.take(file, usual.unwrap_or(Dialect::Snort3), &mut advance)?;
    }
    reader.note_missing_includes();
    Ok(reader.finish())
}

#[derive(Default)]
struct Reader {
    options: Options,
    parsed: ParsedInput,
    keywords: KeywordsBuilder,
    patterns: KeywordsBuilder,
    configuration: Configuration,
    log: Log,
}

fn detect(name: &str, text: &[u8]) -> Format {
    let holds_no_rule = |line: &[u8]| matches!(line, [] | [b'#', ..]) || line.starts_with(b"include ");
    let only_includes = || decode::lines(text).all(|(_, line)| holds_no_rule(decode::skip_space(line)));
    match () {
        () if rules::file::looks_like_rules(text) || name.ends_with(".conf") => Format::Rules,
        () if name.ends_with(".rules") && only_includes() => Format::Rules,
        () => list::detect(text).unwrap_or_else(|| match () {
            () if list::looks_like_pcre(text) => Format::Pcre,
            () if bare::looks_like_contents(text) => Format::Content,
            () => Format::List,
        }),
    }
}

struct ParsedFile<'a> {
    name: String,
    text: Cow<'a, [u8]>,
    format: Format,
    on: bool,
    rules: Option<RuleFile>,
}

impl Reader {
    /// Whose configuration a file is, unless the user has said that it holds keywords.
    fn configures(&self, name: &str) -> Option<Dialect> {
        config::dialect_of(name).filter(|_| self.options.format.is_none_or(|format| format == Format::Rules))
    }

    fn read_configuration(&mut self, members: &[Member]) {
        let mut lua_files = Vec::new();
        for member in members.iter().filter(|member| !self.options.files_off.contains(&member.name)) {
            let Some(dialect) = self.configures(&member.name) else { continue };
            let bytes = decode::to_utf8(&member.bytes);
            let text: String = decode::lines(&bytes).map(|(_, line)| String::from_utf8_lossy(line) + "\n").collect();
            if dialect == Dialect::Suricata {
                self.log.file.clone_from(&member.name);
                config::suricata::read(&text, &mut self.configuration, &mut self.log);
            } else {
                lua_files.push((member.name.as_str(), text));
            }
        }
        config::snort::read(&lua_files, &mut self.configuration, &mut self.log);
    }

    fn note_missing_includes(&mut self) {
        let given: BTreeSet<&str> = self.parsed.files.iter().map(|file| config::file_name(&file.name)).collect();
        for include in &self.configuration.includes {
            let remedy = match config::file_name(&include.path) {
                name if given.contains(name) => continue,
                config::snort::DEFAULTS_FILE => "so its stock values are used",
                _ => "so what it holds is left out; add it to them",
            };
            self.log.file.clone_from(&include.file);
            self.log.warn(include.line, format!("the included file {} is not among the files, {remedy}", include.path));
        }
    }

    /// Dialects differ only on what draws a message, so a file with none need not be read again once its own is known.
    fn parse_rules(&mut self, text: &[u8], progress: &mut dyn FnMut(usize)) -> RuleFile {
        let Self { options, configuration, log, .. } = self;
        let before = (log.kept.len(), log.counts, configuration.includes.len());
        let read = rules::file::read(text, options.dialect, options.include_disabled, configuration, log, progress);
        let doubtful =
            options.dialect.is_none() && (log.counts != before.1 || memchr::memmem::find(text, b"\\|").is_some());
        let Some(shown) = dialect::detect(read.rules.iter()).filter(|_| doubtful) else { return read };
        log.kept.truncate(before.0);
        log.counts = before.1;
        configuration.includes.truncate(before.2);
        rules::file::read(text, Some(shown), options.include_disabled, configuration, log, &mut |_| {})
    }

    fn parse<'a>(&mut self, member: &'a Member, progress: &mut dyn FnMut(usize)) -> ParsedFile<'a> {
        let name = member.name.clone();
        let mut text = decode::to_utf8(&member.bytes);
        if let Some(inner) = decode::unfenced(&text).filter(|_| self.options.format != Some(Format::Lines)) {
            text = inner.into();
        }
        let configures = self.configures(&name).is_some();
        let chosen = self.options.format.or(self.options.column.as_ref().map(|_| Format::Table));
        let format = if configures { Format::Rules } else { chosen.unwrap_or_else(|| detect(&name, &text)) };
        let on = !self.options.files_off.contains(&name);
        self.log.file.clone_from(&name);
        let rules = (on && format == Format::Rules && !configures).then(|| self.parse_rules(&text, progress));
        ParsedFile { name, text, format, on, rules }
    }

    fn take(&mut self, file: ParsedFile, usual: Dialect, progress: &mut dyn FnMut(usize)) -> Result<(), Refusal> {
        let ParsedFile { name, text, format, on, rules } = file;
        let index = self.parsed.files.len();
        self.log.file.clone_from(&name);
        let file = File {
            name,
            format,
            dialect: None,
            split_at_commas: false,
            rules: 0,
            disabled_rules: 0,
            unreadable_rules: 0,
            keywords: 0,
            on,
            alternatives: Vec::new(),
            columns: Vec::new(),
        };
        self.parsed.files.push(file);
        let at = |line: u32| Origin { file: index as u32, line, rule: None };
        if let Some(rules) = rules {
            return self.take_rules(rules, usual);
        }
        match format {
            _ if !on => {}
            Format::Rules => {}
            // The other designs take a pattern's characters as a keyword.
            Format::Gaps | Format::Pcre => {
                for (line, written) in decode::lines(&text).filter(|(_, written)| !written.is_empty()) {
                    let source = if format == Format::Pcre { list::pcre_source(written) } else { written };
                    self.add(Keyword::new(source, false), at(line))?;
                    self.add_pattern(source, at(line));
                    progress(written.len() + 1);
                }
            }
            _ => {
                let words = list::words(&text, &self.options, &mut self.parsed.files[index], &mut self.log);
                if self.options.nocase {
                    list::check_folding(&words, &mut self.log);
                }
                for word in words {
                    progress(word.keyword.bytes.len() + 1);
                    self.add(word.keyword, at(word.line))?;
                }
            }
        }
        Ok(())
    }

    fn take_rules(&mut self, mut read: RuleFile, usual: Dialect) -> Result<(), Refusal> {
        let dialect = self.options.dialect.or_else(|| dialect::detect(read.rules.iter())).unwrap_or(usual);
        let index = self.parsed.files.len() - 1;
        let file = &mut self.parsed.files[index];
        (file.dialect, file.rules, file.disabled_rules) = (Some(dialect), read.rules.len(), read.disabled);
        file.unreadable_rules = read.unreadable;
        for (place, rule) in (self.parsed.rules.len() as u32..).zip(&mut read.rules) {
            rule.file = index as u32;
            dialect::apply(rule, dialect);
            let file = rule.file;
            let place = Some(place);
            for (line, keyword) in rule.selected(self.options.select) {
                self.add(keyword.clone(), Origin { file, line, rule: place })?;
            }
            for pcre in &rule.pcres {
                self.add_pattern(&pcre.source, Origin { file, line: pcre.line, rule: place });
            }
        }
        // A large set is mostly one file, whose list then need not be held twice.
        match self.parsed.rules.is_empty() {
            true => self.parsed.rules = read.rules,
            false => self.parsed.rules.append(&mut read.rules),
        }
        Ok(())
    }

    fn add(&mut self, mut keyword: Keyword, origin: Origin) -> Result<(), Refusal> {
        let file = &mut self.parsed.files[origin.file as usize];
        if keyword.bytes.len() > limits::KEYWORD_LENGTH {
            return Err(Refusal::KeywordLength { file: file.name.clone(), line: origin.line });
        }
        file.keywords += 1;
        keyword.nocase |= self.options.nocase;
        let Some(id) = self.keywords.add(keyword) else { return Ok(()) };
        self.parsed.listed.push(id);
        let (count, characters) = self.keywords.size();
        if count > limits::KEYWORDS {
            return Err(Refusal::Keywords);
        }
        if characters > limits::KEYWORD_BYTES {
            return Err(Refusal::KeywordBytes);
        }
        self.parsed.origins.resize_with(count, Vec::new);
        let origins = &mut self.parsed.origins[id.index()];
        if origins.last() != Some(&origin) {
            origins.push(origin);
        }
        Ok(())
    }

    fn add_pattern(&mut self, source: &[u8], origin: Origin) {
        if let Some(id) = self.patterns.add(Keyword::new(source, false)) {
            self.parsed.pattern_origins.resize_with(self.patterns.size().0, Vec::new);
            self.parsed.pattern_origins[id.index()].push(origin);
        }
    }

    fn finish(mut self) -> ParsedInput {
        let has = |format| self.parsed.files.iter().any(|file| file.on && file.format == format);
        if has(Format::Gaps) || has(Format::Pcre) || has(Format::Rules) {
            let syntax = if has(Format::Gaps) { Syntax::Gaps } else { Syntax::Pcre };
            self.keywords.attach(self.patterns, syntax, self.options.nocase);
        }
        let mut sets: BTreeMap<&RuleHeader, BTreeSet<KeywordId>> = BTreeMap::new();
        for keyword in (0..self.parsed.origins.len()).map(KeywordId::at) {
            for rule in self.parsed.rules_of(keyword) {
                sets.entry(&rule.header).or_default().insert(keyword);
            }
        }
        let sets =
            sets.into_iter().map(|(header, ids)| RuleSet { header: header.clone(), keywords: Vec::from_iter(ids) });
        let Configuration { variables, settings, includes } = self.configuration;
        self.parsed.keywords = self.keywords.finish(RuleSets { sets: sets.collect(), variables });
        ParsedInput {
            settings,
            includes,
            diagnostic_count: self.log.counts.iter().sum(),
            diagnostics: self.log.kept,
            ..self.parsed
        }
    }
}

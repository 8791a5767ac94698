//! From files to keywords, remembering where each came from.

use crate::archive::{Member, Unpacker};
use crate::diagnostic::Log;
use crate::limits::{self, Refusal};
use crate::rules::file::RuleFile;
use crate::rules::{self, Rule, dialect};
use crate::{Diagnostic, Dialect, Format, Options, bare, decode, list};
use acscope_engines::header::{RuleHeader, RuleSet, RuleSets};
use acscope_engines::keywords::{KeywordsBuilder, Syntax};
use acscope_engines::print::counted;
use acscope_engines::{Keyword, KeywordId, Keywords};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// To be said wherever a match names a rule.
pub const STRINGS_ONLY: &str =
    "Strings are matched, not rules: offset, depth, distance, within, buffers and negation are not evaluated.";

const PATTERNS_ONLY: &str =
    "Patterns are matched, not rules: contents, buffers, relative starts and negation are not evaluated.";

/// A file, an archive or typed text.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// How one file was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct File {
    /// The source's name, or a member's path in its archive.
    pub name: String,
    pub format: Format,
    /// For rules.
    pub dialect: Option<Dialect>,
    /// It is one line, split at its commas.
    pub split_at_commas: bool,
    pub rules: usize,
    /// Rules that are commented out.
    pub disabled_rules: usize,
    /// Keywords that it gave, repeats included.
    pub keywords: usize,
    /// It is not among [`Options::files_off`].
    pub on: bool,
}

/// One place where a keyword stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// A place in [`Reading::files`].
    pub file: u32,
    pub line: u32,
    /// A place in [`Reading::rules`].
    pub rule: Option<u32>,
}

/// A census of the rules, before selection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    pub rules: usize,
    pub disabled_rules: usize,
    pub contents: usize,
    pub negated: usize,
    pub nocase: usize,
    pub pcre: usize,
}

/// All that was read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    pub keywords: Keywords,
    /// For each keyword, everywhere it stands.
    pub origins: Vec<Vec<Origin>>,
    /// The same for each of [`Keywords::expressions`].
    pub pattern_origins: Vec<Vec<Origin>>,
    pub files: Vec<File>,
    /// The rules of the files that are on.
    pub rules: Vec<Rule>,
    /// The first thousand errors and the first thousand warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// How many diagnostics there were in all.
    pub diagnostic_count: usize,
}

impl Reading {
    /// How the input was understood, such as `read as Snort 3 rules: 4,759 keywords from 4,004 rules`.
    pub fn summary(&self) -> String {
        let mut kinds: Vec<String> = Vec::new();
        for file in self.files.iter().filter(|file| file.on && (file.keywords > 0 || self.keywords.is_empty())) {
            let kind = match file.dialect {
                Some(dialect) => format!("{} rules", dialect.label()),
                None if file.split_at_commas => "a list split at commas".into(),
                None => file.format.label().into(),
            };
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        if kinds.is_empty() {
            return "no keywords".into();
        }
        let Counts { rules, disabled_rules, .. } = self.counts();
        let from = if rules + disabled_rules > 0 { format!(" from {}", counted(rules, "rule")) } else { String::new() };
        let off = if disabled_rules > 0 {
            format!(" ({} commented out)", counted(disabled_rules, "rule"))
        } else {
            String::new()
        };
        let are_patterns = self.files.iter().all(|file| matches!(file.format, Format::Gaps | Format::Pcre));
        let noun = if are_patterns { "pattern" } else { "keyword" };
        format!("read as {}: {}{from}{off}", kinds.join(" and "), counted(self.keywords.len(), noun))
    }

    /// Everywhere that one of `set` stands, which is an engine's keywords or patterns.
    pub fn origins_in(&self, set: &Keywords, id: KeywordId) -> &[Origin] {
        &(if set.syntax().is_some() { &self.pattern_origins } else { &self.origins })[id.index()]
    }

    /// What must be said of matches of `set`, if they come from rules.
    pub fn caveat(&self, set: &Keywords) -> &'static str {
        match set.syntax() {
            _ if self.rules.is_empty() => "",
            Some(_) => PATTERNS_ONLY,
            None => STRINGS_ONLY,
        }
    }

    /// Counts the rules and their options.
    pub fn counts(&self) -> Counts {
        let contents = || self.rules.iter().flat_map(|rule| &rule.contents);
        Counts {
            rules: self.rules.len(),
            disabled_rules: self.files.iter().filter(|file| file.on).map(|file| file.disabled_rules).sum(),
            contents: contents().count(),
            negated: contents().filter(|content| content.negated).count(),
            nocase: contents().filter(|content| content.keyword.nocase).count(),
            pcre: self.rules.iter().map(|rule| rule.pcres.len()).sum(),
        }
    }

    /// A place on one line: the file and line, and a rule's sid, message and fast pattern.
    pub fn describe(&self, origin: &Origin) -> String {
        let mut text = format!("{}, line {}", self.files[origin.file as usize].name, origin.line);
        if let Some(rule) = origin.rule.map(|rule| &self.rules[rule as usize]) {
            let sid = rule.sid.map(|sid| format!(" sid {sid}")).unwrap_or_default();
            text += &format!(":{sid} “{}”; {}", rule.message, rule.describe_fast_pattern());
        }
        text.replace(char::is_control, " ")
    }

    /// The rules that a keyword comes from.
    pub fn rules_of(&self, keyword: KeywordId) -> impl Iterator<Item = &Rule> {
        self.origins[keyword.index()].iter().filter_map(|origin| Some(&self.rules[origin.rule? as usize]))
    }
}

/// Reads keywords from all sources. A bad line gives a diagnostic and the rest still load.
pub fn read(sources: &[Source], options: &Options) -> Result<Reading, Refusal> {
    read_with_progress(sources, options, &mut |_| {})
}

/// As [`read`], telling `progress` now and then what share is done.
pub fn read_with_progress(
    sources: &[Source],
    options: &Options,
    progress: &mut dyn FnMut(f64),
) -> Result<Reading, Refusal> {
    let (mut unpacker, mut members) = (Unpacker::new(), Vec::new());
    for source in sources.iter().filter(|source| !source.bytes.is_empty()) {
        members.extend(unpacker.unpack(source.name, source.bytes)?);
    }
    let total: usize = members.iter().map(|member| member.bytes.len()).sum();
    let (mut reader, mut done) = (Reader { options: options.clone(), ..Reader::default() }, 0);
    let mut advance = |bytes: usize| {
        if (done + bytes) >> 20 != done >> 20 {
            progress((done as f64 / total as f64).min(1.0));
        }
        done += bytes;
    };
    // All rules are parsed first, since a file that shows no dialect takes that of the others.
    let parsed: Vec<Parsed> = members.iter().map(|member| reader.parse(member, &mut advance)).collect();
    let usual = dialect::detect(parsed.iter().flat_map(|file| &file.rules).flat_map(|file| &file.rules));
    for file in parsed {
        reader.take(file, usual.unwrap_or(Dialect::Snort3), &mut advance)?;
    }
    Ok(reader.finish())
}

#[derive(Default)]
struct Reader {
    options: Options,
    reading: Reading,
    keywords: KeywordsBuilder,
    patterns: KeywordsBuilder,
    variables: BTreeMap<String, String>,
    log: Log,
}

fn detect(name: &str, text: &[u8]) -> Format {
    let only_comments = || decode::lines(text).all(|(_, line)| matches!(decode::skip_space(line), [] | [b'#', ..]));
    match () {
        () if rules::file::looks_like_rules(text) || name.ends_with(".conf") => Format::Rules,
        () if name.ends_with(".rules") && only_comments() => Format::Rules,
        () if list::looks_like_pcre(text) => Format::Pcre,
        () if bare::looks_like_contents(text) => Format::Content,
        () => Format::List,
    }
}

struct Parsed<'a> {
    name: String,
    text: Cow<'a, [u8]>,
    format: Format,
    on: bool,
    rules: Option<RuleFile>,
}

impl Reader {
    fn parse<'a>(&mut self, member: &'a Member, progress: &mut dyn FnMut(usize)) -> Parsed<'a> {
        let (name, text) = (member.name.clone(), decode::to_utf8(&member.bytes));
        let format = self.options.format.unwrap_or_else(|| detect(&name, &text));
        let on = !self.options.files_off.contains(&name);
        self.log.file.clone_from(&name);
        let rules = (on && format == Format::Rules)
            .then(|| rules::file::read(&text, &self.options, &mut self.variables, &mut self.log, progress));
        Parsed { name, text, format, on, rules }
    }

    fn take(&mut self, parsed: Parsed, usual: Dialect, progress: &mut dyn FnMut(usize)) -> Result<(), Refusal> {
        let (Parsed { name, text, format, on, rules }, index) = (parsed, self.reading.files.len());
        self.log.file.clone_from(&name);
        let file =
            File { name, format, dialect: None, split_at_commas: false, rules: 0, disabled_rules: 0, keywords: 0, on };
        self.reading.files.push(file);
        let at = |line: u32| Origin { file: index as u32, line, rule: None };
        if let Some(rules) = rules {
            return self.take_rules(rules, usual);
        }
        match (format, list::comma_separated(&text)) {
            _ if !on => {}
            (Format::Content, _) => {
                for content in bare::contents(&text, &mut self.log) {
                    self.add(content.keyword, at(content.line))?;
                }
            }
            // The other designs take a pattern's characters as a keyword.
            (Format::Gaps | Format::Pcre, _) => {
                for (line, written) in decode::lines(&text).filter(|(_, written)| !written.is_empty()) {
                    let source = if format == Format::Pcre { list::pcre_source(written) } else { written };
                    self.add(Keyword::new(source, false), at(line))?;
                    self.add_pattern(source, at(line));
                    progress(written.len() + 1);
                }
            }
            (Format::List, Some((line, words))) => {
                self.reading.files[index].split_at_commas = true;
                for word in words {
                    self.add(Keyword::new(word, false), at(line))?;
                }
            }
            _ => {
                for (line, word) in decode::lines(&text).filter(|(_, word)| !word.is_empty()) {
                    list::check_edges(line, word, &mut self.log);
                    self.add(Keyword::new(word, false), at(line))?;
                    progress(word.len() + 1);
                }
            }
        }
        Ok(())
    }

    fn take_rules(&mut self, read: RuleFile, usual: Dialect) -> Result<(), Refusal> {
        let dialect = self.options.dialect.or_else(|| dialect::detect(read.rules.iter())).unwrap_or(usual);
        let index = self.reading.files.len() - 1;
        let file = &mut self.reading.files[index];
        (file.dialect, file.rules, file.disabled_rules) = (Some(dialect), read.rules.len(), read.disabled);
        for mut rule in read.rules {
            rule.file = index as u32;
            dialect::apply(&mut rule, dialect);
            let (file, place) = (rule.file, Some(self.reading.rules.len() as u32));
            for (line, keyword) in rule.selected(self.options.select) {
                self.add(keyword.clone(), Origin { file, line, rule: place })?;
            }
            for pcre in &rule.pcres {
                self.add_pattern(&pcre.source, Origin { file, line: pcre.line, rule: place });
            }
            self.reading.rules.push(rule);
        }
        Ok(())
    }

    fn add(&mut self, mut keyword: Keyword, origin: Origin) -> Result<(), Refusal> {
        let file = &mut self.reading.files[origin.file as usize];
        if keyword.bytes.len() > limits::KEYWORD_LENGTH {
            return Err(Refusal::KeywordLength { file: file.name.clone(), line: origin.line });
        }
        file.keywords += 1;
        keyword.nocase |= self.options.nocase;
        let Some(id) = self.keywords.add(keyword) else { return Ok(()) };
        let (count, characters) = self.keywords.size();
        if count > limits::KEYWORDS {
            return Err(Refusal::Keywords);
        }
        if characters > limits::KEYWORD_BYTES {
            return Err(Refusal::KeywordBytes);
        }
        self.reading.origins.resize_with(count, Vec::new);
        let origins = &mut self.reading.origins[id.index()];
        if origins.last() != Some(&origin) {
            origins.push(origin);
        }
        Ok(())
    }

    fn add_pattern(&mut self, source: &[u8], origin: Origin) {
        if let Some(id) = self.patterns.add(Keyword::new(source, false)) {
            self.reading.pattern_origins.resize_with(self.patterns.size().0, Vec::new);
            self.reading.pattern_origins[id.index()].push(origin);
        }
    }

    fn finish(mut self) -> Reading {
        let has = |format| self.reading.files.iter().any(|file| file.on && file.format == format);
        if has(Format::Gaps) || has(Format::Pcre) || has(Format::Rules) {
            let syntax = if has(Format::Gaps) { Syntax::Gaps } else { Syntax::Pcre };
            self.keywords.attach(self.patterns, syntax, self.options.nocase);
        }
        let mut sets: BTreeMap<&RuleHeader, BTreeSet<KeywordId>> = BTreeMap::new();
        for keyword in (0..self.reading.origins.len()).map(KeywordId::at) {
            for rule in self.reading.rules_of(keyword) {
                sets.entry(&rule.header).or_default().insert(keyword);
            }
        }
        let sets =
            sets.into_iter().map(|(header, ids)| RuleSet { header: header.clone(), keywords: Vec::from_iter(ids) });
        self.reading.keywords = self.keywords.finish(RuleSets { sets: sets.collect(), variables: self.variables });
        Reading { diagnostic_count: self.log.counts.iter().sum(), diagnostics: self.log.kept, ..self.reading }
    }
}

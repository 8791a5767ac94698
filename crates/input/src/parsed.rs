//! What was read, and where each keyword and pattern came from.

use crate::config::{Include, Setting};
use crate::rules::Rule;
use crate::{Alternative, Diagnostic, Dialect, Format};
use acscope_engines::print::counted;
use acscope_engines::{KeywordId, Keywords};
use serde::{Deserialize, Serialize};

/// To be said wherever a match names a rule.
pub const STRINGS_ONLY: &str =
    "Strings are matched, not rules: offset, depth, distance, within, buffers and negation are not evaluated.";

const PATTERNS_ONLY: &str =
    "Patterns are matched, not rules: contents, buffers, relative starts and negation are not evaluated.";

/// A file, an archive or typed text.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// What messages call it. Its ending tells a configuration file.
    pub name: &'a str,
    /// As stored, packed or not.
    pub bytes: &'a [u8],
}

/// How one file was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct File {
    /// The source's name, or a member's path in its archive.
    pub name: String,
    /// How it is written.
    pub format: Format,
    /// For rules.
    pub dialect: Option<Dialect>,
    /// It is one line, split at its commas.
    pub split_at_commas: bool,
    /// Rules that were read.
    pub rules: usize,
    /// Rules that are commented out.
    pub disabled_rules: usize,
    /// Lines that stand where a rule should, and that no dialect reads. Each has an error.
    #[serde(default)]
    pub unreadable_rules: usize,
    /// Keywords that it gave, repeats included.
    pub keywords: usize,
    /// It is not among [`crate::Options::files_off`].
    pub on: bool,
    /// The other ways in which it may be meant. A warning tells of them.
    #[serde(default)]
    pub alternatives: Vec<Alternative>,
    /// For a table, the names of its columns.
    #[serde(default)]
    pub columns: Vec<String>,
}

/// One place where a keyword stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// A place in [`ParsedInput::files`].
    pub file: u32,
    /// Counted from 1.
    pub line: u32,
    /// A place in [`ParsedInput::rules`].
    pub rule: Option<u32>,
}

/// What the rules hold, before selection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// Rules that were read.
    pub rules: usize,
    /// Rules that are commented out.
    pub disabled_rules: usize,
    /// `content` and `uricontent` options.
    pub contents: usize,
    /// Those of them that are negated.
    pub negated: usize,
    /// Those of them that are `nocase`.
    pub nocase: usize,
    /// `pcre` options.
    pub pcre: usize,
}

/// All that was read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParsedInput {
    /// The distinct keywords.
    pub keywords: Keywords,
    /// The keywords in the order that they were read, repeats included.
    pub listed: Vec<KeywordId>,
    /// For each keyword, everywhere it stands.
    pub origins: Vec<Vec<Origin>>,
    /// The same for each of [`Keywords::expressions`].
    pub pattern_origins: Vec<Vec<Origin>>,
    /// Each file, or each member of an archive.
    pub files: Vec<File>,
    /// The rules of the files that are on.
    pub rules: Vec<Rule>,
    /// What configuration files say, beside their variables, which are in [`Keywords::rule_sets`].
    pub settings: Vec<Setting>,
    /// The files that others ask for, given or not.
    pub includes: Vec<Include>,
    /// The first thousand errors and the first thousand warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// How many diagnostics there were in all.
    pub diagnostic_count: usize,
}

impl ParsedInput {
    /// Whether any rule has a sign of its dialect. Rules without one are read as the configuration's, or else as Snort 3's.
    pub fn shows_dialect(&self) -> bool {
        crate::rules::dialect::detect(self.rules.iter()).is_some()
    }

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

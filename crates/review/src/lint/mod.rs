//! What is wrong with rules: what their sensor refuses, and what makes them slow or useless.

mod codes;
mod loading;
mod logic;
mod patterns;
mod present;
mod silence;

pub use codes::{CODES, Code, Severity};
pub use present::{SILENCED, json, section, summary};
pub use silence::Silence;

pub(crate) use present::table;

use crate::Loaded;
use acscope_input::ParsedInput;

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The file's name.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// A place in [`ParsedInput::rules`]; none for a line that gives no rule.
    pub place: Option<usize>,
    /// The rule's gid and sid, if it has a sid.
    pub rule: Option<String>,
    /// Its kind.
    pub code: &'static Code,
    /// A sentence on what is wrong.
    pub reason: String,
    /// A sentence on what to do.
    pub remedy: String,
}

impl Finding {
    /// The reason, then the remedy.
    pub fn message(&self) -> String {
        format!("{} {}", self.reason, self.remedy)
    }
}

/// Collects findings.
struct Linter<'a> {
    parsed: &'a ParsedInput,
    loaded: &'a Loaded,
    findings: Vec<Finding>,
}

impl Linter<'_> {
    /// `reason` needs no full stop. The finding is given back, for a better remedy.
    fn report_at(
        &mut self,
        file: &str,
        line: u32,
        place: Option<usize>,
        code: &'static Code,
        reason: &str,
    ) -> &mut Finding {
        let rule = place.map(|place| &self.parsed.rules[place]).filter(|rule| rule.sid.is_some()).map(|rule| rule.id());
        let reason = format!("{}.", reason.trim_end_matches('.').replace(char::is_control, " "));
        self.findings.push(Finding { file: file.into(), line, place, rule, code, reason, remedy: code.remedy.into() });
        self.findings.last_mut().expect("one has just been added")
    }

    fn report(&mut self, place: usize, line: u32, code: &'static Code, reason: &str) -> &mut Finding {
        let parsed = self.parsed;
        self.report_at(&parsed.files[parsed.rules[place].file as usize].name, line, Some(place), code, reason)
    }

    /// Such as `line 4`, with the file if that is not the one of the rule at `from`.
    fn whereabouts(&self, place: usize, from: usize) -> String {
        let [rule, other] = [place, from].map(|place| &self.parsed.rules[place]);
        let file = if rule.file == other.file {
            String::new()
        } else {
            format!("{}, ", self.parsed.files[rule.file as usize].name)
        };
        format!("{file}line {}", rule.line)
    }
}

/// All findings, by file and line, less those that a rule silences in its own metadata.
pub fn findings(parsed: &ParsedInput, loaded: &Loaded) -> Vec<Finding> {
    findings_of(parsed, loaded, &|_| true)
}

/// The same, sparing the work on rules that are not wanted. It may still report some of those.
pub(crate) fn findings_of(parsed: &ParsedInput, loaded: &Loaded, is_wanted: &dyn Fn(usize) -> bool) -> Vec<Finding> {
    let mut linter = Linter { parsed, loaded, findings: Vec::new() };
    linter.check_reading();
    linter.check_loading();
    let active: Vec<usize> =
        loaded.plan.rules.iter().filter(|rule| rule.is_active).map(|rule| loaded.places[rule.rule]).collect();
    let wanted: Vec<usize> = active.iter().copied().filter(|&place| is_wanted(place)).collect();
    linter.check_logic(&wanted);
    linter.check_copies(&active, is_wanted);
    linter.check_flowbits(&active);
    wanted.iter().for_each(|&place| linter.check_fast_pattern(place));
    let mut findings = linter.findings;
    findings.retain(|finding| {
        !finding.place.is_some_and(|place| silence::is_in_metadata(&parsed.rules[place], finding.code))
    });
    findings
        .sort_by_cached_key(|finding| (parsed.files.iter().position(|file| file.name == finding.file), finding.line));
    findings
}

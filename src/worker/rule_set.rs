//! The one rule set that every tab sees: what was read, less what the filters leave out.

use super::protocol::{Failure, Query, RulesReport};
use super::rule_notes::notes;
use crate::state::form::RuleFilter;
use acscope_compare::Selection;
use acscope_compare::export::Fingerprint;
use acscope_engines::{KeywordId, Keywords};
use acscope_input::{Diagnostic, Options, Origin, ParsedInput, Severity};
use acscope_review::Loaded;
use acscope_review::lint::{self, Finding, Silence};
use acscope_sensor::Config;
use std::cell::RefCell;
use std::rc::Rc;

pub struct RuleSet {
    pub parsed: ParsedInput,
    /// The files, and how they were read, for a report to name.
    pub sources: (Vec<Fingerprint>, Options),
    /// None while the filters leave all.
    selection: Result<Option<Selection>, Failure>,
    /// What the sensor last made of them, with its configuration.
    loaded: RefCell<Option<Rc<Loaded>>>,
    findings: RefCell<Option<(Config, Rc<Vec<Finding>>)>>,
}

impl RuleSet {
    pub fn new(parsed: ParsedInput) -> Self {
        Self {
            parsed,
            sources: Default::default(),
            selection: Ok(None),
            loaded: RefCell::default(),
            findings: RefCell::default(),
        }
    }

    pub fn set_filter(&mut self, filter: &RuleFilter) {
        self.selection = Ok(None);
        if !filter.is_empty() {
            self.selection = Selection::new(&self.parsed, &filter.choices()).map_err(Failure::from);
        }
    }

    pub fn keywords(&self) -> Result<&Keywords, Failure> {
        Ok(self.selection.as_ref()?.as_ref().map_or(&self.parsed.keywords, |selection| &selection.keywords))
    }

    /// The keywords in the order of their list, repeats included; none once a filter has renumbered them.
    pub fn listed(&self) -> &[KeywordId] {
        if matches!(self.selection, Ok(None)) { &self.parsed.listed } else { &[] }
    }

    /// Everywhere that one of `set` stands, which is an engine's keywords or patterns.
    pub fn origins(&self, set: &Keywords, id: KeywordId) -> &[Origin] {
        match &self.selection {
            Ok(Some(selection)) if set.syntax().is_some() => &selection.pattern_origins[id.index()],
            Ok(Some(selection)) => &selection.origins[id.index()],
            _ => self.parsed.origins_in(set, id),
        }
    }

    /// What a sensor loads of the rules at these places.
    pub fn loaded(&self, places: Vec<usize>, config: &Config) -> Result<Rc<Loaded>, Failure> {
        let kept = self.loaded.take().filter(|loaded| loaded.places == places && loaded.plan.config == *config);
        let loaded = match kept {
            Some(loaded) => loaded,
            None => Rc::new(Loaded::of_some(&self.parsed, places, config)?),
        };
        self.loaded.replace(Some(loaded.clone()));
        Ok(loaded)
    }

    pub fn all_loaded(&self, config: &Config) -> Result<Rc<Loaded>, Failure> {
        self.loaded((0..self.parsed.rules.len()).collect(), config)
    }

    /// What it loads of those that the query's filters leave, with their cap if `is_capped`.
    pub fn filtered(&self, query: &Query, is_capped: bool) -> Result<Rc<Loaded>, Failure> {
        let mut config = acscope_review::config(&self.parsed, &query.sensor_options)?;
        let (places, cap) = Selection::of_rules(&self.parsed, &query.filter.choices())?;
        cap.filter(|_| is_capped).into_iter().for_each(|cap| config.cap_patterns(cap));
        self.loaded(places, &config)
    }

    /// What lint finds in all of them, less what the query silences.
    pub fn findings(&self, query: &Query) -> Result<Vec<Finding>, Failure> {
        let (config, silence) =
            (acscope_review::config(&self.parsed, &query.sensor_options)?, Silence::parse(&query.silenced)?);
        let all = match self.findings.take().filter(|(known, _)| *known == config) {
            Some((_, all)) => all,
            None => Rc::new(lint::findings(&self.parsed, &*self.all_loaded(&config)?)),
        };
        self.findings.replace(Some((config, all.clone())));
        Ok(all.iter().filter(|finding| !silence.covers(finding)).cloned().collect())
    }

    /// Those of the last file, which is the editor's, but for what the reader has said already.
    pub fn line_findings(&self, query: &Query) -> Vec<Diagnostic> {
        let file = self.parsed.files.last().map_or("", |file| &file.name);
        let findings = self.findings(query).unwrap_or_default().into_iter();
        let own = findings.filter(|one| one.file == file && one.place.is_some() && one.code.name != "ignored-text");
        let each = own.map(|one| {
            let severity = if one.code.severity == lint::Severity::Error { Severity::Error } else { Severity::Warning };
            Diagnostic::new(file, one.line, severity, format!("{} ({})", one.message(), one.code.name))
        });
        each.collect()
    }

    pub fn report(&self) -> RulesReport {
        let parsed = &self.parsed;
        let summary = |selection: &Option<Selection>| selection.as_ref().map(|selection| selection.summary.clone());
        RulesReport {
            summary: parsed.summary(),
            filtered: self.selection.as_ref().map(summary).map_err(Failure::from),
            characters: self.keywords().map_or(0, Keywords::characters),
            rules: parsed.rules.len(),
            files: parsed.files.clone(),
            diagnostics: parsed.diagnostics.clone(),
            diagnostic_count: parsed.diagnostic_count,
            notes: notes(self).unwrap_or_default(),
        }
    }
}

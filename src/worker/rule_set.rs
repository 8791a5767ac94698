//! The one rule set that every tab sees: what was read, less what the filters leave out.

use super::protocol::{Failure, RulesReport};
use super::rule_notes::notes;
use crate::state::form::RuleFilter;
use acscope_compare::Selection;
use acscope_engines::{KeywordId, Keywords};
use acscope_input::{Origin, ParsedInput};

pub struct RuleSet {
    pub parsed: ParsedInput,
    /// None while the filters leave all.
    selection: Result<Option<Selection>, Failure>,
}

impl RuleSet {
    pub fn new(parsed: ParsedInput) -> Self {
        Self { parsed, selection: Ok(None) }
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

//! What the sensor refuses or ignores.

use super::{Linter, codes};
use acscope_engines::regex::PatternError;
use acscope_engines::regex::pcre::for_backtracker;
use acscope_input::rules::{Rule, RuleErrorKind, snort3, suricata};
use acscope_input::{Dialect, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

/// The option of the sensor's that is nearest to one of the rule's on this line which it does not have.
fn meant_option(rule: &Rule, line: u32, dialect: Dialect) -> Option<&'static str> {
    let mut known: Vec<&str> =
        if dialect == Dialect::Snort3 { snort3::option_names().collect() } else { suricata::option_names().collect() };
    known.sort_unstable();
    let written = rule.options.iter().find(|option| option.line == line && !known.contains(&option.name.as_str()))?;
    let name = Some(&written.name).filter(|name| name.len() < 64)?;
    let (distance, nearest) = known.into_iter().map(|known| (strsim::damerau_levenshtein(name, known), known)).min()?;
    (distance <= 1 + name.len() / 6).then_some(nearest)
}

impl Linter<'_> {
    /// What the reader has said of the text. A line that the sensor refuses is reported as that, and once.
    pub(super) fn check_reading(&mut self) {
        let (parsed, loaded) = (self.parsed, self.loaded);
        let start = |rule: &Rule| (parsed.files[rule.file as usize].name.as_str(), rule.line);
        let lines = |(place, rule): (usize, &Rule)| {
            let (file, first) = start(rule);
            (first..=rule.options.last().map_or(first, |last| last.line)).map(move |line| ((file, line), place))
        };
        let places: FxHashMap<(&str, u32), usize> =
            parsed.rules.iter().enumerate().filter(|_| !parsed.diagnostics.is_empty()).flat_map(lines).collect();
        let refused: FxHashSet<usize> = loaded.plan.refused.iter().map(|refused| loaded.places[refused.rule]).collect();
        for diagnostic in &parsed.diagnostics {
            let is_error = diagnostic.severity == Severity::Error;
            let place = places.get(&(diagnostic.file.as_str(), diagnostic.line)).copied().filter(|_| !is_error);
            if !place.is_some_and(|place| refused.contains(&place)) {
                let (code, lead) = if is_error {
                    (&codes::SYNTAX, "This cannot be read as a rule")
                } else {
                    (&codes::MISREAD, "This is not read as it seems")
                };
                self.report_at(
                    &diagnostic.file,
                    diagnostic.line,
                    place,
                    code,
                    &format!("{lead}: {}", diagnostic.message),
                );
            }
        }
    }

    pub(super) fn check_loading(&mut self) {
        let (parsed, loaded) = (self.parsed, self.loaded);
        let config = &loaded.plan.config;
        let mut kept = FxHashMap::default();
        for refused in &loaded.plan.refused {
            let (place, error) = (loaded.places[refused.rule], &refused.error);
            let code = match error.kind {
                RuleErrorKind::Duplicate => {
                    if kept.is_empty() {
                        kept = loaded
                            .plan
                            .rules
                            .iter()
                            .map(|rule| loaded.places[rule.rule])
                            .map(|place| (parsed.rules[place].id(), place))
                            .collect();
                    }
                    self.report_duplicate(place, kept[&parsed.rules[place].id()]);
                    continue;
                }
                RuleErrorKind::Header => &codes::HEADER,
                RuleErrorKind::UnknownOption => &codes::UNKNOWN_OPTION,
                RuleErrorKind::Value => &codes::VALUE,
                RuleErrorKind::Conflict => &codes::CONFLICT,
                RuleErrorKind::NeverMatches => &codes::IMPOSSIBLE,
                RuleErrorKind::Skipped => &codes::SKIPPED,
                _ => &codes::SYNTAX,
            };
            let finding =
                self.report(place, error.line, code, &format!("{} does not load this rule: {error}", config.sensor()));
            if let Some(meant) = meant_option(&parsed.rules[place], error.line, config.dialect())
                .filter(|_| error.kind == RuleErrorKind::UnknownOption)
            {
                finding.remedy = format!("Write {meant}, if that is meant.");
            }
        }
        for place in loaded.plan.rules.iter().map(|rule| loaded.places[rule.rule]) {
            for pcre in &parsed.rules[place].pcres {
                if let Err(PatternError::Malformed(how)) = for_backtracker(&pcre.source) {
                    self.report(
                        place,
                        pcre.line,
                        &codes::VALUE,
                        &format!("{} does not load this rule: in its pcre, {how}", config.sensor()),
                    );
                }
            }
        }
    }

    /// The later of the two has the finding, whichever is dropped.
    fn report_duplicate(&mut self, dropped: usize, kept: usize) {
        let (earlier, later) = (dropped.min(kept), dropped.max(kept));
        let reason = format!(
            "The rule at {} has this sid too, so {} drops {}",
            self.whereabouts(earlier, later),
            self.loaded.plan.config.sensor(),
            if dropped == later { "this one" } else { "that one" }
        );
        self.report(later, self.parsed.rules[later].line, &codes::DUPLICATE_SID, &reason);
    }
}

//! A rule set as its sensor takes it.

use crate::ReviewError;
use acscope_alerts::{RuleSet, config_for};
use acscope_input::rules::snort3::Snort3Rule;
use acscope_input::rules::suricata::SuricataRule;
use acscope_input::rules::{Rule, SearchedPattern};
use acscope_input::{Dialect, Format, Options, ParsedInput, Source};
use acscope_sensor::{Config, LoadedRule, Plan};
use std::cell::OnceCell;

/// The sensor that an input is for, as its files and then `options` configure it: `NAME=VALUE`, with `;` between.
pub fn config(parsed: &ParsedInput, options: &str) -> Result<Config, ReviewError> {
    let is_of_rules = parsed.files.iter().any(|file| file.on && file.unreadable_rules > 0);
    let fallback = || {
        Config::from_input(
            parsed
                .files
                .iter()
                .find_map(|file| file.dialect)
                .filter(|&one| one == Dialect::Snort3)
                .unwrap_or(Dialect::Suricata),
            parsed,
        )
        .0
    };
    let mut config = config_for(parsed).or_else(|| is_of_rules.then(fallback)).ok_or(ReviewError::NoRules)?;
    config.set_all(options)?;
    Ok(config)
}

/// The sensor for each side of a change. It is one sensor: a side that does not tell which takes the other's.
pub fn configs(sides: [&ParsedInput; 2], options: &str) -> Result<[Config; 2], ReviewError> {
    let shown = sides.map(|parsed| acscope_sensor::dialect_of(&parsed.files).filter(|_| parsed.shows_dialect()));
    let told = shown.map(|dialect| dialect.filter(|&dialect| dialect != Dialect::Snort2));
    let dialect = match told {
        [Some(old), Some(new)] if old != new => return Err(ReviewError::TwoSensors(old.label(), new.label())),
        [Some(dialect), _] | [_, Some(dialect)] => dialect,
        [None, None] if shown != [None; 2] => Dialect::Suricata,
        [None, None] => config(sides[1], "").or_else(|_| config(sides[0], ""))?.dialect(),
    };
    let mut configs = sides.map(|parsed| Config::from_input(dialect, parsed).0);
    configs.iter_mut().try_for_each(|config| config.set_all(options))?;
    Ok(configs)
}

/// Which of an input's rules a sensor loads. Every call must be given that same input.
#[derive(Debug)]
pub struct Loaded {
    /// Its rules are counted among [`Self::places`].
    pub plan: Plan,
    /// The places in [`ParsedInput::rules`] of the rules that the sensor was given, ascending.
    pub places: Vec<usize>,
    rules: OnceCell<RuleSet>,
}

impl Loaded {
    /// Gives the sensor all rules.
    pub fn new(parsed: &ParsedInput, config: &Config) -> Result<Self, ReviewError> {
        Self::of_some(parsed, (0..parsed.rules.len()).collect(), config)
    }

    /// Gives it those at these places, ascending.
    pub fn of_some(parsed: &ParsedInput, places: Vec<usize>, config: &Config) -> Result<Self, ReviewError> {
        let plan = Plan::new(places.iter().map(|&place| &parsed.rules[place]), config)?;
        Ok(Self { plan, places, rules: OnceCell::new() })
    }

    /// The rules that it loads, ready to be checked.
    pub fn rules(&self, parsed: &ParsedInput) -> &RuleSet {
        self.rules.get_or_init(|| RuleSet::of_plan(&self.plan, &parsed.rules, &self.places))
    }

    /// Where the rule at a place of the input stands in [`Plan::rules`]; none if it is not loaded.
    pub(crate) fn number(&self, place: usize) -> Option<usize> {
        self.plan.rules.binary_search_by_key(&place, |loaded| self.places[loaded.rule]).ok()
    }

    pub(crate) fn get(&self, place: usize) -> Option<&LoadedRule> {
        self.number(place).map(|number| &self.plan.rules[number])
    }

    /// The place of the rule that `1:2001` or `2001` names. Of several, it is the one that is loaded.
    pub fn find(&self, parsed: &ParsedInput, name: &str) -> Result<usize, ReviewError> {
        let id = if name.contains(':') { name.replace(' ', "") } else { format!("1:{}", name.trim()) };
        let mut named: Vec<usize> =
            self.places.iter().copied().filter(|&place| parsed.rules[place].id() == id).collect();
        named.sort_by_key(|&place| self.number(place).is_none());
        let place = *named.first().ok_or_else(|| ReviewError::NoSuchRule(name.chars().take(40).collect()))?;
        let refused = self.plan.refused.iter().find(|refused| self.places[refused.rule] == place);
        let cause = match refused {
            Some(refused) => format!("{} (line {})", refused.error, refused.error.line),
            None if self.get(place).is_some_and(|loaded| loaded.is_active) => return Ok(place),
            None => "it is a stub, is switched off, or names an event of the sensor's own".into(),
        };
        Err(ReviewError::NotLoaded { sensor: self.plan.config.sensor(), rule: id, cause })
    }

    /// What must be said if the rules are read as Snort 2's.
    pub fn caveat(parsed: &ParsedInput) -> Option<&'static str> {
        let is_snort2 = acscope_sensor::dialect_of(&parsed.files) == Some(Dialect::Snort2);
        is_snort2.then_some("These rules could be Snort 2's or Suricata's, and are taken as Suricata takes them.")
    }

    /// What the sensor searches for. A rule knows that only for the dialect that it was read in.
    pub(crate) fn fast_pattern(&self, rule: &Rule) -> Option<SearchedPattern> {
        match self.plan.config.dialect() {
            Dialect::Snort3 => Snort3Rule::new(rule).searched.into_iter().next(),
            _ => SuricataRule::new(rule).prefilter.map(|prefilter| prefilter.pattern),
        }
    }

    /// For each content that could be its fast pattern, the rule with that one marked.
    pub(crate) fn remarked(&self, rule: &Rule) -> Vec<Rule> {
        const MOST_CONTENTS: usize = 32;
        let dialect = self.plan.config.dialect();
        let mut options = Options::default();
        (options.format, options.dialect) = (Some(Format::Rules), Some(dialect));
        let positive = (0..rule.contents.len()).filter(|&content| !rule.contents[content].negated).take(MOST_CONTENTS);
        let read = positive.filter_map(|content| {
            let text = rule.with_fast_pattern(content, dialect);
            let variant =
                acscope_input::read(&[Source { name: "", bytes: text.as_bytes() }], &options).ok()?.rules.pop()?;
            let is_loaded = match dialect {
                Dialect::Snort3 => Snort3Rule::new(&variant).refusal.is_none(),
                _ => SuricataRule::new(&variant).refusal.is_none(),
            };
            (is_loaded && variant.searched.first()?.content == Some(content)).then_some(variant)
        });
        read.collect()
    }
}

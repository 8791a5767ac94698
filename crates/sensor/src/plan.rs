//! Which rules a sensor loads, and which automata it sorts their fast patterns into.

use crate::{Config, snort3, suricata};
use acscope_engines::print::grouped;
use acscope_engines::{Keyword, Keywords};
use acscope_input::File;
use acscope_input::rules::{Rule, RuleError};
use rustc_hash::FxHashSet;

/// The places in automata that all rules together may take.
const MOST_MEMBERSHIPS: usize = 20_000_000;

/// The rules join more automata than can be counted here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the rules' groups overlap so much that they hold over {} patterns in all", grouped(MOST_MEMBERSHIPS))]
#[non_exhaustive]
pub struct TooLarge;

/// What an automaton is given to find.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pattern {
    /// As the sensor holds it: if case does not matter, in capitals for Snort and in small letters for Suricata.
    pub keyword: Keyword,
    /// Suricata's limits on where a hit may start and end; 0 for none.
    pub limits: [u16; 2],
}

/// A rule that the sensor loads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoadedRule {
    /// Its place among the rules that were given.
    pub rule: usize,
    /// Its fast pattern: none, one, or one in two byte orders.
    pub patterns: Vec<Pattern>,
    /// The sensor's name for the fast pattern's buffer; empty if there is none.
    pub buffer: String,
    /// Why this is the fast pattern, or why there is none.
    pub reason: &'static str,
    /// It is checked on traffic: no stub switches it off, and it is no event of the sensor's own.
    pub is_active: bool,
}

/// A rule that the sensor does not load.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RefusedRule {
    /// Its place among the rules that were given.
    pub rule: usize,
    /// The line and the cause.
    pub error: RuleError,
}

/// One automaton of a sensor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    /// The protocol or the service that it scans, such as `tcp` or `http`.
    pub traffic: String,
    /// The buffer that it scans.
    pub buffer: String,
    /// The part of that traffic, such as `to port 80` or `to server, header`.
    pub group: String,
    /// Places in [`Plan::rules`], ascending.
    pub rules: Vec<u32>,
    /// The sensor's own patterns, which come from no rule.
    pub(crate) own_patterns: Vec<Pattern>,
}

impl Automaton {
    pub(crate) fn new(traffic: &str, buffer: &str, group: String, rules: Vec<u32>) -> Self {
        Self { traffic: traffic.into(), buffer: buffer.into(), group, rules, own_patterns: Vec::new() }
    }

    /// Its traffic, buffer and group.
    pub fn name(&self) -> String {
        format!("{} {} {}", self.traffic, self.buffer, self.group)
    }
}

/// The rules that a sensor loads, and its automata, before any is built.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The sensor and its options.
    pub config: Config,
    /// The rules that it loads, in the order given.
    pub rules: Vec<LoadedRule>,
    /// The others, in the order given.
    pub refused: Vec<RefusedRule>,
    /// The lines that are no rule in any dialect, which the sensor refuses too.
    pub unreadable: usize,
    /// Every automaton; equal ones too, since neither sensor shares them.
    pub automata: Vec<Automaton>,
    /// What the sensor prints of its rules and groups, before and after its automata.
    pub(crate) log: [String; 2],
    /// What Suricata counts as it reads rules.
    pub(crate) tally: suricata::Tally,
    memberships: usize,
}

impl Plan {
    /// Loads rules, which must have been read in the configuration's dialect.
    pub fn new<'a>(rules: impl IntoIterator<Item = &'a Rule>, config: &Config) -> Result<Self, TooLarge> {
        let rules = Vec::from_iter(rules);
        let mut plan = Self {
            config: config.clone(),
            rules: Vec::new(),
            refused: Vec::new(),
            unreadable: 0,
            automata: Vec::new(),
            log: Default::default(),
            tally: Default::default(),
            memberships: 0,
        };
        if config.is_suricata() {
            suricata::fill(&mut plan, &rules, config)?;
        } else {
            snort3::fill(&mut plan, &rules, config)?;
        }
        plan.refused.sort_by_key(|refused| refused.rule);
        Ok(plan)
    }

    /// Counts the unreadable lines of the files that the rules came from.
    pub fn with_unreadable(self, files: &[File]) -> Self {
        Self { unreadable: files.iter().filter(|file| file.on).map(|file| file.unreadable_rules).sum(), ..self }
    }

    /// Counts places that rules take in groups, against the limit.
    pub(crate) fn spend(&mut self, memberships: usize) -> Result<(), TooLarge> {
        self.memberships += memberships;
        if self.memberships > MOST_MEMBERSHIPS { Err(TooLarge) } else { Ok(()) }
    }

    pub(crate) fn refuse(&mut self, rule: usize, error: RuleError) {
        self.refused.push(RefusedRule { rule, error });
    }

    /// The patterns that the sensor enters in an automaton. Snort enters one for each rule, and Suricata each once.
    pub fn patterns<'a>(&'a self, automaton: &'a Automaton) -> Vec<&'a Pattern> {
        let of_rules = automaton.rules.iter().flat_map(|&rule| &self.rules[rule as usize].patterns);
        let mut seen = FxHashSet::default();
        let patterns = automaton.own_patterns.iter().chain(of_rules);
        patterns.filter(|&pattern| !self.config.is_suricata() || seen.insert(pattern)).collect()
    }

    /// The keywords from which any design builds this very automaton: the distinct patterns, with case folded.
    pub fn keywords(&self, automaton: &Automaton) -> Keywords {
        let folded = |pattern: &Pattern| Keyword::new(pattern.keyword.bytes.to_ascii_lowercase(), true);
        self.patterns(automaton).into_iter().map(folded).collect()
    }
}

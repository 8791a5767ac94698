//! The rules that a study is about, and the keywords of any part of them.

use crate::CompareError;
use crate::choices::{CAP, Choices, OFF};
use crate::section::{Facet, Section};
use acscope_engines::header::{RuleHeader, RuleSet, RuleSets};
use acscope_engines::keywords::KeywordsBuilder;
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Keyword, KeywordId, Keywords};
use acscope_input::rules::Rule;
use acscope_input::{GroupsError, ParsedInput, Select};
use std::collections::{BTreeMap, BTreeSet};

/// A rule, or a keyword that stands in a list.
pub(crate) struct Entry {
    /// A place in [`ParsedInput::rules`].
    pub rule: Option<u32>,
    pub file: u32,
    pub line: u32,
    pub keywords: Vec<KeywordId>,
}

impl Entry {
    pub fn rule<'a>(&self, parsed: &'a ParsedInput) -> Option<&'a Rule> {
        Some(&parsed.rules[self.rule? as usize])
    }
}

/// Which keywords an engine is built on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Portion {
    All,
    /// Those of the first so many entries.
    First(usize),
    /// All, under this cap instead of the chosen one.
    Capped(usize),
    WithoutKeyword(KeywordId),
    WithoutEntry(usize),
    WithoutFile(u32),
    /// Those of the rules that name the policy at this place of the first facet.
    Policy(usize),
    /// Those that this selection takes from the same rules.
    Selected(Select),
    /// The same in lower case, as the papers have them.
    Lowered(Select),
    /// All that was read, before any filter or cap.
    Unfiltered,
    /// All, in the groups of [`Scope::grouped`].
    Grouped,
}

/// A rule's `gid:sid`, if it has a sid.
pub(crate) fn rule_id(rule: &Rule) -> Option<String> {
    Some(format!("{}:{}", rule.gid.unwrap_or(1), rule.sid?))
}

/// Its services, the header's among them.
pub(crate) fn services(rule: &Rule) -> impl Iterator<Item = &str> {
    let protocol = Some(rule.header.protocol.as_str()).filter(|name| !["tcp", "udp", "icmp", "ip"].contains(name));
    rule.services.iter().map(String::as_str).chain(protocol)
}

fn policies(rule: &Rule) -> impl Iterator<Item = &str> {
    rule.metadata.iter().filter_map(|entry| entry.strip_prefix("policy ")?.split_whitespace().next())
}

/// A rule's values for each of [`Section::FILTERS`].
fn traits(rule: &Rule) -> [BTreeSet<&str>; 3] {
    [
        policies(rule).collect(),
        services(rule).collect(),
        [&*rule.classtype].into_iter().filter(|class| !class.is_empty()).collect(),
    ]
}

/// The choices that narrow a study.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Filter {
    wanted: [String; 3],
    off: BTreeSet<(u64, u64)>,
    pub cap: usize,
}

impl Filter {
    pub fn read(choices: &Choices) -> Result<Self, CompareError> {
        let id = |word: &str| {
            let (gid, sid) = word.split_once(':').unwrap_or(("1", word));
            gid.parse().ok().zip(sid.parse().ok()).ok_or("a list such as 1:2001,1:2002")
        };
        let ids = |list: &str| list.split(',').flat_map(str::split_whitespace).map(id).collect();
        Ok(Self {
            wanted: Section::FILTERS.map(|filter| choices.word(&filter).into()),
            off: choices.read(&OFF, ids)?.unwrap_or_default(),
            cap: choices.count(&CAP)?.map_or(usize::MAX, |cap| cap as usize),
        })
    }

    pub fn keeps(&self, rule: &Rule) -> bool {
        self.wanted.iter().zip(traits(rule)).all(|(wanted, has)| wanted.is_empty() || has.contains(wanted.as_str()))
            && rule.sid.is_none_or(|sid| !self.off.contains(&(rule.gid.unwrap_or(1), sid)))
    }
}

pub(crate) struct Scope {
    pub filter: Filter,
    /// Those that the filter keeps, in the order that they were read.
    pub entries: Vec<Entry>,
    /// The rules that it does not keep.
    pub dropped: Vec<u32>,
    pub keywords: Keywords,
    /// What an entry is called.
    pub noun: &'static str,
    pub facets: [Facet; 3],
    /// The text of a grouping, and the keywords in it.
    pub grouped: Option<(String, Result<Keywords, GroupsError>)>,
}

fn entries(parsed: &ParsedInput) -> Vec<Entry> {
    let of_rule = |(place, rule): (u32, &Rule)| Entry {
        rule: Some(place),
        file: rule.file,
        line: rule.line,
        keywords: Vec::new(),
    };
    let mut entries: Vec<Entry> = (0..).zip(&parsed.rules).map(of_rule).collect();
    for (id, origins) in parsed.keywords.ids().zip(&parsed.origins) {
        origins.iter().filter_map(|origin| origin.rule).for_each(|rule| entries[rule as usize].keywords.push(id));
        let mut listed: Vec<_> = origins.iter().filter(|origin| origin.rule.is_none()).collect();
        listed.dedup_by_key(|origin| origin.file);
        entries.extend(listed.iter().map(|at| Entry { rule: None, file: at.file, line: at.line, keywords: vec![id] }));
    }
    entries.sort_by_key(|entry| (entry.file, entry.line));
    entries
}

fn facets(rules: &[Rule]) -> [Facet; 3] {
    let mut counts: [BTreeMap<&str, usize>; 3] = Default::default();
    for rule in rules {
        for (counts, values) in counts.iter_mut().zip(traits(rule)) {
            values.into_iter().for_each(|value| *counts.entry(value).or_default() += 1);
        }
    }
    counts.map(|counts| counts.into_iter().take(500).map(|(value, count)| (value.into(), count)).collect())
}

/// The start of a keyword.
pub(crate) fn capped(keyword: &Keyword, cap: usize) -> Keyword {
    Keyword::new(&keyword.bytes[..keyword.bytes.len().min(cap)], keyword.nocase)
}

impl Scope {
    pub fn new(parsed: &ParsedInput, filter: Filter) -> Self {
        let (entries, dropped): (Vec<_>, Vec<_>) =
            entries(parsed).into_iter().partition(|entry| entry.rule(parsed).is_none_or(|rule| filter.keeps(rule)));
        let mut scope = Self {
            filter,
            entries,
            dropped: dropped.iter().filter_map(|entry| entry.rule).collect(),
            keywords: parsed.keywords.clone(),
            noun: if parsed.rules.is_empty() { "keyword" } else { "rule" },
            facets: facets(&parsed.rules),
            grouped: None,
        };
        if scope.is_narrowed(parsed) {
            scope.keywords = scope.keywords_of(parsed, Portion::Capped(scope.filter.cap), true);
        }
        scope
    }

    /// Whether it differs from all that was read.
    pub fn is_narrowed(&self, parsed: &ParsedInput) -> bool {
        !self.dropped.is_empty() || self.filter.cap < parsed.keywords.longest()
    }

    /// `3,000 of 4,004 rules: 3,500 keywords, 60,000 characters`.
    pub fn describe(&self, parsed: &ParsedInput) -> String {
        let keywords = &self.keywords;
        let kept = self.entries.len();
        let rules = match self.dropped.len() {
            _ if parsed.rules.is_empty() => String::new(),
            0 => format!("{}: ", counted(kept, "rule")),
            dropped => format!("{} of {}: ", grouped(kept), counted(kept + dropped, "rule")),
        };
        let cap = Some(self.filter.cap).filter(|&cap| cap < parsed.keywords.longest());
        let cap = cap.map(|cap| format!(" cut to {}", counted(cap, "byte"))).unwrap_or_default();
        format!("{rules}{}{cap}, {}", counted(keywords.len(), "keyword"), counted(keywords.characters(), "character"))
    }

    /// The keywords of a portion. They have their rule sets at least if `by_header`.
    pub fn keywords_of(&self, parsed: &ParsedInput, portion: Portion, by_header: bool) -> Keywords {
        let (count, cap) = match portion {
            Portion::All => return self.keywords.clone(),
            Portion::Grouped => {
                return self.grouped.as_ref().and_then(|given| given.1.clone().ok()).unwrap_or_default();
            }
            Portion::Unfiltered => return parsed.keywords.clone(),
            Portion::First(count) => (count, self.filter.cap),
            Portion::Capped(cap) => (usize::MAX, cap),
            _ => (usize::MAX, self.filter.cap),
        };
        // A rule's own contents do not show that the reader was told to ignore case.
        let lowers =
            matches!(portion, Portion::Lowered(_)) || parsed.keywords.iter().all(|(_, keyword)| keyword.nocase);
        let mut builder = KeywordsBuilder::default();
        let mut sets = BTreeMap::<&RuleHeader, BTreeSet<KeywordId>>::new();
        for (place, entry) in self.entries.iter().enumerate().take(count) {
            let rule = entry.rule(parsed);
            let ids = entry.keywords.iter();
            let is_left_out = match (portion, rule) {
                (Portion::Policy(policy), Some(rule)) => !policies(rule).any(|name| name == self.facets[0][policy].0),
                _ => [Portion::WithoutEntry(place), Portion::WithoutFile(entry.file)].contains(&portion),
            };
            if is_left_out {
                continue;
            }
            let keywords: Vec<&Keyword> = match (portion, rule) {
                (Portion::Selected(select) | Portion::Lowered(select), Some(rule)) => {
                    rule.selected(select).map(|(_, keyword)| keyword).collect()
                }
                _ => ids
                    .filter(|&&id| portion != Portion::WithoutKeyword(id))
                    .map(|&id| parsed.keywords.get(id))
                    .collect(),
            };
            for mut keyword in keywords.into_iter().map(|keyword| capped(keyword, cap)) {
                keyword.nocase |= lowers;
                if let (Some(id), Some(rule), true) = (builder.add(keyword), rule, by_header) {
                    sets.entry(&rule.header).or_default().insert(id);
                }
            }
        }
        let sets =
            sets.into_iter().map(|(header, ids)| RuleSet { header: header.clone(), keywords: Vec::from_iter(ids) });
        builder.finish(RuleSets { sets: sets.collect(), variables: parsed.keywords.rule_sets().variables.clone() })
    }
}

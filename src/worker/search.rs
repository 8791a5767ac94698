//! Finding keywords by their text, their hex, or their rules' messages and numbers.

use super::rule_set::RuleSet;
use acscope_engines::{KeywordId, Keywords};
use acscope_figures::words::spell;
use acscope_input::rules::Rule;

/// What is typed, in each of the ways that it can be meant.
pub struct Search<'a> {
    words: &'a str,
    /// A rule's gid, if one is given, and its sid.
    rule: Option<(Option<u64>, u64)>,
    hex: Option<Vec<u8>>,
}

fn holds(text: &[u8], part: &[u8]) -> bool {
    part.is_empty() || text.windows(part.len()).any(|window| window.eq_ignore_ascii_case(part))
}

impl<'a> Search<'a> {
    pub fn new(words: &'a str) -> Self {
        let lower = words.to_ascii_lowercase();
        let mut numbers =
            lower.trim().trim_start_matches("sid").trim_matches([':', ' ', ';']).split(':').map(str::parse);
        let rule = match (numbers.next(), numbers.next()) {
            (Some(Ok(sid)), None) => Some((None, sid)),
            (Some(Ok(gid)), Some(Ok(sid))) => Some((Some(gid), sid)),
            _ => None,
        };
        let digits = lower.replace([' ', '|', '…'], "");
        let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok().filter(|_| pair.len() == 2)?, 16).ok();
        let hex = digits.as_bytes().chunks(2).map(byte).collect::<Option<Vec<u8>>>().filter(|bytes| !bytes.is_empty());
        Self { words, rule, hex }
    }

    /// Whether it finds one of `set`, by its bytes or by a rule that holds it.
    pub fn finds(&self, rules: &RuleSet, set: &Keywords, id: KeywordId) -> bool {
        self.finds_keyword(&set.get(id).bytes) || rules_of(rules, set, id).any(|rule| self.finds_rule(rule))
    }

    /// Whether it is the number of a rule that holds one of `set`.
    pub fn names_rule_of(&self, rules: &RuleSet, set: &Keywords, id: KeywordId) -> bool {
        rules_of(rules, set, id).any(|rule| self.names(rule))
    }

    fn finds_keyword(&self, bytes: &[u8]) -> bool {
        holds(bytes, self.words.as_bytes())
            || holds(spell(bytes, 400).as_bytes(), self.words.as_bytes())
            || self.hex.as_ref().is_some_and(|hex| bytes.windows(hex.len()).any(|window| window == hex))
    }

    fn names(&self, rule: &Rule) -> bool {
        self.rule.is_some_and(|(gid, sid)| rule.sid == Some(sid) && gid.is_none_or(|gid| gid == rule.gid.unwrap_or(1)))
    }

    fn finds_rule(&self, rule: &Rule) -> bool {
        self.names(rule) || holds(rule.message.as_bytes(), self.words.as_bytes())
    }
}

fn rules_of<'a>(rules: &'a RuleSet, set: &Keywords, id: KeywordId) -> impl Iterator<Item = &'a Rule> + use<'a> {
    rules.origins(set, id).iter().filter_map(|origin| Some(&rules.parsed.rules[origin.rule? as usize]))
}

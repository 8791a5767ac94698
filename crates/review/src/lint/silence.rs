//! Findings that people have asked not to hear of.

use super::{CODES, Code, Finding};
use crate::ReviewError;
use acscope_input::rules::Rule;

/// The key of a `metadata` entry that silences a code for its rule. Both sensors take any key.
const METADATA_KEY: &str = "acscope_ignore";

pub(super) fn is_in_metadata(rule: &Rule, code: &Code) -> bool {
    rule.metadata.iter().any(|entry| {
        let mut words = entry.split_whitespace();
        words.next() == Some(METADATA_KEY) && words.any(|word| word == code.name)
    })
}

/// Codes that are silenced for a run, each for all rules or for one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Silence(Vec<(&'static Code, Option<String>)>);

impl Silence {
    /// Reads `CODE` and `CODE@GID:SID`, with commas or spaces between.
    pub fn parse(list: &str) -> Result<Self, ReviewError> {
        let entries = list.split(',').flat_map(str::split_whitespace).map(|entry| {
            let unknown = || ReviewError::NoSuchCode(entry.chars().take(40).collect());
            let (name, rule) = entry.split_once('@').map_or((entry, None), |(name, rule)| (name, Some(rule)));
            let rule = rule.map(|rule| {
                let (gid, sid) = rule.split_once(':').unwrap_or(("1", rule));
                Some(format!("{}:{}", gid.parse::<u64>().ok()?, sid.parse::<u64>().ok()?))
            });
            let code = CODES.iter().find(|code| code.name.eq_ignore_ascii_case(name)).ok_or_else(unknown)?;
            Ok((*code, rule.map(|rule| rule.ok_or_else(unknown)).transpose()?))
        });
        entries.collect::<Result<_, _>>().map(Self)
    }

    /// Whether it covers a finding.
    pub fn covers(&self, finding: &Finding) -> bool {
        self.0.iter().any(|(code, rule)| *code == finding.code && (rule.is_none() || *rule == finding.rule))
    }
}

//! What each line of the rules editor costs.

use super::protocol::RuleNotes;
use super::rule_set::RuleSet;
use acscope_engines::Keywords;
use acscope_figures::words::spell;
use std::collections::{BTreeMap, BTreeSet};

/// Characters of a fast pattern that are shown.
const PATTERN_WIDTH: usize = 24;

/// For each keyword, the states that it adds to the trie of those before it.
fn added_states(keywords: &Keywords) -> impl Iterator<Item = usize> {
    let mut earlier = BTreeSet::<&[u8]>::new();
    keywords.ids().map(move |id| {
        let word = keywords.pattern(id);
        let neighbours =
            earlier.range::<&[u8], _>(..word).next_back().into_iter().chain(earlier.range::<&[u8], _>(word..).next());
        let shared = neighbours.map(|other| other.iter().zip(word).take_while(|(a, b)| a == b).count()).max();
        earlier.insert(word);
        word.len() - shared.unwrap_or(0)
    })
}

/// The notes for the last file, which is the editor's unless that is empty.
pub fn notes(rules: &RuleSet) -> Option<RuleNotes> {
    let parsed = &rules.parsed;
    let file = parsed.files.len().checked_sub(1)? as u32;
    let keywords = rules.keywords().ok()?;
    let of_file = parsed.rules.iter().filter(|rule| rule.file == file);
    let mut lines: BTreeMap<u32, _> = of_file.map(|rule| (rule.line, (Some(rule), 0))).collect();
    for (id, states) in keywords.ids().zip(added_states(keywords)) {
        let origins = rules.origins(keywords, id);
        let first = origins.iter().min_by_key(|origin| (origin.file, origin.line));
        for origin in origins.iter().filter(|origin| origin.file == file) {
            let line = origin.rule.map_or(origin.line, |rule| parsed.rules[rule as usize].line);
            lines.entry(line).or_default().1 += if Some(origin) == first { states } else { 0 };
        }
    }
    let mut notes = RuleNotes::new(parsed.files[file as usize].name.clone());
    for (line, (rule, states)) in lines {
        let pattern = rule.map(|rule| {
            rule.fast_pattern
                .as_ref()
                .map_or("none".into(), |fast| format!("“{}”", spell(&fast.keyword.bytes, PATTERN_WIDTH)))
        });
        notes.push(line, states, &pattern.unwrap_or_default());
    }
    Some(notes)
}

#[cfg(test)]
mod tests {
    use crate::harness::{Harness, rule};

    #[test]
    fn each_line_has_the_states_that_it_adds_and_each_rule_its_fast_pattern() {
        let mut page = Harness::open("keywords=he%0Ashe%0Ahis%0A%0Ahers%0Ahe");
        let notes = page.app.results.rules.clone().unwrap().notes.clone();
        assert_eq!(
            [1, 2, 3, 4, 5, 6].map(|line| notes.get(line).map(|note| note.0)),
            [Some(2), Some(3), Some(2), None, Some(2), Some(0)]
        );
        page.type_rules(&(rule(1, "ab", "content:\"abcd\"; ") + &rule(2, "abx", "")));
        let notes = page.app.results.rules.clone().unwrap().notes.clone();
        assert_eq!([notes.get(1), notes.get(2)], [Some((4, "“abcd”")), Some((1, "“abx”"))]);
    }
}

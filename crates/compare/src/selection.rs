//! What the filters, the cap and the rules switched off leave of an input, for use outside a study.

use crate::scope::{Filter, Scope, capped};
use crate::{Choices, CompareError};
use acscope_engines::keywords::KeywordsBuilder;
use acscope_engines::{Keyword, Keywords};
use acscope_input::{Origin, ParsedInput};

/// The keywords that a [`crate::Study`] prices under some choices, and where they stand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// With the patterns of the rules that are kept.
    pub keywords: Keywords,
    /// For each keyword, everywhere it stands in the rules that are kept.
    pub origins: Vec<Vec<Origin>>,
    /// The same for each of [`Keywords::expressions`].
    pub pattern_origins: Vec<Vec<Origin>>,
    /// Such as `3,000 of 4,004 rules: 3,500 keywords, 60,000 characters`.
    pub summary: String,
}

/// Adds those of `keywords` that still stand somewhere to `builder`, and gives the places of each by its new id.
fn gather(
    builder: &mut KeywordsBuilder,
    keywords: impl Iterator<Item = Keyword>,
    origins: &[Vec<Origin>],
    scope: &Scope,
) -> Vec<Vec<Origin>> {
    let is_kept = |origin: &&Origin| origin.rule.is_none_or(|rule| scope.dropped.binary_search(&rule).is_err());
    let mut gathered = Vec::<Vec<Origin>>::new();
    for (keyword, places) in keywords.zip(origins) {
        let mut places = places.iter().filter(is_kept).peekable();
        if let Some(id) = places.peek().and_then(|_| builder.add(keyword)) {
            gathered.resize_with(builder.size().0, Vec::new);
            gathered[id.index()].extend(places);
        }
    }
    gathered
}

impl Selection {
    /// The places in [`ParsedInput::rules`] of the rules that the choices keep, and their cap on length, if any.
    pub fn of_rules(parsed: &ParsedInput, choices: &Choices) -> Result<(Vec<usize>, Option<usize>), CompareError> {
        let filter = Filter::read(choices)?;
        let kept = (0..parsed.rules.len()).filter(|&place| filter.keeps(&parsed.rules[place])).collect();
        Ok((kept, Some(filter.cap).filter(|&cap| cap < usize::MAX)))
    }

    /// None if the choices leave the input whole. The error names a choice that makes no sense.
    pub fn new(parsed: &ParsedInput, choices: &Choices) -> Result<Option<Self>, CompareError> {
        let mut scope = Scope::new(parsed, Filter::read(choices)?);
        if !scope.is_narrowed(parsed) {
            return Ok(None);
        }
        scope.dropped.sort_unstable();
        // The study's order comes first, since the grouped designs' sizes depend on it.
        let mut builder = KeywordsBuilder::default();
        for (_, keyword) in scope.keywords.iter() {
            builder.add(keyword.clone());
        }
        let cut = parsed.keywords.iter().map(|(_, keyword)| capped(keyword, scope.filter.cap));
        let origins = gather(&mut builder, cut, &parsed.origins, &scope);
        let mut pattern_origins = Vec::new();
        if let Some((patterns, syntax)) = parsed.keywords.expressions().and_then(|all| Some((all, all.syntax()?))) {
            let mut kept = KeywordsBuilder::default();
            let sources = patterns.iter().map(|(_, pattern)| Keyword::new(&pattern.bytes, false));
            pattern_origins = gather(&mut kept, sources, &parsed.pattern_origins, &scope);
            builder.attach(kept, syntax, patterns.folds());
        }
        let keywords = builder.finish(scope.keywords.rule_sets().clone());
        Ok(Some(Self { keywords, origins, pattern_origins, summary: scope.describe(parsed) }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::choices::{CAP, OFF};
    use acscope_input::{Options, Source, read};

    #[test]
    fn a_selection_keeps_the_places_and_patterns_of_its_rules() {
        let rule =
            |sid, word| format!("alert tcp any any -> any 80 (content:\"{word}\"; pcre:\"/{word}+/\"; sid:{sid};)\n");
        let rules = rule(1, "gone") + &rule(2, "abcd") + &rule(3, "abxy");
        let parsed = read(&[Source { name: "some.rules", bytes: rules.as_bytes() }], &Options::default()).unwrap();
        assert!(Selection::new(&parsed, &Choices::default()).unwrap().is_none());

        let selection = Selection::new(&parsed, &Choices::default().with(&OFF, "1:1").with(&CAP, 2)).unwrap().unwrap();
        let words: Vec<_> = selection.keywords.iter().map(|(_, keyword)| &keyword.bytes[..]).collect();
        assert_eq!(words, [b"ab"]);
        assert_eq!(selection.origins[0].iter().map(|origin| origin.line).collect::<Vec<_>>(), [2, 3]);
        assert_eq!(selection.keywords.expressions().unwrap().len(), 2);
    }
}

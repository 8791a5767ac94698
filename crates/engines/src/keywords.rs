//! Keywords, and the matches that name them.

use crate::alphabet::{self, Alphabet, AlphabetError};
use crate::header::RuleSets;
use crate::{KeywordId, Settings};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

/// One or more bytes to find.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Keyword {
    /// What is searched for, in the letter case that it was written in.
    pub bytes: Vec<u8>,
    /// A to Z match a to z.
    pub nocase: bool,
}

impl Keyword {
    /// A keyword of these bytes.
    pub fn new(bytes: impl AsRef<[u8]>, nocase: bool) -> Self {
        Self { bytes: bytes.as_ref().to_vec(), nocase }
    }
}

/// An occurrence of a keyword at `start..end`. Matches order by end, then start, then keyword. Of a
/// pattern's match only the end is known, and `start` equals it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Match {
    /// Which keyword occurs.
    pub keyword: KeywordId,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}

impl Match {
    /// Its bytes in the text, for slicing.
    pub fn range(&self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}

impl Ord for Match {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.end, self.start, self.keyword).cmp(&(other.end, other.start, other.keyword))
    }
}

impl PartialOrd for Match {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// How patterns are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// Strings joined by `*` and `{min,max}`.
    Gaps,
    /// Perl-compatible expressions, as in a rule's `pcre` option.
    Pcre,
}

/// Collects keywords, merging repeats.
#[derive(Debug, Default)]
pub struct KeywordsBuilder {
    list: Vec<Keyword>,
    known: FxHashMap<Keyword, KeywordId>,
    characters: u64,
    syntax: Option<Syntax>,
    expressions: Option<Keywords>,
}

impl KeywordsBuilder {
    /// Attaches the patterns that came with the keywords. Their sources must have been added without `nocase`, which
    /// would merge `\s` with `\S`.
    pub fn attach(&mut self, mut sources: Self, syntax: Syntax, nocase: bool) {
        sources.syntax = Some(syntax);
        sources.list.iter_mut().for_each(|source| source.nocase = nocase);
        self.expressions = Some(sources.finish(RuleSets::default()));
    }

    /// The keyword's id, new or old; none if it has no bytes.
    pub fn add(&mut self, keyword: Keyword) -> Option<KeywordId> {
        if keyword.bytes.is_empty() {
            return None;
        }
        let mut identity = keyword.clone();
        if identity.nocase {
            identity.bytes.make_ascii_lowercase();
        }
        Some(*self.known.entry(identity).or_insert_with(|| {
            self.characters += keyword.bytes.len() as u64;
            self.list.push(keyword);
            KeywordId::at(self.list.len() - 1)
        }))
    }

    /// The distinct keywords so far, and their summed length.
    pub fn size(&self) -> (usize, u64) {
        (self.list.len(), self.characters)
    }

    /// The finished set, with the rule sets that its keywords belong to.
    pub fn finish(self, rule_sets: RuleSets) -> Keywords {
        self.finish_in(Alphabet::Bytes, rule_sets)
    }

    fn finish_in(self, alphabet: Alphabet, rule_sets: RuleSets) -> Keywords {
        let folds = self.list.iter().any(|keyword| keyword.nocase);
        let folded = self.list.iter().filter(|_| folds).map(|keyword| keyword.bytes.to_ascii_lowercase()).collect();
        let longest = self.list.iter().map(|keyword| keyword.bytes.len()).max().unwrap_or(0);
        let Self { list, characters, syntax, expressions, .. } = self;
        let sorted = OnceLock::new();
        Keywords(Arc::new(Shared {
            list,
            folds,
            folded,
            longest,
            characters,
            rule_sets,
            sorted,
            syntax,
            expressions,
            alphabet,
            groups: None,
        }))
    }
}

/// Distinct keywords in order of first appearance. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Keywords(Arc<Shared>);

#[derive(Clone, Debug, Default)]
struct Shared {
    list: Vec<Keyword>,
    folds: bool,
    folded: Vec<Vec<u8>>,
    longest: usize,
    characters: u64,
    rule_sets: RuleSets,
    sorted: OnceLock<Vec<KeywordId>>,
    syntax: Option<Syntax>,
    expressions: Option<Keywords>,
    alphabet: Alphabet,
    groups: Option<Vec<u32>>,
}

impl FromIterator<Keyword> for Keywords {
    fn from_iter<I: IntoIterator<Item = Keyword>>(keywords: I) -> Self {
        let mut builder = KeywordsBuilder::default();
        for keyword in keywords {
            builder.add(keyword);
        }
        builder.finish(RuleSets::default())
    }
}

impl Keywords {
    /// Case-sensitive keywords.
    pub fn exact(words: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        words.into_iter().map(|word| Keyword::new(word, false)).collect()
    }

    /// Patterns as they are written, for the regex design.
    pub fn written_in(syntax: Syntax, sources: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut builder = KeywordsBuilder { syntax: Some(syntax), ..KeywordsBuilder::default() };
        for source in sources {
            builder.add(Keyword::new(source, false));
        }
        builder.finish(RuleSets::default())
    }

    /// The same keywords, under the same ids, in the [`alphabet::ALPHABET`] that the settings choose. An engine that is
    /// built on them scans a text as [`Alphabet::encode`] gives it. Patterns are always of bytes.
    pub fn in_alphabet(&self, settings: &Settings) -> Result<Self, AlphabetError> {
        let mut alphabet = Alphabet::chosen(settings);
        if alphabet == Alphabet::Bytes || self.0.alphabet != Alphabet::Bytes || self.syntax().is_some() {
            return Ok(self.clone());
        }
        let mut builder = KeywordsBuilder { expressions: self.0.expressions.clone(), ..KeywordsBuilder::default() };
        for (id, keyword) in self.iter() {
            let mut keyword = keyword.clone();
            if let Alphabet::Unicode(characters) = &mut alphabet {
                let text = str::from_utf8(&keyword.bytes).map_err(|_| AlphabetError::NotText(id))?;
                let letters = text.chars().map(|character| alphabet::number(characters, character));
                keyword.bytes = letters.collect::<Option<_>>().ok_or(AlphabetError::TooManyCharacters)?;
            }
            builder.add(keyword);
        }
        let lettered = builder.finish_in(alphabet, self.0.rule_sets.clone());
        Ok(if let Some(groups) = &self.0.groups { lettered.with_groups(|id| groups[id.index()]) } else { lettered })
    }

    /// The same keywords, each with the number of a group. A design that [shares keywords out](crate::Design::groups)
    /// among machines then builds just these groups, however large.
    pub fn with_groups(&self, group: impl FnMut(KeywordId) -> u32) -> Self {
        Self(Arc::new(Shared { groups: Some(self.ids().map(group).collect()), ..Shared::clone(&self.0) }))
    }

    /// Each keyword's group, if they were given any.
    pub fn groups(&self) -> Option<&[u32]> {
        self.0.groups.as_deref()
    }

    /// What their letters are.
    pub fn alphabet(&self) -> &Alphabet {
        &self.0.alphabet
    }

    /// How these are written, if they are patterns and not plain keywords.
    pub fn syntax(&self) -> Option<Syntax> {
        self.0.syntax
    }

    /// The patterns that came with the keywords: typed ones, or the `pcre` options of rules. None for a plain list.
    pub fn expressions(&self) -> Option<&Keywords> {
        self.0.expressions.as_ref()
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.0.list.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.list.is_empty()
    }

    /// The keyword as it was first written.
    #[inline]
    pub fn get(&self, id: KeywordId) -> &Keyword {
        &self.0.list[id.index()]
    }

    /// Every id, ascending.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = KeywordId> + Clone + use<> {
        (0..self.len()).map(KeywordId::at)
    }

    /// Every keyword with its id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (KeywordId, &Keyword)> {
        self.ids().zip(&self.0.list)
    }

    /// Whether automata are built in lower case, which they are when any keyword is `nocase`.
    #[inline]
    pub fn folds(&self) -> bool {
        self.0.folds
    }

    /// The bytes that an automaton spells for this keyword: folded if [`Self::folds`].
    #[inline]
    pub fn pattern(&self, id: KeywordId) -> &[u8] {
        if self.0.folds { &self.0.folded[id.index()] } else { &self.get(id).bytes }
    }

    /// Every keyword's [`Self::pattern`].
    pub fn patterns(&self) -> impl Iterator<Item = (KeywordId, impl DoubleEndedIterator<Item = u8>)> {
        self.ids().map(|id| (id, self.pattern(id).iter().copied()))
    }

    /// The ids in order of their patterns.
    pub fn sorted(&self) -> &[KeywordId] {
        self.0.sorted.get_or_init(|| {
            let mut ids: Vec<KeywordId> = self.ids().collect();
            ids.sort_by_key(|&id| self.pattern(id));
            ids
        })
    }

    /// The length of the longest keyword.
    pub fn longest(&self) -> usize {
        self.0.longest
    }

    /// The summed length of the keywords.
    pub fn characters(&self) -> u64 {
        self.0.characters
    }

    /// The keywords grouped by the headers of their rules; no sets for a plain list.
    pub fn rule_sets(&self) -> &RuleSets {
        &self.0.rule_sets
    }
}

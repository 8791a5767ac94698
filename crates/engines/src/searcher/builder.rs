//! A searcher's options, and the keywords that it refuses.

use super::{Method, Searcher, Tables};
use crate::automaton::Automaton;
use crate::bulk::{BulkScan, TABLE_BYTES};
use crate::header::RuleSets;
use crate::keywords::KeywordsBuilder;
use crate::naming::Naming;
use crate::print::grouped;
use crate::{Keyword, KeywordId, Keywords, Unobserved};
use std::sync::Arc;

/// States and keywords are numbered in 32 bits, and the table compares states as signed numbers.
const MOST_BYTES: u64 = i32::MAX as u64 - 1;

/// Which of the matches that start at one place [`Searcher::find_iter`] takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchKind {
    /// The keyword that is listed first, as in a Perl-style `sam|samwise`.
    #[default]
    LeftmostFirst,
    /// The longest keyword, as in POSIX.
    LeftmostLongest,
}

/// Why there is no searcher for some keywords.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearcherError {
    /// A keyword has no bytes, and so would match everywhere.
    #[error("the keyword at index {index} is empty")]
    EmptyKeyword {
        /// Its place in the list, from 0.
        index: usize,
    },
    /// The keywords have 2 GiB or more between them.
    #[error("the keywords have more than {} bytes", grouped(MOST_BYTES))]
    TooManyBytes,
}

/// The options of a [`Searcher`].
///
/// ```
/// use acscope_engines::{MatchKind, Searcher};
///
/// let builder = Searcher::builder().match_kind(MatchKind::LeftmostLongest).ascii_case_insensitive(true);
/// let searcher = builder.build(["sam", "samwise"])?;
/// assert_eq!(searcher.find("Samwise").map(|found| found.range()), Some(0..7));
/// # Ok::<(), acscope_engines::SearcherError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct SearcherBuilder {
    kind: MatchKind,
    nocase: bool,
    table_limit: u64,
}

impl Default for SearcherBuilder {
    fn default() -> Self {
        Self { kind: MatchKind::default(), nocase: false, table_limit: TABLE_BYTES }
    }
}

impl SearcherBuilder {
    /// Chooses among the matches that start at one place.
    pub fn match_kind(self, kind: MatchKind) -> Self {
        Self { kind, ..self }
    }

    /// Makes A to Z match a to z in the keywords given to [`SearcherBuilder::build`]. No other letter is folded.
    pub fn ascii_case_insensitive(self, nocase: bool) -> Self {
        Self { nocase, ..self }
    }

    /// The most bytes that the next-move table may take; 256 MiB unless chosen. Past it the table holds only the
    /// shallow states, and the searcher follows failure links beyond them, which finds the same matches.
    pub fn table_limit(self, table_limit: u64) -> Self {
        Self { table_limit, ..self }
    }

    /// The searcher for a list of keywords. An empty list matches nothing.
    pub fn build(self, keywords: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Searcher, SearcherError> {
        let mut distinct = KeywordsBuilder::default();
        let mut places = Vec::new();
        let mut bytes = 0;
        for (index, keyword) in keywords.into_iter().enumerate() {
            bytes += keyword.as_ref().len() as u64;
            if bytes > MOST_BYTES {
                return Err(SearcherError::TooManyBytes);
            }
            let id = distinct.add(Keyword::new(keyword, self.nocase)).ok_or(SearcherError::EmptyKeyword { index })?;
            if id.index() == places.len() {
                places.push(KeywordId::at(index));
            }
        }
        if places.last().is_none_or(|last| last.index() + 1 == places.len()) {
            places = Vec::new();
        }
        Ok(self.assemble(&distinct.finish(RuleSets::default()), places))
    }

    /// The searcher for keywords that each have their own letter case rule.
    pub fn build_from(self, keywords: &Keywords) -> Searcher {
        self.assemble(keywords, Vec::new())
    }

    fn assemble(self, keywords: &Keywords, places: Vec<KeywordId>) -> Searcher {
        let automaton = Automaton::build(keywords.patterns(), &mut Unobserved);
        let method = match BulkScan::new(&automaton, keywords, self.table_limit) {
            Some(scan) => Method::Table(Box::new(scan)),
            None => Method::FailureLinks(Box::new(automaton)),
        };
        let naming = Naming::new(keywords, keywords.folds());
        Searcher { tables: Arc::new(Tables { method, naming, longest: keywords.longest(), places }), kind: self.kind }
    }
}

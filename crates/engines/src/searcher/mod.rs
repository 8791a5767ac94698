//! The way in for a program that only wants its matches, and wants them fast.

mod builder;
mod search;
mod stream;

pub use builder::{MatchKind, SearcherBuilder, SearcherError};
pub use search::Matches;
pub use stream::SearchStream;

use crate::automaton::Automaton;
use crate::bulk::{BulkScan, Place};
use crate::naming::Naming;
use crate::{KeywordId, Keywords, Match, StateId};
use search::Search;
use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

/// Finds any of a set of keywords in bytes or text, in time that grows with the text and the occurrences in it.
///
/// ```
/// use acscope_engines::Searcher;
///
/// let searcher = Searcher::new(["he", "she", "his", "hers"])?;
/// let spans: Vec<_> = searcher.find_overlapping_iter("ushers").map(|found| found.range()).collect();
/// assert_eq!(spans, [1..4, 2..4, 2..6]);
/// # Ok::<(), acscope_engines::SearcherError>(())
/// ```
///
/// Offsets count bytes. [`Match::keyword`] is the keyword's place in the list that was given; one that is listed twice
/// is reported once, under its first place. A clone shares the tables, and threads may share a searcher.
#[derive(Clone)]
pub struct Searcher {
    tables: Arc<Tables>,
    kind: MatchKind,
}

struct Tables {
    method: Method,
    naming: Naming,
    longest: usize,
    /// Each distinct keyword's place in the list; empty where no keyword was repeated.
    places: Vec<KeywordId>,
}

enum Method {
    Table(Box<BulkScan>),
    /// For keywords of whose table no useful part fits the limit.
    FailureLinks(Box<Automaton>),
}

impl Searcher {
    /// A case-sensitive searcher whose matches are [`MatchKind::LeftmostFirst`].
    ///
    /// ```
    /// use acscope_engines::{Searcher, SearcherError};
    ///
    /// assert!(Searcher::new([b"\x90\x90"]).is_ok());
    /// assert_eq!(Searcher::new(["he", ""]).unwrap_err(), SearcherError::EmptyKeyword { index: 1 });
    /// ```
    pub fn new(keywords: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Self, SearcherError> {
        Self::builder().build(keywords)
    }

    /// The way to a searcher with other options.
    pub fn builder() -> SearcherBuilder {
        SearcherBuilder::default()
    }

    /// Whether any keyword occurs. It stops reading soon after the first.
    ///
    /// ```
    /// let searcher = acscope_engines::Searcher::new(["/etc/passwd", "cmd.exe"])?;
    /// assert!(searcher.is_match("GET /../../etc/passwd"));
    /// assert!(!searcher.is_match("GET /index.html"));
    /// # Ok::<(), acscope_engines::SearcherError>(())
    /// ```
    pub fn is_match(&self, text: impl AsRef<[u8]>) -> bool {
        let seen = Cell::new(false);
        self.tables.resume(&mut Place::default(), text.as_ref(), &mut |_| seen.set(true), |_| seen.get());
        seen.get()
    }

    /// The first match of [`Searcher::find_iter`].
    pub fn find(&self, text: impl AsRef<[u8]>) -> Option<Match> {
        self.find_iter(&text).next()
    }

    /// The matches that a search-and-replace would take: from the left, none overlapping, chosen by the [`MatchKind`].
    ///
    /// ```
    /// let words = ["she", "he", "sells"];
    /// let searcher = acscope_engines::Searcher::new(words)?;
    /// let found: Vec<_> = searcher.find_iter("she sells, he buys").map(|found| words[found.keyword.index()]).collect();
    /// assert_eq!(found, ["she", "sells", "he"]);
    /// # Ok::<(), acscope_engines::SearcherError>(())
    /// ```
    pub fn find_iter<'a, Text: AsRef<[u8]> + ?Sized>(&'a self, text: &'a Text) -> Matches<'a> {
        Matches::new(self, Search::new(Some(self.kind)), text.as_ref())
    }

    /// Every occurrence of every keyword, in the order of [`Match`], whatever the [`MatchKind`].
    pub fn find_overlapping_iter<'a, Text: AsRef<[u8]> + ?Sized>(&'a self, text: &'a Text) -> Matches<'a> {
        Matches::new(self, Search::new(None), text.as_ref())
    }

    /// The matches of [`Searcher::find_overlapping_iter`] in no set order, which is the fastest way to all of them.
    ///
    /// ```
    /// let mut counts = [0; 2];
    /// let searcher = acscope_engines::Searcher::new(["a", "aa"])?;
    /// searcher.for_each_overlapping("aaaa", |found| counts[found.keyword.index()] += 1);
    /// assert_eq!(counts, [4, 3]);
    /// # Ok::<(), acscope_engines::SearcherError>(())
    /// ```
    #[inline(always)]
    pub fn for_each_overlapping(&self, text: impl AsRef<[u8]>, mut found: impl FnMut(Match)) {
        let tables = &*self.tables;
        let text = text.as_ref();
        match &tables.method {
            Method::Table(scan) if tables.places.is_empty() => scan.scan(None, text, &tables.naming, &mut found),
            _ => Matches::new(self, Search::new(None), text).for_each(found),
        }
    }

    /// [`Searcher::find_iter`] for a text that arrives in chunks.
    pub fn stream(&self) -> SearchStream {
        SearchStream::new(self.clone(), Search::new(Some(self.kind)))
    }

    /// [`Searcher::find_overlapping_iter`] for a text that arrives in chunks.
    pub fn overlapping_stream(&self) -> SearchStream {
        SearchStream::new(self.clone(), Search::new(None))
    }

    /// Which match wins where several start at one place.
    pub fn match_kind(&self) -> MatchKind {
        self.kind
    }

    /// The bytes of its next-move table with the filter and the output lists; none if no table fits
    /// [`SearcherBuilder::table_limit`], so that it only follows failure links.
    pub fn table_bytes(&self) -> Option<usize> {
        match &self.tables.method {
            Method::Table(scan) => Some(scan.bytes()),
            Method::FailureLinks(_) => None,
        }
    }

    /// Scans with 1, 2, 4, 8 or 16 interleaved lanes and no skipping, to measure what lanes alone gain.
    #[doc(hidden)]
    pub fn scan_with_lanes(&self, lanes: usize, text: &[u8], found: &mut impl FnMut(Match)) {
        let tables = &*self.tables;
        match &tables.method {
            Method::Table(scan) => scan.scan(Some(lanes), text, &tables.naming, &mut |hit| found(tables.listed(hit))),
            Method::FailureLinks(_) => self.find_overlapping_iter(text).for_each(found),
        }
    }
}

/// A searcher for keywords that each have their own letter case rule, as those of Snort rules do.
impl From<&Keywords> for Searcher {
    fn from(keywords: &Keywords) -> Self {
        Self::builder().build_from(keywords)
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Searcher");
        fields.field("match_kind", &self.kind).field("table_bytes", &self.table_bytes()).finish_non_exhaustive()
    }
}

impl Tables {
    /// See [`BulkScan::resume`]. Matches name distinct keywords.
    #[inline(always)]
    fn resume(
        &self,
        place: &mut Place<u32>,
        text: &[u8],
        found: &mut impl FnMut(Match),
        pauses: impl Fn(usize) -> bool,
    ) {
        let automaton = match &self.method {
            Method::Table(scan) => return scan.resume(place, (text, &self.naming), found, pauses),
            Method::FailureLinks(automaton) => automaton,
        };
        while place.position < text.len() && !pauses(place.position) {
            let state = automaton.next(StateId(place.state), self.naming.fold(text[place.position]));
            *place = Place { position: place.position + 1, state: state.0, ..*place };
            for keyword in automaton.outputs(state) {
                if let Some(hit) = self.naming.confirm(keyword, text, place.position) {
                    found(hit);
                }
            }
        }
    }

    /// The match under its keyword's place in the list. Places ascend with ids, so the order of matches is kept.
    #[inline]
    fn listed(&self, hit: Match) -> Match {
        Match { keyword: self.places.get(hit.keyword.index()).copied().unwrap_or(hit.keyword), ..hit }
    }
}

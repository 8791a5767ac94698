//! A search of a text that arrives in chunks.

use super::Searcher;
use super::search::Search;
use crate::Match;
use std::iter::from_fn;

/// A search that is fed its text. It finds the same matches however the text is cut, with offsets into the whole, and
/// holds little more than a chunk and the longest keyword.
///
/// ```
/// let mut stream = acscope_engines::Searcher::new(["attack"])?.stream();
/// let mut spans = Vec::new();
/// for chunk in ["an att", "ack at dawn"] {
///     spans.extend(stream.feed(chunk).map(|found| found.range()));
/// }
/// spans.extend(stream.finish().map(|found| found.range()));
/// assert_eq!(spans, [3..9]);
/// # Ok::<(), acscope_engines::SearcherError>(())
/// ```
#[derive(Debug)]
pub struct SearchStream {
    searcher: Searcher,
    search: Search,
    /// The end of the text so far.
    held: Vec<u8>,
}

impl SearchStream {
    pub(super) fn new(searcher: Searcher, search: Search) -> Self {
        Self { searcher, search, held: Vec::new() }
    }

    /// Takes the next chunk, and gives the matches that no later byte can change: all so far in an overlapping stream.
    /// Any that are left in the iterator come with the next call.
    pub fn feed<Chunk: AsRef<[u8]>>(&mut self, chunk: Chunk) -> impl Iterator<Item = Match> + use<'_, Chunk> {
        self.search.forget(&self.searcher.tables, &mut self.held);
        self.held.extend_from_slice(chunk.as_ref());
        from_fn(|| self.search.next(&self.searcher.tables, &self.held, false))
    }

    /// Ends the text, and gives the remaining matches.
    pub fn finish(mut self) -> impl Iterator<Item = Match> {
        from_fn(move || self.search.next(&self.searcher.tables, &self.held, true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_little_of_a_long_text() {
        let mut stream = Searcher::new(["abcdefgh"]).unwrap().stream();
        let found: usize = (0..1000).map(|_| stream.feed("efgh--abcd").count()).sum();
        assert_eq!(found, 999);
        assert!(stream.held.len() < 40);
    }
}

//! Where a text's lines start.

use std::ops::Range;

/// With more lines than this a browser cannot lay out the editor's height.
const MOST_LINES: usize = 700_000;
const LONGEST_LINE: usize = 16 << 10;

/// The offset of each line's start, and then the text's length. A text that ends a line has an empty one after it.
#[derive(Clone, Debug, PartialEq)]
pub struct LineIndex(Vec<usize>);

fn starts_after_the_first(text: &str, offset: usize) -> impl Iterator<Item = usize> {
    text.match_indices('\n').map(move |(end, _)| offset + end + 1)
}

impl LineIndex {
    /// None if the text has too many lines, or too long a one, to be scrolled by lines.
    pub fn new(text: &str) -> Option<Self> {
        let starts = [0].into_iter().chain(starts_after_the_first(text, 0).take(MOST_LINES));
        Self(starts.chain([text.len()]).collect()).checked()
    }

    fn checked(self) -> Option<Self> {
        (self.count() <= MOST_LINES && self.longest(0..self.count()) <= LONGEST_LINE).then_some(self)
    }

    /// The index once `replacement` stands in place of `span`, which starts a line.
    pub fn edited(&self, span: Range<usize>, replacement: &str) -> Option<Self> {
        let (&length, starts) = self.0.split_last()?;
        let moved = |offset: usize| offset - span.end + span.start + replacement.len();
        let before = starts.iter().copied().take_while(|&start| start <= span.start);
        let after = starts[starts.partition_point(|&start| start <= span.end)..].iter().map(|&start| moved(start));
        let all = before.chain(starts_after_the_first(replacement, span.start)).chain(after);
        Self(all.chain([moved(length)]).collect()).checked()
    }

    pub fn count(&self) -> usize {
        self.0.len() - 1
    }

    /// The line, counted from 0, that holds an offset.
    pub fn line_at(&self, offset: usize) -> usize {
        self.0[..self.count()].partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of those of these lines that exist, without the last one's line end.
    pub fn span(&self, text: &str, lines: Range<usize>) -> Range<usize> {
        let first = lines.start.min(self.count() - 1);
        let last = lines.end.clamp(first + 1, self.count()) - 1;
        let line = &text[self.0[last]..self.0[last + 1]];
        self.0[first]..self.0[last] + line.trim_end_matches(['\r', '\n']).len()
    }

    /// In bytes.
    pub fn longest(&self, lines: Range<usize>) -> usize {
        self.0[lines.start..=lines.end].windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edited_index_is_that_of_the_edited_text() {
        for text in ["", "a", "a\n", "ab\r\n\nc\nde\n"] {
            let index = LineIndex::new(text).unwrap();
            for (first, last) in (0..6).flat_map(|first| (first..7).map(move |last| (first, last))) {
                for replacement in ["", "x", "\n", "x\ny\n"] {
                    let span = index.span(text, first..last);
                    let edited = [&text[..span.start], replacement, &text[span.end..]].concat();
                    assert_eq!(index.edited(span, replacement), LineIndex::new(&edited), "{text:?} to {edited:?}");
                }
            }
        }
    }

    #[test]
    fn one_huge_line_has_no_index() {
        assert_eq!(LineIndex::new(&"a".repeat(LONGEST_LINE + 1)), None);
    }
}

//! Windows on a text that is turned page by page, since it has no lines to scroll by.

use std::ops::Range;

/// A text of up to this many bytes is shown whole.
pub const WHOLE: usize = 32 << 10;
const WINDOW_BYTES: usize = 12 << 10;
const WINDOW_LINES: usize = 100;

pub fn line_ends(text: &str) -> usize {
    text.as_bytes()
        .chunks(255)
        .map(|chunk| usize::from(chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>()))
        .sum()
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

/// The window that starts at `start`.
pub fn window_from(text: &str, start: usize) -> Range<usize> {
    if text.len() <= WHOLE {
        return 0..text.len();
    }
    let limit = boundary(text, start + WINDOW_BYTES);
    let mut ends = text[start..limit]
        .match_indices('\n')
        .take(WINDOW_LINES)
        .map(|(offset, _)| start + offset + 1)
        .collect::<Vec<_>>();
    start..ends.pop().filter(|_| limit < text.len() || ends.len() + 1 == WINDOW_LINES).unwrap_or(limit)
}

/// The start of the window that ends at `end`.
pub fn start_before(text: &str, end: usize) -> usize {
    let limit = boundary(text, end.saturating_sub(WINDOW_BYTES));
    let starts: Vec<usize> =
        text[limit..end].rmatch_indices('\n').take(WINDOW_LINES + 1).map(|(offset, _)| limit + offset + 1).collect();
    starts.last().copied().filter(|&start| start < end && (limit > 0 || starts.len() > WINDOW_LINES)).unwrap_or(limit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_cover_any_text_in_both_directions() {
        let texts = ["a\n".repeat(40_000), "é".repeat(50_001), ("x".repeat(900) + "\n").repeat(90) + "tail"];
        for text in texts {
            let mut joined = String::new();
            let mut start = 0;
            while start < text.len() {
                let window = window_from(&text, start);
                assert!(
                    !window.is_empty()
                        && window.len() <= WINDOW_BYTES
                        && line_ends(&text[window.clone()]) <= WINDOW_LINES
                );
                joined += &text[window.clone()];
                start = window.end;
            }
            assert_eq!(joined, text);
            while start > 0 {
                let earlier = start_before(&text, start);
                assert!(earlier < start && window_from(&text, earlier).end + 4 >= start);
                start = earlier;
            }
        }
    }
}

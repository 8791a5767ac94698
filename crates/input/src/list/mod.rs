//! Keyword lists as people paste them: lines, one line with commas, an array from a program, a table, or another
//! tool's signatures.

mod alternatives;
mod array;
mod literal;
mod patterns;
mod signatures;
pub(crate) mod table;

pub use alternatives::Alternative;
pub use patterns::{looks_like_pcre, pcre_source};

use crate::decode::{lines, skip_space};
use crate::diagnostic::{Log, excerpt};
use crate::{File, Format, Options, bare};
use acscope_engines::Keyword;

/// Commas as Latin, Chinese and Japanese write them: plain, full-width, ideographic and half-width ideographic.
const COMMAS: [&str; 4] = [",", "，", "、", "､"];

/// A keyword, and the line that it stands on.
pub struct Word {
    pub line: u32,
    pub keyword: Keyword,
}

impl Word {
    fn new(line: u32, bytes: impl AsRef<[u8]>) -> Self {
        Self { line, keyword: Keyword::new(bytes, false) }
    }
}

/// The format of a text that is plainly an array or another tool's signatures.
pub fn detect(text: &[u8]) -> Option<Format> {
    let is_one_line = || lines(text).filter(|(_, line)| !line.trim_ascii().is_empty()).count() == 1;
    // Content strings may stand in brackets too, and then have bars that mean hex.
    let is_hex = || is_one_line() && bare::looks_like_contents(text) && crate::text::has_hex_runs(text);
    match () {
        () if signatures::looks_like_yara(text) => Some(Format::Yara),
        () if signatures::looks_like_clamav(text) => Some(Format::ClamAv),
        () if array::looks_like_array(text) && !is_hex() => Some(Format::Array),
        () => None,
    }
}

/// The keywords of a file in any format that is neither rules nor patterns. How it was read is noted in `file`.
pub fn words(text: &[u8], options: &Options, file: &mut File, log: &mut Log) -> Vec<Word> {
    // A format that was chosen is not doubted.
    let is_detected = options.format.is_none();
    let listed = match file.format {
        Format::Array => return array::words(text, log),
        Format::Yara => return signatures::yara(text, log),
        Format::ClamAv => return signatures::clamav(text, log),
        Format::Mixed => return alternatives::with_hex(text, log),
        Format::Counted => return alternatives::counted_list(text, log),
        Format::Table | Format::Cells => {
            let (words, columns) = table::words(text, file.format == Format::Table, options.column.as_deref(), log);
            file.columns = columns;
            return words;
        }
        Format::Content => {
            let is_quoted_table = |shape: table::Shape| shape.rows > 1 && shape.columns > 1;
            let has_only_quotes =
                lines(text).all(|(_, line)| line.is_empty() || line.starts_with(b"\"") && line.ends_with(b"\""));
            if is_detected && has_only_quotes && table::shape(text).is_some_and(is_quoted_table) {
                file.alternatives = alternatives::as_table(text, "every quoted string is read as a keyword", log);
            }
            let contents = bare::contents(text, log).into_iter();
            return contents.map(|content| Word { line: content.line, keyword: content.keyword }).collect();
        }
        Format::Commented => alternatives::commented(text),
        format => {
            if let Some(words) = comma_separated(text).filter(|_| format == Format::List) {
                file.split_at_commas = true;
                return words;
            }
            if is_detected {
                file.alternatives = alternatives::of_lines(text, log);
            }
            lines(text).filter(|(_, line)| !line.is_empty()).map(|(number, line)| Word::new(number, line)).collect()
        }
    };
    listed.iter().for_each(|word| check_edges(word.line, &word.keyword.bytes, log));
    listed
}

fn split_at_commas(mut line: &[u8]) -> Vec<&[u8]> {
    let comma_at =
        |text: &[u8]| COMMAS.iter().find(|comma| text.starts_with(comma.as_bytes())).map(|comma| comma.len());
    let mut parts = Vec::new();
    while let Some((at, length)) = (0..line.len()).find_map(|at| Some((at, comma_at(&line[at..])?))) {
        parts.push(&line[..at]);
        line = &line[at + length..];
    }
    parts.push(line);
    parts
}

/// The words of a text that is one line with commas, such as `he, she` or `{he, she}`.
fn comma_separated(text: &[u8]) -> Option<Vec<Word>> {
    let mut filled = lines(text).filter(|(_, line)| !line.trim_ascii().is_empty());
    let (number, line) = filled.next().filter(|_| filled.next().is_none())?;
    let inner = match line.trim_ascii() {
        [b'{', inner @ .., b'}'] | [b'[', inner @ .., b']'] => inner,
        bare => bare,
    };
    let parts = Some(split_at_commas(inner)).filter(|parts| parts.len() > 1)?;
    let wide_space = "\u{3000}".as_bytes();
    let words = parts.into_iter().map(|word| word.strip_prefix(wide_space).unwrap_or(word));
    let words = words.map(|word| match skip_space(word).trim_ascii_end() {
        [b'\'', quoted @ .., b'\''] | [b'"', quoted @ .., b'"'] => quoted,
        bare => bare,
    });
    let words: Vec<Word> = words.filter(|word| !word.is_empty()).map(|word| Word::new(number, word)).collect();
    (!words.is_empty()).then_some(words)
}

/// Warns of characters at a keyword's edge that are easy to type and hard to see.
fn check_edges(number: u32, line: &[u8], log: &mut Log) {
    let hidden = ["\u{a0}", "\u{200b}", " ", "\t"].map(str::as_bytes);
    let edge =
        match (hidden.iter().any(|space| line.starts_with(space)), hidden.iter().any(|space| line.ends_with(space))) {
            _ if skip_space(line).is_empty() => return log.warn(number, "this keyword is only white space"),
            (true, true) => "starts and ends",
            (true, false) => "starts",
            (false, true) => "ends",
            (false, false) => return,
        };
    log.warn(number, format!("{} {edge} with white space, which is part of the keyword", excerpt(line)));
}

/// Warns, once, that a keyword whose case is ignored has a letter which is not folded.
pub fn check_folding(words: &[Word], log: &mut Log) {
    let has_case = |letter: &char| !letter.is_ascii() && (letter.is_uppercase() || letter.is_lowercase());
    let unfolded =
        words.iter().find_map(|word| Some((word, str::from_utf8(&word.keyword.bytes).ok()?.chars().find(has_case)?)));
    if let Some((word, letter)) = unfolded {
        let keyword = excerpt(&word.keyword.bytes);
        log.warn(
            word.line,
            format!("ignoring case folds only A to Z, so “{letter}” in {keyword} matches only as written"),
        );
    }
}

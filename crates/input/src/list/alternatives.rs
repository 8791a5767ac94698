//! Lists that could be read another way: with comments, under a count, with hex, as patterns, or as a table. They are
//! read line by line, as is safest, and the other way is offered.

use super::{Word, patterns, table};
use crate::decode::{lines, skip_space, string};
use crate::diagnostic::{Log, excerpt};
use crate::text::{has_hex_runs, read_mixed};
use crate::{Format, Refusal};
use acscope_engines::print::counted;
use serde::{Deserialize, Serialize};

/// The columns that are offered by name.
const OFFERED_COLUMNS: usize = 8;
const HEADINGS: [&str; 4] = ["keyword", "keywords", "pattern", "patterns"];

/// Another way to read a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Alternative {
    /// What choosing it does, for a button.
    pub label: String,
    /// The value for [`crate::Options::format`].
    pub format: Format,
    /// The value for [`crate::Options::column`].
    pub column: Option<String>,
}

impl Alternative {
    fn new(label: impl Into<String>, format: Format) -> Self {
        Self { label: label.into(), format, column: None }
    }
}

fn filled(text: &[u8]) -> impl Iterator<Item = (u32, &[u8])> + Clone {
    lines(text).filter(|(_, line)| !skip_space(line).is_empty())
}

/// `#fig` is a hashtag and `//host` a path, but with a space in it such a line is a remark.
fn is_comment(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    line.starts_with(b"// ")
        || line.starts_with(b"#") && (line.contains(&b' ') || line.iter().all(|&byte| byte == b'#'))
}

/// The line up to a `#` that has a space on each side.
fn before_comment(line: &[u8]) -> &[u8] {
    let is_mark = |three: &[u8]| three[0].is_ascii_whitespace() && three[1] == b'#' && three[2] == b' ';
    line.windows(3).position(is_mark).map_or(line, |at| line[..at].trim_ascii_end())
}

/// The keywords of a list in which lines that start with `#` or `// ` are comments.
pub fn commented(text: &[u8]) -> Vec<Word> {
    let kept = filled(text).filter(|(_, line)| !skip_space(line).starts_with(b"#") && !is_comment(line));
    kept.map(|(number, line)| Word::new(number, before_comment(line))).collect()
}

/// The line that counts the keywords, and their number. It is the first, or the second if the text stands above it.
fn count_line(text: &[u8]) -> Option<(u32, usize)> {
    filled(text)
        .take(2)
        .find_map(|(number, line)| Some((number, string(line).parse().ok().filter(|&count| count > 0)?)))
}

/// The keywords under a count, as programming contests give them.
pub fn counted_list(text: &[u8], log: &mut Log) -> Vec<Word> {
    let Some((at, count)) = count_line(text) else {
        log.error(1, "neither of the first two lines is a count of keywords");
        return Vec::new();
    };
    let mut words = Vec::new();
    for (number, line) in filled(text).filter(|&(number, _)| number != at) {
        match number > at && words.len() < count {
            true => words.push(Word::new(number, line.trim_ascii())),
            false => log.warn(number, format!("{} is not among the keywords that line {at} counts", excerpt(line))),
        }
    }
    if words.len() < count {
        log.warn(at, format!("this counts {}, but {} follow", counted(count, "keyword"), words.len()));
    }
    words
}

fn as_counted(text: &[u8], log: &mut Log) -> Option<Alternative> {
    let (at, count) = count_line(text)?;
    let below = filled(text).filter(|&(number, _)| number > at);
    // The text to scan, and its length, may follow the keywords; in a list of numbers only the exact count is a sign.
    let spare = if below.clone().all(|(_, line)| line.trim_ascii().iter().all(u8::is_ascii_digit)) { 0 } else { 2 };
    (count..=count.saturating_add(spare)).contains(&below.count()).then_some(())?;
    log.warn(
        at,
        format!(
            "“{count}” is read as a keyword, but may be a count of those below it; the format “counted” reads it so"
        ),
    );
    Some(Alternative::new("Read it as a count", Format::Counted))
}

fn as_commented(text: &[u8], log: &mut Log) -> Option<Alternative> {
    let (number, line) = filled(text).find(|(_, line)| is_comment(line) || before_comment(line).len() < line.len())?;
    filled(text).find(|(_, line)| !is_comment(line))?;
    log.warn(
        number,
        format!(
            "{} is read as a keyword, but looks like a comment; the format “commented” leaves comments out",
            excerpt(line)
        ),
    );
    Some(Alternative::new("Leave comments out", Format::Commented))
}

/// `read` says how the text is read instead.
pub fn as_table(text: &[u8], read: &str, log: &mut Log) -> Vec<Alternative> {
    let Some((first, line)) = filled(text).next() else { return Vec::new() };
    let Some(shape) = table::shape(text) else {
        if !HEADINGS.contains(&&*string(line).trim_matches('"').to_lowercase()) || filled(text).nth(1).is_none() {
            return Vec::new();
        }
        log.warn(
            first,
            format!(
                "{} is read as a keyword, but may be a column's heading; the format “table” leaves it out",
                excerpt(line)
            ),
        );
        return vec![Alternative::new("Read it as a heading", Format::Table)];
    };
    let separators = match shape.separator {
        b'\t' => "tabs",
        b',' => "commas",
        _ => "semicolons",
    };
    let every_cell = Alternative::new("Read every cell", Format::Cells);
    let headings = table::headings(text, shape);
    if shape.rows == 1 {
        let cells = headings.iter().filter(|cell| !cell.is_empty()).count();
        if cells > 1 {
            log.warn(
                first,
                format!("{read}, but {separators} may divide it into cells; the format “cells” reads each"),
            );
        }
        return Vec::from_iter((cells > 1).then_some(every_cell));
    }
    log.warn(
        first,
        format!(
            "{read}, but this looks like a table (CSV) with {separators} between its columns; the format “table” reads \
             one column under its heading, and “cells” reads every cell"
        ),
    );
    let columns = (1..=OFFERED_COLUMNS).zip(&headings).map(|(number, name)| Alternative {
        column: Some(number.to_string()),
        ..Alternative::new(format!("Read the column {}", excerpt(name.as_bytes())), Format::Table)
    });
    columns.chain([every_cell]).collect()
}

/// The keywords of lines in which `|90 90|` is two bytes.
pub fn with_hex(text: &[u8], log: &mut Log) -> Vec<Word> {
    let word = |(number, line)| match read_mixed(line) {
        Ok(bytes) => Some(Word::new(number, bytes)),
        Err(refusal) => {
            log.error(number, if let Refusal::BadText { cause, .. } = refusal { cause } else { refusal.to_string() });
            None
        }
    };
    filled(text).filter_map(word).collect()
}

fn as_mixed(text: &[u8], log: &mut Log) -> Option<Alternative> {
    let (number, line) = filled(text).find(|(_, line)| has_hex_runs(line))?;
    log.warn(
        number,
        format!(
            "{} is read letter for letter, but its bars may mean hex; the format “mixed” reads them so",
            excerpt(line)
        ),
    );
    Some(Alternative::new("Read |hex| as bytes", Format::Mixed))
}

fn as_patterns(text: &[u8], log: &mut Log) -> Option<Alternative> {
    let (number, line) = filled(text).find(|(_, line)| patterns::is_pattern(line))?;
    log.warn(
        number,
        format!(
            "{} is read letter for letter, but looks like a pattern; the format “pcre” lets the regex design run it",
            excerpt(line)
        ),
    );
    Some(Alternative::new("Read the lines as patterns", Format::Pcre))
}

/// Warns of each other way in which these lines could be meant, and returns those ways.
pub fn of_lines(text: &[u8], log: &mut Log) -> Vec<Alternative> {
    let simple = [as_commented(text, log), as_counted(text, log), as_mixed(text, log), as_patterns(text, log)];
    simple.into_iter().flatten().chain(as_table(text, "each whole line is read as a keyword", log)).collect()
}

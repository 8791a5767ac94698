//! An array of strings as JSON, Python, JavaScript, Rust or C++ write it, with or without its assignment.

use super::Word;
use super::literal::{self, Literal};
use crate::diagnostic::{Log, excerpt};

/// The start of a line that may stand above an assignment.
const PREAMBLES: [&str; 5] = ["import ", "from ", "use ", "using ", "package "];
/// What ends a C array, or stands for nothing.
const NOTHINGS: [&[u8]; 5] = [b"NULL", b"nullptr", b"null", b"None", b"nil"];

#[derive(Debug)]
enum Token<'a> {
    String(Literal<'a>),
    Name(&'a [u8]),
    Mark(u8),
}

struct Tokens<'a> {
    rest: &'a [u8],
    line: u32,
}

impl<'a> Tokens<'a> {
    fn pass(&mut self, length: usize) -> &'a [u8] {
        let (passed, rest) = self.rest.split_at(length.min(self.rest.len()));
        let ends_line =
            |at: &usize| passed[*at] == b'\n' || passed[*at] == b'\r' && self.rest.get(at + 1) != Some(&b'\n');
        self.line += (0..passed.len()).filter(ends_line).count() as u32;
        self.rest = rest;
        passed
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (u32, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.pass(self.rest.len() - crate::decode::skip_space(self.rest).len());
            let rest = self.rest;
            let line = self.line;
            let until = |is_end: fn(&u8) -> bool| rest.iter().position(is_end).unwrap_or(rest.len());
            let is_preamble = PREAMBLES.iter().any(|start| rest.starts_with(start.as_bytes()));
            let comment = match rest {
                [] => return None,
                [0xef, 0xbb, 0xbf, ..] => 3,
                [b'/', b'*', ..] => rest.windows(2).position(|pair| pair == b"*/").map_or(rest.len(), |at| at + 2),
                _ if is_preamble || matches!(rest, [b'#', ..] | [b'/', b'/', ..]) => {
                    until(|byte| b"\r\n".contains(byte))
                }
                _ => 0,
            };
            if comment > 0 {
                self.pass(comment);
            } else if let Some((literal, length)) = literal::at_start(rest) {
                self.pass(length);
                return Some((line, Token::String(literal)));
            } else {
                let length = until(|&byte| byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"_.-".contains(&byte));
                let token = if length > 0 { Token::Name(self.pass(length)) } else { Token::Mark(self.pass(1)[0]) };
                return Some((line, token));
            }
        }
    }
}

/// What stands before an array's first string.
#[derive(Default)]
struct Head {
    /// The brackets that are open there.
    open: Vec<u8>,
    /// The array is given a name, or a type.
    is_declared: bool,
    /// A name stands just before its innermost bracket, as in a call or an index.
    follows_name: bool,
}

/// Reads up to the first string, if all before it could be the start of one statement.
fn head(tokens: &mut std::iter::Peekable<Tokens>) -> Option<Head> {
    let mut head = Head::default();
    let mut last: Option<(u32, Token)> = None;
    for _ in 0..64 {
        let (line, token) = match tokens.next_if(|(_, token)| !matches!(token, Token::String(_))) {
            Some(next) => next,
            None => {
                return (tokens.peek().is_some() && matches!(last?.1, Token::Mark(b'[' | b'{' | b'('))).then_some(head);
            }
        };
        let follows_name = matches!(&last, Some((_, Token::Name(name))) if *name != b"default");
        let goes_on =
            |(before, token): &(u32, Token)| *before == line || matches!(token, Token::Mark(b'=' | b'[' | b'{' | b'('));
        last.as_ref().is_none_or(goes_on).then_some(())?;
        match token {
            Token::Mark(bracket @ (b'[' | b'{' | b'(')) => {
                head.follows_name = follows_name && head.open.is_empty();
                head.open.push(bracket);
            }
            Token::Mark(b']' | b'}' | b')') => _ = head.open.pop()?,
            Token::Mark(b'=' | b'!' | b'>') => head.is_declared = true,
            _ => {}
        }
        last = Some((line, token));
    }
    None
}

/// An array's strings, and what there is to say about it.
#[derive(Default)]
struct Elements {
    words: Vec<Word>,
    notes: Vec<(u32, String)>,
    has_keys: bool,
    /// Something is wrong with it as an array, or other text follows it.
    is_irregular: bool,
    /// It has a bracket of a list, and not only those of an object.
    has_list: bool,
}

fn elements(text: &[u8]) -> Option<(Head, Elements)> {
    let mut tokens = Tokens { rest: text, line: 1 }.peekable();
    let head = head(&mut tokens)?;
    // In C and C++ a string is bytes.
    let is_bytes = head.open == [b'{'];
    let mut found = Elements { has_list: head.open.contains(&b'['), ..Elements::default() };
    let mut depth = head.open.len();
    let mut word: Option<Word> = None;
    let mut name = None;
    let mut line = 1;
    while depth > 0 {
        let Some(next) = tokens.next() else {
            found.notes.push((line, "the array is not closed".into()));
            found.is_irregular = true;
            break;
        };
        line = next.0;
        match next.1 {
            // Strings side by side are one, in Python and C.
            Token::String(literal) => {
                let bytes = literal.bytes(is_bytes, &mut |note| found.notes.push((line, note)));
                word.get_or_insert(Word::new(line, [])).keyword.bytes.extend(bytes);
                name = None;
            }
            Token::Name(written) => name = Some(written).filter(|_| word.is_none()),
            Token::Mark(b':') if tokens.next_if(|(_, token)| matches!(token, Token::Mark(b':'))).is_none() => {
                found.has_keys = true;
                word = None;
                name = None;
            }
            Token::Mark(bracket @ (b'[' | b'{' | b'(')) => {
                found.has_list |= bracket == b'[';
                depth += 1;
                name = None;
            }
            Token::Mark(mark @ (b',' | b']' | b'}' | b')')) => {
                depth -= usize::from(mark != b',');
                match name.take().filter(|name| !NOTHINGS.contains(name) && !found.has_keys) {
                    Some(number) if number[0].is_ascii_digit() => found.words.push(Word::new(line, number)),
                    Some(other) => {
                        found.notes.push((line, format!("{} is not a string, and is left out", excerpt(other))))
                    }
                    None => {}
                }
                found.words.extend(word.take());
            }
            Token::Mark(_) => {}
        }
    }
    found.words.extend(word);
    if let Some((line, _)) = tokens.find(|(later, token)| *later > line || matches!(token, Token::String(_))) {
        found.notes.push((line, "what follows the array is left out".into()));
        found.is_irregular = true;
    }
    Some((head, found))
}

/// Whether the text is plainly an array, and not keywords that look like code, such as `alert("x")`.
pub fn looks_like_array(text: &[u8]) -> bool {
    elements(text).is_some_and(|(head, found)| match found.words.len() {
        _ if found.has_keys && !found.has_list => false,
        _ if head.follows_name && !head.is_declared => false,
        0 => false,
        1 => !head.follows_name && !found.is_irregular,
        _ => true,
    })
}

pub fn words(text: &[u8], log: &mut Log) -> Vec<Word> {
    let Some((_, found)) = elements(text) else {
        log.error(1, "no array of strings starts here, such as [\"he\", \"she\"]");
        return Vec::new();
    };
    if found.has_keys {
        log.warn(1, "this holds objects: every value that is a string is a keyword, and the keys are left out");
    }
    found.notes.into_iter().for_each(|(line, note)| log.warn(line, note));
    for empty in found.words.iter().filter(|word| word.keyword.bytes.is_empty()) {
        log.warn(empty.line, "an empty string is no keyword, and is left out");
    }
    found.words.into_iter().filter(|word| !word.keyword.bytes.is_empty()).collect()
}

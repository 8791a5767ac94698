//! PCRE as rules write it: delimiters and flags around a body, which regex-syntax parses.

use super::bytes::ByteSet;
use super::dialect::{self, Modes, Target};
use super::error::{PatternError, malformed};
use super::tree::{Look, Parsed, Tree};
use regex_syntax::hir::{self, Class, Hir, HirKind};

/// Flags that change what matches. `G` only swaps lazy and greedy, which have the same ends.
const FLAGS: &[u8] = b"ismxAEG";
/// Snort's and Suricata's flags for a buffer, a starting point or a limit.
const IGNORED_FLAGS: &[u8] = b"RUBPHDMCKSYIOQVWZT";

/// The body and the flags of `/body/flags` or `m?body?flags`.
fn delimited(source: &[u8]) -> Option<(&[u8], &[u8])> {
    let (delimiter, rest) = match source {
        [b'/', rest @ ..] => (b'/', rest),
        [b'm', delimiter, rest @ ..] if b"/?!#%,;:=@~|".contains(delimiter) => (*delimiter, rest),
        _ => return None,
    };
    let end = rest.iter().rposition(|&byte| byte == delimiter)?;
    let flags = rest[end + 1..].trim_ascii_end();
    // After an `m`, only real flags tell a delimiter from a pattern such as `m?a?b`.
    let is_flag = |flag: &u8| if source[0] == b'm' { is_known(flag) } else { flag.is_ascii_alphabetic() };
    flags.iter().all(is_flag).then_some((&rest[..end], flags))
}

fn is_known(flag: &u8) -> bool {
    FLAGS.contains(flag) || IGNORED_FLAGS.contains(flag)
}

/// The body of a line that has PCRE's delimiters and only flags that exist.
pub fn body(source: &[u8]) -> Option<&[u8]> {
    delimited(source).filter(|(_, flags)| flags.iter().all(is_known)).map(|(body, _)| body)
}

/// The same pattern in the notation of Rust's backtracking matchers, with its flags but `A` inside it.
pub fn for_backtracker(source: &[u8]) -> Result<String, PatternError> {
    let (body, flags) = delimited(source).ok_or_else(|| malformed("it is not written /pattern/flags"))?;
    if source.len() > super::error::MOST_SOURCE_BYTES {
        return Err(PatternError::TooLong);
    }
    let has = |flag| flags.contains(&flag);
    let modes = Modes { multiline: has(b'm'), extended: has(b'x') };
    let rewritten = dialect::rewrite(body, modes, has(b'E'), Target::Backtracker { is_lazy: has(b'G') })?;
    Ok([if has(b'i') { "(?i)" } else { "" }, if has(b's') { "(?s)" } else { "" }, &rewritten].concat())
}

/// A source without delimiters is all body.
pub(super) fn parse(source: &[u8], nocase: bool) -> Result<Parsed, PatternError> {
    let (body, flags) = delimited(source).unwrap_or((source, b""));
    if let Some(&unknown) = flags.iter().find(|flag| !is_known(flag)) {
        return Err(malformed(format!(
            "“{}” is not a flag; a pattern that starts with a slash writes it \\/",
            unknown as char
        )));
    }
    let has = |flag| flags.contains(&flag);
    let rewritten =
        dialect::rewrite(body, Modes { multiline: has(b'm'), extended: has(b'x') }, has(b'E'), Target::Automaton)?;
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.unicode(false).utf8(false).nest_limit(120);
    parser.case_insensitive(nocase || has(b'i')).dot_matches_new_line(has(b's'));
    let parsed = parser
        .build()
        .parse(&rewritten)
        .map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            _ => "it cannot be parsed".into(),
        })
        .map_err(malformed)?;
    let tree = tree(&parsed)?;
    Ok(Parsed {
        tree: if has(b'A') { Tree::Sequence(vec![Tree::Look(Look::Start), tree]) } else { tree },
        ignored_flags: flags.iter().filter(|flag| !FLAGS.contains(flag)).map(|&flag| char::from(flag)).collect(),
    })
}

fn tree(parsed: &Hir) -> Result<Tree, PatternError> {
    let each = |parts: &[Hir]| parts.iter().map(tree).collect::<Result<Vec<Tree>, PatternError>>();
    Ok(match parsed.kind() {
        HirKind::Empty => Tree::Sequence(Vec::new()),
        HirKind::Literal(hir::Literal(bytes)) if bytes.len() == 1 => Tree::Byte(ByteSet::one(bytes[0], false)),
        HirKind::Literal(hir::Literal(bytes)) => Tree::literal(bytes, false),
        HirKind::Class(Class::Bytes(class)) => {
            Tree::Byte(class.iter().flat_map(|run| run.start()..=run.end()).collect())
        }
        // regex-syntax merges alternatives that each spell one character, even with Unicode off.
        HirKind::Class(Class::Unicode(class)) => {
            let characters = class.iter().flat_map(|run| run.start()..=run.end());
            match class.is_ascii() {
                true => Tree::Byte(characters.map(|one| one as u8).collect()),
                false => Tree::Either(characters.map(|one| Tree::literal(one.to_string().as_bytes(), false)).collect()),
            }
        }
        HirKind::Look(look) => Tree::Look(match look {
            hir::Look::Start => Look::Start,
            hir::Look::End => Look::End,
            hir::Look::StartLF => Look::LineStart,
            hir::Look::EndLF => Look::LineEnd,
            hir::Look::EndCRLF => Look::LastLineEnd,
            hir::Look::WordAscii => Look::Boundary,
            hir::Look::WordAsciiNegate => Look::NoBoundary,
            _ => return Err(malformed("it has an assertion that PCRE lacks")),
        }),
        HirKind::Repetition(repeat) => Tree::repeat(tree(&repeat.sub)?, repeat.min, repeat.max)?,
        HirKind::Capture(group) => tree(&group.sub)?,
        HirKind::Concat(parts) => Tree::Sequence(each(parts)?),
        HirKind::Alternation(parts) => Tree::Either(each(parts)?),
    })
}

//! Content strings outside a rule: `"|90 90|/bin/sh"`, `content:"GET"; nocase;`.

use crate::content::read_quoted;
use crate::decode::{lines, mentions, skip_space};
use crate::diagnostic::{Log, excerpt};
use crate::rules::body::{Splitter, opening_quote};
use crate::rules::{Content, Rule, RuleError, RuleErrorKind};

fn unbracketed(line: &[u8]) -> &[u8] {
    match skip_space(line).trim_ascii_end() {
        [b'{', inner @ .., b'}'] | [b'[', inner @ .., b']'] | [b'(', inner @ .., b')'] => skip_space(inner),
        bare => bare,
    }
}

fn starts_quoted(text: &[u8]) -> bool {
    opening_quote(skip_space(text.strip_prefix(b"!").unwrap_or(text))).is_some()
}

/// Whether the text names a content option, or most of its lines start with a quote.
pub fn looks_like_contents(text: &[u8]) -> bool {
    let mut quoted = 0;
    let mut other = 0;
    for (_, line) in lines(text).take(2000) {
        let line = unbracketed(line);
        let mut fields = line.split(|&byte| byte == b':').peekable();
        while let (Some(name), Some(value)) = (fields.next(), fields.peek()) {
            let name = name.trim_ascii_end();
            if mentions(&name[name.len().saturating_sub(7)..], "content") && starts_quoted(skip_space(value)) {
                return true;
            }
        }
        quoted += usize::from(starts_quoted(line) && line.len() > 2);
        other += usize::from(!starts_quoted(line) && !line.is_empty() && !line.starts_with(b"#"));
    }
    quoted > other
}

/// Every content of the text. A bad line gives none.
pub fn contents(text: &[u8], log: &mut Log) -> Vec<Content> {
    let mut holder = Rule::default();
    for (number, line) in lines(text) {
        let known = holder.contents.len();
        if let Err(error) = read_line(number, unbracketed(line), &mut holder, log) {
            holder.contents.truncate(known);
            log.error(number, error.message);
        }
    }
    holder.contents
}

fn read_line(number: u32, line: &[u8], holder: &mut Rule, log: &mut Log) -> Result<(), RuleError> {
    let mut splitter = Splitter::default();
    splitter.feed(number, line, log)?;
    for option in splitter.finish().0 {
        if !starts_quoted(&option.text) {
            let known = holder.contents.len();
            holder.take_option(&option, None, log)?;
            if holder.contents.len() == known && !line.contains(&b';') && !mentions(line, "nocase") {
                let cause = format!("{} is not a content string; put it in double quotes", excerpt(line));
                return Err(RuleErrorKind::Syntax.at(number, cause));
            }
            continue;
        }
        let mut rest = &option.text[..];
        while !rest.is_empty() {
            let quoted = read_quoted(number, rest, None, log)?;
            let mut content = Content::new(number, quoted.bytes, quoted.negated);
            let next = quoted.rest.iter().position(|byte| b"\"!".contains(byte)).unwrap_or(quoted.rest.len());
            content.take_suffixes(&quoted.rest[..next])?;
            holder.contents.push(content);
            rest = &quoted.rest[next..];
        }
    }
    Ok(())
}

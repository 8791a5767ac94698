//! A rule file: rules over one line or several, comments, variables and configuration.

use super::body::Splitter;
use super::{Rule, header};
use crate::Options;
use crate::decode::{lines, skip_space, string};
use crate::diagnostic::{Log, excerpt};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::iter::Peekable;

const CONFIGURATION: &[&str] = &[
    "config",
    "include",
    "preprocessor",
    "output",
    "threshold",
    "suppress",
    "event_filter",
    "rate_filter",
    "ruletype",
    "type",
    "dynamicengine",
    "dynamicpreprocessor",
    "dynamicdetection",
    "attribute_table",
    "file",
    "{",
    "}",
];

/// The rules of one file.
pub struct RuleFile {
    pub rules: Vec<Rule>,
    /// Rules that are commented out.
    pub disabled: usize,
}

type Line<'a> = (u32, Cow<'a, [u8]>);

fn uncommented(line: &[u8]) -> &[u8] {
    skip_space(&line[line.iter().take_while(|&&byte| byte == b'#').count()..])
}

/// Lines without their indentation, those that end in `\` joined to the next. A comment joins only to a comment.
fn joined_lines(text: &[u8]) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut lines = lines(text).map(|(number, line)| (number, skip_space(line).trim_ascii_end())).peekable();
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut joined = Cow::Borrowed(first);
        let comment = first.starts_with(b"#");
        while joined.ends_with(b"\\") {
            let Some((_, next)) = lines.next_if(|(_, next)| !comment || next.starts_with(b"#")) else { break };
            let joined = joined.to_mut();
            joined.pop();
            match next {
                _ if comment => joined.extend(uncommented(next)),
                [b'#', ..] | [] => joined.push(b'\\'),
                _ => joined.extend(next),
            }
        }
        Some((number, joined))
    })
}

fn before_parenthesis(line: &[u8]) -> (&[u8], Option<&[u8]>) {
    let mut parts = line.splitn(2, |&byte| byte == b'(');
    (parts.next().unwrap_or(line), parts.next())
}

/// Whether a line is surely the start of a rule, and not a keyword such as `drop (x)` or a sentence.
fn starts_rule(line: &[u8]) -> bool {
    let (head, body) = before_parenthesis(line);
    if body.is_none() && !head.contains(&b'>') || head.contains(&b';') {
        return false;
    }
    let words = header::words(head);
    let has_options = body.is_some_and(|body| body.contains(&b':') && body.contains(&b';'));
    let known_action = words.first().is_some_and(|word| header::is_action(word));
    match header::parse(&words) {
        Some(_) if words.len() > 2 => known_action || body.is_some(),
        _ => known_action && has_options,
    }
}

/// Whether the text holds a rule, active or not, among its first lines.
pub fn looks_like_rules(text: &[u8]) -> bool {
    let mut lines = joined_lines(text).filter(|(_, line)| !line.is_empty()).take(5000).peekable();
    let mut opened = false;
    while let Some((_, line)) = lines.next() {
        if starts_rule(uncommented(&line)) || opened && line.contains(&b':') && line.contains(&b';') {
            return true;
        }
        // A short header, whose options start on a later line.
        let opens = line.ends_with(b"(") || lines.peek().is_some_and(|(_, next)| next.starts_with(b"("));
        opened = opens && header::parse(&header::words(before_parenthesis(&line).0)).is_some()
            || opened && line.starts_with(b"(");
    }
    false
}

/// Reads every rule. `progress` is told of each line reached.
pub fn read(
    text: &[u8],
    options: &Options,
    variables: &mut BTreeMap<String, String>,
    log: &mut Log,
    progress: &mut dyn FnMut(usize),
) -> RuleFile {
    let mut rules = Vec::new();
    let mut disabled = 0;
    let mut lines = joined_lines(text).inspect(|(_, line)| progress(line.len() + 1)).peekable();
    while let Some((number, line)) = lines.next() {
        let mut rest = line.to_vec();
        if line.eq_ignore_ascii_case(b"#begin") {
            lines.by_ref().find(|(_, line)| line.eq_ignore_ascii_case(b"#end"));
            continue;
        }
        let commented = line.starts_with(b"#");
        if commented {
            let is_rule = starts_rule(uncommented(&line));
            disabled += usize::from(is_rule);
            rest = if is_rule && options.include_disabled { uncommented(&line).to_vec() } else { Vec::new() };
        }
        while !rest.is_empty() && !rest.starts_with(b"#") {
            let after = if rest.starts_with(b"/*") {
                skip_comment(rest, &mut lines)
            } else if take_configuration(&rest, variables) {
                break;
            } else {
                match read_rule(number, rest, commented, &mut lines, log) {
                    Ok((rule, after)) => {
                        rules.push(rule);
                        after
                    }
                    Err((line, cause)) => {
                        log.error(line, cause);
                        break;
                    }
                }
            };
            rest = skip_space(after.strip_prefix(b";").unwrap_or(&after)).to_vec();
        }
    }
    RuleFile { rules, disabled }
}

/// What follows the `*/`.
fn skip_comment<'a>(first: Vec<u8>, lines: &mut impl Iterator<Item = Line<'a>>) -> Vec<u8> {
    let mut lines = [Cow::Owned(first)].into_iter().chain(lines.map(|(_, line)| line));
    let after = lines.find_map(|line| Some(line[line.windows(2).position(|pair| pair == b"*/")? + 2..].to_vec()));
    after.unwrap_or_default()
}

/// Whether the line is configuration. A variable that it defines is noted.
fn take_configuration(line: &[u8], variables: &mut BTreeMap<String, String>) -> bool {
    let first = string(line.split(|byte| b" \t:=".contains(byte)).next().unwrap_or(line)).to_ascii_lowercase();
    if header::is_action(&first) {
        return false;
    }
    let words = header::words(line);
    match &words[..] {
        [_, name, value, ..] if ["var", "ipvar", "portvar"].contains(&first.as_str()) => {
            variables.insert(name.clone(), value.clone())
        }
        [name, equals, value, ..] if equals == "=" => {
            variables.insert(name.clone(), value.trim_matches(['\'', '"']).into())
        }
        _ => return CONFIGURATION.contains(&first.as_str()),
    };
    true
}

/// Reads the rule that starts with `first`, and returns it with what follows its `)`. A broken rule's later lines are
/// consumed too, up to the next rule.
fn read_rule<'a>(
    start: u32,
    mut first: Vec<u8>,
    commented: bool,
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    log: &mut Log,
) -> Result<(Rule, Vec<u8>), (u32, String)> {
    let mut next_line = || {
        let own = |line: &[u8]| if commented { uncommented(line).to_vec() } else { line.to_vec() };
        let continues = |(_, line): &Line| (!commented || line.starts_with(b"#")) && !starts_rule(&own(line));
        lines.next_if(continues).map(|(number, line)| (number, own(&line)))
    };
    let mut words = header::words(before_parenthesis(&first).0);
    if !words.first().is_some_and(|word| header::is_action(word)) && header::parse(&words).is_none() {
        return Err((start, format!("{} is not a rule, so it is skipped", excerpt(&first))));
    }
    let mut number = start;
    while !first.contains(&b'(') && words.len() <= 7 {
        let Some((later, line)) = next_line() else { break };
        if !line.starts_with(b"#") {
            words.extend(header::words(before_parenthesis(&line).0));
            (number, first) = (later, line);
        }
    }
    let mut line = before_parenthesis(&first).1.ok_or((start, "the rule has no ( before its options".into()))?.to_vec();

    let mut splitter = Splitter::default();
    let mut fault = None;
    let after = loop {
        match splitter.feed(number, &line, log) {
            Ok(Some(after)) => break after.to_vec(),
            Ok(None) => {}
            Err(cause) if line.ends_with(b")") => return Err((number, cause)),
            Err(cause) => fault = fault.or(Some((number, cause))),
        }
        let unclosed = || fault.clone().unwrap_or((start, "the rule has no ) after its options".into()));
        (number, line) = next_line().ok_or_else(unclosed)?;
    };
    if let Some(fault) = fault {
        return Err(fault);
    }
    let header = header::parse(&words);
    let header = header.ok_or((start, "the header must be: action protocol address ports -> address ports".into()))?;
    let mut rule = Rule { line: start, header, ..Rule::default() };
    rule.signs.snort3 = words.len() <= 2;
    rule.signs.suricata = words.len() > 2 && !["tcp", "udp", "icmp", "ip"].contains(&rule.header.protocol.as_str());
    for option in splitter.finish() {
        rule.take_option(&option, log).map_err(|cause| (option.line, cause))?;
    }
    Ok((rule, after))
}

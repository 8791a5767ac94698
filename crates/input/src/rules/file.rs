//! A rule file: rules over one line or several, comments, variables and configuration.

use super::RuleErrorKind::{Header, Syntax};
use super::body::Splitter;
use super::snort3::NETWORK_PROTOCOLS;
use super::{Rule, RuleError, header};
use crate::Dialect;
use crate::config::Configuration;
use crate::decode::{lines, skip_space, string};
use crate::diagnostic::{Log, excerpt};
use std::borrow::Cow;
use std::iter::Peekable;

const CONFIGURATION: &[&str] = &[
    "config",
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

/// Suricata reads a rule into this many bytes, with its line end and a terminator.
const SURICATA_LINE: usize = 8192;

/// The rules of one file.
pub struct RuleFile {
    pub rules: Vec<Rule>,
    /// Rules that are commented out.
    pub disabled: usize,
    pub unreadable: usize,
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
        None if words.first().is_some_and(|word| word == "config") => false,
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
    dialect: Option<Dialect>,
    include_disabled: bool,
    configuration: &mut Configuration,
    log: &mut Log,
    progress: &mut dyn FnMut(usize),
) -> RuleFile {
    let mut rules = Vec::new();
    let (mut disabled, mut unreadable) = (0, 0);
    let mut written_lines = lines(text);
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
            rest = if is_rule && include_disabled { uncommented(&line).to_vec() } else { Vec::new() };
        }
        while !rest.is_empty() && !rest.starts_with(b"#") {
            let after = if rest.starts_with(b"/*") {
                skip_comment(rest, &mut lines)
            } else if take_configuration(number, &rest, configuration, log) {
                break;
            } else {
                match read_rule(number, rest, commented, dialect, &mut lines, log) {
                    Ok((mut rule, after)) => {
                        let written = written_lines.find(|(other, _)| *other >= number).map(|(_, line)| line);
                        let layout = match written {
                            Some([b' ' | b'\t', ..]) => Some("a line that starts with white space is passed over"),
                            _ if !after.trim_ascii().is_empty() => Some("nothing may follow a rule on its line"),
                            _ if line.len() + 2 > SURICATA_LINE => Some("a rule must be shorter than 8 KiB"),
                            _ => None,
                        };
                        layout.into_iter().for_each(|cause| rule.object(Some(Dialect::Suricata), number, cause));
                        // Spare room in these would be a quarter of a large set's memory.
                        rule.options.shrink_to_fit();
                        rule.contents.shrink_to_fit();
                        rule.metadata.shrink_to_fit();
                        rule.pcres.shrink_to_fit();
                        rules.push(rule);
                        after
                    }
                    Err(error) => {
                        log.error(error.line, error.message);
                        unreadable += 1;
                        break;
                    }
                }
            };
            rest = skip_space(after.strip_prefix(b";").unwrap_or(&after)).to_vec();
        }
    }
    rules.shrink_to_fit();
    RuleFile { rules, disabled, unreadable }
}

/// What follows the `*/`.
fn skip_comment<'a>(first: Vec<u8>, lines: &mut impl Iterator<Item = Line<'a>>) -> Vec<u8> {
    let mut lines = [Cow::Owned(first)].into_iter().chain(lines.map(|(_, line)| line));
    let after = lines.find_map(|line| Some(line[line.windows(2).position(|pair| pair == b"*/")? + 2..].to_vec()));
    after.unwrap_or_default()
}

/// Whether the line is configuration. A variable that it defines, or a file that it includes, is noted.
fn take_configuration(number: u32, line: &[u8], configuration: &mut Configuration, log: &Log) -> bool {
    let first = string(line.split(|byte| b" \t:=".contains(byte)).next().unwrap_or(line)).to_ascii_lowercase();
    // `config` is Suricata's action and Snort 2's directive.
    if header::is_action(&first) && (first != "config" || starts_rule(line)) {
        return false;
    }
    let words = header::words(line);
    if let ("include", Some(path)) = (first.as_str(), words.get(1)) {
        configuration.include(log, number, path);
        return true;
    }
    let variables = &mut configuration.variables;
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
    dialect: Option<Dialect>,
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    log: &mut Log,
) -> Result<(Rule, Vec<u8>), RuleError> {
    let mut next_line = || {
        let own = |line: &[u8]| if commented { uncommented(line).to_vec() } else { line.to_vec() };
        let continues = |(_, line): &Line| (!commented || line.starts_with(b"#")) && !starts_rule(&own(line));
        lines.next_if(continues).map(|(number, line)| (number, own(&line)))
    };
    let mut words = header::words(before_parenthesis(&first).0);
    if !words.first().is_some_and(|word| header::is_action(word)) && header::parse(&words).is_none() {
        return Err(Syntax.at(start, format!("{} is not a rule, so it is skipped", excerpt(&first))));
    }
    let mut number = start;
    while !first.contains(&b'(') && words.len() <= 7 {
        let Some((later, line)) = next_line() else { break };
        if !line.starts_with(b"#") {
            words.extend(header::words(before_parenthesis(&line).0));
            (number, first) = (later, line);
        }
    }
    let mut line =
        before_parenthesis(&first).1.ok_or_else(|| Syntax.at(start, "the rule has no ( before its options"))?.to_vec();

    let mut splitter = Splitter::new(dialect);
    let mut fault = None;
    let after = loop {
        match splitter.feed(number, &line, log) {
            Ok(Some(after)) => break after.to_vec(),
            Ok(None) => {}
            Err(error) if line.ends_with(b")") => return Err(error),
            Err(error) => fault = fault.or(Some(error)),
        }
        let unclosed = || fault.clone().unwrap_or_else(|| Syntax.at(start, "the rule has no ) after its options"));
        (number, line) = next_line().ok_or_else(unclosed)?;
    };
    if let Some(fault) = fault {
        return Err(fault);
    }
    let (options, objections) = splitter.finish();
    let mut rule = Rule { line: start, objections, ..Rule::default() };
    let omitted = header::with_omitted_ports(&words);
    let bad_header = || Header.at(start, "the header must be: action protocol address ports -> address ports");
    rule.header = header::parse(omitted.as_ref().unwrap_or(&words)).ok_or_else(bad_header)?;
    note_header(&mut rule, omitted.as_ref().unwrap_or(&words));
    for option in options {
        rule.take_option(&option, dialect, log)?;
    }
    if omitted.is_some() && !dialect.map_or(rule.signs.snort3, |dialect| dialect == Dialect::Snort3) {
        return Err(bad_header());
    }
    if number != start {
        rule.object(Some(Dialect::Suricata), start, "a rule of several lines needs a \\ at the end of each");
    }
    Ok((rule, after))
}

/// Takes the action and the arrow, and what the header shows of the dialect.
fn note_header(rule: &mut Rule, words: &[String]) {
    let short = words.len() <= 2;
    let arrow = words.get(4).map_or("->", String::as_str);
    rule.action = words[0].to_ascii_lowercase();
    rule.names_protocol = words.len() > 1;
    rule.transactional = arrow == "=>";
    rule.signs.snort3 = short;
    rule.signs.suricata =
        !short && !NETWORK_PROTOCOLS.contains(&rule.header.protocol.as_str()) || rule.action == "config";
    if short {
        rule.object(Some(Dialect::Suricata), rule.line, "the header needs its addresses and ports");
    }
    if !arrow.is_ascii() {
        rule.object(None, rule.line, "its arrow is not ->");
    }
    if rule.action != words[0] {
        rule.object(Some(Dialect::Snort3), rule.line, "the action must be in lower case");
    }
}

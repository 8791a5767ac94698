//! What stands before a rule's parentheses.

use crate::decode::string;
use acscope_engines::header::RuleHeader;

const ACTIONS: &[&str] = &[
    "alert",
    "log",
    "pass",
    "drop",
    "reject",
    "sdrop",
    "block",
    "react",
    "rewrite",
    "activate",
    "dynamic",
    "rejectsrc",
    "rejectdst",
    "rejectboth",
    "file_id",
    "config",
];
/// Slides turn `->` into arrows and dashes of other kinds.
const ONE_WAY: &[&str] = &["->", "=>", "→", "–>", "—>", "−>"];
/// No header is longer, so a long line of something else is dismissed at once.
const LONGEST: usize = 1 << 16;

pub fn is_action(word: &str) -> bool {
    // Suricata may give an action a scope: `drop:flow`.
    let word = word.strip_suffix(":flow").or(word.strip_suffix(":packet")).unwrap_or(word);
    ACTIONS.iter().any(|action| action.eq_ignore_ascii_case(word))
}

/// The words of a header; a list in brackets is one word, without its spaces.
pub fn words(header: &[u8]) -> Vec<String> {
    let mut words = Vec::<String>::new();
    let mut depth = 0usize;
    let text = string(&header[..header.len().min(LONGEST)]).replace('\u{200b}', "");
    let mut pieces = text.split("/*");
    let uncommented =
        pieces.next().into_iter().chain(pieces.map(|piece| piece.split_once("*/").map_or("", |(_, after)| after)));
    for piece in uncommented.flat_map(str::split_whitespace) {
        match words.last_mut() {
            Some(list) if depth > 0 || list == "!" => list.push_str(piece),
            _ => words.push(piece.into()),
        }
        depth = (depth + piece.matches('[').count()).saturating_sub(piece.matches(']').count());
    }
    words
}

/// The words with `any` for the ports that Snort 3 lets a header leave out; none if it leaves out none.
pub fn with_omitted_ports(words: &[String]) -> Option<Vec<String>> {
    let mut whole = words.to_vec();
    if ["->", "<>"].contains(&words.get(3)?.as_str()) {
        whole.insert(3, "any".into());
    }
    if whole.len() == 6 {
        whole.push("any".into());
    }
    (whole.len() == 7 && words.len() < 7).then_some(whole)
}

/// A header in full, or in one of Snort 3's short forms.
pub fn parse(words: &[String]) -> Option<RuleHeader> {
    match words {
        [action] if is_action(action) => Some(RuleHeader::any("ip")),
        [action, protocol] if is_action(action) => Some(RuleHeader::any(&protocol.to_ascii_lowercase())),
        [_, protocol, source, source_ports, arrow, destination, destination_ports]
            if arrow == "<>" || ONE_WAY.contains(&arrow.as_str()) =>
        {
            Some(RuleHeader {
                protocol: protocol.to_ascii_lowercase(),
                source: source.clone(),
                source_ports: source_ports.clone(),
                both_ways: arrow == "<>",
                destination: destination.clone(),
                destination_ports: destination_ports.clone(),
                icmp_type: None,
            })
        }
        _ => None,
    }
}

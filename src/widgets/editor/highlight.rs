//! The parts of a line of rules, for colouring. It only looks at the one line, and takes any text.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Plain,
    Comment,
    /// A rule's action, or an option's name.
    Name,
    /// What a `content` or a `pcre` searches for.
    Sought,
    /// Bytes in hex, within what is sought.
    Hex,
    /// Any other string.
    Text,
}

/// The length of the string that `rest` starts with, quotes included.
fn string_length(rest: &str) -> usize {
    let mut is_escaped = false;
    let end = rest.bytes().skip(1).position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    end.map_or(rest.len(), |end| end + 2)
}

fn push<'a>(tokens: &mut Vec<(Token, &'a str)>, line: &'a str, token: Token, span: std::ops::Range<usize>) {
    match tokens.last_mut() {
        Some((last, text)) if *last == token => *text = &line[span.start - text.len()..span.end],
        _ => tokens.push((token, &line[span])),
    }
}

/// The line in pieces, end to end.
pub fn tokens(line: &str) -> Vec<(Token, &str)> {
    if line.trim_start().starts_with('#') {
        return vec![(Token::Comment, line)];
    }
    let is_of_name = |character: char| character.is_ascii_alphanumeric() || "_.-".contains(character);
    let mut tokens = Vec::new();
    let mut name = "content";
    let mut awaits_name = true;
    let mut at = 0;
    while let Some(first) = line[at..].chars().next() {
        let rest = &line[at..];
        let (token, length) = match first {
            '"' if name.ends_with("content") || name == "pcre" => (Token::Sought, string_length(rest)),
            '"' => (Token::Text, string_length(rest)),
            _ if awaits_name && is_of_name(first) => {
                (Token::Name, rest.find(|one| !is_of_name(one)).unwrap_or(rest.len()))
            }
            _ => (Token::Plain, first.len_utf8()),
        };
        if token == Token::Sought && name != "pcre" {
            let mut start = at;
            for (index, piece) in rest[..length].split('|').enumerate() {
                // A run of hex takes both its bars.
                let (token, bars) = if index % 2 == 1 { (Token::Hex, 2) } else { (Token::Sought, 0) };
                let end = (start + piece.len() + bars).min(at + length);
                push(&mut tokens, line, token, start..end);
                start = end;
            }
        } else {
            push(&mut tokens, line, token, at..at + length);
        }
        name = if token == Token::Name { &rest[..length] } else { name };
        awaits_name = matches!(first, '(' | ';') || awaits_name && first.is_whitespace();
        at += length;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_is_cut_at_its_names_strings_and_hex() {
        let line = r#"alert tcp any (msg:"a;\"b"; content:"é|90|x"; pcre:"/a|b/";)"#;
        let coloured: Vec<_> =
            tokens(line).into_iter().filter(|piece| piece.0 != Token::Plain).map(|piece| piece.1).collect();
        assert_eq!(coloured, ["alert", "msg", r#""a;\"b""#, "content", "\"é", "|90|", "x\"", "pcre", "\"/a|b/\""]);
    }

    #[test]
    fn the_pieces_make_up_any_line() {
        for line in ["", " # x", "\"", "\"|", "content:\"a|9", "\"é|é|é||\\", "(;;é\"\\é\"é"] {
            assert_eq!(tokens(line).iter().map(|piece| piece.1).collect::<String>(), line);
        }
    }
}

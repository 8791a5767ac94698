//! Rewrites a PCRE body so that regex-syntax reads it as PCRE does, and refuses by name what no automaton can run. For a
//! backtracking matcher it keeps that too.

use super::error::{PatternError, malformed};
use super::gaps::bounds;
use super::tree::MOST_BOUND;

/// PCRE's plain `$`, for which regex-syntax has no assertion. Its CRLF one, which PCRE never yields, stands in.
const LAST_LINE_END: &str = "(?mR:$)";

/// The flags that the rewriting itself acts on. A group can change them.
#[derive(Clone, Copy)]
pub(super) struct Modes {
    pub multiline: bool,
    pub extended: bool,
}

/// What is to run the pattern.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Automaton,
    Backtracker {
        /// The flag `G`.
        is_lazy: bool,
    },
}

enum Atom {
    Byte(u8),
    Class(&'static str),
}

struct Rewriter<'a> {
    rest: &'a [u8],
    out: String,
    modes: Modes,
    /// The modes outside each open group.
    outer: Vec<Modes>,
    captures: u32,
    target: Target,
}

fn refuse<T>(construct: &'static str) -> Result<T, PatternError> {
    Err(PatternError::Unsupported(construct))
}

/// `strict_end` is the flag `E`.
pub(super) fn rewrite(body: &[u8], modes: Modes, strict_end: bool, target: Target) -> Result<String, PatternError> {
    let mut rewriter = Rewriter { rest: body, out: String::new(), modes, outer: Vec::new(), captures: 0, target };
    while let Some(byte) = rewriter.next() {
        rewriter.token(byte, strict_end)?;
    }
    if rewriter.backtracks() && !rewriter.outer.is_empty() {
        return Err(malformed("a group is not closed"));
    }
    Ok(rewriter.out)
}

impl<'a> Rewriter<'a> {
    fn next(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    /// What stands before `end`, which is passed too, or else all that is left.
    fn until(&mut self, end: &str) -> &'a [u8] {
        let length = self.rest.windows(end.len()).position(|part| part == end.as_bytes());
        let taken = self.rest.split_off(..length.unwrap_or(self.rest.len())).unwrap_or_default();
        self.eat(end);
        taken
    }

    fn number(&mut self, radix: u32, most_digits: usize) -> u32 {
        let digits = self.rest.iter().take(most_digits).map_while(|&byte| char::from(byte).to_digit(radix));
        let (count, value) = digits.fold((0, 0), |(count, value), digit| (count + 1, value * radix + digit));
        self.rest = &self.rest[count..];
        value
    }

    fn put(&mut self, atom: Atom) {
        match atom {
            Atom::Byte(byte) => self.out += &format!("\\x{byte:02x}"),
            Atom::Class(class) => self.out += class,
        }
    }

    fn backtracks(&self) -> bool {
        self.target != Target::Automaton
    }

    fn last_line_end(&self) -> &'static str {
        if self.backtracks() { "(?=\\n?\\z)" } else { LAST_LINE_END }
    }

    fn token(&mut self, byte: u8, strict_end: bool) -> Result<(), PatternError> {
        match byte {
            b'\t'..=b'\r' | b' ' if self.modes.extended => {}
            b'#' if self.modes.extended => drop(self.until("\n")),
            b'.' | b'|' => self.out.push(byte.into()),
            b'^' => self.out += if self.modes.multiline { "(?m:^)" } else { "\\A" },
            b'$' if self.modes.multiline => self.out += "(?m:$)",
            b'$' => self.out += if strict_end { "\\z" } else { self.last_line_end() },
            b'*' | b'+' | b'?' => self.quantifier(&char::from(byte).to_string())?,
            b'{' => match bounds(self.rest) {
                Some((min, max, rest)) => {
                    self.rest = rest;
                    let capped = |bound: u32| bound.min(MOST_BOUND + 1).to_string();
                    self.quantifier(&format!("{{{},{}}}", capped(min), max.map(capped).unwrap_or_default()))?;
                }
                None => self.put(Atom::Byte(byte)),
            },
            b'(' => self.group()?,
            b')' => {
                self.modes = self.outer.pop().ok_or_else(|| malformed("a “)” closes no group"))?;
                self.out.push(')');
            }
            b'[' => self.class()?,
            b'\\' => self.escape()?,
            _ => self.put(Atom::Byte(byte)),
        }
        Ok(())
    }

    fn quantifier(&mut self, written: &str) -> Result<(), PatternError> {
        if let Target::Backtracker { is_lazy } = self.target {
            let manner = if self.eat("+") {
                "+"
            } else if self.eat("?") != is_lazy {
                "?"
            } else {
                ""
            };
            self.out += &format!("{written}{manner}");
            return Ok(());
        }
        if self.eat("+") {
            return refuse("a possessive quantifier, a kind of atomic group");
        }
        if self.out.ends_with(['*', '+', '?']) && !written.starts_with('{') {
            return Err(malformed(format!("“{written}” follows nothing that can repeat")));
        }
        // Lazy or greedy, every end of a match is reported.
        self.eat("?");
        self.out += written;
        Ok(())
    }

    fn group(&mut self) -> Result<(), PatternError> {
        let outside = self.modes;
        let mut assertions = ["?=", "?!", "?<=", "?<!", "?>"].into_iter();
        if let Some(opening) = assertions.find(|opening| self.backtracks() && self.eat(opening)) {
            self.outer.push(outside);
            self.out += &format!("({opening}");
            return Ok(());
        }
        match self.rest {
            [b'?', b'P', b'=', ..] if self.backtracks() => {
                self.eat("?P=");
                let name = self.until(")").escape_ascii();
                self.out += &format!("\\k<{name}>");
                return Ok(());
            }
            [b'?', b'|', ..] if self.backtracks() => return refuse("a branch reset"),
            [b'?', b'=' | b'!', ..] => return refuse("look-around (a look-ahead)"),
            [b'?', b'<', b'=' | b'!', ..] => return refuse("look-around (a look-behind)"),
            [b'?', b'>', ..] => return refuse("an atomic group"),
            [b'?', b'P', b'=', ..] => return refuse("a back-reference"),
            [b'?', b'(', ..] => return refuse("a conditional group"),
            [b'?', b'R' | b'&' | b'+' | b'0'..=b'9', ..] | [b'?', b'P', b'>', ..] | [b'?', b'-', b'0'..=b'9', ..] => {
                return refuse("a recursion");
            }
            [b'*', b'A'..=b'Z', ..] => return refuse("a backtracking verb"),
            [b'?', b'#', ..] => {
                self.until(")");
                return Ok(());
            }
            [b'?', b'|', ..] => self.rest = &self.rest[2..],
            [b'?', b'<' | b'P' | b'\'', ..] => {
                let end = if self.eat("?'") { "'" } else { ">" };
                let name = self.until(end).rsplit(|&byte| byte == b'<').next().unwrap_or_default().escape_ascii();
                self.captures += 1;
                if self.backtracks() {
                    self.outer.push(outside);
                    self.out += &format!("(?<{name}>");
                    return Ok(());
                }
            }
            [b'?', ..] => {
                let (switches, opens) = self.options()?;
                if opens {
                    self.outer.push(outside);
                    self.out += "(?:";
                }
                self.out += &switches;
                return Ok(());
            }
            _ => self.captures += 1,
        }
        self.outer.push(outside);
        self.out += if self.backtracks() { "(" } else { "(?:" };
        Ok(())
    }

    /// Reads `?i-s)` or `?i-s:`. Returns what regex-syntax must be told, and whether a group opens.
    fn options(&mut self) -> Result<(String, bool), PatternError> {
        let mut switches = String::new();
        let mut on = true;
        self.eat("?");
        loop {
            match self.next().ok_or_else(|| malformed("a group is not closed"))? {
                b'-' => on = false,
                b'm' => self.modes.multiline = on,
                b'x' => self.modes.extended = on,
                b'U' if self.backtracks() => return refuse("the option U"),
                b'U' | b'J' => {}
                flag @ (b'i' | b's') => switches += &format!("(?{}{})", if on { "" } else { "-" }, flag as char),
                end @ (b':' | b')') => return Ok((switches, end == b':')),
                other => return Err(malformed(format!("“{}” is not an option of a group", other.escape_ascii()))),
            }
        }
    }

    fn escape(&mut self) -> Result<(), PatternError> {
        let digits = self.rest.iter().take_while(|byte| byte.is_ascii_digit());
        let number = digits.take(6).fold(0, |number, digit| number * 10 + u32::from(digit - b'0'));
        let written = match self.rest.first() {
            Some(b'1'..=b'7') if number > self.captures.max(9) => None,
            Some(b'1'..=b'9') if self.backtracks() => {
                let group = self.number(10, 6);
                self.out += &format!("(?:\\{group})");
                return Ok(());
            }
            Some(b'R') if self.backtracks() => Some("(?>\\r\\n|[\\n-\\r\\x85])"),
            Some(b'1'..=b'9' | b'g' | b'k') => return refuse("a back-reference"),
            Some(b'R' | b'X') => return refuse("\\R or \\X, a kind of atomic group"),
            Some(b'A' | b'G') => Some("\\A"),
            Some(b'z') => Some("\\z"),
            Some(b'Z') => Some(self.last_line_end()),
            Some(b'b') => Some("\\b"),
            Some(b'B') => Some("\\B"),
            Some(b'N') => Some("[^\\n]"),
            Some(b'C') => Some("(?s:.)"),
            // \K moves only the start of a match.
            Some(b'K' | b'E') => Some(""),
            _ => None,
        };
        if let Some(written) = written {
            self.next();
            self.out += written;
        } else if self.eat("Q") {
            self.quoted();
        } else {
            let atom = self.escaped_atom()?;
            self.put(atom);
        }
        Ok(())
    }

    fn quoted(&mut self) {
        self.until("\\E").iter().for_each(|&byte| self.put(Atom::Byte(byte)));
    }

    /// An escape that may also stand in a class.
    fn escaped_atom(&mut self) -> Result<Atom, PatternError> {
        let byte = |value: u32| u8::try_from(value).map(Atom::Byte).map_err(|_| malformed("an escape passes FF"));
        if let [b'0'..=b'7', ..] = self.rest {
            return byte(self.number(8, 3));
        }
        Ok(match self.next().ok_or_else(|| malformed("it ends in a lone backslash"))? {
            letter @ (b'x' | b'o') if self.eat("{") => {
                let value = self.number(if letter == b'x' { 16 } else { 8 }, 7);
                return if self.eat("}") { byte(value) } else { Err(malformed("an escape's brace is not closed")) };
            }
            b'x' => return byte(self.number(16, 2)),
            b'c' => {
                Atom::Byte(self.next().ok_or_else(|| malformed("\\c needs a character"))?.to_ascii_uppercase() ^ 0x40)
            }
            b'a' => Atom::Byte(7),
            b'b' => Atom::Byte(8),
            b'e' => Atom::Byte(0x1b),
            b'f' => Atom::Byte(0x0c),
            b'n' => Atom::Byte(b'\n'),
            b'r' => Atom::Byte(b'\r'),
            b't' => Atom::Byte(b'\t'),
            b'd' => Atom::Class("\\d"),
            b'D' => Atom::Class("\\D"),
            b's' => Atom::Class("\\s"),
            b'S' => Atom::Class("\\S"),
            b'w' => Atom::Class("\\w"),
            b'W' => Atom::Class("\\W"),
            b'h' => Atom::Class("[\\t\\x20\\xa0]"),
            b'H' => Atom::Class("[^\\t\\x20\\xa0]"),
            b'v' => Atom::Class("[\\n-\\r\\x85]"),
            b'V' => Atom::Class("[^\\n-\\r\\x85]"),
            b'p' | b'P' => return refuse("a Unicode property"),
            letter @ (b'L' | b'l' | b'U' | b'u') => return Err(malformed(format!("PCRE has no \\{}", letter as char))),
            other => Atom::Byte(other),
        })
    }

    fn class(&mut self) -> Result<(), PatternError> {
        let opening = if self.eat("^") { "[^" } else { "[" };
        self.out += opening;
        let first = self.out.len();
        let mut may_start_range = false;
        loop {
            let is_range = may_start_range && !self.rest.starts_with(b"-]") && self.eat("-");
            let atom = match self.next().ok_or_else(|| malformed("a class is not closed"))? {
                b']' if self.out.len() > first => break,
                b'[' if self.posix_class()? => {
                    self.out += if is_range { "\\-" } else { "" };
                    may_start_range = false;
                    continue;
                }
                b'\\' if self.eat("Q") => {
                    self.quoted();
                    continue;
                }
                b'\\' => self.escaped_atom()?,
                other => Atom::Byte(other),
            };
            // A hyphen beside a class such as \w stands for itself.
            let is_byte = matches!(atom, Atom::Byte(_));
            if is_range {
                self.out += if is_byte { "-" } else { "\\-" };
            }
            may_start_range = is_byte && !is_range;
            self.put(atom);
        }
        self.out.push(']');
        Ok(())
    }

    /// Copies `[:alpha:]` and the like from after its bracket, if one stands here.
    fn posix_class(&mut self) -> Result<bool, PatternError> {
        let [b':', inner @ ..] = self.rest else { return Ok(false) };
        let length = inner.iter().take_while(|&&byte| byte.is_ascii_lowercase() || byte == b'^').count();
        let Some(rest) = inner[length..].strip_prefix(b":]") else { return Ok(false) };
        let name = inner[..length].escape_ascii().to_string();
        regex_syntax::ast::ClassAsciiKind::from_name(name.strip_prefix('^').unwrap_or(&name))
            .ok_or_else(|| malformed(format!("[:{name}:] is not a class")))?;
        self.out += &format!("[:{name}:]");
        self.rest = rest;
        Ok(true)
    }
}

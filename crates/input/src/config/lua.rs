//! The part of Lua that Snort's configuration is written in: assignments of strings, numbers and tables. Nothing is run.

use std::collections::BTreeMap;
use std::rc::Rc;

/// Tables and parentheses may nest this deep.
const DEEPEST: usize = 64;
/// Joining doubles a string, so a short file could otherwise fill the memory.
const LONGEST_STRING: usize = 1 << 20;
const BLOCK_OPENERS: &[&str] = &["if", "do", "function", "repeat"];

/// A fault in the file.
#[derive(Debug, thiserror::Error)]
#[error("this is not Lua: {cause}")]
pub(super) struct LuaError {
    pub line: u32,
    cause: &'static str,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Value {
    #[default]
    Nil,
    /// A string, a number or a boolean.
    Text(Rc<str>),
    Table(Rc<Table>),
    /// It takes running the program to tell.
    Computed,
}

/// A value, and where it was given.
#[derive(Clone, Debug, Default)]
pub(super) struct Field {
    pub file: Rc<str>,
    pub line: u32,
    pub value: Value,
}

/// The named fields of a table.
pub(super) type Table = BTreeMap<String, Field>;

/// The field at the end of a path.
pub(super) fn lookup<'a>(table: &'a Table, path: &[impl AsRef<str>]) -> Option<&'a Field> {
    let field = table.get(path.first()?.as_ref())?;
    match (&field.value, &path[1..]) {
        (_, []) | (Value::Computed, _) => Some(field),
        (Value::Table(inner), rest) => lookup(inner, rest),
        _ => None,
    }
}

/// Sets the field at the end of a path, making the tables on the way.
pub(super) fn assign(table: &mut Table, path: &[impl AsRef<str>], field: Field) {
    let Some((first, rest)) = path.split_first() else { return };
    let slot = table.entry(first.as_ref().into()).or_default();
    if rest.is_empty() {
        *slot = field;
        return;
    }
    if !matches!(slot.value, Value::Table(_)) {
        *slot = Field { value: Value::Table(Rc::default()), ..field.clone() };
    }
    if let Value::Table(inner) = &mut slot.value {
        assign(Rc::make_mut(inner), rest, field);
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Token<'a> {
    /// A name, a keyword or a number.
    Word(&'a str),
    Text(String),
    Sign(&'a str),
}

/// The inside of `[[…]]` or `[==[…]==]` at the start of a text, and the length of the whole; no inside if it never ends.
fn long_bracket(text: &str) -> Option<(Option<&str>, usize)> {
    let level = text.strip_prefix('[')?.bytes().take_while(|&byte| byte == b'=').count();
    let rest = text[1 + level..].strip_prefix('[')?;
    let inside = rest.find(&format!("]{}]", "=".repeat(level))).map(|end| &rest[..end]);
    Some((inside, inside.map_or(0, str::len) + 2 * (level + 2)))
}

/// The string that starts with a quote, and its length as written. An escaped line end or tab is a space.
fn quoted(text: &str) -> Option<(String, usize)> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    let mut inside = String::new();
    loop {
        match characters.next()? {
            (index, character) if character == quote => return Some((inside, index + 1)),
            (_, '\n') => return None,
            (_, '\\') => {
                inside.push(Some(characters.next()?.1).filter(|next| !"nrtz\n".contains(*next)).unwrap_or(' '))
            }
            (_, character) => inside.push(character),
        }
    }
}

fn tokens(mut text: &str) -> Result<Vec<(u32, Token<'_>)>, LuaError> {
    let mut tokens = Vec::new();
    let mut line = 1;
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    while let Some(first) = text.chars().next() {
        let unclosed = LuaError { line, cause: "a string or a comment is never closed" };
        let comment = text.strip_prefix("--");
        let (token, length) = match (long_bracket(comment.unwrap_or(text)), comment) {
            (Some((None, _)), _) => return Err(unclosed),
            (Some((_, length)), Some(_)) => (None, length + 2),
            (Some((Some(inside), length)), None) => (Some(Token::Text(inside.into())), length),
            (None, Some(_)) => (None, text.find('\n').unwrap_or(text.len())),
            _ if first.is_whitespace() => (None, first.len_utf8()),
            _ if first == '"' || first == '\'' => {
                let (inside, length) = quoted(text).ok_or(unclosed)?;
                (Some(Token::Text(inside)), length)
            }
            _ if is_word(first) => {
                let continues = |character| is_word(character) || first.is_ascii_digit() && character == '.';
                let length = text.find(|character| !continues(character)).unwrap_or(text.len());
                (Some(Token::Word(&text[..length])), length)
            }
            _ => {
                let double = ["..", "==", "~=", "<=", ">="].iter().any(|sign| text.starts_with(sign));
                let length = if double { 2 } else { first.len_utf8() };
                (Some(Token::Sign(&text[..length])), length)
            }
        };
        tokens.extend(token.map(|token| (line, token)));
        line += text[..length].matches('\n').count() as u32;
        text = &text[length..];
    }
    Ok(tokens)
}

/// A statement that the reader of the file must act on.
pub(super) enum Statement {
    /// `include` or `dofile`, with the file's name unless that is computed.
    Include { line: u32, path: Option<Rc<str>> },
    /// A condition, a loop or a function, which is not run; with the names that it may assign to.
    Block { line: u32, assigns: Vec<String> },
}

/// Reads one file, statement by statement.
pub(super) struct Chunk<'a> {
    file: Rc<str>,
    tokens: Vec<(u32, Token<'a>)>,
    next: usize,
}

impl<'a> Chunk<'a> {
    pub fn new(file: &str, text: &'a str) -> Result<Self, LuaError> {
        Ok(Self { file: file.into(), tokens: tokens(text)?, next: 0 })
    }

    fn peek(&self, ahead: usize) -> Option<&Token<'a>> {
        self.tokens.get(self.next + ahead).map(|(_, token)| token)
    }

    fn line(&self) -> u32 {
        self.tokens.get(self.next).or(self.tokens.last()).map_or(1, |(line, _)| *line)
    }

    fn error(&self, cause: &'static str) -> LuaError {
        LuaError { line: self.line(), cause }
    }

    /// Passes the next token if it is one of these signs or words.
    fn take(&mut self, wanted: &[&str]) -> bool {
        let found = matches!(self.peek(0), Some(Token::Sign(text) | Token::Word(text)) if wanted.contains(text));
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, sign: &str, cause: &'static str) -> Result<(), LuaError> {
        if self.take(&[sign]) { Ok(()) } else { Err(self.error(cause)) }
    }

    /// Carries out assignments, up to the next statement of another kind.
    pub fn run(&mut self, globals: &mut Table) -> Result<Option<Statement>, LuaError> {
        while let Some(token) = self.peek(0) {
            let line = self.line();
            if matches!(token, Token::Word(word) if BLOCK_OPENERS.contains(word) || ["for", "while"].contains(word)) {
                return Ok(Some(Statement::Block { line, assigns: self.skip_block()? }));
            }
            if self.take(&["include", "dofile"]) {
                let path = if let Value::Text(path) = self.term(globals, 0)? { Some(path) } else { None };
                return Ok(Some(Statement::Include { line, path }));
            }
            if self.take(&[";", "local"]) {
                continue;
            }
            let path = self.path(globals, 0)?;
            if self.take(&["="]) {
                let value = self.expression(globals, 0)?;
                assign(globals, &path, Field { file: self.file.clone(), line, value });
            } else if !self.skip_calls(globals, 0)? {
                return Err(LuaError { line, cause: "a name must be followed by = or by arguments" });
            }
        }
        Ok(None)
    }

    fn skip_block(&mut self) -> Result<Vec<String>, LuaError> {
        let unclosed = self.error("a block has no end");
        let mut assigns = Vec::new();
        let mut depth = 0;
        while let Some(token) = self.peek(0).cloned() {
            self.next += 1;
            match token {
                Token::Word(word) if BLOCK_OPENERS.contains(&word) => depth += 1,
                Token::Word("end" | "until") if depth <= 1 => return Ok(assigns),
                Token::Word("end" | "until") => depth -= 1,
                Token::Word(word) if matches!(self.peek(0), Some(Token::Sign("=" | "."))) => assigns.push(word.into()),
                _ => {}
            }
        }
        Err(unclosed)
    }

    /// `name`, `name.field` or `name["field"]`.
    fn path(&mut self, globals: &Table, depth: usize) -> Result<Vec<String>, LuaError> {
        let mut path = Vec::new();
        while path.len() < DEEPEST {
            if path.is_empty() || self.take(&[".", ":"]) {
                let Some(&Token::Word(name)) = self.peek(0) else { return Err(self.error("a name is missing")) };
                self.next += 1;
                path.push(name.into());
            } else if self.take(&["["]) {
                path.push(self.key(globals, depth)?);
            } else {
                break;
            }
        }
        Ok(path)
    }

    /// What stands between `[` and `]`.
    fn key(&mut self, globals: &Table, depth: usize) -> Result<String, LuaError> {
        let key = self.expression(globals, depth + 1)?;
        self.expect("]", "a ] is missing")?;
        Ok(if let Value::Text(key) = key { key.to_string() } else { String::new() })
    }

    /// Returns whether there was a call.
    fn skip_calls(&mut self, globals: &Table, depth: usize) -> Result<bool, LuaError> {
        let start = self.next;
        while matches!(self.peek(0), Some(Token::Sign("(" | "{") | Token::Text(_))) {
            self.term(globals, depth + 1)?;
            if self.take(&[".", ":"]) {
                self.path(globals, depth + 1)?;
            }
        }
        Ok(self.next > start)
    }

    fn expression(&mut self, globals: &Table, depth: usize) -> Result<Value, LuaError> {
        let mut value = self.term(globals, depth)?;
        loop {
            if self.take(&[".."]) {
                value = match (value, self.term(globals, depth)?) {
                    (Value::Text(left), Value::Text(right)) if left.len() + right.len() <= LONGEST_STRING => {
                        Value::Text(format!("{left}{right}").into())
                    }
                    _ => Value::Computed,
                };
            } else if self.take(&["or"]) {
                let otherwise = self.term(globals, depth)?;
                value = if matches!(value, Value::Nil) { otherwise } else { value };
            } else if self.take(&["+", "-", "*", "/", "%", "^", "==", "~=", "<", ">", "<=", ">=", "and"]) {
                self.term(globals, depth)?;
                value = Value::Computed;
            } else {
                return Ok(value);
            }
        }
    }

    fn term(&mut self, globals: &Table, depth: usize) -> Result<Value, LuaError> {
        if depth > DEEPEST {
            return Err(self.error("it nests too deeply"));
        }
        let token = self.peek(0).cloned().ok_or_else(|| self.error("a value is missing"))?;
        let value = match token {
            Token::Text(text) => Value::Text(text.into()),
            Token::Word("nil") => Value::Nil,
            Token::Word(word) if matches!(word, "true" | "false") || word.as_bytes()[0].is_ascii_digit() => {
                Value::Text(word.into())
            }
            Token::Word("function") => return self.skip_block().map(|_| Value::Computed),
            Token::Sign("{") => return self.table(globals, depth + 1),
            Token::Sign("(") => return self.parenthesised(globals, depth + 1),
            Token::Sign("-" | "#") | Token::Word("not") => {
                self.next += 1;
                return self.term(globals, depth + 1).map(|_| Value::Computed);
            }
            Token::Word(_) => {
                let path = self.path(globals, depth)?;
                let named = lookup(globals, &path).map(|field| field.value.clone()).unwrap_or_default();
                return Ok(if self.skip_calls(globals, depth)? { Value::Computed } else { named });
            }
            Token::Sign(_) => return Err(self.error("a value is missing")),
        };
        self.next += 1;
        Ok(value)
    }

    /// The last of the values in parentheses.
    fn parenthesised(&mut self, globals: &Table, depth: usize) -> Result<Value, LuaError> {
        self.next += 1;
        let mut value = Value::Nil;
        while !self.take(&[")"]) {
            value = self.expression(globals, depth)?;
            self.take(&[","]);
        }
        Ok(value)
    }

    fn table(&mut self, globals: &Table, depth: usize) -> Result<Value, LuaError> {
        self.next += 1;
        let mut table = Table::new();
        while !self.take(&["}"]) {
            let line = self.line();
            let name = match (self.peek(0), self.peek(1)) {
                (Some(&Token::Word(name)), Some(Token::Sign("="))) => {
                    self.next += 1;
                    Some(name.into())
                }
                _ => self.take(&["["]).then(|| self.key(globals, depth)).transpose()?,
            };
            if name.is_some() {
                self.expect("=", "a = is missing")?;
            }
            let value = self.expression(globals, depth)?;
            table.extend(name.map(|name| (name, Field { file: self.file.clone(), line, value })));
            if !self.take(&[",", ";"]) && self.peek(0) != Some(&Token::Sign("}")) {
                return Err(self.error("a , or a } is missing"));
            }
        }
        Ok(Value::Table(table.into()))
    }
}

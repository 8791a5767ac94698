//! `snort.lua` and `snort_defaults.lua`.

use super::lua::{self, Chunk, Field, LuaError, Statement, Table, Value};
use super::{Configuration, file_name};
use crate::Dialect;
use crate::diagnostic::Log;

/// The stock variables that are `$HOME_NET`.
pub(super) const SERVERS: &[&str] = &[
    "DNS_SERVERS",
    "FTP_SERVERS",
    "HTTP_SERVERS",
    "SIP_SERVERS",
    "SMTP_SERVERS",
    "SQL_SERVERS",
    "SSH_SERVERS",
    "TELNET_SERVERS",
];
pub(super) const STOCK: &[(&str, &str)] = acscope_engines::header::STOCK_VARIABLES;
/// What `snort.conf` has besides.
pub(super) const STOCK_OF_SNORT2: &[(&str, &str)] = &[
    ("AIM_SERVERS", "[64.12.24.0/23,64.12.28.0/23,64.12.161.0/24,205.188.3.0/24,205.188.5.0/24]"),
    ("GTP_PORTS", "[2123,2152,3386]"),
    ("SHELLCODE_PORTS", "!80"),
    ("SNMP_SERVERS", "$HOME_NET"),
];
pub(crate) const DEFAULTS_FILE: &str = "snort_defaults.lua";
/// The tables whose fields become settings.
const MODULES: &[&str] = &["search_engine", "detection", "ips", "file_id", "file_inspect"];
/// Files may include each other this deep, which also ends a file that includes itself.
const DEEPEST: usize = 8;
/// All files together may include this many.
const MOST_INCLUDES: usize = 256;

/// Reads Lua files, each a name and a text. One that another includes is read where it is included.
pub(crate) fn read(files: &[(&str, String)], configuration: &mut Configuration, log: &mut Log) {
    let mut reader = Reader { files, configuration, log, globals: Table::new(), includes: 0 };
    let is_included = |name: &str| {
        let names_it = |line: &str| line.split("--").next().is_some_and(|code| code.contains(file_name(name)));
        files.iter().any(|(other, text)| *other != name && text.lines().any(names_it))
    };
    let (included, main): (Vec<_>, Vec<_>) = files.iter().partition(|(name, _)| is_included(name));
    for (name, text) in if main.is_empty() { included } else { main } {
        reader.read_file(name, text, 0);
    }
    reader.take_variables();
    reader.take_settings();
}

fn is_variable(name: &str) -> bool {
    ["_NET", "_PORTS", "_SERVERS", "_PATH"].iter().any(|ending| name.ends_with(ending))
}

/// Lua lists are set apart by spaces, and those of rules by commas.
fn as_list(text: &str) -> String {
    let items: Vec<&str> = text.split([' ', '\t', '\n', ',']).filter(|item| !item.is_empty()).collect();
    let joined = items.join(",").replace("[,", "[").replace(",]", "]").replace("!,", "!");
    let bracketed = joined.starts_with('[') && joined.find(']') == Some(joined.len() - 1);
    if items.len() > 1 && !bracketed { format!("[{joined}]") } else { joined }
}

struct Reader<'a> {
    files: &'a [(&'a str, String)],
    configuration: &'a mut Configuration,
    log: &'a mut Log,
    globals: Table,
    includes: usize,
}

impl Reader<'_> {
    fn read_file(&mut self, name: &str, text: &str, depth: usize) {
        if let Err(error) = self.run(name, text, depth) {
            self.log.file = name.into();
            self.log.error(error.line, error.to_string());
        }
    }

    fn run(&mut self, name: &str, text: &str, depth: usize) -> Result<(), LuaError> {
        let mut chunk = Chunk::new(name, text)?;
        while let Some(statement) = chunk.run(&mut self.globals)? {
            self.log.file = name.into();
            match statement {
                Statement::Include { line, .. } if depth >= DEEPEST || self.includes >= MOST_INCLUDES => {
                    self.log.error(line, "the files include each other too often");
                    break;
                }
                Statement::Include { line, path: Some(path) } => self.include(line, &path, depth),
                Statement::Include { line, path: None } => {
                    self.log.warn(line, "the name of this file is computed, so it is not read");
                }
                Statement::Block { line, assigns } => {
                    if let Some(name) =
                        assigns.iter().find(|name| is_variable(name) || MODULES.contains(&name.as_str()))
                    {
                        self.log.warn(
                            line,
                            format!("conditions, loops and functions are not run, and this one sets {name}"),
                        );
                    }
                }
            }
        }
        Ok(())
    }

    fn include(&mut self, line: u32, path: &str, depth: usize) {
        self.includes += 1;
        self.configuration.include(self.log, line, path);
        match self.files.iter().find(|(name, _)| file_name(name) == file_name(path)) {
            Some((name, text)) => self.read_file(name, text, depth + 1),
            None if file_name(path) == DEFAULTS_FILE => self.set_stock_defaults(line),
            None => {}
        }
    }

    /// Does what the stock `snort_defaults.lua` does.
    fn set_stock_defaults(&mut self, line: u32) {
        let servers = SERVERS.iter().map(|&name| (name, "$HOME_NET"));
        for (name, stock) in STOCK.iter().copied().chain(servers) {
            let given = |name: &str| match self.globals.get(name).map(|field| &field.value) {
                Some(Value::Text(text)) => Some(text.to_string()),
                _ => None,
            };
            let items = stock.trim_matches(['[', ']']).split(',');
            let items = items.map(|item| item.strip_prefix('$').and_then(given).unwrap_or(item.into()));
            let text = given(name).filter(|_| name.ends_with("_NET")).unwrap_or(items.collect::<Vec<_>>().join(" "));
            let field =
                Field { file: self.log.file.as_str().into(), line, value: Value::Text(format!(" {text}").into()) };
            let kind = if name.ends_with("_PORTS") { "ports" } else { "nets" };
            lua::assign(&mut self.globals, &["default_variables", kind, name], field.clone());
            lua::assign(&mut self.globals, &[name], field);
        }
    }

    fn text_of(&mut self, name: &str, field: &Field) -> Option<String> {
        match &field.value {
            Value::Text(text) => return Some(text.to_string()),
            Value::Computed => {
                self.log.file = field.file.to_string();
                self.log.warn(field.line, format!("the value of {name} is computed, so it is not read"));
            }
            Value::Nil | Value::Table(_) => {}
        }
        None
    }

    /// Rules see what `ips.variables` holds. A file without it is taken to mean its globals.
    fn take_variables(&mut self) {
        let table = |path: &[&str]| match &lua::lookup(&self.globals, path)?.value {
            Value::Table(table) => Some(table.as_ref().clone()),
            _ => None,
        };
        // A table is shared in Lua, so a later change to `default_variables` shows through `ips.variables`.
        let given = lua::lookup(&self.globals, &["ips", "variables"]).map(|field| (&field.file, field.line));
        let declared: Table = ["nets", "ports", "paths"]
            .iter()
            .flat_map(|kind| {
                let own = table(&["ips", "variables", kind]).unwrap_or_default();
                let defaults = table(&["default_variables", kind]).unwrap_or_default().into_iter();
                let later =
                    defaults.filter(|(_, field)| given.is_some_and(|at| &field.file == at.0 && field.line > at.1));
                own.into_iter().chain(later)
            })
            .collect();
        let globals = self.globals.iter().filter(|(name, _)| is_variable(name));
        let globals: Table = globals.map(|(name, field)| (name.clone(), field.clone())).collect();
        for (name, field) in if declared.is_empty() { globals } else { declared } {
            if let Some(text) = self.text_of(&name, &field) {
                let value = if name.ends_with("_PATH") { text } else { as_list(&text) };
                self.configuration.variables.insert(name, value);
            }
        }
    }

    fn take_settings(&mut self) {
        for module in MODULES {
            let Some(Value::Table(table)) = self.globals.get(*module).map(|field| field.value.clone()) else {
                continue;
            };
            for (name, field) in table.iter() {
                let name = format!("{module}.{name}");
                let is_table = matches!(field.value, Value::Table(_));
                if let Some(value) = is_table.then(String::new).or_else(|| self.text_of(&name, field)) {
                    self.configuration.set(Dialect::Snort3, &field.file, field.line, name, value);
                }
            }
        }
    }
}

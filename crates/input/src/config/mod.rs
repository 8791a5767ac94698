//! A sensor's configuration files: `snort.lua`, `snort_defaults.lua` and `suricata.yaml`.
//!
//! They are given to [`crate::read`] beside the rules. Their variables join those of `snort.conf`, and their other
//! values become [`Setting`]s.

mod lua;
pub(crate) mod snort;
pub(crate) mod suricata;

use crate::Dialect;
use crate::diagnostic::Log;
use std::collections::BTreeMap;

/// A value in a configuration file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting {
    /// The file's name.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// Whose file it is.
    pub dialect: Dialect,
    /// Its path, such as `search_engine.split_any_any` or `detect.profile`.
    pub name: String,
    /// As written, without quotes.
    pub value: String,
}

/// A file that another asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Include {
    /// The name of the file that asks.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// With its variables replaced.
    pub path: String,
}

/// What all files say beside their rules.
#[derive(Debug, Default)]
pub(crate) struct Configuration {
    pub variables: BTreeMap<String, String>,
    pub settings: Vec<Setting>,
    pub includes: Vec<Include>,
}

impl Configuration {
    pub fn include(&mut self, log: &Log, line: u32, path: &str) {
        let replaced = path.trim_matches(['"', '\'']).split('/').map(|part| {
            let name = part.strip_prefix('$').map(|name| name.trim_matches(['(', ')', '{', '}']));
            name.and_then(|name| self.variables.get(name)).map_or(part, String::as_str)
        });
        self.includes.push(Include { file: log.file.clone(), line, path: replaced.collect::<Vec<_>>().join("/") });
    }

    fn set(&mut self, dialect: Dialect, file: &str, line: u32, name: String, value: String) {
        self.settings.push(Setting { file: file.into(), line, dialect, name, value });
    }
}

/// Whose configuration a file is, by its name.
pub fn dialect_of(name: &str) -> Option<Dialect> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "lua" => Some(Dialect::Snort3),
        "yaml" | "yml" => Some(Dialect::Suricata),
        _ => None,
    }
}

/// The variables of a sensor's stock configuration, without their `$`.
pub fn stock_variables(dialect: Dialect) -> BTreeMap<String, String> {
    let (servers, others) = match dialect {
        Dialect::Suricata => (suricata::SERVERS, suricata::STOCK.to_vec()),
        Dialect::Snort3 => (snort::SERVERS, snort::STOCK.to_vec()),
        Dialect::Snort2 => (snort::SERVERS, [snort::STOCK, snort::STOCK_OF_SNORT2].concat()),
    };
    let servers = servers.iter().map(|&name| (name, "$HOME_NET"));
    servers.chain(others).map(|(name, value)| (name.into(), value.into())).collect()
}

/// A path's last part.
pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

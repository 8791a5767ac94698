//! A sensor's options and variables, by the sensor's own names.

use crate::Method;
use crate::header::Variables;
use acscope_input::config::{self, Setting, stock_variables};
use acscope_input::{Dialect, File, ParsedInput};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// An option that bears on a sensor's automata.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SensorOption {
    /// Its path in the sensor's configuration. The last part alone names it too.
    pub path: &'static str,
    /// Its value in the stock configuration.
    pub default: &'static str,
    /// Its values, if they are few.
    pub choices: &'static [&'static str],
    /// What it does.
    pub about: &'static str,
}

impl SensorOption {
    /// The last part of its path.
    pub fn name(&self) -> &'static str {
        self.path.rsplit('.').next().unwrap_or(self.path)
    }
}

const fn option(
    path: &'static str,
    default: &'static str,
    choices: &'static [&'static str],
    about: &'static str,
) -> SensorOption {
    SensorOption { path, default, choices, about }
}

const SWITCH: &[&str] = &["true", "false"];
static SNORT_OPTIONS: &[SensorOption] = &[
    option("search_engine.search_method", "ac_bnfa", &["ac_bnfa", "ac_full"], "how an automaton is stored"),
    option("search_engine.split_any_any", "true", SWITCH, "keep any-port rules out of the other port groups"),
    option("search_engine.max_pattern_len", "0", &[], "cut fast patterns to this many bytes; 0 for no limit"),
    option("search_engine.bleedover_port_limit", "1024", &[], "a list of this many ports counts as any"),
    option(
        "search_engine.enable_single_rule_group",
        "false",
        SWITCH,
        "put all of a protocol's rules in one port group",
    ),
];
static SURICATA_OPTIONS: &[SensorOption] = &[
    option("mpm-algo", "ac", &["ac", "ac-ks"], "how an automaton is stored"),
    option("detect.sgh-mpm-context", "single", &["single", "full"], "one automaton for all rule groups, or one each"),
    option("detect.profile", "medium", &["low", "medium", "high", "custom"], "how many port groups are kept apart"),
    option("detect.custom-values.toclient-groups", "3", &[], "the custom profile's port groups to the client"),
    option("detect.custom-values.toserver-groups", "25", &[], "the custom profile's port groups to the server"),
    option(
        "detect.grouping.tcp-priority-ports",
        "53, 80, 139, 443, 445, 1433, 3306, 3389, 6666, 6667, 8080",
        &[],
        "TCP ports that get their own group first",
    ),
    option("detect.grouping.udp-priority-ports", "53, 135, 5060", &[], "UDP ports that get their own group first"),
];
/// The protocols that the stock `suricata.yaml` switches off.
const STOCK_DISABLED: &[&str] = &["dnp3", "enip", "modbus", "pgsql"];
/// Settings that give Snort rules of their own.
const RULE_SOURCES: &[&str] =
    &["ips.include", "ips.rules", "ips.states", "file_id.rules_file", "file_inspect.rules_file"];
/// Settings that bear on Snort's automata, and are not followed.
const NOT_MODELLED: &[&str] = &[
    "detection.service_extension",
    "detection.global_default_rule_state",
    "ips.default_rule_state",
    "search_engine.offload_search_method",
];

/// Why an option was not set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// The sensor has no such option, or it has no bearing here.
    #[error("{sensor} has no option “{name}” here; it has {}, and variables such as HTTP_PORTS", known.join(", "))]
    UnknownOption {
        /// The sensor's name.
        sensor: &'static str,
        /// As given.
        name: String,
        /// The names that it has.
        known: Vec<&'static str>,
    },
    /// The option cannot have this value.
    #[error("{name} must be {expected}, not “{value}”")]
    BadValue {
        /// The option.
        name: String,
        /// As given.
        value: String,
        /// What it may be.
        expected: String,
    },
    /// The sensor takes it, and what it then builds is not modelled.
    #[error("{name} is {value}, and Hyperscan's memory is not modelled")]
    Hyperscan {
        /// The option.
        name: String,
        /// As given.
        value: String,
    },
}

/// A sensor, and how it is set up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    dialect: Dialect,
    pub(crate) variables: Variables,
    /// Every option's value, by its path, in the one spelling that its choices have.
    values: BTreeMap<String, String>,
    pattern_cap: Option<usize>,
}

/// The options of the sensor for a dialect.
pub fn options_of(dialect: Dialect) -> &'static [SensorOption] {
    if dialect == Dialect::Suricata { SURICATA_OPTIONS } else { SNORT_OPTIONS }
}

/// The dialect of most of the files' rules; none if they have none. Snort 2's rules beside a `suricata.yaml` are Suricata's.
pub fn dialect_of(files: &[File]) -> Option<Dialect> {
    let rules =
        |dialect| files.iter().filter(|file| file.dialect == Some(dialect)).map(|file| file.rules).sum::<usize>();
    let usual =
        Dialect::ALL.iter().copied().filter(|&dialect| rules(dialect) > 0).max_by_key(|&dialect| rules(dialect))?;
    let configured = |file: &File| file.on && config::dialect_of(&file.name) == Some(Dialect::Suricata);
    let for_suricata = rules(Dialect::Suricata) > 0 || files.iter().any(configured);
    Some(if usual == Dialect::Snort2 && for_suricata { Dialect::Suricata } else { usual })
}

fn switch(value: &str) -> Option<bool> {
    match value.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" | "detection-only" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

impl Config {
    /// The stock configuration of the sensor for a dialect. Snort 2's rules are loaded as if converted for Snort 3.
    pub fn new(dialect: Dialect) -> Self {
        let mut config = Self {
            dialect,
            variables: Variables(stock_variables(dialect)),
            values: BTreeMap::new(),
            pattern_cap: None,
        };
        config.values.extend(config.options().iter().map(|option| (option.path.into(), option.default.into())));
        config
    }

    /// The stock configuration with what the input's own files say, and a remark on each setting that is not followed.
    pub fn from_input(dialect: Dialect, parsed: &ParsedInput) -> (Self, Vec<(&Setting, String)>) {
        let mut config = Self::new(dialect);
        config.variables.0.extend(parsed.keywords.rule_sets().variables.clone());
        let mut remarks: Vec<(&Setting, String)> = Vec::new();
        for setting in &parsed.settings {
            let name = setting.name.as_str();
            let remark = match () {
                () if (setting.dialect == Dialect::Suricata) != config.is_suricata() => {
                    let first = remarks.last().is_none_or(|(other, _)| other.file != setting.file);
                    first.then(|| format!("this file is {}'s, so its options are not used", setting.dialect.label()))
                }
                () if RULE_SOURCES.contains(&name) => {
                    Some(format!("{name} gives the sensor rules, which count here only if they are among the files"))
                }
                () if NOT_MODELLED.contains(&name) => Some(format!("{name} is not modelled")),
                // A file has many settings, and a short name there is another module's.
                () if !name.contains('.') && name != "mpm-algo" => None,
                () => match config.set(name, &setting.value) {
                    Ok(()) | Err(ConfigError::UnknownOption { .. }) => None,
                    Err(error) => Some(format!("{error}; the stock value is used")),
                },
            };
            remarks.extend(remark.map(|remark| (setting, remark)));
        }
        (config, remarks)
    }

    /// Whose rules it loads.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Whether it follows a TCP connection whose handshake it did not see.
    pub fn follows_midstream(&self) -> bool {
        self.is_on("stream.midstream").unwrap_or(!self.is_suricata())
    }

    pub(crate) fn is_suricata(&self) -> bool {
        self.dialect == Dialect::Suricata
    }

    /// The sensor's name.
    pub fn sensor(&self) -> &'static str {
        if self.is_suricata() { Dialect::Suricata.label() } else { Dialect::Snort3.label() }
    }

    /// The sensor's name and the version that is modelled.
    pub fn version(&self) -> &'static str {
        if self.is_suricata() { "Suricata 8.0" } else { "Snort 3.12" }
    }

    /// The sensor's options.
    pub fn options(&self) -> &'static [SensorOption] {
        options_of(self.dialect)
    }

    /// The value of an option, by its name or its path.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.get(self.option(name).map_or(name, |option| option.path)).map(String::as_str)
    }

    /// The variables that headers may name, without their `$`.
    pub fn variables(&self) -> &BTreeMap<String, String> {
        &self.variables.0
    }

    fn option(&self, name: &str) -> Option<&'static SensorOption> {
        // Suricata's older names for the priority ports.
        let name = name.replace("-whitelist", "-priority-ports");
        self.options().iter().find(|option| option.path == name || option.name() == name)
    }

    /// Sets an option, by its name or its path, or a variable, by its name in capitals.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), ConfigError> {
        let value = value.trim().trim_matches(['"', '\'']);
        let bad = |expected: String| ConfigError::BadValue { name: name.into(), value: value.into(), expected };
        let last = name.rsplit('.').next().unwrap_or(name);
        if last.contains('_') && !last.contains(|character: char| character.is_lowercase()) {
            self.variables.0.insert(last.trim_start_matches('$').into(), value.into());
            return Ok(());
        }
        let switched = || switch(value).map(|on| on.to_string()).ok_or_else(|| bad("true or false".into()));
        let parts: Vec<&str> = name.split('.').collect();
        if self.is_suricata()
            && matches!(
                parts[..],
                ["app-layer", "protocols", _, "enabled"] | ["detect", "mpm", .., "shared"] | ["stream", "midstream"]
            )
        {
            self.values.insert(name.into(), switched()?);
            return Ok(());
        }
        let option = self.option(name).ok_or_else(|| ConfigError::UnknownOption {
            sensor: self.sensor(),
            name: name.into(),
            known: self.options().iter().map(SensorOption::name).collect(),
        })?;
        let value = match (option.choices, value) {
            (SWITCH, _) => switched()?,
            (_, "hs" | "hyperscan") => return Err(ConfigError::Hyperscan { name: name.into(), value: value.into() }),
            ([_, ..], "auto") if self.is_suricata() => option.default.into(),
            ([], _) if option.path.ends_with("-ports") => {
                self.variables.port_segments(value).map_err(|_| bad("a list of ports".into()))?;
                value.into()
            }
            ([], _) => value.parse::<u32>().map_err(|_| bad("a whole number".into()))?.to_string(),
            (choices, _) if choices.contains(&value) => value.into(),
            (choices, _) => return Err(bad(format!("one of {}", choices.join(", ")))),
        };
        self.values.insert(option.path.into(), value);
        Ok(())
    }

    /// Sets each `NAME=VALUE` of a list with `;` between. An option of the other sensor is passed over, so that it can wait
    /// until that dialect is chosen again.
    pub fn set_all(&mut self, pairs: &str) -> Result<(), ConfigError> {
        let other = options_of(if self.is_suricata() { Dialect::Snort3 } else { Dialect::Suricata });
        let pairs = pairs
            .split(';')
            .filter(|pair| !pair.trim().is_empty())
            .map(|pair| pair.split_once('=').unwrap_or((pair, "")));
        let mut own = pairs.filter(|(name, _)| !other.iter().any(|option| option.name() == name.trim()));
        own.try_for_each(|(name, value)| self.set(name.trim(), value))
    }

    /// Cuts fast patterns as Snort's `max_pattern_len` does, whichever the sensor.
    pub fn cap_patterns(&mut self, length: usize) {
        self.pattern_cap = Some(length);
    }

    /// The length that fast patterns are cut to; [`usize::MAX`] if they are not.
    pub fn longest_pattern(&self) -> usize {
        let caps = [self.pattern_cap.unwrap_or(0), self.number("max_pattern_len")];
        caps.into_iter().filter(|&cap| cap > 0).min().unwrap_or(usize::MAX)
    }

    /// How its automata are stored.
    pub fn method(&self) -> Method {
        let name = self.get("search_method").or(self.get("mpm-algo"));
        Method::ALL.into_iter().find(|method| Some(method.name()) == name).unwrap_or(Method::AcBnfa)
    }

    pub(crate) fn is_on(&self, name: &str) -> Option<bool> {
        self.get(name).and_then(switch)
    }

    pub(crate) fn number(&self, name: &str) -> usize {
        self.get(name).and_then(|value| value.parse().ok()).unwrap_or(0)
    }

    pub(crate) fn ports(&self, name: &str) -> Vec<RangeInclusive<u16>> {
        self.get(name).and_then(|list| self.variables.port_segments(list).ok()).unwrap_or_default()
    }

    /// Whether Suricata detects an application protocol.
    pub(crate) fn detects(&self, protocol: &str) -> bool {
        let protocol = if protocol == "http1" { "http" } else { protocol };
        self.is_on(&format!("app-layer.protocols.{protocol}.enabled")).unwrap_or(!STOCK_DISABLED.contains(&protocol))
    }
}

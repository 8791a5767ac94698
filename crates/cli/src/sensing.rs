//! What `sensor`, `alerts`, `lint` and `diff` share: a sensor's configuration.

use crate::arguments::Common;
use acscope_input::{ParsedInput, Severity, config};
use acscope_sensor::Config;
use anyhow::{Result, anyhow, bail, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Configuration {
    /// The sensor's snort.lua, snort.conf or suricata.yaml, for its variables and options; may repeat
    #[arg(long, value_name = "FILE")]
    config: Vec<PathBuf>,
}

impl Configuration {
    /// Reads it together with the rules.
    pub fn read(&self, common: &Common) -> Result<ParsedInput> {
        for path in &self.config {
            let name = path.display().to_string();
            let known = config::dialect_of(&name).is_some() || name.ends_with(".conf");
            ensure!(known, "--config takes a .lua, .yaml or .conf file, not {name}");
            ensure!(!path.metadata().is_ok_and(|about| about.is_file() && about.len() == 0), "{name} is empty");
        }
        let parsed = common.read_rules(&self.config)?;
        let mut errors = parsed.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        if let Some(broken) = errors.find(|error| config::dialect_of(&error.file).is_some()) {
            bail!("the configuration {} cannot be read", broken.file);
        }
        Ok(parsed)
    }
}

pub fn with_options(mut config: Config, pairs: &[String]) -> Result<Config> {
    for pair in pairs {
        let (name, value) = pair.split_once('=').ok_or_else(|| anyhow!("an option is NAME=VALUE, not “{pair}”"))?;
        config.set(name.trim(), value)?;
    }
    Ok(config)
}

/// The sensor that checks these rules, with the `--set` values.
pub fn checking_config(parsed: &ParsedInput, common: &Common) -> Result<Config> {
    with_options(acscope_review::config(parsed, "")?, common.setting_pairs())
}

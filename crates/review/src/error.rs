//! Why there is no answer.

use acscope_sensor::{ConfigError, TooLarge};

/// Why rules cannot be run, linted or compared.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReviewError {
    /// The input is keywords, or nothing.
    #[error("the input gives no Snort or Suricata rules")]
    NoRules,
    /// The two sides of a change are in different dialects.
    #[error("the old rules are read as {0}'s and the new as {1}'s; choose one dialect")]
    TwoSensors(&'static str, &'static str),
    /// A sensor's option is amiss.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// The rules are past a limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// No rule has this gid and sid.
    #[error("there is no rule “{0}”; name one as 1:2001 or 2001")]
    NoSuchRule(String),
    /// The sensor does not run the rule, for this cause.
    #[error("{sensor} does not run rule {rule}: {cause}")]
    NotLoaded {
        /// The sensor's name.
        sensor: &'static str,
        /// Its gid and sid.
        rule: String,
        /// With its line.
        cause: String,
    },
    /// The capture has no IP packet with this number.
    #[error("the capture has no IP packet “{0}”")]
    NoSuchPacket(String),
    /// A code that is to be silenced does not exist.
    #[error("there is no lint code “{0}” to silence; write CODE, or CODE@GID:SID for one rule")]
    NoSuchCode(String),
}

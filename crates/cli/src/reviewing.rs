//! What `lint` and `diff` share: how findings are written, silenced and judged.

use crate::output::Unmet;
use acscope_review::lint::{self, CODES, Finding, Severity, Silence};
use anyhow::Result;
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Form {
    Text,
    Json,
    /// For a comment on a pull request
    Markdown,
    /// SARIF 2.1.0
    Sarif,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Threshold {
    Error,
    Warning,
    Note,
    Never,
}

#[derive(clap::Args)]
pub struct Reporting {
    /// How to write the result
    #[arg(long = "as", value_name = "FORM", default_value = "text", conflicts_with = "json")]
    form: Form,
    /// Silence a code, for all rules or for one; may repeat
    #[arg(long, value_name = "CODE[@GID:SID]")]
    ignore: Vec<String>,
}

pub fn codes_help() -> String {
    let lines = CODES.iter().map(|code| format!("  {:20} {:8} {}\n", code.name, code.severity.name(), code.about));
    format!("Codes:\n{}A rule silences one for itself with metadata:acscope_ignore CODE;", lines.collect::<String>())
}

impl Reporting {
    pub fn form(&self, json: bool) -> Form {
        if json { Form::Json } else { self.form }
    }

    pub fn silence(&self) -> Result<Silence> {
        Ok(Silence::parse(&self.ignore.join(","))?)
    }
}

impl Threshold {
    /// Fails if any finding is this severe.
    pub fn judge(self, findings: &[Finding]) -> Result<(), Unmet> {
        let least = match self {
            Self::Error => Severity::Error,
            Self::Warning => Severity::Warning,
            Self::Note => Severity::Note,
            Self::Never => return Ok(()),
        };
        if findings.iter().any(|one| one.code.severity >= least) { Err(Unmet(lint::summary(findings))) } else { Ok(()) }
    }
}

/// As compilers write theirs, so that editors can jump to the line.
pub fn line(finding: &Finding) -> String {
    let Finding { file, line, code, rule, .. } = finding;
    let rule = rule.as_ref().map(|rule| format!(" {rule}")).unwrap_or_default();
    format!("{file}:{line}: {}: {} [{}{rule}]", code.severity.name(), finding.message(), code.name)
        .replace(char::is_control, " ")
}

//! Findings as SARIF 2.1.0, which code hosts show on the lines of a pull request.

use crate::lint::{CODES, Finding};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

const IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// A relative path stays relative, since that is how a host finds it in the repository.
fn uri(file: &str) -> String {
    let path = file.replace('\\', "/");
    format!(
        "{}{}",
        if path.starts_with('/') { "file://" } else { "" },
        utf8_percent_encode(path.trim_start_matches("./"), IN_PATHS)
    )
}

/// In a message, brackets would start a link and braces a placeholder.
fn plain(text: &str) -> String {
    text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
}

/// A log of one run.
pub fn of(findings: &[Finding]) -> Value {
    let rules = CODES.iter().map(|code| {
        json!({
            "id": code.name,
            "shortDescription": {"text": code.about},
            "help": {"text": code.remedy},
            "defaultConfiguration": {"level": code.severity.name()},
        })
    });
    let results = findings.iter().map(|one| {
        let mut result = json!({
            "ruleId": one.code.name,
            "ruleIndex": CODES.iter().position(|&code| code == one.code),
            "level": one.code.severity.name(),
            "message": {"text": plain(&one.message())},
            "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri(&one.file)}, "region": {"startLine": one.line.max(1)}}}],
        });
        one.rule.iter().for_each(|rule| result["partialFingerprints"] = json!({"gidAndSid/v1": rule}));
        result
    });
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "acscope", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>()}},
            "results": results.collect::<Value>(),
        }],
    })
}

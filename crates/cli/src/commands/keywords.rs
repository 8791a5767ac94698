//! `acscope keywords`

use crate::arguments::{Common, require_keywords};
use crate::output;
use acscope_engines::print::counted;
use acscope_input::{Origin, ParsedInput, content_string};
use anyhow::Result;
use serde_json::{Value, json};
use std::io::Write;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Also tell everywhere each keyword stands, and each rule's fast pattern with the reason for it
    #[arg(long)]
    origins: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    arguments.common.settings()?;
    let parsed = arguments.common.read()?;
    if arguments.common.json {
        let keywords = parsed.keywords.iter().map(|(id, keyword)| {
            let hex: String = keyword.bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            let mut entry = json!({"hex": hex, "nocase": keyword.nocase});
            if arguments.origins {
                entry["origins"] =
                    parsed.origins[id.index()].iter().map(|origin| origin_json(&parsed, origin)).collect();
            }
            entry
        });
        let keywords: Value = keywords.collect();
        output::json(
            out,
            &json!({"keywords": keywords, "diagnostics": parsed.diagnostics, "counts": parsed.counts()}),
        )?;
    } else {
        // Each line is a content string with a comment, so the output is itself a keyword file.
        for (id, keyword) in parsed.keywords.iter() {
            let origins = &parsed.origins[id.index()];
            writeln!(out, "{:40}  # {id}: {}", content_string(keyword), counted(keyword.bytes.len(), "byte"))?;
            for origin in origins.iter().filter(|_| arguments.origins) {
                writeln!(out, "#   {}", parsed.describe(origin))?;
            }
        }
    }
    require_keywords(&parsed)
}

fn origin_json(parsed: &ParsedInput, origin: &Origin) -> Value {
    let mut entry = json!({"file": parsed.files[origin.file as usize].name, "line": origin.line});
    if let Some(rule) = origin.rule.map(|rule| &parsed.rules[rule as usize]) {
        let fast = rule
            .fast_pattern
            .as_ref()
            .map(|fast| json!({"content": content_string(&fast.keyword), "reason": fast.reason}));
        entry["sid"] = json!(rule.sid);
        entry["message"] = json!(rule.message);
        entry["fast_pattern"] = json!(fast);
    }
    entry
}

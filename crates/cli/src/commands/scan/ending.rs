//! What the scan of a capture ends with: the account of its packets, and what streams would add.

use acscope_engines::Engine;
use acscope_engines::print::{counted, grouped};
use acscope_input::text::{Capture, SeamScan};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// Empty for a text that is no capture.
#[derive(Default)]
pub struct Ending {
    members: Map<String, Value>,
    lines: Vec<String>,
}

impl Ending {
    /// With an engine, the matches that span packets are counted.
    pub fn of(capture: &Capture, engine: Option<&dyn Engine>) -> Self {
        let account = capture.account();
        let skipped: Map<_, _> = account.skipped.iter().map(|(why, count)| (why.to_string(), json!(count))).collect();
        let mut ending = Self::default();
        let mut add = |key: &str, value| ending.members.insert(key.into(), value);
        add("packets", json!({"read": account.read, "scanned": account.scanned, "skipped": skipped}));
        add("warnings", json!(capture.warnings));
        let files = capture.files.iter().map(|file| (&file.name, file.numbers.start, file.numbers.len()));
        if capture.files.len() > 1 {
            let each =
                files.clone().map(|(name, first, count)| json!({"name": name, "first": first, "packets": count}));
            add("files", each.collect());
            let each = files.map(|(name, first, count)| {
                format!("{}: {}, numbered from {}.", name.escape_debug(), counted(count, "packet"), grouped(first))
            });
            ending.lines.extend(each);
        }
        match engine {
            _ if !capture.has_seams() => {}
            Some(engine) => {
                let mut seams = SeamScan::new(capture, engine);
                while seams.extend(capture, engine) {}
                add("streams_would_add", json!(seams.added));
                let added = counted(seams.added, "match");
                ending
                    .lines
                    .push(format!("Each packet was scanned alone; --streams would add {added} across packets."));
            }
            None => {
                ending.lines.push("Each packet was scanned alone; --streams also finds matches across packets.".into())
            }
        }
        ending.lines.push(format!("{account}."));
        ending
    }

    pub fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        self.lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    /// For the end of an object, each after a comma. The sentences go to standard error.
    pub fn json_members(&self) -> String {
        self.lines.iter().for_each(|line| eprintln!("{line}"));
        self.members.iter().map(|(key, value)| format!(",\"{key}\":{value}")).collect()
    }
}

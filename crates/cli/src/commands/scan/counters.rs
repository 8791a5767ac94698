//! `acscope scan --counters`

use super::{Arguments, Ending};
use crate::output;
use crate::text::OpenText;
use acscope_engines::print::grouped;
use acscope_engines::{Counters, Settings};
use acscope_input::text::Text;
use anyhow::Result;
use serde_json::{Map, Value};
use std::io::Write;

pub fn run(arguments: &Arguments, settings: &Settings, text: OpenText, out: &mut dyn Write) -> Result<()> {
    let design = arguments.design.design;
    let engine = arguments.design.build(&arguments.common.read_for(&[design])?.keywords, settings)?;
    let mut counters = Counters::default();
    let ending = match text.encoded_for(engine.keywords())?.0.read()? {
        Text::Bytes(bytes) => {
            let bar = output::progress("Counting", Some(bytes.len() as u64));
            counters.scan(&*engine, &bytes, None, &mut |position| bar.set_position(position as u64));
            Ending::default()
        }
        Text::Capture(capture) => {
            // This lists every counter, though there be no payload.
            counters.scan(&*engine, &[], None, &mut |_| {});
            let bar = output::progress("Counting", Some(capture.packets.len() as u64));
            for packet in bar.wrap_iter(capture.packets.iter()) {
                counters.scan(&*engine, capture.payload(packet), packet.rule_header().as_ref(), &mut |_| {});
            }
            Ending::of(&capture, None)
        }
    };
    let counts = counters.named_for(design.target);
    if arguments.common.json {
        let members: Map<String, Value> =
            counts.map(|(name, count)| (name.to_lowercase().replace(' ', "_"), count.into())).collect();
        return Ok(writeln!(out, "{{\"counters\":{}{}}}", Value::from(members), ending.json_members())?);
    }
    let bytes = counters.get(Counters::BYTES).unwrap_or(0).max(1) as f64;
    let rows = counts.map(|(name, count)| vec![name.into(), grouped(count), format!("{:.3}", count as f64 / bytes)]);
    let heads = ["counter", "count", "a byte"].map(String::from).to_vec();
    output::table(out, "<>>", &[heads].into_iter().chain(rows).collect::<Vec<_>>())?;
    Ok(ending.print(out)?)
}

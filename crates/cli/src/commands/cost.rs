//! `acscope cost`

use crate::arguments::{Common, design_parser};
use crate::output;
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_engines::{DESIGNS, Design, Keywords, Ledger, Settings};
use anyhow::Result;
use serde_json::{Map, Value, json};
use std::io::Write;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The design to cost; may repeat [default: all]
    #[arg(long = "design", value_name = "ID", value_parser = design_parser())]
    designs: Vec<&'static Design>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let (settings, keywords) = (arguments.common.settings()?, arguments.common.read_usable()?.keywords);
    let designs = if arguments.designs.is_empty() { DESIGNS } else { &arguments.designs };
    let (mut ledgers, bar) = (Vec::new(), output::progress("Building", Some(designs.len() as u64)));
    for &design in bar.wrap_iter(designs.iter()) {
        match design.build(&keywords, &settings) {
            Ok(engine) => ledgers.push((design, engine.ledger())),
            Err(refusal) if designs.len() > 1 => bar.suspend(|| eprintln!("{} is left out: {refusal}", design.id)),
            Err(refusal) => return Err(refusal.into()),
        }
    }
    drop(bar);
    if arguments.common.json {
        let designs: Map<String, Value> =
            ledgers.iter().map(|(design, ledger)| (design.id.into(), ledger_json(design, ledger, &settings))).collect();
        return Ok(output::json(
            out,
            &json!({"keywords": keywords.len(), "characters": keywords.characters(), "designs": designs}),
        )?);
    }
    print(out, &keywords, &ledgers, &settings)
}

fn ledger_json(design: &Design, ledger: &Ledger, settings: &Settings) -> Value {
    json!({
        "paper_bits": ledger.paper_bits(),
        "total_bits": ledger.total_bits(),
        "cam_bits": ledger.cam_bits(),
        "machines": ledger.machines,
        "settings": design.effective(settings),
        "tables": ledger.tables,
        "notes": ledger.notes,
    })
}

fn print(out: &mut dyn Write, keywords: &Keywords, ledgers: &[(&Design, Ledger)], settings: &Settings) -> Result<()> {
    for (design, ledger) in ledgers {
        let chosen: String =
            design.settings.iter().map(|setting| format!("  {}={}", setting.name, settings.word(setting))).collect();
        writeln!(out, "{}{chosen}{}", design.name, if settings.broken() { "  (broken on purpose)" } else { "" })?;
        let rows = ledger.tables.iter().map(|table| {
            let name = format!("  {}{}", table.name, if table.paper { " *" } else { "" });
            vec![name, table.kind.name().into(), grouped(table.bits), table.arithmetic.clone()]
        });
        output::table(out, "<<><", &rows.collect::<Vec<_>>())?;
        ledger.notes.iter().try_for_each(|note| writeln!(out, "  {note}"))?;
        writeln!(out)?;
    }
    let heads = ["design", "paper bits *", "a character", "total bits", "", "of which CAM", "machines"]
        .map(String::from)
        .to_vec();
    let rows = ledgers.iter().map(|(design, ledger)| {
        let each = format!("{:.1}", ledger.paper_bits() as f64 / keywords.characters() as f64);
        let (total, cam) = (ledger.total_bits(), ledger.cam_bits());
        vec![
            design.id.into(),
            grouped(ledger.paper_bits()),
            each,
            grouped(total),
            bit_size(total),
            grouped(cam),
            grouped(ledger.machines),
        ]
    });
    output::table(out, "<>>>>>>", &[heads].into_iter().chain(rows).collect::<Vec<_>>())?;
    let (count, characters) = (counted(keywords.len(), "keyword"), counted(keywords.characters(), "character"));
    Ok(writeln!(out, "\n{count}, {characters}. * marks what the design's paper counts.")?)
}

//! `acscope cost`

use crate::arguments::{Common, Grouping, design_parser, in_alphabet};
use crate::comparing;
use crate::output;
use acscope_compare::{Choices, Question, parse_size};
use acscope_engines::device::Device;
use acscope_engines::print::{bit_size, counted, grouped};
use acscope_engines::registry::keyword_designs;
use acscope_engines::{Design, Keywords, Ledger, Settings};
use anyhow::{Result, ensure};
use serde_json::{Map, Value, json};
use std::io::Write;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The design to cost; may repeat [default: all that take keywords, after their memory and measured speed]
    #[arg(long = "design", value_name = "ID", value_parser = design_parser())]
    designs: Vec<&'static Design>,
    /// Exit with 1 if any design that is costed takes more total bits than this, such as 2097152 or 2Mibit
    #[arg(long, value_name = "SIZE", value_parser = |text: &str| parse_size(text).map_err(|size| format!("it must be {size}")))]
    max_bits: Option<u64>,
    #[command(flatten)]
    grouping: Grouping,
    /// Estimate what each design's circuit takes of this FPGA
    #[arg(long, value_name = "ID", value_parser = |id: &str| Device::named(id).ok_or("it must be ecp5, ice40, artix-7 or virtex-4"))]
    device: Option<&'static Device>,
}

/// A design without a ledger was too large to build, which is past any budget.
fn hold_to_budget(designs: &[&Design], ledgers: &[(&Design, Ledger)], most: u64) -> Result<()> {
    let excess =
        |design: &&Design| match ledgers.iter().find(|built| built.0 == *design).map(|built| built.1.total_bits()) {
            Some(total) => (total > most).then(|| format!("{} is over by {}", design.id, counted(total - most, "bit"))),
            None => Some(format!("{} is too large to build", design.id)),
        };
    let over: Vec<String> = designs.iter().filter_map(excess).collect();
    ensure!(
        over.is_empty(),
        output::Unmet(format!("past the budget of {}: {}", counted(most, "bit"), over.join("; ")))
    );
    Ok(())
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let all: Vec<_> = keyword_designs().collect();
    let designs = if arguments.designs.is_empty() { &all } else { &arguments.designs };
    let settings = arguments.common.settings()?;
    let mut parsed = arguments.common.read_for(designs)?;
    parsed.keywords = arguments.grouping.apply(&parsed.keywords, designs)?;
    // Only the open question is timed: a script's answer must be the same on every run.
    if arguments.designs.is_empty()
        && arguments.max_bits.is_none()
        && arguments.device.is_none()
        && !arguments.common.json
    {
        let mut choices = Choices::default();
        choices.settings = settings.clone();
        let frontier = comparing::answer(&mut comparing::timing_study(None), &parsed, Question::Frontier, &choices)?;
        comparing::print(out, &frontier)?;
        writeln!(out).and_then(|()| out.flush())?;
    }
    let keywords = { parsed }.keywords;
    let (mut ledgers, mut circuits) = (Vec::new(), Vec::new());
    let bar = output::progress("Building", Some(designs.len() as u64));
    for &design in bar.wrap_iter(designs.iter()) {
        let keywords = in_alphabet(design, &keywords, &settings)?;
        let built = match arguments.device {
            Some(_) => design.profile(&keywords, &settings).map(|profile| (profile.ledger, profile.footprint)),
            None => design.build(&keywords, &settings).map(|engine| (engine.ledger(), None)),
        };
        match built {
            Ok((ledger, footprint)) => {
                ledgers.push((design, ledger));
                circuits.extend(
                    arguments
                        .device
                        .zip(footprint)
                        .map(|(device, one)| (design, device, device.usage(&one), one.bytes_a_clock)),
                );
            }
            Err(refusal) if designs.len() > 1 || arguments.max_bits.is_some() => {
                bar.suspend(|| eprintln!("{} is left out: {refusal}", design.id))
            }
            Err(refusal) => return Err(refusal.into()),
        }
    }
    drop(bar);
    let printed = if arguments.common.json {
        let mut designs: Map<String, Value> =
            ledgers.iter().map(|(design, ledger)| (design.id.into(), ledger_json(design, ledger, &settings))).collect();
        for (design, device, usage, pace) in &circuits {
            designs[design.id]["device"] =
                json!({"id": device.id, "blocks": usage.blocks, "luts": usage.luts, "bytes_a_clock": pace});
        }
        output::json(out, &json!({"keywords": keywords.len(), "characters": keywords.characters(), "designs": designs}))
            .map_err(Into::into)
    } else {
        let estimates = circuits.iter().map(|(design, device, usage, _)| {
            let [blocks, all_blocks, luts, all_luts] =
                [usage.blocks, device.blocks, usage.luts, device.luts].map(grouped);
            format!(
                "On the {}, {} takes an estimated {blocks} of {all_blocks} blocks and {luts} of {all_luts} LUTs.\n",
                device.name, design.id
            )
        });
        print(out, &keywords, &ledgers, &settings).and_then(|()| Ok(write!(out, "{}", estimates.collect::<String>())?))
    };
    // The budget comes first, so that a closed pipe cannot hide it.
    arguments.max_bits.map_or(Ok(()), |most| hold_to_budget(designs, &ledgers, most)).and(printed)
}

fn ledger_json(design: &Design, ledger: &Ledger, settings: &Settings) -> Value {
    json!({
        "paper_bits": ledger.paper_bits(),
        "total_bits": ledger.total_bits(),
        "cam_bits": ledger.cam_bits(),
        "machines": ledger.machines,
        "blocks": ledger.block_use.map(|packed| packed.blocks),
        "block_fill": ledger.block_use.map(|packed| packed.fullness),
        "settings": design.effective(settings),
        "tables": ledger.tables,
        "notes": ledger.notes,
        "flow_state": ledger.flow_state.as_ref().map(|state| {
            json!({"bits": state.bits, "arithmetic": state.arithmetic, "million_flows_bytes": state.bytes_for_a_million()})
        }),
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
        ledger.flow_state.iter().try_for_each(|state| writeln!(out, "  {}", state.describe()))?;
        ledger.notes.iter().try_for_each(|note| writeln!(out, "  {note}"))?;
        writeln!(out)?;
    }
    let heads = ["design", "paper bits *", "a character", "total bits", "", "of which CAM", "machines"]
        .map(String::from)
        .to_vec();
    let rows = ledgers.iter().map(|(design, ledger)| {
        let characters = keywords.expressions().filter(|_| design.reads_patterns()).unwrap_or(keywords).characters();
        let each = format!("{:.1}", ledger.paper_bits() as f64 / characters.max(1) as f64);
        let total = ledger.total_bits();
        let cam = ledger.cam_bits();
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
    let count = counted(keywords.len(), "keyword");
    let characters = counted(keywords.characters(), "character");
    Ok(writeln!(out, "\n{count}, {characters}. * marks what the design's paper counts.")?)
}

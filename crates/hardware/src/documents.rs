//! The files that are for people: the read-me, the memory map and the list of keywords.

use crate::circuit::Circuit;
use crate::image::Image;
use acscope_engines::p_ac::ledger::EMPTY_SLOTS;
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Engine, Keywords};

pub(crate) fn memory_map(images: &[Image]) -> String {
    let mut text = String::from("file,rows,width,bits,empty slots,ledger line,address,fields from the highest bit\n");
    for image in images {
        let fields = image.fields.iter().filter(|field| field.bits > 0);
        let fields = fields.map(|field| format!("{} ({})", field.name, field.bits)).collect::<Vec<_>>().join("; ");
        let Image { name, rows, line, address: (address, _), .. } = image;
        let width = image.width();
        let bits = image.bits();
        let empty = image.rows_of(EMPTY_SLOTS).count();
        text += &format!("{name}.mem,{rows},{width},{bits},{empty},{line},\"{address}\",{fields}\n");
    }
    text
}

/// The only file with anything of the keywords' text in it. Each stays on its line, in quotes.
pub(crate) fn keyword_list(keywords: &Keywords) -> String {
    let lines = keywords.iter().map(|(id, keyword)| {
        format!("{id} {} \"{}\"\n", if keyword.nocase { "nocase" } else { "exact" }, keyword.bytes.escape_ascii())
    });
    lines.collect()
}

pub(crate) fn readme(title: &str, circuit: &Circuit, engine: &dyn Engine, sources: &[&str]) -> String {
    let ledger = engine.ledger();
    let lines = ledger.tables.iter().map(|table| {
        let images: Vec<&Image> = circuit.images.iter().filter(|image| image.serves(&table.name)).collect();
        let files = match images[..] {
            [first, _, _, .., last] => format!("{}, `{}` to `{}`", images.len(), first.name, last.name),
            _ => images.iter().map(|image| format!("`{}`", image.name)).collect::<Vec<_>>().join(", "),
        };
        format!("| {} | {} | {} | {files} |\n", table.name, table.kind.name(), grouped(table.bits))
    });
    let blanks = [
        ("{title}", format!("{title} for {}", counted(engine.keywords().len(), "keyword"))),
        ("{about}", circuit.about.into()),
        ("{sources}", sources.join(" ")),
        ("{lanes}", counted(circuit.lanes, "lane")),
        ("{latency}", circuit.latency().to_string()),
        ("{lines}", lines.collect::<String>() + &format!("| Total | | {} | |", grouped(ledger.total_bits()))),
    ];
    blanks
        .iter()
        .fold(include_str!("../vhdl/README.md").into(), |text: String, (blank, value)| text.replace(blank, value))
}

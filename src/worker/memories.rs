//! A hardware design's memories: their rows for the drawer, and their export.

use super::lists::page;
use super::protocol::{Download, Failure, Line, ListQuery, Listing, Outcome, PAGE_LINES, Tone};
use super::session::Session;
use super::stage::Stage;
use super::text::Scanned;
use acscope_engines::alphabet::Alphabet;
use acscope_engines::print::{byte_size, counted, grouped};
use acscope_engines::{KeywordId, Keywords};
use acscope_figures::shape::Subject;
use acscope_figures::words::spell;
use acscope_hardware::{Export, Image, MOST_TEXT_BYTES, Packet, Unit, images, zip};
use std::net::Ipv6Addr;

/// Digits of a word that are shown.
const WORD_DIGITS: usize = 32;

/// A value in words, and what it points at elsewhere in the page.
fn cell(value: u128, bits: u64, unit: Unit, keywords: &Keywords) -> (String, Option<Subject<'static>>) {
    let keyword =
        |id: KeywordId| (format!("{value} {}", spell(&keywords.get(id).bytes, 24)), Some(Subject::Keyword(id)));
    match unit {
        Unit::Byte => {
            (format!("{value:02X} {}", if (33..127).contains(&value) { char::from(value as u8) } else { ' ' }), None)
        }
        Unit::Keyword => keyword(KeywordId(value as u32)),
        Unit::Link if value > 0 => keyword(KeywordId(value as u32 - 1)),
        Unit::Flags => (format!("{value:00$b}", bits as usize), None),
        Unit::Address => (Ipv6Addr::from_bits(value).to_canonical().to_string(), None),
        _ => (value.to_string(), None),
    }
}

fn row(image: &Image, address: usize, keywords: &Keywords) -> Line {
    // An empty slot's zeros name no byte and no keyword.
    let is_empty = image.line_of(address) != image.line;
    let fields = image.fields.iter().enumerate().filter(|(_, field)| field.bits > 0).map(|(index, field)| {
        cell(image.value(address, index), field.bits, if is_empty { Unit::Number } else { field.unit }, keywords)
    });
    let first = cell(address as u128, 0, image.address.1, keywords);
    let (mut cells, subjects): (Vec<_>, Vec<_>) = std::iter::once(first).chain(fields).unzip();
    let word = image.word(address);
    let tone = if word.bytes().all(|digit| digit == b'0') { Tone::Dropped } else { Tone::Plain };
    cells.push(if word.len() > WORD_DIGITS { format!("{}…", &word[..WORD_DIGITS]) } else { word });
    let subjects: Vec<String> = subjects.into_iter().flatten().map(Subject::token).collect();
    Line { cells, subjects: subjects.join(" "), tone, ..Line::default() }
}

/// A page of the rows that a ledger line counts in one memory. Only that memory's table is filled.
pub fn rows(stage: &Stage, line: &str, index: usize, query: &ListQuery) -> Option<Listing> {
    let engine = stage.player.timeline().engine();
    let mut all = images(&**engine).unwrap_or_default();
    all.retain(|image| image.serves(line));
    let image = all.get(index).or(all.first())?;
    let total = image.rows_of(line).count() as u64;
    // A sparse table opens where it first holds something.
    let holds = |row| (0..image.fields.len()).any(|field| image.value(row, field) != 0);
    let (listing, numbers) = page(&[], total, image.rows_of(line).position(holds).map(|row| row as u64), query);
    let addresses = image.rows_of(line).skip(numbers.start as usize).take(PAGE_LINES as usize);
    let fields = image.fields.iter().filter(|field| field.bits > 0);
    let fields = fields.map(|field| format!("{} · {}", field.name, counted(field.bits, "bit")));
    let of = if total < image.rows as u64 { format!(" of {}", grouped(image.rows)) } else { String::new() };
    Some(Listing {
        columns: [image.address.0.into()].into_iter().chain(fields).chain(["word".into()]).collect(),
        lines: addresses.map(|address| row(image, address, engine.keywords())).collect(),
        siblings: all.iter().map(|image| image.name.clone()).collect(),
        note: format!(
            "{}{of} × {} = {}",
            counted(total, "row"),
            counted(image.width(), "bit"),
            counted(total * image.width(), "bit")
        ),
        ..listing
    })
}

/// As much of the start of `packets` as a test bench plays, and a remark if that is not all.
fn playable(mut packets: Vec<Packet>) -> (Vec<Packet>, Option<String>) {
    let whole: usize = packets.iter().map(|packet| packet.payload.len()).sum();
    let mut room = MOST_TEXT_BYTES;
    packets.retain_mut(|packet| {
        let has_room = room > 0;
        packet.payload = &packet.payload[..packet.payload.len().min(room)];
        room -= packet.payload.len();
        has_room
    });
    let [most, all] = [MOST_TEXT_BYTES, whole].map(|bytes| byte_size(bytes as u64));
    (packets, (whole > MOST_TEXT_BYTES).then(|| format!("The test bench plays the first {most} of your {all}.")))
}

/// A zip with the shown design's circuit, and a test bench for the text or the packets.
pub fn archive(session: &Session) -> Result<Outcome, Failure> {
    let stage = session.stages.first().ok_or(Failure::NoStage)?;
    let (packets, caveat) = playable(match session.text.as_ref()? {
        Scanned::Bytes(bytes) => vec![Packet::text(bytes)],
        Scanned::Capture(capture) => Vec::from_iter(capture.packets.iter().map(|packet| Packet {
            number: packet.number,
            header: packet.rule_header(),
            payload: capture.payload(packet),
        })),
    });
    let engine = stage.player.timeline().engine();
    if matches!(engine.keywords().alphabet(), Alphabet::Unicode(_)) {
        return Err(Failure::CircuitOfCharacters);
    }
    let files = Export::new(stage.design.registered(), &session.query.settings, &**engine)?.vhdl(&packets)?;
    let folder = format!("{}-vhdl", stage.design.id);
    let content = zip(&folder, &files).map_err(|error| Failure::Export(error.to_string()))?;
    Ok(Outcome::Files { files: vec![Download { name: format!("{folder}.zip"), content }], caveat })
}

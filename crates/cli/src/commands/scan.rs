//! `acscope scan`

pub mod regex;

use crate::arguments::{Common, OneDesign, OpenText, TextOptions};
use crate::output;
use acscope_engines::classic::count::Counter;
use acscope_engines::header::PacketHeader;
use acscope_engines::leftmost::{MATCHES, Preference};
use acscope_engines::print::{counted, grouped};
use acscope_engines::stream::Stream;
use acscope_engines::{Counting, Engine, Keywords, Match};
use acscope_figures::words::spell;
use acscope_input::text::{Text, TextFormat};
use acscope_input::{Origin, ParsedInput};
use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;
use std::io::{self, Read, Write};
use std::path::PathBuf;

/// Bytes read at a time, and so between looks at the output and the progress bar.
const PIECE: usize = 1 << 16;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// The text or capture to scan; - is standard input
    #[arg(long, value_name = "FILE")]
    text: PathBuf,
    #[command(flatten)]
    text_options: TextOptions,
    #[command(flatten)]
    design: OneDesign,
    /// All matches, or only those that a search-and-replace would take [default: all]
    #[arg(long, value_parser = PossibleValuesParser::new(["all", "leftmost-first", "leftmost-longest"]))]
    matches: Option<String>,
    /// Print how often each keyword matches. With the classic design and all matches, the time that this takes does
    /// not grow with their number
    #[arg(long)]
    count: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let settings = arguments.common.settings()?;
    let preference = Preference::named(arguments.matches.as_deref().unwrap_or(settings.word(&MATCHES)));
    let text = arguments.text_options.open(&arguments.text, &arguments.common)?;
    if arguments.design.design.reads_patterns() {
        ensure!(preference.is_none(), "the regex design finds only where matches end, so it has no leftmost filter");
        return regex::run(arguments, &settings, text, out);
    }
    let parsed = arguments.common.read_usable()?;
    if arguments.count {
        let sums_visits = arguments.design.design.counting == Counting::FailureTree;
        let counts = match sums_visits && preference.is_none() && !settings.broken() {
            true => count_by_failure_tree(&parsed.keywords, text)?,
            false => count_one_by_one(arguments.design.build(&parsed.keywords, &settings)?.as_ref(), preference, text)?,
        };
        return Ok(print_counts(out, &parsed, &parsed.keywords, &counts, arguments.common.json)?);
    }
    let engine = arguments.design.build(&parsed.keywords, &settings)?;
    let mut printer = Printer { out, parsed: &parsed, json: arguments.common.json, count: 0 };
    each_match(engine.as_ref(), preference, text, &mut |hit, packet| printer.print(hit, packet))?;
    Ok(printer.finish()?)
}

/// One text: a whole file, or a packet's payload.
struct Part<'a> {
    reader: &'a mut dyn Read,
    packet: Option<(usize, PacketHeader)>,
}

/// Gives each text in turn, with a progress bar over all. Plain text is streamed, and so has no limit.
fn each_part(mut text: OpenText, scan: &mut dyn FnMut(Part) -> io::Result<()>) -> Result<()> {
    if text.format == TextFormat::Plain {
        let bar = output::progress("Scanning", text.length);
        return Ok(scan(Part { reader: &mut bar.wrap_read(&mut text.reader), packet: None })?);
    }
    match text.read()? {
        Text::Bytes(bytes) => {
            let bar = output::progress("Scanning", Some(bytes.len() as u64));
            scan(Part { reader: &mut bar.wrap_read(&bytes[..]), packet: None })?;
        }
        Text::Capture(capture) => {
            let bar = output::progress("Scanning", Some(capture.packets.len() as u64));
            for packet in bar.wrap_iter(capture.packets.iter()) {
                scan(Part { reader: &mut capture.payload(packet), packet: Some((packet.number, packet.header)) })?;
            }
        }
    }
    Ok(())
}

type Report<'a> = &'a mut dyn FnMut(Match, Option<usize>) -> io::Result<()>;

fn each_match(engine: &dyn Engine, preference: Option<Preference>, text: OpenText, report: Report) -> Result<()> {
    let mut piece = vec![0; PIECE];
    each_part(text, &mut |part| {
        let (number, header) = part.packet.unzip();
        let mut stream = Stream::new(engine, header, preference);
        let mut outcome = Ok(());
        let mut tell = |outcome: &mut io::Result<()>, hit| {
            if outcome.is_ok() {
                *outcome = report(hit, number);
            }
        };
        while let (Ok(()), length @ 1..) = (&outcome, part.reader.read(&mut piece)?) {
            stream.feed(&piece[..length], &mut |hit| tell(&mut outcome, hit));
        }
        stream.finish(&mut |hit| tell(&mut outcome, hit));
        outcome
    })
}

fn count_by_failure_tree(keywords: &Keywords, text: OpenText) -> Result<Vec<u64>> {
    let mut counter = Counter::new(keywords);
    let mut piece = vec![0; PIECE];
    each_part(text, &mut |part| {
        counter.restart();
        while let length @ 1.. = part.reader.read(&mut piece)? {
            counter.feed(&piece[..length]);
        }
        Ok(())
    })?;
    Ok(counter.finish())
}

fn count_one_by_one(engine: &dyn Engine, preference: Option<Preference>, text: OpenText) -> Result<Vec<u64>> {
    let mut counts = vec![0; engine.keywords().len()];
    each_match(engine, preference, text, &mut |hit, _| {
        counts[hit.keyword.index()] += 1;
        Ok(())
    })?;
    Ok(counts)
}

fn print_counts(
    out: &mut dyn Write,
    parsed: &ParsedInput,
    set: &Keywords,
    counts: &[u64],
    json: bool,
) -> io::Result<()> {
    let total: u64 = counts.iter().sum();
    if json {
        return writeln!(out, "{}", serde_json::json!({"count": total, "counts": counts}));
    }
    if total > 0 {
        writeln!(out, "{:>13} {:>7}", "matches", if set.syntax().is_some() { "pattern" } else { "keyword" })?;
    }
    for ((id, keyword), &count) in set.iter().zip(counts).filter(|(_, count)| **count > 0) {
        writeln!(out, "{:>13} {:>7}  {}", grouped(count), id.0, spell(&keyword.bytes, 60))?;
    }
    print_total(out, parsed.caveat(set), total)
}

fn print_total(out: &mut dyn Write, caveat: &str, total: u64) -> io::Result<()> {
    writeln!(out, "{}", format!("{}. {caveat}", counted(total, "match")).trim_end())
}

/// The first few rules that a keyword or a pattern stands in, for the end of a line.
fn sids(parsed: &ParsedInput, origins: &[Origin]) -> String {
    let sid = |origin: &Origin| Some(parsed.rules[origin.rule? as usize].sid?.to_string());
    let sids: Vec<String> = origins.iter().filter_map(sid).take(4).collect();
    match sids.len() {
        0 => String::new(),
        count => format!("  sid {}{}", sids[..count.min(3)].join(", "), if count > 3 { ", …" } else { "" }),
    }
}

/// Prints matches as they come.
struct Printer<'a> {
    out: &'a mut dyn Write,
    parsed: &'a ParsedInput,
    json: bool,
    count: u64,
}

impl Printer<'_> {
    fn print(&mut self, Match { keyword, start, end }: Match, packet: Option<usize>) -> io::Result<()> {
        self.count += 1;
        if self.json {
            write!(self.out, "{}[{keyword},{start},{end}", if self.count == 1 { "{\"matches\":[" } else { "," })?;
            return packet.map_or(Ok(()), |packet| write!(self.out, ",{packet}")).and(self.out.write_all(b"]"));
        }
        let column = |text: Option<String>| text.map(|text| format!("{text:>7} ")).unwrap_or_default();
        if self.count == 1 {
            writeln!(
                self.out,
                "{}{:>9} {:>9} {:>7}",
                column(packet.map(|_| "packet".into())),
                "start",
                "end",
                "keyword"
            )?;
        }
        let rules = sids(self.parsed, &self.parsed.origins[keyword.index()]);
        let packet = column(packet.map(|number| number.to_string()));
        let word = spell(&self.parsed.keywords.get(keyword).bytes, 60);
        writeln!(self.out, "{packet}{start:>9} {end:>9} {:>7}  {word}{rules}", keyword.0)
    }

    fn finish(self) -> io::Result<()> {
        if self.json {
            return writeln!(self.out, "{}]}}", if self.count == 0 { "{\"matches\":[" } else { "" });
        }
        print_total(self.out, self.parsed.caveat(&self.parsed.keywords), self.count)
    }
}

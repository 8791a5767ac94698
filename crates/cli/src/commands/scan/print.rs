//! Matches and counts, as text or JSON.

use super::Ending;
use acscope_engines::print::{counted, grouped};
use acscope_engines::{Keywords, Match};
use acscope_figures::words::spell;
use acscope_input::{Origin, ParsedInput};
use std::io::{self, Write};

pub fn print_counts(
    out: &mut dyn Write,
    (parsed, set): (&ParsedInput, &Keywords),
    counts: &[u64],
    ending: &Ending,
    json: bool,
) -> io::Result<()> {
    let total: u64 = counts.iter().sum();
    if json {
        return writeln!(
            out,
            "{{\"count\":{total},\"counts\":{}{}}}",
            serde_json::json!(counts),
            ending.json_members()
        );
    }
    if total > 0 {
        writeln!(out, "{:>13} {:>7}", "matches", if set.syntax().is_some() { "pattern" } else { "keyword" })?;
    }
    for ((id, keyword), &count) in set.iter().zip(counts).filter(|(_, count)| **count > 0) {
        writeln!(out, "{:>13} {:>7}  {}", grouped(count), id.0, spell(&keyword.bytes, 60))?;
    }
    print_total(out, parsed.caveat(set), total, ending)
}

pub fn print_total(out: &mut dyn Write, caveat: &str, total: u64, ending: &Ending) -> io::Result<()> {
    writeln!(out, "{}", format!("{}. {caveat}", counted(total, "match")).trim_end())?;
    ending.print(out)
}

/// The first few rules that a keyword or a pattern stands in, for the end of a line.
pub fn sids(parsed: &ParsedInput, origins: &[Origin]) -> String {
    let sid = |origin: &Origin| Some(parsed.rules[origin.rule? as usize].sid?.to_string());
    let sids: Vec<String> = origins.iter().filter_map(sid).take(4).collect();
    match sids.len() {
        0 => String::new(),
        count => format!("  sid {}{}", sids[..count.min(3)].join(", "), if count > 3 { ", …" } else { "" }),
    }
}

/// Prints matches as they come.
pub struct Printer<'a> {
    pub out: &'a mut dyn Write,
    pub parsed: &'a ParsedInput,
    pub json: bool,
    pub count: u64,
}

impl Printer<'_> {
    pub fn print(&mut self, Match { keyword, start, end }: Match, packet: Option<usize>) -> io::Result<()> {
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

    pub fn finish(self, ending: &Ending) -> io::Result<()> {
        if self.json {
            return writeln!(
                self.out,
                "{}]{}}}",
                if self.count == 0 { "{\"matches\":[" } else { "" },
                ending.json_members()
            );
        }
        print_total(self.out, self.parsed.caveat(&self.parsed.keywords), self.count, ending)
    }
}

//! `acscope scan --design regex`

use super::matches::{PIECE, Report, placed};
use super::print::{print_counts, print_total, sids};
use super::{Arguments, Ending};
use crate::output;
use crate::text::OpenText;
use acscope_engines::regex::{Fate, Regex};
use acscope_engines::{Engine, KeywordId, Match, Settings};
use acscope_figures::words::spell;
use acscope_input::ParsedInput;
use acscope_input::text::Text;
use anyhow::{Result, ensure};
use serde_json::{Value, json};
use std::any::Any;
use std::io::{self, Write};

/// Up to so many bytes are scanned at once, and their matches held and sorted, which is quicker than stepping.
const SHORT_TEXT: usize = 1 << 16;

/// Refusals that are printed; the JSON has all.
const PRINTED_REFUSALS: usize = 20;

/// For each pattern, its number among those that run.
pub fn numbers(engine: &Regex) -> Vec<usize> {
    let mut numbers = vec![0; engine.fates().len()];
    engine.running().enumerate().for_each(|(number, id)| numbers[id.index()] = number);
    numbers
}

fn source(engine: &Regex, id: KeywordId) -> Value {
    String::from_utf8_lossy(&engine.keywords().get(id).bytes).into()
}

/// The patterns that run, as they are written.
pub fn sources(engine: &Regex) -> Value {
    engine.running().map(|id| source(engine, id)).collect()
}

/// Prints what runs where, and returns the refusals.
fn report(engine: &Regex, parsed: &ParsedInput) -> Vec<Value> {
    let mut refused = Vec::new();
    for (id, fate) in engine.keywords().ids().zip(engine.fates()) {
        let Fate::Refused(why) = fate else { continue };
        let origin = parsed.origins_in(engine.keywords(), id)[0];
        let file = &parsed.files[origin.file as usize].name;
        if refused.len() < PRINTED_REFUSALS {
            eprintln!("{file}, line {}: refused: {why}", origin.line);
        }
        refused.push(json!({"line": origin.line, "message": why, "file": file, "pattern": source(engine, id)}));
    }
    let hint = if engine.keywords().syntax().is_none() { " --format gaps or pcre reads them as patterns." } else { "" };
    eprintln!("{}{hint}", engine.coverage());
    refused
}

/// A match can be as long as the text, so a text is scanned whole and not in windows.
fn each_match(engine: &dyn Engine, text: &Text, report: Report) -> io::Result<()> {
    let parts: Vec<(&[u8], Option<_>)> = match text {
        Text::Bytes(bytes) => vec![(bytes, None)],
        Text::Capture(all) => all.packets.iter().map(|packet| (all.payload(packet), Some((all, packet)))).collect(),
    };
    let bar = output::progress("Scanning", Some(parts.iter().map(|(bytes, _)| bytes.len() as u64).sum()));
    for (bytes, packet) in parts {
        let mut outcome = Ok(());
        let done = bar.position();
        let mut tell = |_, hit| {
            let (hit, packet) = packet.map_or((hit, None), |(capture, packet)| placed(capture, packet, hit));
            outcome = std::mem::replace(&mut outcome, Ok(())).and_then(|()| report(hit, packet));
            outcome.is_ok()
        };
        if bytes.len() <= SHORT_TEXT {
            engine.matches(bytes).into_iter().all(|hit| tell(0, hit));
        } else {
            let mut place = engine.begin(bytes, None);
            while engine.advance(&mut place, bytes, PIECE as u64, &mut tell) == PIECE as u64 {
                bar.set_position(done + engine.position_of(&place) as u64);
            }
        }
        outcome?;
        bar.set_position(done + bytes.len() as u64);
    }
    Ok(())
}

/// An object without its closing brace, so that more can follow.
fn unclosed(object: &Value) -> String {
    object.to_string().strip_suffix('}').unwrap_or_default().into()
}

pub fn run(arguments: &Arguments, settings: &Settings, text: OpenText, out: &mut dyn Write) -> Result<()> {
    let parsed = arguments.common.read()?;
    let built = arguments.design.build(&parsed.keywords, settings)?;
    let engine: &Regex = (built.as_ref() as &dyn Any).downcast_ref().expect("the design is regex");
    let refused = report(engine, &parsed);
    let patterns = engine.keywords();
    let numbers = numbers(engine);
    ensure!(engine.running().next().is_some(), "the input gives no pattern that can run");
    let text = text.encoded_for(patterns)?.0.read()?;
    let ending = if let Text::Capture(capture) = &text { Ending::of(capture, None) } else { Ending::default() };
    let mut total = 0;
    let on_nfa: Vec<usize> = engine.nfa().entries.iter().map(|entry| numbers[entry.pattern.index()]).collect();
    let mut about = json!({"patterns": sources(engine), "on_nfa": on_nfa, "refused": refused});
    if arguments.count {
        let mut counts = vec![0; patterns.len()];
        each_match(built.as_ref(), &text, &mut |hit, _| {
            counts[hit.keyword.index()] += 1;
            Ok(())
        })?;
        if !arguments.common.json {
            return Ok(print_counts(out, (&parsed, patterns), &counts, &ending, false)?);
        }
        about["count"] = counts.iter().sum::<u64>().into();
        about["counts"] = engine.running().map(|id| counts[id.index()]).collect();
        return Ok(writeln!(out, "{}{}}}", unclosed(&about), ending.json_members())?);
    }
    if arguments.common.json {
        write!(out, "{},\"matches\":[", unclosed(&about))?;
        each_match(built.as_ref(), &text, &mut |hit, packet| {
            total += 1;
            write!(out, "{}[{},{}", if total > 1 { "," } else { "" }, numbers[hit.keyword.index()], hit.end)?;
            packet.map_or(Ok(()), |packet| write!(out, ",{packet}")).and(out.write_all(b"]"))
        })?;
        return Ok(writeln!(out, "]{}}}", ending.json_members())?);
    }
    each_match(built.as_ref(), &text, &mut |Match { keyword, end, .. }, packet| {
        total += 1;
        if total == 1 {
            writeln!(out, "{}{:>9} {:>7}", if packet.is_some() { " packet " } else { "" }, "end", "pattern")?;
        }
        let packet = packet.map(|number| format!("{number:>7} ")).unwrap_or_default();
        let written = spell(&patterns.get(keyword).bytes, 60);
        let rules = sids(&parsed, parsed.origins_in(patterns, keyword));
        writeln!(out, "{packet}{end:>9} {:>7}  {written}{rules}", numbers[keyword.index()])
    })?;
    Ok(print_total(out, parsed.caveat(patterns), total, &ending)?)
}
